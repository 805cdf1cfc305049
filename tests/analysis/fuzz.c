#include "tests/support/fuzz.h"

#include <fracopt/table.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_column(fo_code code, const fo_error *error, const double *values, int rows)
{
    for (int row = 0; code == FO_OK && row < rows; row++) {
        require(!isinf(values[row]));
    }
    require(code == FO_OK || (error->code == code && strncmp(error->message, "input", 5) == 0));
}

/* What is read has rows in the order of their lines and finite numbers, and what is not has a
 * message with its name. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fo_error error = {0};
    fo_table *table = fo_table_read("input", (const char *)data, size, &error);
    const int rows = fo_table_row_count(table);
    require(table ? rows > 0 && fo_table_column_name(table, 0)
                  : strncmp(error.message, "input:", 6) == 0);
    double *values = calloc((size_t)rows + 1, sizeof *values);
    for (int row = 0; row < rows; row++) {
        require(fo_table_line(table, row) > fo_table_line(table, row - 1));
    }
    if (table) {
        check_column(fo_table_times(table, values, &error), &error, values, rows);
    }
    for (int k = 0; k < 8 && fo_table_column_name(table, k); k++) {
        const fo_code code =
            fo_table_numbers(table, fo_table_column_name(table, k), values, &error);
        check_column(code, &error, values, rows);
    }
    free(values);
    fo_table_free(table);
    return 0;
}
