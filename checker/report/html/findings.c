/* The findings, grouped by their effect and their rule, each beside its own plot. */
#include "checker/engine/narrow.h"
#include "checker/report/html/figures.h"
#include "checker/report/html/parts.h"
#include "checker/report/html/plot.h"
#include "checker/report/quoting.h"
#include "checker/report/repeats.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Figure *figure;
    const Overlay *overlay;
} MarkedPlot;

static void note_plots(Arena *arena, Map *plots, const ModelFigures *model) {
    FOR_EACH (const Figure, figure, model->figures)
        FOR_EACH (const Overlay, overlay, figure->overlays)
            map_add(arena, plots, address_key(&overlay->finding),
                    arena_copy(arena, &(MarkedPlot){figure, overlay}, 1, sizeof(MarkedPlot)));
}

static Map plots_by_finding(Arena *arena, const Outcome *outcome) {
    Map plots = {0};
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const FileResult *result = result_of(entry->value);
        for (size_t i = 0; result && result->gallery && i < result->gallery->models.count; i++)
            note_plots(arena, &plots, &result->gallery->models.items[i]);
    }
    return plots;
}

static void add_plot(Text *out, const MarkedPlot *plot) {
    if (!plot)
        return;
    add_element(out, "<figure class=marked><figcaption>", plot->figure->title, "</figcaption>");
    text_add_str(out, plot->figure->svg);
    text_add_str(out, plot->overlay->svg);
    text_add(out, "</svg><p class=legend>");
    FOR_EACH_CORNER (corner)
        if (str_find(plot->figure->svg,
                     arena_format(out->arena, "<path class=%s ", corner_name(corner))))
            plot_key(out, corner_name(corner), corner_name(corner));
    text_add_str(out, plot->overlay->legend);
    text_add(out, "</p></figure>");
}

static void add_line_around(Text *out, size_t number, Str line) {
    text_format(out, "<span class=around><span class=line>%zu </span>", number);
    add_element(out, "", line.start, "\n</span>");
}

static void add_excerpt(Text *out, const Finding *finding) {
    Str rest = str_of(finding->excerpt);
    unsigned ends[] = {finding->place.start.column, finding->place.end.column, UINT32_MAX};
    static const char *const tags[] = {"<mark>", "</mark>", "\n"};
    unsigned column = finding->excerpt_column;
    size_t line = finding->place.start.line;
    text_add(out, "<pre>");
    for (size_t i = finding->lines_above.count; i > 0; i--)
        add_line_around(out, line - i, finding->lines_above.items[i - 1]);
    text_format(out, "<span class=line>%zu </span>", line);
    for (size_t part = 0; part < COUNT_OF(ends); part++) {
        const char *start = rest.start;
        for (; rest.length && column < ends[part]; column++)
            next_character(&rest, ENCODING_UTF8);
        add_element(out, "", arena_string(out->arena, str_between(start, rest.start)), tags[part]);
    }
    for (size_t i = 0; i < finding->lines_below.count; i++)
        add_line_around(out, line + 1 + i, finding->lines_below.items[i]);
    text_add(out, "</pre>");
}

/* For the search: a pin has this finding if it reaches one of these nodes. */
static void add_nodes(Text *out, const Item *item) {
    text_add(out, " data-nodes=\"");
    const GraphNode *last = NULL;
    for (size_t i = 0; i <= item->folded.count; i++) {
        const GraphNode *node = finding_node((i ? &item->folded.items[i - 1] : item)->finding);
        if (node && node != last)
            text_format(out, "%s%zu", last ? " " : "", node->number);
        last = node ? node : last;
    }
    text_add_char(out, '"');
}

/* The findings of a rule that hardly change a simulation form a separate group. */
static const char *group_id(Arena *arena, const Finding *finding) {
    return arena_format(arena, "%s%s", finding->rule->id,
                        finding->effect == finding->rule->effect ? "" : "/minor");
}

static void add_finding(Text *out, const Outcome *outcome, const Item *item, const Map *plots) {
    const Finding *finding = item->finding;
    const char *context = item_context(out->arena, item);
    text_format(
        out,
        "<li id=f%" PRIx64 " class=\"finding %s\" data-severity=%s data-rule=\"%s\" data-effect=%s",
        item_fingerprint_with_path(item), severity_name(item->severity),
        severity_name(item->severity), finding->rule->id, effect_words[finding->effect].key);
    add_nodes(out, item);
    add_element(out, " data-model=\"", finding->model ? finding->model : "",
                "\"><div><p class=headline>");
    add_badge(out, item->severity);
    add_element(out, "", item_message(out->arena, item), "</p>");
    add_element(out, "<p class=where>", item->checked->path, "");
    text_format(out, ":%u:%u &#183; <a href=\"#%s\">%s</a>", finding->place.start.line,
                finding->place.start.column, group_id(out->arena, finding), finding->rule->id);
    if (finding->model)
        text_format(out, " &#183; <a href=#m%" PRIx64 ">see the model</a>",
                    model_anchor(item->checked, finding->model));
    text_format(out, " &#183; <a href=#f%" PRIx64 ">link</a></p>",
                item_fingerprint_with_path(item));
    if (finding->excerpt[0])
        add_excerpt(out, finding);
    if (context[0])
        add_element(out, "<p class=told>", context, "</p>");
    FOR_EACH (const Related, related, finding->related)
        add_element(out, "<p class=\"where told\">",
                    arena_format(out->arena, "%s:%u: %s", outcome_path(outcome, related->place),
                                 related->place.start.line, related->message),
                    "</p>");
    if (finding->moves.count > 1) {
        text_format(out, "<details><summary>All %zu moves</summary>", finding->moves.count);
        FOR_EACH (const Moved, move, finding->moves)
            add_element(out, "<p class=\"where told\">", move->message, "</p>");
        text_add(out, "</details>");
    }
    if (finding->help)
        add_element(out, "<p class=told><b>Help:</b> ", finding->help, "</p>");
    StrList folded = folded_lines(out->arena, item);
    FOR_EACH (const Str, line, folded)
        add_element(out, "<p class=\"where told\">", line->start, "</p>");
    text_add(out, "</div>");
    add_plot(out, map_get(plots, address_key(&item->finding)));
    text_add(out, "</li>\n");
}

/* The repeats stay on the page, closed, so that links and filters still reach them. */
static void add_repeats(Text *out, const Outcome *outcome, const Repeats *repeats,
                        const Map *plots) {
    text_format(out, "<li class=repeats><details><summary>%s</summary><ul>\n",
                repeats_summary(out->arena, repeats));
    FOR_EACH (const Item *const, repeat, repeats->counted)
        add_finding(out, outcome, *repeat, plots);
    text_add(out, "</ul></details></li>\n");
}

typedef struct {
    const Item *item;
    const Repeats *repeats;
    size_t order;
} Listed;

typedef struct {
    const Rule *rule;
    const char *id;
    Effect effect;
    double impact; /* the largest */
    LIST(Listed) listed;
    Counts counts;
    Map models;
    Severity worst_of_effect;
} Group;

typedef LIST(Group *) Groups;

static int largest_impact_first(const void *a, const void *b) {
    const Listed *x = a;
    const Listed *y = b;
    double difference = item_impact(x->item) - item_impact(y->item);
    if (difference != 0)
        return difference > 0 ? -1 : 1;
    return (x->order > y->order) - (x->order < y->order);
}

static Severity worst_severity(const Group *group) {
    return group->counts.of[ERROR] ? ERROR : group->counts.of[WARNING] ? WARNING : NOTE;
}

static int worst_first(const void *a, const void *b) {
    const Group *x = *(Group *const *)a;
    const Group *y = *(Group *const *)b;
    if (x->worst_of_effect != y->worst_of_effect)
        return x->worst_of_effect > y->worst_of_effect ? -1 : 1;
    if (x->effect != y->effect)
        return x->effect < y->effect ? -1 : 1;
    if (worst_severity(x) != worst_severity(y))
        return worst_severity(x) > worst_severity(y) ? -1 : 1;
    if (x->impact != y->impact)
        return x->impact > y->impact ? -1 : 1;
    for (int severity = ERROR; severity >= NOTE; severity--)
        if (x->counts.of[severity] != y->counts.of[severity])
            return x->counts.of[severity] > y->counts.of[severity] ? -1 : 1;
    return strcmp(x->rule->id, y->rule->id);
}

static Groups groups_of(Arena *arena, const Outcome *outcome) {
    Map by_rule = {0};
    Severity worst[EFFECTS] = {NOTE};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const Repeats **repeats = group_repeats(arena, file);
        for (size_t i = 0; i < file->items.count; i++) {
            const Item *item = &file->items.items[i];
            if (!item_is_listed(item))
                continue;
            const char *id = group_id(arena, item->finding);
            Group *group = GET_OR_NEW(arena, &by_rule, str_of(id), Group);
            group->id = id;
            group->effect = item->finding->effect;
            group->impact = fmax(group->impact, item_impact(item));
            group->rule = item->finding->rule;
            group->counts.of[item->severity]++;
            if (item->severity > worst[group->effect])
                worst[group->effect] = item->severity;
            if (item->finding->model)
                set_add(arena, &group->models, str_of(item->finding->model));
            Listed listed = {item, repeats[i], group->listed.count};
            if (repeats[i])
                *LIST_ADD(arena, group->listed) = listed;
        }
    }
    Groups groups = {0};
    FOR_EACH (const MapEntry, entry, by_rule.entries) {
        Group *group = entry->value;
        group->worst_of_effect = worst[group->effect];
        if (group->listed.count)
            qsort(group->listed.items, group->listed.count, sizeof(Listed), largest_impact_first);
        *LIST_ADD(arena, groups) = group;
    }
    if (groups.count)
        qsort(groups.items, groups.count, sizeof(Group *), worst_first);
    return groups;
}

static void add_model_names(Text *out, const Map *models) {
    enum { MAX_NAMED = 2 };
    size_t count = models->entries.count;
    for (size_t i = 0; i < count && i < MAX_NAMED; i++)
        add_element(out, i ? ", " : " &#183; in ", models->entries.items[i].key.start, "");
    if (count > MAX_NAMED)
        text_format(out, " and %zu more", count - MAX_NAMED);
}

static void add_group(Text *out, const Outcome *outcome, const Group *group, const Map *plots,
                      bool is_open) {
    const Rule *rule = group->rule;
    text_format(out, "<details class=group id=\"%s\"%s><summary>", group->id,
                is_open ? " open" : "");
    text_add(out, "<span class=counts>");
    add_count_badges(out, &group->counts);
    text_add(out, "</span>");
    add_element(out, "<b>", rule->summary, "</b> ");
    text_format(out, "<span class=where>%s", rule->id);
    text_add(out, "<span class=in-models>");
    add_model_names(out, &group->models);
    text_add(out, "</span>");
    if (group->impact >= MIN_IMPACT_SHOWN)
        text_format(out, " &#183; up to %s", SI(group->impact, "V"));
    text_add(out, "</span></summary>");
    if (rule->advice)
        add_element(out, "<p class=advice>", rule->advice, "</p>");
    add_element(out, rule->advice ? "<p class=where>" : "<p class=advice>", rule->explanation,
                "</p><ol>\n");
    for (int severity = ERROR; severity >= NOTE; severity--) {
        FOR_EACH (const Listed, listed, group->listed)
            if ((int)listed->item->severity == severity)
                add_finding(out, outcome, listed->item, plots);
        FOR_EACH (const Listed, listed, group->listed)
            if ((int)listed->item->severity == severity &&
                repeats_follow(listed->repeats, listed->item))
                add_repeats(out, outcome, listed->repeats, plots);
    }
    text_add(out, "</ol></details>\n");
}

/* Notes are hidden at first if there are errors or warnings, which hundreds of notes would make
 * hard to find. */
static void add_filters(Text *out, const Outcome *outcome) {
    bool shows_notes = !outcome->counts.of[ERROR] && !outcome->counts.of[WARNING];
    FOR_EACH (const FileOutcome, file, outcome->files)
        shows_notes |= file->checked->settings && file->checked->settings->fail_on == NOTE;
    text_add(out, "<form id=filters hidden><fieldset><legend>Show</legend>");
    for (int severity = ERROR; severity >= NOTE; severity--)
        text_format(
            out, "<label><input type=checkbox name=severity value=%s%s> %ss <span></span></label>",
            severity_name((Severity)severity), severity > NOTE || shows_notes ? " checked" : "",
            severity_name((Severity)severity));
    text_add(out,
             "</fieldset><label>Effect <select name=effect><option value=\"\">all</select></label>"
             "<label>Rule <select name=rule><option value=\"\">all</select></label>"
             "<label>Model <select name=model><option value=\"\">all</select></label><output "
             "aria-live=polite></output><button type=button id=copy>Copy for the vendor</button>"
             "<span id=copied role=status></span></form><p id=filtered hidden></p>"
             "<textarea id=message aria-label=\"Message for the vendor\" rows=8 readonly "
             "hidden></textarea>");
}

void add_findings_by_effect(Text *out, const Outcome *outcome) {
    Groups groups = groups_of(out->arena, outcome);
    Map plots = plots_by_finding(out->arena, outcome);
    text_add(out, "<section id=findings aria-label=Findings>");
    add_filters(out, outcome);
    for (size_t i = 0; i < groups.count; i++) {
        Effect effect = groups.items[i]->effect;
        if (!i || effect != groups.items[i - 1]->effect)
            text_format(out,
                        "%s<div class=effect><h2>%s<span class=unstyled>.</span> <span "
                        "class=where>%s</span></h2>",
                        i ? "</div>" : "", effect_words[effect].heading,
                        effect_words[effect].meaning);
        add_group(out, outcome, groups.items[i], &plots, groups.count == 1);
    }
    text_add(out, groups.count ? "</div></section>\n" : "</section>\n");
}
