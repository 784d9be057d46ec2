/* Flattens the parameters of an .ami file. */
#include "checker/model/ami_parameter.h"
#include "checker/release/facts.h"

/* Returns a value in a normal form, so that its spelling does not matter. */
static Str plain_value(Arena *arena, const AmiNode *node) {
    if (node && node->kind == AMI_BRANCH) {
        Text row = {.arena = arena};
        for (size_t i = 0; ami_item(node, i); i++)
            text_join(&row, " ", plain_value(arena, ami_item(node, i)));
        return text_str(&row);
    }
    return is_known(ami_number(node)) ? str_of(arena_format(arena, "%.9g", ami_number(node) + 0.0))
                                      : ami_value(node);
}

/* Returns the value or values that a simulator uses unless the user chooses others. */
static Str default_of(Arena *arena, const AmiParameter *parameter) {
    if (parameter->format != FORMAT_CORNER &&
        (parameter->format < FORMAT_TABLE || parameter->format == FORMAT_NONE))
        return plain_value(arena, ami_default(parameter));
    Text values = {.arena = arena};
    for (size_t i = 0; ami_operand(parameter, i); i++)
        if (!str_is_exactly(ami_name(ami_operand(parameter, i)), "Labels"))
            text_join(&values, " ", plain_value(arena, ami_operand(parameter, i)));
    return text_str(&values);
}

static const char *lost_entry(Arena *arena, const AmiParameter *old, const AmiParameter *new) {
    Map offered = {0};
    set_add(arena, &offered, plain_value(arena, ami_default(new)));
    for (size_t i = 0; new->format == FORMAT_LIST &&ami_operand(new, i); i++)
        set_add(arena, &offered, plain_value(arena, ami_operand(new, i)));
    for (size_t i = 0; ami_operand(old, i); i++) {
        const AmiNode *entry = ami_operand(old, i);
        bool is_offered = ami_is_bounded(new->format)
                              ? ami_is_offered(new, entry)
                              : map_get(&offered, plain_value(arena, entry)) != NULL;
        if (!is_offered)
            return arena_format(arena, "no longer offers %s", PLAIN(entry->text));
    }
    return NULL;
}

static double step_of(const AmiParameter *parameter) {
    double last = ami_number(ami_operand(parameter, 3));
    if (parameter->format == FORMAT_STEPS)
        return (ami_number(ami_operand(parameter, 2)) - ami_number(ami_operand(parameter, 1))) /
               last;
    return parameter->format == FORMAT_INCREMENT ? last : 0;
}

static const char *loss_of(Arena *arena, const AmiParameter *old, const AmiParameter *new) {
    const double rounding = 1e-6;
    if (old->format == FORMAT_LIST)
        return lost_entry(arena, old, new);
    if (!ami_is_bounded(old->format))
        return NULL;
    double low = ami_number(ami_operand(old, 1));
    double high = ami_number(ami_operand(old, 2));
    if (!ami_is_bounded(new->format))
        return low < high
                   ? arena_format(arena, "could be anything from %g to %g, and no longer can", low,
                                  high)
                   : NULL;
    double new_low = ami_number(ami_operand(new, 1));
    double new_high = ami_number(ami_operand(new, 2));
    if (new_low > low || new_high < high)
        return arena_format(arena, "ran from %g to %g, and now runs from %g to %g", low, high,
                            new_low, new_high);
    double steps = step_of(old) / step_of(new);
    bool is_coarser =
        step_of(new) > 0 && (round(steps) < 1 || fabs(steps - round(steps)) > rounding);
    return is_coarser
               ? arena_format(arena, "now goes in steps of %g, which leave out values that it had",
                              step_of(new))
               : NULL;
}

const char *lost_choices(Arena *arena, const AmiNode *old, const AmiNode *new) {
    AmiParameter before = ami_parameter(old);
    AmiParameter now = ami_parameter(new);
    return loss_of(arena, &before, &now);
}

static void add_parameter(Arena *arena, Fact *file, const AmiNode *node, Str path) {
    AmiParameter parameter = ami_parameter(node);
    Str value = default_of(arena, &parameter);
    Fact *fact = add_named(arena, file, KW_NONE, "parameter", path);
    fact->at = parameter.name;
    fact->may_be_renamed = true;
    fact->clues[0] = str_of(arena_format(arena, "%s %s %d %s", PLAIN(parameter.usage),
                                         PLAIN(parameter.type), parameter.format, PLAIN(value)));
    /* A Table has a type for each column. */
    Text types = {.arena = arena};
    for (size_t i = 1; ami_item(ami_child(node, "Type"), i); i++)
        text_join(&types, " ", ami_value(ami_item(ami_child(node, "Type"), i)));
    if (parameter.type.length)
        add_words(arena, fact, FACT_WORDS, "the Type", path, text_str(&types))->at = parameter.type;
    if (parameter.usage.length)
        add_words(arena, fact, FACT_WORDS, "the Usage", path, parameter.usage);
    /* The model sets the value of an Out parameter, so its default means nothing. */
    Fact *given =
        add_words(arena, fact, str_is_exactly(path, "AMI_Version") ? FACT_REMARK : FACT_WORDS,
                  "the default", path, value);
    given->at = parameter.name;
    given->is_unread = str_is_exactly(parameter.usage, "Out");
    add_fact(arena, fact,
             (Fact){FACT_CHOICES, .owner = path, .at = parameter.name, .source = node});
}

/* Parameters are named by their paths, as a simulator passes them. A path does not include
 * Reserved_Parameters or Model_Specific. */
static void add_group(Arena *arena, Fact *file, const AmiNode *group, const char *prefix) {
    for (size_t i = 1; ami_item(group, i); i++) {
        const AmiNode *item = ami_item(group, i);
        if (item->kind != AMI_BRANCH || str_is_exactly(ami_name(item), "Description"))
            continue;
        const char *path = arena_format(arena, "%s%s", prefix, PLAIN(ami_name(item)));
        if (ami_is_parameter(item))
            add_parameter(arena, file, item, str_of(path));
        else
            add_group(arena, file, item, group->parent ? arena_format(arena, "%s.", path) : "");
    }
}

/* A simulator passes the root's name to the executable too. */
void add_ami_facts(Arena *arena, Fact *file, const AmiNode *tree) {
    file->home = ami_name(tree);
    add_words(arena, file, FACT_REMARK, "the name of the root", NO_STR, ami_name(tree));
    add_group(arena, file, tree, "");
}
