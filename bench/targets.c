#include "bench/targets.h"

#include "bench/measure.h"
#include "bench/sweep.h"

#include <stdbool.h>
#include <stdio.h>
#include <sys/resource.h>

static const char *outcome(const char *failure, bool met)
{
    if (failure) {
        return failure;
    }
    return met ? "met" : "missed";
}

static void print_times(double unit)
{
    static const struct {
        const char *label;
        workload work;
        double target;
    } rows[] = {
        {"agrawal", {"agrawal", 1e-6, 0, 0, 0}, 0.05},
        {"agrawal", {"agrawal", 1e-10, 0, 0, 0}, 0.4},
        {"van-der-pol", {"van-der-pol", 1e-6, 0, 0, 0}, 0.4},
        {"bang-bang", {"bang-bang", 1e-6, 0, 0, 0}, 1.5},
        {"rsv-treatment", {"rsv-treatment", 1e-6, 0, 0, 0}, 5},
        {"heat, 20 states", {"heat", 1e-6, 20, 0, 0}, 25},
        {"heat, 50 states", {"heat", 1e-6, 50, 0, 0}, 300},
    };
    puts("| work            | tolerance |   seconds | heap, MB |  time / B | target | |\n"
         "| --- | --- | --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        const measurement m = measure_fracopt(rows[i].work, 2);
        printf("| %-15s | %9g | %9.3g | %8.1f | %9.3g | %6g | %s |\n", rows[i].label,
               rows[i].work.tolerance, m.seconds, m.bytes / 1e6, m.seconds / unit, rows[i].target,
               outcome(m.failure, m.seconds <= rows[i].target * unit));
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double gigabytes = (double)usage.ru_maxrss * 1024 / 1e9;
    printf("\nPeak resident memory, heat with 50 states included: %.3f GB, target 2 GB: %s\n",
           gigabytes, outcome(NULL, gigabytes < 2));
}

/* The solver chooses its own mesh, so the ratios are scaled to exactly ten times the elements. */
static void print_growth(const char *label, measurement small, measurement large)
{
    const double to_tenfold = 10.0 * small.elements / large.elements;
    const double time = to_tenfold * large.seconds / small.seconds;
    const double memory = to_tenfold * large.bytes / small.bytes;
    printf("| %s | %d, %d | %.3g, %.3g | %.1f, %.1f | %.1f | %.1f | 12 | %s |\n", label,
           small.elements, large.elements, small.seconds, large.seconds, small.bytes / 1e6,
           large.bytes / 1e6, time, memory,
           outcome(small.failure ? small.failure : large.failure, time <= 12 && memory <= 12));
}

static measurement measure_step(int elements)
{
    const sweep_cost cost = sweep_measure(10, elements);
    return (measurement){.seconds = cost.step_seconds, .bytes = cost.bytes, .elements = elements};
}

static void print_scaling(void)
{
    puts("\n| work | elements | seconds | heap, MB | time for 10 x | memory for 10 x | target | |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- |");
    print_growth("one Newton step, 10 states", measure_step(40), measure_step(400));
    print_growth("agrawal cut into 20 and 500 pieces",
                 measure_fracopt((workload){"agrawal", 1e-6, 0, 20, 0}, 1),
                 measure_fracopt((workload){"agrawal", 1e-6, 0, 500, 0}, 1));
}

enum {
    LONGEST_HORIZON = 50000
};

/* The mean of as many runs as make up the longest horizon. The least of many short runs would catch
 * a quiet moment of the machine, which one long run cannot. */
static measurement measure_horizon(int end)
{
    const int runs = LONGEST_HORIZON / end;
    measurement m = {0};
    double sum = 0;
    for (int run = 0; run < runs && !m.failure; run++) {
        m = measure_fracopt((workload){"brusselator", 1e-6, 0, 0, end}, 0);
        sum += m.seconds;
    }
    m.seconds = sum / runs;
    return m;
}

static void print_horizons(void)
{
    const double target = 13;
    measurement shorter = {0};
    puts("\n| brusselator to | elements | seconds | over the row before | target | |\n"
         "| --- | --- | --- | --- | --- | --- |");
    for (int end = 500; end <= LONGEST_HORIZON; end *= 10) {
        const measurement m = measure_horizon(end);
        printf("| %d | %d | %.3g |", end, m.elements, m.seconds);
        if (shorter.seconds > 0) {
            const double ratio = m.seconds / shorter.seconds;
            printf(" %.1f | %g | %s |", ratio, target, outcome(m.failure, ratio <= target));
        }
        puts("");
        shorter = m;
    }
}

static void print_dgemm_share(void)
{
    const double peak = dgemm_speed();
    printf("\ndgemm: %.1f Gflop/s. The Riccati factorisation, with %d nodes and %d moments:\n",
           peak / 1e9, SWEEP_NODES, SWEEP_MOMENTS);
    for (int states = 20; states <= 50; states += 30) {
        const sweep_cost cost = sweep_measure(states, 14);
        const double speed = cost.factor_flops / cost.factor_seconds;
        printf("  heat with %d states: %.1f Gflop/s, %.0f%% of dgemm\n", states, speed / 1e9,
               100 * speed / peak);
    }
}

void print_targets(void)
{
    const model *agrawal = &models[0];
    const measurement b = measure_baseline(agrawal, 400, 3);
    printf("B = %.3g s: the baseline on agrawal with 400 steps, relative error %.1e\n\n", b.seconds,
           fabs(b.cost / agrawal->cost - 1));
    print_times(b.seconds);
    print_scaling();
    print_horizons();
    print_dgemm_share();
}
