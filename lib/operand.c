#include "lib/operand.h"

#include "lib/error.h"

#include <float.h>

/* The square of this step is zero in doubles. */
static const double complex_step = 0x1p-540;

static fo_operand *operand_create(const fo_operand *model, fo_error *error)
{
    if (!model->function && !model->plain) {
        error_set(error, FO_ERROR_ARGUMENT, "the operand's function is NULL");
        return NULL;
    }
    if (!(model->start < model->end) || !isfinite(model->end - model->start)) {
        error_set(error, FO_ERROR_ARGUMENT, "the interval [%g, %g] must be finite and not empty",
                  model->start, model->end);
        return NULL;
    }
    if (model->derivatives < 0) {
        error_set(error, FO_ERROR_ARGUMENT, "the number of derivatives is %d; it must be 0 or more",
                  model->derivatives);
        return NULL;
    }
    arena memory = {0};
    fo_operand *x = arena_copy(&memory, model, 1, sizeof *model);
    if (!x) {
        error_no_memory(error);
        return NULL;
    }
    x->memory = memory;
    radau_init(&x->rule, RADAU_MAX_NODES);
    return x;
}

fo_operand *fo_operand_create(double start, double end, fo_operand_fn *function, void *data,
                              fo_error *error)
{
    const fo_operand model = {
        .start = start, .end = end, .function = function, .derivatives = 1, .data = data};
    return operand_create(&model, error);
}

fo_operand *fo_operand_create_plain(double start, double end, fo_operand_plain_fn *function,
                                    int derivatives, void *data, fo_error *error)
{
    const fo_operand model = {
        .start = start, .end = end, .plain = function, .derivatives = derivatives, .data = data};
    return operand_create(&model, error);
}

void fo_operand_free(fo_operand *x)
{
    if (x) {
        arena memory = x->memory;
        arena_free(&memory);
    }
}

void inexact_add(inexact *sum, double factor, inexact term)
{
    if (factor != 0) {
        sum->value += factor * term.value;
        sum->error += fabs(factor) * (term.error + 2 * DBL_EPSILON * fabs(term.value));
    }
}

double history_length(const history *h)
{
    return fabs(h->t - h->terminal);
}

double history_time(const history *h, double v, double u)
{
    const double span = h->t - h->terminal;
    return v < u ? h->terminal + span * v : h->t - span * u;
}

double operand_at(const fo_operand *x, int k, double time)
{
    if (x->plain) {
        return x->plain(time, k, x->data);
    }
    fo_num argument = time;
    __imag__ argument = k * complex_step;
    const fo_num value = x->function(argument, x->data);
    return k == 0 ? fo_real(value) : __imag__ value / complex_step;
}

double history_exactly_at(const history *h, int k, double time)
{
    const double value = operand_at(h->x, k, time);
    if (!isfinite(value)) {
        h->faults->not_finite = true;
        h->faults->not_finite_derivative = k;
        h->faults->not_finite_time = time;
    }
    return k == 0 ? value : value * pow(h->t - h->terminal, k);
}

double history_at(const history *h, int k, double time)
{
    if (time == h->t) {
        time = nextafter(time, h->terminal);
    } else if (time == h->terminal) {
        time = nextafter(time, h->t);
    }
    const double value = history_exactly_at(h, k, time);
    return isfinite(value) ? value : history_exactly_at(h, k, nextafter(time, h->terminal));
}
