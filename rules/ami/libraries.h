/* The executables of a kit, and the libraries that they need. */
#pragma once

#include "checker/engine/check.h"
#include "checker/readers/binary.h"

/* Reads a library once for each file that is checked. */
const Binary *library_at(Check *check, const char *path);

/* Reports the libraries that users will lack, and gives those of the kit that the executable at
 * `path` needs, also through each other. `name` is where the executable is named. */
typedef LIST(const Binary *) Binaries;
Binaries check_needed_libraries(Check *check, Str name, const char *path);
