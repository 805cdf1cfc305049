#include "formula/graph/operation.h"

#include <fracopt/num.h>
#include <fracopt/special.h>

#include <stdbool.h>

/* Infinite at every pole, so that its reciprocal is 0 there. */
static double gamma_with_poles(double x)
{
    return x <= 0 && x == floor(x) ? INFINITY : tgamma(x);
}

/* lgamma() would write the global signgam. Stirling's series takes over before Gamma overflows. */
static double log_gamma(double x)
{
    const double largest = 170;
    if (x < largest) {
        return log(fabs(gamma_with_poles(x)));
    }
    return (x - 0.5) * log(x) - x + log(2 * FO_PI) / 2 + (1 - 1 / (30 * x * x)) / (12 * x);
}

/* By reflection, the recurrence up to 15, and then the asymptotic series. */
static double trigamma(double x)
{
    const bool reflects = x < 0;
    double y = reflects ? 1 - x : x;
    double sum = 0;
    while (y < 15) {
        sum += 1 / (y * y);
        y += 1;
    }
    const double z = 1 / (y * y);
    const double tail = 1.0 / 42 - z * (1.0 / 30 - z * 5 / 66);
    sum += z / 2 + (1 + z * (1.0 / 6 - z * (1.0 / 30 - z * tail))) / y;
    return reflects ? pow(FO_PI / sin(FO_PI * x), 2) - sum : sum;
}

static double step_at(const step_table *table, double x)
{
    int low = 0;
    int high = table->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(table->knots[middle] <= x ? &low : &high) = middle;
    }
    return table->values[low];
}

static double (*const functions[OP_ADD])(double) = {
    [OP_ABS] = fabs,
    [OP_FLOOR] = floor,
    [OP_SQRT] = sqrt,
    [OP_CBRT] = cbrt,
    [OP_EXP] = exp,
    [OP_EXPM1] = expm1,
    [OP_LOG] = log,
    [OP_LOG1P] = log1p,
    [OP_SIN] = sin,
    [OP_COS] = cos,
    [OP_TAN] = tan,
    [OP_ASIN] = asin,
    [OP_ACOS] = acos,
    [OP_ATAN] = atan,
    [OP_SINH] = sinh,
    [OP_COSH] = cosh,
    [OP_TANH] = tanh,
    [OP_ASINH] = asinh,
    [OP_ACOSH] = acosh,
    [OP_ATANH] = atanh,
    [OP_ERF] = erf,
    [OP_ERFC] = erfc,
    [OP_GAMMA] = gamma_with_poles,
    [OP_LOG_GAMMA] = log_gamma,
    [OP_DIGAMMA] = fo_digamma,
    [OP_TRIGAMMA] = trigamma,
};

double operate(operation op, double a, double b, double c, const step_table *table)
{
    switch (op) {
    case OP_NEGATE:
        return -a;
    case OP_STEPS:
        return step_at(table, a);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_CHAIN:
        return a != 0 ? a * b : 0;
    case OP_POWER:
        return pow(a, b);
    case OP_ATAN2:
        return atan2(a, b);
    case OP_LESS:
        return a < b;
    case OP_LESS_EQUAL:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_BESSEL_J:
        return jn((int)a, b);
    case OP_BESSEL_Y:
        return yn((int)a, b);
    case OP_SELECT:
        return a != 0 ? b : c;
    case OP_MITTAG_LEFFLER:
        return fo_mittag_leffler(a, b, c);
    default:
        return functions[op](a);
    }
}
