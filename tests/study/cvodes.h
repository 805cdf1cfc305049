/* An independent answer to a simulation of order 1. */
#ifndef TESTS_STUDY_CVODES_H
#define TESTS_STUDY_CVODES_H

#include "tests/study/answer.h"

/* Its readings are NULL if CVODES fails. */
answer cvodes_answer(const specimen *s, const grid *g);

#endif
