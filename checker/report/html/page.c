/* One self-contained page. It is complete without its script, which only adds the filters. */
#include "checker/report/describe.h"
#include "checker/report/html/assets.h"
#include "checker/report/html/figures.h"
#include "checker/report/quoting.h"
#include "checker/report/repeats.h"
#include "checker/report/report.h"

#include <inttypes.h>

/* Laying out plots is what takes a browser time, so only the first models start unfolded. */
enum { MODELS_UNFOLDED = 6 };

static const char *const symbols[] = {"&#9679;", "&#9650;", "&#10006;"};

static void add_element(Text *out, const char *open, const char *text, const char *close) {
    text_add(out, open);
    add_markup(out, text);
    text_add(out, close);
}

static void add_badge(Text *out, Severity severity) {
    text_format(out, "<span class=\"badge %s\"><span aria-hidden=true>%s</span> %s</span> ",
                severity_name(severity), symbols[severity], severity_name(severity));
}

static uint64_t model_anchor(const Subject *subject, const char *model) {
    return str_hash(str_hash(HASH_SEED, str_of(subject->path)), str_of(model));
}

static void add_excerpt(Text *out, const Finding *finding) {
    Str rest = str_of(finding->excerpt);
    unsigned ends[] = {finding->place.start.column, finding->place.end.column, UINT32_MAX};
    static const char *const tags[] = {"<mark>", "</mark>", "</pre>"};
    unsigned column = finding->excerpt_column;
    text_format(out, "<pre><span class=line>%u</span>", finding->place.start.line);
    for (size_t part = 0; part < COUNT_OF(ends); part++) {
        const char *start = rest.start;
        for (; rest.length && column < ends[part]; column++)
            next_character(&rest, ENCODING_UTF8);
        add_element(out, "", arena_string(out->arena, str_between(start, rest.start)), tags[part]);
    }
}

/* The repeats stay on the page, closed, so that links and filters still reach them. */
static void add_finding(Text *out, const Outcome *outcome, const Item *item,
                        const Repeats *repeats) {
    const Finding *finding = item->finding;
    const char *context = item_context(out->arena, item);
    text_format(out, "<li id=f%" PRIx64 " class=\"finding %s\" data-severity=%s data-rule=\"%s\"",
                item_fingerprint_with_path(item), severity_name(item->severity),
                severity_name(item->severity), finding->rule->id);
    add_element(out, " data-model=\"", finding->model ? finding->model : "",
                "\"><p class=headline>");
    add_badge(out, item->severity);
    add_element(out, "", item_message(out->arena, item), "</p>");
    add_element(out, "<p class=where>", item->subject->path, "");
    text_format(out, ":%u:%u &#183; <a href=\"#%s\">%s</a>", finding->place.start.line,
                finding->place.start.column, finding->rule->id, finding->rule->id);
    if (finding->model && finding->mark.kind)
        text_format(out, " &#183; <a href=#m%" PRIx64 ">see the plot</a>",
                    model_anchor(item->subject, finding->model));
    text_add(out, "</p>");
    if (finding->excerpt[0])
        add_excerpt(out, finding);
    if (context[0])
        add_element(out, "<p>", context, "</p>");
    FOR_EACH (const Related, related, finding->related)
        add_element(out, "<p class=where>",
                    arena_format(out->arena, "%s:%u: %s", outcome_path(outcome, related->place),
                                 related->place.start.line, related->message),
                    "</p>");
    if (finding->moves.count > 1) {
        text_format(out, "<details><summary>All %zu moves</summary>", finding->moves.count);
        FOR_EACH (const Moved, move, finding->moves)
            add_element(out, "<p class=where>", move->message, "</p>");
        text_add(out, "</details>");
    }
    if (finding->help)
        add_element(out, "<p><b>Help:</b> ", finding->help, "</p>");
    StrList folded = folded_lines(out->arena, item);
    FOR_EACH (const Str, line, folded)
        add_element(out, "<p class=where>", line->start, "</p>");
    text_add(out, "</li>\n");
    if (!repeats || !repeats_follow(repeats, item))
        return;
    text_format(out, "<li class=repeats><details><summary>%s</summary><ul>\n",
                repeats_summary(out->arena, repeats));
    FOR_EACH (const Item *const, repeat, repeats->counted)
        add_finding(out, outcome, *repeat, NULL);
    text_add(out, "</ul></details></li>\n");
}

static void add_findings(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=findings><h2>Findings</h2><form id=filters "
                  "hidden><fieldset><legend>Severity</legend>");
    for (int severity = ERROR; severity >= NOTE; severity--)
        text_format(out, "<label><input type=checkbox name=severity value=%s checked> %ss</label>",
                    severity_name((Severity)severity), severity_name((Severity)severity));
    text_add(out, "</fieldset><label>Rule <select name=rule><option value=\"\">all</select></label>"
                  "<label>Model <select name=model><option value=\"\">all</select></label><output "
                  "aria-live=polite></output></form><ol>\n");
    size_t start = out->length;
    for (int severity = ERROR; severity >= NOTE; severity--) {
        FOR_EACH (const FileOutcome, file, outcome->files) {
            const Repeats **repeats = group_repeats(out->arena, file);
            for (size_t i = 0; i < file->items.count; i++)
                if (repeats[i] && (int)file->items.items[i].severity == severity)
                    add_finding(out, outcome, &file->items.items[i], repeats[i]);
        }
    }
    text_add(out, out->length > start ? "</ol></section>\n"
                                      : "</ol><p>There are none to list.</p></section>\n");
}

static void add_quality(Text *out, const FileOutcome *file) {
    static const char *const results[] = {"",
                                          "&#10004; passed",
                                          "&#9744; left for a person",
                                          "&#9744; left for a person, with a hint",
                                          "&#9650; fails, accepted as an exception",
                                          "&#10006; failed"};
    add_element(out, "<h3>", file->subject->path, "</h3>");
    add_element(out, "<p>", quality_summary(out->arena, file->quality), ".</p>");
    text_add(out, "<table><thead><tr><th scope=col>Check<th scope=col>Level<th "
                  "scope=col>Subject<th scope=col>Result<tbody>\n");
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        QualityStatus status = file->quality->status[i];
        if (status == QUALITY_NOT_RUN)
            continue;
        text_format(out, "<tr class=%s><th scope=row>%s<td>%s", quality_status_name(status),
                    quality_checks[i].number,
                    quality_checks[i].level
                        ? arena_format(out->arena, "%d", quality_checks[i].level)
                        : "optional");
        add_element(out, "<td>", quality_checks[i].title, "<td>");
        text_format(out, "%s\n", results[status]);
    }
    text_add(out, "</table>\n");
}

static void add_checklists(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=quality><h2>IBIS Quality checklist</h2>");
    size_t start = out->length;
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->quality)
            add_quality(out, file);
    text_add(out, out->length > start
                      ? "</section>\n"
                      : "<p>The checklist was not run. Add <code>--quality 2</code>, or a higher "
                        "level, for an .ibs file.</p></section>\n");
}

static const Item *listed_item(const Map *listed, const Overlay *overlay) {
    return map_get(listed, finding_key(&overlay->finding));
}

static bool is_marked(const Figure *figure, const Map *listed) {
    FOR_EACH (const Overlay, overlay, figure->overlays)
        if (listed_item(listed, overlay))
            return true;
    return false;
}

/* A plot stands once for each of its findings, so that their marks and labels never overlap. */
static void add_figure(Text *out, const Figure *figure, const Overlay *overlay, const Item *item) {
    add_element(out, item ? "<figure class=marked><figcaption>" : "<figure><figcaption>",
                figure->title, "</figcaption>");
    text_add_str(out, figure->svg);
    text_add_str(out, overlay ? overlay->svg : NO_STR);
    text_add(out, "</svg>");
    if (item) {
        text_add(out, "<p>");
        add_badge(out, item->severity);
        text_format(out, "<a href=#f%" PRIx64 ">", item_fingerprint_with_path(item));
        add_element(out, "", item->finding->message, "</a></p>");
    }
    text_add(out, "</figure>\n");
}

typedef struct {
    Map listed;    /* findings to their items */
    Map counts_of; /* model names to Counts */
} Index;

static void add_model(Text *out, const Subject *subject, const ModelFigures *model,
                      const Index *index, bool unfolded) {
    const Counts *counts = map_get(&index->counts_of, str_of(model->name));
    text_format(out, "<details id=m%" PRIx64 "%s%s", model_anchor(subject, model->name),
                counts ? " class=has-findings" : "", unfolded ? " open" : "");
    add_element(out, " data-model=\"", model->name, "\">");
    add_element(out, "<summary><b>", model->name, "</b> ");
    add_element(out, "<span class=where>", model->type, "</span> ");
    for (int severity = ERROR; counts && severity >= NOTE; severity--)
        if (counts->of[severity])
            text_format(out, "<span class=\"badge %s\">%zu %s%s</span> ",
                        severity_name((Severity)severity), counts->of[severity],
                        severity_name((Severity)severity), plural(counts->of[severity]));
    text_add(out, "</summary><div class=plots>\n");
    FOR_EACH (const Figure, figure, model->figures)
        FOR_EACH (const Overlay, overlay, figure->overlays)
            if (listed_item(&index->listed, overlay))
                add_figure(out, figure, overlay, listed_item(&index->listed, overlay));
    FOR_EACH (const Figure, figure, model->figures)
        if (!is_marked(figure, &index->listed))
            add_figure(out, figure, NULL, NULL);
    text_add(out, model->figures.count ? "</div></details>\n"
                                       : "<p>This model has no tables.</p></div></details>\n");
}

static Index index_of(Arena *arena, const FileOutcome *file, const Subject *subject) {
    Index index = {0};
    FOR_EACH (const Item, item, file->items) {
        if (item->subject != subject || !item_is_listed(item) || !item->finding->model)
            continue;
        map_add(arena, &index.listed, finding_key(&item->finding), item);
        Counts *counts = GET_OR_NEW(arena, &index.counts_of, str_of(item->finding->model), Counts);
        counts->of[item->severity]++;
    }
    return index;
}

/* The worst severity among a model's findings, or -1. */
static int rank_of(const Index *index, const ModelFigures *model) {
    const Counts *counts = map_get(&index->counts_of, str_of(model->name));
    int rank = counts ? ERROR : -1;
    while (rank > NOTE && !counts->of[rank])
        rank--;
    return rank;
}

static void add_description(Text *out, const Subject *subject, const Description *description) {
    FOR_EACH (const ComponentDescription, component, description->components) {
        add_element(out, "<p class=component><b>", component->name, "</b> ");
        add_element(out, "", component_summary(out->arena, component), "</p>\n");
    }
    text_add(out, "<div class=figures tabindex=0><table><thead><tr><th>model<br>(typ)<th>type");
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
        text_format(out, "<th title=\"%s\">%s<br>%s", figure_kinds[figure].name,
                    figure_kinds[figure].heading, figure_kinds[figure].column_unit);
    text_add(out, "<tbody>\n");
    FOR_EACH (const ModelDescription, model, description->models) {
        text_format(out, "<tr><td><a href=#m%" PRIx64 ">", model_anchor(subject, model->name));
        add_element(out, "", model->name, "</a>");
        text_format(out, "<td>%s", model->type ? model->type : "");
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            text_format(out, "<td>%s", figure_cell(out->arena, model, figure));
        text_add_char(out, '\n');
    }
    text_add(out, "</table></div>\n");
}

static void add_gallery(Text *out, const FileOutcome *file, const Subject *subject, size_t *shown) {
    const FileResult *result = subject_result(subject);
    if (!result || !result->gallery || !result->gallery->models.count ||
        subject->settings->excluded)
        return;
    Index index = index_of(out->arena, file, subject);
    add_element(out, "<h3>", subject->path, "</h3>\n");
    if (description_of(subject))
        add_description(out, subject, description_of(subject));
    for (int rank = ERROR; rank >= -1; rank--)
        FOR_EACH (const ModelFigures, model, result->gallery->models)
            if (rank_of(&index, model) == rank)
                add_model(out, subject, model, &index, (*shown)++ < MODELS_UNFOLDED);
}

static void add_models(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=models><h2>Models</h2><p class=legend>");
    FOR_EACH_CORNER (corner)
        text_format(out,
                    "<span><svg viewBox=\"0 0 80 20\" aria-hidden=true><path class=%s d=\"M0 "
                    "10H80\"/></svg> %s</span>",
                    corner_name(corner), corner_name(corner));
    if (outcome->earlier_name)
        text_add(out, "<span><svg viewBox=\"0 0 80 20\" aria-hidden=true><path class=old d=\"M0 "
                      "10H80\"/></svg> earlier release</span>");
    text_add(out, "<span><svg viewBox=\"0 0 80 20\" aria-hidden=true><path class=load d=\"M0 "
                  "10H80\"/></svg> load line or expected level</span>"
                  "<span><svg viewBox=\"0 0 80 20\" aria-hidden=true><rect class=band x=10 y=1 "
                  "width=60 height=\"18\"/></svg> interval of a finding</span></p>\n");
    size_t shown = 0;
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const Subject *const, subject, file->reached)
            add_gallery(out, file, *subject, &shown);
    text_add(out, shown ? "</section>\n" : "<p>These files have no buffer models.</p></section>\n");
}

static void add_rules(Text *out, const Outcome *outcome) {
    Map seen = {0};
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const Item, item, file->items)
            if (item_is_listed(item))
                set_add(out->arena, &seen, str_of(item->finding->rule->id));
    text_add(out, "<section id=rules><h2>The rules that were broken</h2><dl>\n");
    FOR_EACH (const Rule *const, rule, outcome->catalogue->rules) {
        if (!map_get(&seen, str_of((*rule)->id)))
            continue;
        text_format(out, "<dt id=\"%s\">%s</dt>", (*rule)->id, (*rule)->id);
        add_element(out, "<dd>",
                    arena_format(out->arena, "%s. %s", (*rule)->summary, (*rule)->explanation),
                    "</dd>\n");
    }
    text_add(out, seen.entries.count ? "</dl></section>\n" : "</dl><p>None.</p></section>\n");
}

static void add_header(Text *out, const Outcome *outcome, const char *title) {
    const char *verdict = outcome->failed ? "&#10006; Failed" : "&#10004; Passed";
    add_element(out, "<header><h1>", title, "</h1>");
    if (outcome->earlier_name)
        add_element(out, "<p>", comparison_summary(out->arena, outcome), "</p>");
    text_format(out, "<p class=\"verdict %s\">%s</p><p>%s</p>",
                outcome->failed || outcome->incomplete ? "error" : "passed",
                outcome->incomplete ? "&#10006; Incomplete" : verdict,
                outcome_summary(out->arena, outcome));
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->incomplete)
            add_element(out, "<p><b>Not checked:</b> ", file_failure(out->arena, file), "</p>");
    text_add(out, "<nav><a href=#findings>Findings</a> <a href=#models>Models</a> <a "
                  "href=#quality>Quality checklist</a> <a href=#rules>Rules</a></nav></header>\n");
}

void report_html(Text *out, const Outcome *outcome, ReportOptions options) {
    (void)options;
    const char *title = outcome->files.count == 1
                            ? outcome->files.items[0].subject->path
                            : arena_format(out->arena, "%zu IBIS files", outcome->files.count);
    text_add(out, "<!doctype html>\n<html lang=en><meta charset=utf-8><meta name=viewport "
                  "content=\"width=device-width,initial-scale=1\">\n"
                  "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    add_element(out, "<title>ibislint: ", title, "</title>\n");
    text_format(out, "<style>\n%s</style>\n", report_css);
    add_header(out, outcome, title);
    text_add(out, "<main>\n");
    add_findings(out, outcome);
    add_models(out, outcome);
    add_checklists(out, outcome);
    add_rules(out, outcome);
    text_format(out,
                "</main><footer>Made by ibislint %s, which is independent of the IBIS Open "
                "Forum.</footer>\n<script>\n%s</script></html>\n",
                IBISLINT_VERSION, report_js);
}
