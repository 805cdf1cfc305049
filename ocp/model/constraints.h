/* Lists what the user requires, counts the freedom that is left, and decides how each requirement
 * is met: by rows, by a symbol's bounds, or only by a check of the result. */
#ifndef OCP_MODEL_CONSTRAINTS_H
#define OCP_MODEL_CONSTRAINTS_H

#include "ocp/model/builder.h"

void add_requirements(builder *b);
void enforce_requirements(builder *b);

#endif
