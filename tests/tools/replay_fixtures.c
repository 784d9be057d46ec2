/* Simulates every driver into the fixtures of the waveforms that it was fitted to, and lists the
 * drivers that do not reproduce those waveforms. Usage: replay_fixtures FILE... */
#include "checker/simulation/transient.h"
#include "grammar/base/label.h"

#include <stdio.h>

static const double LIMIT = 0.02; /* of the swing */

typedef struct {
    const char *path;
    Arena arena, scratch;
    size_t drivers, listed, not_simulated;
} Tally;

typedef struct {
    double share, level_share, time;
    const Waveform *waveform;
    Corner corner;
    const char *failure;
} Worst;

/* Compares the simulation with the table at each row, without any shift in time. */
static void replay(Tally *tally, const Switching *switching, size_t which, Worst *worst) {
    const Circuit *circuit = switching->circuit;
    size_t index = switching->waveforms[which];
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    const Edge *edge = switching_edge(switching, which);
    Curve table = edge->curve;
    double start = fmin(switching_edge(switching, 0)->curve.x[0],
                        switching_edge(switching, switching->count - 1)->curve.x[0]);
    Net net =
        net_build(&tally->scratch, circuit, NULL, load_of_fixture(waveform), switching->corner);
    size_t work = SIZE_MAX;
    Transient transient = simulate_edge(&tally->scratch, &net, waveform->rising ? RISING : FALLING,
                                        table.x[table.count - 1] - start, table.y[0], &work);
    worst->failure = worst->failure ? worst->failure : transient.failure;
    for (size_t row = 0; row < table.count && !transient.failure; row++) {
        double share = fabs(
            (curve_at(transient.at[PROBE_FAR], table.x[row] - start) - table.y[row]) / edge->swing);
        if (share > worst->share)
            *worst = (Worst){share,
                             waveform_worst_mismatch(&circuit->endpoints[index]),
                             table.x[row],
                             waveform,
                             switching->corner,
                             worst->failure};
    }
}

static void replay_model(Tally *tally, const Model *model) {
    Circuit circuit;
    circuit_build(&circuit, &tally->scratch, model);
    Worst worst = {0};
    size_t replayed = 0;
    FOR_EACH_CORNER (corner) {
        for (int rising = 0; rising < 2; rising++) {
            Switching switching;
            switching_set_up_any(&switching, &circuit, rising, corner, 0);
            for (size_t i = 0; i < switching.count; i++, replayed++)
                replay(tally, &switching, i, &worst);
        }
    }
    tally->drivers += replayed > 0;
    tally->not_simulated += worst.failure != NULL;
    tally->listed += !worst.failure && worst.share > LIMIT;
    if (worst.failure)
        printf("%s\t%s\tnot simulated\t%s\n", tally->path, PLAIN(model->name), worst.failure);
    else if (worst.waveform && worst.share > LIMIT)
        printf("%s\t%s\t%.1f%%\t%s %s into %s to %s, at %s; its ends miss the I-V tables by "
               "%.1f%%%s\n",
               tally->path, PLAIN(model->name), 100 * worst.share, corner_name(worst.corner),
               waveform_edge_name(worst.waveform), SI(worst.waveform->fixture.resistance, "ohm"),
               SI(worst.waveform->fixture.voltage.at[TYP], "V"), SI(worst.time, "s"),
               100 * worst.level_share,
               waveform_has_series_parts(worst.waveform) ? "; the fixture has series parts" : "");
}

static void replay_file(void *context) {
    Tally *tally = context;
    const Document *document = document_load(&tally->arena, NULL, NULL, tally->path, FILE_IBS);
    FOR_EACH (const Model, model, document->models) {
        if (model_is(model, TYPE_DRIVES) && !block_child(model->block, KW_DRIVER_SCHEDULE))
            replay_model(tally, model);
        arena_reuse(&tally->scratch);
    }
}

int main(int count, char **arguments) {
    Escape escape;
    Tally tally = {.arena = {.escape = &escape}, .scratch = {.escape = &escape}};
    for (int i = 1; i < count; i++) {
        tally.path = arguments[i];
        if (!escape_guard(&escape, replay_file, &tally))
            fprintf(stderr, "%s: %s\n", tally.path, escape.reason);
        arena_free(&tally.arena);
    }
    arena_free(&tally.scratch);
    printf("%zu drivers with waveforms; %zu are off by over 2%%; %zu not simulated\n",
           tally.drivers, tally.listed, tally.not_simulated);
    return 0;
}
