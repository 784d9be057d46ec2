/* The executables of a kit, and the libraries that they need. */
#pragma once

#include "checker/engine/check.h"
#include "checker/readers/binary.h"

/* Returns the binary at `path`. It is read once for each file that is checked. */
const Binary *library_at(Check *check, const char *path);

/* Reports the libraries that users will not have. Returns the kit's libraries that the executable
 * at `path` needs, directly or indirectly. `name` is the text that names the executable. */
typedef LIST(const Binary *) Binaries;
Binaries check_needed_libraries(Check *check, Str name, const char *path);
