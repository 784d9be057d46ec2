/* Writes a baseline, and reports the stale entries of those in use. */
#include "checker/engine/accept.h"

#include "checker/engine/older_baselines.h"
#include "checker/os/path.h"

/* The comparison of a run with one baseline. */
typedef struct {
    Arena *arena;
    const Outcome *outcome;
    const Baseline *baseline;
    Map checked_by_entry_path; /* the checked files, by the path of their entries */
    Map present;               /* the keys of all findings, even those that the settings drop */
} Comparison;

static Str path_in(const Comparison *comparison, const CheckedFile *checked) {
    return checked->settings->baseline == comparison->baseline
               ? checked->baseline_path
               : baseline_own_path(comparison->baseline, comparison->arena, checked->file->path);
}

static Str path_of(const Comparison *comparison, const Finding *finding) {
    return path_in(comparison,
                   map_get(&comparison->outcome->checked_files, str_of(finding->place.file->path)));
}

static Comparison compare(Arena *arena, const Outcome *outcome, const Baseline *baseline) {
    Comparison comparison = {.arena = arena, .outcome = outcome, .baseline = baseline};
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const FileResult *result = result_of(entry->value);
        map_add(arena, &comparison.checked_by_entry_path, path_in(&comparison, entry->value),
                entry->value);
        for (size_t i = 0; result && i < result->findings.count; i++) {
            const Finding *finding = result->findings.items[i];
            if (finding->unless_used && finding->unless_used->used)
                continue;
            Str path = path_of(&comparison, finding);
            set_add(arena, &comparison.present, baseline_key(arena, path, finding));
            if (baseline->has_older_entries)
                add_older_keys(arena, &comparison.present, path, finding);
        }
    }
    return comparison;
}

/* Whether this run would have had the finding, if the fault were still there. */
static bool was_looked_for(const Comparison *comparison, const BaselineEntry *entry,
                           const CheckedFile *checked) {
    if (!result_of(checked) || checked->is_unaffected || checked->settings->excluded)
        return false;
    FOR_EACH (const Rule *const, rule, comparison->outcome->catalogue->rules)
        if (str_is_exactly(entry->rule, (*rule)->id))
            return settings_enable(checked->settings, *rule, NULL) &&
                   rule_runs(*rule, checked->conditions);
    return false;
}

static bool is_stale(const Comparison *comparison, const MapEntry *item) {
    const BaselineEntry *entry = item->value;
    const CheckedFile *checked = map_get(&comparison->checked_by_entry_path, entry->path);
    if (!checked)
        return !baseline_file_of(comparison->baseline, comparison->outcome->mounts,
                                 comparison->arena, entry);
    return !map_get(&comparison->present, item->key) && was_looked_for(comparison, entry, checked);
}

typedef struct {
    Comparison comparison;
    const char *path;
    StrList lines;
    Map replaced; /* the keys of the entries that a new line or a waiver replaces */
    size_t accepted;
} Rewrite;

static void accept_item(Rewrite *rewrite, const Item *item) {
    Arena *arena = rewrite->comparison.arena;
    bool is_accepted = item_is_active(item) && (item->severity > NOTE || item_fails(item));
    if (!is_accepted && !item->waiver)
        return;
    Str path = path_in(&rewrite->comparison, item->checked);
    add_older_keys(arena, &rewrite->replaced, path, item->finding);
    if (set_add(arena, &rewrite->replaced, baseline_key(arena, path, item->finding)) &&
        is_accepted) {
        Str line = str_of(baseline_line(arena, path, item->finding, item->severity));
        *LIST_ADD(arena, rewrite->lines) = line;
    }
}

static void rewrite_file(void *context) {
    Rewrite *rewrite = context;
    Arena *arena = rewrite->comparison.arena;
    const Outcome *outcome = rewrite->comparison.outcome;
    const Baseline *old = baseline_read(arena, NULL, rewrite->path, true);
    rewrite->comparison = compare(arena, outcome, old);
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            accept_item(rewrite, item);
            FOR_EACH (const Item, folded, item->folded)
                accept_item(rewrite, folded);
        }
    }
    rewrite->accepted = rewrite->lines.count;
    FOR_EACH (const MapEntry, item, old->entries.entries)
        if (!map_get(&rewrite->replaced, item->key) && !is_stale(&rewrite->comparison, item))
            *LIST_ADD(arena, rewrite->lines) = ((const BaselineEntry *)item->value)->line;
    const char *error = os_write_file(arena, rewrite->path, baseline_text(arena, rewrite->lines));
    if (error)
        escape_raise(arena->escape, "cannot write the baseline %s: %s", rewrite->path, error);
}

/* The old entries are read under the lock, so that entries from another process are kept. */
size_t accept_findings(Arena *arena, const Outcome *outcome, const char *path) {
    const char *real = os_real_path(arena, path);
    real = real ? real : path_located(arena, path);
    FolderLock lock;
    const char *error =
        os_lock_folder(arena_string(arena, path_folder(str_of(real ? real : "./"))), &lock);
    if (error)
        escape_raise(arena->escape, "cannot write the baseline %s: %s", path, error);
    Rewrite rewrite = {.comparison = {.arena = arena, .outcome = outcome}, .path = path};
    Escape escape;
    bool is_written = arena_guard(arena, &escape, rewrite_file, &rewrite);
    os_unlock_folder(lock);
    if (!is_written)
        escape_raise(arena->escape, "%s", escape.reason);
    return rewrite.accepted;
}

PRINTF_LIKE(3) static void add_sentence(Arena *arena, StrList *remarks, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Str sentence = str_of(arena_vformat(arena, format, arguments));
    va_end(arguments);
    *LIST_ADD(arena, *remarks) = sentence;
}

/* `orphans` are the entries of files that are gone, by fingerprint. */
static void hint_at_moves(const Outcome *outcome, const Baseline *baseline, const Map *orphans,
                          Arena *arena, StrList *remarks) {
    Map reported = {0};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            const BaselineEntry *entry =
                map_get(orphans, fingerprint_text(arena, item->finding->fingerprint));
            if (entry && item_is_active(item) && item->checked->settings->baseline == baseline &&
                set_add(arena, &reported, str_of(item->checked->path)))
                add_sentence(
                    arena, remarks,
                    "%s seems to have moved: the baseline has its findings under %s; change "
                    "the path there, or write the baseline again",
                    item->checked->path, arena_string(arena, entry->path));
        }
    }
}

size_t count_stale(const Outcome *outcome, const Map *baselines, Arena *arena, StrList *remarks) {
    size_t stale = 0;
    FOR_EACH (const MapEntry, each, baselines->entries) {
        const Baseline *baseline = each->value;
        Comparison comparison = compare(arena, outcome, baseline);
        Map orphans = {0};
        FOR_EACH (const MapEntry, item, baseline->entries.entries) {
            const BaselineEntry *entry = item->value;
            if (!is_stale(&comparison, item))
                continue;
            stale++;
            if (!baseline_file_of(baseline, outcome->mounts, arena, entry))
                map_add(arena, &orphans, entry->fingerprint, entry);
        }
        if (orphans.entries.count)
            hint_at_moves(outcome, baseline, &orphans, arena, remarks);
    }
    return stale;
}

void remark_older_baselines(const Outcome *outcome, const Map *baselines, Arena *arena,
                            StrList *remarks) {
    FOR_EACH (const MapEntry, each, baselines->entries) {
        const Baseline *baseline = each->value;
        if (baseline->has_older_entries)
            add_sentence(arena, remarks,
                         "%s has entries of an older format, which can also accept a new finding; "
                         "write it again with --write-baseline to make it stricter",
                         path_relative(arena, str_of(baseline->path), outcome->working_folder));
    }
}
