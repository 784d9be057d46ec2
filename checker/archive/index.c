/* Keeps the folders of the index, and asks git for its files. */
#include "checker/archive/index.h"

#include "checker/os/path.h"

#include <string.h>

/* A repository's own fsmonitor setting could run any program. */
const char *git_ask(Arena *arena, const char *folder, const char *const *words, bool shows_errors,
                    Str *answer) {
    enum { MOST_WORDS = 16 };
    const char *command[MOST_WORDS] = {"git", "-c", "core.fsmonitor=false", "-C", folder};
    size_t count = 0;
    while (command[count])
        count++;
    while (*words)
        command[count++] = *words++;
    Content content = {0};
    const char *error = os_run(arena, command, shows_errors, &content);
    *answer = error ? NO_STR : (Str){content.bytes, content.size};
    return error;
}

void index_add(GitIndex *index, Arena *arena, Str path) {
    Str folder = path_parent(path);
    bool is_new = !map_get(&index->folders, folder);
    StrList *names = GET_OR_NEW(arena, &index->folders, folder, StrList);
    Str name = arena_str(arena, path_name(path));
    *LIST_ADD(arena, *names) = name;
    if (is_new && folder.length > strlen(index->top))
        index_add(index, arena, folder);
}

bool index_differs(const GitIndex *index, const char *path) {
    return index->unlike_disk.entries.count && map_get(&index->unlike_disk, str_of(path));
}

const char *index_read(const GitIndex *index, Arena *arena, const char *path, ReadPlan plan,
                       Content *content) {
    const char *object =
        arena_format(arena, ":0:%s", path_relative(arena, str_of(path), str_of(index->top)));
    Str staged = NO_STR;
    if (git_ask(arena, index->top, (const char *[]){"cat-file", "--filters", object, NULL}, true,
                &staged))
        return "git cannot give its staged form";
    if (staged.length > plan.most && !plan.head_only)
        return "its staged form is too large";
    *content = (Content){.size = staged.length < plan.most ? staged.length : plan.most};
    content->bytes = arena_try(arena, content->size + 1 + plan.padding);
    if (!content->bytes)
        return "out of memory";
    memcpy(content->bytes, staged.start, content->size);
    return NULL;
}
