/* Reads the HTML report as a person does, so that no test depends on its markup or its styles. */
#pragma once

#include "tests/support/support.h"

/* The text of a page. Outside <pre>, each run of white space is one blank. Each row of a table
 * starts a line, and each cell starts with "| ". */
const char *html_text(const char *html);

/* Whether a plot whose caption contains `caption` has a mark or a curve at (x, y), drawn in the
 * style that a legend calls `legend`. The position is read from the numbers and units on the axes,
 * to 1% of each axis. x and y are in seconds, volts or amperes. */
bool plot_shows(const char *html, const char *caption, const char *legend, double x, double y);
