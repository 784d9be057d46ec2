/* Reads, matches and writes the entries of a baseline. */
#include "checker/engine/baseline.h"

#include "checker/model/attachment.h"
#include "checker/os/path.h"

#include <inttypes.h>
#include <stdlib.h>

static const char heading[] = "# ibislint baseline ";
static const char size_label[] = "\tsize=";

/* Well beyond what simulating a model again does to a fault that is still the same. */
static const double CLEAR_GROWTH = 1.25;

/* A path may hold tabs and line ends, so those and '%' are written as %XX. */
static const char *stored_path(const Baseline *baseline, Arena *arena, Str real_path) {
    Text stored = {.arena = arena};
    for (const char *c = path_relative(arena, real_path, baseline->folder); *c; c++) {
        if ((unsigned char)*c < ' ' || *c == '%' || (*c == '#' && !stored.length))
            text_format(&stored, "%%%02X", (unsigned char)*c);
        else
            text_add_char(&stored, *c);
    }
    return text_string(&stored);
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

static Str key_of(Arena *arena, Str path, Str fingerprint) {
    return str_of(
        arena_format(arena, "%.*s\t%s", (int)path.length, path.start, PLAIN(fingerprint)));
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
    Str fingerprint = entry->fingerprint = str_next_part(&line, '\t');
    BaselineEntry *same =
        map_add(arena, &baseline->entries, key_of(arena, entry->path, fingerprint), entry);
    if (same && (entry->severity > same->severity ||
                 (entry->severity == same->severity && entry->size > same->size)))
        *same = *entry;
    return has_severity && fingerprint.length == FINGERPRINT_DIGITS && (!size || entry->size >= 0);
}

Baseline *baseline_read(Arena *arena, const char *path, bool may_be_absent) {
    Baseline *baseline = NEW(arena, Baseline);
    const char *located = path_located(arena, path);
    PathInfo info = os_inspect(path);
    if (!located || (info.type == PATH_MISSING && !may_be_absent))
        escape_raise(arena->escape, "cannot %s the baseline %s: %s",
                     may_be_absent ? "write" : "read", path,
                     info.error ? info.error : "its folder is gone");
    baseline->path = located;
    baseline->folder = path_folder(str_of(located));
    if (may_be_absent && !info.size)
        return baseline;
    Str rest = attachment_read(NULL, arena, path, 0);
    bool has_heading = false;
    for (unsigned number = 1; rest.length; number++) {
        Str line = str_trim(str_next_part(&rest, '\n'));
        if (str_starts_with(line, heading) &&
            !is_listed_exactly("1 2", str_skip(line, sizeof heading - 1)))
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

Str baseline_fingerprint(Arena *arena, uint64_t fingerprint) {
    return str_of(arena_format(arena, "%016" PRIx64, fingerprint));
}

BaselineKeys baseline_keys(const Baseline *baseline, Arena *arena, const Finding *finding) {
    Str path = str_of(stored_path(baseline, arena, str_of(finding->place.file->path)));
    Str key = key_of(arena, path, baseline_fingerprint(arena, finding->fingerprint));
    if (finding->former_fingerprint == finding->fingerprint)
        return (BaselineKeys){key, key};
    return (BaselineKeys){
        key, key_of(arena, path, baseline_fingerprint(arena, finding->former_fingerprint))};
}

const BaselineEntry *baseline_find(const Baseline *baseline, Arena *arena, const Finding *finding,
                                   Severity severity) {
    BaselineKeys keys = baseline_keys(baseline, arena, finding);
    const BaselineEntry *entry = map_get(&baseline->entries, keys.present);
    entry = entry ? entry : map_get(&baseline->entries, keys.former);
    return entry && severity <= entry->severity ? entry : NULL;
}

double baseline_growth(const BaselineEntry *entry, const Finding *finding) {
    double growth = finding_size(finding) / entry->size;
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

const char *baseline_line(const Baseline *baseline, Arena *arena, const Finding *finding,
                          Severity severity) {
    Text line = {.arena = arena};
    double size = finding_size(finding);
    text_format(&line, "%s\t%s\t%s\t%s",
                stored_path(baseline, arena, str_of(finding->place.file->path)), finding->rule->id,
                severity_name(severity), baseline_fingerprint(arena, finding->fingerprint).start);
    if (finding->scope[0] || isfinite(size))
        text_format(&line, "\t%s", finding->scope);
    if (isfinite(size))
        text_format(&line, "%s%.3g", size_label, size);
    return arena_string(arena, str_trim(text_str(&line)));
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
