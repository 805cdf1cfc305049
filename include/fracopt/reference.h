/* Known answers, for checks and plots. The solver never reads them. */
#ifndef FRACOPT_REFERENCE_H
#define FRACOPT_REFERENCE_H

#include <fracopt/problem.h>
#include <fracopt/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Declares the exact course of a variable. */
FO_API void fo_exact(fo_problem *p, fo_var var, fo_time_fn *function);

/* Declares the optimal cost, known to within `accuracy` (0 for a closed form). */
FO_API void fo_exact_cost(fo_problem *p, double cost, double accuracy);

/* Declares one value of a variable. For a constant or the final time, t is ignored. */
FO_API void fo_exact_value(fo_problem *p, fo_var var, double t, double value, double accuracy);

/* The course declared by fo_exact() at time t, or NaN. */
FO_API double fo_problem_exact(const fo_problem *p, fo_var var, double t);

typedef enum fo_reference_kind {
    FO_REFERENCE_COST = 0,
    FO_REFERENCE_COURSE = 1,
    FO_REFERENCE_VALUE = 2
} fo_reference_kind;

/* A solution set against one known answer. The library allocates it, and may append fields. */
typedef struct fo_comparison {
    fo_reference_kind kind;
    fo_var var;      /* -1 for the cost */
    double t;        /* of a single value, else NaN */
    double error;    /* absolute, and for a course its mean over time; NaN with no result */
    double estimate; /* the solver's estimate of that error */
    double size;     /* what the tolerance is relative to */
    double accuracy; /* of the known answer */
} fo_comparison;

typedef void fo_comparison_fn(const fo_comparison *comparison, void *data);

/* Calls `report` for each known answer of the problem that `s` solves; returns their number. */
FO_API int fo_compare(const fo_problem *p, const fo_solution *s, fo_comparison_fn *report,
                      void *data);

#ifdef __cplusplus
}
#endif

#endif
