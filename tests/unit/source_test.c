/* Decoding a text, and finding lines in it. */
#include "grammar/source.h"
#include "tests/support/support.h"

#include <string.h>

enum { LINE = 50, LINES = 90, SIZE = LINE * LINES };

/* Lines of 50 bytes, in which the byte at `at` is replaced. */
static Source decoded(Arena *arena, const char *line_end, size_t at, char byte) {
    char *bytes = NEW_ARRAY(arena, char, SIZE + SOURCE_PADDING);
    size_t end_length = strlen(line_end);
    for (size_t i = 0; i < SIZE; i++)
        bytes[i] =
            (char)(i % LINE < LINE - end_length ? 'a' : line_end[i % LINE + end_length - LINE]);
    bytes[at] = byte;
    Source source;
    source_decode(&source, arena, bytes, SIZE, NULL);
    return source;
}

static void one_unusual_byte_is_detected_at_any_position(void **state) {
    (void)state;
    static const char *const line_ends[] = {"\n", "\r\n"};
    Arena arena = {.escape = test_arena()->escape};
    for (size_t i = 0; i < COUNT_OF(line_ends); i++) {
        for (size_t at = 0; at < SIZE; at++) {
            if (at % LINE >= LINE - 3)
                continue;
            assert_int_equal(decoded(&arena, line_ends[i], at, '\r').tallies[ODD_LINE_END].count,
                             1);
            assert_int_equal(decoded(&arena, line_ends[i], at, '\x7f').tallies[ODD_CONTROL].count,
                             1);
            assert_true(decoded(&arena, line_ends[i], at, '\t').has_tabs);
            Source plain = decoded(&arena, line_ends[i], at, '~');
            Position position = source_position(&plain, plain.text.start + at);
            assert_false(plain.has_tabs);
            assert_int_equal(position.line, at / LINE + 1);
            assert_int_equal(position.column, at % LINE + 1);
            arena_free(&arena);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(one_unusual_byte_is_detected_at_any_position)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
