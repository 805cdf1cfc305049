/* What a node of a graph computes. */
#ifndef FORMULA_GRAPH_OPERATION_H
#define FORMULA_GRAPH_OPERATION_H

typedef enum operation {
    OP_CONSTANT,
    OP_INPUT,

    /* Of one operand. */
    OP_NEGATE,
    OP_ABS,
    OP_FLOOR,
    OP_STEPS, /* the value of a step_table */
    OP_SQRT,
    OP_CBRT,
    OP_EXP,
    OP_EXPM1,
    OP_LOG,
    OP_LOG1P,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ERF,
    OP_ERFC,
    OP_GAMMA,
    OP_LOG_GAMMA,
    OP_DIGAMMA,
    OP_TRIGAMMA,

    /* Of two. Comparisons give 1 or 0. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_CHAIN, /* a product that is 0 whenever its first factor is, even if the other is NaN */
    OP_POWER,
    OP_ATAN2,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_EQUAL,
    OP_BESSEL_J, /* of a constant whole order, and x */
    OP_BESSEL_Y,

    /* Of three. */
    OP_SELECT,        /* the second if the first is not 0, else the third */
    OP_MITTAG_LEFFLER /* of constant alpha and beta, and z */
} operation;

enum {
    MOST_OPERANDS = 3
};

/* values[k] from knots[k] up to the next knot, and values[0] before all. The knots increase. */
typedef struct step_table {
    int count;
    const double *knots, *values;
} step_table;

static inline int operand_count(operation op)
{
    return (op >= OP_NEGATE) + (op >= OP_ADD) + (op >= OP_SELECT);
}

/* The result of any operation that has operands. Only OP_STEPS reads the table. */
double operate(operation op, double a, double b, double c, const step_table *table);

#endif
