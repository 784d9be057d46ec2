/* The formats for people at a terminal: text, and gcc, which is the first line of each finding.
 *
 *   tx.ibs:212:14: error: rising waveform ends at 1.64 V, but ... [dc/endpoint-mismatch]
 *     212 |    2.6000ns    1.6400V    1.5810V    2.4712V
 *         |                ^~~~~~~
 *     model io_buf, typ, 50 ohm to 0 V: off by 20% of the I-V swing
 *     tx.ibs:74: the load line meets [Pullup] here
 *     help: the waveform is still rising at its last row; simulate for longer */
#include "checker/report/correlation.h"
#include "checker/report/describe.h"
#include "checker/report/quoting.h"
#include "checker/report/repeats.h"
#include "checker/report/report.h"

#include <string.h>

enum { MODELS_NAMED = 4, LINE_WIDTH = 100 };

typedef struct {
    const char *bold, *plain;
    const char *severity[ERROR + 1];
} Palette;

static const Palette colors = {"\033[1m", "\033[0m", {"\033[1;36m", "\033[1;33m", "\033[1;31m"}};
static const Palette no_colors = {"", "", {"", "", ""}};

static void add_headline(Text *out, const Item *item, const char *message, const Palette *palette) {
    const Finding *finding = item->finding;
    text_add(out, palette->bold);
    add_terminal_path(out, item->checked->path);
    text_format(out, ":%u:%u:%s %s%s:%s ", finding->place.start.line, finding->place.start.column,
                palette->plain, palette->severity[item->severity], severity_name(item->severity),
                palette->plain);
    add_terminal(out, message);
    text_format(out, " [%s]\n", finding->rule->id);
}

static void add_excerpt(Text *out, const Item *item, const Palette *palette) {
    enum { MAX_UNDERLINE = 100 };
    const Finding *finding = item->finding;
    if (!finding->excerpt[0])
        return;
    const char *number = arena_format(out->arena, "%u", finding->place.start.line);
    text_format(out, "  %s | ", number);
    add_terminal(out, finding->excerpt);
    text_format(out, "\n  %*s | ", (int)strlen(number), "");
    text_repeat(out, ' ', finding->place.start.column - finding->excerpt_column);
    text_format(out, "%s^", palette->severity[item->severity]);
    unsigned width = finding->place.end.column - finding->place.start.column;
    text_repeat(out, '~', (width < MAX_UNDERLINE ? width : MAX_UNDERLINE) - 1);
    text_format(out, "%s\n", palette->plain);
}

static void add_line(Text *out, const char *lead, const char *text) {
    text_add(out, lead);
    add_terminal(out, text);
    text_add_char(out, '\n');
}

static void add_finding(Text *out, const Outcome *outcome, const Item *item,
                        const Palette *palette) {
    const Finding *finding = item->finding;
    const char *context = item_context(out->arena, item);
    add_headline(out, item, item_message(out->arena, item), palette);
    add_excerpt(out, item, palette);
    if (context[0])
        add_line(out, "  ", context);
    FOR_EACH (const Related, related, finding->related) {
        text_add(out, "  ");
        add_terminal_path(out, outcome_path(outcome, related->place));
        text_format(out, ":%u", related->place.start.line);
        add_line(out, ": ", related->message);
    }
    if (finding->help)
        add_line(out, "  help: ", finding->help);
    StrList folded = folded_lines(out->arena, item);
    FOR_EACH (const Str, line, folded)
        add_line(out, "  ", line->start);
    text_add_char(out, '\n');
}

static void add_repeats(Text *out, const Repeats *repeats, const Palette *palette) {
    const Item *first = repeats->counted.items[0];
    text_add(out, palette->bold);
    add_terminal_path(out, first->checked->path);
    text_format(out, ":%s ... and %s [%s]\n", palette->plain, repeats_summary(out->arena, repeats),
                first->finding->rule->id);
    Map models = {0};
    FOR_EACH (const Item *const, item, repeats->counted)
        if ((*item)->finding->model)
            set_add(out->arena, &models, str_of((*item)->finding->model));
    size_t count = models.entries.count;
    Text names = {.arena = out->arena};
    for (size_t i = 0; i < count && i < MODELS_NAMED; i++)
        text_join(&names, ", ", str_of(PLAIN(models.entries.items[i].key)));
    if (count > MODELS_NAMED)
        text_format(&names, " and %zu more", count - MODELS_NAMED);
    if (count)
        add_line(out, count == 1 ? "  in model " : "  in models ", text_string(&names));
    text_format(out, "  help: to list them all, add --format gcc --select %s\n\n",
                first->finding->rule->id);
}

static void add_findings(Text *out, const Outcome *outcome, const FileOutcome *file,
                         const Palette *palette) {
    const Repeats **repeats = group_repeats(out->arena, file);
    for (size_t i = 0; i < file->items.count; i++) {
        if (!repeats[i])
            continue;
        add_finding(out, outcome, &file->items.items[i], palette);
        if (repeats_follow(repeats[i], &file->items.items[i]))
            add_repeats(out, repeats[i], palette);
    }
}

static void add_checks(Text *out, const QualityVerdict *verdict, const char *label,
                       QualityStatus status) {
    size_t line_start = out->length;
    bool is_first = true;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        if (verdict->status[i] != status)
            continue;
        if (is_first)
            text_format(out, "  %s:", label);
        if (out->length - line_start > LINE_WIDTH - sizeof " 5.2.10") {
            text_add(out, "\n   ");
            line_start = out->length - strlen("   ");
        }
        text_format(out, " %s", quality_checks[i].number);
        is_first = false;
    }
    if (!is_first)
        text_add_char(out, '\n');
}

static void add_quality(Text *out, const FileOutcome *file) {
    add_terminal_path(out, file->checked->path);
    add_line(out, ": ", quality_summary(out->arena, file->quality));
    for (Designator each = 0; each < DESIGNATOR_COUNT; each++)
        add_line(out, "  ", designator_summary(out->arena, file->quality, each));
    if (file->quality->has_answers)
        add_line(out, "  ", score_summary(out->arena, file->quality));
    add_checks(out, file->quality, "failed", QUALITY_FAILED);
    add_checks(out, file->quality, "failed, but accepted as exceptions", QUALITY_EXCEPTED);
    add_checks(out, file->quality, "answered", QUALITY_ANSWERED);
    add_checks(out, file->quality, "left for a person, with a hint (--show note)", QUALITY_DOUBTED);
    add_checks(out, file->quality, "left for a person", QUALITY_MANUAL);
    Text carried = {.arena = out->arena};
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        if (file->quality->answers[i] &&
            answer_is_carried_over(file->quality, file->quality->answers[i]))
            text_join(&carried, " ", str_of(quality_checks[i].number));
    if (carried.length)
        add_line(out, "  answers carried over: ", text_string(&carried));
    text_add_char(out, '\n');
}

static void add_comparisons(Text *out, const CheckedFile *checked) {
    const FileResult *result = result_of(checked);
    for (size_t i = 0; result && i < result->comparisons.count; i++) {
        add_terminal_path(out, checked->path);
        add_line(out, ": ", result->comparisons.items[i].start);
        text_add(out, i + 1 == result->comparisons.count ? "\n" : "");
    }
}

static void add_failed_files(Text *out, const Outcome *outcome) {
    if (outcome->files.count < 2 || !(outcome->failed || outcome->incomplete))
        return;
    size_t start = out->length;
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const size_t *counts = file->counts.of;
        if (!file->failed && !file->incomplete)
            continue;
        text_add(out, out->length == start ? "Files that failed:\n  " : "  ");
        add_terminal_path(out, file->checked->path);
        if (file->incomplete)
            text_add(out, ": could not be checked\n");
        else if (is_only_renamed(file))
            add_line(out, ": fails only because it was renamed; its [File Name] is ",
                     result_of(file->checked)->header.file_name);
        else
            text_format(out, ": %zu error%s, %zu warning%s\n", counts[ERROR], plural(counts[ERROR]),
                        counts[WARNING], plural(counts[WARNING]));
    }
}

void report_text(Text *out, const Outcome *outcome, ReportOptions options) {
    const Palette *palette = options.color ? &colors : &no_colors;
    size_t incomplete = 0;
    if (outcome->earlier_name && !options.quiet) {
        add_terminal_path(out, comparison_summary(out->arena, outcome));
        text_add(out, "\n\n");
    }
    FOR_EACH (const FileOutcome, file, outcome->files) {
        add_findings(out, outcome, file, palette);
        for (size_t i = 0; !options.quiet && i < file->reached.count; i++)
            correlation_as_text(out, outcome, file->reached.items[i], options.describes);
        if (!options.quiet)
            add_comparisons(out, file->checked);
        if (file->quality && !options.quiet)
            add_quality(out, file);
        incomplete += file->incomplete;
    }
    FOR_EACH (const FileOutcome, file, outcome->files)
        for (size_t i = 0; options.describes && i < file->reached.count; i++)
            describe_as_text(out, file->reached.items[i]);
    if (options.statistics)
        report_statistics(out, outcome);
    if (options.quiet)
        return;
    add_failed_files(out, outcome);
    text_format(out, "%s%s%s", palette->bold, outcome_summary(out->arena, outcome), palette->plain);
    if (incomplete)
        text_format(out, "; %zu could not be checked", incomplete);
    if (outcome->counts.hidden)
        text_format(out, " (--show note lists %zu more)", outcome->counts.hidden);
    text_add_char(out, '\n');
}

void report_gcc(Text *out, const Outcome *outcome, ReportOptions options) {
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const Item, item, file->items)
            if (item_is_listed(item))
                add_headline(out, item, item_line(out->arena, item),
                             options.color ? &colors : &no_colors);
}
