/* Each model with its figures, its findings and its plots. */
#include "checker/engine/narrow.h"
#include "checker/report/describe.h"
#include "checker/report/html/figures.h"
#include "checker/report/html/parts.h"
#include "checker/report/html/plot.h"

#include <inttypes.h>

/* Browsers are slow to lay out plots, so only the first models start expanded. */
enum { MAX_EXPANDED = 3 };

typedef struct {
    Counts counts;
    LIST(const Item *) items;
    const ModelDescription *description;
} Facts;

static Map facts_by_model(Arena *arena, const FileOutcome *file, const CheckedFile *checked) {
    Map by_model = {0};
    FOR_EACH (const Item, item, file->items) {
        if (item->checked != checked || !item_is_listed(item) || !item->finding->model)
            continue;
        Facts *facts = GET_OR_NEW(arena, &by_model, str_of(item->finding->model), Facts);
        facts->counts.of[item->severity]++;
        *LIST_ADD(arena, facts->items) = item;
    }
    const Description *description = description_of(checked);
    for (size_t i = 0; description && i < description->models.count; i++) {
        Facts *facts =
            GET_OR_NEW(arena, &by_model, str_of(description->models.items[i].name), Facts);
        facts->description = &description->models.items[i];
    }
    return by_model;
}

static void add_facts(Text *out, const Facts *facts) {
    const char *probes = facts->description ? probes_summary(out->arena, facts->description) : "";
    if (probes[0])
        add_element(out, "<p>V/I in ohms at 20%, 50% and 80% of the supply: ", probes, "</p>");
    FOR_EACH (const Item *const, item, facts->items) {
        text_add(out, "<p>");
        add_badge(out, (*item)->severity);
        text_format(out, "<a href=#f%" PRIx64 ">", item_fingerprint_with_path(*item));
        add_element(out, "", (*item)->finding->message, "</a></p>");
    }
}

static void add_model(Text *out, const CheckedFile *checked, const ModelFigures *model,
                      const Facts *facts, bool is_expanded) {
    text_format(out, "<details id=m%" PRIx64 "%s%s", model_anchor(checked, model->name),
                facts && facts->items.count ? " class=has-findings" : "",
                is_expanded ? " open" : "");
    add_element(out, " data-model=\"", model->name, "\">");
    add_element(out, "<summary><b>", model->name, "</b> ");
    add_element(out, "<span class=where>", model->type, "</span> ");
    add_count_badges(out, facts ? &facts->counts : NULL);
    text_add(out, "</summary>");
    if (facts)
        add_facts(out, facts);
    text_add(out, "<div class=plots>\n");
    FOR_EACH (const Figure, figure, model->figures) {
        add_element(out, "<figure><figcaption>", figure->title, "</figcaption>");
        text_add_str(out, figure->svg);
        text_add(out, "</svg></figure>\n");
    }
    text_add(out, model->figures.count ? "</div></details>\n"
                                       : "<p>This model has no tables.</p></div></details>\n");
}

/* The worst severity among a model's findings, or -1. */
static int rank_of(const Facts *facts) {
    int rank = facts && facts->items.count ? ERROR : -1;
    while (rank > NOTE && !facts->counts.of[rank])
        rank--;
    return rank;
}

RateFit *rate_fits(Arena *arena, const CheckedFile *checked) {
    const Description *description = description_of(checked);
    Map too_long = {0};
    FOR_EACH (Finding *const, each, result_of(checked)->findings)
        if ((*each)->rule->needs_rate && (*each)->model)
            map_add(arena, &too_long, str_of((*each)->model), *each);
    RateFit *fits = NEW_ARRAY(arena, RateFit, description->models.count);
    for (size_t i = 0; i < description->models.count; i++) {
        const ModelDescription *model = &description->models.items[i];
        const Finding *finding = map_get(&too_long, str_of(model->name));
        if (finding)
            fits[i] =
                is_known(finding_value(finding, "keep_from_s")) ? RATE_FITS_TRIMMED : RATE_TOO_HIGH;
        else if (is_known(model->figures[FIGURE_BIT_RATE][TYP]))
            fits[i] = RATE_FITS;
    }
    return fits;
}

static void add_methods(Text *out, const bool *is_shown, double rate) {
    static const char *const methods[FIGURE_COUNT] = {
        [FIGURE_SUPPLY] = "the highest rail minus the lowest",
        [FIGURE_C_COMP] = "the capacitance of the die",
        [FIGURE_PAIR_SWING] = "a pair's high level minus its low level, into Rref_diff or 100 ohm",
        [FIGURE_COMMON_MODE] = "the middle of those two levels",
        [FIGURE_ON_RESISTANCE] =
            "the mean V/I of pullup and pulldown, with the pin at half the supply",
        [FIGURE_HIGH_IMPEDANCE] = "V/I of the high state, into 50 ohm to ground",
        [FIGURE_LOW_IMPEDANCE] = "V/I of the low state, into 50 ohm to the supply",
        [FIGURE_EMPHASIS] =
            "the largest swing after a simulated edge over the settled swing, into a matched load",
        [FIGURE_SERIES_RESISTANCE] = "the resistance near 0 V; of a switch, when it is on",
        [FIGURE_NOMINAL_TERMINATION] = "V/I at 80% of the supply if it goes to the supply, at 20% "
                                       "if it goes to ground, or else the slope at 50%",
        [FIGURE_TERMINATION_VOLTAGE] = "the voltage at which the termination carries no current",
        [FIGURE_RISE_TIME] = "from 20% to 80% of the swing, into R_load of [Ramp] (by default 50 "
                             "ohm) or the nearest fixture",
        [FIGURE_FALL_TIME] = "from 80% to 20% of the swing, into the same load as the rise time",
        [FIGURE_BIT_RATE] = "the highest bit rate at which the longest waveform fits into one bit; "
                            "it describes the tables, not the chip",
        [FIGURE_TRIMMED_BIT_RATE] = "the same bit rate, without the time in which the waveforms "
                                    "are within 2% of their ends",
    };
    text_add(out, "<p class=\"where methods\">All figures are of the typ corner. ");
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
        if (is_shown[figure])
            text_format(out, "<span data-figure=\"%s\"><b>%s</b>: %s. </span>",
                        figure_kinds[figure].heading, figure_kinds[figure].heading,
                        methods[figure]);
    if (rate > 0)
        text_add(out, "<b>fits</b>: whether the waveforms of the slowest corner fit into one bit. "
                      "It is also \"no\" if trimming them would cut off a part of an edge. ");
    text_format(out, "A figure with %s.</p>\n", uncertain_figure_note);
}

/* The search for a pin copies the rows of its models from this table. */
static void add_table(Text *out, const CheckedFile *checked, const Map *by_model, double rate) {
    static const char *const answers[RATE_FITS_COUNT] = {"", "yes", "yes, after trimming", "no"};
    const Description *description = description_of(checked);
    const RateFit *fits = rate_fits(out->arena, checked);
    bool is_shown[FIGURE_COUNT];
    text_add(out, "<div class=figures tabindex=0><table><thead><tr><th>model<th>type");
    if (rate > 0)
        text_format(out, "<th>fits <br>%s", SI(rate, "b/s"));
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++) {
        is_shown[figure] = has_column(description, figure);
        if (is_shown[figure])
            text_format(out, "<th>%s <br>%s", figure_kinds[figure].heading,
                        figure_kinds[figure].column_unit);
    }
    text_add(out, "<th>findings<tbody>\n");
    FOR_EACH (const ModelDescription, model, description->models) {
        text_format(out, "<tr id=rm%" PRIx64 "><td>", model_anchor(checked, model->name));
        add_model_link(out, checked, model->name);
        text_format(out, "<td>%s", model->type ? model->type : "");
        if (rate > 0)
            text_format(out, "<td>%s", answers[fits[model - description->models.items]]);
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            if (is_shown[figure])
                text_format(out, "<td>%s", figure_cell(out->arena, model, figure));
        text_add(out, "<td>");
        add_count_badges(out, &((const Facts *)map_get(by_model, str_of(model->name)))->counts);
        text_add(out, "</td>\n");
    }
    text_add(out, "</table></div>");
    add_methods(out, is_shown, rate);
}

static void add_description(Text *out, const CheckedFile *checked, const Map *by_model,
                            double rate) {
    const Description *description = description_of(checked);
    FOR_EACH (const ComponentDescription, component, description->components) {
        add_element(out, "<p class=component><b>", component->name, "</b> ");
        add_element(out, "", component_summary(out->arena, component), "</p>\n");
    }
    FOR_EACH (const Definition, definition, description->definitions) {
        text_format(out, "<p>%s ", definition->kind);
        add_element(out, "<b>", definition->name, "</b> ");
        add_element(out, "", definition->summary, "</p>\n");
    }
    FOR_EACH (const ExecutableDescription, executable, result_of(checked)->executables) {
        add_element(out, "<p>executable <b>", executable->name, "</b> ");
        add_element(out, "", executable_summary(out->arena, executable), "</p>\n");
    }
    if (description->models.count)
        add_table(out, checked, by_model, rate);
}

static void add_gallery(Text *out, const Outcome *outcome, const FileOutcome *file,
                        const CheckedFile *checked, size_t *shown) {
    const FileResult *result = result_of(checked);
    if (!result || checked->settings->excluded || !(result->gallery || description_of(checked)))
        return;
    Map by_model = facts_by_model(out->arena, file, checked);
    text_add(out, "<h3");
    if (description_of(checked) && description_of(checked)->revision)
        add_element(out, " data-revision=\"", description_of(checked)->revision, "\"");
    add_element(out, ">", checked->path, "</h3>\n");
    if (description_of(checked))
        add_description(out, checked, &by_model, outcome->rate);
    for (int rank = ERROR; result->gallery && rank >= -1; rank--) {
        FOR_EACH (const ModelFigures, model, result->gallery->models) {
            const Facts *facts = map_get(&by_model, str_of(model->name));
            if (rank_of(facts) == rank && model_is_reached(outcome, checked, model->name))
                add_model(out, checked, model, facts, (*shown)++ < MAX_EXPANDED);
        }
    }
}

void add_models(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=models><h2>Models</h2><p class=legend><input type=search id=names "
                  "placeholder=\"Narrow by name, as in *ddr4*\" aria-label=\"Narrow the models by "
                  "name\" hidden> ");
    FOR_EACH_CORNER (corner)
        plot_key(out, corner_name(corner), corner_name(corner));
    if (outcome->earlier_name)
        plot_key(out, "old", "earlier release");
    text_add(out, "</p>\n");
    size_t shown = 0;
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const CheckedFile *const, checked, file->reached)
            add_gallery(out, outcome, file, *checked, &shown);
    if (!shown && !outcome->incomplete)
        text_add(out, "<p>These files have no buffer models.</p>");
    text_add(out, "</section>\n");
}
