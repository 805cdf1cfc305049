#include "ocp/model/linear_form.h"

/* The first power is the usual one, from a given slope at the start. */
static double power_of(double base, double power)
{
    return power == 1 ? base : pow(base, power);
}

double envelope_at(const ocp_model *m, const envelope *within, const bvp_time *time, double span)
{
    if (!within) {
        return 1;
    }
    const int segment = time->segment < m->break_count ? time->segment : m->break_count;
    if (segment > 0 && m->breaks[segment - 1] - m->start > within->reach) {
        return 0;
    }
    return within->decay > 0 ? exp(-within->decay * span * time->elapsed) : 1;
}

static double distance_power(const ocp_model *m, const term *t, const bvp_time *time, double span)
{
    double distance = t->from_right ? time->remaining : time->elapsed;
    if (t->from_right && t->power < 0) {
        /* As the callbacks see it, so that singular data can cancel it. */
        distance = (model_end(m, span) - user_time(m, time, span)) / span;
    }
    return power_of(distance, t->power) * envelope_at(m, t->within, time, span);
}

double power_term_slope(const ocp_model *m, const term *t, const bvp_time *time, double span)
{
    return t->coefficient * power_of(span, t->power) * distance_power(m, t, time, span);
}

fo_num power_term(const ocp_model *m, const term *t, const bvp_time *time, const fo_num *symbols)
{
    if (symbols[t->symbol] == 0) {
        return 0; /* even where the weight is infinite */
    }
    const double weight = distance_power(m, t, time, fo_real(symbols[m->span]));
    const fo_num span = symbols[m->span];
    fo_num rest = t->coefficient * symbols[t->symbol] * fo_pow(span, t->power);
    if (t->within) {
        rest *= fo_chain(span, 1, -t->within->decay * time->elapsed);
    }
    return fo_chain(rest, weight * fo_real(rest), weight);
}

fo_num *symbols_create(const ocp_model *m, arena *memory)
{
    fo_num *symbols = arena_alloc(memory, m->symbol_count, sizeof *symbols);
    for (int k = model_width(m); symbols && k < m->symbol_count; k++) {
        symbols[k] = m->symbols[k].value;
    }
    return symbols;
}

void symbols_load(const ocp_model *m, const double *point, fo_num *symbols)
{
    for (int k = 0; k < model_width(m); k++) {
        symbols[k] = point[k];
    }
}

bvp_time scaled_time(const ocp_model *m, double t, double span)
{
    bvp_time time = {(t - m->start) / span, (model_end(m, span) - t) / span, 0};
    while (time.segment < m->break_count && m->breaks[time.segment] < t) {
        time.segment++;
    }
    return time;
}
