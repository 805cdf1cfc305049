#include "cli/interrupt.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t requested;
static struct timespec first_request; /* used by the handler alone */

/* Requests in quick succession are one: timeout(1) signals the process and then its group. */
static void in_command(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!requested) {
        first_request = now;
        requested = 1;
    } else if (now.tv_sec - first_request.tv_sec > (now.tv_nsec < first_request.tv_nsec)) {
        (void)signal(number, SIG_DFL);
        (void)raise(number);
    }
}

static void in_worker(int number)
{
    (void)number;
    if (!requested) {
        alarm(GRACE_SECONDS);
    }
    requested = 1;
}

static void install(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void interrupt_catch(void)
{
    install(in_command);
}

void interrupt_catch_in_worker(void)
{
    (void)signal(SIGALRM, SIG_DFL);
    install(in_worker);
}

bool interrupted(void)
{
    return requested != 0;
}
