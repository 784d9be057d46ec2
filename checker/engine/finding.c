/* Turns a rule's report into a self-contained finding. */
#include "checker/engine/finding_record.h"
#include "checker/engine/scope.h"
#include "grammar/base/limits.h"
#include "grammar/base/suggest.h"

#include <string.h>

enum {
    EXCERPT_WIDTH = 160,
    LINES_AROUND = 2,
    EXCERPT_LEAD = 60, /* characters shown before the place, in a line too long to show whole */
    /* Names compared for "did you mean" in one file, so that 100,000 unknown pins stay fast. */
    MAX_SUGGESTION_WORK = 1000000,
};

/* Text that is in no document, such as an absent field, is moved to the start of the file. */
static const Document *document_holding(const Check *check, Str *at) {
    if (source_contains(&check->document->source, at->start))
        return check->document;
    FOR_EACH (const Link, link, check->file->links)
        if (link->file->document && source_contains(&link->file->document->source, at->start))
            return link->file->document;
    *at = (Str){check->document->source.text.start, 0};
    return check->document;
}

static const Document *locate(const Check *check, Str *at) {
    const Document *document = document_holding(check, at);
    Str rest = *at;
    *at = str_next_part(&rest, '\n');
    at->length -= str_ends_with(*at, "\r") && at->length > 1;
    return document;
}

Place place_of(const Check *check, Str at) {
    const Document *document = locate(check, &at);
    Position start = source_position(&document->source, at.start);
    return (Place){
        document->file, start, {start.line, start.column + (at.length ? (unsigned)at.length : 1)}};
}

/* The line from `start` on, as it was written, and cut to the width of an excerpt. */
static Str shown_line(Finding *finding, Arena *scratch, const Source *source, const char *start) {
    Str window = str_between(start, str_end(source->text));
    window.length = window.length < EXCERPT_WIDTH ? window.length : EXCERPT_WIDTH;
    Str line = str_next_part(&window, '\n');
    line.length -= str_ends_with(line, "\r");
    Text excerpt = {.arena = scratch};
    source_restore(source, line, &excerpt);
    return str_of(arena_string(finding->arena, text_str(&excerpt)));
}

static void take_excerpt(Finding *finding, Arena *scratch, const Source *source, Str at) {
    size_t before = finding->place.start.column - 1;
    size_t hidden = before + EXCERPT_LEAD > EXCERPT_WIDTH ? before - EXCERPT_LEAD : 0;
    finding->excerpt = shown_line(finding, scratch, source, at.start - before + hidden).start;
    finding->excerpt_column = (unsigned)hidden + 1;
}

static void take_lines_around(Finding *finding, Arena *scratch, const Source *source, Str at) {
    const char *start = at.start - (finding->place.start.column - 1);
    for (int i = 0; i < LINES_AROUND && start > source->text.start; i++) {
        start -= source_position(source, start - 1).column;
        Str line = shown_line(finding, scratch, source, start);
        *LIST_ADD(finding->arena, finding->lines_above) = line;
    }
    Str rest = str_between(at.start, str_end(source->text));
    str_next_part(&rest, '\n');
    for (int i = 0; i < LINES_AROUND && rest.length; i++) {
        Str line = shown_line(finding, scratch, source, str_next_part(&rest, '\n').start);
        *LIST_ADD(finding->arena, finding->lines_below) = line;
    }
}

static const char *name_of_enclosing(Arena *arena, const Block *block, KeywordId keyword) {
    block = block_enclosing(block, keyword);
    return block && block_name(block).length ? arena_string(arena, block_name(block)) : NULL;
}

/* If a rule lists only one ibischk message or quality check, that is the default of its
 * findings. */
static const char *if_single(const char *list) {
    return list && !strchr(list, ' ') ? list : NULL;
}

static const char *within(Arena *arena, const char *scope, Str part) {
    return arena_format(arena, "%s%s%s", scope, scope[0] ? " / " : "", PLAIN(part));
}

Finding *report(Check *check, const Rule *rule, Str at, const char *format, ...) {
    Arena *arena = check->findings_arena;
    limit_findings(arena, check->result->findings.count);
    Finding *finding = NEW(arena, Finding);
    *finding = (Finding){
        .arena = arena,
        .rule = rule,
        .severity = rule->severity,
        .effect = rule->effect,
        .place = place_of(check, at),
        .help = rule->help,
        .ibischk = if_single(rule->ibischk),
        .quality = if_single(rule->quality),
        .repairs = rule->repairs,
        .serial = check->result->findings.count,
    };
    va_list arguments;
    va_start(arguments, format);
    finding->message = arena_vformat(arena, format, arguments);
    va_end(arguments);

    const Document *document = locate(check, &at);
    take_excerpt(finding, check->scratch, &document->source, at);
    if (check->plan->draw_model && finding->excerpt[0] && finding->excerpt_column == 1)
        take_lines_around(finding, check->scratch, &document->source, at);
    finding->ast = &document->ast;
    finding->text = at;
    finding->scope = finding->site = "";
    if (!rule->file_wide) {
        const Block *block = ast_block_at(&document->ast, at.start);
        if (block && !is_root(block->keyword))
            finding->keyword_line = source_position(&document->source, block->heading.start).line;
        finding->component = name_of_enclosing(arena, block, KW_COMPONENT);
        finding->is_in_submodel = block_enclosing(block, KW_SUBMODEL) != NULL;
        finding->model =
            name_of_enclosing(arena, block, finding->is_in_submodel ? KW_SUBMODEL : KW_MODEL);
        finding->scope = arena_string(arena, scope_describe(check->scratch, &document->ast, at));
    }
    *LIST_ADD(arena, check->result->findings) = finding;
    return finding;
}

void add_help(Finding *finding, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    finding->help = arena_vformat(finding->arena, format, arguments);
    va_end(arguments);
}

void add_detail(Finding *finding, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *detail = arena_vformat(finding->arena, format, arguments);
    va_end(arguments);
    finding->detail =
        finding->detail ? arena_format(finding->arena, "%s; %s", finding->detail, detail) : detail;
}

void add_related(Check *check, Finding *finding, Str at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Related related = {place_of(check, at), arena_vformat(finding->arena, format, arguments)};
    va_end(arguments);
    *LIST_ADD(finding->arena, finding->related) = related;
}

void add_value(Finding *finding, const char *name, double value) {
    FOR_EACH (Value, each, finding->values) {
        if (strcmp(each->name, name) == 0 && isfinite(value)) {
            each->value = value;
            return;
        }
    }
    if (isfinite(value))
        *LIST_ADD(finding->arena, finding->values) = (Value){name, value};
}

void set_corner(Finding *finding, Corner corner) {
    finding->corner = corner_name(corner);
    finding->mark.corner = corner;
}

Finding *set_severity(Finding *finding, Severity severity) {
    finding->severity = severity;
    return finding;
}

Finding *set_ibischk(Finding *finding, const char *number) {
    finding->ibischk = number;
    return finding;
}

const char *number_at(size_t index, const char *const *numbers, size_t count) {
    return index < count ? numbers[index] : NULL;
}

Finding *set_quality(Finding *finding, const char *check_number) {
    finding->quality = check_number;
    return finding;
}

Finding *set_quality_hint(Finding *finding, bool is_hint) {
    finding->is_hint = is_hint;
    return finding;
}

void set_mark(Finding *finding, Mark mark) {
    finding->mark = mark;
}

void set_subject(Finding *finding, Str subject) {
    finding->scope = within(finding->arena, finding->scope, subject);
}

void set_site(Finding *finding, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    finding->site = arena_vformat(finding->arena, format, arguments);
    va_end(arguments);
}

void set_rank(Finding *finding, const char *rank) {
    finding->rank = rank;
}

uint64_t fingerprint_of(Arena *arena, Map *counts, const Rule *rule, const char *scope,
                        const char *rank) {
    const char *identity =
        arena_format(arena, "%s\t%s", rule->id, rank ? within(arena, scope, str_of(rank)) : scope);
    size_t earlier = (*GET_OR_NEW(arena, counts, str_of(identity), size_t))++;
    if (earlier)
        identity = arena_format(arena, "%s\t%zu", identity, earlier);
    return str_hash(HASH_SEED, str_of(identity));
}

/* A later file may reuse the addresses of a released file, so the key includes the file's arena. */
static Finding *add_datum_use(Finding *finding, Datum datum, bool is_dependency,
                              bool is_invalidated) {
    const void *addresses[] = {finding->arena, datum.owner};
    size_t size = sizeof addresses + sizeof datum.kind + datum.name.length;
    char *key = arena_raw(finding->arena, size, 1);
    memcpy(key, addresses, sizeof addresses);
    memcpy(key + sizeof addresses, &datum.kind, sizeof datum.kind);
    if (datum.name.length)
        memcpy(key + size - datum.name.length, datum.name.start, datum.name.length);
    *LIST_ADD(finding->arena, finding->datum_uses) =
        (DatumUse){{key, size}, is_dependency, is_invalidated};
    return finding;
}

Finding *invalidates(Finding *finding, Datum datum) {
    return add_datum_use(finding, datum, false, true);
}

Finding *depends_on(Finding *finding, Datum datum) {
    return add_datum_use(finding, datum, true, false);
}

Finding *shares(Finding *finding, Datum datum) {
    return add_datum_use(finding, datum, true, true);
}

void suggest(Finding *finding, Str suggestion) {
    if (suggestion.length)
        add_help(finding, "did you mean %s?", QUOTED(suggestion));
}

bool may_suggest(Check *check, size_t names) {
    if (check->suggestion_work > MAX_SUGGESTION_WORK)
        return false;
    check->suggestion_work += names;
    return true;
}

void suggest_from(Check *check, Finding *finding, Str name, const Map *names) {
    if (!may_suggest(check, names->entries.count))
        return;
    Suggestion suggestion = suggestion_for(name);
    FOR_EACH (const MapEntry, entry, names->entries)
        suggestion_offer(&suggestion, entry->key);
    if (suggestion.best.length)
        invalidates(finding, datum_use(suggestion.best));
    if (suggestion.best.length && str_alike(suggestion.best, name))
        add_help(finding, "did you mean %s? Names are case-sensitive", QUOTED(suggestion.best));
    else
        suggest(finding, suggestion.best);
}

static double value_named(const Finding *finding, Str name) {
    FOR_EACH (const Value, value, finding->values)
        if (str_is_exactly(name, value->name))
            return value->value;
    return NAN;
}

double finding_value(const Finding *finding, const char *name) {
    return value_named(finding, str_of(name));
}

double finding_impact(const Finding *finding) {
    return finding->impact ? finding_value(finding, "impact_v") : 0;
}

double finding_size(const Finding *finding) {
    Str rest = str_of(finding->rule->size ? finding->rule->size : "count");
    bool is_ratio = str_has(rest, '/');
    double first = value_named(finding, str_next_part(&rest, is_ratio ? '/' : '-'));
    if (!rest.length)
        return fabs(first);
    double second = value_named(finding, rest);
    return fabs(first - second) / (is_ratio ? fmin(fabs(first), fabs(second)) : 1);
}
