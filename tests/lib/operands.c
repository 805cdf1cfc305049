#include "tests/lib/operands.h"

#include "lib/moments.h"
#include "tests/support/testing.h"

#include <fracopt/special.h>

static fo_num power_value(fo_num t, void *data)
{
    const power *f = data;
    const fo_num r = f->direction * (t - f->origin);
    return fo_real(r) < 0 ? 0 : pow(r, f->exponent);
}

static double power_derivative(double t, int k, void *data)
{
    const power *f = data;
    return pow(f->direction, k) * power_exact(f, -k, t);
}

fo_operand *power_operand(power *f, double start, double end, int derivatives)
{
    return derivatives == ON_FO_NUM
               ? fo_operand_create(start, end, power_value, f, NULL)
               : fo_operand_create_plain(start, end, power_derivative, derivatives, f, NULL);
}

double power_exact(const power *f, double s, double t)
{
    const double r = f->direction * (t - f->origin);
    const double factor = tgamma(f->exponent + 1) * reciprocal_gamma(f->exponent + 1 + s);
    return r < 0 || factor == 0 ? 0 : factor * pow(r, f->exponent + s);
}

static fo_num wave_value(fo_num t, void *data)
{
    const wave *f = data;
    return sin(f->frequency * t + f->phase);
}

static double wave_derivative(double t, int k, void *data)
{
    const wave *f = data;
    const double angle = f->frequency * t + f->phase;
    return pow(f->frequency, k) * (k % 4 < 2 ? 1 : -1) * (k % 2 ? cos(angle) : sin(angle));
}

fo_operand *wave_operand(wave *f, double start, double end, int derivatives)
{
    return derivatives == ON_FO_NUM
               ? fo_operand_create(start, end, wave_value, f, NULL)
               : fo_operand_create_plain(start, end, wave_derivative, derivatives, f, NULL);
}

double wave_exact(const wave *f, double s, double t)
{
    const double angle = f->frequency * t;
    const double of_sine = angle * fo_mittag_leffler(2, 2 + s, -angle * angle);
    const double of_cosine = fo_mittag_leffler(2, 1 + s, -angle * angle);
    return pow(t, s) * (cos(f->phase) * of_sine + sin(f->phase) * of_cosine);
}

fo_operator_kind kind_of(double s, bool right)
{
    if (s > 0) {
        return right ? FO_RIGHT_INTEGRAL : FO_INTEGRAL;
    }
    return right ? FO_RIGHT_RL : FO_RL;
}

fo_estimate must_evaluate(const fo_operand *x, fo_operator_kind kind, double order, double t,
                          double tolerance)
{
    fo_estimate result;
    fo_error error = {0};
    const fo_code code = fo_operand_evaluate(x, kind, order, t, tolerance, &result, &error);
    ck_assert_msg(code == FO_OK, "kind %d, order %g: %s", (int)kind, order, error.message);
    return result;
}

fo_estimate must_expand(fo_expansion *e, const fo_operand *x, double t)
{
    fo_estimate result;
    fo_error error = {0};
    const fo_code code = fo_expansion_evaluate(e, x, t, &result, &error);
    fo_expansion_free(e);
    ck_assert_msg(code == FO_OK, "%s", error.message);
    return result;
}
