/* Checks series elements, switches and terminators. */
#include "checker/engine/mark.h"
#include "rules/pin/list.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"

RULE(wrong_type, 9180, "series/wrong-model-type", ERROR,
     "A series or terminator keyword appears in a model of another type",
     "[Rgnd], [Rpower], [Rac] and [Cac] are for Terminator models. From IBIS 7.1, input models may "
     "have [Rgnd] and [Rpower] too. The series keywords are for Series models, or go under [On] "
     "and [Off] of a Series_switch (section 6.1).",
     .ibischk = "E0185 E0205 E0206", .effect = EFFECT_REFUSAL);
RULE(missing_state, 9181, "series/missing-state", ERROR, "The states of a switch are not described",
     "A Series_switch has both [On] and [Off], and a component that uses a function_table_group "
     "has [Series Switch Groups] (section 6.1).",
     .ibischk = "E0194", .effect = EFFECT_REFUSAL);
RULE(missing_partner, 9182, "series/missing-partner", ERROR,
     "An element needs another element in series, which is missing",
     "[Rl Series] needs [L Series]; [Lc Series] and [Rc Series] need [C Series]; [Rac] and [Cac] "
     "come together (section 6.1).",
     .ibischk = "E2907", .effect = EFFECT_REFUSAL);
RULE(empty, 9183, "series/empty", ERROR, "A series model, or its [On] state, has no element",
     "Each of [On] and [Off] holds at least one series keyword (section 6.1). A Series model "
     "without one is an open circuit, and a warning.",
     .effect = EFFECT_RESULTS);
RULE(active, 9184, "series/active-element", WARNING, "A passive element is negative",
     "A negative resistance, inductance or capacitance, or a table whose current flows against its "
     "voltage, supplies energy and makes a simulation unstable.",
     .effect = EFFECT_RESULTS);
RULE(vds, 9185, "series/vds", ERROR, "Vds is not above zero, or two tables have the same Vds",
     "A [Series MOSFET] table's current is scaled by the actual voltage over its Vds, so Vds is "
     "above zero, and each table of a state has a different Vds (section 6.1).",
     .effect = EFFECT_REFUSAL);
RULE(weaker_when_on, 9186, "series/off-conducts-better", WARNING,
     "A switch conducts better when off than when on",
     "The states are swapped, or a scale letter is wrong: 1m is a milliohm, 1M a megohm.",
     .effect = EFFECT_RESULTS);
RULE(on_a_pin, 9187, "series/model-on-pin", ERROR, "A [Pin] row names a series model",
     "A series model joins two pins, so it is named in [Series Pin Mapping] (BIRD81; section 5). "
     "The pin's own model is its shunt element, often a Terminator or NC.",
     .ibischk = "E0610", .effect = EFFECT_REFUSAL);
RULE(bad_mapping, 9188, "series/mapping", ERROR,
     "A row of [Series Pin Mapping] does not describe a valid connection",
     "A row must join two different pins with a Series or Series_switch model, or with a selector "
     "of such models (section 5).",
     .ibischk = "E2621 E2623", .effect = EFFECT_REFUSAL);
RULE(groups, 9189, "series/switch-groups", ERROR, "Switch groups and their states do not agree",
     "Each row with a Series_switch must have a function_table_group, and a state of [Series "
     "Switch Groups] must name that group (section 5). It is a warning if a Series model has a "
     "group, if a state names no group, or if it names a group that no row has.",
     .ibischk = "W2507", .effect = EFFECT_REFUSAL);

static bool is_series_element(KeywordId keyword) {
    return keyword_belongs_in(keyword, KW_ON);
}

static bool is_terminator_element(KeywordId keyword) {
    return keyword == KW_RGND || keyword == KW_RPOWER || keyword == KW_RAC || keyword == KW_CAC;
}

typedef enum { FITS, NEEDS_TERMINATOR, NEEDS_SWITCH, NEEDS_SERIES, NEEDS_STATE } Placement;

static Placement placement_of(const Model *model, KeywordId keyword, int version) {
    enum { INPUTS_HAVE_RESISTORS = 71 };
    if ((keyword == KW_RGND || keyword == KW_RPOWER) && version >= INPUTS_HAVE_RESISTORS &&
        model_is(model, TYPE_RECEIVES) && !model_is(model, TYPE_DRIVES))
        return FITS;
    if (is_terminator_element(keyword))
        return model_is(model, TYPE_TERMINATOR) ? FITS : NEEDS_TERMINATOR;
    if (keyword == KW_ON || keyword == KW_OFF)
        return model_is(model, TYPE_SWITCH) ? FITS : NEEDS_SWITCH;
    if (!is_series_element(keyword))
        return FITS;
    if (!model_is(model, TYPE_SERIES))
        return NEEDS_SERIES;
    return model_is(model, TYPE_SWITCH) && block_child(model->block, KW_ON) ? NEEDS_STATE : FITS;
}

/* Misplaced keywords in one model are folded together, as one wrong Model_type explains them. */
static void check_types(Check *check, const Model *model) {
    static const char *const places[] = {NULL, "a Terminator model", "a Series_switch model",
                                         "a Series or Series_switch model", "[On] or [Off]"};
    for (const Block *block = model->block->first_child; block; block = block->next) {
        Placement placement = placement_of(model, block->keyword, check->ast->version);
        if (placement != FITS)
            set_ibischk(
                shares(report(check, &wrong_type, block->heading,
                              "[%s] belongs in %s, not directly in this %s model",
                              keyword_name(block->keyword), places[placement], model->type->name),
                       datum_type(model->block)),
                NUMBER_FOR(placement, [NEEDS_TERMINATOR] = "E0185", [NEEDS_SWITCH] = "E0205",
                           [NEEDS_SERIES] = "E0206"));
    }
}

static void check_sign(Check *check, const Block *block) {
    Range range = range_of_row(&block->argument);
    Corner corner = range_exceeds(range_of_value(0), range);
    if (corner < CORNER_COUNT)
        invalidates(report(check, &active, range_text(range, corner), "[%s] is negative: %s",
                           keyword_name(block->keyword),
                           SI(range.at[corner], keywords[block->keyword].value.unit)),
                    datum_at(range_text(range, corner)));
}

static void check_table_sign(Check *check, const Block *block) {
    FOR_EACH_CORNER (corner) {
        Curve curve = curve_of_table(check->scratch, block->table, corner);
        double first = curve.y[0];
        double last = curve.y[curve.count - 1];
        if (block->keyword == KW_SERIES_CURRENT ? last >= first : first + last >= 0)
            continue;
        Finding *finding = report(check, &active, block->heading,
                                  "the current of [%s] runs from %s to %s, against its voltage",
                                  keyword_name(block->keyword), SI(first, "A"), SI(last, "A"));
        add_help(finding, "current into pin 1 is positive when pin 1 is the higher");
        set_mark(finding, (Mark){.kind = MARK_INTERVAL,
                                 .block = block,
                                 .from = curve.x[0],
                                 .to = curve.x[curve.count - 1]});
        set_corner(finding, corner);
        return;
    }
}

static void check_vds(Check *check, const Block *block, Map *seen) {
    const Row *row = block_parameter(block, P_VDS);
    double voltage = row_number(row, 0);
    if (voltage <= 0)
        report(check, &vds, row_word(row, 0), "Vds is %s, but must be above zero",
               SI(voltage, "V"));
    else if (is_known(voltage) &&
             !set_add(check->scratch, seen, str_of(arena_format(check->scratch, "%g", voltage))))
        report(check, &vds, row_word(row, 0),
               "another [Series MOSFET] of this state already has Vds = %s", SI(voltage, "V"));
}

/* Checks the elements directly under a model or a state, and counts them. */
static size_t check_elements(Check *check, const Block *parent) {
    static const KeywordId partners[][2] = {{KW_RL_SERIES, KW_L_SERIES},
                                            {KW_LC_SERIES, KW_C_SERIES},
                                            {KW_RC_SERIES, KW_C_SERIES},
                                            {KW_RAC, KW_CAC},
                                            {KW_CAC, KW_RAC}};
    size_t count = 0;
    Map voltages = {0};
    for (const Block *block = parent->first_child; block; block = block->next) {
        if (!is_series_element(block->keyword) && !is_terminator_element(block->keyword))
            continue;
        count++;
        if (keywords[block->keyword].argument == ARGUMENT_RANGE)
            check_sign(check, block);
        else if (table_is_usable(block))
            check_table_sign(check, block);
        if (block->keyword == KW_SERIES_MOSFET)
            check_vds(check, block, &voltages);
    }
    for (size_t i = 0; count && i < COUNT_OF(partners); i++) {
        const Block *given = block_child(parent, partners[i][0]);
        if (given && !block_child(parent, partners[i][1]))
            set_ibischk(report(check, &missing_partner, given->heading,
                               "[%s] needs [%s], which is missing", keyword_name(partners[i][0]),
                               keyword_name(partners[i][1])),
                        NUMBER_FOR(partners[i][0], [KW_RL_SERIES] = "E2907"));
    }
    return count;
}

/* Returns the highest DC conductance of a state's parallel branches together, in typ. Returns NaN
 * if a branch cannot be read. */
static double conductance_of(Arena *arena, const Block *state) {
    Range inductor_resistance = range_of_keyword(state, KW_RL_SERIES);
    double total = 0;
    double transistor = 0;
    for (const Block *block = state->first_child; block; block = block->next) {
        if (block->keyword == KW_R_SERIES)
            total += 1 / row_number(&block->argument, TYP);
        if (block->keyword == KW_L_SERIES)
            total += inductor_resistance.row ? 1 / inductor_resistance.at[TYP] : INFINITY;
        if (keywords[block->keyword].body != BODY_TABLE)
            continue;
        if (!table_is_usable(block) ||
            (block->keyword == KW_SERIES_MOSFET && !(parameter_number(block, P_VDS) > 0)))
            return NAN;
        Curve curve = curve_of_table(arena, block->table, TYP);
        if (block->keyword == KW_SERIES_CURRENT)
            total += fabs(curve.y[curve.count - 1] - curve.y[0]) /
                     (curve.x[curve.count - 1] - curve.x[0]);
        else
            transistor = fmax(transistor, curve_peak(curve, curve.x[0], curve.x[curve.count - 1]) /
                                              parameter_number(block, P_VDS));
    }
    return total + transistor;
}

static void check_switch(Check *check, const Model *model) {
    const Block *on = block_child(model->block, KW_ON);
    const Block *off = block_child(model->block, KW_OFF);
    if (!on || !off)
        report(check, &missing_state, model->block->heading, "the Series_switch %s has no %s%s%s",
               QUOTED(model->name), on ? "" : "[On]", on || off ? "" : " and no ",
               off ? "" : "[Off]");
    if (on && !check_elements(check, on) && !block_child(model->block, KW_EXTERNAL_MODEL))
        report(check, &empty, on->heading, "[On] has no element, so the switch never conducts");
    if (off && !check_elements(check, off) && !block_child(model->block, KW_EXTERNAL_MODEL))
        report(check, &empty, off->heading, "[Off] has no element; give it a large [R Series]");
    if (!on || !off || !on->first_child)
        return;
    double when_on = conductance_of(check->scratch, on);
    double when_off = conductance_of(check->scratch, off);
    if (when_on >= 0 && when_off > when_on) {
        Finding *finding =
            report(check, &weaker_when_on, (off->first_child ? off->first_child : off)->heading,
                   "the switch has %s when off, but %s when on", SI(1 / when_off, "ohm"),
                   when_on > 0 ? SI(1 / when_on, "ohm") : "no DC path");
        add_related(check, finding, on->heading, "the on state");
        add_help(finding,
                 "check that the states are not swapped, and that megohms have a capital M");
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    if (!model->type || model->block->cut_off)
        return;
    check_types(check, model);
    size_t elements = check_elements(check, model->block);
    if (model_is(model, TYPE_SWITCH))
        check_switch(check, model);
    else if (model_is(model, TYPE_SERIES) && !elements && !block_child(model->block, KW_ON) &&
             !block_child(model->block, KW_EXTERNAL_MODEL))
        set_severity(report(check, &empty, model->block->heading,
                            "the Series model %s has no element, so it is an open circuit",
                            QUOTED(model->name)),
                     WARNING);
}

static void check_mapping_row(Check *check, const Component *component, const Row *row) {
    const Pin *first = find_pin(check, component, row_word(row, SERIES_PIN));
    const Pin *second = find_pin(check, component, row_word(row, SERIES_PIN_2));
    if (first && first == second)
        set_ibischk(report(check, &bad_mapping, row_word(row, SERIES_PIN_2),
                           "this row joins pin %s to itself", QUOTED(pin_name(first))),
                    NULL);
    Str name = row_word(row, SERIES_MODEL);
    const Choice *choice = find_choice(check, name);
    if (!choice || !choice->any_traits)
        return;
    if (!(choice->any_traits & TYPE_SERIES))
        set_ibischk(shares(report(check, &bad_mapping, name,
                                  "%s is not a Series or Series_switch model", QUOTED(name)),
                           datum_type(choice->block)),
                    row->count > SERIES_GROUP ? "E2621" : "E2623");
    else if (row->count <= SERIES_GROUP && choice->all_traits & TYPE_SWITCH)
        set_ibischk(report(check, &groups, name,
                           "%s is a Series_switch, so its row needs a function_table_group",
                           QUOTED(name)),
                    NULL);
    else if (row->count > SERIES_GROUP && !(choice->any_traits & TYPE_SWITCH))
        warn(report(check, &groups, row_word(row, SERIES_GROUP),
                    "%s is not a Series_switch, so it has no function_table_group", QUOTED(name)));
}

static void check_states(Check *check, const Block *states, const Map *defined) {
    Map named = {0};
    FOR_EACH_ROW (state, states) {
        if (state->count < 2)
            warn(report(check, &groups, state->text, "this state names no group"));
        for (size_t i = 1; i < state->count; i++)
            if (set_add(check->scratch, &named, row_word(state, i)) &&
                !map_get(defined, row_word(state, i)))
                set_ibischk(warn(report(check, &groups, row_word(state, i),
                                        "no row of [Series Pin Mapping] has the group %s",
                                        QUOTED(row_word(state, i)))),
                            "W2507");
    }
    FOR_EACH (const MapEntry, group, defined->entries)
        if (block_is_whole(states) && !map_get(&named, group->key))
            set_ibischk(shares(report(check, &groups, group->key,
                                      "no state of [Series Switch Groups] names the group %s",
                                      QUOTED(group->key)),
                               (Datum){states, DATUM_STATES, NO_STR}),
                        NULL);
}

static void check_component(Check *check, const Component *component) {
    FOR_EACH (const Pin, pin, component->pins)
        if (pin->choice && pin->choice->all_traits & TYPE_SERIES)
            add_help(report(check, &on_a_pin, row_word(pin->row, PIN_MODEL_NAME),
                            "pin %s has the series model %s", QUOTED(pin_name(pin)),
                            QUOTED(row_word(pin->row, PIN_MODEL_NAME))),
                     "name it in [Series Pin Mapping], and give the pin its shunt model or NC");
    const Block *mapping = block_child(component->block, KW_SERIES_PIN_MAPPING);
    const Block *states = block_child(component->block, KW_SERIES_SWITCH_GROUPS);
    Map defined = {0};
    const Row *switched = NULL;
    FOR_EACH_ROW (row, mapping) {
        if (row->damaged)
            continue;
        check_mapping_row(check, component, row);
        const Choice *choice = map_get(&check->document->choice_named, row_word(row, SERIES_MODEL));
        if (row->count > SERIES_GROUP)
            set_add(check->scratch, &defined, row_word(row, SERIES_GROUP));
        if (row->count > SERIES_GROUP && !switched && choice && choice->any_traits & TYPE_SWITCH)
            switched = row;
    }
    if (switched && !states && !component->block->cut_off)
        set_ibischk(report(check, &missing_state, row_word(switched, SERIES_GROUP),
                           "switch groups are used, but there is no [Series Switch Groups]"),
                    NULL);
    if (states && !(mapping && mapping->damaged))
        check_states(check, states, &defined);
}

const RuleSet series_rules = {RULES(&wrong_type, &missing_state, &missing_partner, &empty, &active,
                                    &vds, &weaker_when_on, &on_a_pin, &bad_mapping, &groups),
                              .component = check_component, .model = check_model};
