/* Hands files out to threads. */
#include "checker/cli/workers.h"

#include <stdio.h>
#include <stdlib.h>

static const double QUIET_SECONDS = 1;
static const double REFRESH_SECONDS = 0.2;

static const char clear_line[] = "\r\033[K";

typedef struct {
    Monitor *monitor;
    const Job *jobs;
    size_t count, taken, done;
    double start;
    bool has_shown_progress;
    bool worker_shows_progress; /* set if no separate thread is available to show progress */
} Queue;

static void show_progress(Queue *queue) {
    char line[96];
    double seconds = os_seconds() - queue->start;
    if (seconds <= QUIET_SECONDS)
        return;
    snprintf(line, sizeof line, "%sibislint: %zu of %zu files checked, %.0f s", clear_line,
             queue->done, queue->count, seconds);
    os_write_stream(STREAM_ERROR, str_of(line));
    queue->has_shown_progress = true;
}

static void work(void *context) {
    Queue *queue = context;
    os_lock(queue->monitor);
    while (queue->taken < queue->count) {
        LibraryFile *file = queue->jobs[queue->taken++].file;
        os_unlock(queue->monitor);
        library_check(file);
        os_lock(queue->monitor);
        queue->done++;
        if (queue->worker_shows_progress)
            show_progress(queue);
    }
    os_wake_all(queue->monitor);
    os_unlock(queue->monitor);
}

static void watch(Queue *queue) {
    os_lock(queue->monitor);
    while (queue->done < queue->count) {
        show_progress(queue);
        os_wait(queue->monitor, REFRESH_SECONDS);
    }
    os_unlock(queue->monitor);
}

static int largest_first(const void *a, const void *b) {
    const Job *x = a;
    const Job *y = b;
    return (x->size < y->size) - (x->size > y->size);
}

void workers_run(Arena *arena, Job *jobs, size_t count, size_t threads) {
    if (!count)
        return;
    /* A large file that started last would leave the other threads idle. */
    qsort(jobs, count, sizeof(Job), largest_first);
    Queue queue = {os_monitor_new(arena), jobs, count, .start = os_seconds()};
    bool watches = os_is_terminal(STREAM_ERROR) && !(count == 1 && jobs[0].file->is_standard_input);
    size_t wanted = (threads < count ? threads : count) - !watches;
    Thread **started = NEW_ARRAY(arena, Thread *, wanted);
    /* If a thread cannot be started, the other threads do its share of the work. */
    size_t running = 0;
    for (size_t i = 0; i < wanted; i++) {
        started[running] = os_thread_start(arena, work, &queue);
        running += started[running] != NULL;
    }
    if (watches && !running)
        queue.worker_shows_progress = true;
    if (watches && running)
        watch(&queue);
    else
        work(&queue);
    while (running)
        os_thread_join(started[--running]);
    if (queue.has_shown_progress)
        os_write_stream(STREAM_ERROR, str_of(clear_line));
}
