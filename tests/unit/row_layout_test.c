/* Rows that repeat the layout of the row above. */
#include "grammar/parser.h"
#include "grammar/row_layout.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static const char heading[] = "[IBIS Ver] 5.1\n[Model] m\n[Pulldown]\n";

static const Ast *parsed(const char *rows) {
    Arena *arena = test_arena();
    size_t size = strlen(heading) + strlen(rows);
    char *bytes = NEW_ARRAY(arena, char, size + SOURCE_PADDING);
    memcpy(bytes, arena_format(arena, "%s%s", heading, rows), size + 1);
    Source *source = NEW(arena, Source);
    Ast *ast = NEW(arena, Ast);
    source_decode(source, arena, bytes, size, NULL);
    ibis_parse(ast, arena, source, FILE_IBS);
    return ast;
}

static const Table *table_of(const Ast *ast) {
    return block_child(block_child(ast->root, KW_MODEL), KW_PULLDOWN)->table;
}

static double cell_of(const Table *table, size_t row, size_t column) {
    return column ? table->y[column - 1][row] : table->x[row];
}

static bool is_same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

/* A '#' in the pattern means any digit. */
typedef struct {
    const char *blanks, *pattern, *ending;
    int exponent;
} Shape;

static Shape random_shape(Random *random, size_t column) {
    static const char *const signs[] = {"", "", "-", "+"};
    static const char *const blanks[] = {" ", "\t", "   ", " \t ", "          "};
    static const char digits[] = "##########";
    static const Shape endings[] = {{.ending = ""},
                                    {.ending = "V"},
                                    {.ending = "mA", .exponent = -3},
                                    {.ending = "p", .exponent = -12},
                                    {.ending = "k", .exponent = 3},
                                    {.ending = "E-03", .exponent = -3},
                                    {.ending = "e+12", .exponent = 12},
                                    {.ending = "e-9nA", .exponent = -18},
                                    {.ending = "e-30", .exponent = -30}};
    Shape shape = endings[random_below(random, COUNT_OF(endings))];
    int whole = (int)random_below(random, 10);
    bool has_point = !whole || random_below(random, 4);
    int decimals = has_point ? (int)random_below(random, 10) + !whole : 0;
    shape.blanks =
        column || random_below(random, 2) ? blanks[random_below(random, COUNT_OF(blanks))] : "";
    shape.pattern = arena_format(test_arena(), "%s%.*s%s%.*s", signs[random_below(random, 4)],
                                 whole, digits, has_point ? "." : "", decimals, digits);
    return column && !random_below(random, 12) ? (Shape){shape.blanks, "", "NA", 0} : shape;
}

/* Adds a cell, and returns its value according to strtod. */
static double add_cell(Text *text, Random *random, Shape shape) {
    char *number = arena_string(test_arena(), str_of(shape.pattern));
    unsigned highest = random_below(random, 8) ? 10 : 1;
    for (char *c = number; *c; c++)
        *c = (char)(*c == '#' ? '0' + (int)random_below(random, highest) : *c);
    text_format(text, "%s%s%s", shape.blanks, number, shape.ending);
    return number[0] ? strtod(arena_format(test_arena(), "%se%d", number, shape.exponent), NULL)
                     : NAN;
}

static void every_row_equals_strtod_to_the_last_bit(void **state) {
    (void)state;
    enum { ROWS = 20000 };
    static const char *const line_ends[] = {"\n", "\r\n", "  \n"};
    double *expected = NEW_ARRAY(test_arena(), double, (size_t)ROWS *TABLE_COLUMNS);
    Random random = {1};
    Text text = {.arena = test_arena()};
    Shape shapes[TABLE_COLUMNS];
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t column = 0; column < TABLE_COLUMNS; column++) {
            if (!row || !random_below(&random, 16))
                shapes[column] = random_shape(&random, column);
            expected[row * TABLE_COLUMNS + column] = add_cell(&text, &random, shapes[column]);
        }
        text_add(&text, line_ends[row / 50 % COUNT_OF(line_ends)]);
    }
    const Ast *ast = parsed(text_string(&text));
    const Table *table = table_of(ast);
    assert_int_equal(table->count, ROWS);
    for (size_t row = 0; row < ROWS; row++)
        for (size_t column = 0; column < TABLE_COLUMNS; column++)
            if (!is_same(cell_of(table, row, column), expected[row * TABLE_COLUMNS + column]))
                fail_msg("%s is read as %.17g", PLAIN(table_cell(ast, table, row, column)),
                         cell_of(table, row, column));
}

/* The changed row is parsed twice: after a row with its original layout, and after a row with a
 * different layout. */
static void one_changed_byte_is_read_as_in_a_row_on_its_own(void **state) {
    (void)state;
    static const char row[] = " 1.250E-01   -12.50mA\tNA  3.3 \n";
    for (size_t at = 0; row[at]; at++) {
        for (const char *byte = "09/:.,-+ \tEeMmu|\n"; *byte; byte++) {
            char *changed = arena_string(test_arena(), str_of(row));
            changed[at] = *byte;
            const Ast *after_like = parsed(arena_format(test_arena(), "%s%s\n", row, changed));
            const Ast *alone = parsed(arena_format(test_arena(), "0 0 0 0\n%s\n", changed));
            size_t rows = table_of(alone)->count;
            assert_int_equal(after_like->faults.count, alone->faults.count);
            assert_int_equal(table_of(after_like)->count, rows);
            for (size_t column = 0; rows > 1 && column < TABLE_COLUMNS; column++)
                assert_true(is_same(cell_of(table_of(after_like), 1, column),
                                    cell_of(table_of(alone), 1, column)));
        }
    }
}

#ifdef __SSE2__
static void the_fast_path_reads_rows_until_the_layout_changes(void **state) {
    (void)state;
    static const char text[256] =
        "| a line above the table\n1.0 2m -3 4k\n5.5 6m -7 8k\n9.9 0m 1 2k\n";
    const char *first = strchr(text, '\n') + 1;
    const char *second = strchr(first, '\n') + 1;
    Numeral numerals[TABLE_COLUMNS];
    const char *p = first;
    for (size_t column = 0; column < TABLE_COLUMNS; column++)
        p = numeral_scan(p, &numerals[column], &(bool){false}) + 1;
    RowLayout layout = {0};
    TableRows rows = {NEW_ARRAY(test_arena(), TableRow, 4), 0, 4};
    const char *end = text + strlen(text);
    assert_ptr_equal(layout_read_rows(&layout, text, second, end, &rows), second);
    layout_learn(&layout, str_between(first, second), numerals);
    assert_ptr_equal(layout_read_rows(&layout, text, second, end, &rows), strstr(text, "9.9"));
    assert_int_equal(rows.count, 1);
    assert_memory_equal(rows.items->cells, ((double[]){5.5, 6e-3, -7, 8e3}),
                        sizeof rows.items->cells);
}
#endif

static void tables_share_only_an_axis_that_is_the_same(void **state) {
    (void)state;
    const Ast *ast = parsed("0 1 1 1\n1 2 2 2\n[Pullup]\n0 3 3 3\n1 4 4 4\n"
                            "[GND Clamp]\n0 5 5 5\n-1 6 6 6\n");
    const Block *model = block_child(ast->root, KW_MODEL);
    const Table *pullup = block_child(model, KW_PULLUP)->table;
    const Table *clamp = block_child(model, KW_GND_CLAMP)->table;
    assert_ptr_equal(pullup->x, table_of(ast)->x);
    assert_true(pullup->rises);
    assert_near(pullup->y[MAX][1], 4, 0);
    assert_near(clamp->x[1], -1, 0);
    assert_false(clamp->rises);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_row_equals_strtod_to_the_last_bit),
        TEST(one_changed_byte_is_read_as_in_a_row_on_its_own),
#ifdef __SSE2__
        TEST(the_fast_path_reads_rows_until_the_layout_changes),
#endif
        TEST(tables_share_only_an_axis_that_is_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
