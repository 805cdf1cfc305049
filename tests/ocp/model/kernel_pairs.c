#include "tests/ocp/model/kernel_pairs.h"

static fo_num psi(fo_num t, void *data)
{
    const kernel_pair *k = data;
    return k->kind == PAIR_HADAMARD ? fo_log(t) : fo_pow(t, k->shape) / k->shape;
}

static double psi_at(const kernel_pair *k, double t)
{
    return fo_real(psi(t, (void *)k));
}

static double order_slope(const kernel_pair *k)
{
    return -0.15 * k->shape / k->span;
}

/* At most 0.8, so that the quadrature below converges. */
static fo_num falling_order(fo_num t, void *data)
{
    const kernel_pair *k = data;
    return fmin(k->order, 0.8) + order_slope(k) * (t - 1);
}

static double order_at(const kernel_pair *k, double t)
{
    return fo_real(falling_order(t, (void *)k));
}

static fo_num weight(fo_num order, void *data)
{
    (void)data;
    return tgamma(3 - fo_real(order)) / 2;
}

static double lowest_order(const kernel_pair *k)
{
    return k->order * (1 - k->shape / 2);
}

fo_kernel pair_kernel(kernel_pair *k)
{
    const fo_kernel kernels[PAIR_KINDS] = {
        fo_atangana_baleanu(k->order, k->shape),
        fo_caputo_fabrizio(k->order, k->shape),
        fo_tempered(k->order, k->shape),
        fo_hadamard(k->order),
        fo_psi_caputo(k->order, psi, k),
        fo_variable_order(falling_order, k),
        fo_distributed_order(lowest_order(k), k->order, weight, k)};
    return kernels[k->kind];
}

static double integral_of_one(double order, double length)
{
    return pow(fmax(length, 0), order) / tgamma(order + 1);
}

static double nonsingular_integral_of_one(const kernel_pair *k, double length)
{
    const double order = k->kind == PAIR_ATANGANA_BALEANU ? k->order : 1;
    return (1 - k->order + k->order * integral_of_one(order, length)) / k->shape;
}

/* With that weight, the derivative of s^2 is the integral of s^(2 - a) over the orders. */
static double distributed_of_square(const kernel_pair *k, double s)
{
    const double width = k->order - lowest_order(k);
    const double mean = s == 1 ? width : expm1(width * log(s)) / log(s);
    return s > 0 ? pow(s, 2 - k->order) * mean : 0;
}

function_pair pair_state(const kernel_pair *k, double t)
{
    const double s = t - 1;
    switch (k->kind) {
    case PAIR_ATANGANA_BALEANU:
    case PAIR_CAPUTO_FABRIZIO:
        return (function_pair){1 + nonsingular_integral_of_one(k, s), 1};
    case PAIR_TEMPERED:
        return (function_pair){exp(-k->shape * s) * (1 + integral_of_one(k->order, s)),
                               exp(-k->shape * s)};
    case PAIR_VARIABLE_ORDER:
        return (function_pair){1 + s * s, 2 * integral_of_one(2 - order_at(k, t), s)};
    case PAIR_DISTRIBUTED_ORDER:
        return (function_pair){1 + s * s, distributed_of_square(k, s)};
    default:
        return (function_pair){1 + integral_of_one(k->order, psi_at(k, t) - psi_at(k, 1)), 1};
    }
}

/* For the costate Gamma(1 - a(t)) (end - t), it is minus the slope in t of
 * int (end - t - r) r^-a(t + r) dr. The trapezoidal rule is in a double exponential of r. */
static double variable_adjoint(const kernel_pair *k, double t, double left)
{
    const double step = 0.125;
    double sum = 0;
    for (int i = -32; left > 0 && i <= 48; i++) {
        const double depth = exp(i * step - exp(-i * step));
        const double log_r = log(left) - depth;
        const double r = exp(log_r);
        sum += step * depth * (1 + exp(-i * step)) * (1 + (left - r) * order_slope(k) * log_r) *
               exp((1 - order_at(k, t + r)) * log_r);
    }
    return sum;
}

function_pair pair_costate(const kernel_pair *k, double t)
{
    const double left = fmax(1 + k->span - t, 0);
    const double pace = k->kind == PAIR_HADAMARD ? 1 / t : pow(t, k->shape - 1);
    switch (k->kind) {
    case PAIR_ATANGANA_BALEANU:
    case PAIR_CAPUTO_FABRIZIO:
        return (function_pair){nonsingular_integral_of_one(k, left), 1};
    case PAIR_TEMPERED:
        return (function_pair){exp(-k->shape * left) * integral_of_one(k->order, left),
                               exp(-k->shape * left)};
    case PAIR_VARIABLE_ORDER:
        return (function_pair){tgamma(1 - order_at(k, t)) * left, variable_adjoint(k, t, left)};
    case PAIR_DISTRIBUTED_ORDER:
        return (function_pair){left * left, distributed_of_square(k, left)};
    default:
        return (function_pair){
            pace * integral_of_one(k->order, psi_at(k, 1 + k->span) - psi_at(k, t)), pace};
    }
}
