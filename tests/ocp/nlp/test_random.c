/* Random problems with known minimisers, from no guess: nearly all are solved, and none wrongly. */
#include "tests/ocp/nlp/manufactured.h"
#include "tests/support/testing.h"

#include <stdio.h>

enum {
    PROBLEMS = 200,
    SAMPLES = 400
};
static const double tolerance = 1e-6; /* the default */

/* The largest relative error of the cost or, in the mean, of a variable. */
static double true_error(manufactured *m, const fo_solution *s)
{
    double error[MOST_VARS] = {0};
    double size[MOST_VARS] = {0};
    for (int k = 0; k < SAMPLES; k++) {
        const snapshot *now = manufactured_at(m, m->horizon * (k + 0.5) / SAMPLES);
        for (int j = 0; j < m->vars; j++) {
            error[j] += fabs(fo_solution_value(s, j, now->t) - now->best[j]);
            size[j] += fabs(now->best[j]);
        }
    }
    double worst = fabs(fo_solution_cost(s) / m->horizon - 1);
    for (int j = 0; j < m->vars; j++) {
        worst = isnan(error[j]) || error[j] > worst * size[j] ? error[j] / size[j] : worst;
    }
    return worst;
}

/* The tolerance does not cover costates, which are of size 1: this is against a wrong adjoint. */
static bool costates_agree(manufactured *m, const fo_solution *s)
{
    const snapshot *now = manufactured_at(m, 0.4 * m->horizon);
    bool agree = true;
    for (int i = 0; i < m->states; i++) {
        agree &= fabs(fo_solution_costate(s, i, now->t) - now->costate[i]) < 1e-3;
    }
    return agree;
}

/* Prints what went wrong with this seed, if anything. */
static void try_seed(int seed, int *solved, int *wrong)
{
    manufactured m = manufactured_draw(seed, 1 + seed / 2 % MOST_STATES, seed % 2 == 1);
    fo_problem *p = fo_problem_create();
    manufactured_state(p, &m);
    fo_error error = {0};
    fo_solution *s = fo_solve(p, NULL, &error);
    ck_assert_msg(s != NULL, "seed %d: %s", seed, error.message);
    if (fo_solution_status(s) == FO_SOLVED) {
        const double off = true_error(&m, s);
        const bool costates = costates_agree(&m, s);
        ++*solved;
        if (!(off <= tolerance && costates)) {
            ++*wrong;
            (void)fprintf(stderr, "seed %d: solved with error %.2e and %s costates\n", seed, off,
                          costates ? "right" : "wrong");
        }
    } else {
        (void)fprintf(stderr, "seed %d: %s\n", seed, fo_solution_message(s));
    }
    fo_solution_free(s);
    fo_problem_free(p);
}

START_TEST(manufactured_minimizers_are_found)
{
    int solved = 0;
    int wrong = 0;
    for (int seed = 0; seed < PROBLEMS; seed++) {
        try_seed(seed, &solved, &wrong);
    }
    (void)fprintf(stderr, "%d of %d solved, %d wrongly\n", solved, PROBLEMS, wrong);
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_ge(100 * solved, 98 * PROBLEMS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, manufactured_minimizers_are_found);
}
