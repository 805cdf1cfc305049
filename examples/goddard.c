/* Goddard's rocket, in units of its mass, the Earth's radius and gravity (Bryson 1999). At order 1
 * it burns in full, follows a singular arc, and coasts. Near 0.9, pulses take that arc's place. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num h = at->x[0];
    const fo_num v = at->x[1];
    const fo_num m = at->x[2];
    const fo_num drag = 310 * v * v * exp(-500 * (h - 1));
    rate[0] = v;
    rate[1] = (at->u[0] - drag) / m - 1 / (h * h);
    rate[2] = -2 * at->u[0];
}

static fo_num height(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->x[0];
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Goddard's rocket, with a singular arc",
                "maximise h(T), 0 <= u <= 3.5, m >= 0.6, m(T) = 0.6\n"
                "D^alpha h = v, D^alpha v = (u - 310 v^2 exp(-500 (h - 1))) / m - 1 / h^2\n"
                "D^alpha m = -2 u, (h, v, m)(0) = (1, 0, 1)");
    const double alpha = fo_parameter(p, "alpha", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var final_time = fo_free_final_time(p, "T");
    fo_initial(p, fo_caputo_state(p, "h", alpha), 1);
    fo_initial(p, fo_caputo_state(p, "v", alpha), 0);
    const fo_var m = fo_caputo_state(p, "m", alpha);
    fo_initial(p, m, 1);
    fo_final(p, m, 0.6);
    fo_bounds(p, m, 0.6, INFINITY);
    fo_bounds(p, fo_control(p, "u"), 0, 3.5);
    fo_dynamics(p, dynamics);
    fo_maximize_terminal(p, height);

    /* By integrating the three arcs, with the singular thrust in closed form. */
    if (alpha == 1) {
        fo_exact_cost(p, 1.0128369183, 1e-10);
        fo_exact_value(p, final_time, 0, 0.1988562621, 1e-9);
    }
}
