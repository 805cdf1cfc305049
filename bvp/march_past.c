#include "bvp/march_past.h"

#include "bvp/timing.h"

#include <string.h>

bool past_init(march_past *past, const bvp_ivp *ivp, const radau_rule *rule, const double *start,
               arena *memory)
{
    const size_t n = ivp_unknowns(ivp);
    *past = (march_past){ivp, rule, memory, .start = arena_doubles(memory, n)};
    past->lines = arena_alloc(memory, ivp->channels, sizeof *past->lines);
    past->end = arena_doubles(memory, n);
    past->values = arena_doubles(memory, n + 1);
    past->kept = arena_ints(memory, ivp->channels);
    past->states = arena_alloc(memory, ivp->channels, sizeof(double *));
    for (int j = 0; past->states && j < ivp->channels; j++) {
        past->states[j] = arena_doubles(memory, ivp_filter(ivp, j)->count);
    }
    for (size_t j = 0; !memory->failed && start && j < n; j++) {
        past->end[j] = start[j];
        past->start[j] = ivp_is_continuous(ivp, (int)j) ? start[j] : 0;
    }
    return !memory->failed;
}

/* An integrator goes on from its own last value, so it keeps its relative accuracy however far it
 * falls below its start. */
void past_unforced(march_past *past, const march_step *step, const double *factor, double *x)
{
    const bvp_ivp *ivp = past->ivp;
    const size_t n = ivp_unknowns(ivp);
    for (int j = 0; j < ivp->channels; j++) {
        const bvp_transfer *transfer = &step->transfers[ivp->filter_of[j]];
        const bool integrator = ivp_filter(ivp, j)->integrator;
        for (int k = past->kept[j]; !integrator && k < transfer->in; k++) {
            past->states[j][k] = transfer->F ? past->states[j][k - 1] : past->values[j];
        }
        double remembered[RADAU_MAX_NODES] = {0};
        if (ivp_filter(ivp, j)->delay > 0) {
            delay_line_read(&past->lines[j], ivp_filter(ivp, j)->delay, past->rule, &step->place,
                            remembered);
        } else if (!integrator) {
            transfer_unforced(transfer, past->rule->count, past->states[j], remembered);
        }
        for (int i = 0; i < past->rule->count; i++) {
            const double left = filter_start_share(
                ivp_filter(ivp, j), time_within(&step->place, past->rule->node[i]).elapsed);
            x[i * n + j] =
                integrator ? past->end[j] : left * past->start[j] + factor[j] * remembered[i];
        }
    }
}

void past_advance(march_past *past, const march_step *step, const double *x, const double *values)
{
    const bvp_ivp *ivp = past->ivp;
    const size_t n = ivp_unknowns(ivp);
    for (int j = 0; j < ivp->channels; j++) {
        const bvp_transfer *transfer = &step->transfers[ivp->filter_of[j]];
        if (ivp_filter(ivp, j)->delay > 0) {
            (void)delay_line_append(&past->lines[j], &step->place, values + j, n + 1,
                                    past->rule->count, past->memory);
        } else if (!ivp_filter(ivp, j)->integrator) {
            transfer_advance(transfer, past->rule->count, values + j, (int)n + 1, past->states[j]);
            past->kept[j] = transfer->out;
        }
    }
    memcpy(past->end, x + (past->rule->count - 1) * n, n * sizeof *x);
    memcpy(past->values, values + (past->rule->count - 1) * (n + 1), (n + 1) * sizeof *values);
}
