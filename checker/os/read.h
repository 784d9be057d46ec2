/* Code shared by posix.c and windows.c, such as reading a whole file. Private to checker/os/. */
#pragma once

#include "checker/os/os.h"

/* Reads up to `size` bytes, and sets `count` to the number read, which is 0 at the end of the
 * file. */
typedef const char *ReadSome(void *file, char *into, size_t size, size_t *count);

#define UNKNOWN_SIZE UINT64_MAX

enum { MAX_OUTPUT = 1 << 30 }; /* the most bytes that os_run() captures */

enum { LOCK_WAIT_MILLISECONDS = 30000 }; /* rewriting the largest baseline takes about a second */
#define STILL_LOCKED "another program has locked its folder for over 30 seconds"

/* Never raises an escape, so that the caller can close the file. */
const char *read_all(Arena *arena, ReadSome *read_some, void *file, uint64_t size, ReadPlan plan,
                     Content *content);
