#include "bvp/shooting_plan.h"

#include <lapacke.h>
#include <math.h>

enum {
    MAX_SEGMENTS = 5000,
    MAX_SENSITIVITIES = 3000000, /* of all segments: a Newton matrix then takes 200 MB */
    SCALING_ROUNDS = 3,
    EIGEN_WORK_COLUMNS = 34
};

/* No mode may grow or turn by more than this exponent across a segment. */
static const double segment_growth = 4;

/* In tau and in t, so that the ends of a segment tell how stiff it is. */
static const double longest_in_tau = 2;
static const double longest_in_time = 0.125;

static const char no_flow[] = "it has no differential equations";
static const char fast_filter[] = "its memory has modes too fast or too many to be integrated";
static const char fast_flow[] = "its differential equations are too stiff or too many";
static const char singular_point[] =
    "its algebraic equations do not fix their unknowns at every time";
static const char unfit_end[] = "a term at an end reads a value that an integral with memory or an "
                                "algebraic equation gives";

typedef struct planner {
    shooting_plan *plan;
    arena *memory;
    int node;                /* the search for the nearest node goes on from here */
    double *jacobian, *copy; /* column-major */
    double *unit, *real, *imaginary, *work;
} planner;

static bool affordable(const bvp_system *system, double segments)
{
    const double size = flow_size(system);
    return segments <= MAX_SEGMENTS && segments * size * size <= MAX_SENSITIVITIES;
}

static double fastest_rate(const bvp_system *system)
{
    double fastest = 0;
    for (int channel = 0; channel < system->channels; channel++) {
        const bvp_filter *filter = &system->filters[system->filter_of[channel]];
        if (!filter->integrator && filter->count > 0) {
            fastest = fmax(fastest, filter->rate[filter->count - 1]);
        }
    }
    return fastest;
}

static bool reads(const shooting_plan *plan, int entry)
{
    const bvp_values *at = &plan->flow.at;
    bool any = at->gradient[entry] != 0;
    for (int k = 0; k < plan->c->width; k++) {
        any |= at->hessian[entry * plan->c->width + k] != 0;
    }
    return any;
}

/* Every a is 0 at the start. Any other reading but that of an integrator's a at the end would put
 * an impulse into the solution. */
static bool may_read(const bvp_system *system, bvp_term term, int entry)
{
    return entry < system->channels &&
           (term == BVP_START || system->filters[system->filter_of[entry]].integrator);
}

const char *plan_check_ends(shooting_plan *plan, const double *x)
{
    const bvp_collocation *c = plan->c;
    for (bvp_term term = BVP_START; term <= BVP_END; term++) {
        const int node = term == BVP_START ? 0 : c->nodes - 1;
        const bvp_time time = mesh_node_time(c->mesh, node);
        collocation_point(c, x, node, plan->flow.point);
        const bool finite =
            c->system->evaluate(c->system->context, term, &time, plan->flow.point, &plan->flow.at);
        for (int entry = 0; finite && entry < c->locals; entry++) {
            if (!may_read(c->system, term, entry) && reads(plan, entry)) {
                return unfit_end;
            }
        }
    }
    return NULL;
}

bvp_time plan_time(const shooting_plan *plan, int joint, double tau)
{
    return flow_time(tau, mesh_node_time(plan->c->mesh, plan->joints[joint].node).segment);
}

bvp_time plan_visit(shooting_plan *plan, int joint)
{
    collocation_point(plan->c, plan->guess, plan->joints[joint].node, plan->flow.point);
    return plan_time(plan, joint, plan->joints[joint].tau);
}

static double node_tau(const planner *p, int node)
{
    return flow_tau(mesh_node_time(p->plan->c->mesh, node));
}

/* Among the nodes from p->node to `last`. */
static int nearest_node(const planner *p, double tau, int last)
{
    int node = p->node;
    while (node < last && node_tau(p, node) + node_tau(p, node + 1) < 2 * tau) {
        node++;
    }
    return node;
}

/* Fills p->jacobian at a node's guess and returns its spectral radius, or NaN. */
static double stiffness(planner *p, double tau, int node)
{
    shooting_plan *plan = p->plan;
    const int size = plan->flow.size;
    const bvp_time time = flow_time(tau, mesh_node_time(plan->c->mesh, node).segment);
    collocation_point(plan->c, plan->guess, node, plan->flow.point);
    if (!flow_linearize(&plan->flow, &time)) {
        return NAN;
    }
    for (int j = 0; j < size; j++) {
        flow_column(&plan->flow, j, p->unit, p->jacobian + (size_t)j * size);
    }
    bool finite = true;
    for (int k = 0; k < size * size; k++) {
        p->copy[k] = p->jacobian[k];
        finite &= isfinite(p->copy[k]) != 0; /* LAPACK would print */
    }
    if (!finite ||
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, p->copy, size, p->real, p->imaginary,
                           NULL, 1, NULL, 1, p->work, EIGEN_WORK_COLUMNS * size) != 0) {
        return NAN;
    }
    double radius = 0;
    for (int k = 0; k < size; k++) {
        radius = fmax(radius, hypot(p->real[k], p->imaginary[k]));
    }
    return radius;
}

/* A change is large if it is so itself, or soon makes another one large. Near t = 0 an adjoint can
 * drive its state through a coefficient such as 1 / t^2, and must be resolved that much finer. */
static void fill_scale(const planner *p, double radius, double *scale)
{
    const int size = p->plan->flow.size;
    const double soon = 10; /* times as fast as the flow itself */
    const double pace = soon * fmax(radius, 1);
    for (int j = 0; j < size; j++) {
        scale[j] = flow_scale(&p->plan->flow, j);
    }
    for (int round = 0; round < SCALING_ROUNDS; round++) {
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < size; i++) {
                const double influence = fabs(p->jacobian[j * size + i]) / pace;
                if (i != j && influence * scale[j] > scale[i]) {
                    scale[j] = scale[i] / influence;
                }
            }
        }
    }
}

/* Sets joint number plan->segments, where stiffness() was last called. */
static bool set_joint(planner *p, double tau, double radius)
{
    shooting_plan *plan = p->plan;
    double *scale = arena_doubles(p->memory, plan->flow.size);
    plan->joints = arena_grow(p->memory, plan->joints, plan->segments, sizeof *plan->joints);
    if (p->memory->failed) {
        return false;
    }
    fill_scale(p, radius, scale);
    plan->joints[plan->segments] = (shooting_joint){tau, p->node, scale};
    return true;
}

/* Moves tau to the end of a segment, and gives the stiffness there. */
static double advance(planner *p, double *tau, double radius, int last)
{
    const double end = node_tau(p, last);
    const double start = *tau;
    const double longest = fmin(longest_in_tau, log1p(longest_in_time / exp(start)));
    double parts = ceil((end - start) * fmax(radius / segment_growth, 1 / longest));
    for (;;) {
        *tau = parts > 1 ? start + (end - start) / parts : end;
        const int node = nearest_node(p, *tau, last);
        radius = stiffness(p, *tau, node);
        const double leeway = 1.25; /* so that rounding the parts does not cut a segment again */
        if (!(radius * (*tau - start) > leeway * segment_growth)) {
            p->node = node;
            return radius;
        }
        parts *= 2;
    }
}

/* The last node before the next declared break. */
static int end_of_piece(const bvp_mesh *mesh, int node)
{
    int e = node / mesh->rule.count;
    while (e + 1 < mesh->count && mesh->elements[e + 1].segment == mesh->elements[e].segment) {
        e++;
    }
    return (e + 1) * mesh->rule.count - 1;
}

static const char *place_joints(planner *p, double tau)
{
    shooting_plan *plan = p->plan;
    const bvp_collocation *c = plan->c;
    double radius = stiffness(p, tau, p->node);
    while (!isnan(radius) && set_joint(p, tau, radius) && tau < 0) {
        const int last = end_of_piece(c->mesh, p->node);
        if (!affordable(c->system, ++plan->segments)) {
            return fast_flow;
        }
        radius = advance(p, &tau, radius, last);
        if (tau == node_tau(p, last) && last + 1 < c->nodes) {
            p->node = last + 1;
            radius = stiffness(p, tau, p->node);
        }
    }
    return isnan(radius) ? singular_point : NULL;
}

const char *plan_build(shooting_plan *plan, const bvp_collocation *c, const double *guess,
                       double tolerance, arena *memory)
{
    /* What happens before the start weighs far less than the tolerance. */
    const double far_less = 1e-2;
    const double first_node = mesh_node_time(c->mesh, 0).elapsed;
    const double start = log(far_less * fmax(fmin(first_node, tolerance), far_less * tolerance));
    *plan = (shooting_plan){.c = c, .guess = guess};
    while (flow_tau(mesh_node_time(c->mesh, plan->early_nodes)) < start) {
        plan->early_nodes++;
    }
    if (flow_size(c->system) == 0) {
        return no_flow;
    }
    if (!affordable(c->system, -start * fastest_rate(c->system) / segment_growth)) {
        return fast_filter;
    }
    if (!affordable(c->system, -start / longest_in_tau)) {
        return fast_flow;
    }
    if (!guess || !flow_init(&plan->flow, c->system, memory)) {
        return NULL;
    }
    const size_t size = plan->flow.size;
    planner p = {.plan = plan, .memory = memory, .node = plan->early_nodes};
    p.jacobian = arena_doubles(memory, size * size);
    p.copy = arena_doubles(memory, size * size);
    p.unit = arena_doubles(memory, size);
    p.real = arena_doubles(memory, size);
    p.imaginary = arena_doubles(memory, size);
    p.work = arena_doubles(memory, EIGEN_WORK_COLUMNS * size);
    const char *obstacle = plan_check_ends(plan, guess);
    return obstacle || memory->failed ? obstacle : place_joints(&p, start);
}
