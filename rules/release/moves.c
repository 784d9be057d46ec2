/* Collects the changed numbers and curves of one model or part into one finding. */
#include "checker/engine/finding_extras.h"
#include "rules/release/release.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

#include <inttypes.h>
#include <stdlib.h>

static const double NOTICEABLE = 0.01;
static const double LARGE = 0.1;
static const double ROUNDING = 1e-9; /* so that exactly 10% is not more than 10% */

struct Move {
    const Fact *fact;
    const char *what;
    Str at;
    Severity severity;
    CurveGap gap; /* its old or new value is NaN if the fact was added or removed */
};

static const Block *table_of(const Move *move) {
    return move->fact->kind == FACT_CURVE ? move->fact->source : NULL;
}

static bool is_figure(const Move *move) {
    return move->fact->kind == FACT_FIGURE;
}

void add_move(Check *check, Moves *moves, const Difference *difference, Severity severity) {
    const Fact *fact = difference->new ? difference->new : difference->old;
    Move move = {fact, fact_title(check->scratch, fact), difference->new ? fact->at : NO_STR,
                 severity, difference->gap};
    if (difference->change != CHANGE_VALUE) {
        double value = fact->unit ? fact->number : 1;
        bool is_gone = difference->change == CHANGE_GONE;
        move.gap = (CurveGap){severity == WARNING ? 2 * LARGE : 2 * NOTICEABLE,
                              .old = is_gone ? value : NAN, .new = is_gone ? NAN : value};
    } else if (fact->is_derived && move.gap.share < NOTICEABLE - ROUNDING) {
        return;
    }
    if (table_of(&move) && table_of(&move)->table)
        move.at = cell_near(check, table_of(&move), fact->corner, move.gap.x);
    move.severity = move.gap.share > LARGE + ROUNDING ? severity : NOTE;
    *LIST_ADD(check->scratch, moves->list) = move;
}

/* Sorts the most important move first: large before small, then typ before other corners, then
 * numbers before curves. */
static int by_importance(const void *a, const void *b) {
    const Move *x = a;
    const Move *y = b;
    int order = (y->gap.share > LARGE + ROUNDING) - (x->gap.share > LARGE + ROUNDING);
    order = order ? order : (x->fact->corner != TYP) - (y->fact->corner != TYP);
    order = order ? order : (table_of(x) != NULL) - (table_of(y) != NULL);
    order = order ? order : (y->gap.share > x->gap.share) - (y->gap.share < x->gap.share);
    order = order ? order : strcmp(x->what, y->what);
    return order ? order : (int)x->fact->corner - (int)y->fact->corner;
}

static const char *message_of(Arena *arena, const Move *move) {
    const char *unit = move->fact->unit;
    const Block *table = table_of(move);
    double old = move->gap.old;
    double new = move->gap.new;
    const char *corner = move->fact->corner == TYP
                             ? ""
                             : arena_format(arena, " (%s)", corner_name(move->fact->corner));
    if (!unit)
        return arena_format(arena, "%s is %s", move->what, is_known(old) ? "gone" : "new");
    if (!is_known(old + new))
        return arena_format(arena, "%s%s %s %s, and %s", move->what, corner,
                            is_known(old) ? "was" : "is", SI(fmax(old, new), unit),
                            is_known(old) ? "is gone" : "is new");
    const char *where =
        table ? arena_format(arena, " at %s", SI(move->gap.x, keywords[table->keyword].axis_unit))
              : "";
    /* A percentage is meaningless for a temperature, for a value that crosses zero, or for a curve
     * that had almost no current. */
    const double max_meaningful_share = 100;
    bool is_difference = table ? move->gap.share > max_meaningful_share
                               : old * new <= 0 || str_is_exactly(str_of(unit), "C");
    double percent = fmin(100 * move->gap.share, 1e9);
    const char *size = is_difference
                           ? arena_format(arena, "%s", SI(to_digits(fabs(new - old), 4), unit))
                           : arena_format(arena, percent < 1 ? "%.1g%%%s" : "%.0f%%%s", percent,
                                          table ? " of its size" : "");
    int digits = percent < 0.1 ? 7 : 4;
    return arena_format(arena, "%s%s%s went from %s to %s (%s%s)", move->what, corner, where,
                        SI_APART(to_digits(old, digits), new, unit),
                        SI_APART(to_digits(new, digits), old, unit), new > old ? "+" : "-", size);
}

/* Returns the number of values and curves that have moved. Each counts once for all its corners. */
static size_t list_moves(Check *check, Finding *finding, const Moves *moves, const Move *first) {
    enum { MAX_RELATED = 3 };
    Map named = {0};
    set_add(check->scratch, &named, str_of(first->what));
    FOR_EACH (const Move, move, moves->list) {
        Moved listed = {move->what,    move->fact->unit, corner_name(move->fact->corner),
                        move->gap.old, move->gap.new,    message_of(check->scratch, move)};
        add_moved_value(finding, listed);
        if (set_add(check->scratch, &named, str_of(move->what)) &&
            named.entries.count <= 1 + MAX_RELATED)
            add_related(check, finding, move->at.length ? move->at : moves->at, "%s",
                        listed.message);
    }
    if (named.entries.count > 1 + MAX_RELATED)
        add_detail(finding, "%zu values and curves have moved in all", named.entries.count);
    return named.entries.count;
}

/* The figures of --describe only add detail. They do not cause a finding, or affect its severity or
 * size. */
void report_moves(Check *check, const Rule *rule, Moves *moves) {
    enum { SITE_DIGITS = 2 };
    if (moves->list.count)
        qsort(moves->list.items, moves->list.count, sizeof(Move), by_importance);
    const Move *first = NULL;
    const Move *marked = NULL;
    double largest = 0;
    uint64_t large_moves_hash = 0;
    FOR_EACH (const Move, move, moves->list) {
        first = first || is_figure(move) ? first : move;
        marked = marked || !table_of(move) || !table_of(move)->table ? marked : move;
        largest = is_figure(move) ? largest : fmax(largest, move->gap.share);
        if (move->severity == WARNING)
            large_moves_hash +=
                hash_number(str_hash(HASH_SEED + move->fact->corner, str_of(move->what)),
                            to_digits(move->gap.new, SITE_DIGITS));
    }
    if (!first)
        return;
    Finding *finding = report(check, rule, moves->at, "%s", message_of(check->scratch, first));
    set_severity(finding, first->severity);
    check->result->changes += list_moves(check, finding, moves, first);
    /* With this site, a baseline entry accepts only these large moves to these values. */
    if (large_moves_hash)
        set_site(finding, "moves %016" PRIx64, large_moves_hash);
    add_value(finding, "old", first->gap.old);
    add_value(finding, "new", first->gap.new);
    add_value(finding, "share", largest);
    if (marked)
        mark_axis(finding, table_of(marked), marked->fact->corner, marked->gap.x);
}
