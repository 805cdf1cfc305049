/* Tables of data, as spreadsheets save them. docs/fitting.md says what is understood. */
#ifndef FRACOPT_TABLE_H
#define FRACOPT_TABLE_H

#include <fracopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fo_table fo_table;

/* Reads `size` bytes of CSV, in any usual encoding. `name` stands in messages, and may be NULL.
 * Returns NULL and fills `error` on failure. */
FO_API fo_table *fo_table_read(const char *name, const char *bytes, size_t size, fo_error *error);

/* Accepts NULL. */
FO_API void fo_table_free(fo_table *table);

/* Settles what the table leaves open:
 *
 *     "time"      the column of the times
 *     "decimal"   "point" or "comma"
 *     "dates"     "dmy", "mdy" or "ymd"
 *     "day-zero"  the date at t = 0, as 2020-03-01 */
FO_API fo_code fo_table_set(fo_table *table, const char *key, const char *value, fo_error *error);

/* The rows of data, without the title, the header and empty rows. */
FO_API int fo_table_row_count(const fo_table *table);

/* The line of the file on which a row starts, counted from 1; or -1. */
FO_API int fo_table_line(const fo_table *table, int row);

/* NULL past the last column. */
FO_API const char *fo_table_column_name(const fo_table *table, int index);

/* Writes a number for each row, with NaN for a missing cell. A column is given by its name, or by
 * its number from "1". */
FO_API fo_code fo_table_numbers(const fo_table *table, const char *column, double *values,
                                fo_error *error);

/* The name of the column of the times, or NULL if two could be. */
FO_API const char *fo_table_time_name(const fo_table *table);

/* As fo_table_numbers(), for that column. Dates become days. */
FO_API fo_code fo_table_times(const fo_table *table, double *times, fo_error *error);

#ifdef __cplusplus
}
#endif

#endif
