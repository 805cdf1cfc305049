/* The slope of a polynomial through the optimal costs at nearby values of a parameter. Unlike the
 * envelope theorem, that serves whatever the parameter moves: an order, a delay, a break or a
 * bound. */
#include "analysis/family.h"
#include "lib/error.h"
#include "ocp/solution/solution.h"

#include <float.h>

enum {
    SIDE_POINTS = 4, /* besides the solution's own */
    MOST_ROUNDS = 10
};

/* Of the parameter's size. With five points, that leaves about 1e-7 of a smooth cost's slope. */
static const double first_step = 5e-3;

/* The slope should be good to this multiple of the tolerance. */
static const double slope_tolerances = 10;

/* Below this elasticity, a slope is judged as if it had it. */
static const double least_elasticity = 0.01;

/* A slope with a larger relative error is none. */
static const double largest_error = 0.05;

/* Costs are tightened no further, since few problems reach it. */
static const double finest_tolerance = 1e-10;

typedef struct cost_sample {
    double offset, cost, error;
} cost_sample;

typedef struct prober {
    const fo_family *family;
    const char *name;
    double value;
    const fo_solution *base;
    monitor watch;
    fo_options options;
    int count;
    cost_sample known[1 + (SIDE_POINTS + 3) * MOST_ROUNDS];
    bool lacks_memory;
} prober;

/* The cost is NaN where the problem is refused or not solved. */
static cost_sample cost_at(prober *q, double offset)
{
    for (int i = 0; i < q->count; i++) {
        if (q->known[i].offset == offset) {
            return q->known[i];
        }
    }
    cost_sample found = {offset, NAN, NAN};
    double value = q->value + offset;
    fo_error error = {0};
    if (!q->lacks_memory && !monitor_poll(&q->watch)) {
        fo_problem *p = family_problem_at(q->family, &(parameter_list){1, &q->name, &value});
        fo_solution *s = fo_solve_near(p, q->base, &q->options, &error);
        if (s && (has_trusted_cost(s) || s->status == FO_TOLERANCE_NOT_REACHED)) {
            found = (cost_sample){offset, fo_solution_cost(s), fo_solution_cost_error(s)};
        }
        q->lacks_memory = error.code == FO_ERROR_MEMORY;
        fo_solution_free(s);
        fo_problem_free(p);
    }
    return q->known[q->count++] = found;
}

typedef struct slope {
    double value, noise, truncation;
} slope;

/* At the first point, whose offset is 0. */
static slope slope_through(const cost_sample *points, int count)
{
    slope found = {0};
    double own_weight = 0;
    for (int i = 1; i < count; i++) {
        double weight = 1 / points[i].offset;
        for (int j = 1; j < count; j++) {
            weight *= j == i ? 1 : points[j].offset / (points[j].offset - points[i].offset);
        }
        found.value += weight * (points[i].cost - points[0].cost);
        found.noise += fabs(weight) * (points[i].error + DBL_EPSILON * fabs(points[i].cost));
        own_weight += weight;
    }
    found.noise += fabs(own_weight) * points[0].error;
    return found;
}

/* Its truncation is how much the last point matters. That can vanish by chance, so it is at least
 * what the last two foretell. */
static slope judged_slope(const cost_sample *points, int count)
{
    slope found = slope_through(points, count);
    const double of_two = fabs(found.value - slope_through(points, count - 2).value);
    const double foretold = of_two > 0 ? of_two * of_two / fmax(fabs(found.value), of_two) : 0;
    found.truncation =
        isnan(found.value)
            ? INFINITY
            : fmax(foretold, fabs(found.value - slope_through(points, count - 1).value));
    return found;
}

/* From both sides if there are two. */
static slope slope_with_step(prober *q, double step)
{
    const bool has_above = !isnan(cost_at(q, step).cost);
    const bool has_below = !isnan(cost_at(q, -step).cost);
    const double side = has_above ? step : -step;
    const double centred[] = {0, step, -step, 2 * step, -2 * step};
    const double one_sided[] = {0, side / 2, side, 3 * side / 2, 2 * side};
    if (!has_above && !has_below) {
        return (slope){NAN, 0, INFINITY};
    }
    cost_sample points[1 + SIDE_POINTS];
    for (int i = 0; i <= SIDE_POINTS; i++) {
        points[i] = cost_at(q, has_above && has_below ? centred[i] : one_sided[i]);
    }
    return judged_slope(points, 1 + SIDE_POINTS);
}

/* A power of two, so that a halving finds two of its points known. */
static double shrink_for(double excess)
{
    const double most_halvings = 5;
    return exp2(-fmin(fmax(round(log2(excess) / 3), 1), most_halvings));
}

/* Shortens the step while truncation rules, and tightens the solves while their errors do. A slope
 * is no better than its change from the step before foretells. */
static fo_estimate find_slope(prober *q, double least_slope)
{
    fo_estimate best = {NAN, .error = INFINITY};
    const double tolerance = slope_tolerances * q->options.tolerance;
    double step = first_step * (q->value != 0 ? fabs(q->value) : 1);
    double before = NAN;
    double shrink = 1;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        slope now = slope_with_step(q, step);
        const double goal = tolerance * fmax(fabs(now.value), least_slope);
        now.truncation = fmax(now.truncation, fabs(now.value - before) * pow(shrink, 3));
        if (now.noise + now.truncation < best.error ||
            fabs(now.value - best.value) > best.error + now.noise + now.truncation) {
            best = (fo_estimate){now.value, .error = now.noise + now.truncation};
        }
        if (best.error <= goal) {
            break;
        }
        if (isnan(now.value) && round > 2) {
            break;
        }
        if (now.truncation > 2 * now.noise || isnan(now.value)) {
            shrink = shrink_for(now.truncation / goal);
            step *= shrink;
            before = now.value;
        } else if (q->options.tolerance > finest_tolerance) {
            q->options.tolerance =
                fmax(q->options.tolerance * fmin(0.1, goal / now.noise / 10), finest_tolerance);
            q->count = 0;
        } else {
            break;
        }
    }
    return best;
}

static fo_code find_value(prober *q, fo_error *error)
{
    if (!q->name || !q->base || !has_trusted_cost(q->base) || q->base->model.sense == 0) {
        return error_set(
            error, FO_ERROR_ARGUMENT,
            "a sensitivity needs a parameter, and the solution of a problem with a cost");
    }
    fo_problem *p = fo_family_problem(q->family);
    fo_code code = fo_problem_check(p, error);
    code = code == FO_OK ? value_of_parameter(p, q->name, &q->value, error) : code;
    fo_problem_free(p);
    return code;
}

fo_code fo_sensitivity(const fo_family *family, const char *parameter, const fo_solution *s,
                       const fo_options *options, fo_estimate *derivative, fo_error *error)
{
    const fo_options chosen = options_or_defaults(options);
    prober q = {family, parameter, .base = s, .count = 1};
    if (!derivative) {
        return error_set(error, FO_ERROR_ARGUMENT, "the derivative is NULL");
    }
    *derivative = (fo_estimate){NAN, NAN, .evaluation_error = NAN};
    fo_code code = options_validate(&chosen, error);
    code = code == FO_OK ? find_value(&q, error) : code;
    if (code != FO_OK) {
        return code;
    }
    monitor_start(&q.watch, &chosen);
    q.options = options_under(&q.watch);
    q.known[0] = (cost_sample){0, fo_solution_cost(s), fo_solution_cost_error(s)};
    const double least_slope =
        least_elasticity * s->result->report.cost_size / (q.value != 0 ? fabs(q.value) : 1);
    const fo_estimate found = isfinite(q.value) ? find_slope(&q, least_slope) : *derivative;
    if (q.lacks_memory) {
        return error_no_memory(error);
    }
    if (q.watch.cancelled) {
        return error_set(error, FO_ERROR_LIMIT, "the solves were cancelled");
    }
    if (!(found.error <= largest_error * fmax(fabs(found.value), least_slope))) {
        return error_set(error, FO_ERROR_NUMERICAL, "%s",
                         isnan(found.value)
                             ? "the problem is refused or not solved beside this value"
                             : "the cost jumps, has a kink or is too inaccurate here");
    }
    *derivative = (fo_estimate){found.value, found.error, .evaluation_error = found.error};
    return FO_OK;
}
