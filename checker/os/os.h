/* Every call to the operating system. Paths are UTF-8. A function that can fail returns null on
 * success, and otherwise an error message. */
#pragma once

#include "grammar/base/arena.h"

/* Windows: backslashes separate folders, names ignore case, and the shell expands no wildcards. */
extern const bool os_is_windows;

typedef enum { PATH_MISSING, PATH_FILE, PATH_FOLDER, PATH_SPECIAL } PathType;

typedef struct {
    PathType type;
    uint64_t size;
    const char *error;    /* for PATH_MISSING */
    bool is_link;         /* a symbolic link; the other fields describe its target */
    bool has_other_names; /* the file has more than one hard link */
} PathInfo;

PathInfo os_inspect(const char *path);

/* Returns the absolute path, with '/' between folders and links resolved, or null on failure. */
const char *os_real_path(Arena *arena, const char *path);

/* Adds the names in a folder, in no order, without "." and "..". */
const char *os_list_folder(Arena *arena, const char *path, StrList *names);

typedef struct {
    char *bytes;
    size_t size;
    /* Set if the file is mapped. Releases the memory of an unmodified part; the system reads that
     * part again if it is accessed. */
    void (*forget)(Str part);
} Content;

typedef struct {
    size_t most;    /* the size limit; a longer file is an error */
    bool head_only; /* read only the first `most` bytes of a longer file, with no error */
    size_t padding; /* spare bytes to leave after the content */
    bool may_map;
} ReadPlan;

/* A null path is standard input. */
const char *os_read_file(Arena *arena, const char *path, ReadPlan plan, Content *content);

/* Replaces a file atomically, keeping its mode. On failure the old content is unchanged. Signals
 * are delayed until the temporary file is gone. A read-only file is refused. If the path is an open
 * stream, the content is appended. */
const char *os_write_file(Arena *arena, const char *path, Str content);

/* Keeps other runs from locking the same folder until it is unlocked or this process ends. If
 * another run holds the lock, os_lock_folder() waits for a limited time. */
typedef union {
    int descriptor;
    void *handle;
} FolderLock;

const char *os_lock_folder(const char *path, FolderLock *lock);
void os_unlock_folder(FolderLock lock);

/* Runs a program from the PATH, without a shell, and captures its output. `command` ends with null.
 * Its standard error is passed through if `shows_errors` is set, and discarded otherwise. */
const char *os_run(Arena *arena, const char *const *command, bool shows_errors, Content *output);

typedef enum { STREAM_OUTPUT = 1, STREAM_ERROR = 2 } Stream;

const char *os_write_stream(Stream stream, Str content);

/* Whether a stream is a terminal that understands colour and cursor codes. */
bool os_is_terminal(Stream stream);

/* Prepares the process, and returns its arguments in UTF-8. */
char **os_start(Arena *arena, int *count, char **arguments);

double os_seconds(void);
size_t os_processor_count(void);
void os_prefer_large_pages(void *start, size_t size);

/* A mutex with a condition variable. */
typedef struct Monitor Monitor;

Monitor *os_monitor_new(Arena *arena);
void os_lock(Monitor *monitor);
void os_unlock(Monitor *monitor);
void os_wait(Monitor *monitor, double most_seconds); /* with the lock held; may return early */
void os_wake_all(Monitor *monitor);

typedef struct Thread Thread;

Thread *os_thread_start(Arena *arena, void (*work)(void *), void *context); /* null on failure */
void os_thread_join(Thread *thread);
