#include "formula/graph/differentiate.h"

#include <fracopt/num.h>

static int plus(graph *g, int a, double number)
{
    return graph_binary(g, OP_ADD, a, graph_constant(g, number));
}

static int times(graph *g, double number, int a)
{
    return graph_binary(g, OP_MULTIPLY, graph_constant(g, number), a);
}

static int square(graph *g, int a)
{
    return graph_binary(g, OP_MULTIPLY, a, a);
}

static int over(graph *g, double number, int a)
{
    return graph_binary(g, OP_DIVIDE, graph_constant(g, number), a);
}

/* sign x^2 + number */
static int quadratic(graph *g, double sign, int x, double number)
{
    return plus(g, times(g, sign, square(g, x)), number);
}

/* The derivative of f, a function of one operand x. That of trigamma is never asked for: the
 * language has no digamma, and derivatives end at the second. */
static int slope_of_function(graph *g, operation op, int f, int x)
{
    switch (op) {
    case OP_ABS:
        return graph_binary(g, OP_SUBTRACT, graph_binary(g, OP_LESS, ZERO, x),
                            graph_binary(g, OP_LESS, x, ZERO));
    case OP_SQRT:
        return over(g, 0.5, f);
    case OP_CBRT:
        return over(g, 1.0 / 3, square(g, f));
    case OP_EXP:
    case OP_EXPM1:
        return graph_unary(g, OP_EXP, x);
    case OP_LOG:
    case OP_LOG1P:
        return over(g, 1, plus(g, x, op == OP_LOG1P));
    case OP_SIN:
        return graph_unary(g, OP_COS, x);
    case OP_COS:
        return times(g, -1, graph_unary(g, OP_SIN, x));
    case OP_TAN:
        return quadratic(g, 1, f, 1);
    case OP_ASIN:
    case OP_ACOS:
        return over(g, op == OP_ASIN ? 1 : -1, graph_unary(g, OP_SQRT, quadratic(g, -1, x, 1)));
    case OP_ATAN:
    case OP_ATANH:
        return over(g, 1, quadratic(g, op == OP_ATAN ? 1 : -1, x, 1));
    case OP_SINH:
    case OP_COSH:
        return graph_unary(g, op == OP_SINH ? OP_COSH : OP_SINH, x);
    case OP_TANH: /* 1 - f^2 would cancel, and cosh overflow */
    {
        const int e = graph_unary(g, OP_EXP, times(g, -2, graph_unary(g, OP_ABS, x)));
        return graph_binary(g, OP_DIVIDE, times(g, 4, e), square(g, plus(g, e, 1)));
    }
    case OP_ASINH:
    case OP_ACOSH:
        return over(g, 1, graph_unary(g, OP_SQRT, quadratic(g, 1, x, op == OP_ASINH ? 1 : -1)));
    case OP_ERF:
    case OP_ERFC:
        return times(g, (op == OP_ERF ? 2 : -2) / sqrt(FO_PI),
                     graph_unary(g, OP_EXP, quadratic(g, -1, x, 0)));
    case OP_GAMMA:
        return graph_binary(g, OP_MULTIPLY, f, graph_unary(g, OP_DIGAMMA, x));
    case OP_LOG_GAMMA:
        return graph_unary(g, OP_DIGAMMA, x);
    case OP_DIGAMMA:
        return graph_unary(g, OP_TRIGAMMA, x);
    default:
        return ZERO;
    }
}

static int slope_of_power(graph *g, int f, int base, int power, int k)
{
    return k == 0 ? graph_binary(g, OP_CHAIN, power,
                                 graph_binary(g, OP_POWER, base, plus(g, power, -1)))
                  : graph_binary(g, OP_CHAIN, f, graph_unary(g, OP_LOG, base));
}

/* 2 J_n' = J_(n-1) - J_(n+1), and likewise for Y. */
static int slope_of_bessel(graph *g, operation op, int order, int x)
{
    return times(g, 0.5,
                 graph_binary(g, OP_SUBTRACT, graph_binary(g, op, plus(g, order, -1), x),
                              graph_binary(g, op, plus(g, order, 1), x)));
}

/* a E_(a,b)' = E_(a,a+b-1) - (b - 1) E_(a,a+b), which unlike the usual form holds at z = 0. */
static int slope_of_mittag_leffler(graph *g, int alpha, int beta, int z)
{
    const double a = g->nodes[alpha].value;
    const double b = g->nodes[beta].value;
    const int low = graph_ternary(g, OP_MITTAG_LEFFLER, alpha, graph_constant(g, a + (b - 1)), z);
    const int high = graph_ternary(g, OP_MITTAG_LEFFLER, alpha, graph_constant(g, a + b), z);
    return times(g, 1 / a, graph_binary(g, OP_ADD, low, times(g, 1 - b, high)));
}

/* The derivative of node f in its operand k. */
static int partial(graph *g, int f, int k)
{
    const graph_node n = g->nodes[f];
    const int a = n.in[0];
    const int b = n.in[1];
    switch (n.op) {
    case OP_ADD:
        return ONE;
    case OP_NEGATE:
    case OP_SUBTRACT:
        return n.op == OP_SUBTRACT && k == 0 ? ONE : graph_constant(g, -1);
    case OP_MULTIPLY:
    case OP_CHAIN:
        return n.in[1 - k];
    case OP_DIVIDE:
        return graph_binary(g, OP_MULTIPLY, k == 0 ? ONE : times(g, -1, f), over(g, 1, b));
    case OP_POWER:
        return slope_of_power(g, f, a, b, k);
    case OP_ATAN2:
        return graph_binary(g, OP_DIVIDE, k == 0 ? b : times(g, -1, a),
                            graph_binary(g, OP_ADD, square(g, a), square(g, b)));
    case OP_BESSEL_J:
    case OP_BESSEL_Y:
        return slope_of_bessel(g, n.op, a, b);
    case OP_MITTAG_LEFFLER:
        return slope_of_mittag_leffler(g, a, b, n.in[2]);
    default:
        return slope_of_function(g, n.op, f, a);
    }
}

/* `change` times that derivative. A change of 0 stays 0 where the derivative is infinite, as for
 * sqrt(x^2 + y^2) at the origin, or NaN, as in a branch that is not taken. */
static int pass_through(graph *g, int f, int k, int change)
{
    const graph_node n = g->nodes[f];
    if (change == ZERO || graph_is_constant(g, n.in[k])) {
        return ZERO;
    }
    if (n.op == OP_SELECT) {
        return graph_ternary(g, OP_SELECT, n.in[0], k == 1 ? change : ZERO, k == 2 ? change : ZERO);
    }
    if (n.op == OP_CHAIN && k == 1) {
        return graph_binary(g, OP_CHAIN, n.in[0], change);
    }
    return graph_binary(g, OP_CHAIN, change, partial(g, f, k));
}

/* Spares the negation where a term is subtracted. */
static int accumulate(graph *g, int sum, int term)
{
    const graph_node n = g->nodes[term];
    return n.op == OP_NEGATE && sum != ZERO ? graph_binary(g, OP_SUBTRACT, sum, n.in[0])
                                            : graph_binary(g, OP_ADD, sum, term);
}

void sweep_forward(graph *g, node_list nodes, int *slope)
{
    for (int i = 0; i < nodes.count; i++) {
        const int f = nodes.nodes[i];
        const operation op = g->nodes[f].op;
        int sum = op == OP_INPUT ? slope[f] : ZERO;
        for (int k = 0; k < operand_count(op); k++) {
            const int change = slope[g->nodes[f].in[k]];
            sum = change == ZERO ? sum : accumulate(g, sum, pass_through(g, f, k, change));
        }
        slope[f] = sum;
    }
}

void sweep_backward(graph *g, node_list nodes, int *weight)
{
    for (int i = nodes.count - 1; i >= 0; i--) {
        const int f = nodes.nodes[i];
        for (int k = 0; k < operand_count(g->nodes[f].op); k++) {
            const int operand = g->nodes[f].in[k];
            weight[operand] = accumulate(g, weight[operand], pass_through(g, f, k, weight[f]));
        }
    }
}
