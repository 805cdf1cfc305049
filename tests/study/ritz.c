/* The unknown g is a polynomial on each element of a mesh graded toward both ends. The cost is a
 * sum of squares that are linear in g and its integrals: a least-squares problem. */
#include "tests/study/ritz.h"

#include "lib/quadrature.h"

#include <fracopt/num.h>
#include <lapacke.h>
#include <stdlib.h>

enum {
    LAYERS = 22,
    ELEMENTS = 2 * LAYERS + 2,
    TERMS = 15, /* Legendre polynomials on an element */
    UNKNOWNS = ELEMENTS * TERMS,
    GAUSS = 20,
    REACH = 38, /* the tanh-sinh rule has the points -REACH .. REACH */
    POINTS = ELEMENTS * (2 * REACH + 1),
    MOST_SQUARES = 3,
    ORDERS = 12 /* in the Gauss rule over a range */
};
static const double tanh_sinh_step = 1.0 / 12;

/* (plain g + left I g + right I_right g + lesser S g - target)^2, where S is the mean of the
 * integrals of orders alpha - a, for a in a range that may vary with time. */
typedef struct square {
    double plain, left, right, lesser, target;
} square;

typedef struct ritz {
    double alpha, drift, slope;
    double instant, memory;       /* x = 1 + instant g + memory I g */
    double rate, end;             /* of tempering; or the exponent of a clock, and its last t */
    double lowest, highest, rise; /* a runs from lowest to highest, plus rise t */
    int squares;
    void (*integrand)(const struct ritz *r, double t, square *squares);
    double edge[ELEMENTS + 1], node[GAUSS], weight[GAUSS];
} ritz;

/* The Jacobi polynomials with parameters (-a, a) at 2 y - 1; for a = 0, Legendre's. */
static void jacobi(double a, double y, double *p)
{
    p[0] = 1;
    p[1] = 2 * y - 1 - a;
    for (int n = 2; n < TERMS; n++) {
        p[n] = ((2 * n - 1) * (2 * y - 1) * p[n - 1] - (n - 1 - a * a / (n - 1)) * p[n - 2]) / n;
    }
}

/* Adds I^alpha of an earlier element's polynomials, `gap` of its lengths beyond its end.
 * Each Gauss panel is at most twice as long as its distance from the kernel's pole. */
static void add_memory(const ritz *r, double length, double gap, double *values)
{
    const double factor = pow(length, r->alpha) / tgamma(r->alpha);
    double done = 0;
    while (done < 1) {
        const double width = fmin(2 * (gap + done), 1 - done);
        for (int i = 0; i < GAUSS; i++) {
            const double back = done + width * r->node[i];
            const double kernel = factor * width * r->weight[i] * pow(gap + back, r->alpha - 1);
            double p[TERMS];
            jacobi(0, 1 - back, p);
            for (int n = 0; n < TERMS; n++) {
                values[n] += kernel * p[n];
            }
        }
        done += 2 * (gap + done);
    }
}

/* Adds I^alpha of every basis function at fraction y of an element. */
static void left_integrals(const ritz *r, int element, double y, double values[][TERMS])
{
    const double into = y * (r->edge[element + 1] - r->edge[element]);
    jacobi(r->alpha, y, values[element]);
    for (int n = 0; n < TERMS; n++) {
        values[element][n] *= pow(into, r->alpha) * tgamma(n + 1) / tgamma(n + 1 + r->alpha);
    }
    for (int e = 0; e < element; e++) {
        const double length = r->edge[e + 1] - r->edge[e];
        add_memory(r, length, (r->edge[element] - r->edge[e + 1] + into) / length, values[e]);
    }
}

static void lesser_integrals(const ritz *r, int element, double y, double values[][TERMS])
{
    const int count = r->highest > r->lowest ? ORDERS : 1;
    const double t = r->edge[element] + y * (r->edge[element + 1] - r->edge[element]);
    double node[ORDERS];
    double weight[ORDERS];
    gauss_legendre(count, node, weight);
    for (int j = 0; j < count; j++) {
        double one[ELEMENTS][TERMS] = {{0}};
        ritz lesser = *r;
        lesser.alpha =
            fmax(0, r->alpha - (r->lowest + (r->highest - r->lowest) * node[j] + r->rise * t));
        left_integrals(&lesser, element, y, one);
        for (int k = 0; k < UNKNOWNS; k++) {
            values[k / TERMS][k % TERMS] += weight[j] * one[k / TERMS][k % TERMS];
        }
    }
}

/* Writes the rows of tanh-sinh point k of an element. The mesh is its own mirror image, so right
 * integrals are left ones at the mirrored point. */
static void write_rows(const ritz *r, int element, int k, double *matrix, double *target)
{
    const double stretched = FO_PI * sinh(k * tanh_sinh_step);
    const double y = 1 / (1 + exp(-stretched));
    const double mirrored = 1 / (1 + exp(stretched));
    const double length = r->edge[element + 1] - r->edge[element];
    const double root_weight =
        sqrt(length * tanh_sinh_step * FO_PI * cosh(k * tanh_sinh_step) * y * mirrored);
    double plain[ELEMENTS][TERMS] = {{0}};
    double left[ELEMENTS][TERMS] = {{0}};
    double right[ELEMENTS][TERMS] = {{0}};
    jacobi(0, y, plain[element]);
    left_integrals(r, element, y, left);
    left_integrals(r, ELEMENTS - 1 - element, mirrored, right);
    double lesser[ELEMENTS][TERMS] = {{0}};
    if (r->highest > 0) {
        lesser_integrals(r, element, y, lesser);
    }
    square squares[MOST_SQUARES];
    r->integrand(r, r->edge[element] + y * length, squares);
    for (int i = 0; i < r->squares; i++) {
        const square *s = &squares[i];
        target[i] = root_weight * s->target;
        for (int column = 0; column < UNKNOWNS; column++) {
            const int e = column / TERMS;
            const int n = column % TERMS;
            const double entry = s->plain * plain[e][n] + s->left * left[e][n] +
                                 s->lesser * lesser[e][n] +
                                 s->right * (n % 2 ? -1 : 1) * right[ELEMENTS - 1 - e][n];
            matrix[(size_t)column * POINTS * r->squares + i] = root_weight * entry;
        }
    }
}

/* Powers of 4, so that every edge and every distance between edges is exact. */
static void grade(double *edge)
{
    edge[0] = 0;
    edge[LAYERS + 1] = 0.5;
    for (int e = 0; e <= LAYERS; e++) {
        if (e > 0) {
            edge[e] = ldexp(1, -2 * (LAYERS + 1 - e));
        }
        edge[ELEMENTS - e] = 1 - edge[e];
    }
}

static double least_sum(ritz *r)
{
    const int rows = POINTS * r->squares;
    double *matrix = calloc((size_t)rows * (UNKNOWNS + 1), sizeof *matrix);
    if (!matrix) {
        return NAN;
    }
    double *target = matrix + (size_t)rows * UNKNOWNS;
    grade(r->edge);
    gauss_legendre(GAUSS, r->node, r->weight);
    for (int point = 0; point < POINTS; point++) {
        write_rows(r, point / (2 * REACH + 1), point % (2 * REACH + 1) - REACH,
                   matrix + point * r->squares, target + point * r->squares);
    }
    const int failed =
        LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', rows, UNKNOWNS, 1, matrix, rows, target, rows);
    double sum = failed ? NAN : 0;
    for (int i = UNKNOWNS; i < rows; i++) {
        sum += target[i] * target[i];
    }
    free(matrix);
    return sum;
}

/* With g = D^alpha x: x = 1 + I g and u = g - c x. */
static void regulator(const ritz *r, double t, square *squares)
{
    const double c = r->drift + r->slope * t;
    squares[0] = (square){.left = 1, .target = -1};
    squares[1] = (square){.plain = 1, .left = -c, .target = c};
}

static void two_sided(const ritz *r, double t, square *squares)
{
    (void)r;
    squares[0] = (square){.left = 1, .target = t * t};
    squares[1] = (square){.right = 1, .target = 1};
    squares[2] = (square){.plain = 1};
}

double ritz_regulator(double alpha, double drift, double slope)
{
    ritz r = {.alpha = alpha, .drift = drift, .slope = slope, .squares = 2, .integrand = regulator};
    return least_sum(&r) / 2;
}

double ritz_heat(double alpha, int n)
{
    return ritz_regulator(alpha, -pow(2 * (n + 1) * sin(FO_PI / (2 * (n + 1))), 2), 0);
}

double ritz_two_sided(double alpha)
{
    ritz r = {.alpha = alpha, .squares = 3, .integrand = two_sided};
    return least_sum(&r);
}

/* With g the rate. */
static void nonsingular(const ritz *r, double t, square *squares)
{
    (void)t;
    squares[0] = (square){.plain = r->instant, .left = r->memory, .target = -1};
    squares[1] = (square){.plain = 1 + r->instant, .left = r->memory, .target = -1};
}

double ritz_nonsingular(double alpha, double order_of_integral, double normalization)
{
    ritz r = {order_of_integral, .instant = (1 - alpha) / normalization,
              .memory = alpha / normalization, .squares = 2, .integrand = nonsingular};
    return least_sum(&r) / 2;
}

/* x = factor (1 + I g), and its derivative is factor gain g. */
static void weighted_regulator(double factor, double gain, square *squares)
{
    squares[0] = (square){.left = factor, .target = -factor};
    squares[1] = (square){.plain = factor * gain, .left = factor, .target = -factor};
}

static void tempered(const ritz *r, double t, square *squares)
{
    weighted_regulator(exp(-r->rate * t), 1, squares);
}

double ritz_tempered(double alpha, double rate)
{
    ritz r = {alpha, .rate = rate, .squares = 2, .integrand = tempered};
    return least_sum(&r) / 2;
}

/* In the time s = (psi - psi(1)) / range, the cost has the weight dt/ds. */
static void on_clock(const ritz *r, double s, square *squares)
{
    const double range = r->rate == 0 ? log(r->end) : (pow(r->end, r->rate) - 1) / r->rate;
    const double t = r->rate == 0 ? exp(range * s) : pow(1 + r->rate * range * s, 1 / r->rate);
    weighted_regulator(sqrt(range * pow(t, 1 - r->rate)), pow(range, -r->alpha), squares);
}

double ritz_on_clock(double alpha, double exponent, double end)
{
    ritz r = {alpha, .rate = exponent, .end = end, .squares = 2, .integrand = on_clock};
    return least_sum(&r) / 2;
}

/* x = 1 + I g at the highest order, so its derivative is S g. */
static void other_orders(const ritz *r, double t, square *squares)
{
    (void)r, (void)t;
    squares[0] = (square){.left = 1, .target = -1};
    squares[1] = (square){.left = 1, .lesser = 1, .target = -1};
}

double ritz_other_orders(double lowest, double highest, double rise)
{
    ritz r = {
        highest + fmax(rise, 0),  .lowest = lowest, .highest = highest, .rise = rise, .squares = 2,
        .integrand = other_orders};
    return least_sum(&r) / 2;
}
