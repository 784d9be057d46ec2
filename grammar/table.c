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

static bool have_same_bits(double a, double b) {
    return a == b && (a != 0 || signbit(a) == signbit(b));
}

/* The tables of a model usually have the same voltages or times, so they share one array. */
static const double *take_axis(Parser *parser, const TableRow *rows, size_t count, bool *rises) {
    const Table *last = parser->last_table;
    size_t same = 0;
    while (last && last->count == count && same < count &&
           have_same_bits(last->x[same], rows[same].cells[0]))
        same++;
    if (last && same == count) {
        *rises = last->rises;
        return last->x;
    }
    double *x = arena_bulk(parser->arena, count, sizeof(double));
    bool has_risen = true;
    for (size_t i = 0; i < count; i++) {
        x[i] = rows[i].cells[0];
        has_risen &= !i || x[i] > x[i - 1];
    }
    *rises = has_risen;
    return x;
}

Table *table_take(Parser *parser) {
    const TableRow *rows = parser->table_rows.items;
    size_t count = parser->table_rows.count;
    Table *table = NEW(parser->arena, Table);
    table->count = count;
    table->x = take_axis(parser, rows, count, &table->rises);
    double *values = arena_bulk(parser->arena, count, CORNER_COUNT * sizeof(double));
    uint32_t *offsets = arena_bulk(parser->arena, count, sizeof(uint32_t));
    double sums[CORNER_COUNT] = {0}; /* an NA leaves NaN here */
    for (size_t i = 0; i < count; i++) {
        sums[TYP] += values[TYP * count + i] = rows[i].cells[1 + TYP];
        sums[MIN] += values[MIN * count + i] = rows[i].cells[1 + MIN];
        sums[MAX] += values[MAX * count + i] = rows[i].cells[1 + MAX];
        offsets[i] = rows[i].offset;
        fetch_ahead(values + CORNER_COUNT * i); /* for the next table */
    }
    table->offsets = offsets;
    FOR_EACH_CORNER (corner) {
        table->y[corner] = values + corner * count;
        table->is_curve[corner] = table->rises && is_known(sums[corner]);
    }
    source_pass(parser->ast->source, &parser->passed, parser->cursor);
    parser->table_rows.count = 0;
    return parser->last_table = table;
}
