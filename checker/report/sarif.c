/* SARIF 2.1.0, for code-scanning services. */
#include "checker/report/quoting.h"
#include "checker/report/report.h"

#include <inttypes.h>

/* In a SARIF message, brackets would start a link and braces a placeholder. */
static void add_message(Text *out, const char *key, const char *message) {
    Text plain = {.arena = out->arena};
    for (const char *c = message; *c; c++) {
        if (*c == '(' && c > message && c[-1] == ']')
            text_add_char(&plain, ' ');
        text_repeat(&plain, *c, *c == '{' || *c == '}' ? 2 : 1);
    }
    text_format(out, "\"%s\": {\"text\": ", key);
    add_json(out, text_string(&plain));
    text_add_char(out, '}');
}

static void add_rule(Text *out, const Rule *rule) {
    text_format(out, "\n   {\"id\": \"%s\", ", rule->id);
    add_message(out, "shortDescription", rule->summary);
    text_add(out, ", ");
    add_message(out, "fullDescription", rule->explanation);
    text_add(out, ", ");
    add_message(out, "help", rule->explanation);
    text_format(
        out,
        ", \"defaultConfiguration\": {\"level\": \"%s\"}, \"properties\": {\"tags\": [\"%s\"]}}",
        severity_name(rule->severity), PLAIN(rule_family(rule)));
}

static void add_location(Text *out, const Outcome *outcome, Place place) {
    text_add(out, "\"physicalLocation\": {\"artifactLocation\": {\"uri\": \"");
    add_uri(out, outcome_path(outcome, place));
    text_format(out,
                "\"}, \"region\": {\"startLine\": %u, \"startColumn\": %u, \"endLine\": %u, "
                "\"endColumn\": %u}}",
                place.start.line, place.start.column, place.end.line, place.end.column);
}

static size_t index_of(const Catalogue *catalogue, const Rule *rule) {
    size_t index = 0;
    while (catalogue->rules.items[index] != rule)
        index++;
    return index;
}

static void add_result(Text *out, const Outcome *outcome, const Item *item) {
    const Finding *finding = item->finding;
    text_format(out, "\n   {\"ruleId\": \"%s\", \"ruleIndex\": %zu, \"level\": \"%s\", ",
                finding->rule->id, index_of(outcome->catalogue, finding->rule),
                severity_name(item->severity));
    add_message(out, "message", item_description(out->arena, item));
    text_add(out, ", \"locations\": [{");
    add_location(out, outcome, finding->place);
    text_add(out, "}], \"relatedLocations\": [");
    for (size_t i = 0; i < finding->related.count; i++) {
        text_format(out, "%s{\"id\": %zu, ", i ? ", " : "", i);
        add_location(out, outcome, finding->related.items[i].place);
        text_add(out, ", ");
        add_message(out, "message", finding->related.items[i].message);
        text_add_char(out, '}');
    }
    text_format(out,
                "], \"partialFingerprints\": {\"ibislint/v1\": \"%016" PRIx64
                "\"}, \"suppressions\": [",
                finding->fingerprint);
    if (!item_is_active(item)) {
        text_format(
            out, "{\"kind\": \"%s\", \"justification\": ", item->waiver ? "inSource" : "external");
        add_json(out, item->waiver ? item->waiver->reason : "in the baseline");
        text_add_char(out, '}');
    }
    text_add(out, "]}");
}

static void add_invocation(Text *out, const Outcome *outcome) {
    const char *separator = "";
    text_format(out,
                "\"invocations\": [{\"executionSuccessful\": %s, \"toolExecutionNotifications\": [",
                outcome->incomplete ? "false" : "true");
    FOR_EACH (const FileOutcome, file, outcome->files) {
        if (!file->incomplete)
            continue;
        text_format(out, "%s{\"level\": \"error\", ", separator);
        add_message(out, "message", file_failure(out->arena, file));
        text_add_char(out, '}');
        separator = ", ";
    }
    text_add(out, "]}]");
}

void report_sarif(Text *out, const Outcome *outcome, ReportOptions options) {
    text_format(
        out,
        "{\"$schema\": \"https://json.schemastore.org/sarif-2.1.0.json\", \"version\": \"2.1.0\", "
        "\"runs\": [{\n"
        " \"tool\": {\"driver\": {\"name\": \"ibislint\", \"version\": \"%s\", \"rules\": [",
        IBISLINT_VERSION);
    for (size_t i = 0; i < outcome->catalogue->rules.count; i++) {
        text_add(out, i ? "," : "");
        add_rule(out, outcome->catalogue->rules.items[i]);
    }
    text_add(out, "]}},\n \"columnKind\": \"unicodeCodePoints\",\n ");
    add_invocation(out, outcome);
    text_add(out, ",\n \"results\": [");
    const char *separator = "";
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            if (options.no_suppressed ? item_is_listed(item) : item_is_shown(item)) {
                text_add(out, separator);
                add_result(out, outcome, item);
                separator = ",";
            }
        }
    }
    text_add(out, "]}]}\n");
}
