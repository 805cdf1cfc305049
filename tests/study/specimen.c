#include "tests/study/specimen.h"

#include "tests/support/testing.h"

const family *const families[FAMILIES] = {
    &chaotic_family,     &unstable_family, &troughs_family, &stiff_family,
    &oscillating_family, &long_family,     &scaled_family,  &arcs_family,
};

/* Fixed, so that a seed keeps its problems when a family is added. */
enum {
    STREAMS_PER_ROUND = 7
};

specimen specimen_draw(uint64_t seed, int number)
{
    const int stream = number / FAMILIES * STREAMS_PER_ROUND + number % FAMILIES;
    specimen s = {.family = families[number % FAMILIES],
                  .random = (seed << 32U) + (uint64_t)stream,
                  .order = {1, 1, 1, 1},
                  .pieces = 1,
                  .lower = -INFINITY,
                  .upper = INFINITY};
    s.model = &s.family->models[number / FAMILIES % MODELS];
    s.has_terminal = s.model->terminal && chance(&s, 0.6);
    s.model->draw(&s);
    return s;
}

int specimen_vars(const specimen *s)
{
    return s->model->states + (s->model->running != NULL);
}

bool specimen_is_ordinary_simulation(const specimen *s)
{
    for (int i = 0; i < s->model->states; i++) {
        if (s->order[i] != 1) {
            return false;
        }
    }
    return !s->model->running;
}

double specimen_piece_start(const specimen *s, int piece)
{
    return s->horizon * ((double)piece / s->pieces);
}

double uniform(specimen *s, double low, double high)
{
    return random_between(&s->random, low, high);
}

double log_uniform(specimen *s, double low, double high)
{
    return low * pow(high / low, uniform(s, 0, 1));
}

bool chance(specimen *s, double probability)
{
    return uniform(s, 0, 1) < probability;
}

void draw_orders(specimen *s, int first, double low, double high)
{
    if (chance(s, 0.4)) {
        return;
    }
    const bool mixed = chance(s, 0.5);
    s->order[first] = uniform(s, low, high);
    for (int i = first + 1; i < s->model->states; i++) {
        if (!mixed) {
            s->order[i] = s->order[first];
        } else if (chance(s, 0.6)) {
            s->order[i] = uniform(s, low, high);
        }
    }
}

void draw_starts(specimen *s, double low, double high)
{
    for (int i = 0; i < s->model->states; i++) {
        s->start[i] = uniform(s, low, high);
    }
}

void draw_bounds(specimen *s, double low, double high)
{
    if (chance(s, 0.5)) {
        s->upper = uniform(s, low, high);
        s->lower = -s->upper;
    }
}
