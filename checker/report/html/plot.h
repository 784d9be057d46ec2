/* Draws curves as SVG. Styles come from report.css. */
#pragma once

#include "checker/physics/curve.h"

typedef struct {
    const char *name, *unit;
    double low, high;
} Axis;

typedef struct {
    Axis x, y;
} Plot;

/* Widens an axis to hold a value; NaN and infinities are skipped. */
void axis_include(Axis *axis, double value);

/* Widens the y axis to hold the part of a curve that the x axis shows. */
void plot_include_curve(Plot *plot, Curve curve);

/* Fixes the axis ranges, opens the SVG element, and draws grid and labels. The caller closes it. */
void plot_begin(Text *out, Plot *plot, const char *title);

/* `style` is a class of report.css: a corner's name, "old", "golden" or "gap". */
void plot_curve(Text *out, const Plot *plot, Curve curve, const char *style);

/* Adds a legend entry: a sample of a style, and its meaning. The styles of marks are "dot", "ring",
 * "band" and "load". */
void plot_key(Text *out, const char *style, const char *meaning);

/* These draw the marks of a finding. A dot is the faulty value, and a ring is the value that it is
 * compared with. */
void plot_band(Text *out, const Plot *plot, double from, double to);
void plot_load_line(Text *out, const Plot *plot, double resistance, double source);
void plot_dot(Text *out, const Plot *plot, double x, double y, const char *style);
void plot_level(Text *out, const Plot *plot, double y);
