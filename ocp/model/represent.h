/* Writes every variable as a linear form: the highest derivative of each function is a rate or an
 * algebraic unknown, and all else that is read of it are integrals of that. */
#ifndef OCP_MODEL_REPRESENT_H
#define OCP_MODEL_REPRESENT_H

#include "ocp/model/builder.h"

void represent_variables(builder *b);

#endif
