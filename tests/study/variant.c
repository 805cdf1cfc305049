#include "tests/study/variant.h"

variant variant_plain(const specimen *s)
{
    variant v = {.specimen = s, .cost_scale = 1};
    for (int i = 0; i < MAX_VARS; i++) {
        v.var[i] = i;
        v.scale[i] = 1;
    }
    return v;
}

variant variant_draw(specimen *s)
{
    variant v = variant_plain(s);
    for (int i = s->model->states - 1; i > 0; i--) {
        const int other = (int)uniform(s, 0, i + 1);
        const fo_var kept = v.var[i];
        v.var[i] = v.var[other];
        v.var[other] = kept;
    }
    const double widest = pow(10, s->family->decades);
    for (int i = 0; i < MAX_VARS; i++) {
        v.scale[i] = log_uniform(s, 1 / widest, widest);
    }
    v.cost_scale = log_uniform(s, 1 / widest, widest);
    return v;
}

static instant states_at(const fo_point *at)
{
    const variant *v = at->data;
    const specimen *s = v->specimen;
    instant now = {.t = at->t, .horizon = s->horizon, .k = s->k};
    while (now.piece + 1 < s->pieces && specimen_piece_start(s, now.piece + 1) < at->t) {
        now.piece++;
    }
    for (int i = 0; i < s->model->states; i++) {
        now.x[i] = at->x[v->var[i]] / v->scale[i];
    }
    return now;
}

static instant instant_at(const fo_point *at)
{
    const variant *v = at->data;
    const model *m = v->specimen->model;
    instant now = states_at(at);
    if (m->running) {
        now.u = at->u[0] / v->scale[m->states];
    }
    const bool has_delay = v->specimen->delay > 0;
    for (int i = 0; has_delay && i < m->states; i++) {
        now.past[i] = at->op[i] / v->scale[i];
    }
    if (v->specimen->control_delay > 0) {
        now.past_u = at->op[has_delay ? m->states : 0] / v->scale[m->states];
    }
    return now;
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    const variant *v = at->data;
    const instant now = instant_at(at);
    fo_num own[MAX_STATES];
    v->specimen->model->rates(&now, own);
    for (int i = 0; i < v->specimen->model->states; i++) {
        rate[v->var[i]] = v->scale[i] * own[i];
    }
}

static fo_num running(const fo_point *at)
{
    const variant *v = at->data;
    const instant now = instant_at(at);
    return v->cost_scale * v->specimen->model->running(&now);
}

static fo_num terminal(const fo_point *start, const fo_point *end)
{
    const variant *v = start->data;
    const instant now = states_at(end);
    return v->cost_scale * v->specimen->model->terminal(&now);
}

static void state_control(const variant *v, fo_problem *p)
{
    const specimen *s = v->specimen;
    const fo_var u = fo_control(p, "u");
    if (isfinite(s->lower) || isfinite(s->upper)) {
        fo_bounds(p, u, v->scale[u] * s->lower, v->scale[u] * s->upper);
    }
    fo_minimize(p, running);
    if (s->has_terminal) {
        fo_minimize_terminal(p, terminal);
    }
}

/* Only the first state has a history of its own. */
static double history(const fo_point *at)
{
    const variant *v = at->data;
    return v->scale[0] * v->specimen->start[0] * cos(v->specimen->history_wave * at->t);
}

static void state_delays(const variant *v, fo_problem *p)
{
    static const char *const names[MAX_STATES] = {"past a", "past b", "past c", "past d"};
    const specimen *s = v->specimen;
    for (int i = 0; s->delay > 0 && i < s->model->states; i++) {
        fo_delayed(p, names[i], v->var[i], s->delay);
    }
    if (s->history_wave > 0) {
        fo_history_function(p, v->var[0], history);
    }
    if (s->control_delay > 0) {
        fo_delayed(p, "past u", s->model->states, s->control_delay);
        fo_history(p, s->model->states, 0);
    }
}

static void state_problem(variant *v, fo_problem *p)
{
    static const char *const names[MAX_STATES] = {"a", "b", "c", "d"};
    const specimen *s = v->specimen;
    int declared[MAX_STATES] = {0};
    for (int i = 0; i < s->model->states; i++) {
        declared[v->var[i]] = i;
    }
    for (int place = 0; place < s->model->states; place++) {
        const int i = declared[place];
        const fo_var x = s->kernel[i].kind == KERNEL_NONE
                             ? fo_caputo_state(p, names[i], s->order[i])
                             : fo_kernel_state(p, names[i], kernel_as_drawn(&s->kernel[i]));
        fo_initial(p, x, v->scale[i] * s->start[i]);
        if (s->cap[i] > 0) {
            fo_bounds(p, x, -INFINITY, v->scale[i] * s->cap[i]);
        }
        if (s->order[i] > 1) {
            fo_initial_derivative(p, x, 1, 0);
        }
    }
    fo_set_data(p, v);
    fo_interval(p, 0, s->horizon);
    for (int piece = 1; piece < s->pieces && !s->hides_jumps; piece++) {
        fo_break(p, specimen_piece_start(s, piece));
    }
    fo_dynamics(p, dynamics);
    if (s->model->running) {
        state_control(v, p);
    }
    state_delays(v, p);
}

fo_solution *variant_solve(variant *v, double tolerance, double time_limit, fo_error *error)
{
    fo_problem *p = fo_problem_create();
    state_problem(v, p);
    fo_options *options = fo_options_create();
    fo_options_tolerance(options, tolerance);
    fo_options_time_limit(options, time_limit);
    fo_solution *solution = fo_solve(p, options, error);
    fo_options_free(options);
    fo_problem_free(p);
    return solution;
}
