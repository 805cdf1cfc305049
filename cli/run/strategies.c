#include "cli/run/strategies.h"

#include "cli/result/result.h"
#include "cli/run/workers.h"

#include <stdlib.h>
#include <string.h>

static const char *free_control(const fo_problem *p, int index)
{
    for (fo_var var = 0; var < fo_problem_var_count(p); var++) {
        if (fo_problem_is_free_control(p, var) && index-- == 0) {
            return fo_problem_var_name(p, var);
        }
    }
    return NULL;
}

/* Without "none". */
static json_t *names_in(const char *strategy)
{
    return strcmp(strategy, "none") == 0 ? needed(json_array()) : split_names(strategy, true);
}

static char *check_names(const fo_problem *p, const request *asked)
{
    const char *noun = "variable or named expression, such as spending = c*u,";
    char *message =
        free_control(p, 0) ? NULL : text_format("the problem has no free control to compare");
    for (int i = 0; !message && asked->effect && i < 2; i++) {
        message = look_up(p, i ? asked->spend : asked->effect, noun, course_name);
    }
    for (int i = 0; !message && i < asked->strategies.count; i++) {
        json_t *names = names_in(asked->strategies.items[i]);
        for (size_t k = 0; !message && k < json_array_size(names); k++) {
            message = look_up(p, json_string_value(json_array_get(names, k)), "free control",
                              free_control);
        }
        json_decref(names);
    }
    return message;
}

/* In a worker: a record with "controls", or that of a refusal. */
static json_t *list_controls(int item, void *task)
{
    fo_problem *p = NULL;
    json_t *record = job_state(task, item, &p);
    char *message = record ? NULL : check_names(p, ((job *)task)->asked);
    if (message) {
        record = wrong_call(message);
    } else if (!record) {
        record = needed(json_pack("{s:[]}", "controls"));
        for (int i = 0; free_control(p, i); i++) {
            append(json_object_get(record, "controls"), text_to_json(free_control(p, i)));
        }
    }
    fo_problem_free(p);
    return record;
}

/* It names the controls in the problem's order, and is not added twice. Takes over `names`. */
static void add_strategy(job *task, json_t *names)
{
    json_t *strategy = needed(json_array());
    for (size_t k = 0; k < json_array_size(task->controls); k++) {
        json_t *control = json_array_get(task->controls, k);
        if (strategy_uses(names, json_string_value(control))) {
            append(strategy, json_incref(control));
        }
    }
    json_decref(names);
    for (size_t i = 0; i < json_array_size(task->strategies); i++) {
        if (json_equal(strategy, json_array_get(task->strategies, i))) {
            json_decref(strategy);
            return;
        }
    }
    append(task->strategies, strategy);
}

/* Those that add `missing` controls from `first` on to the ones chosen. */
/* NOLINTNEXTLINE(misc-no-recursion): once for each control */
static void add_subsets(job *task, json_t *chosen, size_t first, size_t missing)
{
    if (missing == 0) {
        add_strategy(task, needed(json_copy(chosen)));
    }
    for (size_t k = first; missing > 0 && k < json_array_size(task->controls); k++) {
        append(chosen, json_incref(json_array_get(task->controls, k)));
        add_subsets(task, chosen, k + 1, missing - 1);
        (void)json_array_remove(chosen, json_array_size(chosen) - 1);
    }
}

static bool list_strategies(job *task)
{
    const text_list *listed = &task->asked->strategies;
    const size_t controls = json_array_size(task->controls);
    if ((listed->count > 0 ? listed->count : exp2((double)controls)) > MAX_STRATEGIES) {
        return complain("%zu controls make more than %d strategies; list those that you mean with "
                        "--strategy, or hold some with --fix",
                        controls, MAX_STRATEGIES);
    }
    task->strategies = needed(json_array());
    json_t *chosen = needed(json_array());
    for (size_t size = 0;
         size <= controls && (listed->count == 0 || (size == 0 && task->asked->effect)); size++) {
        add_subsets(task, chosen, 0, size);
    }
    json_decref(chosen);
    for (int i = 0; i < listed->count; i++) {
        add_strategy(task, names_in(listed->items[i]));
    }
    return true;
}

int job_find_strategies(job *task)
{
    json_t *record = batch_run_one(list_controls, task);
    int code = EXIT_SOLVED;
    task->controls = json_incref(json_object_get(record, "controls"));
    if (!task->controls) {
        complain_about(task->origin.name, text_in(record_result(record), "message"));
        code = record_exit_code(record);
    } else if (!list_strategies(task)) {
        code = EXIT_WRONG_CALL;
    }
    json_decref(record);
    return code;
}
