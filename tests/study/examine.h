/* One problem of the hunt: solved in several ways, and the answers set against each other. */
#ifndef TESTS_STUDY_EXAMINE_H
#define TESTS_STUDY_EXAMINE_H

#include <stdbool.h>

typedef struct findings {
    int problems;
    int compared;             /* problems with two solved runs */
    int ordinary, referenced; /* simulations of order 1, and those that CVODES finished */
    int runs, solved, timed_out;
    int violations;
    double over_tolerance, over_estimate; /* the largest distance over each */
    double seconds;                       /* in the solver */
} findings;

/* Prints a line for each violation. */
findings examine(int seed, int number, double time_limit, bool verbose);

#endif
