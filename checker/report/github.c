/* Workflow commands, which GitHub Actions shows as annotations. */
#include "checker/report/quoting.h"
#include "checker/report/report.h"

#include <string.h>

/* The runner decodes %XX for the characters in `special`. It treats "##[" anywhere in a line as a
 * command. */
static void add_encoded(Text *out, const char *text, const char *special) {
    Text encoded = {.arena = out->arena};
    for (const char *c = text; *c; c++) {
        if (*c == '[' && c - text >= 2 && c[-1] == '#' && c[-2] == '#')
            text_add_char(&encoded, ' ');
        if (strchr(special, *c))
            text_format(&encoded, "%%%02X", (unsigned char)*c);
        else
            text_add_char(&encoded, *c);
    }
    add_terminal(out, text_string(&encoded));
}

static void add_annotation(Text *out, const Item *item) {
    static const char *const commands[] = {"notice", "warning", "error"};
    Place place = item->finding->place;
    text_format(out, "::%s file=", commands[item->severity]);
    add_encoded(out, item->checked->path, "%\r\n:,");
    text_format(out, ",line=%u,endLine=%u,col=%u,endColumn=%u,title=%s::", place.start.line,
                place.end.line, place.start.column, place.end.column, item->finding->rule->id);
    /* GitHub shows only ten annotations of each kind. Its log has only the message, so the message
     * repeats the place. */
    add_encoded(out,
                arena_format(out->arena, "%s:%u:%u: %s", item->checked->path, place.start.line,
                             place.start.column, item_description(out->arena, item)),
                "%\r\n");
    text_add_char(out, '\n');
}

void report_github(Text *out, const Outcome *outcome, ReportOptions options) {
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items)
            if (item_is_listed(item))
                add_annotation(out, item);
        if (file->incomplete) {
            text_add(out, "::error title=ibislint::");
            add_encoded(out, file_failure(out->arena, file), "%\r\n");
            text_add_char(out, '\n');
        }
    }
    if (!options.quiet)
        text_format(out, "%s\n", outcome_summary(out->arena, outcome));
}
