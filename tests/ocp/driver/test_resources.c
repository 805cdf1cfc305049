/* Every allocation of ours may fail, and solves in several threads do not meet. */
#include "formula/loaded/formula_evaluator.h"
#include "ocp/model/reduce.h"
#include "tests/ocp/solving.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* The linker sends the library's calls here (--wrap). */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void counted_free(void *block) __asm__("__wrap_free");

static atomic_long requests, live;
static bool branching, is_child;
static long first_mishandled = -1;

/* Each request is refused in a child process, which reports by its exit code; the parent goes on.
 */
static bool is_refused(void)
{
    const long index = requests++;
    if (!branching) {
        return false;
    }
    const pid_t child = fork();
    if (child == 0) {
        branching = false;
        is_child = true;
        return true;
    }
    int status = 1;
    if ((waitpid(child, &status, 0) != child || status != 0) && first_mishandled < 0) {
        first_mishandled = index;
    }
    return false;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *counted_malloc(size_t size)
{
    return is_refused() ? NULL : counted(real_malloc(size));
}

void *counted_calloc(size_t count, size_t size)
{
    return is_refused() ? NULL : counted(real_calloc(count, size));
}

void counted_free(void *block)
{
    live -= block != NULL;
    real_free(block);
}

static fo_num product(const fo_point *at)
{
    return at->x[0] * at->u[0];
}

static void stiff_pull(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->u[0] * at->x[0];
    rate[1] = 1e4 * (1 - at->x[0] * at->x[0] * at->x[1]);
}

static fo_num strong_regulator(const fo_point *at)
{
    return 100 * at->x[0] + control_energy(at);
}

/* Its steps are projected onto its dynamics. */
static fo_problem *stiff_problem(void)
{
    fo_problem *p = controlled(1, 1, stiff_pull);
    fo_initial(p, fo_state(p, "fast"), 1);
    fo_minimize(p, strong_regulator);
    return p;
}

static fo_problem *model_problem(void)
{
    static const char text[] =
        "# A title\ntime 0 to 1; control u; w = [1, 2]; spare = 1; guess u = t; exact x = t\n"
        "for i in 1:2; c[i] = w[i]/2; end; load = x*interpolate(t, [0, 0.5], w); u + x <= 9\n"
        "x' = u - c[1]*fractional_integral(load, 1); x(0) = 1; load(end) <= 9\n"
        "minimize integral(u^2) + integral(x)^2\n"
        "psi_caputo(y, 0.5, 2*t) = y(t - 0.5); history y = 1 + t";
    fo_problem *p = fo_problem_create();
    (void)fo_read_model(p, NULL, text, sizeof text - 1);
    return p;
}

static fo_num half(fo_num t, void *data)
{
    (void)data;
    return 0.5 + 0 * t;
}

static void delayed_decay(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->op[0];
}

static fo_problem *problem_with_delay(bool is_optimised)
{
    fo_problem *p = problem_on(1);
    const fo_var x = fo_kernel_state(p, "x",
                                     is_optimised ? fo_variable_order(half, NULL)
                                                  : fo_distributed_order(0.5, 1, half, NULL));
    fo_initial(p, x, 1);
    fo_delayed(p, "past", x, 0.5);
    fo_dynamics(p, delayed_decay);
    if (is_optimised) {
        fo_control(p, "u");
        fo_minimize(p, regulator_cost);
    }
    return p;
}

/* Between them, these reach every part of the solver that allocates. */
static fo_problem *problem_of_kind(int kind, fo_options *options)
{
    static const char *const names[] = {"relaxation", "isoperimetric", "paper-integral-equation",
                                        "agrawal"};
    fo_options_tolerance(options, 1e-2);
    if (kind == 2 || kind == 3) {
        fo_options_expansion(options, 4 - kind, 2);
        fo_options_method(options, kind == 3 ? FO_SHOOTING : FO_COLLOCATION);
    }
    if (kind < COUNT_OF(names)) {
        return example_with(names[kind], "alpha", 0.6);
    }
    if (kind >= 7) {
        return problem_with_delay(kind == 7);
    }
    if (kind == 6) {
        fo_options_starts(options, 2);
        return minimizing(1, 1, regulator_cost);
    }
    if (kind == 5) {
        return stiff_problem();
    }
    fo_problem *p = controlled(0.8, 1, rate_is_damped);
    fo_describe(p, "title", "statement");
    fo_break(p, 0.5);
    fo_bounds(p, CONTROL, -0.2, 1);
    fo_guess_samples(p, CONTROL, 2, (double[]){0, 1}, (double[]){0, 0.1});
    fo_operator(p, "ahead", fo_expression(p, "work", product), FO_RIGHT_INTEGRAL, 0.5);
    fo_integral_constraint(p, "budget", control_energy, 0, 1);
    fo_minimize(p, regulator_cost);
    return p;
}

enum {
    MODEL_FILE = 9, /* the kinds after those */
    FIT
};

/* Up to its evaluator, from where it is solved as the others are. */
static fo_code attempt_model(void)
{
    arena memory = {0};
    ocp_model model;
    fo_problem *p = model_problem();
    fo_code code = reduce(&model, &memory, p, &(reduction){0}, NULL);
    code = code == FO_OK && !formula_evaluator(p, &model, &memory) ? FO_ERROR_MEMORY : code;
    arena_free(&memory);
    fo_problem_free(p);
    return code;
}

static void state_decay(fo_problem *p, void *data)
{
    (void)data;
    fo_interval(p, 0, 0.1);
    fo_initial(p, fo_state(p, "x"), fo_parameter(p, "start", 1));
    fo_dynamics(p, rate_is_decay);
}

static fo_code attempt_fit(void)
{
    static const char data[] = "t,x\n0.05,-0.05\n0.1,-0.045\n";
    double columns[2][2] = {{0}};
    fo_error error = {.code = FO_ERROR_MEMORY};
    fo_table *table = fo_table_read(NULL, data, sizeof data - 1, NULL);
    fo_family *family = table ? fo_family_create(state_decay, NULL) : NULL;
    fo_fit *fit = fo_fit_create(family);
    (void)fo_table_times(table, columns[0], NULL);
    (void)fo_table_numbers(table, "x", columns[1], NULL);
    fo_fit_parameter(fit, "start", 0, 1);
    fo_fit_observe(fit, "x", 2, columns[0], columns[1], NULL, FO_FIT_INCREASE);
    const fo_code code = fo_fit_run(fit, NULL, &error);
    fo_fit_free(fit);
    fo_family_free(family);
    fo_table_free(table);
    return code;
}

static fo_code attempt(int kind)
{
    fo_error error = {.code = FO_ERROR_MEMORY};
    fo_options *options = fo_options_create();
    fo_problem *p = problem_of_kind(kind, options);
    fo_solution *s = options ? fo_solve(p, options, &error) : NULL;
    const fo_code unsolved = s ? FO_ERROR_NUMERICAL : error.code;
    const fo_code code = s && fo_solution_status(s) == FO_SOLVED ? FO_OK : unsolved;
    fo_solution_free(s);
    fo_problem_free(p);
    fo_options_free(options);
    return code;
}

START_TEST(each_allocation_fails_in_turn)
{
    requests = live = 0;
    branching = true;
    const fo_code code =
        _i < MODEL_FILE ? attempt(_i) : (_i == FIT ? attempt_fit : attempt_model)();
    const long leaked = live;
    branching = false;
    if (is_child) {
        _exit(code == FO_ERROR_MEMORY && leaked == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    ck_assert_int_eq(code, FO_OK);
    ck_assert_int_eq(leaked, 0);
    ck_assert_int_gt(requests, 50);
    ck_assert_msg(first_mishandled < 0, "allocation %ld of %ld leaked, crashed or was not reported",
                  first_mishandled, (long)requests);
}
END_TEST

typedef struct job {
    const fo_problem *problem;
    double cost, value;
} job;

static void *run_job(void *context)
{
    job *j = context;
    fo_solution *s = fo_solve(j->problem, NULL, NULL);
    j->cost = fo_solution_cost(s);
    j->value = fo_solution_value(s, 0, 0.37);
    fo_solution_free(s);
    return NULL;
}

START_TEST(threads_give_the_same_bits_as_one_alone)
{
    enum {
        PROBLEMS = 4,
        THREADS = 12
    };
    static const char *const names[] = {"van-der-pol", "bounded-lq", "free-time"};
    fo_problem *problems[PROBLEMS];
    job alone[PROBLEMS];
    job together[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < PROBLEMS; i++) {
        problems[i] = i < COUNT_OF(names) ? example_with(names[i], NULL, 0) : model_problem();
        alone[i] = (job){.problem = problems[i]};
        run_job(&alone[i]);
    }
    for (int i = 0; i < THREADS; i++) {
        together[i] = (job){.problem = problems[i % PROBLEMS]};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_job, &together[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
        assert_near(together[i].cost, alone[i % PROBLEMS].cost, 0);
        assert_near(together[i].value, alone[i % PROBLEMS].value, 0);
    }
    for (int i = 0; i < PROBLEMS; i++) {
        fo_problem_free(problems[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_allocation_fails_in_turn, 0, FIT + 1);
    tcase_add_test(tests, threads_give_the_same_bits_as_one_alone);
}
