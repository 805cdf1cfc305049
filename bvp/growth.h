/* How fast the linearised dynamics grow across an element.
 *
 * Radau's rule damps every mode that it cannot resolve, a growing one too. While such a mode is
 * still small, no error indicator shows it and any two long steps agree. Its eigenvalue does. */
#ifndef BVP_GROWTH_H
#define BVP_GROWTH_H

#include "bvp/ivp.h"
#include "bvp/mesh.h"
#include "bvp/modes.h"

#include <math.h>

/* Radau's rule with s nodes gives exp(z) to a few digits up to |z| = s. */
static const double resolved_per_node = 0.75;

/* A mode that has not shown after this many e-folds is exactly zero, or held by a control: they
 * would raise the least value that is tracked, 1e-200, far above 1. */
static const double telling_growth = 600;

/* Across the element a mode is multiplied by exp(z). All are 0 when no mode grows. */
typedef struct growth {
    double exponent;      /* the largest real part of z */
    double excess;        /* the largest |z| of a growing mode, over what the nodes resolve */
    double sure_exponent; /* 0 with a delay, where `exponent` is only a bound */
} growth;

static inline growth growth_worse(growth a, growth b)
{
    return (growth){fmax(a.exponent, b.exponent), fmax(a.excess, b.excess),
                    fmax(a.sure_exponent, b.sure_exponent)};
}

enum {
    GROWTH_SAMPLES = 3
};

/* An element is judged by its first, middle and last node. */
static inline int growth_sample(int nodes, int k)
{
    return k * (nodes - 1) / 2;
}

typedef struct growth_gauge {
    const bvp_ivp *ivp;
    int nodes;
    bool has_memory;
    int continuous; /* channels */
    int *place;     /* [unknowns]: with those first */
    int lag_count;
    double *lags;     /* the delays, but for any within a factor of 2 of another */
    double *arranged; /* the Jacobian at one frequency */
    modal_system modes;
} growth_gauge;

/* For elements with this many nodes. Returns false without memory. */
bool growth_init(growth_gauge *gauge, const bvp_ivp *ivp, int nodes, arena *memory);

/* From the Jacobian of ivp.h at one point. With `only_if_fast`, growth that is well resolved may be
 * given as none, which is cheaper. Equations that do not determine v by themselves show none. */
growth growth_over(growth_gauge *gauge, const double *jacobian, const bvp_element *place,
                   bool only_if_fast);

#endif
