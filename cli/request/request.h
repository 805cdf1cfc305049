/* What the words on the command line ask for. */
#ifndef CLI_REQUEST_REQUEST_H
#define CLI_REQUEST_REQUEST_H

#include "cli/base/text.h"
#include "cli/request/option_values.h"

#include <fracopt/solve.h>

#define MAX_POINTS 200000
#define MAX_SWEEP 10000
#define MAX_JOBS 256
#define MAX_STARTS 10000
#define MAX_STRATEGIES 1024

enum {
    DEFAULT_POINTS = 101
};

/* The commands that take an option, as bits. */
enum {
    FOR_LIST = 1U << 0U,
    FOR_SHOW = 1U << 1U,
    FOR_NEW = 1U << 2U,
    FOR_SOLVE = 1U << 3U,
    FOR_CHECK = 1U << 4U,
    FOR_SWEEP = 1U << 5U,
    FOR_PAPER = 1U << 6U,
    FOR_FIT = 1U << 7U,
    FOR_COMPARE = 1U << 8U
};

typedef struct setting {
    char *key;
    double value;
} setting;

typedef struct setting_list {
    setting *items;
    int count;
} setting_list;

/* The values of an option that may be repeated. */
typedef struct text_list {
    const char **items;
    int count;
} text_list;

/* As they were typed; cli/run/fitting.c reads them. */
typedef struct fit_request {
    const char *data, *time, *decimal, *dates, *day_zero;
    text_list fitted, observed, deviations, weights, increases;
    bool log;
} fit_request;

/* Strings that are const point into the command line. What is not given is zero or NULL, but
 * for the tolerance, the time limit, the starts and the jobs, which have their defaults. */
typedef struct request {
    const char **operands;
    int operand_count;
    setting_list parameters;
    setting_list fixed;
    double tolerance;
    double time_limit;
    int starts;
    fo_method method;
    bool truncated;  /* by --expansion */
    int expansion_n; /* 0 for the Taylor-type expansion */
    int expansion_last;
    number_list at;
    int points;
    char *varied;
    number_list values;
    int jobs;
    fit_request fit;
    text_list strategies;
    const char *effect, *spend;
    bool sensitivity;
    const char *saved; /* of --parameters */
    const char *guess;
    const char *csv;
    const char *plot;
    const char *from;
    const char *out;
    bool json;
    bool latex;
    bool verbose;
} request;

/* Complains and returns false if the words are wrong. Free the request in either case. */
bool request_parse(request *asked, unsigned command, int count, char **words);

void request_free(request *asked);

/* Parses the words, hands the request to `act` and returns its exit code. */
int request_run(unsigned command, int count, char **words, int (*act)(const request *asked));

/* Whether there is exactly one operand. Complains if not, showing the `usage`. */
bool request_has_one_operand(const request *asked, const char *usage);

/* How many output times there are. The table of a sweep needs the final time only. */
int request_point_count(const request *asked);

/* Lists the options that any of these commands takes. */
void request_print_options(unsigned commands);

#endif
