/* What was understood, in plain text and in LaTeX. */
#include "tests/formula/reading.h"

#include <stdio.h>

START_TEST(the_summary_sorts_each_statement_by_its_meaning)
{
    fo_problem *p = model_of(outbreak_with("0 <= u <= 0.03", "0 <= u <= 0.03; u*S <= 5e3\n"
                                                             "integral(u) <= 1; R0 = beta/gamma"));
    ck_assert_str_eq(fo_problem_statement(p),
                     "time                  0 to 120\n"
                     "states                S, I: Caputo derivative of order 0.9\n"
                     "controls              u\n"
                     "cost                  minimize integral(I + 5e7*u^2)\n"
                     "rates                 D^alpha S = -infections - u*S\n"
                     "                      D^alpha I = infections - gamma*I\n"
                     "end conditions        S(0) = N - 1000 = 999000\n"
                     "                      I(0) = 1000\n"
                     "bounds                0 <= u <= 0.03\n"
                     "path constraints      u*S <= 5e3\n"
                     "integral constraints  integral(u) <= 1\n"
                     "named expressions     infections = beta*S*I/N\n"
                     "derived values        R0 = beta/gamma = 2.8");
    fo_problem_free(p);
}
END_TEST

START_TEST(the_latex_has_the_parameters_as_they_are_set)
{
    fo_problem *p = model_with(outbreak_with("", ""), "beta", 2.5e-5);
    ck_assert_str_eq(
        fo_model_latex(p),
        "\\begin{align*}\n"
        "\\text{minimize} \\quad & \\int_{0}^{120} \\left(I + 5 \\times 10^{7} \\, u^{2}\\right) "
        "\\, dt \\\\\n"
        "\\text{subject to} \\quad & {}^{C}_{0}D_{t}^{\\alpha} S = -\\mathit{infections} - u \\, S "
        "\\\\\n"
        "& {}^{C}_{0}D_{t}^{\\alpha} I = \\mathit{infections} - \\gamma \\, I \\\\\n"
        "& S(0) = N - 1000, \\quad I(0) = 1000 \\\\\n"
        "& 0 \\le u \\le 0.03 \\\\\n"
        "& t \\in \\left[0, 120\\right] \\\\\n"
        "\\text{where} \\quad & \\mathit{infections} = \\frac{\\beta \\, S \\, I}{N} \\\\\n"
        "& \\alpha = 0.9, \\quad \\beta = 2.5 \\times 10^{-5}, \\quad \\gamma = \\frac{1}{7}, "
        "\\quad N = 10^{6}\n"
        "\\end{align*}\n");
    fo_problem_free(p);
}
END_TEST

/* Each of these would read as another formula without its brackets, dots or braces. */
static const char *const formulas[][2] = {
    {"x*2*3", "x \\cdot 2 \\cdot 3"},
    {"x*-x", "x \\, \\left(-x\\right)"},
    {"x - -x*x", "x - \\left(-x \\, x\\right)"},
    {"-(x + 1)/x/(x - 1)*x", "-\\frac{\\left(x + 1\\right) \\, x}{x \\, \\left(x - 1\\right)}"},
    {"2e3^x", "\\left(2 \\times 10^{3}\\right)^{x}"},
    {"x^(x + 1)^2", "x^{\\left(x + 1\\right)^{2}}"},
    {"x'^2", "{x'}^{2}"},
    {"D^0.5 x*x", "\\left({}^{C}_{0}D_{t}^{0.5} x\\right) \\, x"},
    {"right_integral(x*x, 0.5)", "{}_{t}I_{1}^{0.5} \\left(x \\, x\\right)"},
    {"sum(i in 1:2, i + x)*x", "x \\sum_{i = 1}^{2} \\left(i + x\\right)"},
    {"tempered(x, 0.5, 2)", "{}^{C}_{0}D_{t}^{0.5, 2} x"},
    {"x(t - 1)^2", "{x(t - 1)}^{2}"},
    {"2*rate*x", "2 \\, \\mathit{rate} \\cdot x"},
    {"k_max*μ2*x", "k_{\\mathrm{max}} \\, \\mu_{2} \\, x"},
};

START_TEST(a_formula_keeps_its_meaning_in_latex)
{
    char text[200];
    (void)snprintf(text, sizeof text,
                   "time 0 to 1; k_max = 1; rate = 1; μ2 = 1; x' = 1; x(0) = 1; y = %s",
                   formulas[_i][0]);
    fo_problem *p = model_of(text);
    (void)snprintf(text, sizeof text, "& y = %s \\\\", formulas[_i][1]);
    assert_contains(fo_model_latex(p), text);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_summary_sorts_each_statement_by_its_meaning);
    tcase_add_test(tests, the_latex_has_the_parameters_as_they_are_set);
    tcase_add_loop_test(tests, a_formula_keeps_its_meaning_in_latex, 0, COUNT_OF(formulas));
}
