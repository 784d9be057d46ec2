/* The part of reading a file that all systems share. Private to checker/os/. */
#pragma once

#include "checker/os/os.h"

/* Reads up to `size` bytes and says how many; none at the end of the file. */
typedef const char *ReadSome(void *file, char *into, size_t size, size_t *count);

#define UNKNOWN_SIZE UINT64_MAX

enum { MOST_OUTPUT = 1 << 30 }; /* of a program that is run */

/* Never raises an escape, so that the caller can close the file. */
const char *read_all(Arena *arena, ReadSome *read_some, void *file, uint64_t size, ReadPlan plan,
                     Content *content);
