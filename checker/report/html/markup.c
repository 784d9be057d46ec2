/* Small pieces of HTML. */
#include "checker/report/html/parts.h"
#include "checker/report/quoting.h"

#include <inttypes.h>

static const char *const symbols[] = {"&#9679;", "&#9650;", "&#10006;"};

void add_element(Text *out, const char *open, const char *text, const char *close) {
    text_add(out, open);
    add_markup(out, text);
    text_add(out, close);
}

void add_badge(Text *out, Severity severity) {
    text_format(out, "<span class=\"badge %s\"><span aria-hidden=true>%s</span> %s</span> ",
                severity_name(severity), symbols[severity], severity_name(severity));
}

uint64_t model_anchor(const CheckedFile *checked, const char *model) {
    return str_hash(str_hash(HASH_SEED, str_of(checked->path)), str_of(model));
}

void add_count_badges(Text *out, const Counts *counts) {
    for (int severity = ERROR; counts && severity >= NOTE; severity--)
        if (counts->of[severity])
            text_format(out, "<span class=\"badge %s\">%zu %s%s</span> ",
                        severity_name((Severity)severity), counts->of[severity],
                        severity_name((Severity)severity), plural(counts->of[severity]));
}

void add_model_link(Text *out, const CheckedFile *checked, const char *name) {
    text_format(out, "<a href=#m%" PRIx64 ">", model_anchor(checked, name));
    add_element(out, "", name, "</a>");
}

const char *first_parts(Arena *arena, const Header *header) {
    enum { MAX_PARTS = 3 };
    Header first = *header;
    size_t more = first.parts.count > MAX_PARTS ? first.parts.count - MAX_PARTS : 0;
    first.parts.count -= more;
    const char *parts = parts_summary(arena, &first);
    return more ? arena_format(arena, "%s and %zu more", parts, more) : parts;
}
