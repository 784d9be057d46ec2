/* Collects the rows of an I-V or V-t table, and turns them into columns. */
#include "grammar/parser_state.h"

void table_add_checked_row(Parser *parser, Str content) {
    Block *block = parser->building;
    const Keyword *keyword = &keywords[block->keyword];
    Field fields[TABLE_COLUMNS];
    size_t count = 0;
    parser->row_serial++;
    for (Str rest = content; rest.length; count++) {
        Str word = str_next_word(&rest);
        if (count < TABLE_COLUMNS)
            fields[count] = (Field){word, NAN};
    }
    if (count != TABLE_COLUMNS) {
        Fault *fault = parser_row_fault(parser, FAULT_COLUMN_COUNT, content,
                                        "this row of [%s] has %zu field%s, not 4",
                                        keyword_name(block->keyword), count, plural(count));
        fault->help =
            count < TABLE_COLUMNS
                ? "every row has typ, min and max; write NA where there is no data"
                : "a number has no blank before its unit, and a remark needs a comment character";
        block->damaged = true;
        return;
    }
    Label what = keyword_label(block->keyword);
    TableRow row = {.offset = (uint32_t)(content.start - parser->ast->source->text.start)};
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        FieldSpec spec = {.type = column ? FIELD_NUMBER_OR_NA : FIELD_NUMBER,
                          .unit = column ? keyword->value.unit : keyword->axis_unit};
        if (!field_check(parser, &fields[column], &spec, what.text)) {
            block->damaged = true;
            return;
        }
        row.cells[column] = fields[column].number;
    }
    *LIST_ADD(parser->arena, parser->table_rows) = row;
}

Table *table_take(Parser *parser) {
    size_t count = parser->table_rows.count;
    Table *table = NEW(parser->arena, Table);
    table->count = count;
    table->x = arena_raw(parser->arena, count, sizeof(double));
    FOR_EACH_CORNER (corner)
        table->y[corner] = arena_raw(parser->arena, count, sizeof(double));
    table->offsets = arena_raw(parser->arena, count, sizeof(uint32_t));
    bool rises = true;
    double sums[CORNER_COUNT] = {0}; /* an NA leaves NaN here */
    for (size_t i = 0; i < count; i++) {
        const TableRow *row = &parser->table_rows.items[i];
        rises &= !i || row->cells[0] > row[-1].cells[0];
        table->x[i] = row->cells[0];
        FOR_EACH_CORNER (corner)
            sums[corner] += table->y[corner][i] = row->cells[1 + corner];
        table->offsets[i] = row->offset;
    }
    FOR_EACH_CORNER (corner)
        table->is_curve[corner] = rises && is_known(sums[corner]);
    source_pass(parser->ast->source, &parser->passed, parser->cursor);
    parser->table_rows.count = 0;
    return table;
}
