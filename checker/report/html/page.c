/* One self-contained page. It is complete without its script, which adds the search and the
 * filters. */
#include "checker/os/path.h"
#include "checker/report/html/assets.h"
#include "checker/report/html/parts.h"

static const char *title_of(Arena *arena, const Outcome *outcome) {
    if (outcome->files.count != 1)
        return arena_format(arena, "%zu IBIS files", outcome->files.count);
    const CheckedFile *checked = outcome->files.items[0].checked;
    const char *parts = result_of(checked) ? first_parts(arena, &result_of(checked)->header) : "";
    return parts[0] ? parts : arena_string(arena, path_name(str_of(checked->path)));
}

static void add_fact(Text *out, const char *label, const char *text) {
    if (text && text[0])
        add_element(out, arena_format(out->arena, " &#183; %s", label), text, "");
}

/* If there are several files, only files with a checklist are named here. The table lists them
 * all. */
static void add_identity(Text *out, const FileOutcome *file) {
    const FileResult *result = result_of(file->checked);
    if (!result)
        return;
    add_element(out, "<p class=identity>", file->checked->path, "");
    add_fact(out, "", manufacturers_summary(out->arena, &result->header));
    add_fact(out, "revision ", result->header.revision);
    add_fact(out, "", result->header.date);
    add_fact(out, "score ", file->quality ? quality_score(out->arena, file->quality) : NULL);
    add_fact(out, "SHA-256 ", result->header.checksum);
    text_add(out, "</p>");
}

static void add_header(Text *out, const Outcome *outcome, const char *title) {
    add_element(out, "<header><div class=top><h1>", title, "</h1>");
    text_add(out, "<input type=search id=search placeholder=\"Find a pin, signal or bus\" "
                  "aria-label=\"Find a pin "
                  "or signal\" hidden>"
                  "<nav><a href=#findings>Findings</a> ");
    text_add(out,
             has_correlations(outcome, out->arena) ? "<a href=#correlation>Correlation</a> " : "");
    text_add(out, "<a href=#models>Models</a> <a href=#pins>Pins</a> "
                  "<a href=#quality>Quality checklist</a></nav></div>");
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (outcome->files.count == 1 || file->quality)
            add_identity(out, file);
    add_overview(out, outcome);
    text_add(out, "</header>\n");
}

void report_html(Text *out, const Outcome *outcome, ReportOptions options) {
    (void)options;
    const char *title = title_of(out->arena, outcome);
    text_add(out, "<!doctype html>\n<html lang=en><meta charset=utf-8><meta name=viewport "
                  "content=\"width=device-width,initial-scale=1\">\n"
                  "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    add_element(out, "<title>ibislint: ", title, "</title>\n");
    text_format(out, "<style>\n%s</style>\n", report_css);
    add_header(out, outcome, title);
    text_add(out, "<main><section id=answer aria-live=polite hidden></section>\n");
    add_findings_by_effect(out, outcome);
    add_correlations(out, outcome);
    add_models(out, outcome);
    add_pin_lists(out, outcome);
    add_checklists(out, outcome);
    text_format(out,
                "</main><footer>Made by ibislint %s, which is independent of the IBIS Open "
                "Forum.</footer>\n<script>\n%s</script></html>\n",
                IBISLINT_VERSION, report_js);
}
