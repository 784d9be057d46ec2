/* Walks the files, folders and zips that were named. */
#include "checker/cli/inputs.h"

#include "checker/cli/exclude.h"
#include "checker/cli/git.h"
#include "checker/os/glob.h"
#include "checker/readers/other_language.h"
#include "checker/report/quoting.h"
#include "grammar/foreign.h"

#include <string.h>

typedef struct {
    Configurer *configurer;
    Arena *arena;
    Inputs inputs;
    Map visited; /* real paths of folders, so that a link to a parent does not cause a loop */
    Map ignored; /* the paths that git ignores */
    Map trees;   /* the work trees whose ignored paths are already loaded */
    Map named_zips;
    StrList roots; /* the named folders, as real paths */
    size_t found;  /* the number of files found, including excluded ones */
} Finder;

static void add_failure(Finder *finder, const char *path, const char *failure) {
    finder->found++;
    *LIST_ADD(finder->arena, finder->inputs.files) = (Input){.path = path, .failure = failure};
}

static FileKind kind_of(const Finder *finder, const char *path) {
    FileKind kind = finder->configurer->line->forced_kind;
    kind = kind < FILE_KINDS ? kind : file_kind_of(str_of(path));
    return kind < FILE_KINDS ? kind : FILE_IBS;
}

static bool has_option(const Finder *finder, OptionId id) {
    return given_value(&finder->configurer->line->given, id) != NULL;
}

/* A path through a link can be excluded by its written form or by its resolved form. */
static bool is_left_out(Finder *finder, const char *path, const char *located, bool is_folder) {
    Configurer *configurer = finder->configurer;
    const char *plain = path_plain(finder->arena, configurer->working_folder, str_of(path));
    return (located && is_excluded(configurer, str_of(located), is_folder)) ||
           (located && strcmp(plain, located) != 0 &&
            is_excluded(configurer, str_of(plain), is_folder));
}

static bool is_ignored_by_git(const Finder *finder, const char *located) {
    for (Str path = str_of(located); finder->ignored.entries.count && path.length;
         path = path_parent(path))
        if (map_get(&finder->ignored, path))
            return true;
    return false;
}

static void ask_git(Finder *finder, const char *path) {
    Git git = git_open(finder->arena, path, false);
    if (!git.top)
        add_remark(finder->configurer->remarks,
                   "--gitignore skips nothing in %s: git is missing, or this is not a work tree",
                   path);
    if (!git.top || !set_add(finder->arena, &finder->trees, str_of(git.top)))
        return;
    StrList ignored = git_ignored(&git);
    FOR_EACH (const Str, each, ignored)
        set_add(finder->arena, &finder->ignored, *each);
}

static bool leads_outside(const Finder *finder, const char *located) {
    const char *real = os_real_path(finder->arena, located);
    FOR_EACH (const Str, root, finder->roots)
        if (real && path_is_inside(str_of(real), *root))
            return false;
    return true;
}

static void add_file(Finder *finder, const char *path, const char *located, PathInfo info,
                     bool is_named) {
    finder->found++;
    if (is_left_out(finder, path, located, false)) {
        if (is_named && has_option(finder, OPTION_STAGED))
            finder->inputs.excluded++;
        return;
    }
    /* A hook passes every staged file, so even a named file may be in another language. */
    bool may_be_foreign = (!is_named || has_option(finder, OPTION_STAGED)) &&
                          finder->configurer->line->forced_kind == FILE_KINDS;
    if (located && !is_named && is_ignored_by_git(finder, located))
        finder->inputs.ignored++;
    else if (info.type == PATH_FILE && may_be_foreign && located &&
             is_in_other_language(&finder->configurer->mounts, finder->arena, located))
        finder->inputs.foreign++;
    else if (info.type == PATH_FILE && located)
        *LIST_ADD(finder->arena, finder->inputs.files) = (Input){
            path,
            located,
            NULL,
            kind_of(finder, path),
            info.size,
            .leads_outside = !is_named &&
                             (has_option(finder, OPTION_FIX) || has_option(finder, OPTION_DIFF)) &&
                             leads_outside(finder, located)};
    else
        add_failure(finder, path,
                    info.error ? info.error
                               : "not a regular file; to check a pipe, give '-' and redirect it");
}

static bool has_other_archive_name(Str name) {
    return word_index("tar tgz gz bz2 xz 7z rar", path_extension(name)) >= 0;
}

static const char other_archives_only[] =
    "no IBIS file, but an archive that is not a zip; unpack it first";

static void add_folder(Finder *finder, const char *path, const char *real) {
    Arena *arena = finder->arena;
    const Mounts *mounts = &finder->configurer->mounts;
    if (real && !set_add(arena, &finder->visited, str_of(real))) {
        finder->found++;
        return;
    }
    StrList names = {0};
    const char *error =
        real ? mounts_list(mounts, arena, real, &names) : "its real path cannot be found";
    if (error) {
        add_failure(finder, path, error);
        return;
    }
    bool is_in_zip = mounts_hold(mounts, str_of(real));
    FileKind forced = finder->configurer->line->forced_kind;
    FOR_EACH (const Str, name, names) {
        const char *inner =
            path_join(arena, str_is_exactly(str_of(path), ".") ? NO_STR : str_of(path), *name);
        if (is_in_zip && str_is_exactly(*name, ".ibislintrc"))
            add_remark(finder->configurer->remarks,
                       "%s is not used: configuration files inside a zip are ignored", inner);
        /* Hidden names belong to tools, such as .git or the ._chip.ibs that macOS adds to
         * archives. */
        if (name->start[0] == '.')
            continue;
        const char *located = path_join(arena, str_of(real), *name);
        PathInfo info =
            is_in_zip ? mounts_inspect(mounts, located) : index_inspect(&mounts->index, located);
        FileKind kind = file_kind_of(*name);
        if (info.type == PATH_FOLDER && is_left_out(finder, inner, located, true))
            finder->found++;
        else if (info.type == PATH_FOLDER)
            add_folder(finder, inner, mounts_real_path(mounts, arena, located));
        else if (kind < FILE_KINDS && (forced == FILE_KINDS || kind == forced))
            add_file(finder, inner, located, info, false);
        else if (has_zip_name(*name) && is_in_zip && info.error)
            add_failure(finder, inner, info.error);
        else if (has_other_archive_name(*name) && !is_left_out(finder, inner, located, false))
            finder->inputs.other_archives++;
        else if (has_zip_name(*name) && !map_get(&finder->named_zips, str_of(located)) &&
                 !is_left_out(finder, inner, located, false))
            finder->inputs.zips++;
    }
}

/* Returns a better message than `error` if the .zip file is really another kind of archive. */
static const char *explain_zip_error(Finder *finder, const char *located, const char *error) {
    enum { TAR_HEADER_BYTES = 512 };
    Str head = mounts_peek(NULL, finder->arena, located, TAR_HEADER_BYTES);
    const char *kind = str_starts_with(head, "PK") ? NULL : foreign_archive_kind(head);
    return kind ? arena_format(finder->arena, "this is %s, not a zip; unpack it first", kind)
                : error;
}

static void add_zip(Finder *finder, const char *path, const char *located) {
    size_t before = finder->found;
    if (is_left_out(finder, path, located, true))
        return;
    size_t others = finder->inputs.other_archives;
    const char *error = mounts_add(&finder->configurer->mounts, finder->arena, located);
    if (!error)
        add_folder(finder, path, located);
    if (finder->found == before && finder->inputs.other_archives > others)
        add_failure(finder, path, other_archives_only);
    else if (finder->found == before)
        add_failure(finder, path,
                    error ? explain_zip_error(finder, located, error) : "no IBIS file in this zip");
}

static void add_path(Finder *finder, const char *path) {
    const GitIndex *index = &finder->configurer->mounts.index;
    const char *located = index_located(index, finder->arena, path);
    PathInfo info = index_inspect(index, located && index->top ? located : path);
    if (info.type == PATH_FILE && located && has_zip_name(str_of(path))) {
        add_zip(finder, path, located);
        return;
    }
    if (info.type != PATH_FOLDER) {
        add_file(finder, path, located, info, true);
        return;
    }
    size_t before = finder->found;
    size_t zips = finder->inputs.zips;
    size_t others = finder->inputs.other_archives;
    if (has_option(finder, OPTION_GITIGNORE))
        ask_git(finder, path);
    add_folder(finder, path, index_real_path(index, finder->arena, path));
    if (finder->found == before && finder->inputs.other_archives > others)
        add_failure(finder, path, other_archives_only);
    else if (finder->found == before)
        add_failure(finder, path,
                    finder->inputs.zips > zips
                        ? "no IBIS file in this folder; a zip is checked only if it is named"
                        : "no IBIS file in this folder");
}

static bool has_wildcard(Str path) {
    return str_has(path, '*') || str_has(path, '?');
}

/* Expands wildcards as a Unix shell would. Returns the number of matches. */
static size_t expand(Finder *finder, Str folder, Str rest) {
    Arena *arena = finder->arena;
    if (!has_wildcard(rest)) {
        const char *path =
            rest.length ? path_join(arena, folder, rest) : arena_string(arena, folder);
        bool exists = os_inspect(path).type != PATH_MISSING;
        if (exists)
            add_path(finder, path);
        return exists;
    }
    Str part = str_next_part(&rest, '/');
    if (!has_wildcard(part))
        return expand(finder, str_of(arena_format(arena, "%s/", path_join(arena, folder, part))),
                      rest);
    StrList names = {0};
    size_t matches = 0;
    folder_names(arena, folder.length ? arena_string(arena, folder) : ".", &names);
    FOR_EACH (const Str, name, names)
        if (name->start[0] != '.' && glob_matches(part, *name))
            matches += expand(finder, str_of(path_join(arena, folder, *name)), rest);
    return matches;
}

static void add_standard_input(Finder *finder) {
    const char *name = given_value(&finder->configurer->line->given, OPTION_STDIN_NAME);
    const char *path = name ? name : "<stdin>";
    const char *located = path_located(finder->arena, path);
    if (!located)
        located =
            path_join(finder->arena, finder->configurer->working_folder, path_name(str_of(path)));
    if (!is_excluded(finder->configurer, str_of(located), false))
        *LIST_ADD(finder->arena, finder->inputs.files) = (Input){path,
                                                                 located,
                                                                 NULL,
                                                                 kind_of(finder, path),
                                                                 0,
                                                                 .is_standard_input = true,
                                                                 .is_nameless = !name};
}

Inputs inputs_find(Configurer *configurer) {
    Finder finder = {.configurer = configurer, .arena = configurer->arena};
    FOR_EACH (const Str, path, configurer->line->paths) {
        const char *real = os_real_path(finder.arena, path->start);
        if (real)
            *LIST_ADD(finder.arena, finder.roots) = str_of(real);
        if (real && has_zip_name(*path))
            set_add(finder.arena, &finder.named_zips, str_of(real));
    }
    FOR_EACH (const Str, path, configurer->line->paths) {
        if (str_is_exactly(*path, "-"))
            add_standard_input(&finder);
        else if (!os_is_windows || !has_wildcard(*path) || !expand(&finder, NO_STR, *path))
            add_path(&finder, path->start);
    }
    return finder.inputs;
}

Inputs inputs_below(Configurer *configurer, const char *folder) {
    Finder finder = {.configurer = configurer, .arena = configurer->arena};
    add_folder(&finder, folder, folder);
    return finder.inputs;
}

void inputs_add_tracked(Inputs *inputs, Configurer *configurer, const char *path,
                        bool is_dependent) {
    Finder finder = {.configurer = configurer, .arena = configurer->arena, .inputs = *inputs};
    add_file(&finder, path_relative(finder.arena, str_of(path), configurer->working_folder), path,
             mounts_inspect(&configurer->mounts, path), true);
    if (finder.inputs.files.count > inputs->files.count)
        finder.inputs.files.items[inputs->files.count].is_dependent = is_dependent;
    if (is_dependent) /* it is not staged, so it is not counted as excluded */
        finder.inputs.excluded = inputs->excluded;
    *inputs = finder.inputs;
}
