/* Ctrl-C, SIGTERM and the time limit. What they do depends on the step that the command is in. */
#ifndef CLI_PROCESS_INTERRUPT_H
#define CLI_PROCESS_INTERRUPT_H

#include <stdbool.h>
#include <sys/types.h>

enum {
    GRACE_SECONDS = 3 /* that work gets to finish after a request to stop, or after its limit */
};

typedef enum command_step {
    STEP_WRITING,   /* the command ends unless the step does within the grace */
    STEP_READING,   /* the command ends at once, as it has nothing to lose */
    STEP_COMPILING, /* the helper is ended, and the command goes on to clean up */
    STEP_SOLVING    /* the workers are told, and keep the time limit themselves */
} command_step;

/* For the command itself: a second request, a second or more later, ends it at once. */
void interrupt_catch(void);

/* The step may take `seconds` and the grace. A request to stop that came earlier does not hurry
 * the writing, which saves the work done. */
void interrupt_enter(command_step next, double seconds);

/* Whether the present step was cut short. */
bool interrupt_cut_short(void);

/* Names the process group to end along with a step, or none with 0. */
void interrupt_set_helper(pid_t group);

/* If a signal asked the command to stop, dies by it: only then does a shell stop its loop. */
void interrupt_pass_on(void);

/* For a worker: SIGALRM ends it if it does not stop in time. */
void interrupt_catch_in_worker(void);

/* Raises SIGALRM after `seconds` and the grace; never, if they are infinite. */
void interrupt_set_alarm(double seconds);

bool interrupted(void);

#endif
