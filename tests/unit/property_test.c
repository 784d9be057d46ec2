/* Seeded properties: what must not change the findings, and what must. */
#include "grammar/base/label.h"
#include "grammar/number.h"
#include "tests/generator/parts.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

enum { SEEDS = 4, DEVICES = 40 };

typedef void LineChange(Text *out, Str line, Random *random);

static void change_keyword_case(Text *out, Str line, Random *random) {
    bool in_keyword = str_starts_with(line, "[");
    for (size_t i = 0; i < line.length; i++) {
        char c = line.start[i];
        in_keyword &= c != ']';
        if (in_keyword && is_letter(c) && random_below(random, 2))
            c ^= 'a' ^ 'A';
        text_add_char(out, (char)(in_keyword && c == ' ' && random_below(random, 2) ? '_' : c));
    }
}

static void change_comments(Text *out, Str line, Random *random) {
    static const char *const before[] = {"", "", "| [Model] fake\n", "\n", "  | 1 2 3 4\n"};
    text_add(out, before[random_below(random, COUNT_OF(before))]);
    text_add_str(out, str_next_part(&line, '|'));
    text_add(out, random_below(random, 2) ? "|[End]" : "");
}

static void change_line_end(Text *out, Str line, Random *random) {
    text_add_str(out, line);
    text_add(out, random_below(random, 2) ? "\r" : "");
}

/* In table rows, "1.5mA" becomes "1.5e-3", "1.5e0m" or "1.5e3u". */
static void change_number_spelling(Text *out, Str line, Random *random) {
    static const char scales[] = "pnum";
    Str rest = str_next_part(&(Str){line.start, line.length}, '|');
    Str words[5];
    bool is_row = true;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = str_next_word(&rest);
        is_row &=
            i < 4 ? is_known(number_of(words[i])) || str_is(words[i], "NA") : !words[i].length;
    }
    for (size_t i = 0; is_row && i < 4; i++) {
        Str suffix = number_suffix(words[i]);
        const char *scale = suffix.length ? strchr(scales, suffix.start[0]) : NULL;
        int exponent = scale ? 3 * (int)(scale - scales) - 12 : 0;
        int other = (int)random_below(random, 4);
        if (str_is(words[i], "NA") || str_find(words[i], "e"))
            text_format(out, "%s ", PLAIN(words[i]));
        else
            text_format(out, "%.*se%d%c ", (int)(words[i].length - suffix.length), words[i].start,
                        exponent - (3 * other - 12), scales[other]);
    }
    text_add_str(out, is_row ? NO_STR : line);
}

static const char *with_lines_changed(const char *file, LineChange *change, Random *random) {
    Text out = {.arena = test_arena()};
    for (Str rest = str_of(file); rest.length; text_add_char(&out, '\n'))
        change(&out, str_next_part(&rest, '\n'), random);
    return text_string(&out);
}

static const char *with_models_shuffled(const char *file, Random *random) {
    const char *end = strstr(file, "\n[End]");
    const char *first = strstr(file, "\n[Model] ");
    StrList models = {0};
    for (const char *model = first, *next; model; model = next) {
        next = strstr(model + 1, "\n[Model] ");
        *LIST_ADD(test_arena(), models) = str_between(model, next ? next : end);
    }
    Text out = {.arena = test_arena()};
    text_add_str(&out, str_between(file, first));
    while (models.count) {
        Str *drawn = &models.items[random_below(random, (unsigned)models.count)];
        text_add_str(&out, *drawn);
        *drawn = models.items[--models.count];
    }
    text_add(&out, end);
    return text_string(&out);
}

/* Rule, severity, values and fingerprint of each finding, sorted. */
static const char *findings_in(const char *name, const char *file) {
    write_file(name, str_of(file));
    JsonValues findings = json_findings(shell("ibislint --format json %s", name).out);
    Text lines = {.arena = test_arena()};
    FOR_EACH (const JsonValue *const, each, findings)
        text_format(&lines, "%s %s %s %s\n", json_get_text(*each, "rule"),
                    json_get_text(*each, "severity"), json_get_text(*each, "values"),
                    json_get_text(*each, "fingerprint"));
    write_file("findings", text_str(&lines));
    return shell("sort findings").out;
}

static void findings_do_not_depend_on_how_a_file_is_written(void **state) {
    (void)state;
    static const char *const names[] = {"demo.ibs",   "dc.ibs",   "mono.ibs",
                                        "series.ibs", "lvds.ibs", "schedule.ibs"};
    static LineChange *const changes[] = {change_keyword_case, change_comments, change_line_end,
                                          change_number_spelling};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *file =
            read_file(project_path(arena_format(test_arena(), "corpus/faulty/%s", names[i]))).start;
        const char *expected = findings_in(names[i], file);
        assert_true(occurrences(expected, "\n") > 2);
        Random random = {i};
        for (size_t round = 0; round < SEEDS * COUNT_OF(changes); round++) {
            const char *changed =
                with_lines_changed(file, changes[round % COUNT_OF(changes)], &random);
            assert_string_not_equal(changed, file);
            assert_string_equal(findings_in(names[i], changed), expected);
        }
        for (size_t round = 0; round < SEEDS; round++)
            assert_string_equal(findings_in(names[i], with_models_shuffled(file, &random)),
                                expected);
    }
}

static Buffer random_device(Random *random) {
    Buffer buffer = buffer_cmos("device", random_between(random, 15, 90));
    buffer.up_ohm = random_between(random, 15, 90);
    buffer.supply = random_between(random, 1.2, 5);
    buffer.c_comp = random_between(random, 0.5e-12, 3e-12);
    buffer.termination_ohm = random_below(random, 3) ? 0 : random_between(random, 100, 500);
    return buffer;
}

static Result check_device(const Buffer *buffer) {
    FILE *out = fopen("a.ibs", "wb");
    assert_non_null(out);
    write_buffers(out, "a.ibs", buffer, 1);
    fclose(out);
    return shell("ibislint --format gcc --select dc,mono --fail-on warning a.ibs");
}

/* The mismatch is measured against the waveform's own swing. An end that moves outward enlarges
 * that swing, so a shift of 12% counts as 10.7%. */
static void a_random_device_passes_until_an_endpoint_moves_by_12_percent(void **state) {
    (void)state;
    Random random = {7};
    for (int round = 0; round < DEVICES; round++) {
        Buffer buffer = random_device(&random);
        Result result = check_device(&buffer);
        assert_string_equal(result.out, "");
        assert_int_equal(result.status, 0);
        *(round % 2 ? &buffer.end_shift : &buffer.start_shift) = round % 4 < 2 ? 0.12 : -0.12;
        assert_contains(check_device(&buffer).out, round % 2 ? "error: rising waveform ends"
                                                             : "error: rising waveform starts");
    }
}

static Result check_family(double end_shift, const char *options) {
    FILE *out = fopen("family.ibs", "wb");
    assert_non_null(out);
    write_family(out, "family.ibs", end_shift);
    fclose(out);
    return shell("ibislint %s family.ibs", options);
}

static void one_fault_in_96_models_fits_on_a_screen(void **state) {
    (void)state;
    assert_string_equal(check_family(0, "--show note --ignore wave/long-lead-in").out,
                        "0 errors, 0 warnings, 0 notes in 1 file\n");
    const char *out = check_family(-0.2, "").out;
    assert_contains(out, "96 errors, 0 warnings");
    assert_contains(out, "93 more");
    assert_true(occurrences(out, "\n") < 30);
    assert_int_equal(occurrences(shell("ibislint --format gcc family.ibs").out, "\n"), 96);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(findings_do_not_depend_on_how_a_file_is_written),
        TEST(a_random_device_passes_until_an_endpoint_moves_by_12_percent),
        TEST(one_fault_in_96_models_fits_on_a_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
