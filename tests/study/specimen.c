#include "tests/study/specimen.h"

#include "tests/support/testing.h"

const family *const families[FAMILIES] = {
    &chaotic_family, &unstable_family, &troughs_family, &stiff_family,   &oscillating_family,
    &long_family,    &scaled_family,   &arcs_family,    &kernels_family, &delays_family,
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
        if (s->order[i] != 1 || s->kernel[i].kind != KERNEL_NONE || s->delay > 0) {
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

/* A terminal cost on a state that follows the control at once has no minimiser. */
void draw_kernels(specimen *s, double low)
{
    const bool mixed = chance(s, 0.5);
    for (int i = 0; i < s->model->states; i++) {
        drawn_kernel *k = &s->kernel[i];
        *k = (drawn_kernel){(kernel_kind)uniform(s, KERNEL_ATANGANA_BALEANU, KERNEL_KINDS),
                            .horizon = s->horizon};
        k->order = chance(s, 0.2) ? 1 - log_uniform(s, 1e-5, 0.03) : uniform(s, low, 1);
        k->shape[0] = uniform(s, 0, 1);
        k->shape[1] = uniform(s, 0, 1);
        *k = mixed ? *k : s->kernel[0];
        s->order[i] = k->order;
        s->has_terminal &= k->kind > KERNEL_CAPUTO_FABRIZIO;
    }
}

/* Hadamard's, from an earlier start. */
static fo_num logarithmic_clock(fo_num t, void *data)
{
    const drawn_kernel *k = data;
    return k->horizon * fo_log(t / k->horizon + pow(1e-2, k->shape[0]));
}

static fo_num power_clock(fo_num t, void *data)
{
    const drawn_kernel *k = data;
    return k->horizon * (k->shape[1] + fo_pow(t / k->horizon, 0.8 + k->shape[0]));
}

/* It swings, or has a steep front. */
static fo_num changing_order(fo_num t, void *data)
{
    const drawn_kernel *k = data;
    const fo_num share = t / k->horizon;
    const fo_num dip = k->shape[0] < 0.5 ? squared(fo_sin(20 * k->shape[0] * share))
                                         : (1 + fo_tanh(100 * (share - k->shape[0] + 0.1))) / 2;
    return k->order * (1 - 0.3 * k->shape[1] * dip);
}

static fo_num order_weight(fo_num order, void *data)
{
    const drawn_kernel *k = data;
    return (1 + k->shape[1] * fo_cos(9 * order)) / (k->order * k->shape[0]);
}

fo_kernel kernel_as_drawn(const drawn_kernel *k)
{
    void *data = (void *)k;
    switch (k->kind) {
    case KERNEL_ATANGANA_BALEANU:
        return fo_atangana_baleanu(k->order, 1 - k->order + k->order / tgamma(k->order));
    case KERNEL_CAPUTO_FABRIZIO:
        return fo_caputo_fabrizio(k->order, 1);
    case KERNEL_TEMPERED:
        return fo_tempered(k->order, pow(1e3, k->shape[0] * k->shape[1]) / k->horizon);
    case KERNEL_HADAMARD:
        return fo_psi_caputo(k->order, logarithmic_clock, data);
    case KERNEL_PSI_CAPUTO:
        return fo_psi_caputo(k->order, power_clock, data);
    case KERNEL_VARIABLE_ORDER:
        return fo_variable_order(changing_order, data);
    default:
        return fo_distributed_order(k->order * (1 - k->shape[0]), k->order, order_weight, data);
    }
}
