/* Derivatives with other kernels than a power of constant order. docs/kernels.md defines each.
 *
 * All are of Caputo's type, from the left, with orders in (0, 1]. A kernel is a value: make it with
 * one of these functions, and pass it to fo_kernel_state(), fo_kernel_derivative() or
 * fo_operand_derivative(), which check it. */
#ifndef FRACOPT_KERNELS_H
#define FRACOPT_KERNELS_H

#include <fracopt/operators.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Its fields are the library's own. Its size never changes: later ones come out of `reserved`. */
typedef struct fo_kernel {
    int kind;
    double order, parameter;
    fo_operand_fn *function;
    void *data;
    double reserved[4];
} fo_kernel;

/* The Mittag-Leffler kernel. The normalisation B(order) is above 0, and often 1. */
FO_API fo_kernel fo_atangana_baleanu(double order, double normalization);

/* The exponential kernel, likewise. */
FO_API fo_kernel fo_caputo_fabrizio(double order, double normalization);

/* exp(-rate t) D^order (exp(rate t) x), for a rate of 0 or above. */
FO_API fo_kernel fo_tempered(double order, double rate);

/* Caputo's derivative with respect to log t. The interval must start above 0. */
FO_API fo_kernel fo_hadamard(double order);

/* The functions below get `data`, which must last as long as the kernel is in use. */

/* Caputo's derivative with respect to psi(t), which must be continuous and increase. */
FO_API fo_kernel fo_psi_caputo(double order, fo_operand_fn *psi, void *data);

/* At each time t, Caputo's derivative of order(t). */
FO_API fo_kernel fo_variable_order(fo_operand_fn *order, void *data);

/* The integral of weight(a) D^a x over 0 <= lowest < a < highest <= 1, for a weight of 0 or above.
 */
FO_API fo_kernel fo_distributed_order(double lowest, double highest, fo_operand_fn *weight,
                                      void *data);

/* As fo_operand_evaluate(), for the derivative with this kernel. */
FO_API fo_code fo_operand_derivative(const fo_operand *x, fo_kernel kernel, double t,
                                     double tolerance, fo_estimate *result, fo_error *error);

#ifdef __cplusplus
}
#endif

#endif
