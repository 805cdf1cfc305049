#include "cli/output/thinning.h"

enum {
    LONG_LINE = 10000,
    STRIPS = 300 /* each about as wide as half a line's stroke */
};

bool *points_that_show(const json_t *x, const json_t *y)
{
    const size_t count = json_array_size(x);
    bool *shown = allocate(count + 1, sizeof *shown);
    for (size_t k = 0; k < count; k++) {
        shown[k] = count < LONG_LINE || k == 0 || k == count - 1;
    }
    const double width = (number_at(x, count - 1) - number_at(x, 0)) / STRIPS;
    for (size_t first = 0, k = 0; count >= LONG_LINE && first < count; first = k) {
        size_t lowest = first;
        size_t highest = first;
        for (k = first + 1; k < count && number_at(x, k) < number_at(x, first) + width; k++) {
            lowest = number_at(y, k) < number_at(y, lowest) ? k : lowest;
            highest = number_at(y, k) > number_at(y, highest) ? k : highest;
        }
        shown[lowest] = shown[highest] = true;
    }
    return shown;
}
