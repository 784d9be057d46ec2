/* Scales curves to their axes, and writes the SVG. */
#include "checker/report/html/plot.h"

#include "checker/report/quoting.h"

/* In units of the drawing, which is shown at about half this size. */
enum { WIDTH = 800, HEIGHT = 480, LEFT = 110, RIGHT = 780, TOP = 16, BOTTOM = 400, TICKS = 6 };
static const double VISIBLE_ERROR = 1.2;

/* Returns SVG attributes that keep a plot readable if a server forbids style sheets. The style
 * sheet overrides them. */
static const char *fallback_attributes(const char *style) {
    static const char *const looks[][2] = {{"min", "fill=none stroke=blue stroke-dasharray=14"},
                                           {"max", "fill=none stroke=red stroke-dasharray=4"},
                                           {"old", "fill=none stroke=green"},
                                           {"golden", "fill=none stroke=green"},
                                           {"gap", "fill=none stroke=red stroke-dasharray=4"},
                                           {"load", "fill=none stroke=purple"},
                                           {"dot", "fill=purple"},
                                           {"ring", "fill=none stroke=purple"},
                                           {"band", "fill=red fill-opacity=.15"},
                                           {"grid", "fill=none stroke=silver"}};
    for (size_t i = 0; i < COUNT_OF(looks); i++)
        if (str_is_exactly(str_of(style), looks[i][0]))
            return looks[i][1];
    return "fill=none stroke=black";
}

void axis_include(Axis *axis, double value) {
    if (!isfinite(value))
        return;
    axis->low = axis->low < value ? axis->low : value; /* an empty axis is NaN */
    axis->high = axis->high > value ? axis->high : value;
}

void plot_include_curve(Plot *plot, Curve curve) {
    if (!curve.count)
        return;
    axis_include(&plot->y, curve_at(curve, fmax(plot->x.low, curve.x[0])));
    axis_include(&plot->y, curve_at(curve, fmin(plot->x.high, curve.x[curve.count - 1])));
    for (size_t i = 0; i < curve.count; i++)
        if (curve.x[i] > plot->x.low && curve.x[i] < plot->x.high)
            axis_include(&plot->y, curve.y[i]);
}

static double fraction_along(const Axis *axis, double value) {
    double fraction = (value - axis->low) / (axis->high - axis->low);
    return fraction > 0 ? (fraction < 1 ? fraction : 1) : 0;
}

static double pixel_x(const Plot *plot, double x) {
    return LEFT + (RIGHT - LEFT) * fraction_along(&plot->x, x);
}

static double pixel_y(const Plot *plot, double y) {
    return BOTTOM - (BOTTOM - TOP) * fraction_along(&plot->y, y);
}

static int rounded(double coordinate) {
    return (int)lround(coordinate);
}

static void pad_axis(Axis *axis, double margin) {
    const double least = 1e-18;
    if (!isfinite(axis->high - axis->low))
        *axis = (Axis){axis->name, axis->unit, 0, 0};
    double size = fmax(fabs(axis->low), fabs(axis->high));
    double extent = axis->high - axis->low;
    double pad = extent > 1e-6 * size && extent > least ? margin * extent
                                                        : fmax(0.1 * size, size > least ? 0 : 1e-3);
    axis->low -= pad;
    axis->high += pad;
}

/* The ticks of an axis are at multiples of 1, 2 or 5, and are labelled in one prefixed unit. */
typedef struct {
    double step, first, scale;
    const char *prefix;
} Ticks;

static Ticks ticks_of(const Axis *axis) {
    static const char *const prefixes[] = {"f", "p", "n", "&#181;", "m", "", "k", "M", "G"};
    enum { NO_PREFIX = 5 };
    double rough = (axis->high - axis->low) / TICKS;
    double power = pow(10, floor(log10(rough)));
    double step = power * (rough > 5 * power ? 10 : 5);
    step = rough <= 2 * power ? 2 * power : step;
    double thousands = floor(log10(fmax(fabs(axis->low), fabs(axis->high))) / 3);
    bool is_plain = !(thousands >= -NO_PREFIX && thousands <= 3) || !axis->unit[0] ||
                    (axis->unit[0] == 'V' && step >= 0.01);
    thousands = is_plain ? 0 : thousands;
    return (Ticks){step, ceil(axis->low / step), pow(1000, thousands),
                   prefixes[NO_PREFIX + (int)thousands]};
}

static void draw_axis(Text *out, const Plot *plot, bool is_x) {
    const Axis *axis = is_x ? &plot->x : &plot->y;
    Ticks ticks = ticks_of(axis);
    Text lines = {.arena = out->arena};
    text_add(out, is_x ? "<g class=x text-anchor=middle>" : "<g class=y text-anchor=end>");
    for (int i = 0; i <= TICKS && (ticks.first + i) * ticks.step <= axis->high; i++) {
        double value = (ticks.first + i) * ticks.step + 0.0;
        int at = rounded(is_x ? pixel_x(plot, value) : pixel_y(plot, value));
        text_format(&lines, "M%d %d%c%d", is_x ? at : LEFT, is_x ? TOP : at, is_x ? 'V' : 'H',
                    is_x ? BOTTOM : RIGHT);
        text_format(out, "<text x=%d y=%d>%.5g</text>", is_x ? at : LEFT - 8,
                    is_x ? BOTTOM + 28 : at + 7, value / ticks.scale);
    }
    text_format(out, "</g><path class=grid d=\"%s\" %s />", text_string(&lines),
                fallback_attributes("grid"));
    if (is_x)
        text_format(out, "<text class=x x=%d y=%d>", (LEFT + RIGHT) / 2, HEIGHT - 14);
    else
        text_format(out, "<text class=x transform=\"rotate(-90)\" x=%d y=24>", -(TOP + BOTTOM) / 2);
    text_format(out, axis->unit[0] ? "%s (%s%s)</text>" : "%s%s%s</text>", axis->name, ticks.prefix,
                axis->unit);
}

void plot_begin(Text *out, Plot *plot, const char *title) {
    pad_axis(&plot->x, 0);
    pad_axis(&plot->y, 0.08);
    text_format(out,
                "<svg viewBox=\"0 0 %d %d\" width=%d font-size=22 stroke-width=2 "
                "data-axes=\"%g,%g,%s,%g,%g,%s\" role=img aria-label=\"",
                WIDTH, HEIGHT, WIDTH / 2, plot->x.low, plot->x.high, plot->x.unit, plot->y.low,
                plot->y.high, plot->y.unit);
    add_markup(out, title);
    text_add(out, "\">");
    draw_axis(out, plot, true);
    draw_axis(out, plot, false);
    text_format(out, "<path class=frame d=\"M%d %dH%dV%dH%dZ\" %s />", LEFT, TOP, RIGHT, BOTTOM,
                LEFT, fallback_attributes("frame"));
}

typedef struct {
    double x, y;
} Pixel;

/* Returns the last point that a straight line from `start` can reach without visibly missing a
 * point in between. Each point narrows the range of slopes that the line can have. */
static size_t end_of_line(const Pixel *pixels, size_t start, size_t count) {
    const double least_width = 1e-6; /* two points can have the same x */
    double lowest = -INFINITY;
    double highest = INFINITY;
    for (size_t i = start + 1; i < count; i++) {
        double width = pixels[i].x - pixels[start].x + least_width;
        double slope = (pixels[i].y - pixels[start].y) / width;
        if (slope < lowest || slope > highest)
            return i - 1;
        double allowed = VISIBLE_ERROR / width;
        lowest = slope - allowed > lowest ? slope - allowed : lowest;
        highest = slope + allowed < highest ? slope + allowed : highest;
    }
    return count - 1;
}

void plot_curve(Text *out, const Plot *plot, Curve curve, const char *style) {
    if (curve.count < 2)
        return;
    Pixel *pixels = arena_raw(out->arena, curve.count + 2, sizeof(Pixel));
    double from = fmax(plot->x.low, curve.x[0]);
    double to = fmin(plot->x.high, curve.x[curve.count - 1]);
    size_t count = 0;
    pixels[count++] = (Pixel){pixel_x(plot, from), pixel_y(plot, curve_at(curve, from))};
    for (size_t i = 0; i < curve.count; i++)
        if (curve.x[i] > from && curve.x[i] < to)
            pixels[count++] = (Pixel){pixel_x(plot, curve.x[i]), pixel_y(plot, curve.y[i])};
    pixels[count++] = (Pixel){pixel_x(plot, to), pixel_y(plot, curve_at(curve, to))};
    text_format(out, "<path class=%s d=\"M%d %d", style, rounded(pixels[0].x),
                rounded(pixels[0].y));
    for (size_t i = 0; i + 1 < count;) {
        i = end_of_line(pixels, i, count);
        text_format(out, " %d %d", rounded(pixels[i].x), rounded(pixels[i].y));
    }
    text_format(out, "\" %s />", fallback_attributes(style));
}

void plot_band(Text *out, const Plot *plot, double from, double to) {
    enum { MIN_WIDTH = 6 };
    int left = rounded(pixel_x(plot, from));
    int width = rounded(pixel_x(plot, to)) - left;
    text_format(out, "<rect class=band x=%d y=%d width=%d height=%d %s />",
                width < MIN_WIDTH ? left - MIN_WIDTH / 2 : left, TOP,
                width < MIN_WIDTH ? MIN_WIDTH : width, BOTTOM - TOP, fallback_attributes("band"));
}

void plot_load_line(Text *out, const Plot *plot, double resistance, double source) {
    double from = fmax(plot->x.low, source - resistance * plot->y.high);
    double to = fmin(plot->x.high, source - resistance * plot->y.low);
    if (from < to)
        text_format(out, "<path class=load d=\"M%d %d %d %d\" %s />", rounded(pixel_x(plot, from)),
                    rounded(pixel_y(plot, (source - from) / resistance)),
                    rounded(pixel_x(plot, to)), rounded(pixel_y(plot, (source - to) / resistance)),
                    fallback_attributes("load"));
}

void plot_level(Text *out, const Plot *plot, double y) {
    text_format(out, "<path class=load d=\"M%d %dH%d\" %s />", LEFT, rounded(pixel_y(plot, y)),
                RIGHT, fallback_attributes("load"));
}

/* A ring is wider than a dot, so that both are visible when they coincide. */
static void add_circle(Text *out, int x, int y, const char *style) {
    text_format(out, "<circle class=%s cx=%d cy=%d r=%d %s />", style, x, y,
                str_is_exactly(str_of(style), "ring") ? 13 : 8, fallback_attributes(style));
}

void plot_dot(Text *out, const Plot *plot, double x, double y, const char *style) {
    if (isfinite(x) && isfinite(y))
        add_circle(out, rounded(pixel_x(plot, x)), rounded(pixel_y(plot, y)), style);
}

void plot_key(Text *out, const char *style, const char *meaning) {
    text_add(out, "<span><svg viewBox=\"0 0 60 32\" width=30 stroke-width=3 aria-hidden=true>");
    if (is_listed_exactly("dot ring", str_of(style)))
        add_circle(out, 30, 16, style);
    else if (str_is_exactly(str_of(style), "band"))
        text_format(out, "<rect class=band x=10 y=2 width=40 height=28 %s />",
                    fallback_attributes(style));
    else
        text_format(out, "<path class=%s d=\"M0 16H60\" %s />", style, fallback_attributes(style));
    text_add(out, "</svg> ");
    add_markup(out, meaning);
    text_add(out, "</span> ");
}
