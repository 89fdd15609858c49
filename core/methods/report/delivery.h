/* A mesh and a method's result, as a file. */
#ifndef FG_METHODS_REPORT_DELIVERY_H
#define FG_METHODS_REPORT_DELIVERY_H

#include "formats/document.h"
#include "formats/plan.h"
#include "formats/staging.h"

/* What is to be written. */
typedef struct fg_delivery {
  fg_plan plan;
  const fg_mesh *mesh;
  const fg_result *changes; /* or NULL */
  fg_document *source;      /* that the mesh came from, or NULL */
  bool views;               /* those of `changes` are to be written */
  bool replaces_source;     /* then nothing may be lost */
  bool is_split;            /* into a file for each part */
  bool omits_interfaces;    /* between the parts, in MSH 4 */
  int usual_version;        /* of MSH, if nothing else decides; or 0 */
  double scale;             /* of the coordinates; 0 is 1 */
  fg_warnings *warnings;
} fg_delivery;

/* Fails if the plan cannot serve such a source, which may be NULL. `has_parts` if the result has.
 */
fg_status fg_check_plan(const fg_delivery *delivery, bool has_parts, fg_context *context);

/* Writes the stage's file, and any that go with it. */
fg_status fg_deliver(const fg_delivery *delivery, const fg_stage *stage, fg_context *context);

/* The table of a source's old and new tags, as they are in the output; or with no plan, in a copy.
 */
fg_status fg_put_permutation(const fg_delivery *delivery, fg_sink *out, fg_context *context);

#endif
