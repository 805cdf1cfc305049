/* At each grid point the unknowns are the states x, the control u and the rates r, with
 *
 *   f(t_i, x_i, u_i) - r_i = 0,   x(0) + sum_j w_ij r_j - x_i = 0.
 *
 * With the rates as unknowns the dense weights w enter once for each state, not once for each
 * entry of the Jacobian of f, and they are constant. The cost takes the trapezoid rule. */
#include "bench/baseline.h"

#include "lib/arena.h"

#include <IpStdCInterface.h>
#include <math.h>
#include <string.h>

typedef struct transcription {
    const model *m;
    int points;
    int inputs, width; /* of a point: x and u; x, u and r */
    double h;
    double *power;        /* k^(alpha + 1) */
    double scale;         /* of the weights w */
    model_values *values; /* at each point */
} transcription;

/* Ipopt asks for a matrix's pattern once, and for its values after that. */
typedef struct triplets {
    Index *row, *column;
    Number *value;
    int count;
} triplets;

static void put(triplets *matrix, int row, int column, double value)
{
    if (matrix->value) {
        matrix->value[matrix->count] = value;
    } else if (matrix->row) {
        matrix->row[matrix->count] = row;
        matrix->column[matrix->count] = column;
    }
    matrix->count++;
}

static double trapezoid_weight(const transcription *g, int i)
{
    return i == 0 || i == g->points - 1 ? g->h / 2 : g->h;
}

/* I^alpha at point i of the hat function of point j <= i. */
static double product_weight(const transcription *g, int i, int j)
{
    if (j == i) {
        return i > 0 ? g->scale : 0;
    }
    const double *power = g->power + i - j;
    if (j == 0) {
        return g->scale * (power[-1] - (i - 1 - g->m->alpha) * power[0] / i);
    }
    return g->scale * (power[1] - 2 * power[0] + power[-1]);
}

static const transcription *evaluated(UserDataPtr data, const Number *z, Bool changed)
{
    const transcription *g = data;
    for (int i = 0; z && changed && i < g->points; i++) {
        memset(&g->values[i], 0, sizeof g->values[i]);
        g->m->evaluate(i * g->h, z + i * g->width, &g->values[i]);
    }
    return g;
}

static void write_jacobian(const transcription *g, triplets *matrix)
{
    const int states = g->m->states;
    for (int i = 0; i < g->points; i++) {
        for (int k = 0; k < states; k++) {
            const int row = i * states + k;
            for (int j = 0; j < g->inputs; j++) {
                put(matrix, 2 * row, i * g->width + j, g->values[i].first[k][j]);
            }
            put(matrix, 2 * row, i * g->width + g->inputs + k, -1);
            put(matrix, 2 * row + 1, i * g->width + k, -1);
            for (int j = 0; j <= i; j++) {
                put(matrix, 2 * row + 1, j * g->width + g->inputs + k, product_weight(g, i, j));
            }
        }
    }
}

static void write_hessian(const transcription *g, double factor, const Number *multiplier,
                          triplets *matrix)
{
    const int states = g->m->states;
    for (int i = 0; i < g->points; i++) {
        const model_values *v = &g->values[i];
        for (int a = 0; a < g->inputs; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = factor * trapezoid_weight(g, i) * v->second[states][a][b];
                for (int k = 0; multiplier && k < states; k++) {
                    sum += multiplier[2 * (i * states + k)] * v->second[k][a][b];
                }
                put(matrix, i * g->width + a, i * g->width + b, sum);
            }
        }
    }
}

/* NOLINTBEGIN(readability-non-const-parameter): Ipopt sets these signatures. */
static Bool cost(Index n, Number *z, Bool changed, Number *sum, UserDataPtr data)
{
    const transcription *g = evaluated(data, z, changed);
    *sum = 0;
    for (int i = 0; i < n / g->width; i++) {
        *sum += trapezoid_weight(g, i) * g->values[i].value[g->m->states];
    }
    return TRUE;
}

static Bool gradient(Index n, Number *z, Bool changed, Number *out, UserDataPtr data)
{
    const transcription *g = evaluated(data, z, changed);
    for (int k = 0; k < n; k++) {
        const int i = k / g->width;
        const int j = k % g->width;
        out[k] = j < g->inputs ? trapezoid_weight(g, i) * g->values[i].first[g->m->states][j] : 0;
    }
    return TRUE;
}

static Bool constraints(Index n, Number *z, Bool changed, Index m, Number *out, UserDataPtr data)
{
    const transcription *g = evaluated(data, z, changed);
    (void)n;
    for (int row = 0; row < m / 2; row++) {
        const int i = row / g->m->states;
        const int k = row % g->m->states;
        const Number *rate = z + g->inputs + k;
        double sum = g->m->initial[k] - z[i * g->width + k];
        for (int j = 0; j <= i; j++) {
            sum += product_weight(g, i, j) * rate[j * g->width];
        }
        out[2 * row] = g->values[i].value[k] - rate[i * g->width];
        out[2 * row + 1] = sum;
    }
    return TRUE;
}

static Bool jacobian(Index n, Number *z, Bool changed, Index m, Index count, Index *row,
                     Index *column, Number *value, UserDataPtr data)
{
    triplets matrix = {row, column, value, 0};
    (void)n, (void)m;
    write_jacobian(evaluated(data, z, changed), &matrix);
    return matrix.count == count;
}

static Bool hessian(Index n, Number *z, Bool changed, Number factor, Index m, Number *multiplier,
                    Bool new_multiplier, Index count, Index *row, Index *column, Number *value,
                    UserDataPtr data)
{
    triplets matrix = {row, column, value, 0};
    (void)n, (void)m, (void)new_multiplier;
    write_hessian(evaluated(data, z, changed), factor, multiplier, &matrix);
    return matrix.count == count;
}
/* NOLINTEND(readability-non-const-parameter) */

static IpoptProblem create_program(const transcription *g, arena *memory)
{
    const int n = g->points * g->width;
    const int m = 2 * g->points * g->m->states;
    double *lower = arena_doubles(memory, n);
    double *upper = arena_doubles(memory, n);
    double *zero = arena_doubles(memory, m);
    if (memory->failed) {
        return NULL;
    }
    for (int k = 0; k < n; k++) {
        const bool control = k % g->width == g->m->states;
        lower[k] = control ? g->m->lower : -INFINITY;
        upper[k] = control ? g->m->upper : INFINITY;
    }
    triplets first = {0};
    triplets second = {0};
    write_jacobian(g, &first);
    write_hessian(g, 0, NULL, &second);
    return CreateIpoptProblem(n, lower, upper, m, zero, zero, first.count, second.count, 0, cost,
                              constraints, gradient, jacobian, hessian);
}

/* Starts from constant states, as fracopt gets no guess either. */
static double optimize(transcription *g, arena *memory)
{
    double *z = arena_doubles(memory, (size_t)g->points * g->width);
    IpoptProblem program = create_program(g, memory);
    if (!program) {
        return NAN;
    }
    for (int i = 0; i < g->points; i++) {
        memcpy(z + i * g->width, g->m->initial, g->m->states * sizeof *z);
    }
    AddIpoptIntOption(program, "print_level", 0);
    AddIpoptStrOption(program, "sb", "yes");
    double optimum = NAN;
    const int status = IpoptSolve(program, z, NULL, &optimum, NULL, NULL, NULL, g);
    FreeIpoptProblem(program);
    return status == Solve_Succeeded ? optimum : NAN;
}

double baseline_cost(const model *m, int steps)
{
    arena memory = {0};
    transcription g = {.m = m,
                       .points = steps + 1,
                       .inputs = m->states + 1,
                       .width = 2 * m->states + 1,
                       .h = m->horizon / steps,
                       .power = arena_doubles(&memory, steps + 2),
                       .scale = pow(m->horizon / steps, m->alpha) / tgamma(m->alpha + 2)};
    g.values = arena_alloc(&memory, g.points, sizeof *g.values);
    double optimum = NAN;
    if (!memory.failed) {
        for (int k = 0; k <= g.points; k++) {
            g.power[k] = pow(k, m->alpha + 1);
        }
        optimum = optimize(&g, &memory);
    }
    arena_free(&memory);
    return optimum;
}
