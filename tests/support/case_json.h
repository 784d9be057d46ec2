/* The program's JSON as a tree, so that the cases do not depend on its layout. */
#pragma once

#include "grammar/base/arena.h"

typedef struct Json Json;
struct Json {
    Str key;  /* with its quotes; empty unless this is a member of an object */
    Str text; /* a whole string, number or word, or the first bracket of an object or array */
    LIST(Json) children;
};

/* Reads one value from the front of `rest`, which must be valid JSON. */
Json json_read(Str *rest);

/* A member of an object. One that is absent has no text and no children. */
const Json *json_member(const Json *object, const char *key);

/* The text of a string, without its quotes. Escapes stay as they are. */
Str json_string(const Json *string);

/* The value on one line, with a space after each ':' and ',', and without members `left_out`. */
const char *json_line(const Json *value, const char *left_out);
