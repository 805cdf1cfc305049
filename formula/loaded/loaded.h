/* What a problem keeps of the model file that it was read from. It lives in the problem's memory,
 * and never changes. */
#ifndef FORMULA_LOADED_LOADED_H
#define FORMULA_LOADED_LOADED_H

#include "formula/graph/tape.h"
#include "formula/syntax/model_text.h"
#include "ocp/problem/problem.h"

/* The input arrays of its graph. The index is an fo_var, but for the first and the last two. */
typedef enum model_input {
    IN_TIME,
    IN_PATH,     /* a variable at the time t */
    IN_CONSTANT, /* an unknown constant, or the final time */
    IN_START,
    IN_END,
    IN_INTEGRAL, /* over the interval; the index is the node of the integrand */
    IN_ORDER     /* that a distributed one runs over */
} model_input;

enum {
    READS_TIME = 1U << IN_TIME,
    READS_PATH = 1U << IN_PATH,
    READS_CONSTANT = 1U << IN_CONSTANT,
    READS_ENDS = 1U << IN_START | 1U << IN_END,
    READS_INTEGRAL = 1U << IN_INTEGRAL,
    READS_ORDER = 1U << IN_ORDER,
    READS_VARYING = READS_TIME | READS_PATH,
    READS_ALONG_PATH = READS_VARYING | READS_CONSTANT,
    READS_AT_ENDS = READS_CONSTANT | READS_ENDS | READS_INTEGRAL
};

/* Where a variable, a constraint or the label of a condition stands in the text. */
typedef struct named_place {
    const char *name;
    text_span at;
} named_place;

typedef struct named_formula {
    const char *name;
    int node;
} named_formula;

typedef struct formula_list {
    int count;
    named_formula *items;
} formula_list;

typedef struct loaded_model {
    model_file file; /* what the solver sees of it */
    model_text text;
    graph formulas;
    int variable_count, place_count, warning_count;
    named_place *places;
    const char **warnings;
    const char *latex;
    formula_list derived, expressions;
    tape expression_tape;   /* see record_expressions() */
    bool *expressions_read; /* by fo_var */
} loaded_model;

/* See model_file. What follows the last semicolon of the message becomes its hint. */
void locate_in_model(const model_file *file, const char *culprit, fo_error *error);

/* NULL for a problem that is stated in C. */
static inline const loaded_model *loaded_model_of(const fo_problem *p)
{
    return p ? (const loaded_model *)p->model_file : NULL;
}

/* A formula of t alone, as a guess, a given control or an exact course. */
time_function course_of(loaded_model *model, int node, arena *memory);

/* A formula of t alone, as the function of an fo_kernel. */
typedef struct kernel_formula {
    int node;
    tape steps; /* of its value and its slope */
} kernel_formula;

/* Takes a kernel_formula. */
fo_operand_fn kernel_formula_at;

/* NULL without memory. `slope` is the node of its derivative, or ZERO where nothing reads that. */
kernel_formula *kernel_formula_of(loaded_model *model, int node, int slope, arena *memory);

/* Makes the named expressions ready for fo_model_expressions(). */
void record_expressions(loaded_model *model, int variables, arena *memory);

#endif
