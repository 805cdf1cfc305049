/* The unknowns are y at every joint. The equations are the conditions at the start, the gap at the
 * end of each segment, and the conditions at the end; in that order their Jacobian is a band. */
#include "bvp/shooting.h"

#include "bvp/newton.h"
#include "bvp/scale.h"
#include "bvp/shooting_segment.h"

#include <math.h>
#include <string.h>

enum {
    MAX_NEWTON_STEPS = 25
};

/* The errors of a segment's steps add up, and grow along it. */
static const double step_share = 1e-4;
static const double finest_step_tolerance = 1e-15;

/* The Jacobian only steers, and it is kept for as long as the steps shrink this fast. */
static const double sensitivity_tolerance = 1e-6;
static const double fast_contraction = 0.05;

typedef struct shooter {
    shooting_plan plan;
    shooting_report *report;
    double tolerance;
    int size;
    segment_integrator *precise, *linearized;
    band_matrix band;
    bool factored;
    double *y, *scale; /* at every joint */
    double *inherited; /* the guess at the first joint, or zeros */
    double *residual_size, *unit, *column, *sampled;
} shooter;

static size_t joint_offset(const shooter *s, int joint)
{
    return (size_t)joint * s->plan.flow.size;
}

/* The row of a segment's first gap; after the last segment, of the conditions at the end. */
static int gap_row(const shooter *s, int joint)
{
    return s->plan.flow.half + joint * s->plan.flow.size;
}

/* Up to the first joint a relaxation is constant and an integral is proportional to t, as on the
 * solution that is regular at t = 0. This is the residual of either, given y and y'. A guess that
 * reaches below the joint knows better, and its value stands. */
static double start_condition(const shooting_plan *plan, int k, double value, double rate)
{
    const shooting_flow *flow = &plan->flow;
    if (plan->early_nodes > 0) {
        return value;
    }
    return k < flow->count && flow->states[k].decay > 0 ? -rate / flow->states[k].decay
                                                        : value - rate;
}

static bool start_residual(shooter *s, const double *y, double *residual)
{
    shooting_flow *flow = &s->plan.flow;
    const bvp_time time = plan_visit(&s->plan, 0);
    if (!flow_settle(flow, &time, y)) {
        return false;
    }
    flow_rate(flow, y, s->column);
    for (int k = 0; k < flow->half; k++) {
        residual[k] = start_condition(&s->plan, k, y[k] - s->inherited[k], s->column[k]);
    }
    return true;
}

static bool add_start_rows(shooter *s, const double *y)
{
    shooting_flow *flow = &s->plan.flow;
    const bvp_time time = plan_visit(&s->plan, 0);
    if (!flow_settle(flow, &time, y) || !flow_linearize(flow, &time)) {
        return false;
    }
    for (int j = 0; j < flow->size; j++) {
        flow_column(flow, j, s->unit, s->column);
        for (int k = 0; k < flow->half; k++) {
            *band_entry(&s->band, k, j) = start_condition(&s->plan, k, k == j, s->column[k]);
        }
    }
    return true;
}

/* An end term reads z, and E1 the integrators' a too. Each has a condition at the end, numbered
 * like the first half of y: V = dE1/da, and int dH/dz + dE0/dz + dE1/dz = 0. */
typedef struct end_reading {
    int entry;  /* of the point; -1 when the term reads nothing here */
    int source; /* where y holds it */
    int own;    /* the entry of y that the condition fixes */
    double sign;
} end_reading;

static end_reading reading_of(const shooting_flow *flow, bvp_term term, int k)
{
    if (k >= flow->count) {
        return (end_reading){bvp_locals(flow->system) + k - flow->count, flow->half + k, k, 1};
    }
    const bool read = term == BVP_END && flow->states[k].filter->integrator;
    return (end_reading){read ? flow->states[k].channel : -1, k, flow->half + k, -1};
}

/* Into the flow's values, from y at the last joint. */
static bool evaluate_end(shooter *s, bvp_term term, const double *y)
{
    shooting_flow *flow = &s->plan.flow;
    const bvp_time time = plan_visit(&s->plan, term == BVP_START ? 0 : s->plan.segments);
    if (term == BVP_START) {
        memset(flow->point, 0, flow->system->channels * sizeof *y);
    }
    for (int k = 0; k < flow->half; k++) {
        const end_reading reading = reading_of(flow, term, k);
        if (reading.entry >= 0) {
            flow->point[reading.entry] = y[reading.source];
        }
    }
    return flow->system->evaluate(flow->system->context, term, &time, flow->point, &flow->at);
}

static bool end_residual(shooter *s, const double *y, double *residual)
{
    const shooting_flow *flow = &s->plan.flow;
    for (int k = 0; k < flow->half; k++) {
        residual[k] = y[reading_of(flow, BVP_END, k).own];
    }
    for (bvp_term term = BVP_START; term <= BVP_END; term++) {
        if (!evaluate_end(s, term, y)) {
            return false;
        }
        for (int k = 0; k < flow->half; k++) {
            const end_reading row = reading_of(flow, term, k);
            residual[k] += row.entry >= 0 ? row.sign * flow->at.gradient[row.entry] : 0;
        }
    }
    return true;
}

static bool add_end_rows(shooter *s, bvp_term term, const double *y)
{
    const shooting_flow *flow = &s->plan.flow;
    const int first_row = gap_row(s, s->plan.segments);
    const int first_column = s->size - flow->size;
    if (!evaluate_end(s, term, y + first_column)) {
        return false;
    }
    for (int k = 0; k < flow->half; k++) {
        const end_reading row = reading_of(flow, term, k);
        *band_entry(&s->band, first_row + k, first_column + row.own) = 1;
        for (int j = 0; row.entry >= 0 && j < flow->half; j++) {
            const end_reading column = reading_of(flow, term, j);
            if (column.entry >= 0) {
                *band_entry(&s->band, first_row + k, first_column + column.source) +=
                    row.sign * flow->at.hessian[column.entry * s->plan.c->width + row.entry];
            }
        }
    }
    return true;
}

static bool find_residual(void *context, const double *y, double *residual)
{
    shooter *s = context;
    if (!start_residual(s, y, residual)) {
        return false;
    }
    for (int joint = 0; joint < s->plan.segments; joint++) {
        if (!segment_integrate(s->precise, joint, y + joint_offset(s, joint), NULL)) {
            return false;
        }
        const double *end = segment_end(s->precise);
        for (int k = 0; k < s->plan.flow.size; k++) {
            residual[gap_row(s, joint) + k] = end[k] - y[joint_offset(s, joint + 1) + k];
        }
    }
    return end_residual(s, y + joint_offset(s, s->plan.segments),
                        residual + gap_row(s, s->plan.segments));
}

static bool add_gap_rows(shooter *s, int joint, const double *y)
{
    const int size = s->plan.flow.size;
    const int first = joint * size;
    if (!segment_integrate(s->linearized, joint, y + first, NULL)) {
        return false;
    }
    for (int j = 0; j < size; j++) {
        const double *sensitivity = segment_sensitivity(s->linearized, j);
        double *column = band_entry(&s->band, gap_row(s, joint), first + j);
        for (int k = 0; k < size; k++) {
            column[k] = sensitivity[k] / s->scale[first + j];
        }
        *band_entry(&s->band, gap_row(s, joint) + j, first + size + j) = -1;
    }
    return true;
}

static bool factor_jacobian(shooter *s, const double *y)
{
    band_clear(&s->band);
    for (int joint = 0; joint < s->plan.segments; joint++) {
        if (!add_gap_rows(s, joint, y)) {
            return false;
        }
    }
    return add_start_rows(s, y) && add_end_rows(s, BVP_START, y) && add_end_rows(s, BVP_END, y) &&
           band_factor(&s->band);
}

/* Returns the error of y, by the step and by the gaps. */
static double solve_for_step(shooter *s, const double *y, const double *residual, double *step)
{
    const int size = s->plan.flow.size;
    for (int k = 0; k < s->size; k++) {
        step[k] = -residual[k];
    }
    band_solve(&s->band, step);
    return fmax(
        scale_relative(s->size, step, y, s->scale),
        scale_relative(s->size - size, residual + gap_row(s, 0), y + size, s->scale + size));
}

static newton_verdict find_step(void *context, const double *y, const double *residual,
                                double *step)
{
    shooter *s = context;
    const double enough = fmax(s->tolerance, fast_contraction * s->report->error);
    double error = s->factored ? solve_for_step(s, y, residual, step) : INFINITY;
    if (!s->factored || error > enough) {
        s->factored = factor_jacobian(s, y);
        if (!s->factored) {
            return NEWTON_FAIL;
        }
        error = solve_for_step(s, y, residual, step);
    }
    s->report->error = error;
    s->report->newton_steps++;
    return error <= s->tolerance ? NEWTON_DONE : NEWTON_GO_ON;
}

static void fill_sizes(shooter *s)
{
    const shooting_flow *flow = &s->plan.flow;
    const int last = s->size - flow->size;
    for (int k = 0; k < s->size; k++) {
        s->scale[k] = s->plan.joints[k / flow->size].scale[k % flow->size];
        s->band.typical[k] = s->scale[k] + fabs(s->y[k]);
    }
    const double *size = s->band.typical;
    memcpy(s->residual_size + flow->half, size + flow->size, last * sizeof *size);
    for (int k = 0; k < flow->half; k++) {
        s->residual_size[k] = size[k];
        s->residual_size[last + flow->half + k] = size[last + reading_of(flow, BVP_END, k).own];
    }
}

static bool allocate(shooter *s, arena *memory)
{
    const int size = s->plan.flow.size;
    s->size = (s->plan.segments + 1) * size;
    s->y = arena_doubles(memory, s->size);
    s->scale = arena_doubles(memory, s->size);
    s->residual_size = arena_doubles(memory, s->size);
    s->unit = arena_doubles(memory, size);
    s->column = arena_doubles(memory, size);
    s->inherited = arena_doubles(memory, size);
    s->sampled = arena_copy(memory, s->plan.guess, s->plan.c->size, sizeof(double));
    s->precise =
        segment_create(&s->plan, fmax(step_share * s->tolerance, finest_step_tolerance), false);
    s->linearized = segment_create(&s->plan, sensitivity_tolerance, true);
    return band_init(&s->band, memory, s->size, size + size / 2) && s->precise && s->linearized;
}

static bvp_outcome close_gaps(shooter *s)
{
    const newton_problem problem = {.size = s->size,
                                    .residual = find_residual,
                                    .step = find_step,
                                    .x_scale = s->band.typical,
                                    .residual_scale = s->residual_size,
                                    .max_steps = MAX_NEWTON_STEPS,
                                    .context = s};
    newton_solver *newton = newton_create(s->size);
    fill_sizes(s);
    const bvp_outcome outcome = newton ? newton_solve(newton, &problem, s->y) : BVP_NO_MEMORY;
    newton_free(newton);
    return outcome;
}

/* The end terms are checked again: what they read may have been hidden by zeros in the guess. */
static bvp_outcome sample_solution(shooter *s, double *x)
{
    const bvp_collocation *c = s->plan.c;
    const int constants = c->system->constants;
    for (int joint = 0; joint < s->plan.segments; joint++) {
        if (!segment_integrate(s->precise, joint, s->y + joint_offset(s, joint), s->sampled)) {
            return BVP_STALLED;
        }
    }
    memcpy(s->sampled + c->size - constants, s->y + s->size - constants, constants * sizeof *x);
    s->report->obstacle = plan_check_ends(&s->plan, s->sampled);
    if (s->report->obstacle) {
        return BVP_STALLED;
    }
    memcpy(x, s->sampled, c->size * sizeof *x);
    return BVP_CONVERGED;
}

static bvp_outcome run(shooter *s, const bvp_collocation *c, double *x, arena *memory)
{
    s->report->obstacle = plan_build(&s->plan, c, x, s->tolerance, memory);
    if (s->report->obstacle) {
        return BVP_STALLED;
    }
    s->report->segments = s->plan.segments;
    if (memory->failed || !allocate(s, memory)) {
        return BVP_NO_MEMORY;
    }
    if (!plan_guess(&s->plan, s->y, memory)) {
        return memory->failed ? BVP_NO_MEMORY : BVP_NOT_FINITE;
    }
    if (s->plan.early_nodes > 0) {
        memcpy(s->inherited, s->y, s->plan.flow.size * sizeof *x);
    }
    const bvp_outcome outcome = close_gaps(s);
    return outcome == BVP_CONVERGED ? sample_solution(s, x) : outcome;
}

bvp_outcome shooting_solve(const bvp_collocation *c, double *x, double tolerance,
                           shooting_report *report)
{
    arena memory = {0};
    shooter s = {.report = report, .tolerance = tolerance};
    *report = (shooting_report){0};
    const bvp_outcome outcome = run(&s, c, x, &memory);
    segment_free(s.precise);
    segment_free(s.linearized);
    arena_free(&memory);
    return outcome != BVP_CONVERGED && bvp_interrupted(c->system) ? BVP_INTERRUPTED : outcome;
}

const char *shooting_obstacle(const bvp_collocation *c, const double *x, double tolerance)
{
    arena memory = {0};
    shooting_plan plan;
    const char *obstacle = plan_build(&plan, c, x, tolerance, &memory);
    arena_free(&memory);
    return obstacle;
}
