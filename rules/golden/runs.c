/* --correlate: compares each model with the recordings that the table of runs names for it. */
#include "checker/golden/transitions.h"
#include "checker/readers/attachment.h"
#include "grammar/base/suggest.h"
#include "rules/golden/golden.h"

RULE(bad_run, 9306, "golden/run", ERROR, "A run of --correlate cannot be used",
     "The run's file is missing, is cut short, has another format, lacks a column or has no edge; "
     "or its load or its model cannot be used. It is an error, so that a requested comparison is "
     "never skipped silently.",
     .needs_runs = true, .effect = EFFECT_FORM);

static const double MIN_SWING = 5e-3; /* V; less is noise */

/* `site` says which part of the run is wrong, so that a baseline accepts only that mistake. */
static void report_run(Check *check, const GoldenSet *set, const char *site, const char *problem,
                       const char *help) {
    Finding *finding = report(check, &bad_run, set->at, "%s: %s", set->summary.run->where, problem);
    add_help(finding, "%s", help);
    set_subject(finding, str_of(set->subject));
    set_site(finding, "%s", site);
    record_correlation(check, set, problem);
}

static TestLoad load_of_run(Check *check, const CorrelationRun *run) {
    const Document *document = check->document;
    const Block *block = document_block(document, KW_TEST_LOAD, run->load);
    if (block)
        return load_of_block(check->scratch, document, block);
    if (str_has(run->load, '='))
        return load_of_words(check->scratch, document, run->load);
    TestLoad load = load_without_parts();
    Suggestion suggestion = suggestion_for(run->load);
    FOR_EACH (const MapEntry, entry, document->block_named[KW_TEST_LOAD].entries)
        suggestion_offer(&suggestion, entry->key);
    if (!str_is(run->load, "none"))
        load.failure =
            arena_format(check->scratch, "this file has no [Test Load] %s%s", QUOTED(run->load),
                         suggestion.best.length ? arena_format(check->scratch, "; did you mean %s?",
                                                               QUOTED(suggestion.best))
                                                : "");
    return load;
}

static Recording read_recording(Check *check, const CorrelationRun *run) {
    const Mounts *mounts = check->file->library->mounts;
    PathInfo info = mounts_inspect(mounts, run->path);
    if (info.type == PATH_FILE && run->is_left_out_of_git)
        return (Recording){"is not in git", .help = "add it to the commit"};
    if (info.type != PATH_FILE)
        return (Recording){arena_format(check->scratch, "cannot be read: %s",
                                        info.error ? info.error : "not a regular file"),
                           .help = "give its path from the folder of the table of runs"};
    return recording_read(check->scratch, attachment_read(mounts, check->scratch, run->path, 0),
                          run->columns);
}

/* For a differential pair, a waveform that swings around zero is the difference of the two
 * lines. */
static Recording take_recording(Check *check, const CorrelationRun *run, Golden *golden) {
    Recording recording = read_recording(check, run);
    bool is_difference[RECORDED_ENDS] = {false};
    for (size_t end = 0; end < RECORDED_ENDS && !recording.problem; end++) {
        if (!recording.at[end].count)
            continue;
        Levels levels = levels_of(recording.at[end]);
        double swing = levels.high - levels.low;
        if (swing < MIN_SWING || !transitions_of(check->scratch, recording.at[end], levels).count)
            return (Recording){
                arena_format(check->scratch,
                             "has no edge in its column %s, which stays at about %s",
                             QUOTED(run->columns[end]), SI(to_millivolt(levels.low), "V")),
                .help = "name the column of the pin's voltage, and let the driver switch"};
        is_difference[end] =
            golden->load.is_differential && fabs(levels.high + levels.low) < swing / 2;
        golden->recorded[(is_difference[end] ? PROBE_DIFF_NEAR : PROBE_NEAR) + end] =
            recording.at[end];
    }
    return recording;
}

static double length_of(const Recording *recording) {
    Curve curve = recording->at[!recording->at[0].count];
    return curve.count ? curve.x[curve.count - 1] - curve.x[0] : NAN;
}

static void check_run(Check *check, const CorrelationRun *run, const Model *model) {
    Arena *arena = check->scratch;
    GoldenSet *set = NEW(arena, GoldenSet);
    set->summary =
        (Correlation){SOURCE_RUN, run->file.start, run->model.start, run->load.start, .run = run};
    set->at = model->name;
    set->subject =
        arena_format(arena, "run %s %s (%s, %s) into %s", corner_name(run->corner), run->file.start,
                     PLAIN(run->columns[0]), PLAIN(run->columns[1]), run->load.start);
    set->corner_count = 1;
    Golden *golden = set->corners;
    *golden = (Golden){{model}, load_of_run(check, run), .corner = run->corner};
    if (model->type && !model_is(model, TYPE_DRIVES)) {
        report_run(
            check, set, "model",
            arena_format(arena, "%s is of type %s, and cannot drive", QUOTED(model->name),
                         model->type->name),
            "name the driver under model, and a receiver in the load, as in Receiver_model=rx");
        return;
    }
    if (golden->load.failure) {
        report_run(check, set, "load", golden->load.failure,
                   "name a [Test Load] under load, or give its subparameters, as in Td=1n Zo=50 "
                   "C1_far=10p");
        return;
    }
    Recording recording = take_recording(check, run, golden);
    if (recording.problem)
        report_run(check, set, "file",
                   arena_format(arena, "%s %s", QUOTED(run->file), recording.problem),
                   recording.help);
    else if (load_part(&golden->load, P_TD) > length_of(&recording))
        report_run(
            check, set, "delay",
            arena_format(arena, "Td is %s, but %s lasts only %s",
                         SI(load_part(&golden->load, P_TD), "s"), QUOTED(run->file),
                         SI(length_of(&recording), "s")),
            "give Td with its scale letter, as in Td=1n, and check the unit of the file's times");
    else
        compare_with_golden(check, set);
}

static void check_file(Check *check) {
    const RunTables *tables = map_get(&check->plan->run_tables, str_of(check->file->path));
    for (size_t i = 0; tables && i < tables->count; i++) {
        FOR_EACH (const CorrelationRun, run, tables->items[i]->runs) {
            const Model *model = document_model(check->document, run->model);
            if (model) {
                note_row_used(check, run);
                check_run(check, run, model);
            }
            arena_reuse(check->scratch);
        }
    }
}

const RuleSet golden_run_rules = {RULES(&bad_run), .file = check_file};
