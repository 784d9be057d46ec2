/* Reads "ibislint: ignore" comments into waivers, and reports malformed and unused waivers. */
#include "checker/engine/check.h"
#include "checker/engine/finding_extras.h"
#include "grammar/ami.h"
#include "grammar/base/suggest.h"

#include <limits.h>

RULE(malformed, 9080, "waiver/malformed", ERROR, "A waiver comment cannot be understood",
     "A waiver is 'ibislint: ignore RULES -- reason' or 'ibislint: ignore-file RULES -- reason', "
     "where RULES are rule ids or families.",
     .effect = EFFECT_FORM);
RULE(unused, 9081, "waiver/unused", WARNING, "A waiver matches no finding",
     "The fault was corrected, or has moved. If the waiver stays, it can hide a new fault.",
     .effect = EFFECT_FORM);

typedef struct {
    unsigned first, last;
    unsigned row;
} Lines;

static unsigned line_of(const Check *check, const char *at) {
    return source_position(&check->document->source, at).line;
}

static const AmiNode *next_branch(const Ast *ast, const char *after) {
    const AmiNode *around = ami_branch_at(ast, after);
    if (!around)
        return ast->ami && ast->ami->text.start > after ? ast->ami : NULL;
    FOR_EACH (AmiNode *const, item, around->items)
        if ((*item)->kind == AMI_BRANCH && (*item)->text.start > after)
            return *item;
    return NULL;
}

/* The first line after a waiver that is neither blank nor a comment. */
typedef struct {
    const char *start;
    unsigned row; /* the line number; 0 if the line is a keyword, or if there is no such line */
} LineBelow;

static LineBelow line_below(const Check *check, const Directive *directive) {
    Str rest = str_between(directive->text.start, str_end(check->document->source.text));
    str_next_part(&rest, '\n');
    while (rest.length) {
        Str text = str_trim(str_next_part(&rest, '\n'));
        if (text.length && text.start[0] != directive->comment_char)
            return (LineBelow){text.start, text.start[0] == '[' ? 0 : line_of(check, text.start)};
    }
    return (LineBelow){str_end(check->document->source.text), 0};
}

/* A waiver on its own line covers the next keyword or AMI branch, with all of its content. */
static Lines lines_covered(const Check *check, const Directive *directive) {
    unsigned own = line_of(check, directive->text.start);
    const Block *block =
        directive->on_own_line ? ast_block_after(check->ast, directive->text.start) : NULL;
    const AmiNode *branch =
        directive->on_own_line ? next_branch(check->ast, directive->text.start) : NULL;
    if (block)
        return (Lines){line_of(check, block->heading.start), line_of(check, block->end - 1), 0};
    if (branch)
        return (Lines){line_of(check, branch->text.start), line_of(check, str_end(branch->text)),
                       0};
    return (Lines){own, own, 0};
}

static void add_waiver(Check *check, Str selector, Lines lines, const char *reason) {
    if (!catalogue_knows(check->plan->catalogue, selector)) {
        suggest(report(check, &malformed, selector, "%s is not a rule or a family of rules",
                       QUOTED(selector)),
                catalogue_suggest(check->plan->catalogue, selector));
        return;
    }
    Arena *kept = &check->file->kept;
    Waiver *waiver = NEW(kept, Waiver);
    *waiver = (Waiver){place_of(check, selector), lines.first, lines.last, lines.row,
                       arena_str(kept, selector), reason,      false};
    *LIST_ADD(kept, check->result->waivers) = waiver;
    limit_findings(kept, check->result->waivers.count);
    Finding *finding =
        report(check, &unused, selector, "this waiver of %s matches no finding", PLAIN(selector));
    add_help(finding, "remove it; on its own line it covers the next row and the next keyword, and "
                      "after data only that line");
    set_subject(finding, selector);
    withdraw_if_used(finding, waiver);
}

static void read_directive(Check *check, const Directive *directive, unsigned row_below) {
    Str rest = directive->text;
    Str verb = str_next_word(&rest);
    bool is_file_wide = str_is_exactly(verb, "ignore-file");
    if (!is_file_wide && !str_is_exactly(verb, "ignore")) {
        suggest(report(check, &malformed, directive->text,
                       "after 'ibislint:' comes 'ignore' or 'ignore-file', not %s", QUOTED(verb)),
                suggest_among(verb, "ignore ignore-file"));
        return;
    }
    const char *dashes = str_find(rest, "--");
    Text reason = {.arena = &check->file->kept};
    if (dashes) {
        source_restore(&check->document->source, str_trim(str_between(dashes + 2, str_end(rest))),
                       &reason);
        rest = str_between(rest.start, dashes);
    }
    if (!str_trim(rest).length)
        report(check, &malformed, directive->text, "this waiver names no rule");
    Lines lines = is_file_wide ? (Lines){1, UINT_MAX, 0} : lines_covered(check, directive);
    if (directive->on_own_line && check->ast->kind != FILE_AMI)
        lines.row = row_below;
    while (rest.length) {
        Str group = str_next_part(&rest, ',');
        for (Str selector = str_next_word(&group); selector.length;
             selector = str_next_word(&group))
            add_waiver(check, selector, lines, text_string(&reason));
    }
}

static void check_file(Check *check) {
    LineBelow below = {check->document->source.text.start, 0};
    FOR_EACH (const Directive, directive, check->ast->directives) {
        /* Consecutive waivers share the same line below. */
        if (below.start <= directive->text.start)
            below = line_below(check, directive);
        read_directive(check, directive, below.row);
    }
}

const RuleSet waiver_rules = {RULES(&malformed, &unused), .file = check_file};
