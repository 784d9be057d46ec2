/* The numbers and curves of a block, against those of its earlier release. */
#include "rules/release/release.h"
#include "rules/shared/marks.h"

/* Below this share, a curve differs only by the rounding of its rows. */
static const double SAME_CURVE = 1e-3;
/* A level is judged against at least this share of the supply, since 0 V has no per cent. */
static const double LEAST_LEVEL = 0.1;
static const double LEAST_CURRENT = 1e-4; /* a table below it holds only leakage */
static const double LEAST_SWING = 0.01;
static const double TEMPERATURE_SPAN = 100;

static double floor_of(const char *unit, KeywordId keyword, const Model *model) {
    if (keyword == KW_TEMPERATURE_RANGE)
        return TEMPERATURE_SPAN;
    return model && str_is_exactly(str_of(unit), "V")
               ? fmax(0, LEAST_LEVEL * model_supply(model, TYP))
               : 0;
}

static void compare_range(Comparison *comparison, Moves *moves, Move move, const Row *rows[2],
                          double floor) {
    Range old = range_of_row(rows[0]);
    Range new = range_of_row(rows[1]);
    FOR_EACH_CORNER (corner) {
        move.corner = corner;
        move.old = old.at[corner];
        move.new = new.at[corner];
        move.at = rows[1] ? range_text(new, corner) : NO_STR;
        note_move(comparison, moves, move, floor);
    }
}

static void compare_slopes(Comparison *comparison, Moves *moves, ParameterId id,
                           const Row *rows[2]) {
    FOR_EACH_CORNER (corner) {
        for (size_t half = RAMP_DV; half <= RAMP_DT; half++) {
            Move move = {arena_format(comparison->check->scratch, "%s of %s",
                                      half == RAMP_DV ? "dV" : "dt", parameter_name(id)),
                         half == RAMP_DV ? "V" : "s",
                         ramp_text(rows[1], corner, half),
                         corner,
                         ramp_number(rows[0], corner, half),
                         .new = ramp_number(rows[1], corner, half)};
            note_move(comparison, moves, move, 0);
        }
    }
}

/* The C_comp that counts is a figure of the description, however it is split. */
static bool is_compared(const Block *blocks[2], ParameterId id) {
    if (!id || !is_number_parameter(id))
        return false;
    bool is_figure = id == P_C_COMP && !block_child(blocks[1], KW_C_COMP_CORNER);
    return !parameter_belongs_in(id, KW_C_COMP_CORNER) ||
           (!is_figure && block_parameter(blocks[0], id) && block_parameter(blocks[1], id));
}

static const Row *parameter_or_default(const Block *block, ParameterId id) {
    const Row *row = block_parameter(block, id);
    return !row && (id == P_V_FIXTURE_MIN || id == P_V_FIXTURE_MAX)
               ? block_parameter(block, P_V_FIXTURE)
               : row;
}

static void compare_parameters(Comparison *comparison, Moves *moves, const Block *blocks[2],
                               const Model *model) {
    bool is_done[PARAMETER_COUNT] = {0};
    for (size_t side = 0; side < 2; side++) {
        FOR_EACH_ROW (row, blocks[side]) {
            ParameterId id = row->parameter;
            if (is_done[id] || !is_compared(blocks, id))
                continue;
            is_done[id] = true;
            const Row *rows[2] = {parameter_or_default(blocks[0], id),
                                  parameter_or_default(blocks[1], id)};
            const char *unit = parameters[id].value.unit ? parameters[id].value.unit : "";
            if ((rows[0] && rows[0]->damaged) || (rows[1] && rows[1]->damaged) ||
                (blocks[1]->table && !(rows[0] && rows[1]) && row_number(row, 0) == 0))
                continue;
            if (parameters[id].shape == SHAPE_SLOPES)
                compare_slopes(comparison, moves, id, rows);
            else
                compare_range(comparison, moves, (Move){parameter_name(id), .unit = unit}, rows,
                              floor_of(unit, KW_NONE, model));
        }
    }
}

/* Over time, the gap is set against the swing. Over voltage it is set against the peak, both of the
 * whole table and of the part between the rails, which a diode's current would otherwise dwarf. */
static CurveGap gap_of(Curve old, Curve new, const Block *block, const Model *model) {
    const Keyword *keyword = &keywords[block->keyword];
    double from = fmax(old.x[0], new.x[0]);
    double to = fmin(old.x[old.count - 1], new.x[new.count - 1]);
    if (keyword->axis_unit[0] == 's') {
        double swing = 0;
        for (size_t i = 0; i < old.count; i++)
            swing = fmax(swing, fabs(old.y[i] - old.y[0]));
        old.slope_below = old.slope_above = new.slope_below = new.slope_above = 0;
        return curve_gap(old, new, fmin(old.x[0], new.x[0]),
                         fmax(old.x[old.count - 1], new.x[new.count - 1]),
                         fmax(swing, keyword->value.unit[0] == 'A' ? LEAST_CURRENT : LEAST_SWING));
    }
    CurveGap whole = curve_gap(old, new, from, to, fmax(curve_peak(old, from, to), LEAST_CURRENT));
    from = fmax(from, 0);
    to = fmin(to, model ? model_supply(model, TYP) : NAN);
    CurveGap inner = curve_gap(old, new, from, to, fmax(curve_peak(old, from, to), LEAST_CURRENT));
    return inner.share >= whole.share ? inner : whole;
}

static void compare_tables(Comparison *comparison, Moves *moves, const Block *blocks[2],
                           const Model *model) {
    Check *check = comparison->check;
    if (!table_is_usable(blocks[0]) || !table_is_usable(blocks[1]))
        return;
    FOR_EACH_CORNER (corner) {
        Curve old = curve_of_table(check->scratch, blocks[0]->table, corner);
        Curve new = curve_of_table(check->scratch, blocks[1]->table, corner);
        CurveGap gap = gap_of(old, new, blocks[1], model);
        if (!(gap.share > SAME_CURVE))
            continue;
        comparison->has_changed = comparison->curves_differ = true;
        note_move(comparison, moves,
                  (Move){block_identity(check->scratch, blocks[1]).start,
                         keywords[blocks[1]->keyword].value.unit,
                         cell_near(check, blocks[1], corner, gap.x), corner, gap.old, gap.new,
                         gap.share, blocks[1], .x = gap.x},
                  0);
    }
}

static void note_block(Comparison *comparison, Moves *moves, Str identity, const Block *block,
                       bool is_new) {
    if ((is_new || !comparison->check->ast->faults.count))
        note_move(comparison, moves,
                  (Move){arena_string(comparison->check->scratch, identity), NULL,
                         is_new ? block->heading : NO_STR, TYP, is_new ? NAN : 1,
                         .new = is_new ? 1 : NAN},
                  0);
}

/* A rail that is now spelt out, or left to its default, is a figure of the description. */
static bool may_be_implied(KeywordId keyword) {
    return keyword >= KW_VOLTAGE_RANGE && keyword <= KW_C_COMP_CORNER &&
           keyword != KW_EXTERNAL_REFERENCE;
}

/* These are matched by what they are, and not only by their names. */
static bool has_own_comparison(const Block *block) {
    static const KeywordId own[] = {
        KW_COMPONENT, KW_MODEL,    KW_SUBMODEL,         KW_MODEL_SELECTOR, KW_DEFINE_PACKAGE_MODEL,
        KW_BOARD,     KW_EMD,      KW_INTERCONNECT_SET, KW_EMD_SET,        KW_EXTERNAL_CIRCUIT,
        KW_PIN,       KW_DIFF_PIN, KW_PACKAGE_MODEL,    KW_MODEL_DATA,     KW_PATH_DESCRIPTION};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (block->keyword == own[i])
            return true;
    return is_prose(block->keyword);
}

void compare_values(Comparison *comparison, Moves *moves, const Block *old, const Block *new,
                    const Model *model) {
    Arena *scratch = comparison->check->scratch;
    const Block *blocks[2] = {old, new};
    if (!old || !new)
        return;
    const Keyword *keyword = &keywords[new->keyword];
    compare_words(comparison, old, new);
    compare_parameters(comparison, moves, blocks, model);
    if (keyword->argument == ARGUMENT_RANGE) {
        const char *unit = keyword->value.unit ? keyword->value.unit : "";
        compare_range(comparison, moves,
                      (Move){arena_format(scratch, "[%s]", keyword->spelling.start), .unit = unit},
                      (const Row *[]){&old->argument, &new->argument},
                      floor_of(unit, new->keyword, model));
    }
    compare_tables(comparison, moves, blocks, model);
    Map before = children_by_identity(scratch, old);
    Map now = children_by_identity(scratch, new);
    FOR_EACH (const MapEntry, entry, now.entries) {
        const Block *child = entry->value;
        if (has_own_comparison(child))
            continue;
        compare_values(comparison, moves, map_get(&before, entry->key), child, model);
        if (!map_get(&before, entry->key) && !may_be_implied(child->keyword))
            note_block(comparison, moves, entry->key, child, true);
    }
    FOR_EACH (const MapEntry, entry, before.entries)
        if (!map_get(&now, entry->key) && !has_own_comparison(entry->value) &&
            !may_be_implied(((const Block *)entry->value)->keyword))
            note_block(comparison, moves, entry->key, entry->value, false);
}
