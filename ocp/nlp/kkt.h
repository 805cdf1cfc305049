/* The optimality conditions on one mesh: their residual, their Newton matrix, and the norms that
 * judge an iterate. */
#ifndef OCP_NLP_KKT_H
#define OCP_NLP_KKT_H

#include "bvp/step_solver.h"
#include "ocp/nlp/barrier.h"

/* Both relative to their scales. */
typedef struct merit {
    double cost; /* barrier included */
    double violation;
} merit;

typedef struct kkt {
    pontryagin *h;
    bvp_collocation *c;
    barrier bounds;
    const double *holding;  /* in its place, added to the diagonal; laid out like the unknowns */
    const bool *unresolved; /* by symbol: see kkt_judged_norm(); or NULL */
    double goal;            /* for the relative error of an iterate; 0 for all that can be had */
    int size;               /* of an iterate */
    const step_method *method;
    void *step_solver;
    int expected_negative;
    double *condensed, *spare, *pull; /* scratch */
    /* The last evaluation, kept because KINSOL asks again for the point that a search accepted. */
    bool evaluated, has_hessian;
    double *point, *residual;
    merit quality;
    /* The last solve, kept because the step that confirms a solution is also its uncertainty. */
    bool solved;
    double *last_right, *last_step;
} kkt;

typedef enum inertia {
    INERTIA_OF_MINIMUM,
    INERTIA_NEGATIVE_CURVATURE,
    INERTIA_SINGULAR
} inertia;

/* The bytes that the Newton matrix would take. */
double kkt_bytes(const pontryagin *h, const bvp_collocation *c);

/* Whether a factorisation has failed because it would have taken far more. */
bool kkt_is_too_large(const kkt *k);

/* With `holding` there is no barrier. */
bool kkt_init(kkt *k, pontryagin *h, bvp_collocation *c, const double *holding, arena *memory);

/* Sets the barrier parameter, relative to the size of the cost. */
void kkt_set_barrier(kkt *k, double parameter);

/* On an ordinary state, Radau's rule gives the highest mode of a control a false curvature of
 * H_xu G_u h / (2s - 1)^2. On a singular arc nothing outweighs it, and where it is negative the
 * control would chatter. Sets a damping against that from the last Hessian. */
void kkt_set_damping(kkt *k);

/* Sets `point`, `residual` and `quality`. Returns false where they are not finite. */
bool kkt_evaluate(kkt *k, const double *x);

/* The same, and the Hessian for kkt_factor(). */
bool kkt_evaluate_hessian(kkt *k, const double *x);

/* Factors the last Hessian, with `proximal` added to the scaled curvature of the problem's own
 * unknowns and `regularisation` taken from that of the rows' multipliers. */
inertia kkt_factor(kkt *k, const double *x, double proximal, double regularisation);

/* Solves J step = -residual for a whole iterate. */
void kkt_solve(kkt *k, const double *residual, double *step);

/* After a factorisation: the step that rounding the states on every element would cause. */
void kkt_rounding_response(kkt *k, const double *x, double *step);

/* A residual of the size of its rounding, with signs that change from node to node. */
void kkt_noise(const kkt *k, const double *x, double *residual);

/* The largest mean size of one of the problem's own unknowns, relative to its scale. */
double kkt_growth(const kkt *k, const double *x);

/* The largest mean change of one of the problem's own unknowns, relative to its size. */
double kkt_step_norm(const kkt *k, const double *x, const double *step);

/* The same without the unresolved controls. This is what must meet a goal. */
double kkt_judged_norm(const kkt *k, const double *x, const double *step);

/* After a factorisation: a step of norm 1 along which the curvature is least. */
void kkt_softest_direction(kkt *k, const double *x, double *step);

/* Whether the Lagrangian curves down along that step, by a direct sum. Rounding can spoil the
 * inertia where a state rests on a bound across very short elements, but not this. */
bool kkt_curves_down(kkt *k, const double *step, double proximal);

#endif
