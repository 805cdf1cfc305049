#include "ocp/driver/hard_controls.h"

/* Above order 1 no bounded control can enter the arc at once, so it switches ever faster. */
static double highest_order(const ocp_model *m, const assessment *a)
{
    double order = 0;
    for (int k = 0; a->singular_order && k < model_locals(m); k++) {
        order = fmax(order, a->singular_order[k]);
    }
    return order > 1 + order_rounding ? order : 0;
}

/* A switch within a time d changes H by d^(2 order), so rounding hides those within its root. The
 * control's error stays about this many times that. */
static const double hidden_margin = 3;

/* Nor does it go below this at any order above 1, where the control is unbounded but for them. */
static const double least_reached = 1e-5;

static bool is_out_of_reach(const solver *s, const assessment *a)
{
    const double order = highest_order(s->model, a);
    return order > 0 && s->options->tolerance <
                            fmax(least_reached, hidden_margin * pow(DBL_EPSILON, 1 / (2 * order)));
}

/* A control's error falls usefully by this factor a mesh. */
static const double useful_fall = 0.25;

enum {
    MOST_IDLE_MESHES = 3
};

static int symbol_of_control(const ocp_model *m, fo_var var)
{
    const quantity *q = &m->quantities[var];
    const bool is_plain = q->kind == FO_VAR_CONTROL && q->value.count == 1;
    return is_plain && q->value.terms[0].symbol < model_locals(m) ? q->value.terms[0].symbol : -1;
}

void choose_unresolved(solver *s, const mesh_result *last, control_record *record)
{
    const assessment *a = &last->report;
    double error = 0;
    for (fo_var var = 0; a->singular_order && var < s->model->quantity_count; var++) {
        const int k = symbol_of_control(s->model, var);
        if (k >= 0) {
            s->unresolved[k] = !isnan(a->singular_order[k]);
            error = s->unresolved[k] ? fmax(error, a->error[var] / a->size[var]) : error;
        }
    }
    if (record->idle < MOST_IDLE_MESHES && !a->adds_needle) {
        const bool is_useful =
            error < useful_fall * record->error || error <= s->options->tolerance;
        record->idle = is_useful || s->gives_up ? 0 : record->idle + 1;
        record->error = is_useful ? error : record->error;
    }
    record->has_linear_control = error > 0;
    record->chatters |= highest_order(s->model, a) > 0;
    s->gives_up = error > 0 && (is_out_of_reach(s, a) || record->is_last_resort ||
                                (record->chatters && record->idle == MOST_IDLE_MESHES));
}

bool give_up_as_last_resort(const solver *s, control_record *record)
{
    const bool helps = record->has_linear_control && !s->gives_up && !record->is_last_resort;
    record->is_last_resort = true;
    return helps;
}
