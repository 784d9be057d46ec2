/* The kinds of difference between two releases, as findings. */
#include "rules/release/release.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

#include <stdlib.h>
#include <string.h>

RULE(removed, 9480, "release/removed", ERROR, "Something that the earlier release had is gone",
     "Simulation projects refer by name to files, components, pins, models, selector entries, "
     "package models, platforms and AMI parameters. A project stops working if one of them is "
     "removed or renamed. If it seems to be renamed, the finding gives the new name.",
     .needs_earlier = true, .effect = EFFECT_REFUSAL);
RULE(
    retyped, 9481, "release/type-changed", ERROR, "A model has another Model_type than before",
    "Tools set up a net by its buffers' types, so a project's drivers and receivers no longer fit.",
    .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(changed, 9482, "release/changed", WARNING, "A connection or a default has changed",
     "The rule reports a change of a pin's signal or model, a pair, a package model, a selector's "
     "default, or an AMI parameter's default, Type or Usage. It also reports any other row, "
     "keyword or file of the kit that differs. Projects still load, but simulate something else "
     "without any message.",
     .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(narrowed, 9483, "release/range-narrowed", WARNING, "An AMI parameter offers less than before",
     "A project may have stored a value that is no longer allowed.", .needs_earlier = true,
     .effect = EFFECT_RESULTS);
RULE(moved, 9484, "release/moved", WARNING, "A figure, value or curve has moved",
     "A change of over 10% is a warning, and a smaller change is a note. For a curve or a figure "
     "of --describe, changes under 1% are not reported. Each model or package gets one finding, "
     "which names its largest change. The change of a curve is given as a share of its peak "
     "current or its swing.",
     .size = "share", .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(added, 9485, "release/added", NOTE, "Something is new in this release",
     "No project can depend on it yet.", .needs_earlier = true, .effect = EFFECT_FORM);

static const double NOTICEABLE = 0.01;
static const double SAME_NUMBER = 1e-6; /* 1000m and 1.0 differ by less */
static const double LARGE = 0.1;
static const double ROUNDING = 1e-9; /* so that exactly 10% is not more than 10% */

static bool is_large(const Move *move) {
    return move->share > LARGE + ROUNDING;
}

static Finding *noted(Comparison *comparison, Finding *finding, const char *what, Str name) {
    comparison->has_changed = true;
    comparison->check->result->changes++;
    if (finding->component)
        add_detail(finding, "component %s", finding->component);
    set_subject(finding,
                str_of(arena_format(comparison->check->scratch, "%s %s", what, PLAIN(name))));
    return finding;
}

static void note_name(Comparison *comparison, Str name) {
    Arena *arena = comparison->check->arena;
    set_add(arena, &comparison->come_or_gone, arena_str(arena, name));
}

Finding *report_gone(Comparison *comparison, Str at, const char *what, Str name, Str now) {
    note_name(comparison, name);
    note_name(comparison, now);
    Finding *finding =
        now.length
            ? report(comparison->check, &removed, at, "the %s %s is gone; it seems renamed to %s",
                     what, QUOTED(name), QUOTED(now))
            : report(comparison->check, &removed, at, "the %s %s is gone", what, QUOTED(name));
    return noted(comparison, finding, what, name);
}

Finding *report_added(Comparison *comparison, Str at, const char *what, Str name) {
    note_name(comparison, name);
    return noted(comparison,
                 report(comparison->check, &added, at, "the %s %s is new", what, QUOTED(name)),
                 what, name);
}

Finding *report_changed(Comparison *comparison, Str at, const char *what, Str old, Str new) {
    Finding *finding = report(comparison->check, &changed, at, "%s was %s, and is now %s", what,
                              old.length ? QUOTED(old) : "none", new.length ? QUOTED(new) : "none");
    return noted(comparison, finding, what, new);
}

Finding *report_differing(Comparison *comparison, Str at, const char *what, Str name) {
    return noted(
        comparison,
        report(comparison->check, &changed, at, "the %s %s has changed", what, QUOTED(name)), what,
        name);
}

Finding *report_narrowed(Comparison *comparison, Str at, Str name, const char *loss) {
    comparison->check->result->changes++;
    comparison->has_changed = true;
    return report(comparison->check, &narrowed, at, "%s %s", QUOTED(name), loss);
}

Finding *report_retyped(Comparison *comparison, Str at, Str model, const char *old,
                        const char *new) {
    comparison->has_changed = true;
    comparison->check->result->changes++;
    return report(comparison->check, &retyped, at, "the model %s was of type %s, and is now %s",
                  QUOTED(model), old, new);
}

void note_move(Comparison *comparison, Moves *moves, Move move, double floor) {
    if (is_known(move.old) != is_known(move.new))
        move.share = is_known(move.old) ? 2 * LARGE : 2 * NOTICEABLE;
    else if (!move.table && is_known(move.old))
        move.share = move.old == 0 && floor == 0
                         ? move.new != 0
                         : fabs(move.new - move.old) / fmax(fabs(move.old), floor);
    if (move.share >= (move.table || move.is_derived ? NOTICEABLE : SAME_NUMBER) - ROUNDING)
        *LIST_ADD(comparison->check->scratch, *moves) = move;
}

/* What a reviewer asks first: a large move before a small one, then typ, then a plain figure. */
static int by_interest(const void *a, const void *b) {
    const Move *x = a;
    const Move *y = b;
    int order = is_large(y) - is_large(x);
    order = order ? order : (x->corner != TYP) - (y->corner != TYP);
    order = order ? order : (x->table != NULL) - (y->table != NULL);
    order = order ? order : (y->share > x->share) - (y->share < x->share);
    return order ? order : strcmp(x->what, y->what);
}

static const char *told(Arena *arena, const Move *move) {
    const char *corner =
        move->corner == TYP ? "" : arena_format(arena, " (%s)", corner_name(move->corner));
    if (!move->unit)
        return arena_format(arena, "%s%s is %s", move->what, corner,
                            is_known(move->old) ? "gone" : "new");
    if (!is_known(move->old + move->new))
        return arena_format(
            arena, "%s%s %s %s, and %s", move->what, corner, is_known(move->old) ? "was" : "is",
            SI(fmax(move->old, move->new), move->unit), is_known(move->old) ? "is gone" : "is new");
    const char *where =
        move->table
            ? arena_format(arena, " at %s", SI(move->x, keywords[move->table->keyword].axis_unit))
            : "";
    /* A share of a temperature, or of a value that passes zero, means nothing. */
    bool is_difference =
        !move->table && (move->old * move->new <= 0 || str_is_exactly(str_of(move->unit), "C"));
    double percent = fmin(100 * move->share, 1e9);
    const char *size =
        is_difference
            ? arena_format(arena, "%s", SI(to_digits(fabs(move->new - move->old), 4), move->unit))
            : arena_format(arena, percent < 1 ? "%.1g%%%s" : "%.0f%%%s", percent,
                           move->table ? " of its size" : "");
    int digits = percent < 0.1 ? 7 : 4;
    return arena_format(arena, "%s%s%s went from %s to %s (%s%s)", move->what, corner, where,
                        SI_APART(to_digits(move->old, digits), move->new, move->unit),
                        SI_APART(to_digits(move->new, digits), move->old, move->unit),
                        move->new > move->old ? "+" : "-", size);
}

void report_moves(Comparison *comparison, Moves *moves, Str heading) {
    enum { MOST_LISTED = 3 };
    Check *check = comparison->check;
    if (!moves->count)
        return;
    comparison->has_changed = true;
    qsort(moves->items, moves->count, sizeof(Move), by_interest);
    const Move *first = moves->items;
    Finding *finding = report(check, &moved, heading, "%s", told(check->scratch, first));
    finding->severity = is_large(first) ? WARNING : NOTE;
    Map said = {0};
    double largest = 0;
    const Move *marked = NULL;
    FOR_EACH (const Move, move, *moves) {
        Moved listed = {arena_string(finding->arena, str_of(move->what)),
                        move->unit,
                        corner_name(move->corner),
                        move->old,
                        move->new,
                        told(finding->arena, move)};
        *LIST_ADD(finding->arena, finding->moves) = listed;
        largest = fmax(largest, move->share);
        marked = marked || !move->table ? marked : move;
        if (set_add(check->scratch, &said, str_of(move->what)) && move != first &&
            said.entries.count <= 1 + MOST_LISTED)
            add_related(check, finding, move->at.length ? move->at : heading, "%s",
                        told(check->scratch, move));
    }
    check->result->changes += said.entries.count;
    if (said.entries.count > 1 + MOST_LISTED)
        add_detail(finding, "%zu values and curves have moved in all", said.entries.count);
    add_value(finding, "old", first->old);
    add_value(finding, "new", first->new);
    add_value(finding, "share", largest);
    if (marked) {
        mark_point(finding, marked->table, marked->corner, marked->x);
        finding->corner = NULL;
    }
}

const RuleSet release_difference_rules = {
    .rules = RULES(&removed, &retyped, &changed, &narrowed, &moved, &added)};
