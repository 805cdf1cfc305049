/* What the elements of a march leave to the next one: the end values and the filters' states. */
#ifndef BVP_MARCH_PAST_H
#define BVP_MARCH_PAST_H

#include "bvp/shift.h"
#include "bvp/step_ladder.h"

typedef struct march_past {
    const bvp_ivp *ivp;
    const radau_rule *rule;
    arena *memory;
    double *start;   /* [unknowns] at t = 0 */
    double *end;     /* [unknowns] at the end of the last element */
    double *values;  /* [unknowns + 1] of ivp.h there */
    double **states; /* [channels] of the banks */
    int *kept; /* [channels]: states from this one on equal g, or in an inverse the one before */
    delay_line *lines; /* [channels] */
} march_past;

/* With `start` NULL, all unknowns start from zero. Returns false without memory. */
bool past_init(march_past *past, const bvp_ivp *ivp, const radau_rule *rule, const double *start,
               arena *memory);

/* Writes what the channels would be at the nodes if g were zero there, as [nodes][unknowns].
 * `factor` is step_factor() for each channel. */
void past_unforced(march_past *past, const march_step *step, const double *factor, double *x);

/* Moves on to the element's end. x is [nodes][unknowns] and `values` [nodes][unknowns + 1].
 * A delay allocates, so the memory may fail. */
void past_advance(march_past *past, const march_step *step, const double *x, const double *values);

#endif
