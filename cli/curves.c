#include "cli/curves.h"

#include "cli/result.h"

enum {
    POINTS_ACROSS = 400
};

/* Each element is sampled from just inside its left end, so that jumps are upright, and the
 * thinner ones get their share of points, so that layers are smooth. */
static json_t *plot_times(const fo_solution *s)
{
    const double span = fo_solution_final_time(s) - fo_solution_start_time(s);
    json_t *times = json_array();
    for (int e = 0; e < fo_solution_count(s, FO_COUNT_ELEMENTS); e++) {
        const double left = fo_solution_mesh_time(s, e);
        const double right = fo_solution_mesh_time(s, e + 1);
        const double share = (right - left) / span;
        if (!(share > 0)) {
            continue;
        }
        append(times, number_to_json(e == 0 ? left : nextafter(left, right)));
        const int least = share > 1e-4 ? 2 * fo_solution_count(s, FO_COUNT_NODES) : 1;
        const int steps = (int)fmax(least, share * POINTS_ACROSS);
        for (int k = 1; k < steps; k++) {
            append(times, number_to_json(left + (right - left) * k / steps));
        }
        append(times, number_to_json(right));
    }
    return times;
}

typedef struct range {
    double low;
    double high;
} range;

static range range_between(const json_t *times, const json_t *values, double from, double to)
{
    range found = {NAN, NAN};
    for (size_t i = 0; i < json_array_size(times); i++) {
        if (number_at(times, i) >= from && number_at(times, i) <= to) {
            found.low = fmin(found.low, number_at(values, i));
            found.high = fmax(found.high, number_at(values, i));
        }
    }
    return found;
}

/* A boundary layer, however steep, has levelled off within a millionth of the interval from
 * its end. An unbounded course still changes there by more than it does in all the rest. */
static bool runs_away(range whole, range trimmed, range inner)
{
    return (whole.high - whole.low) - (trimmed.high - trimmed.low) > (inner.high - inner.low) / 2;
}

static range range_to_show(const json_t *times, const json_t *values, double least_height)
{
    const double start = number_at(times, 0);
    const double end = number_at(times, json_array_size(times) - 1);
    const double span = end - start;
    const range inner = range_between(times, values, start + span / 100, end - span / 100);
    const range trimmed = range_between(times, values, start + span / 1e6, end - span / 1e6);
    range shown = range_between(times, values, start, end);
    const double height = inner.high - inner.low;
    if (runs_away(shown, trimmed, trimmed)) {
        shown.low = fmax(shown.low, inner.low - height / 2);
        shown.high = fmin(shown.high, inner.high + height / 2);
    }
    /* What is constant within its error is drawn flat, not as magnified noise. */
    const double missing = fmax(least_height - (shown.high - shown.low), 0);
    return (range){shown.low - missing / 2, shown.high + missing / 2};
}

static json_t *curve_of(json_t *values, const json_t *times, double scale)
{
    const range shown = range_to_show(times, values, scale / 1000);
    json_t *curve = json_object();
    set_member(curve, "values", values);
    set_member(curve, "low", number_to_json(shown.low));
    set_member(curve, "high", number_to_json(shown.high));
    return curve;
}

static json_t *variable_curve(const fo_problem *p, const fo_solution *s, fo_var var,
                              const json_t *times)
{
    json_t *curve =
        curve_of(sample_course(fo_solution_value, s, var, times), times, fo_solution_size(s, var));
    set_member(curve, "lower", number_to_json(fo_solution_lower_bound(s, var)));
    set_member(curve, "upper", number_to_json(fo_solution_upper_bound(s, var)));
    json_t *exact = json_array();
    for (size_t i = 0; i < json_array_size(times); i++) {
        append(exact, number_to_json(fo_problem_exact(p, var, number_at(times, i))));
    }
    if (has_number(exact)) {
        set_member(curve, "exact", json_incref(exact));
    }
    json_decref(exact);
    return curve;
}

/* A costate is a cost for each unit of its state; a cost of zero says nothing of the scale. */
static void add_costate(json_t *curves, const fo_solution *s, fo_var var)
{
    const json_t *times = json_object_get(curves, "t");
    json_t *values = sample_course(fo_solution_costate, s, var, times);
    const double cost = fabs(fo_solution_cost(s));
    const double scale = cost > 100 * fo_solution_cost_error(s) + 1e-14 ? cost : 1;
    if (has_number(values)) {
        set_member(json_object_get(curves, "costate"), fo_solution_var_name(s, var),
                   curve_of(json_incref(values), times, scale / fo_solution_size(s, var)));
    }
    json_decref(values);
}

json_t *curves_of(const fo_problem *p, const fo_solution *s, bool with_costates)
{
    json_t *times = plot_times(s);
    json_t *curves =
        needed(json_pack("{s:o, s:{}, s:{}, s:{}}", "t", times, "state", "control", "costate"));
    for (fo_var var = 0; has_number(times) && var < fo_solution_count(s, FO_COUNT_VARS); var++) {
        json_t *group = json_object_get(curves, kind_name(fo_solution_var_kind(s, var)));
        if (group) {
            set_member(group, fo_solution_var_name(s, var), variable_curve(p, s, var, times));
        }
        if (group && with_costates) {
            add_costate(curves, s, var);
        }
    }
    return curves;
}
