/* A file against its earlier release, as a whole. */
#include "checker/os/path.h"
#include "rules/release/release.h"

#include <string.h>

RULE(same_revision, 9486, "release/same-revision", WARNING,
     "The content has changed, but [File Rev] has not",
     "Users tell releases apart by [File Rev] (section 4). Changes to comments, notes, layout and "
     "order do not count. Neither do rows that are added or removed along the same curve.",
     .needs_earlier = true, .file_wide = true, .effect = EFFECT_FORM);

RULE(lower_revision, 9488, "release/lower-revision", WARNING, "[File Rev] is lower than before",
     "Users take the higher number for the newer file (section 4). 1.10 after 1.9 is not reported, "
     "nor is the reverse.",
     .help = "raise it above the earlier one, or check that the two releases are not exchanged",
     .needs_earlier = true, .file_wide = true, .effect = EFFECT_FORM);

/* A companion of one named file has its counterpart in the same place beside the earlier one. */
static const char *counterpart_of(Check *check) {
    const Earlier *earlier = check->plan->earlier;
    Str own = str_of(check->file->path);
    const char *path = map_get(&earlier->counterparts, own);
    if (path || !earlier->new_folder.length || !path_is_inside(own, earlier->new_folder))
        return path;
    path = path_join(check->arena, earlier->old_folder, str_skip(own, earlier->new_folder.length));
    return mounts_inspect(check->file->library->mounts, path).type == PATH_FILE ? path : NULL;
}

/* Both as a decimal number and part by part, since makers count in either way. */
static bool is_lower(Arena *arena, Str revision, Str other) {
    if (number_of(revision) >= number_of(other))
        return false;
    while (revision.length && other.length) {
        double parts[] = {number_of(arena_str(arena, str_next_part(&revision, '.'))),
                          number_of(arena_str(arena, str_next_part(&other, '.')))};
        if (parts[0] != parts[1])
            return parts[0] < parts[1];
    }
    return other.length > 0;
}

static void check_revision(const Comparison *comparison) {
    Check *check = comparison->check;
    const Block *before = block_child(comparison->old->ast.root, KW_FILE_REV);
    const Block *now = block_child(check->ast->root, KW_FILE_REV);
    if (before && now && is_lower(check->scratch, block_name(now), block_name(before)))
        report(check, &lower_revision, block_name(now), "[File Rev] went down from %s to %s",
               QUOTED(block_name(before)), QUOTED(block_name(now)));
    if (before && now && str_equal(block_name(before), block_name(now)) &&
        (comparison->has_changed ||
         block_digest(comparison->old->ast.root) != block_digest(check->ast->root)))
        add_help(report(check, &same_revision, block_name(now),
                        "the content has changed, but [File Rev] is still %s",
                        QUOTED(block_name(now))),
                 "raise it, so that users can tell the two apart");
}

static void report_member(Comparison *comparison, const MemberChange *member) {
    Str at = file_heading(comparison->check);
    Finding *finding = NULL;
    if (member->kind == MEMBER_GONE)
        finding = report_gone(comparison, at, "file", member->name,
                              str_of(member->now ? member->now : ""));
    else if (member->kind == MEMBER_ADDED)
        finding = report_added(comparison, at, "file", member->name);
    else
        finding = report_differing(comparison, at, "file", member->name);
    if (member->is_document)
        finding->severity = NOTE;
}

static Comparison *comparison_of(Check *check) {
    bool is_new = false;
    return check_remember(check, "comparison", sizeof(Comparison), &is_new);
}

static void check_file(Check *check) {
    const Earlier *earlier = check->plan->earlier;
    if (!earlier)
        return;
    Comparison comparison = {check, .old_path = counterpart_of(check)};
    if (earlier->anchor && strcmp(earlier->anchor, check->file->path) == 0)
        FOR_EACH (const MemberChange, member, earlier->members)
            report_member(&comparison, member);
    if (map_get(&earlier->added, str_of(check->file->path)))
        report_added(&comparison, file_heading(check), "file",
                     path_name(str_of(check->file->path)));
    if (!comparison.old_path || check->document->source.foreign ||

        (strcmp(comparison.old_path, check->file->path) == 0 && !check->file->is_standard_input))
        return;
    comparison.old = read_earlier(check, comparison.old_path, check->ast->kind);
    comparison.has_changed = false;
    if (!comparison.old)
        return;
    if (check->ast->kind == FILE_AMI) {
        compare_parameter_trees(&comparison, &comparison.old->ast, check->ast);
        return;
    }
    match_models(&comparison);
    compare_components(&comparison);
    compare_definitions(&comparison);
    Moves moves = {0};
    compare_values(&comparison, &moves, comparison.old->ast.root, check->ast->root, NULL);
    report_moves(&comparison, &moves, file_heading(check));
    *comparison_of(check) = comparison;
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)model;
    if (check->plan->earlier && comparison_of(check)->old)
        compare_model(comparison_of(check), circuit);
}

static void check_end(Check *check) {
    if (comparison_of(check)->old)
        check_revision(comparison_of(check));
}

const RuleSet release_file_rules = {RULES(&same_revision, &lower_revision), .file = check_file,
                                    .model = check_model, .end = check_end};
