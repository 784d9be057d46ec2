/* Matches a path against a glob. */
#include "checker/os/glob.h"

#include "grammar/base/text.h"

static bool same_letter(char a, char b) {
    return a == b || (os_is_windows && lower_case(a) == lower_case(b));
}

static bool is_in_class(Str name, char c) {
    static const struct {
        const char *name, *ranges;
    } classes[] = {
        {"alnum", "azAZ09"},   {"alpha", "azAZ"},   {"blank", "  \t\t"}, {"cntrl", "\1\37\177\177"},
        {"digit", "09"},       {"graph", "!~"},     {"lower", "az"},     {"print", " ~"},
        {"punct", "!/:@[`{~"}, {"space", "  \t\r"}, {"upper", "AZ"},     {"xdigit", "09afAF"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        for (const char *range = classes[i].ranges; *range && str_is_exactly(name, classes[i].name);
             range += 2)
            if (c >= range[0] && c <= range[1])
                return true;
    return false;
}

static char take_literal(Str *rest) {
    size_t escaped = rest->length > 1 && rest->start[0] == '\\';
    char c = rest->start[escaped];
    *rest = str_skip(*rest, escaped + 1);
    return c;
}

/* Consumes a set from `rest`, which starts after the '['. Returns false if the ']' is missing. */
static bool take_set(Str *rest, char c, bool *matches) {
    bool inverted = str_starts_with(*rest, "!") || str_starts_with(*rest, "^");
    bool found = false;
    *rest = str_skip(*rest, inverted);
    for (bool is_first = true; rest->length && (is_first || rest->start[0] != ']');
         is_first = false) {
        const char *class_end =
            str_starts_with(*rest, "[:") ? str_find(str_skip(*rest, 2), ":]") : NULL;
        if (class_end) {
            found |= is_in_class(str_between(rest->start + 2, class_end), c);
            *rest = str_between(class_end + 2, str_end(*rest));
            continue;
        }
        char low = take_literal(rest);
        found |= same_letter(low, c);
        if (rest->length > 1 && rest->start[0] == '-' && rest->start[1] != ']') {
            *rest = str_skip(*rest, 1);
            char high = take_literal(rest);
            found |= c >= low && c <= high;
        }
    }
    *matches = found != inverted;
    bool is_closed = rest->length > 0;
    *rest = str_skip(*rest, is_closed);
    return is_closed;
}

/* Matches one character against the start of the pattern, and consumes that part of the pattern. */
static bool take_one(Str *pattern, char c) {
    Str rest = str_skip(*pattern, 1);
    bool matches = true;
    if (pattern->start[0] != '?' && !(pattern->start[0] == '[' && take_set(&rest, c, &matches)))
        return same_letter(take_literal(pattern), c);
    *pattern = rest;
    return matches;
}

/* After a mismatch, it is enough to let the latest '*' match one more character. No deeper
 * backtracking is needed. */
static bool name_matches(Str pattern, Str name) {
    Str after_star = NO_STR;
    Str resume = NO_STR;
    bool has_star = false;
    while (name.length) {
        if (str_starts_with(pattern, "*")) {
            after_star = pattern = str_skip(pattern, 1);
            resume = name;
            has_star = true;
        } else if (pattern.length && take_one(&pattern, name.start[0])) {
            name = str_skip(name, 1);
        } else if (has_star) {
            pattern = after_star;
            name = resume = str_skip(resume, 1);
        } else {
            return false;
        }
    }
    return str_count(pattern, '*') == pattern.length;
}

/* This is the algorithm of name_matches(), with path components for characters and "**" for '*'. */
bool glob_matches(Str pattern, Str path) {
    Str after_stars = NO_STR;
    Str resume = NO_STR;
    bool has_stars = false;
    while (path.length) {
        bool has_part = pattern.length > 0;
        Str part = str_next_part(&pattern, '/');
        if (str_is_exactly(part, "**")) {
            after_stars = pattern;
            resume = path;
            has_stars = true;
        } else if (!has_part || !name_matches(part, str_next_part(&path, '/'))) {
            if (!has_stars)
                return false;
            str_next_part(&resume, '/');
            pattern = after_stars;
            path = resume;
        }
    }
    return !pattern.length;
}

bool glob_names(Arena *arena, Str glob, Str folder, Str path, bool is_folder) {
    if (glob.length > 1 && str_ends_with(glob, "/")) {
        glob.length--;
        if (!is_folder)
            return false;
    }
    if (path_is_absolute(glob) && glob_matches(glob, path))
        return true;
    if (path_is_inside(folder, path))
        return is_folder && str_is_exactly(glob, ".") && path_is_inside(path, folder);
    Str relative = str_of(path_relative(arena, path, folder));
    glob = str_skip(glob, str_starts_with(glob, "./") && !str_has(str_skip(glob, 2), '/') ? 2 : 0);
    if (!str_has(glob, '/'))
        return glob_matches(glob, path_name(relative));
    glob = str_skip(glob, str_starts_with(glob, "./") ? 2 : str_starts_with(glob, "/"));
    /* A wildcard must not match a leading "..". */
    while (str_starts_with(relative, "../")) {
        if (!str_starts_with(glob, "../") && !str_starts_with(glob, "**/"))
            return false;
        glob = str_skip(glob, str_starts_with(glob, "../") ? 3 : 0);
        relative = str_skip(relative, 3);
    }
    return glob_matches(glob, relative);
}

bool glob_covers(Arena *arena, Str glob, Str folder, Str path) {
    for (Str part = path; part.length; part = path_parent(part))
        if (glob_names(arena, glob, folder, part, part.length < path.length))
            return true;
    return false;
}

Str without_quotes(Str text) {
    bool is_quoted = text.length >= 2 && (text.start[0] == '"' || text.start[0] == '\'') &&
                     text.start[text.length - 1] == text.start[0];
    return is_quoted ? (Str){text.start + 1, text.length - 2} : text;
}

Str glob_next(Str *rest) {
    *rest = str_trim(*rest);
    size_t end = 0;
    while (end < rest->length && rest->start[end] != ',') {
        char c = rest->start[end++];
        bool is_quote = end == 1 && (c == '"' || c == '\'');
        const char *closing = is_quote || c == '['
                                  ? str_find(str_skip(*rest, end), is_quote ? (char[]){c, 0} : "]")
                                  : NULL;
        if (closing)
            end = (size_t)(closing - rest->start) + 1;
        else if (c == '\\' && end < rest->length)
            end++;
    }
    Str glob = without_quotes(str_trim((Str){rest->start, end}));
    *rest = str_skip(*rest, end + (end < rest->length));
    return glob;
}

bool glob_matches_name(Str pattern, Str name) {
    enum { MAX_NAME = 64 };
    char lower[MAX_NAME];
    /* A name is not a path, so '*' also matches slashes in it. */
    for (size_t i = 0; i < name.length && i < MAX_NAME; i++)
        lower[i] =
            (char)(name.start[i] == '/' && !str_has(pattern, '/') ? ' '
                                                                  : lower_case(name.start[i]));
    return str_alike(pattern, name) ||
           (name.length <= MAX_NAME && glob_matches(pattern, (Str){lower, name.length}));
}
