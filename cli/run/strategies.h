/* The subsets of a problem's controls that a comparison solves. */
#ifndef CLI_RUN_STRATEGIES_H
#define CLI_RUN_STRATEGIES_H

#include "cli/run/job.h"

/* Sets the job's controls and strategies. With --effect or no --strategy, the first uses no
 * control. Returns an exit code, and complains unless that is 0. */
int job_find_strategies(job *task);

#endif
