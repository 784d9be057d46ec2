/* Pairs the facts of two releases, and compares each pair. */
#include "checker/release/diff.h"

static const double SAME_NUMBER = 1e-6; /* 1000m and 1.0 differ by less */
static const double SAME_CURVE = 1e-3;  /* a smaller gap comes from rounding in the table rows */
static const double MIN_CURRENT = 1e-4; /* a table below this holds only leakage */
static const double MIN_SWING = 0.01;

/* The renamed, added and removed names below one fact. `outer` has the same for its parent. */
typedef struct Names Names;
struct Names {
    Map renamed;          /* from each old name to the Fact with the new name */
    Map added_or_removed; /* a set of names */
    const Names *outer;
};

typedef struct {
    Arena *arena;
    Arena *scratch; /* for one step of the work */
    Fact *old, *new;
    Differences found;
} Differ;

/* The methods of pairing facts, in the order in which they are tried. Several facts may have the
 * same key, such as two rows of [Series Pin Mapping]. Then facts with equal values are paired
 * first. */
typedef enum {
    BY_UNIQUE_KEY,
    BY_KEY_AND_VALUE,
    BY_KEY,
    BY_NEW_NAME, /* a row that names a renamed model or pin */
    BY_CONTENT,
    BY_CLUE,
    WAY_COUNT = BY_CLUE + CLUE_COUNT,
} Way;

static Str name_now(const Names *names, Str name) {
    for (; names; names = names->outer)
        if (map_get(&names->renamed, name))
            return ((const Fact *)map_get(&names->renamed, name))->name;
    return name;
}

/* Returns an empty key if the fact cannot be paired in this way. `names` is null for the new
 * release. */
static Str key_of(Arena *arena, const Fact *fact, Way way, const Names *names) {
    if (fact->match || (way >= BY_CONTENT && !fact->may_be_renamed) ||
        (way >= BY_CLUE && !fact->clues[way - BY_CLUE].length))
        return NO_STR;
    uint64_t head[] = {fact->kind, fact->group, fact->corner,
                       way == BY_KEY_AND_VALUE || way == BY_CONTENT ? fact_digest(fact) : 0};
    Text key = {.arena = arena};
    text_add_str(&key, (Str){(const char *)head, sizeof head});
    if (fact->kind != FACT_NAMED && fact->noun)
        text_add(&key, fact->noun);
    if (way != BY_CONTENT)
        text_add_str(&key, way >= BY_CLUE
                               ? fact->clues[way - BY_CLUE]
                               : name_now(way == BY_NEW_NAME ? names : NULL, fact->name));
    return text_str(&key);
}

typedef struct {
    LIST(Fact *) old, new;
} Candidates;

/* Returns whether both sides still have a fact without a match. */
static bool pair_by(Differ *differ, Fact *old, Fact *new, Way way, Names *names) {
    Arena *scratch = differ->scratch;
    Map by_key = {0};
    size_t unmatched[2] = {0};
    for (size_t side = 0; side < 2; side++) {
        for (Fact *fact = (side ? new : old)->first_child; fact; fact = fact->next) {
            Str key = key_of(scratch, fact, way, side ? NULL : names);
            Candidates *both = key.length ? GET_OR_NEW(scratch, &by_key, key, Candidates) : NULL;
            if (both)
                *(side ? LIST_ADD(scratch, both->new) : LIST_ADD(scratch, both->old)) = fact;
            unmatched[side] += !fact->match;
        }
    }
    size_t pairs = 0;
    FOR_EACH (const MapEntry, entry, by_key.entries) {
        const Candidates *both = entry->value;
        if ((way == BY_UNIQUE_KEY || way >= BY_CONTENT) &&
            (both->old.count > 1 || both->new.count > 1))
            continue;
        for (size_t i = 0; i < both->old.count && i < both->new.count; i++, pairs++) {
            both->old.items[i]->match = both->new.items[i];
            both->new.items[i]->match = both->old.items[i];
            if (way >= BY_CONTENT)
                map_add(differ->arena, &names->renamed, both->old.items[i]->name,
                        both->new.items[i]);
        }
    }
    arena_reuse(scratch);
    return pairs < unmatched[0] && pairs < unmatched[1];
}

/* A word that differs only because a model or pin was renamed does not count as a change. */
static bool have_same_words(Str old, Str new, const Names *names) {
    while (old.length && !str_equal(old, new)) {
        Str words[] = {str_next_word(&old), str_next_word(&new)};
        if (!str_equal(words[0], words[1]) && !str_equal(name_now(names, words[0]), words[1]))
            return false;
    }
    return old.length == new.length;
}

static CurveGap number_gap(const Fact *old, const Fact *new) {
    double size = fmax(fabs(old->number), old->floor);
    double gap = fabs(new->number - old->number);
    return (CurveGap){size > 0 ? gap / size : gap > 0, .old = old->number, .new = new->number};
}

static CurveGap larger_gap(CurveGap gap, Curve old, Curve new, double from, double to) {
    CurveGap other = curve_gap(old, new, from, to, fmax(curve_peak(old, from, to), MIN_CURRENT));
    return other.share >= gap.share ? other : gap;
}

/* Both curves are extrapolated as a simulator does. For a table over time, the gap is relative to
 * the swing. For a table over voltage, it is relative to the peak current, and is the largest of
 * three gaps: over both voltage ranges, over their common part, and between the rails. Without the
 * last, a large diode current would hide a change between the rails. */
static CurveGap table_gap(Arena *arena, const Fact *before, const Fact *now) {
    const Block *block = now->source;
    Curve old = curve_of_table(arena, ((const Block *)before->source)->table, before->corner);
    Curve new = curve_of_table(arena, block->table, now->corner);
    if (!old.count && !new.count)
        return (CurveGap){0};
    old = old.count ? old : curve_scaled(arena, new, 0);
    new = new.count ? new : curve_scaled(arena, old, 0);
    const double firsts[] = {old.x[0], new.x[0]};
    const double lasts[] = {old.x[old.count - 1], new.x[new.count - 1]};
    double from = fmin(firsts[0], firsts[1]);
    double to = fmax(lasts[0], lasts[1]);
    if (keywords[block->keyword].axis_unit[0] == 's') {
        double swing = now->unit[0] == 'A' ? MIN_CURRENT : MIN_SWING;
        for (size_t i = 0; i < old.count; i++)
            swing = fmax(swing, fabs(old.y[i] - old.y[0]));
        old.slope_below = old.slope_above = new.slope_below = new.slope_above = 0;
        return curve_gap(old, new, from, to, swing);
    }
    CurveGap gap = larger_gap((CurveGap){0}, old, new, from, to);
    if (firsts[0] != firsts[1] || lasts[0] != lasts[1])
        gap = larger_gap(gap, old, new, fmax(firsts[0], firsts[1]), fmin(lasts[0], lasts[1]));
    return larger_gap(gap, old, new, fmax(from, 0), fmin(to, before->floor));
}

/* Returns whether the facts below these two should be compared too. */
static bool compare_values(Differ *differ, const Fact *old, const Fact *new, const Names *names) {
    Difference difference = {CHANGE_VALUE, old, new, .parent = new->parent};
    bool differs = false;
    switch (new->kind) {
    case FACT_NAMED:
        differs = strcmp(old->noun, new->noun) != 0;
        break;
    case FACT_KEYWORD:
    case FACT_CIRCUIT_KEYWORD:
        differs = old->is_implied != new->is_implied;
        difference.change = old->is_implied ? CHANGE_ADDED : CHANGE_GONE;
        break;
    case FACT_NUMBER:
    case FACT_OPTIONAL_NUMBER:
    case FACT_FIGURE:
        difference.gap = number_gap(old, new);
        differs = difference.gap.share >= SAME_NUMBER && !(old->is_implied && new->is_implied);
        break;
    case FACT_CURVE:
        difference.gap = table_gap(differ->scratch, old, new);
        arena_reuse(differ->scratch);
        differs = difference.gap.share > SAME_CURVE;
        break;
    case FACT_CHOICES:
        difference.loss = lost_choices(differ->arena, old->source, new->source);
        differs = difference.loss || lost_choices(differ->arena, new->source, old->source);
        difference.change = difference.loss ? CHANGE_VALUE : CHANGE_ADDED;
        break;
    default:
        differs = !have_same_words(old->meaning, new->meaning, names);
    }
    if (differs)
        *LIST_ADD(differ->arena, differ->found) = difference;
    return !differs || difference.change != CHANGE_VALUE;
}

static void note_unmatched(Differ *differ, const Fact *old, const Fact *new, const Fact *parent,
                           const Names *names) {
    const Fact *fact = old ? old : new;
    for (; fact->part_of.length && names; names = names->outer)
        if (map_get(&names->added_or_removed, fact->part_of))
            return;
    if (!fact->is_implied && (!fact->is_unread || fact->kind == FACT_NAMED))
        *LIST_ADD(differ->arena, differ->found) =
            (Difference){old ? CHANGE_GONE : CHANGE_ADDED, old, new, .parent = parent};
}

static void compare_children(Differ *differ, Fact *old, Fact *new, const Names *outer) {
    if (!old->first_child && !new->first_child)
        return;
    Names names = {.outer = outer};
    for (Way way = 0; way < WAY_COUNT && pair_by(differ, old, new, way, &names); way++)
        continue;
    for (size_t side = 0; side < 2; side++)
        for (const Fact *fact = (side ? new : old)->first_child; fact; fact = fact->next)
            if (!fact->match && fact->kind == FACT_NAMED && !fact->part_of.length)
                set_add(differ->arena, &names.added_or_removed, fact->name);
    for (Fact *fact = old->first_child; fact; fact = fact->next) {
        if (!fact->match || (fact->may_be_renamed && !str_equal(fact->name, fact->match->name)))
            note_unmatched(differ, fact, fact->match, new, &names);
        if (fact->match && !fact->is_unread && !fact->match->is_unread &&
            compare_values(differ, fact, fact->match, &names))
            compare_children(differ, fact, fact->match, &names);
    }
    for (const Fact *fact = new->first_child; fact; fact = fact->next)
        if (!fact->match)
            note_unmatched(differ, NULL, fact, new, &names);
}

static void compare_files(void *context) {
    Differ *differ = context;
    compare_children(differ, differ->old, differ->new, NULL);
}

Differences facts_compare(Arena *arena, Fact *old, Fact *new) {
    Escape escape;
    Arena scratch = {.escape = &escape};
    Differ differ = {arena, &scratch, old, .new = new};
    bool is_complete = arena_guard(arena, &escape, compare_files, &differ);
    arena_free(&scratch);
    if (!is_complete)
        escape_raise(arena->escape, "%s", escape.reason);
    return differ.found;
}
