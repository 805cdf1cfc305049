/* Makes the names of <math.h> accept fo_num. Plain numbers still reach the plain functions.
 * Included by <fracopt/num.h>. */
#ifndef FRACOPT_NUM_NAMES_H
#define FRACOPT_NUM_NAMES_H

#include <fracopt/num.h>

#ifdef __cplusplus

#define FO_UNARY_(name)                                                                            \
    inline fo_num name(fo_num x)                                                                   \
    {                                                                                              \
        return fo_##name(x);                                                                       \
    }
/* Overloads would be ambiguous for pow(x, 3); this takes any pair with an fo_num in it. */
template <typename Sum> struct fo_if_num_ {
};
template <> struct fo_if_num_<fo_num> {
    typedef fo_num type;
};
#define FO_BINARY_(name)                                                                           \
    template <typename X, typename Y>                                                              \
    inline typename fo_if_num_<decltype(X() + Y())>::type name(X x, Y y)                           \
    {                                                                                              \
        return fo_##name(x, y);                                                                    \
    }
FO_UNARY_(sqrt)
FO_UNARY_(cbrt)
FO_UNARY_(exp)
FO_UNARY_(exp2)
FO_UNARY_(expm1)
FO_UNARY_(log)
FO_UNARY_(log2)
FO_UNARY_(log10)
FO_UNARY_(log1p)
FO_UNARY_(sin)
FO_UNARY_(cos)
FO_UNARY_(tan)
FO_UNARY_(asin)
FO_UNARY_(acos)
FO_UNARY_(atan)
FO_UNARY_(sinh)
FO_UNARY_(cosh)
FO_UNARY_(tanh)
FO_UNARY_(asinh)
FO_UNARY_(acosh)
FO_UNARY_(atanh)
FO_UNARY_(erf)
FO_UNARY_(erfc)
FO_UNARY_(tgamma)
FO_UNARY_(lgamma)
FO_UNARY_(fabs)
FO_BINARY_(pow)
FO_BINARY_(hypot)
FO_BINARY_(atan2)
FO_BINARY_(fmin)
FO_BINARY_(fmax)
#undef FO_UNARY_
#undef FO_BINARY_

#else

#define FO_PICK_(name, x) _Generic((x), fo_num : fo_##name, default : (name))
#define sqrt(x) FO_PICK_(sqrt, x)(x)
#define cbrt(x) FO_PICK_(cbrt, x)(x)
#define exp(x) FO_PICK_(exp, x)(x)
#define exp2(x) FO_PICK_(exp2, x)(x)
#define expm1(x) FO_PICK_(expm1, x)(x)
#define log(x) FO_PICK_(log, x)(x)
#define log2(x) FO_PICK_(log2, x)(x)
#define log10(x) FO_PICK_(log10, x)(x)
#define log1p(x) FO_PICK_(log1p, x)(x)
#define sin(x) FO_PICK_(sin, x)(x)
#define cos(x) FO_PICK_(cos, x)(x)
#define tan(x) FO_PICK_(tan, x)(x)
#define asin(x) FO_PICK_(asin, x)(x)
#define acos(x) FO_PICK_(acos, x)(x)
#define atan(x) FO_PICK_(atan, x)(x)
#define sinh(x) FO_PICK_(sinh, x)(x)
#define cosh(x) FO_PICK_(cosh, x)(x)
#define tanh(x) FO_PICK_(tanh, x)(x)
#define asinh(x) FO_PICK_(asinh, x)(x)
#define acosh(x) FO_PICK_(acosh, x)(x)
#define atanh(x) FO_PICK_(atanh, x)(x)
#define erf(x) FO_PICK_(erf, x)(x)
#define erfc(x) FO_PICK_(erfc, x)(x)
#define tgamma(x) FO_PICK_(tgamma, x)(x)
#define lgamma(x) FO_PICK_(lgamma, x)(x)
#define fabs(x) FO_PICK_(fabs, x)(x)
#define pow(x, y) FO_PICK_(pow, (x) + (y))(x, y)
#define hypot(x, y) FO_PICK_(hypot, (x) + (y))(x, y)
#define atan2(x, y) FO_PICK_(atan2, (x) + (y))(x, y)
#define fmin(x, y) FO_PICK_(fmin, (x) + (y))(x, y)
#define fmax(x, y) FO_PICK_(fmax, (x) + (y))(x, y)

#endif

#endif
