#include "cli/run/statement.h"

#include "cli/process/blas.h"
#include "cli/process/interrupt.h"
#include "cli/result/definitions.h"
#include "cli/result/result.h"
#include "cli/result/saved_guess.h"
#include "lib/spelling.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *course_name(const fo_problem *p, int index)
{
    const int variables = fo_problem_var_count(p);
    return index < variables ? fo_problem_var_name(p, index)
                             : fo_model_expression_name(p, index - variables);
}

char *look_up(const fo_problem *p, const char *key, const char *noun,
              const char *(*name_of)(const fo_problem *p, int index))
{
    enum {
        MOST_LISTED = 30
    };
    spelling search = {.word = key};
    int count = 0;
    for (; name_of(p, count); count++) {
        if (strcmp(name_of(p, count), key) == 0) {
            return NULL;
        }
        spelling_offer(&search, name_of(p, count));
    }
    draft message;
    draft_open(&message);
    put(message.stream, "the problem has no %s '%s'%s; it has %s", noun, key,
        spelling_hint(&search), count == 0 ? "none" : "");
    for (int i = 0; i < count && i <= MOST_LISTED; i++) {
        put(message.stream, "%s%s", i > 0 ? ", " : "", i < MOST_LISTED ? name_of(p, i) : "...");
    }
    return draft_close(&message);
}

/* The library's complaint comes first if it is about something else: fo_define may have given
 * up before it declared the key. */
static char *check_key(const fo_problem *p, const char *key, const fo_error *mistake)
{
    char *quoted = text_format("'%s'", key);
    const bool named = strstr(mistake->message, quoted) != NULL;
    free(quoted);
    return named ? look_up(p, key, "parameter", fo_problem_parameter_name) : NULL;
}

json_t *refusal_of(const fo_error *mistake)
{
    const bool refused = mistake->code != FO_ERROR_MEMORY && mistake->code != FO_ERROR_NUMERICAL;
    return record_without_solution(refused ? STATUS_REFUSED : STATUS_FAILED,
                                   text_format("%s", mistake->message));
}

json_t *wrong_call(char *message)
{
    json_t *record = record_without_solution(STATUS_REFUSED, message);
    set_member(record, "wrong_call", json_true());
    return record;
}

static json_t *check_statement(const fo_problem *p, const request *asked)
{
    fo_error mistake = {0};
    if (fo_problem_check(p, &mistake) == FO_OK) {
        return NULL;
    }
    char *message = asked->varied ? check_key(p, asked->varied, &mistake) : NULL;
    for (int i = 0; !message && i < asked->parameters.count; i++) {
        message = check_key(p, asked->parameters.items[i].key, &mistake);
    }
    return message ? wrong_call(message) : refusal_of(&mistake);
}

bool strategy_uses(const json_t *strategy, const char *control)
{
    for (size_t i = 0; i < json_array_size(strategy); i++) {
        if (strcmp(json_string_value(json_array_get(strategy, i)), control) == 0) {
            return true;
        }
    }
    return false;
}

/* It comes before the check of the statement, since a model with no cost needs its controls fixed.
 */
static void fix_variables(fo_problem *p, const job *task)
{
    const setting_list *fixed = &task->asked->fixed;
    for (int i = 0; i < fixed->count; i++) {
        const fo_var var = fo_problem_find(p, fixed->items[i].key);
        if (var >= 0) {
            fo_fix(p, var, fixed->items[i].value);
        }
    }
    for (fo_var var = 0; task->strategies && var < fo_problem_var_count(p); var++) {
        json_t *name = text_to_json(fo_problem_var_name(p, var));
        if (fo_problem_is_free_control(p, var) &&
            !strategy_uses(json_array_get(task->strategies, task->item), json_string_value(name))) {
            fo_fix(p, var, 0);
        }
        json_decref(name);
    }
}

/* Checks the names of --fix, and applies --guess. Returns NULL, or a message. */
static char *amend(fo_problem *p, const job *task)
{
    const request *asked = task->asked;
    const int variables = fo_problem_var_count(p);
    const int columns = variables + count_expressions(p);
    const double rows = request_point_count(asked) *
                        fmax(asked->values.count + (double)json_array_size(task->strategies), 1);
    if (columns * rows > MAX_OUTPUT_VALUES) {
        return text_format("%.0f rows of %d variables are more than the %d values that the "
                           "output may hold; ask for fewer times with --points",
                           rows, columns, MAX_OUTPUT_VALUES);
    }
    for (int i = 0; i < asked->fixed.count; i++) {
        const setting *fixed = &asked->fixed.items[i];
        char *message = look_up(p, fixed->key, "variable", fo_problem_var_name);
        if (message) {
            return message;
        }
    }
    if (task->guess && guess_apply(task->guess, p) == 0) {
        return text_format("the guess '%s' has none of the problem's variables", asked->guess);
    }
    return NULL;
}

void job_enter(job *task, phase doing)
{
    crash_set_phase(task->doing = doing);
    if (doing == PHASE_OTHER) {
        alarm(0);
    } else {
        interrupt_set_alarm(interrupted() ? 0 : task->asked->time_limit);
    }
}

static void run_definition(job *task, fo_problem *p)
{
    const phase outer = task->doing;
    job_enter(task, PHASE_DEFINE);
    free(task->load_failure);
    task->load_failure = source_load(&task->origin);
    if (task->load_failure) {
        fo_reject(p, task->load_failure);
    } else {
        if (task->origin.module) {
            crash_set_problem_file((void (*)(void))task->origin.define);
        }
        task->origin.define(p);
    }
    job_enter(task, outer);
}

static void state_problem(fo_problem *p, void *context)
{
    job *task = context;
    if (task->origin.model) {
        task->read =
            fo_read_model(p, task->origin.name, task->origin.model, task->origin.model_size);
    } else {
        run_definition(task, p);
    }
    fix_variables(p, task);
}

static void set_parameters(fo_family *family, const setting_list *settings)
{
    for (int i = 0; i < settings->count; i++) {
        fo_family_set(family, settings->items[i].key, settings->items[i].value);
    }
}

/* Returns how many of the problem's parameters the saved result has. */
static int take_saved(job *task, const fo_problem *p)
{
    int taken = 0;
    for (int i = 0; i < fo_problem_parameter_count(p); i++) {
        json_t *name = text_to_json(fo_problem_parameter_name(p, i));
        const json_t *value = member_in(task->saved, "parameters", json_string_value(name));
        if (json_is_number(value)) {
            fo_family_set(task->family, fo_problem_parameter_name(p, i), json_number_value(value));
            taken++;
        }
        json_decref(name);
    }
    set_parameters(task->family, &task->asked->parameters);
    return taken;
}

static void warn_of_lost_estimates(const job *task, const fo_problem *p)
{
    const char *name = NULL;
    json_t *unused = NULL;
    json_object_foreach(json_object_get(task->saved, "estimates"), name, unused)
    {
        char *message = look_up(p, name, "parameter", fo_problem_parameter_name);
        if (message) {
            complain("warning: an estimate in '%s' is not used: %s", task->asked->saved, message);
        }
        free(message);
    }
}

/* A fit also saves the parameters that it held, which the model may have changed since. */
static void warn_of_held_values(const job *task, const fo_problem *p)
{
    for (int i = 0; json_object_get(task->saved, "estimates") && i < fo_problem_parameter_count(p);
         i++) {
        const char *name = fo_problem_parameter_name(p, i);
        const double saved = number_in(json_object_get(task->saved, "parameters"), name);
        bool is_expected = member_in(task->saved, "estimates", name) || isnan(saved) ||
                           saved == fo_problem_parameter_value(p, i) ||
                           (task->asked->varied && strcmp(name, task->asked->varied) == 0);
        for (int k = 0; k < task->asked->parameters.count; k++) {
            is_expected |= strcmp(name, task->asked->parameters.items[k].key) == 0;
        }
        if (!is_expected) {
            complain("warning: '%s' sets %s = %s, which was not fitted; --set overrides it",
                     task->asked->saved, name, shortest(saved).text);
        }
    }
}

/* The result may be of another problem, so only the parameters that this one declares are set.
 * Their values may bring more. Returns false if it is sound and has none of them. */
static bool set_saved_parameters(job *task)
{
    for (int before = 0;;) {
        fo_problem *p = needed(fo_family_problem(task->family));
        const int taken = take_saved(task, p);
        const bool is_foreign = taken == 0 && fo_problem_check(p, NULL) == FO_OK;
        const bool warns = task->item == 0 && !task->strategies && !task->read;
        if (warns && before == 0) {
            warn_of_held_values(task, p);
        }
        if (warns && taken > 0 && taken <= before) {
            warn_of_lost_estimates(task, p);
        }
        fo_problem_free(p);
        if (taken <= before) {
            return !is_foreign;
        }
        before = taken;
    }
}

/* Without the value of a sweep. */
static bool open_family(job *task)
{
    fo_family_free(task->family);
    task->family = needed(fo_family_create(state_problem, task));
    set_parameters(task->family, &task->asked->parameters);
    return !task->saved || set_saved_parameters(task);
}

/* A mistake that the file has without the swept value is one at every point. */
static json_t *refuse_model(job *task, const fo_problem *p)
{
    fo_error mistake = {0};
    fo_error as_written = {0};
    (void)fo_problem_check(p, &mistake);
    if (task->asked->varied && open_family(task)) {
        fo_problem *unswept = needed(fo_family_problem(task->family));
        (void)fo_problem_check(unswept, &as_written);
        fo_problem_free(unswept);
    }
    return mistake.code == FO_ERROR_ARGUMENT || strcmp(mistake.message, as_written.message) == 0
               ? wrong_call(text_format("%s", mistake.message))
               : refusal_of(&mistake);
}

/* No wrong call: in a sweep, the interval can depend on the parameter. */
static json_t *check_times(const fo_problem *p, const number_list *at)
{
    const double start = fo_problem_start_time(p);
    const double end = fo_problem_final_time(p); /* NaN if free, which no time exceeds */
    for (int i = 0; i < at->count; i++) {
        if (at->items[i] < start || at->items[i] > end) {
            return record_without_solution(
                STATUS_REFUSED, text_format("--at %s is outside the interval [%s, %s]",
                                            shortest(at->items[i]).text, shortest(start).text,
                                            isnan(end) ? "free final time" : shortest(end).text));
        }
    }
    return NULL;
}

json_t *job_state(job *task, int item, fo_problem **problem)
{
    const request *asked = task->asked;
    task->item = item;
    *problem = NULL;
    /* A file's fo_define may call the operators, which do linear algebra too. */
    char *shortage = task->solves || task->origin.module ? blas_reserve(true) : NULL;
    if (shortage) {
        return record_without_solution(STATUS_FAILED, shortage);
    }
    if (!open_family(task)) {
        return wrong_call(
            text_format("the file '%s' has none of the problem's parameters", asked->saved));
    }
    if (asked->varied) {
        fo_family_set(task->family, asked->varied, asked->values.items[item]);
    }
    fo_problem *p = *problem = needed(fo_family_problem(task->family));
    if (task->load_failure) {
        return wrong_call(text_format("%s", task->load_failure));
    }
    json_t *refusal = task->read != FO_OK ? refuse_model(task, p) : check_statement(p, asked);
    if (refusal) {
        return refusal;
    }
    char *message = amend(p, task);
    return message ? wrong_call(message) : check_times(p, &asked->at);
}
