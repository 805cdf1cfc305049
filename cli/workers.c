#include "cli/workers.h"

#include "cli/crash.h"
#include "cli/interrupt.h"
#include "cli/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

typedef struct worker {
    pid_t process; /* 0 while none runs */
    int next;      /* the item it owes */
    int end;
} worker;

typedef struct pool {
    const batch *items;
    int size;
    worker *workers;
    struct pollfd *pipes; /* one for each worker */
    crash_notes *notes;   /* likewise */
    json_t **records;     /* one for each item */
    int finished;
} pool;

/* A record travels as its length and then its text. */
static bool send_record(int channel, json_t *record)
{
    char *text = needed(json_dumps(record, JSON_COMPACT));
    const size_t size = strlen(text);
    const bool sent =
        write_all(channel, (const char *)&size, sizeof size) && write_all(channel, text, size);
    free(text);
    json_decref(record);
    return sent;
}

static bool read_all(int channel, char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t count = read(channel, bytes, size);
        if (count <= 0) {
            return false;
        }
        bytes += count;
        size -= (size_t)count;
    }
    return true;
}

static json_t *receive_record(int channel)
{
    size_t size = 0;
    if (!read_all(channel, (char *)&size, sizeof size)) {
        return NULL;
    }
    char *text = allocate(size, 1);
    json_t *record = read_all(channel, text, size) ? json_loadb(text, size, 0, NULL) : NULL;
    free(text);
    return record;
}

_Noreturn static void serve(const pool *all, int index, int channel)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    interrupt_catch_in_worker();
    crash_watch(&all->notes[index]);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what the user's code prints stays out of the results */
    (void)setvbuf(stdout, NULL, _IONBF, 0);
    const worker *self = &all->workers[index];
    for (int item = self->next; item < self->end; item++) {
        json_t *record = all->items->work(item, all->items->data);
        (void)fflush(NULL);
        if (!send_record(channel, record) || interrupted()) {
            break;
        }
    }
    _exit(0);
}

static void file_record(pool *all, worker *owner, json_t *record)
{
    all->records[owner->next++] = record;
    all->finished++;
}

static bool start(pool *all, int index)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return false;
    }
    all->notes[index] = (crash_notes){0};
    (void)fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        serve(all, index, ends[1]);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return false;
    }
    all->workers[index].process = process;
    all->pipes[index] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    return true;
}

/* Returns the status from waitpid(). */
static int reap(pool *all, int index)
{
    int status = 0;
    close(all->pipes[index].fd);
    waitpid(all->workers[index].process, &status, 0);
    all->pipes[index] = (struct pollfd){.fd = -1};
    all->workers[index].process = 0;
    return status;
}

/* Starts a process for items that have none: at first, and again after a crash. */
static void staff(pool *all, int index)
{
    worker *owner = &all->workers[index];
    while (!owner->process && owner->next < owner->end) {
        if (interrupted()) {
            file_record(all, owner,
                        record_without_solution(
                            "cancelled", text_format("Interrupted before this solve began.")));
        } else if (!start(all, index)) {
            file_record(all, owner,
                        record_without_solution(
                            STATUS_FAILED,
                            text_format("No process could be started: %s.", strerror(errno))));
        }
    }
    if (owner->process && interrupted()) {
        kill(owner->process, SIGINT);
    }
}

static void hear_from(pool *all, int index)
{
    worker *owner = &all->workers[index];
    json_t *record = receive_record(all->pipes[index].fd);
    if (record) {
        file_record(all, owner, record);
        if (owner->next == owner->end) {
            reap(all, index);
        }
        return;
    }
    const int status = reap(all, index);
    if (status != 0 || !interrupted()) {
        file_record(all, owner, crash_record(&all->notes[index], status));
    }
}

static void take_turn(pool *all)
{
    for (int i = 0; i < all->size; i++) {
        staff(all, i);
    }
    /* The time-out catches an interrupt that comes just before the wait. */
    if (all->finished < all->items->count && poll(all->pipes, (nfds_t)all->size, 200) > 0) {
        for (int i = 0; i < all->size; i++) {
            if (all->pipes[i].revents) {
                hear_from(all, i);
            }
        }
    }
}

static pool pool_open(const batch *items)
{
    pool all = {.items = items, .size = items->jobs < items->count ? items->jobs : items->count};
    all.workers = allocate((size_t)all.size, sizeof *all.workers);
    all.pipes = allocate((size_t)all.size, sizeof *all.pipes);
    all.records = allocate((size_t)items->count, sizeof(json_t *));
    void *shared = mmap(NULL, (size_t)all.size * sizeof *all.notes, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    all.notes = needed(shared == MAP_FAILED ? NULL : shared);
    for (int i = 0; i < all.size; i++) {
        all.workers[i].next = items->count * i / all.size;
        all.workers[i].end = items->count * (i + 1) / all.size;
        all.pipes[i].fd = -1;
    }
    return all;
}

static void pool_close(pool *all)
{
    for (int i = 0; i < all->size; i++) {
        if (all->workers[i].process) {
            kill(all->workers[i].process, SIGKILL);
            reap(all, i);
        }
    }
    for (int item = 0; item < all->items->count; item++) {
        json_decref(all->records[item]);
    }
    munmap(all->notes, (size_t)all->size * sizeof *all->notes);
    free((void *)all->records);
    free(all->pipes);
    free(all->workers);
}

json_t *batch_run(const batch *items)
{
    pool all = pool_open(items);
    json_t *collected = needed(json_array());
    bool wanted = true;
    for (int item = 0; wanted && item < items->count; item++) {
        while (!all.records[item]) {
            if (items->progress) {
                items->progress(all.finished, items->data);
            }
            take_turn(&all);
        }
        append(collected, json_incref(all.records[item]));
        wanted = !items->collect || items->collect(item, all.records[item], items->data);
    }
    pool_close(&all);
    return collected;
}

json_t *batch_run_one(json_t *(*work)(int item, void *data), void *data)
{
    json_t *records = batch_run(&(batch){.count = 1, .jobs = 1, .work = work, .data = data});
    json_t *record = json_incref(json_array_get(records, 0));
    json_decref(records);
    return record;
}
