/* The reference method against a closed form, and against decimals that other methods gave. */
#include "tests/study/ritz.h"
#include "tests/support/testing.h"

START_TEST(order_one_gives_the_classical_cost)
{
    const double rate = 10;
    const double k = hypot(1, rate);
    const double cost = 0.5 / (rate + k / tanh(k));
    assert_near(ritz_regulator(1, -rate, 0), cost, RITZ_ACCURACY * cost);
}
END_TEST

START_TEST(fractional_orders_give_the_known_decimals)
{
    assert_near(ritz_regulator(0.02, 0, 1), 0.398160584646, 1e-12);
    assert_near(ritz_two_sided(0.7), 0.705803115516, 1e-12);
    assert_near(ritz_nonsingular(0.8, 0.8, 1), 0.149080152650, 1e-11);
    assert_near(ritz_tempered(0.8, 2), 0.070415508185, 1e-11);
    assert_near(ritz_on_clock(0.8, 0, 3), 0.244779168011, 1e-11);
    assert_near(ritz_other_orders(0.6, 0.6, 0.3), 0.139960777, 5e-10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, order_one_gives_the_classical_cost);
    tcase_add_test(tests, fractional_orders_give_the_known_decimals);
}
