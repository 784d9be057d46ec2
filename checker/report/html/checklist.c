/* The IBIS Quality checklist, with the answers and the names of the people who gave them. */
#include "checker/report/correlation.h"
#include "checker/report/html/parts.h"

static void add_answer(Text *out, const QualityVerdict *verdict, size_t index) {
    const Answer *answer = verdict->answers[index];
    if (verdict->decided_by[index] && verdict->status[index] == QUALITY_PASSED)
        text_format(out, ", by %s", verdict->decided_by[index]);
    if (!answer) {
        text_add(out, "<td><td><td><td>");
        return;
    }
    text_format(out, "<td>%s", answer_kind_name(answer->kind));
    if (answer_is_carried_over(verdict, answer))
        add_element(out, " <b>(carried over from revision ", answer->of[ANSWER_REVISION], ")</b>");
    for (AnswerColumn column = ANSWER_NAME; column <= ANSWER_COMMENT; column++)
        add_element(out, "<td>", answer->of[column], "");
}

static void add_checklist(Text *out, const FileOutcome *file) {
    static const char *const results[] = {"",
                                          "&#10004; passed",
                                          "&#9744; left for a person",
                                          "&#9744; left for a person, with a hint",
                                          "&#9650; accepted as an exception",
                                          "&#10006; failed",
                                          "&#10004; answered"};
    const QualityVerdict *verdict = file->quality;
    add_element(out, "<h3>", file->checked->path, "</h3>");
    add_element(out, "<p><b>", score_summary(out->arena, verdict), ".</b></p>");
    add_element(out, "<p>", quality_summary(out->arena, verdict), ".</p>");
    for (Designator each = 0; each < DESIGNATOR_COUNT; each++)
        add_element(out, "<p>", designator_summary(out->arena, verdict, each), ".</p>");
    text_add(
        out,
        "<div class=figures tabindex=0><table><thead><tr><th scope=col>Check<th scope=col>Level<th "
        "scope=col>Subject<th scope=col>Result"
        "<th scope=col>Answer<th scope=col>Name<th scope=col>Date<th scope=col>Comment<tbody>\n");
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        QualityStatus status = verdict->status[i];
        if (status == QUALITY_NOT_RUN)
            continue;
        text_format(out, "<tr class=%s><th scope=row>%s<td>%s", quality_status_name(status),
                    quality_checks[i].number,
                    quality_checks[i].level
                        ? arena_format(out->arena, "%d", quality_checks[i].level)
                        : "optional");
        add_element(out, "<td>", quality_checks[i].title, "<td>");
        text_add(out, results[status]);
        add_answer(out, verdict, i);
        text_add_char(out, '\n');
    }
    text_add(out, "</table></div>\n");
}

void add_checklists(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=quality><h2>IBIS Quality checklist</h2>");
    size_t start = out->length;
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->quality)
            add_checklist(out, file);
    text_add(out, out->length > start ? "</section>\n"
                                      : "<p>The checklist was not run. It runs on .ibs files when "
                                        "an IBIS Quality level is asked for.</p></section>\n");
}
