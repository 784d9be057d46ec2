/* Checks how the waveforms were recorded: their lead-in, their time step and their fixture. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(lead_in, 9455, "wave/long-lead-in", NOTE,
     "The idle time before the edges is longer than the edges",
     "A simulator needs a table's whole length between two edges, so time in which nothing happens "
     "lowers the highest bit rate. [Initial Delay] (section 6.1, from IBIS 6.1) tells it how much "
     "to cut. The value given is the time until the first table of each corner has moved by 1%, "
     "rounded down.",
     .size = "lead_in_s", .effect = EFFECT_RESULTS,
     .advice = "Edges overlap at high bit rates. Cut the same time from all waveforms, or give "
               "[Initial Delay].");
RULE(dut, 9456, "wave/dut-parasitics", NOTE, "A waveform was taken through R_dut, L_dut or C_dut",
     "IBIS discourages them (section 6.1, page 86), and many simulators ignore them, so that the "
     "package counts twice.",
     .effect = EFFECT_RESULTS);

RULE(
    large_c_fixture, 9457, "wave/large-c-fixture", NOTE,
    "A fixture's capacitance determines the edge time",
    "A simulator must take C_fixture out of the waveform again, and some ignore it. It is reported "
    "when it is over twice C_comp, so that the table shows more of the fixture than of the buffer.",
    .size = "c_fixture_f/c_comp_f", .effect = EFFECT_RESULTS);
RULE(
    coarse, 9458, "wave/coarse-edge", NOTE, "An edge lies inside one time step",
    "A simulator draws a straight line from row to row, so the time step sets the edge's slope. It "
    "is reported when no row lies between 20% and 80% of the swing, unless [Ramp] shows that the "
    "edge really is as slow as that line.",
    .once_per_table = true, .effect = EFFECT_RESULTS);

RULE(edge_offset, 9449, "wave/edge-offset", NOTE,
     "One edge comes much later in its tables than the other",
     "All waveforms of a model count time from the input's transition (section 6.1), so a later "
     "edge makes every pulse longer or shorter. It is reported when the 50% points of the rising "
     "and the falling waveforms of a push-pull driver are over three edge times apart.",
     .size = "offset_s",
     .help = "unless the buffer distorts the duty cycle by this much, take both edges with the "
             "input's transition at the same time",
     .effect = EFFECT_RESULTS);

/* A fraction of the swing: half of what power/initial-delay allows. */
static const double IDLE_TOLERANCE = 0.01;

typedef struct {
    double first_row, starts_moving, settles;
} Activity;

/* The pre-driver draws current before the pin moves, and that must not be cut off. */
static double current_start_time(Check *check, const Waveform *waveform, Corner corner) {
    const Block *block = block_child(waveform->block, KW_COMPOSITE_CURRENT);
    if (!table_is_usable(block))
        return NAN;
    Curve curve = curve_of_table(check->scratch, block->table, corner);
    return curve_leaves_start(curve, IDLE_TOLERANCE *
                                         curve_peak(curve, curve.x[0], curve.x[curve.count - 1]));
}

static Activity activity_of(const Circuit *circuit, Corner corner) {
    Activity activity = {NAN, NAN, NAN};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Edge *edge = &circuit->edges[i].at[corner];
        if (!is_known(edge->begins))
            continue;
        activity.first_row = fmin(activity.first_row, edge->curve.x[0]);
        activity.starts_moving =
            fmin(activity.starts_moving,
                 curve_leaves_start(edge->curve, IDLE_TOLERANCE * fabs(edge->swing)));
        activity.settles = fmax(activity.settles, edge->settles);
    }
    return activity;
}

static void add_delay(Text *line, double seconds) {
    if (!is_known(seconds)) {
        text_add(line, " NA");
        return;
    }
    double step = pow(10, floor(log10(seconds)) - 1);
    text_format(line, " %gn", seconds > 0 ? floor(seconds / step + 1e-9) * step * 1e9 : 0);
}

static void check_lead_in(Check *check, const Model *model, const Circuit *circuit) {
    Activity typ = activity_of(circuit, TYP);
    double idle = typ.starts_moving - typ.first_row;
    if (!(idle > typ.settles - typ.starts_moving) || block_child(model->block, KW_INITIAL_DELAY) ||
        model->scheduled || block_child(model->block, KW_DRIVER_SCHEDULE))
        return;
    Text voltages = {.arena = check->scratch};
    Text currents = {.arena = check->scratch};
    bool has_currents = false;
    FOR_EACH_CORNER (corner) {
        double starts_moving = activity_of(circuit, corner).starts_moving;
        double current = NAN;
        FOR_EACH (const Waveform, waveform, model->waveforms)
            current = fmin(current, current_start_time(check, waveform, corner));
        has_currents |= is_known(current);
        add_delay(&voltages, starts_moving);
        add_delay(&currents, is_known(starts_moving) ? fmin(current, starts_moving) : NAN);
    }
    const Block *first = model->waveforms.items[0].block;
    Finding *finding = report(
        check, &lead_in, first->heading, "the waveforms are idle for %s, and then change for %s",
        SI(to_digits(idle, 3), "s"), SI(to_digits(typ.settles - typ.starts_moving, 3), "s"));
    bool has_keyword = version_allows(check->ast->version, keywords[KW_INITIAL_DELAY].since);
    add_help(finding, "%s [Initial Delay] with 'V-T%s'%s%s%s",
             has_keyword ? "add" : "cut that time from all tables alike or, from IBIS 6.1, add",
             text_string(&voltages), has_currents ? " and 'I-T" : "",
             has_currents ? text_string(&currents) : "", has_currents ? "'" : "");
    add_value(finding, "lead_in_s", idle);
    depends_on(finding, datum_axis(first));
    set_mark(finding, (Mark){.kind = MARK_INTERVAL,
                             .block = first,
                             .from = typ.first_row,
                             .to = typ.starts_moving});
}

static void check_dut(Check *check, const Model *model) {
    FOR_EACH (const Waveform, waveform, model->waveforms) {
        for (ParameterId part = P_R_DUT; part <= P_C_DUT; part++) {
            const Row *row = block_parameter(waveform->block, part);
            if (!(row_number(row, 0) > 0))
                continue;
            Finding *finding =
                report(check, &dut, row->text,
                       "this waveform was taken through %s, which simulators may ignore",
                       parameter_name(part));
            add_help(finding,
                     "take the waveforms at the die, and describe the package in the [Component]");
            shares(finding, (Datum){model->block, DATUM_PACKAGE_IN_THE_FIXTURE, NO_STR});
        }
    }
}

static void check_c_fixture(Check *check, const Model *model, const Waveform *waveform) {
    const double most = 2; /* times C_comp: the fixture then has two thirds of the load */
    const Row *row = block_parameter(waveform->block, P_C_FIXTURE);
    double c_comp = row ? model_die_capacitance(model, TYP) : NAN;
    if (!(c_comp > 0 && row_number(row, 0) > most * c_comp))
        return;
    Finding *finding =
        report(check, &large_c_fixture, row_word(row, 0),
               "C_fixture is %s and C_comp only %s, so this waveform shows mostly its fixture",
               SI(row_number(row, 0), "F"), SI(c_comp, "F"));
    add_help(finding, "take the waveforms into a resistor alone");
    add_value(finding, "c_fixture_f", row_number(row, 0));
    add_value(finding, "c_comp_f", c_comp);
    depends_on_fields(finding, row);
    shares(finding, (Datum){model->block, DATUM_CAPACITANCE_IN_THE_FIXTURE, NO_STR});
}

static void check_time_step(Check *check, const Model *model, const Waveform *waveform,
                            const Edge *edge) {
    const double same_time = 1.2; /* [Ramp] has another load than most waveforms */
    size_t row = 1;
    while (row + 1 < edge->curve.count && edge->curve.x[row] < edge->from)
        row++;
    double ramp = ramp_number(model_ramp_row(model, waveform->rising), TYP, RAMP_DT);
    if (!is_known(edge->to) || !(edge->curve.x[row] > edge->to) ||
        edge_time(edge) < same_time * ramp)
        return;
    Finding *finding =
        report(check, &coarse, cell_near(check, waveform->block, TYP, edge->curve.x[row]),
               "this %s edge lies inside one time step of %s", waveform_edge_name(waveform),
               SI(edge->curve.x[row] - edge->curve.x[row - 1], "s"));
    if (is_known(ramp))
        add_detail(finding, "[Ramp] gives it %s", SI(ramp, "s"));
    add_help(finding, "simulate with a smaller time step, and keep several rows on the edge");
    mark_point(finding, waveform->block, TYP, edge->curve.x[row]);
    depends_on_table(finding, waveform->block, TYP);
    depends_on_rows_near(finding, waveform->block, TYP, edge->curve.x[row]);
    shares(finding, (Datum){model->block, DATUM_TIME_STEP, NO_STR});
}

static void check_edge_offset(Check *check, const Model *model, const Circuit *circuit) {
    const double max_edge_times = 3;
    double earliest[EDGE_COUNT] = {NAN, NAN};
    double latest[EDGE_COUNT] = {NAN, NAN};
    const Block *first[EDGE_COUNT] = {0};
    double slowest = 0;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Edge *edge = &circuit->edges[i].at[TYP];
        EdgeKind kind = model->waveforms.items[i].rising ? RISING : FALLING;
        earliest[kind] = fmin(earliest[kind], edge->middle);
        latest[kind] = fmax(latest[kind], edge->middle);
        first[kind] = first[kind] ? first[kind] : model->waveforms.items[i].block;
        slowest = fmax(slowest, edge_time(edge));
    }
    EdgeKind late = earliest[RISING] > earliest[FALLING] ? RISING : FALLING;
    EdgeKind early = late == RISING ? FALLING : RISING;
    double offset = earliest[late] - latest[early];
    if (!first[late] || !model_is_push_pull(model) || model->scheduled ||
        !model_has_one_stage(model) || !(offset > max_edge_times * slowest))
        return;
    Finding *finding = report(check, &edge_offset, first[late]->heading,
                              "the %s edge comes %s later than the %s one", edge_name(late),
                              SI(to_digits(offset, 2), "s"), edge_name(early));
    add_detail(finding, "the edges themselves take %s", SI(to_digits(slowest, 2), "s"));
    add_value(finding, "offset_s", offset);
    depends_on(depends_on(finding, datum_axis(first[late])), datum_axis(first[early]));
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!model->is_submodel)
        check_lead_in(check, model, circuit);
    check_edge_offset(check, model, circuit);
    check_dut(check, model);
    for (size_t i = 0; i < model->waveforms.count; i++) {
        check_c_fixture(check, model, &model->waveforms.items[i]);
        if (is_known(circuit->edges[i].at[TYP].from))
            check_time_step(check, model, &model->waveforms.items[i], &circuit->edges[i].at[TYP]);
    }
}

const RuleSet wave_setup_rules = {RULES(&lead_in, &dut, &large_c_fixture, &coarse, &edge_offset),
                                  .model = check_model};
