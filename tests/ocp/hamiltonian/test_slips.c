/* Indices outside the arrays of callbacks, costs that are zero, and starts that are not given. */
#include "tests/ocp/solving.h"

#include <stdio.h>
#include <string.h>

typedef enum array {
    X,
    U,
    OP,
    Q,
    PARAM,
    ARRAYS
} array;

typedef enum use {
    ADDED,
    ADDED_LATE,
    COMPARED,
    FLAG,
    PULSE_TIME,
    CLIPPED_LATE,
    USES
} use;

typedef struct slip {
    array in;
    int index;
    use how;
} slip;

static const char *const array_names[] = {"x", "u", "op", "q", "param"};
static const char *const declared[] = {"1 state.", "1 control.", "0 operators", "0 constants",
                                       "1 parameter."};

static fo_num item(const fo_point *at)
{
    const slip *s = at->data;
    const fo_num *const arrays[] = {at->x, at->u, at->op, at->q};
    return s->in == PARAM ? at->param[s->index] : arrays[s->in][s->index];
}

/* All but the first two uses give a finite result from a NaN. */
static fo_num term(const fo_point *at)
{
    const use how = ((const slip *)at->data)->how;
    if ((how == ADDED_LATE || how == CLIPPED_LATE) && at->t < 0.95) {
        return 0;
    }
    if (how == COMPARED) {
        return at->t > fo_real(item(at)) ? 1 : 0;
    }
    if (how == FLAG) {
        return fo_real(item(at)) != 0 ? at->t : 0;
    }
    if (how == PULSE_TIME) {
        return fabs(at->t - fo_real(item(at))) < 0.01 ? 1 : 0;
    }
    return how == CLIPPED_LATE ? fmax(0, item(at)) : item(at);
}

static void rate_with_term(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] - at->x[0] + term(at);
}

static fo_problem *regulator(fo_dynamics_fn *dynamics, void *data)
{
    fo_problem *p = controlled(0.5, 1, dynamics);
    fo_minimize(p, regulator_cost);
    fo_set_data(p, data);
    return p;
}

static void assert_read_is_named(fo_problem *p, const char *reader, const slip *s)
{
    char words[100];
    (void)snprintf(words, sizeof words, "%s reads at->%s[%d]", reader, array_names[s->in],
                   s->index);
    fo_solution *solution = outcome(p, 1e-6);
    assert_contains(fo_solution_message(solution), words);
    assert_contains(fo_solution_message(solution), declared[s->in]);
    ck_assert_int_eq(fo_solution_status(solution), FO_CALLBACK_FAILED);
    ck_assert(isnan(fo_solution_cost(solution)));
    fo_solution_free(solution);
}

START_TEST(a_read_outside_any_array_is_named)
{
    slip s = {_i % ARRAYS, 0, _i / ARRAYS};
    const int count = s.in != OP && s.in != Q;
    const int indices[] = {count, count + 5, -1, s.how == CLIPPED_LATE ? 31 : 499};
    for (int k = 0; k < 2 * COUNT_OF(indices); k++) {
        s.index = indices[k / 2];
        fo_problem *p = regulator(rate_with_term, &s);
        if (k % 2) {
            fo_fix(p, CONTROL, 0);
        }
        assert_read_is_named(p, "The dynamics callback", &s);
    }
}
END_TEST

static double course_with_term(const fo_point *at)
{
    return fo_real(term(at));
}

START_TEST(the_reader_is_named)
{
    slip s = {PARAM, 1, _i};
    fo_problem *p = controlled(0.5, 1, rate_is_damped);
    fo_set_data(p, &s);
    fo_fix(p, CONTROL, 0);
    fo_minimize(p, term);
    assert_read_is_named(p, "The running cost", &s);
    p = regulator(rate_is_damped, &s);
    fo_path_constraint(p, "cap", term, -INFINITY, 5);
    assert_read_is_named(p, "The constraint 'cap'", &s);
    p = regulator(rate_is_damped, &s);
    fo_expression(p, "e", term);
    assert_read_is_named(p, "The expression 'e'", &s);
    p = regulator(rate_is_damped, &s);
    fo_fix_function(p, CONTROL, course_with_term);
    assert_read_is_named(p, "The fixed course of 'u'", &s);
    p = regulator(rate_is_damped, &s);
    fo_guess_function(p, STATE, course_with_term);
    assert_read_is_named(p, "The guess of 'x'", &s);
}
END_TEST

static fo_num item_at_start(const fo_point *start, const fo_point *end)
{
    return end->x[0] + item(start);
}

static fo_num item_at_end(const fo_point *start, const fo_point *end)
{
    return start->x[0] + fmax(0, item(end));
}

START_TEST(ends_and_functions_of_time_have_limits_too)
{
    fo_problem *p = regulator(rate_is_damped, &(slip){X, 1, ADDED});
    fo_minimize_terminal(p, item_at_start);
    assert_ends(p, FO_CALLBACK_FAILED, "The terminal cost reads start->x[1]");
    p = regulator(rate_is_damped, &(slip){Q, 0, ADDED});
    fo_end_constraint(p, "goal", item_at_end, 0, 5);
    assert_ends(p, FO_CALLBACK_FAILED, "The constraint 'goal' reads end->q[0]");
    p = regulator(rate_is_damped, &(slip){X, 0, ADDED});
    fo_fix_function(p, CONTROL, course_with_term);
    assert_ends(p, FO_CALLBACK_FAILED, "reads at->x[0] at t =");
}
END_TEST

static void writes_extra_rate(const fo_point *at, fo_num *rate)
{
    const slip *s = at->data;
    rate_is_damped(at, rate);
    if (s->how == ADDED) {
        rate[s->index] += at->x[0];
    } else if (at->t > 0.95) {
        rate[s->index] = 0;
    }
}

START_TEST(a_write_outside_the_rates_is_named)
{
    const int indices[] = {1, 2, 40, 499, -1};
    slip s = {.index = indices[_i / 2], .how = _i % 2};
    char words[100];
    (void)snprintf(words, sizeof words, "writes rate[%d], but the problem declares 1 state",
                   s.index);
    assert_ends(regulator(writes_extra_rate, &s), FO_CALLBACK_FAILED, words);
}
END_TEST

/* The indices that plain callbacks use last; {1, 0, 0, 1} is right. */
typedef struct plain_indices {
    int read, rate, cost, jacobian;
    const char *says;
} plain_indices;

static const plain_indices plain_slips[] = {
    {2, 0, 0, 1, "dynamics callback reads in[2]"},
    {1, 1, 0, 1, "dynamics callback writes out[1], but the problem declares 1 state"},
    {1, 0, 3, 1, "running cost writes out[3], but it has one result"},
    {1, 0, 0, 2, "writes out[2] in its Jacobian, but that has 1 by 2 entries"},
};

static void plain_rate(double t, const double *in, double *out, void *data)
{
    const plain_indices *index = data;
    (void)t;
    out[index->rate] = in[index->read] - in[STATE];
}

static void plain_jacobian(double t, const double *in, double *out, void *data)
{
    (void)t, (void)in;
    out[STATE] = -1;
    out[((const plain_indices *)data)->jacobian] = 1;
}

static void plain_cost(double t, const double *in, double *out, void *data)
{
    (void)t;
    out[((const plain_indices *)data)->cost] = in[CONTROL] * in[CONTROL];
}

START_TEST(plain_callbacks_have_limits_too)
{
    plain_indices index = plain_slips[_i];
    fo_problem *p = problem_on(1);
    fo_set_data(p, &index);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_control(p, "u");
    fo_plain_callback(p, FO_ROLE_DYNAMICS, plain_rate, plain_jacobian);
    fo_plain_callback(p, FO_ROLE_MINIMIZE, plain_cost, NULL);
    assert_ends(p, FO_CALLBACK_FAILED, index.says);
}
END_TEST

typedef struct jitter {
    long calls, period;
} jitter;

static void rate_with_jitter(const fo_point *at, fo_num *rate)
{
    jitter *j = at->data;
    rate[0] = (at->u[0] - at->x[0]) * (j->calls++ % j->period == 0 ? 1 + 4e-16 : 1);
}

START_TEST(a_callback_whose_last_digit_wanders_is_not_accused)
{
    assert_near(solved_cost(regulator(rate_with_jitter, &(jitter){0, _i}), 1e-6), AGRAWAL_COST,
                1e-6);
}
END_TEST

static fo_num no_cost(const fo_point *at)
{
    return 0 * at->u[0];
}

static fo_num no_terminal_cost(const fo_point *start, const fo_point *end)
{
    return 0 * final_state(start, end);
}

START_TEST(a_zero_cost_is_named_and_still_solved)
{
    fo_problem *p = controlled(1, 0, rate_is_control);
    fo_minimize(p, no_cost);
    fo_bounds(p, CONTROL, -1, 1);
    assert_ends(p, FO_SOLVED, "the cost is identically zero");
    p = controlled(1, 0, rate_is_control);
    fo_minimize(p, no_cost);
    fo_minimize_terminal(p, final_state);
    fo_bounds(p, CONTROL, -1, 1);
    assert_ends(p, FO_SOLVED, "the running cost is identically zero");
    p = regulator(rate_is_damped, NULL);
    fo_minimize_terminal(p, no_terminal_cost);
    assert_ends(p, FO_SOLVED, "the terminal cost is identically zero");
}
END_TEST

START_TEST(a_cost_that_is_zero_only_at_the_solution_is_not_named)
{
    fo_problem *p = controlled(1, 0, rate_is_control);
    fo_minimize(p, control_energy);
    if (_i) {
        fo_fix(p, CONTROL, 0);
    }
    fo_solution *s = solved(p, 1e-6);
    assert_near(fo_solution_cost(s), 0, 1e-20);
    ck_assert_ptr_null(strstr(fo_solution_message(s), "zero"));
    fo_solution_free(s);
}
END_TEST

START_TEST(each_kind_of_state_knows_its_missing_start)
{
    fo_problem *p = problem_on(1);
    const fo_var left = fo_state(p, "left");
    const fo_var right = fo_fractional_state(p, "right", FO_RIGHT_CAPUTO, 0.5);
    const fo_var rl = fo_fractional_state(p, "rl", FO_RL, 1.5);
    const fo_var function = fo_function(p, "function");
    ck_assert_int_eq(fo_problem_var_start(p, function), FO_START_NOT_FREE);
    fo_derivative(p, "slope", function, 1);
    fo_initial_bounds(p, left, 0, 1);
    fo_initial(p, right, 1);
    fo_rl_limit(p, rl, 1, 1);
    ck_assert_int_eq(fo_problem_var_start(p, left), FO_START_FREE_INITIAL);
    ck_assert_int_eq(fo_problem_var_start(p, right), FO_START_FREE_FINAL);
    ck_assert_int_eq(fo_problem_var_start(p, rl), FO_START_FREE_RL_LIMIT);
    ck_assert_int_eq(fo_problem_var_start(p, function), FO_START_FREE_INITIAL);
    fo_initial(p, left, 1);
    fo_final(p, right, 1);
    fo_initial(p, rl, 0);
    fo_initial(p, function, 0);
    fo_control(p, "u");
    for (fo_var var = -1; var <= fo_problem_var_count(p); var++) {
        ck_assert_int_eq(fo_problem_var_start(p, var), FO_START_NOT_FREE);
    }
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_read_outside_any_array_is_named, 0, ARRAYS * USES);
    tcase_add_loop_test(tests, the_reader_is_named, 0, USES);
    tcase_add_test(tests, ends_and_functions_of_time_have_limits_too);
    tcase_add_loop_test(tests, a_write_outside_the_rates_is_named, 0, 10);
    tcase_add_loop_test(tests, plain_callbacks_have_limits_too, 0, COUNT_OF(plain_slips));
    tcase_add_loop_test(tests, a_callback_whose_last_digit_wanders_is_not_accused, 2, 8);
    tcase_add_test(tests, a_zero_cost_is_named_and_still_solved);
    tcase_add_loop_test(tests, a_cost_that_is_zero_only_at_the_solution_is_not_named, 0, 2);
    tcase_add_test(tests, each_kind_of_state_knows_its_missing_start);
}
