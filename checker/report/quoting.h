/* File names and file text come from strangers. Whatever bytes they hold, each of these writes
 * valid UTF-8 that its format reads as plain text. */
#pragma once

#include "grammar/base/text.h"

/* For a terminal or log: control characters, line ends included, become visible escapes. */
void add_terminal(Text *out, const char *text);

/* The same, for a path that starts a line, which a CI runner must not take for a command. */
void add_terminal_path(Text *out, const char *path);

/* A JSON string with its quotes, or null. */
void add_json(Text *out, const char *text);

/* A further member of an object: a comma, the key, and such a string. */
void add_json_member(Text *out, const char *key, const char *value);

/* The same for a number; one that is not finite is null. */
void add_json_number(Text *out, const char *key, double value);

/* XML or HTML, fit for content and for quoted attributes. */
void add_markup(Text *out, const char *text);

/* Excel takes a CSV file for UTF-8 only after this byte-order mark. */
#define CSV_START "\xef\xbb\xbf"

/* One cell, in quotes if it needs them. */
void add_csv_cell(Text *out, const char *text);

/* Text on one line, which no spreadsheet takes for a formula. */
const char *without_formula(Arena *arena, const char *text);

/* A relative URI reference, or a file URI for an absolute path. */
void add_uri(Text *out, const char *path);

/* A line for standard error: "ibislint: ...". */
PRINTF_LIKE(2) void add_remark(Text *out, const char *format, ...);
