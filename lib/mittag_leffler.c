/* E(z) is the integral of e^s s^-beta / (1 - z s^-alpha) / (2 pi i) around the negative axis.
 * The power series and the asymptotic series are used where they converge at once without
 * cancelling, and the integral everywhere else. */
#include <fracopt/special.h>

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>

static const long double pi = 3.141592653589793238462643383279502884L;
static const double negligible = DBL_EPSILON / 16;

enum {
    MAX_TERMS = 64,
    MAX_CANCELLATION = 32,
    MAX_NODES = 20000,
    MAX_POLES = 1000
};

/* The poles lie on the circle |s| = |z|^(1/alpha). Its radius goes into an exponent, hence the
 * long doubles. */
typedef struct arguments {
    double alpha, beta, z;
    long double radius, log_radius;
} arguments;

/* The line Re w = shift, for s = w^2. Poles more than `margin` to its left cannot be felt. */
typedef struct contour {
    double shift, step, margin;
} contour;

typedef struct series_term {
    long double value;
    long double envelope; /* without the sine that can make one term vanish */
} series_term;

static long double wide_gamma(long double x)
{
    return x < 30 ? tgamma((double)x) : tgammal(x);
}

/* power / Gamma(beta + alpha k). Whole parts stay out of the sine, which keeps it accurate beside
 * the poles of Gamma. */
static series_term term_at(const arguments *of, int k, long double power)
{
    const long double x = of->beta + (long double)of->alpha * k;
    if (x > 0.5) {
        const long double value = power / wide_gamma(x);
        return (series_term){value, fabsl(value)};
    }
    const long double part = remainder(of->beta, 1) + (long double)remainder(of->alpha, 1) * k;
    const double offset = (double)remainderl(part, 1);
    const double sign = fmodl(roundl(x - offset), 2) == 0 ? 1 : -1;
    const long double scaled = power * wide_gamma(1 - x) / pi;
    return (series_term){offset == 0 ? 0 : sign * sin((double)pi * offset) * scaled, fabsl(scaled)};
}

/* Adds the power series (direction 1) or the asymptotic series (direction -1) to *sum.
 * Returns whether the result is accurate. */
static bool add_series(const arguments *of, int direction, long double *sum)
{
    const long double ratio = direction > 0 ? of->z : 1.0L / of->z;
    long double power = direction > 0 ? 1 : -ratio;
    long double magnitude = fabsl(*sum);
    for (int k = direction > 0 ? 0 : 1; k < MAX_TERMS; k++) {
        const series_term term = term_at(of, direction * k, power);
        *sum += term.value;
        magnitude += fabsl(term.value);
        if (term.envelope <= negligible * fabsl(*sum)) {
            return magnitude <= MAX_CANCELLATION * fabsl(*sum);
        }
        power *= ratio;
    }
    return false;
}

/* The angle of a pole in the upper half plane, over pi. The pole exists while this is below 1. */
static long double pole_turn(const arguments *of, int index)
{
    return (2.0L * index + (of->z < 0)) / of->alpha;
}

/* The pole in the plane of w. */
static double complex pole_root(const arguments *of, int index)
{
    return sqrt((double)of->radius) * cexp(I * (double)(pi * pole_turn(of, index) / 2));
}

/* The real part of share * s^(1 - beta) e^s / alpha, for a pole and its conjugate. */
static long double residue(const arguments *of, int index, double complex share)
{
    const long double turn = pole_turn(of, index);
    const long double rest = 1.0L - of->beta;
    const long double size = expl(of->radius * sinl(pi * (0.5L - turn)) + rest * of->log_radius);
    const long double phase = of->radius * sinl(pi * turn) + rest * pi * turn;
    const long double wave = creal(share) * cosl(phase) - cimag(share) * sinl(phase);
    return (turn > 0 ? 2 : 1) * size * wave / of->alpha;
}

/* All residues, or with a contour, what its midpoint rule misses of each: the whole residue far to
 * the right of the line, and none of it far to the left. */
static long double residues(const arguments *of, const contour *line)
{
    long double sum = 0;
    for (int index = 0; pole_turn(of, index) < 1 && isfinite(sum); index++) {
        if (!line) {
            sum += residue(of, index, 1);
            continue;
        }
        const double complex offset = pole_root(of, index) - line->shift;
        if (creal(offset) > -line->margin) {
            sum += residue(of, index, 1 / (1 + cexp(-2 * (double)pi * offset / line->step)));
        }
    }
    return sum;
}

/* Passes the saddle point of e^s s^-beta, where nothing cancels, and keeps clear of the poles. */
static contour choose_contour(const arguments *of)
{
    double shift = sqrt(fmax(of->beta, of->beta < -1 ? 0.5 : 1.2));
    for (int index = (int)(of->alpha / 2); index >= 0; index--) {
        const double pole = creal(pole_root(of, index));
        if (pole_turn(of, index) < 1 && fabs(pole - shift) < 0.03) {
            shift = pole + 0.03;
        }
    }
    /* The rule's error is the integrand at the margin times exp(-2 pi margin / step). */
    const double margin = fmin(0.8 * shift, 3);
    const double growth =
        margin * (margin - 2 * shift) - 2 * fmax(of->beta, 0) * log1p(-margin / shift);
    return (contour){shift, 2 * (double)pi * margin / (40 + fmax(growth, 0)), margin};
}

/* Beside alpha = 1 and a whole beta = m <= 1, E is close to the tiny z^(1 - m) e^z. That part is
 * taken out of the integrand, since it would come from cancellation alone. */
static bool nearly_exponential(const arguments *of)
{
    return of->z < -1 && of->beta < 1.5 && fabs(of->alpha - 1) < 0.05 &&
           fabs(remainder(of->beta, 1)) < 0.05;
}

static double complex complex_expm1(double complex x)
{
    return 2 * cexp(x / 2) * csinh(x / 2);
}

/* The integrand in w, over exp(log_scale). */
static double complex integrand(const arguments *of, double complex w, double log_scale)
{
    const double complex s = w * w;
    const double complex log_s = 2 * (log(cabs(w)) + I * carg(w));
    const double complex above = 2 * w * cexp(s - of->beta * log_s - log_scale);
    if (!nearly_exponential(of)) {
        /* For a small alpha, s^-alpha is close to 1. */
        return above / (of->alpha < 0.1 ? (1 - of->z) - of->z * complex_expm1(-of->alpha * log_s)
                                        : 1 - of->z * cexp(-of->alpha * log_s));
    }
    const double complex by_beta = complex_expm1(remainder(of->beta, 1) * log_s);
    const double complex by_alpha = complex_expm1((1 - of->alpha) * log_s);
    return above * ((1 + by_beta) * by_alpha * of->z / (s - of->z) - by_beta) /
           (1 - of->z / s * (1 + by_alpha));
}

static long double by_contour(const arguments *of)
{
    const contour line = choose_contour(of);
    const double log_scale = of->beta * (1 - log(fmax(fabs(of->beta), 1)));
    double sum = 0;
    double magnitude = 0;
    for (int j = 0; j < MAX_NODES; j++) {
        const double height = (j + 0.5) * line.step;
        const double complex term = integrand(of, line.shift + I * height, log_scale);
        const double size = fabs(creal(term)) + fabs(cimag(term));
        sum += creal(term);
        magnitude += size;
        if (height * height > of->alpha - of->beta && size <= negligible * magnitude) {
            return (sum == 0 ? 0 : sum * line.step / pi * expl(log_scale)) + residues(of, &line);
        }
    }
    return NAN;
}

/* z^(1 - m) e^z for the whole number m nearest to beta, and z < 0. */
static long double exponential_part(const arguments *of)
{
    const double power = 1 - round(of->beta);
    return (fmod(power, 2) == 0 ? 1 : -1) * expl(of->z + power * logl(-of->z));
}

static long double evaluate(const arguments *of)
{
    long double sum = 0;
    if (of->radius < 2 + 4 * of->alpha * of->alpha + fmax(of->beta, 0)) {
        if (add_series(of, 1, &sum) || of->alpha > MAX_POLES) {
            return sum;
        }
    } else if (of->radius > 30) {
        sum = residues(of, NULL);
        if (isinf(sum) || add_series(of, -1, &sum)) {
            return sum;
        }
    }
    return by_contour(of) + (nearly_exponential(of) ? exponential_part(of) : 0);
}

double fo_mittag_leffler(double alpha, double beta, double z)
{
    if (!(alpha > 0) || !isfinite(alpha) || !isfinite(beta) || isnan(z)) {
        return NAN;
    }
    if (isinf(z)) {
        const bool decays = alpha < 2 || (alpha == 2 && beta > 1);
        const double far_left = decays ? 0 : NAN;
        return z > 0 ? z : far_left;
    }
    if (alpha == 1 && beta == 1) {
        return exp(z);
    }
    const long double log_radius = logl(fabs(z)) / alpha;
    const long double radius = alpha == 2 ? sqrtl(fabs(z)) : fminl(expl(log_radius), 1e300);
    const arguments of = {alpha, beta, z, radius, log_radius};
    return (double)(z == 0 ? term_at(&of, 0, 1).value : evaluate(&of));
}
