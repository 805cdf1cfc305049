/* Optimal costs of linear-quadratic problems on [0, 1] by the Ritz method, for 0 < alpha <= 1.
 * It shares nothing with the solver but a Gauss rule: no moments, no costates, no collocation.
 * The costs are right to RITZ_ACCURACY, relative; test_ritz.c holds the evidence. */
#ifndef TESTS_STUDY_RITZ_H
#define TESTS_STUDY_RITZ_H

#define RITZ_ACCURACY 1e-12

/* min 1/2 int (x^2 + u^2), D^alpha x = (drift + slope t) x + u, x(0) = 1. NaN without memory. */
double ritz_regulator(double alpha, double drift, double slope);

/* The regulator that the first mode of examples/heat.c obeys. */
double ritz_heat(double alpha, int n);

/* The problem of examples/two-sided.c. */
double ritz_two_sided(double alpha);

/* The regulator with D x = -x + u, for other kernels. The first is Atangana-Baleanu's where the
 * order of its integral is alpha, and Caputo-Fabrizio's where that is 1. */
double ritz_nonsingular(double alpha, double order_of_integral, double normalization);
double ritz_tempered(double alpha, double rate);

/* On [1, end], with psi = t^exponent / exponent, or for 0 with log t. */
double ritz_on_clock(double alpha, double exponent, double end);

/* With the mean over the orders from lowest + rise t to highest + rise t. */
double ritz_other_orders(double lowest, double highest, double rise);

#endif
