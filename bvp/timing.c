#include "bvp/timing.h"

#include <math.h>

/* A clock that is this much slower than t stands still, for all that a table need know. */
static const double slowest_clock = 1e-30;

/* The clock may rest at an element's end, so its middle counts too. */
double timing_pace_limit(const bank_timing *timing, const bvp_element *place)
{
    const double end = place->start + place->length;
    double age = end;
    if (timing && timing->clock) {
        const bvp_time times[] = {time_within(place, 0.5), time_within(place, 1)};
        const clock_reading middle = timing->clock(timing->context, &times[0]);
        const clock_reading last = timing->clock(timing->context, &times[1]);
        age = fmin(last.value / fmax(middle.slope, last.slope), end / slowest_clock);
    }
    return fmax(1, age * (1 / place->length + (timing ? timing->decay : 0)));
}

/* About the middle of the range of Laplace variables that an element resolves, in its own length.
 */
static const double typical_frequency = 4;

/* The power law that touches the sum of derivatives there. */
static filter_law inverse_law(const bank_timing *timing, const bvp_time *time, double length)
{
    const double s = typical_frequency / length;
    double sum = 0;
    double moment = 0;
    for (int j = 0; j < timing->order_count; j++) {
        const double order = timing_order(timing, j, time);
        const double part = timing->shares[j] * pow(s / timing->span, order);
        sum += part;
        moment += order * part;
    }
    return (filter_law){moment / sum, timing->gain * pow(s, moment / sum) / sum, 0};
}

filter_law timing_law(const bvp_filter *filter, const bvp_element *place)
{
    const bank_timing *timing = filter->timing;
    const bvp_time time = time_within(place, 1);
    if (timing->order_count > 0) {
        return inverse_law(timing, &time, place->length);
    }
    const double slope = timing->clock ? timing->clock(timing->context, &time).slope : 1;
    return (filter_law){filter->power, timing->gain * pow(slope, filter->power), timing->decay};
}
