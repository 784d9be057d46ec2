/* Looks for a time window of the waveforms that fits into one bit and causes no new finding. */
#include "checker/figures/description.h"
#include "rules/cause/cause.h"
#include "rules/shared/wording.h"

/* The fractions of an edge's swing that trimming may cut off, smallest first. */
static const double tolerances[] = {0.002, 0.01, 0.018};

static void keep_rows(Diagnosis *diagnosis, ModelChange *change, const Block *block,
                      TimeSpan kept) {
    if (!table_is_usable(block))
        return;
    const Table *table = block->table;
    double *x = NEW_ARRAY(diagnosis->check->scratch, double, table->count + 2);
    size_t count = 0;
    x[count++] = kept.from;
    for (size_t row = 0; row < table->count; row++)
        if (table->x[row] > x[count - 1] && table->x[row] < kept.until)
            x[count++] = table->x[row];
    x[count++] = kept.until;
    change_axis(change, block, x, count);
    double *times = change_column(change, block, 0);
    for (size_t row = 0; row < count; row++)
        times[row] -= kept.from;
}

static ModelChange *trimmed(Diagnosis *diagnosis, TimeSpan kept) {
    ModelChange *change = new_change(diagnosis);
    FOR_EACH (const Waveform, waveform, diagnosis->model->waveforms) {
        keep_rows(diagnosis, change, waveform->block, kept);
        keep_rows(diagnosis, change, block_child(waveform->block, KW_COMPOSITE_CURRENT), kept);
    }
    const Block *delays = block_child(diagnosis->model->block, KW_INITIAL_DELAY);
    FOR_EACH_ROW (row, delays)
        for (size_t i = 0; i < row->count; i++)
            change_number(change, &row->fields[i], 0);
    return change;
}

/* The window is one whole bit long, and its times are rounded so that they are easy to type. */
static TimeSpan window_around(TimeSpan active, TimeSpan whole, double bit) {
    double grid = pow(10, floor(log10(bit)) - 2);
    double length = floor(bit / grid + 1e-6) * grid;
    double from =
        fmin(active.from - (length - (active.until - active.from)) / 4, whole.until - length);
    from = floor(fmax(from, whole.from) / grid + 1e-6) * grid;
    return (TimeSpan){from, from + length};
}

static void explain_why_trimming_fails(Diagnosis *diagnosis, double bit) {
    Arena *arena = diagnosis->check->scratch;
    double longest = NAN;
    FOR_EACH_CORNER (corner) {
        TimeSpan own = active_span(arena, diagnosis->circuit, corner, EDGE_AT_REST);
        longest = fmax(longest, own.until - own.from);
    }
    TimeSpan all = active_span(arena, diagnosis->circuit, CORNER_COUNT, EDGE_AT_REST);
    if (!is_known(longest))
        add_help(diagnosis->finding, "these waveforms have no edge; take them again");
    else if (longest > bit)
        add_help(diagnosis->finding,
                 "trimming is not enough: the edges themselves take %s, which allows %s",
                 SI(to_digits(longest, 3), "s"), SI(to_digits(1 / longest, 3), "b/s"));
    else if (diagnosis->model->scheduled)
        add_help(diagnosis->finding,
                 "this is a stage of a [Driver Schedule], and cutting its end is not enough; "
                 "cut the same time from the start of every stage");
    else if (all.until - all.from > bit)
        add_help(diagnosis->finding,
                 "one cut for all corners is not enough, since they move at different times; move "
                 "each corner's edge to the start of the tables, and then cut their settled end");
    else
        add_help(diagnosis->finding, "trimming is not enough: the edges only just fit, and a cut "
                                     "would leave their ends too far from the I-V levels");
}

void try_trimming(Diagnosis *diagnosis) {
    Finding *finding = diagnosis->finding;
    Arena *arena = diagnosis->check->scratch;
    double bit = 1 / diagnosis->check->plan->rate;
    if (diagnosis->model->stages.count)
        return;
    TimeSpan whole = {INFINITY, -INFINITY};
    FOR_EACH (const Waveform, waveform, diagnosis->model->waveforms)
        if (waveform->usable)
            whole = (TimeSpan){
                fmin(whole.from, waveform->block->table->x[0]),
                fmax(whole.until, waveform->block->table->x[waveform->block->table->count - 1])};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        TimeSpan active = active_span(arena, diagnosis->circuit, CORNER_COUNT, tolerances[i]);
        TimeSpan kept = window_around(active, whole, bit);
        /* Cutting the start of one stage would shift it in time relative to the other stages. */
        if (diagnosis->model->scheduled)
            kept = window_around((TimeSpan){whole.from, whole.from}, whole, bit);
        if (!(kept.from <= fmax(active.from, whole.from) && kept.until >= active.until) ||
            !change_helps(diagnosis, trimmed(diagnosis, kept), only_current_finding(diagnosis)))
            continue;
        add_help(finding,
                 "trimming is enough: keep the time from %s to %s of all waveforms%s, and start it "
                 "at 0%s",
                 SI(kept.from, "s"), SI(kept.until, "s"),
                 block_child(diagnosis->model->waveforms.items[0].block, KW_COMPOSITE_CURRENT)
                     ? " and their currents"
                     : "",
                 block_child(diagnosis->model->block, KW_INITIAL_DELAY)
                     ? ", without [Initial Delay]"
                     : "");
        add_value(finding, "keep_from_s", kept.from);
        add_value(finding, "keep_until_s", kept.until);
        return;
    }
    explain_why_trimming_fails(diagnosis, bit);
}
