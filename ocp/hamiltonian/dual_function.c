#include "ocp/hamiltonian/dual_function.h"

#include "lib/sequence.h"

#include <string.h>

/* Of the input's size: rounding leaves 1e-12 of a second derivative, truncation 1e-9. */
static const double relative_step = 1e-4;

/* An input near zero is stepped by this share of its typical size instead. */
static const double least_size_share = 0.1;

/* A slope that bends by less than this share of its rise is straight across the stencil. */
static const double straight_bend = 0.01;

/* A slope below this share of its rise is at a minimum, where higher terms may pose as curvature.
 */
static const double level_slope = 1e-3;

/* A step is shortened by this factor, at most so often, and not into the rounding of its input. */
static const double shortening = 64;
static const double least_relative_step = 1e-12;

enum {
    MOST_SHORTENINGS = 5,
    FEW_INPUTS = 3 /* too few for a search for zeros to pay */
};

bool dual_function_init(dual_function *f, int inputs, int outputs, arena *memory)
{
    *f = (dual_function){.outputs = outputs, .input = arena_ints(memory, inputs)};
    f->size = arena_doubles(memory, inputs);
    f->results = arena_alloc(memory, outputs, sizeof *f->results);
    f->is_coupled = arena_alloc(memory, (size_t)inputs * inputs, sizeof(bool));
    f->moved = arena_doubles(memory, inputs);
    f->saved = arena_doubles(memory, inputs);
    return !memory->failed;
}

static void run_along(dual_function *f, int i)
{
    fo_num *input = &f->point[f->input[i]];
    *input = dual(fo_real(*input), 1);
    f->run(f->context, f->results);
    *input = fo_real(*input);
}

bool dual_jacobian(dual_function *f, double *values, double *jacobian)
{
    double probe = 0; /* stays 0 while everything is finite */
    for (int i = 0; i < f->inputs; i++) {
        run_along(f, i);
        for (int o = 0; o < f->outputs; o++, jacobian++) {
            *jacobian = dual_slope(f->results[o]);
            probe += 0 * *jacobian;
        }
    }
    if (f->inputs == 0 || probe != 0) {
        f->run(f->context, f->results); /* an infinite slope spoils the values too */
    }
    for (int o = 0; o < f->outputs; o++) {
        values[o] = fo_real(f->results[o]);
        probe += 0 * values[o];
    }
    return probe == 0;
}

typedef struct curvature {
    dual_function *f;
    const double *jacobian, *weight;
} curvature;

/* The weighted slope in input i, less its value in the Jacobian. Outputs that are linear drop out
 * exactly. With `absolute`, nothing can cancel. */
static double slope_change(const curvature *c, int i, bool absolute)
{
    dual_function *f = c->f;
    double sum = 0;
    run_along(f, i);
    for (int o = 0; o < f->outputs; o++) {
        const double change =
            c->weight[o] * (dual_slope(f->results[o]) - c->jacobian[i * f->outputs + o]);
        sum += (absolute ? fabs(change) : change) + 0 * __real__ f->results[o];
    }
    return sum;
}

static double step_for(const dual_function *f, int i)
{
    const double least = least_size_share * f->size[i];
    return relative_step * (fabs(f->saved[i]) > least ? fabs(f->saved[i]) : least);
}

static double change_at(const curvature *c, int i, int j, double point, bool absolute)
{
    fo_num *moved = &c->f->point[c->f->input[j]];
    *moved = point;
    const double change = point == c->f->saved[j] ? 0 : slope_change(c, i, absolute);
    *moved = c->f->saved[j];
    return change;
}

static bool *coupled_to(const dual_function *f, int i)
{
    return f->is_coupled + (size_t)i * f->inputs;
}

/* Moves the inputs that slope i is not known to depend on, all at once and by unrelated amounts. */
static bool has_new_coupling(const curvature *c, int i)
{
    dual_function *f = c->f;
    const bool *known = coupled_to(f, i);
    bool any = false;
    for (int j = 0; j < f->inputs; j++) {
        __real__ f->point[f->input[j]] = known[j] ? f->saved[j] : f->moved[j];
        any |= !known[j];
    }
    return any && slope_change(c, i, true) != 0;
}

static void restore_point(const dual_function *f)
{
    for (int j = 0; j < f->inputs; j++) {
        f->point[f->input[j]] = f->saved[j];
    }
}

static void find_couplings(const curvature *c)
{
    dual_function *f = c->f;
    for (int i = 0; i < f->inputs; i++) {
        f->moved[i] = f->saved[i] + step_for(f, i) * (0.5 + unrelated_share(i));
    }
    for (int i = 0; i < f->inputs; i++) {
        if (!has_new_coupling(c, i)) {
            continue;
        }
        restore_point(f);
        for (int j = 0; j < f->inputs; j++) {
            if (!coupled_to(f, i)[j] && change_at(c, i, j, f->moved[j], true) != 0) {
                coupled_to(f, i)[j] = coupled_to(f, j)[i] = true;
            }
        }
    }
    restore_point(f);
}

typedef struct stencil {
    double below, above;             /* the points either side in one input */
    double slope_below, slope_above; /* slope_change() in that input there */
} stencil;

static double rise_of(stencil s)
{
    return fabs(s.slope_above - s.slope_below);
}

static double bend_of(stencil s)
{
    return fabs(s.slope_above + s.slope_below);
}

static stencil stencil_with(const curvature *c, int j, double step)
{
    stencil s = {c->f->saved[j] - step, c->f->saved[j] + step, 0, 0};
    s.slope_below = change_at(c, j, j, s.below, false);
    s.slope_above = change_at(c, j, j, s.above, false);
    return s;
}

/* A true rise falls with the step, and one of higher terms faster. A true bend falls at least half
 * as fast as the step; one of rounding does not. */
static bool is_gain(stencil shorter, stencil longer, bool straight)
{
    return straight ? rise_of(shorter) < rise_of(longer) / (1.1 * shortening)
                    : !(bend_of(shorter) > bend_of(longer) / (0.5 * shortening));
}

/* Shortens the step while the slope bends across it, as beside a pole, or while higher terms may
 * outweigh the curvature, as at a flat minimum. Turns one-sided at the edge of the domain. */
static stencil choose_stencil(const curvature *c, int j)
{
    double slope = 0;
    for (int o = 0; o < c->f->outputs; o++) {
        slope += fabs(c->weight[o] * c->jacobian[j * c->f->outputs + o]);
    }
    double step = step_for(c->f, j);
    stencil s = stencil_with(c, j, step);
    for (int attempt = 0; attempt < MOST_SHORTENINGS; attempt++) {
        const bool straight = bend_of(s) <= straight_bend * rise_of(s);
        if ((straight && slope >= level_slope * rise_of(s)) ||
            step < least_relative_step * fabs(s.above)) {
            break;
        }
        step /= shortening;
        const stencil shorter = stencil_with(c, j, step);
        if (!is_gain(shorter, s, straight)) {
            break;
        }
        s = shorter;
    }
    if (!isfinite(s.slope_below)) {
        s = (stencil){c->f->saved[j], s.above, 0, s.slope_above};
    } else if (!isfinite(s.slope_above)) {
        s = (stencil){s.below, c->f->saved[j], s.slope_below, 0};
    }
    return s;
}

/* Where the function is linear in input j, one side of it gives the exact difference. */
static void find_column(const curvature *c, int j, double *lower)
{
    const dual_function *f = c->f;
    const bool is_linear = !coupled_to(f, j)[j];
    const stencil s = is_linear ? (stencil){f->saved[j], f->moved[j], 0, 0} : choose_stencil(c, j);
    for (int i = 0; i < f->inputs; i++) {
        const bool other_is_linear = !coupled_to(f, i)[i];
        if (!coupled_to(f, j)[i] || !(is_linear == other_is_linear ? i >= j : is_linear)) {
            continue;
        }
        const double rise =
            i == j ? s.slope_above - s.slope_below
                   : change_at(c, i, j, s.above, false) - change_at(c, i, j, s.below, false);
        lower[i > j ? triangle_size(i) + j : triangle_size(j) + i] =
            isfinite(rise) ? rise / (s.above - s.below) : 0;
    }
}

void dual_hessian(dual_function *f, const double *jacobian, const double *weight, double *lower)
{
    const curvature c = {f, jacobian, weight};
    for (int i = 0; i < f->inputs; i++) {
        f->saved[i] = fo_real(f->point[f->input[i]]);
    }
    if (f->inputs > FEW_INPUTS) {
        find_couplings(&c);
    } else {
        memset(f->is_coupled, true, (size_t)f->inputs * f->inputs * sizeof(bool));
    }
    memset(lower, 0, triangle_size(f->inputs) * sizeof *lower);
    for (int j = 0; j < f->inputs; j++) {
        find_column(&c, j, lower);
    }
}
