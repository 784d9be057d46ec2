/* Reads a Touchstone file line by line. */
#include "checker/readers/touchstone.h"

#include "checker/os/path.h"
#include "grammar/base/label.h"
#include "grammar/base/limits.h"
#include "grammar/number.h"

#include <stdarg.h>
#include <string.h>

/* The part of the file that the following lines of numbers belong to. */
typedef enum { NO_PART, REFERENCES, PORT_ORDER, INFORMATION, NETWORK, NOISE, AFTER_END } Part;

typedef enum {
    TS_VERSION,
    TS_PORTS,
    TS_TWO_PORT_ORDER,
    TS_FREQUENCIES,
    TS_NOISE_FREQUENCIES,
    TS_REFERENCE,
    TS_MATRIX_FORMAT,
    TS_MIXED_MODE_ORDER,
    TS_BEGIN_INFORMATION,
    TS_END_INFORMATION,
    TS_NETWORK_DATA,
    TS_NOISE_DATA,
    TS_END,
    TS_KEYWORDS,
} TouchstoneKeyword;

static const struct {
    const char *name;
    int rank; /* a keyword may not follow one of a higher rank */
    bool is_required, takes_count;
    const char *choices;
    Part starts;
} facts[TS_KEYWORDS] = {
    {"[Version]", 0, true, false, "2.0 2.1", NO_PART},
    {"[Number of Ports]", 1, true, true, NULL, NO_PART},
    {"[Two-Port Data Order]", 2, false, false, "12_21 21_12", NO_PART},
    {"[Number of Frequencies]", 2, true, true, NULL, NO_PART},
    {"[Number of Noise Frequencies]", 2, false, true, NULL, NO_PART},
    {"[Reference]", 2, false, false, NULL, REFERENCES},
    {"[Matrix Format]", 2, false, false, "Full Lower Upper", NO_PART},
    {"[Mixed-Mode Order]", 2, false, false, NULL, PORT_ORDER},
    {"[Begin Information]", 2, false, false, NULL, INFORMATION},
    {"[End Information]", 2, false, false, NULL, NO_PART},
    {"[Network Data]", 3, true, false, NULL, NETWORK},
    {"[Noise Data]", 4, false, false, NULL, NOISE},
    {"[End]", 5, true, false, NULL, AFTER_END},
};

/* A matrix with more than MAX_PORTS ports would not fit into a file of MAX_FILE_BYTES. */
enum { MAX_PORTS = 30000, NOISE_VALUES = 5 };

typedef struct {
    Touchstone result;
    Arena *arena;
    size_t line;
    Part part;
    bool is_version_2, has_options, is_triangle;
    bool is_hybrid;               /* it has H or G parameters */
    StrList modes;                /* the entries of [Mixed-Mode Order] */
    double *resistances;          /* from [Reference], if the number of ports was known by then */
    size_t lines_of[TS_KEYWORDS]; /* 0 for a keyword that is absent */
    size_t counts[TS_KEYWORDS];
    int rank;
    size_t option_references, option_line; /* the number of values after R, and their line */
    size_t references;
    size_t data_line; /* the first line of numbers that comes before [Network Data] */
    size_t points, noise_points;
    size_t values, point_line; /* of the point that is being read */
    double frequency;
} Reader;

PRINTF_LIKE(4)
static void fault(Reader *reader, TouchstoneAspect aspect, size_t line, const char *format, ...) {
    if (reader->result.faults[aspect].message)
        return;
    va_list arguments;
    va_start(arguments, format);
    reader->result.faults[aspect] =
        (TouchstoneFault){arena_vformat(reader->arena, format, arguments), line};
    va_end(arguments);
}

static const char *after_digits(const char *c) {
    while (is_digit(*c))
        c++;
    return c;
}

/* Returns the end of the number at `start`, or `start` if there is no number. Touchstone has no
 * scale letters. */
static const char *after_number(const char *start) {
    const char *digits = start + (*start == '-' || *start == '+');
    const char *c = after_digits(digits);
    if (*c == '.')
        c = after_digits(c + 1);
    if (c - digits <= (*digits == '.'))
        return start;
    if (lower_case(*c) != 'e')
        return c;
    const char *exponent = c + 1 + (c[1] == '-' || c[1] == '+');
    return is_digit(*exponent) ? after_digits(exponent) : c;
}

static bool is_plain_number(Str word) {
    return word.length && after_number(word.start) == str_end(word);
}

/* Counts the words of a line before its comment, and reports those that are not numbers. The line
 * must be followed by a line ending or a zero byte. */
static size_t count_numbers(Reader *reader, Str line) {
    size_t count = 0;
    for (const char *c = line.start, *end = str_end(line); c < end && *c != '!';) {
        if (is_blank(*c)) {
            c++;
            continue;
        }
        const char *word = c;
        c = after_number(c);
        count++;
        if (c == end || is_blank(*c) || *c == '!')
            continue;
        while (c < end && !is_blank(*c) && *c != '!')
            c++;
        /* A magnitude of zero is minus infinity in decibels, so infinity is accepted. */
        if (word_index("-inf inf +inf -infinity", str_between(word, c)) < 0)
            fault(reader, TOUCHSTONE_NUMBERS, reader->line, "%s is not a number",
                  QUOTED(str_between(word, c)));
    }
    return count;
}

static void read_options(Reader *reader, Str words) {
    static const char *const groups[] = {"Hz kHz MHz GHz", "S Y Z H G", "DB MA RI", "R"};
    if (reader->has_options) /* only the first option line counts */
        return;
    reader->has_options = true;
    reader->option_line = reader->line;
    if (reader->points || reader->rank > 0)
        fault(reader, TOUCHSTONE_OPTIONS, reader->line,
              "the option line must come before the data and all keywords except [Version]");
    unsigned seen = 0;
    bool follows_r = false;
    for (Str word = str_next_word(&words); word.length; word = str_next_word(&words)) {
        if (follows_r && is_plain_number(word) && number_of(word) > 0) {
            reader->option_references++;
            continue;
        }
        if (reader->option_references > 1)
            fault(reader, TOUCHSTONE_OPTIONS, reader->line,
                  "R with a resistance for each port must come last in the option line");
        size_t group = 0;
        while (group < COUNT_OF(groups) && word_index(groups[group], word) < 0)
            group++;
        if (group == COUNT_OF(groups) || seen >> group & 1U)
            fault(reader, TOUCHSTONE_OPTIONS, reader->line,
                  "the option line cannot have %s; it takes one frequency unit, parameter and "
                  "format, and R with a resistance above zero",
                  QUOTED(word));
        seen |= 1U << group;
        follows_r = str_is(word, "R");
        reader->is_hybrid |= word_index("H G", word) >= 0;
    }
    if (seen >> (COUNT_OF(groups) - 1) & 1U && !reader->option_references)
        fault(reader, TOUCHSTONE_OPTIONS, reader->line, "R of the option line has no resistance");
}

static void read_references(Reader *reader, Str line) {
    Str words = str_next_part(&line, '!');
    for (Str word = str_next_word(&words); word.length; word = str_next_word(&words)) {
        if (!is_plain_number(word) || !(number_of(word) > 0))
            fault(reader, TOUCHSTONE_KEYWORDS, reader->line,
                  "[Reference] takes resistances above zero, not %s", QUOTED(word));
        if (reader->resistances && reader->references < reader->result.ports)
            reader->resistances[reader->references] = number_of(word);
        reader->references++;
    }
}

static void read_modes(Reader *reader, Str line) {
    Str words = str_next_part(&line, '!');
    for (Str word = str_next_word(&words); word.length && reader->modes.count <= MAX_PORTS;
         word = str_next_word(&words))
        *LIST_ADD(reader->arena, reader->modes) = word;
}

static void read_argument(Reader *reader, TouchstoneKeyword keyword, Str argument) {
    double count = is_plain_number(argument) ? number_of(argument) : NAN;
    if (facts[keyword].choices && word_index(facts[keyword].choices, argument) < 0)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "%s is %s, not %s", facts[keyword].name,
              CHOICES(facts[keyword].choices), QUOTED(argument));
    if (facts[keyword].takes_count && count >= 1 && count <= (double)MAX_FILE_BYTES &&
        is_whole(count))
        reader->counts[keyword] = (size_t)count;
    else if (facts[keyword].takes_count)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "%s needs a whole number from 1, not %s",
              facts[keyword].name, QUOTED(argument));
    if (keyword == TS_PORTS && !reader->resistances && reader->counts[TS_PORTS] <= MAX_PORTS)
        reader->result.ports = reader->counts[TS_PORTS];
    if (keyword == TS_MATRIX_FORMAT)
        reader->is_triangle = word_index("Lower Upper", argument) >= 0;
    if (keyword == TS_REFERENCE) {
        reader->resistances = NEW_ARRAY(reader->arena, double, reader->result.ports);
        read_references(reader, argument);
    } else if (keyword == TS_MIXED_MODE_ORDER) {
        read_modes(reader, argument);
    } else if (argument.length && !facts[keyword].takes_count && !facts[keyword].choices) {
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "nothing may follow %s on its line",
              facts[keyword].name);
    }
}

static void read_keyword(Reader *reader, Str words, bool is_indented) {
    TouchstoneKeyword keyword = 0;
    while (keyword < TS_KEYWORDS && !str_starts_with(words, facts[keyword].name))
        keyword++;
    if (reader->part == INFORMATION && keyword != TS_END_INFORMATION)
        return;
    if (keyword == TS_KEYWORDS) {
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "%s is not a keyword of Touchstone",
              QUOTED(words));
        return;
    }
    if (reader->lines_of[keyword] || facts[keyword].rank < reader->rank)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "%s %s", facts[keyword].name,
              reader->lines_of[keyword] ? "appears twice" : "appears too late");
    Str argument = str_skip(words, strlen(facts[keyword].name));
    if (is_indented)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "%s must start in the first column",
              facts[keyword].name);
    if (argument.length && !is_blank(argument.start[0]))
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "a space must follow %s",
              facts[keyword].name);
    if (keyword == TS_VERSION && (reader->has_options || reader->points))
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line,
              "[Version] must come before everything but comments");
    if (keyword == TS_END_INFORMATION && reader->part != INFORMATION)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line,
              "[End Information] has no [Begin Information]");
    reader->is_version_2 = true;
    reader->lines_of[keyword] = reader->line;
    reader->rank = facts[keyword].rank > reader->rank ? facts[keyword].rank : reader->rank;
    reader->part = facts[keyword].starts;
    read_argument(reader, keyword, str_trim(argument));
}

/* Returns the number of values in one point, including its frequency. */
static size_t values_of_point(const Reader *reader) {
    size_t ports = reader->result.ports;
    return 1 + (reader->is_triangle ? ports * ports + ports : 2 * ports * ports);
}

/* Without [Number of Ports], the number of ports is computed from the size of the first point. */
static void end_point(Reader *reader) {
    if (!reader->counts[TS_PORTS] && reader->points == 1 && reader->values) {
        size_t ports = (size_t)lround(sqrt((double)reader->values / 2));
        reader->result.ports = reader->values == 1 + 2 * ports * ports ? ports : 0;
    }
    if (reader->values && reader->values != values_of_point(reader))
        fault(reader, TOUCHSTONE_COUNTS, reader->point_line,
              "this frequency has %zu values, but %zu ports need %zu", reader->values - 1,
              reader->result.ports, values_of_point(reader) - 1);
    reader->values = 0;
}

static void check_rise(Reader *reader, double frequency, bool is_first) {
    /* After a wrong count, another value may have been taken for the frequency. */
    if (!is_first && frequency <= reader->frequency &&
        !reader->result.faults[TOUCHSTONE_COUNTS].message)
        fault(reader, TOUCHSTONE_FREQUENCIES, reader->line,
              "the frequencies must rise, but %g follows %g", frequency, reader->frequency);
    if (is_first && frequency < 0)
        fault(reader, TOUCHSTONE_FREQUENCIES, reader->line, "the frequency %g is below zero",
              frequency);
    reader->frequency = frequency;
}

static void read_noise(Reader *reader, Str line, size_t count) {
    if (count != NOISE_VALUES)
        fault(reader, TOUCHSTONE_COUNTS, reader->line,
              "a line of noise data has %d numbers, not %zu", NOISE_VALUES, count);
    double frequency = number_of(str_next_word(&line));
    if (!reader->noise_points && frequency > reader->frequency)
        fault(reader, TOUCHSTONE_FREQUENCIES, reader->line,
              "the noise data starts above the highest frequency of the network data");
    check_rise(reader, frequency, !reader->noise_points++);
}

/* In version 1, a point starts on a line with an odd number of values, and continues on lines with
 * an even number. In version 2, it starts on the line after the last value of the previous
 * point. */
static void read_network(Reader *reader, Str line, size_t count) {
    if (reader->counts[TS_PORTS] ? reader->values >= values_of_point(reader) : count % 2)
        end_point(reader);
    if (!reader->values) {
        Str words = line;
        double frequency = number_of(str_next_word(&words));
        if (!reader->is_version_2 && reader->result.ports == 2 && count == NOISE_VALUES &&
            frequency <= reader->frequency) {
            reader->part = NOISE;
            read_noise(reader, line, count);
            return;
        }
        check_rise(reader, frequency, !reader->points++);
        reader->point_line = reader->line;
    }
    reader->values += count;
}

static void read_line(Reader *reader, Str line) {
    bool is_indented = line.length && is_blank(line.start[0]);
    line = str_trim(line);
    if (!line.length || line.start[0] == '!' || line.start[0] == '\x1a')
        return;
    if (line.start[0] == '[') {
        read_keyword(reader, str_trim(str_next_part(&line, '!')), is_indented);
    } else if (reader->part == INFORMATION) {
        return;
    } else if (line.start[0] == '#') {
        read_options(reader, str_skip(str_next_part(&line, '!'), 1));
    } else if (reader->part == REFERENCES && reader->references < reader->result.ports) {
        read_references(reader, line);
    } else if (reader->part == PORT_ORDER) {
        read_modes(reader, line);
    } else if (reader->part == NOISE) {
        read_noise(reader, line, count_numbers(reader, line));
    } else if (reader->part == AFTER_END) {
        fault(reader, TOUCHSTONE_KEYWORDS, reader->line, "only comments may follow [End]");
    } else if (reader->points || reader->is_version_2 || after_number(line.start) != line.start) {
        if (reader->lines_of[TS_PORTS] && !reader->lines_of[TS_NETWORK_DATA] && !reader->data_line)
            reader->data_line = reader->line;
        read_network(reader, line, count_numbers(reader, line));
    } else {
        count_numbers(reader, line); /* reports "not a number" */
    }
}

static void check_count(Reader *reader, TouchstoneKeyword keyword, size_t found) {
    if (reader->counts[keyword] && reader->counts[keyword] != found)
        fault(reader, TOUCHSTONE_COUNTS, reader->lines_of[keyword],
              "%s is %zu, but the file has %zu", facts[keyword].name, reader->counts[keyword],
              found);
}

/* Returns the port number in `digits`, or 0 if it is not between 1 and the number of ports. */
static size_t port_named(const Reader *reader, Str digits) {
    size_t port = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (!is_digit(digits.start[i]) || port > MAX_PORTS)
            return 0;
        port = 10 * port + (size_t)(digits.start[i] - '0');
    }
    return port <= reader->result.ports ? port : 0;
}

/* Each port is in one S entry, or in one D entry and the C entry of the same two ports. */
static const char *fault_of_modes(Reader *reader) {
    size_t ports = reader->result.ports;
    /* The partner of each port in its D entry and in its C entry. */
    size_t(*partners)[2] = arena_zeroed(reader->arena, ports + 1, sizeof *partners);
    FOR_EACH (const Str, mode, reader->modes) {
        int kind = word_index("D C S", (Str){mode->start, 1});
        bool is_single = kind == 2;
        Str rest = str_skip(*mode, 1);
        size_t one = port_named(reader, is_single ? rest : str_next_part(&rest, ','));
        size_t other = is_single ? one : port_named(reader, rest);
        if (kind < 0 || !one || !other || (one == other) != is_single)
            return arena_format(reader->arena, "cannot have %s; an entry is like S3, D1,2 or C1,2",
                                QUOTED(*mode));
        for (int side = 0; side < 2; side++) {
            if (!is_single && side != kind)
                continue;
            if (partners[one][side] || partners[other][side])
                return arena_format(reader->arena, "names a port again in %s", QUOTED(*mode));
            partners[one][side] = other;
            partners[other][side] = one;
        }
        if (reader->references == ports &&
            reader->resistances[one - 1] != reader->resistances[other - 1])
            return arena_format(reader->arena, "has %s, whose ports differ in [Reference]",
                                QUOTED(*mode));
    }
    for (size_t port = 1; port <= ports; port++)
        if (!partners[port][0] || partners[port][0] != partners[port][1])
            return arena_format(reader->arena,
                                "needs port %zu in an S entry, or in both a D and a C entry", port);
    return NULL;
}

static void check_optional_keywords(Reader *reader) {
    const size_t *lines = reader->lines_of;
    size_t ports = reader->result.ports;
    if (lines[TS_TWO_PORT_ORDER] && ports != 2)
        fault(reader, TOUCHSTONE_KEYWORDS, lines[TS_TWO_PORT_ORDER],
              "[Two-Port Data Order] is only for 2 ports");
    if (lines[TS_NOISE_DATA] && ports != 2)
        fault(reader, TOUCHSTONE_KEYWORDS, lines[TS_NOISE_DATA],
              "[Noise Data] is only for 2 ports");
    if (lines[TS_REFERENCE] && reader->references != ports)
        fault(reader, TOUCHSTONE_KEYWORDS, lines[TS_REFERENCE],
              "[Reference] has %zu resistances for %zu ports", reader->references, ports);
    const char *problem = lines[TS_MIXED_MODE_ORDER] && ports ? fault_of_modes(reader) : NULL;
    if (problem)
        fault(reader, TOUCHSTONE_KEYWORDS, lines[TS_MIXED_MODE_ORDER], "[Mixed-Mode Order] %s",
              problem);
}

static void finish_version_2(Reader *reader) {
    const size_t *lines = reader->lines_of;
    size_t ports = reader->result.ports;
    if (reader->part == INFORMATION)
        fault(reader, TOUCHSTONE_KEYWORDS, lines[TS_BEGIN_INFORMATION],
              "[Begin Information] has no [End Information]");
    check_count(reader, TS_FREQUENCIES, reader->points);
    check_count(reader, TS_NOISE_FREQUENCIES, reader->noise_points);
    bool is_cut = reader->result.faults[TOUCHSTONE_COUNTS].message && !lines[TS_END];
    for (TouchstoneKeyword keyword = 0; keyword < TS_KEYWORDS; keyword++) {
        bool is_required = facts[keyword].is_required ||
                           (keyword == TS_TWO_PORT_ORDER && ports == 2) ||
                           (keyword == TS_NOISE_FREQUENCIES && lines[TS_NOISE_DATA]);
        if (is_required && !lines[keyword] && !(is_cut && keyword >= TS_NETWORK_DATA))
            fault(reader, TOUCHSTONE_KEYWORDS, keyword == TS_VERSION ? 1 : reader->line,
                  "%s is missing", facts[keyword].name);
    }
    if (lines[TS_NETWORK_DATA] && reader->data_line)
        fault(reader, TOUCHSTONE_KEYWORDS, reader->data_line,
              "these numbers come before [Network Data]");
    check_optional_keywords(reader);
}

static void finish(Reader *reader) {
    end_point(reader);
    if (!reader->points)
        fault(reader, TOUCHSTONE_COUNTS, reader->line, "the file has no network data");
    if (!reader->has_options)
        fault(reader, TOUCHSTONE_OPTIONS, 1, "the option line, which starts with '#', is missing");
    if (reader->option_references > 1 &&
        (reader->is_version_2 || reader->option_references != reader->result.ports))
        fault(reader, TOUCHSTONE_OPTIONS, reader->option_line,
              "R takes one resistance or, in version 1.1, one for each port");
    if (reader->is_hybrid && (reader->result.ports != 2 || reader->lines_of[TS_MIXED_MODE_ORDER]))
        fault(reader, TOUCHSTONE_OPTIONS, reader->option_line,
              "H and G parameters are only for 2 single-ended ports");
    if (reader->is_version_2)
        finish_version_2(reader);
}

Touchstone touchstone_read(const Mounts *mounts, Arena *arena, const char *path) {
    enum { KEPT_BYTES = 4 << 20 }; /* the most bytes of a mapped file to keep in memory */
    Content content;
    ReadPlan plan = {.most = MAX_FILE_BYTES, .padding = 1, .may_map = true};
    const char *error = mounts_read(mounts, arena, path, plan, &content);
    if (error)
        escape_raise(arena->escape, "cannot read %s: %s", path_name(str_of(path)).start, error);
    if (!content.forget) /* the bytes after a mapped file are zero already */
        content.bytes[content.size] = '\0';
    Str rest = {content.bytes, content.size};
    rest = str_skip(rest, str_starts_with(rest, "\xef\xbb\xbf") ? 3 : 0);
    const char *line_end = rest.start + strcspn(rest.start, "\r\n");
    line_end += strspn(line_end, "\r");
    Reader reader = {.arena = arena};
    reader.result.has_cr_line_endings =
        line_end > rest.start && line_end[-1] == '\r' && *line_end != '\n';
    for (const char *kept = rest.start; rest.length;) {
        reader.line++;
        read_line(&reader, str_next_part(&rest, reader.result.has_cr_line_endings ? '\r' : '\n'));
        if (content.forget && rest.start - kept > KEPT_BYTES) {
            content.forget(str_between(kept, rest.start));
            kept = rest.start;
        }
    }
    finish(&reader);
    return reader.result;
}

size_t touchstone_ports_by_name(Str name) {
    if (!str_ends_with(name, "p"))
        return 0;
    size_t ports = 0;
    size_t scale = 1;
    for (name.length--; name.length && is_digit(name.start[name.length - 1]) && scale <= 1000;
         name.length--, scale *= 10)
        ports += scale * (size_t)(name.start[name.length - 1] - '0');
    return str_ends_with(name, ".s") ? ports : 0;
}
