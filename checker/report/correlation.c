/* Lists how well each simulation agrees with its golden waveforms. */
#include "checker/report/correlation.h"

#include "checker/engine/narrow.h"
#include "checker/report/quoting.h"

const char *const agreement_headings[AGREEMENT_COLUMNS] = {"peak",  "mean",  "shape",
                                                           "level", "delay", "merit"};

const char agreement_legend[] =
    "Errors are simulation minus golden, after the best shift in time. The figure of merit is 100 "
    "minus the mean error in per cent of the swing.";

static bool shows_golden_rules(const Outcome *outcome, const CheckedFile *checked) {
    FOR_EACH (const Rule *const, rule, outcome->catalogue->rules)
        if ((*rule)->needs_golden && settings_enable(checked->settings, *rule, NULL))
            return true;
    return false;
}

Correlations correlations_of(Arena *arena, const Outcome *outcome, const CheckedFile *checked) {
    Correlations shown = {0};
    const FileResult *result = result_of(checked);
    if (!result || !result->correlations.count || checked->is_unaffected ||
        checked->settings->excluded || !shows_golden_rules(outcome, checked))
        return shown;
    FOR_EACH (const Correlation, each, result->correlations)
        if (model_is_reached(outcome, checked, each->model))
            *LIST_ADD(arena, shown) = *each;
    return shown;
}

const char *correlation_title(Arena *arena, const Correlation *correlation) {
    static const char *const kinds[] = {[SOURCE_TEST_DATA] = "[Test Data]", [SOURCE_RUN] = "run"};
    const char *source = correlation->source == SOURCE_WAVEFORM
                             ? "further waveforms"
                             : arena_format(arena, "%s %s", kinds[correlation->source],
                                            PLAIN(str_of(correlation->name)));
    return arena_format(arena, "%s, model %s into %s", source, PLAIN(str_of(correlation->model)),
                        correlation->load);
}

const char *correlation_result(Arena *arena, const Correlation *correlation) {
    static const char *const results[] = {"agrees", "differs, but IBIS may not do better",
                                          "disagrees"};
    if (correlation->failure)
        return arena_format(arena, "not compared%s: %s",
                            correlation->agreements.count ? " in full" : "", correlation->failure);
    const char *result = results[correlation_grade(correlation)];
    if (!correlation->edges_found)
        return result;
    return arena_format(arena, "%s (%zu of %zu edge%s compared)", result,
                        correlation->edges_compared, correlation->edges_found,
                        plural(correlation->edges_found));
}

const char *agreement_name(Arena *arena, const Correlation *correlation,
                           const Agreement *agreement) {
    if (correlation->source == SOURCE_WAVEFORM)
        return edge_name(agreement->edge);
    static const char *const probes[PROBE_COUNT] = {"near", "far", "near diff", "far diff"};
    return arena_format(arena, "%s %s", edge_name(agreement->edge), probes[agreement->probe]);
}

/* A value that rounds to zero is printed without a sign. */
static const char *in_unit(Arena *arena, double value, double scale, const char *unit) {
    return is_known(value)
               ? arena_format(arena, "%.1f %s", round(value / scale * 10) / 10 + 0.0, unit)
               : "";
}

const char *agreement_cell(Arena *arena, const Agreement *agreement, size_t column) {
    const double volts[] = {agreement->peak, agreement->mean, agreement->shape_error,
                            agreement->level_error};
    if (column < COUNT_OF(volts))
        return in_unit(arena, volts[column], 1e-3, "mV");
    return column == COUNT_OF(volts) ? in_unit(arena, agreement->delay_error, 1e-12, "ps")
                                     : arena_format(arena, "%.2f", agreement_merit(agreement));
}

const char *designator_summary(Arena *arena, const QualityVerdict *verdict, Designator designator) {
    static const char *const texts[DESIGNATOR_COUNT][DESIGNATOR_CONTRADICTED + 1] = {
        {"is not confirmed: no [Test Data] with a transmission line was simulated",
         "is confirmed: the model agrees with its [Test Data]",
         "is not confirmed: the model disagrees with its [Test Data]"},
        {"is not confirmed: no waveform of the circuit was compared; see --correlate",
         "is confirmed: the model agrees with the waveforms of its circuit",
         "is not confirmed: the model disagrees with the waveforms of its circuit"}};
    return arena_format(arena, "designator %c %s", designator_letter(designator),
                        texts[designator][verdict->designators[designator]]);
}

static void add_table(Text *out, const CheckedFile *checked, const Correlation *correlation) {
    enum { NAME_WIDTH = 18, CELL_WIDTH = 11 };
    Arena *arena = out->arena;
    add_terminal_path(out, checked->path);
    add_terminal(out, arena_format(arena, ": %s: %s", correlation_title(arena, correlation),
                                   correlation_result(arena, correlation)));
    if (correlation->agreements.count) {
        text_format(out, "\n  %-*s corner", NAME_WIDTH, "error of");
        for (size_t column = 0; column < AGREEMENT_COLUMNS; column++)
            text_format(out, " %*s", CELL_WIDTH, agreement_headings[column]);
    }
    FOR_EACH (const Agreement, each, correlation->agreements) {
        text_format(out, "\n  %-*s %-6s", NAME_WIDTH, agreement_name(arena, correlation, each),
                    corner_name(each->corner));
        for (size_t column = 0; column < AGREEMENT_COLUMNS; column++)
            text_format(out, " %*s", CELL_WIDTH, agreement_cell(arena, each, column));
        if (agreement_grade(each) != GRADE_AGREES)
            text_format(out, "  %s", grade_name(agreement_grade(each)));
    }
    text_add(out, "\n\n");
}

void correlation_as_text(Text *out, const Outcome *outcome, const CheckedFile *checked,
                         bool in_full) {
    Correlations correlations = correlations_of(out->arena, outcome, checked);
    size_t further = 0;
    size_t agreeing = 0;
    FOR_EACH (const Correlation, each, correlations) {
        if (each->source != SOURCE_WAVEFORM || in_full) {
            add_table(out, checked, each);
            continue;
        }
        further++;
        agreeing += !each->failure && correlation_grade(each) == GRADE_AGREES;
    }
    if (!further)
        return;
    add_terminal_path(out, checked->path);
    text_format(out,
                ": the models agree with their further waveforms in %zu of %zu fixture%s "
                "(--describe lists the errors)\n\n",
                agreeing, further, plural(further));
}

static void add_agreement(Text *out, const Correlation *correlation, const Agreement *agreement) {
    text_add(out, "\n      {\"table\": ");
    add_json(out, correlation->source == SOURCE_WAVEFORM
                      ? keyword_name(agreement->edge == RISING ? KW_RISING_WAVEFORM
                                                               : KW_FALLING_WAVEFORM)
                      : golden_table_name(agreement->edge, agreement->probe));
    add_json_member(out, "corner", corner_name(agreement->corner));
    add_json_member(out, "verdict", grade_name(agreement_grade(agreement)));
    add_json_number(out, "swing_v", agreement->swing);
    add_json_number(out, "edge_time_s", agreement->edge_time);
    add_json_number(out, "shift_s", agreement->shift);
    add_json_number(out, "peak_error_v", agreement->peak);
    add_json_number(out, "mean_error_v", agreement->mean);
    add_json_number(out, "shape_error_v", agreement->shape_error);
    add_json_number(out, "level_error_v", agreement->level_error);
    add_json_number(out, "delay_error_s", agreement->delay_error);
    add_json_number(out, "figure_of_merit", agreement_merit(agreement));
    text_add_char(out, '}');
}

static void add_correlation(Text *out, const CheckedFile *checked, const Correlation *correlation) {
    static const char *const sources[] = {"test-data", "run", "waveform"};
    text_format(out, "\n    {\"source\": \"%s\"", sources[correlation->source]);
    add_json_member(out, "name", correlation->name);
    add_json_member(out, "path", checked->path);
    text_format(out, ", \"line\": %u", correlation->line);
    add_json_member(out, "model", correlation->model);
    add_json_member(out, "load", correlation->load);
    add_json_member(out, "verdict", correlation_verdict(correlation));
    add_json_member(out, "reason", correlation->failure);
    if (correlation->run)
        text_format(out, ", \"edges_found\": %zu, \"edges_compared\": %zu",
                    correlation->edges_found, correlation->edges_compared);
    text_add(out, ", \"tables\": [");
    FOR_EACH (const Agreement, each, correlation->agreements) {
        text_add(out, each == correlation->agreements.items ? "" : ",");
        add_agreement(out, correlation, each);
    }
    text_add(out, "]}");
}

void correlation_as_json(Text *out, const Outcome *outcome, const FileOutcome *file) {
    bool is_first = true;
    FOR_EACH (const CheckedFile *const, checked, file->reached) {
        Correlations correlations = correlations_of(out->arena, outcome, *checked);
        FOR_EACH (const Correlation, each, correlations) {
            text_add(out, is_first ? ", \"correlation\": [" : ",");
            add_correlation(out, *checked, each);
            is_first = false;
        }
    }
    text_add(out, is_first ? "" : "]");
}
