/* Pairs the blocks of two releases, and measures the gap between two curves. */
#include "checker/physics/likeness.h"

#include "grammar/base/text.h"

/* A gap above this fraction of the curve's size cannot come from different sampling. It is a spike
 * that only one of the tables has. */
static const double BEYOND_SAMPLING = 0.1;

Str block_identity(Arena *arena, const Block *block) {
    Text identity = {.arena = arena};
    text_add(&identity, keyword_label(block->keyword).text);
    if (block->table &&
        is_known(parameter_number(block, P_R_FIXTURE) + parameter_number(block, P_V_FIXTURE)))
        text_format(&identity, " into %s to %s", SI(parameter_number(block, P_R_FIXTURE), "ohm"),
                    SI(parameter_number(block, P_V_FIXTURE) + 0.0, "V"));
    else if (block->table && is_known(parameter_number(block, P_VDS)))
        text_format(&identity, " at %s", SI(parameter_number(block, P_VDS), "V"));
    else if (keywords[block->keyword].repeats && block_name(block).length)
        text_format(&identity, " %.*s", (int)block_name(block).length, block_name(block).start);
    return text_str(&identity);
}

Map children_by_identity(Arena *arena, const Block *block) {
    Map children = {0};
    for (const Block *child = block ? block->first_child : NULL; child; child = child->next) {
        Str identity = block_identity(arena, child);
        Str key = identity;
        for (int duplicate = 2; map_add(arena, &children, key, child) && duplicate <= 4;
             duplicate++)
            key = str_of(arena_format(arena, "%s (%d)", PLAIN(identity), duplicate));
    }
    return children;
}

bool is_descriptive_keyword(KeywordId keyword) {
    return (keywords[keyword].in_header && keyword != KW_IBIS_VER) || keyword == KW_COMMENT_CHAR ||
           keyword == KW_DESCRIPTION || keywords[keyword].closes;
}

/* Returns the largest gap at the rows of `sampled`. */
static CurveGap gap_at_rows(Curve sampled, Curve other, double from, double to) {
    CurveGap gap = {0};
    size_t near = 0;
    for (size_t i = 0; i < sampled.count && sampled.x[i] <= to; i++) {
        if (sampled.x[i] < from)
            continue;
        bool is_shared = i < other.count && other.x[i] == sampled.x[i];
        double there = is_shared ? other.y[i] : curve_walk(&other, sampled.x[i], &near);
        if (fabs(sampled.y[i] - there) > gap.share)
            gap = (CurveGap){fabs(sampled.y[i] - there), sampled.x[i], sampled.y[i], there};
    }
    double ends[] = {from, to};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        double here = curve_at(sampled, ends[i]);
        double there = curve_at(other, ends[i]);
        if (fabs(here - there) > gap.share &&
            (i ? to >= sampled.x[sampled.count - 1] : from <= sampled.x[0]))
            gap = (CurveGap){fabs(here - there), ends[i], here, there};
    }
    return gap;
}

static bool has_row_within(Curve curve, double from, double to) {
    for (size_t i = 0; i < curve.count && curve.x[i] <= to; i++)
        if (curve.x[i] > from && curve.x[i] < to)
            return true;
    return false;
}

static bool is_same_curve(Curve a, Curve b) {
    return a.count && a.count == b.count && a.slope_below == b.slope_below &&
           a.slope_above == b.slope_above && memcmp(a.x, b.x, a.count * sizeof *a.x) == 0 &&
           memcmp(a.y, b.y, a.count * sizeof *a.y) == 0;
}

/* The rows of a resampled table lie on the old curve, but the old rows may lie off the new curve.
 * Therefore the smaller of the two gaps is used. */
CurveGap curve_gap(Curve old, Curve new, double from, double to, double size) {
    if (!(from < to) || is_same_curve(old, new))
        return (CurveGap){0};
    CurveGap at_old = gap_at_rows(old, new, from, to);
    CurveGap at_new = gap_at_rows(new, old, from, to);
    at_new = (CurveGap){at_new.share, at_new.x, at_new.new, at_new.old};
    CurveGap larger = at_old.share > at_new.share ? at_old : at_new;
    CurveGap smaller = at_old.share > at_new.share ? at_new : at_old;
    bool both_have_rows = has_row_within(old, from, to) && has_row_within(new, from, to);
    CurveGap gap = both_have_rows && larger.share <= BEYOND_SAMPLING * size ? smaller : larger;
    gap.share /= size;
    return gap;
}
