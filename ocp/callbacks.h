/* Calls the user's code, in whichever form it was given, on dual numbers. */
#ifndef OCP_CALLBACKS_H
#define OCP_CALLBACKS_H

#include "ocp/model.h"

/* Its square is lost beside any value, so complex arithmetic on it is that of dual numbers. A
 * square that underflowed would be as good, but slow. */
#define DUAL_STEP 0x1p-470

static inline fo_num dual(double value, double slope)
{
    fo_num number = value;
    __imag__ number = slope * DUAL_STEP;
    return number;
}

static inline double dual_slope(fo_num number)
{
    return __imag__ number * (1 / DUAL_STEP);
}

/* A callback that fills one output symbol, or for the dynamics several. */
typedef struct call {
    const callback *code;
    const course *given; /* instead of `code`, for a fixed control */
    int output;          /* -1 for the dynamics */
} call;

typedef struct caller {
    const fo_problem *problem;
    const ocp_model *model;
    int *position;       /* by fo_var: its index in `start` and `now` */
    fo_num *start, *now; /* the variables by kind, as fo_point lays them out */
    fo_point start_view, now_view;
    double *size; /* by fo_var: a typical size, for differences */
    int path_count, end_count;
    call *path_calls, *end_calls;
    fo_num *results;
    double *in, *direction, *jacobian, *slope, *work; /* for plain callbacks */
} caller;

bool caller_init(caller *c, const fo_problem *p, const ocp_model *m, arena *memory);

/* Whether any callback is plain and has no Jacobian. */
bool caller_differences(const caller *c);

/* Runs the callbacks on `now`, and for the ends on `start` too, and writes their output symbols.
 * A derivative carried by t is found by real differences, since callbacks see t as a double. */
void caller_run(caller *c, bool ends, fo_num t, fo_num final_time, fo_num *symbols);

#endif
