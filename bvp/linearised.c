#include "bvp/linearised.h"

#include "lib/dense.h"

#include <string.h>

double linearised_bytes(const bvp_collocation *c)
{
    const double block = (double)c->system->channels * c->mesh->rule.count;
    const double lines = c->width * (c->width / 2.0 + 3);
    return sizeof(double) * (c->mesh->count * block * block + c->nodes * lines);
}

bool linearised_init(linearised *l, bvp_collocation *c, arena *memory)
{
    const size_t width = c->width;
    *l = (linearised){c, memory, .is_coupled = arena_alloc(memory, width * width, sizeof(bool))};
    l->change = arena_doubles(memory, width * c->nodes);
    l->pull = arena_doubles(memory, width * c->nodes);
    l->states = arena_doubles(memory, (size_t)c->system->channels * c->most_states);
    return block_pattern_init(&l->pattern, c->system->channels, c->mesh->rule.count, memory);
}

/* ---- The pattern ---- */

static double shift_at(const bvp_collocation *c, int node, int k)
{
    const double shift =
        k < c->locals || node == c->nodes - 1 ? c->shift[(size_t)node * c->locals + k] : 0;
    return k < c->locals ? c->weight[node] * shift : shift;
}

/* Returns whether the pattern has grown. */
static bool note_entries(linearised *l)
{
    const bvp_collocation *c = l->c;
    const size_t width = c->width;
    bool grown = false;
    for (int node = 0; node < c->nodes; node++) {
        const double *line = c->hessian + node * width * width;
        bool *is_coupled = l->is_coupled;
        for (size_t row = 0; row < width; row++, line += width, is_coupled += width) {
            for (size_t column = 0; column <= row; column++) {
                if (!is_coupled[column] && line[column] != 0) {
                    grown = is_coupled[column] = true;
                }
            }
            if (!is_coupled[row] && shift_at(c, node, (int)row) != 0) {
                grown = is_coupled[row] = true;
            }
        }
    }
    return grown;
}

static bool is_adjoint(const bvp_collocation *c, int k)
{
    return k >= c->system->channels && k < 2 * c->system->channels;
}

/* Counts the couplings, and lists those that have room. Returns false if one joins b to b. */
static bool list_couplings(linearised *l)
{
    const bvp_collocation *c = l->c;
    memset(l->counts, 0, sizeof l->counts);
    for (int k = 0; k < c->width * c->width; k++) {
        const bool is_turned = is_adjoint(c, k % c->width);
        const size_t row = is_turned ? k % c->width : k / c->width;
        const size_t column = is_turned ? k / c->width : k % c->width;
        if (!l->is_coupled[k]) {
            continue;
        }
        if (is_adjoint(c, (int)column)) {
            return false;
        }
        const coupling_kind of_rate =
            column < (size_t)c->system->channels ? COUPLING_RATE : COUPLING_PUSH;
        const coupling_kind kind = is_adjoint(c, (int)row) ? of_rate : COUPLING_CURVATURE;
        if (l->couplings[kind]) {
            l->couplings[kind][l->counts[kind]] =
                (coupling){row * c->nodes, column * c->nodes, NULL};
        }
        l->counts[kind]++;
    }
    return true;
}

static int *block_index(linearised *l, const coupling *rate)
{
    const size_t n = l->pattern.count;
    return &l->pattern.index[(rate->row / l->c->nodes - n) * n + rate->column / l->c->nodes];
}

static bool plan_elements(linearised *l)
{
    for (int k = 0; k < l->pattern.count * l->pattern.count; k++) {
        l->pattern.index[k] = -1;
    }
    for (int k = 0; k < l->counts[COUPLING_RATE]; k++) {
        *block_index(l, &l->couplings[COUPLING_RATE][k]) = 0;
    }
    block_pattern_plan(&l->pattern);
    const size_t needed = block_matrix_size(&l->pattern) * l->c->mesh->count;
    if (needed > l->factor_room) {
        l->factors = arena_doubles(l->memory, needed);
        l->factor_room = needed;
    }
    return !l->memory->failed;
}

static bool follow_pattern(linearised *l)
{
    if (!note_entries(l) && l->couplings[COUPLING_RATE]) {
        return !l->memory->failed;
    }
    memset((void *)l->couplings, 0, sizeof l->couplings);
    if (!list_couplings(l)) {
        return false;
    }
    double *values[COUPLING_KINDS];
    for (coupling_kind kind = 0; kind < COUPLING_KINDS; kind++) {
        l->couplings[kind] = arena_alloc(l->memory, l->counts[kind], sizeof(coupling));
        values[kind] = arena_doubles(l->memory, (size_t)l->counts[kind] * l->c->nodes);
    }
    if (l->memory->failed) {
        return false;
    }
    list_couplings(l);
    for (coupling_kind kind = 0; kind < COUPLING_KINDS; kind++) {
        for (size_t k = 0; k < (size_t)l->counts[kind]; k++) {
            l->couplings[kind][k].values = values[kind] + k * l->c->nodes;
        }
    }
    return plan_elements(l);
}

/* ---- The factors ---- */

static void read_coupling(const bvp_collocation *c, coupling_kind kind, const coupling *entry)
{
    const size_t area = (size_t)c->width * c->width;
    const int row = (int)(entry->row / c->nodes);
    const double *source = c->hessian + (size_t)row * c->width + entry->column / c->nodes;
    for (int node = 0; node < c->nodes; node++) {
        entry->values[node] = source[node * area];
    }
    for (int node = 0; kind != COUPLING_CURVATURE && node < c->nodes; node++) {
        entry->values[node] /= c->weight[node];
    }
    for (int node = 0; entry->row == entry->column && node < c->nodes; node++) {
        entry->values[node] += shift_at(c, node, row);
    }
}

static bool factor_element(linearised *l, int element)
{
    const bvp_collocation *c = l->c;
    const size_t s = c->mesh->rule.count;
    double *matrix = l->factors + element * block_matrix_size(&l->pattern);
    memset(matrix, 0, block_matrix_size(&l->pattern) * sizeof *matrix);
    for (int k = 0; k < l->counts[COUPLING_RATE]; k++) {
        const coupling *rate = &l->couplings[COUPLING_RATE][k];
        const double *D = collocation_transfer(c, (int)(rate->column / c->nodes), element)->D;
        double *block = matrix + *block_index(l, rate) * s * s;
        for (size_t i = 0; i < s; i++) {
            const double slope = rate->values[element * s + i];
            for (size_t j = 0; j < s; j++) {
                block[j * s + i] = slope * D[i * s + j];
            }
        }
    }
    return block_factor(&l->pattern, matrix);
}

bool linearised_factor(linearised *l)
{
    bool regular = follow_pattern(l);
    for (coupling_kind kind = 0; regular && kind < COUPLING_KINDS; kind++) {
        for (int k = 0; k < l->counts[kind]; k++) {
            read_coupling(l->c, kind, &l->couplings[kind][k]);
        }
    }
    for (int e = 0; regular && l->pattern.count > 0 && e < l->c->mesh->count; e++) {
        regular = !bvp_interrupted(l->c->system) && factor_element(l, e);
    }
    return regular;
}

bool linearised_is_separable(const linearised *l)
{
    bool is_separable = true;
    for (int k = 0; is_separable && k < l->counts[COUPLING_CURVATURE]; k++) {
        const coupling *entry = &l->couplings[COUPLING_CURVATURE][k];
        for (int node = 0; node < l->c->nodes; node++) {
            is_separable &=
                entry->row == entry->column ? entry->values[node] >= 0 : entry->values[node] == 0;
        }
    }
    return is_separable;
}

/* ---- The marches ---- */

/* to[row] += values from[column], or with `turned` the other way, on some nodes. */
DENSE_INLINE void add_couplings(const linearised *l, coupling_kind kind, bool turned, size_t first,
                                int count, const double *from, double *to)
{
    const coupling *const end = l->couplings[kind] + l->counts[kind];
    for (const coupling *entry = l->couplings[kind]; entry != end; entry++) {
        if (!turned || entry->row != entry->column) {
            dense_add_products(to + (turned ? entry->column : entry->row) + first,
                               entry->values + first,
                               from + (turned ? entry->row : entry->column) + first, count);
        }
    }
}

/* da = C W + D dg - r_a, with dg = G da + push. The lines of b hold the push, and then dg. */
DENSE_INLINE void step_forward(linearised *l, int element)
{
    const bvp_collocation *c = l->c;
    const size_t n = c->system->channels;
    const int s = c->mesh->rule.count;
    const size_t first = (size_t)element * s;
    double *rates = l->change + n * c->nodes + first;
    for (size_t j = 0; j < n; j++) {
        const bvp_transfer *t = collocation_transfer(c, (int)j, element);
        dense_add_dots(l->change + j * c->nodes + first, t->C, s, t->in,
                       l->states + j * c->most_states);
    }
    add_couplings(l, COUPLING_RATE, false, first, s, l->change, l->change);
    block_solve(&l->pattern, l->factors + element * block_matrix_size(&l->pattern), rates,
                c->nodes);
    for (size_t j = 0; j < n; j++, rates += c->nodes) {
        const bvp_transfer *t = collocation_transfer(c, (int)j, element);
        double *a = l->change + j * c->nodes + first;
        double *state = l->states + j * c->most_states;
        dense_add_dots(a, t->D, s, s, rates);
        if (collocation_restarts(c, (int)j, element)) {
            *state = a[s - 1];
        } else {
            transfer_proceed(t, s, rates, state);
        }
    }
}

/* w db = B' adjoint + D' load - w r_b, where the load is the pull on a plus G' w db. */
DENSE_INLINE void step_back(linearised *l, int element)
{
    const bvp_collocation *c = l->c;
    const size_t n = c->system->channels;
    const radau_rule *rule = &c->mesh->rule;
    const int s = rule->count;
    const size_t first = (size_t)element * s;
    double *b = l->change + n * c->nodes + first;
    for (size_t j = 0; j < n; j++) {
        const bvp_transfer *t = collocation_transfer(c, (int)j, element);
        dense_add_dots(b + j * c->nodes, t->B, s, t->out, l->states + j * c->most_states);
        dense_add_lines(b + j * c->nodes, t->D, s, s, l->pull + j * c->nodes + first);
    }
    block_solve_transposed(&l->pattern, l->factors + element * block_matrix_size(&l->pattern), b,
                           c->nodes);
    add_couplings(l, COUPLING_RATE, true, first, s, l->change, l->pull);
    for (size_t j = 0; j < n; j++, b += c->nodes) {
        const bvp_transfer *t = collocation_transfer(c, (int)j, element);
        double *state = l->states + j * c->most_states;
        if (collocation_restarts(c, (int)j, element)) {
            *state = 0;
            for (int i = 0; i < s; i++) {
                *state += rule->at_start[i] * b[i] / c->weight[first + i];
            }
        } else {
            transfer_retreat(t, s, l->pull + j * c->nodes + first, state);
        }
    }
}

/* Starts the lines of a, or of b, from their residual. */
static void start_lines(linearised *l, const double *residual, bool adjoint)
{
    const bvp_collocation *c = l->c;
    const size_t n = c->system->channels;
    double *line = l->change + adjoint * n * c->nodes;
    if (!residual) {
        memset(line, 0, n * c->nodes * sizeof *line);
    }
    for (size_t j = adjoint * n; residual && j < (1 + adjoint) * n; j++, line += c->nodes) {
        for (size_t node = 0; node < (size_t)c->nodes; node++) {
            line[node] = -residual[node * c->locals + j] * (adjoint ? c->weight[node] : 1);
        }
    }
}

static void add_damping(linearised *l)
{
    const bvp_collocation *c = l->c;
    const size_t s = c->mesh->rule.count;
    const double *top = c->mesh->rule.legendre[s - 1];
    for (size_t k = 2 * (size_t)c->system->channels; k < (size_t)c->locals; k++) {
        for (size_t e = 0; e < (size_t)c->mesh->count; e++) {
            const double damping = c->damping[e * c->locals + k];
            double force = 0;
            for (size_t i = 0; damping != 0 && i < s; i++) {
                force += damping * top[i] * l->change[k * c->nodes + e * s + i];
            }
            for (size_t i = 0; damping != 0 && i < s; i++) {
                l->pull[k * c->nodes + e * s + i] += force * top[i];
            }
        }
    }
}

WIDE_VECTORS void linearised_march(linearised *l, const double *residual)
{
    const bvp_collocation *c = l->c;
    start_lines(l, residual, false);
    start_lines(l, NULL, true);
    add_couplings(l, COUPLING_PUSH, false, 0, c->nodes, l->change, l->change);
    for (int e = 0; e < c->mesh->count; e++) {
        step_forward(l, e);
    }
    memset(l->pull, 0, (size_t)c->width * c->nodes * sizeof(double));
    add_couplings(l, COUPLING_CURVATURE, false, 0, c->nodes, l->change, l->pull);
    add_couplings(l, COUPLING_CURVATURE, true, 0, c->nodes, l->change, l->pull);
    add_damping(l);
    start_lines(l, residual, true);
    for (int e = c->mesh->count - 1; e >= 0; e--) {
        step_back(l, e);
    }
    add_couplings(l, COUPLING_PUSH, true, 0, c->nodes, l->change, l->pull);
}
