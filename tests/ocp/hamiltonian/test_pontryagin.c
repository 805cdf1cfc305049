/* The Hamiltonian of a reduced problem: its gradient and Hessian against differences of its
 * values, at seeded random points of a problem with every kind of term. */
#include "ocp/hamiltonian/callbacks.h"
#include "ocp/hamiltonian/pontryagin.h"
#include "ocp/model/linear_form.h"
#include "ocp/model/reduce.h"
#include "tests/ocp/solving.h"

enum {
    MOST_WIDTH = 40
};

static void dynamics(const fo_point *at, fo_num *rate)
{
    const double *c = at->data;
    rate[0] = c[0] * sin(at->x[1] * at->u[0]) + at->q[0] * at->op[0] + cos(at->t);
    rate[1] = c[1] * exp(at->x[0] / at->final_time) - at->t * pow(at->u[0], 3);
}

static fo_num running(const fo_point *at)
{
    const double *c = at->data;
    return cosh(c[2] * at->x[0] + at->op[0]) + at->t * at->x[1] * at->u[0] * at->q[0];
}

static fo_num ends(const fo_point *start, const fo_point *end)
{
    const double *c = end->data;
    return atan(c[3] * start->x[1] * end->x[0]) + end->final_time * start->op[0] * end->x[1];
}

static fo_problem *random_problem(uint64_t *seed)
{
    fo_problem *p = problem_on(1);
    double *c = fo_data(p, 4 * sizeof *c);
    for (int i = 0; i < 4; i++) {
        c[i] = random_between(seed, -1, 1);
    }
    fo_initial(p, fo_caputo_state(p, "x", random_between(seed, 1.1, 2)), 1);
    fo_free_derivative(p, STATE, 1);
    fo_caputo_state(p, "y", random_between(seed, 0.1, 1));
    fo_operator(p, "ahead", fo_control(p, "u"), FO_RIGHT_INTEGRAL, random_between(seed, 0.1, 1));
    fo_constant(p, "q");
    fo_free_final_time(p, "T");
    fo_dynamics(p, dynamics);
    fo_maximize(p, running);
    fo_maximize_terminal(p, ends);
    fo_path_constraint(p, "path", running, 0, 2);
    fo_end_constraint(p, "ends", ends, 1, 1);
    return p;
}

static const bvp_time some_time = {0.4, 0.6, 0};

/* The cost plus each multiplier times its function, from values alone. */
static double hamiltonian(pontryagin *h, bvp_term kind, const double *point)
{
    symbols_load(h->model, point, h->f->symbols);
    const fo_num *values = functions_evaluate(h->f, kind, &some_time);
    double sum = fo_real(values[0]);
    for (int o = 1; o < h->f->terms[kind].count; o++) {
        sum += point[h->f->terms[kind].items[o].multiplier] * fo_real(values[o]);
    }
    return sum;
}

static double difference(pontryagin *h, bvp_term kind, double *point, int k, double step)
{
    const double kept = point[k];
    point[k] = kept + step;
    const double above = hamiltonian(h, kind, point);
    point[k] = kept - step;
    const double below = hamiltonian(h, kind, point);
    point[k] = kept;
    return (above - below) / (2 * step);
}

static void check_term(pontryagin *h, bvp_term kind, double *point)
{
    const int width = bvp_width(&h->system);
    double gradient[MOST_WIDTH];
    double hessian[MOST_WIDTH * MOST_WIDTH];
    ck_assert(
        h->system.evaluate(h, kind, &some_time, point, &(bvp_values){0, gradient, hessian, NULL}));
    for (int i = 0; i < width; i++) {
        assert_near(gradient[i], difference(h, kind, point, i, 1e-5),
                    1e-7 * (1 + fabs(gradient[i])));
        for (int j = 0; j < width; j++) {
            point[j] += 1e-4;
            const double above = difference(h, kind, point, i, 1e-4);
            point[j] -= 2e-4;
            const double below = difference(h, kind, point, i, 1e-4);
            point[j] += 1e-4;
            const double entry = hessian[i * width + j];
            assert_near(entry, (above - below) / 2e-4, 1e-4 * (1 + fabs(entry)));
        }
    }
}

START_TEST(derivatives_are_those_of_the_hamiltonian)
{
    uint64_t seed = _i;
    arena memory = {0};
    ocp_model model;
    pontryagin whole;
    pontryagin h;
    double point[MOST_WIDTH];
    fo_problem *p = random_problem(&seed);
    ck_assert_int_eq(reduce(&model, &memory, p, &(reduction){0}, NULL), FO_OK);
    ck_assert(pontryagin_init(&whole, &model, callback_evaluator(p, &model, &memory), &memory));
    pontryagin_derive(&h, &whole, FOR_SURVEY);
    for (int k = 0; k < MOST_WIDTH; k++) {
        point[k] = k == model.span ? random_between(&seed, 1, 2) : random_between(&seed, -1, 1);
    }
    for (bvp_term kind = BVP_RUNNING; kind <= BVP_END; kind++) {
        check_term(&h, kind, point);
    }
    arena_free(&memory);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, derivatives_are_those_of_the_hamiltonian, 0, 20);
}
