/* Splits a page into tags, and reads positions from the SVG of its plots. */
#include "tests/support/html_reader.h"

#include <math.h>
#include <stdlib.h>

/* A tag, and the text between it and the next tag. */
typedef struct {
    Str name, attributes, text;
} Tag;

typedef LIST(Tag) Tags;

static bool is_tag(const Tag *tag, const char *names) {
    return is_listed_exactly(names, tag->name);
}

static Tags tags_of(const char *html) {
    Tags tags = {0};
    for (const char *at = strchr(html, '<'); at; at = strchr(at, '<')) {
        Tag tag = {.name = {at + 1, strcspn(at + 1, " \n>")}};
        tag.attributes = (Str){str_end(tag.name), strcspn(str_end(tag.name), ">")};
        assert_int_equal(*str_end(tag.attributes), '>');
        at = str_end(tag.attributes) + 1;
        tag.text = (Str){at, strcspn(at, "<")};
        if (!is_tag(&tag, "style script")) {
            *LIST_ADD(test_arena(), tags) = tag;
            continue;
        }
        const char *end = strstr(at, is_tag(&tag, "style") ? "</style>" : "</script>");
        at = end ? end : "";
    }
    return tags;
}

static void add_one_blank(Text *text) {
    if (text->length && !strchr(" \n", text->bytes[text->length - 1]))
        text_add_char(text, ' ');
}

const char *html_text(const char *html) {
    Text text = {.arena = test_arena()};
    Tags tags = tags_of(html);
    bool is_preformatted = false;
    FOR_EACH (const Tag, tag, tags) {
        if (!is_tag(tag, "a /a b /b span /span code /code mark /mark"))
            add_one_blank(&text);
        text_add(&text, is_tag(tag, "tr /table") ? "\n" : is_tag(tag, "td th") ? "| " : "");
        if (is_tag(tag, "pre /pre"))
            is_preformatted = is_tag(tag, "pre");
        for (const char *c = tag->text.start; c < str_end(tag->text); c++) {
            if (is_preformatted || !strchr(" \n", *c))
                text_add_char(&text, *c);
            else
                add_one_blank(&text);
        }
    }
    return text_string(&text);
}

/* The value of an attribute; empty if the tag does not have it. */
static const char *attribute(const Tag *tag, const char *name) {
    const char *start = arena_format(test_arena(), " %s=", name);
    const char *found = str_find(tag->attributes, start);
    if (!found)
        return "";
    Str rest = str_between(found + strlen(start), str_end(tag->attributes));
    bool is_quoted = str_starts_with(rest, "\"");
    rest = str_skip(rest, is_quoted);
    return arena_string(test_arena(), str_next_part(&rest, is_quoted ? '"' : ' '));
}

/* In the coordinates of the drawing. Index 0 is x, and index 1 is y. */
typedef struct {
    double from[2], to[2];
} Segment;

typedef LIST(Segment) Segments;

/* The straight pieces of a path, or the centre of a circle as a piece without length. */
static Segments segments_of(const Tag *tag) {
    Segments segments = {0};
    Segment last = {0};
    if (is_tag(tag, "circle")) {
        last.from[0] = last.to[0] = strtod(attribute(tag, "cx"), NULL);
        last.from[1] = last.to[1] = strtod(attribute(tag, "cy"), NULL);
        *LIST_ADD(test_arena(), segments) = last;
    }
    for (char *at = (char *)attribute(tag, "d"); *at && *at != 'Z'; at += strspn(at, " ,")) {
        int command = is_letter(*at) ? *at++ : 'L';
        assert_non_null(strchr("MLHV", command));
        memcpy(last.from, last.to, sizeof last.from);
        if (command != 'V')
            last.to[0] = strtod(at, &at);
        if (command != 'H')
            last.to[1] = strtod(at + strspn(at, ","), &at);
        if (command != 'M')
            *LIST_ADD(test_arena(), segments) = last;
    }
    return segments;
}

/* The first and the last tick of an axis. */
typedef struct {
    double position[2], value[2];
    double unit;
} Scale;

/* The factor of the unit in a title such as "time (ns)". */
static double unit_of(Str title) {
    static const char *const prefixes[] = {"(f", "(p", "(n", "(&#181;", "(m"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (str_find(title, prefixes[i]))
            return pow(1000, (double)i - 5);
    return 1;
}

/* An axis is drawn as its numbers, one path with a grid line for each number, and its title. This
 * reads one axis from `tag` on, and returns the tag after its title. */
static const Tag *read_axis(const Tag *tag, int axis, Scale *scale) {
    size_t count = 0;
    for (; !is_tag(tag, "path /figure"); tag++)
        if (is_tag(tag, "text"))
            scale->value[count++ > 0] = strtod(tag->text.start, NULL);
    Segments grid = segments_of(tag);
    if (count < 2 || grid.count != count || !grid.items) {
        fail_msg("an axis has %zu numbers and %zu grid lines", count, grid.count);
        abort();
    }
    scale->position[0] = grid.items[0].from[axis];
    scale->position[1] = grid.items[count - 1].from[axis];
    while (!is_tag(tag, "text /figure"))
        tag++;
    scale->unit = unit_of(tag->text);
    return tag + 1;
}

/* Distances are measured as a share of each axis, from the point that is looked for. */
static bool passes_through(Segment segment, const Scale scales[2], const double point[2]) {
    double start[2];
    double step[2];
    for (int axis = 0; axis < 2; axis++) {
        const Scale *scale = &scales[axis];
        double length = scale->position[1] - scale->position[0];
        double share =
            (point[axis] / scale->unit - scale->value[0]) / (scale->value[1] - scale->value[0]);
        start[axis] = (segment.from[axis] - scale->position[0]) / length - share;
        step[axis] = (segment.to[axis] - segment.from[axis]) / length;
    }
    double square = step[0] * step[0] + step[1] * step[1];
    double nearest = square > 0 ? -(start[0] * step[0] + start[1] * step[1]) / square : 0;
    nearest = fmax(0, fmin(nearest, 1));
    return hypot(start[0] + nearest * step[0], start[1] + nearest * step[1]) < 0.01;
}

/* An entry of a legend is a small drawing with one shape, followed by its words. */
static const char *style_named(Tags tags, const char *legend) {
    FOR_EACH (const Tag, tag, tags)
        if (is_tag(tag, "/svg") && str_is_exactly(str_trim(tag->text), legend))
            return attribute(tag - 1, "class");
    fail_msg("no legend has the entry '%s'", legend);
    abort();
}

bool plot_shows(const char *html, const char *caption, const char *legend, double x, double y) {
    Tags tags = tags_of(html);
    const char *style = style_named(tags, legend);
    FOR_EACH (const Tag, title, tags) {
        if (!is_tag(title, "figcaption") || !str_find(title->text, caption))
            continue;
        Scale scales[2] = {0};
        const Tag *tag = read_axis(read_axis(title, 0, &scales[0]), 1, &scales[1]);
        for (; !is_tag(tag, "/svg"); tag++) {
            if (strcmp(attribute(tag, "class"), style) != 0)
                continue;
            Segments segments = segments_of(tag);
            FOR_EACH (const Segment, segment, segments)
                if (passes_through(*segment, scales, (const double[]){x, y}))
                    return true;
        }
    }
    return false;
}
