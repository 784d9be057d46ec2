/* The memory that arenas hand out. */
#include "tests/support/support.h"

#include <string.h>

static void bulk_and_small_allocations_never_overlap_even_after_reuse(void **state) {
    (void)state;
    enum { PIECES = 2000 };
    Arena arena = {.escape = test_arena()->escape};
    Random random = {1};
    Str *pieces = NEW_ARRAY(test_arena(), Str, PIECES);
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < PIECES; i++) {
            size_t size = 1 + random_below(&random, i % 100 ? 3000 : 300000);
            char *piece =
                random_below(&random, 2) ? arena_bulk(&arena, size, 1) : arena_raw(&arena, size, 1);
            assert_int_equal((uintptr_t)piece % sizeof(double), 0);
            pieces[i] = (Str){memset(piece, (int)(i % 100), size), size};
        }
        for (size_t i = 0; i < PIECES; i++)
            assert_int_equal(str_count(pieces[i], (char)(i % 100)), pieces[i].length);
        arena_reuse(&arena);
    }
    arena_free(&arena);
}

static void arena_expect_keeps_earlier_allocations_and_sets_no_limit(void **state) {
    (void)state;
    enum { MEBIBYTE = 1 << 20 };
    Arena arena = {.escape = test_arena()->escape};
    const char *earlier = arena_string(&arena, str_of("earlier"));
    size_t total = arena.total;
    arena_expect(&arena, 1000);
    assert_int_equal(arena.total, total);
    arena_expect(&arena, SIZE_MAX);
#ifndef ARENA_EXACT
    assert_true(arena.left >= MEBIBYTE);
#endif
    assert_true(arena.total < 20 * (size_t)MEBIBYTE);
    for (int i = 0; i < 24; i++)
        memset(arena_raw(&arena, MEBIBYTE, 1), 'x', MEBIBYTE);
    assert_string_equal(earlier, "earlier");
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(bulk_and_small_allocations_never_overlap_even_after_reuse),
        TEST(arena_expect_keeps_earlier_allocations_and_sets_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
