/* A small trial change to a model, used to find out what effect it would have. The syntax tree has
 * the new numbers only between change_apply() and change_undo(), and its text never changes. */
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

/* Replaces one number. change_apply() then reads the model's rails and waveforms again. */
void change_number(ModelChange *change, const Field *field, double number);

/* Returns a writable copy of a table's column. `column` is 0 for the axis, or 1 plus the corner. */
double *change_column(ModelChange *change, const Block *block, size_t column);

/* Resamples a table at these axis values. Each column is interpolated, and is constant beyond its
 * old ends. */
void change_axis(ModelChange *change, const Block *block, const double *x, size_t count);

/* Adds `factor` times `curve` to a column. The curve is a function of table voltage. */
void change_add(ModelChange *change, const Block *block, Corner corner, Curve curve, double factor);

void change_scale(ModelChange *change, const Block *block, size_t column, double factor);

/* Returns false only if the change is limited to columns that this corner does not use. */
bool change_affects(const ModelChange *change, Corner corner);

const Model *change_apply(ModelChange *change);
void change_undo(ModelChange *change);
