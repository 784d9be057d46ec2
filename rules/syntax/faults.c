/* Reports the faults that the parser found. Each kind of fault has its own rule. */
#include "rules/syntax/faults.h"

#include "checker/engine/finding_extras.h"

#include "rules/shared/dependencies.h"
#include "rules/syntax/ibischk_numbers.h"

RULE(version, 9010, "syntax/version", ERROR, "[IBIS Ver] is missing, wrong or not first",
     "The version selects the rules of the whole file, so it is the first keyword (section 4). "
     "Without a valid one the file is checked as 7.2.",
     .effect = EFFECT_REFUSAL);
RULE(comment_char, 9011, "syntax/comment-char", ERROR, "[Comment Char] is malformed",
     "Its argument is the new character followed directly by '_char' (section 4). Letters, digits "
     "and + - . / = [ ] _ cannot start comments.",
     .ibischk = "E0917", .effect = EFFECT_REFUSAL);
RULE(malformed_keyword, 9012, "syntax/malformed-keyword", ERROR,
     "A keyword's brackets or position are wrong",
     "A keyword starts in column 1 and has both brackets, with no blank just inside them (section "
     "3.2).",
     .ibischk = "E0906 E0914", .effect = EFFECT_REFUSAL);
RULE(unknown_keyword, 9013, "syntax/unknown-keyword", ERROR, "IBIS has no such keyword",
     "A misspelt keyword is checked as the keyword that it resembles. The lines under any other "
     "unknown keyword are skipped (section 3.3).",
     .ibischk = "E0916",
     .help = "correct its name, or put the comment character before each line of this block",
     .effect = EFFECT_REFUSAL);
RULE(unchecked_block, 9014, "syntax/unchecked-block", NOTE, "An IBIS 8.0 block is not checked",
     "ibislint knows only part of IBIS 8.0. In a file of that version it skips the blocks that it "
     "does not know, such as those of SPIM and PSIJ, and says so once.",
     .file_wide = true, .effect = EFFECT_FORM);
RULE(misplaced_keyword, 9015, "syntax/misplaced-keyword", ERROR,
     "A keyword appears outside the block that it belongs to",
     "Any top-level keyword ends the open [Component] or [Model], so a [Diff Pin] after a [Model "
     "Selector] belongs to no component (section 3.3). Header keywords come first.",
     .ibischk = "E0102 E0501", .effect = EFFECT_REFUSAL);
RULE(lost_model_line, 9016, "syntax/missing-model-line", ERROR,
     "A model or waveform starts without its keyword line",
     "A second Model_type, or one outside any model, shows that the keyword line above it was "
     "deleted or commented out. So does a second fixture after the rows of a waveform.",
     .effect = EFFECT_REFUSAL);
RULE(too_new, 9017, "syntax/too-new", ERROR, "A feature is newer than the declared version",
     "Tools read a file by its [IBIS Ver] (section 4). Within 4.x and within 5.x this is a "
     "warning, because ibischk checks such a file by the rules of 4.2 or 5.1.",
     .effect = EFFECT_REFUSAL);
RULE(argument, 9018, "syntax/argument", ERROR,
     "A keyword's argument is missing or has too many words",
     "The name or value must be on the same line as the keyword. Model names have no blanks.",
     .effect = EFFECT_REFUSAL);
RULE(ignored_text, 9019, "syntax/ignored-text", ERROR, "Text follows a keyword that takes none",
     "If it is a table's first row, that row is lost. It is a warning on the few keywords where "
     "ibischk accepts it, such as [End External Model].",
     .effect = EFFECT_FORM);
RULE(headings, 9020, "syntax/headings", ERROR, "Column headings are missing or wrong",
     "Keywords such as [Pin] name their columns on the keyword's line (section 5). R_pin, L_pin "
     "and C_pin may come in any order; the others may not.",
     .effect = EFFECT_REFUSAL);
RULE(stray_text, 9021, "syntax/stray-text", ERROR, "A line belongs to no keyword",
     "The keyword above takes no further lines (section 3.2). Often this is a remark that lacks "
     "its comment character, or data whose keyword was lost.",
     .effect = EFFECT_REFUSAL);
RULE(after_end, 9022, "syntax/after-end", ERROR, "Text follows [End]",
     "Tools stop reading at [End], so models that are pasted after it do not exist.",
     .ibischk = "E0902", .file_wide = true, .effect = EFFECT_REFUSAL);
RULE(unknown_parameter, 9023, "syntax/unknown-subparameter", ERROR,
     "The keyword has no such subparameter",
     "Each keyword has its own subparameters (section 3.3). A misspelt name is checked as the "
     "subparameter that it resembles.",
     .ibischk = "E0535 E1206", .effect = EFFECT_REFUSAL);
RULE(parameter_form, 9024, "syntax/subparameter-form", ERROR,
     "A subparameter is written in the wrong form",
     "Each has one form: 'Name = number', 'Name word' or 'Name typ min max' (sections 5 to 12). A "
     "[Ramp] value is two numbers around a slash. Extra words at the end of a Port_map or Corner "
     "line are a warning, because ibischk accepts them.",
     .ibischk = "E0176 E1312 E1313 E3902", .effect = EFFECT_REFUSAL);
RULE(column_count, 9025, "syntax/column-count", ERROR, "A row has too few or too many fields",
     "Every column is present, with NA where there is no data (section 5).",
     .ibischk = "E1401 E1402 E4501 E4502", .effect = EFFECT_REFUSAL);
RULE(bad_number, 9026, "syntax/bad-number", ERROR, "A value is not a finite number",
     "A number is digits, an optional exponent, and optional letters, with no blank inside "
     "(section 3.2). NA is not allowed for typ or in a table's first column.",
     .ibischk = "E0149 E0178 E1106 E1209 E1909 E1922 E2011 E2017 E2019 E2708 E3103 E3233 E3808",
     .each_corner = true, .effect = EFFECT_REFUSAL);
RULE(decimal_comma, 9027, "syntax/decimal-comma", ERROR, "Numbers have a decimal comma",
     "A spreadsheet in a European locale writes these (section 3.2). It is reported once, and the "
     "values are checked as if they had points.",
     .ibischk = "E1909", .file_wide = true, .effect = EFFECT_RESULTS);
RULE(scale_letter, 9028, "syntax/scale-letter", WARNING, "A scale letter changes a value silently",
     "Scale letters are case-sensitive, and any other letter starts a unit that is ignored "
     "(section 3.2). So 1.0PF is one farad, 4.7K is 4.7, 1meg is a thousandth and 5MA is five "
     "million amperes.",
     .ibischk = "W1716", .each_corner = true, .effect = EFFECT_RESULTS);
RULE(bad_choice, 9029, "syntax/bad-choice", ERROR, "A word is not one of those allowed",
     "Model_type, Polarity and the like take one of a fixed list of words (sections 5, 6 and 12).",
     .ibischk = "E0158", .effect = EFFECT_REFUSAL);
RULE(letter_case, 9035, "syntax/letter-case", ERROR, "A word is in the wrong letter case",
     "Only keywords and the reserved words POWER, GND, NC and NA ignore case (section 3.2). "
     "Subparameters and their fixed values are case-sensitive, apart from the few that ibischk "
     "accepts in any case: those of [Package], column headings, matrix formats, Param and the EMI "
     "model's names. The file is checked as if the word were right.",
     .repairs = REPAIR_SPELLING, .effect = EFFECT_REFUSAL);
RULE(wrong_sign, 9030, "syntax/wrong-sign", ERROR,
     "A value is negative or zero where that has no meaning",
     "Capacitances, inductances, resistances and delays are not negative, and a fixture's "
     "resistance is above zero. It is an error for R_fixture, transit times, [Initial Delay], [PDN "
     "Model], a domain's percentage and the sections of a path, where ibischk fails it; elsewhere "
     "a warning.",
     .each_corner = true, .effect = EFFECT_RESULTS);
RULE(too_long, 9031, "syntax/too-long", ERROR, "A name or field is longer than IBIS allows",
     "Tools may cut it short, and then confuse it with another (section 5). It is a warning for a "
     "numeric field other than clock_div, and if a later version with the same major number allows "
     "the length.",
     .ibischk = "E1912", .effect = EFFECT_REFUSAL);
RULE(path, 9032, "syntax/path", ERROR, "A package or board path is malformed",
     "A section is 'Len=x', any of L, R and C, and '/'. Fork and Endfork balance.",
     .effect = EFFECT_REFUSAL);
RULE(switch_state, 9033, "syntax/switch-state", ERROR,
     "An entry of [Series Switch Groups] is malformed",
     "Each entry is On or Off, group names, and '/' (section 5).", .effect = EFFECT_REFUSAL);
RULE(ami_syntax, 9034, "syntax/ami-tree", ERROR,
     "The parentheses or quotes of an .ami file do not balance",
     "The file is one tree (section 10.3.2). After such a mistake the structure of the tree is not "
     "known, so the other checks of the file run only when it is corrected.",
     .ibischk = "E4619", .effect = EFFECT_REFUSAL);

static const Rule *const rule_of_fault[FAULT_KINDS + 1] = {
    [FAULT_VERSION] = &version,
    [FAULT_COMMENT_CHAR] = &comment_char,
    [FAULT_MALFORMED_KEYWORD] = &malformed_keyword,
    [FAULT_UNKNOWN_KEYWORD] = &unknown_keyword,
    [FAULT_UNCHECKED_BLOCK] = &unchecked_block,
    [FAULT_MISPLACED_KEYWORD] = &misplaced_keyword,
    [FAULT_MISSING_KEYWORD] = &lost_model_line,
    [FAULT_TOO_NEW] = &too_new,
    [FAULT_ARGUMENT] = &argument,
    [FAULT_IGNORED_TEXT] = &ignored_text,
    [FAULT_HEADINGS] = &headings,
    [FAULT_STRAY_TEXT] = &stray_text,
    [FAULT_AFTER_END] = &after_end,
    [FAULT_UNKNOWN_PARAMETER] = &unknown_parameter,
    [FAULT_PARAMETER_FORM] = &parameter_form,
    [FAULT_COLUMN_COUNT] = &column_count,
    [FAULT_BAD_NUMBER] = &bad_number,
    [FAULT_DECIMAL_COMMA] = &decimal_comma,
    [FAULT_SCALE_LETTER] = &scale_letter,
    [FAULT_BAD_CHOICE] = &bad_choice,
    [FAULT_LETTER_CASE] = &letter_case,
    [FAULT_WRONG_SIGN] = &wrong_sign,
    [FAULT_TOO_LONG] = &too_long,
    [FAULT_PATH] = &path,
    [FAULT_SWITCH_STATE] = &switch_state,
    [FAULT_AMI_SYNTAX] = &ami_syntax,
};

static void check_version_is_first(Check *check) {
    const Block *first = check->ast->blocks.items[0];
    const Block *declared = block_child(check->ast->root, KW_IBIS_VER);
    if (!declared) {
        Finding *finding = report(check, &version, first->heading, "the file has no [IBIS Ver]");
        add_help(finding, "start it with a line such as '[IBIS Ver] 5.1'");
    } else if (declared != first &&
               keywords[ast_block_at(check->ast, declared->heading.start - 1)->keyword].in_header) {
        report(check, &version, declared->heading, "[IBIS Ver] must be the first keyword");
    }
}

static void offer_spelling(Finding *finding, const char *spelling) {
    set_replacement(finding, spelling);
    add_help(finding, "ibislint --fix writes '%s'", spelling);
}

void check_spelling(Check *check, Str written, const char *words) {
    FaultList faults = {0};
    fault_check_case(check->scratch, &faults, written, word_like(words, written));
    FOR_EACH (const Fault, fault, faults)
        offer_spelling(report(check, &letter_case, written, "%s", fault->message), fault->spelling);
}

/* Declares the data that a fault invalidates, and which other faults are the same mistake. */
static void add_datum_use(const Check *check, Finding *finding, const Fault *fault) {
    const Block *block = ast_block_at(check->ast, fault->at.start);
    invalidates(finding, datum_at(fault->at));
    switch (fault->kind) {
    case FAULT_MISPLACED_KEYWORD:
        invalidates(finding, datum_keyword(block->parent, block->keyword));
        shares(finding, (Datum){fault->cut_from, DATUM_MISPLACED_KEYWORDS, NO_STR});
        break;
    case FAULT_SCALE_LETTER:
        shares(finding, (Datum){block, DATUM_SCALE_LETTER, number_suffix(fault->at)});
        break;
    /* A name with no suggested spelling is probably a line of another keyword. All such lines of a
     * block are folded together. */
    case FAULT_UNKNOWN_PARAMETER:
        shares(finding, (Datum){block, DATUM_UNKNOWN_PARAMETER, fault->help ? fault->at : NO_STR});
        break;
    case FAULT_TOO_NEW:
    case FAULT_MALFORMED_KEYWORD:
        shares(finding, (Datum){NULL, DATUM_SYNTAX_FAULT, str_of(fault->message)});
        break;
    case FAULT_LETTER_CASE: /* not folded, because --fix needs each finding in the list */
        break;
    default:
        shares(finding, (Datum){block, DATUM_SYNTAX_FAULT, str_of(fault->message)});
    }
}

static void report_fault(Check *check, const Fault *fault, size_t unlisted) {
    Finding *finding = report(check, rule_of_fault[fault->kind], fault->at, "%s", fault->message);
    set_ibischk(finding, fault->tolerated ? NULL : ibischk_number_of(fault, check->ast->kind));
    if (fault->tolerated)
        set_severity(finding, WARNING);
    if (fault->spelling)
        offer_spelling(finding, fault->spelling);
    if (fault->help)
        add_help(finding, "%s", fault->help);
    if (unlisted || fault->is_of_row)
        add_value(finding, "count", (double)unlisted + 1);
    if (unlisted)
        add_detail(finding, "the file has %zu more of this kind, which are not listed", unlisted);
    else
        add_datum_use(check, finding, fault);
}

static void check_file(Check *check) {
    size_t listed[FAULT_KINDS] = {0};
    FOR_EACH (const Fault, fault, check->ast->faults) {
        size_t most = most_row_faults(fault->kind);
        bool is_last = fault->is_of_row && ++listed[fault->kind] == most;
        report_fault(check, fault, is_last ? check->ast->row_faults[fault->kind] - most : 0);
    }
    if (check->ast->kind != FILE_AMI && !check->document->source.foreign)
        check_version_is_first(check);
}

const RuleSet syntax_fault_rules = {rule_of_fault, .file = check_file};
