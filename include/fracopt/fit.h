/* Fitting parameters to data by least squares. docs/fitting.md explains the results. */
#ifndef FRACOPT_FIT_H
#define FRACOPT_FIT_H

#include <fracopt/analysis.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fo_fit fo_fit;

/* ---- Stating it. The first mistake sticks, and fo_fit_run() reports it. Arrays are copied. ----
 */

/* The family must outlive fo_fit_run(), and leave nothing to optimise. NULL without memory. */
FO_API fo_fit *fo_fit_create(const fo_family *family);

/* Accepts NULL. */
FO_API void fo_fit_free(fo_fit *fit);

/* Fits this parameter, from its value in the family. The bounds may be infinite. */
FO_API void fo_fit_parameter(fo_fit *fit, const char *name, double lower, double upper);

enum {
    FO_FIT_LOG = 1,     /* logarithms are compared */
    FO_FIT_INCREASE = 2 /* a value is the rise since the time before, or since the start */
};

/* Adds a series of samples of a variable or a named expression, with any sum of those flags. Times
 * may repeat and come in any order. A sample with a NaN, or a weight of 0, is left out. A weight
 * multiplies the square of its residual, and NULL makes all 1. */
FO_API void fo_fit_observe(fo_fit *fit, const char *name, int count, const double *times,
                           const double *values, const double *weights, int flags);

/* Fits, with the tolerance, starts, time limit and progress of `options`, which may be NULL.
 * Progress gives the sum of squares as its cost, and the steps as Newton's. FO_OK means that there
 * is a summary: read its status first. */
FO_API fo_code fo_fit_run(fo_fit *fit, const fo_options *options, fo_error *error);

/* ---- Its results, which the fit owns. Structs may gain fields at their end. What does not exist
 * is NaN or NULL. ---- */

typedef struct fo_fit_summary {
    fo_status status;
    const char *message;
    int samples; /* that count */
    int degrees_of_freedom;
    int steps, simulations;
    int starts; /* that reached this sum of squares */
    double sum_of_squares, rmse, aic, bic;
    double seconds;
    const fo_solution *solution; /* at the estimates */
} fo_fit_summary;

typedef struct fo_fit_estimate {
    const char *name;
    double start, lower, upper; /* the bounds include any that the model was found to have */
    double value, standard_error;
    double interval_low, interval_high; /* of 95% */
    int on_bound;                       /* -1 on the lower, 1 on the upper, else 0 */
    int is_determined;                  /* by the data */
} fo_fit_estimate;

FO_API const fo_fit_summary *fo_fit_result(const fo_fit *fit);

/* Parameters count from 0, in the order in which they were given. */
FO_API const fo_fit_estimate *fo_fit_estimate_of(const fo_fit *fit, int parameter);
FO_API double fo_fit_correlation(const fo_fit *fit, int first, int second);

/* What the model gives for a sample that counts. Series and samples count likewise. */
FO_API double fo_fit_prediction(const fo_fit *fit, int series_index, int sample_index);

/* The sample less that, on its scale and times the root of its weight. */
FO_API double fo_fit_residual(const fo_fit *fit, int series_index, int sample_index);

#ifdef __cplusplus
}
#endif

#endif
