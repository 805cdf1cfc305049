#include "ocp/model/kernel_forms.h"

#include "ocp/model/kernel_survey.h"

static linear_form scaled(builder *b, double factor, linear_form f)
{
    return form_add(b, (linear_form){0}, factor, f);
}

/* x = x(0) + ((1 - a) f + a I f) / B, where I has the order a or 1. The sum is a channel of its
 * own, since f reads it. */
static linear_form nonsingular_integral(builder *b, const fo_kernel *k, const representation *r,
                                        linear_form rate, int *jumping)
{
    const double order = k->kind == KERNEL_ATANGANA_BALEANU ? k->order : 1;
    const linear_form memory = add_channel(
        b, (channel){kernel_of_integral(b->expanded, order, 0),
                     .forcing = scaled(b, k->order / k->parameter, rate), .start = r->start[0]});
    if (order_is_zero(1 - k->order)) {
        return memory;
    }
    const linear_form sum = add_channel(
        b, (channel){kernel_of_shift(0),
                     .forcing = form_add(b, memory, (1 - k->order) / k->parameter, rate),
                     .before_start = r->start[0],
                     .layer = pow((1 - k->order) / k->order, 1 / order) / b->span});
    *jumping = sum.count > 0 ? sum.terms[0].symbol : -1;
    return sum;
}

linear_form kernel_integral(builder *b, const variable *v, const representation *r,
                            linear_form rate, int *jumping)
{
    const fo_kernel k = kernel_of(v);
    if (expansion_is_chosen(b->expanded)) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, v->name,
                     "'%s': the paper's expansions do not serve the %s; use the default table",
                     v->name, kernel_title(&k));
    }
    const linear_form initial = form_of(b, r->coefficient[0]);
    if (kernel_is_nonsingular(&k)) {
        return form_add(b, initial, 1, nonsingular_integral(b, &k, r, rate, jumping));
    }
    const timed_kernel *timed = survey_kernel(b, v);
    if (!timed) {
        return initial;
    }
    const envelope *fading =
        k.kind == KERNEL_TEMPERED ? add_envelope(b, (envelope){k.parameter, INFINITY}) : NULL;
    const linear_form rest =
        add_channel(b, (channel){kernel_of_timed(timed), .forcing = scaled(b, timed->size, rate),
                                 .start = r->start[0]});
    return form_add(
        b, (linear_form){1, &(term){r->coefficient[0], .coefficient = 1, .within = fading}}, 1,
        rest);
}

bool is_own_kernel(const representation *r, const variable *op)
{
    const fo_kernel own = r->with_kernel ? kernel_of(r->with_kernel) : (fo_kernel){0};
    const fo_kernel asked = kernel_of(op);
    return op->defined == BY_KERNEL && kernels_are_same(&own, &asked);
}

/* Any other is the unknown whose integral gives the function back. */
linear_form kernel_derivative(builder *b, const variable *op)
{
    const representation *r = &b->representations[op->of];
    const quantity *of = &b->model->quantities[op->of];
    if (is_own_kernel(r, op)) {
        return r->top;
    }
    if (r->rl || r->right || of->jumping >= 0) {
        builder_fail(
            b, FO_ERROR_UNSUPPORTED, op->name, "'%s': the %s is not supported of '%s', which %s",
            op->name, kernel_title(&op->kernel), of->name,
            r->right ? "has its derivative from the right" : "is not continuous at the start");
    }
    const char *name = b->model->quantities[op - b->problem->variables].name;
    const int rate = add_symbol(b, SYMBOL_ALGEBRAIC, name);
    int jumping = -1;
    const linear_form rebuilt = kernel_integral(b, op, r, form_of(b, rate), &jumping);
    row *defining = add_row(b, ALONG_PATH, form_add(b, of->value, -1, rebuilt), name);
    if (defining) {
        defining->defines = rate;
        b->model->symbols[rate].is_set_by_row = true;
    }
    return form_of(b, rate);
}
