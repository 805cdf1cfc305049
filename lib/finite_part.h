/* The operator of any real order s on a history, at v = 1, by its definition:
 *
 *   J^s y = int_0^1 (1 - v)^(s - 1) y(v) dv / Gamma(s).
 *
 * For s < 0, Hadamard's finite part of this integral is the Riemann-Liouville derivative. So y
 * need only be smooth beside v = 1, and its derivatives are read nowhere else. */
#ifndef LIB_FINITE_PART_H
#define LIB_FINITE_PART_H

#include "lib/operand.h"

/* J^s y, or with `caputo`, the Caputo derivative of order -s. */
inexact finite_part(const history *h, double s, bool caputo);

/* y^(k)(0), for any k >= 0. */
inexact terminal_derivative(const history *h, int k);

/* The Riemann-Liouville derivative of order -s minus Caputo's: the sum of
 * y^(k)(0) / Gamma(s + k + 1) over k < -s, here from k = first on. */
inexact terminal_terms(const history *h, double s, int first);

#endif
