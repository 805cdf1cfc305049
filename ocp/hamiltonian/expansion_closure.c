#include "ocp/hamiltonian/expansion_closure.h"

#include "ocp/hamiltonian/differences.h"

typedef struct equation_point {
    fo_num t, x, y;
} equation_point;

static fo_num equation_at(const equation_view *e, equation_point at)
{
    const ocp_model *m = e->model;
    e->inputs[m->closure.function] = at.x;
    e->inputs[m->closure.integral] = at.y;
    e->inputs[input_time(m)] = at.t;
    e->inputs[input_final_time(m)] = m->end;
    e->user->evaluate_along(e->user->self, false, e->inputs, e->outputs);
    return e->outputs[m->constraint_outputs[0] - m->first[SYMBOL_OUTPUT]];
}

/* A partial derivative by one-sided differences of fifth order, which stay inside the interval and
 * still carry a derivative of their own. `along` has one entry, that argument's size. */
static fo_num partial(const equation_view *e, equation_point at, equation_point along)
{
    static const double weights[] = {5, -5, 10.0 / 3, -1.25, 0.2};
    const fo_num here = equation_at(e, at);
    fo_num sum = 0;
    for (size_t k = 0; k < sizeof weights / sizeof *weights; k++) {
        const double step = (double)(k + 1) * first_difference_step;
        const equation_point moved = {at.t + step * along.t, at.x + step * along.x,
                                      at.y + step * along.y};
        sum += weights[k] * (equation_at(e, moved) - here);
    }
    return sum / (first_difference_step * fo_real(along.t + along.x + along.y));
}

/* Just after the start, and off zero, where a power of x may have no slope. */
static const double early_share = 1e-6;
static const double small_value = 0.1;

/* A_1 < 0, so the mode grows unless x and y enter with opposite signs near the start. */
bool closure_mode_decays(const equation_view *equation)
{
    const ocp_model *m = equation->model;
    const equation_point start = {m->start + early_share * (m->end - m->start), small_value, 0};
    return fo_real(partial(equation, start, (equation_point){0, 1, 0})) *
               fo_real(partial(equation, start, (equation_point){0, 0, 1})) <
           0;
}

fo_num closure_condition(const equation_view *equation, fo_num slope)
{
    const ocp_model *m = equation->model;
    const expansion_closure *c = &m->closure;
    const double *size = equation->user->size;
    const double span = m->end - m->start;
    const equation_point end = {m->end, equation->inputs[c->function],
                                equation->inputs[c->integral]};
    const fo_num by_t = partial(equation, end, (equation_point){-span, 0, 0});
    const fo_num by_x = partial(equation, end, (equation_point){0, size[c->function], 0});
    const fo_num by_y = partial(equation, end, (equation_point){0, 0, size[c->integral]});
    const fo_num y_slope = -(by_t + by_x * slope) / by_y;
    /* The y that the equation asks for, so that a linear equation stays linear. */
    const fo_num y = end.y - equation_at(equation, end) / by_y;
    return span * slope - end.x * (span * y_slope / y - c->order);
}
