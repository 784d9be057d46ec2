/* Reads a file that is not an IBIS file, such as a netlist or a table, as text. */
#pragma once

#include "checker/archive/mounts.h"

/* Reads a file, or its first `head` bytes if that is not zero. Failure raises the escape. */
Str attachment_read(const Mounts *mounts, Arena *arena, const char *path, size_t head);
