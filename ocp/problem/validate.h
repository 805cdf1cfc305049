#ifndef OCP_PROBLEM_VALIDATE_H
#define OCP_PROBLEM_VALIDATE_H

#include "ocp/problem/problem.h"

/* The mistakes that can be found without reducing the problem. */
fo_code problem_validate(const fo_problem *p, fo_error *error);

#endif
