/* os.h on Linux, macOS and the web page. */
#define _GNU_SOURCE

#include "checker/os/read.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

const bool os_is_windows = false;

PathInfo os_inspect(const char *path) {
    struct stat status;
    bool is_there = lstat(path, &status) == 0;
    bool is_link = is_there && S_ISLNK(status.st_mode);
    if (!is_there || (is_link && stat(path, &status) != 0))
        return (PathInfo){PATH_MISSING, .error = strerror(errno), .is_link = is_link};
    if (S_ISREG(status.st_mode))
        return (PathInfo){PATH_FILE, (uint64_t)status.st_size, NULL, is_link, status.st_nlink > 1};
    return (PathInfo){S_ISDIR(status.st_mode) ? PATH_FOLDER : PATH_SPECIAL, .is_link = is_link};
}

const char *os_real_path(Arena *arena, const char *path) {
    char real[PATH_MAX];
    return realpath(path, real) ? arena_string(arena, str_of(real)) : NULL;
}

typedef struct {
    Arena *arena;
    DIR *folder;
    StrList *names;
    int error;
} Listing;

static void list_names(void *context) {
    Listing *listing = context;
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(listing->folder);
        listing->error = errno;
        if (!entry)
            return;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            Str name = arena_str(listing->arena, str_of(entry->d_name));
            *LIST_ADD(listing->arena, *listing->names) = name;
        }
    }
}

const char *os_list_folder(Arena *arena, const char *path, StrList *names) {
    Listing listing = {arena, opendir(path), names, 0};
    if (!listing.folder)
        return strerror(errno);
    bool complete = arena_guard(arena, &(Escape){0}, list_names, &listing);
    closedir(listing.folder);
    if (!complete)
        escape_raise(arena->escape, "out of memory");
    return listing.error ? strerror(listing.error) : NULL;
}

static const char *read_some(void *file, char *into, size_t size, size_t *count) {
    ssize_t got;
    do {
        got = read(*(int *)file, into, size);
    } while (got < 0 && errno == EINTR);
    *count = got < 0 ? 0 : (size_t)got;
    return got < 0 ? strerror(errno) : NULL;
}

#if defined(__linux__) && !defined(__EMSCRIPTEN__)
static const bool can_map = true;
#else
static const bool can_map = false;
#endif

static void forget_pages(Str part) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t into_page = (uintptr_t)part.start % page;
    madvise((char *)part.start - into_page, (into_page + part.length) / page * page, MADV_DONTNEED);
}

static void unmap(void *start, size_t size) {
    munmap(start, size);
}

/* A large file is mapped, because copying it into new memory takes as long as parsing it. Anonymous
 * pages are mapped first, to provide the padding, and the file is then mapped over their start. */
static bool map_file(Arena *arena, int file, size_t size, size_t padding, Content *content) {
    const int access = PROT_READ | PROT_WRITE;
    char *start = mmap(NULL, size + padding, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return false;
    if (mmap(start, size, access, MAP_PRIVATE | MAP_FIXED, file, 0) == MAP_FAILED ||
        !arena_adopt(arena, start, size + padding, unmap)) {
        munmap(start, size + padding);
        return false;
    }
    *content = (Content){start, size, forget_pages};
    return true;
}

static const char *read_regular(Arena *arena, int file, uint64_t size, ReadPlan plan,
                                Content *content) {
    enum { MIN_MAPPED = 1 << 20 };
    if (can_map && plan.may_map && size >= MIN_MAPPED && size <= plan.most &&
        map_file(arena, file, (size_t)size, plan.padding, content))
        return NULL;
    return read_all(arena, read_some, &file, size, plan, content);
}

const char *os_read_file(Arena *arena, const char *path, ReadPlan plan, Content *content) {
    /* Without O_NONBLOCK, opening a FIFO would wait for a writer. */
    int file = path ? open(path, O_RDONLY | O_NONBLOCK) : STDIN_FILENO;
    if (file < 0)
        return strerror(errno);
    if (!path)
        return read_all(arena, read_some, &file, UNKNOWN_SIZE, plan, content);
    struct stat status;
    const char *error = "not a regular file";
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
        error = read_regular(arena, file, (uint64_t)status.st_size, plan, content);
    close(file);
    return error;
}

static const char *write_all(int file, Str content) {
    while (content.length) {
        ssize_t written = write(file, content.start, content.length);
        if (written < 0 && errno != EINTR)
            return strerror(errno);
        content = str_skip(content, written < 0 ? 0 : (size_t)written);
    }
    return NULL;
}

const char *os_write_stream(Stream stream, Str content) {
    return write_all((int)stream, content);
}

/* A device or pipe, such as /dev/stdout, cannot be replaced; it is written to. */
static const char *write_through(const char *path, Str content) {
    int file = open(path, O_WRONLY | O_APPEND);
    if (file < 0)
        return strerror(errno);
    const char *error = write_all(file, content);
    close(file);
    return error;
}

static const char *copy_owner_and_mode(int file, const struct stat *old) {
    /* Only root can change the owner, but any member of the file's group can preserve the group. */
    if (fchown(file, old->st_uid, old->st_gid) != 0 && fchown(file, (uid_t)-1, old->st_gid) != 0 &&
        errno != EPERM && errno != EINVAL)
        return strerror(errno);
    return fchmod(file, old->st_mode & 07777) == 0 ? NULL : strerror(errno);
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat stream;
    return fstat(descriptor, &stream) == 0 && stream.st_dev == file->st_dev &&
           stream.st_ino == file->st_ino;
}

/* `old` is null if there is no such file yet. */
static const char *replace_file(const char *target, const char *temporary, Str content,
                                const struct stat *old) {
    int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL, old ? 0600 : 0666);
    if (file < 0)
        return strerror(errno);
    const char *error = write_all(file, content);
    if (!error && old)
        error = copy_owner_and_mode(file, old);
    if (!error && fsync(file) != 0)
        error = strerror(errno);
    if (close(file) != 0 && !error)
        error = strerror(errno);
    if (!error && rename(temporary, target) != 0)
        error = strerror(errno);
    if (error)
        unlink(temporary);
    return error;
}

const char *os_write_file(Arena *arena, const char *path, Str content) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    for (int stream = STDOUT_FILENO; exists && stream <= STDERR_FILENO; stream++)
        if (is_open_as(&old, stream))
            return write_all(stream, content);
    if (exists && (!S_ISREG(old.st_mode) || str_starts_with(str_of(path), "/dev/fd/") ||
                   str_starts_with(str_of(path), "/proc/self/fd/")))
        return write_through(path, content);
    if (exists && (!(old.st_mode & 0222) || access(path, W_OK) != 0))
        return "it is read-only";
    const char *real = exists ? os_real_path(arena, path) : NULL;
    const char *target = real ? real : path;
    const char *slash = strrchr(target, '/');
    const char *temporary =
        arena_format(arena, "%.*s.ibislint-%ld.tmp", slash ? (int)(slash + 1 - target) : 0, target,
                     (long)getpid());
    /* No other thread runs while files are written, so this blocks signals for the process. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const char *error = replace_file(target, temporary, content, exists ? &old : NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

/* Some network file systems do not support flock(). On those, the write goes on without a lock. */
const char *os_lock_folder(const char *path, FolderLock *lock) {
    enum { PAUSE_MILLISECONDS = 10 };
    lock->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    for (int waited = 0; waited < LOCK_WAIT_MILLISECONDS; waited += PAUSE_MILLISECONDS) {
        if (flock(lock->descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return NULL;
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_MILLISECONDS * 1000000L}, NULL);
    }
    os_unlock_folder(*lock);
    return STILL_LOCKED;
}

void os_unlock_folder(FolderLock lock) {
    if (lock.descriptor >= 0)
        close(lock.descriptor);
}

const char *os_run(Arena *arena, const char *const *command, bool shows_errors, Content *output) {
    enum { NOT_STARTED = 127 };
    int ends[2];
    if (pipe(ends) != 0)
        return strerror(errno);
    /* Another thread may start a program now, which must not keep this pipe open. */
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        if (!shows_errors)
            dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        close(ends[0]);
        execvp(command[0], (char *const *)command);
        _exit(NOT_STARTED);
    }
    const char *error = child < 0 ? strerror(errno) : NULL;
    close(ends[1]);
    if (!error)
        error = read_all(arena, read_some, &ends[0], UNKNOWN_SIZE, (ReadPlan){.most = MAX_OUTPUT},
                         output);
    close(ends[0]);
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return error || status == 0 ? error : "it is missing, or it failed";
}

bool os_is_terminal(Stream stream) {
    const char *terminal = getenv("TERM");
    return isatty((int)stream) && !(terminal && strcmp(terminal, "dumb") == 0);
}

/* Handles SIGBUS, which is raised when an accessed part of a mapped file can no longer be read. */
static void on_lost_pages(int signal_number) {
    static const char message[] =
        "ibislint: a file shrank or could not be read while it was being checked\n";
    enum { STATUS_TROUBLE = 2 };
    (void)signal_number;
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(STATUS_TROUBLE);
}

char **os_start(Arena *arena, int *count, char **arguments) {
    (void)arena;
    (void)count;
    /* A write beyond "ulimit -f" then returns an error instead of killing the process. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGBUS, on_lost_pages);
    return arguments;
}

double os_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

size_t os_processor_count(void) {
#if defined(CPU_COUNT) && !defined(__EMSCRIPTEN__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

void os_prefer_large_pages(void *start, size_t size) {
#if defined(MADV_HUGEPAGE) && !defined(__EMSCRIPTEN__)
    size_t into_page = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)start - into_page, size + into_page, MADV_HUGEPAGE);
#else
    (void)start;
    (void)size;
#endif
}

struct Monitor {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
};

Monitor *os_monitor_new(Arena *arena) {
    Monitor *monitor = NEW(arena, Monitor);
    pthread_mutex_init(&monitor->mutex, NULL);
    pthread_cond_init(&monitor->condition, NULL);
    return monitor;
}

void os_lock(Monitor *monitor) {
    pthread_mutex_lock(&monitor->mutex);
}

void os_unlock(Monitor *monitor) {
    pthread_mutex_unlock(&monitor->mutex);
}

void os_wait(Monitor *monitor, double most_seconds) {
    const long second = 1000000000L;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long long nanoseconds = until.tv_nsec + (long long)(most_seconds * (double)second);
    until.tv_sec += (time_t)(nanoseconds / second);
    until.tv_nsec = (long)(nanoseconds % second);
    pthread_cond_timedwait(&monitor->condition, &monitor->mutex, &until);
}

void os_wake_all(Monitor *monitor) {
    pthread_cond_broadcast(&monitor->condition);
}

struct Thread {
    pthread_t handle;
    void (*work)(void *);
    void *context;
};

static void *thread_main(void *context) {
    const Thread *thread = context;
    thread->work(thread->context);
    return NULL;
}

Thread *os_thread_start(Arena *arena, void (*work)(void *), void *context) {
    enum { STACK_BYTES = 1 << 20 };
    Thread *thread = arena_try(arena, sizeof(Thread));
    pthread_attr_t attributes;
    if (!thread || pthread_attr_init(&attributes) != 0)
        return NULL;
    thread->work = work;
    thread->context = context;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int error = pthread_create(&thread->handle, &attributes, thread_main, thread);
    pthread_attr_destroy(&attributes);
    return error ? NULL : thread;
}

void os_thread_join(Thread *thread) {
    pthread_join(thread->handle, NULL);
}
