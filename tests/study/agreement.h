/* Whether answers to one specimen agree as well as they claim. */
#ifndef TESTS_STUDY_AGREEMENT_H
#define TESTS_STUDY_AGREEMENT_H

#include "tests/study/answer.h"

typedef struct inquiry {
    const specimen *specimen;
    const char *label; /* names the problem, and how to run it again */
    bool verbose;
    grid grid;
    double over_tolerance, over_estimate; /* the largest distance over each */
    int violations;
} inquiry;

/* Counts a violation and starts its line, which the caller ends. */
void begin_violation(inquiry *q);

/* The sizes of a solved answer must be the means of its values. */
void check_sizes(inquiry *q, const answer *a);

/* Reports the worst breach of the tolerances, and of the estimates. Only b may be a reference. */
void check_pair(inquiry *q, const answer *a, const answer *b);

#endif
