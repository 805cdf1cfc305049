#include "ocp/driver/stopping.h"

/* ---- Rule 1: it is accurate when an independent mesh confirms it ---- */

static bool is_accurate(const solver *s, const mesh_result *last)
{
    return last->independent && last->report.relative <= s->options->tolerance;
}

/* ---- Rule 2: there is no minimiser when grading does not remove a spike ---- */

enum {
    SPIKED_MESHES = 2
};

/* A spike that keeps this share of itself is proved at the first length. One that is fading slowly
 * may yet vanish, and is followed to the second. */
static const double steady_spike = 0.8;
static const double steady_spike_length = 1e-14;
static const double fading_spike_length = 1e-20;

static bool is_spike(const mesh_result *last, const mesh_result *parent,
                     const refinement_record *record)
{
    const spike *now = &last->report.spike;
    const bool steady = now->share > steady_spike * parent->report.spike.share;
    return record->spiked >= SPIKED_MESHES &&
           now->length < (steady ? steady_spike_length : fading_spike_length);
}

/* ---- Rule 3: nor when the cost keeps falling while a variable settles on nothing ---- */

enum {
    UNSETTLED_MESHES = 4,
    IDLE_MESHES_WHILE_UNSETTLED = 3
};

/* A variable that changes by this much from mesh to mesh has not begun to converge. */
static const double unsettled_error = 0.05;

static bool is_unsettled(const solver *s, const assessment *a)
{
    return s->model->optimised && a->worst >= 0 && a->cost_change < 0 &&
           a->distance[a->worst] > unsettled_error * a->size[a->worst];
}

static bool never_settles(const assessment *a, const refinement_record *record)
{
    return (a->impulse && !a->spike.persists) ||
           (record->unsettled >= UNSETTLED_MESHES && record->idle >= IDLE_MESHES_WHILE_UNSETTLED);
}

/* ---- Rule 4: it is stagnant when the estimate has stopped falling ---- */

enum {
    MOST_MESHES = 40,
    IDLE_MESHES = 4,
    IDLE_MESHES_WHILE_COARSE = 6 /* a coarse mesh may still be finding features */
};

/* Progress is the first share of the best error. So is the second of the last, since the best mesh
 * may have missed a feature that later ones are resolving. */
static const double progress_share = 0.7;
static const double recovery_share = 0.2;

/* A mesh that rounding ended counts twice, since a finer one would do no better. */
static int count_idle(const mesh_result *last, const mesh_result *parent, double best, int idle)
{
    const assessment *a = &last->report;
    const double goal = fmax(progress_share * best, recovery_share * parent->report.relative);
    if (a->relative < goal || a->spike.persists || a->adds_needle) {
        return 0;
    }
    return idle + (a->noisy ? 2 : 1);
}

static bool is_stagnant(double best, const refinement_record *record)
{
    return record->idle >= (best < resolved_error ? IDLE_MESHES : IDLE_MESHES_WHILE_COARSE) ||
           record->meshes >= MOST_MESHES;
}

/* ---- Rule 5: a flat minimum this many times beyond a variable's first size is at infinity ---- */

static const double runaway_factor = 1e7;

/* The variable that ran away, or NULL. */
static const char *runaway(const solver *s, const assessment *a, bool stagnant,
                           const refinement_record *record)
{
    const bool flat = record->degenerate || (stagnant && s->model->optimised);
    for (fo_var var = 0; flat && var < s->model->quantity_count; var++) {
        if (a->size[var] > runaway_factor * s->first_size[var]) {
            return s->model->quantities[var].name;
        }
    }
    return NULL;
}

void judge_refinement(const solver *s, const mesh_result *last, const mesh_result *parent,
                      refinement_record *record, attempt_result *result)
{
    const assessment *a = &last->report;
    const double best =
        is_comparable(result->best, last) ? result->best->report.relative : INFINITY;
    const bool changes_course = s->arc_failures > record->arc_failures;
    record->idle = changes_course ? 0 : count_idle(last, parent, best, record->idle);
    record->spiked = a->spike.persists ? record->spiked + 1 : 0;
    record->arc_failures = s->arc_failures;
    record->unsettled = !last->path.contacts && is_unsettled(s, a) ? record->unsettled + 1 : 0;
    if (is_accurate(s, last)) {
        result->ended = ENDING_ACCURATE;
    } else if (is_spike(last, parent, record)) {
        result->ended = ENDING_SPIKE;
        result->culprit = a->spike.name;
    } else if (never_settles(a, record)) {
        result->ended = ENDING_UNSETTLED;
        result->culprit = a->impulse ? a->impulse : s->model->quantities[a->worst].name;
    } else if (is_stagnant(fmin(best, a->relative), record)) {
        result->ended = ENDING_STAGNANT;
    }
    const char *far = runaway(s, a, result->ended == ENDING_STAGNANT, record);
    if (far) {
        result->ended = ENDING_RUNAWAY;
        result->culprit = far;
    }
}
