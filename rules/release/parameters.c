/* The parameters of an .ami file, against those of the earlier release. */
#include "rules/ami/ami.h"
#include "rules/release/matching.h"

/* By their paths, as a simulator passes them: without the two sections. */
static void collect(Arena *arena, Map *found, const AmiNode *group, const char *prefix) {
    for (size_t i = 1; ami_item(group, i); i++) {
        const AmiNode *item = ami_item(group, i);
        if (item->kind != AMI_BRANCH || str_is_exactly(ami_name(item), "Description"))
            continue;
        const char *path = arena_format(arena, "%s%s", prefix, PLAIN(ami_name(item)));
        if (ami_is_parameter(item))
            map_add(arena, found, str_of(path), item);
        else
            collect(arena, found, item, group->parent ? arena_format(arena, "%s.", path) : "");
    }
}

/* A value whose spelling does not matter. */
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

static bool is_bounded(const AmiParameter *parameter) {
    return parameter->format == FORMAT_RANGE || parameter->format == FORMAT_INCREMENT ||
           parameter->format == FORMAT_STEPS;
}

/* All that a simulator takes unless the user picks otherwise. */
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
        bool is_offered = is_bounded(new) ? ami_is_offered(new, entry)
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
    if (!is_bounded(old))
        return NULL;
    double low = ami_number(ami_operand(old, 1));
    double high = ami_number(ami_operand(old, 2));
    if (!is_bounded(new))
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

static void compare_parameter(Comparison *comparison, Str path, const AmiNode *old_node,
                              const AmiNode *new_node) {
    Arena *scratch = comparison->check->scratch;
    AmiParameter old = ami_parameter(old_node);
    AmiParameter new = ami_parameter(new_node);
    if (old.type.length && new.type.length && !str_equal(old.type, new.type))
        report_changed(comparison, new.type, arena_format(scratch, "the Type of %s", PLAIN(path)),
                       old.type, new.type);
    else if (old.usage.length && new.usage.length && !str_equal(old.usage, new.usage))
        report_changed(comparison, new.usage, arena_format(scratch, "the Usage of %s", PLAIN(path)),
                       old.usage, new.usage);
    Str before = default_of(scratch, &old);
    Str now = default_of(scratch, &new);
    if (!str_equal(before, now) && !str_is_exactly(new.usage, "Out"))
        report_changed(comparison, new.name,
                       arena_format(scratch, "the default of %s", PLAIN(path)), before, now)
            ->severity = str_is_exactly(path, "AMI_Version") ? NOTE : WARNING;
    const char *loss = loss_of(scratch, &old, &new);
    if (loss)
        report_narrowed(comparison, new.name, path, loss);
}

static Str name_of_parameter(const void *branch) {
    return ami_name(branch);
}

static Str identity_of_parameter(Arena *arena, const void *branch) {
    AmiParameter parameter = ami_parameter(branch);
    return str_of(arena_format(arena, "%s %s %d %s", PLAIN(parameter.usage), PLAIN(parameter.type),
                               parameter.format, PLAIN(default_of(arena, &parameter))));
}

void compare_parameter_trees(Comparison *comparison, const Ast *old, const Ast *new) {
    Arena *scratch = comparison->check->scratch;
    Map before = {0};
    Map now = {0};
    if (!new->ami || new->faults.count)
        return;
    collect(scratch, &before, old->ami, "");
    collect(scratch, &now, new->ami, "");
    Matching tree = {"parameter", &before, &now, name_of_parameter, .home = ami_name(new->ami)};
    matching_find_renames(scratch, &tree, identity_of_parameter);
    FOR_EACH (const MapEntry, entry, before.entries) {
        const AmiNode *node = matching_follow(comparison, &tree, entry->key);
        if (node)
            compare_parameter(comparison, name_now(&tree.renamed, entry->key), entry->value, node);
    }
    matching_report_added(comparison, &tree);
}
