#include "cli/run/crash.h"

#include "cli/process/interrupt.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FRAMES = 64,
    MEGABYTE = 1U << 20U
};

/* Signal handlers take no argument, so this is global. */
static struct {
    crash_notes *notes;
    const void *problem_file;
    uintptr_t stack_end;
    char spare_stack[MEGABYTE / 4];
} watch;

static const void *file_of(const void *address)
{
    Dl_info place;
    return dladdr(address, &place) ? place.dli_fbase : NULL;
}

static void note_culprit(void)
{
    void *frames[FRAMES];
    const int count = backtrace(frames, FRAMES);
    for (int i = 0; i < count && watch.problem_file; i++) {
        if (file_of(frames[i]) == watch.problem_file) {
            watch.notes->in_problem_file = true;
        }
    }
}

/* backtrace() and dladdr() are not promised to be safe here. At worst they fault or hang, and
 * the worker, which is dying anyway, leaves fewer notes. */
static void on_fault(int number, siginfo_t *fault, void *context)
{
    (void)context;
    const uintptr_t address = (uintptr_t)fault->si_addr;
    watch.notes->stack_overflow =
        number == SIGSEGV && address < watch.stack_end + MEGABYTE &&
        watch.stack_end + MEGABYTE - address < (uintptr_t)128 * MEGABYTE && watch.stack_end > 0;
    alarm(GRACE_SECONDS);
    note_culprit();
    (void)raise(number);
}

void crash_watch(crash_notes *notes)
{
    watch.notes = notes;
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        watch.stack_end = (uintptr_t)__builtin_frame_address(0) - limit.rlim_cur;
    }
    note_culprit(); /* loads the unwinder while that is safe */
    (void)atexit(note_culprit);
    const stack_t spare = {.ss_sp = watch.spare_stack, .ss_size = sizeof watch.spare_stack};
    sigaltstack(&spare, NULL);
    const struct sigaction action = {.sa_sigaction = on_fault,
                                     .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)};
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    for (int i = 0; i < LENGTH_OF(faults); i++) {
        sigaction(faults[i], &action, NULL);
    }
}

void crash_set_phase(phase doing)
{
    watch.notes->doing = doing;
}

void crash_set_problem_file(void (*define)(void))
{
    void *address = NULL;
    memcpy((void *)&address, (void *)&define, sizeof address);
    watch.problem_file = file_of(address);
}

static char *cause_of(const crash_notes *notes, int wait_status)
{
    if (WIFEXITED(wait_status)) {
        return text_format("it called exit(%d)", WEXITSTATUS(wait_status));
    }
    return text_format("%s", notes->stack_overflow
                                 ? "stack overflow, from endless recursion or a large local array"
                                 : strsignal(WTERMSIG(wait_status)));
}

static json_t *record_of_fault(const crash_notes *notes, const char *cause)
{
    if (notes->doing == PHASE_DEFINE) {
        return record_without_solution(STATUS_REFUSED,
                                       text_format("fo_define crashed (%s)", cause));
    }
    if (notes->in_problem_file) {
        return record_without_solution(
            "callback_failed",
            text_format("A callback in the problem file crashed (%s). Check its pointers, and "
                        "its indices into at->x, at->u, at->param and rate.",
                        cause));
    }
    return record_without_solution(
        STATUS_FAILED, text_format("The solve crashed (%s). Either a callback wrote outside its "
                                   "arrays or called a bad pointer, or fracopt is at fault.",
                                   cause));
}

json_t *crash_record(const crash_notes *notes, int wait_status)
{
    const int number = WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0;
    if (number == SIGALRM) {
        return record_without_solution(
            "cancelled", text_format("%s did not respond to %s, and was stopped.",
                                     notes->doing == PHASE_DEFINE ? "fo_define" : "The solve",
                                     interrupted() ? "the interrupt" : "the time limit"));
    }
    if (number == SIGKILL) {
        return record_without_solution(
            STATUS_FAILED, text_format("The solve was killed, perhaps for lack of memory."));
    }
    if (!number && notes->doing == PHASE_OTHER && !notes->in_problem_file) {
        return record_without_solution(STATUS_FAILED, text_format("Memory ran out."));
    }
    char *cause = cause_of(notes, wait_status);
    json_t *record = record_of_fault(notes, cause);
    free(cause);
    return record;
}
