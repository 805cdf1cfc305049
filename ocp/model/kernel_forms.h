/* Functions whose derivative has a kernel of <fracopt/kernels.h>, as linear forms. */
#ifndef OCP_MODEL_KERNEL_FORMS_H
#define OCP_MODEL_KERNEL_FORMS_H

#include "ocp/model/builder.h"

/* The function that starts as r does, and whose derivative with the kernel of `v` is `rate`. Sets
 * `jumping` to its part that jumps at the start, unless there is none. */
linear_form kernel_integral(builder *b, const variable *v, const representation *r,
                            linear_form rate, int *jumping);

/* Whether an operator is the derivative that r is built on. */
bool is_own_kernel(const representation *r, const variable *op);

/* The value of a variable that is BY_KERNEL. */
linear_form kernel_derivative(builder *b, const variable *op);

#endif
