#include "ocp/estimate/hidden_curvature.h"

#include "bvp/growth.h"

#include <complex.h>
#include <float.h>
#include <lapacke.h>
#include <string.h>

/* The entries of one node's Newton matrix, per unit of time. */
typedef struct node_matrix {
    const bvp_collocation *c;
    int node;
} node_matrix;

static double entry_of(const node_matrix *h, int line, int across)
{
    const bvp_collocation *c = h->c;
    const size_t node = h->node;
    return c->hessian[(node * c->width + line) * c->width + across] / c->weight[node] +
           (line == across ? c->shift[node * c->locals + line] : 0);
}

static filter_law law_of(const node_matrix *h, int j)
{
    return collocation_law(h->c, j, h->node / h->c->mesh->rule.count);
}

/* The derivative of channel j's input in an entry of the point, times the gain of its filter. */
static double rate_slope(const node_matrix *h, int j, int entry)
{
    const double slope = entry_of(h, h->c->system->channels + j, entry);
    return slope != 0 ? law_of(h, j).gain * slope : 0;
}

static bool shifts(const node_matrix *h, int j)
{
    return collocation_filter(h->c, j)->shifts;
}

/* ---- A concave end ---- */

/* Toward order 1/2 the hidden part has no bound. It counts as if it fell at this rate. */
static const double slowest_rate = 0.02;

/* The share of control v's own curvature that the end term takes away within the last element: a
 * pulse there moves channel j by length^order, and all shorter ones add to that. */
static demand hidden_in_last_element(const node_matrix *h, int v)
{
    const bvp_collocation *c = h->c;
    const double length = c->mesh->elements[c->mesh->count - 1].length;
    double curvature = 0;
    double rate = 1;
    for (int j = 0; j < c->system->channels; j++) {
        for (int k = 0; !shifts(h, j) && rate_slope(h, j, v) != 0 && k < c->system->channels; k++) {
            const double power = law_of(h, j).order + law_of(h, k).order - 1;
            const double part = shifts(h, k) ? 0
                                             : rate_slope(h, j, v) * rate_slope(h, k, v) *
                                                   entry_of(h, j, k) * c->weight[h->node];
            curvature += part != 0 ? part * pow(length, power) / fmax(power, slowest_rate) : 0;
            rate = part < 0 ? fmin(rate, fmax(power, slowest_rate)) : rate;
        }
    }
    const double own = entry_of(h, v, v);
    return (demand){own > 0 && rate < 1 ? fmin(fmax(0, -curvature / own), 1) : 0, rate};
}

/* Beside a saddle that is so weak, the minimum is lower by the square of that share. */
double ask_to_resolve_concave_end(assessment *a, const evidence *from)
{
    const bvp_collocation *c = from->c;
    const node_matrix last = {c, c->nodes - 1};
    double error = 0;
    for (int v = 2 * c->system->channels; v < c->locals; v++) {
        const demand hidden = hidden_in_last_element(&last, v);
        raise_demand(&a->elements[c->mesh->count - 1], DEMAND_COST, hidden.error * hidden.error,
                     2 * hidden.rate);
        error = fmax(error, hidden.error * hidden.error);
    }
    return error;
}

/* ---- Resonance ---- */

typedef struct resonator {
    node_matrix h;
    const pontryagin *p;
    int n, m;       /* channels and controls */
    double *matrix; /* [n + m][n + m] */
    double *real, *imaginary, *work;
    double complex *system;  /* [n][n] */
    double complex *answer;  /* [m][n + m]: the states for each control, and that control */
    double complex *product; /* [m][m] */
    lapack_int *pivots;
} resonator;

enum {
    WORK_PER_ROW = 8
};

/* The channels come first, and the controls follow. */
static int entry_at(const resonator *r, int i)
{
    return i < r->n ? i : r->n + i;
}

/* Of the unit curvature; less than this cannot be told from none. */
static const double flat_share = 1e-9;

static bool is_convex(const resonator *r)
{
    const int size = r->n + r->m;
    for (int i = 0; i < size; i++) {
        for (int j = i; j < size; j++) {
            r->matrix[i * size + j] = entry_of(&r->h, entry_at(r, i), entry_at(r, j));
        }
        r->matrix[i * size + i] += flat_share * pontryagin_unit_curvature(r->p, entry_at(r, i));
    }
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, r->matrix, size) == 0;
}

/* The states that each control brings about at the Laplace variable s. */
static bool find_answers(const resonator *r, double complex s)
{
    const int size = r->n + r->m;
    for (int j = 0; j < r->n; j++) {
        for (int k = 0; k < r->n; k++) {
            r->system[k * r->n + j] = -rate_slope(&r->h, j, k);
        }
        const filter_law law = law_of(&r->h, j);
        r->system[j * r->n + j] += cpow(s + law.decay, law.order) *
                                   cexp(s * fmin(collocation_filter(r->h.c, j)->delay, 1));
    }
    for (int v = 0; v < r->m; v++) {
        for (int i = 0; i < size; i++) {
            r->answer[v * size + i] =
                i < r->n ? rate_slope(&r->h, i, entry_at(r, r->n + v)) : i == r->n + v;
        }
    }
    return LAPACKE_zgesv_work(LAPACK_COL_MAJOR, r->n, r->m, r->system, r->n, r->pivots, r->answer,
                              size) == 0;
}

/* Popov's condition, with the coefficients frozen. No resonance builds up for longer than the
 * interval, which acts as a damping of 1. */
static bool curves_down_at(const resonator *r, double frequency)
{
    const int size = r->n + r->m;
    if (!find_answers(r, 1 + I * frequency)) {
        return true;
    }
    for (int v = 0; v < r->m; v++) {
        double complex *line = r->product + (size_t)v * r->m;
        for (int u = 0; u < r->m; u++) {
            line[u] =
                u == v ? flat_share * pontryagin_unit_curvature(r->p, entry_at(r, r->n + v)) : 0;
        }
        for (int i = 0; i < size; i++) {
            double complex pull = 0;
            for (int j = 0; j < size; j++) {
                pull += entry_of(&r->h, entry_at(r, i), entry_at(r, j)) * r->answer[v * size + j];
            }
            for (int u = v; u < r->m; u++) {
                line[u] += conj(r->answer[u * size + i]) * pull;
            }
        }
    }
    return LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'L', r->m, r->product, r->m) != 0;
}

/* By Gershgorin's discs, in the scaled channels. Half leaves room for mixed orders. */
static bool may_ring(const resonator *r, double resolved)
{
    const double *scale = r->p->scale;
    bool may = false;
    for (int j = 0; j < r->n; j++) {
        double radius = 0;
        for (int k = 0; k < r->n; k++) {
            radius += k == j ? 0 : fabs(rate_slope(&r->h, j, k)) * scale[k] / scale[j];
        }
        may |= radius > 0 && radius > pow(resolved, law_of(&r->h, j).order) / 2;
    }
    return may;
}

/* A channel that follows at once is substituted into the others, and a delayed one left out. */
static void eliminate_shift(const resonator *r, int j)
{
    const size_t n = r->n;
    const double gain =
        collocation_filter(r->h.c, j)->delay > 0 ? 0 : 1 / (1 - r->matrix[j * n + j]);
    for (size_t k = 0; k < n; k++) {
        const double share = (int)k == j ? 0 : gain * r->matrix[k * n + j];
        for (size_t i = 0; share != 0 && i < n; i++) {
            r->matrix[k * n + i] += share * r->matrix[j * n + i];
        }
        r->matrix[k * n + j] = 0;
    }
    memset(r->matrix + j * n, 0, n * sizeof(double));
}

static bool find_modes(const resonator *r)
{
    for (int k = 0; k < r->n * r->n; k++) {
        r->matrix[k] = rate_slope(&r->h, k % r->n, k / r->n);
    }
    for (int j = 0; j < r->n; j++) {
        if (shifts(&r->h, j)) {
            eliminate_shift(r, j);
        }
    }
    return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', r->n, r->matrix, r->n, r->real,
                              r->imaginary, NULL, 1, NULL, 1, r->work, WORK_PER_ROW * r->n) == 0;
}

/* An eigenvalue is s^order. Which order is not known, so each pair of them is tried. */
static double fastest_harmful_mode(const resonator *r, double resolved)
{
    const bvp_system *system = r->h.c->system;
    const bvp_element *element = &r->h.c->mesh->elements[r->h.node / r->h.c->mesh->rule.count];
    double fastest = 0;
    for (int k = 0; k < r->n; k++) {
        const double complex z = r->real[k] + I * r->imaginary[k];
        for (int f = 0; r->imaginary[k] > fabs(r->real[k]) && f < system->filter_count; f++) {
            for (int g = 0; g <= f; g++) {
                const double order = (filter_law_on(&system->filters[f], element).order +
                                      filter_law_on(&system->filters[g], element).order) /
                                     2;
                const bool integrate = !system->filters[f].shifts && !system->filters[g].shifts;
                const double frequency =
                    integrate && carg(z) < order * FO_PI ? cimag(cpow(z, 1 / order)) : 0;
                if (frequency > fmax(resolved, fastest) && curves_down_at(r, frequency)) {
                    fastest = frequency;
                }
            }
        }
    }
    return fastest;
}

/* Whether a delay passes on an oscillation of a control that no integral has damped. */
static bool echoes_a_control(const resonator *r, int j)
{
    bool echoes = false;
    for (int i = 0; collocation_filter(r->h.c, j)->delay > 0 && i < r->n + r->m; i++) {
        echoes |= (i >= r->n || shifts(&r->h, i)) && rate_slope(&r->h, j, entry_at(r, i)) != 0;
    }
    return echoes;
}

enum {
    PHASES = 16
};

/* A control that meets its own past may gain by oscillating against it. Each phase of the delay is
 * tried at its lowest frequency. */
static double harmful_echo(const resonator *r, double resolved)
{
    for (int j = 0; j < r->n; j++) {
        const double turn = 2 * FO_PI / fmax(collocation_filter(r->h.c, j)->delay, DBL_EPSILON);
        const bool is_hidden = turn > resolved && echoes_a_control(r, j) && !is_convex(r);
        for (int k = 1; is_hidden && k <= PHASES; k++) {
            if (turn * k / PHASES > resolved && curves_down_at(r, turn * k / PHASES)) {
                return turn * k / PHASES;
            }
        }
    }
    return 0;
}

bool ask_to_resolve_resonance(assessment *a, const evidence *from, double *error)
{
    const bvp_collocation *c = from->c;
    const size_t n = c->system->channels;
    const size_t m = c->system->algebraic;
    arena memory = {0};
    resonator r = {
        {c, 0}, from->h, (int)n, (int)m, .matrix = arena_doubles(&memory, (n + m) * (n + m))};
    r.real = arena_doubles(&memory, n);
    r.imaginary = arena_doubles(&memory, n);
    r.work = arena_doubles(&memory, WORK_PER_ROW * n);
    r.system = arena_alloc(&memory, n * n, sizeof *r.system);
    r.answer = arena_alloc(&memory, m * (n + m), sizeof *r.answer);
    r.product = arena_alloc(&memory, m * m, sizeof *r.product);
    r.pivots = arena_alloc(&memory, n, sizeof *r.pivots);
    const bool ready = !memory.failed;
    for (int e = 0; ready && e < c->mesh->count; e++) {
        const double resolved =
            resolved_per_node * c->mesh->rule.count / c->mesh->elements[e].length;
        r.h.node = e * c->mesh->rule.count + c->mesh->rule.count / 2;
        const double ringing = may_ring(&r, resolved) && !is_convex(&r) && find_modes(&r)
                                   ? fastest_harmful_mode(&r, resolved)
                                   : 0;
        const double excess = fmax(ringing, harmful_echo(&r, resolved)) / resolved;
        if (excess > a->elements[e].growth_excess) {
            a->elements[e].growth_excess = excess;
            a->elements[e].growing_share = 1;
            *error = 1;
        }
    }
    arena_free(&memory);
    return ready;
}
