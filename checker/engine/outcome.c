/* Gathers the findings of all files, and applies waivers, settings and baselines to them. */
#include "checker/engine/outcome.h"

#include "checker/engine/baseline_path.h"
#include "checker/engine/fold.h"
#include "checker/engine/narrow.h"
#include "checker/engine/older_baselines.h"
#include "checker/engine/waivers.h"
#include "checker/os/path.h"

const FileResult *result_of(const CheckedFile *checked) {
    return checked->file && !checked->failure ? checked->file->result : NULL;
}

static const CheckedFile *checked_file_at(const Outcome *outcome, Place place) {
    return map_get(&outcome->checked_files, str_of(place.file->path));
}

const char *outcome_path(const Outcome *outcome, Place place) {
    return checked_file_at(outcome, place)->path;
}

/* Only a file that was named or found gets a quality verdict. */
static void enter_checked_file(Outcome *outcome, Arena *arena, CheckedFile *checked,
                               bool is_named) {
    map_add(arena, &outcome->checked_files, str_of(checked->file->path), checked);
    checked->failure = checked->file->failure;
    const FileResult *result = result_of(checked);
    Conditions *conditions = &checked->conditions;
    conditions->has_golden = result && result->correlations.count;
    conditions->has_quality = is_named && checked->settings->quality;
    conditions->has_earlier = outcome->earlier_name != NULL;
    conditions->has_rate = outcome->rate > 0;
    conditions->has_referrer = checked->file->kind == FILE_IBS;
    if (checked->settings->baseline)
        checked->baseline_path = baseline_path_for(checked->settings->baseline, outcome->mounts,
                                                   arena, checked->file->path);
}

static CheckedFile *add_checked_file(Outcome *outcome, Arena *arena, const CheckedFile *from,
                                     Link link, const Settings *settings) {
    library_check(link.file);
    CheckedFile *checked = NEW(arena, CheckedFile);
    *checked = (CheckedFile){
        link.file, path_join(arena, path_folder(str_of(from->path)), str_of(link.path)),
        .settings = settings, .is_unaffected = from->is_dependent || from->is_unaffected};
    enter_checked_file(outcome, arena, checked, false);
    return checked;
}

/* Adds the files that this one depends on, breadth first. */
static void follow_links(Outcome *outcome, Arena *arena, FileOutcome *entry, SettingsLookup *lookup,
                         void *context) {
    LIST(const CheckedFile *) queue = {0};
    Map seen = {0};
    *LIST_ADD(arena, queue) = entry->checked;
    for (size_t i = 0; i < queue.count; i++) {
        const CheckedFile *from = queue.items[i];
        entry->incomplete |= from->failure && !from->is_unaffected;
        for (size_t k = 0; result_of(from) && k < from->file->links.count; k++) {
            Link link = from->file->links.items[k];
            if (link.file == entry->checked->file ||
                !set_add(arena, &seen, str_of(link.file->path)))
                continue;
            CheckedFile *checked = map_get(&outcome->checked_files, str_of(link.file->path));
            if (checked) {
                *LIST_ADD(arena, entry->shared) = checked;
            } else {
                checked =
                    add_checked_file(outcome, arena, from, link, lookup(context, link.file->path));
                *LIST_ADD(arena, entry->reached) = checked;
            }
            checked->conditions.has_referrer = true;
            *LIST_ADD(arena, queue) = checked;
        }
    }
}

static Waiver *waiver_of(const CheckedFile *checked, const Finding *finding) {
    const FileResult *result = result_of(checked);
    return result ? waivers_use(result, finding) : NULL;
}

/* Every finding marks its waivers as used, even one that the settings then drop. */
static void gather(const Outcome *outcome, Arena *arena, Items *items, const CheckedFile *source) {
    const FileResult *result = source->is_unaffected ? NULL : result_of(source);
    for (size_t i = 0; result && i < result->findings.count; i++) {
        const Finding *finding = result->findings.items[i];
        const CheckedFile *checked = checked_file_at(outcome, finding->place);
        Item item = {finding, checked, .severity = finding->severity};
        item.waiver = finding->unless_used ? NULL : waiver_of(checked, finding);
        *LIST_ADD(arena, *items) = item;
    }
}

/* The first quality check is about the file alone, and not about its data sheet. */
static bool is_error_of_file(const Finding *finding) {
    return finding->severity == ERROR && !finding->rule->needs_pin_list &&
           !finding->rule->needs_limits;
}

/* Decides which quality check, if any, a finding cites. Returns false if the finding is only for a
 * quality level that was not requested. */
static bool cite_quality(Item *item, const QualityVerdict *verdict) {
    const Finding *finding = item->finding;
    const QualityCheck *check = quality_check_numbered(finding->quality);
    if (verdict && check && check->level <= verdict->asked) {
        item->quality = check->number;
        if (!finding->is_hint && item->severity == NOTE)
            item->severity = WARNING;
    } else if (verdict && is_error_of_file(finding)) {
        item->quality = quality_checks[0].number;
    }
    item->is_excepted = quality_has_exception(verdict, quality_check_numbered(item->quality));
    return !finding->rule->quality_only || (verdict && (item->quality || !check));
}

static void note_quality(QualityVerdict *verdict, const Item *item) {
    QualityStatus failure =
        item_is_active(item) && !item->is_excepted ? QUALITY_FAILED : QUALITY_EXCEPTED;
    quality_note(verdict, quality_check_numbered(item->quality),
                 item->finding->is_hint ? QUALITY_DOUBTED : failure);
    if (is_error_of_file(item->finding))
        quality_note(verdict, quality_checks,
                     item_is_active(item) && !quality_has_exception(verdict, quality_checks)
                         ? QUALITY_FAILED
                         : QUALITY_EXCEPTED);
}

/* A waiver is unused only if all its rules have run. The files that refer to this file, and the
 * earlier release, differ from run to run. So rules that need either are treated as not run. */
static bool is_unused(const Catalogue *catalogue, const CheckedFile *checked,
                      const Waiver *waiver) {
    Conditions always = checked->conditions;
    always.has_earlier = false;
    always.has_referrer = checked->file->kind == FILE_IBS;
    if (waiver->used)
        return false;
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (rule_is_selected_by(*rule, waiver->selector) && !rule_runs(*rule, always))
            return false;
    return true;
}

bool finding_holds(const Outcome *outcome, const Finding *finding) {
    return !finding->unless_used ||
           is_unused(outcome->catalogue, checked_file_at(outcome, finding->place),
                     finding->unless_used);
}

/* Returns whether the item is kept. */
static bool apply_settings(const Outcome *outcome, Arena *arena, Item *item,
                           const QualityVerdict *verdict) {
    const Finding *finding = item->finding;
    const Settings *settings = item->checked->settings;
    if (settings->excluded || !finding_holds(outcome, finding) || !cite_quality(item, verdict))
        return false;
    if (finding->unless_used)
        item->waiver = waiver_of(item->checked, finding);
    item->severity =
        settings_severity(settings, finding->rule, finding->former_rule, item->severity);
    if (!item->waiver && settings->baseline)
        item_accept(item, baseline_find(settings->baseline,
                                        baseline_key(arena, item->checked->baseline_path, finding),
                                        item->severity));
    return true;
}

static void count_item(Counts *counts, const Item *item) {
    counts->waived += item->waiver != NULL;
    counts->in_baseline += item->accepted_by != NULL;
    counts->of[item->severity] += item_is_active(item);
    counts->hidden += item_is_active(item) && !item_is_shown(item);
}

/* A claimed level is refuted only if a level at or below it was checked and failed. */
static bool claim_is_refuted(const QualityVerdict *verdict, int claimed) {
    return verdict->highest < verdict->asked && verdict->highest < claimed;
}

static bool is_waived(const Item *item) {
    return item->waiver != NULL;
}

static bool is_selected(const Outcome *outcome, const Item *item) {
    const Finding *finding = item->finding;
    const GraphNode *node = outcome_is_narrowed(outcome) ? finding_node(finding) : NULL;
    return (!node || node->is_reached) &&
           settings_enable(item->checked->settings, finding->rule, finding->former_rule);
}

/* Waivers, the baseline and the quality verdict see every finding. The selection is applied only
 * afterwards, so it can neither uncover a finding nor raise a level. Returns whether one of the
 * remaining findings fails the run. */
static bool decide(const Outcome *outcome, Arena *arena, Items *items, QualityVerdict *quality) {
    size_t kept = 0;
    FOR_EACH (Item, item, *items)
        if (apply_settings(outcome, arena, item, quality))
            items->items[kept++] = *item;
    items->count = kept;
    accept_by_older_entries(arena, items);
    cover_consequences(arena, items, is_waived);
    FOR_EACH (const Item, item, *items)
        if (item->quality)
            note_quality(quality, item);
    if (quality)
        quality_conclude(quality);
    bool fails = false;
    kept = 0;
    FOR_EACH (const Item, item, *items) {
        int claimed = item->finding->unless_level_holds;
        if (!is_selected(outcome, item) ||
            (claimed && !(quality && claim_is_refuted(quality, claimed))))
            continue;
        fails |= item_fails(item);
        items->items[kept++] = *item;
    }
    items->count = kept;
    fold_items(arena, items);
    return fails;
}

/* Returns a copy of the verdict with its answers, in which every check that runs is reset to
 * passed. */
static QualityVerdict *blank_verdict(Arena *arena, const QualityVerdict *own) {
    QualityVerdict *verdict = own ? arena_copy(arena, own, 1, sizeof *own) : NULL;
    for (size_t i = 0; verdict && i < QUALITY_CHECK_COUNT; i++)
        verdict->status[i] = own->status[i] == QUALITY_NOT_RUN ? QUALITY_NOT_RUN : QUALITY_PASSED;
    return verdict;
}

/* Many boards may use the same faulty part. Its verdict is computed once for all files that have
 * the same quality level and exceptions. */
static const SharedVerdict *shared_verdict(Outcome *outcome, Arena *arena,
                                           const CheckedFile *source, const QualityVerdict *own) {
    Text name = {.arena = arena};
    text_format(&name, "%s %d", source->file->path, own ? own->asked : 0);
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        if (quality_has_exception(own, &quality_checks[i]))
            text_format(&name, " %zu", i);
    Str key = text_str(&name);
    SharedVerdict *verdict = GET_OR_NEW(arena, &outcome->shared_verdicts, key, SharedVerdict);
    if (verdict->checked)
        return verdict;
    Items items = {0};
    gather(outcome, arena, &items, source);
    *verdict = (SharedVerdict){source, .quality = blank_verdict(arena, own)};
    verdict->failed = decide(outcome, arena, &items, verdict->quality);
    FOR_EACH (const Item, item, items) {
        count_item(&verdict->counts, item);
        verdict->serious += item_is_active(item) && (item->severity > NOTE || item_fails(item));
    }
    return verdict;
}

static void add_shared_verdict(Arena *arena, FileOutcome *entry, const SharedVerdict *verdict) {
    *LIST_ADD(arena, entry->shared_verdicts) = verdict;
    entry->failed |= verdict->failed;
    for (Severity severity = NOTE; severity <= ERROR; severity++)
        entry->counts.of[severity] += verdict->counts.of[severity];
    entry->counts.waived += verdict->counts.waived;
    entry->counts.in_baseline += verdict->counts.in_baseline;
    entry->counts.hidden += verdict->counts.hidden;
    for (size_t i = 0; entry->quality && verdict->quality && i < QUALITY_CHECK_COUNT; i++)
        quality_note(entry->quality, &quality_checks[i], verdict->quality->status[i]);
}

static void conclude(Outcome *outcome, Arena *arena, FileOutcome *entry) {
    const CheckedFile *checked = entry->checked;
    const FileResult *result = result_of(checked);
    int level = result && checked->file->kind == FILE_IBS ? checked->settings->quality : 0;
    entry->quality = level ? NEW(arena, QualityVerdict) : NULL;
    if (level)
        quality_begin(entry->quality, level, result);
    FOR_EACH (const CheckedFile *const, source, entry->shared)
        add_shared_verdict(arena, entry, shared_verdict(outcome, arena, *source, entry->quality));
    entry->failed |= decide(outcome, arena, &entry->items, entry->quality);
    if (level)
        quality_take_answers(entry->quality);
    entry->is_ruled_out_by_hidden_findings = level && !entry->failed &&
                                             entry->quality->highest < level &&
                                             checked->settings->fail_on != NEVER;
    entry->failed |= entry->is_ruled_out_by_hidden_findings;
    FOR_EACH (const Item, item, entry->items) {
        count_item(&entry->counts, item);
        count_item(&outcome->counts, item);
    }
    outcome->failed |= entry->failed;
    outcome->incomplete |= entry->incomplete;
}

void outcome_assemble(Outcome *outcome, Arena *arena, CheckedFile *named, size_t count,
                      SettingsLookup *lookup, void *context) {
    for (CheckedFile *checked = named; checked < named + count; checked++) {
        if (checked->file && map_get(&outcome->checked_files, str_of(checked->file->path)))
            continue;
        if (checked->file)
            enter_checked_file(outcome, arena, checked, true);
        FileOutcome *entry = LIST_ADD(arena, outcome->files);
        entry->checked = checked;
        *LIST_ADD(arena, entry->reached) = checked;
    }
    FOR_EACH (FileOutcome, entry, outcome->files)
        follow_links(outcome, arena, entry, lookup, context);
    narrow_to_pins(outcome, arena);
    FOR_EACH (FileOutcome, entry, outcome->files)
        FOR_EACH (const CheckedFile *const, source, entry->reached)
            gather(outcome, arena, &entry->items, *source);
    FOR_EACH (FileOutcome, entry, outcome->files)
        conclude(outcome, arena, entry);
}
