/* Nonlinear dynamics whose solution oscillates over a long interval. */
#include <fracopt/fracopt.h>

/* The half derivative of sin(4 sqrt t). */
static double wave(double t)
{
    return 2 * sqrt(FO_PI) * j0(4 * sqrt(t));
}

static fo_num z(const fo_point *at)
{
    return at->x[0] - 0.01 * at->t * at->t - 1;
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -z(at) * z(at) + at->u[0] + 1 + 2 * pow(at->t, 1.5) / (75 * sqrt(FO_PI));
}

static fo_num cost(const fo_point *at)
{
    return pow(1 - z(at) * z(at) + at->u[0] - wave(at->t), 2);
}

static double exact_x(const fo_point *at)
{
    return sin(4 * sqrt(at->t)) + 0.01 * at->t * at->t + 1;
}

static double exact_u(const fo_point *at)
{
    return wave(at->t) - pow(cos(4 * sqrt(at->t)), 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "An oscillating solution with a Bessel function",
                "minimise int_0^20 (1 - z^2 + u - 2 sqrt(pi) J0(4 sqrt t))^2 dt,"
                " z = x - 0.01 t^2 - 1\n"
                "D^0.5 x = -z^2 + u + 1 + 2 t^1.5 / (75 sqrt pi)\n"
                "x(0) = 1, x(20) = 5 + sin(8 sqrt 5)");
    fo_interval(p, 0, 20);
    const fo_var x = fo_caputo_state(p, "x", 0.5);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_final(p, x, 5 + sin(8 * sqrt(5)));
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* The cost is never negative, and the exact course makes it 0. */
    fo_exact_cost(p, 0, 0);
    fo_exact(p, x, exact_x);
    fo_exact(p, u, exact_u);
}
