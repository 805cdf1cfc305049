/* Fractional integrals and derivatives of a known function.
 *
 * An fo_operand is a function on an interval. fo_operand_evaluate() applies an operator to it by
 * its definition, and fo_expansion_evaluate() by an expansion. Neither changes its arguments, so
 * threads may share them. An operator's terminal is the end that it integrates from.
 * Order 0 is the identity, for every kind and every expansion. */
#ifndef FRACOPT_OPERATORS_H
#define FRACOPT_OPERATORS_H

#include <fracopt/base.h>
#include <fracopt/num.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fo_operand fo_operand;
typedef struct fo_expansion fo_expansion;

/* All NaN after a call that fails. The caller allocates it, so its size never changes: later
 * fields come out of `reserved`. */
typedef struct fo_estimate {
    double value;
    double error;            /* estimates the distance from the operator's true value */
    double evaluation_error; /* the part of it that is not an expansion's truncation */
    double reserved[5];
} fo_estimate;

/* ---- Functions. They are called inside their interval only, its ends included. ---- */

/* x(t). Its first derivative comes with it. */
typedef fo_num fo_operand_fn(fo_num t, void *data);

/* The k-th derivative of x at t; for k = 0, x(t). */
typedef double fo_operand_plain_fn(double t, int k, void *data);

/* A function on [start, end], or NULL after filling `error`. Higher derivatives than the first
 * come from polynomial fits, which lose about two digits an order. */
FO_API fo_operand *fo_operand_create(double start, double end, fo_operand_fn *function, void *data,
                                     fo_error *error);

/* Likewise on plain doubles, for a function that answers k = 0 .. `derivatives`. */
FO_API fo_operand *fo_operand_create_plain(double start, double end, fo_operand_plain_fn *function,
                                           int derivatives, void *data, fo_error *error);

/* Frees the operand; accepts NULL. */
FO_API void fo_operand_free(fo_operand *x);

/* An operator of order 0 <= order <= 100 at time t, as accurately as rounding allows. The
 * tolerance, from 1e-14 to 0.1, never changes the value: the call fails with FO_ERROR_NUMERICAL
 * when the estimate exceeds it. It is relative to |value|, or where that is smaller, to a size
 * from the mean of |x| between the terminal and t (docs/operators.md). */
FO_API fo_code fo_operand_evaluate(const fo_operand *x, fo_operator_kind kind, double order,
                                   double t, double tolerance, fo_estimate *result,
                                   fo_error *error);

/* ---- Expansions, after Pooseh, Almeida and Torres. NULL comes with a filled `error`. ---- */

/* The (n, N) expansion, for 1 <= n <= 100 and n <= N = `last` <= 1000000. It reads derivatives up
 * to order n - 1. A derivative needs n > order. */
FO_API fo_expansion *fo_expansion_create(fo_operator_kind kind, double order, int n, int last,
                                         fo_error *error);

/* The (n, N) expansion of an integral with every A_i set to its limit, 0. */
FO_API fo_expansion *fo_expansion_create_without_a(fo_operator_kind kind, double order, int n,
                                                   int last, fo_error *error);

/* The Taylor-type expansion up to the derivative of order 0 <= last <= 100. */
FO_API fo_expansion *fo_expansion_create_taylor(fo_operator_kind kind, double order, int last,
                                                fo_error *error);

/* The compressed table of the solver. Each evaluation takes the smallest of a fixed series of
 * tables that meets the tolerance, as defined for fo_operand_evaluate(), or fails. For a
 * derivative, the operand must supply derivatives up to the order, rounded up. */
FO_API fo_expansion *fo_expansion_create_compressed(fo_operator_kind kind, double order,
                                                    double tolerance, fo_error *error);

/* Frees the expansion; accepts NULL. */
FO_API void fo_expansion_free(fo_expansion *e);

/* The value of the expansion at time t. Its error is measured against the operator's definition.
 * An (n, N) or Taylor-type expansion fails with FO_ERROR_NUMERICAL when its own sum is not known
 * to six digits. */
FO_API fo_code fo_expansion_evaluate(const fo_expansion *e, const fo_operand *x, double t,
                                     fo_estimate *result, fo_error *error);

/* ---- Coefficients. What an expansion does not have is NaN. ---- */

/* The coefficient of the i-th derivative: A_i(order, N) for 0 <= i < n, or the Taylor-type one
 * for 0 <= i <= last. For a right operator it includes (-1)^i. */
FO_API double fo_expansion_a(const fo_expansion *e, int i);

/* B(order, p) for n <= p <= N, which is the same on both sides. */
FO_API double fo_expansion_b(const fo_expansion *e, int p);

/* For the (n, N) expansion of an integral: what A_i(order, N) lacks of its limit. */
FO_API double fo_expansion_a_error(const fo_expansion *e, int i);

/* For the (n, N) expansion of an integral: the sum of B(order, p) over p > N. */
FO_API double fo_expansion_b_error(const fo_expansion *e);

/* For the (n, N) expansion of an integral, with its A_i: the paper's bound on the truncation
 * error at `distance` from the terminal, where |x^(n)| <= `largest_derivative` in between. */
FO_API double fo_expansion_bound(const fo_expansion *e, double distance, double largest_derivative);

#ifdef __cplusplus
}
#endif

#endif
