/* Detects the format of a recording, finds the wanted columns, and collects their points. */
#include "checker/golden/recorder.h"

#include "grammar/base/label.h"
#include "grammar/base/unicode.h"
#include "grammar/sheet.h"

enum { MIN_POINTS = 3, MAX_LISTED = 12 };
static const double MAX_SECONDS = 1; /* the slowest buffers switch in microseconds */
static const double MAX_VOLTS = 1e6;

static const char export_help[] =
    "export the waveforms as text, with the time and one column for each, or as an ngspice rawfile";

bool recorder_fail(Recorder *recorder, const char *help, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    recorder->result = (Recording){arena_vformat(recorder->arena, format, arguments), .help = help};
    va_end(arguments);
    return false;
}

/* "v(out)" is also found as "out". */
static Str node_of(Str name) {
    bool is_voltage = str_starts_with(name, "v(") && str_ends_with(name, ")");
    return is_voltage ? (Str){name.start + 2, name.length - 3} : name;
}

/* Column names are tried before column numbers, since an oscilloscope may call its channels 1 and
 * 2. */
static size_t find_column(const Recorder *recorder, Str wanted) {
    for (int by_node = 0; by_node < 2; by_node++)
        for (size_t i = 0; i < recorder->columns.count; i++)
            FOR_EACH (const Str, name, recorder->columns.items[i].names)
                if (by_node ? str_alike(node_of(*name), node_of(wanted)) : str_alike(*name, wanted))
                    return i;
    double number =
        number_suffix(wanted).length ? NAN : number_of(arena_str(recorder->arena, wanted));
    return is_whole(number) && number >= 1 && number <= (double)recorder->columns.count
               ? (size_t)number - 1
               : SIZE_MAX;
}

static const char *list_columns(const Recorder *recorder) {
    Text list = {.arena = recorder->arena};
    for (size_t i = 0; i < recorder->columns.count && i < MAX_LISTED; i++)
        if (recorder->columns.items[i].names.count)
            text_format(&list, "%s%zu is %s", list.length ? ", " : "", i + 1,
                        QUOTED(recorder->columns.items[i].names.items[0]));
    if (!list.length)
        return arena_format(recorder->arena, "its %zu columns have no names",
                            recorder->columns.count);
    return arena_format(recorder->arena, "of its %zu columns, %s", recorder->columns.count,
                        text_string(&list));
}

static bool choose_end(Recorder *recorder, size_t *chosen, Str wanted) {
    chosen[0] = wanted.length ? find_column(recorder, wanted) : SIZE_MAX;
    chosen[1] = SIZE_MAX;
    for (size_t i = 1; chosen[0] == SIZE_MAX && i < wanted.length; i++) {
        if (wanted.start[i] != '-')
            continue;
        chosen[1] = find_column(recorder, str_trim(str_skip(wanted, i + 1)));
        if (chosen[1] != SIZE_MAX)
            chosen[0] = find_column(recorder, str_trim((Str){wanted.start, i}));
    }
    if (wanted.length && chosen[0] == SIZE_MAX)
        return recorder_fail(recorder, "give one of these names or numbers under near and far",
                             "has no column %s; %s", QUOTED(wanted), list_columns(recorder));
    return true;
}

bool recorder_choose(Recorder *recorder, const Str wanted[RECORDED_ENDS]) {
    for (size_t end = 0; end < RECORDED_ENDS; end++)
        if (!choose_end(recorder, recorder->chosen[end], wanted[end]))
            return false;
    return true;
}

bool recorder_uses(const Recorder *recorder, size_t column) {
    for (size_t end = 0; end < RECORDED_ENDS; end++)
        if (recorder->chosen[end][0] == column || recorder->chosen[end][1] == column)
            return true;
    return column == recorder->time_column;
}

static double scaled(const Recorder *recorder, const double *row, size_t column) {
    return column == SIZE_MAX ? 0 : row[column] * recorder->columns.items[column].scale;
}

/* Because of rounding, a simulator can print two points with the same time. The first is kept. */
bool recorder_add(Recorder *recorder, const double *row, const char *place, size_t number) {
    double time = scaled(recorder, row, recorder->time_column);
    double last =
        recorder->times.count ? recorder->times.items[recorder->times.count - 1] : -INFINITY;
    if (time < last)
        return recorder_fail(recorder, "write each simulation of a sweep to a separate file",
                             "goes back in time at %s %zu, from %s to %s", place, number,
                             SI(last, "s"), SI(time, "s"));
    if (time == last)
        return true;
    *LIST_ADD(recorder->arena, recorder->times) = time;
    for (size_t end = 0; end < RECORDED_ENDS; end++) {
        const size_t *chosen = recorder->chosen[end];
        double value = scaled(recorder, row, chosen[0]) - scaled(recorder, row, chosen[1]);
        if (!(fabs(value) < MAX_VOLTS) || !isfinite(time))
            return recorder_fail(recorder, "check that the simulation has converged",
                                 "has no usable value at %s %zu", place, number);
        *LIST_ADD(recorder->arena, recorder->values[end]) = value;
    }
    return true;
}

static void finish(Recorder *recorder, const Str wanted[RECORDED_ENDS]) {
    size_t count = recorder->times.count;
    const double *times = recorder->times.items;
    if (count < MIN_POINTS) {
        recorder_fail(recorder, export_help, "has %zu point%s, which is too few for a waveform",
                      count, plural(count));
        return;
    }
    for (size_t end = 0; end < RECORDED_ENDS; end++) {
        const double *values = recorder->values[end].items;
        if (wanted[end].length && values[1] == times[1] && values[count - 1] == times[count - 1]) {
            recorder_fail(recorder,
                          "columns are counted from 1, and each column of times counts too",
                          "has the time in its column %s, and no voltage", QUOTED(wanted[end]));
            return;
        }
        if (wanted[end].length)
            recorder->result.at[end] = (Curve){count, times, values, 0, 0};
    }
    if (!(times[count - 1] - times[0] < MAX_SECONDS))
        recorder_fail(recorder,
                      "give the times in seconds, or their unit in the heading, as in 'time (ns)'",
                      "lasts %s", SI(times[count - 1] - times[0], "s"));
}

Recording recording_read(Arena *arena, Str bytes, const Str wanted[RECORDED_ENDS]) {
    enum { HEAD_BYTES = 64 };
    Recorder recorder = {.arena = arena};
    Str head = {bytes.start, bytes.length < HEAD_BYTES ? bytes.length : HEAD_BYTES};
    const char *kind = is_rawfile(bytes) ? NULL : sheet_foreign_kind(arena, bytes);
    if (!is_rawfile(bytes) && is_rawfile(as_utf8(arena, head)))
        kind = "a rawfile in UTF-16, as LTspice writes it";
    if (kind)
        recorder_fail(&recorder, export_help, "is %s%s", kind,
                      bytes.length ? ", which is not read" : "");
    else if ((is_rawfile(bytes) ? rawfile_read : columns_read)(&recorder, bytes, wanted))
        finish(&recorder, wanted);
    return recorder.result;
}
