#include "bvp/scale.h"

#include <math.h>

double scale_relative(int count, const double *change, const double *x, const double *scale)
{
    double largest = 0;
    for (int k = 0; k < count; k++) {
        const double ratio = fabs(change[k]) / (scale[k] + fabs(x[k]));
        largest = isnan(ratio) ? INFINITY : fmax(largest, ratio);
    }
    return largest;
}
