/* The wording that the formats share. */
#include "checker/report/report.h"

const char *item_context(Arena *arena, const Item *item) {
    const Finding *finding = item->finding;
    Text context = {.arena = arena};
    bool message_names_model =
        finding->model && str_find(str_of(finding->message), QUOTED(str_of(finding->model)));
    if (finding->model && !message_names_model)
        text_format(&context, "%s %s", finding->is_in_submodel ? "submodel" : "model",
                    PLAIN(str_of(finding->model)));
    if (finding->corner)
        text_join(&context, ", ", str_of(finding->corner));
    if (finding->detail)
        text_join(&context, ", ", str_of(finding->detail));
    if (finding->impact)
        text_join(&context, "; ", str_of(finding->impact));
    if (item->growth > 0)
        text_join(
            &context, "; ",
            str_of(isfinite(item->growth)
                       ? arena_format(arena, "%.1f times as large as in the baseline", item->growth)
                       : "larger than in the baseline"));
    return text_string(&context);
}

const char *item_message(Arena *arena, const Item *item) {
    return item->quality ? arena_format(arena, "%s (IQ %s)", item->finding->message, item->quality)
                         : item->finding->message;
}

static size_t count_folded(const Item *item) {
    size_t count = 0;
    FOR_EACH (const Item, folded, item->folded)
        count += item_is_shown(folded);
    return count;
}

static const char *more_findings(Arena *arena, size_t count) {
    return arena_format(arena, "and %zu more finding%s with the same cause", count, plural(count));
}

const char *item_line(Arena *arena, const Item *item) {
    size_t count = count_folded(item);
    return count ? arena_format(arena, "%s (%s)", item_message(arena, item),
                                more_findings(arena, count))
                 : item_message(arena, item);
}

StrList folded_lines(Arena *arena, const Item *item) {
    enum { MAX_NAMED = 3 };
    StrList lines = {0};
    FOR_EACH (const Item, folded, item->folded) {
        if (!item_is_shown(folded) || lines.count == MAX_NAMED)
            continue;
        const char *path = folded->checked == item->checked ? "" : folded->checked->path;
        *LIST_ADD(arena, lines) = str_of(arena_format(
            arena, "same cause, line %u%s%s: %s [%s]", folded->finding->place.start.line,
            path[0] ? " of " : "", path, folded->finding->message, folded->finding->rule->id));
    }
    size_t rest = count_folded(item) - lines.count;
    if (rest)
        *LIST_ADD(arena, lines) = str_of(more_findings(arena, rest));
    return lines;
}

const char *item_description(Arena *arena, const Item *item) {
    const char *context = item_context(arena, item);
    Text description = {.arena = arena};
    text_add(&description, item_message(arena, item));
    if (context[0])
        text_format(&description, "\n%s", context);
    if (item->finding->help)
        text_format(&description, "\nhelp: %s", item->finding->help);
    StrList folded = folded_lines(arena, item);
    FOR_EACH (const Str, line, folded)
        text_join(&description, "\n", *line);
    return text_string(&description);
}

uint64_t item_fingerprint_with_path(const Item *item) {
    return str_hash(item->finding->fingerprint, str_of(item->checked->path));
}

const char *outcome_summary(Arena *arena, const Outcome *outcome) {
    Counts counts = outcome->counts;
    size_t files = outcome->files.count;
    Text summary = {.arena = arena};
    text_format(&summary, "%zu error%s, %zu warning%s, %zu note%s in %zu file%s", counts.of[ERROR],
                plural(counts.of[ERROR]), counts.of[WARNING], plural(counts.of[WARNING]),
                counts.of[NOTE], plural(counts.of[NOTE]), files, plural(files));
    if (counts.waived)
        text_format(&summary, "; %zu waived", counts.waived);
    if (counts.in_baseline)
        text_format(&summary, "; %zu in the baseline", counts.in_baseline);
    if (outcome->stale)
        text_format(&summary, "; %zu stale baseline entr%s", outcome->stale,
                    outcome->stale == 1 ? "y" : "ies");
    if (outcome->foreign)
        text_format(&summary, "; %zu skipped as not IBIS", outcome->foreign);
    if (outcome->zips)
        text_format(&summary, "; %zu zip%s passed over", outcome->zips, plural(outcome->zips));
    if (outcome->other_archives)
        text_format(&summary, "; %zu tar, gzip, 7z or rar archive%s not opened",
                    outcome->other_archives, plural(outcome->other_archives));
    if (outcome->excluded)
        text_format(&summary, "; %zu staged file%s not checked, as excluded", outcome->excluded,
                    plural(outcome->excluded));
    if (outcome->ignored)
        text_format(&summary, "; %zu skipped as ignored by git", outcome->ignored);
    return text_string(&summary);
}

size_t outcome_changes(const Outcome *outcome) {
    size_t changes = 0;
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const CheckedFile *const, checked, file->reached)
            changes += result_of(*checked) ? result_of(*checked)->changes : 0;
    return changes;
}

const char *comparison_summary(Arena *arena, const Outcome *outcome) {
    size_t changes = outcome_changes(outcome);
    return arena_format(arena, "Compared %s with the earlier %s: %zu change%s%s",
                        outcome->present_name, outcome->earlier_name, changes, plural(changes),
                        outcome->incomplete ? " so far, because not all files could be checked"
                                            : "");
}

const char *shared_summary(Arena *arena, const FileOutcome *file) {
    Text paths = {.arena = arena};
    size_t count = 0;
    FOR_EACH (const SharedVerdict *const, verdict, file->shared_verdicts) {
        count += (*verdict)->serious;
        if ((*verdict)->serious)
            text_join(&paths, ", ", str_of((*verdict)->checked->path));
    }
    return count ? arena_format(arena,
                                "%zu finding%s in %s, listed elsewhere in this report, count%s for "
                                "this file too",
                                count, plural(count), text_string(&paths), count == 1 ? "s" : "")
                 : NULL;
}

const char hidden_findings_message[] =
    "the IBIS Quality level is ruled out by findings that --select, --ignore, --pin or --model "
    "hide; to accept one as an exception, use a waiver or a baseline";

static void add_failure(Text *failures, const CheckedFile *checked) {
    if (checked->failure && !checked->is_unaffected)
        text_format(failures, "%s%s: %s", failures->length ? "; " : "", checked->path,
                    checked->failure);
}

const char *quality_summary(Arena *arena, const QualityVerdict *verdict) {
    Text summary = {.arena = arena};
    bool has_exception = false;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        has_exception |=
            verdict->status[i] == QUALITY_EXCEPTED && quality_checks[i].level <= verdict->highest;
    text_add(&summary, "IBIS Quality: ");
    if (verdict->highest < verdict->asked)
        text_format(&summary, "level %d is ruled out; ", verdict->asked);
    text_format(&summary, "the highest level not ruled out is IQ%d%s", verdict->highest,
                has_exception ? "X, with exceptions" : "");
    if (verdict->highest == verdict->asked && verdict->asked < MAX_QUALITY_LEVEL)
        text_add(&summary, " (higher levels were not checked)");
    if (verdict->claimed)
        text_format(&summary, "; the file claims %s", verdict->claimed);
    return text_string(&summary);
}

const char *file_failure(Arena *arena, const FileOutcome *file) {
    Text failures = {.arena = arena};
    FOR_EACH (const CheckedFile *const, checked, file->reached)
        add_failure(&failures, *checked);
    FOR_EACH (const CheckedFile *const, checked, file->shared)
        add_failure(&failures, *checked);
    return failures.length ? text_string(&failures) : NULL;
}

const char *score_summary(Arena *arena, const QualityVerdict *verdict) {
    size_t open = 0;
    size_t carried = 0;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        open += (verdict->status[i] == QUALITY_MANUAL || verdict->status[i] == QUALITY_DOUBTED) &&
                quality_checks[i].level != OPTIONAL_LEVEL;
        carried += verdict->answers[i] && answer_is_carried_over(verdict, verdict->answers[i]);
    }
    Text summary = {.arena = arena};
    text_format(&summary, "The checks and answers give the score %s",
                quality_score(arena, verdict));
    if (open)
        text_format(&summary, "; %zu check%s no answer yet", open, open == 1 ? " has" : "s have");
    if (carried)
        text_format(&summary, "; %zu answer%s carried over from another revision", carried,
                    carried == 1 ? " is" : "s are");
    return text_string(&summary);
}

const char *file_verdict(const FileOutcome *file) {
    return file->incomplete ? "not checked" : file->failed ? "failed" : "passed";
}

double file_impact(const FileOutcome *file) {
    double impact = 0;
    FOR_EACH (const Item, item, file->items)
        impact = item_is_active(item) ? fmax(impact, item_impact(item)) : impact;
    return impact;
}

static bool is_rename(const Finding *finding) {
    return strcmp(finding->rule->id, "syntax/file-name") == 0 && finding->ibischk &&
           strcmp(finding->ibischk, "E1014") == 0;
}

bool is_only_renamed(const FileOutcome *file) {
    bool is_renamed = false;
    FOR_EACH (const SharedVerdict *const, shared, file->shared_verdicts)
        if ((*shared)->failed)
            return false;
    FOR_EACH (const Item, item, file->items) {
        if (!item_fails(item))
            continue;
        is_renamed = is_rename(item->finding);
        if (!is_renamed)
            return false;
    }
    return is_renamed && !file->incomplete;
}

static const char *names_summary(Arena *arena, const Header *header, bool of_manufacturers) {
    Text names = {.arena = arena};
    Map seen = {0};
    FOR_EACH (const PartName, part, header->parts) {
        Str name = str_of(of_manufacturers ? part->manufacturer : part->name);
        if (name.length && set_add(arena, &seen, name))
            text_join(&names, ", ", name);
    }
    return text_string(&names);
}

const char *parts_summary(Arena *arena, const Header *header) {
    return names_summary(arena, header, false);
}

const char *manufacturers_summary(Arena *arena, const Header *header) {
    return names_summary(arena, header, true);
}
