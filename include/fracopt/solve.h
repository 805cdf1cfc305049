/* Solving a problem, and the options of a solve. */
#ifndef FRACOPT_SOLVE_H
#define FRACOPT_SOLVE_H

#include <fracopt/problem.h>
#include <fracopt/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Setters accept anything; fo_solve() reports a value that is not valid. */
typedef struct fo_options fo_options;

typedef enum fo_method {
    FO_COLLOCATION = 0,
    FO_SHOOTING = 1
} fo_method;

typedef enum fo_event {
    FO_EVENT_WORKING = 0,     /* nothing to report, but a chance to cancel */
    FO_EVENT_NEWTON_STEP = 1, /* a Newton step was taken */
    FO_EVENT_MESH_SOLVED = 2  /* a mesh was solved and its error estimated */
} fo_event;

/* The library allocates this struct, and may append fields. What is not known yet is NaN. */
typedef struct fo_progress {
    fo_event event;
    int mesh;         /* meshes solved before this one */
    int elements;     /* of this mesh */
    int nodes;        /* in each element */
    int moments;      /* in the largest table */
    int newton_steps; /* since the solve began */
    double seconds;
    double cost;
    double step;    /* relative size of the last Newton step */
    double barrier; /* 0 without inequalities */
    double error;   /* the largest relative error estimate, to compare with the tolerance */
} fo_progress;

/* Returns 0 to go on, anything else to cancel. */
typedef int fo_progress_fn(const fo_progress *progress, void *data);

/* The defaults, or NULL without memory. */
FO_API fo_options *fo_options_create(void);

/* Frees the options; accepts NULL. */
FO_API void fo_options_free(fo_options *options);

/* Bounds the relative error of the cost, and the mean absolute error of each state and control
 * relative to its mean size. From 1e-14 to 0.1; the default is 1e-6. */
FO_API void fo_options_tolerance(fo_options *options, double tolerance);

/* The default is FO_COLLOCATION. */
FO_API void fo_options_method(fo_options *options, fo_method method);

/* Replaces fractional integrals by the (n, N) expansion of Pooseh, Almeida and Torres, with
 * N = `last` >= n >= 1. The tolerance then applies to the truncated problem. */
FO_API void fo_options_expansion(fo_options *options, int n, int last);

/* Likewise, by the Taylor-type expansion up to the derivative of order `last`. */
FO_API void fo_options_taylor_expansion(fo_options *options, int last);

/* Starts from an earlier solution, matching variables by name. It must outlive the solve. */
FO_API void fo_options_guess(fo_options *options, const fo_solution *guess);

/* Solves from this many starts, 1 to 10000, and returns the best result; see
 * fo_solution_optimum(). The first is the usual start, and the others vary all that is free. The
 * time limit covers them all. The default is 1, and a problem with nothing to optimise takes 1. */
FO_API void fo_options_starts(fo_options *options, int count);

/* Cancels the solve after this many seconds. The default is INFINITY. */
FO_API void fo_options_time_limit(fo_options *options, double seconds);

/* Calls `progress` with `data` as the solve goes on. */
FO_API void fo_options_progress(fo_options *options, fo_progress_fn *progress, void *data);

/* Solves the problem; `options` may be NULL. Returns NULL and fills `error` when the call is
 * wrong or memory runs out. Any other outcome is a solution: read its status first.
 * Neither argument is changed, so threads may share them. */
FO_API fo_solution *fo_solve(const fo_problem *p, const fo_options *options, fo_error *error);

#ifdef __cplusplus
}
#endif

#endif
