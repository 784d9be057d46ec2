/* Computes SHA-256, the checksum that sha256sum and certutil print. */
#pragma once

#include "grammar/base/arena.h"

/* Returns 64 hexadecimal digits. */
const char *sha256_of(Arena *arena, Str bytes);
