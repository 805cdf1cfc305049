/* For each kernel, a state with its derivative, and a costate with the adjoint of that derivative.
 * All are known without the solver. */
#ifndef TESTS_OCP_MODEL_KERNEL_PAIRS_H
#define TESTS_OCP_MODEL_KERNEL_PAIRS_H

#include <fracopt/fracopt.h>

typedef enum pair_kind {
    PAIR_ATANGANA_BALEANU,
    PAIR_CAPUTO_FABRIZIO,
    PAIR_TEMPERED,
    PAIR_HADAMARD,
    PAIR_PSI_CAPUTO,
    PAIR_VARIABLE_ORDER,
    PAIR_DISTRIBUTED_ORDER,
    PAIR_KINDS
} pair_kind;

/* On [1, 1 + span], with x = 1 at the start. The order lies in [0.45, 0.95], and the shape in [0.5,
 * 2]. */
typedef struct kernel_pair {
    pair_kind kind;
    double order, shape, span;
} kernel_pair;

typedef struct function_pair {
    double value, derivative;
} function_pair;

/* It points to the pair. */
fo_kernel pair_kernel(kernel_pair *k);

function_pair pair_state(const kernel_pair *k, double t);
function_pair pair_costate(const kernel_pair *k, double t);

#endif
