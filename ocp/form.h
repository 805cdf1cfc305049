/* Evaluating the linear forms of a model. `symbols` is indexed like model->symbols. */
#ifndef OCP_FORM_H
#define OCP_FORM_H

#include "bvp/system.h"
#include "ocp/model.h"

#include <float.h>

static const bvp_time start_of_time = {0, 1, 0};
static const bvp_time end_of_time = {1, 0, MAX_BREAKS};

/* A zero symbol cancels an infinite weight. The last node stands one rounding short of the end,
 * as it does for the callbacks. */
static inline fo_num form_value(const ocp_model *m, form f, const bvp_time *time,
                                const fo_num *symbols)
{
    fo_num sum = 0;
    for (const term *t = f.terms; t != f.terms + f.count; t++) {
        if (t->power == 0) {
            sum += t->coefficient * symbols[t->symbol];
        } else if (symbols[t->symbol] != 0) {
            const double least = t->power < 0 && time->remaining == 0 ? DBL_EPSILON / 2 : 0;
            const double weight = pow(t->from_right ? time->remaining + least : time->elapsed, t->power);
            const fo_num rest =
                t->coefficient * symbols[t->symbol] * fo_pow(symbols[m->span], t->power);
            sum += fo_chain(rest, weight * fo_real(rest), weight);
        }
    }
    return sum;
}

static inline double form_real(const ocp_model *m, form f, const bvp_time *time,
                               const fo_num *symbols)
{
    return fo_real(form_value(m, f, time, symbols));
}

/* Room for the symbols, with the known ones filled in; NULL without memory. */
fo_num *symbols_create(const ocp_model *m, arena *memory);

/* Fills the unknown symbols from a BVP point. */
void symbols_load(const ocp_model *m, const double *point, fo_num *symbols);

/* The user's time, kept strictly inside its segment, so that t < c and t <= c agree. */
double user_time(const ocp_model *m, const bvp_time *time, double span);

/* The scaled time of the user's t. */
bvp_time scaled_time(const ocp_model *m, double t, double span);

#endif
