/* Finds the encoding and the separator of a table, and splits its rows into cells. */
#include "grammar/sheet.h"

#include "grammar/base/unicode.h"
#include "grammar/foreign.h"
#include "grammar/number.h"

enum { ROWS_SCORED = 200 }; /* more than the title rows of any instrument */

const char *sheet_foreign_kind(Arena *arena, Str bytes) {
    if (str_starts_with(bytes, "PK\3\4"))
        return "an Excel workbook or another zip";
    Str text = as_utf8(arena, bytes);
    const char *kind = foreign_binary_kind(text);
    kind = kind || !str_has(text, '\0') ? kind : "binary data";
    return kind ? kind : foreign_text_kind(text);
}

/* Excel saves "CSV" in the code page of the system. */
static Str decoded(Arena *arena, Str bytes) {
    Str rest = as_utf8(arena, bytes);
    size_t ascii = 0;
    while (ascii < rest.length && (unsigned char)rest.start[ascii] < 0x80)
        ascii++;
    if (ascii == rest.length)
        return rest;
    Text text = {.arena = arena};
    while (rest.length) {
        uint32_t code = next_character(&rest, ENCODING_UTF8).code;
        if (code != BYTE_ORDER_MARK)
            text_add_utf8(&text, code == 0xa0 ? ' ' : code); /* a no-break space */
    }
    return text_str(&text);
}

/* In a row such as "a, b, c" the blanks are only padding. */
static bool is_split_at_padding(const Sheet *sheet) {
    if (sheet->separator != ' ')
        return false;
    FOR_EACH (const Str, cell, sheet->cells)
        if (str_ends_with(*cell, ",") || str_ends_with(*cell, "|") || str_is_exactly(*cell, ":"))
            return true;
    return false;
}

Sheet sheet_open(Arena *arena, Str bytes, RowScore *score, const void *context) {
    /* On a tie the earlier separator wins. The comma comes late, because it may be a decimal
     * comma. */
    static const char separators[] = {'\t', ';', ' ', ',', '|', ':'};
    Sheet best = {arena, decoded(arena, bytes).start, separators[0], .next_line = 1};
    size_t best_score = 0;
    for (size_t i = 0; i < COUNT_OF(separators); i++) {
        Sheet trial = best;
        trial.separator = separators[i];
        size_t sum = 0;
        for (size_t rows = 0; rows < ROWS_SCORED && sheet_next_row(&trial); rows++)
            sum += is_split_at_padding(&trial) ? 0 : score(&trial, context);
        if (sum > best_score) {
            best_score = sum;
            best.separator = separators[i];
        }
    }
    return best;
}

/* Inside a quoted cell, two quotes mean one literal quote. */
static Str unquoted(Sheet *sheet, Str quoted) {
    Str inner = {quoted.start + 1, quoted.length - 2};
    sheet->next_line += (unsigned)str_count(inner, '\n');
    if (!str_has(inner, '"'))
        return str_trim(inner);
    Text text = {.arena = sheet->arena};
    for (size_t i = 0; i < inner.length; i += inner.start[i] == '"' ? 2 : 1)
        text_add_char(&text, inner.start[i]);
    return str_trim(text_str(&text));
}

/* Reads one cell, and returns the token that ended it. */
static SheetToken read_cell(Sheet *sheet, Str *cell) {
    const char *first = NULL;
    for (*cell = NO_STR;;) {
        const char *start = sheet->cursor;
        SheetToken token = sheet_token(sheet, !first);
        if (token >= SHEET_SEPARATOR || (token == SHEET_BLANK && sheet->separator == ' ' && first))
            return token;
        if (token == SHEET_BLANK)
            continue;
        first = first ? first : start;
        Str text = str_between(first, sheet->cursor);
        *cell = token == SHEET_QUOTED ? unquoted(sheet, text) : text;
    }
}

bool sheet_next_row(Sheet *sheet) {
    for (SheetToken end = SHEET_NEWLINE; end != SHEET_END;) {
        size_t used = 0;
        sheet->cells.count = 0;
        sheet->line = sheet->next_line++;
        do {
            Str cell;
            end = read_cell(sheet, &cell);
            *LIST_ADD(sheet->arena, sheet->cells) = cell;
            used = cell.length ? sheet->cells.count : used;
        } while (end < SHEET_NEWLINE);
        sheet->cells.count = used;
        sheet->ends_with_newline = end == SHEET_NEWLINE;
        if (used)
            return true;
    }
    return false;
}

Str sheet_cell(const Sheet *sheet, size_t column) {
    return column < sheet->cells.count ? sheet->cells.items[column] : NO_STR;
}

size_t sheet_column(const Sheet *sheet, const char *heading) {
    for (size_t column = 0; column < sheet->cells.count; column++)
        if (str_is(sheet->cells.items[column], heading))
            return column;
    return SIZE_MAX;
}

double sheet_number(Str cell) {
    return str_has(cell, ',') ? number_with_decimal_comma(cell) : number_of(cell);
}
