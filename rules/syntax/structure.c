/* Checks each block for missing and repeated keywords and subparameters, using the keyword
 * table. */
#include "rules/syntax/structure.h"
#include "rules/shared/dependencies.h"

RULE(missing_keyword, 9045, "syntax/missing-keyword", ERROR, "A required keyword is missing",
     "For example, a [Component] needs [Manufacturer], [Package] and [Pin], and a block with an "
     "[End ...] keyword must be closed by it (section 3.3).",
     .ibischk = "E0514 E0519 E0524 E3418", .effect = EFFECT_REFUSAL);
RULE(repeated_keyword, 9046, "syntax/repeated-keyword", ERROR,
     "A keyword appears twice in one block",
     "Tools differ in which of the two they use. ibislint checks the first (section 3.3).",
     .effect = EFFECT_REFUSAL);
RULE(missing_parameter, 9047, "syntax/missing-subparameter", ERROR,
     "A required subparameter is missing",
     "For example, [Package] needs R_pkg, L_pkg and C_pkg, and a waveform needs R_fixture and "
     "V_fixture (section 3.3).",
     .ibischk = "E0180 E1213 E1215 E2004", .effect = EFFECT_REFUSAL);
RULE(repeated_parameter, 9048, "syntax/repeated-subparameter", ERROR,
     "A subparameter appears twice in one block",
     "Tools differ in which of the two they use. ibislint checks the first (section 3.3).",
     .effect = EFFECT_REFUSAL);
RULE(empty_block, 9050, "syntax/empty-block", ERROR, "A keyword that needs rows has none",
     "[Pin], [Model Selector], [Driver Schedule] and the like mean nothing without at least one "
     "row (section 3.3).",
     .effect = EFFECT_REFUSAL);
RULE(wrong_count, 9051, "syntax/wrong-count", ERROR,
     "A declared number of pins is not the number listed",
     "[Number Of Pins] and [Number Of EMD Pins] must equal the length of their lists (section "
     "7.3). The other checks use the list.",
     .ibischk = "E3454 E4331 E6746", .effect = EFFECT_REFUSAL);

void check_count(Check *check, const Block *declared, size_t actual, const Block *list) {
    double count = declared ? row_number(&declared->argument, 0) : NAN;
    if (!declared || !is_known(count) || !list || list->cut_off || count == (double)actual)
        return;
    Finding *finding = report(check, &wrong_count, block_name(declared),
                              "[%s] is %s, but [%s] has %zu", keyword_name(declared->keyword),
                              PLAIN(block_name(declared)), keyword_name(list->keyword), actual);
    invalidates(finding, (Datum){list, DATUM_LIST_LENGTH, NO_STR});
    if (actual && count > (double)actual)
        set_ibischk(finding, NUMBER_FOR(list->keyword, [KW_PIN_NUMBERS] = "E3454",
                                        [KW_PIN_LIST] = "E4331", [KW_EMD_PIN_LIST] = "E6746"));
}

Finding *note_if_empty(Finding *finding, const Block *block) {
    bool is_empty =
        !block->rows.count && !block->first_child && !(block->table && block->table->count);
    return is_empty ? shares(finding, (Datum){block, DATUM_BLOCK_CONTENT, NO_STR}) : finding;
}

static const char *describe(Check *check, const Block *block) {
    if (is_root(block->keyword))
        return "the file";
    if (keywords[block->keyword].named && block_name(block).length)
        return arena_format(check->scratch, "[%s] %s", keyword_name(block->keyword),
                            PLAIN(block_name(block)));
    return arena_format(check->scratch, "[%s]", keyword_name(block->keyword));
}

static void report_missing_keyword(Check *check, const Block *block, KeywordId keyword) {
    Str at = is_root(block->keyword) ? check->ast->blocks.items[0]->heading : block->heading;
    Finding *finding =
        report(check, &missing_keyword, at,
               keywords[keyword].closes ? "%s is not closed by [%s]" : "%s has no [%s]",
               describe(check, block), keyword_name(keyword));
    set_ibischk(
        finding,
        block->keyword == KW_COMPONENT
            ? NUMBER_FOR(
                  keyword, [KW_MANUFACTURER] = "E0514", [KW_PACKAGE] = "E0519", [KW_PIN] = "E0524")
            : NUMBER_FOR(keyword, [KW_OEM] = "E3418"));
    set_subject(finding, keywords[keyword].spelling);
    note_if_empty(depends_on(finding, datum_keyword(block, keyword)), block);
}

static bool may_be_lost(const Check *check, const Block *block, KeywordId keyword) {
    /* The header is complete once any other keyword has begun. */
    KeywordId last = check->ast->blocks.items[check->ast->blocks.count - 1]->keyword;
    if (keywords[keyword].in_header)
        return block->cut_off && keywords[last].in_header;
    return block->cut_off || (is_root(block->keyword) && check->ast->lost_definitions);
}

/* What one kind of block must contain. It is computed from the tables once per file. */
typedef struct {
    bool is_known;
    LIST(KeywordId) keywords;
    LIST(ParameterId) parameters;
} Requirements;

static const Requirements *requirements_of(Check *check, KeywordId parent) {
    Requirements *by_kind =
        check_remember(check, "required", KEYWORD_COUNT * sizeof(Requirements), &(bool){false});
    Requirements *required = &by_kind[parent];
    if (required->is_known)
        return required;
    required->is_known = true;
    for (KeywordId id = KW_FILE_NAME; id < KEYWORD_COUNT; id++)
        if (keyword_required_in(id, parent))
            *LIST_ADD(check->arena, required->keywords) = id;
    for (ParameterId id = P_NONE + 1; id < PARAMETER_COUNT; id++)
        if (parameters[id].required && parameter_belongs_in(id, parent))
            *LIST_ADD(check->arena, required->parameters) = id;
    return required;
}

static void check_children(Check *check, const Block *block, const Requirements *required) {
    if (!block->first_child && !required->keywords.count)
        return;
    const Block *first_of[KEYWORD_COUNT] = {0};
    for (const Block *child = block->first_child; child; child = child->next) {
        const Block *first = first_of[child->keyword];
        if (!first) {
            first_of[child->keyword] = child;
        } else if (!keywords[child->keyword].repeats) {
            Finding *finding =
                report(check, &repeated_keyword, child->heading, "%s has a second [%s]",
                       describe(check, block), keyword_name(child->keyword));
            add_related(check, finding, first->heading, "the first is here");
            shares(finding, (Datum){block, DATUM_REPEATED_KEYWORD, NO_STR});
        }
    }
    FOR_EACH (const KeywordId, keyword, required->keywords)
        if (!first_of[*keyword] && !may_be_lost(check, block, *keyword))
            report_missing_keyword(check, block, *keyword);
}

static void check_parameters(Check *check, const Block *block, const Requirements *required) {
    const Row *first_of[PARAMETER_COUNT] = {0};
    FOR_EACH_ROW (row, block) {
        const Row *first = first_of[row->parameter];
        if (!first) {
            first_of[row->parameter] = row;
        } else if (row->parameter && !parameters[row->parameter].repeats && !first->damaged &&
                   !row->damaged) {
            Finding *finding = report(check, &repeated_parameter, row->text, "%s has a second %s",
                                      describe(check, block), parameter_name(row->parameter));
            add_related(check, finding, first->text, "the first is here");
        }
    }
    bool may_be_unread =
        block->cut_off || (block->damaged && keywords[block->keyword].body != BODY_TABLE);
    FOR_EACH (const ParameterId, each, required->parameters) {
        ParameterId id = *each;
        if (may_be_unread || first_of[id])
            continue;
        Finding *finding = report(check, &missing_parameter, block->heading, "%s has no %s",
                                  describe(check, block), parameter_name(id));
        set_ibischk(finding, NUMBER_FOR(id, [P_MODEL_TYPE] = "E0180", [P_R_PKG] = "E1213",
                                        [P_L_PKG] = "E1215", [P_R_FIXTURE] = "E2004"));
        set_subject(finding, parameters[id].name);
        note_if_empty(finding, block);
    }
}

static void check_block(Check *check, const Block *block) {
    const Keyword *keyword = &keywords[block->keyword];
    const Requirements *required = requirements_of(check, block->keyword);
    check_children(check, block, required);
    if (keyword->body == BODY_PARAMETERS || keyword->body == BODY_TABLE ||
        keyword->body == BODY_TERMINALS)
        check_parameters(check, block, required);
    if (block->rows.count < keyword->fewest_rows && block_is_whole(block))
        report(check, &empty_block, block->heading, "%s has no rows", describe(check, block));
}

static void check_file(Check *check) {
    if (check->ast->kind != FILE_AMI && !check->document->source.foreign)
        check_children(check, check->ast->root, requirements_of(check, check->ast->root->keyword));
}

const RuleSet syntax_structure_rules = {RULES(&missing_keyword, &repeated_keyword,
                                              &missing_parameter, &repeated_parameter, &empty_block,
                                              &wrong_count),
                                        .file = check_file, .block = check_block};
