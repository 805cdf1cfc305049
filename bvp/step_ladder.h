/* The transfers of a march. A filter has no time scale, so its transfer depends on the ratio of an
 * element's length to its start, and on a power of that start. Steps keep to a ladder of ratios,
 * and each rung's transfers are computed once. */
#ifndef BVP_STEP_LADDER_H
#define BVP_STEP_LADDER_H

#include "bvp/ivp.h"
#include "bvp/transfer.h"

/* Below this ratio, a double cannot tell the nodes' times apart. */
enum {
    LEAST_STEP_OCTAVES = 50
};
static const double least_step_ratio = 1.0 / (1ULL << (unsigned)LEAST_STEP_OCTAVES);

typedef struct step_ladder {
    const bvp_ivp *ivp;
    const radau_rule *rule;
    double shift;         /* of all rungs, as a share of their spacing */
    bvp_transfer **rungs; /* [rung][filter]; NULL until first used */
    bvp_transfer *loose;  /* [filter], for a step that is on no rung */
    arena *memory;
} step_ladder;

/* One element. Its filters' outputs are those of `transfers` times unit^order. */
typedef struct march_step {
    double length, unit;
    const bvp_transfer *transfers; /* [filter]; NULL without memory */
} march_step;

bool ladder_init(step_ladder *ladder, const bvp_ivp *ivp, const radau_rule *rule, double shift,
                 arena *memory);

/* The longest step from `start` that is on a rung and no longer than `length`, or else the shortest
 * there is. */
march_step ladder_step(step_ladder *ladder, double start, double length);

/* A step of exactly this length. It is valid until the next such call. */
march_step ladder_exact_step(step_ladder *ladder, double start, double length);

#endif
