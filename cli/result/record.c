#include "cli/result/record.h"

#include "cli/result/result.h"

#include <stdlib.h>
#include <string.h>

json_t *record_without_solution(const char *status, char *message)
{
    json_t *record = needed(json_object());
    set_member(record, "result", result_empty(status, message));
    free(message);
    return record;
}

json_t *record_result(const json_t *record)
{
    return json_object_get(record, "result");
}

bool record_has_status(const json_t *record, const char *status)
{
    return strcmp(text_in(record_result(record), "status"), status) == 0;
}

bool record_has_trusted_cost(const json_t *record)
{
    return record_has_status(record, fo_status_name(FO_SOLVED)) ||
           record_has_status(record, fo_status_name(FO_CONTROL_UNRESOLVED));
}

int record_exit_code(const json_t *record)
{
    if (record_has_status(record, STATUS_REFUSED)) {
        return EXIT_WRONG_CALL;
    }
    return record_has_status(record, "solved") ? EXIT_SOLVED : EXIT_NOT_SOLVED;
}

void complain_unless_solved(const json_t *record)
{
    const json_t *result = record_result(record);
    if (record_exit_code(record) != EXIT_SOLVED) {
        complain("%s: %s", text_in(result, "status"), text_in(result, "message"));
    }
}

bool all_are_solved(const json_t *records)
{
    for (size_t i = 0; i < json_array_size(records); i++) {
        if (record_exit_code(json_array_get(records, i)) != EXIT_SOLVED) {
            return false;
        }
    }
    return true;
}
