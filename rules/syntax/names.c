/* Checks that names are unique, are not reserved words, and have only legal characters. */
#include "rules/syntax/names.h"

RULE(duplicate_name, 9055, "syntax/duplicate-name", ERROR, "A name is defined twice",
     "Names are unique among their kind, and models and selectors share one set of names (section "
     "5). References go to the first definition.",
     .ibischk = "E0131", .effect = EFFECT_REFUSAL);
RULE(reserved_word, 9056, "syntax/reserved-word", ERROR, "A reserved word is used as a name",
     "POWER, GND, NC, NA and CIRCUITCALL, in any case, cannot name a model or selector (section "
     "3.2). NA cannot be a revision. For the name of a set, or of a part of a module or a [PDN "
     "Domain], it is a warning.",
     .ibischk = "W6706", .effect = EFFECT_REFUSAL);
RULE(blank_in_name, 9057, "syntax/blank-in-name", WARNING, "A component's name has a blank",
     "This is legal, but many tools read only the first word (section 5).", .ibischk = "W0513",
     .effect = EFFECT_FORM,
     .advice =
         "Many tools read a component's name up to its first blank, so two components can look "
         "alike. Use underscores. In a released model, waive it: projects refer to the old name.");
RULE(pin_characters, 9058, "syntax/pin-name", ERROR,
     "A pin's name has a character other than a letter or digit",
     "ibischk rejects such a name, and it is often a typo (section 5).", .ibischk = "E0622 E6721",
     .effect = EFFECT_REFUSAL);

static Finding *report_duplicate(Check *check, Str name, const char *first, const char *what) {
    Finding *finding =
        report(check, &duplicate_name, name, "%s %s is defined twice", what, QUOTED(name));
    add_related(check, finding, (Str){first, name.length}, "the first is here");
    set_ibischk(finding, NULL);
    return finding;
}

bool check_unique(Check *check, Map *seen, Str name, const char *what) {
    const char *first = map_add(check->scratch, seen, name, name.start);
    if (first)
        report_duplicate(check, name, first, what);
    return !first;
}

/* The names seen so far for one kind of block, under the current parent. */
typedef struct {
    const Block *parent;
    Map names;
} Siblings;

static void check_against_siblings(Check *check, const Block *block) {
    KeywordId kind = block->keyword == KW_MODEL_SELECTOR ? KW_MODEL : block->keyword;
    Str name = block_name(block);
    if (!keywords[kind].named || !name.length || kind == KW_TEST_DATA || kind == KW_TEST_LOAD)
        return;
    Siblings *by_kind =
        check_remember(check, "siblings", KEYWORD_COUNT * sizeof(Siblings), &(bool){false});
    if (by_kind[kind].parent != block->parent)
        by_kind[kind] = (Siblings){.parent = block->parent};
    const char *first = map_add(check->arena, &by_kind[kind].names, block->key, name.start);
    if (first)
        set_ibischk(report_duplicate(check, name, first, keyword_label(block->keyword).text),
                    NUMBER_FOR(kind, [KW_MODEL] = "E0131"));
}

bool is_reserved_word(Str name) {
    return pin_kind_of(name) != PIN_SIGNAL || str_is(name, "NA");
}

void check_not_reserved(Check *check, Str name, const char *what) {
    if (is_reserved_word(name))
        set_severity(
            shares(report(check, &reserved_word, name,
                          "%s is a reserved word, and should not name %s", QUOTED(name), what),
                   (Datum){NULL, DATUM_RESERVED_WORD, name}),
            WARNING);
}

void check_pin_characters(Check *check, Str name) {
    size_t i = 0;
    while (i < name.length && (is_letter(name.start[i]) || is_digit(name.start[i])))
        i++;
    if (i < name.length)
        set_ibischk(invalidates(report(check, &pin_characters, name,
                                       "the pin name %s has '%c', which is not a letter or digit",
                                       QUOTED(name), name.start[i]),
                                datum_at(name)),
                    check->ast->kind == FILE_EMD ? "E6721" : "E0622");
}

static const struct {
    KeywordId keyword;
    const char *what;
} not_reserved[] = {
    {KW_INTERCONNECT_SET, "a set"}, {KW_EMD_SET, "a set"},       {KW_EMD_MODEL, "a model"},
    {KW_EMD_GROUP, "a group"},      {KW_PDN_DOMAIN, "a domain"}, {KW_PDN_MODEL, "a model"},
};

static void check_block(Check *check, const Block *block) {
    Str name = block_name(block);
    KeywordId keyword = block->keyword;
    check_against_siblings(check, block);
    if ((keyword == KW_MODEL || keyword == KW_MODEL_SELECTOR || keyword == KW_SUBMODEL) &&
        is_reserved_word(block->key))
        set_ibischk(report(check, &reserved_word, name,
                           "%s is a reserved word, and cannot name a [%s]", QUOTED(name),
                           keyword_name(keyword)),
                    NULL);
    for (size_t i = 0; i < COUNT_OF(not_reserved); i++)
        if (not_reserved[i].keyword == keyword)
            check_not_reserved(check, name, not_reserved[i].what);
    if (keyword == KW_EXTERNAL_CIRCUIT && (document_model(check->document, name) ||
                                           map_get(&check->document->submodel_named, name))) {
        Finding *finding =
            report(check, &duplicate_name, name,
                   "the circuit %s has the name of a model or submodel", QUOTED(name));
        set_severity(finding, WARNING);
        set_ibischk(finding, NULL);
    }
    if (keyword == KW_FILE_REV && str_is(name, "NA"))
        set_ibischk(report(check, &reserved_word, name, "[File Rev] needs a revision, not NA"),
                    NULL);
    if (keyword == KW_TEST_DATA || keyword == KW_TEST_LOAD) {
        const Block *first = document_block(check->document, keyword, name);
        if (first != block && name.length)
            report_duplicate(check, name, block_name(first).start, keyword_label(keyword).text);
    }
}

static void check_component(Check *check, const Component *component) {
    if (str_has(component->name, ' ') || str_has(component->name, '\t'))
        add_help(report(check, &blank_in_name, component->name, "the component name %s has a blank",
                        QUOTED(component->name)),
                 "use underscores; many tools read only the first word");
    FOR_EACH (const Pin, pin, component->pins)
        if (pin->kind != PIN_UNREADABLE)
            check_pin_characters(check, pin_name(pin));
}

const RuleSet syntax_name_rules = {
    RULES(&duplicate_name, &reserved_word, &blank_in_name, &pin_characters), .block = check_block,
    .component = check_component};
