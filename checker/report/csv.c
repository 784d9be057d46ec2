/* A table for spreadsheets: one row for each finding, or with --describe one for each model. */
#include "checker/report/describe.h"
#include "checker/report/quoting.h"
#include "checker/report/report.h"

static void add_text(Text *out, const char *text) {
    add_csv_cell(out, without_formula(out->arena, text ? text : ""));
    text_add_char(out, ',');
}

static void add_number(Text *out, double value) {
    if (isfinite(value))
        text_format(out, "%.7g", value);
    text_add_char(out, ',');
}

static void end_row(Text *out) {
    out->length--; /* the last separator */
    text_add(out, "\r\n");
}

static void add_finding(Text *out, const Item *item, const Item *cause) {
    const Finding *finding = item->finding;
    add_text(out, item->checked->path);
    text_format(out, "%u,%u,", finding->place.start.line, finding->place.start.column);
    const char *const texts[] = {severity_name(item->severity),
                                 finding->rule->id,
                                 finding->component,
                                 finding->model,
                                 finding->pin,
                                 finding->corner,
                                 finding->message,
                                 finding->detail,
                                 finding->help,
                                 effect_words[finding->effect].key};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        add_text(out, texts[i]);
    add_number(out, finding_value(finding, "impact_v"));
    add_number(out, finding_value(finding, "impact_s"));
    add_text(out, item->quality ? arena_format(out->arena, CHECK_PREFIX "%s", item->quality) : "");
    add_number(out, cause ? (double)cause->finding->place.start.line : NAN);
    end_row(out);
    FOR_EACH (const Item, folded, item->folded)
        if (item_is_shown(folded))
            add_finding(out, folded, item);
}

static void add_findings(Text *out, const Outcome *outcome) {
    text_add(out,
             "file,line,column,severity,rule,component,model,pin,corner,message,detail,help,effect,"
             "impact_v,impact_s,quality,same_cause_as_line\r\n");
    FOR_EACH (const FileOutcome, file, outcome->files) {
        if (file->incomplete) {
            add_text(out, file->checked->path);
            text_add(out, ",,error,,,,,,");
            add_text(out,
                     arena_format(out->arena, "not checked: %s", file_failure(out->arena, file)));
            text_add(out, ",,,,,,\r\n");
        }
        FOR_EACH (const Item, item, file->items)
            if (item_is_listed(item))
                add_finding(out, item, NULL);
    }
}

/* The finding counts, largest impact and components of one model. */
typedef struct {
    Counts counts;
    double impact;
    Text components;
    const char *last_component;
} ModelFacts;

static void note_use(Arena *arena, Map *facts, const char *model, const char *component) {
    ModelFacts *own = GET_OR_NEW(arena, facts, str_of(model), ModelFacts);
    own->components.arena = arena;
    if (own->last_component != component)
        text_join(&own->components, ", ", str_of(component));
    own->last_component = component;
}

static Map facts_of_models(Arena *arena, const FileOutcome *file, const Description *description) {
    Map facts = {0};
    Map selectors = {0};
    FOR_EACH (const SelectorDescription, selector, description->selectors)
        map_add(arena, &selectors, str_of(selector->name), selector);
    FOR_EACH (const ComponentDescription, component, description->components) {
        Map seen = {0};
        FOR_EACH (const PinDescription, pin, component->pin_list) {
            const SelectorDescription *selector = map_get(&selectors, str_of(pin->model));
            if (!set_add(arena, &seen, str_of(pin->model)))
                continue;
            note_use(arena, &facts, pin->model, component->name);
            for (size_t i = 0; selector && i < selector->entries.count; i++)
                note_use(arena, &facts, selector->entries.items[i].model, component->name);
        }
    }
    FOR_EACH (const Item, item, file->items) {
        if (!item_is_active(item) || !item->finding->model || item->checked != file->checked)
            continue;
        ModelFacts *own = GET_OR_NEW(arena, &facts, str_of(item->finding->model), ModelFacts);
        own->counts.of[item->severity]++;
        own->impact = fmax(own->impact, item_impact(item));
    }
    return facts;
}

static void add_counts(Text *out, const Counts *counts, double impact) {
    text_format(out, "%zu,%zu,%zu,", counts->of[ERROR], counts->of[WARNING], counts->of[NOTE]);
    add_number(out, impact > 0 ? impact : NAN);
}

/* `model` is null for a file that has none. */
static void add_model(Text *out, const FileOutcome *file, const ModelDescription *model,
                      const ModelFacts *facts, double impact) {
    static const Header no_header;
    const FileResult *result = result_of(file->checked);
    const Header *header = result ? &result->header : &no_header;
    add_text(out, file->checked->path);
    add_text(out, manufacturers_summary(out->arena, header));
    add_text(out, facts && facts->components.length ? text_string(&facts->components)
                                                    : parts_summary(out->arena, header));
    add_text(out, header->revision);
    add_text(out, header->date);
    add_text(out, result && result->version ? VERSION(result->version) : "");
    add_text(out, file_verdict(file));
    add_counts(out, &file->counts, impact);
    add_text(out, model ? model->name : "");
    add_text(out, model ? model->type : "");
    if (model)
        add_counts(out, facts ? &facts->counts : &(Counts){0}, facts ? facts->impact : 0);
    else
        text_add(out, ",,,,");
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
        FOR_EACH_CORNER (corner)
            add_number(out, model ? model->figures[figure][corner] : NAN);
    end_row(out);
}

static void add_models(Text *out, const Outcome *outcome) {
    text_add(out, "file,manufacturer,component,revision,date,ibis_version,verdict,errors,warnings,"
                  "notes,largest_impact_v,"
                  "model,type,model_errors,model_warnings,model_notes,model_impact_v,");
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
        FOR_EACH_CORNER (corner)
            text_format(out, "%s_%s,", figure_kinds[figure].key, corner_name(corner));
    end_row(out);
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const Description *description = description_of(file->checked);
        double impact = file_impact(file);
        if (!description || !description->models.count) {
            if (!outcome_is_narrowed(outcome) || file->incomplete || file->failed)
                add_model(out, file, NULL, NULL, impact);
            continue;
        }
        Map facts = facts_of_models(out->arena, file, description);
        FOR_EACH (const ModelDescription, model, description->models)
            add_model(out, file, model, map_get(&facts, str_of(model->name)), impact);
    }
}

void report_csv(Text *out, const Outcome *outcome, ReportOptions options) {
    text_add(out, CSV_START);
    (options.describes ? add_models : add_findings)(out, outcome);
}
