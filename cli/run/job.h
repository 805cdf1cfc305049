/* One problem with its options: stating it and solving it, inside a worker. */
#ifndef CLI_RUN_JOB_H
#define CLI_RUN_JOB_H

#include "cli/load/problem_source.h"
#include "cli/request/request.h"
#include "cli/result/record.h"

typedef struct job {
    const request *asked;
    source origin;
    json_t *guess;
    bool live;             /* show the solve's progress on a terminal */
    bool compares;         /* add the known answers to the record */
    bool solves;           /* in a worker: the problem is not only stated */
    fo_solution *previous; /* in a worker: the last solved point of a sweep */
} job;

/* Does all that can be refused before solving: checks the output paths, reads the guess and
 * compiles. Complains on failure. Close the job in either case. */
bool job_open(job *task, const request *asked, const char *name);

void job_close(job *task);

/* In a worker: states the problem, with the value `item` of a sweep if there is one. Returns NULL
 * and sets `problem`, or returns the record of a refusal. */
json_t *job_state(job *task, int item, fo_problem **problem);

/* In a worker: the record of a solve. `task` is a job. */
json_t *job_solve(int item, void *task);

/* In the command: adds what was asked for to a record, which may come from a crash. */
void job_label(const job *task, int item, json_t *record);

#endif
