/* Costs and constraints that hold integrals. */
#ifndef FORMULA_MEANING_INTEGRALS_H
#define FORMULA_MEANING_INTEGRALS_H

#include "formula/meaning/reader.h"

/* A formula as the integral of one node, plus another that reads only ends and constants. */
typedef struct bolza_form {
    int integrand, rest;
    bool has_integral;
} bolza_form;

/* A formula that is not linear in its integrals has them as states instead. */
bolza_form bolza_form_of(reader *r, int node, text_span at);

/* Each integral becomes the end value of a state that starts from 0. */
int with_integrals_as_states(reader *r, int node, text_span at);

#endif
