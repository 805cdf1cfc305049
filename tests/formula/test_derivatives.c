/* The evaluator of formulas against fo_num. */
#include "formula/loaded/formula_evaluator.h"
#include "lib/quadrature.h"
#include "ocp/model/reduce.h"
#include "tests/formula/random_formula.h"
#include "tests/formula/reading.h"

#include <stdlib.h>

enum {
    UNKNOWNS = 3,
    FUNCTIONS = 2, /* the cost and an equation */
    MOST_INPUTS = 16,
    MOST_OUTPUTS = 4,
    MOST_ENTRIES = UNKNOWNS * MOST_OUTPUTS,
    FORMULAS_A_CASE = 25
};

typedef struct bench {
    fo_problem *problem;
    arena memory;
    ocp_model model;
    evaluator *e;
    int output[FUNCTIONS];
    double inputs[RADAU_MAX_NODES * MOST_INPUTS], weights[RADAU_MAX_NODES * MOST_OUTPUTS];
    double outputs[RADAU_MAX_NODES * MOST_OUTPUTS];
    double jacobian[RADAU_MAX_NODES * MOST_ENTRIES], hessian[RADAU_MAX_NODES * MOST_ENTRIES];
} bench;

/* The model's first variables are x, y and z. */
static void set_up(bench *b, const char *text)
{
    *b = (bench){.problem = model_of(text)};
    ck_assert_int_eq(reduce(&b->model, &b->memory, b->problem, &(reduction){0}, NULL), FO_OK);
    b->e = formula_evaluator(b->problem, &b->model, &b->memory);
    ck_assert_ptr_nonnull(b->e);
    b->output[0] = b->model.running_output - b->model.first[SYMBOL_OUTPUT];
    if (b->model.constraint_count > 0) {
        b->output[1] = b->model.constraint_outputs[0] - b->model.first[SYMBOL_OUTPUT];
    }
}

static void tear_down(bench *b)
{
    arena_free(&b->memory);
    fo_problem_free(b->problem);
}

static bool evaluate(bench *b, int nodes)
{
    return b->e->evaluate(b->e->self, &(node_batch){nodes, b->inputs, b->outputs, b->jacobian,
                                                    b->weights, .hessian = b->hessian});
}

static double entry_of(const sparsity *s, const double *entries, int node, int line, int column)
{
    for (int k = 0; k < s->count; k++) {
        if (s->row[k] == line && s->column[k] == column) {
            return entries[node * s->count + k];
        }
    }
    return 0;
}

static fo_num reference(uint64_t seed, const double *point, int by)
{
    fo_num inputs[FORMULA_INPUTS];
    for (int k = 0; k < FORMULA_INPUTS; k++) {
        inputs[k] = dual(point[k], k == by);
    }
    return random_formula(seed, inputs, NULL);
}

/* A central difference in input j of fo_num's weighted slope in input i. */
static double difference(const uint64_t *seeds, const double *weights, double *point, int i, int j,
                         double step)
{
    const double center = point[j];
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        point[j] = center + side * step;
        for (int f = 0; f < FUNCTIONS; f++) {
            sum += side * weights[f] * dual_slope(reference(seeds[f], point, i));
        }
    }
    point[j] = center;
    return sum / (2 * step);
}

/* Returns how many second derivatives were compared. Beside a kink there are none. */
static int check_node(const bench *b, const uint64_t *seeds, int node, const char *text)
{
    const double *in = b->inputs + (size_t)node * input_count(&b->model);
    double point[] = {in[0], in[1], in[2], in[input_time(&b->model)]};
    double weights[FUNCTIONS];
    int compared = 0;
    for (int f = 0; f < FUNCTIONS; f++) {
        const int at = node * output_count(&b->model) + b->output[f];
        weights[f] = b->weights[at];
        for (int i = 0; i < UNKNOWNS; i++) {
            const fo_num expected = reference(seeds[f], point, i);
            const double slope = entry_of(&b->e->jacobian, b->jacobian, node, b->output[f], i);
            if (!(fabs(b->outputs[at] - fo_real(expected)) <= 1e-10 * (1 + fabs(b->outputs[at]))) ||
                !(fabs(slope - dual_slope(expected)) <= 1e-9 * (1 + fabs(slope)))) {
                ck_abort_msg("%g and %g, not %g and %g, in %.1500s", b->outputs[at], slope,
                             fo_real(expected), dual_slope(expected), text);
            }
        }
    }
    for (int k = 0; k < UNKNOWNS * UNKNOWNS; k++) {
        const int i = k / UNKNOWNS;
        const int j = k % UNKNOWNS;
        const double fine = j <= i ? difference(seeds, weights, point, i, j, 1e-6) : NAN;
        const double coarse = j <= i ? difference(seeds, weights, point, i, j, 5e-4) : NAN;
        if (fabs(fine - coarse) < 1e-4 * (1 + fabs(fine))) {
            const double exact = entry_of(&b->e->hessian, b->hessian, node, i, j);
            compared++;
            if (!(fabs(exact - fine) <= 1e-6 * (1 + fabs(fine)))) {
                ck_abort_msg("the curvature is %.9g, not %.9g, in %.1500s", exact, fine, text);
            }
        }
    }
    return compared;
}

/* Along a direction in x, y, z and t, which has a slope since the final time is free. */
static void check_along(const bench *b, const uint64_t *seeds, uint64_t *seed)
{
    fo_num point[FORMULA_INPUTS];
    fo_num inputs[MOST_INPUTS] = {0};
    fo_num outputs[MOST_OUTPUTS];
    for (int k = 0; k < FORMULA_INPUTS; k++) {
        point[k] = dual(random_between(seed, -1, 1), random_between(seed, -1, 1));
        inputs[k < UNKNOWNS ? k : input_time(&b->model)] = point[k];
    }
    b->e->evaluate_along(b->e->self, false, inputs, outputs);
    for (int f = 0; f < FUNCTIONS; f++) {
        const double slope = dual_slope(random_formula(seeds[f], point, NULL));
        assert_near(dual_slope(outputs[b->output[f]]), slope, 1e-9 * (1 + fabs(slope)));
    }
}

static char *model_text_of(const uint64_t *seeds)
{
    const fo_num zeros[FORMULA_INPUTS] = {0};
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    (void)fputs("control x, y, z, w; unknown T; time 0 to T; T <= 2\nminimize integral(", stream);
    (void)random_formula(seeds[0], zeros, stream);
    (void)fputs(")\n", stream);
    (void)random_formula(seeds[1], zeros, stream);
    (void)fputs(" - w = 0\n", stream);
    ck_assert_int_eq(fclose(stream), 0);
    return text;
}

START_TEST(random_formulas_have_the_derivatives_of_fo_num)
{
    static bench b;
    int compared = 0;
    int possible = 0;
    for (int number = _i * FORMULAS_A_CASE; number < (_i + 1) * FORMULAS_A_CASE; number++) {
        uint64_t seed = 1000003 * (uint64_t)(number + 1);
        const uint64_t seeds[FUNCTIONS] = {7919 * seed, 104729 * seed};
        const int nodes = 1 + number % RADAU_MAX_NODES;
        char *text = model_text_of(seeds);
        set_up(&b, text);
        for (int k = 0; k < nodes * input_count(&b.model); k++) {
            b.inputs[k] = k % input_count(&b.model) == UNKNOWNS ? 0 : random_between(&seed, -1, 1);
        }
        for (int k = 0; k < nodes * output_count(&b.model); k++) {
            b.weights[k] = random_between(&seed, -1, 1);
        }
        ck_assert_msg(evaluate(&b, nodes), "not finite: %.1500s", text);
        for (int node = 0; node < nodes; node++, possible += 6) {
            compared += check_node(&b, seeds, node, text);
        }
        check_along(&b, seeds, &seed);
        tear_down(&b);
        free(text);
    }
    ck_assert_int_gt(compared, 0.9 * possible);
}
END_TEST

START_TEST(only_entries_that_can_differ_from_zero_are_listed)
{
    static bench b;
    set_up(&b, "control x, y, z; time 0 to 1; minimize integral(x*y + 3*z + 0*z^2 + sin(t))");
    ck_assert_int_eq(b.e->jacobian.count, 3);
    ck_assert_int_eq(b.e->hessian.count, 1);
    ck_assert(b.e->hessian.row[0] == 1 && b.e->hessian.column[0] == 0);
    tear_down(&b);
}
END_TEST

/* At the origin the exact second derivative is 0 times infinity. */
START_TEST(a_speed_of_zero_leaves_the_other_curvature)
{
    static bench b;
    set_up(&b, "control x, y, z; time 0 to 1; minimize integral(hypot(x, y)^3 - 4*x^2 + z^2)");
    b.weights[b.output[0]] = 1;
    ck_assert(evaluate(&b, 1));
    assert_near(entry_of(&b.e->jacobian, b.jacobian, 0, b.output[0], 0), 0, 0);
    assert_near(entry_of(&b.e->hessian, b.hessian, 0, 0, 0), -8, 1e-3);
    assert_near(entry_of(&b.e->hessian, b.hessian, 0, 2, 2), 2, 1e-9);
    tear_down(&b);
}
END_TEST

/* x = 0 is stationary, and curves upward but for the kink. The minimum has u = (1 - t)/2. */
START_TEST(a_concave_kink_is_no_minimum)
{
    static const char *const kinks[] = {"abs(x)", "max(0, x)",
                                        "interpolate(x, [-9, 0, 9], [9, 0, 0])"};
    char text[200];
    (void)snprintf(text, sizeof text,
                   "time 0 to 1; control u; x' = u; x(0) = 0; minimize integral(u^2 - %s)",
                   kinks[_i]);
    fo_solution *s = outcome(model_of(text), 1e-6);
    ck_assert_msg(fo_solution_status(s) == FO_SOLVED, "%s", fo_solution_message(s));
    assert_near(fo_solution_cost(s), -1.0 / 12, 1e-7);
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_formulas_have_the_derivatives_of_fo_num, 0, 20);
    tcase_add_test(tests, only_entries_that_can_differ_from_zero_are_listed);
    tcase_add_test(tests, a_speed_of_zero_leaves_the_other_curvature);
    tcase_add_loop_test(tests, a_concave_kink_is_no_minimum, 0, 3);
}
