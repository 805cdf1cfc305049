#include "ocp/hamiltonian/callbacks.h"

#include "ocp/hamiltonian/differences.h"
#include "ocp/hamiltonian/overrun.h"
#include "ocp/problem/slips.h"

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
        difference_slope(plain_at_offset, &plain, 1e-3 / pace, k->outputs, c->slope, c->work);
    }
    plain_at_offset(&plain, 0, c->work);
    for (int i = 0; i < k->outputs; i++) {
        c->results[i] = dual(c->work[i], c->slope[i]);
    }
}

/* A rate that the callback leaves out must not pass for zero. */
static const fo_num *run_dynamics(caller *c, const call *k)
{
    fo_num *rate = (fo_num *)k->out.items;
    for (int i = 0; i < k->outputs; i++) {
        rate[i] = NAN;
    }
    k->code->dynamics(&c->now_view, rate);
    return rate;
}

static inline const fo_num *evaluate(caller *c, const call *k)
{
    if (k->given) {
        c->time_view.t = c->now_view.t;
        c->results[0] = time_function_at(k->given, &c->time_view);
    } else if (k->code->dynamics) {
        return run_dynamics(c, k);
    } else if (k->code->point) {
        c->results[0] = k->code->point(&c->now_view);
    } else if (k->code->ends) {
        c->results[0] = k->code->ends(&c->start_view, &c->now_view);
    } else {
        run_plain(c, k);
    }
    return c->results;
}

const fo_num *caller_evaluate(caller *c, const call *k)
{
    return evaluate(c, k);
}

/* Returns their sum, which is NaN if any of them is. */
static fo_num store_rates(const caller *c, const call *k, const fo_num *rate, fo_num *symbols)
{
    fo_num sum = 0;
    for (int i = 0; i < k->outputs; i++) {
        if (c->rate_outputs[i] >= 0) {
            sum += symbols[c->rate_outputs[i]] = rate[i];
        }
    }
    return sum;
}

/* Returns whether there is more to learn of it. */
static bool note_cost(const caller *c, bool ends, const fo_num *symbols)
{
    const fo_problem *p = c->problem;
    if (!callback_given(ends ? &p->terminal : &p->running)) {
        return false;
    }
    cost_record *record = ends ? &p->slips->terminal : &p->slips->running;
    record->evaluated = true;
    record->nonzero |= symbols[ends ? c->model->terminal_output : c->model->running_output] != 0;
    return !record->nonzero;
}

/* A line search may meet many a NaN, so only the 1st, 2nd, 4th and so on get the whole search. */
static void look_for_slips(caller *c, bool ends, bool gave_nan, const fo_num *symbols)
{
    c->nan_runs += gave_nan;
    if (!c->has_run[ends] || (gave_nan && (c->nan_runs & (c->nan_runs - 1)) == 0)) {
        overrun_find_write(c);
        overrun_find_read(c, ends, REACH_ALL);
    } else if (gave_nan) {
        overrun_find_read(c, ends, REACH_NEAR);
    }
    c->has_run[ends] = true;
    c->cleared[ends] = !note_cost(c, ends, symbols);
}

static void run_calls(caller *c, bool ends, double t, fo_num *symbols)
{
    const call *calls = ends ? c->end_calls : c->path_calls;
    const call *const last = calls + (ends ? c->end_count : c->path_count);
    fo_num sum = 0;
    c->now_view.t = t;
    for (const call *k = calls; k != last; k++) {
        const fo_num *results = evaluate(c, k);
        sum +=
            k->output < 0 ? store_rates(c, k, results, symbols) : (symbols[k->output] = *results);
    }
    const bool gave_nan = isunordered(__real__ sum, __imag__ sum);
    if ((gave_nan || !c->cleared[ends]) && c->problem->slips) {
        look_for_slips(c, ends, gave_nan, symbols);
    }
}

typedef struct timed_call {
    caller *c;
    bool ends;
    double t;
    fo_num *symbols;
} timed_call;

static void calls_at_offset(void *context, double offset, double *values)
{
    const timed_call *timed = context;
    const ocp_model *m = timed->c->model;
    run_calls(timed->c, timed->ends, timed->t + offset, timed->symbols);
    for (int k = m->first[SYMBOL_OUTPUT]; k < m->symbol_count; k++) {
        const double value = fo_real(timed->symbols[k]);
        *values++ = value;
    }
}

void caller_run(caller *c, bool ends, fo_num t, fo_num final_time, fo_num *symbols)
{
    const ocp_model *m = c->model;
    c->start_view.final_time = c->now_view.final_time = final_time;
    if (dual_slope(t) == 0) {
        run_calls(c, ends, fo_real(t), symbols);
        return;
    }
    const int first = m->first[SYMBOL_OUTPUT];
    const int count = m->symbol_count - first;
    const size_t half = (size_t)m->symbol_count + m->quantity_count;
    double *slope = c->slope + half;
    timed_call timed = {c, ends, fo_real(t), symbols};
    memset(symbols + first, 0, count * sizeof *symbols);
    difference_slope(calls_at_offset, &timed, 1e-3 * (timed.t - m->start), count, slope,
                     c->work + 5 * half);
    run_calls(c, ends, timed.t, symbols);
    for (int k = 0; k < count; k++) {
        symbols[first + k] += dual(0, slope[k] * dual_slope(t));
    }
}
