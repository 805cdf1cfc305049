/* Wrong calls, hopeless functions and failed allocations give an error and no number. */
#include "tests/lib/operands.h"
#include "tests/support/testing.h"

/* The allocation that fails, counted down to 0; negative for none. */
static int allocations_left = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left >= 0 && allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#define assert_refused(created, expected, cause)                                                   \
    do {                                                                                           \
        fo_error error = {0};                                                                      \
        ck_assert_ptr_null(created);                                                               \
        ck_assert_int_eq(error.code, expected);                                                    \
        assert_contains(error.message, cause);                                                     \
    } while (0)

typedef enum hard_case {
    SMOOTH,
    NOT_A_NUMBER,
    DIVERGENT,
    ROOT,
    TOO_FAST,
    DROPS_DERIVATIVE,
    SINGLE_PRECISION,
    HUGE_VALUES
} hard_case;

static fo_num hard_function(fo_num t, void *data)
{
    switch (*(const hard_case *)data) {
    case NOT_A_NUMBER:
        return sqrt(t - 0.25);
    case DIVERGENT:
        return 1 / fo_real(t);
    case ROOT:
        return pow(t, 0.3);
    case TOO_FAST:
        return sin(1e7 * t);
    case DROPS_DERIVATIVE:
        return fo_real(t) * (1 - fo_real(t));
    case SINGLE_PRECISION:
        return (float)fo_real(exp(t));
    case HUGE_VALUES:
        return 1e300;
    default:
        return exp(t);
    }
}

static const struct {
    hard_case function;
    int kind;
    double order, t, tolerance;
    fo_code code;
    const char *cause;
} calls[] = {
    {SMOOTH, 6, 0.5, 1, 1e-8, FO_ERROR_ARGUMENT, "kind"},
    {SMOOTH, FO_INTEGRAL, -1e-9, 1, 1e-8, FO_ERROR_ARGUMENT, "order"},
    {SMOOTH, FO_INTEGRAL, NAN, 1, 1e-8, FO_ERROR_ARGUMENT, "order"},
    {SMOOTH, FO_INTEGRAL, INFINITY, 1, 1e-8, FO_ERROR_LIMIT, "order"},
    {SMOOTH, FO_INTEGRAL, 0.5, 1.5, 1e-8, FO_ERROR_ARGUMENT, "outside"},
    {SMOOTH, FO_INTEGRAL, 0.5, NAN, 1e-8, FO_ERROR_ARGUMENT, "outside"},
    {SMOOTH, FO_INTEGRAL, 0.5, 1, 0, FO_ERROR_ARGUMENT, "tolerance"},
    {SMOOTH, FO_RL, 0.5, 0, 1e-8, FO_ERROR_NUMERICAL, "terminal"},
    {SMOOTH, FO_CAPUTO, 12.5, 1, 1e-3, FO_ERROR_NUMERICAL, "derivatives must be supplied"},
    {SMOOTH, FO_CAPUTO, 2, 1e-9, 1e-8, FO_ERROR_NUMERICAL, "derivatives must be supplied"},
    {SMOOTH, FO_CAPUTO, 40, 1, 1e-3, FO_ERROR_NUMERICAL, "derivatives must be supplied"},
    {NOT_A_NUMBER, FO_INTEGRAL, 0.5, 1, 1e-8, FO_ERROR_NUMERICAL, "function is not finite"},
    {DIVERGENT, FO_INTEGRAL, 0.5, 1, 0.1, FO_ERROR_NUMERICAL, "relative error"},
    {ROOT, FO_CAPUTO, 0.5, 0, 1e-8, FO_ERROR_NUMERICAL, "terminal"},
    {ROOT, FO_CAPUTO, 1.5, 1, 1e-8, FO_ERROR_NUMERICAL,
     "derivative 1 of the function is not finite"},
    {TOO_FAST, FO_INTEGRAL, 0.5, 1, 1e-3, FO_ERROR_NUMERICAL, "too rough"},
    {DROPS_DERIVATIVE, FO_CAPUTO, 0.5, 1, 1e-3, FO_ERROR_ARGUMENT, "does not match"},
    {SINGLE_PRECISION, FO_INTEGRAL, 0.5, 1, 1e-10, FO_ERROR_NUMERICAL, "noisy"},
    {HUGE_VALUES, FO_RL, 0.5, 1e-100, 1e-8, FO_ERROR_NUMERICAL, "overflows"},
};

START_TEST(evaluations_name_the_cause)
{
    hard_case function = calls[_i].function;
    fo_operand *x = fo_operand_create(0, 1, hard_function, &function, NULL);
    fo_estimate result = {0};
    fo_error error = {0};
    const fo_code code = fo_operand_evaluate(x, calls[_i].kind, calls[_i].order, calls[_i].t,
                                             calls[_i].tolerance, &result, &error);
    ck_assert_int_eq(code, calls[_i].code);
    assert_contains(error.message, calls[_i].cause);
    ck_assert(isnan(result.value) && isnan(result.error) && isnan(result.evaluation_error));
    fo_operand_free(x);
}

static double wrong_second_derivative(double t, int k, void *data)
{
    (void)data;
    return k == 2 ? -exp(t) : exp(t);
}

START_TEST(wrong_operands)
{
    assert_refused(fo_operand_create(0, 1, NULL, NULL, &error), FO_ERROR_ARGUMENT, "NULL");
    assert_refused(fo_operand_create(1, 1, hard_function, NULL, &error), FO_ERROR_ARGUMENT,
                   "interval");
    assert_refused(fo_operand_create(0, INFINITY, hard_function, NULL, &error), FO_ERROR_ARGUMENT,
                   "interval");
    assert_refused(fo_operand_create_plain(0, 1, wrong_second_derivative, -1, NULL, &error),
                   FO_ERROR_ARGUMENT, "derivatives");
    fo_estimate result;
    ck_assert_int_eq(fo_operand_evaluate(NULL, FO_RL, 1, 0, 0.1, &result, NULL), FO_ERROR_ARGUMENT);
    ck_assert_int_eq(fo_expansion_evaluate(NULL, NULL, 0, NULL, NULL), FO_ERROR_ARGUMENT);
}

START_TEST(wrong_expansions)
{
    assert_refused(fo_expansion_create(FO_INTEGRAL, -1, 1, 1, &error), FO_ERROR_ARGUMENT, "order");
    assert_refused(fo_expansion_create(FO_INTEGRAL, 0.5, 3, 2, &error), FO_ERROR_ARGUMENT,
                   "N >= n");
    assert_refused(fo_expansion_create(FO_INTEGRAL, 0.5, 0, 2, &error), FO_ERROR_ARGUMENT,
                   "n >= 1");
    assert_refused(fo_expansion_create(FO_INTEGRAL, 0.5, 1, INT32_MAX, &error), FO_ERROR_LIMIT,
                   "limits");
    assert_refused(fo_expansion_create(FO_RL, 1.5, 1, 9, &error), FO_ERROR_UNSUPPORTED, "n above");
    assert_refused(fo_expansion_create_without_a(FO_RL, 0.5, 2, 9, &error), FO_ERROR_UNSUPPORTED,
                   "diverges");
    assert_refused(fo_expansion_create_taylor(FO_RL, 0.5, -1, &error), FO_ERROR_ARGUMENT, "last");
    assert_refused(fo_expansion_create_compressed(FO_RL, 0.5, NAN, &error), FO_ERROR_ARGUMENT,
                   "tolerance");
}

static void assert_cannot_expand(fo_expansion *e, int derivatives, fo_code code, const char *cause)
{
    fo_operand *x = fo_operand_create_plain(0, 1, wrong_second_derivative, derivatives, NULL, NULL);
    fo_estimate result;
    fo_error error = {0};
    ck_assert_int_eq(fo_expansion_evaluate(e, x, 1, &result, &error), code);
    assert_contains(error.message, cause);
    ck_assert_double_nan(result.value);
    fo_operand_free(x);
    fo_expansion_free(e);
}

START_TEST(expansions_need_good_derivatives)
{
    assert_cannot_expand(fo_expansion_create(FO_INTEGRAL, 0.5, 3, 5, NULL), 2, FO_ERROR_ARGUMENT,
                         "derivative 2");
    assert_cannot_expand(fo_expansion_create_taylor(FO_INTEGRAL, 0.5, 20, NULL), 0,
                         FO_ERROR_NUMERICAL, "supplied");
    assert_cannot_expand(fo_expansion_create_compressed(FO_CAPUTO, 1.5, 1e-6, NULL), 1,
                         FO_ERROR_UNSUPPORTED, "derivative 2");
}

static fo_code expand_a_root(fo_estimate *result)
{
    hard_case function = ROOT;
    fo_error error = {0};
    fo_operand *x = fo_operand_create(0, 1, hard_function, &function, &error);
    fo_expansion *e = fo_expansion_create_compressed(FO_INTEGRAL, 0.5, 1e-3, &error);
    if (x && e) {
        fo_expansion_evaluate(e, x, 1, result, &error);
    }
    fo_expansion_free(e);
    fo_operand_free(x);
    return error.code;
}

START_TEST(each_allocation_fails_in_turn)
{
    fo_estimate result = {0};
    for (int failing = 0;; failing++) {
        allocations_left = failing;
        const fo_code code = expand_a_root(&result);
        const bool reached = allocations_left < 0;
        allocations_left = -1;
        ck_assert_int_eq(code, reached ? FO_ERROR_MEMORY : FO_OK);
        if (!reached) {
            ck_assert_int_gt(failing, 0);
            break;
        }
    }
    assert_near(result.value, tgamma(1.3) / tgamma(1.8), 1e-3);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, evaluations_name_the_cause, 0, COUNT_OF(calls));
    tcase_add_test(tests, wrong_operands);
    tcase_add_test(tests, wrong_expansions);
    tcase_add_test(tests, expansions_need_good_derivatives);
    tcase_add_test(tests, each_allocation_fails_in_turn);
}
