/* Reads the usage, type and format of an .ami parameter. */
#include "checker/model/ami_parameter.h"

#define ANY_TYPE "Float UI Integer Tap String Boolean"
#define NUMERIC "Float UI Integer Tap"

/* The types that each format allows are from section 10.3.7. */
const AmiFormat ami_formats[FORMAT_NONE] = {
    [FORMAT_VALUE] = {"Value", 1, "one value", ANY_TYPE, true},
    [FORMAT_RANGE] = {"Range", 3, "typ, min and max", NUMERIC, true},
    [FORMAT_LIST] = {"List", 0, "one or more values", ANY_TYPE, true},
    [FORMAT_CORNER] = {"Corner", 3, "typ, slow and fast", ANY_TYPE, true},
    [FORMAT_INCREMENT] = {"Increment", 4, "typ, min, max and a step", NUMERIC, true},
    [FORMAT_STEPS] = {"Steps", 4, "typ, min, max and a number of steps", NUMERIC, true},
    [FORMAT_TABLE] = {"Table", 0, "one or more rows", "Float UI Integer String Boolean", false},
    [FORMAT_GAUSSIAN] = {"Gaussian", 2, "mean and sigma", "Float UI", false},
    [FORMAT_DUAL_DIRAC] = {"Dual-Dirac", 3, "two means and sigma", "Float UI", false},
    [FORMAT_DJRJ] = {"DjRj", 3, "minDj, maxDj and sigma", "Float UI", false},
};

static bool is_leaf(const AmiNode *node) {
    return node && ami_item(node, 1) && ami_item(node, 1)->kind != AMI_BRANCH;
}

bool ami_is_parameter(const AmiNode *branch) {
    if (is_leaf(ami_child(branch, "Usage")) || is_leaf(ami_child(branch, "Type")) ||
        is_leaf(ami_child(branch, "Default")))
        return true;
    for (size_t i = 1; ami_item(branch, i); i++)
        if (is_leaf(ami_item(branch, i)) && ami_format_of(ami_item(branch, i)) != FORMAT_NONE)
            return true;
    return false;
}

static bool spells_out_format(const AmiNode *leaf) {
    return str_is_exactly(ami_name(leaf), "Format");
}

AmiFormatId ami_format_of(const AmiNode *leaf) {
    Str name = ami_value(ami_item(leaf, spells_out_format(leaf)));
    AmiFormatId format = FORMAT_VALUE;
    while (format < FORMAT_NONE && !str_is_exactly(name, ami_formats[format].name))
        format++;
    return format;
}

AmiParameter ami_parameter(const AmiNode *branch) {
    AmiParameter parameter = {
        .node = branch,
        .name = branch ? ami_name(branch) : NO_STR,
        .usage = ami_value(ami_item(ami_child(branch, "Usage"), 1)),
        .type = ami_value(ami_item(ami_child(branch, "Type"), 1)),
        .format = FORMAT_NONE,
        .default_leaf = ami_child(branch, "Default"),
    };
    for (size_t i = 1; ami_item(branch, i) && !parameter.format_leaf; i++) {
        const AmiNode *leaf = ami_item(branch, i);
        if (leaf->kind == AMI_BRANCH && ami_format_of(leaf) != FORMAT_NONE) {
            parameter.format = ami_format_of(leaf);
            parameter.format_leaf = leaf;
            parameter.first_operand = 1U + spells_out_format(leaf);
        }
    }
    return parameter;
}

AmiParameter ami_reserved_parameter(const Ast *ast, const char *name) {
    return ami_parameter(ami_child(ami_child(ast->ami, "Reserved_Parameters"), name));
}

const AmiNode *ami_operand(const AmiParameter *parameter, size_t index) {
    return ami_item(parameter->format_leaf, parameter->first_operand + index);
}

const AmiNode *ami_default(const AmiParameter *parameter) {
    return parameter->default_leaf ? ami_item(parameter->default_leaf, 1)
                                   : ami_operand(parameter, 0);
}

bool ami_offers(const AmiParameter *parameter, const char *value) {
    for (size_t i = 0; ami_operand(parameter, i); i++)
        if (str_is_exactly(ami_value(ami_operand(parameter, i)), value))
            return true;
    return str_is_exactly(ami_value(ami_default(parameter)), value);
}

/* A fraction of one step. It is needed because decimal fractions are not exact in binary. */
static const double GRID_TOLERANCE = 1e-6;

double ami_number(const AmiNode *node) {
    return node && node->kind == AMI_WORD && !number_suffix(node->text).length
               ? number_of(node->text)
               : NAN;
}

bool ami_is_bounded(AmiFormatId format) {
    return format == FORMAT_RANGE || format == FORMAT_INCREMENT || format == FORMAT_STEPS;
}

bool ami_same_value(const AmiNode *a, const AmiNode *b) {
    return is_known(ami_number(a)) ? ami_number(a) == ami_number(b) : str_equal(a->text, b->text);
}

bool ami_is_offered(const AmiParameter *parameter, const AmiNode *value) {
    if (!ami_is_bounded(parameter->format)) {
        for (size_t i = 0; ami_operand(parameter, i); i++)
            if (ami_same_value(ami_operand(parameter, i), value))
                return true;
        return false;
    }
    double number = ami_number(value);
    double low = ami_number(ami_operand(parameter, 1));
    double high = ami_number(ami_operand(parameter, 2));
    double last = ami_number(ami_operand(parameter, 3));
    double steps = (number - ami_number(ami_operand(parameter, 0))) /
                   (parameter->format == FORMAT_STEPS ? (high - low) / last : last);
    return !(number < low || number > high) && !(fabs(steps - round(steps)) > GRID_TOLERANCE);
}

void ami_read_version(Ast *ast) {
    AmiParameter declared = ami_parameter(ami_find_reserved_leniently(ast, "AMI_Version"));
    int version = version_of(ami_value(ami_default(&declared)));
    ast->version_declared = ast->ami && (!declared.node || version > FIRST_AMI_VERSION);
    if (ast->version_declared)
        ast->version = declared.node ? version : FIRST_AMI_VERSION;
}
