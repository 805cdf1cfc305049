/* A Hamiltonian two-point boundary value problem on [0, 1].
 *
 * A point is (a, b, v, z): forward and backward variables in pairs called channels, algebraic
 * variables, and constants. For a function H(t, point) and end terms E0, E1:
 *
 *   a = a0 + K dH/db,   b = K* dH/da,   0 = dH/dv,   0 = int dH/dz dt + d(E0 + E1)/dz.
 *
 * K is each channel's linear filter, at rest at t = 0, and K* is its adjoint, which dE/da loads
 * at the ends. The plain integrator gives a' = dH/db, a(0) = a0 and b' = -dH/da, b(1) = dE1/da.
 * Any y' = f(y) with conditions c = 0 has this form: y = z + a, H = b f, E1 = z' c. */
#ifndef BVP_SYSTEM_H
#define BVP_SYSTEM_H

#include <stdbool.h>

struct bvp_element;
struct bvp_transfer;
struct radau_rule;

/* The integrator a' = g, a shift a(t) = g(t - delay), or a bank of relaxations:
 *   a = t^power (direct g + sum_k weight[k] W_k),   t W_k' = rate[k] (g - W_k).
 * transfer.h, shift.h and bank.h make them, and inverse.h the inverse of a bank. */
typedef struct bvp_filter {
    /* Computes the transfer of an element, which arrives zeroed. */
    void (*fill)(struct bvp_transfer *transfer, const struct bvp_filter *filter,
                 const struct radau_rule *rule, const struct bvp_element *place);
    bool integrator;
    int count;
    const double *rate; /* increasing */
    const double *weight;
    double power, direct;
    double reach;    /* on an element of length h, W_k = g where rate[k] h / t exceeds this */
    bool shifts;     /* so a may jump */
    bool feeds_back; /* its transfers have an F */
    double delay;
    const struct bank_timing *timing; /* see timing.h; NULL if it has no time scale */
} bvp_filter;

typedef struct bvp_time {
    double elapsed;   /* t */
    double remaining; /* 1 - t, with its own precision */
    int segment;      /* how many declared breaks lie before this time */
} bvp_time;

typedef enum bvp_term {
    BVP_RUNNING, /* H */
    BVP_START,   /* E0 */
    BVP_END      /* E1 */
} bvp_term;

/* A term at one point. The evaluator overwrites every entry. */
typedef struct bvp_values {
    double integrand;           /* any number the caller wants summed along, such as a cost */
    double *gradient;           /* [width] */
    double *hessian;            /* [width][width], symmetric; NULL when not wanted */
    double *integrand_gradient; /* [width]; NULL when not wanted. Only a cost needs to fill it */
} bvp_values;

typedef struct bvp_system {
    int channels, algebraic, constants;
    int filter_count;
    const bvp_filter *filters;
    const int *filter_of; /* [channels] */
    const double *start;  /* [channels]: a0; NULL for zeros */
    const double *scale;  /* [width]: the typical size of each entry of a point */
    double cost_scale;    /* the typical size of H */
    /* Returns false where the term is not finite. */
    bool (*evaluate)(void *context, bvp_term term, const bvp_time *time, const double *point,
                     bvp_values *values);
    /* May be NULL. The same for H at up to `most_nodes` points, which lie one after the other. */
    bool (*evaluate_nodes)(void *context, int count, const bvp_time *times, const double *points,
                           bvp_values *values);
    int most_nodes;
    /* May be NULL. Returns true to abandon the solve. */
    bool (*interrupted)(void *context);
    void *context;
} bvp_system;

typedef enum bvp_outcome {
    BVP_CONVERGED,
    BVP_STALLED,    /* no progress, or out of iterations */
    BVP_SINGULAR,   /* a Newton matrix could not be factored */
    BVP_NOT_FINITE, /* at the first guess */
    BVP_INTERRUPTED,
    BVP_NO_MEMORY
} bvp_outcome;

/* The entries of a point that vary with time. */
static inline int bvp_locals(const bvp_system *system)
{
    return 2 * system->channels + system->algebraic;
}

static inline int bvp_width(const bvp_system *system)
{
    return bvp_locals(system) + system->constants;
}

static inline double bvp_start(const bvp_system *system, int j)
{
    return system->start ? system->start[j] : 0;
}

static inline bool bvp_interrupted(const bvp_system *system)
{
    return system->interrupted && system->interrupted(system->context);
}

#endif
