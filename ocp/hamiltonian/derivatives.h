/* The derivatives of a term's components in the problem's own unknowns.
 *
 * Along the path they come from the evaluator by chain.h. The span enters the forms and t
 * nonlinearly, and is followed by dual numbers. So is all of an end term, which is evaluated at one
 * node only. */
#ifndef OCP_HAMILTONIAN_DERIVATIVES_H
#define OCP_HAMILTONIAN_DERIVATIVES_H

#include "ocp/hamiltonian/chain.h"
#include "ocp/hamiltonian/dual_function.h"

/* Where an evaluation was last not finite. */
typedef struct fault {
    int output; /* the symbol, or -1 when no callback is to blame */
    bool at_ends, in_slope;
    double t;
    bool current; /* it was the last evaluation */
} fault;

/* One term at some nodes; more than one only along the path. */
typedef struct term_batch {
    bvp_term kind;
    int count;
    const bvp_time *times;
    const double *points;  /* [count][width] */
    const double *weights; /* [count][components]; NULL for no second derivatives */
    bvp_values *out;       /* each Hessian gains that of the weighted sum */
} term_batch;

typedef struct differentiator {
    model_functions *f;
    const double *scale; /* by symbol */
    int unknowns;
    int *unknown;     /* their symbols */
    int *position;    /* by symbol: its place among them, or -1 */
    int most_nodes;   /* in a batch */
    double *value;    /* [node][component] */
    double *slope;    /* likewise */
    double *jacobian; /* [node][unknown][component] */
    fault last_fault;

    chain path;
    dual_function whole; /* the components as a function of the unknowns */
    bvp_term kind;       /* of that */
    const bvp_time *time;
    double *inputs, *outputs, *slopes, *output_weights, *curvatures; /* of a node_batch */
    double *input_slopes, *output_slopes;                            /* likewise */
    double *lower, *shifted, *span_column;
} differentiator;

/* The result must not move. */
bool differentiator_init(differentiator *d, model_functions *f, const double *scale, arena *memory);

/* Fills `value` and `jacobian`. If any is not finite, sets `last_fault` and returns false. */
bool differentiate(differentiator *d, const term_batch *batch);

/* Fills `value` at up to RADAU_MAX_NODES nodes of the path, and returns whether it is finite. With
 * a `direction` of the point, which must leave the span alone, it fills `slope` too. */
bool find_path_values(differentiator *d, int count, const bvp_time *times, const double *points,
                      const double *direction);

#endif
