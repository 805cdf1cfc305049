#include "bvp/bank.h"
#include "bvp/transfer.h"
#include "tests/support/testing.h"

enum {
    ELEMENTS = 60,
    NODES = 12,
    ALL = ELEMENTS * NODES,
    RATES = 11
};

static const double rates[RATES] = {1, 1.5, 2, 3, 7, 20, 100, 1e3, 1e6, 1e12, 1e15};
static const double weights[RATES] = {0.5, 0.3, 0.2, 0.1, 0.1, 0.05, 0.02, 0.02, 0.1, 0.1, 0.1};

enum {
    FILTERS = 4
};

static bvp_filter filter_number(int number)
{
    const bvp_filter filters[FILTERS] = {filter_integrator(),
                                         filter_bank(RATES, rates, weights, 0.3, 0.2, INFINITY),
                                         filter_bank(RATES, rates, weights, 0.8, 0, 1e11),
                                         filter_bank(0, NULL, NULL, 0.5, 0.7, INFINITY)};
    return filters[number];
}

typedef struct fixture {
    arena memory;
    bvp_mesh mesh;
    const bvp_transfer *transfers;
} fixture;

/* Each element is twice as long as the one before. */
static void set_up(fixture *f, const bvp_filter *filter)
{
    *f = (fixture){0};
    for (int e = 0; e < ELEMENTS; e++) {
        const bvp_element element = {.length = ldexp(1, (e > 0 ? e : 1) - ELEMENTS)};
        ck_assert(mesh_append(&f->mesh, &f->memory, element));
    }
    mesh_finish(&f->mesh, NODES);
    f->transfers = transfer_build(filter, &f->mesh, &f->memory);
}

static void forward(const fixture *f, const double *g, double *a)
{
    double state[RATES];
    for (size_t e = 0; e < ELEMENTS; e++) {
        transfer_forward(&f->transfers[e], NODES, g + e * NODES, 1, a + e * NODES, 1, state);
    }
}

static void backward(const fixture *f, const double *load, double *b)
{
    double state[RATES];
    for (size_t e = ELEMENTS; e-- > 0;) {
        transfer_backward(&f->transfers[e], NODES, load + e * NODES, 1, b + e * NODES, 1, state);
    }
}

/* g = t^m gives W = p t^m / (p + m). */
static double response(const bvp_filter *filter, double m, double t)
{
    if (filter->integrator) {
        return pow(t, m + 1) / (m + 1);
    }
    double gain = filter->direct;
    for (int k = 0; k < filter->count; k++) {
        gain += filter->weight[k] * filter->rate[k] / (filter->rate[k] + m);
    }
    return gain * pow(t, filter->power + m);
}

static void check_power(const bvp_filter *filter, double m, double from, double tolerance)
{
    fixture f;
    double g[ALL];
    double a[ALL];
    set_up(&f, filter);
    for (int i = 0; i < ALL; i++) {
        g[i] = pow(mesh_node_time(&f.mesh, i).elapsed, m);
    }
    forward(&f, g, a);
    for (int i = 0; i < ALL; i++) {
        const double t = mesh_node_time(&f.mesh, i).elapsed;
        if (t > from) {
            assert_near(a[i] / response(filter, m, t), 1, tolerance);
        }
    }
    arena_free(&f.memory);
}

START_TEST(polynomials_are_filtered_exactly)
{
    for (int m = 0; m <= 2; m++) {
        check_power((bvp_filter[]){filter_number(_i)}, m, 0, 1e-11);
    }
}
END_TEST

START_TEST(a_root_is_filtered_away_from_the_start)
{
    check_power((bvp_filter[]){filter_number(_i)}, 0.5, 1e-8, 1e-10);
}
END_TEST

START_TEST(backward_is_the_transpose_of_forward)
{
    fixture f;
    double g[ALL];
    double load[ALL];
    double a[ALL];
    double b[ALL];
    uint64_t seed = _i;
    set_up(&f, (bvp_filter[]){filter_number(_i)});
    for (int i = 0; i < ALL; i++) {
        g[i] = random_between(&seed, -1, 1);
        load[i] = random_between(&seed, -1, 1);
    }
    forward(&f, g, a);
    backward(&f, load, b);
    double difference = 0;
    for (int i = 0; i < ALL; i++) {
        difference += load[i] * a[i] - b[i] * g[i];
    }
    assert_near(difference, 0, 1e-13);
    arena_free(&f.memory);
}
END_TEST

/* K* 1 = direct t^power + sum_k weight p (t^power - t^(p - 1)) / (p - 1 - power). */
START_TEST(backward_approximates_the_adjoint)
{
    const bvp_filter slow = filter_bank(5, rates, weights, 0.3, 0.2, INFINITY);
    fixture f;
    double load[ALL];
    double b[ALL];
    set_up(&f, &slow);
    for (int i = 0; i < ALL; i++) {
        load[i] = mesh_node_weight(&f.mesh, i);
    }
    backward(&f, load, b);
    for (int i = NODES; i < ALL; i++) {
        const double t = mesh_node_time(&f.mesh, i).elapsed;
        double expected = slow.direct * pow(t, slow.power);
        for (int k = 0; k < slow.count; k++) {
            expected += weights[k] * rates[k] * (pow(t, slow.power) - pow(t, rates[k] - 1)) /
                        (rates[k] - 1 - slow.power);
        }
        assert_near(b[i] / load[i], expected, 1e-8);
    }
    arena_free(&f.memory);
}
END_TEST

enum {
    MANY_RATES = 50
};

/* A bank this large takes its fast states from a series, and a bank of one never does. */
START_TEST(a_large_bank_is_the_sum_of_its_states)
{
    arena memory = {0};
    double rate[MANY_RATES];
    double weight[MANY_RATES];
    radau_rule rule;
    bvp_transfer whole = {0};
    bvp_transfer one = {0};
    const int n = 4 + 3 * (_i % 5);
    const double start = _i < 5 ? 0 : 0.1 * pow(10, floor(_i / 5.0) - 1);
    radau_init(&rule, n);
    for (int k = 0; k < MANY_RATES; k++) {
        rate[k] = pow(1.6, k);
        weight[k] = 1.0 / MANY_RATES;
    }
    const bvp_filter bank = filter_bank(MANY_RATES, rate, weight, 0, 0, INFINITY);
    ck_assert(transfer_allocate(&whole, &bank, n, MANY_RATES, MANY_RATES, &memory) &&
              transfer_allocate(&one, &bank, n, 1, 1, &memory));
    transfer_fill(&whole, &bank, &rule, &(bvp_element){1, .start = start}, MANY_RATES);
    for (int k = 0; k < MANY_RATES; k++) {
        const bvp_filter state = filter_bank(1, rate + k, weight + k, 0, 0, INFINITY);
        transfer_fill(&one, &state, &rule, &(bvp_element){1, .start = start}, 1);
        assert_near(whole.phi[k], one.phi[0], 1e-14);
        for (int i = 0; i < n; i++) {
            assert_near(whole.B[i * MANY_RATES + k], one.B[i], 1e-14);
            ck_assert(start == 0 || fabs(whole.C[i * MANY_RATES + k] - one.C[i]) < 1e-15);
        }
        dense_add_multiple(whole.D, -1, one.D, n * n);
    }
    for (int k = 0; k < n * n; k++) {
        assert_near(whole.D[k], 0, 1e-14);
    }
    arena_free(&memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_large_bank_is_the_sum_of_its_states, 0, 20);
    tcase_add_loop_test(tests, polynomials_are_filtered_exactly, 0, FILTERS);
    tcase_add_loop_test(tests, a_root_is_filtered_away_from_the_start, 0, FILTERS);
    tcase_add_loop_test(tests, backward_is_the_transpose_of_forward, 0, FILTERS);
    tcase_add_test(tests, backward_approximates_the_adjoint);
}
