/* Stating a job's problem, inside a worker. */
#ifndef CLI_RUN_STATEMENT_H
#define CLI_RUN_STATEMENT_H

#include "cli/run/crash.h"
#include "cli/run/task.h"

/* States the problem with the value or the strategy `item`, if there are any. Returns NULL, or the
 * record of a refusal. It sets `problem` in either case, and the job's family. */
json_t *job_state(job *task, int item, fo_problem **problem);

/* Says what the worker does from now on. The library keeps the time limit; an alarm is set for code
 * that never returns to it. */
void job_enter(job *task, phase doing);

/* Records of a call that the library refused, and of options that do not fit the problem. The
 * second frees its message. */
json_t *refusal_of(const fo_error *mistake);
json_t *wrong_call(char *message);

/* Whether a strategy has this control in use. */
bool strategy_uses(const json_t *strategy, const char *control);

/* The variables, and then the named expressions; NULL past them. */
const char *course_name(const fo_problem *p, int index);

/* NULL if `key` is among the names that `name_of` gives from 0 on; else a message that lists them.
 */
char *look_up(const fo_problem *p, const char *key, const char *noun,
              const char *(*name_of)(const fo_problem *p, int index));

#endif
