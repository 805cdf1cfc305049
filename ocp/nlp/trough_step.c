#include "ocp/nlp/trough_step.h"

#include <math.h>

/* Up to this relative change, a line and an exponential are nearly the same. */
static const double telling_change = 0.3;

/* One step leaves at least this share of a value, so that x + step keeps half its digits. */
static const double least_remainder = 1e-8;

static bool has_trough(const bvp_collocation *c, int j)
{
    for (size_t e = 0; e < (size_t)c->mesh->count; e++) {
        if (c->trough[e * c->system->channels + j] > 1) {
            return true;
        }
    }
    return false;
}

static bool keeps_its_sign(const bvp_collocation *c, const double *y)
{
    for (size_t i = 0; i < (size_t)c->nodes; i++) {
        if (y[i * c->locals] == 0 || (y[i * c->locals] > 0) != (y[0] > 0)) {
            return false;
        }
    }
    return true;
}

bool bend_in_troughs(const bvp_collocation *c, const double *x, double *step)
{
    bool bent = false;
    for (int j = 0; j < c->system->channels; j++) {
        if (!has_trough(c, j) || !keeps_its_sign(c, x + j)) {
            continue;
        }
        for (size_t i = j; i < (size_t)c->nodes * c->locals; i += c->locals) {
            const double change = step[i] / x[i];
            step[i] = x[i] * fmax(expm1(change), least_remainder - 1);
            bent |= fabs(change) > telling_change;
        }
    }
    return bent;
}
