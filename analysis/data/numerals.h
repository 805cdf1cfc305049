/* Numbers and missing values, as they stand in cells. */
#ifndef ANALYSIS_DATA_NUMERALS_H
#define ANALYSIS_DATA_NUMERALS_H

#include <stdbool.h>

/* What a cell is with each decimal mark, the other then standing between thousands; or NaN. */
typedef struct cell_number {
    double with_point, with_comma;
} cell_number;

cell_number read_number(const char *cell);

bool is_missing(const char *cell);

/* The bytes of a space of any kind that `text` starts with, or 0. */
int space_at(const char *text);

#endif
