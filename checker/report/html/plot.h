/* Draws curves as SVG. Styles come from report.css. */
#pragma once

#include "checker/model/curve.h"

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

/* Settles the y axis, opens the drawing, and draws grid and labels. The caller closes it. */
void plot_begin(Text *out, Plot *plot, const char *title);

/* `style` is a class of report.css: a corner's name, or "old". */
void plot_curve(Text *out, const Plot *plot, Curve curve, const char *style);

/* The marks of a finding. Labels are our own text and numbers. */
void plot_band(Text *out, const Plot *plot, double from, double to);
void plot_load_line(Text *out, const Plot *plot, double resistance, double source);
void plot_dot(Text *out, const Plot *plot, double x, double y, const char *label, bool is_hollow);
void plot_level(Text *out, const Plot *plot, double y);
