/* Sizes by which the solvers weigh equations and judge steps. */
#ifndef BVP_SCALE_H
#define BVP_SCALE_H

#include "bvp/system.h"

/* The typical size of dH/d(entry). */
static inline double scale_of_gradient(const bvp_system *system, int entry)
{
    return system->cost_scale / system->scale[entry];
}

/* The largest |change| / (scale + |x|); infinite if one is not a number. */
double scale_relative(int count, const double *change, const double *x, const double *scale);

#endif
