/* Stiff population models, on which straight Newton steps crawl. */
#include "tests/ocp/solving.h"

/* A tumour, two kinds of immune cells, lymphocytes and a drug, after de Pillis and others (2006).
 */
static void tumour_and_immune_cells(const fo_point *at, fo_num *rate)
{
    const fo_num tumour = at->x[0];
    const fo_num nk = at->x[1];
    const fo_num cd8 = at->x[2];
    const fo_num lymph = at->x[3];
    const fo_num ratio = pow(cd8 / tumour, 2.09);
    const fo_num lysis = 2.34 * ratio / (0.0839 + ratio);
    const fo_num kill = 1 - exp(-at->x[4]);
    const fo_num debris = pow(lysis * tumour, 2);
    const fo_num recruited = 0.0125 * tumour * tumour / (2.02e7 + tumour * tumour);
    rate[0] = tumour * (0.431 * (1 - 1.02e-9 * tumour) - 6.41e-11 * nk - lysis - 0.9 * kill);
    rate[1] = 2.08e-7 * lymph + nk * (recruited - 0.0412 - 3.42e-6 * tumour - 0.6 * kill);
    rate[2] = cd8 * (0.0249 * debris / (3.66e7 + debris) - 0.204 - 1.42e-6 * tumour -
                     3e-10 * nk * cd8 - 0.6 * kill) +
              (1.1e-7 * nk + 6.5e-11 * lymph) * tumour;
    rate[3] = 7.5e8 - (0.012 + 0.6 * kill) * lymph;
    rate[4] = at->u[0] - 0.9 * at->x[4];
}

static fo_num tumour_and_dose(const fo_point *at)
{
    return at->x[0] + 1e5 * at->u[0] * at->u[0];
}

/* The cost is that of a direct transcription, solved by Ipopt. */
START_TEST(a_dose_is_found_that_the_first_mesh_could_not_hold)
{
    static const char *const names[] = {"tumour", "nk", "cd8", "lymph", "drug"};
    static const double starts[] = {2e7, 1000, 10, 6e8, 0};
    fo_problem *p = problem_on(40);
    for (int i = 0; i < COUNT_OF(names); i++) {
        fo_initial(p, fo_state(p, names[i]), starts[i]);
    }
    fo_bounds(p, fo_control(p, "dose"), 0, 5);
    fo_dynamics(p, tumour_and_immune_cells);
    fo_minimize(p, tumour_and_dose);
    fo_exact_cost(p, 6.0592e7, 1e3);
    fo_solution *s = solved(p, 1e-3);
    ck_assert_int_le(fo_solution_count(s, FO_COUNT_NEWTON_STEPS), 150);
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_dose_is_found_that_the_first_mesh_could_not_hold);
}
