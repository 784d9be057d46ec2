/* Aligns a simulated edge with a golden one in time, and measures the remaining difference. */
#include "checker/golden/agreement.h"

/* The search for the shift needs fewer samples than the figures do. */
enum { SEARCH_SAMPLES = 100, FIGURE_SAMPLES = 1000, DRAWN_SAMPLES = 300 };
enum { SCANNED_SHIFTS = 24, REFINEMENTS = 12, NEIGHBOURS = 16 };

/* A timing error within this fraction of the edge time does not count as a shape error. */
static const double TIME_SLACK = 0.25;
static const double MIN_SWING = 1e-3;

/* Evenly spaced times over the whole window, plus a quarter as many over the edge, which may be a
 * tiny part of the window. */
typedef struct {
    const Window *window;
    size_t count;
    size_t next[2];
} Grid;

static double even_time(double from, double to, size_t index, size_t count) {
    return index <= count ? from + (to - from) * (double)index / (double)count : INFINITY;
}

/* Returns the next time of the grid, or NaN after the last. */
static double next_time(Grid *grid) {
    const Window *window = grid->window;
    double from = fmax(window->from, fmin(window->edge_from - window->edge_time, window->to));
    double to = fmin(window->to, fmax(window->edge_to + window->edge_time, from));
    double times[] = {even_time(window->from, window->to, grid->next[0], grid->count),
                      even_time(from, to, grid->next[1], grid->count / 4)};
    size_t which = times[1] < times[0];
    grid->next[which]++;
    return isfinite(times[which]) ? times[which] : NAN;
}

typedef struct {
    double times[SEARCH_SAMPLES * 2], values[SEARCH_SAMPLES * 2];
    size_t count;
} Sampled;

/* Returns twice the area between the two curves when the simulation is delayed by `shift`. */
static double area_at(const Window *window, const Sampled *golden, double shift) {
    double area = 0;
    double last = 0;
    size_t near = 0;
    for (size_t i = 0; i < golden->count; i++) {
        double error = fabs(curve_walk(&window->simulated, golden->times[i] - shift, &near) -
                            golden->values[i]);
        area += i ? (error + last) * (golden->times[i] - golden->times[i - 1]) : 0;
        last = error;
    }
    return area;
}

/* Returns the shift with the least mean error. Aligning the 50% crossings would fail if the
 * waveform has a plateau there. */
static double best_shift(const Window *window) {
    Sampled golden = {0};
    Grid grid = {window, .count = SEARCH_SAMPLES};
    size_t near = 0;
    for (double time; is_known(time = next_time(&grid)); golden.count++) {
        golden.times[golden.count] = time;
        golden.values[golden.count] = curve_walk(&window->golden, time, &near);
    }
    double best = (window->min_shift + window->max_shift) / 2;
    double least = area_at(window, &golden, best);
    double step = (window->max_shift - window->min_shift) / SCANNED_SHIFTS;
    for (int round = 0; step > 0 && round <= REFINEMENTS; round++) {
        double middle = best;
        int reach = round ? 1 : SCANNED_SHIFTS / 2;
        for (int i = -reach; i <= reach; i++) {
            double area = i ? area_at(window, &golden, middle + i * step) : least;
            best = area < least ? middle + i * step : best;
            least = area < least ? area : least;
        }
        step /= 2;
    }
    return best;
}

/* A reflection arrives two line delays after the first wave. With a wrong Td, the best shift for
 * the whole window may align the reflections instead of the first wave. */
static double first_wave_shift(const Window *window, double shift) {
    const double before_reflection = 1.5;
    Window first = *window;
    first.to = window->edge_from + before_reflection * window->line_delay;
    return first.to < window->to && window->line_delay > 0 ? best_shift(&first) : shift;
}

/* Returns the distance from `voltage` to the range of simulated voltages within TIME_SLACK of
 * `time`. The search ends early if the distance is no more than `known`. */
static double distance_near(const Window *window, double time, double voltage, double known,
                            size_t near) {
    double slack = TIME_SLACK * window->edge_time;
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i <= NEIGHBOURS && !(low - known <= voltage && voltage <= high + known);
         i++) {
        double value = curve_walk(&window->simulated,
                                  even_time(time - slack, time + slack, i, NEIGHBOURS), &near);
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    return voltage < low ? low - voltage : voltage > high ? high - voltage : 0;
}

static double spacing_at(Curve curve, double time) {
    size_t next = 0;
    curve_walk(&curve, time, &next);
    return next && next < curve.count ? curve.x[next] - curve.x[next - 1] : 0;
}

Agreement agreement_measure(const Window *window) {
    Agreement result = {.edge_time = window->edge_time,
                        .shift = best_shift(window),
                        .golden_level = NAN,
                        .level_error = NAN,
                        .delay_error = NAN,
                        .row_spacing =
                            spacing_at(window->golden, (window->edge_from + window->edge_to) / 2),
                        .shape_time = window->from};
    result.first_shift = first_wave_shift(window, result.shift);
    Grid grid = {window, .count = FIGURE_SAMPLES};
    double lows[] = {INFINITY, INFINITY};
    double highs[] = {-INFINITY, -INFINITY};
    double last_time = window->from;
    double last_error = 0;
    size_t near[2] = {0};
    for (double time; is_known(time = next_time(&grid));) {
        double values[] = {curve_walk(&window->golden, time, &near[0]),
                           curve_walk(&window->simulated, time - result.shift, &near[1])};
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            lows[i] = values[i] < lows[i] ? values[i] : lows[i];
            highs[i] = values[i] > highs[i] ? values[i] : highs[i];
        }
        double error = fabs(values[1] - values[0]);
        result.peak = error > result.peak ? error : result.peak;
        result.mean += (error + last_error) / 2 * (time - last_time);
        last_error = error;
        last_time = time;
        double distance = error > fabs(result.shape_error)
                              ? distance_near(window, time - result.shift, values[0],
                                              fabs(result.shape_error), near[1])
                              : 0;
        if (fabs(distance) > fabs(result.shape_error)) {
            result.shape_error = distance;
            result.shape_time = time;
        }
    }
    result.mean =
        window->to > window->from ? result.mean / (window->to - window->from) : last_error;
    /* The larger of the two swings is used, so that a flat golden waveform does not give an
     * infinite relative error. */
    result.swing = fmax(MIN_SWING, fmax(highs[0] - lows[0], highs[1] - lows[1]));
    return result;
}

void agreement_keep_curves(Arena *arena, Agreement *agreement, const Window *window) {
    enum { MAX_COUNT = DRAWN_SAMPLES + DRAWN_SAMPLES / 4 + 2 };
    double *times = NEW_ARRAY(arena, double, MAX_COUNT);
    double *golden = NEW_ARRAY(arena, double, MAX_COUNT);
    double *simulated = NEW_ARRAY(arena, double, MAX_COUNT);
    Grid grid = {window, .count = DRAWN_SAMPLES};
    size_t count = 0;
    for (double time; is_known(time = next_time(&grid));) {
        if (count && !(time > times[count - 1]))
            continue;
        times[count] = time;
        golden[count] = curve_at(window->golden, time);
        simulated[count++] = curve_at(window->simulated, time - agreement->shift);
    }
    agreement->golden = (Curve){count, times, golden, 0, 0};
    agreement->simulated = (Curve){count, times, simulated, 0, 0};
}

double agreement_merit(const Agreement *agreement) {
    return fmax(0, 100 * (1 - agreement->mean / agreement->swing));
}

double agreement_share(const Agreement *agreement, Aspect aspect) {
    if (aspect == ASPECT_DELAY)
        return fabs(agreement->delay_error) / agreement->edge_time;
    return fabs(aspect == ASPECT_LEVEL ? agreement->level_error : agreement->shape_error) /
           agreement->swing;
}

Grade agreement_grade(const Agreement *agreement) {
    Grade worst = GRADE_AGREES;
    for (Aspect aspect = 0; aspect < ASPECT_COUNT; aspect++)
        worst = agreement->grades[aspect] > worst ? agreement->grades[aspect] : worst;
    return worst;
}

double mean_between(Curve curve, double from, double to) {
    double sum = 0;
    size_t near = 0;
    for (size_t i = 0; i <= SEARCH_SAMPLES; i++)
        sum += curve_walk(&curve, even_time(from, fmax(from, to), i, SEARCH_SAMPLES), &near);
    return sum / (SEARCH_SAMPLES + 1);
}
