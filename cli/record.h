/* What a worker sends back about one solve, as a JSON object:
 *
 *     result       what --json prints (result.h)
 *     curves       samples for a plot (curves.h), if one is asked for
 *     comparisons  the known answers, for check
 *     wrong_call   true if the options do not fit the problem, as with an unknown parameter
 *
 * and the conversions that all its readers and writers share. */
#ifndef CLI_RECORD_H
#define CLI_RECORD_H

#include "cli/text.h"

#include <jansson.h>

/* Statuses besides the library's: the call or the problem is wrong; a crash or lack of memory. */
#define STATUS_REFUSED "refused"
#define STATUS_FAILED "failed"

/* A record with no solution. It takes over the message, and frees it. */
json_t *record_without_solution(const char *status, char *message);

json_t *record_result(const json_t *record);
bool record_has_status(const json_t *record, const char *status);
int record_exit_code(const json_t *record);

/* null for what is not finite. */
json_t *number_to_json(double value);

/* Text that is not UTF-8 is taken as Latin-1. */
json_t *text_to_json(const char *text);

/* These take over `value`. The key may be any text. */
void set_member(json_t *object, const char *key, json_t *value);
void append(json_t *array, json_t *value);

/* NaN, or "", for what is missing or of another type. */
double number_in(const json_t *object, const char *key);
double number_at(const json_t *array, size_t index);
const char *text_in(const json_t *object, const char *key);

/* object[group][key], or NULL. */
json_t *member_in(const json_t *object, const char *group, const char *key);

/* Prints one line on standard output. */
void print_json(const json_t *value);

#endif
