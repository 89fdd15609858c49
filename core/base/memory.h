/* Asking before a large allocation, which the system would grant and later kill the process for. */
#ifndef FG_BASE_MEMORY_H
#define FG_BASE_MEMORY_H

#include "base/context.h"

/* Fails with FG_NO_MEMORY if `bytes` are more than Linux says is left: of the machine's memory and
 * swap, of the limit of any control group that the process is in, or of its address space. */
fg_status fg_require_memory(double bytes, const char *what, const char *way_out,
                            fg_context *context);

#endif
