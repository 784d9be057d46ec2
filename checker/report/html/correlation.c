/* Each golden waveform, drawn with its simulation and their difference. */
#include "checker/report/correlation.h"
#include "checker/report/html/parts.h"
#include "checker/report/html/plot.h"

/* Browsers are slow to lay out plots, so only this many correlations start expanded. */
enum { MAX_EXPANDED = 2 };

static void add_plot(Text *out, const Correlation *correlation, const Agreement *agreement) {
    Arena *arena = out->arena;
    if (agreement->golden.count < 2)
        return;
    Curve gap = agreement->golden;
    double *differences = NEW_ARRAY(arena, double, gap.count);
    for (size_t i = 0; i < gap.count; i++)
        differences[i] = agreement->simulated.y[i] - agreement->golden.y[i];
    gap.y = differences;
    Plot plot = {{"time", "s", gap.x[0], gap.x[gap.count - 1]}, {"voltage", "V", NAN, NAN}};
    const Curve curves[] = {agreement->golden, agreement->simulated, gap};
    static const char *const styles[] = {"golden", "typ", "gap"};
    for (size_t i = 0; i < COUNT_OF(curves); i++)
        plot_include_curve(&plot, curves[i]);
    const char *title = arena_format(arena, "%s, %s", agreement_name(arena, correlation, agreement),
                                     corner_name(agreement->corner));
    add_element(out, "<figure><figcaption>", title, "</figcaption>");
    plot_begin(out, &plot, title);
    for (size_t i = 0; i < COUNT_OF(curves); i++)
        plot_curve(out, &plot, curves[i], styles[i]);
    text_add(out, "</svg></figure>\n");
}

static void add_table(Text *out, const Correlation *correlation) {
    text_add(out, "<div class=figures tabindex=0><table><thead><tr><th>error of<th>corner");
    for (size_t column = 0; column < AGREEMENT_COLUMNS; column++)
        text_format(out, "<th>%s", agreement_headings[column]);
    text_add(out, "<th>result<tbody>\n");
    FOR_EACH (const Agreement, each, correlation->agreements) {
        const char *grade = grade_name(agreement_grade(each));
        text_format(out, "<tr class=%s><td>%s<td>%s", grade,
                    agreement_name(out->arena, correlation, each), corner_name(each->corner));
        for (size_t column = 0; column < AGREEMENT_COLUMNS; column++)
            text_format(out, "<td>%s", agreement_cell(out->arena, each, column));
        text_format(out, "<td>%s\n", grade);
    }
    text_add(out, "</table></div>");
}

static void add_correlation(Text *out, const Correlation *correlation, bool is_expanded) {
    text_format(out, "<details%s%s>",
                correlation_grade(correlation) == GRADE_DISAGREES ? " class=has-findings" : "",
                is_expanded ? " open" : "");
    add_element(out, "<summary><b>", correlation_title(out->arena, correlation), "</b>: ");
    add_element(out, "", correlation_result(out->arena, correlation), "</summary>");
    if (correlation->agreements.count)
        add_table(out, correlation);
    text_add(out, "<div class=plots>\n");
    FOR_EACH (const Agreement, each, correlation->agreements)
        add_plot(out, correlation, each);
    text_add(out, "</div></details>\n");
}

bool has_correlations(const Outcome *outcome, Arena *arena) {
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const CheckedFile *const, checked, file->reached)
            if (correlations_of(arena, outcome, *checked).count)
                return true;
    return false;
}

/* The correlations that disagree come first. */
static void add_checked_file(Text *out, const Outcome *outcome, const CheckedFile *checked,
                             size_t *shown) {
    Correlations correlations = correlations_of(out->arena, outcome, checked);
    if (correlations.count)
        add_element(out, "<h3>", checked->path, "</h3>\n");
    for (int grade = GRADE_DISAGREES; grade >= GRADE_AGREES; grade--)
        FOR_EACH (const Correlation, each, correlations)
            if ((int)correlation_grade(each) == grade)
                add_correlation(out, each, (*shown)++ < MAX_EXPANDED);
}

void add_correlations(Text *out, const Outcome *outcome) {
    if (!has_correlations(outcome, out->arena))
        return;
    text_format(out, "<section id=correlation><h2>Correlation</h2><p>%s</p><p class=legend>",
                agreement_legend);
    plot_key(out, "golden", "golden");
    plot_key(out, "typ", "simulated");
    plot_key(out, "gap", "difference");
    text_add(out, "</p>\n");
    size_t shown = 0;
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const CheckedFile *const, checked, file->reached)
            add_checked_file(out, outcome, *checked, &shown);
    text_add(out, "</section>\n");
}
