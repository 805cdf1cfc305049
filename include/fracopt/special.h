/* Special functions that exact solutions need. */
#ifndef FRACOPT_SPECIAL_H
#define FRACOPT_SPECIAL_H

#include <fracopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The Mittag-Leffler function E(z) = sum_k z^k / Gamma(alpha k + beta), for alpha > 0, any finite
 * beta and any real z. The error is below 1e-12 of |E|, or beside a zero of E, of its size nearby.
 * Only for alpha near 2 and z < -1e12 does rounding of the phase exceed that.
 * A value beyond the range of a double is 0 or infinite (or NaN, for beta < -1e6).
 * Other arguments give NaN. */
FO_API double fo_mittag_leffler(double alpha, double beta, double z);

#ifdef __cplusplus
}
#endif

#endif
