/* Compares the first and last values of each waveform with the I-V tables and with each other. */
#include "rules/dc/submodels.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(mismatch, 9120, "dc/endpoint-mismatch", ERROR,
     "A waveform does not start or end where the I-V tables settle",
     "The first and last values of a waveform are DC levels. Each must lie where the fixture's "
     "load line meets the combined I-V curve of the low or high state. A difference above 2% of "
     "the waveform's swing is a warning, and above 10% an error (BUG47). Like ibischk, the message "
     "gives the difference as a percentage of the swing that the I-V tables give. Each end is "
     "reported for its worst corner. If one change corrects several mismatches, they are listed "
     "under the worst.",
     .ibischk = "W1503 E1503", .size = "mismatch",
     .help = "take the I-V tables and the waveforms from one netlist, at one supply and "
             "temperature, and check the fixture's values",
     .effect = EFFECT_RESULTS,
     .advice = "The simulator cannot satisfy both the I-V tables and the waveforms, so DC levels "
               "are wrong, or jump when the edge ends. The finding's help names the cause if one "
               "explains the difference: a waveform cut off early, a wrong R_fixture or V_fixture, "
               "swapped corners. Otherwise, extract both kinds of table with the same supply, "
               "temperature and process. Do not waive an error.");
RULE(no_operating_point, 9121, "dc/no-operating-point", ERROR,
     "A fixture's load line never meets the I-V curve",
     "The buffer has no DC level into that fixture, so no simulator can use the waveform. The "
     "current of some table has the wrong sign.",
     .ibischk = "E1503", .help = "check the sign of the currents in the driver and clamp tables",
     .effect = EFFECT_RESULTS);
RULE(discontinuity, 9122, "dc/edge-discontinuity", WARNING,
     "An edge does not start where the opposite edge ends",
     "With the same fixture, the rising waveform must end at the level where the falling waveform "
     "starts, and the falling one must end where the rising one starts. The first simulated edge "
     "of a buffer with pre-emphasis often starts from a wrong level. A difference above 2% of the "
     "swing is reported.",
     .size = "start_v-opposite_end_v", .effect = EFFECT_RESULTS);
RULE(wrong_direction, 9123, "dc/edge-direction", WARNING,
     "A rising waveform ends below its start, or a falling one above",
     "A waveform may overshoot and ring, but its last value must be above its first for a rising "
     "edge, and below it for a falling edge.",
     .help =
         "put the table under the keyword of the other edge, or check the polarity of its stimulus",
     .effect = EFFECT_RESULTS);

typedef struct {
    size_t index;
    Corner corner;
    End end;
    double share;
} Mismatch;

/* If two are nearly equal, the earlier is chosen, so that rounding errors do not pick the
 * corner. */
static bool is_worse(double share, double worst) {
    const double clearly = 1.001;
    return share > clearly * worst || (share > MISMATCH_ERROR) > (worst > MISMATCH_ERROR) ||
           (share > MISMATCH_WARNING) > (worst > MISMATCH_WARNING);
}

static Mismatch worse_of(Mismatch earlier, Mismatch later) {
    return is_worse(later.share, earlier.share) ? later : earlier;
}

static Mismatch mismatch_of(const Circuit *circuit, size_t index, Corner corner, End end) {
    return (Mismatch){index, corner, end,
                      endpoints_mismatch(&circuit->endpoints[index].at[corner], end)};
}

static Mismatch worst_at_end(const Circuit *circuit, size_t index, End end) {
    Mismatch worst = {.index = index, .end = end};
    FOR_EACH_CORNER (corner)
        worst = worse_of(worst, mismatch_of(circuit, index, corner, end));
    return worst;
}

static Mismatch worst_mismatch(const Circuit *circuit, size_t index) {
    Mismatch worst = {.index = index};
    FOR_EACH_CORNER (corner)
        for (End end = START; end < END_COUNT; end++)
            worst = worse_of(worst, mismatch_of(circuit, index, corner, end));
    return worst;
}

static size_t row_at_end(const Waveform *waveform, End end) {
    return end == START ? 0 : waveform->block->table->count - 1;
}

static Str cell_at_end(const Check *check, const Waveform *waveform, Corner corner, End end) {
    return table_cell(check->ast, waveform->block->table, row_at_end(waveform, end), 1 + corner);
}

/* Returns the mismatch as ibischk prints it, if the I-V tables give both levels. */
static double shown_share(const Circuit *circuit, Mismatch found) {
    double by_tables =
        endpoints_mismatch_by_tables(&circuit->endpoints[found.index].at[found.corner], found.end);
    return is_known(by_tables) ? by_tables : found.share;
}

static const char *describe_share(Check *check, const Circuit *circuit, Mismatch found) {
    double by_tables =
        endpoints_mismatch_by_tables(&circuit->endpoints[found.index].at[found.corner], found.end);
    if (!is_known(by_tables))
        return arena_format(check->scratch, "%s of the waveform's swing", PERCENT(found.share));
    if (by_tables > MISMATCH_WARNING &&
        (by_tables > MISMATCH_ERROR) == (found.share > MISMATCH_ERROR))
        return arena_format(check->scratch, "%s of the I-V swing", PERCENT(by_tables));
    return arena_format(
        check->scratch,
        "%s of the I-V swing and %s of the waveform's swing, to which the limits apply",
        PERCENT(by_tables), PERCENT(found.share));
}

static void add_corners(Check *check, Finding *finding, const Circuit *circuit, Mismatch worst) {
    Text others = {.arena = check->scratch};
    FOR_EACH_CORNER (corner) {
        Mismatch found = mismatch_of(circuit, worst.index, corner, worst.end);
        if (!(found.share > MISMATCH_WARNING))
            continue;
        invalidates(finding,
                    datum_end(&circuit->model->waveforms.items[found.index], corner, found.end));
        if (corner != worst.corner)
            text_format(&others, "%s%s %s", others.length ? ", " : "", corner_name(corner),
                        PERCENT(shown_share(circuit, found)));
    }
    if (others.length)
        add_detail(finding, "also %s", text_string(&others));
}

static Finding *report_mismatch(Check *check, const Circuit *circuit, Mismatch found) {
    const Model *model = circuit->model;
    const Waveform *waveform = &model->waveforms.items[found.index];
    const Endpoints *endpoints = &circuit->endpoints[found.index].at[found.corner];
    double written = endpoints->written[found.end];
    double settled = endpoints->settled[found.end];
    Finding *finding =
        report(check, &mismatch, cell_at_end(check, waveform, found.corner, found.end),
               "%s waveform %s at %s, but the I-V tables settle at %s",
               waveform_edge_name(waveform), found.end == START ? "starts" : "ends",
               level_apart(written, settled).text, level_apart(settled, written).text);
    bool is_error = found.share > MISMATCH_ERROR;
    set_severity(finding, is_error ? ERROR : WARNING);
    set_ibischk(finding, is_error ? "E1503" : "W1503");
    add_detail(finding, "%s to %s: off by %s (warning above %s, error above %s)",
               SI(waveform->fixture.resistance, "ohm"),
               SI(waveform->fixture.voltage.at[found.corner], "V"),
               describe_share(check, circuit, found), PERCENT(MISMATCH_WARNING),
               PERCENT(MISMATCH_ERROR));
    add_corners(check, finding, circuit, found);
    add_value(finding, "waveform_v", written);
    add_value(finding, "iv_v", settled);
    add_value(finding, "mismatch", shown_share(circuit, found));
    add_value(finding, "mismatch_of_waveform_swing", found.share);
    add_value(finding, "r_fixture_ohm", waveform->fixture.resistance);
    add_value(finding, "v_fixture_v", waveform->fixture.voltage.at[found.corner]);
    State state = state_at(waveform, found.end);
    mark_load_line(finding, waveform->block, state, found.corner, waveform->fixture,
                   (Level){"waveform", written, found.end},
                   (Level){"I-V tables", settled, found.end});

    IvTable table = state == STATE_LOW ? PULLDOWN : PULLUP;
    if (model->tables[table])
        add_related(check, finding,
                    cell_near(check, model->tables[table], found.corner,
                              model_table_voltage(model, table, found.corner, settled)),
                    "the load line meets [%s] here", keyword_name(iv_keyword(table)));
    return finding;
}

/* The worse end of a waveform is reported first. */
static void check_mismatches(Check *check, const Circuit *circuit, size_t index) {
    /* Without a supply the power clamp is left out, so only a large mismatch is certain. */
    double limit = circuit->solvable ? MISMATCH_WARNING : MISMATCH_ERROR;
    Mismatch found = worst_mismatch(circuit, index);
    if (found.share > limit)
        report_mismatch(check, circuit, found);
    found = worst_at_end(circuit, index, found.end == START ? END : START);
    if (found.share > limit)
        set_rank(report_mismatch(check, circuit, found), "other end");
}

static void check_operating_points(Check *check, const Circuit *circuit, size_t index) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    FOR_EACH_CORNER (corner) {
        const Endpoints *endpoints = &circuit->endpoints[index].at[corner];
        for (End end = START; endpoints->present && end < END_COUNT; end++) {
            if (is_known(endpoints->settled[end]))
                continue;
            Finding *finding = report(check, &no_operating_point, waveform->block->heading,
                                      "the load line of %s to %s never meets the %s-state curve",
                                      SI(waveform->fixture.resistance, "ohm"),
                                      SI(waveform->fixture.voltage.at[corner], "V"),
                                      state_name(state_at(waveform, end)));
            mark_load_line(finding, waveform->block, state_at(waveform, end), corner,
                           waveform->fixture, (Level){"waveform", endpoints->written[end], end},
                           (Level){.voltage = NAN});
            depends_on_drivers(finding, circuit->model, corner);
            shares(finding, datum_operating_point(circuit->model));
            return;
        }
    }
}

static void check_direction(Check *check, const Circuit *circuit, size_t index) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    FOR_EACH_CORNER (corner) {
        const double *written = circuit->endpoints[index].at[corner].written;
        double rise = to_millivolt(written[END] - written[START]);
        if (waveform->rising ? rise < 0 : rise > 0) {
            Finding *finding =
                report(check, &wrong_direction, cell_at_end(check, waveform, corner, END),
                       "%s waveform goes from %s to %s", waveform_edge_name(waveform),
                       SI(written[START], "V"), SI(written[END], "V"));
            mark_levels(finding, waveform, corner, (Level){"end", written[END], END},
                        (Level){"start", written[START], START});
            for (End end = START; end < END_COUNT; end++)
                shares(finding, datum_end(waveform, corner, end));
            return;
        }
    }
}

static void check_continuity(Check *check, const Circuit *circuit, size_t index, size_t opposite) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    const Waveform *other = &circuit->model->waveforms.items[opposite];
    FOR_EACH_CORNER (corner) {
        double start = circuit->endpoints[index].at[corner].written[START];
        const double *before = circuit->endpoints[opposite].at[corner].written;
        double gap = to_millivolt(fabs(start - before[END]));
        if (!loads_match(waveform->fixture, other->fixture, corner) ||
            !(gap > MISMATCH_WARNING * fabs(before[END] - before[START])))
            continue;
        Finding *finding =
            report(check, &discontinuity, cell_at_end(check, waveform, corner, START),
                   "%s waveform starts at %s, but the %s one into the same fixture ends at %s",
                   waveform_edge_name(waveform), level_apart(start, before[END]).text,
                   waveform_edge_name(other), level_apart(before[END], start).text);
        add_related(check, finding, cell_at_end(check, other, corner, END),
                    "the %s waveform ends here", waveform_edge_name(other));
        add_help(finding, "record each edge from a settled level, and until it has settled again");
        add_value(finding, "start_v", start);
        add_value(finding, "opposite_end_v", before[END]);
        mark_levels(finding, waveform, corner, (Level){"start", start, START},
                    (Level){"end of the opposite edge", before[END], START});
        depends_on(depends_on(finding, datum_end(waveform, corner, START)),
                   datum_end(other, corner, END));
        return;
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    /* A driver without any table is an open circuit, which its waveforms must show too. */
    bool has_levels =
        circuit_gives_levels(circuit) ||
        (circuit->solvable && model_is(model, TYPE_DRIVES) && model_has_one_stage(model));
    has_levels = has_levels && !check_driving_termination(check, circuit);
    for (size_t i = 0; i < model->waveforms.count; i++) {
        if (!model->waveforms.items[i].usable)
            continue;
        if (has_levels)
            check_mismatches(check, circuit, i);
        if (has_levels && circuit->solvable)
            check_operating_points(check, circuit, i);
        check_direction(check, circuit, i);
        size_t opposite = opposite_waveform(model, i);
        if (opposite < model->waveforms.count)
            check_continuity(check, circuit, i, opposite);
    }
}

const RuleSet dc_endpoint_rules = {
    RULES(&mismatch, &no_operating_point, &discontinuity, &wrong_direction), .model = check_model,
    .is_electrical = true};
