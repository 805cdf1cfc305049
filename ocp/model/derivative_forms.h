/* The derivatives of a represented function, as linear forms. */
#ifndef OCP_MODEL_DERIVATIVE_FORMS_H
#define OCP_MODEL_DERIVATIVE_FORMS_H

#include "ocp/model/builder.h"

/* The derivative from the function's own end; Caputo's leaves out the low whole powers. */
linear_form own_derivative(builder *b, const representation *r, double order, bool caputo);

/* The k-th ordinary derivative of a function that has one. */
linear_form ordinary_derivative(builder *b, fo_var var, int k);

/* The operator `op`, a derivative from the other end. */
linear_form far_derivative(builder *b, const variable *op);

#endif
