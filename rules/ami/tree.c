/* Checks the structure of an .ami tree: its sections, groups, parameters and leaves. */
#include "grammar/base/suggest.h"
#include "rules/ami/ami.h"

RULE(structure, 9340, "ami/structure", ERROR,
     "A branch or word is not allowed at its place in the tree",
     "The root has a name, Reserved_Parameters, and optionally Description and Model_Specific "
     "(section 10.3.2). Groups hold parameters, and parameters hold leaves; neither is empty. From "
     "AMI 5.1, Reserved_Parameters comes first and starts with AMI_Version.",
     .ibischk = "E4624 E4644", .effect = EFFECT_REFUSAL);
RULE(duplicate, 9341, "ami/duplicate", ERROR, "Two branches of one parent have the same name",
     "Parameters, groups and leaves are found by name, so each name may appear only once (section "
     "10.3.3).",
     .ibischk = "E4640 E4642 E4647 E4666", .effect = EFFECT_REFUSAL);
RULE(missing_leaf, 9342, "ami/missing-leaf", ERROR, "A parameter lacks Usage, Type or a value",
     "A parameter needs Usage, Type, and either exactly one format or Default (section 10.3.3). A "
     "reserved parameter of AMI 5.0 may leave out Usage and Type together.",
     .ibischk = "E4630 E4641 E4707", .effect = EFFECT_REFUSAL);
RULE(long_text, 9344, "ami/long-description", NOTE, "A line of a Description is very long",
     "IBIS advises at most 1024 characters a line, so that tools can show it (section 10.3.4).",
     .effect = EFFECT_FORM);
RULE(bad_leaf, 9343, "ami/bad-leaf", ERROR, "Usage, Type or Description has a wrong value",
     "Usage is In, Out, InOut, Info or, from 6.1, Dep. Type is Float, Integer, String, Boolean, "
     "Tap or UI. Description is one string. All are case-sensitive (section 10.3.4). The same "
     "Usage written twice is not ambiguous, so it is only a warning.",
     .effect = EFFECT_REFUSAL);

static const char usages[] = "In Out InOut Info Dep";
static const char types[] = "Float Integer String Boolean Tap UI";
static const char leaves[] = "Usage Type Default Description List_Tip Format Value Range List "
                             "Corner Increment Steps Table Gaussian Dual-Dirac DjRj";

static const char *number_of_duplicate(const AmiNode *item) {
    if (is_listed_exactly(leaves, ami_name(item)))
        return "E4640";
    if (!item->parent->parent)
        return "E4642";
    return str_is_exactly(ami_name(item->parent), "Reserved_Parameters") ? "E4647" : "E4666";
}

/* Returns whether an item is a branch with a name that is new in its parent. Reports it if not. */
static bool check_item(Check *check, const AmiNode *item, Map *seen) {
    if (item->kind != AMI_BRANCH) {
        report(check, &structure, item->text, "%s appears outside any leaf", QUOTED(item->text));
        return false;
    }
    if (!ami_item(item, 0) || ami_item(item, 0)->kind != AMI_WORD) {
        report(check, &structure, ami_name(item), "this branch has no name");
        return false;
    }
    const AmiNode *first = map_add(check->scratch, seen, ami_name(item), item);
    if (first) {
        Finding *finding = report(check, &duplicate, ami_name(item), "%s appears twice in %s",
                                  QUOTED(ami_name(item)), PLAIN(ami_name(item->parent)));
        add_related(check, finding, ami_name(first), "the first is here");
        set_ibischk(finding, number_of_duplicate(item));
    }
    return !first;
}

static void check_description(Check *check, const AmiNode *leaf) {
    enum { MAX_AMI_LINE_LENGTH = 1024 };
    if (leaf->items.count != 2 || ami_item(leaf, 1)->kind != AMI_STRING) {
        report(check, &bad_leaf, ami_name(leaf), "Description is one string in double quotes");
        return;
    }
    for (Str rest = ami_value(ami_item(leaf, 1)); rest.length;) {
        size_t length = str_next_part(&rest, '\n').length;
        if (length > MAX_AMI_LINE_LENGTH) {
            report(check, &long_text, ami_name(leaf),
                   "this Description has a line of %zu characters", length);
            return;
        }
    }
}

static bool check_words(Check *check, const AmiNode *leaf, const char *allowed,
                        bool may_have_several) {
    if (leaf->items.count < 2 || (leaf->items.count > 2 && !may_have_several)) {
        bool is_repeat = leaf->items.count == 3 && str_is_exactly(ami_name(leaf), "Usage") &&
                         str_equal(ami_item(leaf, 1)->text, ami_item(leaf, 2)->text);
        set_severity(
            report(check, &bad_leaf, ami_name(leaf), "%s takes one word", PLAIN(ami_name(leaf))),
            is_repeat ? WARNING : ERROR);
        if (!is_repeat)
            return false;
    }
    for (size_t i = 1; ami_item(leaf, i); i++) {
        Str word = ami_item(leaf, i)->text;
        if (!is_listed_exactly(allowed, word)) {
            suggest(report(check, &bad_leaf, word, "%s cannot be %s; it must be %s",
                           PLAIN(ami_name(leaf)), QUOTED(word), CHOICES(allowed)),
                    suggest_among(word, allowed));
            return false;
        }
    }
    return true;
}

static void report_unknown_leaf(Check *check, const AmiNode *leaf, const AmiParameter *parameter) {
    Str name = ami_name(leaf);
    if (str_is_exactly(name, "Format") && ami_value(ami_item(leaf, 1)).length)
        name = ami_item(leaf, 1)->text;
    Finding *finding =
        report(check, &structure, name, "%s is not a leaf of a parameter, but appears in %s",
               QUOTED(name), PLAIN(parameter->name));
    if (!str_is_exactly(ami_name(leaf), "Format"))
        set_ibischk(finding,
                    str_is_exactly(ami_name(parameter->node->parent), "Reserved_Parameters")
                        ? "E4624"
                        : "E4644");
    if (str_starts_with(name, "Label"))
        add_help(finding, "the names of a List's entries go in List_Tip, from AMI 6.0");
    else
        suggest(finding, suggest_among(name, leaves));
}

/* Returns whether every leaf is valid. Only then can a leaf be reported as missing. */
static bool check_leaves(Check *check, const AmiParameter *parameter) {
    Map seen = {0};
    bool are_valid = true;
    for (size_t i = 1; ami_item(parameter->node, i); i++) {
        const AmiNode *leaf = ami_item(parameter->node, i);
        Str name = ami_name(leaf);
        if (!check_item(check, leaf, &seen)) {
            are_valid = false;
        } else if (str_is_exactly(name, "Usage")) {
            are_valid &= check_words(
                check, leaf, check->ast->version >= 61 ? usages : "In Out InOut Info", false);
        } else if (str_is_exactly(name, "Type")) {
            are_valid &= check_words(check, leaf, types, parameter->format == FORMAT_TABLE);
        } else if (str_is_exactly(name, "Description")) {
            check_description(check, leaf);
        } else if (ami_format_of(leaf) != FORMAT_NONE && leaf != parameter->format_leaf) {
            report(check, &duplicate, name, "%s has a second format", QUOTED(parameter->name));
        } else if (ami_format_of(leaf) == FORMAT_NONE &&
                   !is_listed_exactly("Default List_Tip", name)) {
            report_unknown_leaf(check, leaf, parameter);
            are_valid &= str_starts_with(name, "Label");
        }
    }
    return are_valid;
}

static void check_parameter(Check *check, const AmiNode *node, bool is_reserved) {
    AmiParameter parameter = ami_parameter(node);
    if (!check_leaves(check, &parameter))
        return;
    bool may_be_brief =
        is_reserved && check->ast->version == FIRST_AMI_VERSION && !parameter.usage.length;
    const char *missing = NULL;
    bool lacks_usage = !parameter.usage.length && !may_be_brief;
    if (lacks_usage)
        missing = "Usage";
    else if (!parameter.type.length && !may_be_brief)
        missing = "Type";
    else if (!parameter.format_leaf && !parameter.default_leaf)
        missing = "format or Default";
    if (missing)
        set_ibischk(report(check, &missing_leaf, parameter.name, "the parameter %s has no %s",
                           QUOTED(parameter.name), missing),
                    lacks_usage ? "E4630" : NULL);
    else if ((!parameter.type.length || ami_check_values(check, &parameter)) && is_reserved)
        ami_check_reserved(check, &parameter);
}

static void check_group(Check *check, const AmiNode *group, bool is_reserved) {
    Map seen = {0};
    if (!is_reserved && !ami_item(group, 1))
        set_ibischk(report(check, &structure, ami_name(group), "%s is empty; leave it out",
                           QUOTED(ami_name(group))),
                    "E4644");
    for (size_t i = 1; ami_item(group, i); i++) {
        const AmiNode *item = ami_item(group, i);
        if (!check_item(check, item, &seen))
            continue;
        if (!is_reserved && ami_is_parameter(item))
            ami_check_specific_name(check, ami_name(item));
        if (str_is_exactly(ami_name(item), "Description") && !ami_is_parameter(item))
            check_description(check, item);
        else if (is_reserved && !ami_check_reserved_name(check, ami_name(item)))
            continue;
        else if (is_reserved || ami_is_parameter(item))
            check_parameter(check, item, is_reserved);
        else
            check_group(check, item, false);
    }
}

static void check_order(Check *check, const AmiNode *reserved) {
    const AmiNode *specific = ami_child(check->ast->ami, "Model_Specific");
    const AmiNode *version = ami_child(reserved, "AMI_Version");
    if (!version)
        return;
    if (specific && specific->text.start < reserved->text.start)
        report(check, &structure, ami_name(reserved),
               "Reserved_Parameters must come before Model_Specific");
    size_t first = ami_item(reserved, 1) == ami_child(reserved, "Description") ? 2 : 1;
    if (version != ami_item(reserved, first))
        report(check, &structure, ami_name(version),
               "AMI_Version must be the first reserved parameter");
}

static void check_file(Check *check) {
    static const char sections[] = "Reserved_Parameters Model_Specific Description";
    const AmiNode *root = check->ast->ami;
    Map seen = {0};
    if (!root || !check_item(check, root, &(Map){0}))
        return;
    bool is_understood = true;
    for (size_t i = 1; ami_item(root, i); i++) {
        const AmiNode *item = ami_item(root, i);
        Str name = ami_name(item);
        if (!check_item(check, item, &seen))
            continue;
        if (str_is_exactly(name, "Description")) {
            check_description(check, item);
        } else if (is_listed_exactly(sections, name)) {
            check_group(check, item, str_is_exactly(name, "Reserved_Parameters"));
        } else {
            Finding *finding = report(check, &structure, name,
                                      "%s cannot appear directly in the root, which holds %s",
                                      QUOTED(name), CHOICES(sections));
            suggest(finding, suggest_among(name, sections));
            is_understood = false;
        }
    }
    const AmiNode *reserved = ami_child(root, "Reserved_Parameters");
    if (reserved)
        check_order(check, reserved);
    else if (is_understood)
        report(check, &structure, ami_name(root), "the root has no Reserved_Parameters");
}

const RuleSet ami_tree_rules = {RULES(&structure, &duplicate, &missing_leaf, &long_text, &bad_leaf),
                                .file = check_file};
