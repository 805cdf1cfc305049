#include "bvp/step_solver.h"

#include "bvp/banded.h"
#include "bvp/reduced_first.h"
#include "bvp/riccati.h"

static void *create_riccati(bvp_collocation *c, arena *memory)
{
    return riccati_create(c, memory);
}

static int factor_riccati(void *self)
{
    return riccati_factor(self);
}

static void solve_riccati(void *self, const double *residual, double negligible, double *step)
{
    (void)negligible;
    riccati_solve(self, residual, step);
}

const step_method *step_by_riccati(void)
{
    static const step_method method = {true, riccati_bytes, create_riccati, factor_riccati,
                                       solve_riccati};
    return &method;
}

static void *create_reduced(bvp_collocation *c, arena *memory)
{
    return reduced_first_create(c, memory);
}

static int factor_reduced(void *self)
{
    return reduced_first_factor(self);
}

static void solve_reduced(void *self, const double *residual, double negligible, double *step)
{
    reduced_first_solve(self, residual, negligible, step);
}

const step_method *step_by_reduced_first(void)
{
    static const step_method method = {true, reduced_first_bytes, create_reduced, factor_reduced,
                                       solve_reduced};
    return &method;
}

static void *create_banded(bvp_collocation *c, arena *memory)
{
    return banded_create(c, memory);
}

static int factor_banded(void *self)
{
    return banded_factor(self) ? 0 : -1;
}

static void solve_banded(void *self, const double *residual, double negligible, double *step)
{
    (void)negligible;
    banded_solve(self, residual, step);
}

const step_method *step_by_banded_lu(void)
{
    static const step_method method = {false, banded_bytes, create_banded, factor_banded,
                                       solve_banded};
    return &method;
}
