/* The state and helpers that are shared by the readers of all recording formats. */
#pragma once

#include "checker/golden/recording.h"

typedef struct {
    StrList names;
    double scale; /* to seconds or volts */
} Column;

typedef struct {
    Arena *arena;
    LIST(Column) columns;
    size_t time_column;
    size_t chosen[RECORDED_ENDS][2]; /* the second is subtracted; SIZE_MAX for none */
    LIST(double) times, values[RECORDED_ENDS];
    Recording result;
} Recorder;

/* Each of these returns false after it has set `result.problem`. */
PRINTF_LIKE(3) bool recorder_fail(Recorder *recorder, const char *help, const char *format, ...);
bool recorder_choose(Recorder *recorder, const Str wanted[RECORDED_ENDS]);
bool recorder_add(Recorder *recorder, const double *row, const char *place, size_t number);

bool recorder_uses(const Recorder *recorder, size_t column);

bool is_rawfile(Str text);
bool rawfile_read(Recorder *recorder, Str bytes, const Str wanted[RECORDED_ENDS]);
bool columns_read(Recorder *recorder, Str bytes, const Str wanted[RECORDED_ENDS]);
