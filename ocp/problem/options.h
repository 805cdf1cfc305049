#ifndef OCP_PROBLEM_OPTIONS_H
#define OCP_PROBLEM_OPTIONS_H

#include "ocp/model/model.h"

#include <fracopt/solve.h>

enum {
    MAX_MOMENTS = 2000 /* in the paper's table */
};

struct fo_options {
    double tolerance;
    fo_method method;
    expansion expanded;
    const fo_solution *guess;
    double time_limit;
    fo_progress_fn *progress;
    void *progress_data;
};

/* A copy of `options`, or the defaults for NULL. */
fo_options options_or_defaults(const fo_options *options);

fo_code options_validate(const fo_options *options, fo_error *error);

#endif
