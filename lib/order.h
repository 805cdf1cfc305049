#ifndef LIB_ORDER_H
#define LIB_ORDER_H

#include <math.h>
#include <stdbool.h>

/* Orders that differ by less than this come from rounding, as in 1.3 - 0.3. */
static const double order_rounding = 1e-13;

/* An operator of such an order is the identity, whatever its kind. */
static inline bool order_is_zero(double order)
{
    return fabs(order) <= order_rounding;
}

#endif
