/* Our own format. docs/report.schema.json describes it; keys may be added, never removed. */
#include "checker/report/correlation.h"
#include "checker/report/describe.h"
#include "checker/report/quoting.h"
#include "checker/report/report.h"

#include <inttypes.h>

enum { SCHEMA_VERSION = 1 };

static void add_moves(Text *out, const Finding *finding) {
    FOR_EACH (const Moved, move, finding->moves) {
        text_add(out, move == finding->moves.items ? ", \"moves\": [{\"what\": " : ", {\"what\": ");
        add_json(out, move->what);
        add_json_member(out, "corner", move->corner);
        add_json_member(out, "unit", move->unit);
        add_json_number(out, "old", move->unit ? move->old : NAN);
        add_json_number(out, "new", move->unit ? move->new : NAN);
        add_json_member(out, "message", move->message);
        text_add_char(out, '}');
    }
    text_add(out, finding->moves.count ? "]" : "");
}

static void add_item(Text *out, const Outcome *outcome, const Item *item, const char *indent) {
    const Finding *finding = item->finding;
    Place place = finding->place;
    text_format(out, "\n%s{\"rule\": \"%s\", \"severity\": \"%s\"", indent, finding->rule->id,
                severity_name(item->severity));
    add_json_member(out, "message", finding->message);
    add_json_member(out, "detail", finding->detail);
    add_json_member(out, "impact", finding->impact);
    add_json_member(out, "help", finding->help);
    add_json_member(out, "path", item->checked->path);
    text_format(out, ", \"line\": %u, \"column\": %u, \"end_line\": %u, \"end_column\": %u",
                place.start.line, place.start.column, place.end.line, place.end.column);
    add_json_member(out, "component", finding->component);
    add_json_member(out, "model", finding->model);
    add_json_member(out, "corner", finding->corner);
    text_add(out, ", \"values\": {");
    FOR_EACH (const Value, value, finding->values)
        text_format(out, "%s\"%s\": %.9g", value == finding->values.items ? "" : ", ", value->name,
                    value->value);
    text_add(out, "}, \"related\": [");
    FOR_EACH (const Related, related, finding->related) {
        text_add(out, related == finding->related.items ? "{\"path\": " : ", {\"path\": ");
        add_json(out, outcome_path(outcome, related->place));
        text_format(out, ", \"line\": %u, \"column\": %u", related->place.start.line,
                    related->place.start.column);
        add_json_member(out, "message", related->message);
        text_add_char(out, '}');
    }
    text_add_char(out, ']');
    add_moves(out, finding);
    add_json_member(out, "pin", finding->pin);
    add_json_member(out, "ibischk", finding->ibischk);
    add_json_member(out, "quality", item->quality);
    add_json_member(out, "effect", effect_words[finding->effect].key);
    text_format(out, ", \"fingerprint\": \"%016" PRIx64 "\"", finding->fingerprint);
    text_add(out, ", \"folded\": [");
    FOR_EACH (const Item, folded, item->folded) {
        text_add(out, folded == item->folded.items ? "" : ",");
        add_item(out, outcome, folded, "      ");
    }
    text_add_char(out, ']');
    if (!item_is_active(item)) {
        add_json_member(out, "suppressed_by", item->waiver ? "waiver" : "baseline");
        add_json_member(out, "reason",
                        item->waiver && item->waiver->reason[0] ? item->waiver->reason : NULL);
    }
    text_add_char(out, '}');
}

static void add_items(Text *out, const Outcome *outcome, const FileOutcome *file, const char *key,
                      bool active) {
    const char *separator = "";
    text_format(out, ", \"%s\": [", key);
    FOR_EACH (const Item, item, file->items) {
        if (item_is_active(item) == active && item_is_shown(item)) {
            text_add(out, separator);
            add_item(out, outcome, item, "    ");
            separator = ",";
        }
    }
    text_add_char(out, ']');
}

static void add_answer(Text *out, const QualityVerdict *verdict, const Answer *answer) {
    if (!answer)
        return;
    text_format(out, ", \"answer\": {\"answer\": \"%s\", \"carried_over\": %s",
                answer_kind_name(answer->kind),
                answer_is_carried_over(verdict, answer) ? "true" : "false");
    for (AnswerColumn column = ANSWER_NAME; column < ANSWER_COLUMNS; column++)
        add_json_member(out, answer_headings[column], answer->of[column]);
    text_add_char(out, '}');
}

static void add_header(Text *out, const FileResult *result) {
    const Header *header = &result->header;
    text_add(out, ", \"header\": {\"file_name\": ");
    add_json(out, header->file_name);
    add_json_member(out, "revision", header->revision[0] ? header->revision : NULL);
    add_json_member(out, "date", header->date[0] ? header->date : NULL);
    text_add(out, ", \"parts\": [");
    FOR_EACH (const PartName, part, header->parts) {
        text_add(out, part == header->parts.items ? "{\"name\": " : ", {\"name\": ");
        add_json(out, part->name);
        add_json_member(out, "manufacturer", part->manufacturer[0] ? part->manufacturer : NULL);
        text_add_char(out, '}');
    }
    text_add(out, "]}");
    for (size_t i = 0; i < result->comparisons.count; i++) {
        text_add(out, i ? ", " : ", \"datasheet\": [");
        add_json(out, result->comparisons.items[i].start);
    }
    text_add(out, result->comparisons.count ? "]" : "");
}

static void add_quality(Text *out, const QualityVerdict *verdict) {
    text_add(out, ", \"quality\": ");
    if (!verdict) {
        text_add(out, "null");
        return;
    }
    text_format(out, "{\"requested\": %d, \"highest_not_ruled_out\": %d", verdict->asked,
                verdict->highest);
    add_json_member(out, "claimed", verdict->claimed);
    add_json_member(out, "score", quality_score(out->arena, verdict));
    static const char *const statuses[] = {"no-data", "confirmed", "contradicted"};
    text_format(out, ", \"designators\": {\"G\": \"%s\", \"S\": \"%s\"}",
                statuses[verdict->designators[DESIGNATOR_G]],
                statuses[verdict->designators[DESIGNATOR_S]]);
    text_add(out, ", \"checks\": [");
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        text_format(out, "%s\n    {\"number\": \"%s\", \"level\": %d, \"status\": \"%s\"",
                    i ? "," : "", quality_checks[i].number, quality_checks[i].level,
                    quality_status_name(verdict->status[i]));
        add_json_member(out, "title", quality_checks[i].title);
        add_json_member(out, "decided_by", verdict->decided_by[i]);
        add_answer(out, verdict, verdict->answers[i]);
        text_add_char(out, '}');
    }
    text_add(out, "]}");
}

static void add_descriptions(Text *out, const FileOutcome *file) {
    const char *separator = "";
    text_add(out, ", \"description\": [");
    FOR_EACH (const CheckedFile *const, checked, file->reached) {
        if (description_of(*checked)) {
            text_add(out, separator);
            describe_as_json(out, *checked);
            separator = ",";
        }
    }
    text_add_char(out, ']');
}

static void add_file(Text *out, const Outcome *outcome, const FileOutcome *file,
                     ReportOptions options) {
    const CheckedFile *checked = file->checked;
    const FileResult *result = result_of(checked);
    text_add(out, "\n  {\"path\": ");
    add_json(out, checked->path);
    add_json_member(out, "kind", checked->file ? file_kind_name(checked->file->kind) : NULL);
    add_json_member(out, "ibis_version",
                    result && result->version ? VERSION(result->version) : NULL);
    add_json_member(out, "failure", file_failure(out->arena, file));
    add_items(out, outcome, file, "diagnostics", true);
    if (options.no_suppressed)
        text_add(out, ", \"suppressed\": []");
    else
        add_items(out, outcome, file, "suppressed", false);
    text_format(out, ", \"error_count\": %zu, \"warning_count\": %zu, \"verdict\": \"%s\"",
                file->counts.of[ERROR], file->counts.of[WARNING],
                file->failed || file->incomplete ? "failed" : "passed");
    add_quality(out, file->quality);
    if (result)
        add_header(out, result);
    correlation_as_json(out, outcome, file);
    if (options.describes)
        add_descriptions(out, file);
    text_add_char(out, '}');
}

void report_json(Text *out, const Outcome *outcome, ReportOptions options) {
    text_format(out, "{\"schema\": %d, \"tool\": {\"name\": \"ibislint\", \"version\": \"%s\"}",
                SCHEMA_VERSION, IBISLINT_VERSION);
    if (outcome->earlier_name) {
        text_format(out, ",\n \"comparison\": {\"changes\": %zu", outcome_changes(outcome));
        add_json_member(out, "old", outcome->earlier_name);
        add_json_member(out, "new", outcome->present_name);
        text_add_char(out, '}');
    }
    text_add(out, ",\n \"files\": [");
    FOR_EACH (const FileOutcome, file, outcome->files) {
        text_add(out, file == outcome->files.items ? "" : ",");
        add_file(out, outcome, file, options);
    }
    Counts counts = outcome->counts;
    text_format(out,
                "],\n \"summary\": {\"files\": %zu, \"errors\": %zu, \"warnings\": %zu, \"notes\": "
                "%zu, \"waived\": %zu, \"baselined\": %zu, \"stale\": %zu, \"skipped\": %zu, "
                "\"complete\": %s, \"passed\": %s}}\n",
                outcome->files.count, counts.of[ERROR], counts.of[WARNING], counts.of[NOTE],
                counts.waived, counts.in_baseline, outcome->stale,
                outcome->foreign + outcome->ignored + outcome->zips + outcome->other_archives +
                    outcome->excluded,
                outcome->incomplete ? "false" : "true",
                outcome->failed || outcome->incomplete ? "false" : "true");
}
