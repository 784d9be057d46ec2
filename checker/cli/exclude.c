/* Matches a file against the exclude globs. */
#include "checker/cli/exclude.h"

#include "checker/os/glob.h"

/* As in .gitignore, the last matching glob decides, and a glob with '!' includes the file again. */
static bool is_excluded_itself(Configurer *configurer, Str path, bool is_folder) {
    bool excluded = false;
    Layers layers = configurer_layers(configurer, path, is_folder);
    FOR_EACH (const Layer, layer, layers) {
        FOR_EACH (const Given, given, *layer->given) {
            for (Str rest = str_of(given->value); given->id == OPTION_EXCLUDE && rest.length;) {
                Str glob = glob_next(&rest);
                bool is_negated = str_starts_with(glob, "!");
                if (glob_names(configurer->arena, without_quotes(str_skip(glob, is_negated)),
                               layer->folder, path, is_folder))
                    excluded = !is_negated;
            }
        }
    }
    return excluded;
}

bool is_excluded(Configurer *configurer, Str path, bool is_folder) {
    static const bool answers[] = {false, true};
    if (!str_has(path, '/'))
        return false;
    const bool *known = is_folder ? map_get(&configurer->excluded_folders, path) : NULL;
    if (known)
        return *known;
    bool excluded = is_excluded(configurer, path_parent(path), true) ||
                    is_excluded_itself(configurer, path, is_folder);
    if (is_folder)
        map_add(configurer->arena, &configurer->excluded_folders, path, &answers[excluded]);
    return excluded;
}
