/* Reports the quality checks that a person has marked as failed with --answers. */
#include "rules/quality/quality.h"

RULE(answered_no, 9406, "quality/answered-no", WARNING,
     "A person has answered a quality check with no",
     "The check then fails, as if ibislint had found the failure in the file.",
     .quality_only = true, .file_wide = true, .needs_answers = true, .effect = EFFECT_FORM,
     .help = "correct the model and answer again, or answer 'exception' with the reason");

static void check_file(Check *check) {
    const FileResult *result = check->result;
    for (size_t i = 0; result->answers && i < QUALITY_CHECK_COUNT; i++) {
        const QualityCheck *each = &quality_checks[i];
        const Answer *answer =
            answer_for(result->answers, str_of(result->header.file_name), each->number);
        if (!answer || answer->kind != ANSWER_NO)
            continue;
        Finding *finding =
            report(check, &answered_no,
                   check->ast->root->first_child ? check->ast->root->first_child->heading : NO_STR,
                   "%s answers no to this check: %s", answer->where, each->title);
        if (answer->of[ANSWER_COMMENT][0])
            add_detail(finding, "%s", answer->of[ANSWER_COMMENT]);
        fail_quality(finding, each->number);
    }
}

const RuleSet quality_answer_rules = {RULES(&answered_no), .file = check_file,
                                      .quality_only = true};
