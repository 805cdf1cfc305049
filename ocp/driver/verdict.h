/* Turns how a solve ended into a status and a message that says what to try. */
#ifndef OCP_DRIVER_VERDICT_H
#define OCP_DRIVER_VERDICT_H

#include "ocp/driver/solver.h"
#include "ocp/solution/solution.h"

/* Takes over result->best, which the solution keeps only where it means something. */
void pronounce(fo_solution *solution, const solver *s, const attempt_result *result);

#endif
