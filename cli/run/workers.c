#include "cli/run/workers.h"

#include "cli/base/replace.h"
#include "cli/process/heap.h"
#include "cli/process/interrupt.h"
#include "cli/run/crash.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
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
    json_t *fallback; /* for that item, or NULL */
} worker;

typedef struct pool {
    const batch *items;
    int size;
    worker *workers;
    struct pollfd *pipes; /* one for each worker */
    crash_notes *notes;   /* likewise */
    json_t **records;     /* one for each item */
    int finished;
    bool told; /* of an interrupt */
} pool;

/* Goes before the text of a record. */
typedef struct envelope {
    size_t size;
    size_t is_fallback; /* as wide as the size, to leave no padding */
} envelope;

static int channel_to_command = -1; /* in a worker */

static bool send_record(const json_t *record, bool is_fallback)
{
    char *text = needed(json_dumps(record, JSON_COMPACT));
    const envelope head = {strlen(text), is_fallback};
    const bool sent = write_all(channel_to_command, (const char *)&head, sizeof head) &&
                      write_all(channel_to_command, text, head.size);
    free(text);
    return sent;
}

void batch_send_fallback(const json_t *record)
{
    (void)send_record(record, true);
}

/* Only a terminal signals the workers too. */
static void tell_of_interrupt(pool *all)
{
    if (all->told || !interrupted()) {
        return;
    }
    all->told = true;
    for (int i = 0; i < all->size; i++) {
        if (all->workers[i].process) {
            kill(all->workers[i].process, SIGINT);
        }
    }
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

typedef struct delivery {
    pool *all;
    int channel;
    size_t left;
} delivery;

static size_t read_piece(void *bytes, size_t room, void *data)
{
    delivery *coming = data;
    tell_of_interrupt(coming->all);
    const size_t size = room < coming->left ? room : coming->left;
    coming->left -= size;
    return read_all(coming->channel, bytes, size) ? size : 0;
}

/* The text is parsed as it comes, so the worker's alarm bounds that time as well. */
static json_t *receive_record(pool *all, int index, envelope *head)
{
    const int channel = all->pipes[index].fd;
    if (!read_all(channel, (char *)head, sizeof *head)) {
        return NULL;
    }
    return json_load_callback(read_piece, &(delivery){all, channel, head->size}, 0, NULL);
}

static int stride_of(const pool *all)
{
    return all->items->interleaves ? all->size : 1;
}

_Noreturn static void serve(const pool *all, int index, int channel)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    interrupt_catch_in_worker();
    channel_to_command = channel;
    crash_watch(&all->notes[index]);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what the user's code prints stays out of the results */
    (void)setvbuf(stdout, NULL, _IONBF, 0);
    const worker *self = &all->workers[index];
    for (int item = self->next; item < self->end; item += stride_of(all)) {
        json_t *record = all->items->work(item, all->items->data);
        (void)fflush(NULL);
        const bool sent = send_record(record, false);
        alarm(0);
        if (!sent || interrupted() || item + stride_of(all) >= self->end) {
            break;
        }
        json_decref(record);
    }
    _exit(0);
}

static void file_record(pool *all, worker *owner, json_t *record)
{
    all->records[owner->next] = record;
    owner->next += stride_of(all);
    all->finished++;
    json_decref(owner->fallback);
    owner->fallback = NULL;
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
        heap_use_huge_pages();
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
}

static void hear_from(pool *all, int index)
{
    worker *owner = &all->workers[index];
    envelope head = {0};
    json_t *record = receive_record(all, index, &head);
    if (record && head.is_fallback) {
        owner->fallback = record;
        return;
    }
    if (record) {
        file_record(all, owner, record);
        if (owner->next >= owner->end) {
            reap(all, index);
        }
        return;
    }
    const int status = reap(all, index);
    if (owner->fallback && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        file_record(all, owner, json_incref(owner->fallback));
    } else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE && head.size > 0) {
        /* The worker was still sending, so it is the parser that gave up. */
        file_record(all, owner,
                    record_without_solution(STATUS_FAILED, text_format("Memory ran out.")));
    } else if (status != 0 || !interrupted()) {
        file_record(all, owner, crash_record(&all->notes[index], status));
    }
}

static void take_turn(pool *all)
{
    for (int i = 0; i < all->size; i++) {
        staff(all, i);
    }
    tell_of_interrupt(all);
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
        all.workers[i].next = items->interleaves ? i : items->count * i / all.size;
        all.workers[i].end = items->interleaves ? items->count : items->count * (i + 1) / all.size;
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
        json_decref(all->workers[i].fallback);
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
        interrupt_enter(STEP_SOLVING, INFINITY);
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
    interrupt_enter(STEP_WRITING, INFINITY);
    return collected;
}

json_t *batch_run_one(json_t *(*work)(int item, void *data), void *data)
{
    json_t *records = batch_run(&(batch){.count = 1, .jobs = 1, .work = work, .data = data});
    json_t *record = json_incref(json_array_get(records, 0));
    json_decref(records);
    return record;
}
