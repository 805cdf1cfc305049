#include "cli/run/fitting.h"

#include "cli/base/files.h"
#include "cli/output/progress.h"
#include "cli/process/interrupt.h"
#include "cli/result/fit_result.h"
#include "cli/result/result.h"
#include "cli/run/observations.h"
#include "lib/length.h"

#include <stdlib.h>
#include <string.h>

static fo_code read_times(fit_job *fitting, fo_error *error)
{
    const fit_request *asked = &fitting->task.asked->fit;
    const char *const settings[][2] = {{"time", asked->time},
                                       {"decimal", asked->decimal},
                                       {"dates", asked->dates},
                                       {"day-zero", asked->day_zero}};
    for (int i = 0; i < LENGTH_OF(settings); i++) {
        if (settings[i][1] &&
            fo_table_set(fitting->table, settings[i][0], settings[i][1], error) != FO_OK) {
            return error->code;
        }
    }
    fitting->times = allocate((size_t)fo_table_row_count(fitting->table), sizeof(double));
    return fo_table_times(fitting->table, fitting->times, error);
}

bool fit_job_read(fit_job *fitting)
{
    const request *asked = fitting->task.asked;
    fo_error error = {0};
    size_t size = 0;
    interrupt_enter(STEP_READING, asked->time_limit);
    char *bytes = read_file(asked->fit.data, &size);
    fitting->table = bytes ? fo_table_read(asked->fit.data, bytes, size, &error) : NULL;
    const bool is_read = fitting->table && read_times(fitting, &error) == FO_OK;
    interrupt_enter(STEP_WRITING, INFINITY);
    if (bytes && !is_read) {
        complain("%s", error.message);
    }
    free(bytes);
    return is_read;
}

void fit_job_close(fit_job *fitting)
{
    job_close(&fitting->task);
    fo_table_free(fitting->table);
    free(fitting->times);
}

/* Returns NULL, or a message. */
static char *add_parameter(fo_fit *fit, const char *text)
{
    double lower = -INFINITY;
    double upper = INFINITY;
    char *name = NULL;
    const char *bounds = NULL;
    const char *wrong = strchr(text, '=') ? parse_key(text, &name, &bounds) : NULL;
    wrong = wrong || !bounds ? wrong : parse_bounds(bounds, &lower, &upper);
    fo_fit_parameter(fit, name ? name : text, lower, upper);
    free(name);
    return wrong ? text_format("--fit %s: %s", text, wrong) : NULL;
}

static char *add_parameters(fo_fit *fit, const text_list *fitted)
{
    char *message = NULL;
    for (int i = 0; !message && i < fitted->count; i++) {
        json_t *items = split_names(fitted->items[i], false);
        for (size_t k = 0; !message && k < json_array_size(items); k++) {
            message = add_parameter(fit, json_string_value(json_array_get(items, k)));
        }
        json_decref(items);
    }
    return message;
}

static fo_code run(job *task, fo_fit *fit, fo_error *error)
{
    progress_view view = {
        .label = task->origin.name, .log = task->asked->verbose, .live = !task->asked->verbose};
    fo_options *options = job_options(task->asked);
    fo_options_progress(options, progress_of_fit, &view);
    job_enter(task, PHASE_SOLVE);
    const fo_code code = fo_fit_run(fit, options, error);
    job_enter(task, PHASE_OTHER);
    fo_options_free(options);
    return code;
}

/* The record of a solve at the estimates, with the fit's own verdict and keys. */
static json_t *record_of_fit(fit_job *fitting, const fo_fit *fit, json_t *observed)
{
    job *task = &fitting->task;
    for (int j = 0; fo_fit_estimate_of(fit, j); j++) {
        const fo_fit_estimate *e = fo_fit_estimate_of(fit, j);
        fo_family_set(task->family, e->name, isnan(e->value) ? e->start : e->value);
    }
    fo_problem *p = needed(fo_family_problem(task->family));
    const fo_solution *s = fo_fit_result(fit)->solution;
    json_t *record = s ? job_record(task, p, s) : record_without_solution(STATUS_FAILED, NULL);
    result_set_problem(record_result(record), p);
    result_set_fit(record_result(record), fit, observed);
    if (s && task->asked->plot) {
        set_member(record, "curves", curves_of_fit(p, s, observed));
    }
    fo_problem_free(p);
    return record;
}

json_t *job_fit(int item, void *fitting)
{
    fit_job *self = fitting;
    self->task.solves = true;
    fo_problem *p = NULL;
    json_t *record = job_state(&self->task, item, &p);
    json_t *observed = needed(json_array());
    fo_fit *fit = record ? NULL : needed(fo_fit_create(self->task.family));
    char *message = fit ? add_parameters(fit, &self->task.asked->fit.fitted) : NULL;
    if (fit && !message) {
        message = add_observations(
            fit, p, &(data_source){&self->task.asked->fit, self->table, self->times}, observed);
    }
    fo_problem_free(p);
    fo_error error = {0};
    if (message) {
        record = wrong_call(message);
    } else if (fit) {
        record = run(&self->task, fit, &error) == FO_OK ? record_of_fit(self, fit, observed)
                                                        : refusal_of(&error);
    }
    json_decref(observed);
    fo_fit_free(fit);
    return record;
}
