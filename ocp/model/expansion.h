/* What the paper's expansions need beyond a kernel: with n > 1 they read derivatives of the
 * integrand, which changes the unknowns and can turn an integral equation into a differential one.
 */
#ifndef OCP_MODEL_EXPANSION_H
#define OCP_MODEL_EXPANSION_H

#include "ocp/model/builder.h"

/* Whether the operator is replaced by the paper's formula as it stands, not as a chain. */
bool is_expanded_whole(const builder *b, const variable *op);

/* That formula. */
linear_form expanded_integral(builder *b, const variable *op);

/* Steps of the reduction: before the variables, after the requirements, and last. */
void plan_closure(builder *b);
void add_closure_condition(builder *b);
void check_expansion(builder *b);

#endif
