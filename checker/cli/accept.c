/* Writes a baseline, and reports the stale entries of those in use. */
#include "checker/cli/accept.h"

#include "checker/os/path.h"
#include "checker/report/quoting.h"

typedef struct {
    Arena *arena;
    const Outcome *outcome;
    const Baseline *baseline;
    Map present; /* the keys of all findings, even those that the settings drop */
} Comparison;

static Comparison compare(Arena *arena, const Outcome *outcome, const Baseline *baseline) {
    Comparison comparison = {.arena = arena, .outcome = outcome, .baseline = baseline};
    FOR_EACH (const MapEntry, entry, outcome->subject_of.entries) {
        const FileResult *result = subject_result(entry->value);
        for (size_t i = 0; result && i < result->findings.count; i++) {
            const Finding *finding = result->findings.items[i];
            if (finding->unless_used && finding->unless_used->used)
                continue;
            BaselineKeys keys = baseline_keys(baseline, arena, finding);
            set_add(arena, &comparison.present, keys.present);
            set_add(arena, &comparison.present, keys.former);
        }
    }
    return comparison;
}

/* Whether this run would have had the finding, if the fault were still there. */
static bool was_looked_for(const Comparison *comparison, const BaselineEntry *entry,
                           const Subject *subject) {
    if (!subject_result(subject) || subject->is_unaffected)
        return false;
    FOR_EACH (const Rule *const, each, comparison->outcome->catalogue->rules) {
        const Rule *rule = *each;
        if (str_is_exactly(entry->rule, rule->id))
            return settings_enable(subject->settings, rule, NULL) && !subject->settings->excluded &&
                   (!rule->quality_only || subject->settings->quality) &&
                   (!rule->needs_earlier || comparison->outcome->earlier_name) &&
                   (!rule->needs_rate || comparison->outcome->has_rate) &&
                   (!rule->needs_referrer || subject->file->kind == FILE_IBS ||
                    subject->has_referrer);
    }
    return false;
}

static bool is_stale(const Comparison *comparison, const MapEntry *item) {
    const BaselineEntry *entry = item->value;
    const char *path = baseline_file_of(comparison->baseline, comparison->outcome->mounts,
                                        comparison->arena, entry);
    const Subject *subject = path ? map_get(&comparison->outcome->subject_of, str_of(path)) : NULL;
    if (!subject)
        return !path;
    return !map_get(&comparison->present, item->key) && was_looked_for(comparison, entry, subject);
}

static void accept_item(const Comparison *comparison, const Item *item, Map *lines) {
    bool is_accepted = item_stands(item) && (item->severity > NOTE || item_fails(item));
    if (!is_accepted && !item->waiver)
        return;
    const char *line = is_accepted ? baseline_line(comparison->baseline, comparison->arena,
                                                   item->finding, item->severity)
                                   : "";
    BaselineKeys keys = baseline_keys(comparison->baseline, comparison->arena, item->finding);
    map_add(comparison->arena, lines, keys.present, line);
    map_add(comparison->arena, lines, keys.former, "");
}

size_t accept_findings(Arena *arena, const Outcome *outcome, const Baseline *old,
                       const char *path) {
    Comparison comparison = compare(arena, outcome, old);
    Map decided = {0}; /* a line for each key; empty if a waiver or a newer key takes over */
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            accept_item(&comparison, item, &decided);
            FOR_EACH (const Item, folded, item->folded)
                accept_item(&comparison, folded, &decided);
        }
    }
    StrList lines = {0};
    FOR_EACH (const MapEntry, item, decided.entries)
        if (*(const char *)item->value)
            *LIST_ADD(arena, lines) = str_of(item->value);
    size_t accepted = lines.count;
    FOR_EACH (const MapEntry, item, old->entries.entries)
        if (!map_get(&decided, item->key) && !is_stale(&comparison, item))
            *LIST_ADD(arena, lines) = ((const BaselineEntry *)item->value)->line;
    const char *error = os_write_file(arena, path, baseline_text(arena, lines));
    if (error)
        escape_raise(arena->escape, "cannot write the baseline %s: %s", path, error);
    return accepted;
}

/* `orphans` are the entries of files that are gone, by fingerprint. */
static void hint_at_moves(const Outcome *outcome, const Baseline *baseline, const Map *orphans,
                          Text *remarks) {
    Map said = {0};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            const BaselineEntry *entry =
                map_get(orphans, baseline_fingerprint(remarks->arena, item->finding->fingerprint));
            if (entry && item_stands(item) && item->subject->settings->baseline == baseline &&
                set_add(remarks->arena, &said, str_of(item->subject->path)))
                add_remark(remarks,
                           "%s seems to have moved: the baseline has its findings under %s; change "
                           "the path there, or write the baseline again",
                           item->subject->path, arena_string(remarks->arena, entry->path));
        }
    }
}

size_t count_stale(const Outcome *outcome, const Map *baselines, Text *remarks) {
    size_t stale = 0;
    FOR_EACH (const MapEntry, each, baselines->entries) {
        const Baseline *baseline = each->value;
        Comparison comparison = compare(remarks->arena, outcome, baseline);
        Map orphans = {0};
        FOR_EACH (const MapEntry, item, baseline->entries.entries) {
            const BaselineEntry *entry = item->value;
            if (!is_stale(&comparison, item))
                continue;
            stale++;
            if (!baseline_file_of(baseline, outcome->mounts, remarks->arena, entry))
                map_add(remarks->arena, &orphans, entry->fingerprint, entry);
        }
        if (orphans.entries.count)
            hint_at_moves(outcome, baseline, &orphans, remarks);
    }
    return stale;
}
