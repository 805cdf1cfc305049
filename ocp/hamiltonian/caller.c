#include "ocp/hamiltonian/caller.h"

#include "ocp/hamiltonian/differences.h"

#include <string.h>

bool caller_differences(const caller *c)
{
    bool any = false;
    for (int i = 0; i < c->path_count + c->end_count; i++) {
        const call *k = i < c->path_count ? &c->path_calls[i] : &c->end_calls[i - c->path_count];
        any |= k->code->plain && !k->code->jacobian;
    }
    return any;
}

typedef struct plain_call {
    caller *c;
    const call *k;
    const fence *in;
} plain_call;

static void plain_at_offset(void *context, double offset, double *values)
{
    const plain_call *plain = context;
    const caller *c = plain->c;
    const call *k = plain->k;
    for (int j = 0; j < plain->in->count; j++) {
        plain->in->items[j] = c->in[j] + offset * c->direction[j];
    }
    memset(k->out.items, 0, k->outputs * sizeof *values);
    k->code->plain(c->now_view.t, plain->in->items, k->out.items, c->problem->data);
    memcpy(values, k->out.items, k->outputs * sizeof *values);
}

static void slope_by_jacobian(const plain_call *plain)
{
    const caller *c = plain->c;
    const call *k = plain->k;
    const int inputs = plain->in->count;
    memcpy(plain->in->items, c->in, inputs * sizeof(double));
    memset(k->jacobian.items, 0, k->jacobian.count * sizeof(double));
    k->code->jacobian(c->now_view.t, plain->in->items, k->jacobian.items, c->problem->data);
    for (int i = 0; i < k->outputs; i++) {
        for (int j = 0; j < inputs; j++) {
            if (c->direction[j] != 0) {
                c->slope[i] += k->jacobian.items[i * inputs + j] * c->direction[j];
            }
        }
    }
}

static void run_plain(caller *c, const call *k)
{
    const int n = c->problem->variable_count;
    plain_call plain = {c, k, &c->inputs[k->ends ? INPUT_PLAIN_ENDS : INPUT_PLAIN]};
    double pace = 0;
    for (int j = 0; j < plain.in->count; j++) {
        const fo_num value = (k->ends && j < n ? c->start : c->now)[c->position[j % n]];
        c->in[j] = fo_real(value);
        c->direction[j] = isfinite(c->in[j]) ? dual_slope(value) : 0;
        pace = fmax(pace, fabs(c->direction[j]) / fmax(fabs(c->in[j]), c->size[j % n]));
    }
    memset(c->slope, 0, k->outputs * sizeof(double));
    if (pace > 0 && k->code->jacobian) {
        slope_by_jacobian(&plain);
    } else if (pace > 0) {
        difference_slope(plain_at_offset, &plain, first_difference_step / pace, k->outputs,
                         c->slope, c->work);
    }
    plain_at_offset(&plain, 0, c->work);
    for (int i = 0; i < k->outputs; i++) {
        c->results[i] = dual(c->work[i], c->slope[i]);
    }
}

const fo_num *caller_evaluate_rare(caller *c, const call *k)
{
    if (k->given) {
        c->time_view.t =
            k->delay > 0 ? time_in_history(c->problem, c->now_view.t, k->delay) : c->now_view.t;
        c->results[0] = time_function_at(k->given, &c->time_view);
    } else if (k->code->ends) {
        c->results[0] = k->code->ends(&c->start_view, &c->now_view);
    } else {
        run_plain(c, k);
    }
    return c->results;
}
