/* The context that every SUNDIALS object needs, for versions 6 and 7. */
#ifndef BVP_SUNDIALS_H
#define BVP_SUNDIALS_H

#include <stdbool.h>
#include <sundials/sundials_config.h>
#include <sundials/sundials_context.h>

/* Version 7 prints errors through the context's handlers; in 6, each solver must be silenced. */
static inline bool sundials_open(SUNContext *context)
{
#if SUNDIALS_VERSION_MAJOR >= 7
    return SUNContext_Create(SUN_COMM_NULL, context) == 0 &&
           SUNContext_ClearErrHandlers(*context) == 0;
#else
    return SUNContext_Create(NULL, context) == 0;
#endif
}

#endif
