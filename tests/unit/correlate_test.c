/* Golden waveforms from the command line. The driver of corpus/faulty/correlate is 50 ohm on 2 V,
 * and its line is matched, so the near end moves by 1 V in 1 ns, and the far end 1 ns later. */
#include "tests/support/html_reader.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <math.h>

#define HEADINGS "model,corner,load,file,near,far\n"
#define GATE "ibislint --fail-on warning --correlate runs.csv runs.ibs"

static void set_up(const char *row) {
    shell("cp \"$CORPUS\"/faulty/correlate/* .");
    write_file("runs.csv", str_of(arena_format(test_arena(), HEADINGS "%s\n", row)));
}

static void assert_agrees(void) {
    Result result = shell(GATE " --format json");
    assert_json_has(result.out, "{'verdict': 'agrees', 'reason': null}");
    assert_true(json_number(result.out, "peak_error_v") < 0.03);
    assert_int_equal(result.status, 0);
}

static void assert_fails(const char *expected) {
    Result result = shell(GATE);
    assert_contains(result.out, expected);
    assert_int_equal(result.status, 1);
}

static double pulse(double nanoseconds) {
    return fmax(0, fmin(nanoseconds - 2, 1)) - fmax(0, fmin(nanoseconds - 7, 1));
}

/* `format` takes the time in units of `unit` seconds, and then the near and the far voltage. */
static const char *rows(const char *format, double unit) {
    Text text = {.arena = test_arena()};
    for (int row = 0; row <= 120; row++)
        text_format(&text, format, row * 1e-10 / unit, pulse(row / 10.0), pulse(row / 10.0 - 1));
    return text_string(&text);
}

static void write_waves(const char *head, const char *body) {
    write_file("w", str_of(arena_format(test_arena(), "%s%s", head, body)));
}

static void the_errors_are_reported_even_when_the_waveforms_agree(void **state) {
    (void)state;
    set_up("out,typ,Td=1.04n Zo=50 Rp1_far=50 V_term1=0.02,pulse.csv,near,far");
    const char *json = shell(GATE " --format json").out;
    const JsonValue *far = json_first(json, "{'table': 'Rising Waveform Far'}");
    assert_near(json_get_number(far, "level_error_v"), 0.01, 1e-4);
    assert_near(json_get_number(far, "delay_error_s"), 40e-12, 3e-12);
    /* The error is 10 mV, except during the edge. */
    assert_near(json_get_number(far, "figure_of_merit"), 99.2, 0.3);
    assert_contains(shell(GATE).out, "agrees (2 of 2 edges compared)");
    assert_string_equal(shell(GATE " -q").out, "");
    assert_lacks(shell(GATE " --select dc").out, "merit");
    /* At the far end, the recorded pulse rises from 0 V at 3 ns to 1 V at 4 ns. */
    const char *html = shell(GATE " --format html").out;
    assert_true(plot_shows(html, "rising far", "golden", 3.25e-9, 0.25));
    assert_true(plot_shows(html, "rising far", "golden", 4.5e-9, 1));
    assert_false(plot_shows(html, "rising far", "golden", 3.25e-9, 1));
}

/* A clock with a period of 10 ns, whose levels are `weak` times as high from 20 ns on. */
static void write_clock(double from_ns, double weak) {
    Text text = {.arena = test_arena()};
    for (int row = (int)(10 * from_ns); row <= 500; row++) {
        double time = row / 10.0;
        double level = time > 20 ? weak : 1;
        text_format(&text, "%gn %g %g\n", time, level * pulse(fmod(time, 10)),
                    level * pulse(fmod(time + 9, 10)));
    }
    write_waves("", text_string(&text));
}

static void the_whole_of_a_long_run_is_compared(void **state) {
    (void)state;
    set_up("out,typ,line,w,2,3");
    for (int start = 0; start < 10; start++) {
        write_clock(start, 1);
        assert_agrees();
    }
    write_clock(0, 0.4);
    assert_fails("disagrees");
}

/* The driver's 50 ohm charge 200 pF with a time constant of 10 ns, so the short pulse in the middle
 * gets only to 39% of the swing. The edges of 1 ns act like steps, half a nanosecond later. */
static void a_pulse_that_does_not_reach_its_level_is_simulated(void **state) {
    (void)state;
    static const double edges_ns[] = {10, 70, 130, 135, 190, 250};
    Text text = {.arena = test_arena()};
    for (int row = 0; row <= 1500; row++) {
        double time = row / 5.0;
        double voltage = 0;
        for (size_t i = 0; i < COUNT_OF(edges_ns) && edges_ns[i] < time; i++)
            voltage += (i % 2 ? -2 : 2) * (1 - exp((edges_ns[i] - time) / 10));
        text_format(&text, "%gn %g\n", time, voltage);
    }
    set_up("out,typ,C1_near=199p,w,2,");
    write_waves("", text_string(&text));
    assert_contains(shell(GATE).out, "agrees (6 of 6 edges");
}

static void a_line_that_is_longer_than_the_run_is_an_error(void **state) {
    (void)state;
    set_up("out,typ,Td=1 Zo=50,pulse.csv,2,3");
    assert_fails("Td is 1 s, but 'pulse.csv' lasts only");
}

static void two_runs_with_the_same_error_are_two_findings(void **state) {
    (void)state;
    set_up("out,typ,Td=2n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,2,3");
    shell(GATE " --write-baseline accepted; cp pulse.csv w; tail -1 runs.csv | sed s/pulse.csv/w/ "
               ">> runs.csv");
    assert_int_equal(shell(GATE " --baseline accepted").status, 1);
}

static void tables_of_runs_are_read_in_common_csv_formats(void **state) {
    (void)state;
    static const char *const tables[] = {
        "\xef\xbb\xbf"
        "Runs of part X, rev. 2;;\r\n;;\r\nFile;Model;Load;Corner;Far;NEAR;Remark\r\n\r\n"
        "pulse.csv;out;Td=1,0n Zo=50 Rp1_far=50 V_term1=0;Typ;far;near;gr\xfc\xdf, dich\r\n",
        "model\tcorner\tload\tfile\tnear\tfar\n# none\nout\t\tline\t.\\pulse.csv\t2",
        "\"model\", \"corner\", \"load\", \"file\", \"near\", \"far\", \"why\"\r"
        "\"out\",\"typ\",\"Td = 1n, Zo = 50; rp1_far=50,V_term1=0\",\"pulse.csv\",\"\",\"far\",\"a "
        "\"\"b\"\"\nc\"\r",
    };
    set_up("");
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        write_file("runs.csv", str_of(tables[i]));
        assert_agrees();
    }
    Text wide = {.arena = test_arena()};
    text_add(&wide, "\xff\xfe");
    for (const char *c = tables[1]; *c; c++)
        text_add_str(&wide, (Str){(char[]){*c, 0}, 2});
    write_file("runs.csv", text_str(&wide));
    assert_agrees();
}

static void mistakes_in_the_table_of_runs_are_reported(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {HEADINGS, "no run below them"},
        {"model,corner,load,file,near\nout,typ,line,pulse.csv,2", "has no column 'far'"},
        {HEADINGS "out,slow,line,pulse.csv,2,3", "runs.csv:2: the corner is typ, min or max"},
        {HEADINGS "out,typ,,pulse.csv,2,3", "this row has no load"},
        {HEADINGS "out,typ,line,pulse.csv,,", "names no column"},
        {HEADINGS "out,typ,Td=1n,Zo=50,pulse.csv,2,3", "put quotes around"},
        {HEADINGS "\nout,typ,line,pulse.csv,2,3\notu,typ,line,pulse.csv,2,3",
         "runs.csv:4: this run is not compared"},
        {"PK\3\4", "an Excel workbook"},
    };
    set_up("");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("runs.csv", str_of(cases[i][0]));
        assert_refused(GATE, cases[i][1]);
    }
    assert_refused("rm runs.csv; " GATE, "cannot read the table of runs runs.csv");
    set_up("out,typ,line,pulse.csv,2,3");
    assert_refused(GATE " -o pulse.csv", "which this run reads");
}

static void a_load_that_cannot_be_used_is_an_error(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"lien", "did you mean 'line'?"},
        {"Td=1n", "Td needs a Zo"},
        {"C1far=1p", "did you mean 'C1_far'?"},
        {"Rp2_far=50", "Rp2_far needs V_term2"},
        {"Rs_far=1K", "kilo is a small 'k'"},
        {"Rs_far=-1", "Rs_far is negative"},
        {"Zo=high", "Zo needs a number"},
        {"Zo=50 Zo=60", "given twice"},
        {"Zo=", "Zo has no value"},
        {"Receiver_model=rx", "'rx' is not a [Model]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_up(arena_format(test_arena(), "out,typ,%s,pulse.csv,2,3", cases[i][0]));
        assert_fails(cases[i][1]);
    }
}

static void waveforms_are_read_as_tools_write_them(void **state) {
    (void)state;
    set_up("out,typ,line,w,A,b");
    write_waves("# time a b\n", rows(" %e  %e  %e \n", 1));
    assert_agrees();
    write_waves("Model;X1\nPoints;121\n\nZeit;A;B\n(ns);(V);(V)\n\n",
                replaced(rows("%f;%f;%f\r\n", 1e-9), ".", ","));
    assert_agrees();
    write_waves("Index   time   v(a)   v(b)\n------\n", rows("7\t%e\t%e\t%e\t\n", 1));
    assert_agrees();
    write_waves("time [ps],a (mV),b (mV)\n", rows("%g,%fe3,%fe3\n", 1e-12));
    assert_agrees();
    write_waves("time (ps)  a (V)  b (V)\n", rows("%g %f %f\n", 1e-12));
    assert_agrees();
    write_waves(" time a b\n", rows("%.1fn %f %f\n", 1e-9));
    assert_agrees();
    set_up("out,typ,line,w,p-n,3-4");
    write_waves("t,p,q,n\n", rows("%g,%f,%f,0\n", 1));
    assert_agrees();
}

static const char raw_head[] = "Title: x\nPlotname: Operating Point\nFlags: real\nNo. Variables: "
                               "1\nNo. Points: 1\nVariables:\n"
                               "\t0\tv(a)\tvoltage\nValues:\n 0\t1.0\n\n"
                               "Title: x\nPlotname: Transient Analysis\nFlags: real\nNo. "
                               "Variables: 3\nNo. Points: 121 \nVariables:\n"
                               "\t0\ttime\ttime\n\t1\tv(a)\tvoltage\n\t2\tv(b)\tvoltage\n";

static void rawfiles_are_read_to_their_last_point(void **state) {
    (void)state;
    set_up("out,typ,line,w,v(a),b");
    write_waves(raw_head,
                arena_format(test_arena(), "Values:\n%s", rows(" 0\t%e\n\t%e\n\t%e\n\n", 1)));
    assert_agrees();
    shell("head -n 100 w > cut && mv cut w");
    assert_fails("is cut short: it has 20 of its 121 points");
    Text binary = {.arena = test_arena()};
    text_format(&binary, "%sBinary:\n", raw_head);
    for (int row = 0; row <= 120; row++) {
        double point[] = {row * 1e-10, pulse(row / 10.0), pulse(row / 10.0 - 1)};
        text_add_str(&binary, (Str){(const char *)point, sizeof point});
    }
    write_file("w", text_str(&binary));
    assert_agrees();
    write_file("w", (Str){binary.bytes, binary.length - 1});
    assert_fails("it has 120 of its 121 points");
    write_waves(raw_head, "");
    assert_fails("ends within a header");
    shell("head -n 10 w > cut && mv cut w");
    assert_fails("has no transient analysis, only 'Operating Point'");
}

static void a_waveform_that_cannot_be_used_is_an_error(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"rm w", "cannot be read"},
        {": > w", "is empty"},
        {"printf '\\0\\0\\0\\4' > w", "is binary data, which is not read"},
        {"echo words > w", "has no row with a time and a voltage"},
        {"sed -i 1s/far/out/ w",
         "has no column 'far'; of its 3 columns, 1 is 'time (ns)', 2 is 'near'"},
        {"printf 13,0 >> w", "is cut short: its last line has 2 of 3 columns"},
        {"sed -i '9s/,0$/,nan/' w", "has 'nan' in line 9"},
        {"sed 1d pulse.csv >> w", "goes back in time at line 51"},
        {"sed -i '1s/ (ns)//' w", "lasts 12 s"},
        {"sed -i '9,$d' w", "has no edge in its column 'near'"},
        {"sed -i '4,$d' w", "has 2 points"},
    };
    set_up("out,typ,line,w,near,far");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell("cp pulse.csv w; %s", cases[i][0]);
        assert_fails(cases[i][1]);
    }
    set_up("out,typ,line,pulse.csv,1,far");
    assert_fails("has the time in its column '1'");
}

/* A third of 2 V enters 25 ohm, and the driver reflects a third. The clock never lets it settle. */
static double clock_at_open_end(double time) {
    double sum = 0;
    for (int trip = 0; trip < 20; trip++) {
        double phase = fmod(time + 400 - (2 * trip + 1) * 1.3, 8);
        sum += 4.0 / 3 * pow(1.0 / 3, trip) * (fmin(phase, 1) - fmax(0, fmin(phase - 4, 1)));
    }
    return sum;
}

static void a_noisy_clock_that_starts_within_an_edge_agrees(void **state) {
    (void)state;
    Random random = {5};
    Text text = {.arena = test_arena()};
    for (int row = 0; row < 8000; row++) {
        double time = 0.5 + row * 0.025;
        text_format(&text, "%e,%f,%f\n", (time - 100) * 1e-9,
                    (clock_at_open_end(time + 1.3) + clock_at_open_end(time - 1.3)) / 2 +
                        random_between(&random, -0.02, 0.02),
                    clock_at_open_end(time) + random_between(&random, -0.02, 0.02));
    }
    write_file("w", text_str(&text));
    set_up("out,typ,Td=1.3n Zo=25,w,2,3");
    Result result = shell(GATE);
    assert_contains(result.out, "agrees (29 of ");
    assert_int_equal(result.status, 0);
    for (int rows = 1200; rows < 1520; rows += 20) /* The recording may end at any time. */
        assert_contains(
            shell("head -n %d w > part; sed -i s/,w,/,part,/ runs.csv; " GATE, rows).out,
            ": agrees (");
    set_up("out,typ,Td=1.6n Zo=25,w,2,3");
    assert_fails("golden/");
}

static void a_cause_is_suggested_if_it_explains_the_whole_mismatch(void **state) {
    (void)state;
    set_up("out,typ,line,pulse.csv,far,near");
    assert_fails("agree if near and far are exchanged");
    set_up("out,typ,Td=1.5n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,near,far");
    assert_fails("agree if Td is about 1 ns");
    assert_fails("takes 500 ps longer");
    set_up("out,typ,Td=1n Zo=50 Rp1_far=50 V_term1=1,pulse.csv,near,far");
    assert_fails("agree with the [Test Load] 'line'");
    set_up("out,typ,line,pulse.csv,near,far");
    shell("sed -i '1s/near,far/near (mV),far (mV)/; s/,1/,10/g' pulse.csv");
    assert_fails("help: check that");
    write_waves("time,a,b\n", rows("%g,%fe3,%fe3\n", 1));
    set_up("out,typ,line,w,a,b");
    assert_fails("1,000 times smaller");
    set_up("out,typ,line,pulse.csv,near,far");
    shell("sed -i -e '0,/^.Voltage Range. 2 NA NA/s//[Voltage Range] 2.4 2 3/' "
          "-e '/Waveform]/,/^3n/d' runs.ibs");
    assert_fails("agree with the min corner");
    shell("sed -i 's/2.4 2 3/2.4 NA NA/' runs.ibs");
    assert_fails("agree with the model 'other'");
}

static const char *with_test_data(const char *tables) {
    write_driver("a.ibs",
                 arena_format(test_arena(),
                              "[Test Load] line\nTest_load_type Single_ended\nTd = 1n\nZo = 50\n"
                              "Rp1_far = 50\nV_term1 0 NA NA\n[Test Data] d\n"
                              "Test_data_type Single_ended\nDriver_model out\nTest_load line\n%s",
                              tables));
    return shell("ibislint --show note --select golden,quality/designator --quality 1 a.ibs").out;
}

/* The supplies of 2 V, 1.8 V and 2.2 V give half of that into the load. */
static void test_data_is_simulated_in_each_corner(void **state) {
    (void)state;
    const char *out = with_test_data("[Falling Waveform Near]\n0 1 0.9 1.1\n1n 0 0 0\n3n 0 0 0\n");
    assert_contains(out, "0 errors, 0 warnings, 0 notes");
    assert_int_equal(occurrences(out, "falling near"), 3);
    assert_contains(out, "designator G is confirmed");
    out = with_test_data("[Falling Waveform Near]\n0 1 1.1 0.9\n1n 0 0 0\n3n 0 0 0\n");
    assert_contains(out, "min and max columns are exchanged");
    assert_contains(out, "designator S is not confirmed: the model disagrees");
    assert_contains(with_test_data("[Rising Waveform Near]\n0 1 NA NA\n1n 0 NA NA\n3n 0 NA NA\n"),
                    "rising and falling are exchanged");
    assert_contains(with_test_data("[Rising Waveform Far]\n0 9 NA NA\n1n 0 NA NA\n"),
                    "warning: [Rising Waveform Far] starts at 9 V, but the model settles at 0 V");
    /* The edge of 4 ns has the right levels but is too slow. That is only a note, because the model
     * has no waveforms. */
    out = with_test_data("[Rising Waveform Near]\n0 0 NA NA\n4n 1 NA NA\n[Falling Waveform "
                         "Near]\n0 1 NA NA\n4n 0 NA NA\n");
    assert_contains(out, "0 warnings, 1 note");
    assert_contains(out, "only [Ramp] describes this edge");
}

static void the_reason_is_given_when_a_model_cannot_be_simulated(void **state) {
    (void)state;
    with_test_data(
        "[Rising Waveform Near]\n0 0 NA NA\n1n 1 NA NA\n[Submodel] hold\nSubmodel_type Bus_hold\n"
        "[Submodel Spec]\nV_trigger_r 1 NA NA\nV_trigger_f 1 NA NA\n");
    const char *out =
        shell("sed -i 's/^.Test Load/[Add Submodel]\\nhold All\\n&/' a.ibs; ibislint a.ibs").out;
    assert_contains(out,
                    "not compared: the model 'out' adds the submodel 'hold', which has a trigger");
    assert_contains(with_test_data("[Rising Waveform Near]\n0 0 NA NA\n1 1 NA NA\n"),
                    "more than 200000 steps");
}

/* Into 50 ohm to 1 V the driver goes from 0.5 V to 1.5 V, in the same 1 ns as in its other
 * fixtures. */
static void a_third_waveform_is_compared_with_the_simulation(void **state) {
    (void)state;
    static const char third[] =
        "sed -i 's/^.Test Load/[Rising Waveform]\\nR_fixture = 50\\nV_fixture = 1\\n"
        "0 0.5 NA NA\\n%s NA NA\\n1n 1.5 NA NA\\n3n 1.5 NA NA\\n&/' runs.ibs";
    set_up("");
    shell(third, "0.5n 1");
    assert_contains(shell("ibislint --select golden runs.ibs").out,
                    "further waveforms in 1 of 1 fixture");
    set_up("");
    shell(third, "0.1n 1.5 NA NA\\n0.5n 2.5");
    assert_contains(shell("ibislint --select golden runs.ibs").out, "warning: the simulation is");
}

static const char valid_data[] =
    "[Test Load] line\nTest_load_type Single_ended\nTd = 1n\nZo = 50\nRp1_far = 50\n"
    "V_term1 0 NA NA\n[Test Data] d\nTest_data_type Single_ended\nDriver_model out\n"
    "Test_load line\n[Rising Waveform Near]\n0 0 NA NA\n1n 1 NA NA\n5n 1 NA NA\n";

static const char *findings_with(const char *more) {
    write_driver("a.ibs", more);
    return shell("ibislint --show note --select golden --format json a.ibs").out;
}

static void test_data_that_cannot_be_simulated_says_why(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"Driver_model out", "Driver_model otu", "its driver is not a [Model]"},
        {"Driver_model out", "Driver_model out\nDriver_model_inv otu", "its driver is not a"},
        {"Test_load line", "Test_load lien", "its [Test Load] is not defined"},
        {"data_type Single_ended", "data_type Differential", "is of another type"},
        {"Zo = 50", "Zo = 50\nC1_far = = 1p", "a line of the [Test Load] cannot be read"},
        {"1n 1 NA NA\n5n 1 NA NA\n", "", "has too few rows, or faulty ones"},
        {"5n 1", "0.5n 1", "has too few rows, or faulty ones"},
        {"[Rising", "[Diff Rising", "has no waveform that applies"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(findings_with(replaced(valid_data, cases[i][0], cases[i][1])), cases[i][2]);
}

static void test_data_and_its_load_must_fit_their_type(void **state) {
    (void)state;
    const char *json = findings_with(replaced(valid_data, "Zo = 50", "Zo = 50\nR_diff_far = 100"));
    assert_json_has(json, "{'rule': 'golden/test-load', 'severity': 'warning'}");
    const char *inverted = replaced(valid_data, "model out", "model out\nDriver_model_inv out");
    assert_json_has(findings_with(inverted), "{'rule': 'golden/test-data', 'severity': 'error'}");
    /* Each line of the pair has 50 ohm to ground, so the difference goes from -1 V to 1 V. */
    const char *pair = replaced(replaced(inverted, "Single_ended", "Differential"),
                                "[Rising Waveform Near]\n0 0", "[Diff Rising Waveform Near]\n0 -1");
    json = findings_with(pair);
    assert_int_equal(listed_findings(json), 0);
    assert_json_has(json, "{'verdict': 'agrees'}");
    assert_lacks(findings_with(replaced(valid_data, "Test_data_type Single_ended\n", "")),
                 "but this data is");
    assert_lacks(findings_with(replaced(valid_data, "Test_load line\n", "")), "the test load '");
}

static void a_message_gives_the_direction_of_the_difference(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"2n 1.5 NA NA\n2.5n 1 NA NA\n5n 1 NA NA\n", "0.5 V below [Rising Waveform Near] at 2 ns"},
        {"2n 0.5 NA NA\n2.5n 1 NA NA\n5n 1 NA NA\n", "0.5 V above [Rising Waveform Near] at 2 ns"},
        {"1.6n 1.2 NA NA\n5n 1.2 NA NA\n", "ends at 1.2 V, but the model settles at 1 V"},
        {"[Rising Waveform Far]\n0 0 NA NA\n1.5n 0 NA NA\n2.5n 1 NA NA\n5n 1 NA NA\n",
         "ps less from near to far than [Rising Waveform Far]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *rows = arena_format(test_arena(), "1.5n 1 NA NA\n%s", cases[i][0]);
        assert_contains(findings_with(replaced(valid_data, "5n 1 NA NA\n", rows)), cases[i][1]);
    }
}

/* The model starts at 1 V, 0.9 V and 1.1 V. */
static void the_corner_with_the_largest_error_is_reported(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"1.5 1.1 1.3", "starts at 1.5 V"},
                                           {"1.2 1.6 1.3", "starts at 1.6 V"},
                                           {"1.2 0.9 1.7", "starts at 1.7 V"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(
            with_test_data(arena_format(test_arena(), "[Falling Waveform Near]\n0 %s\n1n 0 0 0\n",
                                        cases[i][0])),
            cases[i][1]);
}

static void a_cause_is_suggested_for_test_data(void **state) {
    (void)state;
    assert_contains(with_test_data("[Falling Waveform Near]\n0 1m NA NA\n1n 0 NA NA\n3n 0 NA NA\n"),
                    "1,000 times larger");
    /* A load of 150 ohm takes three quarters of the supply. */
    const char *other = replaced(valid_data, "n 1 NA", "n 1.5 NA");
    assert_lacks(findings_with(other), "the waveforms agree");
    other = arena_format(test_arena(),
                         "%s[Test Load] pair\nTest_load_type Differential\nRp1_far = 150\n"
                         "V_term1 0 NA NA\n[Test Load] light\nTest_load_type Single_ended\n"
                         "Rp1_far = 150\nV_term1 0 NA NA\n",
                         other);
    assert_contains(findings_with(other), "agree with the [Test Load] 'light'");
}

static void a_message_names_the_end_of_a_recording(void **state) {
    (void)state;
    set_up("out,typ,Td=1n Zo=50 Rp1_far=50 V_term1=0.4,pulse.csv,near,");
    assert_fails("edge at the near end");
    set_up("out,typ,Td=1n Zo=50 Rp1_far=50 V_term1=0.4,pulse.csv,,far");
    assert_fails("edge at the far end");
}

/* Into 100 ohm, each line goes from 0.5 V to 1.5 V, and the difference from -1 V to 1 V. */
static void a_recording_of_a_pair_that_swings_around_zero_is_the_difference(void **state) {
    (void)state;
    set_up("out,typ,R_diff_near=100,w,2,");
    write_waves("", "0 -1\n2n -1\n3n 1\n9n 1\n");
    assert_json_has(shell(GATE " --format json").out, "{'table': 'Diff Rising Waveform Near'}");
    write_waves("", "0 0.5\n2n 0.5\n3n 1.5\n9n 1.5\n");
    assert_json_has(shell(GATE " --format json").out, "{'table': 'Rising Waveform Near'}");
    write_waves("", "0 -1.3\n2n -1.3\n3n 1.3\n9n 1.3\n");
    assert_fails("edge at the near end");
    set_up("out,typ,none,w,2,");
    assert_json_has(shell(GATE " --format json").out, "{'table': 'Rising Waveform Near'}");
}

static void a_run_needs_a_driver_and_a_swing_of_five_millivolts(void **state) {
    (void)state;
    set_up("out,typ,line,w,2,");
    write_waves("", "0 0\n2n 0\n3n 4.9e-3\n9n 4.9e-3\n");
    assert_fails("has no edge in its column");
    write_waves("", "0 0\n2n 0\n3n 5.1e-3\n9n 5.1e-3\n");
    assert_lacks(shell(GATE).out, "has no edge in its column");
    shell("sed -i 's/^Model_type Output/Model_type Input/' runs.ibs");
    assert_fails("'out' is of type Input, and cannot drive");
}

/* A simulator uses two waveforms of each edge. A rising one and that of the row are added. */
static void further_waveforms_into_one_fixture_are_compared_together(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"Falling", "V_fixture = 1", "in 1 of 1 fixture"},
        {"Falling", "V_fixture = 1.01\\nC_fixture = 1f", "in 2 of 2 fixtures"},
        {"Rising", "V_fixture = 1", "in 2 of 2 fixtures"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double from = cases[i][0][0] == 'R' ? 0.5 : 1.5;
        set_up("");
        shell("sed -i 's/^.Test Load/[Rising Waveform]\\nR_fixture = 50\\nV_fixture = 1\\n"
              "0 0.5 NA NA\\n1n 1.5 NA NA\\n3n 1.5 NA NA\\n[%s Waveform]\\nR_fixture = 50\\n%s\\n"
              "0 %g NA NA\\n1n %g NA NA\\n3n %g NA NA\\n&/' runs.ibs",
              cases[i][0], cases[i][1], from, 2 - from, 2 - from);
        assert_contains(shell("ibislint --select golden runs.ibs").out, cases[i][2]);
    }
}

#define COMMIT "git add -A && git -c user.name=t -c user.email=t@example.invalid commit -qm x"

static void the_configuration_and_the_git_hook_use_the_table_of_runs(void **state) {
    (void)state;
    set_up("out,typ,line,data/pulse.csv,near,far");
    shell("mkdir data sub && mv pulse.csv data && printf 'correlate = runs.csv\\nfail-on = "
          "warning\\n' > .ibislintrc && "
          "cp \"$CORPUS\"/clean/lvds.ibs sub && git init -q . && " COMMIT);
    assert_contains(shell("cd sub && ibislint ../runs.ibs").out, "agrees");
    assert_int_equal(shell("ibislint sub").status, 0); /* the run is for another file */
    static const char *const changes[][2] = {
        {"sed -i 1s/near,far/far,near/ data/pulse.csv && git add -A && git show "
         "HEAD:data/pulse.csv > data/pulse.csv",
         "golden/delay"},
        {"sed -i s/line/lien/ runs.csv && git add -A", "golden/run"},
        {"sed -i s/^out/otu/ runs.csv && git add -A", "no checked file has a [Model] 'otu'"},
        {"sed -i 1d runs.csv && git add -A", "has no column 'model'"},
        {"git rm -q --cached data/pulse.csv", "golden/run"},
        {"cp data/pulse.csv new && sed -i s,data/pulse.csv,new, runs.csv && git add runs.csv",
         "is not in git"},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        Result result = shell("git reset -q --hard && %s && ibislint --staged 2>&1", changes[i][0]);
        assert_contains(result.out, changes[i][1]);
        assert_int_not_equal(result.status, 0);
    }
}

static void a_baseline_tells_the_runs_of_one_file_apart(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"out,typ,lien,pulse.csv,2,3", "out,typ,line,pulse.csv,2,pad"},
        {"out,typ,line,pulse.csv,2,pad", "out,typ,line,pulse.csv,pad,3"},
        {"out,typ,Td=2n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,2,3",
         "out,typ,Td=2.1n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,2,3"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        set_up(pairs[i][0]);
        assert_int_equal(shell(GATE).status, 1);
        assert_int_equal(
            shell(GATE " --write-baseline accepted; " GATE " --baseline accepted").status, 0);
        set_up(pairs[i][1]);
        assert_int_equal(shell(GATE " --baseline accepted").status, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_baseline_tells_the_runs_of_one_file_apart),
        TEST(the_errors_are_reported_even_when_the_waveforms_agree),
        TEST(the_whole_of_a_long_run_is_compared),
        TEST(a_pulse_that_does_not_reach_its_level_is_simulated),
        TEST(a_line_that_is_longer_than_the_run_is_an_error),
        TEST(two_runs_with_the_same_error_are_two_findings),
        TEST(tables_of_runs_are_read_in_common_csv_formats),
        TEST(mistakes_in_the_table_of_runs_are_reported),
        TEST(a_load_that_cannot_be_used_is_an_error),
        TEST(waveforms_are_read_as_tools_write_them),
        TEST(rawfiles_are_read_to_their_last_point),
        TEST(a_waveform_that_cannot_be_used_is_an_error),
        TEST(a_noisy_clock_that_starts_within_an_edge_agrees),
        TEST(a_cause_is_suggested_if_it_explains_the_whole_mismatch),
        TEST(test_data_is_simulated_in_each_corner),
        TEST(the_reason_is_given_when_a_model_cannot_be_simulated),
        TEST(a_third_waveform_is_compared_with_the_simulation),
        TEST(test_data_that_cannot_be_simulated_says_why),
        TEST(test_data_and_its_load_must_fit_their_type),
        TEST(a_message_gives_the_direction_of_the_difference),
        TEST(the_corner_with_the_largest_error_is_reported),
        TEST(a_cause_is_suggested_for_test_data),
        TEST(a_message_names_the_end_of_a_recording),
        TEST(a_recording_of_a_pair_that_swings_around_zero_is_the_difference),
        TEST(a_run_needs_a_driver_and_a_swing_of_five_millivolts),
        TEST(further_waveforms_into_one_fixture_are_compared_together),
        TEST(the_configuration_and_the_git_hook_use_the_table_of_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
