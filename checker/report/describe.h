/* --describe, for people and for scripts. */
#pragma once

#include "checker/engine/outcome.h"

/* Null if the file has none, or is not to be shown. */
const Description *description_of(const Subject *subject);

/* "12 pins: 8 signal, 2 power, 2 ground; 1 pair; package 0.1 ohm, 2 nH, 0.5 pF" */
const char *component_summary(Arena *arena, const ComponentDescription *component);

/* A typ figure in its column's unit; empty if it cannot be had. */
const char *figure_cell(Arena *arena, const ModelDescription *model, FigureId figure);

void describe_as_text(Text *out, const Subject *subject);
void describe_as_json(Text *out, const Subject *subject);
