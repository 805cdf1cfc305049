/* From the fractional problem to the classical problem. */
#ifndef OCP_MODEL_REDUCE_H
#define OCP_MODEL_REDUCE_H

#include "ocp/model/model.h"

/* Validates and reduces. The model lives in `memory`. */
fo_code reduce(ocp_model *model, arena *memory, const fo_problem *p, const reduction *how,
               fo_error *error);

#endif
