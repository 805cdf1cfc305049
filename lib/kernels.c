#include "lib/kernels.h"

#include "lib/error.h"
#include "lib/order.h"

#include <float.h>

fo_kernel fo_atangana_baleanu(double order, double normalization)
{
    return (fo_kernel){KERNEL_ATANGANA_BALEANU, order, .parameter = normalization};
}

fo_kernel fo_caputo_fabrizio(double order, double normalization)
{
    return (fo_kernel){KERNEL_CAPUTO_FABRIZIO, order, .parameter = normalization};
}

fo_kernel fo_tempered(double order, double rate)
{
    return (fo_kernel){KERNEL_TEMPERED, order, .parameter = rate};
}

static fo_num logarithm(fo_num t, void *data)
{
    (void)data;
    return fo_log(t);
}

fo_kernel fo_hadamard(double order)
{
    return (fo_kernel){KERNEL_HADAMARD, order, .function = logarithm};
}

fo_kernel fo_psi_caputo(double order, fo_operand_fn *psi, void *data)
{
    return (fo_kernel){KERNEL_PSI_CAPUTO, order, .function = psi, .data = data};
}

fo_kernel fo_variable_order(fo_operand_fn *order, void *data)
{
    return (fo_kernel){KERNEL_VARIABLE_ORDER, 1, .function = order, .data = data};
}

fo_kernel fo_distributed_order(double lowest, double highest, fo_operand_fn *weight, void *data)
{
    return (fo_kernel){KERNEL_DISTRIBUTED_ORDER, highest, lowest, weight, .data = data};
}

const char *kernel_title(const fo_kernel *k)
{
    static const char *const titles[KERNEL_KINDS] = {
        [KERNEL_ATANGANA_BALEANU] = "Atangana-Baleanu derivative",
        [KERNEL_CAPUTO_FABRIZIO] = "Caputo-Fabrizio derivative",
        [KERNEL_TEMPERED] = "tempered derivative",
        [KERNEL_HADAMARD] = "Caputo-Hadamard derivative",
        [KERNEL_PSI_CAPUTO] = "psi-Caputo derivative",
        [KERNEL_VARIABLE_ORDER] = "derivative of variable order",
        [KERNEL_DISTRIBUTED_ORDER] = "derivative of distributed order"};
    return titles[k->kind];
}

static fo_code check_order(const fo_kernel *k, fo_error *error)
{
    const bool is_low = k->order <= 1 + order_rounding;
    if (k->kind == KERNEL_DISTRIBUTED_ORDER &&
        !(k->parameter >= 0 && k->parameter < k->order && is_low)) {
        return error_set(error, is_low ? FO_ERROR_ARGUMENT : FO_ERROR_UNSUPPORTED,
                         "the orders are distributed from %g to %g; they must rise, within 0 to 1",
                         k->parameter, k->order);
    }
    if (!(k->order > 0 && is_low)) {
        return error_set(error, k->order > 1 ? FO_ERROR_UNSUPPORTED : FO_ERROR_ARGUMENT,
                         "the %s has the order %g; it must be above 0, and at most 1",
                         kernel_title(k), k->order);
    }
    return FO_OK;
}

fo_code kernel_check(const fo_kernel *k, fo_error *error)
{
    if (k->kind <= KERNEL_NONE || k->kind >= KERNEL_KINDS) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the kernel was not made by a function of <fracopt/kernels.h>");
    }
    if (k->kind >= KERNEL_HADAMARD && !k->function) {
        return error_set(error, FO_ERROR_ARGUMENT, "the function of the %s is NULL",
                         kernel_title(k));
    }
    if (kernel_is_nonsingular(k) && !(k->parameter > 0 && k->parameter < INFINITY)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the %s has the normalisation %g; it must be finite and above 0",
                         kernel_title(k), k->parameter);
    }
    if (k->kind == KERNEL_TEMPERED && !(k->parameter >= 0 && k->parameter < INFINITY)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the %s has the rate %g; it must be finite, and 0 or above",
                         kernel_title(k), k->parameter);
    }
    return check_order(k, error);
}

fo_code kernel_check_start(const fo_kernel *k, double start, fo_error *error)
{
    if (k->kind == KERNEL_HADAMARD && !(start > 0)) {
        return error_set(
            error, FO_ERROR_ARGUMENT,
            "the %s takes log t, and the interval starts at %g; start it above 0, as at 1",
            kernel_title(k), start);
    }
    if (kernel_has_clock(k) && !isfinite(kernel_value(k, start))) {
        return error_set(error, FO_ERROR_ARGUMENT, "psi is not finite at the start, t = %g", start);
    }
    return FO_OK;
}

bool kernels_are_same(const fo_kernel *a, const fo_kernel *b)
{
    return a->kind == b->kind && a->order == b->order && a->parameter == b->parameter &&
           a->function == b->function && a->data == b->data;
}

/* The square of this step is negligible beside that of any time that a mesh has. */
static const double complex_step = 0x1p-540;

double kernel_slope(const fo_kernel *k, double t, double *value)
{
    fo_num argument = t;
    __imag__ argument = complex_step;
    const fo_num psi = k->function(argument, k->data);
    if (value) {
        *value = fo_real(psi);
    }
    return __imag__ psi / complex_step;
}

/* A difference with more than this relative error is worth a quadrature. */
static const double cancelled = 1e-13;

/* A slope whose exponent in the distance is nearer to 0 than this is smooth at the start. */
static const double smooth_exponent = 0.01;

/* From the slope alone: as a power of the distance, or by Gauss's rule. */
static double rise_by_slope(const fo_kernel *k, double start, double t, double slope)
{
    static const double offset[] = {-0.3872983346207417, 0, 0.3872983346207417};
    static const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const double distance = t - start;
    const double middle = start + distance / 2;
    const double other = middle > start && middle < t ? middle : t + distance;
    const double exponent =
        log(kernel_slope(k, other, NULL) / slope) / log((other - start) / distance);
    if (fabs(exponent) > smooth_exponent) {
        return distance * slope / (1 + exponent);
    }
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        sum += distance * weight[i] * kernel_slope(k, middle + distance * offset[i], NULL);
    }
    return sum;
}

/* The slope gives the rise where its difference cancels, and is believed within the error of that.
 */
clock_reading kernel_clock(const fo_kernel *k, double start, double at_start, double t,
                           double distance)
{
    double psi = 0;
    clock_reading now = {0, kernel_slope(k, t, &psi)};
    const double doubt = 2 * DBL_EPSILON * (fabs(at_start) + fabs(now.slope * start));
    now.value = psi - at_start;
    if (doubt > cancelled * now.value) {
        now.value =
            fmin(fmax(rise_by_slope(k, start, t, now.slope), now.value - doubt), now.value + doubt);
    }
    const double stretch = distance / (t - start);
    if (fabs(stretch - 1) > cancelled) {
        const double growth = pow(stretch, now.slope * (t - start) / now.value);
        now = (clock_reading){now.value * growth, now.slope * growth / stretch};
    }
    return now;
}
