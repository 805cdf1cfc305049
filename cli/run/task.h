/* One problem with its options. */
#ifndef CLI_RUN_TASK_H
#define CLI_RUN_TASK_H

#include "cli/load/problem_source.h"
#include "cli/request/request.h"
#include "cli/run/crash.h"

#include <fracopt/fracopt.h>

typedef struct job {
    const request *asked;
    source origin;
    json_t *guess;
    json_t *saved;      /* the result of --parameters */
    json_t *strategies; /* of a comparison: for each, an array of the controls in use */
    json_t *controls;   /* likewise: those that a strategy may hold at 0 */
    bool live;          /* show the solve's progress on a terminal */
    bool compares;      /* add the known answers to the record */

    /* In a worker. */
    bool solves; /* the problem is not only stated */
    int item;
    phase doing;
    fo_family *family;
    fo_code read;          /* of the model file, when it was last read */
    char *load_failure;    /* of the C file, likewise */
    fo_solution *previous; /* the last solved point of a sweep */
} job;

#endif
