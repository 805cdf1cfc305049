#include "cli/commands/commands.h"
#include "cli/output/overlay.h"
#include "cli/output/progress.h"
#include "cli/output/result_csv.h"
#include "cli/output/strategy_table.h"
#include "cli/process/interrupt.h"
#include "cli/result/ranking.h"
#include "cli/run/strategies.h"
#include "cli/run/workers.h"

#include <stdlib.h>

static const char usage[] = "compare NAME|FILE [--effect NAME --spend NAME] [OPTION]...";

static void show_progress(int finished, void *data)
{
    const job *task = data;
    if (!task->asked->verbose) {
        progress_count(task->origin.name, finished, (int)json_array_size(task->strategies));
    }
}

static bool collect(int item, json_t *record, void *data)
{
    const job *task = data;
    json_t *result = record_result(record);
    json_t *strategy = json_array_get(task->strategies, (size_t)item);
    job_label(task, item, record);
    set_member(result, "controls", json_incref(strategy));
    for (size_t k = 0; k < json_array_size(task->controls); k++) {
        const char *control = json_string_value(json_array_get(task->controls, k));
        if (!strategy_uses(strategy, control)) {
            set_member(json_object_get(result, "fixed"), control, number_to_json(0));
        }
    }
    return true;
}

/* Says why strategies failed, and returns the exit code. */
static int explain(const json_t *records)
{
    size_t solved = 0;
    size_t refused = 0;
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        solved += record_exit_code(record) == EXIT_SOLVED;
        refused += record_exit_code(record) == EXIT_WRONG_CALL;
        if (record_exit_code(record) != EXIT_SOLVED) {
            char *name = strategy_name(record_result(record));
            complain("%s: %s", name, text_in(record_result(record), "message"));
            free(name);
        }
    }
    if (refused == json_array_size(records)) {
        return EXIT_WRONG_CALL;
    }
    return solved == json_array_size(records) ? EXIT_SOLVED : EXIT_NOT_SOLVED;
}

static int present(const json_t *records, const request *asked)
{
    const int code = explain(records);
    if (code == EXIT_WRONG_CALL) {
        return code;
    }
    rank_records(records, asked);
    bool saved = !asked->csv || save_strategies_csv(records, asked->csv);
    saved = (!asked->plot || plot_records(records, asked)) && saved;
    for (size_t i = 0; asked->json && i < json_array_size(records); i++) {
        print_json(record_result(json_array_get(records, i)));
    }
    if (!asked->json) {
        report_strategies(records, asked);
    }
    return saved ? code : EXIT_WRONG_CALL;
}

static int compare(const request *asked)
{
    if (!request_has_one_operand(asked, usage) ||
        !(!asked->effect == !asked->spend ||
          complain("--effect and --spend come together\n  form: fracopt %s", usage))) {
        return EXIT_WRONG_CALL;
    }
    job task;
    int code =
        job_open(&task, asked, asked->operands[0]) ? job_find_strategies(&task) : EXIT_WRONG_CALL;
    if (code == EXIT_SOLVED) {
        const int count = (int)json_array_size(task.strategies);
        json_t *records = batch_run(&(batch){count, asked->jobs, job_solve, collect, show_progress,
                                             &task, .interleaves = true});
        interrupt_enter(STEP_WRITING, asked->time_limit * count);
        progress_clear();
        code = present(records, asked);
        json_decref(records);
    }
    job_close(&task);
    return code;
}

int command_compare(int count, char **words)
{
    return request_run(FOR_COMPARE, count, words, compare);
}
