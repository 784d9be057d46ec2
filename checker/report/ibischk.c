/* The ibischk format: our own messages, with the prefixes and totals that scripts written for
 * ibischk look for. */
#include "checker/report/quoting.h"
#include "checker/report/report.h"

static bool is_caution(const Item *item) {
    return item->severity == NOTE && item->finding->ibischk && item->finding->ibischk[0] == 'C';
}

/* Scripts count "error", "warning" and "caution" wherever they appear, so only the prefixes and
 * totals may contain these words. Our own remark on limits is reworded. Anywhere else, such as in a
 * name from the file, a hyphen is inserted after the word's first letter. */
static void add_without_counted_words(Text *out, const char *text) {
    static const char *const respellings[][2] = {{"(warning above ", "(limit "},
                                                 {", error above ", ", hard limit "}};
    Text plain = {.arena = out->arena};
    for (Str rest = str_of(text); rest.length;) {
        size_t taken = 0;
        for (size_t i = 0; !taken && i < COUNT_OF(respellings); i++) {
            if (str_starts_with(rest, respellings[i][0])) {
                text_add(&plain, respellings[i][1]);
                taken = str_of(respellings[i][0]).length;
            }
        }
        if (!taken)
            text_add_char(&plain, rest.start[taken++]);
        if (str_starts_with(rest, "error") || str_starts_with(rest, "warning") ||
            str_starts_with(rest, "caution"))
            text_add_char(&plain, '-');
        rest = str_skip(rest, taken);
    }
    add_terminal(out, text_string(&plain));
}

static void add_message(Text *out, const FileOutcome *file, const Item *item, bool numbered) {
    static const char *const classes[] = {"NOTE", "WARNING", "ERROR"};
    const Finding *finding = item->finding;
    const char *kind = is_caution(item) ? "CAUTION" : classes[item->severity];
    const char *context = item_context(out->arena, item);
    if (!numbered)
        text_add(out, kind);
    else if (finding->ibischk)
        text_format(out, "%c%s", kind[0], finding->ibischk + 1);
    else
        text_format(out, "%c%04d", kind[0], finding->rule->number);
    text_format(out, " (line %4u) - ", finding->place.start.line);
    if (item->checked != file->checked) {
        add_without_counted_words(out, item->checked->path);
        text_add(out, ": ");
    }
    add_without_counted_words(out, item_line(out->arena, item));
    if (context[0])
        add_without_counted_words(out, arena_format(out->arena, " (%s)", context));
    text_format(out, " [%s]\n", finding->rule->id);
}

static void add_file(Text *out, const FileOutcome *file, ReportOptions options) {
    const FileResult *result = result_of(file->checked);
    text_add(out, "\nChecking ");
    add_terminal(out, file->checked->path);
    if (result && result->version)
        text_format(out, " for %s %s Compatibility",
                    file->checked->file->kind == FILE_AMI ? "AMI Version" : "IBIS",
                    VERSION(result->version));
    text_add(out, "...\n\n");
    size_t start = out->length;
    size_t cautions = 0;
    FOR_EACH (const Item, item, file->items) {
        if (!item_is_active(item) || !(is_caution(item) ? options.cautions : item_is_shown(item)))
            continue;
        cautions += is_caution(item);
        add_message(out, file, item, options.numbered);
    }
    if (shared_summary(out->arena, file)) {
        text_add(out, options.numbered ? "N9000 - " : "NOTE - ");
        add_without_counted_words(out, shared_summary(out->arena, file));
        text_add_char(out, '\n');
    }
    if (file->incomplete) {
        text_add(out, options.numbered ? "E9000 - " : "ERROR - ");
        add_without_counted_words(out, file_failure(out->arena, file));
        text_add_char(out, '\n');
    }
    text_format(out, "%sErrors  : %zu\n", out->length > start ? "\n" : "",
                file->counts.of[ERROR] + file->incomplete);
    if (file->counts.of[WARNING])
        text_format(out, "Warnings: %zu\n", file->counts.of[WARNING]);
    if (cautions)
        text_format(out, "Cautions: %zu\n", cautions);
    text_format(out, "\nFile %s\n", file->failed || file->incomplete ? "Failed" : "Passed");
}

void report_ibischk(Text *out, const Outcome *outcome, ReportOptions options) {
    text_format(out, "ibislint %s (an independent checker, not the official IBIS parser)\n",
                IBISLINT_VERSION);
    FOR_EACH (const FileOutcome, file, outcome->files)
        add_file(out, file, options);
}
