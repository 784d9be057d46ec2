/* Whole IBIS files. `name` is written as the [File Name]. */
#pragma once

#include "tests/generator/buffer.h"

typedef void PartWriter(FILE *out, const char *name);

/* These write the files of corpus/clean, each with a faulty version in corpus/faulty. */
PartWriter write_cmos, write_demo, write_lvds, write_lvds_faults, write_cml, write_cml_faults,
    write_emphasis, write_emphasis_faults;

/* 96 slew-controlled models under one selector; `end_shift` is a fault that all of them share. */
void write_family(FILE *out, const char *name, double end_shift);

/* One pin for each buffer. */
void write_buffers(FILE *out, const char *name, const Buffer *buffers, int count);

/* For benchmarks. */
void write_many_tables(FILE *out, const char *name, long megabytes);
void write_many_pins(FILE *out, const char *name, long count);
