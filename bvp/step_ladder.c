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
    ladder->loose = arena_alloc(memory, ivp->filter_count, sizeof *ladder->loose);
    for (int f = 0; ladder->loose && f < ivp->filter_count; f++) {
        const int most = ivp->filters[f].count + ivp->filters[f].integrator;
        transfer_allocate(&ladder->loose[f], rule->count, most, most, memory);
    }
    return !memory->failed;
}

static const bvp_transfer *transfers_of(step_ladder *ladder, int rung, double start, double length)
{
    const bvp_ivp *ivp = ladder->ivp;
    if (ladder->rungs[rung]) {
        return ladder->rungs[rung];
    }
    bvp_transfer *transfers = arena_alloc(ladder->memory, ivp->filter_count, sizeof *transfers);
    for (int f = 0; transfers && f < ivp->filter_count; f++) {
        const int felt = transfer_states_felt(&ivp->filters[f], start, length);
        if (!transfer_allocate(&transfers[f], ladder->rule->count, felt, felt, ladder->memory)) {
            return NULL;
        }
        transfer_fill(&transfers[f], &ivp->filters[f], ladder->rule, start, length, felt);
    }
    return ladder->rungs[rung] = transfers;
}

march_step ladder_step(step_ladder *ladder, double start, double length)
{
    if (start == 0) {
        return (march_step){length, length, transfers_of(ladder, FROM_ZERO, 0, 1)};
    }
    const double wanted = RUNGS_PER_OCTAVE * (HIGHEST_OCTAVE - log2(length / start));
    const int rung = (int)fmin(fmax(ceil(wanted - ladder->shift), 0), LAST_RUNG);
    const double ratio = exp2(HIGHEST_OCTAVE - (rung + ladder->shift) / RUNGS_PER_OCTAVE);
    return (march_step){start * ratio, start, transfers_of(ladder, rung, 1, ratio)};
}

march_step ladder_exact_step(step_ladder *ladder, double start, double length)
{
    if (start == 0) {
        return ladder_step(ladder, start, length);
    }
    for (int f = 0; f < ladder->ivp->filter_count; f++) {
        const bvp_filter *filter = &ladder->ivp->filters[f];
        transfer_fill(&ladder->loose[f], filter, ladder->rule, start, length,
                      transfer_states_felt(filter, start, length));
    }
    return (march_step){length, 1, ladder->loose};
}
