#include "ocp/hamiltonian/callback_run.h"

#include "ocp/hamiltonian/differences.h"
#include "ocp/hamiltonian/overrun.h"
#include "ocp/problem/slips.h"

#include <string.h>

/* Returns their sum, which is NaN if any of them is. */
static fo_num store_rates(const caller *c, const call *k, const fo_num *rate, fo_num *outputs)
{
    fo_num sum = 0;
    for (int i = 0; i < k->outputs; i++) {
        if (c->rate_outputs[i] >= 0) {
            sum += outputs[c->rate_outputs[i]] = rate[i];
        }
    }
    return sum;
}

/* Returns whether there is more to learn of it. */
static bool note_cost(const caller *c, bool ends, const fo_num *outputs)
{
    const fo_problem *p = c->problem;
    const ocp_model *m = c->model;
    if (!callback_given(ends ? &p->terminal : &p->running)) {
        return false;
    }
    cost_record *record = ends ? &p->slips->terminal : &p->slips->running;
    record->evaluated = true;
    record->nonzero |=
        outputs[(ends ? m->terminal_output : m->running_output) - m->first[SYMBOL_OUTPUT]] != 0;
    return !record->nonzero;
}

/* A line search may meet many a NaN, so only the 1st, 2nd, 4th and so on get the whole search. */
__attribute__((noinline)) static void look_for_slips(caller *c, bool ends, bool gave_nan,
                                                     const fo_num *outputs)
{
    c->nan_runs += gave_nan;
    if (!c->has_run[ends] || (gave_nan && (c->nan_runs & (c->nan_runs - 1)) == 0)) {
        overrun_find_write(c);
        overrun_find_read(c, ends, REACH_ALL);
    } else if (gave_nan) {
        overrun_find_read(c, ends, REACH_NEAR);
    }
    c->has_run[ends] = true;
    c->cleared[ends] = !note_cost(c, ends, outputs);
}

void caller_run(caller *c, bool ends, double t, fo_num *outputs)
{
    const call *calls = ends ? c->end_calls : c->path_calls;
    const call *const last = calls + (ends ? c->end_count : c->path_count);
    fo_num sum = 0;
    c->now_view.t = t;
    for (const call *k = calls; k != last; k++) {
        if (k->is_watched && !c->with_watched) {
            outputs[k->output] = 0;
            continue;
        }
        const fo_num *results = caller_evaluate(c, k);
        sum +=
            k->output < 0 ? store_rates(c, k, results, outputs) : (outputs[k->output] = *results);
    }
    const bool gave_nan = isunordered(__real__ sum, __imag__ sum);
    if ((gave_nan || !c->cleared[ends]) && c->problem->slips) {
        look_for_slips(c, ends, gave_nan, outputs);
    }
}

typedef struct timed_call {
    caller *c;
    bool ends;
    double t;
    fo_num *outputs;
} timed_call;

static void calls_at_offset(void *context, double offset, double *values)
{
    const timed_call *timed = context;
    caller_run(timed->c, timed->ends, timed->t + offset, timed->outputs);
    for (int o = 0; o < output_count(timed->c->model); o++) {
        values[o] = fo_real(timed->outputs[o]);
    }
}

void caller_run_along(caller *c, bool ends, const fo_num *inputs, fo_num *outputs)
{
    const ocp_model *m = c->model;
    const fo_num t = inputs[input_time(m)];
    for (fo_var var = 0; var < m->quantity_count; var++) {
        if (ends) {
            c->start[c->position[var]] = inputs[input_at_start(m, var)];
        }
        c->now[c->position[var]] = inputs[var];
    }
    c->start_view.final_time = c->now_view.final_time = inputs[input_final_time(m)];
    if (dual_slope(t) == 0) {
        caller_run(c, ends, fo_real(t), outputs);
        return;
    }
    /* Plain callbacks use the first half of these arrays. */
    const size_t half = (size_t)m->symbol_count + m->quantity_count;
    double *slope = c->slope + half;
    timed_call timed = {c, ends, fo_real(t), outputs};
    memset(outputs, 0, output_count(m) * sizeof *outputs);
    difference_slope(calls_at_offset, &timed, first_difference_step * (timed.t - m->start),
                     output_count(m), slope, c->work + DIFFERENCE_WORK * half);
    caller_run(c, ends, timed.t, outputs);
    for (int o = 0; o < output_count(m); o++) {
        outputs[o] += dual(0, slope[o] * dual_slope(t));
    }
}
