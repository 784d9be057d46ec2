/* A parameter of an .ami file, and what IBIS says of each format and reserved name. */
#pragma once

#include "grammar/ami.h"

enum { FIRST_AMI_VERSION = 50 };

typedef enum {
    FORMAT_VALUE,
    FORMAT_RANGE,
    FORMAT_LIST,
    FORMAT_CORNER,
    FORMAT_INCREMENT,
    FORMAT_STEPS,
    FORMAT_TABLE,
    FORMAT_GAUSSIAN,
    FORMAT_DUAL_DIRAC,
    FORMAT_DJRJ,
    FORMAT_NONE,
} AmiFormatId;

typedef struct {
    const char *name;
    size_t operands; /* 0 for one or more */
    const char *shape;
    const char *types;
    bool takes_default;
} AmiFormat;

extern const AmiFormat ami_formats[FORMAT_NONE];

typedef struct {
    const AmiNode *node;
    Str name, usage, type;
    AmiFormatId format;
    const AmiNode *format_leaf;
    size_t first_operand; /* in that leaf: after its name, and after the word Format if used */
    const AmiNode *default_leaf;
} AmiParameter;

/* Whether a branch is a parameter, and not a group of them. */
bool ami_is_parameter(const AmiNode *branch);

/* The format that a leaf such as (Range 1 0 2) or (Format Range 1 0 2) gives, or FORMAT_NONE. */
AmiFormatId ami_format_of(const AmiNode *leaf);

/* Accepts null, which gives a parameter with no node. */
AmiParameter ami_parameter(const AmiNode *branch);
AmiParameter ami_reserved_parameter(const Ast *ast, const char *name);

const AmiNode *ami_operand(const AmiParameter *parameter, size_t index);

/* The value that a simulator uses unless the user picks another; null if there is none. */
const AmiNode *ami_default(const AmiParameter *parameter);

/* Whether `value` is the default, or an entry of a List or Corner. */
bool ami_offers(const AmiParameter *parameter, const char *value);

/* Whether a value is one of a List or Corner, or on the grid of a range. */
bool ami_is_offered(const AmiParameter *parameter, const AmiNode *value);

/* A number as an .ami file writes it, without scale letters; NaN for anything else. */
double ami_number(const AmiNode *node);

/* Whether a format has a least and a largest value. */
bool ami_is_bounded(AmiFormatId format);
bool ami_same_value(const AmiNode *a, const AmiNode *b);

/* Sets the tree's version from AMI_Version. A file without one is of 5.0. */
void ami_read_version(Ast *ast);

typedef enum { FOR_BOTH, FOR_TX, FOR_RX } Direction;

typedef struct {
    const char *name;
    int since;
    Direction direction;
    const char *usages, *types, *formats;
    const char *values; /* null if any value of the type will do */
    Sign sign;
} AmiReserved;

const AmiReserved *ami_reserved_named(Str name);
Str ami_reserved_resembling(Str name);

/* The Usages that a reserved parameter may have in this version. */
const char *ami_usages_of(const AmiReserved *facts, int version);

/* The branch of a reserved parameter, even if it is misspelt or stands in Model_Specific, which
 * has its own finding; null if there is none. */
const AmiNode *ami_meant_as(const Ast *ast, const char *name);

/* The first reserved parameter of a file that only `direction` may have; null if there is none. */
const AmiNode *ami_first_only_for(const Ast *ast, Direction direction);
