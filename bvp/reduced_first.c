#include "bvp/reduced_first.h"

#include "bvp/reduced.h"
#include "bvp/riccati.h"

#include <math.h>

struct reduced_first {
    bvp_collocation *c;
    arena *memory;
    bvp_reduced *reduced;
    bvp_riccati *sweep; /* NULL until the reduced step gives up */
    bool is_too_large;  /* it has, and the sweep would be */
};

/* With the rest of a mesh, this is about the limit on its matrices. */
static const double most_sweep_bytes = 2.5e9;

/* Products that cost about half a sweep: a few, and some for each channel. A sweep has to carry all
 * moments at once, so with them it is worth more. */
enum {
    LEAST_PRODUCTS = 10,
    PER_INTEGRATOR = 4,
    PER_BANK = 14,
    MOST_PRODUCTS = 80
};

static int products_allowed(const bvp_collocation *c)
{
    int products = LEAST_PRODUCTS;
    for (int j = 0; j < c->system->channels && products < MOST_PRODUCTS; j++) {
        const bvp_filter *filter = collocation_filter(c, j);
        products += filter->integrator || (filter->shifts && filter->delay == 0) ? PER_INTEGRATOR
                                                                                 : PER_BANK;
    }
    return products;
}

double reduced_first_bytes(const bvp_collocation *c)
{
    return reduced_bytes(c, products_allowed(c));
}

reduced_first *reduced_first_create(bvp_collocation *c, arena *memory)
{
    reduced_first *s = arena_alloc(memory, 1, sizeof *s);
    if (s) {
        *s =
            (reduced_first){c, memory, reduced_create(c, products_allowed(c), memory), NULL, false};
    }
    return memory->failed ? NULL : s;
}

static int factor_by_sweep(reduced_first *s)
{
    if (!s->sweep && !bvp_interrupted(s->c->system)) {
        s->is_too_large = riccati_bytes(s->c) > most_sweep_bytes;
        s->sweep = s->is_too_large ? NULL : riccati_create(s->c, s->memory);
    }
    return s->sweep ? riccati_factor(s->sweep) : -1;
}

int reduced_first_factor(reduced_first *s)
{
    const int negative =
        reduced_first_has_given_up(s) ? REDUCED_GIVES_UP : reduced_factor(s->reduced);
    return negative == REDUCED_GIVES_UP ? factor_by_sweep(s) : negative;
}

void reduced_first_solve(reduced_first *s, const double *residual, double negligible, double *step)
{
    if (!reduced_first_has_given_up(s) && reduced_solve(s->reduced, residual, negligible, step)) {
        return;
    }
    if (s->sweep || factor_by_sweep(s) >= 0) {
        riccati_solve(s->sweep, residual, step);
        return;
    }
    for (int i = 0; i < s->c->size; i++) {
        step[i] = NAN;
    }
}

bool reduced_first_has_given_up(const reduced_first *s)
{
    return s->sweep || s->is_too_large;
}

bool reduced_first_is_too_large(const reduced_first *s)
{
    return s->is_too_large;
}
