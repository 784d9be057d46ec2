/* What rules of several families need. Each function is in the file that declares its rule. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/attachment.h"

/* What ibischk takes for no current at all, in amperes (BUG56). */
#define NO_CURRENT 1e-6

/* common.c */

/* A subparameter that means nothing without another. */
typedef struct {
    ParameterId given, needed;
} Need;

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality);
void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other);

/* Lowers a finding to a warning, with the number that ibischk has for that case, or null. */
Finding *warn(Finding *finding, const char *ibischk);

/* Whether a number already has a finding for its scale letter. */
bool is_misread(Str number, const char *unit);

/* A solved voltage to the millivolt, or finer if it takes that to differ from `other`. */
Label level_apart(double voltage, double other);

/* "carries 2 mA at 1 V", or "would carry 2 mA at 1 V, by extrapolation" beyond a table's rows. */
const char *describe_current(Check *check, Curve curve, double voltage);

/* An estimate, rounded to the digits that it deserves. */
double to_digits(double value, int digits);

/* Where a table holds a corner's value nearest to `x`. */
Str cell_near(const Check *check, const Block *table, Corner corner, double x);

/* What the HTML report draws for a finding. Each sets the finding's corner too. */
void mark_point(Finding *finding, const Block *table, Corner corner, double x);
void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, double written,
                 double solved);
void mark_load_line(Finding *finding, State state, Corner corner, Load load, double written,
                    double solved);

/* syntax/faults.c: reports a word that is one of `words` in other letter case. */
void check_spelling(Check *check, Str written, const char *words);

/* syntax/numbers.c: null if ibischk's number for this case is not known. */
const char *ibischk_number_of(const Fault *fault, FileKind kind);

/* ibischk.c */
Finding *report_ibischk_order(Check *check, Str at, const char *first, const char *second);
void report_ibischk_refusal(Check *check, Str at, const char *what, const char *ibischk);
void report_ibischk_label(Check *check, Str at, bool is_ground);
void report_ibischk_port(Check *check, const Block *call, Str port);

/* syntax/names.c: whether `name` is new to `seen`; a repeat is reported. */
bool check_unique(Check *check, Map *seen, Str name, const char *what);

/* syntax/text.c: the character that IBIS forbids in this file name, in words; null if none. */
const char *why_no_file_name(Check *check, Str name);

/* syntax/structure.c: holds a declared count to the number of entries that follow. */
void check_count(Check *check, const Block *declared, size_t actual, const Block *list);

/* pin/list.c: each reports a name that is not defined, and then gives null. */
const Pin *find_pin(Check *check, const Component *component, Str name, const char *ibischk);
const Choice *find_choice(Check *check, Str name, const char *ibischk);
const Model *find_model(Check *check, Str name, const char *ibischk);

/* Whether an R (0), L (1) or C (2) is one that pin/implausible-parasitic reports. */
bool parasitic_is_beyond_ibischk(size_t kind, double value);

/* reference.c: each reports a path that cannot be followed. */
typedef struct {
    const char *what;                      /* "parameter file" */
    const char *ibischk, *circuit_ibischk; /* if the file is missing, and if the circuit is */
    bool is_optional;        /* ibischk does not look for it, so its absence is only a warning */
    bool may_lack_circuit;   /* ibischk does not look into it, so that is only a warning */
    bool may_be_placeholder; /* likewise if it is empty or a Git LFS pointer */
    bool has_any_name;
    bool may_be_folder;
} Wanted;

Reference follow_path(Check *check, Str written, Wanted wanted);

/* An IBIS file of one of the `kinds` ("ibs ebd"), parsed; null if there is none to look into. */
const LibraryFile *follow_file(Check *check, Str written, const char *kinds, Wanted wanted);

/* The component, board or module that a row names by file and name; null if there is none. */
const Outline *follow_part(Check *check, const Row *row, const char *kinds);

/* The subcircuit that a line names by file and name; null if there is none. */
const Subcircuit *follow_subcircuit(Check *check, Str file, Str name, Wanted wanted);

/* The ports of a Touchstone file; 0 if they are not known. */
size_t follow_touchstone(Check *check, Str file);

/* The pins of an outline as a set, which is built once for each file that is checked. */
const Map *outline_pins(Check *check, const Outline *outline);

/* package/model.c: a package model of this file or its folder; null if there is none. */
const Outline *search_package(Check *check, Str name, bool must_exist);
