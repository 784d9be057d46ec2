/* Pairs the files of the run with those of the earlier release. */
#include "checker/cli/against.h"

#include "checker/cli/exclude.h"
#include "checker/os/path.h"

const Earlier *against_match(Configurer *configurer, const Inputs *inputs, const char *path) {
    Arena *arena = configurer->arena;
    ReleasePaths paths = {arena, &configurer->mounts, path, .new_paths = configurer->line->paths};
    FOR_EACH (const Input, input, inputs->files)
        if (input->located)
            *LIST_ADD(arena, paths.checked) = str_of(input->located);
    Earlier *earlier = earlier_match(&paths);

    /* A change to an excluded file is not reported. */
    size_t kept = 0;
    FOR_EACH (const MemberChange, change, earlier->members)
        if (!is_excluded(configurer, str_of(path_join(arena, earlier->new_top, change->name)),
                         false))
            earlier->members.items[kept++] = *change;
    earlier->members.count = kept;
    return earlier;
}
