/* What every way of evaluating an operator shares: checks, the terminal, and the verdict. */
#ifndef LIB_OPERATOR_H
#define LIB_OPERATOR_H

#include "lib/operand.h"

enum {
    OPERATOR_MAX_ORDER = 100
};

typedef struct operator_form {
    double s; /* the order of an integral, or minus the order of a derivative */
    bool right, caputo;
} operator_form;

/* An operator's value on a history, before scaling by length^s. */
typedef struct unit_value {
    inexact sum;
    double truncation;
} unit_value;

/* `size` is what a tolerance is relative to where the value is smaller. */
typedef unit_value operator_method(const history *h, double size, const void *data);

typedef struct evaluation {
    operator_form form;
    double tolerance;
    bool truncated; /* the tolerance leaves the truncation out */
    operator_method *method;
    const void *data;
} evaluation;

fo_code operator_form_of(fo_operator_kind kind, double order, operator_form *form, fo_error *error);

fo_code operator_check_tolerance(double tolerance, fo_error *error);

/* And that neither pointer is NULL. */
fo_code operator_check_time(const fo_operand *x, double t, const fo_estimate *result,
                            fo_error *error);

bool operator_meets(unit_value value, double size, double tolerance);

/* Sets every field to NaN; accepts NULL. */
void estimate_clear(fo_estimate *result);

/* Fills `result` only on success. */
fo_code operator_evaluate(const evaluation *how, const fo_operand *x, double t, fo_estimate *result,
                          fo_error *error);

#endif
