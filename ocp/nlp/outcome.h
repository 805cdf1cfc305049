/* How one part of a solve ended. */
#ifndef OCP_NLP_OUTCOME_H
#define OCP_NLP_OUTCOME_H

#include "bvp/system.h"

typedef enum solver_outcome {
    OUTCOME_CONVERGED,
    OUTCOME_STALLED,
    OUTCOME_OUTGROWN, /* it reached controls whose states the mesh cannot hold */
    OUTCOME_BREACHED, /* it breaks an inequality that the model leaves out */
    OUTCOME_UNBOUNDED,
    OUTCOME_SADDLE,
    OUTCOME_INFEASIBLE,
    OUTCOME_TOO_LARGE,
    OUTCOME_UNSUITED, /* to shooting */
    OUTCOME_WRONG_DERIVATIVE,
    OUTCOME_UNDECLARED_JUMP,
    OUTCOME_DISCONTINUOUS,
    OUTCOME_NOT_FINITE,
    OUTCOME_CANCELLED,
    OUTCOME_NO_MEMORY
} solver_outcome;

static inline solver_outcome outcome_of(bvp_outcome outcome)
{
    switch (outcome) {
    case BVP_CONVERGED:
        return OUTCOME_CONVERGED;
    case BVP_NOT_FINITE:
        return OUTCOME_NOT_FINITE;
    case BVP_INTERRUPTED:
        return OUTCOME_CANCELLED;
    case BVP_NO_MEMORY:
        return OUTCOME_NO_MEMORY;
    default:
        return OUTCOME_STALLED;
    }
}

/* Whether an outcome ends the solve, whatever else might be tried. */
static inline bool is_fatal(solver_outcome outcome)
{
    return outcome == OUTCOME_CANCELLED || outcome == OUTCOME_NO_MEMORY ||
           outcome == OUTCOME_TOO_LARGE || outcome == OUTCOME_UNDECLARED_JUMP ||
           outcome == OUTCOME_UNSUITED || outcome == OUTCOME_BREACHED;
}

#endif
