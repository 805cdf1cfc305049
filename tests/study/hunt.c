/* The hunt for false verdicts: seeded hard problems, each solved in several ways that must agree.
 * docs/accuracy.md gives the method. */
#include "tests/study/examine.h"
#include "tests/study/specimen.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] = "Usage: hunt [--quick | --only N] [--seed N] [--part I/N] "
                            "[--simulations | --control] [--time-limit SECONDS] [FAMILY...]\n";

enum {
    DRAWS = 25,     /* of each model; --quick takes the first */
    TIME_LIMIT = 20 /* seconds a solve, only against hangs */
};

/* Below these shares of the problems, the hunt has compared too little to pass. */
static const double compared_in_family = 0.5;
static const double compared_in_all = 0.8;
static const double referenced_in_all = 0.9;

typedef struct request {
    int draws, seed, part, parts, time_limit;
    int only; /* or -1 */
    bool skipped[FAMILIES];
    bool without_simulations, without_control;
} request;

/* Reads a whole number >= `least` that `last` follows. */
static bool read_number(const char *text, char last, int least, int *number)
{
    char *end = NULL;
    const long value = strtol(text, &end, 10);
    *number = (int)value;
    return end != text && *end == last && value >= least && value <= INT_MAX;
}

static bool read_option(int option, const char *text, request *r)
{
    switch (option) {
    case 'q':
        r->draws = 1;
        return true;
    case 'S':
        return r->without_control = true;
    case 'C':
        return r->without_simulations = true;
    case 'o':
        return read_number(text, '\0', 0, &r->only);
    case 's':
        return read_number(text, '\0', 0, &r->seed);
    case 't':
        return read_number(text, '\0', 1, &r->time_limit);
    case 'p':
        return read_number(text, '/', 1, &r->part) &&
               read_number(strchr(text, '/') + 1, '\0', r->part, &r->parts);
    default:
        return false;
    }
}

static bool choose_family(const char *name, request *r)
{
    for (int i = 0; i < FAMILIES; i++) {
        if (strcmp(families[i]->name, name) == 0) {
            r->skipped[i] = false;
            return true;
        }
    }
    (void)fprintf(stderr, "%s is not a family. They are:", name);
    for (int i = 0; i < FAMILIES; i++) {
        (void)fprintf(stderr, " %s", families[i]->name);
    }
    (void)fprintf(stderr, "\n");
    return false;
}

static bool read_request(int argc, char **argv, request *r)
{
    static const struct option options[] = {
        {"quick", no_argument, NULL, 'q'},
        {"simulations", no_argument, NULL, 'S'},
        {"control", no_argument, NULL, 'C'},
        {"only", required_argument, NULL, 'o'},
        {"seed", required_argument, NULL, 's'},
        {"part", required_argument, NULL, 'p'},
        {"time-limit", required_argument, NULL, 't'},
        {NULL, 0, NULL, 0},
    };
    int option = 0;
    while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
        if (!read_option(option, optarg, r)) {
            return false;
        }
    }
    for (int i = 0; i < FAMILIES; i++) {
        r->skipped[i] = optind < argc;
    }
    for (int i = optind; i < argc; i++) {
        if (!choose_family(argv[i], r)) {
            return false;
        }
    }
    return true;
}

static void add(findings *sum, const findings *f)
{
    sum->problems += f->problems;
    sum->compared += f->compared;
    sum->ordinary += f->ordinary;
    sum->referenced += f->referenced;
    sum->runs += f->runs;
    sum->solved += f->solved;
    sum->timed_out += f->timed_out;
    sum->violations += f->violations;
    sum->over_tolerance = fmax(sum->over_tolerance, f->over_tolerance);
    sum->over_estimate = fmax(sum->over_estimate, f->over_estimate);
    sum->seconds += f->seconds;
}

static void print_row(const char *name, const findings *f)
{
    printf("| %-11s | %8d | %8d | %6d | %4d | %5.1f%% | %12.2g | %12.2g | %10d | %7.1f |\n", name,
           f->problems, f->compared, f->referenced, f->runs, 100.0 * f->solved / f->runs,
           f->over_tolerance, f->over_estimate, f->violations, f->seconds);
}

static bool is_enough(const char *name, const char *what, int count, int of, double share)
{
    const bool enough = count >= share * of;
    if (!enough) {
        printf("Compared too little in %s: %d of %d have %s, and %g%% must\n", name, count, of,
               what, 100 * share);
    }
    return enough;
}

static bool summarize(const findings *each)
{
    puts("\nProblems; those with two solved runs, and with an answer from CVODES; runs; the "
         "largest\n"
         "distance over the tolerances, and over the estimates.\n\n"
         "| family      | problems | compared | CVODES | runs | solved | distance/tol "
         "| distance/est | violations | seconds |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    findings all = {0};
    for (int i = 0; i < FAMILIES; i++) {
        if (each[i].problems > 0) {
            print_row(families[i]->name, &each[i]);
            add(&all, &each[i]);
        }
    }
    if (all.problems == 0) {
        puts("No problem was chosen");
        return false;
    }
    print_row("all", &all);
    printf("\n%d violations; %d problems timed out\n", all.violations, all.timed_out);
    bool enough = is_enough("all", "two solved runs", all.compared, all.problems, compared_in_all);
    enough &= is_enough("simulations of order 1", "an answer from CVODES", all.referenced,
                        all.ordinary, referenced_in_all);
    for (int i = 0; i < FAMILIES; i++) {
        enough &= is_enough(families[i]->name, "two solved runs", each[i].compared,
                            each[i].problems, compared_in_family);
    }
    return enough && all.violations == 0;
}

/* Parts take turns, shifted at each draw so that each part meets every model. */
static bool is_chosen(const request *r, int number)
{
    const int round = FAMILIES * MODELS;
    const bool has_control = specimen_draw(r->seed, number).model->running != NULL;
    return !r->skipped[number % FAMILIES] &&
           !(has_control ? r->without_control : r->without_simulations) &&
           (number % round + number / round) % r->parts == r->part - 1;
}

int main(int argc, char **argv)
{
    request r = {
        .draws = DRAWS, .seed = 1, .part = 1, .parts = 1, .time_limit = TIME_LIMIT, .only = -1};
    if (!read_request(argc, argv, &r)) {
        (void)fputs(usage, stderr);
        return 2;
    }
    if (r.only >= 0) {
        const findings f = examine(r.seed, r.only, r.time_limit, true);
        printf("%d violations; %d of %d runs solved\n", f.violations, f.solved, f.runs);
        return f.violations == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    findings each[FAMILIES] = {0};
    for (int number = 0; number < r.draws * MODELS * FAMILIES; number++) {
        if (is_chosen(&r, number)) {
            const findings f = examine(r.seed, number, r.time_limit, false);
            add(&each[number % FAMILIES], &f);
        }
    }
    return summarize(each) ? EXIT_SUCCESS : EXIT_FAILURE;
}
