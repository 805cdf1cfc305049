/* A problem for other values of its parameters, and solves of it under one clock. */
#ifndef ANALYSIS_FAMILY_H
#define ANALYSIS_FAMILY_H

#include "ocp/nlp/monitor.h"
#include "ocp/problem/problem.h"

#include <fracopt/analysis.h>

/* As fo_family_problem(), with these values besides. */
fo_problem *family_problem_at(const fo_family *family, const parameter_list *values);

/* Finds the value that a problem has for a parameter. The error lists those that there are. */
fo_code value_of_parameter(const fo_problem *p, const char *name, double *value, fo_error *error);

/* Options for a solve that `watch` times and cancels. */
fo_options options_under(monitor *watch);

#endif
