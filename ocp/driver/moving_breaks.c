/* Newton's method in the anchor and the price, with a Jacobian by differences. Its determinant has
 * the sign of the cost's second derivative in the final time. */
#include "ocp/driver/moving_breaks.h"

#include "ocp/driver/solve_once.h"
#include "ocp/driver/variation.h"

#include <stdio.h>

enum {
    MOST_ROUNDS = 40
};

/* The inner solves get this share of the tolerance, and must be good enough to be differenced. */
static const double inner_share = 0.3;
static const double loosest_inner_tolerance = 1e-6;

typedef struct outer {
    const fo_problem *problem;
    fo_options options;
    monitor *watch;
    fo_error *error;
    fo_solution *solution; /* the latest */
    anchor held;
    double price_unit;
    double miss[2]; /* span - anchor and slope - price, both scaled */
    double jacobian[2][2];
} outer;

bool breaks_move(const fo_problem *p)
{
    const variable *v = p->final_time >= 0 ? &p->variables[p->final_time] : NULL;
    bool has_time_scale = p->break_count > 0;
    for (fo_var var = 0; var < p->variable_count; var++) {
        has_time_scale |=
            has_kernel(&p->variables[var]) && !kernel_is_nonsingular(&p->variables[var].kernel);
    }
    return v && has_time_scale && !time_function_given(&v->fixed) && !range_is_point(v->bounds);
}

static anchor moved(const outer *o, double span_share, double price_share)
{
    return (anchor){o->held.span * (1 + span_share), o->held.price + price_share * o->price_unit,
                    0};
}

/* Returns false when the inner problem was not solved; that outcome is then the answer. */
static bool solve_inner(outer *o, anchor at, double miss[2])
{
    at.stiffness = o->price_unit / at.span;
    fo_solution *next = solve_once(o->problem, &o->options, &at, o->watch, o->error);
    fo_solution_free(o->solution);
    o->options.guess = o->solution = next;
    if (!next || !has_trusted_cost(next)) {
        return false;
    }

    miss[0] = solution_span(next) / at.span - 1;
    miss[1] = next->model.optimised ? (next->anchor_slope - at.price) / o->price_unit
                                    : -at.price / o->price_unit;
    return true;
}

static bool difference_jacobian(outer *o)
{
    const double step = sqrt(loosest_inner_tolerance);
    for (int j = 0; j < 2; j++) {
        double miss[2];
        if (!solve_inner(o, moved(o, j == 0 ? step : 0, j == 1 ? step : 0), miss)) {
            return false;
        }
        o->jacobian[0][j] = (miss[0] - o->miss[0]) / step;
        o->jacobian[1][j] = (miss[1] - o->miss[1]) / step;
    }
    return true;
}

static double determinant(const outer *o)
{
    return o->jacobian[0][0] * o->jacobian[1][1] - o->jacobian[0][1] * o->jacobian[1][0];
}

/* Newton's step in the anchor; infinite, and downhill, where the cost is not convex. */
static double anchor_step(const outer *o)
{
    const double downhill = o->jacobian[0][1] * o->miss[1] - o->jacobian[1][1] * o->miss[0];
    return determinant(o) > 0 ? downhill / determinant(o) : copysign(INFINITY, downhill);
}

/* The price that goes with a step of the anchor, by least squares. */
static double price_step(const outer *o, double step)
{
    const double(*J)[2] = o->jacobian;
    const double fit =
        J[0][1] * (o->miss[0] + J[0][0] * step) + J[1][1] * (o->miss[1] + J[1][0] * step);
    return -fit / (J[0][1] * J[0][1] + J[1][1] * J[1][1]);
}

static void give_up(fo_solution *s)
{
    (void)snprintf(
        s->message, sizeof s->message,
        "The final time did not settle, and was last %.4g. If a break lies there, the cost has a "
        "corner at it: fix the final time on that break. Otherwise give a better guess.",
        fo_solution_final_time(s));
    s->status = FO_NOT_CONVERGED;
    mesh_result_free(s->result);
    s->result = NULL;
}

/* The anchor moves by at most this share. The limit halves when a step turns back without halving
 * the miss, as it does at a corner of the cost, and the iteration gives up below the second number.
 */
static const double first_trust = 0.3;
static const double least_trust = 1e-3;
static const double worthwhile_fall = 0.5;

/* A Jacobian is kept while it shrinks the miss by this factor. */
static const double fast_convergence = 0.05;

/* What is left of the way counts this many times, and gets this share of the tolerance. */
static const double left_margin = 3;
static const double outer_share = 0.1;

/* Where the constraints hold the span far from the anchor, the price means nothing yet, and
 * Newton's step may point the wrong way. So the anchor first follows the span, by at most a factor
 * of 2. */
static bool approach_span(outer *o)
{
    bool is_solved = solve_inner(o, o->held, o->miss);
    for (int round = 0; is_solved && round < MOST_ROUNDS && fabs(o->miss[0]) > first_trust;
         round++) {
        o->held = moved(o, fmax(-0.5, fmin(o->miss[0], 1)), 0);
        is_solved = solve_inner(o, o->held, o->miss);
    }
    return is_solved;
}

static void settle_anchor(outer *o, double tolerance)
{
    double earlier = 0;
    double trust = first_trust;
    double last_move = 0;
    for (int round = 0; round == 0 ? approach_span(o) : solve_inner(o, o->held, o->miss); round++) {
        const double miss = fabs(o->miss[0]) + fabs(o->miss[1]);
        const double left = left_margin * (fabs(anchor_step(o)) + fabs(o->miss[0]));
        if (left + fabs(o->miss[1]) < outer_share * tolerance) {
            mesh_result_widen(o->solution->result, left);
            return;
        }
        if (round == MOST_ROUNDS || trust < least_trust || isnan(miss)) {
            give_up(o->solution);
            return;
        }
        if ((miss > fast_convergence * earlier || isinf(left)) && !difference_jacobian(o)) {
            return;
        }
        const double step = anchor_step(o);
        trust /= step * last_move < 0 && miss > earlier * worthwhile_fall ? 2 : 1;
        last_move = fmax(-trust, fmin(step, trust));
        o->held = moved(o, last_move, price_step(o, last_move));
        earlier = miss;
    }
}

static double first_span(const fo_problem *p, const fo_options *options)
{
    const fo_solution *earlier = options->guess;
    const variable *v = &p->variables[p->final_time];
    double end = guessed_final_time(p);
    end = is_varied(&options->varied) ? varied_final_time(&options->varied, p) : end;
    end = isnan(fo_solution_final_time(earlier)) ? end : fo_solution_final_time(earlier);
    return fmin(fmax(end > p->start ? end : p->end, v->bounds.lower), v->bounds.upper) - p->start;
}

fo_solution *solve_with_moving_breaks(const fo_problem *p, const fo_options *options,
                                      monitor *watch, fo_error *error)
{
    outer o = {p, *options, watch, error, .held.span = first_span(p, options)};
    o.options.tolerance = fmin(inner_share * options->tolerance, loosest_inner_tolerance);
    /* A first solve gives the size of the cost, even if it fails for want of the spring. */
    o.solution = solve_once(p, options, &o.held, watch, error);
    if (o.solution && o.solution->status != FO_CANCELLED) {
        o.price_unit = o.solution->cost_scale / o.held.span;
        settle_anchor(&o, options->tolerance);
    }
    if (o.solution && o.solution->status == FO_CANCELLED && o.solution->result) {
        /* Its breaks lie where the anchor put them. */
        const double misplaced = fabs(solution_span(o.solution) / o.solution->model.held.span - 1);
        mesh_result_widen(o.solution->result, misplaced + fabs(o.miss[1]));
    }
    return o.solution;
}
