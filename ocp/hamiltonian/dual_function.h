/* The derivatives of any function on dual numbers: first ones exactly, and second ones by central
 * differences of those.
 *
 * Only second derivatives that have been seen are computed. Code may branch, so at every point each
 * slope is also shown to keep all its digits when the inputs that it never depended on move. */
#ifndef OCP_HAMILTONIAN_DUAL_FUNCTION_H
#define OCP_HAMILTONIAN_DUAL_FUNCTION_H

#include "lib/arena.h"
#include "ocp/hamiltonian/dual.h"

typedef struct dual_function {
    /* Writes the results at `point`, as it is then. */
    void (*run)(void *context, fo_num *results);
    void *context;
    fo_num *point;
    int inputs, outputs;
    int *input;   /* [inputs]: the entries of `point` to differentiate by */
    double *size; /* [inputs]: their typical sizes */

    fo_num *results;
    bool *is_coupled; /* [inputs][inputs]: the second derivatives that have ever been seen */
    double *saved, *moved;
} dual_function;

/* Room for at most this many. Returns false without memory. */
bool dual_function_init(dual_function *f, int inputs, int outputs, arena *memory);

/* Writes the values, and the Jacobian as [input][output]. Returns false if any is not finite. */
bool dual_jacobian(dual_function *f, double *values, double *jacobian);

/* Given that Jacobian, writes the Hessian of sum_o weight[o] output_o as its lower triangle, row by
 * row. */
void dual_hessian(dual_function *f, const double *jacobian, const double *weight, double *lower);

static inline size_t triangle_size(size_t rows)
{
    return rows * (rows + 1) / 2;
}

#endif
