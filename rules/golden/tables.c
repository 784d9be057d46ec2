/* Compares the model with the golden waveforms inside an .ibs file: [Test Data], and those
 * waveforms of a model that a simulator does not use. */
#include "rules/golden/golden.h"

/* Adds each corner in which some table has a column. */
static void take_corners(Check *check, GoldenSet *set, Golden golden) {
    FOR_EACH_CORNER (corner) {
        bool has_table = false;
        golden.corner = corner;
        for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
            for (Probe probe = 0; probe < PROBE_COUNT; probe++) {
                const Block *block = set->tables[edge][probe];
                bool has_column = block && table_has_corner(block->table, corner);
                golden.tables[edge][probe] =
                    curve_of_table(check->scratch, has_column ? block->table : NULL, corner);
                has_table |= has_column;
            }
        }
        if (has_table)
            set->corners[set->corner_count++] = golden;
    }
}

/* Adds the tables of [Test Data] to the set. Returns the reason why they are unusable, or null. */
static const char *take_tables(Check *check, GoldenSet *set, const Block *data,
                               bool is_differential) {
    const char *reason = "it has no waveform that applies";
    /* Diff tables are ignored in single-ended data (section 6.4). */
    for (Probe probe = 0; probe < (is_differential ? PROBE_COUNT : PROBE_DIFF_NEAR); probe++) {
        for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
            const Block *table = block_child(data, golden_keyword(edge, probe));
            if (table && !(table_is_usable(table) && table->table->rises))
                return arena_format(check->scratch, "[%s] has too few rows, or faulty ones",
                                    golden_table_name(edge, probe));
            set->tables[edge][probe] = table;
            reason = table ? NULL : reason;
        }
    }
    return reason;
}

static const char *take_circuit(Check *check, Golden *golden, const Block *data) {
    const Document *document = check->document;
    Str inverting = parameter_word(data, P_DRIVER_MODEL_INV);
    const Block *load = document_block(document, KW_TEST_LOAD, parameter_word(data, P_TEST_LOAD));
    golden->drivers[0] = document_model(document, parameter_word(data, P_DRIVER_MODEL));
    golden->drivers[1] = inverting.length ? document_model(document, inverting) : NULL;
    if (!golden->drivers[0] || (inverting.length && !golden->drivers[1]))
        return "its driver is not a [Model] of this file";
    if (!load)
        return "its [Test Load] is not defined";
    golden->load = load_of_block(check->scratch, document, load);
    if (golden->load.is_differential !=
        str_is(parameter_word(data, P_TEST_DATA_TYPE), "Differential"))
        return "its [Test Load] is of another type";
    return golden->load.failure;
}

static void check_test_data(Check *check, const Block *block) {
    if (block->keyword != KW_TEST_DATA)
        return;
    Arena *arena = check->scratch;
    GoldenSet *set = NEW(arena, GoldenSet);
    set->summary = (Correlation){SOURCE_TEST_DATA, arena_string(arena, block_name(block)),
                                 arena_string(arena, parameter_word(block, P_DRIVER_MODEL)),
                                 .load = arena_string(arena, parameter_word(block, P_TEST_LOAD))};
    set->at = block->heading;
    Golden golden = {0};
    const char *reason = take_circuit(check, &golden, block);
    reason = reason ? reason : take_tables(check, set, block, golden.load.is_differential);
    if (reason) {
        report_not_simulated(check, set, reason);
        return;
    }
    take_corners(check, set, golden);
    compare_with_golden(check, set);
}

/* A simulator uses one waveform per edge for each driver table. It uses no waveform of a model that
 * has a [Driver Schedule]. */
static bool may_have_spare_waveforms(const Model *model) {
    size_t needed =
        block_child(model->block, KW_DRIVER_SCHEDULE)
            ? 0
            : (size_t)model_drives_with(model, PULLUP) + model_drives_with(model, PULLDOWN);
    size_t rising = 0;
    FOR_EACH (const Waveform, waveform, model->waveforms)
        rising += waveform->rising;
    return model_is(model, TYPE_DRIVES) &&
           (rising > needed || model->waveforms.count - rising > needed);
}

/* Marks the waveforms that are used to solve Ku and Kd, or that are not usable. */
static void mark_not_golden(const Circuit *circuit, bool *is_done, size_t count) {
    const Model *model = circuit->model;
    for (size_t i = 0; i < count; i++)
        is_done[i] =
            !model->waveforms.items[i].usable || !model->waveforms.items[i].block->table->rises;
    for (int rising = 0; rising < 2 && !block_child(model->block, KW_DRIVER_SCHEDULE); rising++) {
        Switching switching;
        switching_set_up_any(&switching, circuit, rising, TYP, 0);
        for (size_t i = 0; i < switching.count; i++)
            if (switching.waveforms[i] < count)
                is_done[switching.waveforms[i]] = true;
    }
}

static bool have_same_fixture(const Waveform *a, const Waveform *b) {
    bool is_same = waveforms_share_fixture(a, b) && !waveform_has_series_parts(a);
    FOR_EACH_CORNER (corner)
        is_same &= loads_match(a->fixture, b->fixture, corner);
    return is_same;
}

/* `other` is the waveform of the other edge into the same fixture, or null. */
static void compare_waveforms(Check *check, const Model *model, const Waveform *waveform,
                              const Waveform *other) {
    Arena *arena = check->scratch;
    GoldenSet *set = NEW(arena, GoldenSet);
    double capacitance = waveform_capacitance(waveform);
    const char *fixture =
        arena_format(arena, "%s to %s%s%s", SI(waveform->fixture.resistance, "ohm"),
                     SI(waveform->fixture.voltage.at[TYP], "V"), capacitance > 0 ? " and " : "",
                     capacitance > 0 ? SI(capacitance, "F") : "");
    set->summary =
        (Correlation){SOURCE_WAVEFORM, fixture, arena_string(arena, model->name), .load = fixture};
    set->at = waveform->block->heading;
    set->tables[waveform->rising ? RISING : FALLING][PROBE_FAR] = waveform->block;
    if (other)
        set->tables[other->rising ? RISING : FALLING][PROBE_FAR] = other->block;
    /* dc/endpoint-mismatch already checks the levels, except against the stages of a schedule. */
    Golden golden = {{model}, load_of_fixture(waveform), .ignores_level = !model->stages.count};
    if (waveform_has_series_parts(waveform))
        golden.doubt = "simulators differ in how they treat the inductance or R_dut of a fixture";
    if (block_child(model->block, KW_DRIVER_SCHEDULE))
        golden.doubt =
            "the waveforms of a model with a [Driver Schedule] may be only a rough approximation";
    take_corners(check, set, golden);
    compare_with_golden(check, set);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!may_have_spare_waveforms(model))
        return;
    const Waveform *waveforms = model->waveforms.items;
    size_t count = model->waveforms.count < MAX_WAVEFORMS ? model->waveforms.count : MAX_WAVEFORMS;
    bool is_done[MAX_WAVEFORMS];
    mark_not_golden(circuit, is_done, count);
    for (size_t i = 0; i < count; i++) {
        if (is_done[i])
            continue;
        size_t k = i + 1;
        while (k < count && (is_done[k] || waveforms[k].rising == waveforms[i].rising ||
                             !have_same_fixture(&waveforms[i], &waveforms[k])))
            k++;
        if (k < count)
            is_done[k] = true;
        compare_waveforms(check, model, &waveforms[i], k < count ? &waveforms[k] : NULL);
    }
}

const RuleSet golden_table_rules = {NO_RULES, .block = check_test_data, .model = check_model};
