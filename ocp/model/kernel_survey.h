/* Looks at a kernel's function over the interval: checks it, finds the powers and the size of the
 * kernel, and puts breaks around its narrow features, which no estimate would see between nodes. */
#ifndef OCP_MODEL_KERNEL_SURVEY_H
#define OCP_MODEL_KERNEL_SURVEY_H

#include "ocp/model/builder.h"
#include "ocp/model/timed_kernel.h"

/* For the kernel of a variable. Variables with the same kernel share it. NULL after a failure. */
const timed_kernel *survey_kernel(builder *b, const variable *v);

#endif
