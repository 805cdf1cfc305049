#include "tests/formula/random_formula.h"

#include "tests/support/testing.h"

enum {
    DEPTH = 4
};

typedef struct drawing {
    uint64_t seed;
    const fo_num *inputs;
    FILE *text;
} drawing;

static int draw(drawing *d, int choices)
{
    return (int)random_between(&d->seed, 0, choices);
}

static void say(const drawing *d, const char *words)
{
    if (d->text) {
        (void)fputs(words, d->text);
    }
}

/* Each has a closed form in the functions of fo_num. */
static fo_num bessel_j0(fo_num x)
{
    return fo_chain(x, j0(fo_real(x)), -j1(fo_real(x)));
}

static fo_num bessel_y1(fo_num x)
{
    return fo_chain(x, y1(fo_real(x)), y0(fo_real(x)) - y1(fo_real(x)) / fo_real(x));
}

static fo_num leffler_half(fo_num x)
{
    return exp(x * x) * erfc(-x);
}

static fo_num leffler_two_two(fo_num x)
{
    return sinh(sqrt(x)) / sqrt(x);
}

static fo_num cotangent(fo_num x)
{
    return cos(x) / sin(x);
}

static fo_num hyperbolic_secant(fo_num x)
{
    return 1 / cosh(x);
}

static fo_num gamma_below_zero(fo_num x)
{
    return tgamma(-1.5 + x / 4);
}

static fo_num tent(fo_num x)
{
    return fo_real(x) < 0.2 ? fmax(x, -0.5) + 0.5 : 0.7 - 2 * (fmin(x, 0.6) - 0.2);
}

/* The argument is shift + 0.9 sin(a), which keeps it in the function's domain. */
static const struct {
    const char *opening;
    fo_num (*function)(fo_num);
    double shift;
} functions[] = {
    {"sqrt(", fo_sqrt, 1},
    {"cbrt(", fo_cbrt, -1},
    {"exp(", fo_exp, 0},
    {"exp2(", fo_exp2, 0},
    {"expm1(", fo_expm1, 0},
    {"log(", fo_log, 1},
    {"log2(", fo_log2, 1},
    {"log10(", fo_log10, 1},
    {"log1p(", fo_log1p, 0},
    {"sin(", fo_sin, 0},
    {"cos(", fo_cos, 0},
    {"tan(", fo_tan, 0},
    {"asin(", fo_asin, 0},
    {"acos(", fo_acos, 0},
    {"atan(", fo_atan, 0},
    {"sinh(", fo_sinh, 0},
    {"cosh(", fo_cosh, 0},
    {"tanh(", fo_tanh, 0},
    {"asinh(", fo_asinh, 0},
    {"acosh(", fo_acosh, 2},
    {"atanh(", fo_atanh, 0},
    {"erf(", fo_erf, 0},
    {"erfc(", fo_erfc, 0},
    {"Gamma(", fo_tgamma, 2},
    {"loggamma(", fo_lgamma, 20},
    {"abs(", fo_fabs, 0},
    {"cot(", cotangent, 1},
    {"sech(", hyperbolic_secant, 0},
    {"besselj(0, ", bessel_j0, 0},
    {"bessely(1, ", bessel_y1, 2},
    {"mittag_leffler(1, 1, ", fo_exp, 0},
    {"mittag_leffler(0.5, 1, ", leffler_half, -1},
    {"mittag_leffler(2, 2, ", leffler_two_two, 2},
};

static fo_num draw_formula(drawing *d, int depth);

static fo_num draw_bounded(drawing *d, int depth, double shift)
{
    if (d->text) {
        (void)fprintf(d->text, "(%g + 0.9*sin(", shift);
    }
    const fo_num a = draw_formula(d, depth);
    say(d, "))");
    return shift + 0.9 * sin(a);
}

static fo_num draw_function(drawing *d, int depth)
{
    const int choice = draw(d, COUNT_OF(functions) + 2);
    if (choice < COUNT_OF(functions)) {
        say(d, functions[choice].opening);
        const fo_num a = draw_bounded(d, depth, functions[choice].shift);
        say(d, ")");
        return functions[choice].function(a);
    }
    const int is_table = choice == COUNT_OF(functions);
    say(d, is_table ? "interpolate(" : "Gamma(-1.5 + ");
    const fo_num a = draw_bounded(d, depth, 0);
    say(d, is_table ? ", [-0.5, 0.2, 0.6], [0, 0.7, -0.1])" : "/4)");
    return is_table ? tent(a) : gamma_below_zero(a);
}

static fo_num draw_pair(drawing *d, int depth)
{
    static const char *const parts[][2] = {
        {"(", " + "},   {"(", " - "}, {"(", "*"},       {"(", "*"},       {"min(", ", "},
        {"max(", ", "}, {"(", "/"},   {"hypot(", ", "}, {"atan2(", ", "}, {"(", "^"}};
    const int choice = draw(d, COUNT_OF(parts));
    say(d, parts[choice][0]);
    const fo_num a = choice == 9 ? draw_bounded(d, depth, 1.5) : draw_formula(d, depth);
    say(d, parts[choice][1]);
    const fo_num b = choice >= 6 ? draw_bounded(d, depth, 1.5) : draw_formula(d, depth);
    say(d, ")");
    const fo_num results[] = {a + b,      a - b, a * b,       a * b,       fmin(a, b),
                              fmax(a, b), a / b, hypot(a, b), atan2(a, b), pow(a, b)};
    return results[choice];
}

static fo_num draw_power(drawing *d, int depth)
{
    static const double powers[] = {2, 3, 5, -1, -2, 0.5, 1.5, 0, 1};
    const double power = powers[draw(d, COUNT_OF(powers))];
    say(d, "(-");
    const fo_num a = draw_bounded(d, depth, 1.2);
    if (d->text) {
        (void)fprintf(d->text, "**%g)", power);
    }
    return -pow(a, power);
}

/* The branch that is not taken is NaN, and must not spoil the derivatives. */
static fo_num draw_choice(drawing *d, int depth)
{
    const int k = draw(d, FORMULA_INPUTS - 1);
    const fo_num x = d->inputs[k];
    if (d->text) {
        (void)fprintf(d->text, "if(%c > 0, %c^2.5, (-%c)^3.5*", "xyz"[k], "xyz"[k], "xyz"[k]);
    }
    const fo_num a = draw_formula(d, depth);
    say(d, ")");
    return fo_real(x) > 0 ? pow(x, 2.5) : pow(-x, 3.5) * a;
}

static fo_num draw_formula(drawing *d, int depth)
{
    static const char *const leaves[] = {"x", "y", "z", "t", "0.7", "2"};
    const int choice = draw(d, 10);
    if (depth == 0 || (choice == 0 && depth < DEPTH)) {
        const int leaf = draw(d, COUNT_OF(leaves));
        say(d, leaves[leaf]);
        return leaf < FORMULA_INPUTS ? d->inputs[leaf] : (leaf == FORMULA_INPUTS ? 0.7 : 2);
    }
    if (choice < 5) {
        return draw_pair(d, depth - 1);
    }
    if (choice < 8) {
        return draw_function(d, depth - 1);
    }
    return (choice == 8 ? draw_power : draw_choice)(d, depth - 1);
}

fo_num random_formula(uint64_t seed, const fo_num *inputs, FILE *text)
{
    return draw_formula(&(drawing){seed, inputs, text}, DEPTH);
}
