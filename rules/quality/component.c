/* IBIS Quality sections 1 to 4: the claimed score, components and selectors. */
#include "checker/engine/finding_extras.h"
#include "rules/package/model.h"
#include "rules/quality/quality.h"
#include "rules/reference.h"

RULE(claim, 9400, "quality/claim", WARNING, "The file claims an IQ score that it does not reach",
     "'IQ Score:' in the notes or a comment is compared with the levels that were checked. A "
     "waived finding counts as an exception, and does not lower the score.",
     .quality_only = true, .file_wide = true, .effect = EFFECT_FORM);
QUALITY_RULE(package, 9401, "quality/package", "Package parasitics are missing or out of range",
             "[Package] has numbers in all columns, below 10 ohm, 100 nH and 100 pF, and spans the "
             "signal pins' values. Each signal pin has R, L and C or a package model, with a delay "
             "under 300 ps and an impedance under 100 ohm.",
             "3.1.1 3.1.2 3.2.2", .effect = EFFECT_RESULTS);
QUALITY_RULE(pins, 9402, "quality/pins", "A pin or pair is not described as the checklist requires",
             "Supply pins use POWER and GND. Both pins of a pair have one model. An input pair has "
             "a vdiff above zero and no delays; an output pair has all three delays.",
             "3.2.1 3.3.1 3.3.2", .effect = EFFECT_RESULTS);
QUALITY_RULE(power_delivery, 9403, "quality/power-delivery",
             "The component lacks what a power-aware simulation needs",
             "A component needs [Pin Mapping], one kind of coupled package model that covers the "
             "supply pins, and on-die decoupling.",
             "3.1.3 3.1.4 3.4.1 3.4.3", .effect = EFFECT_RESULTS);
QUALITY_RULE(
    selector, 9404, "quality/selector",
    "A selector's entry has no description that helps to choose",
    "Each row has a description, which is more than the model's name and differs from the others.",
    "4.1", .effect = EFFECT_FORM);

/* From IBIS Quality 3.1.2 and 3.2.2. */
static const double PACKAGE_LIMITS[] = {10, 100e-9, 100e-12};
static const double MAX_PIN_DELAY = 300e-12;
static const double MAX_PIN_IMPEDANCE = 100;
static const double ROUNDING = 0.005; /* [Package] is often written with fewer digits than [Pin] */

static Str level_of(Str score) {
    return str_skip(score, str_starts_with(score, "IQ") ? 2 : 0);
}

Str claimed_score(const Check *check) {
    static const char label[] = "IQ Score:";
    Str text = check->document->source.text;
    const char *found = check->ast->kind == FILE_IBS ? str_find(text, label) : NULL;
    if (!found)
        return NO_STR;
    Str rest = str_between(found + sizeof label - 1, str_end(text));
    Str line = str_next_part(&rest, '\n');
    Str score = str_next_word(&line);
    return level_of(score).length && is_digit(level_of(score).start[0]) ? score : NO_STR;
}

static void check_claim(Check *check) {
    Str score = claimed_score(check);
    Str digits = level_of(score);
    if (!score.length)
        return;
    check->result->claimed_quality = arena_format(&check->file->kept, "%s", PLAIN(score));
    if (digits.start[0] != '0')
        withdraw_at_quality_level(report(check, &claim, score,
                                         "the file claims %s, but checks of that level fail",
                                         PLAIN(score)),
                                  digits.start[0] - '0');
}

static void check_package_row(Check *check, const Component *component, const Row *row) {
    size_t kind = (size_t)(row->parameter - P_R_PKG);
    const char *name = parameter_name(row->parameter);
    const char *unit = parameters[row->parameter].value.unit;
    Range range = range_of_row(row);
    bool has_corners = is_known(row_number(row, MIN) + row_number(row, MAX));
    if (!has_corners)
        fail_quality(report(check, &package, row->text, "%s has NA for min or max", name), "3.1.1");
    if (range.at[MAX] >= PACKAGE_LIMITS[kind])
        fail_quality(report(check, &package, range_text(range, MAX), "%s is %s, not below %s", name,
                            SI(range.at[MAX], unit), SI(PACKAGE_LIMITS[kind], unit)),
                     "3.1.2");
    FOR_EACH (const Pin, pin, component->pins) {
        double value = row_number(pin->row, PIN_R + kind);
        if (has_corners && pin->kind == PIN_SIGNAL &&
            (value < (1 - ROUNDING) * range.at[MIN] || value > (1 + ROUNDING) * range.at[MAX])) {
            Finding *finding = fail_quality(report(check, &package, row->text,
                                                   "%s does not span pin %s, which has %s", name,
                                                   QUOTED(pin_name(pin)), SI(value, unit)),
                                            "3.1.2");
            add_related(check, finding, row_word(pin->row, PIN_R + kind), "that pin");
            set_site(finding, "pin %s", PLAIN(pin_name(pin)));
            shares(finding, (Datum){row, DATUM_PACKAGE_SPAN, NO_STR});
        }
    }
}

static void check_pin_parasitics(Check *check, const Component *component) {
    bool has_model = block_child(component->block, KW_PACKAGE_MODEL) ||
                     block_child(component->block, KW_INTERCONNECT_GROUP);
    FOR_EACH (const Pin, pin, component->pins) {
        double inductance = row_number(pin->row, PIN_L);
        double capacitance = row_number(pin->row, PIN_C);
        if (pin->kind != PIN_SIGNAL || has_model)
            continue;
        if (!is_known(row_number(pin->row, PIN_R) + inductance + capacitance))
            shares(fail_quality(report(check, &package, pin_name(pin),
                                       "pin %s has no R, L and C, and there is no package model",
                                       QUOTED(pin_name(pin))),
                                "3.2.2"),
                   (Datum){component, DATUM_PARASITICS, NO_STR});
        if (sqrt(inductance * capacitance) >= MAX_PIN_DELAY ||
            sqrt(inductance / capacitance) >= MAX_PIN_IMPEDANCE)
            fail_quality(
                report(check, &package, row_word(pin->row, PIN_L),
                       "pin %s has a delay of %s and an impedance of %s; the limits are %s and %s",
                       QUOTED(pin_name(pin)), SI(sqrt(inductance * capacitance), "s"),
                       SI(sqrt(inductance / capacitance), "ohm"), SI(MAX_PIN_DELAY, "s"),
                       SI(MAX_PIN_IMPEDANCE, "ohm")),
                "3.2.2");
    }
}

static void check_pair(Check *check, const Component *component, const Row *row) {
    const Pin *plus = component_pair(component, row)->pins[DIFF_PIN];
    const Pin *minus = component_pair(component, row)->pins[DIFF_INVERTING_PIN];
    const Model *model = pin_model(plus);
    if (!model || !minus || row->damaged)
        return;
    if (plus->choice != minus->choice)
        hint_quality(
            report(check, &pins, row->text,
                   "the pins of this pair have different models; a comment should say why"),
            "3.3.1");
    size_t delays = 0;
    FOR_EACH_CORNER (corner)
        delays += is_known(row_number(row, DIFF_TDELAY + corner));
    unsigned traits = plus->choice->any_traits;
    if (traits & TYPE_RECEIVES && !(row_number(row, DIFF_VDIFF) > 0))
        fail_quality(report(check, &pins, row_word(row, DIFF_VDIFF),
                            "a pair that receives needs a vdiff above zero"),
                     "3.3.2");
    if (traits & TYPE_DRIVES ? delays < CORNER_COUNT : delays > 0)
        fail_quality(report(check, &pins, row_word(row, DIFF_TDELAY),
                            traits & TYPE_DRIVES
                                ? "a pair that drives needs numbers for all three delays"
                                : "an input pair has NA for every delay"),
                     "3.3.2");
}

static void check_supply_coverage(Check *check, const Component *component, const Block *named) {
    const Outline *outline = search_package(check, block_name(named), false);
    if (!outline)
        return;
    Map merged = {0};
    FOR_EACH (const Merge, merge, outline->merges)
        set_add(check->scratch, &merged, merge->merged);
    size_t covered = 0;
    size_t left_out = 0;
    FOR_EACH (const Pin, pin, component->pins)
        if (pin_is_supply(pin))
            ++*(map_get(outline_pins(check, outline), pin_name(pin)) ||
                        map_get(&merged, pin_name(pin))
                    ? &covered
                    : &left_out);
    if (!outline->is_coupled || !covered)
        fail_quality(report(check, &power_delivery, block_name(named), "the package model has %s",
                            covered ? "no coupling" : "no supply pin"),
                     "3.1.3");
    else if (left_out)
        hint_quality(
            report(check, &power_delivery, block_name(named),
                   "the package model leaves out %zu supply pin%s; if they are merged, it needs "
                   "[Merged Pins]",
                   left_out, plural(left_out)),
            "3.4.3");
}

static void check_power_delivery(Check *check, const Component *component) {
    const Block *block = component->block;
    const Block *named = block_child(block, KW_PACKAGE_MODEL);
    bool has_network =
        block_child(block, KW_INTERCONNECT_GROUP) || block_child(block, KW_CIRCUIT_CALL);
    if (!block_child(block, KW_PIN_MAPPING))
        fail_quality(
            report(check, &power_delivery, block->heading, "the component has no [Pin Mapping]"),
            "3.4.1");
    if (!named && !has_network)
        fail_quality(report(check, &power_delivery, block->heading,
                            "the component has no package model with coupled supply pins"),
                     "3.1.3");
    else if (named && block_child(block, KW_INTERCONNECT_GROUP))
        hint_quality(report(check, &power_delivery, named->heading,
                            "the component mixes [Package Model] with interconnect models"),
                     "3.1.3");
    else if (named)
        check_supply_coverage(check, component, named);
    if (!has_network && !block_child(block, KW_PDN_DOMAIN))
        fail_quality(
            report(check, &power_delivery, block->heading,
                   "the component has no on-die decoupling: no [PDN Domain], interconnect model "
                   "or circuit call"),
            "3.1.4");
}

static void check_component(Check *check, const Component *component) {
    const Block *values = block_child(component->block, KW_PACKAGE);
    const Block *pairs = block_child(component->block, KW_DIFF_PIN);
    FOR_EACH_ROW (row, values)
        if (!row->damaged)
            check_package_row(check, component, row);
    check_pin_parasitics(check, component);
    FOR_EACH (const Pin, pin, component->pins)
        if (pin->kind == PIN_SIGNAL &&
            word_index("VDD VCC VSS GND VDDQ VSSQ VCCIO", pin_signal(pin)) >= 0)
            hint_quality(report(check, &pins, pin_signal(pin),
                                "pin %s is named like a supply, but has a buffer model",
                                QUOTED(pin_name(pin))),
                         "3.2.1");
    FOR_EACH_ROW (row, pairs)
        check_pair(check, component, row);
    check_power_delivery(check, component);
}

static void check_block(Check *check, const Block *block) {
    Map descriptions = {0};
    for (size_t i = 0; block->keyword == KW_MODEL_SELECTOR && i < block->rows.count; i++) {
        const Row *row = &block->rows.items[i];
        if (row->count < 2)
            fail_quality(report(check, &selector, row->text, "the entry %s has no description",
                                QUOTED(row_word(row, 0))),
                         "4.1");
        else if (str_alike(row_word(row, 0), row_word(row, 1)) ||
                 !set_add(check->scratch, &descriptions, row_word(row, 1)))
            hint_quality(report(check, &selector, row_word(row, 1),
                                "this description only repeats the name or another entry"),
                         "4.1");
    }
}

const RuleSet quality_component_rules = {RULES(&claim, &package, &pins, &power_delivery, &selector),
                                         .file = check_claim, .block = check_block,
                                         .component = check_component, .quality_only = true};
