/* The steps of a run, from the command line to the exit status. */
#include "checker/cli/run.h"

#include "checker/cli/against.h"
#include "checker/cli/file_settings.h"
#include "checker/cli/fix.h"
#include "checker/cli/guard.h"
#include "checker/cli/sign_off.h"
#include "checker/cli/staged.h"
#include "checker/cli/table_uses.h"
#include "checker/cli/tables.h"
#include "checker/cli/workers.h"
#include "checker/engine/accept.h"
#include "checker/engine/check.h"
#include "checker/os/path.h"
#include "checker/report/formats.h"
#include "checker/report/html/figures.h"
#include "checker/report/quoting.h"
#include "checker/report/rule_help.h"
#include "rules/rules.h"

#include <stdlib.h>

typedef struct {
    int count;
    char **arguments;
    void (*list_rules)(Catalogue *, Arena *);
    Arena arena;
    Catalogue catalogue;
    CommandLine line;
    Configurer configurer;
    Inputs inputs;
    const Format *format;
    CheckPlan plan;
    StrList pins, models; /* the patterns of --pin and --model */
    Library library;
    Text remarks; /* for standard error */
    int status;
} Run;

static const char *given(const Run *run, OptionId id) {
    return given_value(&run->line.given, id);
}

/* An option for the whole run comes from the configuration of the first file. */
static const char *run_option(Run *run, OptionId id) {
    FOR_EACH (const Input, input, run->inputs.files)
        if (input->located)
            return configurer_run_option(&run->configurer, input->located, id);
    return given(run, id);
}

/* Returns the buffer for optional hints. Under --quiet, that buffer is discarded. */
static Text *hints(Run *run) {
    if (!given(run, OPTION_QUIET))
        return &run->remarks;
    Text *discarded = NEW(&run->arena, Text);
    discarded->arena = &run->arena;
    return discarded;
}

static void flush_remarks(Run *run) {
    os_write_stream(STREAM_ERROR, text_str(&run->remarks));
    run->remarks.length = 0;
}

static void write_output(Run *run, Str content) {
    const char *path = given(run, OPTION_OUTPUT);
    bool to_file = path && !str_is_exactly(str_of(path), "-");
    const char *error = to_file ? os_write_file(&run->arena, path, content)
                                : os_write_stream(STREAM_OUTPUT, content);
    if (error)
        escape_raise(run->arena.escape, "cannot write to %s: %s",
                     to_file ? path : "standard output", error);
}

/* Handles --help, --version, --list-rules and --explain. Returns whether one of them was given. */
static bool print_requested_info(Run *run) {
    Text answer = {.arena = &run->arena};
    if (given(run, OPTION_HELP))
        options_help(&answer);
    else if (given(run, OPTION_VERSION))
        text_format(&answer, "ibislint %s\n", IBISLINT_VERSION);
    else if (given(run, OPTION_LIST_RULES))
        help_list_rules(&answer, &run->catalogue);
    else if (given(run, OPTION_EXPLAIN))
        for (Str rest = str_of(given(run, OPTION_EXPLAIN)); rest.length;)
            help_explain(&answer, &run->catalogue, next_listed(&rest));
    if (answer.length)
        write_output(run, text_str(&answer));
    return answer.length > 0;
}

static bool describes(const Run *run) {
    return given(run, OPTION_DESCRIBE) ||
           ((run->pins.count || run->models.count) &&
            is_listed_exactly("text json", str_of(run->format->name)));
}

static void check_file(const void *context, LibraryFile *file, const Document *document) {
    const Run *run = context;
    check_document(&run->plan, file, document);
}

static const Settings *settings_for(void *context, const char *real_path) {
    return file_settings(context, real_path);
}

static const char *present_name(Run *run) {
    const StrList *paths = &run->line.paths;
    if (paths->count == 1)
        return paths->items[0].start;
    return paths->count ? arena_format(&run->arena, "%s and %zu more", paths->items[0].start,
                                       paths->count - 1)
                        : "the staged files";
}

/* A sign-off report is shipped with the files, so it should not show the folder they were built
 * in. */
static void hide_common_folder(CheckedFile *checked_files, size_t count) {
    size_t length = count ? strlen(checked_files[0].path) : 0;
    for (size_t i = 0; i < count; i++)
        while (length && (checked_files[0].path[length - 1] != '/' ||
                          strncmp(checked_files[0].path, checked_files[i].path, length) != 0))
            length--;
    for (size_t i = 0; i < count; i++)
        checked_files[i].path += length;
}

static Outcome check_inputs(Run *run) {
    Arena *arena = &run->arena;
    run->plan.describes = run->format->draws_plots || describes(run);
    run->plan.draw_model = run->format->draws_plots ? figures_draw : NULL;
    run->plan.needs_pin_graph = run->format->draws_plots || run->pins.count || run->models.count;
    library_close(&run->library);
    library_open(&run->library, arena, &run->configurer.mounts, check_file, run);
    CheckedFile *checked_files = NEW_ARRAY(arena, CheckedFile, run->inputs.files.count);
    LIST(Job) jobs = {0};
    for (size_t i = 0; i < run->inputs.files.count; i++) {
        const Input *input = &run->inputs.files.items[i];
        checked_files[i] = (CheckedFile){.path = input->path,
                                         .failure = input->failure,
                                         .is_dependent = input->is_dependent,
                                         .leads_outside = input->leads_outside};
        if (input->failure)
            continue;
        LibraryFile *file = checked_files[i].file =
            library_file(&run->library, arena, input->located, input->kind);
        file->is_standard_input |= input->is_standard_input;
        file->is_nameless |= input->is_nameless;
        checked_files[i].settings = file_settings(&run->configurer, input->located);
        run->plan.has_quality |= checked_files[i].settings->quality > 0;
        checked_files[i].conditions = plan_tables(&run->configurer, &run->plan, file);
        *LIST_ADD(arena, jobs) = (Job){file, input->size};
    }
    if ((given(run, OPTION_ANSWERS) || given(run, OPTION_WRITE_ANSWERS)) &&
        !run->plan.has_quality && !given(run, OPTION_STAGED))
        escape_raise(arena->escape,
                     "answers are for the checks of an IBIS Quality level; add --quality LEVEL");
    if (run->plan.has_quality && run->format->draws_plots)
        hide_common_folder(checked_files, run->inputs.files.count);
    const char *threads = run_option(run, OPTION_JOBS);
    workers_run(arena, jobs.items, jobs.count,
                threads ? (size_t)number_of(str_of(threads)) : os_processor_count());
    Outcome outcome = {&run->catalogue,
                       run->configurer.working_folder,
                       &run->configurer.mounts,
                       .earlier_name = given(run, OPTION_AGAINST),
                       .present_name = present_name(run),
                       .rate = run->plan.rate,
                       .pins = run->pins,
                       .models = run->models,
                       .zips = run->inputs.zips,
                       .other_archives = run->inputs.other_archives,
                       .foreign = run->inputs.foreign,
                       .excluded = run->inputs.excluded,
                       .ignored = run->inputs.ignored};
    outcome_assemble(&outcome, arena, checked_files, run->inputs.files.count, settings_for,
                     &run->configurer);
    return outcome;
}

static void remark_failures(Run *run, const Outcome *outcome) {
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const CheckedFile *const, checked, file->reached)
            if ((*checked)->failure && !(*checked)->is_unaffected)
                add_remark(&run->remarks, "%s: %s", (*checked)->path, (*checked)->failure);
    if (outcome->incomplete)
        run->status = STATUS_TROUBLE;
}

static void write_baseline(Run *run, const Outcome *outcome) {
    const char *path = given(run, OPTION_WRITE_BASELINE);
    if (run->status == STATUS_TROUBLE) {
        add_remark(&run->remarks, "%s is not written, because the run was incomplete", path);
        return;
    }
    size_t count = accept_findings(&run->arena, outcome, path);
    add_remark(hints(run), "accepted %zu finding%s into %s", count, plural(count), path);
}

static void write_open_checks(Run *run, const Outcome *outcome) {
    const char *path = given(run, OPTION_WRITE_ANSWERS);
    if (run->status == STATUS_TROUBLE) {
        add_remark(&run->remarks, "%s is not written, because the run was incomplete", path);
        return;
    }
    size_t count = write_answers(&run->arena, outcome, path);
    add_remark(hints(run), "%s has %zu check%s that still need%s a person", path, count,
               plural(count), count == 1 ? "s" : "");
}

static bool wants_color(Run *run) {
    const char *when = run_option(run, OPTION_COLOR);
    const char *no_color = getenv("NO_COLOR");
    if (when && !str_is_exactly(str_of(when), "auto"))
        return str_is_exactly(str_of(when), "always");
    return !(no_color && no_color[0]) && !given(run, OPTION_OUTPUT) &&
           os_is_terminal(STREAM_OUTPUT);
}

static void write_report(Run *run, const Outcome *outcome) {
    Text report = {.arena = &run->arena};
    ReportOptions wanted = {wants_color(run),
                            run->line.numbered,
                            run->line.cautions,
                            .describes = describes(run),
                            .quiet = given(run, OPTION_QUIET),
                            .statistics = given(run, OPTION_STATISTICS),
                            .no_suppressed = given(run, OPTION_NO_SUPPRESSED)};
    run->format->write(&report, outcome, wanted);
    if (wanted.statistics && run->format->write != report_text)
        report_statistics(&run->remarks, outcome);
    flush_remarks(run);
    write_output(run, text_str(&report));
}

static void choose_format(Run *run) {
    const char *name = run->line.as_ibischk || run->line.has_ibischk_flags
                           ? given(run, OPTION_FORMAT)
                           : run_option(run, OPTION_FORMAT);
    const char *fallback = run->line.as_ibischk || run->line.has_ibischk_flags ? "ibischk" : "text";
    run->format = format_named(str_of(name ? name : fallback));
    run->configurer.shows = run->format->shows;
    const char *output = given(run, OPTION_OUTPUT);
    const char *likely = output && !name && run->format->write == report_text
                             ? format_for_name(str_of(output))
                             : NULL;
    if (given(run, OPTION_DESCRIBE) &&
        !is_listed_exactly("text json html csv", str_of(run->format->name)))
        escape_raise(run->arena.escape,
                     "--describe needs the format text, json, html or csv, not %s",
                     run->format->name);
    if (likely)
        add_remark(hints(run), "%s gets plain text; add --format %s if that is what you want",
                   output, likely);
}

static void show_repairs(Run *run, const Outcome *outcome) {
    Text patch = {.arena = &run->arena};
    FixTally tally = fix_files(outcome, &patch, &run->remarks);
    run->status = tally.changed ? STATUS_FINDINGS : STATUS_PASSED;
    if (tally.failed)
        run->status = STATUS_TROUBLE;
    remark_failures(run, outcome);
    write_output(run, text_str(&patch));
}

static void check_and_report(Run *run) {
    const char *new_baseline = given(run, OPTION_WRITE_BASELINE);
    if (new_baseline) /* if the file is not a baseline, refuse it before the checks run */
        baseline_read(&run->arena, NULL, new_baseline, true);
    Outcome outcome = check_inputs(run);
    guard_output(&run->configurer, &outcome);
    guard_selection(&outcome, &run->remarks);
    if (given(run, OPTION_DIFF)) {
        show_repairs(run, &outcome);
        return;
    }
    if (given(run, OPTION_FIX)) {
        FixTally tally = fix_files(&outcome, NULL, &run->remarks);
        run->status = tally.failed ? STATUS_TROUBLE : STATUS_PASSED;
        /* The repairs are on disk, and the commit still has the faults. */
        if (tally.changed && given(run, OPTION_STAGED) && !getenv("PRE_COMMIT")) {
            add_remark(&run->remarks, "stage the repairs with 'git add'");
            run->status = !tally.failed && outcome.failed ? STATUS_FINDINGS : run->status;
        }
        if (tally.changed)
            outcome = check_inputs(run);
    }
    outcome.incomplete |= remark_unused_rows(&run->configurer, &outcome, &run->remarks);
    remark_failures(run, &outcome);
    FOR_EACH (const FileOutcome, file, outcome.files)
        if (file->is_ruled_out_by_hidden_findings && !new_baseline)
            add_remark(&run->remarks, "%s: %s", file->checked->path, hidden_findings_message);
    Arena *arena = run->configurer.arena;
    StrList baseline_hints = {0};
    if (!outcome_is_narrowed(&outcome))
        outcome.stale = count_stale(&outcome, &run->configurer.baselines, arena, &baseline_hints);
    remark_older_baselines(&outcome, &run->configurer.baselines, arena, &baseline_hints);
    FOR_EACH (const Str, hint, baseline_hints)
        add_remark(hints(run), "%s", hint->start);
    if (new_baseline)
        write_baseline(run, &outcome);
    if (given(run, OPTION_WRITE_ANSWERS))
        write_open_checks(run, &outcome);
    if (!new_baseline || given(run, OPTION_FORMAT) || given(run, OPTION_OUTPUT))
        write_report(run, &outcome);
    /* Scripts written for ibischk parse its output, and treat any status other than 0 as a
     * crash. */
    if (run->status == STATUS_PASSED && outcome.failed && !new_baseline && !run->line.as_ibischk)
        run->status = STATUS_FINDINGS;
}

static void run_guarded(void *context) {
    Run *run = context;
    run->arguments = os_start(&run->arena, &run->count, run->arguments);
    run->list_rules(&run->catalogue, &run->arena);
    command_line_parse(&run->line, &run->arena, &run->catalogue, run->count, run->arguments);
    if (print_requested_info(run))
        return;
    guard_usage(&run->arena, &run->line);
    configurer_open(&run->configurer, &run->arena, &run->catalogue, &run->line, &run->remarks);
    Commit *commit = given(run, OPTION_STAGED) ? commit_open(&run->configurer) : NULL;
    run->inputs = inputs_find(&run->configurer);
    run->plan.catalogue = &run->catalogue;
    if (commit) {
        run->format = format_named(str_of("text"));
        library_open(&run->library, &run->arena, &run->configurer.mounts, check_file, run);
        commit_add_models(commit, &run->inputs, &run->library);
    }
    FOR_EACH (const Given, option, run->line.given)
        if (option->id == OPTION_PIN)
            *LIST_ADD(&run->arena, run->pins) = str_of(option->value);
        else if (option->id == OPTION_MODEL)
            *LIST_ADD(&run->arena, run->models) = str_of(option->value);
    const char *rate = given(run, OPTION_RATE);
    if (rate)
        run->plan.rate = number_of(str_of(rate));
    if (rate && str_ends_with(str_of(rate), "Hz"))
        add_remark(&run->remarks,
                   "the rate %s is taken as %s; if data changes on both edges of that clock, give "
                   "twice the number",
                   QUOTED(str_of(rate)), SI(run->plan.rate, "b/s"));
    if (given(run, OPTION_AGAINST))
        run->plan.earlier =
            against_match(&run->configurer, &run->inputs, given(run, OPTION_AGAINST));
    choose_format(run);
    check_and_report(run);
}

/* Allocates no memory, because the error may be that memory ran out. */
static void print_fatal_error(char *reason) {
    for (char *c = reason; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f ||
            ((unsigned char)c[0] == 0xc2 && (unsigned char)c[1] < 0xa0))
            *c = '?';
    os_write_stream(STREAM_ERROR, str_of("ibislint: "));
    os_write_stream(STREAM_ERROR, str_of(reason));
    os_write_stream(STREAM_ERROR, str_of("\n"));
}

int ibislint_run(int count, char **arguments) {
    return ibislint_run_with(rules_catalogue, count, arguments);
}

int ibislint_run_with(void (*list_rules)(Catalogue *, Arena *), int count, char **arguments) {
    Escape escape;
    Run run = {.count = count,
               .arguments = arguments,
               .list_rules = list_rules,
               .arena = {.escape = &escape, .on_large_chunk = os_prefer_large_pages}};
    run.remarks.arena = &run.arena;
    bool is_complete = escape_guard(&escape, run_guarded, &run);
    flush_remarks(&run);
    if (!is_complete)
        print_fatal_error(escape.reason);
    library_close(&run.library);
    arena_free(&run.arena);
    return is_complete ? run.status : STATUS_TROUBLE;
}
