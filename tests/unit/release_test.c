/* --against: each difference between two releases is reported once, and nothing else is. */
#include "checker/model/document.h"
#include "checker/physics/likeness.h"
#include "tests/support/html_reader.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>

static const char *compared(const char *arguments) {
    return shell("ibislint --format gcc --show note --select release --ignore "
                 "release/same-revision %s",
                 arguments)
        .out;
}

static void each_difference_is_reported_once(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"sed -i s/irq_buf/int_buf/ cmos.ibs",
         "error: the model 'irq_buf' is gone; it seems renamed to 'int_buf'"},
        {"sed -i s/EXAMPLE/SAMPLE/ cmos.ibs",
         "error: the component 'EXAMPLE' is gone; it seems renamed to 'SAMPLE'"},
        {"sed -i 's/^3  S3/A3  S3/' cmos.ibs",
         "error: the pin '3' is gone; it seems renamed to 'A3'"},
        {"sed -i 's/S3  in_buf/S3  io_buf/' cmos.ibs",
         "warning: the model of pin 3 was 'in_buf', and is now 'io_buf'"},
        {"sed -i 's/^L_pkg  2.0/L_pkg  2.5/' cmos.ibs",
         "warning: L_pkg went from 2 nH to 2.5 nH (+25%)"},
        {"sed -i 's/in_buf  0.10/in_buf  0.095/' cmos.ibs",
         "note: R_pin of pin 3 went from 100 mohm to 95 mohm (-5%)"},
        {"sed -i '/^tx_8m0 /d' lvds.ibs", "error: the selector entry 'tx_8m0' is gone"},
        {"sed -i '/^tx_2m5 /{h;d};/^tx_3m0 /G' lvds.ibs",
         "warning: the default of 'tx' was 'tx_2m5', and is now 'tx_3m0'"},
        {"sed -i '/^3  4  100mV/d' lvds.ibs",
         "warning: the inverting partner of pin 3 was '4', and is now none"},
        {"sed -i 's/^Vinh = 1.4/Vinh = 1.6/' circuit/die.ibs",
         "warning: Vinh went from 1.4 V to 1.6 V (+14%)"},
        {"sed -i 's/^-1.7 -50mA/-1.7 -75mA/' circuit/die.ibs",
         "warning: [GND Clamp] at -1.7 V went from -50 mA to -75 mA (-50% of its size)"},
        {"sed -i '0,/2.0n /s//3.0n /' pkg/ring.pkg",
         "warning: the inductance of pin 1 went from 2 nH to 3 nH"},
        {"sed -i -E 's/^1 +VSS +VDD/1 VSS NC/' cmos.ibs",
         "warning: the row 1 of [Pin Mapping] was '1 VSS VDD', and is now '1 VSS NC'"},
        {"sed -i -E 's/^(3  4  100mV +)[^ ]+/\\11n/' lvds.ibs", "tdelay_typ of pin 3"},
        {"sed -i -E 's/^(.File Rev. +)1/\\10/' cmos.ibs", "warning: [File Rev] went down"},
        {"rm ims/nets.iss", "error: the file 'ims/nets.iss' is gone"},
        {"mv pkg/ring.pkg pkg/ring_b.pkg", "it seems renamed to 'pkg/ring_b.pkg'"},
        {"rm pkg/ring.pkg", "error: the file 'pkg/ring.pkg' is gone"},
        {"mv pkg/ring.pkg pkg/circle.pkg", "it seems renamed to 'pkg/circle.pkg'"},
        {"cp pkg/ring.pkg pkg/more.pkg", "note: the file 'more.pkg' is new"},
        {"sed -i 's/(locked /(in_lock /' ami/demo_rx.ami",
         "error: the parameter 'locked' is gone; it seems renamed to 'in_lock'"},
        {"sed -i 's/Range 6.0/Range 7/' ami/demo_rx.ami",
         "warning: the default of ctle_db was '6', and is now '7'"},
        {"sed -i 's/(List 0 1 2)/(List 0 1 2 3)/' ami/demo_tx.ami", "offers more values"},
        {"sed -i 's/Type Integer Float/Type Integer UI/' ami/demo_tx.ami",
         "was 'Integer Float', and is now 'Integer UI'"},
        {"sed -i 's/1.2 0.1)/1.2 0.2)/' ami/demo_tx.ami",
         "warning: 'swing' now goes in steps of 0.2"},
        {"sed -i '/^Executable  Linux_gcc_64  demo_tx/s/^/|/' ami/serdes.ibs",
         "error: the executable for 'Linux_gcc_64' is gone"},
    };
    shell("cp -r \"$CORPUS\"/clean old");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell("rm -rf new; cp -r old new; cd new; %s", cases[i][0]);
        const char *out = compared("new --against old");
        assert_contains(out, cases[i][1]);
        assert_int_equal(occurrences(out, "[release/"), 1);
    }
}

static void files_are_matched_however_they_are_given(void **state) {
    (void)state;
    shell("cp -r \"$CORPUS\"/clean/ami old; cp -r old new; cd new; mv serdes.ibs v2.ibs; mv "
          "demo_rx.ami rx2.ami; "
          "sed -i s/demo_rx.ami/rx2.ami/ v2.ibs; sed -i 's/Range 6.0/Range 7/' rx2.ami; sed -i "
          "'s/(Default 1)/(Default 0)/' demo_tx.ami");
    static const char *const earlier[] = {"old/serdes.ibs", "old"};
    for (size_t i = 0; i < COUNT_OF(earlier); i++) {
        const char *out =
            compared(arena_format(test_arena(), "new/v2.ibs --against %s", earlier[i]));
        assert_contains(out, "the default of ctle_db");
        assert_contains(out, "new/demo_tx.ami:");
        assert_lacks(out, "gone");
    }
    assert_lacks(compared("new --against old --exclude 'pam*'"), "pam");
    assert_refused("ibislint new --against gone", "cannot compare with gone");
    assert_refused("echo text > a.ibs; ibislint new/v2.ibs --against a.ibs",
                   "cannot be read as an .ibs file");
    assert_refused("ibislint --select release new", "runs only with --against");
}

static void a_single_file_is_compared_with_all_that_it_refers_to(void **state) {
    (void)state;
    shell("cp -r \"$CORPUS\"/clean/ims old; cp -r old new; echo 'R99 1 0 5k' >> new/nets.iss");
    assert_contains(compared("new/iss_chip.ibs --against old/iss_chip.ibs"), "nets.iss");
}

static void a_definition_or_parameter_file_that_is_replaced_is_compared(void **state) {
    (void)state;
    shell("cp -r \"$CORPUS\"/clean old; cp -r old new; cd new; "
          "sed '0,/2.0n /s//3.0n /' pkg/ring.pkg > pkg/a.pkg; "
          "sed 's/Range 6.0/Range 7/' ami/demo_rx.ami > ami/rx2.ami; "
          "sed -i s/demo_rx.ami/rx2.ami/ ami/serdes.ibs");
    const char *out = compared("new --against old");
    assert_contains(out, "warning: the inductance of pin 1 went from 2 nH to 3 nH");
    assert_contains(out, "warning: the default of ctle_db was '6', and is now '7'");
}

static void a_baseline_accepts_a_changed_value_but_not_another_one(void **state) {
    (void)state;
    write_driver("old.ibs", "");
    shell("sed -e s/old.ibs/a.ibs/ -e 's/C_comp 1p/C_comp 2p/' old.ibs > a.ibs; "
          "ibislint --write-baseline known a.ibs --against old.ibs");
    static const char gate[] =
        "ibislint --fail-on warning --baseline known a.ibs --against old.ibs";
    assert_int_equal(shell(gate).status, 0);
    shell("sed -i 's/C_comp 2p/C_comp 0.5p/' a.ibs");
    assert_int_equal(shell(gate).status, 1);
}

static void what_cannot_be_read_is_a_difference(void **state) {
    (void)state;
    shell("mkdir old.zip new; echo 'version https://git-lfs.github.com/spec/v1' > new/a.ibs");
    write_driver("a.ibs", "");
    assert_contains(
        shell("cp a.ibs old.zip; ibislint . --exclude new,old.zip --against old.zip").out,
        "0 changes");
    assert_contains(compared("new --against old.zip"), "[release/not-compared]");
}

static void a_small_change_is_a_note_and_needs_a_new_revision(void **state) {
    (void)state;
    write_driver("old.ibs", "");
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "C_comp 1pF", "C_comp 1.001pF")));
    assert_contains(shell("ibislint a.ibs --against old.ibs").out, "[release/same-revision]");
    shell("sed -i 's/Rev] 1.0/Rev] 1.1/' a.ibs");
    assert_contains(shell("ibislint a.ibs --against old.ibs").out, "0 errors, 0 warnings, 1 note");
}

/* The pulldown goes from 50 ohm to 25 ohm, so its current at 2 V goes from 40 mA to 80 mA. */
static void a_plot_shows_the_curves_of_both_releases(void **state) {
    (void)state;
    write_driver("old.ibs", "");
    write_file("a.ibs",
               str_of(replaced(driver_file("a.ibs", ""), "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA",
                               "-2 -80mA NA NA\n4 160mA NA NA")));
    const char *html = shell("ibislint --format html a.ibs --against old.ibs").out;
    assert_true(plot_shows(html, "[Pulldown]", "earlier release", 2, 0.04));
    assert_false(plot_shows(html, "[Pulldown]", "earlier release", 2, 0.08));
    assert_true(plot_shows(html, "[Pulldown]", "typ", 2, 0.08));
}

static void every_changed_value_is_listed_with_its_corner_and_unit(void **state) {
    (void)state;
    const char *file = driver_file("a.ibs", "[Temperature Range] 25 100 -10\n");
    write_file("old.ibs", str_of(file));
    write_file("a.ibs", str_of(replaced(file, "25 100 -10", "50 125 10")));
    const char *json = shell("ibislint --format json a.ibs --against old.ibs").out;
    assert_json_has(json, "{'corner': 'max', 'unit': 'C', 'old': -10, 'new': 10}");
    assert_contains(json, "from 100 C to 125 C (+25 C)");
    assert_json_has(json, "{'comparison': {'changes': 1, 'old': 'old.ibs', 'new': 'a.ibs'}}");
}

/* The words of a line that are data: no keyword, subparameter's name, comment or prose. A table's
 * rows are left out, because curves are compared with a tolerance that may hide a small edit. */
static void add_data_words(StrList *words, const Block *block) {
    if (is_descriptive_keyword(block->keyword) || keywords[block->keyword].body == BODY_PROSE)
        return;
    for (size_t i = 0;
         keywords[block->keyword].argument != ARGUMENT_HEADINGS && i < block->argument.count; i++)
        *LIST_ADD(test_arena(), *words) = row_word(&block->argument, i);
    FOR_EACH_ROW (row, block)
        for (size_t i = 0; i < (block->keyword == KW_MODEL_SELECTOR ? 1U : row->count); i++)
            *LIST_ADD(test_arena(), *words) = row_word(row, i);
    for (const Block *child = block->first_child; child; child = child->next)
        add_data_words(words, child);
}

/* A number becomes 7.7, and a name gets another letter. A syntax error that this causes also counts
 * as detection. */
static void any_edit_of_a_word_or_number_is_a_change(void **state) {
    (void)state;
    enum { EDITS_OF_A_FILE = 25 };
    static const char *const paths[] = {
        "cmos.ibs",       "lvds.ibs",       "emphasis.ibs",   "circuit/die.ibs", "ami/serdes.ibs",
        "pkg/matrix.pkg", "emd/module.emd", "emd/module.ems", "ims/iss_pkg.ims", "unusual.ibs"};
    Random random = {21};
    shell("cp -r \"$CORPUS\"/clean old; cp -r old new");
    size_t missed = 0;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Str text = read_file(arena_format(test_arena(), "old/%s", paths[i]));
        char *bytes = NEW_ARRAY(test_arena(), char, text.length + SOURCE_PADDING);
        memcpy(bytes, text.start, text.length);
        StrList words = {0};
        add_data_words(&words, document_read(test_arena(), NULL, file_kind_of(str_of(paths[i])),
                                             (Content){bytes, .size = text.length})
                                   ->ast.root);
        for (int edit = 0; edit < EDITS_OF_A_FILE && words.count; edit++) {
            Str word = words.items[random_below(&random, (unsigned)words.count)];
            bool is_number = is_known(number_of(word)) || str_is(word, "NA");
            const char *path = arena_format(test_arena(), "new/%s", paths[i]);
            write_file(path, str_of(arena_format(
                                 test_arena(), "%.*s%s%s", (int)(word.start - bytes), bytes,
                                 is_number ? "7.7" : arena_format(test_arena(), "x%s", PLAIN(word)),
                                 str_end(word))));
            const char *out = shell("ibislint --select release,syntax --ignore "
                                    "release/same-revision %s --against old/%s",
                                    path, paths[i])
                                  .out;
            if (strstr(out, ": 0 changes") && strstr(out, "\n0 errors")) {
                fprintf(stderr, "%s: no change is seen at '%.60s'\n", paths[i], word.start);
                missed++;
            }
        }
        shell("cp old/%s new/%s", paths[i], paths[i]);
    }
    assert_int_equal(missed, 0);
}

/* Writes a table row with other spacing and number formats, sometimes after an interpolated row.
 * Returns false if the line is not a table row. */
static bool add_reformatted_row(Text *out, Random *random, Str line, double previous[4]) {
    double row[4];
    line = str_next_part(&line, '|');
    for (size_t i = 0; i < COUNT_OF(row); i++)
        row[i] = number_of(str_next_word(&line));
    if (!is_known(row[0] + row[1] + row[2] + row[3]) || str_trim(line).length)
        return false;
    double share = random_between(random, 0.1, 0.9);
    for (size_t i = 0; is_known(previous[0]) && share < 0.5 && i < COUNT_OF(row); i++)
        text_format(out, "%.7e%s", previous[i] + share * (row[i] - previous[i]),
                    i < 3 ? " " : "\n");
    for (size_t i = 0; i < COUNT_OF(row); i++)
        text_format(out, "%*s%.9gm", 1 + (int)random_below(random, 4), "", 1e3 * row[i]);
    memcpy(previous, row, sizeof row);
    return true;
}

static Str reformatted(Random *random, Str text) {
    Text out = {.arena = test_arena()};
    double previous[4] = {NAN};
    while (text.length) {
        Str line = str_next_part(&text, '\n');
        if (!add_reformatted_row(&out, random, line, previous)) {
            previous[0] = NAN;
            text_add_str(&out, line);
        }
        text_add(&out, random_below(random, 9) ? "\r\n" : "  | a remark\n\n");
    }
    return text_str(&out);
}

static Str with_models_shuffled(Random *random, const char *text) {
    StrList models = {0};
    const char *end = strstr(text, "\n[End]");
    const char *first = strstr(text, "\n[Model] ");
    for (const char *at = first; at < end;) {
        const char *next = strstr(at + 1, "\n[Model] ");
        *LIST_ADD(test_arena(), models) = str_between(at, next ? next : end);
        at = next ? next : end;
    }
    Text out = {.arena = test_arena()};
    text_add_str(&out, str_between(text, first));
    while (models.count) {
        size_t pick = random_below(random, (unsigned)models.count);
        text_add_str(&out, models.items[pick]);
        models.items[pick] = models.items[--models.count];
    }
    text_add(&out, end);
    return text_str(&out);
}

static void layout_order_spelling_and_resampling_are_not_differences(void **state) {
    (void)state;
    static const char *const names[] = {"cmos.ibs", "lvds.ibs", "cml.ibs", "emphasis.ibs"};
    for (uint64_t seed = 1; seed <= 12; seed++) {
        Random random = {seed};
        const char *path = project_path(
            arena_format(test_arena(), "corpus/clean/%s", names[seed % COUNT_OF(names)]));
        write_file("a.ibs",
                   reformatted(&random, with_models_shuffled(&random, read_file(path).start)));
        shell(
            "sed -i -e '/^1  S1/{h;d}' -e '/^2  S2/G' -e 's/2.0nH/2000p/; s/ POWER/ power/' a.ibs");
        assert_contains(
            shell("ibislint --show note --select release,syntax/bad-number a.ibs --against '%s'",
                  path)
                .out,
            "0 errors, 0 warnings, 0 notes");
        assert_contains(
            shell("ibislint --show note --select release '%s' --against a.ibs", path).out,
            "0 errors, 0 warnings, 0 notes");
    }
}

/* Runs `command` after two copies of a folder of the corpus have been made, old and new. */
static void copy_twice(const char *folder, const char *command) {
    shell("rm -rf old new; cp -r \"$CORPUS\"/clean/%s old; cp -r old new; %s", folder, command);
}

static void a_renamed_file_is_found_by_its_suffix_content_or_definitions(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"echo 1 > old/x.sp; echo 2 > new/x_v2.sp",
         "'x.sp' is gone; it seems renamed to 'x_v2.sp'"},
        {"echo 1 > old/x.sp; echo 2 > new/x-v2.sp",
         "'x.sp' is gone; it seems renamed to 'x-v2.sp'"},
        {"echo 1 > old/x_v1.sp; echo 2 > new/x.sp",
         "'x_v1.sp' is gone; it seems renamed to 'x.sp'"},
        {"echo 1 > old/x.sp; echo 2 > new/x_v2.cir", "'x.sp' is gone ["},
        {"echo 1 > old/x.sp; echo 2 > new/xv2.sp", "'x.sp' is gone ["},
        {"echo 1 > old/x.sp; echo 1 > new/y.sp", "'x.sp' is gone; it seems renamed to 'y.sp'"},
        {"echo 1 | tee old/tx1.sp old/rx1.sp new/tx2.sp",
         "'tx1.sp' is gone; it seems renamed to 'tx2.sp'"},
        {"echo 1 | tee old/tx1.sp new/rx2.sp new/tx2.sp",
         "'tx1.sp' is gone; it seems renamed to 'tx2.sp'"},
        {"echo 1 | tee old/tx1.sp old/rx1.sp new/rx2.sp",
         "'rx1.sp' is gone; it seems renamed to 'rx2.sp'"},
        {"mv new/module.ems new/nets.ems", "'module.ems' is gone; it seems renamed to 'nets.ems'"},
        {"cp \"$CORPUS\"/clean/ims/ts_pkg.ims old; cp old/ts_pkg.ims new/nets.ims",
         "'ts_pkg.ims' is gone; it seems renamed to 'nets.ims'"},
        {"cp \"$CORPUS\"/clean/ims/ts_pkg.ims old; cp \"$CORPUS\"/clean/ims/iss_pkg.ims new; "
         "sed -i 's/^.Interconnect Model Set. */&other_/' new/iss_pkg.ims",
         "'ts_pkg.ims' is gone ["},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        copy_twice("emd", cases[i][0]);
        assert_contains(compared("new --against old"), cases[i][1]);
    }
}

static void only_files_that_simulators_read_belong_to_a_folder_release(void **state) {
    (void)state;
    copy_twice("ebd", "cd old; mkdir .hidden; for f in a.s2p b.so.1 c.vhd d.txt .e.sp .hidden/f.sp "
                      "g.zip; do echo $f > $f; done");
    const char *out = compared("new --against old");
    assert_contains(out, "error: the file 'a.s2p' is gone");
    assert_contains(out, "error: the file 'b.so.1' is gone");
    assert_contains(out, "error: the file 'c.vhd' is gone");
    assert_int_equal(occurrences(out, "[release/"), 3);
}

/* board.ebd comes first by its name, but the .ibs file is the one that users look at. */
static void a_lost_file_is_reported_in_the_first_ibs_file(void **state) {
    (void)state;
    copy_twice("ebd",
               "echo 1 > old/x.sp; sed s/DEMO/OTHER/ old/chip.ibs | tee old/z.ibs new/z.ibs");
    const char *out = compared("new --against old");
    assert_true(str_starts_with(str_of(out), "new/chip.ibs:"));
    assert_int_equal(occurrences(out, "'x.sp' is gone"), 1);
}

static void one_release_may_lie_inside_the_other(void **state) {
    (void)state;
    shell("mkdir -p kit/inner");
    write_driver("kit/a.ibs", "");
    write_driver("kit/inner/a.ibs", "[TTgnd] 1n NA NA\n");
    const char *out = compared("kit --against kit/inner");
    assert_contains(out, "[TTgnd] is gone");
    assert_int_equal(occurrences(out, "[release/"), 1);
    out = compared("kit/inner --against kit");
    assert_contains(out, "[TTgnd] is new");
    assert_int_equal(occurrences(out, "[release/"), 1);
}

static void releases_with_nothing_in_common_are_refused(void **state) {
    (void)state;
    copy_twice("ebd", "mkdir none; echo 1 > none/x.sp; mkfifo pipe.ibs");
    write_driver("a.ibs", "");
    assert_refused("ibislint new --against none", "it has no IBIS file");
    assert_refused("ibislint new --against pipe.ibs", "not a regular file");
    assert_refused("ibislint new --against a.ibs", "no file has the same name or component");
    assert_refused("ibislint new/* --against a.ibs", "no file has the same name or component");
    assert_contains(compared("new/chip.ibs --against a.ibs"), "the component 'PART' is gone");
}

static void a_file_that_is_not_ibis_differs_only_if_its_text_does(void **state) {
    (void)state;
    copy_twice("ebd", "echo text | tee old/x.ibs new/x.ibs");
    assert_string_equal(compared("new --against old"), "");
    write_driver("new/x.ibs", "");
    assert_contains(compared("new --against old"), "the earlier 'x.ibs' cannot be read as IBIS");
    assert_contains(compared("old --against new"), "this file cannot be read as IBIS");
}

static void standard_input_is_compared_with_the_file_of_its_name(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    write_file("edited", str_of(driver_file("a.ibs", "[TTgnd] 1n NA NA\n")));
    assert_contains(compared("--stdin-name a.ibs --against a.ibs - < edited"), "[TTgnd] is new");
}

static void a_supporting_folder_and_a_renamed_executable_are_compared(void **state) {
    (void)state;
    copy_twice("ami", "sed -i 's/(Max_Init_Aggressors/(Supporting_Files (Usage Info) (Type String) "
                      "(Table (\"data\"))) &/' */demo_tx.ami; mkdir -p old/data/in new/data/in; "
                      "echo 1 | tee old/data/same new/data/same old/data/in/taps; "
                      "echo 2 > new/data/in/taps");
    static const char arguments[] = "new/serdes.ibs --against old/serdes.ibs";
    const char *out = compared(arguments);
    assert_contains(out, "the file 'data/in/taps' has changed");
    assert_int_equal(occurrences(out, "[release/"), 1);
    shell("cd new; mv demo_rx.so rx2.so; sed -i s/demo_rx.so/rx2.so/ serdes.ibs");
    assert_lacks(compared(arguments), "'rx2.so' has changed");
    shell("echo more >> new/rx2.so");
    assert_contains(compared(arguments), "the file 'rx2.so' has changed");
}

/* Makes NAME.zip of the folder NAME, with the top folder `top`. */
static void zip_up(const char *name, const char *top) {
    shell("cd %s; git init -q .; git add -f .; git archive --prefix=%s -o ../%s.zip $(git "
          "write-tree); "
          "rm -rf .git",
          name, top, name);
}

static void a_zip_is_compared_below_its_top_folder_with_its_documents_and_inner_zips(void **state) {
    (void)state;
    copy_twice("ebd", "echo 1 > old/readme.txt; echo 2 > new/readme.txt; mkdir inner; "
                      "echo 1 > inner/x.sp");
    zip_up("inner", "");
    shell("mv inner.zip old; echo 2 > inner/x.sp");
    zip_up("inner", "");
    shell("mv inner.zip new");
    zip_up("old", "v1/");
    zip_up("new", "v2/");
    const char *out = compared("new.zip --against old.zip");
    assert_contains(out, "note: the file 'readme.txt' has changed");
    assert_contains(out, "warning: the file 'inner.zip/x.sp' has changed");
    assert_int_equal(occurrences(out, "[release/"), 2);
    assert_string_equal(compared("new --against old.zip"), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_difference_is_reported_once),
        TEST(files_are_matched_however_they_are_given),
        TEST(a_single_file_is_compared_with_all_that_it_refers_to),
        TEST(a_definition_or_parameter_file_that_is_replaced_is_compared),
        TEST(a_baseline_accepts_a_changed_value_but_not_another_one),
        TEST(what_cannot_be_read_is_a_difference),
        TEST(a_small_change_is_a_note_and_needs_a_new_revision),
        TEST(a_plot_shows_the_curves_of_both_releases),
        TEST(every_changed_value_is_listed_with_its_corner_and_unit),
        TEST(any_edit_of_a_word_or_number_is_a_change),
        TEST(layout_order_spelling_and_resampling_are_not_differences),
        TEST(a_renamed_file_is_found_by_its_suffix_content_or_definitions),
        TEST(only_files_that_simulators_read_belong_to_a_folder_release),
        TEST(a_lost_file_is_reported_in_the_first_ibs_file),
        TEST(one_release_may_lie_inside_the_other),
        TEST(releases_with_nothing_in_common_are_refused),
        TEST(a_file_that_is_not_ibis_differs_only_if_its_text_does),
        TEST(standard_input_is_compared_with_the_file_of_its_name),
        TEST(a_supporting_folder_and_a_renamed_executable_are_compared),
        TEST(a_zip_is_compared_below_its_top_folder_with_its_documents_and_inner_zips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
