/* The transfers of a march. A plain filter has no time scale, so its transfer depends on the ratio
 * of an element's length to its start, and on a power of that start. Steps keep to a ladder of
 * ratios, and each rung's transfers are computed once. Those of a filter that has a time scale
 * after all are computed for each step. */
#ifndef BVP_STEP_LADDER_H
#define BVP_STEP_LADDER_H

#include "bvp/ivp.h"
#include "bvp/transfer.h"

#include <math.h>

/* Below this ratio, a double cannot tell the nodes' times apart. */
enum {
    LEAST_STEP_OCTAVES = 50
};
static const double least_step_ratio = 1.0 / (1ULL << (unsigned)LEAST_STEP_OCTAVES);

typedef struct step_ladder {
    const bvp_ivp *ivp;
    const radau_rule *rule;
    double shift;          /* of all rungs, as a share of their spacing */
    bvp_transfer **rungs;  /* [rung][filter]; NULL until first used */
    bvp_transfer *loose;   /* [filter], for a step that is on no rung */
    bvp_transfer *current; /* [filter]: those of the last step */
    arena *memory;
} step_ladder;

/* One element. A channel's output is that of its transfer times step_factor(). */
typedef struct march_step {
    bvp_element place;
    const bvp_transfer *transfers; /* [filter]; NULL without memory */
    double unit;
} march_step;

static inline bool filter_is_plain(const bvp_filter *filter)
{
    return !filter->timing && filter->delay == 0;
}

static inline double step_factor(const march_step *step, const bvp_filter *filter)
{
    if (!filter_is_plain(filter)) {
        return 1;
    }
    return filter->power == 1 ? step->unit : pow(step->unit, filter->power);
}

bool ladder_init(step_ladder *ladder, const bvp_ivp *ivp, const radau_rule *rule, double shift,
                 arena *memory);

enum {
    NO_RUNG = -1
};

/* Shortens a step from `start` to the longest on a rung, or else makes it the shortest there is.
 * Returns that rung. */
int ladder_rung(const step_ladder *ladder, double start, double *length);

/* The step of an element, which is valid until the next. */
march_step ladder_step(step_ladder *ladder, const bvp_element *place, int rung);

#endif
