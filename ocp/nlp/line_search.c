#include "ocp/nlp/line_search.h"

#include "ocp/nlp/trough_step.h"

#include <string.h>

/* The merits cannot see a step this short through their own rounding. */
static const double invisible_step = 1e-7;
static const double useless_step = 1e-10;

/* The filter's constants, with the names and nearly the values of Waechter and Biegler (2006). */
static const double theta_min = 1e-4;   /* below this violation, the cost alone decides */
static const double gamma_theta = 1e-5; /* the least relative fall of the violation */
static const double gamma_phi = 1e-6;   /* the least fall of the cost, per violation */
static const double eta_phi = 1e-4;     /* Armijo's share of the promised fall */
static const double s_phi = 2.3; /* the powers that weigh that promise against the violation */
static const double s_theta = 1.1;

/* No step may take the violation above this many times that of the start, or above 1. */
static const double violation_growth = 2;

static const double rounding_of_merit = 1e-14;

enum {
    MOST_HALVINGS = 29,
    STRAIGHT_HALVINGS = 3, /* a step that needs more is worth the marches of a projection */
    PROJECTED_HALVINGS = 10
};

bool search_init(line_search *s, kkt *k, arena *memory)
{
    *s = (line_search){.k = k,
                       .direction = arena_doubles(memory, k->size),
                       .trial = arena_doubles(memory, k->size),
                       .bent = arena_doubles(memory, k->size),
                       .corrected = arena_doubles(memory, k->size)};
    return !memory->failed;
}

void search_restart(line_search *s, merit start)
{
    s->count = 0;
    s->least_violation = theta_min * fmax(1, start.violation);
    s->most_violation = fmax(s->most_violation, fmax(1, violation_growth * start.violation));
}

/* The iterate that a search leaves from. */
typedef struct departure {
    const double *x;
    merit quality;
    double slope; /* of the cost along the whole step */
    bool invisible;
} departure;

static double rounding_of(merit m)
{
    return rounding_of_merit * (1 + fabs(m.cost));
}

static bool improves_on(merit trial, merit old)
{
    return trial.violation < (1 - gamma_theta) * old.violation ||
           trial.cost < old.cost - gamma_phi * old.violation + rounding_of(old);
}

/* Near feasibility, a step that promises much must deliver on the cost (Waechter and Biegler). */
static bool accept(line_search *s, const departure *from, double length)
{
    merit trial = s->k->quality;
    if (s->onto_dynamics.split) { /* the violation is then the mesh's, not the step's */
        trial.violation = 0;
    }
    bool acceptable = trial.violation <= s->most_violation;
    for (int i = 0; i < s->count && i < FILTER_CAPACITY; i++) {
        acceptable &= improves_on(trial, s->filter[i]);
    }
    const bool promises = from->slope < 0 &&
                          length * pow(-from->slope, s_phi) > pow(from->quality.violation, s_theta);
    const bool delivers = trial.cost <= from->quality.cost + eta_phi * length * from->slope +
                                            rounding_of(from->quality);
    if (promises && from->quality.violation <= s->least_violation) {
        return acceptable && delivers;
    }
    acceptable &= improves_on(trial, from->quality);
    if (acceptable && !(promises && delivers)) {
        s->filter[s->count++ % FILTER_CAPACITY] = from->quality;
    }
    return acceptable;
}

/* The bounds' multipliers always take their own full step. */
static void shorten(const line_search *s, const double *x, const double *direction, double length,
                    double *step)
{
    const kkt *k = s->k;
    for (int i = 0; i < k->size; i++) {
        step[i] = direction[i] * (i < k->size - k->bounds.count ? length : 1);
    }
    barrier_clip(&k->bounds, x, step);
}

static bool move_to(line_search *s, const departure *from, const double *step)
{
    for (int i = 0; i < s->k->size; i++) {
        s->trial[i] = from->x[i] + step[i];
    }
    return kkt_evaluate(s->k, s->trial);
}

bool search_jump(line_search *s, const double *x, const double *step)
{
    const bool finite = move_to(s, &(departure){.x = x}, step);
    if (finite) {
        search_restart(s, s->k->quality);
    }
    return finite;
}

static double violation_after(line_search *s, const departure *from, const double *step)
{
    return move_to(s, from, step) ? s->k->quality.violation : INFINITY;
}

/* A state that a control can push through zero follows its equation better on the straight step. */
static void bend_if_better(line_search *s, const departure *from, double *step)
{
    memcpy(s->bent, step, s->k->size * sizeof *step);
    if (!bend_in_troughs(s->k->c, from->x, s->bent)) {
        return;
    }
    barrier_clip(&s->k->bounds, from->x, s->bent);
    const double straight = violation_after(s, from, step);
    if (violation_after(s, from, s->bent) < straight) {
        memcpy(step, s->bent, s->k->size * sizeof *step);
    }
}

static bool project(line_search *s, const departure *from, double *step)
{
    for (int i = 0; i < s->k->size; i++) {
        s->trial[i] = from->x[i] + step[i];
    }
    s->k->evaluated = false;
    if (!project_states(&s->onto_dynamics, s->trial)) {
        return false;
    }
    for (int i = 0; i < s->k->c->size; i++) {
        step[i] = s->trial[i] == from->x[i] + step[i] ? step[i] : s->trial[i] - from->x[i];
    }
    return true;
}

/* Makes a straight step follow the dynamics, as far as that is called for. */
static void curve(line_search *s, const departure *from, double *step)
{
    s->onto_dynamics.split = false;
    if (!s->projects || violation_after(s, from, step) < s->least_violation ||
        !project(s, from, step)) {
        bend_if_better(s, from, step);
    }
}

static bool try_step(line_search *s, const departure *from, double *step, double length)
{
    curve(s, from, step);
    return move_to(s, from, step) && (from->invisible || accept(s, from, length));
}

static const double most_clipped_share = 0.5;

/* On a graded mesh a few nodes of no weight would block the whole step, so while they are a small
 * part of it they alone are held back. That cannot serve a slack, whose row it would break. */
static bool try_clipped(line_search *s, const departure *from, double norm, double *step)
{
    shorten(s, from->x, s->direction, 1, step);
    for (int i = 0; i < s->k->size; i++) {
        s->trial[i] = s->direction[i] - step[i];
    }
    if (!(kkt_step_norm(s->k, from->x, s->trial) <= most_clipped_share * norm)) {
        return false;
    }
    curve(s, from, step);
    return move_to(s, from, step) && s->k->quality.violation <= from->quality.violation + norm &&
           (from->invisible || accept(s, from, 1));
}

/* Adds the rejected point's violations to the residual, which follows curved constraints. */
static bool try_corrected(line_search *s, const departure *from, const double *residual,
                          double *step)
{
    kkt *k = s->k;
    const bvp_collocation *c = k->c;
    memcpy(s->trial, residual, k->size * sizeof *residual);
    for (int index = 0; index < c->width; index++) {
        const symbol *unknown = &k->h->model->symbols[index];
        const bool is_constraint = unknown->is_multiplier == (unknown->group >= SYMBOL_ALGEBRAIC);
        for (int i = index < c->locals ? 0 : c->nodes - 1; is_constraint && i < c->nodes; i++) {
            s->trial[(size_t)i * c->locals + index] += k->residual[(size_t)i * c->locals + index];
        }
    }
    kkt_solve(k, s->trial, s->corrected);
    if (barrier_longest_step(&k->bounds, from->x, s->corrected, false) < 1) {
        return false;
    }
    shorten(s, from->x, s->corrected, 1, step);
    return try_step(s, from, step, 1);
}

static const double largest_change = 5;
static const double largest_span_factor = 3;

/* A filter takes any step that lowers the violation, however wild. So no unknown may change by
 * more than a few times its size, nor the interval by more than a few times. */
static double trusted_length(const kkt *k, const double *x, const double *step, double norm)
{
    double length = fmin(1, largest_change / norm);
    if (model_has_free_time(k->h->model)) {
        const size_t span = (size_t)(k->c->nodes - 1) * k->c->locals + k->h->model->span;
        length = fmin(length,
                      x[span] *
                          (step[span] > 0 ? largest_span_factor - 1 : 1 - 1 / largest_span_factor) /
                          fabs(step[span]));
    }
    return length;
}

/* With no constraints, projected states follow whatever controls a step has, so each control can
 * stop at its own bound. That is tried after a few steps are cut to the share below. */
static bool states_can_follow(const line_search *s)
{
    return s->k->h->model->row_count == 0;
}

static const double blocked_share = 0.05;

enum {
    MOST_BLOCKED_STEPS = 3
};

/* Such a step is not Newton's, and must not pass for a whole one. */
static const double clipped_length = 0.99;

static double backtrack(line_search *s, const departure *from, const double *residual, double norm,
                        int halvings, double *step)
{
    kkt *k = s->k;
    const double trusted = trusted_length(k, from->x, s->direction, norm);
    double length = fmin(trusted, barrier_longest_step(&k->bounds, from->x, s->direction, false));
    if (length < 1 && trusted == 1 &&
        barrier_longest_step(&k->bounds, from->x, s->direction, true) == 1 &&
        try_clipped(s, from, norm, step)) {
        return 1;
    }
    if (length < trusted && s->projects && states_can_follow(s)) {
        length = fmin(trusted, clipped_length);
    }
    for (int trial = 0; trial <= halvings && !bvp_interrupted(&k->h->system); trial++) {
        shorten(s, from->x, s->direction, length, step);
        if (try_step(s, from, step, length)) {
            return length;
        }
        if (length == 1 && k->evaluated && k->quality.violation >= from->quality.violation &&
            try_corrected(s, from, residual, step)) {
            return 1;
        }
        length /= 2;
        if (length * norm < useless_step) {
            break;
        }
    }
    return 0;
}

double search_along(line_search *s, const double *x, const double *residual, merit start,
                    double *step)
{
    kkt *k = s->k;
    const double norm = kkt_step_norm(k, x, step);
    if (!isfinite(norm) || !kkt_evaluate(k, x)) {
        return 0;
    }
    departure from = {x, start, barrier_slope(&k->bounds, x, step), norm < invisible_step};
    if (pontryagin_has_cost(k->h)) {
        from.slope += collocation_total_slope(k->c, x, step);
    }
    from.slope /= k->h->system.cost_scale;
    memcpy(s->direction, step, k->size * sizeof *step);
    const bool is_blocked = barrier_longest_step(&k->bounds, x, step, false) < blocked_share;
    s->blocked_steps = is_blocked ? s->blocked_steps + 1 : 0;
    s->projects |=
        s->onto_dynamics.states && s->blocked_steps >= MOST_BLOCKED_STEPS && states_can_follow(s);
    if (s->onto_dynamics.states && !s->projects) {
        const double length = backtrack(s, &from, residual, norm, STRAIGHT_HALVINGS, step);
        if (length > 0) {
            return length;
        }
        s->projects = true;
    }
    if (s->projects) {
        const double length = backtrack(s, &from, residual, norm, PROJECTED_HALVINGS, step);
        if (length > 0) {
            return length;
        }
        /* Unstable dynamics are better served by straight steps, however short. */
        s->projects = false;
        s->onto_dynamics.states = NULL;
        s->onto_dynamics.split = false;
    }
    return backtrack(s, &from, residual, norm, MOST_HALVINGS, step);
}
