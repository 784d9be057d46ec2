/* Compares the timing test load and Vmeas with the I-V tables and the thresholds. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(vmeas_unreached, 9128, "dc/vmeas-unreached", WARNING,
     "The output cannot cross Vmeas into its test load",
     "Delays are measured at the moment when the output crosses Vmeas, with Rref to Vref as its "
     "load. If both DC levels are on the same side of Vmeas, the output never crosses it. Values "
     "in [Model Spec] override those in [Model].",
     .ibischk = "W1500 W1515", .size = "gap_v", .effect = EFFECT_TIMING);
RULE(vmeas_thresholds, 9129, "dc/vmeas-outside-thresholds", NOTE,
     "Vmeas is not between Vinl and Vinh",
     "In an I/O model the timing level normally lies between the input thresholds.",
     .ibischk = "C0182 C0183", .quality = "5.2.1", .effect = EFFECT_TIMING);

static const double SHORT_CIRCUIT = 1e-9; /* ohm: Rref = 0 ties the pin to Vref */

typedef struct {
    ParameterId vmeas, rref, vref;
} TestLoadNames;

static Range test_value(const Model *model, ParameterId for_edge, ParameterId in_spec,
                        ParameterId in_model) {
    Range own = range_of_parameter(block_child(model->block, KW_MODEL_SPEC), for_edge);
    return own.row ? own : model_specified(model, in_spec, in_model);
}

/* An open driver pulls one way only; its load must pull the other way, past Vmeas. */
static void explain_test_load(Check *check, Finding *finding, const Model *model, Range vref,
                              double load_voltage, double vmeas) {
    bool pulls_up = model_is(model, TYPE_PULLS_UP);
    if (!model_is_open(model) || (pulls_up ? load_voltage < vmeas : load_voltage > vmeas)) {
        add_help(finding, "take Vmeas, Rref and Vref from the datasheet's timing test circuit");
        return;
    }
    add_help(finding,
             "this driver only pulls %s, and Vref %s %s, so nothing pulls the pin %s; set "
             "Vref to the voltage of the pull-%s resistor",
             pulls_up ? "up" : "down", vref.row ? "is" : "defaults to", SI(load_voltage, "V"),
             pulls_up ? "below Vmeas" : "above Vmeas", pulls_up ? "down" : "up");
    if (vref.row)
        add_related(check, finding, range_text(vref, TYP), "Vref");
}

static void check_test_load(Check *check, const Circuit *circuit, TestLoadNames names) {
    const Model *model = circuit->model;
    Range vmeas = test_value(model, names.vmeas, P_SPEC_VMEAS, P_VMEAS);
    Range rref = test_value(model, names.rref, P_SPEC_RREF, P_RREF);
    Range vref = test_value(model, names.vref, P_SPEC_VREF, P_VREF);
    FOR_EACH_CORNER (corner) {
        Load load = {rref.at[corner] == 0 ? SHORT_CIRCUIT : rref.at[corner],
                     vref.row ? vref : range_of_value(0)};
        double low = circuit_level(circuit, STATE_LOW, load, corner);
        double high = circuit_level(circuit, STATE_HIGH, load, corner);
        double level = vmeas.at[corner];
        if (!(level > fmax(low, high) || level < fmin(low, high)) || !is_known(low + high) ||
            !circuit_has_corner(circuit, corner))
            continue;
        Finding *finding =
            report(check, &vmeas_unreached, range_text(vmeas, corner),
                   "the output swings from %s to %s, and never crosses Vmeas = %s",
                   level_apart(low, level).text, level_apart(high, level).text, SI(level, "V"));
        add_detail(finding, "into the test load of %s to %s", SI(rref.at[corner], "ohm"),
                   SI(load.voltage.at[corner], "V"));
        explain_test_load(check, finding, model, vref, load.voltage.at[corner], level);
        set_ibischk(finding, vmeas.row->parameter == names.vmeas ? "W1515" : "W1500");
        add_value(finding, "vmeas_v", level);
        add_value(finding, "low_v", low);
        add_value(finding, "high_v", high);
        add_value(finding, "gap_v", fmin(fabs(level - low), fabs(level - high)));
        mark_load_line(finding, NULL, level > high ? STATE_HIGH : STATE_LOW, corner, load,
                       (Level){"Vmeas", level, END},
                       (Level){"I-V tables", level > high ? high : low, END});
        depends_on_range(finding, vmeas, corner);
        depends_on_range(finding, rref, corner);
        depends_on_range(finding, vref, corner);
        depends_on_drivers(finding, model, corner);
        invalidates(finding, (Datum){vmeas.row, DATUM_VMEAS_REACHED, NO_STR});
        if (!vref.row)
            depends_on(finding, (Datum){model->block, DATUM_TEST_LOAD, NO_STR});
        return;
    }
}

static void check_vmeas_between_thresholds(Check *check, const Model *model) {
    Range vmeas = range_of_parameter(model->block, P_VMEAS);
    double vinl = parameter_number(model->block, P_VINL);
    double vinh = parameter_number(model->block, P_VINH);
    if (!model_is(model, TYPE_RECEIVES) || !(vinl <= vinh) ||
        !(vmeas.at[TYP] <= vinl || vmeas.at[TYP] >= vinh))
        return;
    Finding *finding = report(check, &vmeas_thresholds, range_text(vmeas, TYP),
                              "Vmeas = %s is not between Vinl = %s and Vinh = %s",
                              SI(vmeas.at[TYP], "V"), SI(vinl, "V"), SI(vinh, "V"));
    set_ibischk(finding, vmeas.at[TYP] <= vinl ? "C0182" : "C0183");
    set_quality_hint(finding, true); /* a comment may explain it */
    depends_on(finding, (Datum){vmeas.row, DATUM_VMEAS_REACHED, NO_STR});
    depends_on_fields(finding, vmeas.row);
    depends_on_fields(finding,
                      block_parameter(model->block, vmeas.at[TYP] <= vinl ? P_VINL : P_VINH));
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (circuit_drives(circuit))
        check_test_load(check, circuit,
                        (TestLoadNames){P_VMEAS_RISING, P_RREF_RISING, P_VREF_RISING});
    if (circuit_drives(circuit) && block_child(model->block, KW_MODEL_SPEC))
        check_test_load(check, circuit,
                        (TestLoadNames){P_VMEAS_FALLING, P_RREF_FALLING, P_VREF_FALLING});
    if (model_is(model, TYPE_DRIVES))
        check_vmeas_between_thresholds(check, model);
}

const RuleSet dc_test_load_rules = {RULES(&vmeas_unreached, &vmeas_thresholds),
                                    .model = check_model, .is_electrical = true};
