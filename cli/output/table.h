/* Text in aligned columns, on standard output. */
#ifndef CLI_OUTPUT_TABLE_H
#define CLI_OUTPUT_TABLE_H

#include "cli/base/json.h"

/* Zero-initialise. */
typedef struct table {
    json_t *rows;
} table;

/* Starts a row. */
void table_row(table *grid);

void table_text(table *grid, const char *text);

/* Like table_text(), with room for a sign, so that numbers and their headings line up. */
void table_number(table *grid, const char *text);

/* Prints the table and empties it. */
void table_print(table *grid);

#endif
