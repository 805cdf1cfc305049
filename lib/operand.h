/* A known function, and the part of it that an operator sees. */
#ifndef LIB_OPERAND_H
#define LIB_OPERAND_H

#include "lib/arena.h"
#include "lib/quadrature.h"

#include <fracopt/operators.h>

struct fo_operand {
    arena memory;
    double start, end;
    fo_operand_fn *function;    /* or NULL */
    fo_operand_plain_fn *plain; /* or NULL */
    int derivatives;            /* the highest that is supplied */
    void *data;
    radau_rule rule;
};

/* A supplied derivative, as the function gives it. */
double operand_at(const fo_operand *x, int k, double time);

/* What went wrong while sampling, to explain a failure. Zero-initialise. */
typedef struct faults {
    bool no_memory;
    int wrong_derivative; /* a supplied one that contradicts the one below it, or 0 */
    bool not_finite;
    int not_finite_derivative;
    double not_finite_time;
} faults;

/* The function between the terminal and t as y(v), with v = 0 at the terminal and v = 1 at t.
 * A right operator of x is then a left operator of y, and order s scales by length^s. */
typedef struct history {
    const fo_operand *x;
    double terminal, t;
    faults *faults;
} history;

/* A number, and an estimate of its absolute error. */
typedef struct inexact {
    double value, error;
} inexact;

/* Adds factor * term to the sum, rounding included. A zero factor cancels any term. */
void inexact_add(inexact *sum, double factor, inexact term);

double history_length(const history *h);

/* The time at v, given u = 1 - v too: the smaller of them is the accurate one. */
double history_time(const history *h, double v, double u);

/* A supplied derivative of y at this time. */
double history_exactly_at(const history *h, int k, double time);

/* The same, but a rounding error inside the ends, and beside a point where it is not finite. */
double history_at(const history *h, int k, double time);

#endif
