#include "ocp/nlp/arc_kkt.h"

#include <cblas.h>
#include <string.h>

enum {
    EIGENVALUE_VECTORS = 6 /* two for the values, and four for LAPACK */
};

bool arc_kkt_init(arc_kkt *a, pontryagin *h, bvp_collocation *c, trajectory *path, bvp_mesh *mesh,
                  arena *memory)
{
    *a = (arc_kkt){
        .path = path, .mesh = mesh, .firmness = 1, .holding = arena_doubles(memory, c->size)};
    if (!stretch_init(&a->stretch, mesh, memory) || !a->holding) {
        return false;
    }
    const size_t count = a->count = a->stretch.junction_count;
    a->conditions = arena_alloc(memory, count, sizeof *a->conditions);
    a->responses = arena_doubles(memory, count * c->size);
    a->border = arena_doubles(memory, count * count);
    a->factors = arena_doubles(memory, count * count);
    a->row_scale = arena_doubles(memory, count);
    a->rounding = arena_doubles(memory, count);
    a->noise = arena_doubles(memory, c->size);
    a->pivots = arena_alloc(memory, count, sizeof *a->pivots);
    a->work = arena_doubles(memory, count * (count + EIGENVALUE_VECTORS) + c->size + c->locals);
    a->trial = *c;
    if (count > 0 && !(mesh_copy(&a->trial_mesh, mesh, memory) &&
                       collocation_init(&a->trial, c->system, &a->trial_mesh, memory))) {
        return false;
    }
    a->trial.damping = c->damping;
    return kkt_init(&a->k, h, c, a->holding, memory);
}

bool arc_kkt_begin(arc_kkt *a, double *x)
{
    hold_entries(a->k.h, a->path, a->conditions, 0, x, a->holding);
    if (!collocation_evaluate(a->k.c, x, true) ||
        !find_conditions(a->conditions, a->path, a->k.c, a->work)) {
        return false;
    }
    kkt_set_damping(&a->k);
    hold_entries(a->k.h, a->path, a->conditions, a->count, x, a->holding);
    return true;
}

static bool residual_with(arc_kkt *a, const double *x, const double *shifts, double *residual)
{
    if (a->count > 0) {
        stretch_apply(&a->stretch, shifts, &a->trial_mesh);
    }
    if ((a->count > 0 && !collocation_follow_mesh(&a->trial)) ||
        !collocation_evaluate(&a->trial, x, false)) {
        return false;
    }
    collocation_residual(&a->trial, x, residual);
    return true;
}

bool arc_kkt_residual(arc_kkt *a, const double *x, double *residual)
{
    return residual_with(a, x, x + a->k.c->size, residual);
}

bool arc_kkt_move_mesh(arc_kkt *a, const double *x)
{
    stretch_apply(&a->stretch, x + a->k.c->size, a->mesh);
    a->k.evaluated = false;
    return collocation_follow_mesh(a->k.c);
}

/* A difference is taken over this share of the longer phase beside the junction, but at most the
 * second share of the shorter. Less drowns in rounding, and more is not linear enough for a
 * singular arc. */
static const double difference_share = 1e-4;
static const double largest_difference_share = 3e-4;

/* `before` is the phase that ends at the junction. */
static bool find_response(arc_kkt *a, const phase *before, const double *x, const double *residual)
{
    const size_t size = a->k.c->size;
    double *change = a->work;
    double *shifts = memcpy(a->work + size, x + size, a->count * sizeof(double));
    const double left = before->length + phase_growth(before, shifts);
    const double right = before[1].length + phase_growth(before + 1, shifts);
    const double shift =
        fmin(difference_share * fmax(left, right), largest_difference_share * fmin(left, right));
    shifts[before->right] += shift;
    if (!residual_with(a, x, shifts, change)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        change[i] = (change[i] - residual[i]) / shift;
    }
    double *response = a->responses + before->right * size;
    kkt_solve(&a->k, change, response);
    for (int i = 0; i < a->count; i++) {
        a->border[before->right * a->count + i] =
            condition_value(&a->conditions[i], a->k.c, NULL, response);
    }
    return true;
}

/* The pulse on the last node that has the effect of a unit shift of its junction, with its sign
 * turned. */
static double pulse_of_shift(const arc_kkt *a, const junction_condition *equation, const double *x)
{
    const int next = (equation->element + 1) * a->mesh->rule.count;
    return (x[trajectory_entry(a->path, next, equation->symbol)] - equation->limit) /
           a->k.c->weight[next - 1];
}

/* With `convexity` added to the curvature of each jump. The conditions on multipliers are smaller
 * than the others by the stiffness of a spring, so the rows are scaled. */
static bool factor_border(arc_kkt *a, const double *x, double convexity)
{
    const int n = a->count;
    memcpy(a->factors, a->border, (size_t)n * n * sizeof(double));
    for (int i = 0; i < n; i++) {
        if (a->conditions[i].jumps) {
            a->factors[i * n + i] += convexity * pulse_of_shift(a, &a->conditions[i], x);
        }
        a->row_scale[i] = 1 / cblas_dasum(n, a->factors + i, n);
        cblas_dscal(n, a->row_scale[i], a->factors + i, n);
    }
    return n == 0 || (isfinite(cblas_dasum(n * n, a->factors, 1)) &&
                      LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a->factors, n, a->pivots) == 0);
}

static void solve_border(const arc_kkt *a, double *values)
{
    for (int i = 0; i < a->count; i++) {
        values[i] *= a->row_scale[i];
    }
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', a->count, 1, a->factors, a->count, a->pivots, values,
                        a->count);
}

/* Writes the shifts that answer a miss of this size in one condition alone. */
static void answer_one_condition(const arc_kkt *a, int index, double miss, double *shifts)
{
    memset(shifts, 0, a->count * sizeof *shifts);
    shifts[index] = miss;
    solve_border(a, shifts);
}

/* A pulse and a shift differ only in their own curvature. So the shifts that answer the pulses are
 * the inverse of the shifts' Hessian times that of the pulses, with the other junctions following.
 * With the second positive, the first is so when all eigenvalues are. Returns the least of their
 * inverses, or NaN. */
static double least_curvature_of_shifts(const arc_kkt *a, const double *x)
{
    double *real = a->work;
    double *matrix = a->work + (size_t)EIGENVALUE_VECTORS * a->count;
    int order = 0;
    size_t filled = 0;
    for (int j = 0; j < a->count; j++) {
        if (a->conditions[j].jumps) {
            answer_one_condition(a, j, pulse_of_shift(a, &a->conditions[j], x), real);
            order++;
        }
        for (int i = 0; a->conditions[j].jumps && i < a->count; i++) {
            if (a->conditions[i].jumps) {
                matrix[filled++] = real[i];
            }
        }
    }
    if (!isfinite(cblas_dasum((int)filled, matrix, 1)) ||
        (order > 0 && LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', order, matrix, order, real,
                                         real + order, NULL, 1, NULL, 1, real + 2 * (size_t)order,
                                         (EIGENVALUE_VECTORS - 2) * order) != 0)) {
        return NAN;
    }
    double least = INFINITY;
    for (int i = 0; i < order; i++) {
        least = fmin(least, 1 / real[i]);
    }
    return least;
}

/* One sample may be small by chance, and a junction that follows its rounding never rests. */
static const double rounding_margin = 4;

static void sample_noise(arc_kkt *a, const double *x)
{
    kkt_noise(&a->k, x, a->work);
    kkt_solve(&a->k, a->work, a->noise);
    for (int i = 0; i < a->count; i++) {
        a->rounding[i] = rounding_margin * condition_rounding(&a->conditions[i], a->k.c, a->noise);
    }
}

/* On a singular arc the curvature of a short element can be below this, and rounding turns it. */
static const double rounded_curvature = 1e-13;

static inertia factor_within_rounding(kkt *k, const double *x)
{
    const inertia found = kkt_factor(k, x, 0, 0);
    if (found != INERTIA_NEGATIVE_CURVATURE) {
        return found;
    }
    const inertia with_margin = kkt_factor(k, x, rounded_curvature, 0);
    return kkt_factor(k, x, 0, 0) == INERTIA_SINGULAR ? INERTIA_SINGULAR : with_margin;
}

static void set_springs(arc_kkt *a, const double *residual)
{
    for (const junction_condition *c = a->conditions; c != a->conditions + a->count; c++) {
        if (c->releases) {
            soften_release(c, a->k.h, a->k.c, residual, c->jumps ? a->firmness : 1, a->holding);
        }
    }
}

/* A pulse on one node may have a negative curvature of its own, which its spring must outweigh. So
 * springs are made firmer by the first factor, up to the second. */
static const double firming = 30;
static const double most_firmness = 900;

static inertia factor_with_springs(arc_kkt *a, const double *x, const double *residual)
{
    bool jumps = false;
    for (int i = 0; i < a->count; i++) {
        jumps |= a->conditions[i].jumps;
    }
    set_springs(a, residual);
    inertia found = factor_within_rounding(&a->k, x);
    while (found == INERTIA_NEGATIVE_CURVATURE && jumps && a->firmness < most_firmness) {
        a->firmness *= firming;
        set_springs(a, residual);
        found = factor_within_rounding(&a->k, x);
    }
    return found;
}

/* A spring turns rounding into a large multiplier where all else is held, and a shift too small to
 * stir anything undoes it. Such a condition is followed exactly. */
static const double harmless_shift = 1e-11;

static void follow_sharp_conditions(arc_kkt *a)
{
    for (int i = 0; i < a->count; i++) {
        answer_one_condition(a, i, a->rounding[i], a->work);
        a->rounding[i] = cblas_dasum(a->count, a->work, 1) < harmless_shift ? 0 : a->rounding[i];
    }
}

bool arc_kkt_factor(arc_kkt *a, const double *x, const double *residual)
{
    const inertia found = factor_with_springs(a, x, residual);
    bool regular = found != INERTIA_SINGULAR;
    for (int p = 0; regular && p < a->stretch.phase_count; p++) {
        regular =
            a->stretch.phases[p].right < 0 || find_response(a, &a->stretch.phases[p], x, residual);
    }
    if (regular) {
        sample_noise(a, x);
    }
    regular = regular && factor_border(a, x, 0);
    if (regular) {
        follow_sharp_conditions(a);
    }
    a->least_curvature =
        regular && found == INERTIA_OF_MINIMUM ? least_curvature_of_shifts(a, x) : NAN;
    /* The most negative curvature is turned into as much positive, so the step goes downhill. */
    a->convexity = fmax(0, -2 * a->least_curvature);
    return regular && (a->convexity == 0 || factor_border(a, x, a->convexity));
}

bool arc_kkt_restrain(arc_kkt *a, const double *x)
{
    const double growth = 3;
    a->convexity = growth * fmax(a->convexity, a->least_curvature / 2);
    return a->convexity > 0 && isfinite(a->convexity) && factor_border(a, x, a->convexity);
}

/* A condition within its rounding counts as met, since following that would stir the whole path. */
void arc_kkt_solve(arc_kkt *a, const double *x, const double *residual, double *step)
{
    const bvp_collocation *c = a->k.c;
    double *shifts = a->work;
    kkt_solve(&a->k, residual, step);
    for (int i = 0; i < a->count; i++) {
        const double value = condition_value(&a->conditions[i], c, x, step);
        shifts[i] = fabs(value) <= a->rounding[i] ? 0 : -value;
    }
    if (a->count > 0) {
        solve_border(a, shifts);
        cblas_dgemv(CblasColMajor, CblasNoTrans, c->size, a->count, 1, a->responses, c->size,
                    shifts, 1, 1, step, 1);
        memcpy(step + c->size, shifts, a->count * sizeof *step);
    }
}

void arc_kkt_time_rounding(arc_kkt *a, double *errors)
{
    memset(errors, 0, a->count * sizeof *errors);
    for (int i = 0; i < a->count; i++) {
        answer_one_condition(a, i, a->rounding[i], a->work);
        for (int j = 0; j < a->count; j++) {
            errors[j] += fabs(a->work[j]);
        }
    }
}
