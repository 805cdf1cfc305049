/* Random nonlinear control problems, built round a chosen minimiser z* = (x*, u*) and costate l:
 *
 *   D^order x = g(z) - g(z*) + D^order x*,
 *   L = 1 + sum_j (stiffness_j d_j^2 / 2 + d_j^4 / 4 + tilt_j(t) d_j),   d = z - z*.
 *
 * The tilt makes Pontryagin's conditions hold at z*, with D_right^order l = dH/dx and with a
 * multiplier on each bound. The stiffness outweighs the curvature of l g everywhere, so H is
 * strictly convex, and by Mangasarian's argument z* is the one global minimiser. Its cost is the
 * length of the interval. The data have kinks where u* meets a bound, and those are declared. */
#ifndef TESTS_OCP_NLP_MANUFACTURED_H
#define TESTS_OCP_NLP_MANUFACTURED_H

#include <fracopt/fracopt.h>

#include <stdbool.h>
#include <stdint.h>

enum {
    MOST_STATES = 4,
    MOST_VARS = MOST_STATES + 2,
    POWERS = 3
};

/* With a the order and s = t / horizon:
 *   x* = initial + rise . (s^a, s^(2a), s^(1+a)),   l = fall . (the same powers of 1 - s),
 *   g = linear . z + swing sin(phase + wave . z). */
typedef struct random_state {
    double order, initial;
    double rise[POWERS], fall[POWERS];
    double linear[MOST_VARS], wave[MOST_VARS], swing, phase;
} random_state;

/* u* is mean + amplitude cos(frequency s), clipped to the bounds. */
typedef struct random_control {
    double mean, amplitude, frequency;
    double lower, upper;
} random_control;

/* What depends on time alone. */
typedef struct snapshot {
    double t;
    double best[MOST_VARS], tilt[MOST_VARS];
    double costate[MOST_STATES], forcing[MOST_STATES];
} snapshot;

typedef struct manufactured {
    int states, vars; /* variables are the states, then the controls */
    double horizon;
    random_state state[MOST_STATES];
    random_control control[MOST_VARS - MOST_STATES];
    double stiffness[MOST_VARS];
    snapshot latest;
} manufactured;

manufactured manufactured_draw(uint64_t seed, int states, bool bounded);

/* `m` must outlive the solve, and serve one thread. */
void manufactured_state(fo_problem *p, manufactured *m);

const snapshot *manufactured_at(manufactured *m, double t);

#endif
