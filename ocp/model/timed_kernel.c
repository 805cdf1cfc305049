#include "ocp/model/timed_kernel.h"

#include "bvp/bank.h"
#include "bvp/inverse.h"
#include "ocp/model/linear_form.h"
#include "ocp/model/table_fit.h"

/* What a filter reads of the user's function. */
typedef struct timed_filter {
    bank_timing timing;
    const fo_kernel *stated;
    const ocp_model *model;
    double psi_at_start;
} timed_filter;

/* In units of the span, as t is. */
static clock_reading read_clock(const void *context, const bvp_time *time)
{
    const timed_filter *f = context;
    const double span = f->timing.span;
    const clock_reading now = kernel_clock(f->stated, f->model->start, f->psi_at_start,
                                           user_time(f->model, time, span), span * time->elapsed);
    return (clock_reading){now.value / span, now.slope};
}

/* It was checked on the interval, which an anchor may pass by a little. */
static double read_order(const void *context, const bvp_time *time)
{
    const timed_filter *f = context;
    return range_clip((range){0, 1},
                      kernel_value(f->stated, user_time(f->model, time, f->timing.span)));
}

static bool build_clocked(const timed_kernel *k, timed_filter *f, const table_needs *needs,
                          bvp_filter *filter, arena *memory)
{
    fitted_table fit = {0};
    f->timing.gain = 1 / k->size;
    if (kernel_has_clock(&k->stated)) {
        f->timing.clock = read_clock;
        f->psi_at_start = kernel_value(&k->stated, f->model->start);
    } else {
        f->timing.decay = k->stated.parameter * needs->span;
    }
    const bool built = fit_table(&fit,
                                 &(table_use){k->order, k->order, &f->timing, needs->accuracy,
                                              needs->mesh, needs->cost_in_layers},
                                 memory);
    *filter = filter_bank(fit.table.count, fit.table.rate, fit.table.weight, k->order,
                          fit.table.direct, fit.reach);
    filter->timing = &f->timing;
    return built;
}

/* The rates of a table in the middle serve all orders. */
static const double middle_order = 0.5;

static bool build_inverse(const timed_kernel *k, timed_filter *f, const table_needs *needs,
                          bvp_filter *filter, arena *memory)
{
    static const double whole_share = 1;
    const bool varies = k->stated.kind == KERNEL_VARIABLE_ORDER;
    fitted_table fit = {0};
    f->timing.gain = 1 / (k->size * pow(needs->span, k->order));
    f->timing.order_count = varies ? 1 : k->rule.count;
    f->timing.orders = k->rule.point;
    f->timing.shares = varies ? &whole_share : k->rule.mass;
    f->timing.order_at = varies ? read_order : NULL;
    const table_use use = {middle_order,    1 - k->highest_order, NULL,
                           needs->accuracy, needs->mesh,          needs->cost_in_layers};
    const bool built = fit_table(&fit, &use, memory) &&
                       filter_inverse(filter, &f->timing, &fit.table, fit.reach, memory);
    filter->power = k->lowest_power;
    return built;
}

static bool build_timed(const kernel *k, const table_needs *needs, bvp_filter *filter,
                        arena *memory)
{
    timed_filter *f = arena_alloc(memory, 1, sizeof *f);
    if (!f) {
        return false;
    }
    *f = (timed_filter){
        {.span = needs->span, .context = f}, &k->timed->stated, .model = needs->model};
    return (f->stated->kind < KERNEL_VARIABLE_ORDER ? build_clocked : build_inverse)(
        k->timed, f, needs, filter, memory);
}

static double start_power(const kernel *k)
{
    return k->timed->start_power;
}

static double lowest_power(const kernel *k)
{
    return k->timed->lowest_power;
}

kernel kernel_of_timed(const timed_kernel *timed)
{
    static const kernel_family family = {build_timed, start_power, lowest_power,
                                         .approximated = true};
    return (kernel){&family, timed->order, .timed = timed};
}
