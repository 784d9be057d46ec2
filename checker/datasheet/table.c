/* Opens a table, and finds its headings however they are written. */
#include "checker/datasheet/table.h"

#include "checker/readers/attachment.h"

Sheet table_open(const TableFile *file, const char *what, RowScore *score, TitleRows *titles) {
    Arena *arena = file->arena;
    PathInfo info = index_inspect(&file->mounts->index, file->path);
    if (info.type != PATH_FILE)
        escape_raise(arena->escape, "cannot read the %s %s: %s", what, file->shown,
                     info.error ? info.error : "not a regular file");
    Str bytes = attachment_read(file->mounts, arena, file->path, 0);
    const char *kind = sheet_foreign_kind(arena, bytes);
    if (kind)
        escape_raise(arena->escape, "the %s %s is %s; save it as CSV", what, file->shown, kind);
    Sheet sheet = sheet_open(arena, bytes, score, NULL);
    while (sheet_next_row(&sheet) && !score(&sheet, NULL)) {
        if (titles) {
            *LIST_ADD(arena, *titles) = sheet.cells;
            sheet.cells = (StrList){0};
        }
    }
    return sheet;
}

Str plain_heading(Arena *arena, Str heading) {
    enum { MAX_LENGTH = 64 }; /* a longer cell is a sentence */
    char *plain = arena_zeroed(arena, MAX_LENGTH + 1, 1);
    size_t length = 0;
    for (size_t i = 0; i < heading.length && heading.length <= MAX_LENGTH; i++) {
        char c = heading.start[i];
        if (length && (c == '(' || c == '['))
            break;
        if (is_letter(c) || is_digit(c))
            plain[length++] = lower_case(c);
    }
    return (Str){plain, length};
}

size_t table_column(const Sheet *sheet, const char *words) {
    for (size_t column = 0; column < sheet->cells.count; column++)
        if (word_index(words, plain_heading(sheet->arena, sheet->cells.items[column])) >= 0)
            return column;
    return SIZE_MAX;
}

const char *table_place(const TableFile *file, const Sheet *sheet) {
    return arena_format(file->arena, "%s:%u", file->shown, sheet->line);
}

bool is_comment_row(const Sheet *sheet) {
    return str_starts_with(sheet_cell(sheet, 0), "#");
}

bool is_blank_cell(Str cell) {
    return !cell.length || word_index("- -- --- \xe2\x80\x93 \xe2\x80\x94 N/A", cell) >= 0;
}
