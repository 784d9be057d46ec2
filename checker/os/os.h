/* Every call to the operating system. Paths are UTF-8. A function that can fail returns null on
 * success and otherwise the cause, as a phrase for a message. */
#pragma once

#include "grammar/base/arena.h"

/* Windows: backslashes separate folders, names ignore case, and the shell expands no wildcards. */
extern const bool os_is_windows;

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER, PATH_SPECIAL } PathType;

typedef struct {
    PathType type;
    uint64_t size;
    const char *error;    /* for PATH_MISSING */
    bool is_link;         /* a symbolic one; the other fields are of its target */
    bool has_other_names; /* hard links */
} PathInfo;

PathInfo os_inspect(const char *path);

/* The absolute path, with '/' between folders and links resolved; null if there is none. */
const char *os_real_path(Arena *arena, const char *path);

/* Adds the names in a folder, in no order, without "." and "..". */
const char *os_list_folder(Arena *arena, const char *path, StrList *names);

typedef struct {
    char *bytes;
    size_t size;
    /* Set if the file is mapped: gives back the memory of a part that has not been written to,
     * which the system reads again if it is used. */
    void (*forget)(Str part);
} Content;

typedef struct {
    size_t most;    /* a longer file is refused... */
    bool head_only; /* ...unless its first `most` bytes are all that is wanted */
    size_t padding; /* spare bytes to leave after the content */
    bool may_map;
} ReadPlan;

/* A null path is standard input. */
const char *os_read_file(Arena *arena, const char *path, ReadPlan plan, Content *content);

/* Replaces a file in one step, keeping its mode. On failure the old content stays whole, and a
 * signal waits until no temporary file is left. A read-only file is refused, and one that is an
 * open stream is added to. */
const char *os_write_file(Arena *arena, const char *path, Str content);

/* Keeps other runs from locking the same folder until it is unlocked, or this process ends. It
 * waits for another holder, but not for long. */
typedef union {
    int descriptor;
    void *handle;
} FolderLock;

const char *os_lock_folder(const char *path, FolderLock *lock);
void os_unlock_folder(FolderLock lock);

/* Runs a program from the PATH, without a shell, and takes its output. `command` ends with null.
 * What it writes to standard error goes to ours if `shows_errors`, and is otherwise lost. */
const char *os_run(Arena *arena, const char *const *command, bool shows_errors, Content *output);

typedef enum { STREAM_OUTPUT = 1, STREAM_ERROR = 2 } Stream;

const char *os_write_stream(Stream stream, Str content);

/* Whether a stream is a terminal that understands colour and cursor codes. */
bool os_is_terminal(Stream stream);

/* Prepares the process, and gives its arguments in UTF-8. */
char **os_start(Arena *arena, int *count, char **arguments);

double os_seconds(void);
size_t os_processor_count(void);
void os_prefer_large_pages(void *start, size_t size);

/* A lock with a condition to wait on. */
typedef struct Monitor Monitor;

Monitor *os_monitor_new(Arena *arena);
void os_lock(Monitor *monitor);
void os_unlock(Monitor *monitor);
void os_wait(Monitor *monitor, double most_seconds); /* with the lock held; may return early */
void os_wake_all(Monitor *monitor);

typedef struct Thread Thread;

Thread *os_thread_start(Arena *arena, void (*work)(void *), void *context); /* null on failure */
void os_thread_join(Thread *thread);
