/* The checksum that sha256sum and certutil give. */
#pragma once

#include "grammar/base/arena.h"

/* 64 hexadecimal digits. */
const char *sha256_of(Arena *arena, Str bytes);
