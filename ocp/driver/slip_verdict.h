/* How slips in the callbacks change a verdict. */
#ifndef OCP_DRIVER_SLIP_VERDICT_H
#define OCP_DRIVER_SLIP_VERDICT_H

#include "ocp/problem/slips.h"

#include <fracopt/solution.h>

/* An overrun overrules the verdict, or with no solution the error. A cost that was always zero is
 * only named, since a search for any feasible trajectory is stated so. */
void slips_pronounce(const slips *found, fo_solution *solution, fo_error *error);

#endif
