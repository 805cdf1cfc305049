#include "ocp/hamiltonian/callback_audit.h"

#include "lib/sequence.h"
#include "ocp/hamiltonian/callback_run.h"
#include "ocp/hamiltonian/overrun.h"

#include <float.h>

/* One short step screens every output. A suspect is then measured with a series of steps. */
static const double screening_step = 1e-5;
static const double longest_step = 1e-3;
static const double shortening = 0.13;

enum {
    SERIES_LENGTH = 6,
    AGREEMENTS_NEEDED = 2
};

/* Gaps at successive steps that differ by less than this share are the same gap. */
static const double same_gap = 0.03;

/* What exact slopes, and slopes by differences, may be off by. */
static const double exact_leeway = 1e-8;
static const double differenced_leeway = 1e-4;

/* Gaps that are rounding: of the values, of a sum of slopes, and by underflow of a dual number. */
static const double rounding_of_values = 100 * DBL_EPSILON;
static const double rounding_of_slopes = 16 * DBL_EPSILON;
static const double least_gap_share = 1e-12;
static const double least_dual_slope = 1e-150;

/* An input near zero is moved by this share of its typical size instead. */
static const double least_size_share = 0.1;

bool auditor_init(auditor *a, caller *c, arena *memory)
{
    const size_t inputs = input_count(c->model);
    const size_t outputs = output_count(c->model);
    *a = (auditor){.c = c, .leeway = caller_differences(c) ? differenced_leeway : exact_leeway};
    a->inputs = arena_alloc(memory, inputs + outputs, sizeof(fo_num));
    a->base = arena_doubles(memory, 2 * inputs + 4 * outputs);
    if (memory->failed) {
        return false;
    }
    a->results = a->inputs + inputs;
    a->direction = a->base + inputs;
    a->center = a->direction + inputs;
    a->claimed = a->center + outputs;
    a->above = a->claimed + outputs;
    a->below = a->above + outputs;
    return true;
}

static int variable_inputs(const auditor *a)
{
    return (1 + a->ends) * a->c->model->quantity_count;
}

/* Runs the callbacks `offset` along the direction, with `carried` times it as the derivative. */
static void run_at(const auditor *a, double offset, double carried, double *values)
{
    const ocp_model *m = a->c->model;
    for (int j = 0; j < variable_inputs(a); j++) {
        a->inputs[j] = dual(a->base[j] + offset * a->direction[j], carried * a->direction[j]);
    }
    if (m->final_time >= 0) {
        a->inputs[input_final_time(m)] = a->inputs[m->final_time];
    }
    caller_run_along(a->c, a->ends, a->inputs, a->results);
    for (int o = 0; o < output_count(m); o++) {
        values[o] = carried != 0 ? dual_slope(a->results[o]) : fo_real(a->results[o]);
    }
}

/* The gap between the claimed slope and the measured one, or 0 if the step cannot tell. */
static double discrepancy(const auditor *a, int o, double step)
{
    const double forward = (a->above[o] - a->center[o]) / step;
    const double backward = (a->center[o] - a->below[o]) / step;
    const double gap = (forward + backward) / 2 - a->claimed[o];
    const double noise = rounding_of_values * fabs(a->center[o]) / step +
                         a->leeway * fabs(forward) + least_dual_slope;
    return fabs(gap) > noise ? gap : 0;
}

static void sample(const auditor *a, double step)
{
    run_at(a, step, 0, a->above);
    run_at(a, -step, 0, a->below);
}

/* Truncation and rounding change with the step, and at a kink the two sides disagree. A dropped
 * derivative does neither. Returns the gap that stays, or 0. */
static double lasting_gap(const auditor *a, int o)
{
    double previous = 0;
    int agreements = 0;
    for (int k = 0; k < SERIES_LENGTH && agreements < AGREEMENTS_NEEDED; k++) {
        const double step = longest_step * pow(shortening, k);
        sample(a, step);
        const double gap = discrepancy(a, o, step);
        const double bend = fabs(a->above[o] + a->below[o] - 2 * a->center[o]) / step;
        agreements = gap != 0 && fabs(gap - previous) < same_gap * fabs(gap) ? agreements + 1 : 0;
        agreements -= agreements == AGREEMENTS_NEEDED && bend > fabs(gap);
        previous = gap;
    }
    const double least = least_gap_share * (fabs(a->center[o]) + fabs(a->claimed[o] + previous));
    return agreements == AGREEMENTS_NEEDED && fabs(previous) > least ? previous : 0;
}

/* The first output whose slope along the direction is wrong, or -1. */
static int wrong_output(const auditor *a, double *gap)
{
    const int outputs = output_count(a->c->model);
    double steepest = 0;
    run_at(a, 0, 0, a->center);
    run_at(a, 0, 1, a->claimed);
    sample(a, screening_step);
    for (int o = 0; o < outputs; o++) {
        steepest = fmax(steepest, fabs(a->claimed[o]));
    }
    for (int o = 0; o < outputs; o++) {
        if (discrepancy(a, o, screening_step) == 0) {
            continue;
        }
        *gap = lasting_gap(a, o);
        if (fabs(*gap) > rounding_of_slopes * steepest) {
            return o;
        }
        sample(a, screening_step);
    }
    return -1;
}

static double size_of(const auditor *a, int j)
{
    const double typical = a->c->size[j % a->c->model->quantity_count];
    return isfinite(a->base[j]) ? fmax(fabs(a->base[j]), least_size_share * typical) : 0;
}

static bool input_holds(const auditor *a, int j, wrong_slope *found)
{
    double gap = 0;
    for (int k = 0; k < variable_inputs(a); k++) {
        a->direction[k] = k == j ? size_of(a, j) : 0;
    }
    int o = a->direction[j] > 0 ? wrong_output(a, &gap) : -1;
    if (o >= 0 && a->base[j] != 0 && fabs(a->base[j]) < a->direction[j]) {
        /* A root or a logarithm bends on the scale of its argument, however small. */
        a->direction[j] = fabs(a->base[j]);
        o = wrong_output(a, &gap);
    }
    if (o >= 0) {
        *found =
            (wrong_slope){o, j % a->c->model->quantity_count, a->c->now_view.t,
                          a->claimed[o] / a->direction[j], (a->claimed[o] + gap) / a->direction[j]};
    }
    return o < 0;
}

/* All inputs move at once; only a failure is then traced to one of them. */
audit_finding audit_callbacks(auditor *a, const audit_point *at, wrong_slope *found)
{
    const ocp_model *m = a->c->model;
    double gap = 0;
    a->ends = at->ends;
    a->inputs[input_time(m)] = at->inputs[input_time(m)];
    a->inputs[input_final_time(m)] = at->inputs[input_final_time(m)];
    for (int j = 0; j < variable_inputs(a); j++) {
        const int index = j + 7 * at->number; /* a stride that no symmetry of the inputs shares */
        a->base[j] = fo_real(at->inputs[j]);
        a->base[j] += at->nearby ? (unrelated_share(index) - 0.3) * size_of(a, j) : 0;
        a->direction[j] = (0.5 + unrelated_share(3 * index + 2)) * size_of(a, j);
    }
    const bool suspect = wrong_output(a, &gap) >= 0;
    if (at->ends) {
        overrun_find_read(a->c, true, REACH_NEAR);
    } else {
        overrun_queue_point(a->c);
    }
    for (int j = 0; suspect && j < variable_inputs(a); j++) {
        if (!input_holds(a, j, found)) {
            return AUDIT_WRONG_SLOPE;
        }
    }
    if (at->is_last) {
        overrun_flush_queue(a->c);
        overrun_find_write(a->c);
    }
    for (int o = 0; o < output_count(m); o++) {
        if (!isfinite(a->center[o])) {
            return AUDIT_NOT_FINITE;
        }
    }
    return AUDIT_SOUND;
}
