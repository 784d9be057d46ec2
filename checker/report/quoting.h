/* Escapes text for the output formats. File names and file contents are untrusted. For any input
 * bytes, each function writes valid UTF-8 that its format reads as plain text. */
#pragma once

#include "grammar/base/text.h"

/* For a terminal or log: control characters, line ends included, become visible escapes. */
void add_terminal(Text *out, const char *text);

/* Like add_terminal(), for a path at the start of a line. It keeps a CI runner from treating the
 * line as a command. */
void add_terminal_path(Text *out, const char *path);

/* Adds a JSON string with its quotes, or null. */
void add_json(Text *out, const char *text);

/* Adds another member to an object: a comma, the key, and a string or null. */
void add_json_member(Text *out, const char *key, const char *value);

/* Like add_json_member(), for a number. NaN and infinity are written as null. */
void add_json_number(Text *out, const char *key, double value);

/* Adds text that is safe in XML or HTML, both as content and in quoted attributes. */
void add_markup(Text *out, const char *text);

/* Excel reads a CSV file as UTF-8 only if it starts with this byte-order mark. */
#define CSV_START "\xef\xbb\xbf"

/* Adds one cell, in quotes if it needs them. */
void add_csv_cell(Text *out, const char *text);

/* Returns the text on one line, escaped so that no spreadsheet treats it as a formula. */
const char *without_formula(Arena *arena, const char *text);

/* Adds a relative URI reference, or a file URI for an absolute path. */
void add_uri(Text *out, const char *path);

/* Adds a line for standard error: "ibislint: ...". */
PRINTF_LIKE(2) void add_remark(Text *out, const char *format, ...);
