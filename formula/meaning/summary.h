/* What was understood, in plain text: the problem's title and statement. */
#ifndef FORMULA_MEANING_SUMMARY_H
#define FORMULA_MEANING_SUMMARY_H

#include "formula/meaning/reader.h"

void describe_model(reader *r);

#endif
