/* What the AMI rules share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/ami_parameter.h"

/* values.c: holds a parameter's values to its Type and Format. Returns whether they fit. */
bool ami_check_values(Check *check, const AmiParameter *parameter);

/* reserved.c: holds a parameter whose leaves are in order to the table of reserved names. */
void ami_check_reserved(Check *check, const AmiParameter *parameter);
bool ami_check_reserved_name(Check *check, Str name);
void ami_check_own_name(Check *check, Str name);

/* sizes.c: holds the numbers of a reserved parameter to the range of their quantity. */
void ami_check_sizes(Check *check, const AmiParameter *parameter, const AmiReserved *facts);

/* relations.c: whether a file lacks something once it is known to be for `direction`. */
typedef struct {
    const char *given, *needed, *ibischk;
} AmiLack;

bool ami_lacks_for(Check *check, const Ast *ast, Direction direction, AmiLack *lack);

/* shared_object.c: holds an executable to its platform, and to the .ami file, which may be null. */
void ami_check_library(Check *check, Str name, Str platform, int bits, const Ast *ami);
