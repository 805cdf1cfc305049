/* study [--quick] [NAME...]: the bundled problems over their orders, at four tolerances.
 * It fails if a solved run misses its tolerance, an error exceeds ten times its estimate, or
 * fewer than 95% of the runs at 1e-4 to 1e-8 are solved. */
#include "tests/study/ritz.h"
#include "tests/study/trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TOLERANCES = 4
};
static const double tolerances[TOLERANCES] = {1e-4, 1e-6, 1e-8, 1e-10};

/* Lists of orders end with 0. */
static const double up_to_one[] = {0.5, 0.02, 0.1, 0.2, 0.35, 0.65, 0.8, 0.9, 0.99, 1, 0};
static const double above_half[] = {0.75, 0.55, 0.6, 0.65, 0.7, 0.8, 0.85, 0.9, 0.99, 1, 0};
static const double up_to_two[] = {1.3, 0.02, 0.25, 0.5, 0.8, 1, 1.05, 1.6, 1.9, 2, 0};

static double agrawal_cost(double alpha)
{
    return ritz_regulator(alpha, -1, 0);
}

static double varying_cost(double alpha)
{
    return ritz_regulator(alpha, 0, 1);
}

static double heat_cost(double alpha)
{
    return ritz_heat(alpha, 10);
}

static double atangana_baleanu_cost(double alpha)
{
    return ritz_nonsingular(alpha, alpha, 1);
}

static double caputo_fabrizio_cost(double alpha)
{
    return ritz_nonsingular(alpha, 1, 1);
}

static double tempered_cost(double alpha)
{
    return ritz_tempered(alpha, 2);
}

static double hadamard_cost(double alpha)
{
    return ritz_on_clock(alpha, 0, 3);
}

static double psi_caputo_cost(double alpha)
{
    return ritz_on_clock(alpha, 2, 2);
}

static double variable_order_cost(double alpha)
{
    return ritz_other_orders(alpha, alpha, 0.9 - alpha);
}

static double distributed_order_cost(double alpha)
{
    return ritz_other_orders(alpha, 0.9, 0);
}

static const struct subject {
    const char *name;
    const double *orders;
    double (*reference)(double alpha);
} subjects[] = {
    {"paper-variational", up_to_one, NULL},
    {"tracking", up_to_two, NULL},
    {"min-energy", above_half, NULL},
    {"concave", up_to_one, NULL},
    {"isoperimetric", up_to_one, NULL},
    {"two-sided", up_to_one, ritz_two_sided},
    {"agrawal", up_to_one, agrawal_cost},
    {"agrawal-varying", up_to_one, varying_cost},
    {"mixed-order", up_to_one, NULL},
    {"order-above-one", up_to_two, NULL},
    {"van-der-pol", (const double[]){0.6, 0.9, 0}, NULL},
    {"free-time", above_half, NULL},
    {"heat", up_to_one, heat_cost},
    {"bounded-lq", (const double[]){0.8, 0.5, 0}, NULL},
    {"bang-bang", up_to_one, NULL},
    {"min-time", up_to_one, NULL},
    {"state-constraint", up_to_one, NULL},
    {"sir-vaccination", (const double[]){0.7, 0.9, 0}, NULL},
    {"rsv-treatment", (const double[]){0.995, 0}, NULL},
    {"atangana-baleanu", up_to_one, atangana_baleanu_cost},
    {"caputo-fabrizio", up_to_one, caputo_fabrizio_cost},
    {"tempered", up_to_one, tempered_cost},
    {"hadamard", up_to_one, hadamard_cost},
    {"psi-caputo", up_to_one, psi_caputo_cost},
    {"variable-order", (const double[]){0.6, 0.02, 0.1, 0.2, 0.35, 0.5, 0.8, 0.9, 0.99, 1, 0},
     variable_order_cost},
    {"distributed-order", (const double[]){0.5, 0.02, 0.2, 0.8, 0}, distributed_order_cost},
    {"delayed-state", (const double[]){0.8, 0.5, 1, 0}, NULL},
    {"delayed-control", (const double[]){0.8, 0.5, 1, 0}, NULL},
    {"paper-integral-equation", up_to_one, NULL},
    {"relaxation", up_to_two, NULL},
};
enum {
    SUBJECTS = sizeof subjects / sizeof subjects[0]
};

typedef struct tally {
    int runs[TOLERANCES], solved[TOLERANCES];
    int sharp_runs, sharp_solved; /* with a known answer as accurate as the tolerance */
    verdict worst;
} tally;

static void add(tally *sum, int column, const verdict *v)
{
    sum->runs[column]++;
    sum->solved[column] += v->solved;
    sum->sharp_runs += !v->coarse;
    sum->sharp_solved += !v->coarse && v->solved;
    sum->worst.violations += v->violations;
    sum->worst.over_tolerance = fmax(sum->worst.over_tolerance, v->over_tolerance);
    sum->worst.over_estimate = fmax(sum->worst.over_estimate, v->over_estimate);
    sum->worst.seconds = fmax(sum->worst.seconds, v->seconds);
}

/* The quick study takes the first order, where the example has its own answer, and the last one
 * if it needs no Ritz solution. */
static bool is_quick(const struct subject *subject, int i)
{
    return i == 0 || (subject->orders[i + 1] == 0 && !subject->reference);
}

static void study(const struct subject *subject, bool quick, tally *own, tally *all)
{
    trial t = {.example = example_named(subject->name)};
    for (int i = 0; subject->orders[i] != 0; i++) {
        if (quick && !is_quick(subject, i)) {
            continue;
        }
        t.alpha = subject->orders[i];
        t.cost = subject->reference && !quick ? subject->reference(t.alpha) : NAN;
        for (int column = 0; column < (quick ? 2 : TOLERANCES); column++) {
            t.tolerance = tolerances[column];
            const verdict v = trial_run(&t);
            add(own, column, &v);
            add(all, column, &v);
        }
    }
}

static void print_row(const char *name, const tally *sum)
{
    printf("| %-23s |", name);
    for (int column = 0; column < TOLERANCES; column++) {
        printf(" %3d/%-3d |", sum->solved[column], sum->runs[column]);
    }
    printf(" %3d/%-3d |", sum->sharp_solved, sum->sharp_runs);
    printf(" %9.2g | %9.2g | %10d | %7.2f |\n", sum->worst.over_tolerance, sum->worst.over_estimate,
           sum->worst.violations, sum->worst.seconds);
}

static bool summarize(const tally *each, const tally *all)
{
    puts("\nRuns solved at each tolerance, and among those whose known answer is as accurate as "
         "the\n"
         "tolerance; the largest true error over the tolerance and over the estimate; the longest "
         "solve.\n\n"
         "| problem                 |  1e-4   |  1e-6   |  1e-8   |  1e-10  |  sharp  | error/tol "
         "| error/est "
         "| violations | seconds |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    for (int i = 0; i < SUBJECTS; i++) {
        if (each[i].runs[0] > 0) {
            print_row(subjects[i].name, &each[i]);
        }
    }
    print_row("all", all);
    const int runs = all->runs[0] + all->runs[1] + all->runs[2];
    const int solved = all->solved[0] + all->solved[1] + all->solved[2];
    printf("\n%d violations; %d of %d runs at 1e-4 to 1e-8 solved, of which 95%% must be\n",
           all->worst.violations, solved, runs);
    printf("%d runs have a known answer as accurate as their tolerance; %d of them are solved\n",
           all->sharp_runs, all->sharp_solved);
    return all->worst.violations == 0 && all->sharp_solved > 0 && 100 * solved >= 95 * runs;
}

static int subject_named(const char *name)
{
    for (int i = 0; i < SUBJECTS; i++) {
        if (strcmp(subjects[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}

int main(int argc, char **argv)
{
    const bool quick = argc > 1 && strcmp(argv[1], "--quick") == 0;
    const int first = quick ? 2 : 1;
    bool chosen[SUBJECTS] = {false};
    for (int i = first; i < argc; i++) {
        const int index = subject_named(argv[i]);
        if (index < 0) {
            (void)fprintf(stderr, "%s is not in the study. Usage: study [--quick] [NAME...]\n",
                          argv[i]);
            return 2;
        }
        chosen[index] = true;
    }
    tally each[SUBJECTS] = {0};
    tally all = {0};
    for (int i = 0; i < SUBJECTS; i++) {
        if (chosen[i] || argc == first) {
            study(&subjects[i], quick, &each[i], &all);
        }
    }
    return summarize(each, &all) ? EXIT_SUCCESS : EXIT_FAILURE;
}
