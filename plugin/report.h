/* A result's report, for people and as JSON. */
#ifndef FEMGRAPH_PLUGIN_REPORT_H
#define FEMGRAPH_PLUGIN_REPORT_H

#include "journal.h"

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One line a figure. Those under "before" and "after" stand side by side. */
void report_as_text(const fg_result *result, FILE *out);
/* One object, nested by the dots in the keys, with the journal's warnings under "warnings". */
void report_as_json(const fg_result *result, const journal *log, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
