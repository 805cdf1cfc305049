#include "lib/fit.h"

#include <float.h>
#include <math.h>

double fit_jitter(const double *samples, double time, double width)
{
    double low = samples[0];
    double high = samples[0];
    for (int j = 1; j < FIT_TERMS; j++) {
        low = fmin(low, samples[j]);
        high = fmax(high, samples[j]);
    }
    return (high - low) * fmin(1, DBL_EPSILON * (1 + fabs(time) / width));
}

/* Clenshaw's recurrence. */
static double fit_value(const fit *f, double place)
{
    double sum = 0;
    double previous = 0;
    for (int k = FIT_TERMS - 1; k >= 0; k--) {
        const double next = f->coefficient[k] + (2 * k + 1.0) / (k + 1) * (2 * place - 1) * sum -
                            (k + 1.0) / (k + 2) * previous;
        previous = sum;
        sum = next;
    }
    return sum;
}

static void add_transform(fit *f, const radau_rule *rule, const double *values)
{
    for (int k = 0; k < FIT_TERMS; k++) {
        double sum = 0;
        for (int j = 0; j < FIT_TERMS; j++) {
            sum += rule->legendre[k][j] * values[j];
        }
        f->coefficient[k] += sum;
    }
}

fit fit_samples(const radau_rule *rule, const double *samples, double noise)
{
    fit f = {0};
    add_transform(&f, rule, samples);
    /* A second pass removes the rounding of the rule, which is well above that of the samples. */
    double residuals[FIT_TERMS];
    for (int j = 0; j < FIT_TERMS; j++) {
        residuals[j] = samples[j] - fit_value(&f, rule->node[j]);
        f.noise = fmax(f.noise, noise + DBL_EPSILON * fabs(samples[j]));
    }
    add_transform(&f, rule, residuals);
    const double tail = fabs(f.coefficient[FIT_TERMS - 2]) + fabs(f.coefficient[FIT_TERMS - 1]);
    f.misfit = isfinite(tail) ? tail : INFINITY;
    return f;
}

void fit_check(fit *f, double place, double sample)
{
    /* The noise of all the coefficients meets here, so only a share of the distance counts. */
    const double distance = fabs(fit_value(f, place) - sample);
    f->misfit = isfinite(distance) ? fmax(f->misfit, distance / 4) : INFINITY;
}

bool fit_resolved(const fit *f)
{
    return isfinite(f->misfit) && f->misfit <= 8 * f->noise;
}
