/* fo_num, the scalar of callbacks: a value that carries its own derivative.
 *
 * + - * / and the <math.h> functions below work on it. Compare through fo_real(). Passing an
 * fo_num to any other function of a double drops the derivative, which the solver detects and
 * reports; fo_chain() adds a function of your own.
 *
 * Define FO_NO_MATH_NAMES first to leave sin, pow and the rest alone, and call fo_sin, fo_pow. */
#ifndef FRACOPT_NUM_H
#define FRACOPT_NUM_H

#include <math.h>

#define FO_PI 3.14159265358979323846

/* The imaginary part is a derivative times a step so small that its square is negligible. */
__extension__ typedef double _Complex fo_num;

/* The value of x, without its derivative. Below 1e-250 it is 0, so that x * x is never negative. */
static inline double fo_real(fo_num x)
{
    return fabs(__real__ x) < 1e-250 ? 0 : __real__ x;
}

/* f(x), given f and f' at fo_real(x). */
static inline fo_num fo_chain(fo_num x, double value, double slope)
{
    fo_num result = value;
    if (__imag__ x != 0) {
        __imag__ result = __imag__ x * slope;
    }
    return result;
}

/* The derivative of lgamma: the recurrence up to 10, then the asymptotic series. */
static inline double fo_digamma(double x)
{
    double sum = 0;
    if (x < 0) {
        sum = -FO_PI / tan(FO_PI * x);
        x = 1 - x;
    }
    while (x < 10) {
        sum -= 1 / x;
        x += 1;
    }
    const double z = 1 / (x * x);
    const double high = 1.0 / 240 - z * (1.0 / 132 - z * 691 / 32760);
    return sum + log(x) - 0.5 / x - z * (1.0 / 12 - z * (1.0 / 120 - z * (1.0 / 252 - z * high)));
}

/* Defines fo_NAME from the slope of NAME, written in the argument x and the value f. */
#define FO_LIFT_(name, slope)                                                                      \
    static inline fo_num fo_##name(fo_num argument)                                                \
    {                                                                                              \
        const double x = fo_real(argument);                                                        \
        const double f = name(x);                                                                  \
        return fo_chain(argument, f, __imag__ argument != 0 ? (slope) : 0);                        \
    }
FO_LIFT_(sqrt, 0.5 / f)
FO_LIFT_(cbrt, 1 / (3 * f * f))
FO_LIFT_(exp, f)
FO_LIFT_(exp2, log(2.0) * f)
FO_LIFT_(expm1, exp(x))
FO_LIFT_(log, 1 / x)
FO_LIFT_(log2, 1 / (log(2.0) * x))
FO_LIFT_(log10, 1 / (log(10.0) * x))
FO_LIFT_(log1p, 1 / (1 + x))
FO_LIFT_(sin, cos(x))
FO_LIFT_(cos, -sin(x))
FO_LIFT_(tan, 1 + f * f)
FO_LIFT_(asin, 1 / sqrt(1 - x * x))
FO_LIFT_(acos, -1 / sqrt(1 - x * x))
FO_LIFT_(atan, 1 / (1 + x * x))
FO_LIFT_(sinh, cosh(x))
FO_LIFT_(cosh, sinh(x))
FO_LIFT_(tanh, 1 / (cosh(x) * cosh(x)))
FO_LIFT_(asinh, 1 / hypot(x, 1))
FO_LIFT_(acosh, 1 / sqrt(x * x - 1))
FO_LIFT_(atanh, 1 / (1 - x * x))
FO_LIFT_(erf, 2 / sqrt(FO_PI) * exp(-(x * x)))
FO_LIFT_(erfc, -2 / sqrt(FO_PI) * exp(-(x * x)))
FO_LIFT_(tgamma, fo_digamma(x) * f)
FO_LIFT_(lgamma, fo_digamma(x))
FO_LIFT_(fabs, (x > 0) - (x < 0))
#undef FO_LIFT_

/* f(x, y), given f and its two partial derivatives at the real parts. */
static inline fo_num fo_chain2(fo_num x, fo_num y, double value, double by_x, double by_y)
{
    return fo_chain(x, value, by_x) + fo_chain(y, 0, by_y);
}

/* x to the power y; a negative x is allowed when y is a whole number. */
static inline fo_num fo_pow(fo_num x, fo_num y)
{
    const double base = fo_real(x);
    const double power = fo_real(y);
    if (power == 2 && __imag__ y == 0) {
        return fo_chain(x, base * base, 2 * base);
    }
    if (power == 3 && __imag__ y == 0) {
        return fo_chain(x, base * base * base, 3 * base * base);
    }
    const double f = pow(base, power);
    const double by_x = __imag__ x != 0 && power != 0 ? power * pow(base, power - 1) : 0;
    return fo_chain2(x, y, f, by_x, __imag__ y != 0 && f != 0 ? f * log(base) : 0);
}

/* The length of the vector (x, y). */
static inline fo_num fo_hypot(fo_num x, fo_num y)
{
    const double f = hypot(fo_real(x), fo_real(y));
    return f > 0 ? fo_chain2(x, y, f, fo_real(x) / f, fo_real(y) / f) : (fo_num)f;
}

/* The angle of the vector (x, y). */
static inline fo_num fo_atan2(fo_num y, fo_num x)
{
    const double square = fo_real(x) * fo_real(x) + fo_real(y) * fo_real(y);
    return fo_chain2(y, x, atan2(fo_real(y), fo_real(x)), fo_real(x) / square,
                     -fo_real(y) / square);
}

/* The smaller of x and y. */
static inline fo_num fo_fmin(fo_num x, fo_num y)
{
    return fo_real(y) < fo_real(x) ? y : x;
}

/* The larger of x and y. */
static inline fo_num fo_fmax(fo_num x, fo_num y)
{
    return fo_real(y) > fo_real(x) ? y : x;
}

#ifndef FO_NO_MATH_NAMES
#include <fracopt/num_names.h>
#endif

#endif
