/* Reads JSON reports, so that no test depends on their white space or on the order of members.
 * Text that is not valid JSON fails the test. */
#pragma once

#include "tests/support/support.h"

typedef struct JsonValue JsonValue;
typedef LIST(const JsonValue *) JsonValues;

struct JsonValue {
    enum { JSON_OBJECT, JSON_ARRAY, JSON_STRING, JSON_NUMBER, JSON_WORD } kind;
    const char *key;  /* its name, if it is a member of an object; otherwise empty */
    const char *text; /* as written, without the white space and quotes around values */
    JsonValues items; /* of an object or an array */
};

const JsonValue *json_read(const char *json);

/* The value on one line, with a space after each ':' and ',', and without members `left_out`. */
const char *json_line(const JsonValue *value, const char *left_out);

/* The items of a member that is an array or an object; none if there is no such member. */
JsonValues json_items(const JsonValue *object, const char *key);

/* The objects, at any depth, that have all members of `pattern`, in the order of the text. A
 * pattern is JSON with single quotes, as in "{'line': 12, 'values': {'count': 75}}". The word `any`
 * matches every value. An array matches an array of the same length, item by item. */
JsonValues json_matches(const char *json, const char *pattern);

/* The first of those objects. The test fails if there is none. */
const JsonValue *json_first(const char *json, const char *pattern);
#define assert_json_has(json, pattern) assert_non_null(json_first(json, pattern))

/* All findings of a report, including the folded and the suppressed ones. */
#define json_findings(json) json_matches(json, "{'rule': any, 'severity': any}")

/* These fail the test if the object has no such member. A null is read as the number NaN. */
const JsonValue *json_get(const JsonValue *object, const char *key);
const char *json_get_text(const JsonValue *object, const char *key);
double json_get_number(const JsonValue *object, const char *key);
