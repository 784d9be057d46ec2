/* Compares a file, and the files that it refers to, with the earlier release. */
#include "checker/os/path.h"
#include "rules/release/release.h"

#include <string.h>

RULE(same_revision, 9486, "release/same-revision", WARNING,
     "The content has changed, but [File Rev] has not",
     "Users tell releases apart by [File Rev] (section 4). Changes to comments, notes, layout and "
     "order do not count. Neither do rows that are added or removed along the same curve.",
     .needs_earlier = true, .file_wide = true, .effect = EFFECT_FORM);

RULE(lower_revision, 9488, "release/lower-revision", WARNING, "[File Rev] is lower than before",
     "Users assume that the higher number is the newer file (section 4). 1.10 after 1.9 is not "
     "reported, "
     "nor is the reverse.",
     .help = "raise it above the earlier one, or check that the two releases are not swapped",
     .needs_earlier = true, .file_wide = true, .effect = EFFECT_FORM);

/* The state that is shared while one file is checked. */
typedef struct {
    const char *old_path;
    Map old_models; /* the earlier Models, by the address of the present Model */
    Map compared;   /* the paths of the files that it refers to */
} Comparison;

static Comparison *comparison_of(Check *check) {
    bool is_new = false;
    return check_remember(check, "comparison", sizeof(Comparison), &is_new);
}

static const Mounts *mounts_of(const Check *check) {
    return check->file->library->mounts;
}

/* When single files are compared, a referenced file has its counterpart at the same relative path
 * from the earlier file. */
static const char *counterpart_of(Check *check) {
    const Earlier *earlier = check->plan->earlier;
    Str own = str_of(check->file->path);
    const char *path = map_get(&earlier->counterparts, own);
    if (path || !earlier->new_folder.length || !path_is_inside(own, earlier->new_folder))
        return path;
    path = path_join(check->arena, earlier->old_folder, str_skip(own, earlier->new_folder.length));
    return mounts_inspect(mounts_of(check), path).type == PATH_FILE ? path : NULL;
}

/* Removes the number at the start of `*rest` and returns it. Returns NaN if there is none. */
static double take_number(Arena *arena, Str *rest, bool is_decimal) {
    Str number = {rest->start, 0};
    while (number.length < rest->length && (is_digit(rest->start[number.length]) ||
                                            (is_decimal && rest->start[number.length] == '.')))
        number.length++;
    *rest = str_skip(*rest, number.length);
    return number_of(arena_str(arena, number));
}

/* A revision is lower only if it is lower both as a decimal number and part by part, because
 * vendors use both schemes. A letter is not a scale factor here: 1.1f follows 1.1e. */
static bool is_lower(Arena *arena, Str revision, Str other) {
    if (take_number(arena, &(Str){revision.start, revision.length}, true) >
        take_number(arena, &(Str){other.start, other.length}, true))
        return false;
    while (revision.length && other.length) {
        if (is_digit(revision.start[0]) && is_digit(other.start[0])) {
            double parts[] = {take_number(arena, &revision, false),
                              take_number(arena, &other, false)};
            if (parts[0] != parts[1])
                return parts[0] < parts[1];
        } else if (lower_case(revision.start[0]) == lower_case(other.start[0])) {
            revision = str_skip(revision, 1);
            other = str_skip(other, 1);
        } else { /* different schemes cannot be ordered, except for a single final letter */
            return revision.length == 1 && other.length == 1 && is_letter(revision.start[0]) &&
                   lower_case(revision.start[0]) < lower_case(other.start[0]);
        }
    }
    return other.length > 1 && other.start[0] == '.' &&
           take_number(arena, &(Str){other.start + 1, other.length - 1}, true) > 0;
}

static void check_revision(Check *check, const Document *old, bool has_changed) {
    const Block *before = block_child(old->ast.root, KW_FILE_REV);
    const Block *now = block_child(check->ast->root, KW_FILE_REV);
    if (before && now && is_lower(check->scratch, block_name(now), block_name(before)))
        report(check, &lower_revision, block_name(now), "[File Rev] went down from %s to %s",
               QUOTED(block_name(before)), QUOTED(block_name(now)));
    if (before && now && str_equal(block_name(before), block_name(now)) && has_changed)
        add_help(report(check, &same_revision, block_name(now),
                        "the content has changed, but [File Rev] is still %s",
                        QUOTED(block_name(now))),
                 "raise it, so that users can tell the two apart");
}

static void report_member(Check *check, const MemberChange *member) {
    Str at = file_heading(check->document);
    Finding *finding = NULL;
    if (member->kind == MEMBER_GONE)
        finding =
            report_gone(check, at, "file", member->name, str_of(member->now ? member->now : ""));
    else if (member->kind == MEMBER_ADDED)
        finding = report_added(check, at, "file", member->name);
    else
        finding = report_differing(check, at, "file", member->name, NO_STR);
    if (member->is_document)
        set_severity(finding, NOTE);
    check->result->changes++;
}

static bool is_ibis(const Document *document) {
    return !document->source.foreign &&
           (document->ast.kind == FILE_AMI ? document->ast.ami != NULL
                                           : document->ast.blocks.count > 0);
}

typedef struct {
    Check *check;
    const char *path;
    FileKind kind;
    const Document *document;
} Loading;

static void load(void *context) {
    Loading *loading = context;
    Check *check = loading->check;
    loading->document =
        document_load(check->arena, mounts_of(check), check->file, loading->path, loading->kind);
}

/* Returns the earlier release of a document, or null if one of the two is not IBIS. That case is
 * reported unless their texts are equal. */
static const Document *read_earlier(Check *check, const char *path, const Document *new) {
    const char *name = path_name(str_of(path)).start;
    const char *named_file = check->plan->earlier->named_file;
    Loading loading = {check, path, .kind = new->ast.kind};
    Escape escape;
    if (!arena_guard(check->arena, &escape, load, &loading))
        escape_raise(check->arena->escape, "cannot compare it with the earlier %s: %s", name,
                     escape.reason);
    if (is_ibis(loading.document) && is_ibis(new))
        return loading.document;
    if (!is_ibis(loading.document) && named_file && strcmp(named_file, path) == 0)
        escape_raise(check->arena->escape,
                     "cannot compare it with %s, which cannot be read as an .%s file", name,
                     file_kind_name(new->ast.kind));
    if (str_equal(loading.document->source.text, new->source.text))
        return NULL;
    report_unreadable(check, file_heading(new),
                      is_ibis(new)
                          ? arena_format(check->scratch, "the earlier %s", QUOTED(str_of(name)))
                          : "this file");
    check->result->changes++;
    return NULL;
}

static bool is_paired(const Map *pairs, const char *old_path, const char *path) {
    const char *paired = map_get(pairs, str_of(path));
    return paired && strcmp(paired, old_path) == 0;
}

/* A model may now name another file of the kit, so comparisons are tracked by the pair of paths. */
static bool is_first_comparison_of(Check *check, const char *old_path, const char *path) {
    bool is_new = false;
    check_remember(check, arena_format(check->scratch, "compared %s\n%s", old_path, path), 1,
                   &is_new);
    set_add(check->arena, &comparison_of(check)->compared, arena_str(check->arena, str_of(path)));
    return is_new && !is_paired(&check->plan->earlier->compared, old_path, path) &&
           !is_paired(&check->plan->earlier->counterparts, old_path, path);
}

/* Compares a netlist, a Touchstone file, an executable, or a folder that an executable reads. */
static void compare_content(Check *check, const char *old_path, const char *path, size_t depth) {
    PathType type = mounts_inspect(mounts_of(check), path).type;
    if (type != mounts_inspect(mounts_of(check), old_path).type ||
        !is_first_comparison_of(check, old_path, path))
        return;
    if (type == PATH_FOLDER && depth < MAX_REFERENCE_CHAIN)
        FOR_EACH (const Str, name, resolver_list(&check->resolver, str_of(path))->names)
            compare_content(check, path_join(check->scratch, str_of(old_path), *name),
                            path_join(check->scratch, str_of(path), *name), depth + 1);
    if (type == PATH_FILE && mounts_digest(mounts_of(check), check->scratch, path) !=
                                 mounts_digest(mounts_of(check), check->scratch, old_path))
        report_member(check, &(MemberChange){
                                 MEMBER_CHANGED,
                                 .name = str_skip(str_of(path),
                                                  path_folder(str_of(check->file->path)).length)});
}

/* An executable or a parameter file with the version in its name is paired by the line that names
 * it. */
static void compare_renamed_file(Check *check, const Difference *difference) {
    Reference now =
        resolver_find(&check->resolver, check->file->path, difference->new->text, false);
    Reference before = resolver_find(&check->resolver, comparison_of(check)->old_path,
                                     difference->old->text, false);
    if (!now.path || !before.path)
        return;
    if (file_kind_of(difference->new->text) != FILE_AMI) {
        compare_content(check, before.path, now.path, 0);
        return;
    }
    const Document *new = check_open(check, now, FILE_AMI, true)->document;
    const Document *old = new &&is_first_comparison_of(check, before.path, now.path)
                              ? read_earlier(check, before.path, new)
                              : NULL;
    if (old)
        report_differences(check, facts_compare(check->scratch, facts_of(check->scratch, old),
                                                facts_of(check->scratch, new)));
}

/* A component finds its package model by name, in any file of its folder. So a definition that is
 * new in this file is compared with the definition of that name in any earlier .pkg file. */
static void compare_moved_packages(Check *check, Fact *facts, Str old_folder) {
    Map new_ones = {0};
    for (Fact *fact = facts->first_child; fact; fact = fact->next)
        if (fact->group == KW_DEFINE_PACKAGE_MODEL && !fact->match)
            map_add(check->scratch, &new_ones, fact->name, fact);
    if (!new_ones.entries.count)
        return;
    FOR_EACH (const Str, name, resolver_list(&check->resolver, old_folder)->packages) {
        Loading loading = {check, path_join(check->arena, old_folder, *name), .kind = FILE_PKG};
        if (!arena_guard(check->arena, &(Escape){0}, load, &loading))
            continue;
        for (Fact *old = facts_of(check->scratch, loading.document)->first_child; old;
             old = old->next) {
            Fact *new =
                old->group == KW_DEFINE_PACKAGE_MODEL ? map_get(&new_ones, old->name) : NULL;
            if (!new || new->match)
                continue;
            new->match = old;
            report_differences(check, facts_compare(check->scratch, old, new));
        }
    }
}

static void compare_file(Check *check, const Document *old) {
    Fact *facts = facts_of(check->scratch, check->document);
    Differences differences = facts_compare(check->scratch, facts_of(check->scratch, old), facts);
    check_revision(check, old, report_differences(check, differences));
    FOR_EACH (const Difference, difference, differences)
        if (difference->change == CHANGE_VALUE && difference->new->kind == FACT_FILE_NAME)
            compare_renamed_file(check, difference);
    compare_moved_packages(check, facts, path_folder(str_of(comparison_of(check)->old_path)));
    for (const Fact *fact = facts->first_child; fact; fact = fact->next)
        if (fact->source && fact->match && fact->match->source)
            map_add(check->arena, &comparison_of(check)->old_models,
                    arena_str(check->arena, address_key(&fact->source)), fact->match->source);
}

static void check_file(Check *check) {
    const Earlier *earlier = check->plan->earlier;
    if (!earlier)
        return;
    const char *old_folder = map_get(&earlier->added, str_of(check->file->path));
    if (old_folder) {
        report_member(check,
                      &(MemberChange){MEMBER_ADDED, .name = path_name(str_of(check->file->path))});
        if (check->document->block_named[KW_DEFINE_PACKAGE_MODEL].entries.count)
            compare_moved_packages(check, facts_of(check->scratch, check->document),
                                   str_of(old_folder));
    }
    const char *old_path = counterpart_of(check);
    if (!old_path || (strcmp(old_path, check->file->path) == 0 && !check->file->is_standard_input))
        return;
    comparison_of(check)->old_path = old_path;
    const Document *old = read_earlier(check, old_path, check->document);
    if (old)
        compare_file(check, old);
}

/* The HTML report draws the earlier curves under the new ones. */
static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    const Model *old = check->plan->earlier && check->plan->draw_model
                           ? map_get(&comparison_of(check)->old_models, address_key(&model))
                           : NULL;
    if (!old)
        return;
    Circuit *earlier = NEW(check->scratch, Circuit);
    circuit_build(earlier, check->scratch, old);
    check->earlier_circuit = earlier;
}

/* By now the other rules have followed every reference, also from one netlist into another. */
static void check_end(Check *check) {
    const Earlier *earlier = check->plan->earlier;
    if (!earlier)
        return;
    const char *old_path = comparison_of(check)->old_path;
    Str folder = path_folder(str_of(check->file->path));
    for (size_t i = 0; old_path && i < check->file->referenced_paths.count; i++) {
        Str path = check->file->referenced_paths.items[i];
        if (file_kind_of(path) == FILE_KINDS && path.length > folder.length &&
            path_is_inside(path, folder))
            compare_content(check,
                            path_join(check->scratch, path_folder(str_of(old_path)),
                                      str_skip(path, folder.length)),
                            path.start, 0);
    }
    if (!earlier->anchor || strcmp(earlier->anchor, check->file->path) != 0)
        return;
    /* A file that this file refers to is not a document, whatever its name, and compare_content()
     * has already reported it. */
    FOR_EACH (const MemberChange, member, earlier->members)
        if (!member->is_document || !member->path ||
            !map_get(&comparison_of(check)->compared, str_of(member->path)))
            report_member(check, member);
}

const RuleSet release_file_rules = {RULES(&same_revision, &lower_revision), .file = check_file,
                                    .model = check_model, .end = check_end};
