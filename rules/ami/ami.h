/* Functions that the AMI rules share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/ami_parameter.h"

/* values.c: checks a parameter's values against its Type and Format. Returns whether they fit. */
bool ami_check_values(Check *check, const AmiParameter *parameter);

/* reserved.c: checks a parameter with valid leaves against the table of reserved parameters. */
void ami_check_reserved(Check *check, const AmiParameter *parameter);
bool ami_check_reserved_name(Check *check, Str name);
void ami_check_specific_name(Check *check, Str name);

/* sizes.c: checks that the numbers of a reserved parameter are plausible for their quantity. */
void ami_check_sizes(Check *check, const AmiParameter *parameter, const AmiReserved *facts);

/* relations.c: returns whether the file lacks a parameter that it needs for `direction`. If so,
 * `lack` describes the missing parameter. */
typedef struct {
    const char *given, *needed, *ibischk;
} AmiLack;

bool ami_lacks_for(Check *check, const Ast *ast, Direction direction, AmiLack *lack);

/* shared_object.c: checks an executable against its platform and its .ami file. `ami` may be
 * null. */
void ami_check_library(Check *check, Str name, Str platform, int bits, const Ast *ami);
