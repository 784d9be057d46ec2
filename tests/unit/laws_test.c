/* Property tests for "The laws of the gate" in docs/architecture.md, mostly on random mistakes.
 * They do not say which findings a file has. Each one compares runs of the program with each other.
 * LAWS_SEED and LAWS_TRIALS choose other trials. */
#include "grammar/base/label.h"
#include "grammar/base/map.h"
#include "grammar/number.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>

/* A file as lines. A mistake changes some of them, and never moves one. */
typedef struct {
    const char *name;
    StrList lines;
} File;

/* The lines that a mistake changes; the others are empty. */
typedef struct {
    Str *lines;
    size_t part; /* the line of the model or component that it is in */
} Mistake;

static File read_lines(const char *path, const char *name) {
    File file = {.name = name};
    for (Str rest = read_file(path); rest.length;) {
        Str line = str_next_part(&rest, '\n');
        *LIST_ADD(test_arena(), file.lines) = str_next_part(&line, '|');
    }
    return file;
}

static File valid_file(Random *random) {
    static const char *const names[] = {"cmos.ibs", "lvds.ibs", "emphasis.ibs"};
    const char *name = names[random_below(random, COUNT_OF(names))];
    return read_lines(project_path(arena_format(test_arena(), "corpus/clean/%s", name)), name);
}

static size_t line_above(const File *file, size_t line, const char *start, const char *other) {
    while (line && !str_starts_with(file->lines.items[line], start) &&
           !str_starts_with(file->lines.items[line], other))
        line--;
    return line;
}

static bool is_table_row(Str line) {
    size_t numbers = 0;
    for (Str word = str_next_word(&line); word.length; word = str_next_word(&line))
        numbers += is_known(number_of(word)) ? 1 : 100;
    return numbers == 4;
}

/* Each number from `first` to `last` becomes `offset + factor * number`. */
static Str scaled(Str line, size_t first, size_t last, double factor, double offset) {
    Text out = {.arena = test_arena()};
    size_t index = 0;
    for (Str word = str_next_word(&line); word.length; word = str_next_word(&line), index++) {
        if (index >= first && index <= last && is_known(number_of(word)))
            text_format(&out, "%.6g ", offset + factor * number_of(word));
        else
            text_format(&out, "%s ", PLAIN(word));
    }
    return text_str(&out);
}

static void change_table(const File *file, Mistake *mistake, size_t line, Random *random) {
    static const double factors[] = {0.5, 0.8, 1000, -1};
    const Str *lines = file->lines.items;
    size_t first = line;
    size_t last = line;
    while (is_table_row(lines[first - 1]))
        first--;
    while (is_table_row(lines[last + 1]))
        last++;
    double factor = factors[random_below(random, COUNT_OF(factors))];
    switch (random_below(random, 5)) {
    case 0: /* one row has a typo */
        mistake->lines[line] = scaled(lines[line], 1, 1, 10, 1);
        break;
    case 1: /* one row is out of order */
        mistake->lines[line] = scaled(lines[line], 0, 0, 0, 0);
        break;
    case 2: /* only one end is off */
        line = random_below(random, 2) ? first : last;
        mistake->lines[line] = scaled(lines[line], 1, 3, 1, 0.4);
        break;
    default:
        for (line = first; line <= last; line++)
            mistake->lines[line] = scaled(lines[line], 1, 3, factor, 0);
    }
}

/* Only half of the mistakes are in tables, although nearly all lines are table rows. A `part` of 0
 * means any model or component. */
static Mistake make_mistake(const File *file, size_t part, Random *random) {
    Mistake mistake = {.lines = NEW_ARRAY(test_arena(), Str, file->lines.count)};
    bool wants_table = random_below(random, 2);
    for (unsigned tries = 0; file->lines.items; tries++) {
        wants_table &= tries < 1000; /* a component has no tables */
        size_t line = random_below(random, (unsigned)file->lines.count);
        Str text = file->lines.items[line];
        mistake.part = line_above(file, line, "[Model] ", "[Component]");
        Str changed = scaled(text, 1 + random_below(random, 3), 5, 1000, 0);
        if (!mistake.part || (part && mistake.part != part) || is_table_row(text) != wants_table ||
            str_equal(changed, scaled(text, 9, 9, 1, 0)))
            continue;
        if (wants_table)
            change_table(file, &mistake, line, random);
        else
            mistake.lines[line] = changed;
        break;
    }
    return mistake;
}

static const Mistake no_mistake;

static void write_with(const char *folder, const File *file, Mistake one, Mistake other) {
    Text out = {.arena = test_arena()};
    for (size_t i = 0; i < file->lines.count; i++) {
        Str line = one.lines && one.lines[i].length ? one.lines[i] : file->lines.items[i];
        text_add_str(&out, other.lines && other.lines[i].length ? other.lines[i] : line);
        text_add_char(&out, '\n');
    }
    write_file(arena_format(test_arena(), "%s/%s", folder, file->name), text_str(&out));
}

typedef struct {
    const char *rule, *values;
    size_t line;
} Found;

/* The errors and warnings of a run, folded or not, by "RULE LINE SEVERITY". */
static Map findings_of(const char *arguments) {
    Result result = shell("ibislint --format json --show warning --no-suppressed %s", arguments);
    assert_in_range(result.status, 0, 1);
    Map findings = {0};
    JsonValues all = json_findings(result.out);
    FOR_EACH (const JsonValue *const, each, all) {
        const char *severity = json_get_text(*each, "severity");
        if (strcmp(severity, "note") == 0)
            continue;
        Found found = {json_get_text(*each, "rule"), json_get_text(*each, "values"),
                       (size_t)json_get_number(*each, "line")};
        const char *key = arena_format(test_arena(), "%s %zu %s", found.rule, found.line, severity);
        map_add(test_arena(), &findings, str_of(key),
                arena_copy(test_arena(), &found, 1, sizeof found));
    }
    return findings;
}

static Map findings_with(const File *file, Mistake one, Mistake other, const char *options) {
    write_with(".", file, one, other);
    return findings_of(arena_format(test_arena(), "%s %s", options, file->name));
}

static void assert_has_all(const Map *all, const Map *some, const char *otherwise) {
    FOR_EACH (const MapEntry, entry, some->entries)
        if (!map_get(all, entry->key))
            fail_msg("%s %s", entry->key.start, otherwise);
}

/* A law returns false if its trial tested nothing. That trial is not counted. */
typedef bool Law(Random *random);

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *value = getenv(name);
    return value ? strtoull(value, NULL, 10) : otherwise;
}

static void try_law(Law *law) {
    uint64_t trials = setting("LAWS_TRIALS", 20);
    uint64_t held = 0;
    for (uint64_t trial = 0; held < trials; trial++) {
        assert_in_range(trial, 0, 30 * trials);
        Random random = {setting("LAWS_SEED", 1) * 1000003 + trial};
        shell("rm -rf ./* .git .ibislintrc");
        held += law(&random);
    }
}

#define LAW(name)                                                                                  \
    static bool try_##name(Random *random);                                                        \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        try_law(try_##name);                                                                       \
    }                                                                                              \
    static bool try_##name(Random *random)

/* An approximate identity for a finding: its rule, the keyword above it, and for an endpoint
 * whether it is at the first row of the table. */
static Str rough_site(const File *file, const Found *found) {
    const Str *lines = file->lines.items;
    bool is_first_row = found->line > 1 && is_table_row(lines[found->line - 1]) &&
                        !is_table_row(lines[found->line - 2]) &&
                        str_starts_with(str_of(found->rule), "dc/endpoint");
    return str_of(arena_format(test_arena(), "%s %zu %d", found->rule,
                               line_above(file, found->line - 1, "[", "["), is_first_row));
}

LAW(a_baseline_accepts_what_it_saw_and_nothing_else) {
    File file = valid_file(random);
    Mistake old = make_mistake(&file, 0, random);
    Mistake new = make_mistake(&file, old.part, random);
    Map before = findings_with(&file, old, no_mistake, "");
    shell("ibislint --write-baseline known %s", file.name);
    assert_int_equal(findings_with(&file, old, no_mistake, "--baseline known").entries.count, 0);
    Map seen = {0};
    FOR_EACH (const MapEntry, entry, before.entries)
        set_add(test_arena(), &seen, rough_site(&file, entry->value));
    Mistake kept = random_below(random, 2) ? old : no_mistake;
    Map later = findings_with(&file, kept, new, "");
    Map fresh = {0};
    FOR_EACH (const MapEntry, entry, later.entries)
        if (!map_get(&seen, rough_site(&file, entry->value)))
            set_add(test_arena(), &fresh, entry->key);
    Map reported = findings_with(&file, kept, new, "--baseline known");
    assert_has_all(&reported, &fresh, "is new, and the baseline accepts it");
    return before.entries.count && fresh.entries.count;
}

LAW(fixing_one_finding_leaves_the_others_accepted) {
    File file = valid_file(random);
    Mistake corrected = make_mistake(&file, 0, random);
    Mistake kept = make_mistake(&file, corrected.part, random);
    Map both = findings_with(&file, corrected, kept, "");
    shell("ibislint --write-baseline known %s", file.name);
    Map left = findings_with(&file, no_mistake, kept, "");
    Map reported = findings_with(&file, no_mistake, kept, "--baseline known");
    FOR_EACH (const MapEntry, entry, reported.entries) {
        const Found *accepted = map_get(&both, entry->key);
        if (accepted && strcmp(accepted->values, ((const Found *)entry->value)->values) == 0)
            fail_msg("%s was accepted, and has come back", entry->key.start);
    }
    return left.entries.count && left.entries.count < both.entries.count;
}

/* Rules compare the stages of a schedule, and the halves of a pair, with each other. So this test
 * uses a file that has neither. */
LAW(a_mistake_elsewhere_hides_nothing) {
    File file = read_lines(project_path("corpus/clean/cmos.ibs"), "cmos.ibs");
    Mistake one = make_mistake(&file, 0, random);
    Mistake other = make_mistake(&file, 0, random);
    if (one.part == other.part)
        return false;
    Map alone = findings_with(&file, one, no_mistake, "");
    Map together = findings_with(&file, one, other, "");
    assert_has_all(&together, &alone, "is gone");
    return alone.entries.count;
}

static double quality_level(const char *options, const char *name) {
    return json_number(shell("ibislint --format json --quality 3 %s %s", options, name).out,
                       "highest_not_ruled_out");
}

LAW(hiding_adds_no_finding_and_raises_no_level) {
    File file = valid_file(random);
    Mistake mistake = make_mistake(&file, 0, random);
    Map found = findings_with(&file, mistake, no_mistake, "");
    if (!found.entries.count)
        return false;
    const Found *chosen =
        found.entries.items[random_below(random, (unsigned)found.entries.count)].value;
    const char *ignoring = arena_format(test_arena(), "--ignore %s", chosen->rule);
    const char *const ways[] = {ignoring, "--select dc,wave", "--pin 1"};
    const char *way = ways[random_below(random, 2) ? 0 : random_below(random, COUNT_OF(ways))];
    assert_true(quality_level(way, file.name) == quality_level("", file.name));
    Str *line = &mistake.lines[chosen->line - 1];
    *line = str_of(arena_format(test_arena(), "%s | ibislint: ignore %s",
                                PLAIN(line->length ? *line : file.lines.items[chosen->line - 1]),
                                chosen->rule));
    Map all = findings_with(&file, mistake, no_mistake, "");
    Map some = findings_with(&file, mistake, no_mistake, way);
    assert_has_all(&all, &some, way);
    return true;
}

/* The file is checked alone, beside a file with other settings, in a zip, and in git's index. */
LAW(a_file_has_the_same_findings_however_it_is_given) {
    static const char *const families[] = {"quality", "release", "dc", "wave"};
    static const char *const settings[] = {"quality = 2", "ignore = dc", "select = syntax"};
    File file = valid_file(random);
    Mistake mistake = make_mistake(&file, 0, random);
    mistake.lines[0] =
        str_of(arena_format(test_arena(), "%s | ibislint: ignore %s", PLAIN(file.lines.items[0]),
                            families[random_below(random, COUNT_OF(families))]));
    shell("mkdir kit other; echo '%s' > other/.ibislintrc",
          settings[random_below(random, COUNT_OF(settings))]);
    write_with("kit", &file, mistake, no_mistake);
    write_driver("other/a.ibs", "");
    Map alone = findings_of("kit");
    shell("git init -q && git add kit && git archive -o v2.zip --prefix=v2/ $(git write-tree):kit");
    static const char *const ways[] = {"other kit", "v2.zip", "--staged"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        if (strcmp(ways[i], "--staged") == 0)
            shell("echo spoilt > kit/%s", file.name);
        Map found = findings_of(ways[i]);
        assert_has_all(&found, &alone, ways[i]);
        FOR_EACH (const MapEntry, entry, found.entries)
            if (!map_get(&alone, entry->key) && !str_starts_with(entry->key, "quality/"))
                fail_msg("%s appears with %s", entry->key.start, ways[i]);
    }
    shell("git checkout -q kit && ibislint --write-baseline known kit");
    assert_int_equal(findings_of("--baseline known v2.zip").entries.count, 0);
    return alone.entries.count;
}

static int comparison_status(const File *file, Mistake one, Mistake other, const char *severity) {
    write_with("new", file, one, other);
    return shell("ibislint new --against old --select release --ignore release/same-revision "
                 "--fail-on %s",
                 severity)
        .status;
}

/* A line is removed, or its numbers are tripled. Then a nearby line gets a typo, or its numbers
 * change by 0.5%. */
LAW(a_second_change_hides_no_difference) {
    static const char *const paths[][2] = {{"pkg", "matrix.pkg"},  {"pkg", "ring.pkg"},
                                           {"pkg", "matrix.ibs"},  {"ebd", "chip.ibs"},
                                           {"ebd", "board.ebd"},   {"emd", "module.emd"},
                                           {"circuit", "die.ibs"}, {"ami", "serdes.ibs"}};
    const char *const *path = paths[random_below(random, COUNT_OF(paths))];
    File file = read_lines(
        project_path(arena_format(test_arena(), "corpus/clean/%s/%s", path[0], path[1])), path[1]);
    size_t large = random_below(random, (unsigned)file.lines.count);
    size_t small = large + random_below(random, 13) - 6;
    if (small >= file.lines.count || small == large ||
        str_starts_with(file.lines.items[large], "[") ||
        !str_trim(file.lines.items[large]).length || !str_trim(file.lines.items[small]).length)
        return false;
    Mistake change = {.lines = NEW_ARRAY(test_arena(), Str, file.lines.count)};
    Mistake small_change = {.lines = NEW_ARRAY(test_arena(), Str, file.lines.count)};
    change.lines[large] =
        random_below(random, 2) ? str_of("|") : scaled(file.lines.items[large], 1, 9, 3, 0);
    small_change.lines[small] =
        random_below(random, 2)
            ? scaled(file.lines.items[small], 1, 9, 1.005, 0)
            : str_of(arena_format(test_arena(), "%s oops", PLAIN(file.lines.items[small])));
    shell("cp -r \"$CORPUS\"/clean/%s old && cp -r old new", path[0]);
    assert_int_equal(comparison_status(&file, no_mistake, no_mistake, "note"), 0);
    if (comparison_status(&file, change, no_mistake, "warning") == 0)
        return false;
    bool is_error = comparison_status(&file, change, no_mistake, "error");
    if (comparison_status(&file, change, small_change, is_error ? "error" : "warning") != 1)
        fail_msg("in %s, line %zu hides the change of line %zu", file.name, small + 1, large + 1);
    return true;
}

/* Every model of these files is in use, so --pin for each pin in turn must show all findings. */
LAW(every_finding_belongs_to_some_pin) {
    File file = valid_file(random);
    Mistake mistake = make_mistake(&file, 0, random);
    Map whole = findings_with(&file, mistake, no_mistake, "");
    Map shown = {0};
    for (size_t i = 1; i < file.lines.count; i++) {
        Str line = file.lines.items[i];
        Str pin = str_next_word(&line);
        Str keyword = file.lines.items[line_above(&file, i, "[", "[")];
        if (!pin.length || pin.start[0] == '[' || !str_starts_with(keyword, "[Pin] "))
            continue;
        Map own = findings_of(arena_format(test_arena(), "--pin %s %s", PLAIN(pin), file.name));
        FOR_EACH (const MapEntry, entry, own.entries)
            set_add(test_arena(), &shown, entry->key);
    }
    assert_has_all(&shown, &whole, "is shown for no pin");
    return whole.entries.count;
}

#define WITH_TABLES "--pin-list pins.csv --limits limits.csv --correlate runs.csv runs.ibs"

/* Each command causes findings of its own, and moves no line of runs.ibs. Many differ only in
 * their pin, model, condition or waveform file. The drivers are 50 ohm on 2 V. */
static const char *const table_mistakes[] = {
    "sed -i 's/^1 S1/1 S2/' runs.ibs",
    "sed -i 's/^3 S3/3 S4/' runs.ibs",
    "echo 7,S7 >> pins.csv",
    "echo 8,S8 >> pins.csv",
    "sed -i /^5,/d pins.csv",
    "sed -i /^6,/d pins.csv",
    "echo out,VOH,4mA,1.9V, >> limits.csv",
    "echo out,VOH,8mA,1.7V, >> limits.csv",
    "echo other,VOH,4mA,1.9V, >> limits.csv",
    "echo out,VOL,4mA,,0.1V >> limits.csv",
    "echo out,Ron,,60, >> limits.csv",
    "echo out,Ron,,,40 >> limits.csv",
    "echo out,typ,Td=2n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,2,3 >> runs.csv",
    "echo out,typ,Td=2n Zo=50 Rp1_far=50 V_term1=0,copy.csv,2,3 >> runs.csv",
    "echo other,typ,Td=2n Zo=50 Rp1_far=50 V_term1=0,pulse.csv,2,3 >> runs.csv",
    "echo out,typ,Td=1n Zo=50 Rp1_far=50 V_term1=1,pulse.csv,2,3 >> runs.csv",
    "echo out,typ,line,gone.csv,2,3 >> runs.csv",
    "echo out,typ,line,lost.csv,2,3 >> runs.csv",
};
enum { ALL_TABLE_MISTAKES = (1U << COUNT_OF(table_mistakes)) - 1 };

/* Writes a model and three tables that agree with it. Then makes the mistakes whose bits are set.
 */
static void write_tables(unsigned mistakes) {
    Text commands = {.arena = test_arena()};
    text_add(&commands,
             "cp \"$CORPUS\"/faulty/correlate/* . && cp pulse.csv copy.csv && "
             "sed -i /^other/d runs.csv && "
             "sed -i 's/^2 S2 other/&\\n3 S3 out\\n4 S4 other\\n5 S5 out\\n6 S6 out/' runs.ibs");
    write_file("pins.csv", str_of("Pin,Name\n1,S1\n2,S2\n3,S3\n4,S4\n5,S5\n6,S6\n"));
    write_file("limits.csv", str_of("model,quantity,at,min,max\n*,C_comp,,,2pF\n"));
    for (size_t i = 0; i < COUNT_OF(table_mistakes); i++)
        if (mistakes >> i & 1U)
            text_format(&commands, " && %s", table_mistakes[i]);
    assert_int_equal(shell("%s", text_string(&commands)).status, 0);
}

/* All findings of a run with the tables, by "RULE LINE SEVERITY FINGERPRINT". */
static Map table_findings(const char *options) {
    Result result = shell("ibislint --format json --no-suppressed %s " WITH_TABLES, options);
    assert_in_range(result.status, 0, 1);
    Map findings = {0};
    JsonValues all = json_findings(result.out);
    FOR_EACH (const JsonValue *const, each, all)
        set_add(test_arena(), &findings,
                str_of(arena_format(test_arena(), "%s %s %s %s", json_get_text(*each, "rule"),
                                    json_get_text(*each, "line"), json_get_text(*each, "severity"),
                                    json_get_text(*each, "fingerprint"))));
    return findings;
}

/* Writes a baseline with some mistakes. With all mistakes, just the others must then be reported.
 */
static void assert_baseline_accepts_only(unsigned accepted) {
    write_tables(ALL_TABLE_MISTAKES & ~accepted);
    Map expected = table_findings("");
    assert_true(expected.entries.count > 0);
    write_tables(accepted);
    shell("rm -f known; ibislint --write-baseline known " WITH_TABLES);
    assert_int_equal(table_findings("--baseline known").entries.count, 0);
    write_tables(ALL_TABLE_MISTAKES & ~accepted);
    Map instead = table_findings("--baseline known");
    assert_has_all(&instead, &expected, "is accepted in place of another finding");
    write_tables(ALL_TABLE_MISTAKES);
    Map beside = table_findings("--baseline known");
    assert_has_all(&beside, &expected, "is new, and the baseline accepts it");
    assert_has_all(&expected, &beside, "was accepted, and has come back");
}

static void with_tables_a_baseline_accepts_exactly_what_it_saw(void **state) {
    (void)state;
    write_tables(0);
    assert_int_equal(table_findings("").entries.count, 0);
    /* Each digit of the binary index splits the mistakes into two groups. So for any two mistakes,
     * some baseline has the first and not the second. */
    for (size_t digit = 1; digit < COUNT_OF(table_mistakes); digit *= 2) {
        unsigned group = 0;
        for (size_t i = 0; i < COUNT_OF(table_mistakes); i++)
            group |= i & digit ? 1U << i : 0;
        assert_baseline_accepts_only(group);
        assert_baseline_accepts_only(ALL_TABLE_MISTAKES & ~group);
    }
}

/* One model has waivers, because hiding their findings must not make them count as unused. */
static void with_tables_hiding_adds_no_finding_and_raises_no_level(void **state) {
    (void)state;
    static const char *const ways[] = {
        "--ignore datasheet",     "--ignore golden", "--select datasheet,waiver",
        "--select golden,waiver", "--pin 1",         "--pin 2",
        "--model other"};
    write_tables(ALL_TABLE_MISTAKES);
    shell("sed -i 's/^.Model. other/| ibislint: ignore datasheet, golden\\n&/' runs.ibs");
    Map all = table_findings("");
    double level = quality_level("", WITH_TABLES);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        Map some = table_findings(ways[i]);
        assert_has_all(&all, &some, ways[i]);
        assert_true(some.entries.count < all.entries.count);
        assert_true(quality_level(ways[i], WITH_TABLES) == level);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_baseline_accepts_what_it_saw_and_nothing_else),
        TEST(fixing_one_finding_leaves_the_others_accepted),
        TEST(a_mistake_elsewhere_hides_nothing),
        TEST(hiding_adds_no_finding_and_raises_no_level),
        TEST(a_file_has_the_same_findings_however_it_is_given),
        TEST(a_second_change_hides_no_difference),
        TEST(every_finding_belongs_to_some_pin),
        TEST(with_tables_a_baseline_accepts_exactly_what_it_saw),
        TEST(with_tables_hiding_adds_no_finding_and_raises_no_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
