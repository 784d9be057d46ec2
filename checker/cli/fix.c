/* Writes repairs back to their files, or prints them. */
#include "checker/cli/fix.h"

#include "checker/cli/patch.h"
#include "checker/engine/repair.h"
#include "checker/os/path.h"
#include "checker/report/quoting.h"
#include "grammar/base/limits.h"

/* A finding that has a repair depends on no datum, so it is never folded under another finding. */
static RepairPlan plan_for(Arena *arena, const FileOutcome *file) {
    RepairPlan plan = {0};
    FOR_EACH (const Item, item, file->items) {
        if (item->checked != file->checked || !item_is_active(item))
            continue;
        plan.repairs |= item->finding->repairs;
        if (item->finding->repairs & REPAIR_FILE_NAME)
            plan.file_name = item->finding->replacement;
        if (item->finding->repairs & REPAIR_SPELLING)
            *LIST_ADD(arena, plan.respellings) =
                (Respelling){item->finding->place.start, item->finding->replacement};
    }
    return plan;
}

typedef struct {
    const CheckedFile *checked;
    const char *patched_path;
    RepairPlan plan;
    Text *patch;
    bool changed;
    bool has_unstaged_changes;
} Fix;

/* Returns whether the file on disk equals the one that was checked, ignoring carriage returns,
 * which a checkout may add. */
static bool is_as_staged(LibraryFile *file) {
    return !index_entry(&file->library->mounts->index, file->path) ||
           (os_inspect(file->path).type == PATH_FILE &&
            mounts_digest(file->library->mounts, &file->scratch, file->path) ==
                mounts_digest(NULL, &file->scratch, file->path));
}

/* The file has been released by now, so it is read again, into its own scratch arena. */
static void fix_file(void *context) {
    Fix *fix = context;
    LibraryFile *file = fix->checked->file;
    Arena *arena = &file->scratch;
    fix->has_unstaged_changes = !is_as_staged(file);
    if (fix->has_unstaged_changes)
        return;
    Content content;
    const char *error = os_read_file(
        arena, file->path, (ReadPlan){.most = MAX_FILE_BYTES, .padding = SOURCE_PADDING}, &content);
    if (error)
        escape_raise(arena->escape, "%s", error);
    Str before = {content.bytes, content.size};
    Str after =
        repair_text(arena, document_read(arena, file, file->kind, content), before, fix->plan);
    fix->changed = !str_equal(before, after);
    if (fix->changed && fix->patch)
        add_patch(fix->patch, arena, fix->patched_path, before, after);
    else if (fix->changed && os_inspect(file->path).has_other_names)
        error = "it has hard links, which a new file would not share";
    else if (fix->changed)
        error = os_write_file(arena, file->path, after);
    if (error)
        escape_raise(arena->escape, "%s", error);
}

static void apply_fix(Fix *fix, FixTally *tally, Text *messages) {
    LibraryFile *file = fix->checked->file;
    bool is_done = escape_guard(&file->escape, fix_file, fix);
    arena_free(&file->scratch);
    if (!is_done)
        add_remark(messages, "%s: not fixed, and left as it was: %s", fix->checked->path,
                   file->escape.reason);
    else if (fix->has_unstaged_changes)
        add_remark(messages, "%s: not fixed, because it has changes that are not staged",
                   fix->checked->path);
    else if (fix->changed && !fix->patch)
        add_remark(messages, "fixed %s", fix->checked->path);
    Tracked *tracked = index_entry(&file->library->mounts->index, file->path);
    if (tracked && is_done && fix->changed && !fix->patch)
        tracked->kind = TRACKED_REPAIRED;
    tally->changed += is_done && fix->changed;
    tally->failed += !is_done;
}

/* `done` holds the real paths of the files that have already been handled. */
static void fix_entry(const Outcome *outcome, const FileOutcome *entry, Map *done, Fix fix,
                      FixTally *tally, Text *messages) {
    Arena *arena = messages->arena;
    const CheckedFile *checked = entry->checked;
    PathInfo info = os_inspect(checked->file->path);
    const char *real = os_real_path(arena, checked->file->path);
    if (info.is_link || info.has_other_names) /* the file has more than one name */
        fix.plan.repairs &= ~(unsigned)REPAIR_FILE_NAME;
    if (!fix.plan.repairs || !real ||
        (info.is_link && map_get(&outcome->checked_files, str_of(real))) ||
        !set_add(arena, done, str_of(real)))
        return;
    if (info.is_link) /* the patch program does not follow links */
        fix.patched_path = path_relative(arena, str_of(real), outcome->working_folder);
    if (checked->leads_outside)
        add_remark(
            messages,
            "%s: not fixed, because a link leads out of the named folder; name the file to fix it",
            checked->path);
    else
        apply_fix(&fix, tally, messages);
}

FixTally fix_files(const Outcome *outcome, Text *patch, Text *messages) {
    FixTally tally = {0};
    Map done = {0};
    FOR_EACH (const FileOutcome, entry, outcome->files) {
        Fix fix = {entry->checked, entry->checked->path, plan_for(messages->arena, entry),
                   .patch = patch};
        if (fix.plan.repairs && !entry->checked->is_dependent)
            fix_entry(outcome, entry, &done, fix, &tally, messages);
    }
    return tally;
}
