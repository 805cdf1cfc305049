/* fracopt: fractional optimal control, variational problems and equations. */
#ifndef FRACOPT_FRACOPT_H
#define FRACOPT_FRACOPT_H

#include <fracopt/analysis.h>
#include <fracopt/base.h>
#include <fracopt/fit.h>
#include <fracopt/kernels.h>
#include <fracopt/model.h>
#include <fracopt/num.h>
#include <fracopt/operators.h>
#include <fracopt/problem.h>
#include <fracopt/reference.h>
#include <fracopt/solution.h>
#include <fracopt/solve.h>
#include <fracopt/special.h>
#include <fracopt/table.h>

#endif
