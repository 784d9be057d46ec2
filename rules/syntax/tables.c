/* Checks how many rows a table has, and where it has NA. */
#include "rules/syntax/structure.h"

RULE(row_count, 9060, "syntax/row-count", ERROR, "A table has too few or too many rows",
     "A table has 2 to 100 rows; a waveform may have 1000 from IBIS 4.0 (section 6.1). A model has "
     "at most 100 waveforms and 100 [Series MOSFET] tables.",
     .ibischk = "E1107 E1108", .once_per_table = true, .effect = EFFECT_REFUSAL);
RULE(open_column, 9061, "syntax/missing-end-value", ERROR,
     "A column has NA in its first or last row",
     "Values between rows are interpolated, so typ needs numbers in its first and last rows "
     "(section 6.1). A min or max column needs them too, unless all its rows are NA.",
     .ibischk = "E1109", .each_corner = true, .effect = EFFECT_REFUSAL);

enum { MAX_TABLES = 100 };

static void check_end(Check *check, const Block *block, size_t row) {
    const Table *table = block->table;
    FOR_EACH_CORNER (corner) {
        if (is_known(table->y[corner][row]) || (corner != TYP && !table_has_corner(table, corner)))
            continue;
        Finding *finding =
            report(check, &open_column, table_cell(check->ast, table, row, 1 + corner),
                   "the %s column of [%s] has NA in its %s row", corner_name(corner),
                   keyword_name(block->keyword), row ? "last" : "first");
        if (corner != TYP || row || keywords[block->keyword].most_rows != LIMIT_TABLE_ROWS)
            set_ibischk(finding, NULL);
        set_corner(shares(finding, (Datum){block, DATUM_TABLE_ENDS, str_of(corner_name(corner))}),
                   corner);
        return;
    }
}

static void check_table(Check *check, const Block *block) {
    size_t rows = block->table ? block->table->count : 0;
    size_t most = version_limit(check->ast->version, keywords[block->keyword].most_rows);
    bool is_iv_table = keywords[block->keyword].most_rows == LIMIT_TABLE_ROWS;
    if (rows > most)
        set_ibischk(report(check, &row_count, table_cell(check->ast, block->table, most, 0),
                           "[%s] has %zu rows; IBIS %s allows %zu", keyword_name(block->keyword),
                           rows, VERSION(check->ast->version), most),
                    is_iv_table ? "E1107" : NULL);
    if (!block_is_whole(block))
        return;
    if (rows < 2) {
        set_ibischk(note_if_empty(report(check, &row_count, block->heading,
                                         "[%s] has %zu row%s; a table needs at least 2",
                                         keyword_name(block->keyword), rows, plural(rows)),
                                  block),
                    is_iv_table ? "E1108" : NULL);
        return;
    }
    check_end(check, block, 0);
    check_end(check, block, rows - 1);
}

static void check_block(Check *check, const Block *block) {
    if (keywords[block->keyword].body == BODY_TABLE)
        check_table(check, block);
    size_t tables = 0;
    for (const Block *child = block->first_child; child; child = child->next)
        if (keywords[child->keyword].body == BODY_TABLE && keywords[child->keyword].repeats &&
            ++tables == MAX_TABLES + 1)
            report(check, &row_count, child->heading, "a model may have at most %d such tables",
                   MAX_TABLES);
}

const RuleSet syntax_table_rules = {RULES(&row_count, &open_column), .block = check_block};
