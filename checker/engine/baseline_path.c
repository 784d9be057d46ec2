/* Pairs a member of a zip with the path of a baseline that has the longest common ending. */
#include "checker/engine/baseline_path.h"

#include "checker/os/path.h"

/* How well two paths match. The fields are in order of importance. */
typedef struct {
    size_t common_parts;   /* at their ends */
    size_t other_parts;    /* fewer is better, so that a.ibs is not taken for old/a.ibs */
    size_t common_letters; /* at their starts, so that kit_2.zip is nearest to kit_1.zip */
} Fit;

static Fit fit_of(Str a, Str b) {
    Fit fit = {0};
    while (fit.common_letters < a.length && fit.common_letters < b.length &&
           a.start[fit.common_letters] == b.start[fit.common_letters])
        fit.common_letters++;
    for (; a.length && b.length && str_equal(path_name(a), path_name(b)); fit.common_parts++) {
        a = path_parent(a);
        b = path_parent(b);
    }
    fit.other_parts = str_count(a, '/') + (a.length > 0) + str_count(b, '/') + (b.length > 0);
    return fit;
}

static bool is_better(Fit a, Fit b) {
    if (a.common_parts != b.common_parts)
        return a.common_parts > b.common_parts;
    if (a.other_parts != b.other_parts)
        return a.other_parts < b.other_parts;
    return a.common_letters > b.common_letters;
}

/* A file without findings has no entries, but it can still be the best match for a zip member. */
static bool fits_a_file_better(const Baseline *baseline, Arena *arena, Str own, Fit fit) {
    while (str_has(own, '/')) {
        str_next_part(&own, '/');
        if (str_count(own, '/') + 1 > fit.common_parts &&
            os_inspect(path_join(arena, baseline->folder, own)).type == PATH_FILE)
            return true;
    }
    return false;
}

Str baseline_path_for(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                      const char *real_path) {
    Str own = baseline_own_path(baseline, arena, real_path);
    const StrList *namesakes = mounts_members_with_same_name(mounts, real_path);
    const StrList *stored = map_get(&baseline->paths_named, path_name(own));
    if (!namesakes || !stored || map_get(&baseline->paths, own))
        return own;
    Str best = stored->items[0];
    FOR_EACH (const Str, path, *stored)
        if (!is_better(fit_of(best, own), fit_of(*path, own)))
            best = *path;
    if (fits_a_file_better(baseline, arena, own, fit_of(best, own)))
        return own;
    /* The entries belong to one member only. If two members match equally well, neither gets
     * them. */
    Arena scratch = {.escape = arena->escape};
    bool has_other_match = false;
    FOR_EACH (const Str, other, *namesakes) {
        Str other_path = baseline_own_path(baseline, &scratch, other->start);
        has_other_match |=
            !str_equal(other_path, own) && !is_better(fit_of(best, own), fit_of(best, other_path));
        arena_reuse(&scratch);
    }
    arena_free(&scratch);
    return has_other_match ? own : best;
}
