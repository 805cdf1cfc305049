#include "analysis/fit/box_step.h"

#include <lapacke.h>
#include <string.h>

typedef struct box_problem {
    int count;
    const double *matrix, *gradient;
    const range *box;
    double *x, *step, *factors;
    double *held; /* -1 on the lower side, 1 on the upper, else 0 */
} box_problem;

static double slope_of(const box_problem *b, int i)
{
    double slope = b->gradient[i];
    for (int j = 0; j < b->count; j++) {
        slope += b->matrix[i * b->count + j] * b->x[j];
    }
    return slope;
}

static bool find_step(const box_problem *b)
{
    const int n = b->count;
    for (int i = 0; i < n; i++) {
        b->step[i] = b->held[i] != 0 ? 0 : -slope_of(b, i);
        for (int j = 0; j < n; j++) {
            b->factors[i * n + j] =
                b->held[i] != 0 || b->held[j] != 0 ? i == j : b->matrix[i * n + j];
        }
    }
    return LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, 1, b->factors, n, b->step, n) == 0;
}

/* Goes as far as the box allows. Returns whether a side stopped it, which is then held. */
static bool advance(const box_problem *b)
{
    double share = 1;
    int blocking = -1;
    for (int i = 0; i < b->count; i++) {
        const double room = range_clip(b->box[i], b->x[i] + b->step[i]) - b->x[i];
        if (range_clip(b->box[i], b->x[i] + share * b->step[i]) != b->x[i] + share * b->step[i]) {
            share = room / b->step[i];
            blocking = i;
        }
    }
    for (int i = 0; i < b->count; i++) {
        b->x[i] = range_clip(b->box[i], b->x[i] + (i == blocking ? 1 : share) * b->step[i]);
    }
    if (blocking >= 0) {
        b->held[blocking] = copysign(1, b->step[blocking]);
    }
    return blocking >= 0;
}

/* The one that pulls inward most. Returns whether there is any. */
static bool release(const box_problem *b)
{
    int best = 0;
    for (int i = 1; i < b->count; i++) {
        best = b->held[i] * slope_of(b, i) > b->held[best] * slope_of(b, best) ? i : best;
    }
    const bool pulls = b->held[best] * slope_of(b, best) > 0;
    b->held[best] = pulls ? 0 : b->held[best];
    return pulls;
}

/* Each round goes downhill, so the limit only guards against rounding. */
bool minimize_in_box(int count, const double *matrix, const double *gradient, const range *box,
                     double *x, double *work)
{
    memset(x, 0, count * sizeof *x);
    memset(work, 0, count * sizeof *work);
    const box_problem b = {count, matrix, gradient, box, x, work + count, work + 2 * (size_t)count,
                           work};
    for (int round = 0; round < 4 * count + 4; round++) {
        if (!find_step(&b)) {
            return false;
        }
        if (!advance(&b) && !release(&b)) {
            break;
        }
    }
    return true;
}
