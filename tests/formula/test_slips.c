/* Each slip in a model gets its place, its cause and its mend. */
#include "tests/formula/reading.h"

static const struct {
    const char *right, *wrong;
    const char *place_and_cause, *mend;
} slips[] = {
    /* Names. */
    {"gamma*I", "gama*I", "13:26: unknown name 'gama'", "did you mean 'gamma'?"},
    {"S*I", "SI", "11:19: unknown name 'SI'", "did you mean S*I?"},
    {"gamma*I", "gamma*E", "13:32: unknown name 'E'", "Euler's number is exp(1)"},
    {"beta*S", "e^t*S", "11:14: unknown name 'e'", "exp(x)"},
    {"beta*S", "Sin(t)*S", "11:14: unknown function 'Sin'", "did you mean 'sin'?"},
    {"control u\n", "", "8:6: unknown name 'u'", "a control"},
    {"I(0) = 1000", "I(0) = 1000\nR(0) = 0", "16:1: unknown name 'R'", "give it a rate"},
    {"N = 1e6", "N = 1e6\nN = 2", "6:1: 'N' is defined twice: line 5", "delete one"},
    {"I(0) =", "I =", "15:1: 'I' is defined twice: line 13 has a rate", "x(0) = 1"},
    {"control u", "control u\nu = 0", "9:1: 'u' is defined twice", "fix u = 0"},
    {"N = 1e6", "N = M\nM = 2*N", "6:7: 'N' is defined in a circle", "unknown N"},
    {"N = 1e6", "t = 1", "5:1: 't' is reserved", "time 0 to 1"},

    {"I(0) = 1000", "I(0) = 1000\nI[120] = 0", "16:1: 'I' has no index", "round brackets"},
    {"gamma*I", "π*I\npi = 0.1", "13:26: unknown name 'π'", "other spelling"},

    /* Signs that are missing, or from elsewhere. */
    {"beta*S", "beta S", "11:19: an operator is missing before 'S'", "beta*S"},
    {"5e7*u", "5e7u", "17:26: an operator is missing before 'u'", "5e7*u"},
    {"gamma*I", "gamma(1 - u)*I", "13:31: an operator is missing", "gamma*(1 - u)"},
    {"u*S", "S(1 - u)", "12:28: an operator is missing", "S*(1 - u)"},
    {"u*S", "S(1 - N/N)", "12:28: an operator is missing", "S*(1 - N/N)"},
    {"u*S", "(1 - u)(S + 1)", "12:34: an operator is missing", "(1 - u)*(S + 1)"},
    {"0.4", "0,4", "3:9: a comma stands inside a number", "decimal point"},
    {"beta*S", "exp(-0,5*t)*S", "11:20: exp takes 1 argument, not 2", "decimal point"},
    {"beta*S", "max(t, 0,5)*S", "11:22: a comma stands inside a number", "decimal point"},
    {"N = 1e6", "N = [0,5, 1,5]", "5:7: a comma stands inside a number", "decimal point"},
    {"0.4", "4 × 10−1", "3:12: this looks like a power", "10^-3"},
    {"beta*S", "sin t*S", "11:18: the argument of a function needs brackets", "sin(a)"},
    {"0.4", "0.4 per day", "3:12: an operator is missing", "a unit goes after #"},
    {"# Out", "% Out", "1:1: '%' has no meaning here", "a comment starts with #"},
    {"beta*S", "\\beta*S", "11:14: a backslash", "write alpha for"},
    {"u^2)", "u^2", "17:18: this bracket is never closed", "add the one"},
    {"u^2)", "u^2))", "17:31: this bracket closes nothing", "delete it"},
    {"- u*S", "- u*S +", "12:31: this line ends in '+'", "finish the formula"},
    {" - u*S", "\n  - u*S", "13:3: this line states nothing", "end that line in the operator"},

    /* Derivatives. */
    {"D^alpha I", "dI/dt", "13:1: a derivative is not written as a quotient", "x'"},
    {"D^alpha I", "D I", "13:3: D needs an order", "D^alpha x"},
    {"D^alpha I", "D^1/2 I", "13:7: the order of this derivative needs brackets", "D^(1/2) x"},
    {"D^alpha I", "2*D^alpha I", "11:21: unknown name 'I'", "declare function I"},
    {"gamma*I", "D^alpha S^2", "13:35: this power could belong", "(D^alpha x)^2"},
    {"gamma*I", "D^2 S\nD' = I", "13:26: D is also a name", "caputo(S, 2) or D^2*S"},
    {"N = 1e6", "N = 1e6\nchange = u'", "6:10: nothing in the problem reads this", "delete it"},
    {"0.9", "-0.5", "12:3: the order of 'S' is -0.5", ""},
    {"0.9", "1.5", "12:9: S'(0) is missing", "free S'(0)"},

    /* Conditions. */
    {"I(0) = 1000", "", "13:9: the state 'I' has no condition at either end", "free I(0)"},
    {"S(0)", "I(0)", "15:1: the start of 'I' is given twice: line 14", "I(end)"},
    {"I(0)", "I(1)", "15:3: 1 is neither the start, 0, nor the final time, 120", "I(end)"},
    {"I(0) = 1000", "I(0) = 1000\nI <= 10", "15:1: I(0) = 1000 lies outside the bounds", ""},
    {"I(0) = 1000", "I(0) = 1000\nI'(0) = 0", "16:1: I'(0) cannot be given", ""},
    {"0 <= u <= 0.03", "0.03 <= u <= 0", "9:1: the lower limit, 0.03, is above", ""},
    {"0 <= u <= 0.03", "0 <= u >= 0.03", "9:8: this line has one relation too many", "a line of"},
    {"0 <= u <= 0.03", "u in [0, 0.03]", "9:3: 'in' cannot stand here", "0 <= u <= 1"},
    {"0 <= u <= 0.03", "u*S = 3\nu*I = 2", "10:1: the equation 'u*I = 2' is one too many", ""},
    {"N = 1e6", "N = 1e6\nalpha < 0.9", "6:1: this does not hold", "checks the parameters"},

    /* Statements. */
    {"control u", "contol u", "8:1: 'contol' is no keyword", "did you mean 'control'?"},
    {"minimize", "min", "17:1: 'min' is no keyword", "write minimize"},
    {"time 0 to 120", "", "2:1: the model has no interval", "time 0 to 1"},
    {"time 0 to 120", "time 0:120", "7:7: 'to' is missing", "time 0 to 1"},
    {"integral(I + 5e7*u^2)", "I + u^2", "17:10: 'I' varies with time", "integral(...)"},
    {"u^2)", "u^2) dt", "17:32: 'dt' is not needed", "alone"},
    {"u^2)", "u^2, 0, 120)", "17:10: integral takes 1 argument, not 3", "needs no limits"},
    {"minimize", "# minimize", "8:9: nothing determines 'u'", "minimize integral(...)"},
    {"u*S", "u*S(end)", "12:29: 'S(end)' is not known before the solve", "unknown c"},

    /* Numbers and loops. */
    {"N = 1e6", "N = 0", "11:23: division by zero: 'N' is 0", ""},
    {"N = 1e6", "N = sqrt(-1)", "5:5: 'sqrt(-1)' is no real number", "negative number"},
    {"N = 1e6", "N = 1\nfor i in 1:3\nw[i] = 1", "6:1: this block is never closed", "put end"},
    {"N = 1e6", "N = 1\nfor i in 1:3\nw = i\nend", "7:1: 'w' is defined twice", "loop's index"},
    {"N = 1e6", "w = [1, 2]\nN = sum(i in 1:2, w[i-1])", "6:19: unknown name 'w[0]' (i = 1)",
     "from w[1] to w[2]"},
    {"N = 1e6", "w = [1, 2]\nN = w[3/2]", "6:7: an index must be a whole number", ""},

    /* What is not served. */
    {"time 0 to 120", "unknown T; time 0 to T; u <= abs(sin(t))", "7:12: the formulas jump",
     "upper bound"},
    {"gamma*I", "gamma*I(t - S)", "13:34: a delay that depends on a state or a control",
     "known number"},
    {"gamma*I", "gamma*I(t/2)", "13:34: a delay that varies with time", "t - tau"},
    {"gamma*I", "gamma*I(t + 1)", "13:34: this time lies 1 ahead", "tau >= 0"},
    {"- u*S", "- u(t - 2)*S", "12:27: 'u(t - 2)' reads 'u' before the start", "history u = 0"},
    {"control u", "control 0 <= u <= 1", "8:9: a name must follow 'control'", "bounds on a line"},
    {"control u", "control u\nhistory u = S", "9:13: 'S' is found by the solve, but a history", ""},
    {"control u", "control u\nhistory infections = 0", "9:9: 'infections' is no unknown",
     "each state"},
    {"D^alpha I", "rl(I, 0.5 + t/999)", "13:7: an order that varies with time is supported only",
     ""},
    {"D^alpha I", "D^(0.5 + t/99) I", "13:16: 'I': the variable order is 1.0", "at most 1"},
    {"D^alpha I", "tempered(I, alpha)", "13:1: tempered does not take 2 arguments",
     "tempered(x, alpha, rate)"},
    {"D^alpha I", "atangana_baleanu(I, 1.5)",
     "13:18: 'I': the Atangana-Baleanu derivative has the order 1.5", ""},
    {"D^alpha I", "hadamard(I, alpha)",
     "13:10: 'I': the Caputo-Hadamard derivative takes log t, and the interval starts at 0",
     "above 0"},
    {"D^alpha I", "psi_caputo(I, alpha, sin(t))", "13:12: 'I': psi has the slope -",
     "must increase"},
    {"D^alpha I", "distributed(I, a in 0:1, a - 0.5)", "13:13: 'I': the weight of the order",
     "0 or above"},
    {"D^alpha I", "distributed(I, a in 0:1, t)", "13:26: a weight may read only the order", ""},
    {"D^alpha I", "distributed(I, alpha, 1)", "13:16: this is no range of orders", "a in 0.5:0.9"},
    {"control u", "control u\nderivative tempered", "9:12: D^ cannot stand for this",
     "tempered(rate)"},
};

START_TEST(a_slip_is_named)
{
    const fo_error error = mistake_in(outbreak_with(slips[_i].right, slips[_i].wrong));
    const char *hint = strstr(error.message, "\nhint: ");
    ck_assert_msg(strstr(error.message, slips[_i].place_and_cause) ==
                      error.message + strlen("m.focp:"),
                  "%s", error.message);
    assert_contains(hint ? hint : "", slips[_i].mend);
}
END_TEST

START_TEST(the_caret_stands_under_the_cause_whatever_is_before_it)
{
    ck_assert_str_eq(mistake_in("β = 1\ntime 0 to 1\n\tx′ = −β·xx # \033[2J\n").message,
                     "m.focp:3:10: unknown name 'xx'\n"
                     "     x′ = −β·xx #  [2J\n"
                     "             ^~\n"
                     "hint: did you mean x*x?");
}
END_TEST

START_TEST(a_long_line_is_shown_around_the_cause)
{
    char text[4000] = "time 0 to 1; x' = ";
    char *end = text + strlen(text);
    for (int k = 0; k < 600; k++) {
        end = stpcpy(end, k == 300 ? "rote + " : "x + ");
    }
    (void)stpcpy(end, "rate; rate = 1");
    const fo_error error = mistake_in(text);
    const char *line = strchr(error.message, '\n');
    const char *beneath = strchr(line + 1, '\n');
    ck_assert_int_eq(strstr(line, "rote") - line, strchr(beneath, '^') - beneath);
    assert_contains(error.message, "hint: did you mean 'rate'?");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_slip_is_named, 0, COUNT_OF(slips));
    tcase_add_test(tests, the_caret_stands_under_the_cause_whatever_is_before_it);
    tcase_add_test(tests, a_long_line_is_shown_around_the_cause);
}
