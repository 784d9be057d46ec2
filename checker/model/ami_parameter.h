/* Reads the parameters of an .ami file, and lists what IBIS allows for each format and reserved
 * name. */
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
    /* The index of the first operand in format_leaf. It comes after the format's name, and after
     * the word Format if that is used. */
    size_t first_operand;
    const AmiNode *default_leaf;
} AmiParameter;

/* Returns true if a branch is a parameter, and false if it is a group of parameters. */
bool ami_is_parameter(const AmiNode *branch);

/* Returns the format of a leaf such as (Range 1 0 2) or (Format Range 1 0 2), or FORMAT_NONE. */
AmiFormatId ami_format_of(const AmiNode *leaf);

/* Reads a parameter. If `branch` is null, the result has a null `node`. */
AmiParameter ami_parameter(const AmiNode *branch);
AmiParameter ami_reserved_parameter(const Ast *ast, const char *name);

const AmiNode *ami_operand(const AmiParameter *parameter, size_t index);

/* Returns the value that a simulator uses unless the user picks another, or null if there is
 * none. */
const AmiNode *ami_default(const AmiParameter *parameter);

/* Returns true if `value` is the default, or an entry of a List or Corner. */
bool ami_offers(const AmiParameter *parameter, const char *value);

/* Returns true if `value` is an entry of a List or Corner, or is inside a range and on one of its
 * steps. */
bool ami_is_offered(const AmiParameter *parameter, const AmiNode *value);

/* Returns the value of a number without scale letters, as .ami requires. Returns NaN for anything
 * else. */
double ami_number(const AmiNode *node);

/* Returns true if the format has a minimum and a maximum. */
bool ami_is_bounded(AmiFormatId format);
bool ami_same_value(const AmiNode *a, const AmiNode *b);

/* Sets the tree's version from AMI_Version. A file without AMI_Version is version 5.0. */
void ami_read_version(Ast *ast);

typedef enum { FOR_BOTH, FOR_TX, FOR_RX } Direction;

typedef struct {
    const char *name;
    int since;
    Direction direction;
    const char *usages, *types, *formats;
    const char *values; /* null if any value of the type is allowed */
    Sign sign;
} AmiReserved;

const AmiReserved *ami_reserved_named(Str name);
Str ami_reserved_resembling(Str name);

/* Returns the Usages that a reserved parameter may have in this version. */
const char *ami_usages_of(const AmiReserved *facts, int version);

/* Returns the branch of a reserved parameter, or null if there is none. The branch is found even if
 * it is misspelt or is in Model_Specific, because those mistakes have their own findings. */
const AmiNode *ami_find_reserved_leniently(const Ast *ast, const char *name);

/* Returns the file's first reserved parameter that is allowed only for `direction`, or null. */
const AmiNode *ami_first_only_for(const Ast *ast, Direction direction);
