/* Model files: a problem written as in a paper. docs/language.md describes the language.
 *
 * Read one into an empty problem, after any fo_set_parameter(). Then solve it like any other. It
 * still takes guesses, bounds, end values and fo_fix(), but no callbacks. */
#ifndef FRACOPT_MODEL_H
#define FRACOPT_MODEL_H

#include <fracopt/problem.h>
#include <fracopt/solution.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads `size` bytes of text, in any usual encoding. `name` stands in messages, and may be NULL.
 * A mistake sticks to the problem, and fo_problem_check() gives its message. That has several
 * lines: "NAME:LINE:COLUMN: cause", the line, a caret, and maybe "hint: mend". */
FO_API fo_code fo_read_model(fo_problem *p, const char *name, const char *text, size_t size);

/* The same for a file. */
FO_API fo_code fo_load_model(fo_problem *p, const char *path);

/* ---- Reading it back. Lists count from 0, and give NULL past their end. A problem that is
 * stated in C has empty ones. fo_problem_statement() says what was understood. ---- */

/* The problem in LaTeX, for amsmath; or "". */
FO_API const char *fo_model_latex(const fo_problem *p);

/* A possible slip, as "NAME:LINE: text". */
FO_API const char *fo_model_warning(const fo_problem *p, int index);

/* The name of a value that is derived from the parameters. */
FO_API const char *fo_model_derived_name(const fo_problem *p, int index);

/* That value, or NaN. */
FO_API double fo_model_derived_value(const fo_problem *p, int index);

/* The name of an expression in t and the variables. */
FO_API const char *fo_model_expression_name(const fo_problem *p, int index);

/* Writes the value of each of those at time t of a solution of this problem, and unless `errors`
 * is NULL, how far the variables' estimated errors move it. Outside the interval they are NaN.
 * Returns FO_ERROR_ARGUMENT if there is no model, or the solution has other variables. */
FO_API fo_code fo_model_expressions(const fo_problem *p, const fo_solution *s, double t,
                                    double *values, double *errors);

/* Likewise for their integrals over the interval. `errors` may not be NULL. */
FO_API fo_code fo_model_integrals(const fo_problem *p, const fo_solution *s, double *values,
                                  double *errors);

#ifdef __cplusplus
}
#endif

#endif
