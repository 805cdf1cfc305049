#include "bench/baseline.h"

#include <fracopt/num.h>

/* The running cost 1/2 |z|^2. */
static void half_square(int states, const double *z, model_values *out)
{
    for (int i = 0; i <= states; i++) {
        out->value[states] += z[i] * z[i] / 2;
        out->first[states][i] = z[i];
        out->second[states][i][i] = 1;
    }
}

static void add_linear(model_values *out, int output, double factor, const double *z, int i)
{
    out->value[output] += factor * z[i];
    out->first[output][i] += factor;
}

/* Adds factor z_i z_j, for i >= j. */
static void add_product(model_values *out, int output, double factor, const double *z, int i, int j)
{
    add_linear(out, output, factor * z[j], z, i);
    out->first[output][j] += factor * z[i];
    out->second[output][i][j] += i == j ? 2 * factor : factor;
}

static void agrawal(double t, const double *z, model_values *out)
{
    (void)t;
    add_linear(out, 0, -1, z, 0);
    add_linear(out, 0, 1, z, 1);
    half_square(1, z, out);
}

static void van_der_pol(double t, const double *z, model_values *out)
{
    (void)t;
    add_linear(out, 0, 1, z, 1);
    out->value[1] = (1 - z[0] * z[0]) * z[1] - z[0] + z[2];
    out->first[1][0] = -2 * z[0] * z[1] - 1;
    out->first[1][1] = 1 - z[0] * z[0];
    out->first[1][2] = 1;
    out->second[1][0][0] = -2 * z[1];
    out->second[1][1][0] = -2 * z[0];
    half_square(2, z, out);
}

static void bang_bang(double t, const double *z, model_values *out)
{
    static const double factors[3][3] = {{0, 1, -1}, {0, 0, -1}, {1, -1, 1}};
    (void)t;
    for (int k = 0; k < 9; k++) {
        add_linear(out, k / 3, factors[k / 3][k % 3], z, k % 3);
    }
}

static void rsv_treatment(double t, const double *z, model_values *out)
{
    enum {
        S,
        E,
        I,
        R,
        U,
        COST = U
    };
    const double alpha = 0.995;
    const double m = pow(0.0113, alpha);
    const double n = pow(36, alpha);
    const double e = pow(91, alpha);
    const double g = pow(1.8, alpha);
    const double season = 1 + 0.167 * cos(2 * FO_PI * t + FO_PI / 2);
    const double b = pow(85, alpha) * season;
    out->value[S] = m * season;
    add_linear(out, S, -m, z, S);
    add_product(out, S, -b, z, I, S);
    add_linear(out, S, g, z, R);
    add_product(out, E, b, z, I, S);
    add_linear(out, E, -m - e, z, E);
    add_linear(out, I, e, z, E);
    add_linear(out, I, -m - n, z, I);
    add_product(out, I, -1, z, U, I);
    add_linear(out, R, n, z, I);
    add_product(out, R, 1, z, U, I);
    add_linear(out, R, -m - g, z, R);
    add_linear(out, COST, 1, z, I);
    add_product(out, COST, 0.001, z, U, U);
}

/* The cost of bang-bang is 8/3 sqrt(2 / pi) - 5/2. */
const model models[MODEL_COUNT] = {
    {"agrawal", 1, 0.5, 1, {1}, -INFINITY, INFINITY, 0.135343662502, 1e-12, agrawal},
    {"van-der-pol", 2, 0.9, 5, {1, 0}, -INFINITY, INFINITY, 1.3208136656, 1e-10, van_der_pol},
    {"bang-bang", 2, 0.5, 2, {0, 1}, 0, 1, -0.3723078378590257, 1e-15, bang_bang},
    {"rsv-treatment",
     4,
     0.995,
     5,
     {0.426282, 0.0109566, 0.0275076, 0.535254},
     0,
     1,
     0.1343730,
     1e-7,
     rsv_treatment},
};
