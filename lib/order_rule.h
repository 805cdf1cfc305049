/* A distributed order as a sum of a few orders: the Gauss rule of its weight. So the weight may be
 * rough, and only D^a x need be smooth in a. */
#ifndef LIB_ORDER_RULE_H
#define LIB_ORDER_RULE_H

#include "lib/kernels.h"
#include "lib/measure.h"

/* It is exact to rounding over 20 decades of time. Errors are as those of kernel_check(). */
fo_code order_rule_of(const fo_kernel *k, measure *rule, arena *memory, fo_error *error);

#endif
