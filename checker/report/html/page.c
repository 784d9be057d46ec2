/* One self-contained page. It is complete without its script, which adds the search and the
 * filters. */
#include "checker/report/correlation.h"
#include "checker/report/html/assets.h"
#include "checker/report/html/parts.h"

static void add_quality(Text *out, const FileOutcome *file) {
    static const char *const results[] = {"",
                                          "&#10004; passed",
                                          "&#9744; left for a person",
                                          "&#9744; left for a person, with a hint",
                                          "&#9650; fails, accepted as an exception",
                                          "&#10006; failed"};
    add_element(out, "<h3>", file->subject->path, "</h3>");
    add_element(out, "<p>", quality_summary(out->arena, file->quality), ".</p>");
    for (Designator each = 0; each < DESIGNATOR_COUNT; each++)
        add_element(out, "<p>", designator_summary(out->arena, file->quality, each), ".</p>");
    text_add(out, "<table><thead><tr><th scope=col>Check<th scope=col>Level<th "
                  "scope=col>Subject<th scope=col>Result<tbody>\n");
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        QualityStatus status = file->quality->status[i];
        if (status == QUALITY_NOT_RUN)
            continue;
        text_format(out, "<tr class=%s><th scope=row>%s<td>%s", quality_status_name(status),
                    quality_checks[i].number,
                    quality_checks[i].level
                        ? arena_format(out->arena, "%d", quality_checks[i].level)
                        : "optional");
        add_element(out, "<td>", quality_checks[i].title, "<td>");
        text_format(out, "%s\n", results[status]);
    }
    text_add(out, "</table>\n");
}

static void add_checklists(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=quality><h2>IBIS Quality checklist</h2>");
    size_t start = out->length;
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->quality)
            add_quality(out, file);
    text_add(out, out->length > start ? "</section>\n"
                                      : "<p>The checklist was not run. It runs on .ibs files when "
                                        "an IBIS Quality level is asked for.</p></section>\n");
}

static void add_header(Text *out, const Outcome *outcome, const char *title) {
    add_element(out, "<header><div class=top><h1>", title, "</h1>");
    text_add(
        out,
        "<input type=search id=search placeholder=\"Find a pin or signal\" aria-label=\"Find a pin "
        "or signal\" hidden>"
        "<nav><a href=#findings>Findings</a> ");
    text_add(out,
             has_correlations(outcome, out->arena) ? "<a href=#correlation>Correlation</a> " : "");
    text_add(out, "<a href=#models>Models</a> <a href=#pins>Pins</a> "
                  "<a href=#quality>Quality checklist</a></nav></div>");
    add_overview(out, outcome);
    text_add(out, "</header>\n");
}

void report_html(Text *out, const Outcome *outcome, ReportOptions options) {
    (void)options;
    const char *title = outcome->files.count == 1
                            ? outcome->files.items[0].subject->path
                            : arena_format(out->arena, "%zu IBIS files", outcome->files.count);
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
