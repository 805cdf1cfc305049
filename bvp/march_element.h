/* The collocation equations of one element of a march, solved by Newton's method.
 *
 * Every unknown is measured against its own size on the element, however small. */
#ifndef BVP_MARCH_ELEMENT_H
#define BVP_MARCH_ELEMENT_H

#include "bvp/instant_root.h"
#include "bvp/march_past.h"
#include "bvp/newton.h"

#include <lapacke.h>

typedef struct march_element {
    const bvp_ivp *ivp;
    const radau_rule *rule;
    int n;            /* unknowns at a node */
    double goal;      /* for the relative error that Newton's method leaves */
    double staleness; /* the relative move after which the Jacobian is computed again */
    /* No shorter element can be tried, so a channel that is vanishing on a kink need only converge
     * relative to its scale. */
    bool is_shortest;
    march_past past;

    bvp_element place;
    march_step step;
    double *factor;   /* [channels]: step_factor() */
    double *gain;     /* [channels]: what a constant g of 1 adds over the element */
    double *unforced; /* [nodes][n] */

    /* The solution. */
    double *x;        /* [nodes][n] */
    double *values;   /* [nodes][n + 1] */
    double *jacobian; /* [nodes][n][n] */
    double *size;     /* [n]: the largest |x| */
    double *terms;    /* [n]: the size of what a channel sums, or of an equation's terms */
    double *damping;  /* [n]: 1 + gain |dg/da|, by which stiffness shrinks an error in a channel */
    double
        *balance; /* [n]: of an algebraic unknown that is far smaller, the terms that it balances */
    double *leftover; /* [n]: Newton's last step, if noise kept it from converging; else 0 */

    double *matrix, *last_step, *x_scale, *residual_scale, *spare_jacobian;
    lapack_int *pivots;
    newton_solver *newton;
    instant_root root;
    double *restart; /* [nodes][n] */
} march_element;

/* Call element_free() whatever this returns. */
bool element_init(march_element *e, const bvp_ivp *ivp, const radau_rule *rule, arena *memory);
void element_free(march_element *e);

/* Solves the element that follows e->past, from `guess` if that is not NULL. */
bvp_outcome element_solve(march_element *e, march_step step, const double *guess);

/* Multiplies `right`, laid out like x, by the inverse of the last Newton matrix. */
void element_apply_inverse(const march_element *e, double *right);

/* Adds Jacobian times `change` to `values`, which is laid out like e->values. */
void element_add_response(const march_element *e, const double *change, double *values);

static inline bvp_time element_time(const march_element *e, double fraction)
{
    return time_within(&e->place, fraction);
}

#endif
