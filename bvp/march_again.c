#include "bvp/march_again.h"

#include "bvp/march_element.h"

#include <string.h>

/* The guess is close, so its Jacobian serves. */
static const double staleness = 5e-2;

bvp_outcome march_again(const bvp_ivp *ivp, const bvp_mesh *mesh, double *x)
{
    const size_t size = (size_t)ivp_unknowns(ivp) * mesh->rule.count;
    arena memory = {0};
    march_element element;
    step_ladder ladder;
    const bool ready = element_init(&element, ivp, &mesh->rule, &memory) &&
                       ladder_init(&ladder, ivp, &mesh->rule, 0, &memory);
    bvp_outcome outcome = ready ? BVP_CONVERGED : BVP_NO_MEMORY;
    element.goal = smooth_newton_goal;
    element.staleness = staleness;
    for (int e = 0; outcome == BVP_CONVERGED && e < mesh->count; e++, x += size) {
        const march_step step = ladder_step(&ladder, &mesh->elements[e], NO_RUNG);
        outcome = step.transfers ? element_solve(&element, step, x) : BVP_NO_MEMORY;
        if (outcome == BVP_CONVERGED) {
            memcpy(x, element.x, size * sizeof *x);
            past_advance(&element.past, &element.step, element.x, element.values);
        }
        outcome = memory.failed ? BVP_NO_MEMORY : outcome;
    }
    element_free(&element);
    arena_free(&memory);
    return outcome;
}
