/* Load cases, and their combinations: "storm: dead=1.35 wind=1.5". */
#ifndef FG_ANALYSIS_CASES_H
#define FG_ANALYSIS_CASES_H

#include "structure/model.h"

enum { FG_MOST_CASES = 1000 }; /* with the combinations */

/* The basic cases come first, in the order of their first loads. The settlements and the loads
 * under no heading are a case called "default", which is the very first. */
typedef struct fg_cases {
  fg_index count, basic_count;
  fg_span *names;
  double *factors; /* for each case or combination: how much it has of each basic case */
  bool acts;       /* there is a load or a settlement */
  fg_clauses clauses;
  fg_index *case_of; /* for each clause */
  fg_pool pool;
} fg_cases;

/* Checks that the loads suit the model, and prepares the shapes of the elements that they name. The
 * texts must last. The caller frees `cases`, whether or not the call succeeded. */
fg_status fg_read_cases(fg_model *model, const fg_texts *texts, fg_cases *cases,
                        fg_context *context);
void fg_cases_free(fg_cases *cases);

/* The first of those that count for a design: the combinations or, with none, the cases. */
static inline fg_index fg_first_design_case(const fg_cases *cases) {
  return cases->count > cases->basic_count ? cases->basic_count : 0;
}

#endif
