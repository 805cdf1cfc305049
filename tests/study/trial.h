/* One solve of a bundled problem, judged against its known answers. */
#ifndef TESTS_STUDY_TRIAL_H
#define TESTS_STUDY_TRIAL_H

#include "examples/catalog.h"

#include <stdbool.h>

typedef struct trial {
    const example *example;
    double alpha, tolerance;
    double cost; /* a reference to add to the example's own answers, or NaN */
} trial;

/* Errors are counted beyond the accuracy of the known answer, and beyond rounding. */
typedef struct verdict {
    bool solved;
    bool coarse;           /* no known answer is as accurate as the tolerance */
    double over_tolerance; /* the largest error / tolerance, if solved */
    double over_estimate;  /* the largest error / estimate */
    double seconds;
    int violations;
} verdict;

/* Prints a line for each violation, and for a run that is not solved. */
verdict trial_run(const trial *t);

#endif
