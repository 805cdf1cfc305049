#include "ocp/closing.h"

#include "ocp/form.h"

typedef struct equation_point {
    fo_num t, x, y;
} equation_point;

static fo_num equation_at(classical *f, equation_point at)
{
    const ocp_model *m = f->model;
    f->user.now[f->user.position[m->closing.function]] = at.x;
    f->user.now[f->user.position[m->closing.integral]] = at.y;
    caller_run(&f->user, false, at.t, f->user.now_view.final_time, f->symbols);
    return f->symbols[m->constraint_outputs[0]];
}

/* A partial derivative by differences, so that it still carries a derivative of its own. */
static fo_num partial(classical *f, equation_point at, equation_point step)
{
    static const double offsets[] = {-2, -1, 1, 2};
    static const double weights[] = {1, -8, 8, -1};
    fo_num sum = 0;
    for (int k = 0; k < 4; k++) {
        const double o = offsets[k];
        sum += weights[k] * equation_at(f, (equation_point){at.t + o * step.t, at.x + o * step.x,
                                                            at.y + o * step.y});
    }
    return sum / (12 * fo_real(step.t + step.x + step.y));
}

fo_num closing_condition(classical *f)
{
    const ocp_model *m = f->model;
    const closure *c = &m->closing;
    const double span = fo_real(f->symbols[m->span]);
    const equation_point end = {m->start + span, f->user.now[f->user.position[c->function]],
                                f->user.now[f->user.position[c->integral]]};
    const equation_point by_x = {0, 1e-3 * f->user.size[c->function], 0};
    const equation_point by_y = {0, 0, 1e-3 * f->user.size[c->integral]};

    /* A_1 < 0, so the mode grows unless x and y enter with opposite signs near the start. */
    const equation_point start = {m->start + 1e-6 * span, 0.1 * f->user.size[c->function], 0};
    if (fo_real(partial(f, start, by_x)) * fo_real(partial(f, start, by_y)) < 0) {
        return f->user.start[f->user.position[c->function]];
    }
    const fo_num slope = form_value(m, c->slope, &end_of_time, f->end_symbols);
    const fo_num by_t = partial(f, end, (equation_point){1e-3 * span, 0, 0});
    const fo_num y_slope = -(by_t + partial(f, end, by_x) * slope) / partial(f, end, by_y);
    return span * slope - end.x * (span * y_slope / end.y - c->order);
}
