/* Puts buffers and pins together into files. */
#include "tests/generator/parts.h"

static void write_header_of(FILE *out, const char *version, const char *name, const char *notes) {
    fprintf(out,
            "[IBIS Ver] %s\n[File Name] %s\n[File Rev] 1.0\n"
            "[Source] Computed from device equations by tests/generator; `make corpus` writes it "
            "again.\n"
            "[Notes] %s\n        It describes no real part.\n|\n"
            "[Component] EXAMPLE\n[Manufacturer] None\n[Package]\n"
            "R_pkg  0.10   0.05   0.20\nL_pkg  2.0nH  1.0nH  3.0nH\nC_pkg  0.5pF  0.3pF  0.8pF\n"
            "[Pin]  signal_name  model_name  R_pin  L_pin  C_pin\nV1  VDD  POWER\nG1  VSS  GND\n",
            version, name, notes);
}

static void write_header(FILE *out, const char *name, const char *notes) {
    write_header_of(out, "7.2", name, notes);
}

/* ibischk refuses series and differential model types under 7.2. */
static void write_pair_header(FILE *out, const char *name, const char *notes) {
    write_header_of(out, "7.1", name, notes);
}

static void write_pin(FILE *out, int number, const char *model) {
    fprintf(out, "%d  S%d  %s  0.10  2.0nH  0.5pF\n", number, number, model);
}

static void write_models(FILE *out, const Buffer *buffers, int count) {
    for (int i = 0; i < count; i++)
        buffer_write(out, &buffers[i]);
    fputs("|\n[End]\n", out);
}

void write_buffers(FILE *out, const char *name, const Buffer *buffers, int count) {
    write_header(out, name, "Buffers for a test.");
    for (int i = 0; i < count; i++)
        write_pin(out, i + 1, buffers[i].name);
    write_models(out, buffers, count);
}

static Buffer receiver(const char *name, double supply) {
    return (Buffer){
        .name = name, .type = "Input", .supply = supply, .c_comp = 1e-12, .receives = true};
}

void write_cmos(FILE *out, const char *name) {
    Buffer buffers[] = {buffer_cmos("io_buf", 25), buffer_cmos("irq_buf", 30),
                        receiver("in_buf", 3.3)};
    buffers[0].type = "I/O";
    buffers[0].receives = buffers[0].is_power_aware = buffers[1].is_power_aware = true;
    buffers[1].type = "Open_drain";
    buffers[1].up_ohm = 0;
    write_header(out, name,
                 "Power-aware CMOS buffers; no check of IBIS Quality level 4 rules them out.\n     "
                 "   IQ Score: IQ4");
    for (int i = 0; i < 3; i++)
        write_pin(out, i + 1, buffers[i].name);
    fputs("[Package Model] RING5\n[Pin Mapping]  pulldown_ref  pullup_ref\nV1  NC  VDD\nG1  VSS  "
          "NC\n1  VSS  VDD\n2  VSS  "
          "VDD\n3  VSS  VDD\n"
          "[PDN Domain] core\nSignal_name VDD\nSignal_name VSS\n[PDN Model] die\nC_pdn  1nF  0.8nF "
          " 1.2nF\nR_pdn  0.2  0.1  0.3\n"
          "R_leak  10k  5k  20k\n[End PDN Model]\n[End PDN Domain]\n"
          "|\n[Define Package Model] RING5\n[Manufacturer] None\n[OEM] None\n[Description] Five "
          "leads on a circle\n"
          "[Number Of Pins] 5\n[Pin Numbers]\nV1\n1\n2\n3\nG1\n[Model Data]\n",
          out);
    static const char *const pins[] = {"V1", "1", "2", "3", "G1"};
    for (int matrix = 0; matrix < 2; matrix++) {
        fprintf(out, "[%s Matrix] Banded_matrix\n[Bandwidth] 1\n",
                matrix ? "Capacitance" : "Inductance");
        for (int i = 0; i < 5; i++)
            fprintf(out, "[Row] %s\n%s\n", pins[i], matrix ? "0.5pF  -0.05pF" : "2.0nH  0.3nH");
    }
    fputs("[End Model Data]\n[End Package Model]\n", out);
    write_models(out, buffers, 3);
}

void write_demo(FILE *out, const char *name) {
    Buffer buffers[] = {buffer_cmos("io_buf", 25), buffer_cmos("clk_buf", 40),
                        receiver("in_buf", 3.3)};
    buffers[0].cut_time = 1.2e-9;
    buffers[0].markers[0] = (Marker){"[Rising", "expect: dc/endpoint-mismatch", true, 1.2e-9};
    buffers[0].markers[1] = (Marker){"[Falling", "expect: dc/edge-discontinuity", true, 0};
    buffers[0].markers[2] = (Marker){.line = "dV/dt_r", .text = "expect: dc/ramp-dt=note"};
    buffers[2].markers[0] = (Marker){.line = "|\n[Model]", .text = "expect: pin/unused-model"};
    buffers[1].dip_voltage = 2.2;
    buffers[1].markers[0] = (Marker){"[Pulldown]", "expect: mono/combined-curve", true, 2.2};
    write_header(out, name, "Four faults that are easy to make and hard to see.");
    write_pin(out, 1, "io_buf");
    fputs("2  S2  clk_buf  0.10  2.0NH  0.5pF  | expect: syntax/scale-letter, "
          "pin/implausible-parasitic\n"
          "3  S3  in_bfu  0.10  2.0nH  0.5pF  | expect: pin/undefined-model\n",
          out);
    write_models(out, buffers, 3);
}

static Buffer lvds(const char *name, double milliamperes) {
    return (Buffer){.name = name,
                    .type = "Output",
                    .supply = 2.5,
                    .steered = 1e-3 * milliamperes,
                    .common_mode = 1.2,
                    .merges_clamps = true,
                    .c_comp = 1e-12,
                    .delay = 0.1e-9,
                    .edge_time = 0.3e-9,
                    .duration = 1e-9,
                    .waveform_rows = 41};
}

/* A resistor across a pair, as a table. `offset` is common-mode current that was left in it. */
static void write_coupling(FILE *out, const char *name, double ohm, double offset,
                           const char *marker) {
    fprintf(out,
            "|\n[Model] %s\nModel_type Series\nC_comp  0  0  0\n[Temperature Range]  25  125  -40\n"
            "[Voltage Range]  2.500V  2.375V  2.625V\n[Series Current]\n",
            name);
    for (int step = -5; step <= 5; step++) {
        double milliamperes = 1e3 * (0.5 * step / ohm + offset);
        fprintf(out, "%6.1fV %9.4fmA %9.4fmA %9.4fmA%s\n", 0.5 * step, milliamperes,
                0.85 * milliamperes, 1.15 * milliamperes, step ? "" : marker);
    }
}

static const char diff_heading[] =
    "[Diff Pin]  inv_pin  vdiff  tdelay_typ  tdelay_min  tdelay_max\n";

void write_lvds(FILE *out, const char *name) {
    static const char *const names[] = {"tx_2m5", "tx_3m0", "tx_3m5", "tx_4m0",
                                        "tx_4m5", "tx_6m0", "tx_7m0", "tx_8m0"};
    static const double milliamperes[] = {2.5, 3, 3.5, 4, 4.5, 6, 7, 8};
    static const char *const terminations[] = {"term_166", "term_200", "term_250", "term_333",
                                               "term_500"};
    static const double ohms[] = {166, 200, 250, 333, 500};
    Buffer buffers[9];
    write_pair_header(out, name,
                      "An LVDS driver with eight current modes and five switchable terminations.");
    for (int pin = 1; pin <= 4; pin++)
        write_pin(out, pin, pin <= 2 ? "tx" : "rx");
    fprintf(out,
            "%s1  2  NA  0  0  0  | near: diff/mismatched-halves\n3  4  100mV  NA  NA  NA\n"
            "[Series Pin Mapping]  pin_2  model_name\n1  2  term\n[Model Selector] tx\n",
            diff_heading);
    for (int i = 0; i < 8; i++) {
        buffers[i] = lvds(names[i], milliamperes[i]);
        fprintf(out, "%s  %.1f mA into 100 ohm%s\n", names[i], milliamperes[i],
                i == 1 ? "  | near: pin/selector-identical" : "");
    }
    buffers[0].markers[0] = (Marker){.line = "V_fixture =", .text = "near: diff/uneven-swing"};
    buffers[0].markers[1] = (Marker){.line = "[Rising", .text = "near: diff/weak-swing"};
    buffers[0].markers[2] = (Marker){.line = "dV/dt_r", .text = "near: dc/ramp-dv"};
    buffers[8] = receiver("rx", 2.5);
    fputs("[Model Selector] term\n", out);
    for (int i = 0; i < 5; i++)
        fprintf(out, "%s  %g ohm across the pair\n", terminations[i], ohms[i]);
    for (int i = 0; i < 5; i++)
        write_coupling(out, terminations[i], ohms[i], 0, i ? "" : "  | near: diff/coupling-offset");
    write_models(out, buffers, 9);
}

void write_lvds_faults(FILE *out, const char *name) {
    Buffer buffers[] = {lvds("off_centre", 3.5), lvds("weak", 0.8), lvds("bad_ramp", 3.5),
                        lvds("copy", 3.5), lvds("other_supply", 3.5)};
    buffers[0].imbalance = 2.5e-3;
    buffers[0].markers[0] = (Marker){.line = "V_fixture =", .text = "expect: diff/uneven-swing"};
    buffers[1].markers[0] = (Marker){.line = "[Rising", .text = "expect: diff/weak-swing"};
    buffers[2].ramp_factor = 0.5;
    buffers[2].markers[0] = (Marker){.line = "dV/dt_r", .text = "expect: dc/ramp-dv=note"};
    buffers[4].supply = 3.3;
    write_header(out, name, "The faulty twin of corpus/clean/lvds.ibs.");
    for (int pin = 1; pin <= 4; pin++)
        write_pin(out, pin, pin < 4 ? "tx" : "other_supply");
    fprintf(out,
            "%s1  2  NA  0  0  0\n3  4  NA  0  0  0  | expect: diff/mismatched-halves\n[Model "
            "Selector] tx\n"
            "off_centre  The other output was left unloaded\nweak  Too little current\nbad_ramp  "
            "Ramp taken into a rail\n"
            "copy  Never regenerated  | expect: pin/selector-identical\n",
            diff_heading);
    write_models(out, buffers, 5);
}

static Buffer cml(const char *name) {
    return (Buffer){.name = name,
                    .type = "Open_sink",
                    .supply = 2.5,
                    .tail = 16e-3,
                    .termination_ohm = 50,
                    .c_comp = 0.5e-12,
                    .delay = 40e-12,
                    .edge_time = 80e-12,
                    .duration = 300e-12,
                    .waveform_rows = 61};
}

static const char coupled_pairs[] = "1  2  NA  0  0  0\n3  4  NA  0  0  0\n";
static const char couplings[] =
    "[Series Pin Mapping]  pin_2  model_name\n1  2  coupling\n3  4  coupling\n";

/* Both sides are driven, through a matched resistance. */
static Buffer source_terminated(const char *name) {
    Buffer buffer = cml(name);
    buffer.type = "3-state";
    buffer.tail = buffer.termination_ohm = 0;
    buffer.up_ohm = buffer.down_ohm = 45;
    buffer.fixture_voltage = 1.25;
    return buffer;
}

void write_cml(FILE *out, const char *name) {
    Buffer buffers[] = {cml("half_diff"), source_terminated("true_diff")};
    buffers[0].markers[0] = (Marker){"[Pulldown]", "near: clamp/double-counted", true, 0};
    write_pair_header(out, name,
                      "Half and true differential drivers with a coupling model, and one as an "
                      "[External Model].");
    for (int pin = 1; pin <= 6; pin++)
        write_pin(out, pin, pin <= 4 ? buffers[(pin - 1) / 2].name : "external");
    fprintf(out, "%s%s5  6  NA  0  0  0\n%s", diff_heading, coupled_pairs, couplings);
    write_coupling(out, "coupling", 2000, 0, "");
    fputs("|\n[Model] external\nModel_type Output_diff\nRref_diff = 100\nC_comp  0.5pF  0.45pF  "
          "0.55pF\n"
          "[Temperature Range]  25  125  -40\n[Voltage Range]  2.500V  2.375V  2.625V\n"
          "[Ramp]\ndV/dt_r  0.24/40p  NA  NA\ndV/dt_f  0.24/40p  NA  NA\n"
          "[External Model]\nLanguage IBIS-ISS\nCorner Typ cml.iss cml_driver\n"
          "Ports A_signal_pos A_signal_neg drive A_puref A_pdref\nD_to_A D_drive drive A_pdref 0 1 "
          "80p 80p Typ\n[End External Model]\n",
          out);
    write_models(out, buffers, 2);
}

void write_cml_faults(FILE *out, const char *name) {
    Buffer buffers[] = {cml("half_diff"), source_terminated("true_diff")};
    buffers[0].repeats_clamps = buffers[1].repeats_clamps = true;
    buffers[0].markers[0] = (Marker){"[Pulldown]", "expect: clamp/double-counted", true, 0};
    /* The termination that is counted twice moves the DC level too. */
    buffers[0].markers[1] = (Marker){"[Rising", "expect: dc/endpoint-mismatch", true, 0};
    buffers[0].markers[2] = (Marker){.line = "dV/dt_r", .text = "expect: dc/ramp-dv=note"};
    buffers[0].markers[3] = (Marker){.line = "dV/dt_f", .text = "expect: dc/ramp-dv=note"};
    buffers[0].markers[4] = (Marker){"[Falling", "expect: dc/endpoint-mismatch", true, 0.3e-9};
    buffers[1].markers[0] = (Marker){"[Pulldown]", "expect: clamp/double-counted=note", true, 4};
    buffers[1].markers[1] = (Marker){"[Pullup]", "expect: clamp/double-counted=note", true, 4};
    write_pair_header(out, name, "The faulty twin of corpus/clean/cml.ibs.");
    for (int pin = 1; pin <= 4; pin++)
        write_pin(out, pin, buffers[(pin - 1) / 2].name);
    fprintf(out, "%s%s%s", diff_heading, coupled_pairs, couplings);
    write_coupling(out, "coupling", 2000, 1e-3, "  | expect: diff/coupling-offset");
    write_models(out, buffers, 2);
}

static Buffer emphasised(const char *name) {
    Buffer buffer = buffer_cmos(name, 50);
    buffer.supply = 1.8;
    buffer.c_comp = 0.5e-12;
    buffer.delay = buffer.edge_time = 0.1e-9;
    buffer.duration = 1e-9;
    buffer.boost = 0.8;
    buffer.boost_time = 0.32e-9;
    buffer.waveform_rows = 51;
    return buffer;
}

static Buffer stage(const char *name, bool pulls_up, double ohm) {
    Buffer buffer = emphasised(name);
    buffer.type = pulls_up ? "Open_source" : "Open_drain";
    buffer.up_ohm = pulls_up ? 1.1 * ohm : 0;
    buffer.down_ohm = pulls_up ? 0 : ohm;
    buffer.boost = 0;
    buffer.waveform_rows = 26;
    return buffer;
}

static void write_staged(FILE *out, const char *name, const char *notes, Buffer *buffers,
                         int tops) {
    buffers[tops] = stage("boost_up", true, 28);
    buffers[tops + 1] = stage("hold_up", true, 50);
    buffers[tops + 2] = stage("boost_down", false, 28);
    buffers[tops + 3] = stage("hold_down", false, 50);
    write_header(out, name, notes);
    for (int i = 0; i < tops; i++)
        write_pin(out, i + 1, buffers[i].name);
    write_models(out, buffers, tops + 4);
}

void write_emphasis(FILE *out, const char *name) {
    Buffer buffers[6] = {emphasised("single"), emphasised("staged")};
    buffers[0].markers[0] = (Marker){"[Rising", "near: dc/edge-discontinuity", true, 0};
    buffers[1].extra =
        "[Driver Schedule]  | near: schedule/gap\n"
        "| model     Rise_on  Rise_off  Fall_on  Fall_off\n"
        "boost_up    0        0.32ns    NA       NA\n"
        "hold_up     0.32ns   NA        0        NA\n"
        "boost_down  NA       NA        0        0.32ns\n"
        "hold_down   0        NA        0.32ns   NA  | near: schedule/stages-fight\n";
    write_staged(out, name,
                 "Pre-emphasis: as one model that overshoots, and as four scheduled stages.",
                 buffers, 2);
}

void write_emphasis_faults(FILE *out, const char *name) {
    Buffer buffers[6] = {emphasised("single"), emphasised("staged")};
    buffers[0].start_shift = 0.2;
    buffers[0].markers[0] =
        (Marker){"[Rising", "expect: dc/endpoint-mismatch, dc/edge-discontinuity", true, 0};
    /* The stages no longer give the waveforms of the top model. */
    buffers[1].markers[0] = (Marker){"[Rising", "expect: golden/shape=note", true, 0.24e-9};
    buffers[1].markers[1] = (Marker){"[Rising", "expect: golden/shape=note", true, 0.1e-9};
    buffers[1].extra =
        "[Driver Schedule]\n"
        "boost_up    0        0.32ns    NA       NA\n"
        "hold_up     0.32ns   NA        0        NA\n"
        "boost_down  NA       NA        0        0.32ns\n"
        "hold_down   0.32ns   NA        0.32ns   NA  | expect: schedule/stages-fight\n";
    write_staged(out, name, "The faulty twin of corpus/clean/emphasis.ibs.", buffers, 2);
}

void write_family(FILE *out, const char *name, double end_shift) {
    enum {
        BUFFERS = 2,
        RATES = 3,
        DELAYS = 4,
        LOADS = 4,
        MODELS = BUFFERS * RATES * DELAYS * LOADS
    };
    char names[MODELS][32];
    Buffer buffers[MODELS];
    write_header(out, name, "Slew-controlled CMOS: 2 buffers, 3 rates, 4 line delays and 4 loads.");
    write_pin(out, 1, "drive");
    fputs("[Model Selector] drive\n", out);
    for (int i = 0; i < MODELS; i++) {
        int load = i % LOADS;
        int delay = i / LOADS % DELAYS;
        int rate = i / (LOADS * DELAYS) % RATES;
        int size = i / (LOADS * DELAYS * RATES);
        snprintf(names[i], sizeof names[i], "b%d_r%d_d%d_c%d", size, rate, delay, load);
        fprintf(out, "%s  buffer %d, rate %d, line delay %d, load %d\n", names[i], size, rate,
                delay, load);
        buffers[i] = buffer_cmos(names[i], size ? 20 : 40);
        buffers[i].edge_time = 0.5e-9 * (1 + rate);
        buffers[i].delay = 0.2e-9 * (1 + delay);
        buffers[i].c_comp = 1e-12 * (2 + load);
        buffers[i].duration = 4.5e-9;
        buffers[i].end_shift = end_shift;
    }
    write_models(out, buffers, MODELS);
}

static void write_pin_name(FILE *out, long index) {
    fprintf(out, "%c%04lx ", (char)('A' + index % 20), (unsigned long)(index / 20));
}

static void write_mapped_pins(FILE *out, long count, long models) {
    for (long i = 0; i < count; i++) {
        write_pin_name(out, i);
        fprintf(out, "SIG%ld io%ld 0.10 2.0nH 0.5pF\n", i, i % models);
    }
    fputs("[Pin Mapping]  pulldown_ref  pullup_ref\nV1 NC VDD\nG1 VSS NC\n", out);
    for (long i = 0; i < count; i++) {
        write_pin_name(out, i);
        fputs("VSS VDD\n", out);
    }
}

void write_many_tables(FILE *out, const char *name, long megabytes) {
    const long model_bytes = 69000;
    long count = megabytes * 1000000 / model_bytes + 1;
    write_header(out, name, "Many models with dense tables.");
    write_mapped_pins(out, count, count);
    for (long i = 0; i < count; i++) {
        char model[32];
        snprintf(model, sizeof model, "io%ld", i);
        Buffer buffer = buffer_cmos(model, 20 + (double)(i * 7919 % 10007) / 500);
        buffer.waveform_rows = 300;
        buffer_write(out, &buffer);
    }
    fputs("[End]\n", out);
}

void write_many_pins(FILE *out, const char *name, long count) {
    Buffer buffer = buffer_cmos("io0", 25);
    write_header(out, name, "Many pins, all mapped and paired.");
    write_mapped_pins(out, count, 1);
    fputs(diff_heading, out);
    for (long i = 0; i + 1 < count; i += 2) {
        write_pin_name(out, i);
        write_pin_name(out, i + 1);
        fputs("NA 0 0 0\n", out);
    }
    write_models(out, &buffer, 1);
}
