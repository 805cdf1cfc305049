/* The kernels that have a time scale of their own: tempered, on a clock psi, and of variable or
 * distributed order. Only a solve calls their functions, so a solution can outlive those. */
#ifndef OCP_MODEL_TIMED_KERNEL_H
#define OCP_MODEL_TIMED_KERNEL_H

#include "lib/measure.h"
#include "ocp/model/model.h"

typedef struct timed_kernel {
    fo_kernel stated;
    double order; /* a typical one, by which it scales with the span */
    double size;  /* K is about size span^order; its filter is K over that */
    double start_power, lowest_power;
    double highest_order;
    measure rule; /* the orders of a distributed one */
} timed_kernel;

kernel kernel_of_timed(const timed_kernel *timed);

#endif
