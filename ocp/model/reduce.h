/* From the fractional problem to the classical problem. */
#ifndef OCP_MODEL_REDUCE_H
#define OCP_MODEL_REDUCE_H

#include "ocp/model/model.h"

/* Validates and reduces. The model lives in `memory`. For `mode_decays`, see
 * ocp/hamiltonian/expansion_closure.h. */
fo_code reduce(ocp_model *model, arena *memory, const fo_problem *p, const expansion *expanded,
               bool mode_decays, fo_error *error);

#endif
