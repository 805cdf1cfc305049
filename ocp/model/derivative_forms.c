#include "ocp/model/derivative_forms.h"

#include "lib/moments.h"

/* The channel of the k-th ordinary derivative, for k < r->count. */
static linear_form derivative_channel(builder *b, const representation *r, int k)
{
    linear_form f = r->top;
    for (int i = r->count - 1; i >= k; i--) {
        const double order = fmin(r->order - i, 1);
        if (order > order_rounding) {
            f = add_channel(b, (channel){kernel_of_integral(b->expanded, order, 0), r->right,
                                         .forcing = f, .start = r->start[i]});
        }
    }
    return f;
}

/* The ordinary derivative that one of this order is an integral of, or r->count for the top. The
 * next one is best: a longer chain of its own would drift from the function like a power of t. */
static int integrand_of(const builder *b, const representation *r, double order)
{
    const int next = (int)ceil(order - order_rounding);
    const bool is_ordinary = next - order < order_rounding;
    const bool may_choose = !r->rl && !expansion_is_chosen(b->expanded);
    return next < r->count && (is_ordinary || may_choose) ? next : r->count;
}

linear_form own_derivative(builder *b, const representation *r, double order, bool caputo)
{
    const int base = integrand_of(b, r, order);
    linear_form f = {0};
    for (int k = 0; k < r->count; k++) {
        const double power = r->exponent[k] - order;
        const double factor = (r->right && !r->rl && k % 2 ? -1 : 1) * reciprocal_gamma(power + 1);
        const bool vanishes = fabs(power - round(power)) < order_rounding && power < -0.5;
        if (!vanishes && !(caputo && !r->rl && power < 0)) {
            const double start = k < base ? r->start[k] : 0;
            f = form_with(b, f, (term){r->coefficient[k], r->right, factor, .power = power});
            f = form_with(b, f, (term){b->model->one, r->right, factor * start, .power = power});
        }
    }
    const linear_form rest =
        base < r->count ? integrate(b, derivative_channel(b, r, base), r->right, base - order)
                        : integrate(b, r->top, r->right, r->order - order);
    return form_add(b, f, 1, rest);
}

linear_form ordinary_derivative(builder *b, fo_var var, int k)
{
    const representation *r = &b->representations[var];
    return form_add(b, (linear_form){0}, r->right && k % 2 ? -1 : 1, own_derivative(b, r, k, true));
}

/* D^order x = I^(m - order) (+-d/dt)^m x, plus the end's powers for Riemann-Liouville. */
linear_form far_derivative(builder *b, const variable *op)
{
    const bool right = is_right_sided(op->operation);
    const place end = right ? AT_END : AT_START;
    const int m = (int)ceil(op->order);
    const linear_form top =
        form_add(b, (linear_form){0}, right && m % 2 ? -1 : 1, ordinary_derivative(b, op->of, m));
    linear_form f = integrate(b, top, right, m - op->order);
    for (int k = 0; is_rl_derivative(op) && k < m; k++) {
        const int found = find_condition(b->problem, op->of, end, k);
        const range *given = found >= 0 ? &b->problem->conditions[found].allowed : NULL;
        if (given && given->lower == 0 && given->upper == 0) {
            continue;
        }
        const char *name = builder_label(b, &(condition){op->of, end, k, {0, 0}});
        const int value = add_end_value(b, ordinary_derivative(b, op->of, k), end, name);
        const double sign = right && k % 2 ? -1 : 1;
        f = form_with(b, f,
                      (term){value, right, sign * reciprocal_gamma(k + 1 - op->order),
                             .power = k - op->order});
    }
    return f;
}
