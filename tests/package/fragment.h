/* The names that a fragment of C in the docs may use without declaring them. */
#ifndef TESTS_PACKAGE_FRAGMENT_H
#define TESTS_PACKAGE_FRAGMENT_H

#include <fracopt/fracopt.h>

#include <stdio.h>
#include <stdlib.h>

extern fo_problem *p;
extern fo_options *options;
extern fo_solution *s;
extern fo_error error;
extern const fo_point *at, *start, *end;
extern fo_num *rate;
extern fo_var x, y, u, v;
extern double alpha, beta, t;

static fo_dynamics_fn dynamics;
static fo_point_fn cost, lagrangian, residual, formula;
static fo_ends_fn terminal;
static fo_time_fn course;

#endif
