/* Reads JSON into a tree, and writes a part of it in one fixed layout. */
#include "tests/support/case_json.h"

#include "tests/support/support.h"

/* In valid JSON the brackets alone give the structure, so ',' and ':' are skipped like spaces. */
static Str next_token(Str *rest) {
    while (rest->length && strchr(" \t\r\n,:", rest->start[0]))
        *rest = str_skip(*rest, 1);
    assert_true(rest->length);
    size_t length = 1;
    if (rest->start[0] == '"') {
        while (length < rest->length && rest->start[length] != '"')
            length += rest->start[length] == '\\' ? 2 : 1;
        length++;
    } else if (!strchr("{}[]", rest->start[0])) {
        while (length < rest->length && !strchr(" \t\r\n,}]", rest->start[length]))
            length++;
    }
    Str token = {rest->start, length};
    *rest = str_skip(*rest, length);
    return token;
}

/* The bracket that ends an object or an array, or null for another value. */
static const char *closing_bracket(const Json *value) {
    if (str_is(value->text, "{"))
        return "}";
    return str_is(value->text, "[") ? "]" : NULL;
}

static Json read_value(Str key, Str first_token, Str *rest) {
    Json value = {.key = key, .text = first_token};
    const char *end = closing_bracket(&value);
    if (!end)
        return value;
    for (Str token = next_token(rest); !str_is(token, end); token = next_token(rest)) {
        Json child = end[0] == '}' ? read_value(token, next_token(rest), rest)
                                   : read_value(NO_STR, token, rest);
        *LIST_ADD(test_arena(), value.children) = child;
    }
    return value;
}

Json json_read(Str *rest) {
    return read_value(NO_STR, next_token(rest), rest);
}

static Str without_quotes(Str text) {
    return text.length < 2 ? NO_STR : (Str){text.start + 1, text.length - 2};
}

const Json *json_member(const Json *object, const char *key) {
    static const Json absent = {.key = {"", 0}, .text = {"", 0}};
    FOR_EACH (const Json, member, object->children)
        if (str_is_exactly(without_quotes(member->key), key))
            return member;
    return &absent;
}

Str json_string(const Json *string) {
    return without_quotes(string->text);
}

static void add_value(Text *line, const Json *value, const char *left_out) {
    text_add_str(line, value->text);
    const char *separator = "";
    FOR_EACH (const Json, child, value->children) {
        if (str_is_exactly(without_quotes(child->key), left_out))
            continue;
        text_add(line, separator);
        text_add_str(line, child->key);
        text_add(line, child->key.length ? ": " : "");
        add_value(line, child, left_out);
        separator = ", ";
    }
    const char *end = closing_bracket(value);
    text_add(line, end ? end : "");
}

const char *json_line(const Json *value, const char *left_out) {
    Text line = {.arena = test_arena()};
    add_value(&line, value, left_out);
    return text_string(&line);
}
