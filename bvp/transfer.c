#include "bvp/transfer.h"

#include <math.h>
#include <string.h>

enum {
    LANES = 8 /* relaxations solved side by side, so that the loops vectorise */
};

/* A second copy for AVX2, picked at load time. It rounds as the first does. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

typedef double lane_matrix[RADAU_MAX_NODES][RADAU_MAX_NODES][LANES];

/* Four partial sums, which the compiler may not form by itself. */
static double dot(const double *x, const double *y, int count)
{
    double sum[4] = {0};
    int k = 0;
    for (; k + 4 <= count; k += 4) {
        for (int l = 0; l < 4; l++) {
            sum[l] += x[k + l] * y[k + l];
        }
    }
    for (; k < count; k++) {
        sum[0] += x[k] * y[k];
    }
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

int transfer_states_felt(const bvp_filter *filter, double start, double length)
{
    if (filter->integrator) {
        return 1;
    }
    const double limit = filter->reach * (start + length) / length;
    int count = filter->count;
    while (count > 0 && filter->rate[count - 1] > limit) {
        count--;
    }
    return count;
}

static void build_integrator(bvp_transfer *transfer, const bvp_filter *filter,
                             const radau_rule *rule, double start, double length)
{
    (void)filter, (void)start;
    for (int i = 0; i < rule->count; i++) {
        for (int j = 0; j < rule->count; j++) {
            transfer->D[i * rule->count + j] = length * rule->integral[i][j];
        }
        if (transfer->in > 0) {
            transfer->C[i] = 1;
        }
        if (transfer->out > 0) {
            transfer->B[i] = length * rule->weight[i];
            transfer->phi[0] = transfer->in;
        }
    }
}

/* Gauss-Jordan. The weighted matrices have a positive symmetric part, so no pivoting is needed. */
WIDE_VECTORS static void invert_lanes(lane_matrix m, int n)
{
    for (int k = 0; k < n; k++) {
        double row[RADAU_MAX_NODES][LANES];
        double factor[LANES];
        for (int l = 0; l < LANES; l++) {
            factor[l] = 1 / m[k][k][l];
            m[k][k][l] = 1;
        }
        for (int j = 0; j < n; j++) {
            for (int l = 0; l < LANES; l++) {
                row[j][l] = m[k][j][l] *= factor[l];
            }
        }
        for (int i = 0; i < n; i++) {
            if (i == k) {
                continue;
            }
            for (int l = 0; l < LANES; l++) {
                factor[l] = m[i][k][l];
                m[i][k][l] = 0;
            }
            for (int j = 0; j < n; j++) {
                for (int l = 0; l < LANES; l++) {
                    m[i][j][l] -= factor[l] * row[j][l];
                }
            }
        }
    }
}

/* Collocating t W' = p (g - W) gives (S + p h/t) W = (S 1) W_start + (p h/t) g, with S the slope
 * matrix. At t = 0 the equation itself fixes W, so S differentiates through the nodes alone. */
typedef struct relaxation {
    int nodes;
    const double (*S)[RADAU_MAX_NODES];
    double inflow[RADAU_MAX_NODES]; /* S 1 */
    double pace[RADAU_MAX_NODES];   /* h / t */
} relaxation;

static void load_lanes(lane_matrix matrix, const relaxation *r, const double *rate)
{
    for (int i = 0; i < r->nodes; i++) {
        for (int j = 0; j < r->nodes; j++) {
            for (int l = 0; l < LANES; l++) {
                matrix[i][j][l] = r->S[i][j];
            }
        }
        for (int l = 0; l < LANES; l++) {
            matrix[i][i][l] += rate[l] * r->pace[i];
        }
    }
}

/* Adds node i's response to g into D, and returns its response to W_start in `unforced`. */
static void add_node(double *D, const relaxation *r, double inverse[RADAU_MAX_NODES][LANES],
                     const double *gain, double *unforced)
{
    for (int l = 0; l < LANES; l++) {
        unforced[l] = 0;
    }
    for (int j = 0; j < r->nodes; j++) {
        for (int l = 0; l < LANES; l++) {
            unforced[l] += inverse[j][l] * r->inflow[j];
        }
        D[j] += r->pace[j] * dot(inverse[j], gain, LANES);
    }
}

/* The states first .. first + count - 1, with count <= LANES. */
static void add_states(bvp_transfer *transfer, const relaxation *r, const bvp_filter *filter,
                       int first, int count)
{
    const int n = r->nodes;
    lane_matrix inverse;
    double rate[LANES];
    double gain[LANES];
    double unforced[LANES] = {0};
    for (int l = 0; l < LANES; l++) {
        rate[l] = l < count ? filter->rate[first + l] : 1;
        gain[l] = l < count ? filter->weight[first + l] * rate[l] : 0;
    }
    load_lanes(inverse, r, rate);
    invert_lanes(inverse, n);
    for (int i = 0; i < n; i++) {
        add_node(transfer->D + (size_t)i * n, r, inverse[i], gain, unforced);
        for (int k = first; k < first + count && k < transfer->in; k++) {
            transfer->C[i * transfer->in + k] = filter->weight[k] * unforced[k - first];
        }
    }
    for (int l = 0; l < count && first + l < transfer->out; l++) {
        transfer->phi[first + l] = transfer->in > 0 ? unforced[l] : 0;
        for (int j = 0; j < n; j++) {
            transfer->B[j * transfer->out + first + l] =
                inverse[n - 1][j][l] * rate[l] * r->pace[j];
        }
    }
}

static void build_bank(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                       double start, double length)
{
    const int n = rule->count;
    relaxation r = {.nodes = n, .S = start == 0 ? rule->derivative : rule->slope};
    for (int i = 0; i < n; i++) {
        r.pace[i] = length / (start + rule->node[i] * length);
        for (int j = 0; j < n; j++) {
            r.inflow[i] += r.S[i][j];
        }
    }
    const int solved = transfer->felt;
    for (int first = 0; first < solved; first += LANES) {
        add_states(transfer, &r, filter, first, solved - first < LANES ? solved - first : LANES);
    }
    double instant = filter->direct;
    for (int k = filter->count - 1; k >= solved; k--) {
        instant += filter->weight[k];
        if (k < transfer->out) {
            transfer->B[(n - 1) * transfer->out + k] = 1;
        }
    }
    for (int i = 0; i < n; i++) {
        const double factor = pow(start + rule->node[i] * length, filter->power);
        transfer->D[i * n + i] += instant;
        for (int j = 0; j < n; j++) {
            transfer->D[i * n + j] *= factor;
        }
        for (int k = 0; k < transfer->in; k++) {
            transfer->C[i * transfer->in + k] *= factor;
        }
    }
}

bvp_filter filter_integrator(void)
{
    return (bvp_filter){.fill = build_integrator, .integrator = true, .power = 1};
}

bvp_filter filter_bank(int count, const double *rate, const double *weight, double power,
                       double direct, double reach)
{
    return (bvp_filter){build_bank, false, count, rate, weight, power, direct, reach};
}

bool transfer_allocate(bvp_transfer *transfer, int nodes, int in, int out, arena *memory)
{
    const size_t n = nodes;
    *transfer = (bvp_transfer){.C = arena_doubles(memory, n * (in + n + out) + out)};
    return transfer->C != NULL;
}

void transfer_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length, int out)
{
    const size_t n = rule->count;
    transfer->felt = transfer_states_felt(filter, start, length);
    transfer->in = start > 0 ? transfer->felt : 0;
    transfer->out = out;
    transfer->D = transfer->C + n * transfer->in;
    transfer->B = transfer->D + n * n;
    transfer->phi = transfer->B + n * out;
    transfer_move(transfer, filter, rule, start, length);
}

void transfer_move(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length)
{
    const size_t n = rule->count;
    transfer->start = start;
    transfer->length = length;
    memset(transfer->D, 0, (n * (n + transfer->out) + transfer->out) * sizeof(double));
    filter->fill(transfer, filter, rule, start, length);
}

bvp_transfer *transfer_build(const bvp_filter *filter, const bvp_mesh *mesh, arena *memory)
{
    bvp_transfer *transfers = arena_alloc(memory, mesh->count, sizeof *transfers);
    for (int e = 0, in = 0; transfers && e < mesh->count; e++) {
        const bvp_element *element = &mesh->elements[e];
        const int out = e + 1 < mesh->count
                            ? transfer_states_felt(filter, element[1].start, element[1].length)
                            : 0;
        if (!transfer_allocate(&transfers[e], mesh->rule.count, in, out, memory)) {
            return NULL;
        }
        transfer_fill(&transfers[e], filter, &mesh->rule, element->start, element->length, out);
        in = out;
    }
    return transfers;
}

/* state = phi .* state + sum_i input[i] rows[i], growing or shrinking from `had` to `count`. */
static void advance(double *restrict state, int had, int count, const double *phi, int nodes,
                    const double *input, int stride, const double *rows)
{
    for (int k = 0; k < count; k++) {
        state[k] = k < had ? phi[k] * state[k] : 0;
    }
    for (int i = 0; i < nodes; i++, rows += count, input += stride) {
        for (int k = 0; k < count; k++) {
            state[k] += *input * rows[k];
        }
    }
}

double transfer_unforced(const bvp_transfer *transfer, int node, const double *state)
{
    return dot(transfer->C + (size_t)node * transfer->in, state, transfer->in);
}

void transfer_advance(const bvp_transfer *transfer, int nodes, const double *g, int g_stride,
                      double *state)
{
    advance(state, transfer->in, transfer->out, transfer->phi, nodes, g, g_stride, transfer->B);
}

void transfer_forward(const bvp_transfer *transfer, int nodes, const double *g, int g_stride,
                      double *a, int a_stride, double *state)
{
    for (int i = 0; i < nodes; i++, a += a_stride) {
        double sum = transfer_unforced(transfer, i, state);
        for (int j = 0; j < nodes; j++) {
            sum += transfer->D[i * nodes + j] * g[(size_t)j * g_stride];
        }
        *a = sum;
    }
    transfer_advance(transfer, nodes, g, g_stride, state);
}

void transfer_backward(const bvp_transfer *transfer, int nodes, const double *load, int load_stride,
                       double *b, int b_stride, double *state)
{
    for (int j = 0; j < nodes; j++, b += b_stride) {
        double sum = dot(transfer->B + (size_t)j * transfer->out, state, transfer->out);
        for (int i = 0; i < nodes; i++) {
            sum += transfer->D[i * nodes + j] * load[(size_t)i * load_stride];
        }
        *b = sum;
    }
    advance(state, transfer->out, transfer->in, transfer->phi, nodes, load, load_stride,
            transfer->C);
}
