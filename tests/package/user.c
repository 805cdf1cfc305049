/* A user's program. It defines names that the library also uses inside, which must not clash. */
#include <fracopt/fracopt.h>

#include <stdio.h>

int arena_alloc;
int error_set;

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0];
}

int main(void)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", 0.5);
    fo_initial(p, x, 1);
    fo_dynamics(p, dynamics);
    fo_solution *s = fo_solve(p, NULL, NULL);
    const double t = fo_solution_final_time(s);
    const double error = fo_solution_value(s, x, t) - exp(t) * erfc(sqrt(t));
    const int right = fo_solution_status(s) == FO_SOLVED && fabs(error) < 1e-6;
    printf("fracopt %s: x(1) is off by %.1e\n", fo_version(), error);
    fo_solution_free(s);
    fo_problem_free(p);
    return !right;
}
