/* What the solver and the operators of known functions share of an fo_kernel. */
#ifndef LIB_KERNELS_H
#define LIB_KERNELS_H

#include <fracopt/kernels.h>

#include <stdbool.h>

/* `parameter` is the normalisation, the rate, or the lowest order, and `order` the highest. */
typedef enum kernel_kind {
    KERNEL_NONE,
    KERNEL_ATANGANA_BALEANU,
    KERNEL_CAPUTO_FABRIZIO,
    KERNEL_TEMPERED,
    KERNEL_HADAMARD,
    KERNEL_PSI_CAPUTO,
    KERNEL_VARIABLE_ORDER,
    KERNEL_DISTRIBUTED_ORDER,
    KERNEL_KINDS
} kernel_kind;

/* "Atangana-Baleanu derivative" */
const char *kernel_title(const fo_kernel *k);

/* Checks its numbers. A message begins in lower case, so that a caller can say whose it is. */
fo_code kernel_check(const fo_kernel *k, fo_error *error);

/* Likewise, that it is defined from this start. */
fo_code kernel_check_start(const fo_kernel *k, double start, fo_error *error);

bool kernels_are_same(const fo_kernel *a, const fo_kernel *b);

static inline bool kernel_is_nonsingular(const fo_kernel *k)
{
    return k->kind == KERNEL_ATANGANA_BALEANU || k->kind == KERNEL_CAPUTO_FABRIZIO;
}

static inline bool kernel_has_clock(const fo_kernel *k)
{
    return k->kind == KERNEL_HADAMARD || k->kind == KERNEL_PSI_CAPUTO;
}

static inline double kernel_value(const fo_kernel *k, double t)
{
    return fo_real(k->function(t, k->data));
}

/* Of psi. Sets its value too, unless that is NULL. */
double kernel_slope(const fo_kernel *k, double t, double *value);

/* A clock that increases from 0, and its slope. */
typedef struct clock_reading {
    double value, slope;
} clock_reading;

/* psi - psi(start) at a distance from the start, which t > start is but for rounding. It keeps its
 * digits however short the distance is. */
clock_reading kernel_clock(const fo_kernel *k, double start, double at_start, double t,
                           double distance);

#endif
