/* Prints the output of --describe, as text and as JSON. */
#pragma once

#include "checker/engine/outcome.h"

/* Returns null if the file has no description, or is excluded. */
const Description *description_of(const CheckedFile *checked);

extern const char *const pin_kinds[PIN_UNREADABLE + 1];
size_t pin_count(const ComponentDescription *component);

/* "12 pins: 8 signal, 2 power, 2 ground; 1 pair; package 0.1 ohm, 2 nH, 0.5 pF" */
const char *component_summary(Arena *arena, const ComponentDescription *component);

/* A typ figure in its column's unit; empty if it is not known. */
const char *figure_cell(Arena *arena, const ModelDescription *model, FigureId figure);

/* Whether any model has a figure for this column. */
bool has_column(const Description *description, FigureId figure);

/* "high 46, 40, 35; low 22, 26, 34", in ohms; empty if the model has none. */
const char *probes_summary(Arena *arena, const ModelDescription *model);

/* "100 mohm, 2 nH, 500 fF" */
const char *parasitics_summary(Arena *arena, const PinDescription *pin);

/* "64-bit ELF for x86-64; needs glibc 2.17" */
const char *executable_summary(Arena *arena, const ExecutableDescription *executable);

extern const char uncertain_figure_note[];

void describe_as_text(Text *out, const CheckedFile *checked);
void describe_as_json(Text *out, const CheckedFile *checked);
