#include "checker/cli/fix.h"

#include "checker/engine/repair.h"
#include "checker/report/escape.h"
#include "grammar/base/limits.h"

enum { CONTEXT_LINES = 3 };

static RepairPlan plan_for(Arena *arena, const FileOutcome *file) {
    RepairPlan plan = {0};
    FOR_EACH (const Item, item, file->items) {
        if (item->subject != file->subject || !item_stands(item))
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

static StrList lines_of(Arena *arena, Str text) {
    StrList lines = {0};
    while (text.length) {
        const char *start = text.start;
        str_next_part(&text, '\n');
        *LIST_ADD(arena, lines) = str_between(start, text.start);
    }
    return lines;
}

static void add_patch_line(Text *patch, char sign, Str line) {
    text_add_char(patch, sign);
    /* A patch must hold the exact bytes; only a terminal has to be spared them. */
    if (os_is_terminal(STREAM_OUTPUT)) {
        line.length -= str_ends_with(line, "\n");
        line.length -= str_ends_with(line, "\r");
        add_terminal(patch, arena_string(patch->arena, line));
        text_add_char(patch, '\n');
        return;
    }
    text_add_str(patch, line);
    if (!str_ends_with(line, "\n"))
        text_add(patch, "\n\\ No newline at end of file\n");
}

/* A repair keeps every line in its place, though a last one that is only Ctrl-Z may vanish. */
static bool differs_at(StrList old, StrList new, size_t line) {
    return line >= new.count || !str_equal(old.items[line], new.items[line]);
}

static void add_hunk(Text *patch, StrList old, StrList new, size_t from, size_t to) {
    size_t new_to = to < new.count ? to : new.count;
    text_format(patch, "@@ -%zu,%zu +%zu,%zu @@\n", from + 1, to - from, from + 1, new_to - from);
    for (size_t line = from; line < to;) {
        size_t run = line;
        for (; run < to && differs_at(old, new, run); run++)
            add_patch_line(patch, '-', old.items[run]);
        for (; line < run; line++)
            if (line < new.count)
                add_patch_line(patch, '+', new.items[line]);
        if (line < to)
            add_patch_line(patch, ' ', old.items[line++]);
    }
}

static void add_patch(Text *patch, Arena *arena, const char *path, Str before, Str after) {
    if (encoding_of(before) != ENCODING_UTF8) {
        add_terminal_path(patch, path);
        text_add(patch, ": would be converted to ASCII, which a patch cannot show; the changes "
                        "below come after that\n");
        before = as_utf8(arena, before);
    }
    StrList old = lines_of(arena, before);
    StrList new = lines_of(arena, after);
    for (size_t side = 0; side < 2 && !str_equal(before, after); side++) {
        text_add(patch, side ? "+++ " : "--- ");
        add_terminal(patch, path);
        text_add_char(patch, '\n');
    }
    for (size_t line = 0; line < old.count; line++) {
        if (!differs_at(old, new, line))
            continue;
        size_t first = line;
        for (size_t ahead = line; ahead < old.count && ahead <= line + 2 * (size_t)CONTEXT_LINES;
             ahead++)
            line = differs_at(old, new, ahead) ? ahead : line;
        size_t end = line + 1 + CONTEXT_LINES;
        add_hunk(patch, old, new, first > CONTEXT_LINES ? first - CONTEXT_LINES : 0,
                 end < old.count ? end : old.count);
    }
}

typedef struct {
    const Subject *subject;
    RepairPlan plan;
    Text *patch;
    bool changed;
} Fix;

/* The file has been released by now, so it is read again, into its own scratch arena. */
static void fix_file(void *context) {
    Fix *fix = context;
    LibraryFile *file = fix->subject->file;
    Arena *arena = &file->scratch;
    Content content;
    const char *error = os_read_file(
        arena, file->path, (ReadPlan){.most = MAX_FILE_BYTES, .padding = SOURCE_PADDING}, &content);
    if (error)
        escape_raise(arena->escape, "%s", error);
    Str before = {content.bytes, content.size};
    Str after =
        repair_text(arena, document_read(arena, file, file->kind, content.bytes, content.size),
                    before, fix->plan);
    fix->changed = !str_equal(before, after);
    if (fix->changed && fix->patch)
        add_patch(fix->patch, arena, fix->subject->path, before, after);
    else if (fix->changed)
        error = os_write_file(arena, file->path, after);
    if (error)
        escape_raise(arena->escape, "%s", error);
}

FixTally fix_files(const Outcome *outcome, Text *patch, Text *messages) {
    FixTally tally = {0};
    FOR_EACH (const FileOutcome, entry, outcome->files) {
        Fix fix = {entry->subject, plan_for(messages->arena, entry), patch, false};
        LibraryFile *file = entry->subject->file;
        if (!fix.plan.repairs)
            continue;
        bool is_done = escape_guard(&file->escape, fix_file, &fix);
        arena_free(&file->scratch);
        if (!is_done)
            add_remark(messages, "%s: not fixed, and left as it was: %s", entry->subject->path,
                       file->escape.reason);
        else if (fix.changed && !patch)
            add_remark(messages, "fixed %s", entry->subject->path);
        tally.changed += is_done && fix.changed;
        tally.failed += !is_done;
    }
    return tally;
}
