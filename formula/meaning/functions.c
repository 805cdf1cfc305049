#include "formula/meaning/functions.h"

#include "lib/length.h"

#include <limits.h>
#include <math.h>

/* At a tie both take the first, as fmin and fmax of fo_num do. */
int smaller_of(graph *g, int a, int b)
{
    return graph_ternary(g, OP_SELECT, graph_binary(g, OP_LESS, b, a), b, a);
}

int larger_of(graph *g, int a, int b)
{
    return graph_ternary(g, OP_SELECT, graph_binary(g, OP_LESS, a, b), b, a);
}

static int minimum(graph *g, operation op, int a, int b)
{
    (void)op;
    return smaller_of(g, a, b);
}

static int maximum(graph *g, operation op, int a, int b)
{
    (void)op;
    return larger_of(g, a, b);
}

static int reciprocal(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_DIVIDE, ONE, graph_binary(g, op, a, b));
}

static int mirrored(graph *g, operation op, int a, int b)
{
    return graph_unary(g, OP_NEGATE, graph_binary(g, op, graph_unary(g, OP_NEGATE, a), b));
}

static int negated(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_EQUAL, graph_binary(g, op, a, b), ZERO);
}

static int of_successor(graph *g, operation op, int a, int b)
{
    return graph_binary(g, op, graph_binary(g, OP_ADD, a, ONE), b);
}

static int binary_log(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_DIVIDE, graph_binary(g, op, a, b), graph_constant(g, log(2)));
}

/* log(1000) / log(10) is not 3, and a number may go on to be an index. */
static int decimal_log(graph *g, operation op, int a, int b)
{
    return graph_is_constant(g, a)
               ? graph_constant(g, log10(g->nodes[a].value))
               : graph_binary(g, OP_DIVIDE, graph_binary(g, op, a, b), graph_constant(g, log(10)));
}

static int power_of_two(graph *g, operation op, int a, int b)
{
    (void)b;
    return graph_binary(g, op, graph_constant(g, 2), a);
}

static int sign(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_SUBTRACT, graph_binary(g, op, b, a), graph_binary(g, op, a, b));
}

/* It is 1/2 at 0. */
static int heaviside(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_MULTIPLY, graph_constant(g, 0.5),
                        graph_binary(g, OP_ADD, ONE, sign(g, op, a, b)));
}

static int modulo(graph *g, operation op, int a, int b)
{
    const int turns = graph_unary(g, op, graph_binary(g, OP_DIVIDE, a, b));
    return graph_binary(g, OP_SUBTRACT, a, graph_binary(g, OP_MULTIPLY, b, turns));
}

static int hypotenuse(graph *g, operation op, int a, int b)
{
    return graph_unary(g, op,
                       graph_binary(g, OP_ADD, graph_binary(g, OP_MULTIPLY, a, a),
                                    graph_binary(g, OP_MULTIPLY, b, b)));
}

static int euler_beta(graph *g, operation op, int a, int b)
{
    return graph_binary(g, OP_DIVIDE,
                        graph_binary(g, OP_MULTIPLY, graph_unary(g, op, a), graph_unary(g, op, b)),
                        graph_unary(g, op, graph_binary(g, OP_ADD, a, b)));
}

static int binomial(graph *g, operation op, int a, int b)
{
    const int rest = of_successor(g, op, graph_binary(g, OP_SUBTRACT, a, b), ZERO);
    return graph_binary(g, OP_DIVIDE, of_successor(g, op, a, ZERO),
                        graph_binary(g, OP_MULTIPLY, of_successor(g, op, b, ZERO), rest));
}

#define OF_ONE(name, op, build, latex)                                                             \
    {                                                                                              \
        name, CALL_PLAIN, 1, 1, op, build, latex                                                   \
    }
#define OF_TWO(name, op, build, latex)                                                             \
    {                                                                                              \
        name, CALL_PLAIN, 2, 2, op, build, latex                                                   \
    }
#define OPERATOR(name)                                                                             \
    {                                                                                              \
        name, CALL_OPERATOR, 2, 2, OP_CONSTANT, NULL, NULL                                         \
    }

static const char bars[] = "\\left|#1\\right|";
static const char gamma_of[] = "\\Gamma\\left(#1\\right)";
static const char ceiling_of[] = "\\left\\lceil #1\\right\\rceil";

static const built_in built_ins[] = {
    OF_ONE("exp", OP_EXP, NULL, NULL),
    OF_ONE("sqrt", OP_SQRT, NULL, "\\sqrt{#1}"),
    OF_ONE("sin", OP_SIN, NULL, NULL),
    OF_ONE("cos", OP_COS, NULL, NULL),
    OF_ONE("log", OP_LOG, NULL, "\\ln\\left(#1\\right)"),
    OF_ONE("ln", OP_LOG, NULL, NULL),
    OF_ONE("abs", OP_ABS, NULL, bars),
    OF_ONE("Abs", OP_ABS, NULL, bars),
    OF_ONE("Gamma", OP_GAMMA, NULL, gamma_of),
    OF_ONE("gamma", OP_GAMMA, NULL, gamma_of),
    OF_ONE("\u0393", OP_GAMMA, NULL, gamma_of),
    OF_ONE("loggamma", OP_LOG_GAMMA, NULL, "\\ln\\Gamma\\left(#1\\right)"),
    OF_ONE("factorial", OP_GAMMA, of_successor, "\\left(#1\\right)!"),
    OF_ONE("cbrt", OP_CBRT, NULL, "\\sqrt[3]{#1}"),
    OF_ONE("exp2", OP_POWER, power_of_two, "{2^{#1}}"),
    OF_ONE("expm1", OP_EXPM1, NULL, "\\left(e^{#1} - 1\\right)"),
    OF_ONE("log1p", OP_LOG1P, NULL, "\\ln\\left(1 + #1\\right)"),
    OF_ONE("log2", OP_LOG, binary_log, "\\log_{2}\\left(#1\\right)"),
    OF_ONE("log10", OP_LOG, decimal_log, "\\log_{10}\\left(#1\\right)"),
    OF_ONE("tan", OP_TAN, NULL, NULL),
    OF_ONE("cot", OP_TAN, reciprocal, NULL),
    OF_ONE("sec", OP_COS, reciprocal, NULL),
    OF_ONE("csc", OP_SIN, reciprocal, NULL),
    OF_ONE("asin", OP_ASIN, NULL, "\\arcsin\\left(#1\\right)"),
    OF_ONE("acos", OP_ACOS, NULL, "\\arccos\\left(#1\\right)"),
    OF_ONE("atan", OP_ATAN, NULL, "\\arctan\\left(#1\\right)"),
    OF_ONE("arcsin", OP_ASIN, NULL, NULL),
    OF_ONE("arccos", OP_ACOS, NULL, NULL),
    OF_ONE("arctan", OP_ATAN, NULL, NULL),
    OF_ONE("sinh", OP_SINH, NULL, NULL),
    OF_ONE("cosh", OP_COSH, NULL, NULL),
    OF_ONE("tanh", OP_TANH, NULL, NULL),
    OF_ONE("coth", OP_TANH, reciprocal, NULL),
    OF_ONE("sech", OP_COSH, reciprocal, NULL),
    OF_ONE("csch", OP_SINH, reciprocal, NULL),
    OF_ONE("asinh", OP_ASINH, NULL, NULL),
    OF_ONE("acosh", OP_ACOSH, NULL, NULL),
    OF_ONE("atanh", OP_ATANH, NULL, NULL),
    OF_ONE("erf", OP_ERF, NULL, NULL),
    OF_ONE("erfc", OP_ERFC, NULL, NULL),
    OF_ONE("floor", OP_FLOOR, NULL, "\\left\\lfloor #1\\right\\rfloor"),
    OF_ONE("ceil", OP_FLOOR, mirrored, ceiling_of),
    OF_ONE("ceiling", OP_FLOOR, mirrored, ceiling_of),
    OF_ONE("sign", OP_LESS, sign, NULL),
    OF_ONE("heaviside", OP_LESS, heaviside, NULL),
    OF_ONE("Heaviside", OP_LESS, heaviside, NULL),
    OF_TWO("pow", OP_POWER, NULL, "{\\left(#1\\right)^{#2}}"),
    OF_TWO("atan2", OP_ATAN2, NULL, NULL),
    OF_TWO("hypot", OP_SQRT, hypotenuse, NULL),
    OF_TWO("mod", OP_FLOOR, modulo, NULL),
    OF_TWO("Mod", OP_FLOOR, modulo, NULL),
    OF_TWO("beta", OP_GAMMA, euler_beta, "\\mathrm{B}\\left(#1, #2\\right)"),
    OF_TWO("binomial", OP_GAMMA, binomial, "\\binom{#1}{#2}"),
    OF_TWO("Eq", OP_EQUAL, NULL, "#1 = #2"),
    OF_TWO("Ne", OP_EQUAL, negated, "#1 \\ne #2"),
    {"min", CALL_RUNNING, 2, INT_MAX, OP_SELECT, minimum, NULL},
    {"Min", CALL_RUNNING, 2, INT_MAX, OP_SELECT, minimum, NULL},
    {"max", CALL_RUNNING, 2, INT_MAX, OP_SELECT, maximum, NULL},
    {"Max", CALL_RUNNING, 2, INT_MAX, OP_SELECT, maximum, NULL},
    {"besselj", CALL_BESSEL, 2, 2, OP_BESSEL_J, NULL, "J_{#1}\\left(#2\\right)"},
    {"bessely", CALL_BESSEL, 2, 2, OP_BESSEL_Y, NULL, "Y_{#1}\\left(#2\\right)"},
    {"mittag_leffler", CALL_MITTAG_LEFFLER, 3, 3, OP_MITTAG_LEFFLER, NULL,
     "E_{#1, #2}\\left(#3\\right)"},
    {"if", CALL_IF, 3, 3, OP_SELECT, NULL,
     "\\begin{cases} #2 & \\text{if } #1 \\\\ #3 & \\text{otherwise} \\end{cases}"},
    {"ITE", CALL_IF, 3, 3, OP_SELECT, NULL, NULL},
    {"Piecewise", CALL_PIECEWISE, 1, INT_MAX, OP_SELECT, NULL, NULL},
    {"sum", CALL_SERIES, 2, 2, OP_ADD, NULL, NULL},
    {"product", CALL_SERIES, 2, 2, OP_MULTIPLY, NULL, NULL},
    {"integral", CALL_INTEGRAL, 1, 1, OP_INPUT, NULL, NULL},
    {"interpolate", CALL_INTERPOLATE, 3, 3, OP_STEPS, NULL, NULL},
    OPERATOR("caputo"),
    OPERATOR("rl"),
    OPERATOR("right_caputo"),
    OPERATOR("right_rl"),
    OPERATOR("fractional_integral"),
    OPERATOR("right_integral"),
    OPERATOR("hadamard"),
    {"atangana_baleanu", CALL_OPERATOR, 2, 3, OP_CONSTANT, NULL, NULL},
    {"caputo_fabrizio", CALL_OPERATOR, 2, 3, OP_CONSTANT, NULL, NULL},
    {"tempered", CALL_OPERATOR, 3, 3, OP_CONSTANT, NULL, NULL},
    {"psi_caputo", CALL_OPERATOR, 3, 3, OP_CONSTANT, NULL, NULL},
    {"distributed", CALL_OPERATOR, 3, 3, OP_CONSTANT, NULL, NULL},
};

const built_in *built_in_named(const model_text *text, text_span word)
{
    for (int i = 0; i < LENGTH_OF(built_ins); i++) {
        if (*built_ins[i].name == text->bytes[word.start] &&
            span_is(text, word, built_ins[i].name)) {
            return &built_ins[i];
        }
    }
    return NULL;
}

void offer_functions(spelling *search)
{
    for (int i = 0; i < LENGTH_OF(built_ins); i++) {
        spelling_offer(search, built_ins[i].name);
    }
}
