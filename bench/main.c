/* bench targets | curves. scripts/bench runs both. */
#include "bench/measure.h"
#include "bench/targets.h"

#include <stdio.h>
#include <string.h>

/* An error below the accuracy of the known cost is given as that accuracy. */
static void print_point(const model *m, const char *method, double setting, measurement result)
{
    if (result.failure) {
        (void)fprintf(stderr, "%s by %s at %g: %s\n", m->name, method, setting, result.failure);
        return;
    }
    const double error = fmax(fabs(result.cost - m->cost), m->accuracy) / fabs(m->cost);
    printf("%s %s %g %.3e %.3e %.3e\n", m->name, method, setting, result.seconds, error,
           m->accuracy / fabs(m->cost));
}

/* The baseline doubles its steps until a solve takes a second: the next can take a minute. */
static void print_curves(const model *m)
{
    double seconds = 0;
    for (int steps = 50; seconds < 1 && steps <= 3200; steps *= 2) {
        const measurement result = measure_baseline(m, steps, 0.5);
        print_point(m, "baseline", steps, result);
        seconds = result.seconds;
    }
    for (int digits = 2; digits <= 10; digits += 2) {
        const workload work = {.name = m->name, .tolerance = pow(10, -digits)};
        print_point(m, "fracopt", work.tolerance, measure_fracopt(work, 0.5));
    }
}

int main(int argc, char **argv)
{
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 2 && strcmp(argv[1], "targets") == 0) {
        print_targets();
    } else if (argc == 2 && strcmp(argv[1], "curves") == 0) {
        puts("# problem, method, steps or tolerance, seconds, relative error, its floor");
        for (int i = 0; i < MODEL_COUNT; i++) {
            print_curves(&models[i]);
        }
    } else {
        (void)fputs("Usage: bench targets | curves\n", stderr);
        return 2;
    }
    return 0;
}
