/* Checks the values of an AMI parameter against its Type and Format. */
#include "rules/ami/ami.h"

RULE(bad_value, 9345, "ami/value-type", ERROR, "A value is not of the parameter's Type",
     "A String must be in double quotes, and no other Type may be. A Boolean is True or False. An "
     "Integer fits 32 bits, and has no point or negative exponent. Numbers have no scale letter or "
     "unit (section 10.3.4). Only AMI 5.0 has NA for an open bound.",
     .ibischk = "E4627 E4648", .effect = EFFECT_REFUSAL);
RULE(bad_format, 9346, "ami/format", ERROR, "A format has the wrong values for its kind",
     "Each format takes certain types (section 10.3.5) and a certain number of values. typ lies "
     "between min and max, a step is positive, sigma is not negative, and the rows of a Table are "
     "equally long. List_Tip has one string for each entry of a List.",
     .effect = EFFECT_REFUSAL);
RULE(bad_default, 9347, "ami/default", ERROR,
     "Default is not allowed here, or is not a value that the format offers",
     "Default must be one of the values that the List, Range, Corner, Increment or Steps allows. "
     "It cannot be used with Value, a Table, a distribution or Usage Out (section 10.3.3).",
     .ibischk = "E4650 E4662", .effect = EFFECT_REFUSAL);
RULE(tap_name, 9348, "ami/tap-name", ERROR, "A Tap parameter is not named by its tap number",
     "Tools find the order of the taps from their names: -1, 0, 1 and so on (section 10.11).",
     .ibischk = "E4627 E4665", .effect = EFFECT_REFUSAL);

static bool is_of_type(const AmiNode *node, Str type) {
    if (str_is_exactly(type, "String"))
        return node->kind == AMI_STRING;
    if (str_is_exactly(type, "Boolean"))
        return node->kind == AMI_WORD && is_listed_exactly("True False", node->text);
    double value = ami_number(node);
    if (str_is_exactly(type, "Integer"))
        return is_whole(value) && value >= INT32_MIN && value <= INT32_MAX &&
               !str_has(node->text, '.') && !str_has(str_skip(node->text, 1), '-');
    return is_known(value);
}

/* ibischk checks a reserved parameter's Type before its values, so a wrong Type decides the message
 * number. */
static bool has_wrong_type(const AmiParameter *parameter) {
    const AmiReserved *facts = ami_reserved_named(parameter->name);
    return facts && !is_listed_exactly(facts->types, parameter->type);
}

static bool check_literal(Check *check, const AmiParameter *parameter, const AmiNode *node,
                          Str type) {
    if (is_of_type(node, type))
        return true;
    Finding *finding =
        report(check, &bad_value, node->text, "%s is not a value of Type %s, as %s needs",
               QUOTED(node->text), PLAIN(type), PLAIN(parameter->name));
    set_ibischk(shares(finding, (Datum){parameter->node, DATUM_AMI_TYPE, type}),
                has_wrong_type(parameter) ? "E4627" : "E4648");
    if (node->kind == AMI_WORD && is_known(number_of(node->text)) &&
        number_suffix(node->text).length)
        add_help(finding, "an .ami file has no scale letters or units; write %g",
                 number_of(node->text));
    else if (str_is(type, "Boolean"))
        add_help(finding, "write True or False");
    return false;
}

static bool fail(Check *check, const AmiParameter *parameter, const AmiNode *at,
                 const char *problem) {
    report(check, &bad_format, at->kind == AMI_BRANCH ? ami_name(at) : at->text, "the %s of %s %s",
           ami_formats[parameter->format].name, PLAIN(parameter->name), problem);
    return false;
}

static bool check_table(Check *check, const AmiParameter *parameter) {
    const AmiNode *types = ami_child(parameter->node, "Type");
    const AmiNode *labels = str_is_exactly(ami_name(ami_operand(parameter, 0)), "Labels")
                                ? ami_operand(parameter, 0)
                                : NULL;
    const AmiNode *first = ami_operand(parameter, labels != NULL);
    if (!first)
        return fail(check, parameter, parameter->format_leaf, "has no rows");
    size_t width = first->items.count;
    bool fits = true;
    for (size_t i = 1; ami_item(types, i); i++)
        if (str_is_exactly(ami_item(types, i)->text, "Tap"))
            return fail(check, parameter, ami_item(types, i), "cannot have a column of Type Tap");
    for (size_t i = labels != NULL; ami_operand(parameter, i); i++) {
        const AmiNode *row = ami_operand(parameter, i);
        if (row->kind != AMI_BRANCH || !width || row->items.count != width)
            return fail(check, parameter, row, "needs rows in parentheses, all of one length");
        if (types->items.count > 2 && types->items.count != width + 1)
            return fail(check, parameter, types, "needs one Type, or one for each column");
        for (size_t column = 0; column < width; column++)
            fits &= check_literal(check, parameter, ami_item(row, column),
                                  ami_item(types, types->items.count > 2 ? column + 1 : 1)->text);
    }
    for (size_t column = 1; labels && column <= width; column++)
        if (labels->items.count != width + 1 || ami_item(labels, column)->kind != AMI_STRING)
            return fail(check, parameter, labels, "needs one quoted label for each column");
    return fits;
}

static bool check_literals(Check *check, const AmiParameter *parameter) {
    bool fits = true;
    for (size_t i = 0; ami_operand(parameter, i); i++) {
        const AmiNode *operand = ami_operand(parameter, i);
        bool is_open_bound = ami_is_bounded(parameter->format) && (i == 1 || i == 2) &&
                             str_is_exactly(operand->text, "NA") &&
                             check->ast->version == FIRST_AMI_VERSION;
        if (!is_open_bound)
            fits &= check_literal(check, parameter, operand,
                                  parameter->format == FORMAT_STEPS && i == 3 ? str_of("Integer")
                                                                              : parameter->type);
    }
    return fits;
}

static bool check_relations(Check *check, const AmiParameter *parameter) {
    double value[4];
    for (size_t i = 0; i < COUNT_OF(value); i++)
        value[i] = ami_number(ami_operand(parameter, i));
    AmiFormatId format = parameter->format;
    size_t last = ami_formats[format].operands - 1;
    if (ami_is_bounded(format) && (value[0] < value[1] || value[0] > value[2]))
        return fail(check, parameter, ami_operand(parameter, 0), "has its typ outside min and max");
    if ((format == FORMAT_INCREMENT || format == FORMAT_STEPS) && !(value[3] > 0))
        return fail(check, parameter, ami_operand(parameter, 3), "needs a last value above zero");
    if (format >= FORMAT_GAUSSIAN && value[last] < 0)
        return fail(check, parameter, ami_operand(parameter, last), "has a negative sigma");
    if (format == FORMAT_DJRJ && value[0] > value[1])
        return fail(check, parameter, ami_operand(parameter, 0), "has minDj above maxDj");
    if (format == FORMAT_CORNER && str_is_exactly(parameter->usage, "Out"))
        return fail(check, parameter, parameter->format_leaf, "cannot be used with Usage Out");
    return true;
}

static bool check_format(Check *check, const AmiParameter *parameter) {
    const AmiFormat *format = &ami_formats[parameter->format];
    size_t count = parameter->format_leaf->items.count - parameter->first_operand;
    if (!is_listed_exactly(format->types, parameter->type))
        return fail(check, parameter, parameter->format_leaf,
                    arena_format(check->scratch, "needs the Type %s", CHOICES(format->types)));
    if (!count || (format->operands && count != format->operands))
        return fail(check, parameter, parameter->format_leaf,
                    arena_format(check->scratch, "takes %s, but has %zu value%s", format->shape,
                                 count, plural(count)));
    if (parameter->format == FORMAT_TABLE)
        return check_table(check, parameter);
    return check_literals(check, parameter) && check_relations(check, parameter);
}

static bool check_default(Check *check, const AmiParameter *parameter) {
    const AmiNode *leaf = parameter->default_leaf;
    const AmiNode *value = ami_item(leaf, 1);
    bool has_format = parameter->format != FORMAT_NONE;
    if (has_format &&
        (parameter->format == FORMAT_VALUE || !ami_formats[parameter->format].takes_default))
        set_ibischk(report(check, &bad_default, ami_name(leaf),
                           "%s has %s, and so cannot have Default too", PLAIN(parameter->name),
                           ami_formats[parameter->format].name),
                    parameter->format == FORMAT_VALUE ? "E4650" : NULL);
    else if (leaf->items.count != 2)
        report(check, &bad_default, ami_name(leaf), "Default takes one value");
    else if (str_is_exactly(parameter->usage, "Out") &&
             (check->ast->version > FIRST_AMI_VERSION || !ami_reserved_named(parameter->name)))
        report(check, &bad_default, ami_name(leaf), "%s has Usage Out, and so cannot have Default",
               PLAIN(parameter->name));
    else if (!check_literal(check, parameter, value, parameter->type))
        return false;
    else if (has_format && !ami_is_offered(parameter, value))
        set_ibischk(
            report(check, &bad_default, value->text,
                   "the default %s is not a value that the %s of %s offers", PLAIN(value->text),
                   ami_formats[parameter->format].name, PLAIN(parameter->name)),
            parameter->format == FORMAT_LIST && !ami_reserved_named(parameter->name) ? "E4662"
                                                                                     : NULL);
    else
        return true;
    return false;
}

static void check_tips(Check *check, const AmiParameter *parameter, const AmiNode *tips) {
    if (parameter->format != FORMAT_LIST) {
        report(check, &bad_format, ami_name(tips), "List_Tip needs a List");
        return;
    }
    Map entry_of_tip = {0};
    Map tip_of_entry = {0};
    for (size_t i = 0; ami_operand(parameter, i) || ami_item(tips, i + 1); i++) {
        const AmiNode *entry = ami_operand(parameter, i);
        const AmiNode *tip = ami_item(tips, i + 1);
        if (!entry || !tip || tip->kind != AMI_STRING || !ami_value(tip).length) {
            fail(check, parameter, tips, "needs one quoted tip for each entry");
            return;
        }
        Str spelling = is_known(ami_number(entry))
                           ? str_of(arena_format(check->scratch, "%.17g", ami_number(entry)))
                           : entry->text;
        const AmiNode *other_entry = map_add(check->scratch, &entry_of_tip, tip->text, entry);
        const AmiNode *other_tip = map_add(check->scratch, &tip_of_entry, spelling, tip);
        if ((other_entry && !ami_same_value(other_entry, entry)) ||
            (other_tip && !str_equal(other_tip->text, tip->text))) {
            fail(check, parameter, tip, "needs equal tips for equal entries, and only for those");
            return;
        }
    }
}

bool ami_check_values(Check *check, const AmiParameter *parameter) {
    if (str_is_exactly(parameter->type, "Tap") &&
        !is_whole(ami_number(ami_item(parameter->node, 0))))
        set_ibischk(report(check, &tap_name, parameter->name,
                           "the Tap parameter %s is not named by a tap number",
                           QUOTED(parameter->name)),
                    has_wrong_type(parameter) ? "E4627" : "E4665");
    if (parameter->format != FORMAT_NONE && !check_format(check, parameter))
        return false;
    const AmiNode *tips = ami_child(parameter->node, "List_Tip");
    if (tips)
        check_tips(check, parameter, tips);
    return !parameter->default_leaf || check_default(check, parameter);
}

const RuleSet ami_value_rules = {.rules = RULES(&bad_value, &bad_format, &bad_default, &tap_name)};
