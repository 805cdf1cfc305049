#include "bvp/march_element.h"

#include "bvp/dense_lu.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    STEPS_TO_SETTLE = 3,     /* from a constant guess, the first steps need not shrink */
    MOST_PLAIN_STEPS = 12,   /* a shorter element is cheaper than more */
    MOST_SEARCHED_STEPS = 60 /* for equations, which a shorter element does not make easier */
};

/* Steps that stop shrinking below this relative size are put down to the callbacks' noise. */
static const double noisy_step = 1e-3;
static const double slow_rate = 0.5;

/* An algebraic unknown below this share of its equation's terms is mostly their cancellation. */
static const double cancelled_share = 1e-3;

/* What rounding leaves of a sum, relative to its terms. */
static const double rounding = 4 * DBL_EPSILON;

bool element_init(march_element *e, const bvp_ivp *ivp, const radau_rule *rule, arena *memory)
{
    const size_t n = ivp_unknowns(ivp);
    const size_t size = n * rule->count;
    *e = (march_element){.ivp = ivp, .rule = rule, .n = (int)n};
    double **by_unknown[] = {&e->factor,  &e->gain,     &e->size,   &e->terms,
                             &e->damping, &e->leftover, &e->balance};
    double **by_entry[] = {&e->unforced,       &e->x,      &e->last_step, &e->x_scale,
                           &e->residual_scale, &e->restart};
    for (size_t k = 0; k < sizeof by_unknown / sizeof *by_unknown; k++) {
        *by_unknown[k] = arena_doubles(memory, n);
    }
    for (size_t k = 0; k < sizeof by_entry / sizeof *by_entry; k++) {
        *by_entry[k] = arena_doubles(memory, size);
    }
    e->values = arena_doubles(memory, size + rule->count);
    e->jacobian = arena_doubles(memory, size * n);
    e->spare_jacobian = arena_doubles(memory, size * n);
    e->matrix = arena_doubles(memory, size * size);
    e->pivots = arena_alloc(memory, size, sizeof *e->pivots);
    const bool ready = past_init(&e->past, ivp, rule, ivp->start, memory) &&
                       instant_root_init(&e->root, ivp, memory);
    e->newton = ready ? newton_create((int)size) : NULL;
    return e->newton != NULL;
}

void element_free(march_element *e)
{
    newton_free(e->newton);
    e->newton = NULL;
}

static const double *direct_matrix(const march_element *e, int channel)
{
    return e->step.transfers[e->ivp->filter_of[channel]].D;
}

static bool evaluate_nodes(march_element *e, const double *x, double *jacobian)
{
    bvp_time times[RADAU_MAX_NODES];
    for (int i = 0; i < e->rule->count; i++) {
        times[i] = element_time(e, e->rule->node[i]);
    }
    return e->ivp->evaluate(e->ivp->context, e->rule->count, times, x, e->values, jacobian);
}

/* The state of Newton's method on one element. */
typedef struct iteration {
    march_element *e;
    const double *guess; /* NULL to start from the end of the element before */
    bool searches;
    bool by_scale; /* measures the channels by their scales, as it always does the other unknowns */
    bool factored;
    bool slopes_finite;
    bool done;
    double moved; /* relative, since the Jacobian */
    double norm;  /* of the last step, in units of the goal */
    int steps;
} iteration;

static bool find_residual(void *context, const double *x, double *residual)
{
    march_element *e = ((iteration *)context)->e;
    const int s = e->rule->count;
    const int n = e->n;
    if (!evaluate_nodes(e, x, NULL)) {
        return false;
    }
    for (int j = 0; j < n; j++) {
        const double *D = j < e->ivp->channels ? direct_matrix(e, j) : NULL;
        for (int i = 0; i < s; i++) {
            double forced = 0;
            for (int k = 0; D && k < s; k++) {
                forced += D[i * s + k] * e->values[k * (n + 1) + j];
            }
            residual[i * n + j] = D ? x[i * n + j] - e->unforced[i * n + j] - e->factor[j] * forced
                                    : e->values[i * (n + 1) + j];
        }
    }
    return true;
}

static void measure_sizes(march_element *e, const double *x, const double *step)
{
    for (int j = 0; j < e->n; j++) {
        double size = 0;
        for (int k = j; k < e->rule->count * e->n; k += e->n) {
            const double value = fabs(x[k] + (step ? step[k] : 0));
            size = value > size ? value : size;
        }
        e->size[j] = size;
    }
}

/* Sets terms[j] from the sizes of the unknowns. Those that are still zero count by their terms. */
static void measure_terms(march_element *e, int j)
{
    const size_t n = e->n;
    const bool is_channel = j < e->ivp->channels;
    double largest = 0;
    double own_slope = 0;
    for (int i = 0; i < e->rule->count; i++) {
        const double *slope = e->jacobian + (i * n + j) * n;
        double sum = fabs(e->values[i * (n + 1) + j]);
        for (int k = 0; k < e->n; k++) {
            const double expected =
                k < e->ivp->channels ? e->terms[k] / e->damping[k] : e->ivp->scale[k];
            sum += fabs(slope[k]) * ((e->size[k] > 0 ? e->size[k] : expected) + e->balance[k]);
        }
        sum = is_channel ? fabs(e->unforced[i * n + j]) + e->gain[j] * sum : sum;
        largest = sum > largest ? sum : largest;
        own_slope = fabs(slope[j]) > own_slope ? fabs(slope[j]) : own_slope;
    }
    if (is_channel) {
        largest += e->size[j] + (ivp_filter(e->ivp, j)->integrator ? 0 : fabs(e->past.start[j]));
        e->damping[j] = 1 + e->gain[j] * own_slope;
    }
    e->terms[j] = largest;
}

/* By the equation that pins it best. Returns whether that is far above its own size. */
static bool measure_balance(march_element *e, int k)
{
    const size_t n = e->n;
    double sharpest = 0;
    for (size_t i = 0; i < (size_t)e->rule->count; i++) {
        for (size_t j = e->ivp->channels; j < n; j++) {
            const double share =
                e->terms[j] > 0 ? fabs(e->jacobian[(i * n + j) * n + k]) / e->terms[j] : 0;
            sharpest = share > sharpest ? share : sharpest;
        }
    }
    e->balance[k] = sharpest > 0 && sharpest * e->size[k] < cancelled_share ? 1 / sharpest : 0;
    return e->balance[k] > 0;
}

/* Rows are scaled by their terms, so that pivoting keeps a small unknown clear of a large one's
 * rounding, and one that is exactly zero stays so. */
static void scale_rows(march_element *e)
{
    for (int j = 0; j < e->n; j++) {
        e->terms[j] = e->balance[j] = 0;
        e->damping[j] = 1;
    }
    for (bool woke = true; woke;) {
        woke = false;
        for (int j = 0; j < e->n; j++) {
            if (e->terms[j] == 0) {
                measure_terms(e, j);
                woke |= e->terms[j] > 0;
            }
        }
    }
    bool cancels = false;
    for (int k = e->ivp->channels; k < e->n; k++) {
        cancels |= measure_balance(e, k);
    }
    for (int j = 0; cancels && j < e->ivp->channels; j++) {
        measure_terms(e, j);
    }
    for (int j = 0; j < e->n; j++) {
        e->terms[j] = fmax(e->terms[j], least_tracked_size);
    }
}

static void fill_matrix(march_element *e)
{
    const size_t s = e->rule->count;
    const size_t n = e->n;
    memset(e->matrix, 0, s * n * s * n * sizeof(double));
    for (size_t j = 0; j < n; j++) {
        const double *D = (int)j < e->ivp->channels ? direct_matrix(e, (int)j) : NULL;
        const double weight = 1 / e->terms[j];
        for (size_t column = 0; column < s * n; column++) {
            const size_t node = column / n;
            const double slope = e->jacobian[(node * n + j) * n + column % n] * weight;
            double *entries = e->matrix + column * s * n + j;
            for (size_t i = 0; D && slope != 0 && i < s; i++) {
                entries[i * n] = -e->factor[j] * D[i * s + node] * slope;
            }
            entries[node * n] += D ? (column % n == j) * weight : slope;
        }
    }
}

/* A slope that is infinite at the first guess, as of sqrt at 0, is left out until x has moved. */
static bool factor(iteration *it, const double *x)
{
    march_element *e = it->e;
    const int size = e->n * e->rule->count;
    const size_t entries = (size_t)size * e->n;
    if (!evaluate_nodes(e, x, e->spare_jacobian)) {
        return false;
    }
    it->slopes_finite = true;
    for (size_t k = 0; k < entries; k++) {
        it->slopes_finite &= isfinite(e->spare_jacobian[k]) != 0;
        e->spare_jacobian[k] = isfinite(e->spare_jacobian[k]) ? e->spare_jacobian[k] : 0;
    }
    it->moved = 0;
    const bool linear = it->factored && it->steps == 1 &&
                        memcmp(e->jacobian, e->spare_jacobian, entries * sizeof(double)) == 0;
    if (linear) {
        return true;
    }
    memcpy(e->jacobian, e->spare_jacobian, entries * sizeof(double));
    measure_sizes(e, x, NULL);
    scale_rows(e);
    fill_matrix(e);
    it->factored = lu_factor(size, e->matrix, e->pivots);
    return it->factored;
}

void element_apply_inverse(const march_element *e, double *right)
{
    const int size = e->n * e->rule->count;
    for (int k = 0; k < size; k++) {
        right[k] /= e->terms[k % e->n];
    }
    lu_solve(size, e->matrix, e->pivots, right);
}

/* Leaves each unknown's largest step in e->leftover. Returns the largest in units of the goal, and
 * relative to its unknown in `relative`. */
static double measure_step(const iteration *it, const double *x, const double *step,
                           double *relative)
{
    march_element *e = it->e;
    double norm = 0;
    *relative = 0;
    measure_sizes(e, x, step);
    for (int j = 0; j < e->n; j++) {
        const bool is_channel = j < e->ivp->channels;
        const double size =
            fmax(e->size[j], is_channel && !it->by_scale ? least_tracked_size : e->ivp->scale[j]);
        const double noise =
            rounding * (is_channel ? e->terms[j] / e->damping[j] : size + e->balance[j]);
        double change = 0;
        for (int k = j; k < e->rule->count * e->n; k += e->n) {
            change = fabs(step[k]) <= change ? change : fabs(step[k]);
        }
        e->leftover[j] = change;
        norm = isnan(change) ? INFINITY : fmax(norm, change / (e->goal * size + noise));
        *relative = change > noise ? fmax(*relative, change / size) : *relative;
    }
    return norm;
}

static newton_verdict find_step(void *context, const double *x, const double *residual,
                                double *step)
{
    iteration *it = context;
    march_element *e = it->e;
    const int size = e->n * e->rule->count;
    if ((!it->factored || it->moved > e->staleness) && !factor(it, x)) {
        return NEWTON_FAIL;
    }
    for (int k = 0; k < size; k++) {
        step[k] = -residual[k];
    }
    element_apply_inverse(e, step);
    double relative = 0;
    const double norm = measure_step(it, x, step, &relative);
    const double rate = it->steps > 0 ? norm / it->norm : 1;
    const bool converged =
        norm <= 1 || (rate < slow_rate && rate * norm <= 1 && relative <= e->staleness);
    const bool stagnant = it->steps >= STEPS_TO_SETTLE - 1 && rate >= slow_rate;
    it->norm = norm;
    it->moved += relative;
    it->steps++;
    if (converged || (stagnant && relative < noisy_step)) {
        memcpy(e->last_step, step, size * sizeof *step);
        for (int j = 0; converged && j < e->n; j++) {
            e->leftover[j] = 0;
        }
        it->done = true;
        return NEWTON_DONE;
    }
    return it->steps > STEPS_TO_SETTLE && rate >= 1 && !it->searches ? NEWTON_FAIL : NEWTON_GO_ON;
}

void element_add_response(const march_element *e, const double *change, double *values)
{
    const size_t n = e->n;
    for (size_t i = 0; i < (size_t)e->rule->count; i++) {
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
            for (size_t k = 0; k < n; k++) {
                sum += e->jacobian[(i * n + j) * n + k] * change[i * n + k];
            }
            values[i * (n + 1) + j] += sum;
        }
    }
}

/* A delayed value is known but for the part that this element supplies, and may have jumped. */
static double first_value(const iteration *it, int entry)
{
    const march_element *e = it->e;
    const int j = entry % e->n;
    if (j >= e->ivp->channels || ivp_filter(e->ivp, j)->delay == 0 ||
        (it->guess && e->gain[j] > 0)) {
        return it->guess ? it->guess[entry] : e->past.end[j];
    }
    double value = e->unforced[entry];
    for (int k = 0; k < e->rule->count; k++) {
        value += direct_matrix(e, j)[entry / e->n * e->rule->count + k] * e->past.values[j];
    }
    return value;
}

/* Only a line search reads the residuals' scales. */
static bvp_outcome iterate(iteration *it)
{
    march_element *e = it->e;
    const int size = e->n * e->rule->count;
    for (int k = 0; k < size; k++) {
        e->x[k] = first_value(it, k);
        e->x_scale[k] = fmax(fabs(e->x[k]), e->ivp->scale[k % e->n]);
    }
    const bool scaled = it->searches && factor(it, e->x);
    for (int k = 0; k < size; k++) {
        const bool is_equation = scaled && k % e->n >= e->ivp->channels;
        e->residual_scale[k] = is_equation ? e->terms[k % e->n] : e->x_scale[k];
    }
    const newton_problem problem = {.size = size,
                                    .residual = find_residual,
                                    .step = find_step,
                                    .damped = !it->searches,
                                    .x_scale = e->x_scale,
                                    .residual_scale = e->residual_scale,
                                    .max_steps =
                                        it->searches ? MOST_SEARCHED_STEPS : MOST_PLAIN_STEPS,
                                    .context = it};
    const bvp_outcome outcome = newton_solve(e->newton, &problem, e->x);
    if (outcome == BVP_CONVERGED && !it->done) {
        /* KINSOL stops at an exact root without asking for the Jacobian there. */
        memset(e->last_step, 0, size * sizeof(double));
        (void)find_step(it, e->x, e->last_step, e->last_step);
    }
    if (!it->done) {
        return outcome == BVP_NOT_FINITE || !evaluate_nodes(e, e->x, NULL) ? BVP_NOT_FINITE
                                                                           : BVP_STALLED;
    }
    return it->slopes_finite ? BVP_CONVERGED : BVP_NOT_FINITE;
}

/* Where a channel may jump, Newton's method can go to the wrong root of its equation, or to none.
 */
static bvp_outcome seek_meant_root(march_element *e, bvp_outcome outcome)
{
    const bvp_time time = element_time(e, e->rule->node[0]);
    const bool has_root = outcome == BVP_CONVERGED;
    if (e->root.count == 0 || (has_root && !instant_root_repels(&e->root, &time, e->x)) ||
        !instant_root_relax(&e->root, &time, has_root ? e->x : e->past.end, e->past.end)) {
        return outcome;
    }
    for (int k = 0; k < e->rule->count * e->n; k++) {
        e->restart[k] = e->root.point[k % e->n];
    }
    return iterate(&(iteration){.e = e, .guess = e->restart});
}

bvp_outcome element_solve(march_element *e, march_step step, const double *guess)
{
    const int s = e->rule->count;
    e->place = step.place;
    e->step = step;
    for (int j = 0; j < e->ivp->channels; j++) {
        e->factor[j] = step_factor(&step, ivp_filter(e->ivp, j));
        e->gain[j] = 0;
        for (int k = 0; k < s; k++) {
            e->gain[j] += e->factor[j] * fabs(direct_matrix(e, j)[(s - 1) * s + k]);
        }
    }
    past_unforced(&e->past, &step, e->factor, e->unforced);
    bvp_outcome outcome = iterate(&(iteration){.e = e, .guess = guess});
    if (outcome != BVP_CONVERGED && guess) { /* which may have left the callbacks' domain */
        outcome = iterate(&(iteration){.e = e});
    }
    if (outcome != BVP_CONVERGED || !guess) {
        outcome = seek_meant_root(e, outcome);
    }
    if (outcome != BVP_CONVERGED && e->ivp->algebraic + e->root.count > 0) {
        outcome = iterate(&(iteration){.e = e, .searches = true});
    }
    if (outcome != BVP_CONVERGED && e->is_shortest) {
        outcome = iterate(&(iteration){.e = e, .by_scale = true});
    }
    if (outcome == BVP_CONVERGED) {
        /* A stiff g evaluated afresh would magnify the rounding of x; its linear change does not.
         */
        element_add_response(e, e->last_step, e->values);
        for (int k = 0; k < s * e->n; k++) {
            e->x[k] += e->last_step[k];
        }
    }
    return outcome;
}
