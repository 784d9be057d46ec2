/* os.h on Windows. */
#define WIN32_LEAN_AND_MEAN

#define NOGDI /* the GDI header declares a conflicting Escape */

#include "checker/os/read.h"

#include <windows.h>

#include <shellapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

const bool os_is_windows = true;

enum { MAX_PATH_LENGTH = 4096, MAX_PER_CALL = 1 << 24 };

typedef struct {
    wchar_t text[MAX_PATH_LENGTH];
} WidePath;

/* Text that does not fit becomes empty, which no call accepts. */
static WidePath wide_text(const char *path) {
    WidePath wide;
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide.text, MAX_PATH_LENGTH))
        wide.text[0] = L'\0';
    return wide;
}

/* Beyond 260 characters, Windows accepts only a full path with a prefix that turns off its path
 * parsing. A shorter path is left unchanged, because it may name a device. */
static WidePath widen(const char *path) {
    enum { MAX_PLAIN_PATH_LENGTH = MAX_PATH - 12, PREFIX_ROOM = 8 };
    WidePath given = wide_text(path);
    WidePath full;
    DWORD length = GetFullPathNameW(given.text, MAX_PATH_LENGTH - PREFIX_ROOM, full.text, NULL);
    if (!length || length >= MAX_PATH_LENGTH - PREFIX_ROOM ||
        (length < MAX_PLAIN_PATH_LENGTH && wcslen(given.text) < MAX_PLAIN_PATH_LENGTH))
        return given;
    if (wcsncmp(full.text, L"\\\\?\\", 4) == 0)
        return full;
    bool is_on_server = full.text[0] == L'\\';
    wcscpy(given.text, is_on_server ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(given.text, full.text + is_on_server);
    return given;
}

static char *narrow(Arena *arena, const wchar_t *text) {
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrowed = arena_zeroed(arena, (size_t)size + 1, 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrowed, size, NULL, NULL);
    return narrowed;
}

static const char *last_error(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
        return "No such file or directory";
    case ERROR_ACCESS_DENIED:
        return "Permission denied";
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return "another program has the file open";
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return "No space left on device";
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
        return "Broken pipe";
    case ERROR_CANT_RESOLVE_FILENAME:
        return "Too many levels of symbolic links";
    default:
        return "Windows reported an input or output error";
    }
}

static HANDLE open_existing(const char *path, DWORD access) {
    return CreateFileW(widen(path).text, access,
                       FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, OPEN_EXISTING,
                       FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static PathInfo inspect_handle(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION information;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &information))
        return (PathInfo){.type = PATH_SPECIAL};
    if (information.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return (PathInfo){.type = PATH_FOLDER};
    return (PathInfo){PATH_FILE,
                      (uint64_t)information.nFileSizeHigh << 32 | information.nFileSizeLow,
                      .has_other_names = information.nNumberOfLinks > 1};
}

PathInfo os_inspect(const char *path) {
    HANDLE file = open_existing(path, 0);
    if (file == INVALID_HANDLE_VALUE)
        return (PathInfo){PATH_MISSING, .error = last_error()};
    PathInfo info = inspect_handle(file);
    CloseHandle(file);
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(widen(path).text, &entry);
    if (search != INVALID_HANDLE_VALUE) {
        info.is_link = entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT &&
                       IsReparseTagNameSurrogate(entry.dwReserved0);
        FindClose(search);
    }
    return info;
}

const char *os_real_path(Arena *arena, const char *path) {
    HANDLE file = open_existing(path, 0);
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    WidePath wide;
    DWORD length = GetFinalPathNameByHandleW(file, wide.text, MAX_PATH_LENGTH, 0);
    CloseHandle(file);
    /* GetFinalPathNameByHandleW() fails on some virtual drives. */
    if (!length)
        length = GetFullPathNameW(widen(path).text, MAX_PATH_LENGTH, wide.text, NULL);
    if (!length || length >= MAX_PATH_LENGTH)
        return NULL;
    char *real = narrow(arena, wide.text);
    for (char *c = real; *c; c++)
        if (*c == '\\')
            *c = '/';
    if (str_starts_with(str_of(real), "//?/UNC/"))
        return arena_format(arena, "//%s", real + strlen("//?/UNC/"));
    return str_starts_with(str_of(real), "//?/") ? real + strlen("//?/") : real;
}

typedef struct {
    Arena *arena;
    HANDLE search;
    WIN32_FIND_DATAW entry;
    StrList *names;
} Listing;

static void list_names(void *context) {
    Listing *listing = context;
    do {
        const wchar_t *name = listing->entry.cFileName;
        if (wcscmp(name, L".") != 0 && wcscmp(name, L"..") != 0) {
            Str narrowed = str_of(narrow(listing->arena, name));
            *LIST_ADD(listing->arena, *listing->names) = narrowed;
        }
    } while (FindNextFileW(listing->search, &listing->entry));
}

const char *os_list_folder(Arena *arena, const char *path, StrList *names) {
    Listing listing = {.arena = arena, .names = names};
    listing.search = FindFirstFileW(widen(arena_format(arena, "%s/*", path)).text, &listing.entry);
    if (listing.search == INVALID_HANDLE_VALUE)
        return last_error();
    bool complete = arena_guard(arena, &(Escape){0}, list_names, &listing);
    const char *error = GetLastError() == ERROR_NO_MORE_FILES ? NULL : last_error();
    FindClose(listing.search);
    if (!complete)
        escape_raise(arena->escape, "out of memory");
    return error;
}

static DWORD per_call(size_t size) {
    return (DWORD)(size < MAX_PER_CALL ? size : MAX_PER_CALL);
}

static const char *read_some(void *file, char *into, size_t size, size_t *count) {
    DWORD got = 0;
    bool failed =
        !ReadFile(file, into, per_call(size), &got, NULL) && GetLastError() != ERROR_BROKEN_PIPE;
    *count = got;
    return failed ? last_error() : NULL;
}

const char *os_read_file(Arena *arena, const char *path, ReadPlan plan, Content *content) {
    if (!path)
        return read_all(arena, read_some, GetStdHandle(STD_INPUT_HANDLE), UNKNOWN_SIZE, plan,
                        content);
    HANDLE file = open_existing(path, GENERIC_READ);
    if (file == INVALID_HANDLE_VALUE)
        return last_error();
    PathInfo info = inspect_handle(file);
    const char *error = info.type == PATH_FILE
                            ? read_all(arena, read_some, file, info.size, plan, content)
                            : "not a regular file";
    CloseHandle(file);
    return error;
}

static const char *write_all(HANDLE file, Str content) {
    while (content.length) {
        DWORD written = 0;
        if (!WriteFile(file, content.start, per_call(content.length), &written, NULL))
            return last_error();
        content = str_skip(content, written);
    }
    return NULL;
}

static HANDLE handle_of(Stream stream) {
    return GetStdHandle(stream == STREAM_OUTPUT ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

/* A console takes UTF-16, whatever its code page. */
static const char *write_console(HANDLE console, Str content) {
    while (content.length) {
        WidePath wide;
        size_t size = content.length < MAX_PATH_LENGTH ? content.length : MAX_PATH_LENGTH;
        while (size > 1 && size < content.length && (content.start[size] & 0xc0) == 0x80)
            size--;
        int length =
            MultiByteToWideChar(CP_UTF8, 0, content.start, (int)size, wide.text, MAX_PATH_LENGTH);
        DWORD written = 0;
        if (!WriteConsoleW(console, wide.text, (DWORD)length, &written, NULL))
            return last_error();
        content = str_skip(content, size);
    }
    return NULL;
}

const char *os_write_stream(Stream stream, Str content) {
    DWORD mode = 0;
    HANDLE handle = handle_of(stream);
    return GetConsoleMode(handle, &mode) ? write_console(handle, content)
                                         : write_all(handle, content);
}

static const char *write_through(const char *path, Str content) {
    HANDLE file = open_existing(path, GENERIC_WRITE);
    if (file == INVALID_HANDLE_VALUE)
        return last_error();
    const char *error = write_all(file, content);
    CloseHandle(file);
    return error;
}

static const char *replace_file(const wchar_t *target, const wchar_t *temporary, Str content) {
    HANDLE file =
        CreateFileW(temporary, GENERIC_WRITE, 0, NULL, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return last_error();
    const char *error = write_all(file, content);
    if (!error && !FlushFileBuffers(file))
        error = last_error();
    CloseHandle(file);
    if (!error &&
        !MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        error = last_error();
    if (error)
        DeleteFileW(temporary);
    return error;
}

const char *os_write_file(Arena *arena, const char *path, Str content) {
    PathType type = os_inspect(path).type;
    if (type == PATH_SPECIAL)
        return write_through(path, content);
    if (type == PATH_FILE && GetFileAttributesW(widen(path).text) & FILE_ATTRIBUTE_READONLY)
        return "it is read-only";
    const char *real = os_real_path(arena, path);
    WidePath target = widen(real ? real : path);
    WidePath temporary = widen(
        arena_format(arena, "%s.ibislint-%lu.tmp", real ? real : path, GetCurrentProcessId()));
    SetConsoleCtrlHandler(NULL, TRUE); /* Ctrl-C is ignored while the temporary file exists */
    const char *error = replace_file(target.text, temporary.text, content);
    SetConsoleCtrlHandler(NULL, FALSE);
    return error;
}

/* Windows cannot lock a folder, so a mutex is named after it. */
const char *os_lock_folder(const char *path, FolderLock *lock) {
    char name[sizeof "Global\\ibislint-0123456789abcdef"];
    snprintf(name, sizeof name, "Global\\ibislint-%016llx",
             (unsigned long long)str_hash(HASH_SEED, str_of(path)));
    lock->handle = CreateMutexA(NULL, FALSE, name);
    if (!lock->handle)
        return last_error();
    if (WaitForSingleObject(lock->handle, LOCK_WAIT_MILLISECONDS) != WAIT_TIMEOUT)
        return NULL;
    CloseHandle(lock->handle);
    return STILL_LOCKED;
}

void os_unlock_folder(FolderLock lock) {
    ReleaseMutex(lock.handle);
    CloseHandle(lock.handle);
}

/* Each argument is quoted. No escaping is needed: a path cannot contain a quote, and our paths
 * contain no backslash. */
static WidePath command_line_of(Arena *arena, const char *const *command) {
    const char *line = "";
    for (; *command; command++)
        line = arena_format(arena, "%s\"%s\" ", line, *command);
    return wide_text(line);
}

const char *os_run(Arena *arena, const char *const *command, bool shows_errors, Content *output) {
    static const char failure[] = "it is missing, or it failed";
    WidePath line = command_line_of(arena, command);
    WidePath program;
    /* Only PATH is searched, because the working folder may hold untrusted programs. */
    const wchar_t *folders = _wgetenv(L"PATH");
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
    start.hStdError = shows_errors ? handle_of(STREAM_ERROR) : NULL;
    HANDLE reading;
    if (!folders ||
        !SearchPathW(folders, wide_text(command[0]).text, L".exe", MAX_PATH_LENGTH, program.text,
                     NULL) ||
        !CreatePipe(&reading, &start.hStdOutput, &inherited, 0))
        return failure;
    PROCESS_INFORMATION child;
    bool is_started =
        CreateProcessW(program.text, line.text, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child);
    CloseHandle(start.hStdOutput);
    const char *error = is_started ? read_all(arena, read_some, reading, UNKNOWN_SIZE,
                                              (ReadPlan){.most = MAX_OUTPUT}, output)
                                   : failure;
    CloseHandle(reading);
    DWORD status = 1;
    if (is_started) {
        if (!error && WaitForSingleObject(child.hProcess, INFINITE) == WAIT_OBJECT_0)
            GetExitCodeProcess(child.hProcess, &status);
        CloseHandle(child.hProcess);
        CloseHandle(child.hThread);
    }
    return error || status == 0 ? error : failure;
}

bool os_is_terminal(Stream stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode) &&
           SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

char **os_start(Arena *arena, int *count, char **arguments) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    if (!wide)
        return arguments;
    char **narrowed = NEW_ARRAY(arena, char *, (size_t)*count + 1);
    for (int i = 0; i < *count; i++)
        narrowed[i] = narrow(arena, wide[i]);
    LocalFree(wide);
    return narrowed;
}

double os_seconds(void) {
    return 1e-3 * (double)GetTickCount64();
}

size_t os_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

/* Large pages need a privilege that users lack. */
void os_prefer_large_pages(void *start, size_t size) {
    (void)start;
    (void)size;
}

struct Monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE condition;
};

Monitor *os_monitor_new(Arena *arena) {
    Monitor *monitor = NEW(arena, Monitor);
    InitializeSRWLock(&monitor->lock);
    InitializeConditionVariable(&monitor->condition);
    return monitor;
}

void os_lock(Monitor *monitor) {
    AcquireSRWLockExclusive(&monitor->lock);
}

void os_unlock(Monitor *monitor) {
    ReleaseSRWLockExclusive(&monitor->lock);
}

void os_wait(Monitor *monitor, double most_seconds) {
    SleepConditionVariableSRW(&monitor->condition, &monitor->lock, (DWORD)(1000 * most_seconds), 0);
}

void os_wake_all(Monitor *monitor) {
    WakeAllConditionVariable(&monitor->condition);
}

struct Thread {
    HANDLE handle;
    void (*work)(void *);
    void *context;
};

static DWORD WINAPI thread_main(void *context) {
    const Thread *thread = context;
    thread->work(thread->context);
    return 0;
}

Thread *os_thread_start(Arena *arena, void (*work)(void *), void *context) {
    Thread *thread = arena_try(arena, sizeof(Thread));
    if (!thread)
        return NULL;
    thread->work = work;
    thread->context = context;
    thread->handle = CreateThread(NULL, 0, thread_main, thread, 0, NULL);
    return thread->handle ? thread : NULL;
}

void os_thread_join(Thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}
