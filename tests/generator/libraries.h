/* The smallest ELF and PE files that have an export table. They hold no code. */
#pragma once

#include <stdio.h>

/* `names` ends with null. */
void write_elf(FILE *out, const char *const *names);
void write_pe(FILE *out, const char *const *names);
void write_pe_that_needs(FILE *out, const char *const *names, const char *library);

void write_whole_elf(FILE *out, const char *name);
void write_whole_pe(FILE *out, const char *name);
void write_debug_pe(FILE *out, const char *name);
void write_elf_without_getwave(FILE *out, const char *name);
