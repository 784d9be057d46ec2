/* Checks the pins of [Diff Pin]. rules/diff.c compares the models of the two pins. */
#include "rules/pin/list.h"

RULE(reused, 9165, "pin/pair-reuses-pin", ERROR,
     "A pin is in two differential pairs, or paired with itself",
     "A pin has one partner (section 5). A pin in two pairs is a warning, and one paired with "
     "itself an error.",
     .ibischk = "W0812 W0815 E0804", .effect = EFFECT_REFUSAL);
RULE(on_rail, 9166, "pin/pair-on-rail", WARNING,
     "A differential pair includes a POWER, GND or NC pin", "Both halves of a pair are buffers.",
     .effect = EFFECT_RESULTS);
RULE(unpaired, 9167, "pin/unpaired", NOTE,
     "A pin is in no differential pair, but other pins use its model in pairs",
     "Its row may be missing from [Diff Pin].", .ibischk = "C0609 C0611", .effect = EFFECT_RESULTS);

RULE(two_models, 9164, "pin/pair-of-two-models", WARNING, "A true differential pair has two models",
     "A model of a _diff type describes both pins of its pair, so both name it (section 6.3). A "
     "tool uses one of the two.",
     .effect = EFFECT_RESULTS);

static void check_one_model(Check *check, const Row *row, const Pin *const pins[2]) {
    const Model *one = pin_model(pins[0]);
    const Model *other = pin_model(pins[1]);
    if (one && other && one != other && model_is(one, TYPE_DIFFERENTIAL) &&
        model_is(other, TYPE_DIFFERENTIAL))
        report(check, &two_models, row_word(row, DIFF_PIN),
               "this true differential pair has two models, %s and %s", QUOTED(one->name),
               QUOTED(other->name));
}

/* Returns whether the pin is valid as a half of this pair. */
static bool check_half(Check *check, const Row *row, const Pin *pin, size_t side) {
    Str name = row_word(row, side);
    if (pin_carries_no_signal(pin))
        report(check, &on_rail, name, "pin %s is %s, and cannot be half of a pair", QUOTED(name),
               PLAIN(row_word(pin->row, PIN_MODEL_NAME)));
    if (pin->pair != row &&
        !str_equal(row_word(row, DIFF_PIN), row_word(row, DIFF_INVERTING_PIN))) {
        Finding *finding =
            report(check, &reused, name, "pin %s is already in another pair", QUOTED(name));
        add_related(check, finding, pin->pair->text, "the other pair");
        set_severity(shares(finding, (Datum){row, DATUM_PAIR, NO_STR}), WARNING);
        set_ibischk(finding, side == DIFF_PIN ? "W0812" : "W0815");
    } else if (side == DIFF_INVERTING_PIN && str_equal(name, row_word(row, DIFF_PIN))) {
        set_ibischk(report(check, &reused, name, "pin %s is paired with itself", QUOTED(name)),
                    "E0804");
    } else {
        return !pin_carries_no_signal(pin);
    }
    return false;
}

static void check_component(Check *check, const Component *component) {
    FOR_EACH (const DiffPair, pair, component->pairs) {
        const Row *row = pair->row;
        bool is_valid = true;
        for (size_t side = DIFF_PIN; side <= DIFF_INVERTING_PIN && side < row->count; side++) {
            if (pair->pins[side])
                is_valid &= check_half(check, row, pair->pins[side], side);
            else /* find_pin() reports the undefined pin */
                find_pin(check, component, row_word(row, side));
        }
        if (is_valid)
            check_one_model(check, row, pair->pins);
    }
    FOR_EACH (const Pin, pin, component->pins) {
        const Model *model = pin->pair ? NULL : pin_model(pin);
        Str name = row_word(pin->row, PIN_MODEL_NAME);
        if (!model || !model->diff_pair || model_is(model, TYPE_DIFFERENTIAL))
            continue;
        Finding *finding = report(check, &unpaired, pin_name(pin),
                                  "pin %s is in no pair, but a pair uses its model %s",
                                  QUOTED(pin_name(pin)), QUOTED(name));
        add_related(check, finding, model->diff_pair->text, "a pair that uses it");
        depends_on(finding, datum_use(pin_name(pin)));
        shares(finding, (Datum){component, DATUM_PAIRS_OF_THE_MODEL, name});
        set_ibischk(
            finding,
            NUMBER_FOR(
                pin->choice->block->keyword, [KW_MODEL] = "C0611", [KW_MODEL_SELECTOR] = "C0609"));
    }
}

const RuleSet pin_pair_rules = {RULES(&reused, &on_rail, &unpaired, &two_models),
                                .component = check_component};
