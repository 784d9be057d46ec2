/* GitLab's Code Quality report. */
#include "checker/os/path.h"
#include "checker/report/quoting.h"
#include "checker/report/report.h"

#include <inttypes.h>

/* GitLab compares a path with the paths of the repository as exact strings. */
static const char *path_from(Arena *arena, Str working_folder, const CheckedFile *checked) {
    Str plain = str_of(path_plain(arena, working_folder, str_of(checked->path)));
    return path_relative(
        arena, path_is_inside(plain, working_folder) ? plain : str_of(checked->file->path),
        working_folder);
}

static void add_issue(Text *out, const Outcome *outcome, const Item *item) {
    static const char *const severities[] = {"info", "minor", "major"};
    const Finding *finding = item->finding;
    text_format(out, "\n {\"type\": \"issue\", \"check_name\": \"%s\", \"description\": ",
                finding->rule->id);
    add_json(out, item_line(out->arena, item));
    text_format(out,
                ", \"severity\": \"%s\", \"fingerprint\": \"%016" PRIx64
                "\", \"location\": {\"path\": ",
                severities[item->severity], item_fingerprint_with_path(item));
    add_json(out, path_from(out->arena, outcome->working_folder, item->checked));
    text_format(out, ", \"lines\": {\"begin\": %u, \"end\": %u}}}", finding->place.start.line,
                finding->place.end.line);
}

void report_gitlab(Text *out, const Outcome *outcome, ReportOptions options) {
    (void)options;
    const char *separator = "";
    text_add_char(out, '[');
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            if (item_is_listed(item)) {
                text_add(out, separator);
                add_issue(out, outcome, item);
                separator = ",";
            }
        }
    }
    text_add(out, "]\n");
}
