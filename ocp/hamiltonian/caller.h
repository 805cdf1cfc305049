/* Calls one of the user's C functions, in whichever form it was given, on dual numbers. */
#ifndef OCP_HAMILTONIAN_CALLER_H
#define OCP_HAMILTONIAN_CALLER_H

#include "ocp/hamiltonian/evaluator.h"

/* A callback that fills one output, or for the dynamics several. */
typedef struct call {
    const callback *code;
    const time_function *given; /* instead of `code`, for a fixed control or a history */
    int output;                 /* -1 for the dynamics */
    const char *role, *name;    /* for messages; the name may be NULL */
    double delay;               /* of a history */
    bool ends;
    bool is_watched; /* see BY_WATCH */
    int outputs;
    fence out, jacobian; /* where it writes, unless it returns its result */
} call;

/* The arrays that callbacks read. Each fo_point has four, in the order of fo_var_kind. */
enum {
    ARRAY_KINDS = FO_VAR_FINAL_TIME,
    INPUT_NOW = 0,
    INPUT_START = ARRAY_KINDS,
    INPUT_TIME = 2 * ARRAY_KINDS, /* empty, for functions of time */
    INPUT_PARAM = 3 * ARRAY_KINDS,
    INPUT_PLAIN,
    INPUT_PLAIN_ENDS,
    INPUT_COUNT
};

enum {
    QUEUE_LENGTH = 64 /* points that share one filling of the margins; see overrun.h */
};

typedef struct caller {
    const fo_problem *problem;
    const ocp_model *model;
    int *position;       /* by fo_var: its index in `start` and `now` */
    fo_num *start, *now; /* the variables by kind, with margins between the kinds */
    fo_point start_view, now_view, time_view;
    fence inputs[INPUT_COUNT];
    double *size; /* by fo_var: a typical size, for differences */
    int path_count, end_count;
    call *path_calls, *end_calls;
    int *rate_outputs; /* by index in fo_point.x: the output of its rate, or -1 */
    bool with_watched; /* otherwise those calls are skipped, and give 0 */
    bool has_run[2];   /* along the path, and at the ends */
    bool cleared[2];   /* likewise: it has run, and its cost is known not to be zero */
    unsigned nan_runs; /* that gave a NaN */
    int queued;
    fo_num *queue; /* points for overrun.h: of each, the variables and then t */
    fo_num *results;
    double *in, *direction, *slope, *work; /* for plain callbacks */
} caller;

bool caller_init(caller *c, const fo_problem *p, const ocp_model *m, arena *memory);

/* Whether any callback is plain and has no Jacobian. */
bool caller_differences(const caller *c);

/* A given control, a function of the ends or a plain callback. */
const fo_num *caller_evaluate_rare(caller *c, const call *k);

/* The k->outputs results of one call at now_view.t. They last until the next. */
static inline const fo_num *caller_evaluate(caller *c, const call *k)
{
    if (!k->given && k->code->dynamics) {
        fo_num *rate = (fo_num *)k->out.items;
        for (int i = 0; i < k->outputs; i++) {
            rate[i] = NAN; /* one that the callback leaves out must not pass for zero */
        }
        k->code->dynamics(&c->now_view, rate);
        return rate;
    }
    if (!k->given && k->code->point) {
        c->results[0] = k->code->point(&c->now_view);
        return c->results;
    }
    return caller_evaluate_rare(c, k);
}

#endif
