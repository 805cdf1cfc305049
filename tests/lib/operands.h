/* Functions whose fractional integrals and derivatives have closed forms. */
#ifndef TESTS_LIB_OPERANDS_H
#define TESTS_LIB_OPERANDS_H

#include <fracopt/operators.h>

#include <stdbool.h>

enum {
    ON_FO_NUM = -1 /* in place of a number of supplied derivatives */
};

/* r^exponent for r = direction (t - origin) >= 0, and 0 for r < 0. */
typedef struct power {
    double origin, direction, exponent;
} power;

/* sin(frequency t + phase). */
typedef struct wave {
    double frequency, phase;
} wave;

fo_operand *power_operand(power *f, double start, double end, int derivatives);
fo_operand *wave_operand(wave *f, double start, double end, int derivatives);

/* The integral of order s, or the Riemann-Liouville derivative of order -s, from any terminal
 * at or before the origin. */
double power_exact(const power *f, double s, double t);

/* The same for a wave, from the terminal 0. */
double wave_exact(const wave *f, double s, double t);

/* The operator of signed order s: an integral, or a Riemann-Liouville derivative. */
fo_operator_kind kind_of(double s, bool right);

/* Evaluations that must succeed. The second frees the expansion. */
fo_estimate must_evaluate(const fo_operand *x, fo_operator_kind kind, double order, double t,
                          double tolerance);
fo_estimate must_expand(fo_expansion *e, const fo_operand *x, double t);

#endif
