/* Reads, matches and writes the entries of a baseline. */
#include "checker/engine/baseline.h"

#include "checker/os/path.h"
#include "checker/readers/attachment.h"

#include <inttypes.h>
#include <stdlib.h>

static const char heading[] = "# ibislint baseline ";
static const char site_label[] = "\tsite=";
static const char size_label[] = "\tsize=";

/* This factor is well above the variation of an unchanged fault when a model is simulated again. */
static const double CLEAR_GROWTH = 1.25;

/* A column may contain tabs and line ends, so control characters and '%' are written as %XX. A
 * leading '#' is escaped too, because it would make the line a comment. */
static void add_escaped(Text *line, const char *column) {
    for (const char *c = column; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == '%' || (*c == '#' && !line->length))
            text_format(line, "%%%02X", (unsigned char)*c);
        else
            text_add_char(line, *c);
    }
}

Str baseline_own_path(const Baseline *baseline, Arena *arena, const char *real_path) {
    Text path = {.arena = arena};
    add_escaped(&path, path_relative(arena, str_of(real_path), baseline->folder));
    return text_str(&path);
}

static const char *path_on_disk(const Baseline *baseline, Arena *arena, Str stored) {
    Text path = {.arena = arena};
    for (size_t i = 0; i < stored.length; i++) {
        bool is_escape = stored.start[i] == '%' && i + 2 < stored.length;
        text_add_char(
            &path,
            (char)(is_escape
                       ? strtol((char[]){stored.start[i + 1], stored.start[i + 2], '\0'}, NULL, 16)
                       : stored.start[i]));
        i += is_escape ? 2 : 0;
    }
    return path_join(arena, baseline->folder, text_str(&path));
}

static Str joined(Arena *arena, Str first, Str second) {
    Text text = {.arena = arena};
    text_add_str(&text, first);
    text_add_char(&text, '\t');
    text_add_str(&text, second);
    return text_str(&text);
}

/* The columns PLACE and SITE. */
static Str place_and_site(Arena *arena, const Finding *finding) {
    Text columns = {.arena = arena};
    add_escaped(&columns, finding->scope);
    text_add(&columns, site_label);
    add_escaped(&columns, finding->site[0] ? finding->site : "-");
    return text_str(&columns);
}

Str baseline_key(Arena *arena, Str path, const Finding *finding) {
    return joined(arena, joined(arena, path, str_of(finding->rule->id)),
                  place_and_site(arena, finding));
}

Str fingerprint_text(Arena *arena, uint64_t fingerprint) {
    return str_of(arena_format(arena, "%016" PRIx64, fingerprint));
}

Str fingerprint_key(Arena *arena, Str path, uint64_t fingerprint) {
    return joined(arena, path, fingerprint_text(arena, fingerprint));
}

static void add_entry(Baseline *baseline, Arena *arena, Str key, const BaselineEntry *entry) {
    /* A merge of two branches can leave two entries for one finding. The entry that accepts more is
     * used. */
    BaselineEntry *same = map_add(arena, &baseline->entries, key, entry);
    if (same && (entry->severity > same->severity ||
                 (entry->severity == same->severity && entry->size > same->size)))
        *same = *entry;
    baseline->has_older_entries |= entry->is_older;
    if (set_add(arena, &baseline->paths, entry->path)) {
        StrList *paths = GET_OR_NEW(arena, &baseline->paths_named, path_name(entry->path), StrList);
        *LIST_ADD(arena, *paths) = entry->path;
    }
}

static bool read_entry(Baseline *baseline, Arena *arena, Str line) {
    enum { FINGERPRINT_DIGITS = 16 };
    BaselineEntry *entry = NEW(arena, BaselineEntry);
    entry->line = line;
    entry->path = str_next_part(&line, '\t');
    entry->rule = str_next_part(&line, '\t');
    bool has_severity = severity_named(str_next_part(&line, '\t'), &entry->severity);
    const char *size = str_find(line, size_label);
    entry->size = size ? number_of(str_between(size + sizeof size_label - 1, str_end(line))) : NAN;
    line = size ? str_between(line.start, size) : line;
    entry->fingerprint = str_next_part(&line, '\t');
    entry->is_older = !str_find(line, site_label);
    add_entry(baseline, arena,
              entry->is_older ? joined(arena, entry->path, entry->fingerprint)
                              : joined(arena, joined(arena, entry->path, entry->rule), line),
              entry);
    return has_severity && entry->fingerprint.length == FINGERPRINT_DIGITS &&
           (!size || entry->size >= 0);
}

Baseline *baseline_read(Arena *arena, const Mounts *mounts, const char *path, bool may_be_absent) {
    Baseline *baseline = NEW(arena, Baseline);
    const char *located = mounts_located(mounts, arena, path);
    PathInfo info = mounts_inspect(mounts, located ? located : path);
    if (!located || (info.type == PATH_MISSING && !may_be_absent))
        escape_raise(arena->escape, "cannot %s the baseline %s: %s",
                     may_be_absent ? "write" : "read", path,
                     info.error ? info.error : "its folder is gone");
    baseline->path = located;
    baseline->folder = path_folder(str_of(located));
    if (may_be_absent && !info.size)
        return baseline;
    Str rest = attachment_read(mounts, arena, located, 0);
    bool has_heading = false;
    for (unsigned number = 1; rest.length; number++) {
        Str line = str_trim(str_next_part(&rest, '\n'));
        if (str_starts_with(line, heading) &&
            !is_listed_exactly("1 2 3", str_skip(line, sizeof heading - 1)))
            escape_raise(
                arena->escape,
                "%s:%u: this baseline has version %s, and this ibislint reads up to version %d; "
                "upgrade ibislint",
                path, number, PLAIN(str_skip(line, sizeof heading - 1)), BASELINE_VERSION);
        has_heading |= str_starts_with(line, heading);
        if (!line.length || line.start[0] == '#')
            continue;
        if (!has_heading)
            break;
        if (!read_entry(baseline, arena, line))
            escape_raise(arena->escape, "%s:%u: this is not a baseline entry%s", path, number,
                         str_starts_with(line, "<<<<<<<") ? "; finish the merge first" : "");
    }
    if (!has_heading)
        escape_raise(arena->escape, "%s is not a baseline: it does not start with '%s%d'", path,
                     heading, BASELINE_VERSION);
    return baseline;
}

const BaselineEntry *baseline_find(const Baseline *baseline, Str key, Severity severity) {
    const BaselineEntry *entry = map_get(&baseline->entries, key);
    return entry && severity <= entry->severity ? entry : NULL;
}

double baseline_growth(const BaselineEntry *entry, const Finding *finding) {
    /* A finding of a single row may have no size. It gets a size when it spreads to more rows. */
    double accepted = finding->next_rows.count && !is_known(entry->size) ? 1 : entry->size;
    double growth = finding_size(finding) / accepted;
    return growth > CLEAR_GROWTH ? growth : 0;
}

const char *baseline_file_of(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                             const BaselineEntry *entry) {
    const char *path =
        path_plain(arena, baseline->folder, str_of(path_on_disk(baseline, arena, entry->path)));
    const char *located = mounts_located(mounts, arena, path);
    if (located && mounts_inspect(mounts, located).type == PATH_FILE)
        return located;
    for (Str folder = path_parent(str_of(path)); folder.length; folder = path_parent(folder))
        if (has_zip_name(folder) &&
            mounts_inspect(mounts, arena_string(arena, folder)).type == PATH_FILE)
            return path;
    return NULL;
}

const char *baseline_line(Arena *arena, Str path, const Finding *finding, Severity severity) {
    Text line = {.arena = arena};
    text_add_str(&line, path);
    text_format(&line, "\t%s\t%s\t%016" PRIx64 "\t", finding->rule->id, severity_name(severity),
                finding->fingerprint);
    text_add_str(&line, place_and_site(arena, finding));
    if (isfinite(finding_size(finding)))
        text_format(&line, "%s%.3g", size_label, finding_size(finding));
    return text_string(&line);
}

Str baseline_text(Arena *arena, StrList lines) {
    if (lines.count)
        qsort(lines.items, lines.count, sizeof(Str), str_compare);
    Text text = {.arena = arena};
    text_format(&text, "%s%d\n", heading, BASELINE_VERSION);
    FOR_EACH (const Str, line, lines) {
        text_add_str(&text, *line);
        text_add_char(&text, '\n');
    }
    return text_str(&text);
}
