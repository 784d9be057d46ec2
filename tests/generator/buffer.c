/* Writes the tables of one buffer. */
#include "tests/generator/buffer.h"

#include "tests/generator/device.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { STEPS_PER_SUPPLY = 24, MAX_ROWS = 1000 };

typedef struct {
    FILE *out;
    const Buffer *buffer;
    bool placed[MAX_MARKERS];
    const char *table; /* the keyword of the rows being written */
    int waveforms;
} Writer;

Buffer buffer_cmos(const char *name, double ohm) {
    return (Buffer){.name = name,
                    .type = "Output",
                    .supply = 3.3,
                    .up_ohm = 1.1 * ohm,
                    .down_ohm = ohm,
                    .c_comp = 2e-12,
                    .delay = 0.6e-9,
                    .edge_time = 0.8e-9,
                    .duration = 3e-9,
                    .waveform_rows = 61};
}

static void end_line(Writer *writer, const char *line, double x, double reach) {
    for (int i = 0; i < MAX_MARKERS; i++) {
        const Marker *marker = &writer->buffer->markers[i];
        /* Markers of one keyword are placed in their order. */
        bool waits = i && marker->line && marker[-1].line && !writer->placed[i - 1] &&
                     strcmp(marker->line, marker[-1].line) == 0;
        if (!marker->line || writer->placed[i] || waits ||
            strncmp(line, marker->line, strlen(marker->line)) != 0 ||
            marker->in_row != (reach > 0) || (marker->in_row && fabs(marker->x - x) > reach))
            continue;
        fprintf(writer->out, "  | %s", marker->text);
        writer->placed[i] = true;
    }
    fputc('\n', writer->out);
}

__attribute__((format(printf, 2, 3))) static void line(Writer *writer, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fputs(text, writer->out);
    end_line(writer, text, 0, 0);
}

static void begin_table(Writer *writer, const char *keyword) {
    writer->table = keyword;
    line(writer, "%s", keyword);
}

/* Rounds to the digits that are written, so that no "-0.000" depends on the last bit. */
static double tidy(double value) {
    return round(value * 1e4) / 1e4 + 0.0;
}

static void write_row(Writer *writer, double x, double step, bool is_time, const double y[CORNERS],
                      bool is_current) {
    fprintf(writer->out, is_time ? "%9.4fns" : "%10.4fV", tidy(is_time ? x * 1e9 : x));
    for (int corner = 0; corner < CORNERS; corner++)
        fprintf(writer->out, is_current ? " %11.4fmA" : " %9.4fV",
                tidy(is_current ? y[corner] * 1e3 : y[corner]));
    end_line(writer, writer->table, x, step / 2);
}

typedef enum { PULLDOWN, PULLUP, GND_CLAMP, POWER_CLAMP, ISSO_PD, ISSO_PU } TableKind;

static double table_current(const Buffer *buffer, TableKind kind, int corner, double x) {
    double supply = device_supply(buffer, corner);
    double pin = kind == PULLUP || kind == POWER_CLAMP ? supply - x : x;
    double clamps = buffer->merges_clamps || buffer->repeats_clamps
                        ? device_gnd_clamp(corner, pin) + device_power_clamp(buffer, corner, pin)
                        : 0;
    bool is_in_dip = buffer->dip_voltage > 0 &&
                     fabs(x - buffer->dip_voltage) < buffer->supply / STEPS_PER_SUPPLY / 2;
    /* The square law, in what is left of the gate drive. */
    double gate = fmax(1 - x / (0.75 * supply), 0);
    switch (kind) {
    case PULLDOWN:
        return (is_in_dip ? 0.5 : 1) * device_pulldown(buffer, corner, pin) + clamps;
    case PULLUP:
        return device_pullup(buffer, corner, pin) + clamps;
    case GND_CLAMP:
        return device_gnd_clamp(corner, pin);
    case POWER_CLAMP:
        return device_power_clamp(buffer, corner, pin);
    case ISSO_PD:
        return gate * gate * device_pulldown(buffer, corner, supply);
    default:
        return gate * gate * device_pullup(buffer, corner, 0);
    }
}

static void write_table(Writer *writer, TableKind kind) {
    static const char *const keywords[] = {"[Pulldown]",    "[Pullup]",  "[GND Clamp]",
                                           "[POWER Clamp]", "[ISSO PD]", "[ISSO PU]"};
    double step = writer->buffer->supply / STEPS_PER_SUPPLY;
    begin_table(writer, keywords[kind]);
    for (int i = -STEPS_PER_SUPPLY; i <= (kind <= PULLUP ? 2 : 1) * STEPS_PER_SUPPLY; i++) {
        double current[CORNERS];
        for (int corner = 0; corner < CORNERS; corner++)
            current[corner] = table_current(writer->buffer, kind, corner, i * step);
        write_row(writer, i * step, step, false, current, true);
    }
}

static bool pulls_up(const Buffer *buffer) {
    return buffer->up_ohm > 0 || buffer->steered > 0;
}

static bool pulls_down(const Buffer *buffer) {
    return buffer->down_ohm > 0 || buffer->steered > 0 || buffer->tail > 0;
}

/* The fixture for an edge: the common mode if there is one, or else the rail that it drives
 * against. */
static Fixture fixture_for(const Buffer *buffer, bool rising) {
    bool to_supply = pulls_up(buffer) && pulls_down(buffer) ? !rising : pulls_down(buffer);
    double level = buffer->fixture_voltage > 0 ? buffer->fixture_voltage : buffer->common_mode;
    Fixture fixture = {.ohm = 50};
    for (int corner = 0; corner < CORNERS; corner++)
        fixture.volts[corner] = level > 0 ? level : to_supply * device_supply(buffer, corner);
    return fixture;
}

static double crossing(const Sample *samples, double share, int count) {
    double level = samples[0].volts + share * (samples[count - 1].volts - samples[0].volts);
    int i = 1;
    while (i + 1 < count && (samples[i].volts - level) * (samples[0].volts - level) > 0)
        i++;
    return samples[i - 1].time + (samples[i].time - samples[i - 1].time) *
                                     (level - samples[i - 1].volts) /
                                     (samples[i].volts - samples[i - 1].volts);
}

static void write_ramp(Writer *writer) {
    const Buffer *buffer = writer->buffer;
    int count = buffer->waveform_rows;
    line(writer, "[Ramp]");
    for (int rising = 1; rising >= 0; rising--) {
        double dv[CORNERS];
        double dt[CORNERS];
        for (int corner = 0; corner < CORNERS; corner++) {
            Sample samples[MAX_ROWS];
            device_edge(buffer, corner, fixture_for(buffer, rising), rising, samples, count);
            dv[corner] = 0.6 * fabs(samples[count - 1].volts - samples[0].volts) *
                         (rising && buffer->ramp_factor > 0 ? buffer->ramp_factor : 1);
            dt[corner] = 1e9 * (crossing(samples, 0.8, count) - crossing(samples, 0.2, count));
        }
        line(writer, "dV/dt_%c  %.3f/%.3fn  %.3f/%.3fn  %.3f/%.3fn", rising ? 'r' : 'f', dv[0],
             dt[0], dv[1], dt[1], dv[2], dt[2]);
    }
    line(writer, "R_load = 50");
}

static void write_samples(Writer *writer, Sample samples[CORNERS][MAX_ROWS], bool is_current) {
    const Buffer *buffer = writer->buffer;
    int count = buffer->waveform_rows;
    bool is_faulty = writer->waveforms == 0 && !is_current;
    double step = samples[0][1].time;
    for (int i = 0; i < count &&
                    !(is_faulty && buffer->cut_time > 0 && i * step > buffer->cut_time + step / 2);
         i++) {
        double values[CORNERS];
        for (int corner = 0; corner < CORNERS; corner++) {
            const Sample *edge = samples[corner];
            double done = edge[i].volts - edge[0].volts;
            double left = edge[count - 1].volts - edge[i].volts;
            values[corner] = is_current ? edge[i].supply_current
                                        : edge[i].volts + is_faulty * (buffer->end_shift * done +
                                                                       buffer->start_shift * left);
        }
        write_row(writer, i * step, step, true, values, is_current);
    }
}

static void write_waveform(Writer *writer, bool rising, Fixture fixture) {
    Sample samples[CORNERS][MAX_ROWS];
    for (int corner = 0; corner < CORNERS; corner++)
        device_edge(writer->buffer, corner, fixture, rising, samples[corner],
                    writer->buffer->waveform_rows);
    begin_table(writer, rising ? "[Rising Waveform]" : "[Falling Waveform]");
    line(writer, "R_fixture = %g", fixture.ohm);
    line(writer, "V_fixture = %g", fixture.volts[0]);
    line(writer, "V_fixture_min = %g", fixture.volts[1]);
    line(writer, "V_fixture_max = %g", fixture.volts[2]);
    write_samples(writer, samples, false);
    if (writer->buffer->is_power_aware) {
        begin_table(writer, "[Composite Current]");
        write_samples(writer, samples, true);
    }
    writer->waveforms++;
}

static void write_test_load(Writer *writer) {
    const Buffer *buffer = writer->buffer;
    Sample samples[MAX_ROWS];
    Fixture load = fixture_for(buffer, true);
    if (buffer->up_ohm > 0 && buffer->down_ohm > 0)
        load.volts[0] = buffer->supply / 2;
    device_edge(buffer, 0, load, true, samples, buffer->waveform_rows);
    line(writer, "Vmeas = %.2fV",
         (samples[0].volts + samples[buffer->waveform_rows - 1].volts) / 2);
    line(writer, "Vref = %gV", load.volts[0]);
    line(writer, "Rref = 50");
    line(writer, "Cref = 5pF");
}

static void write_range(Writer *writer, const char *name, double share, double offset) {
    const Buffer *buffer = writer->buffer;
    line(writer, "%s  %.3fV  %.3fV  %.3fV", name, share * device_supply(buffer, 0) + offset,
         share * device_supply(buffer, 1) + offset, share * device_supply(buffer, 2) + offset);
}

static void write_heading(Writer *writer, bool drives) {
    const Buffer *buffer = writer->buffer;
    line(writer, "|\n[Model] %s", buffer->name);
    line(writer, "Model_type %s", buffer->type);
    if (buffer->receives)
        line(writer, "Vinl = %.3fV\nVinh = %.3fV", 0.3 * buffer->supply, 0.7 * buffer->supply);
    if (drives)
        write_test_load(writer);
    line(writer, "C_comp  %.2fpF  %.2fpF  %.2fpF", 1e12 * buffer->c_comp, 0.9e12 * buffer->c_comp,
         1.1e12 * buffer->c_comp);
    if (buffer->receives) {
        line(writer, "[Model Spec]");
        write_range(writer, "Vinl", 0.3, 0);
        write_range(writer, "Vinh", 0.7, 0);
        write_range(writer, "S_overshoot_high", 1, 0.3);
        write_range(writer, "S_overshoot_low", 0, -0.3);
    }
    if (buffer->extra)
        fputs(buffer->extra, writer->out);
    line(writer, "[Temperature Range]  25  125  -40");
    write_range(writer, "[Voltage Range]", 1, 0);
}

void buffer_write(FILE *out, const Buffer *buffer) {
    Writer writer = {.out = out, .buffer = buffer};
    bool drives = pulls_up(buffer) || pulls_down(buffer);
    const bool has[] = {pulls_down(buffer),
                        pulls_up(buffer),
                        !buffer->merges_clamps,
                        !buffer->merges_clamps,
                        buffer->is_power_aware && pulls_down(buffer),
                        buffer->is_power_aware && pulls_up(buffer)};
    write_heading(&writer, drives);
    for (TableKind kind = PULLDOWN; kind <= ISSO_PU; kind++)
        if (has[kind])
            write_table(&writer, kind);
    if (!drives)
        return;
    write_ramp(&writer);
    Fixture first = fixture_for(buffer, true);
    Fixture second = fixture_for(buffer, false);
    for (int rising = 1; rising >= 0; rising--) {
        write_waveform(&writer, rising, first);
        if (second.volts[0] != first.volts[0])
            write_waveform(&writer, rising, second);
    }
}
