/* Reads the first transient analysis of an ngspice rawfile. Such a file is a series of plots. Each
 * has a header of text, and then its points as text or as 8-byte numbers. */
#include "checker/golden/recorder.h"

#include "grammar/base/label.h"

static const char cut_help[] = "run the simulation to its end, and copy the file again";

typedef struct {
    Str name;
    double variables, points; /* as stated in the header */
    bool is_complex, is_binary, is_transient, has_data;
} Header;

bool is_rawfile(Str text) {
    enum { HEAD_BYTES = 4096 };
    text.length = text.length < HEAD_BYTES ? text.length : HEAD_BYTES;
    return str_starts_with(text, "Title:") &&
           (str_find(text, "\nPlotname:") || str_find(text, "\nDate:"));
}

static Header read_header(Recorder *recorder, Str *rest) {
    Header header = {NO_STR, .variables = NAN, .points = NAN};
    bool lists_variables = false;
    recorder->columns.count = 0;
    while (rest->length && !header.has_data) {
        Str line = str_trim(str_next_part(rest, '\n'));
        Str value = line;
        Str key = str_next_part(&value, ':');
        value = str_trim(value);
        header.name = str_is(key, "Plotname") ? value : header.name;
        header.variables = str_is(key, "No. Variables") ? number_of(value) : header.variables;
        header.points = str_is(key, "No. Points") ? number_of(value) : header.points;
        header.is_complex |= str_is(key, "Flags") && str_find(value, "complex");
        header.is_binary = str_is(line, "Binary:");
        header.has_data = header.is_binary || str_is(line, "Values:");
        if (lists_variables && !header.has_data && is_known(number_of(str_next_word(&line)))) {
            Column *column = LIST_ADD(recorder->arena, recorder->columns);
            column->scale = 1;
            *LIST_ADD(recorder->arena, column->names) = str_next_word(&line);
            header.is_transient |=
                recorder->columns.count == 1 && str_is(str_next_word(&line), "time");
        }
        lists_variables |= str_is(key, "Variables");
    }
    return header;
}

static Str next_token(Str *rest) {
    while (rest->length && (is_blank(rest->start[0]) || rest->start[0] == '\n'))
        *rest = str_skip(*rest, 1);
    Str token = {rest->start, 0};
    while (token.length < rest->length && !is_blank(token.start[token.length]) &&
           token.start[token.length] != '\n')
        token.length++;
    *rest = str_skip(*rest, token.length);
    return token;
}

/* The numbers are little-endian on every processor that ngspice runs on today. */
static double take_double(Str *rest) {
    uint64_t bits = 0;
    for (size_t i = sizeof bits; i-- > 0;)
        bits = bits << 8 | (unsigned char)rest->start[i];
    *rest = str_skip(*rest, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Returns false if the file ends too early. In the text format, each point starts with its
 * index. */
static bool read_point(const Header *header, Str *rest, double *row, size_t count) {
    size_t parts = header->is_complex ? 2 : 1;
    if (header->is_binary && rest->length / sizeof(double) / parts < count)
        return false;
    if (!header->is_binary)
        next_token(rest);
    for (size_t i = 0; i < count; i++) {
        row[i] = header->is_binary ? take_double(rest) : number_of(next_token(rest));
        if (header->is_binary && header->is_complex)
            take_double(rest);
    }
    return header->is_binary || rest->length;
}

static bool read_plot(Recorder *recorder, const Header *header, Str *rest) {
    size_t count = recorder->columns.count;
    double *row = NEW_ARRAY(recorder->arena, double, count);
    for (size_t point = 0; (double)point < header->points; point++) {
        if (!read_point(header, rest, row, count))
            return recorder_fail(recorder, cut_help, "is cut short: it has %zu of its %.0f points",
                                 point, header->points);
        if (header->is_transient && !recorder_add(recorder, row, "point", point + 1))
            return false;
    }
    return true;
}

bool rawfile_read(Recorder *recorder, Str bytes, const Str wanted[RECORDED_ENDS]) {
    Str first_name = NO_STR;
    while (str_trim(bytes).length && next_token(&(Str){bytes.start, bytes.length}).length) {
        Header header = read_header(recorder, &bytes);
        if (!header.has_data)
            return recorder_fail(recorder, cut_help, "is cut short: it ends within a header");
        if (!recorder->columns.count || header.variables != (double)recorder->columns.count ||
            !(header.points >= 0))
            return recorder_fail(recorder, cut_help, "has a header whose counts are wrong");
        /* ngspice writes the count when the analysis has ended. */
        if (header.is_transient && header.points == 0)
            return recorder_fail(recorder, cut_help, "is cut short: its header counts no points");
        if ((header.is_transient && !recorder_choose(recorder, wanted)) ||
            !read_plot(recorder, &header, &bytes))
            return false;
        if (header.is_transient)
            return true;
        first_name = first_name.length ? first_name : header.name;
    }
    return recorder_fail(recorder, "write the result of a .tran analysis",
                         "has no transient analysis, only %s", QUOTED(first_name));
}
