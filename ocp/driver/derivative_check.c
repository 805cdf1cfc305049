#include "ocp/driver/derivative_check.h"

#include "ocp/hamiltonian/overrun.h"

#include <float.h>

/* A dual number loses a slope below this to underflow. */
static const double least_dual_slope = 1e-150;

typedef struct probe {
    model_functions *f;
    bool ends;
    bvp_time time;
    int first, outputs;
    double leeway; /* relative; wider where the solver's own differences are checked */
    fo_num *results;
    double *direction;                        /* [2 * variables]: now, then start */
    double *base;                             /* likewise */
    double *center, *claimed, *above, *below; /* [outputs] */
} probe;

static int input_count(const probe *p)
{
    return (1 + p->ends) * p->f->model->quantity_count;
}

static fo_num *input_at(const probe *p, int j)
{
    const caller *user = &p->f->user;
    const int count = p->f->model->quantity_count;
    return (j < count ? user->now : user->start) + user->position[j % count];
}

/* Runs the callbacks `offset` along the direction, with `carried` times it as the derivative. */
static void run_at(const probe *p, double offset, double carried, double *values)
{
    const ocp_model *m = p->f->model;
    const double span = fo_real(p->f->symbols[m->span]);
    const fo_var free_end = p->f->user.problem->final_time;
    for (int j = 0; j < input_count(p); j++) {
        *input_at(p, j) = dual(p->base[j] + offset * p->direction[j], carried * p->direction[j]);
    }
    const fo_num end = free_end >= 0 ? *input_at(p, free_end) : model_end(m, span);
    caller_run(&p->f->user, p->ends, p->ends ? model_end(m, span) : user_time(m, &p->time, span),
               end, p->results);
    for (int o = 0; o < p->outputs; o++) {
        const fo_num result = p->results[p->first + o];
        values[o] = carried != 0 ? dual_slope(result) : fo_real(result);
    }
}

/* The gap between the claimed slope and the measured one, or 0 if the step cannot tell. */
static double discrepancy(const probe *p, int o, double step)
{
    const double forward = (p->above[o] - p->center[o]) / step;
    const double backward = (p->center[o] - p->below[o]) / step;
    const double gap = (forward + backward) / 2 - p->claimed[o];
    const double noise = 100 * DBL_EPSILON * fabs(p->center[o]) / step + p->leeway * fabs(forward) +
                         least_dual_slope;
    return fabs(gap) > noise ? gap : 0;
}

static void sample(const probe *p, double step)
{
    run_at(p, step, 0, p->above);
    run_at(p, -step, 0, p->below);
}

/* Truncation and rounding change with the step, and at a kink the two sides disagree. A dropped
 * derivative does neither. */
static bool is_wrong(const probe *p, int o, double *measured)
{
    double previous = 0;
    int agreements = 0;
    for (int shortening = 0; shortening < 6 && agreements < 2; shortening++) {
        const double step = 1e-3 * pow(0.13, shortening);
        sample(p, step);
        const double gap = discrepancy(p, o, step);
        const double bend = fabs(p->above[o] + p->below[o] - 2 * p->center[o]) / step;
        agreements = gap != 0 && fabs(gap - previous) < 0.03 * fabs(gap) ? agreements + 1 : 0;
        if (agreements == 2 && bend > fabs(gap)) {
            agreements = 1;
        }
        previous = gap;
    }
    *measured = p->claimed[o] + previous;
    return agreements == 2 && fabs(previous) > 1e-12 * (fabs(p->center[o]) + fabs(*measured));
}

/* The first output whose slope along the direction is wrong, or -1. */
static int wrong_output(const probe *p, double *measured)
{
    run_at(p, 0, 0, p->center);
    run_at(p, 0, 1, p->claimed);
    sample(p, 1e-5);
    double steepest = 0;
    for (int o = 0; o < p->outputs; o++) {
        steepest = fmax(steepest, fabs(p->claimed[o]));
    }
    for (int o = 0; o < p->outputs; o++) {
        if (discrepancy(p, o, 1e-5) == 0) {
            continue;
        }
        /* Terms that cancel leave a slope of their rounding. */
        if (is_wrong(p, o, measured) &&
            fabs(*measured - p->claimed[o]) > 16 * DBL_EPSILON * steepest) {
            return o;
        }
        sample(p, 1e-5);
    }
    return -1;
}

static double size_of(const probe *p, int j)
{
    const int count = p->f->model->quantity_count;
    return isfinite(p->base[j]) ? fmax(fabs(p->base[j]), 0.1 * p->f->user.size[j % count]) : 0;
}

/* All inputs move at once; only a failure is then traced to one of them. */
static bool point_holds(solver *s, const probe *p, int node, bool nearby)
{
    const ocp_model *m = s->model;
    double measured = 0;
    functions_set_variables(p->f, p->ends, &p->time);
    for (int j = 0; j < input_count(p); j++) {
        const double share = 0.618033988749895 * (j + 1 + 7 * node);
        p->base[j] = fo_real(*input_at(p, j));
        p->base[j] += nearby ? (share - (int)share - 0.3) * size_of(p, j) : 0;
        p->direction[j] = (0.5 + 3 * share - (int)(3 * share)) * size_of(p, j);
    }
    const bool holds = wrong_output(p, &measured) < 0;
    if (p->ends) {
        overrun_find_read(&p->f->user, true, REACH_NEAR);
    } else {
        overrun_queue_point(&p->f->user);
    }
    if (holds) {
        return true;
    }
    for (int j = 0; j < input_count(p); j++) {
        for (int k = 0; k < input_count(p); k++) {
            p->direction[k] = k == j ? size_of(p, j) : 0;
        }
        int o = p->direction[j] > 0 ? wrong_output(p, &measured) : -1;
        if (o >= 0 && p->base[j] != 0 && fabs(p->base[j]) < p->direction[j]) {
            /* A root or a logarithm bends on the scale of its argument, however small. */
            p->direction[j] = fabs(p->base[j]);
            o = wrong_output(p, &measured);
        }
        if (o >= 0) {
            s->wrong_derivative =
                (wrong_slope){p->first + o, j % m->quantity_count, p->f->user.now_view.t,
                              p->claimed[o] / p->direction[j], measured / p->direction[j]};
            return false;
        }
    }
    return true;
}

solver_outcome check_derivatives(solver *s, mesh_solve *l, bool nearby)
{
    const ocp_model *m = s->model;
    const size_t outputs = m->symbol_count - m->first[SYMBOL_OUTPUT];
    probe p = {.f = &s->h.f, .first = m->first[SYMBOL_OUTPUT], .outputs = (int)outputs};
    p.leeway = caller_differences(&p.f->user) ? 1e-4 : 1e-8;
    p.center = s->scratch;
    p.claimed = p.center + outputs;
    p.above = p.claimed + outputs;
    p.below = p.above + outputs;
    p.base = p.below + outputs;
    p.direction = p.base + 2 * (size_t)m->quantity_count;
    const int nodes = mesh_nodes(&l->mesh);
    for (int node = 0; node < nodes + 3 * (p.f->user.end_count > 0); node++) {
        p.ends = node >= nodes;
        p.results = p.ends ? p.f->end_symbols : p.f->symbols;
        p.time = mesh_node_time(&l->mesh, p.ends ? nodes - 1 : node);
        trajectory_load_node(&l->path, l->path.x, p.ends ? nodes - 1 : node, p.f->symbols);
        if (!point_holds(s, &p, node, nearby)) {
            return OUTCOME_WRONG_DERIVATIVE;
        }
        bool finite = true;
        for (int o = 0; o < p.outputs; o++) {
            finite &= nearby || isfinite(p.center[o]);
        }
        if (!finite && !pontryagin_is_finite(&s->h, p.ends ? BVP_END : BVP_RUNNING, &p.time)) {
            return OUTCOME_NOT_FINITE;
        }
        if (monitor_poll(s->watch)) {
            return OUTCOME_CANCELLED;
        }
    }
    overrun_flush_queue(&p.f->user);
    overrun_find_write(&p.f->user);
    return OUTCOME_CONVERGED;
}
