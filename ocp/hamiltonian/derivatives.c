#include "ocp/hamiltonian/derivatives.h"

/* Of the input's size: rounding leaves 1e-12 of a second derivative, truncation 1e-9. */
static const double relative_step = 1e-4;

enum {
    FEW_INPUTS = 3 /* too few for a search for linear ones to pay */
};

bool differentiator_init(differentiator *d, model_functions *f, const double *scale, arena *memory)
{
    const ocp_model *m = f->model;
    const size_t width = model_width(m);
    const size_t components = 1 + (size_t)m->channel_count + m->row_count;
    *d = (differentiator){.f = f, .scale = scale, .input = arena_ints(memory, width)};
    d->value = arena_doubles(memory, components);
    d->jacobian = arena_doubles(memory, width * components);
    d->duals = arena_alloc(memory, components, sizeof *d->duals);
    d->curved = arena_ints(memory, width);
    d->saved = arena_doubles(memory, width);
    for (int k = 0; !memory->failed && k < model_width(m); k++) {
        if (symbol_is_primal(&m->symbols[k])) {
            d->input[d->inputs++] = k;
        }
    }
    return !memory->failed;
}

static void evaluate_along(differentiator *d, bvp_term kind, const bvp_time *time, int i)
{
    fo_num *input = &d->f->symbols[d->input[i]];
    *input = dual(fo_real(*input), 1);
    functions_evaluate(d->f, kind, time, d->duals);
    *input = fo_real(*input);
}

bool differentiate(differentiator *d, bvp_term kind, const bvp_time *time)
{
    const int count = d->f->terms[kind].count;
    double probe = 0; /* stays 0 while everything is finite */
    for (int i = 0; i < d->inputs; i++) {
        evaluate_along(d, kind, time, i);
        for (int o = 0; o < count; o++) {
            d->value[o] = fo_real(d->duals[o]);
            d->jacobian[i * count + o] = dual_slope(d->duals[o]);
            probe += 0 * d->value[o] + 0 * d->jacobian[i * count + o];
        }
    }
    return probe == 0;
}

typedef struct curvature {
    differentiator *d;
    bvp_term kind;
    const bvp_time *time;
    const double *weight;
    int components;
} curvature;

/* The weighted slope in input i, less its value at the point of differentiate(). Components that
 * are linear drop out exactly. With `absolute`, nothing can cancel. */
static double slope_change(const curvature *c, int i, bool absolute)
{
    differentiator *d = c->d;
    double sum = 0;
    evaluate_along(d, c->kind, c->time, i);
    for (int o = 0; o < c->components; o++) {
        const double change =
            c->weight[o] * (dual_slope(d->duals[o]) - d->jacobian[i * c->components + o]);
        sum += (absolute ? fabs(change) : change) + 0 * fo_real(d->duals[o]);
    }
    return sum;
}

static double step_for(const differentiator *d, int i)
{
    const int k = d->input[i];
    return relative_step * fmax(fabs(fo_real(d->f->symbols[k])), 0.1 * d->scale[k]);
}

/* Moves every input at once, by unrelated amounts, and keeps those whose slope changes. */
static int find_curved(const curvature *c)
{
    differentiator *d = c->d;
    int count = 0;
    for (int i = 0; i < d->inputs; i++) {
        const double share = 0.618033988749895 * (i + 1);
        d->saved[i] = fo_real(d->f->symbols[d->input[i]]);
        d->f->symbols[d->input[i]] += step_for(d, i) * (0.5 + share - (int)share);
    }
    for (int i = 0; i < d->inputs; i++) {
        if (d->inputs <= FEW_INPUTS || slope_change(c, i, true) != 0) {
            d->curved[count++] = i;
        }
    }
    for (int i = 0; i < d->inputs; i++) {
        d->f->symbols[d->input[i]] = d->saved[i];
    }
    return count;
}

typedef struct stencil {
    double below, above;             /* the points either side in one input */
    double slope_below, slope_above; /* slope_change() in that input there */
} stencil;

static double change_at(const curvature *c, int i, int j, double point)
{
    fo_num *moved = &c->d->f->symbols[c->d->input[j]];
    *moved = point;
    const double change = point == c->d->saved[j] ? 0 : slope_change(c, i, false);
    *moved = c->d->saved[j];
    return change;
}

static stencil stencil_with(const curvature *c, int j, double step)
{
    stencil s = {c->d->saved[j] - step, c->d->saved[j] + step, 0, 0};
    s.slope_below = change_at(c, j, j, s.below);
    s.slope_above = change_at(c, j, j, s.above);
    return s;
}

/* Shortens the step while the slope bends across it, as beside a pole, or while higher terms may
 * outweigh the curvature, as at a flat minimum. Turns one-sided at the edge of the domain. */
static stencil choose_stencil(const curvature *c, int j)
{
    double slope = 0;
    for (int o = 0; o < c->components; o++) {
        slope += fabs(c->weight[o] * c->d->jacobian[j * c->components + o]);
    }
    double step = step_for(c->d, j);
    stencil s = stencil_with(c, j, step);
    for (int attempt = 0; attempt < 5; attempt++) {
        const double bend = fabs(s.slope_above + s.slope_below);
        const double rise = fabs(s.slope_above - s.slope_below);
        const bool straight = bend <= 0.01 * rise;
        if ((straight && slope >= 1e-3 * rise) || step < 1e-12 * fabs(s.above)) {
            break;
        }
        step /= 64;
        const stencil shorter = stencil_with(c, j, step);
        if (straight ? !(fabs(shorter.slope_above - shorter.slope_below) < rise / 70)
                     : fabs(shorter.slope_above + shorter.slope_below) > bend / 30) {
            break; /* nothing is gained but rounding */
        }
        s = shorter;
    }
    if (!isfinite(s.slope_below)) {
        s = (stencil){c->d->saved[j], s.above, 0, s.slope_above};
    } else if (!isfinite(s.slope_above)) {
        s = (stencil){s.below, c->d->saved[j], s.slope_below, 0};
    }
    return s;
}

void add_curvature(differentiator *d, bvp_term kind, const bvp_time *time, const double *weight,
                   double *hessian, int width)
{
    const curvature c = {d, kind, time, weight, d->f->terms[kind].count};
    const int count = find_curved(&c);
    for (int column = 0; column < count; column++) {
        const int j = d->curved[column];
        const stencil s = choose_stencil(&c, j);
        for (int line = column; line < count; line++) {
            const int i = d->curved[line];
            const double rise = i == j
                                    ? s.slope_above - s.slope_below
                                    : change_at(&c, i, j, s.above) - change_at(&c, i, j, s.below);
            const double entry = isfinite(rise) ? rise / (s.above - s.below) : 0;
            hessian[d->input[i] * width + d->input[j]] += entry;
            hessian[d->input[j] * width + d->input[i]] += i == j ? 0 : entry;
        }
    }
}
