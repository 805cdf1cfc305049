#include "bvp/riccati.h"

#include "bvp/riccati_stage.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    PANEL = 96 /* columns of P updated at once, so that only its lower half is computed */
};

static int count_states(const bvp_collocation *c, int element, int *offset)
{
    int states = 0;
    for (int j = 0; j < c->system->channels; j++) {
        states += element < c->mesh->count ? collocation_transfer(c, j, element)->in : 0;
        if (offset) {
            offset[j + 1] = states;
        }
    }
    return states + c->system->constants;
}

double riccati_bytes(const bvp_collocation *c)
{
    const double block = (double)c->locals * c->mesh->rule.count;
    double most = 0;
    double total = 0;
    for (int e = 0; e < c->mesh->count; e++) {
        const double states = count_states(c, e, NULL);
        total += block * (block + states);
        most = fmax(most, states);
    }
    return sizeof(double) * (total + most * (2 * most + block));
}

/* Counts the states of each stage, and makes room for them. Returns false without memory. */
static bool lay_out_states(bvp_riccati *sweep)
{
    const bvp_collocation *c = sweep->c;
    const size_t block = (size_t)c->locals * c->mesh->rule.count;
    size_t most = 0;
    for (int e = 0; e <= c->mesh->count; e++) {
        riccati_stage *stage = &sweep->stages[e];
        stage->states = count_states(c, e, stage->offset);
        most = (size_t)stage->states > most ? (size_t)stage->states : most;
        if (e < c->mesh->count && (!stage->Y || stage->states > stage->room)) {
            stage->Y = arena_doubles(sweep->memory, block * stage->states);
            stage->room = stage->states;
        }
    }
    if ((int)most > sweep->room) {
        sweep->P = arena_doubles(sweep->memory, most * most);
        sweep->next_P = arena_doubles(sweep->memory, most * most);
        sweep->work = arena_doubles(sweep->memory, (block + c->system->constants) *
                                                       (most + SYMMETRIC_WORK_COLUMNS));
        sweep->X = arena_doubles(sweep->memory, most);
        sweep->room = (int)most;
    }
    return !sweep->memory->failed;
}

bvp_riccati *riccati_create(bvp_collocation *c, arena *memory)
{
    const bvp_system *system = c->system;
    const size_t nodes = c->mesh->rule.count;
    const size_t block = c->locals * nodes;
    bvp_riccati *sweep = arena_alloc(memory, 1, sizeof *sweep);
    riccati_stage *stages = arena_alloc(memory, c->mesh->count + 1, sizeof *stages);
    for (int e = 0; stages && e <= c->mesh->count; e++) {
        stages[e].offset = arena_ints(memory, system->channels + 1);
        if (e < c->mesh->count) {
            symmetric_init(&stages[e].M, memory, (int)block);
            stages[e].partial = arena_doubles(memory, block);
        }
    }
    if (memory->failed) {
        return NULL;
    }
    *sweep = (bvp_riccati){c, memory, -1, .stages = stages};
    symmetric_init(&sweep->border, memory, system->constants);
    sweep->hessians = arena_doubles(memory, nodes * c->width * c->width);
    sweep->weighted = arena_doubles(memory, nodes * c->most_states);
    sweep->filter_states = arena_doubles(memory, (size_t)system->channels * c->most_states);
    sweep->load = arena_doubles(memory, nodes * c->width);
    sweep->block = arena_doubles(memory, block);
    return lay_out_states(sweep) ? sweep : NULL;
}

/* One element while its M, N' (in Y) and Q (in P) are assembled. */
typedef struct assembly {
    bvp_riccati *sweep;
    const bvp_collocation *c;
    int element;
    size_t s, states, block; /* nodes, and the leading dimensions of P and M */
    const int *offset;
    double *M, *Y, *P;
} assembly;

/* One entry of the Hessian at every node of the element. Returns whether any is not zero. */
static bool entry_at_nodes(const assembly *a, int row, int column, double *values)
{
    const size_t width = a->c->width;
    bool any = false;
    for (size_t i = 0; i < a->s; i++) {
        values[i] = a->sweep->hessians[(i * width + row) * width + column];
        any |= values[i] != 0;
    }
    return any;
}

/* Writes out = phi .* in for a column over X, from the element's end back to its start. */
static void carry_column(const assembly *a, const double *in, double factor, double *out)
{
    const int channels = a->c->system->channels;
    const int *next = a->sweep->stages[a->element + 1].offset;
    for (int j = 0; j < channels; j++) {
        const bvp_transfer *t = collocation_transfer(a->c, j, a->element);
        const int kept = t->in < t->out ? t->in : t->out;
        for (int k = 0; k < kept; k++) {
            out[a->offset[j] + k] = factor * t->phi[k] * in[next[j] + k];
        }
    }
    for (int k = 0; k < a->c->system->constants; k++) {
        out[a->offset[channels] + k] = factor * in[next[channels] + k];
    }
}

/* The cost to go at the element's end: Q = phi P phi, N' = phi P B, M = B' P B. */
static void add_cost_to_go(const assembly *a)
{
    const int channels = a->c->system->channels;
    const riccati_stage *next = &a->sweep->stages[a->element + 1];
    const int rows = next->states;
    const int s = (int)a->s;
    double *PB = a->sweep->work;
    memset(PB, 0, a->s * channels * rows * sizeof *PB);
    for (int j = 0; j < channels; j++) {
        const bvp_transfer *t = collocation_transfer(a->c, j, a->element);
        const double *columns = a->sweep->next_P + (size_t)next->offset[j] * rows;
        for (int k = 0; k < t->in && k < t->out; k++) {
            carry_column(a, columns + (size_t)k * rows, t->phi[k],
                         a->P + (a->offset[j] + k) * a->states);
        }
        if (t->out == 0) {
            continue;
        }
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, s, t->out, 1, columns, rows,
                    t->B, t->out, 1, PB + j * a->s * rows, rows);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, s, (j + 1) * s, t->out, 1, t->B,
                    t->out, PB + next->offset[j], rows, 1, a->M + j * a->s, (int)a->block);
    }
    for (size_t k = 0; k < channels * a->s; k++) {
        carry_column(a, PB + k * rows, 1, a->Y + k * a->states);
    }
    for (int k = 0; k < a->c->system->constants; k++) {
        carry_column(a, a->sweep->next_P + (size_t)(next->offset[channels] + k) * rows, 1,
                     a->P + (a->offset[channels] + k) * a->states);
    }
}

/* The cost to go was written in g - F W of channel j, and is now written in g. */
static void feed_back(const assembly *a, int j)
{
    const bvp_transfer *t = collocation_transfer(a->c, j, a->element);
    const int s = (int)a->s;
    const int rows = (int)a->states;
    const double *of_g = a->Y + j * a->s * a->states;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, t->in, s, -1, of_g, rows, t->F,
                t->in, 1, a->P + a->offset[j] * a->states, rows);
    for (int k = 0; k < a->c->system->channels; k++) {
        const double *pair = a->M + a->s * (k <= j ? k * a->block + j : j * a->block + k);
        cblas_dgemm(CblasColMajor, CblasNoTrans, k <= j ? CblasNoTrans : CblasTrans, t->in, s, s,
                    -1, t->F, t->in, pair, (int)a->block, 1,
                    a->Y + k * a->s * a->states + a->offset[j], rows);
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, t->in, rows, s, -1, t->F, t->in, of_g,
                rows, 1, a->P + a->offset[j], rows);
}

/* The second derivative h in a_j and a_k, where a = C W + D g. */
static void add_channel_pair(const assembly *a, int j, int k, const double *h)
{
    const bvp_transfer *tj = collocation_transfer(a->c, j, a->element);
    const bvp_transfer *tk = collocation_transfer(a->c, k, a->element);
    const int s = (int)a->s;
    for (int column = 0; j >= k && column < s; column++) {
        double *entries = a->M + (k * a->s + column) * a->block + j * a->s;
        for (int i = 0; i < s; i++) {
            const double factor = h[i] * tk->D[i * s + column];
            for (int row = 0; row < s; row++) {
                entries[row] += factor * tj->D[i * s + row];
            }
        }
    }
    if (tj->in == 0) {
        return;
    }
    double *hC = a->sweep->weighted;
    for (int i = 0; i < s; i++) {
        for (int m = 0; m < tj->in; m++) {
            hC[i * tj->in + m] = h[i] * tj->C[i * tj->in + m];
        }
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, tj->in, s, s, 1, hC, tj->in, tk->D, s, 1,
                a->Y + k * a->s * a->states + a->offset[j], (int)a->states);
    if (j >= k && tk->in > 0) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, tj->in, tk->in, s, 1, hC, tj->in,
                    tk->C, tk->in, 1, a->P + a->offset[k] * a->states + a->offset[j],
                    (int)a->states);
    }
}

static void add_row(double *target, size_t stride, double factor, const double *row, size_t count)
{
    for (size_t m = 0; m < count; m++) {
        target[m * stride] += factor * row[m];
    }
}

/* The second derivative h in a_j and entry k of the point, which is a b, a v or a z. */
static void add_channel_and_other(const assembly *a, int j, int k, const double *h)
{
    const bvp_transfer *t = collocation_transfer(a->c, j, a->element);
    const size_t z = a->offset[a->c->system->channels] + k - a->c->locals;
    for (size_t i = 0; i < a->s; i++) {
        const double *C = t->C + i * t->in;
        const double *D = t->D + i * a->s;
        if (k < a->c->locals) {
            add_row(a->M + j * a->s * a->block + k * a->s + i, a->block, h[i], D, a->s);
            add_row(a->Y + (k * a->s + i) * a->states + a->offset[j], 1, h[i], C, t->in);
        } else {
            add_row(a->Y + j * a->s * a->states + z, a->states, h[i], D, a->s);
            add_row(a->P + a->offset[j] * a->states + z, a->states, h[i], C, t->in);
        }
    }
}

/* The second derivative h in entries j <= k of the point, neither of them an a. */
static void add_other_pair(const assembly *a, int j, int k, const double *h)
{
    const int locals = a->c->locals;
    const int z = a->offset[a->c->system->channels] - locals;
    for (size_t i = 0; i < a->s; i++) {
        if (k < locals) {
            a->M[(j * a->s + i) * a->block + k * a->s + i] += h[i];
        } else if (j < locals) {
            a->Y[(j * a->s + i) * a->states + z + k] += h[i];
        } else {
            a->P[(z + j) * a->states + z + k] += h[i];
        }
    }
}

static void add_nodes(const assembly *a)
{
    const bvp_collocation *c = a->c;
    const int channels = c->system->channels;
    for (size_t i = 0; i < a->s; i++) {
        const size_t node = a->element * a->s + i;
        collocation_node_matrix(c, (int)node, a->sweep->hessians + i * c->width * c->width);
        for (int j = 0; j < channels; j++) {
            a->M[(j * a->s + i) * a->block + (channels + j) * a->s + i] -= c->weight[node];
        }
        for (int k = 2 * channels; k < c->locals; k++) {
            for (size_t j = i; j < a->s; j++) {
                a->M[(k * a->s + i) * a->block + k * a->s + j] +=
                    collocation_damping_entry(c, a->element, k, (int)i, (int)j);
            }
        }
    }
    double h[RADAU_MAX_NODES];
    for (int j = 0; j < c->width; j++) {
        for (int k = j < channels ? 0 : j; k < c->width; k++) {
            if (!entry_at_nodes(a, j, k, h)) {
                continue;
            }
            if (k < channels) {
                add_channel_pair(a, j, k, h);
            } else if (j < channels) {
                add_channel_and_other(a, j, k, h);
            } else {
                add_other_pair(a, j, k, h);
            }
        }
    }
}

/* P -= Y inv(D) Y' on the lower half, which is then mirrored. */
static void subtract_schur(const assembly *a, const symmetric_factor *M)
{
    const int n = (int)a->states;
    double *Z = a->sweep->work;
    symmetric_reduce(M, a->Y, n);
    symmetric_divide(M, a->Y, Z, n);
    for (int first = 0; first < n; first += PANEL) {
        const int count = n - first < PANEL ? n - first : PANEL;
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n - first, count, M->size, -1,
                    Z + first, n, a->Y + first, n, 1, a->P + first * a->states + first, n);
        for (size_t row = first; row < a->states; row++) {
            const size_t last = row < (size_t)first + count ? row : (size_t)first + count;
            for (size_t column = first; column < last; column++) {
                a->P[row * a->states + column] = a->P[column * a->states + row];
            }
        }
    }
}

/* A cost to go this many times its usual size would bury the state equation in its rounding, and
 * the step would use that rounding as a control. */
static const double steep_cost_to_go = 1e10;

static void set_pivot_scales(const assembly *a, double *scale)
{
    const bvp_collocation *c = a->c;
    const size_t channels = c->system->channels;
    for (size_t i = 0; i < a->s; i++) {
        const double per_weight = 1 / sqrt(c->weight[a->element * a->s + i]);
        for (int k = 0; k < c->locals; k++) {
            scale[k * a->s + i] = collocation_scale(c, a->element, k) * per_weight;
        }
        for (size_t g = i; g < channels * a->s; g += a->s) {
            const double steepness =
                fabs(a->M[g * a->block + g]) * scale[g] * scale[g] / c->system->cost_scale;
            const double factor = steepness > steep_cost_to_go ? sqrt(steepness) : 1;
            scale[g] /= factor;
            scale[g + channels * a->s] *= factor;
        }
    }
}

static int factor_element(bvp_riccati *sweep, int element)
{
    const bvp_collocation *c = sweep->c;
    riccati_stage *stage = &sweep->stages[element];
    const assembly a = {sweep,         c,
                        element,       c->mesh->rule.count,
                        stage->states, stage->M.size,
                        stage->offset, stage->M.matrix,
                        stage->Y,      sweep->P};
    memset(a.M, 0, a.block * a.block * sizeof *a.M);
    memset(a.Y, 0, a.block * a.states * sizeof *a.Y);
    memset(a.P, 0, a.states * a.states * sizeof *a.P);
    add_cost_to_go(&a);
    for (int j = 0; element > 0 && j < c->system->channels; j++) {
        if (collocation_transfer(c, j, element)->F) {
            feed_back(&a, j);
        }
    }
    add_nodes(&a);
    set_pivot_scales(&a, stage->M.scale);
    const int negative = symmetric_factorize(&stage->M, sweep->work);
    if (negative >= 0) {
        subtract_schur(&a, &stage->M);
    }
    sweep->P = sweep->next_P;
    sweep->next_P = a.P;
    return negative;
}

int riccati_factor(bvp_riccati *sweep)
{
    const bvp_collocation *c = sweep->c;
    const size_t constants = c->system->constants;
    int total = 0;
    if (!lay_out_states(sweep)) {
        return -1;
    }
    memset(sweep->next_P, 0, constants * constants * sizeof(double));
    for (int e = c->mesh->count - 1; e >= 0; e--) {
        const int negative = bvp_interrupted(c->system) ? -1 : factor_element(sweep, e);
        if (negative < 0) {
            return -1;
        }
        total += negative;
    }
    memcpy(sweep->border.matrix, sweep->next_P, constants * constants * sizeof(double));
    memcpy(sweep->border.scale, c->system->scale + c->locals, constants * sizeof(double));
    const int negative = symmetric_factorize(&sweep->border, sweep->work);
    return negative < 0 ? -1 : total + negative;
}
