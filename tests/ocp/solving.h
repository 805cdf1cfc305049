/* Short ways to state, solve and judge a problem through the public API. */
#ifndef TESTS_OCP_SOLVING_H
#define TESTS_OCP_SOLVING_H

#include "tests/support/testing.h"

#include <fracopt/fracopt.h>
#include <stdbool.h>

/* A problem on [0, end]. */
fo_problem *problem_on(double end);

/* A bundled example with one parameter set; `key` may be NULL. */
fo_problem *example_with(const char *name, const char *key, double value);

/* Each of these frees the problem. solved() and solved_cost() check every answer that it declares,
 * and leave the caller to check what they return. assert_solves() fails if it declares none. */
fo_solution *outcome(fo_problem *p, double tolerance);
fo_solution *solved(fo_problem *p, double tolerance);
double solved_cost(fo_problem *p, double tolerance);
void assert_solves(fo_problem *p, double tolerance);
void assert_ends(fo_problem *p, fo_status status, const char *words);
void assert_refused(fo_problem *p, fo_code code, const char *words);

/* The switches are at these times, to `accuracy` and within their own estimates. Frees the
 * solution. */
void assert_switches(fo_solution *s, const double *times, int count, double accuracy);

double value_of(const fo_solution *s, const char *name, double t);

/* The Riemann-Liouville integral of t^power; a negative order gives the derivative. */
double power_rule(double power, double order, double t);

/* Callbacks that many tests share. */
void rate_is_control(const fo_point *at, fo_num *rate);   /* u */
void rate_is_damped(const fo_point *at, fo_num *rate);    /* -x + u */
void rate_is_decay(const fo_point *at, fo_num *rate);     /* -x */
void double_integrator(const fo_point *at, fo_num *rate); /* x1, u */
fo_num plain_control(const fo_point *at);                 /* u */
fo_num squared_state(const fo_point *at);                 /* x^2 */
fo_num control_energy(const fo_point *at);                /* u^2 / 2 */
fo_num regulator_cost(const fo_point *at);                /* (x^2 + u^2) / 2 */
fo_num final_state(const fo_point *start, const fo_point *end);
fo_num final_time(const fo_point *start, const fo_point *end);

/* A state x of this order with x(0) = `start` and a control u, as handles 0 and 1. */
fo_problem *controlled(double order, double start, fo_dynamics_fn *dynamics);

/* The same with the rate u, and this running cost. */
fo_problem *minimizing(double order, double start, fo_point_fn *cost);

enum {
    STATE,
    CONTROL
};

/* Of Agrawal's problem at order 1/2, from an independent computation. */
#define AGRAWAL_COST 0.135343662502

#endif
