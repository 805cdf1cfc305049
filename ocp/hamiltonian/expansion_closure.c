#include "ocp/hamiltonian/expansion_closure.h"

#include "ocp/model/linear_form.h"

typedef struct equation_point {
    fo_num t, x, y;
} equation_point;

static fo_num equation_at(model_functions *f, equation_point at)
{
    const ocp_model *m = f->model;
    f->user.now[f->user.position[m->closure.function]] = at.x;
    f->user.now[f->user.position[m->closure.integral]] = at.y;
    caller_run(&f->user, false, at.t, f->user.now_view.final_time, f->symbols);
    return f->symbols[m->constraint_outputs[0]];
}

/* A partial derivative by one-sided differences, which stay inside the interval and still carry
 * a derivative of their own. */
static fo_num partial(model_functions *f, equation_point at, equation_point step)
{
    static const double weights[] = {300, -300, 200, -75, 12};
    const fo_num here = equation_at(f, at);
    fo_num sum = 0;
    for (int k = 1; k <= 5; k++) {
        const equation_point moved = {at.t + k * step.t, at.x + k * step.x, at.y + k * step.y};
        sum += weights[k - 1] * (equation_at(f, moved) - here);
    }
    return sum / (60 * fo_real(step.t + step.x + step.y));
}

/* A_1 < 0, so the mode grows unless x and y enter with opposite signs near the start. */
bool closure_mode_decays(model_functions *f)
{
    const ocp_model *m = f->model;
    const equation_point start = {m->start + 1e-6 * (m->end - m->start), 0.1, 0};
    return fo_real(partial(f, start, (equation_point){0, 1e-3, 0})) *
               fo_real(partial(f, start, (equation_point){0, 0, 1e-3})) <
           0;
}

fo_num closure_condition(model_functions *f)
{
    const ocp_model *m = f->model;
    const expansion_closure *c = &m->closure;
    const double span = m->end - m->start;
    const equation_point end = {m->end, f->user.now[f->user.position[c->function]],
                                f->user.now[f->user.position[c->integral]]};
    const fo_num slope = form_value(m, c->slope, &end_of_time, f->end_symbols);
    const fo_num by_t = partial(f, end, (equation_point){-1e-3 * span, 0, 0});
    const fo_num by_x = partial(f, end, (equation_point){0, 1e-3 * f->user.size[c->function], 0});
    const fo_num by_y = partial(f, end, (equation_point){0, 0, 1e-3 * f->user.size[c->integral]});
    const fo_num y_slope = -(by_t + by_x * slope) / by_y;
    /* The y that the equation asks for, so that a linear equation stays linear. */
    const fo_num y = end.y - equation_at(f, end) / by_y;
    return span * slope - end.x * (span * y_slope / y - c->order);
}
