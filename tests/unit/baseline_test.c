/* Baselines: writing them, matching them, and their stale entries. */
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

static void accept_one_error(void) {
    shell("mkdir models");
    write_with_error("models/a.ibs");
    assert_int_equal(shell("ibislint --write-baseline known.txt models").status, 0);
}

static void a_baseline_survives_moved_lines_crlf_and_another_folder(void **state) {
    (void)state;
    accept_one_error();
    Result result = shell("ibislint --baseline known.txt models");
    assert_contains(result.out, "1 in the baseline");
    assert_int_equal(result.status, 0);
    shell("sed -i -e 's/^\\[Pin\\]/| moved\\n|\\n&/' -e 's/$/\\r/' models/a.ibs; sed -i 's/$/\\r/' "
          "known.txt");
    assert_int_equal(shell("cd models && ibislint --baseline ../known.txt a.ibs").status, 0);
    shell(
        "mkdir copy && mv models known.txt copy && echo 'baseline = known.txt' > copy/.ibislintrc");
    assert_int_equal(shell("ibislint copy/models").status, 0);
}

static void a_new_finding_of_the_same_rule_fails(void **state) {
    (void)state;
    accept_one_error();
    shell("sed -i 's/^2 B otu/3 C ouch\\n&/' models/a.ibs");
    Result result = shell("ibislint --baseline known.txt models");
    assert_contains(result.out, "'ouch'");
    assert_lacks(result.out, "'otu'");
    assert_int_equal(result.status, 1);
}

static void write_ending_at(const char *volts) {
    write_driver("a.ibs", arena_format(test_arena(),
                                       "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA "
                                       "NA\n1n %s NA NA\n2n %s NA NA\n",
                                       volts, volts));
}

static void a_warning_that_grew_to_an_error_fails(void **state) {
    (void)state;
    write_ending_at("1.05");
    shell("ibislint --write-baseline known.txt a.ibs");
    write_ending_at("1.06");
    assert_int_equal(shell("ibislint --fail-on warning --baseline known.txt a.ibs").status, 0);
    write_ending_at("1.3");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 1);
}

static void rewriting_keeps_other_files_and_drops_what_is_gone(void **state) {
    (void)state;
    accept_one_error();
    write_with_warning("b 100%.ibs");
    write_with_warning("c.ibs");
    shell("ibislint --write-baseline known.txt c.ibs b*.ibs; rm c.ibs; ibislint --write-baseline "
          "known.txt models");
    assert_string_equal(shell("cut -f1 known.txt | uniq").out,
                        "# ibislint baseline 3\nb 100%25.ibs\nmodels/a.ibs\n");
    assert_int_equal(shell("ibislint --fail-on warning --baseline known.txt .").status, 0);
}

static void an_invalid_baseline_is_neither_used_nor_overwritten(void **state) {
    (void)state;
    accept_one_error();
    assert_refused("ibislint --write-baseline models/a.ibs models", "is not a baseline");
    assert_contains(read_file("models/a.ibs").start, "[IBIS Ver]");
    assert_refused("ibislint --write-baseline new.txt models gone.ibs", "not written");
    assert_refused("echo '<<<<<<< HEAD' >> known.txt; ibislint --baseline known.txt models",
                   "known.txt:3: this is not a baseline entry; finish the merge");
    assert_refused("echo '# ibislint baseline 4' > known.txt; ibislint --baseline known.txt models",
                   "upgrade");
}

/* A merge of two branches can leave both of their entries for one finding. */
static void the_larger_of_two_entries_for_one_finding_is_used(void **state) {
    (void)state;
    static const char *const levels[][2] = {{"0.95", "0.8"}, {"0.8", "0.6"}};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        write_ending_at(levels[i][0]);
        shell("rm -f *.txt; ibislint --write-baseline small.txt a.ibs");
        write_ending_at(levels[i][1]);
        shell("ibislint --write-baseline large.txt a.ibs");
        shell("{ cat small.txt; grep -v '^#' large.txt; } > one.txt; "
              "{ cat large.txt; grep -v '^#' small.txt; } > other.txt");
        assert_int_equal(shell("ibislint --baseline small.txt a.ibs").status, 1);
        assert_int_equal(shell("ibislint --baseline one.txt a.ibs").status, 0);
        assert_int_equal(shell("ibislint --baseline other.txt a.ibs").status, 0);
    }
}

static void an_entry_accepts_only_its_own_severity(void **state) {
    (void)state;
    accept_one_error();
    assert_contains(read_file("known.txt").start, "\t[Component] PART");
    shell("sed -i 's/\terror\t/\twarning\t/' known.txt");
    assert_int_equal(shell("ibislint --baseline known.txt models").status, 1);
    shell("sed -i 's/\twarning\t/\tgrave\t/' known.txt");
    assert_refused("ibislint --baseline known.txt models", "not a baseline entry");
}

/* A table has no name, so its test conditions identify it. Another table may then be inserted
 * before it. */
static void an_entry_identifies_its_table_by_the_test_conditions(void **state) {
    (void)state;
    write_driver("a.ibs",
                 "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n1n 2 NA NA\n"
                 "[Rising Waveform]\nR_fixture = 50\n0 0 NA NA\n1n 1 NA NA\n"
                 "[Model] s\nModel_type Series\nC_comp 0 NA NA\n[Voltage Range] 2 NA NA\n"
                 "[Series MOSFET]\nVds = 0.5\n0 0 NA NA\n2 oops NA NA\n");
    shell("ibislint --write-baseline known.txt a.ibs");
    const char *entries = read_file("known.txt").start;
    assert_contains(entries, "[Rising Waveform] 50 ohm 0 V");
    assert_contains(entries, "[Series MOSFET] 0.5 V");
    assert_lacks(entries, "nan");
}

/* Into 50 ohm the driver swings from 0 V to 1 V, so the mismatch is 1 V minus the final level. */
static void a_finding_that_has_clearly_grown_fails_again(void **state) {
    (void)state;
    write_ending_at("0.8");
    shell("ibislint --write-baseline known.txt a.ibs");
    assert_contains(read_file("known.txt").start, "\tsize=0.2\n");
    write_ending_at("0.76");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 0);
    write_ending_at("0.6");
    Result result = shell("ibislint --baseline known.txt a.ibs");
    assert_contains(result.out, "2.0 times as large as in the baseline");
    assert_int_equal(result.status, 1);
    shell("sed -i -e 's/baseline 3/baseline 1/' -e 's/\\tsite=.*//' known.txt");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 0);
}

static void writing_with_a_selection_keeps_the_other_rules(void **state) {
    (void)state;
    accept_one_error();
    shell("ibislint --write-baseline known.txt --select dc models");
    assert_int_equal(shell("ibislint --baseline known.txt models").status, 0);
    assert_lacks(shell("ibislint --baseline known.txt --select dc models").out, "stale");
}

static void stale_entries_and_moved_files_are_reported(void **state) {
    (void)state;
    accept_one_error();
    shell("echo 'baseline = known.txt' > .ibislintrc");
    assert_int_equal(shell("ibislint --no-baseline .").status, 1);
    Result result = shell("mv models parts && ibislint .");
    assert_contains(
        result.err,
        "parts/a.ibs seems to have moved: the baseline has its findings under models/a.ibs");
    result = shell("mv parts models && sed -i '/^2 B otu/d' models/a.ibs && ibislint .");
    assert_contains(result.out, "; 1 stale baseline entry");
    assert_int_equal(result.status, 0);
}

/* Into 50 ohm to ground, the driver goes from 0 V to 1 V. */
static void write_ends(const char *start, const char *end) {
    write_driver("a.ibs", arena_format(test_arena(),
                                       "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                                       "0 %s NA NA\n1n %s NA NA\n2n %s NA NA\n3n %s NA NA\n",
                                       start, start, end, end));
}

static void an_entry_for_the_end_of_a_waveform_does_not_accept_its_start(void **state) {
    (void)state;
    write_ends("0", "1.3");
    shell("ibislint --write-baseline known.txt a.ibs");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 0);
    write_ends("0.2", "1");
    Result result = shell("ibislint --baseline known.txt a.ibs");
    assert_contains(result.out, "waveform starts");
    assert_int_equal(result.status, 1);
}

static void an_entry_for_the_pullup_does_not_accept_a_new_pulldown_error(void **state) {
    (void)state;
    const char *file = driver_file("a.ibs", "[Rising Waveform]\nR_fixture = 50\nV_fixture = 1\n"
                                            "0 0.5 NA NA\n1n 1.5 NA NA\n2n 1.5 NA NA\n");
    file = replaced(file, "-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA", "-2 20m NA NA\n4 -40m NA NA");
    write_file("a.ibs", str_of(file));
    shell("ibislint --write-baseline known.txt a.ibs");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 0);
    file = replaced(file, "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA", "-2 -20m NA NA\n4 40m NA NA");
    write_file("a.ibs", str_of(file));
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 1);
}

static void write_padded_rows(int count, const char *remark) {
    Text rows = {.arena = test_arena()};
    text_add(&rows, "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n1n 1 NA NA\n");
    for (int i = 0; i <= count; i++)
        text_format(&rows, "2n 1 NA NA%s\n", i == 1 ? remark : "");
    write_driver("a.ibs", text_string(&rows));
}

static void neighbouring_rows_are_one_finding_whose_size_is_their_number(void **state) {
    (void)state;
    write_padded_rows(75, "");
    const char *json = shell("ibislint --select mono/time --format json a.ibs").out;
    assert_int_equal(json_matches(json, "{'rule': 'mono/time'}").count, 1);
    assert_json_has(json, "{'count': 75}");
    shell("ibislint --write-baseline known.txt a.ibs");
    write_padded_rows(80, "");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 0);
    write_padded_rows(100, "");
    assert_int_equal(shell("ibislint --baseline known.txt a.ibs").status, 1);
    write_padded_rows(75, " | ibislint: ignore mono/time");
    assert_contains(shell("ibislint a.ibs").out, "0 errors, 0 warnings");
}

static void concurrent_writers_lose_no_entries(void **state) {
    (void)state;
    write_with_error("a.ibs");
    shell("for i in 1 2 3 4 5 6 7 8; do mkdir $i && cp a.ibs $i; done; "
          "for i in 1 2 3 4 5 6 7 8; do ibislint --write-baseline known.txt $i & done; wait");
    assert_int_equal(occurrences(read_file("known.txt").start, "pin/undefined-model"), 8);
}

static void entries_in_an_older_format_are_reported_once(void **state) {
    (void)state;
    shell("cp -r '%s'/. .", project_path("tests/released/0.3"));
    assert_int_equal(occurrences(shell("ibislint .").err, "stricter"), 1);
    shell("ibislint --write-baseline baseline.txt .");
    Result result = shell("ibislint .");
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

/* tests/released/ holds what users stored with a release. Those files never change. */
static void baselines_of_earlier_releases_still_work(void **state) {
    (void)state;
    static const char *const releases[] = {"tests/released/0.1", "tests/released/0.2",
                                           "tests/released/0.2-module", "tests/released/0.3",
                                           "tests/released/0.4"};
    for (size_t i = 0; i < COUNT_OF(releases); i++) {
        const char *folder = project_path(releases[i]);
        assert_int_equal(shell("ibislint --no-baseline '%s'", folder).status, 1);
        Result result = shell("ibislint '%s'", folder);
        assert_contains(result.out, "0 errors, 0 warnings");
        assert_lacks(result.out, "stale");
        assert_int_equal(result.status, 0);
    }
}

/* The entries were written by release 0.1, which had another rule for one finding and another scope
 * for the other. */
static void a_finding_still_matches_its_former_rule_and_scope(void **state) {
    (void)state;
    shell("cp -r '%s'/. .", project_path("tests/released/0.1-renamed"));
    /* That release accepted a File_TS without min and max, and a name after [C Comp Model]. Both
     * are errors now, but are not the subject of this test. */
    shell("sed -i 's/die.s1p/die.s1p NA NA/' a.ibs; printf 'ignore = model/c-comp-model\\n' > "
          ".ibislintrc");
    Result result = shell("ibislint --fail-on warning --baseline baseline.txt a.ibs");
    assert_contains(result.out, "2 in the baseline");
    assert_lacks(result.out, "stale");
    assert_int_equal(result.status, 0);
    assert_contains(shell("ibislint a.ibs").out, "[ibischk/refused]");
    assert_contains(shell("ibislint --select golden a.ibs").out, "[ibischk/refused]");
    assert_lacks(shell("ibislint --ignore golden/test-data a.ibs").out, "[ibischk/refused]");
    assert_contains(shell("ibislint --severity golden/test-data=error a.ibs").out,
                    "2 errors, 0 warnings");
    result = shell("ibislint --write-baseline baseline.txt a.ibs; cat baseline.txt");
    assert_contains(result.out, "\tibischk/refused\t");
    assert_int_equal(occurrences(result.out, "a.ibs\t"), 2);
    shell("sed -i 's,^.Diff Rising.*,& | ibislint: ignore golden/test-data -- known,' a.ibs");
    assert_contains(shell("ibislint a.ibs").out, "1 error, 0 warnings");
}

static void unusual_characters_of_a_path_are_escaped(void **state) {
    (void)state;
    shell("mkdir '#1#' 'a\tb'");
    write_with_error("#1#/a.ibs");
    write_with_error("a\tb/a.ibs");
    write_with_error("c.ibs");
    shell("ibislint --write-baseline known.txt .; ibislint --write-baseline known.txt c.ibs");
    assert_string_equal(shell("cut -f1 known.txt").out,
                        "# ibislint baseline 3\n%231#/a.ibs\na%09b/a.ibs\nc.ibs\n");
    assert_contains(shell("ibislint --baseline known.txt .").out, "3 in the baseline");
}

static void an_entry_needs_a_whole_fingerprint_and_a_valid_size(void **state) {
    (void)state;
    accept_one_error();
    static const char *const edits[] = {"s/error\t./error\t/", "2s/$/\tsize=-1/", "2s/$/\tsize=x/"};
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        shell("sed '%s' known.txt > bad.txt", edits[i]);
        assert_refused("ibislint --baseline bad.txt models", "bad.txt:2: this is not a baseline");
    }
    shell("sed -i -e '2s/$/\tsize=0/' -e 1G known.txt");
    assert_int_equal(shell("ibislint --baseline known.txt models").status, 0);
    assert_refused("ibislint --baseline none.txt models", "cannot read the baseline none.txt");
    assert_refused("ibislint --write-baseline no/b.txt models", "cannot write the baseline");
}

static void an_entry_is_stale_only_if_its_finding_was_looked_for(void **state) {
    (void)state;
    accept_one_error();
    write_driver("models/a.ibs", "");
    write_driver("models/b.ibs", "");
    assert_contains(shell("ibislint --baseline known.txt models").out, "1 stale");
    static const char *const ways[] = {"models/b.ibs", "--ignore pin models",
                                       "--exclude a.ibs models"};
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        assert_lacks(shell("ibislint --baseline known.txt %s", ways[i]).out, "stale");
    shell("sed -i s,pin/undefined-model,release/removed, known.txt");
    assert_lacks(shell("ibislint --baseline known.txt models").out, "stale");
    assert_contains(shell("ibislint --baseline known.txt models --against models/a.ibs").out,
                    "1 stale");
}

static void the_entries_of_an_excluded_file_are_kept_when_another_refers_to_it(void **state) {
    (void)state;
    shell("cp \"$CORPUS\"/clean/pkg/matrix.* .; printf '|\\t\\n' >> matrix.pkg; "
          "ibislint --severity syntax/tab=error --write-baseline known.txt .; "
          "cp \"$CORPUS\"/clean/pkg/matrix.pkg .");
    assert_contains(shell("ibislint --baseline known.txt .").out, "1 stale");
    assert_lacks(shell("ibislint --baseline known.txt --exclude matrix.pkg .").out, "stale");
}

static void a_note_is_stored_only_if_it_fails_the_run(void **state) {
    (void)state;
    write_with_warning("a.ibs");
    static const char command[] = "rm -f b; ibislint --severity order=note --write-baseline b %s";
    shell(command, "a.ibs");
    assert_lacks(read_file("b").start, "order/magnitude");
    shell(command, "--fail-on note a.ibs");
    assert_contains(read_file("b").start, "order/magnitude\tnote");
}

static void a_waiver_replaces_an_entry(void **state) {
    (void)state;
    accept_one_error();
    shell("sed -i 's/otu/& | ibislint: ignore pin/' models/a.ibs; "
          "ibislint --write-baseline known.txt models");
    assert_string_equal(read_file("known.txt").start, "# ibislint baseline 3\n");
}

static void a_move_is_suggested_once_and_only_for_a_finding_that_is_active(void **state) {
    (void)state;
    accept_one_error();
    shell("sed -i 's/^2 B otu/&\\n3 C ouch/' models/a.ibs; "
          "ibislint --write-baseline known.txt models; mv models parts");
    write_with_warning("b.ibs");
    assert_int_equal(occurrences(shell("ibislint --baseline known.txt .").err, "have moved"), 1);
    shell("sed -i '1a | ibislint: ignore-file pin' parts/a.ibs");
    assert_lacks(shell("ibislint --baseline known.txt .").err, "have moved");
}

static void rows_are_neighbours_across_comments_but_not_across_other_rows(void **state) {
    (void)state;
    static const struct {
        const char *between, *detail;
        size_t findings;
    } cases[] = {
        {"", "the next row has the same fault", 1},
        {"\n  | a remark\n", "the next row has the same fault", 1},
        {"2n 1 NA NA\n", "the next 2 rows have the same fault", 1},
        {"3n 1 NA NA\n4n 1 NA NA\n5n 1 NA NA\n", "mono/time", 2},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_driver("a.ibs", arena_format(test_arena(),
                                           "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                                           "0 0 NA NA\n1n 1 NA NA\n2n 1 NA NA\n2n 1 NA NA\n"
                                           "%s%s 1 NA NA\n9n 1 NA NA\n",
                                           cases[i].between, cases[i].findings == 1 ? "2n" : "5n"));
        const char *json = shell("ibislint --select mono/time --format json a.ibs").out;
        assert_int_equal(json_matches(json, "{'rule': 'mono/time'}").count, cases[i].findings);
        assert_contains(json, cases[i].detail);
        assert_int_equal(occurrences(json, "the last of these rows"),
                         occurrences(json, "2 rows have"));
    }
}

/* Sites are stored in baselines, so their wording never changes. */
static void the_site_names_the_row_of_a_finding(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[GND Clamp]\n-2 NA NA NA\n0 0 NA NA\n2 0 NA NA\n", "site=first row"},
        {"[GND Clamp]\n-2 0 NA NA\n500m x NA NA\n2 0 NA NA\n", "site=row 0.5"},
        {"[GND Clamp]\n-2 0 NA NA\n0 0 NA NA\n2 NA NA NA\n", "site=last row"},
        {"[TTgnd] 1n NA NA\n[TTgnd] x NA NA\n", "site=[TTgnd] no. 2"},
        {"[Model Selector] s\nout a\nout b\n", "site=row no. 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_driver("a.ibs", cases[i][0]);
        assert_contains(
            shell("rm -f b; ibislint --fail-on note --write-baseline b a.ibs; cat b").out,
            cases[i][1]);
    }
}

/* Of the paths with the same ending, the one with the fewest other folders is taken, and then the
 * one that starts alike. Only the wanted path has an entry that accepts the finding. */
static void a_member_of_a_zip_takes_the_entries_of_the_nearest_path(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"x/y/m/a.ibs", "n/a.ibs"},
        {"x/m/a.ibs", "x/y/m/a.ibs"},
        {"kit_1.zip/m/a.ibs", "other.zip/m/a.ibs"},
    };
    shell("mkdir -p source/m");
    write_with_error("source/m/a.ibs");
    shell("ibislint --write-baseline b source; cd source; git init -q .; git add m; "
          "git archive -o ../kit_2.zip $(git write-tree); cd ..; rm -rf source");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell("sed -n 's,^source/m/a.ibs,%s,p' b > near; "
              "sed -n 's,^source/m/a.ibs\tpin,%s\tdc,p' b > far",
              cases[i][0], cases[i][1]);
        static const char command[] = "{ head -1 b; cat %s; } > c; ibislint --baseline c kit_2.zip";
        assert_int_equal(shell(command, "near far").status, 0);
        assert_int_equal(shell(command, "far near").status, 0);
        assert_int_equal(shell(command, "far").status, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_baseline_survives_moved_lines_crlf_and_another_folder),
        TEST(a_new_finding_of_the_same_rule_fails),
        TEST(the_larger_of_two_entries_for_one_finding_is_used),
        TEST(an_entry_accepts_only_its_own_severity),
        TEST(an_entry_identifies_its_table_by_the_test_conditions),
        TEST(a_warning_that_grew_to_an_error_fails),
        TEST(rewriting_keeps_other_files_and_drops_what_is_gone),
        TEST(an_invalid_baseline_is_neither_used_nor_overwritten),
        TEST(a_finding_that_has_clearly_grown_fails_again),
        TEST(writing_with_a_selection_keeps_the_other_rules),
        TEST(stale_entries_and_moved_files_are_reported),
        TEST(an_entry_for_the_end_of_a_waveform_does_not_accept_its_start),
        TEST(an_entry_for_the_pullup_does_not_accept_a_new_pulldown_error),
        TEST(neighbouring_rows_are_one_finding_whose_size_is_their_number),
        TEST(concurrent_writers_lose_no_entries),
        TEST(entries_in_an_older_format_are_reported_once),
        TEST(baselines_of_earlier_releases_still_work),
        TEST(a_finding_still_matches_its_former_rule_and_scope),
        TEST(unusual_characters_of_a_path_are_escaped),
        TEST(an_entry_needs_a_whole_fingerprint_and_a_valid_size),
        TEST(an_entry_is_stale_only_if_its_finding_was_looked_for),
        TEST(the_entries_of_an_excluded_file_are_kept_when_another_refers_to_it),
        TEST(a_note_is_stored_only_if_it_fails_the_run),
        TEST(a_waiver_replaces_an_entry),
        TEST(a_move_is_suggested_once_and_only_for_a_finding_that_is_active),
        TEST(rows_are_neighbours_across_comments_but_not_across_other_rows),
        TEST(the_site_names_the_row_of_a_finding),
        TEST(a_member_of_a_zip_takes_the_entries_of_the_nearest_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
