/* A small JSON parser, and the matching of patterns. */
#include "tests/support/json_reader.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const char *at;
    char quote;
} Reader;

static bool takes(Reader *reader, char c) {
    reader->at += strspn(reader->at, " \t\r\n");
    if (*reader->at != c)
        return false;
    reader->at++;
    return true;
}

static void expect(Reader *reader, char c) {
    if (!takes(reader, c))
        fail_msg("JSON needs a %c at: %.80s", c, reader->at);
}

/* Starts after the opening quote. Escapes are kept as they are written. */
static const char *read_string(Reader *reader) {
    const char *start = reader->at;
    while (*reader->at && *reader->at != reader->quote)
        reader->at += reader->at[0] == '\\' && reader->at[1] ? 2 : 1;
    const char *text = arena_string(test_arena(), str_between(start, reader->at));
    expect(reader, reader->quote);
    return text;
}

static void read_number_or_word(Reader *reader, JsonValue *value) {
    Str word = {reader->at, strcspn(reader->at, ",]} \t\r\n")};
    reader->at += word.length;
    value->text = arena_string(test_arena(), word);
    bool is_word = is_listed_exactly("true false null", word) ||
                   (reader->quote == '\'' && str_is_exactly(word, "any"));
    value->kind = is_word ? JSON_WORD : JSON_NUMBER;
    char *end;
    if (!is_word && (!isfinite(strtod(value->text, &end)) || *end || !word.length))
        fail_msg("JSON needs a value at: %.80s", word.start);
}

static const JsonValue *read_value(Reader *reader, const char *key);

static void read_items(Reader *reader, JsonValue *value, char opening, char closing) {
    Text text = {.arena = test_arena()};
    text_add_char(&text, opening);
    while (!takes(reader, closing)) {
        const char *key = "";
        if (value->items.count) {
            expect(reader, ',');
            text_add_char(&text, ',');
        }
        if (value->kind == JSON_OBJECT) {
            expect(reader, reader->quote);
            key = read_string(reader);
            expect(reader, ':');
            text_format(&text, "%s:", key);
        }
        const JsonValue *item = read_value(reader, key);
        *LIST_ADD(test_arena(), value->items) = item;
        text_add(&text, item->text);
    }
    text_add_char(&text, closing);
    value->text = text_string(&text);
}

static const JsonValue *read_value(Reader *reader, const char *key) {
    JsonValue *value = NEW(test_arena(), JsonValue);
    value->key = key;
    if (takes(reader, '{')) {
        value->kind = JSON_OBJECT;
        read_items(reader, value, '{', '}');
    } else if (takes(reader, '[')) {
        value->kind = JSON_ARRAY;
        read_items(reader, value, '[', ']');
    } else if (takes(reader, reader->quote)) {
        value->kind = JSON_STRING;
        value->text = read_string(reader);
    } else {
        read_number_or_word(reader, value);
    }
    return value;
}

static const JsonValue *read_document(const char *text, char quote) {
    Reader reader = {text, quote};
    const JsonValue *value = read_value(&reader, "");
    if (!takes(&reader, '\0'))
        fail_msg("text follows the JSON value: %.80s", reader.at);
    return value;
}

static const JsonValue *find_member(const JsonValue *object, const char *key) {
    FOR_EACH (const JsonValue *const, item, object->items)
        if (strcmp((*item)->key, key) == 0)
            return *item;
    return NULL;
}

static bool matches(const JsonValue *value, const JsonValue *pattern) {
    if (value && pattern->kind == JSON_WORD && strcmp(pattern->text, "any") == 0)
        return true;
    if (!value || value->kind != pattern->kind)
        return false;
    if (value->kind == JSON_NUMBER)
        return strtod(value->text, NULL) == strtod(pattern->text, NULL);
    if (value->kind == JSON_STRING || value->kind == JSON_WORD)
        return strcmp(value->text, pattern->text) == 0;
    bool is_array = value->kind == JSON_ARRAY;
    if (is_array && value->items.count != pattern->items.count)
        return false;
    for (size_t i = 0; i < pattern->items.count; i++) {
        const JsonValue *wanted = pattern->items.items[i];
        if (!matches(is_array ? value->items.items[i] : find_member(value, wanted->key), wanted))
            return false;
    }
    return true;
}

static void add_matches(JsonValues *found, const JsonValue *value, const JsonValue *pattern) {
    if (matches(value, pattern))
        *LIST_ADD(test_arena(), *found) = value;
    for (size_t i = 0; i < value->items.count; i++)
        add_matches(found, value->items.items[i], pattern);
}

JsonValues json_matches(const char *json, const char *pattern) {
    JsonValues found = {0};
    add_matches(&found, read_document(json, '"'), read_document(pattern, '\''));
    return found;
}

const JsonValue *json_first(const char *json, const char *pattern) {
    JsonValues found = json_matches(json, pattern);
    if (found.items)
        return found.items[0];
    fail_msg("nothing matches %s in:\n%.3000s", pattern, json);
    abort();
}

const JsonValue *json_get(const JsonValue *object, const char *key) {
    const JsonValue *member = find_member(object, key);
    if (member)
        return member;
    fail_msg("there is no member '%s' in %.3000s", key, object->text);
    abort();
}

const char *json_get_text(const JsonValue *object, const char *key) {
    return json_get(object, key)->text;
}

double json_get_number(const JsonValue *object, const char *key) {
    const JsonValue *member = json_get(object, key);
    if (member->kind == JSON_WORD && strcmp(member->text, "null") == 0)
        return NAN;
    assert_int_equal(member->kind, JSON_NUMBER);
    return strtod(member->text, NULL);
}

const JsonValue *json_read(const char *json) {
    return read_document(json, '"');
}

JsonValues json_items(const JsonValue *object, const char *key) {
    FOR_EACH (const JsonValue *const, member, object->items)
        if (strcmp((*member)->key, key) == 0)
            return (*member)->items;
    return (JsonValues){0};
}

const char *json_line(const JsonValue *value, const char *left_out) {
    bool is_object = value->kind == JSON_OBJECT;
    if (!is_object && value->kind != JSON_ARRAY)
        return arena_format(test_arena(), value->kind == JSON_STRING ? "\"%s\"" : "%s",
                            value->text);
    Text items = {.arena = test_arena()};
    FOR_EACH (const JsonValue *const, item, value->items) {
        if (strcmp((*item)->key, left_out) == 0)
            continue;
        const char *key = is_object ? arena_format(test_arena(), "\"%s\": ", (*item)->key) : "";
        text_join(&items, ", ",
                  str_of(arena_format(test_arena(), "%s%s", key, json_line(*item, left_out))));
    }
    return arena_format(test_arena(), is_object ? "{%s}" : "[%s]", text_string(&items));
}
