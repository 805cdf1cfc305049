/* Evaluating the linear forms of a model. `symbols` is indexed like model->symbols. */
#ifndef OCP_MODEL_LINEAR_FORM_H
#define OCP_MODEL_LINEAR_FORM_H

#include "bvp/system.h"
#include "ocp/model/model.h"

#include <limits.h>

static const bvp_time start_of_time = {0, 1, 0};
static const bvp_time end_of_time = {1, 0, INT_MAX};

/* The weight that an envelope gives; 1 for NULL. */
double envelope_at(const ocp_model *m, const envelope *within, const bvp_time *time, double span);

/* A term that is not steady. */
fo_num power_term(const ocp_model *m, const term *t, const bvp_time *time, const fo_num *symbols);
double power_term_slope(const ocp_model *m, const term *t, const bvp_time *time, double span);

/* The derivative of a term in its symbol. */
static inline double term_slope(const ocp_model *m, const term *t, const bvp_time *time,
                                double span)
{
    return term_is_steady(t) ? t->coefficient : power_term_slope(m, t, time, span);
}

static inline fo_num form_value(const ocp_model *m, linear_form f, const bvp_time *time,
                                const fo_num *symbols)
{
    if (f.count == 1 && term_is_steady(f.terms)) { /* as most are */
        return f.terms->coefficient * symbols[f.terms->symbol];
    }
    fo_num sum = 0;
    for (const term *t = f.terms; t != f.terms + f.count; t++) {
        sum += term_is_steady(t) ? t->coefficient * symbols[t->symbol]
                                 : power_term(m, t, time, symbols);
    }
    return sum;
}

static inline double form_real(const ocp_model *m, linear_form f, const bvp_time *time,
                               const fo_num *symbols)
{
    return fo_real(form_value(m, f, time, symbols));
}

/* Room for the symbols, with the known ones filled in; NULL without memory. */
fo_num *symbols_create(const ocp_model *m, arena *memory);

/* Fills the unknown symbols from a BVP point. */
void symbols_load(const ocp_model *m, const double *point, fo_num *symbols);

/* The user's time, kept strictly inside its segment, so that t < c and t <= c agree. */
static inline double user_time(const ocp_model *m, const bvp_time *time, double span)
{
    const double end = model_end(m, span);
    const double t = time->elapsed <= time->remaining ? m->start + span * time->elapsed
                                                      : end - span * time->remaining;
    const int segment = time->segment < m->break_count ? time->segment : m->break_count;
    const double low = segment > 0 ? m->breaks[segment - 1] : m->start;
    const double high = segment < m->break_count ? m->breaks[segment] : end;
    if (t >= high) {
        return nextafter(high, -INFINITY);
    }
    return t > low ? t : nextafter(low, INFINITY);
}

/* The scaled time of the user's t. */
bvp_time scaled_time(const ocp_model *m, double t, double span);

#endif
