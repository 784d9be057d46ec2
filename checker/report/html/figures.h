/* The plots of a file's models. They are drawn while the file is still in memory, and which of the
 * findings' marks to show is decided later, once waivers and settings are known. */
#pragma once

#include "checker/engine/check.h"

typedef struct {
    const Finding *finding;
    Str svg;
    Str legend; /* the meaning of each mark, as HTML */
} Overlay;

typedef struct {
    const char *title;
    Str svg; /* without its closing tag */
    LIST(Overlay) overlays;
} Figure;

typedef struct {
    const char *name, *type;
    LIST(Figure) figures;
} ModelFigures;

struct Gallery {
    LIST(ModelFigures) models;
    Map marked;           /* the findings that have something to draw, by their model's name */
    size_t findings_seen; /* how many findings have been examined for that map */
};

/* Adds a model to the Gallery of the file's result. */
void figures_draw(Check *check, const Circuit *circuit);
