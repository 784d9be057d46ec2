/* A small change to a model, for finding out what would follow from it. The syntax tree has the new
 * numbers only between change_apply() and change_undo(), and its text never changes. */
#pragma once

#include "checker/model/model.h"
#include "checker/physics/curve.h"

typedef struct {
    Field *field;
    double number;
} NumberChange;

typedef struct {
    Block *block;
    Table *table;
} TableChange;

typedef struct {
    Arena *arena;
    Model model; /* a copy, whose rails and waveforms may be set directly */
    LIST(NumberChange) numbers;
    LIST(TableChange) tables;
} ModelChange;

ModelChange *change_new(Arena *arena, const Model *model);

/* The model's rails and waveforms are then read again. */
void change_number(ModelChange *change, const Field *field, double number);

/* A copy of a table's column, to write to. It is 0 for the axis, or 1 plus the corner. */
double *change_column(ModelChange *change, const Block *block, size_t column);

/* Gives a table these axis values, with each column interpolated, and level beyond its ends. */
void change_axis(ModelChange *change, const Block *block, const double *x, size_t count);

/* Adds `factor` times a curve over table voltage to a column. */
void change_add(ModelChange *change, const Block *block, Corner corner, Curve curve, double factor);

void change_scale(ModelChange *change, const Block *block, size_t column, double factor);

/* False only if the change is to columns that this corner does not use. */
bool change_affects(const ModelChange *change, Corner corner);

const Model *change_apply(ModelChange *change);
void change_undo(ModelChange *change);
