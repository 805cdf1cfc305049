#include "bvp/step_ladder.h"

#include <math.h>

enum {
    RUNGS_PER_OCTAVE = 4, /* a step is 9% shorter than wanted, on average */
    HIGHEST_OCTAVE = 3,   /* longer steps than 8 t resolve no power of t */
    LAST_RUNG = RUNGS_PER_OCTAVE * (HIGHEST_OCTAVE + LEAST_STEP_OCTAVES),
    FROM_ZERO = LAST_RUNG + 1 /* every first element has the same transfer */
};

bool ladder_init(step_ladder *ladder, const bvp_ivp *ivp, const radau_rule *rule, double shift,
                 arena *memory)
{
    *ladder = (step_ladder){.ivp = ivp, .rule = rule, .shift = shift, .memory = memory};
    ladder->rungs = arena_alloc(memory, FROM_ZERO + 1, sizeof(bvp_transfer *));
    ladder->current = arena_alloc(memory, ivp->filter_count, sizeof *ladder->current);
    ladder->loose = arena_alloc(memory, ivp->filter_count, sizeof *ladder->loose);
    for (int f = 0; ladder->loose && f < ivp->filter_count; f++) {
        const int most = ivp->filters[f].count + ivp->filters[f].integrator;
        transfer_allocate(&ladder->loose[f], &ivp->filters[f], rule->count, most, most, memory);
    }
    return !memory->failed;
}

static double ratio_of(const step_ladder *ladder, int rung)
{
    return exp2(HIGHEST_OCTAVE - (rung + ladder->shift) / RUNGS_PER_OCTAVE);
}

int ladder_rung(const step_ladder *ladder, double start, double *length)
{
    if (start == 0) {
        return NO_RUNG;
    }
    const double wanted = RUNGS_PER_OCTAVE * (HIGHEST_OCTAVE - log2(*length / start));
    const int rung = (int)fmin(fmax(ceil(wanted - ladder->shift), 0), LAST_RUNG);
    *length = start * ratio_of(ladder, rung);
    return rung;
}

/* Of the plain filters. */
static const bvp_transfer *transfers_of(step_ladder *ladder, int rung)
{
    const bvp_ivp *ivp = ladder->ivp;
    if (ladder->rungs[rung]) {
        return ladder->rungs[rung];
    }
    const bool is_first = rung == FROM_ZERO;
    const bvp_element place = {is_first ? 1 : ratio_of(ladder, rung), .start = !is_first};
    bvp_transfer *transfers = arena_alloc(ladder->memory, ivp->filter_count, sizeof *transfers);
    for (int f = 0; transfers && f < ivp->filter_count; f++) {
        const bvp_filter *filter = &ivp->filters[f];
        if (!filter_is_plain(filter)) {
            continue;
        }
        const int felt = transfer_states_felt(filter, &place);
        if (!transfer_allocate(&transfers[f], filter, ladder->rule->count, felt, felt,
                               ladder->memory)) {
            return NULL;
        }
        transfer_fill(&transfers[f], filter, ladder->rule, &place, felt);
    }
    return ladder->rungs[rung] = transfers;
}

/* The fast states of an inverse do not equal g, so it hands on one of them. */
march_step ladder_step(step_ladder *ladder, const bvp_element *place, int rung)
{
    const bool is_first = place->start == 0;
    const bool is_loose = rung == NO_RUNG && !is_first;
    const bvp_transfer *on_rung =
        is_loose ? NULL : transfers_of(ladder, is_first ? FROM_ZERO : rung);
    if (!is_loose && !on_rung) {
        return (march_step){.transfers = NULL};
    }
    for (int f = 0; f < ladder->ivp->filter_count; f++) {
        const bvp_filter *filter = &ladder->ivp->filters[f];
        const bool is_ready = on_rung && filter_is_plain(filter);
        if (!is_ready) {
            const int felt = transfer_states_felt(filter, place);
            transfer_fill(&ladder->loose[f], filter, ladder->rule, place,
                          felt + (filter->feeds_back && felt < filter->count));
        }
        ladder->current[f] = is_ready ? on_rung[f] : ladder->loose[f];
    }
    const double unit = is_first ? place->length : place->start;
    return (march_step){*place, ladder->current, is_loose ? 1 : unit};
}
