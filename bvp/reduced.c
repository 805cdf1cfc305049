#include "bvp/reduced.h"

#include "bvp/conjugate.h"
#include "bvp/linearised.h"
#include "bvp/symmetric.h"
#include "lib/sequence.h"

#include <math.h>
#include <string.h>

struct bvp_reduced {
    bvp_collocation *c;
    linearised marches;
    conjugate gradients;
    bool is_positive;
    symmetric_factor border; /* the constants' own matrix, with v following them */
    double *change;          /* of a step: its pulls on the constants, then a, b and v in lines */
    double *responses;       /* the same for a unit change of each constant */
    double *right;           /* of the equations for v */
    double *work;
};

/* Of a step: an error that Newton's next one removes in passing, and all that rounding allows.
 * Constants need the second, since they may undo most of the path's own step. */
static const double newton_share = 1e-5;
static const double exact_share = 1e-11;

/* The constants' matrix is known to about 1e-10. Below this scaled pivot, that is too little. */
static const double least_border_pivot = 1e-6;

static size_t lines_of_v(const bvp_collocation *c)
{
    return 2 * (size_t)c->system->channels * c->nodes;
}

static size_t local_lines(const bvp_collocation *c)
{
    return (size_t)c->locals * c->nodes;
}

/* Directions take twice their room, since that grows by doubling. */
double reduced_bytes(const bvp_collocation *c, int products)
{
    const double per_product = (double)local_lines(c) + (double)c->nodes * c->system->algebraic;
    return linearised_bytes(c) + sizeof(double) * per_product *
                                     (2.0 * CONJUGATE_MEMORY * products + c->system->constants + 3);
}

/* Marches from a change of v, unless that is NULL, and of one constant, unless that is -1. */
static void march(bvp_reduced *r, const double *v, int constant, const double *residual)
{
    const bvp_collocation *c = r->c;
    double *lines = r->marches.change + lines_of_v(c);
    memset(lines, 0, (r->gradients.size + (size_t)c->system->constants * c->nodes) * sizeof *lines);
    if (v) {
        memcpy(lines, v, r->gradients.size * sizeof *v);
    }
    for (int node = 0; constant >= 0 && node < c->nodes; node++) {
        lines[r->gradients.size + (size_t)constant * c->nodes + node] = 1;
    }
    linearised_march(&r->marches, residual);
}

static double pull_on_constant(const bvp_reduced *r, int k)
{
    const double *pull = r->marches.pull + (size_t)(r->c->locals + k) * r->c->nodes;
    double sum = 0;
    for (int node = 0; node < r->c->nodes; node++) {
        sum += pull[node];
    }
    return sum;
}

/* After a march: the pulls on the constants, and the changes of a and b. */
static void read_companion(const bvp_reduced *r, double *companion)
{
    const int constants = r->c->system->constants;
    for (int k = 0; k < constants; k++) {
        companion[k] = pull_on_constant(r, k);
    }
    memcpy(companion + constants, r->marches.change, lines_of_v(r->c) * sizeof *companion);
}

static bool multiply(void *context, const double *v, double *product, double *companion)
{
    bvp_reduced *r = context;
    march(r, v, -1, NULL);
    memcpy(product, r->marches.pull + lines_of_v(r->c), r->gradients.size * sizeof *product);
    read_companion(r, companion);
    return !bvp_interrupted(r->c->system);
}

bvp_reduced *reduced_create(bvp_collocation *c, int products, arena *memory)
{
    const int size = c->nodes * c->system->algebraic;
    const int constants = c->system->constants;
    bvp_reduced *r = arena_alloc(memory, 1, sizeof *r);
    if (!r || !linearised_init(&r->marches, c, memory) ||
        !conjugate_init(&r->gradients, size, c->size - size, products, memory)) {
        return NULL;
    }
    r->c = c;
    r->gradients.multiply = multiply;
    r->gradients.context = r;
    symmetric_init(&r->border, memory, constants);
    r->responses = arena_doubles(memory, (size_t)constants * c->size);
    r->change = arena_doubles(memory, c->size);
    r->right = arena_doubles(memory, size);
    r->work = arena_doubles(memory, (size_t)constants * SYMMETRIC_WORK_COLUMNS);
    return memory->failed ? NULL : r;
}

/* Solves the equations of a, b and v for a residual, or else for a unit change of one constant.
 *
 * A last step of Jacobi's method makes an entry that a bound holds right to its last digits, since
 * the bound's multiplier is taken from those. */
static bool solve_along_path(bvp_reduced *r, const double *residual, int constant,
                             double negligible, double *change)
{
    const bvp_collocation *c = r->c;
    const double *pull = r->marches.pull + lines_of_v(c);
    double *v = change + r->gradients.carried;
    march(r, NULL, constant, residual);
    read_companion(r, change);
    for (size_t k = 2 * (size_t)c->system->channels, i = 0; k < (size_t)c->locals; k++) {
        for (size_t node = 0; node < (size_t)c->nodes; node++, i++) {
            r->right[i] =
                -pull[i] - (residual ? c->weight[node] * residual[node * c->locals + k] : 0);
        }
    }
    const bool is_exact = negligible == 0 || c->system->constants > 0;
    if (!conjugate_solve(&r->gradients, r->right, is_exact ? exact_share : newton_share,
                         is_exact ? 0 : negligible, v, change)) {
        return false;
    }
    for (int i = 0; i < r->gradients.size; i++) {
        v[i] += r->gradients.correction[i];
    }
    return true;
}

/* The preconditioner is H's own curvature. The noise moves each entry by its scale, or by less
 * where a bound holds it. Returns false where there is no such curvature. */
static bool prepare_probe(bvp_reduced *r, double *noise)
{
    const bvp_collocation *c = r->c;
    conjugate *g = &r->gradients;
    uint32_t seed = 1;
    bool curved = true;
    for (size_t k = 2 * (size_t)c->system->channels, i = 0; k < (size_t)c->locals; k++) {
        const double scale = c->system->scale[k];
        const double usual = c->system->cost_scale / (scale * scale);
        for (size_t node = 0; node < (size_t)c->nodes; node++, i++) {
            const double own = fabs(c->hessian[(node * c->width + k) * c->width + k] +
                                    c->weight[node] * c->shift[node * c->locals + k]);
            const double most = c->weight[node] * usual;
            g->diagonal[i] = own;
            g->per_scale[i] = 1 / scale;
            noise[i] = next_noise(&seed) * scale * (own < most ? own : most);
            curved &= own > 0 && own < INFINITY;
        }
    }
    return curved;
}

static definiteness find_sign(bvp_reduced *r)
{
    if (!prepare_probe(r, r->right) || !linearised_factor(&r->marches)) {
        return DEFINITE_UNSURE;
    }
    if (linearised_is_separable(&r->marches)) {
        conjugate_trust(&r->gradients);
        return DEFINITE_POSITIVE;
    }
    return conjugate_probe(&r->gradients, r->right);
}

static int factor_border(bvp_reduced *r)
{
    const bvp_collocation *c = r->c;
    const size_t count = c->system->constants;
    for (size_t k = 0; k < count; k++) {
        double *response = r->responses + k * c->size;
        if (!solve_along_path(r, NULL, (int)k, 0, response)) {
            return REDUCED_GIVES_UP;
        }
        memcpy(r->border.matrix + k * count, response, count * sizeof *response);
        r->border.scale[k] = c->system->scale[c->locals + k];
    }
    const int negative = symmetric_factorize(&r->border, r->work);
    bool regular = negative >= 0;
    for (size_t k = 0; regular && k < count; k++) {
        const double inverse = fabs(r->border.diagonal[k]) + fabs(r->border.below[k]);
        regular = inverse * c->system->cost_scale * least_border_pivot < 1;
    }
    return regular ? negative : REDUCED_GIVES_UP;
}

/* Each pair of g and b has one negative eigenvalue. A constant may be the multiplier of a condition
 * that forbids a way down, which only the whole inertia can tell. */
int reduced_factor(bvp_reduced *r)
{
    const int of_channels = r->c->system->channels * r->c->nodes;
    const definiteness found = find_sign(r);
    r->is_positive = found == DEFINITE_POSITIVE;
    if (!r->is_positive) {
        return found == DEFINITE_NOT && r->c->system->constants == 0 ? of_channels + 1
                                                                     : REDUCED_GIVES_UP;
    }
    const int of_constants = factor_border(r);
    return of_constants < 0 ? REDUCED_GIVES_UP : of_channels + of_constants;
}

static void add_constants(bvp_reduced *r, const double *residual, double *z)
{
    const bvp_collocation *c = r->c;
    for (int k = 0; k < c->system->constants; k++) {
        r->work[k] = -residual[k] - r->change[k];
    }
    symmetric_reduce(&r->border, r->work, 1);
    symmetric_divide(&r->border, r->work, z, 1);
    symmetric_restore(&r->border, z);
    dense_add_lines(r->change, r->responses, c->system->constants, c->size, z);
}

bool reduced_solve(bvp_reduced *r, const double *residual, double negligible, double *step)
{
    const bvp_collocation *c = r->c;
    const size_t n = c->system->channels;
    const int constants = c->system->constants;
    if (!r->is_positive || !solve_along_path(r, residual, -1, negligible, r->change)) {
        return false;
    }
    if (constants > 0) {
        add_constants(r, residual + local_lines(c), step + local_lines(c));
    }
    const double *change = r->change + constants;
    for (size_t k = 0; k < (size_t)c->locals; k++) {
        for (size_t node = 0; node < (size_t)c->nodes; node++, change++) {
            step[node * c->locals + k] = k >= n && k < 2 * n ? *change / c->weight[node] : *change;
        }
    }
    return true;
}
