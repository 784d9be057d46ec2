/* Checks the order of a block's keywords and subparameters. */
#include "rules/ibischk.h"

RULE(keyword_order, 9049, "syntax/keyword-order", ERROR,
     "A keyword comes after one that it must precede",
     "Counts come before the lists that they count (sections 7.3, 8.2), [Merged Pins] between the "
     "pins and [Model Data], [Bandwidth] before the first [Row], and [Node Declarations] before "
     "any [Circuit Call] (6.3). [Model Spec] and then [Receiver Thresholds] come first in their "
     "model (6.1), and [Submodel Spec] comes first in a submodel. Only series keywords may follow "
     "[On] or [Off]. [Diff Pin] or [Series Pin Mapping] before [Pin] is a note.",
     .ibischk = "E0116 E2406 E3471", .effect = EFFECT_REFUSAL);
RULE(parameter_order, 9052, "syntax/subparameter-order", ERROR,
     "A subparameter is in the wrong place",
     "A keyword's subparameters come directly under it, before any other keyword (section 3.3). "
     "Number_of_terminals is the last subparameter, and the terminal lines follow it (11.2).",
     .effect = EFFECT_REFUSAL);

typedef enum { BY_IBIS, BY_IBISCHK, ADVISED } Authority;

/* If `second` is KW_NONE, `first` must precede all other keywords. If `parent` is KW_NONE, the
 * order applies in any block. */
static const struct {
    KeywordId first, second;
    Authority authority;
    KeywordId parent;
    const char *ibischk;
} keyword_orders[] = {
    {KW_NODE_DECLARATIONS, KW_CIRCUIT_CALL, BY_IBIS, KW_NONE, NULL},
    {KW_NUMBER_OF_SECTIONS, KW_PIN_NUMBERS, BY_IBIS, KW_NONE, NULL},
    {KW_NUMBER_OF_PINS, KW_PIN_NUMBERS, BY_IBIS, KW_NONE, NULL},
    {KW_NUMBER_OF_PINS, KW_PIN_LIST, BY_IBIS, KW_NONE, NULL},
    {KW_PIN_NUMBERS, KW_MODEL_DATA, BY_IBIS, KW_NONE, NULL},
    {KW_PIN_NUMBERS, KW_MERGED_PINS, BY_IBIS, KW_NONE, NULL},
    {KW_MERGED_PINS, KW_MODEL_DATA, BY_IBIS, KW_NONE, "E3471"},
    {KW_BANDWIDTH, KW_ROW, BY_IBIS, KW_NONE, NULL},
    {KW_NUMBER_OF_EMD_PINS, KW_EMD_PIN_LIST, BY_IBIS, KW_NONE, NULL},
    {KW_MODEL_SPEC, KW_NONE, BY_IBIS, KW_NONE, "E0116"},
    {KW_RECEIVER_THRESHOLDS, KW_NONE, BY_IBIS, KW_NONE, NULL},
    {KW_SUBMODEL_SPEC, KW_NONE, BY_IBIS, KW_NONE, "E2406"},
    {KW_PIN, KW_DIFF_PIN, ADVISED, KW_NONE, NULL},
    {KW_PIN, KW_SERIES_PIN_MAPPING, ADVISED, KW_NONE, NULL},
    {KW_MANUFACTURER, KW_NUMBER_OF_PINS, BY_IBISCHK, KW_BOARD, NULL},
    {KW_MANUFACTURER, KW_NUMBER_OF_EMD_PINS, BY_IBISCHK, KW_NONE, NULL},
    {KW_MANUFACTURER, KW_INTERCONNECT_MODEL, BY_IBISCHK, KW_NONE, NULL},
    {KW_DESCRIPTION, KW_INTERCONNECT_MODEL, BY_IBISCHK, KW_NONE, NULL},
    {KW_MANUFACTURER, KW_EMD_MODEL, BY_IBISCHK, KW_NONE, NULL},
    {KW_DESCRIPTION, KW_EMD_MODEL, BY_IBISCHK, KW_NONE, NULL},
};

/* The first occurrence of `first` must come before the first occurrence of `second`. */
static const struct {
    ParameterId first, second;
} ibischk_parameter_orders[] = {
    {P_LANGUAGE, P_CORNER}, {P_PORTS, P_D_TO_A},    {P_PORTS, P_A_TO_D},
    {P_MODEL_TYPE, P_VINL}, {P_MODEL_TYPE, P_VINH},
};

/* One keyword that comes too early misplaces everything that should precede it. This datum folds
 * those findings together. */
static Datum datum_too_early(const void *keyword) {
    return (Datum){keyword, DATUM_KEYWORD_PLACE, NO_STR};
}

/* Returns the first keyword of the block that must not come before `leader`, or null. */
static const Block *first_other(const Block *block, KeywordId leader) {
    const Block *child = block->first_child;
    while (child && (child->keyword == leader ||
                     (leader != KW_SUBMODEL_SPEC && child->keyword == KW_MODEL_SPEC)))
        child = child->next;
    return child;
}

static void check_keyword_orders(Check *check, const Block *block) {
    const Block *first_of[KEYWORD_COUNT] = {0};
    const Block *last_of[KEYWORD_COUNT] = {0};
    for (const Block *child = block->first_child; child; child = child->next) {
        first_of[child->keyword] = first_of[child->keyword] ? first_of[child->keyword] : child;
        last_of[child->keyword] = child;
    }
    for (size_t i = 0; i < COUNT_OF(keyword_orders); i++) {
        KeywordId id = keyword_orders[i].first;
        const Block *first = (keywords[id].repeats ? last_of : first_of)[id];
        if (!first || (keyword_orders[i].parent && keyword_orders[i].parent != block->keyword))
            continue;
        const Block *second =
            keyword_orders[i].second ? first_of[keyword_orders[i].second] : first_other(block, id);
        if (!second || first->heading.start < second->heading.start)
            continue;
        Finding *finding = keyword_orders[i].authority == BY_IBISCHK
                               ? report_ibischk_order(check, first->heading, keyword_label(id).text,
                                                      keyword_label(second->keyword).text)
                               : report(check, &keyword_order, first->heading,
                                        "[%s] %s come before [%s]", keyword_name(id),
                                        keyword_orders[i].authority == ADVISED ? "should" : "must",
                                        keyword_name(second->keyword));
        if (keyword_orders[i].authority == ADVISED)
            set_severity(finding, NOTE);
        set_ibischk(finding, keyword_orders[i].ibischk);
        shares(finding, datum_too_early(second));
    }
}

static void check_after_states(Check *check, const Block *model) {
    const Block *state = NULL;
    for (const Block *child = model->first_child; child; child = child->next) {
        if (child->keyword == KW_ON || child->keyword == KW_OFF) {
            state = child;
        } else if (state && child->keyword != KW_EXTERNAL_MODEL &&
                   !keyword_belongs_in(child->keyword, KW_ON) &&
                   !keyword_belongs_in(child->keyword, KW_IBS_FILE) &&
                   child->keyword != KW_EMI_MODEL) {
            set_ibischk(
                shares(report(check, &keyword_order, child->heading,
                              "[%s] must come before [%s], which only series keywords may follow",
                              keyword_name(child->keyword), keyword_name(state->keyword)),
                       datum_too_early(state)),
                NULL);
        }
    }
}

static void check_terminal_order(Check *check, const Block *block) {
    const Row *count = block_parameter(block, P_NUMBER_OF_TERMINALS);
    FOR_EACH_ROW (row, block) {
        if (!count || (row->parameter != P_NONE) == (row < count) ||
            row->parameter == P_NUMBER_OF_TERMINALS)
            continue;
        shares(report(check, &parameter_order, row->parameter ? row->text : count->text,
                      "%s must come before %s",
                      row->parameter ? parameter_name(row->parameter) : "Number_of_terminals",
                      row->parameter ? "Number_of_terminals" : "the terminal lines"),
               datum_too_early(count));
    }
}

static void check_parameter_orders(Check *check, const Block *block) {
    const Block *child = block->first_child;
    FOR_EACH_ROW (row, block) {
        if (!child || !row->parameter || row->text.start < child->heading.start)
            continue;
        Finding *finding =
            report(check, &parameter_order, row->text,
                   "%s belongs directly under [%s], before [%s]", parameter_name(row->parameter),
                   keyword_name(block->keyword), keyword_name(child->keyword));
        shares(finding, datum_too_early(child));
        /* ibischk accepts either order here, and we know of no IBIS text on it. */
        if (block->keyword == KW_PDN_DOMAIN)
            set_severity(finding, WARNING);
    }
    for (size_t i = 0; i < COUNT_OF(ibischk_parameter_orders); i++) {
        if (!parameter_belongs_in(ibischk_parameter_orders[i].first, block->keyword))
            continue;
        const Row *first = block_parameter(block, ibischk_parameter_orders[i].first);
        const Row *second = block_parameter(block, ibischk_parameter_orders[i].second);
        if (first && second && first > second)
            shares(report_ibischk_order(check, first->text, parameter_name(first->parameter),
                                        parameter_name(second->parameter)),
                   (Datum){first, DATUM_LATE_KEYWORD_PLACE, NO_STR});
    }
}

static void check_block(Check *check, const Block *block) {
    if (block->first_child)
        check_keyword_orders(check, block);
    if (block->keyword == KW_MODEL)
        check_after_states(check, block);
    if (keywords[block->keyword].body == BODY_TERMINALS)
        check_terminal_order(check, block);
    else if (keywords[block->keyword].body == BODY_PARAMETERS)
        check_parameter_orders(check, block);
}

const RuleSet syntax_order_rules = {RULES(&keyword_order, &parameter_order), .block = check_block};
