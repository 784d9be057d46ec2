/* Checks [Submodel] and [Add Submodel]. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

RULE(undefined, 9270, "submodel/undefined", ERROR,
     "[Add Submodel] names a submodel that is not defined",
     "It must be a [Submodel] of the same file (section 6.2). Names are case-sensitive.",
     .effect = EFFECT_REFUSAL);
RULE(unused, 9271, "submodel/unused", WARNING, "A submodel is never added",
     "No [Add Submodel] names it, so no simulation can reach it (section 6.2).",
     .effect = EFFECT_FORM);
RULE(mode, 9272, "submodel/mode", ERROR,
     "A submodel is added twice, or for a mode that the model is never in",
     "Driving conflicts with a type that cannot drive, and Non-Driving with one that cannot be "
     "turned off (section 6.1). It is a warning if a submodel is added twice, or if a Fall_back "
     "submodel, which acts only while driving, is added for Non-Driving.",
     .effect = EFFECT_REFUSAL);
RULE(missing, 9273, "submodel/missing-part", ERROR,
     "A submodel lacks something that its type needs",
     "Dynamic_clamp needs a clamp table, and each pulse table needs its clamp and trigger (section "
     "6.2). Bus_hold and Fall_back need a driver table, [Ramp] and both triggers.",
     .effect = EFFECT_REFUSAL);
RULE(unexpected, 9274, "submodel/unexpected-part", ERROR,
     "A submodel has something that its type does not use",
     "Fall_back has only one driver table, Off_delay is for a Bus_hold with one driver table, and "
     "no submodel has [Composite Current] (section 6.2). A table that the type merely ignores, "
     "such as a driver table in a Dynamic_clamp, is a note.",
     .effect = EFFECT_REFUSAL);
RULE(trigger, 9275, "submodel/trigger-unreached", WARNING,
     "A trigger lies beyond the end of the submodel's waveform",
     "The edge never crosses V_trigger_r or V_trigger_f, so the submodel may never switch. If the "
     "trigger is meant never to be reached, waive the finding.",
     .ibischk = "W2442 W2444",
     .help = "if the submodel is meant to switch, set the trigger to a level that the edge crosses "
             "in every corner",
     .effect = EFFECT_RESULTS);
RULE(pulse, 9276, "submodel/pulse-offset", ERROR, "A pulse table does not end where it starts",
     "The first and last values of a pulse table must be equal (section 6.2). Otherwise the clamp "
     "stays shifted after the first trigger.",
     .effect = EFFECT_RESULTS);

RULE(long_name, 9278, "submodel/long-name", NOTE, "A submodel's name has over 20 characters",
     "IBIS allows a model 40 characters, but a submodel only 20 (section 6.2). ibischk accepts 40.",
     .effect = EFFECT_FORM);

enum { FIRST_FALL_BACK = 40, MAX_SUBMODEL_NAME = 20 };

static void check_additions(Check *check, const Model *model) {
    const Block *additions = block_child(model->block, KW_ADD_SUBMODEL);
    Map seen = {0};
    FOR_EACH_ROW (row, additions) {
        Str name = row_word(row, 0);
        Str when = row_word(row, 1);
        const Model *submodel = map_get(&check->document->submodel_named, name);
        bool can_be_off = !model_is(model, TYPE_DRIVES) || model_is(model, TYPE_HAS_ENABLE);
        if (!submodel && !check->ast->lost_definitions)
            suggest_from(
                check,
                report(check, &undefined, name, "the submodel %s is not defined", QUOTED(name)),
                name, &check->document->submodel_named);
        if (!set_add(check->scratch, &seen, name))
            set_severity(
                report(check, &mode, name, "the submodel %s is already added", QUOTED(name)),
                WARNING);
        if (model->type && ((str_is(when, "Driving") && !model_is(model, TYPE_DRIVES)) ||
                            (str_is(when, "Non-Driving") && !can_be_off)))
            report(check, &mode, when, "a model of type %s is never %s", model->type->name,
                   PLAIN(when));
        else if (submodel &&
                 str_is(parameter_word(submodel->block, P_SUBMODEL_TYPE), "Fall_back") &&
                 str_is(when, "Non-Driving"))
            set_severity(
                report(check, &mode, when, "a Fall_back submodel acts only while the model drives"),
                WARNING);
    }
}

static void require_part(Check *check, const Model *submodel, bool is_present, const char *what) {
    if (!is_present)
        set_subject(
            shares(report(check, &missing, submodel->block->heading, "the %s submodel %s has no %s",
                          PLAIN(parameter_word(submodel->block, P_SUBMODEL_TYPE)),
                          QUOTED(submodel->name), what),
                   datum_type(submodel->block)),
            str_of(what));
}

static void report_unexpected(Check *check, const Model *submodel, const Block *block,
                              Severity severity) {
    if (block)
        set_severity(report(check, &unexpected, block->heading,
                            "this %s submodel has no use for [%s]",
                            PLAIN(parameter_word(submodel->block, P_SUBMODEL_TYPE)),
                            keyword_name(block->keyword)),
                     severity);
}

static void check_pulse(Check *check, const Model *submodel, KeywordId keyword, IvTable clamp,
                        ParameterId trigger_name) {
    const Block *block = block_child(submodel->block, keyword);
    if (!block)
        return;
    require_part(check, submodel, submodel->tables[clamp], keyword_label(iv_keyword(clamp)).text);
    require_part(check, submodel,
                 block_parameter(block_child(submodel->block, KW_SUBMODEL_SPEC), trigger_name),
                 parameter_name(trigger_name));
    for (Corner corner = TYP; table_is_usable(block) && corner < CORNER_COUNT; corner++) {
        size_t last = block->table->count - 1;
        const double *offset = block->table->y[corner];
        if (fabs(to_millivolt(offset[last] - offset[0])) > 0) {
            Finding *finding =
                report(check, &pulse, table_cell(check->ast, block->table, last, 1 + corner),
                       "[%s] starts at %s, but ends at %s", keyword_name(keyword),
                       SI(offset[0], "V"), SI(offset[last], "V"));
            mark_point(finding, block, corner, block->table->x[last]);
            return;
        }
    }
}

static void check_trigger(Check *check, const Model *submodel, const Circuit *circuit,
                          bool rising) {
    Range level = range_of_parameter(block_child(submodel->block, KW_SUBMODEL_SPEC),
                                     rising ? P_V_TRIGGER_R : P_V_TRIGGER_F);
    for (size_t i = 0; i < submodel->waveforms.count; i++) {
        const Waveform *waveform = &submodel->waveforms.items[i];
        for (Corner corner = TYP; waveform->rising == rising && corner < CORNER_COUNT; corner++) {
            double end = circuit->endpoints[i].at[corner].written[END];
            if (!(rising ? level.at[corner] > end : level.at[corner] < end))
                continue;
            Finding *finding = report(
                check, &trigger, range_text(level, corner),
                "%s is %s, but the %s waveform ends at %s", parameter_name(level.row->parameter),
                SI(level.at[corner], "V"), rising ? "rising" : "falling", SI(end, "V"));
            add_related(check, finding, waveform->block->heading, "that waveform");
            set_ibischk(finding, rising ? "W2442" : "W2444");
            mark_levels(finding, waveform, corner, (Level){"trigger", level.at[corner], END},
                        (Level){"waveform", end, END});
            return;
        }
    }
}

static void check_submodel(Check *check, const Model *submodel, const Circuit *circuit) {
    const Block *block = submodel->block;
    const Block *spec = block_child(block, KW_SUBMODEL_SPEC);
    Str type = parameter_word(block, P_SUBMODEL_TYPE);
    bool has_both = submodel->tables[PULLUP] && submodel->tables[PULLDOWN];
    if (str_is(type, "Dynamic_clamp")) {
        bool is_pulsed =
            block_child(block, KW_GND_PULSE_TABLE) || block_child(block, KW_POWER_PULSE_TABLE);
        require_part(check, submodel,
                     is_pulsed || submodel->tables[GND_CLAMP] || submodel->tables[POWER_CLAMP],
                     "clamp table");
        check_pulse(check, submodel, KW_GND_PULSE_TABLE, GND_CLAMP, P_V_TRIGGER_F);
        check_pulse(check, submodel, KW_POWER_PULSE_TABLE, POWER_CLAMP, P_V_TRIGGER_R);
        report_unexpected(check, submodel, submodel->tables[PULLDOWN], NOTE);
        report_unexpected(check, submodel, submodel->tables[PULLUP], NOTE);
    } else if (type.length) {
        require_part(check, submodel, submodel->tables[PULLUP] || submodel->tables[PULLDOWN],
                     "[Pullup] or [Pulldown]");
        require_part(check, submodel, block_child(block, KW_RAMP), "[Ramp]");
        require_part(check, submodel, spec, "[Submodel Spec]");
        require_part(check, submodel, !spec || block_parameter(spec, P_V_TRIGGER_R), "V_trigger_r");
        require_part(check, submodel, !spec || block_parameter(spec, P_V_TRIGGER_F), "V_trigger_f");
        report_unexpected(check, submodel, block_child(block, KW_GND_PULSE_TABLE), NOTE);
        report_unexpected(check, submodel, block_child(block, KW_POWER_PULSE_TABLE), NOTE);
        report_unexpected(check, submodel,
                          has_both && str_is(type, "Fall_back") ? submodel->tables[PULLUP] : NULL,
                          ERROR);
    }
    const Row *off_delay = block_parameter(spec, P_OFF_DELAY);
    if (off_delay && type.length && (has_both || !str_is(type, "Bus_hold")))
        set_severity(report(check, &unexpected, off_delay->text,
                            "Off_delay is only for a Bus_hold submodel with one driver table"),
                     str_is(type, "Dynamic_clamp") ? WARNING : ERROR);
    FOR_EACH (const Waveform, waveform, submodel->waveforms)
        report_unexpected(check, submodel, block_child(waveform->block, KW_COMPOSITE_CURRENT),
                          ERROR);
    if (str_is(type, "Fall_back") && !version_allows(check->ast->version, FIRST_FALL_BACK))
        report(check, &unexpected, type, "Fall_back needs IBIS %s, but this file declares %s",
               VERSION(FIRST_FALL_BACK), VERSION(check->ast->version));
    /* A name that is too long even for a model is reported by syntax/too-long. */
    if (submodel->name.length > MAX_SUBMODEL_NAME &&
        submodel->name.length <= version_limit(check->ast->version, LIMIT_NAME))
        report(check, &long_name, submodel->name,
               "this name has %zu characters; IBIS allows a submodel %d", submodel->name.length,
               MAX_SUBMODEL_NAME);
    check_trigger(check, submodel, circuit, true);
    check_trigger(check, submodel, circuit, false);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!model->is_submodel)
        check_additions(check, model);
    else if (!model->block->cut_off)
        check_submodel(check, model, circuit);
}

static void check_use(Check *check) {
    FOR_EACH (const MapEntry, entry, check->document->submodel_named.entries) {
        const Model *submodel = entry->value;
        if (!submodel->used && !check->ast->lost_definitions)
            depends_on(report(check, &unused, submodel->name,
                              "the submodel %s is never added to a model", QUOTED(entry->key)),
                       datum_use(entry->key));
    }
}

const RuleSet submodel_rules = {
    RULES(&undefined, &unused, &mode, &missing, &unexpected, &trigger, &pulse, &long_name),
    .model = check_model, .file = check_use};
