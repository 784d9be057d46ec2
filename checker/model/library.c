/* Loads each file once, whichever thread asks first. */
#include "checker/model/library.h"

static const double MAX_WAIT = 1; /* seconds; a waiting thread is normally woken much earlier */

void library_open(Library *library, Arena *arena, const Mounts *mounts, FileChecker *checker,
                  const void *context) {
    *library = (Library){.mounts = mounts, .checker = checker, .context = context};
    library->monitor = os_monitor_new(arena);
}

void library_close(Library *library) {
    FOR_EACH (const MapEntry, entry, library->file_at.entries) {
        LibraryFile *file = entry->value;
        arena_free(&file->work);
        arena_free(&file->scratch);
        arena_free(&file->kept);
    }
    arena_free(&library->arena);
    *library = (Library){0};
}

typedef struct {
    Library *library;
    const char *key, *path;
    FileKind kind;
    LibraryFile *file;
} Lookup;

static void find_or_add(void *context) {
    Lookup *lookup = context;
    Library *library = lookup->library;
    lookup->file = map_get(&library->file_at, str_of(lookup->key));
    if (lookup->file)
        return;
    LibraryFile *file = NEW(&library->arena, LibraryFile);
    file->library = library;
    file->path = arena_string(&library->arena, str_of(lookup->path));
    file->kind = lookup->kind;
    file->work = file->scratch = file->kept =
        (Arena){.escape = &file->escape, .on_large_chunk = os_prefer_large_pages};
    map_add(&library->arena, &library->file_at, arena_str(&library->arena, str_of(lookup->key)),
            file);
    lookup->file = file;
}

LibraryFile *library_file(Library *library, Arena *arena, const char *path, FileKind kind) {
    const char *key = arena_format(arena, "%s:%s", file_kind_name(kind), path);
    if (os_is_windows)
        key = arena_lower_case(arena, str_of(key)).start;
    Lookup lookup = {library, key, path, kind, NULL};
    os_lock(library->monitor);
    bool found = arena_guard(&library->arena, &(Escape){0}, find_or_add, &lookup);
    os_unlock(library->monitor);
    if (!found)
        escape_raise(arena->escape, "out of memory");
    return lookup.file;
}

typedef struct {
    Library *library;
    Str key;
    Maker *make;
    const void *context;
    const void *result;
} Once;

static void find_or_make(void *context) {
    Once *once = context;
    Arena *arena = &once->library->arena;
    once->result = map_get(&once->library->shared, once->key);
    if (once->result)
        return;
    once->result = once->make(arena, once->context);
    map_add(arena, &once->library->shared, arena_str(arena, once->key), once->result);
}

const void *library_once(Library *library, Arena *arena, Str key, Maker *make,
                         const void *context) {
    Once once = {library, key, make, context, NULL};
    Escape escape;
    os_lock(library->monitor);
    bool is_made = arena_guard(&library->arena, &escape, find_or_make, &once);
    os_unlock(library->monitor);
    if (!is_made)
        escape_raise(arena->escape, "%s", escape.reason);
    return once.result;
}

static bool is_released(const LibraryFile *file) {
    return file->kind == FILE_IBS || file->kind == FILE_PKG;
}

/* Returns true if this thread must do the step that starts at the stage `from`. If another thread
 * is doing that step, waits until it is done and returns false. */
static bool claim(LibraryFile *file, Stage from) {
    Monitor *monitor = file->library->monitor;
    os_lock(monitor);
    bool is_mine = file->stage == from;
    if (is_mine)
        file->stage++;
    while (!is_mine && file->stage == from + 1)
        os_wait(monitor, MAX_WAIT);
    os_unlock(monitor);
    return is_mine;
}

static void publish(LibraryFile *file, Stage stage) {
    Monitor *monitor = file->library->monitor;
    os_lock(monitor);
    file->stage = stage;
    os_wake_all(monitor);
    os_unlock(monitor);
}

static void parse(void *context) {
    LibraryFile *file = context;
    file->parsed_document = document_load(&file->work, file->library->mounts, file,
                                          file->is_standard_input ? NULL : file->path, file->kind);
    outlines_read(&file->outlines, &file->kept, file->parsed_document);
    file->document = is_released(file) ? NULL : file->parsed_document;
    file->parsed = true;
}

static void check(void *context) {
    LibraryFile *file = context;
    file->library->checker(file->library->context, file, file->parsed_document);
}

static void finish(LibraryFile *file) {
    if (!file->parsed || !escape_guard(&file->escape, check, file))
        file->failure = file->escape.reason;
    arena_free(&file->scratch);
    if (!file->document) {
        arena_free(&file->work);
        file->parsed_document = NULL;
    }
    publish(file, STAGE_CHECKED);
}

void library_parse(LibraryFile *file) {
    if (!claim(file, STAGE_NEW))
        return;
    if (escape_guard(&file->escape, parse, file) && !is_released(file))
        publish(file, STAGE_PARSED);
    else
        finish(file);
}

void library_check(LibraryFile *file) {
    library_parse(file);
    if (claim(file, STAGE_PARSED))
        finish(file);
}
