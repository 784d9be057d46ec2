/* ibischk's number for a fault of the parser. */
#pragma once

#include "checker/engine/check.h"

/* Returns null if ibischk's number for this case is not known. */
const char *ibischk_number_of(const Fault *fault, FileKind kind);
