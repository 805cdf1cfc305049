/* From the fractional problem to the classical problem. */
#ifndef OCP_MODEL_REDUCE_H
#define OCP_MODEL_REDUCE_H

#include "ocp/model/model.h"

/* The mistakes that can be found without reducing. */
fo_code problem_validate(const fo_problem *p, fo_error *error);

/* Validates and reduces. The model lives in `memory`. */
fo_code reduce(ocp_model *model, arena *memory, const fo_problem *p, const expansion *expanded,
               fo_error *error);

#endif
