#include "ocp/differences.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* How far the second-order slopes over one and two steps disagree, beyond rounding. */
static double stencil(offset_fn *function, void *context, double step, int count, double *slope,
                      double *values)
{
    static const double offsets[] = {-2, -1, 1, 2};
    for (size_t k = 0; k < 4; k++) {
        function(context, offsets[k] * step, values + k * count);
    }
    double worst = 0;
    for (int i = 0; i < count; i++) {
        const double near = values[2 * count + i] - values[count + i];
        const double far = (values[3 * count + i] - values[i]) / 2;
        const double size = fabs(near) + fabs(values[2 * count + i] - values[3 * count + i]);
        const double excess = fabs(far - near) - 16 * DBL_EPSILON * fabs(values[i]);
        slope[i] = (4 * near - far) / (6 * step);
        worst = isfinite(slope[i]) ? fmax(worst, excess / (size + DBL_MIN)) : INFINITY;
    }
    return worst;
}

void difference_slope(offset_fn *function, void *context, double step, int count, double *slope,
                      double *work)
{
    double *shorter = work + 4 * (size_t)count;
    double disagreement = stencil(function, context, step, count, slope, work);
    for (int attempt = 0; attempt < 9 && disagreement > 2e-6; attempt++) {
        step /= 8;
        const double next = stencil(function, context, step, count, shorter, work);
        if (next >= disagreement && disagreement < 1e-2) {
            return; /* rounding has taken over */
        }
        memcpy(slope, shorter, count * sizeof *slope);
        disagreement = next;
    }
}
