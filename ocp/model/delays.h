/* Delayed variables. Each is a shift of its operand, which is zero for one delay from the start,
 * plus the history for that time. */
#ifndef OCP_MODEL_DELAYS_H
#define OCP_MODEL_DELAYS_H

#include "ocp/model/builder.h"

linear_form delayed_form(builder *b, fo_var var);

/* Puts breaks where the delays carry the kinks of the start, of other breaks and of the end. */
void add_delay_breaks(builder *b);

#endif
