#include "formula/loaded/loaded.h"

#include <fracopt/model.h>

#include <stdio.h>

/* A label such as x'(0) that no statement gives stands for its variable. */
static const named_place *place_of(const loaded_model *model, const char *culprit)
{
    const named_place *variable_of_label = NULL;
    const size_t length = strcspn(culprit, "'(");
    for (int i = 0; i < model->place_count; i++) {
        const named_place *known = &model->places[i];
        if (strcmp(known->name, culprit) == 0) {
            return known;
        }
        if (strncmp(known->name, culprit, length) == 0 && !known->name[length]) {
            variable_of_label = known;
        }
    }
    return variable_of_label;
}

void locate_in_model(const model_file *file, const char *culprit, fo_error *error)
{
    const loaded_model *model = (const loaded_model *)file;
    const named_place *known = place_of(model, culprit);
    const char *mend = strrchr(error->message, ';');
    char message[sizeof error->message];
    (void)snprintf(message, sizeof message, "%s", error->message);
    if (known && mend && mend[1] == ' ') {
        (void)snprintf(message + (mend - error->message), strlen(mend), "\n%s", mend + 2);
    }
    if (known) {
        point_at(&model->text, known->at, error->code, message, error);
    }
}

typedef struct course {
    time_formula formula;
    tape steps;
} course;

static double course_at(const time_formula *formula, double t)
{
    double value = NAN;
    const tape_array arrays[] = {[IN_TIME] = of_one_point(&t), of_one_point(&value)};
    (void)tape_run_alone(&((const course *)formula)->steps, 1, arrays);
    return value;
}

time_function course_of(loaded_model *model, int node, arena *memory)
{
    course *made = arena_alloc(memory, 1, sizeof *made);
    if (made) {
        const tape_result result = {node, {IN_TIME + 1, 0}};
        *made = (course){{course_at, node}, tape_record(&model->formulas, &result, 1, memory)};
    }
    return (time_function){.formula = (const time_formula *)made};
}

fo_num kernel_formula_at(fo_num t, void *data)
{
    double time = __real__ t;
    double results[] = {NAN, NAN};
    const tape_array arrays[] = {[IN_TIME] = of_one_point(&time), of_one_point(results)};
    (void)tape_run_alone(&((const kernel_formula *)data)->steps, 1, arrays);
    return fo_chain(t, results[0], results[1]);
}

kernel_formula *kernel_formula_of(loaded_model *model, int node, int slope, arena *memory)
{
    const tape_result results[] = {{node, {IN_TIME + 1, 0}}, {slope, {IN_TIME + 1, 1}}};
    const kernel_formula made = {node, tape_record(&model->formulas, results, 2, memory)};
    return arena_copy(memory, &made, 1, sizeof made);
}

const char *fo_model_latex(const fo_problem *p)
{
    const loaded_model *model = loaded_model_of(p);
    return model && model->latex ? model->latex : "";
}

const char *fo_model_warning(const fo_problem *p, int index)
{
    const loaded_model *model = loaded_model_of(p);
    return model && index >= 0 && index < model->warning_count ? model->warnings[index] : NULL;
}

static const char *name_in(const formula_list *list, int index)
{
    return index >= 0 && index < list->count ? list->items[index].name : NULL;
}

const char *fo_model_derived_name(const fo_problem *p, int index)
{
    return loaded_model_of(p) ? name_in(&loaded_model_of(p)->derived, index) : NULL;
}

double fo_model_derived_value(const fo_problem *p, int index)
{
    const loaded_model *model = loaded_model_of(p);
    return fo_model_derived_name(p, index)
               ? model->formulas.nodes[model->derived.items[index].node].value
               : NAN;
}

const char *fo_model_expression_name(const fo_problem *p, int index)
{
    return loaded_model_of(p) ? name_in(&loaded_model_of(p)->expressions, index) : NULL;
}
