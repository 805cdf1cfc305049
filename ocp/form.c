#include "ocp/form.h"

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

double user_time(const ocp_model *m, const bvp_time *time, double span)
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

bvp_time scaled_time(const ocp_model *m, double t, double span)
{
    bvp_time time = {(t - m->start) / span, (model_end(m, span) - t) / span, 0};
    while (time.segment < m->break_count && m->breaks[time.segment] < t) {
        time.segment++;
    }
    return time;
}
