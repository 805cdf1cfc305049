#include "bvp/shooting_flow.h"

#include "bvp/scale.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    MAX_LOCAL_STEPS = 60
};

/* The last step is taken to first order, which leaves an error of about its square. */
static const double last_local_step = 1e-9;

/* A residual this far below the terms of its equation may be rounding. */
static const double rounding_level = 1e-13;

static int filter_states(const bvp_filter *filter)
{
    return filter->integrator ? 1 : filter->count;
}

static const bvp_filter *channel_filter(const bvp_system *system, int channel)
{
    return &system->filters[system->filter_of[channel]];
}

int flow_size(const bvp_system *system)
{
    int half = system->constants;
    for (int channel = 0; channel < system->channels; channel++) {
        half += filter_states(channel_filter(system, channel));
    }
    return 2 * half;
}

static void list_states(shooting_flow *flow)
{
    flow_state *next = flow->states;
    for (int channel = 0; channel < flow->system->channels; channel++) {
        const bvp_filter *filter = channel_filter(flow->system, channel);
        for (int k = 0; k < filter_states(filter); k++, next++) {
            *next = (flow_state){.channel = channel, .filter = filter, .index = k, .outflow = 1};
            if (!filter->integrator) {
                next->decay = next->inflow = filter->rate[k];
                next->growth = filter->rate[k] - 1;
            }
        }
    }
}

bool flow_init(shooting_flow *flow, const bvp_system *system, arena *memory)
{
    const size_t width = bvp_width(system);
    const int size = flow_size(system);
    *flow = (shooting_flow){
        .system = system, .count = size / 2 - system->constants, .half = size / 2, .size = size};
    flow->states = arena_alloc(memory, flow->count, sizeof *flow->states);
    flow->direct = arena_doubles(memory, system->channels);
    flow->point = arena_doubles(memory, width);
    flow->at.gradient = arena_doubles(memory, width);
    flow->at.hessian = arena_doubles(memory, width * width);
    flow->response = arena_doubles(memory, width * width);
    flow->known = arena_doubles(memory, width);
    flow->trial = arena_doubles(memory, width);
    flow->change = arena_doubles(memory, width);
    if (!band_init(&flow->local, memory, bvp_locals(system), bvp_locals(system))) {
        return false;
    }
    list_states(flow);
    return true;
}

static void set_time(shooting_flow *flow, double t)
{
    flow_state *state = flow->states;
    flow->t = t;
    for (int channel = 0; channel < flow->system->channels; channel++) {
        const bvp_filter *filter = channel_filter(flow->system, channel);
        if (filter->integrator) {
            state++->inflow = t;
            continue;
        }
        const double factor = pow(t, filter->power);
        flow->direct[channel] = factor * filter->direct;
        for (int k = 0; k < filter->count; k++) {
            state++->outflow = factor * filter->weight[k];
        }
    }
}

static void gather_known(shooting_flow *flow, const double *y)
{
    const bvp_system *system = flow->system;
    memset(flow->known, 0, bvp_locals(system) * sizeof *y);
    for (int k = 0; k < flow->count; k++) {
        const flow_state *state = &flow->states[k];
        flow->known[state->channel] += state->outflow * y[k];
        flow->known[system->channels + state->channel] += y[flow->half + k];
    }
    memcpy(flow->known + bvp_locals(system), y + flow->half + flow->count,
           system->constants * sizeof *y);
}

/* The part that a gradient of H has in equation `row` of the point:
 * a - direct g = known, b - direct f = known, dH/dv = 0. */
static double gradient_part(const shooting_flow *flow, int row, const double *gradient)
{
    const int n = flow->system->channels;
    if (row >= 2 * n) {
        return gradient[row];
    }
    return row < n ? -flow->direct[row] * gradient[row + n]
                   : -flow->direct[row - n] * gradient[row - n];
}

static const double *hessian_row(const shooting_flow *flow, int entry)
{
    return flow->at.hessian + (size_t)entry * bvp_width(flow->system);
}

static bool evaluate_and_factor(shooting_flow *flow, const bvp_time *time, const double *point)
{
    const bvp_system *system = flow->system;
    if (!system->evaluate(system->context, BVP_RUNNING, time, point, &flow->at)) {
        return false;
    }
    for (int column = 0; column < flow->local.size; column++) {
        for (int row = 0; row < flow->local.size; row++) {
            *band_entry(&flow->local, row, column) =
                gradient_part(flow, row, hessian_row(flow, column)) +
                (row == column && row < 2 * system->channels);
        }
        flow->local.typical[column] = system->scale[column] + fabs(point[column]);
    }
    return band_factor(&flow->local);
}

/* gradient += the Hessian's columns of the first `count` entries times flow->change. */
static void add_curvature(const shooting_flow *flow, int count, double *gradient)
{
    const int width = bvp_width(flow->system);
    cblas_dgemv(CblasColMajor, CblasNoTrans, width, count, 1, flow->at.hessian, width, flow->change,
                1, 1, gradient, 1);
}

/* Moves flow->trial by a Newton step, and returns whether its residual may have been rounding. */
static bool step_trial(shooting_flow *flow)
{
    bool rounding = true;
    for (int row = 0; row < flow->local.size; row++) {
        const double own = row < 2 * flow->system->channels ? flow->trial[row] : 0;
        flow->change[row] = flow->known[row] - own - gradient_part(flow, row, flow->at.gradient);
        rounding &= fabs(flow->change[row]) <= rounding_level * flow->local.row_size[row];
    }
    band_solve(&flow->local, flow->change);
    cblas_daxpy(flow->local.size, 1, flow->change, 1, flow->trial, 1);
    return rounding;
}

/* Takes from y whatever it gives outright, and the rest from the last point. */
static void start_trial(shooting_flow *flow)
{
    const int n = flow->system->channels;
    for (int k = 0; k < bvp_width(flow->system); k++) {
        const bool given = k < 2 * n ? flow->direct[k < n ? k : k - n] == 0 : k >= flow->local.size;
        flow->trial[k] = given ? flow->known[k] : flow->point[k];
    }
}

/* Where an equation's coefficients vanish with t, rounding keeps the steps from shrinking. */
bool flow_settle(shooting_flow *flow, const bvp_time *time, const double *y)
{
    const int locals = flow->local.size;
    double last = INFINITY;
    set_time(flow, time->elapsed);
    gather_known(flow, y);
    start_trial(flow);
    for (int step = 0; step < MAX_LOCAL_STEPS; step++) {
        if (!evaluate_and_factor(flow, time, flow->trial)) {
            if (step == 0) {
                return false;
            }
            cblas_dscal(locals, 0.5, flow->change, 1);
            cblas_daxpy(locals, -1, flow->change, 1, flow->trial, 1);
            continue;
        }
        const bool rounding = step_trial(flow);
        const double size = scale_relative(locals, flow->change, flow->trial, flow->system->scale);
        const double no_progress = 0.9; /* of the step before */
        if (size <= last_local_step || (rounding && size > no_progress * last)) {
            add_curvature(flow, locals, flow->at.gradient);
            memcpy(flow->point, flow->trial, bvp_width(flow->system) * sizeof *y);
            return true;
        }
        last = size;
    }
    return false;
}

/* y' is linear in y and the gradient, so this serves their changes as well. */
static void assemble(const shooting_flow *flow, const double *y, const double *gradient,
                     double *rate)
{
    const double *g = gradient + flow->system->channels;
    for (int k = 0; k < flow->count; k++) {
        const flow_state *s = &flow->states[k];
        rate[k] = s->inflow * g[s->channel] - s->decay * y[k];
        rate[flow->half + k] =
            s->growth * y[flow->half + k] - s->inflow * s->outflow * gradient[s->channel];
    }
    for (int k = flow->count; k < flow->half; k++) {
        rate[k] = flow->t * gradient[flow->local.size + k - flow->count];
        rate[flow->half + k] = 0;
    }
}

void flow_rate(const shooting_flow *flow, const double *y, double *rate)
{
    assemble(flow, y, flow->at.gradient, rate);
}

static void find_response(shooting_flow *flow, int entry)
{
    const int width = bvp_width(flow->system);
    const int locals = flow->local.size;
    double *response = flow->response + (size_t)entry * width;
    for (int k = 0; k < width; k++) {
        flow->change[k] = k == entry;
        if (k < locals && entry >= locals) {
            flow->change[k] = -gradient_part(flow, k, hessian_row(flow, entry));
        }
    }
    band_solve(&flow->local, flow->change);
    memset(response, 0, width * sizeof *response);
    add_curvature(flow, width, response);
}

bool flow_linearize(shooting_flow *flow, const bvp_time *time)
{
    set_time(flow, time->elapsed);
    if (!evaluate_and_factor(flow, time, flow->point)) {
        return false;
    }
    for (int entry = 0; entry < bvp_width(flow->system); entry++) {
        if (entry < 2 * flow->system->channels || entry >= flow->local.size) {
            find_response(flow, entry);
        }
    }
    return true;
}

void flow_tangent(shooting_flow *flow, const double *change, double *rate)
{
    const int width = bvp_width(flow->system);
    gather_known(flow, change);
    memset(flow->change, 0, width * sizeof *change);
    cblas_dgemv(CblasColMajor, CblasNoTrans, width, width, 1, flow->response, width, flow->known, 1,
                1, flow->change, 1);
    assemble(flow, change, flow->change, rate);
}

void flow_column(shooting_flow *flow, int j, double *unit, double *column)
{
    unit[j] = 1;
    flow_tangent(flow, unit, column);
    unit[j] = 0;
}

double flow_scale(const shooting_flow *flow, int entry)
{
    const bvp_system *system = flow->system;
    const bool forward = entry < flow->half;
    const int k = forward ? entry : entry - flow->half;
    if (k < flow->count) {
        return system->scale[flow->states[k].channel + (forward ? 0 : system->channels)];
    }
    const int constant = flow->local.size + k - flow->count;
    return forward ? scale_of_gradient(system, constant) : system->scale[constant];
}

bvp_time flow_time(double tau, int segment)
{
    return (bvp_time){exp(tau), fabs(expm1(tau)), segment};
}

double flow_tau(bvp_time time)
{
    return time.elapsed < 0.5 ? log(time.elapsed) : log1p(-time.remaining);
}
