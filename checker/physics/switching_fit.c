/* Fits Ku(t) and Kd(t) to the waveforms of an edge by least squares. */
#include "checker/physics/switching.h"

/* Two equations with small weights are added to those of the waveforms. The weights are fractions
 * of the driver's full current, so they matter only where the waveforms do not determine Ku and
 * Kd. */
static const double SUM_WEIGHT = 0.01;       /* Ku + Kd = 1 */
static const double PROGRESS_WEIGHT = 0.001; /* each coefficient follows the first waveform */

/* The interval for dv/dt, as a fraction of the shorter edge time. The simulation integrates dv/dt
 * again, so this can be shorter than the interval in switching.c. */
static const double SECANT_SHARE = 0.05;

/* Between two rows that are far apart, the fit is repeated each time the voltage moves by this
 * fraction of the swing. */
static const double MAX_MOVE = 0.04;

/* The normal equations of the two unknowns. */
typedef struct {
    double up_up, up_down, down_down, up_rest, down_rest;
} Sums;

static void add_equation(Sums *sums, Equation equation, double weight) {
    double up = weight * equation.up;
    double down = weight * equation.down;
    sums->up_up += up * up;
    sums->up_down += up * down;
    sums->down_down += down * down;
    sums->up_rest += up * weight * equation.rest;
    sums->down_rest += down * weight * equation.rest;
}

typedef struct {
    Arena *arena;
    const Switching *switching;
    Track tracks[2];
    bool has_pullup, has_pulldown;
    double secant, full_current;
    LIST(double) times, up, down;
} Fit;

/* Each table carries its full current at the waveform level that is furthest from the table's
 * rail. */
static double full_current_of(const Switching *switching) {
    double current = 0;
    for (size_t i = 0; i < switching->count; i++) {
        Curve voltage = switching_edge(switching, i)->curve;
        for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
            Curve iv = switching->circuit->at_pin[table][switching->corner];
            current = fmax(current, fmax(fabs(curve_at(iv, voltage.y[0])),
                                         fabs(curve_at(iv, voltage.y[voltage.count - 1]))));
        }
    }
    return current;
}

/* Returns how far the first waveform is from its low level to its high level, from 0 to 1. */
static double progress_at(Fit *fit, double time) {
    const Switching *switching = fit->switching;
    const Edge *edge = switching_edge(switching, 0);
    double voltage = curve_walk(&edge->curve, time, &fit->tracks[0].near_time[0]);
    double share = fmax(0, fmin((voltage - edge->curve.y[0]) / edge->swing, 1));
    bool rising = switching->circuit->model->waveforms.items[switching->waveforms[0]].rising;
    return rising ? share : 1 - share;
}

static void fit_at(Fit *fit, double time) {
    if (fit->times.count && !(time > fit->times.items[fit->times.count - 1]))
        return;
    Sums sums = {0};
    for (size_t i = 0; i < fit->switching->count; i++) {
        Equation equation = switching_equation(fit->switching, &fit->tracks[i], time, fit->secant);
        equation.up = fit->has_pullup ? equation.up : 0;
        equation.down = fit->has_pulldown ? equation.down : 0;
        add_equation(&sums, equation, fit->full_current > 0 ? 1 / fit->full_current : 0);
    }
    double progress = progress_at(fit, time);
    add_equation(&sums, (Equation){1, 1, 1}, SUM_WEIGHT * (fit->has_pullup && fit->has_pulldown));
    add_equation(&sums, (Equation){1, 0, progress}, PROGRESS_WEIGHT);
    add_equation(&sums, (Equation){0, 1, 1 - progress}, PROGRESS_WEIGHT);
    double determinant = sums.up_up * sums.down_down - sums.up_down * sums.up_down;
    *LIST_ADD(fit->arena, fit->times) = time;
    *LIST_ADD(fit->arena, fit->up) =
        (sums.up_rest * sums.down_down - sums.down_rest * sums.up_down) / determinant;
    *LIST_ADD(fit->arena, fit->down) =
        (sums.down_rest * sums.up_up - sums.up_rest * sums.up_down) / determinant;
}

/* The slope of a waveform jumps at each row, and the coefficients are not linear between rows. */
static void fit_between(Fit *fit, double from, double to) {
    if (!(to - from > 2 * fit->secant))
        return;
    double move = 0;
    for (size_t i = 0; i < fit->switching->count; i++) {
        const Edge *edge = switching_edge(fit->switching, i);
        move = fmax(move,
                    fabs((curve_at(edge->curve, to) - curve_at(edge->curve, from)) / edge->swing));
    }
    size_t parts = 1 + (size_t)(fmin(move, 1) / MAX_MOVE);
    double span = to - from - fit->secant;
    for (size_t i = 0; i <= parts; i++)
        fit_at(fit, from + fit->secant / 2 + span * (double)i / (double)parts);
}

/* Consumes the next row of either waveform, and returns its time. Returns infinity after the last
 * row. */
static double take_row(Fit *fit) {
    Track *earliest = NULL;
    for (Track *track = fit->tracks; track < fit->tracks + fit->switching->count; track++)
        if (track->next_row < track->voltage.count &&
            (!earliest ||
             track->voltage.x[track->next_row] < earliest->voltage.x[earliest->next_row]))
            earliest = track;
    return earliest ? earliest->voltage.x[earliest->next_row++] : INFINITY;
}

Coefficients switching_fit(Arena *arena, const Switching *switching) {
    const Model *model = switching->circuit->model;
    Fit fit = {arena,
               switching,
               .has_pullup = model_drives_with(model, PULLUP),
               .has_pulldown = model_drives_with(model, PULLDOWN),
               .secant = INFINITY,
               .full_current = full_current_of(switching)};
    for (size_t i = 0; i < switching->count && i < COUNT_OF(fit.tracks); i++) {
        fit.tracks[i] = switching_track(switching, i, 0);
        fit.secant = fmin(fit.secant, SECANT_SHARE * edge_time(switching_edge(switching, i)));
    }
    /* A waveform is constant before its first row and after its last, whatever its slope at those
     * rows. */
    double time = take_row(&fit);
    fit_at(&fit, time - fit.secant / 2);
    double next = time;
    while (isfinite(next)) {
        fit_between(&fit, time, next);
        fit_at(&fit, time = next);
        next = take_row(&fit);
    }
    fit_at(&fit, time + fit.secant / 2);
    Coefficients result = {0};
    if (fit.has_pullup)
        result.of[PULLUP] = (Curve){fit.times.count, fit.times.items, fit.up.items, 0, 0};
    if (fit.has_pulldown)
        result.of[PULLDOWN] = (Curve){fit.times.count, fit.times.items, fit.down.items, 0, 0};
    return result;
}
