#include "ocp/hamiltonian/differences.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MOST_SHORTENINGS = 20
};

/* Not a power of two, so that two stencils share no point. */
static const double shortening = 7;

/* Two slopes this close agree. Once they are as close as the second, a gap that grows is rounding.
 */
static const double agreeing_gap = 1e-11;
static const double converging_gap = 1e-4;

static const double rounding = 8 * DBL_EPSILON;

static void stencil(offset_fn *function, void *context, double step, int count, double *slope,
                    double *values)
{
    static const double offsets[] = {-2, -1, 1, 2};
    for (size_t k = 0; k < 4; k++) {
        function(context, offsets[k] * step, values + k * count);
    }
    for (int i = 0; i < count; i++) {
        const double near = values[2 * count + i] - values[count + i];
        const double far = (values[3 * count + i] - values[i]) / 2;
        slope[i] = (4 * near - far) / (6 * step);
    }
}

/* How far two slopes disagree beyond rounding, relative to how much the values vary across the
 * shorter stencil. */
static double disagreement(const double *longer, const double *shorter, const double *values,
                           int count, double step)
{
    double worst = 0;
    for (int i = 0; i < count; i++) {
        const double variation = fabs(values[i] - values[count + i]) +
                                 fabs(values[3 * count + i] - values[2 * count + i]);
        const double excess = fabs(longer[i] - shorter[i]) * step - rounding * fabs(values[i]);
        worst = isfinite(excess) ? fmax(worst, excess / (variation + DBL_MIN)) : INFINITY;
    }
    return worst;
}

void difference_slope(offset_fn *function, void *context, double step, int count, double *slope,
                      double *work)
{
    double *shorter = work + 4 * (size_t)count;
    double earlier = INFINITY;
    stencil(function, context, step, count, slope, work);
    for (int attempt = 0; attempt < MOST_SHORTENINGS; attempt++) {
        step /= shortening;
        stencil(function, context, step, count, shorter, work);
        const double gap = disagreement(slope, shorter, work, count, step);
        if (gap <= agreeing_gap || (gap >= earlier && earlier < converging_gap)) {
            return; /* the longer step was short enough, or rounding has taken over */
        }
        memcpy(slope, shorter, count * sizeof *slope);
        earlier = gap;
    }
}
