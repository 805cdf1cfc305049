#include "lib/operator.h"

#include "lib/error.h"
#include "lib/finite_part.h"
#include "lib/moments.h"
#include "lib/order.h"

#include <float.h>

enum {
    SIZE_SAMPLES = 61
};

fo_code operator_form_of(fo_operator_kind kind, double order, operator_form *form, fo_error *error)
{
    if ((unsigned)kind > FO_RIGHT_RL) {
        return error_set(error, FO_ERROR_ARGUMENT, "%d is not a kind of operator", (int)kind);
    }
    if (order_is_zero(order)) {
        *form = (operator_form){.s = 0, .right = kind >= FO_RIGHT_INTEGRAL};
        return FO_OK;
    }
    if (!(order > 0)) {
        return error_set(error, FO_ERROR_ARGUMENT, "the order is %g; it must be 0 or above", order);
    }
    if (order > OPERATOR_MAX_ORDER) {
        return error_set(error, FO_ERROR_LIMIT, "the order is %g; the limit is %d", order,
                         OPERATOR_MAX_ORDER);
    }
    form->s = kind == FO_INTEGRAL || kind == FO_RIGHT_INTEGRAL ? order : -order;
    form->right = kind >= FO_RIGHT_INTEGRAL;
    form->caputo = kind == FO_CAPUTO || kind == FO_RIGHT_CAPUTO;
    return FO_OK;
}

fo_code operator_check_tolerance(double tolerance, fo_error *error)
{
    if (tolerance >= 1e-14 && tolerance <= 0.1) {
        return FO_OK;
    }
    return error_set(error, FO_ERROR_ARGUMENT, "the tolerance is %g; it must be from 1e-14 to 0.1",
                     tolerance);
}

static double relative_error(unit_value value, double size)
{
    const double error = value.sum.error + value.truncation;
    return error == 0 ? 0 : error / fmax(fabs(value.sum.value), size);
}

bool operator_meets(unit_value value, double size, double tolerance)
{
    return isfinite(value.sum.value) && relative_error(value, size) <= tolerance;
}

void estimate_clear(fo_estimate *result)
{
    if (result) {
        *result = (fo_estimate){.value = NAN, .error = NAN, .evaluation_error = NAN};
    }
}

/* Roughly the mean of |y|, and for s > 1, J^s |y|. A derivative's size goes with the whole
 * interval, or any error would pass beside the terminal. */
static double size_of(const history *h, double s)
{
    double sum = 0;
    for (int j = 0; j < SIZE_SAMPLES; j++) {
        const double v = (j + 0.5) / SIZE_SAMPLES;
        const double weight = s > 1 ? pow(1 - v, s - 1) * reciprocal_gamma(s) : 1;
        sum += weight * fabs(history_at(h, 0, history_time(h, v, 1 - v)));
    }
    const double share = history_length(h) / (h->x->end - h->x->start);
    return isfinite(sum) ? sum / SIZE_SAMPLES * pow(share, fmax(-s, 0)) : 0;
}

/* The limit at the terminal itself, for a history that spans the interval. It is 0 where the
 * function is smooth there, except for whole derivatives and Riemann-Liouville's own poles. */
static unit_value at_terminal(const history *h, const operator_form *form, double size)
{
    const int highest = (int)fmax(ceil(-form->s), 0);
    const unit_value top = {terminal_derivative(h, highest), 0};
    if (highest == -form->s) {
        return top;
    }
    bool vanishes = operator_meets(top, size, 1e-3);
    for (int k = 0; k < highest && !form->caputo; k++) {
        const inexact term = terminal_derivative(h, k);
        vanishes = vanishes && operator_meets((unit_value){term, 0}, size, 1e-6) &&
                   fabs(term.value) <= term.error + 4 * DBL_EPSILON * size;
    }
    return (unit_value){{vanishes ? 0 : NAN, 0}, 0};
}

static fo_code refuse_not_finite(const faults *seen, double t, bool terminal, fo_error *error)
{
    if (terminal) {
        return error_set(error, FO_ERROR_NUMERICAL,
                         "at its terminal t = %g the operator is infinite, or the function is too "
                         "rough to tell; evaluate it inside the interval",
                         t);
    }
    if (!seen->not_finite) {
        return error_set(error, FO_ERROR_NUMERICAL, "the value at t = %g overflows", t);
    }
    if (seen->not_finite_derivative == 0) {
        return error_set(error, FO_ERROR_NUMERICAL, "the function is not finite at t = %g",
                         seen->not_finite_time);
    }
    return error_set(error, FO_ERROR_NUMERICAL,
                     "derivative %d of the function is not finite at t = %g",
                     seen->not_finite_derivative, seen->not_finite_time);
}

static fo_code check_faults(const faults *seen, fo_error *error)
{
    if (seen->no_memory) {
        return error_no_memory(error);
    }
    if (seen->wrong_derivative) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "derivative %d of the function does not match its values: it is supplied "
                         "wrongly, or an fo_num was passed to a function of a double",
                         seen->wrong_derivative);
    }
    return FO_OK;
}

static unit_value by_identity(const history *h, double size, const void *data)
{
    (void)size;
    (void)data;
    return (unit_value){{history_at(h, 0, h->t), 0}, 0};
}

static fo_code deliver(const evaluation *how, const history *h, double t, fo_estimate *result,
                       fo_error *error)
{
    const bool terminal = t == h->terminal;
    const double size = size_of(h, how->form.s);
    operator_method *method = how->form.s == 0 ? by_identity : how->method;
    const unit_value unit =
        terminal ? at_terminal(h, &how->form, size) : method(h, size, how->data);
    const fo_code fault = check_faults(h->faults, error);
    if (fault != FO_OK) {
        return fault;
    }
    const long double scale = powl(history_length(h), how->form.s);
    const double value = (double)(scale * unit.sum.value);
    if (!isfinite(value) || isnan(unit.truncation)) {
        return refuse_not_finite(h->faults, t, terminal, error);
    }
    const unit_value judged = {unit.sum, how->truncated ? 0 : unit.truncation};
    if (!operator_meets(judged, size, how->tolerance)) {
        return error_set(error, FO_ERROR_NUMERICAL,
                         "the relative error at t = %g may be %.1e, above %g: the function is too "
                         "rough or noisy, or more of its derivatives must be supplied",
                         t, relative_error(judged, size), how->tolerance);
    }
    const double rounding = DBL_EPSILON * (1 + fabs(how->form.s)) * fabs(value);
    const double own = (double)(scale * unit.sum.error) + rounding;
    *result = (fo_estimate){
        .value = value, .error = own + (double)(scale * unit.truncation), .evaluation_error = own};
    return FO_OK;
}

fo_code operator_check_time(const fo_operand *x, double t, const fo_estimate *result,
                            fo_error *error)
{
    if (!x || !result) {
        return error_set(error, FO_ERROR_ARGUMENT, "the %s is NULL", x ? "result" : "operand");
    }
    if (!(t >= x->start && t <= x->end)) {
        return error_set(error, FO_ERROR_ARGUMENT, "t = %.17g is outside the interval [%g, %g]", t,
                         x->start, x->end);
    }
    return FO_OK;
}

fo_code operator_evaluate(const evaluation *how, const fo_operand *x, double t, fo_estimate *result,
                          fo_error *error)
{
    const fo_code code = operator_check_time(x, t, result, error);
    if (code != FO_OK) {
        return code;
    }
    const double terminal = how->form.right ? x->end : x->start;
    const double other_end = how->form.right ? x->start : x->end;
    faults seen = {0};
    const history h = {x, terminal, t == terminal ? other_end : t, &seen};
    return deliver(how, &h, t, result, error);
}

static unit_value by_definition(const history *h, double size, const void *data)
{
    (void)size;
    const operator_form *form = data;
    return (unit_value){finite_part(h, form->s, form->caputo), 0};
}

fo_code fo_operand_evaluate(const fo_operand *x, fo_operator_kind kind, double order, double t,
                            double tolerance, fo_estimate *result, fo_error *error)
{
    estimate_clear(result);
    evaluation how = {.tolerance = tolerance, .method = by_definition, .data = &how.form};
    fo_code code = operator_form_of(kind, order, &how.form, error);
    if (code == FO_OK) {
        code = operator_check_tolerance(tolerance, error);
    }
    return code == FO_OK ? operator_evaluate(&how, x, t, result, error) : code;
}
