/* The rigidity report and its views. */
#include "methods/report/counting.h"
#include "methods/report/joints.h"
#include "methods/report/statics.h"
#include "statics/rigidity/findings.h"
#include "structure/member_network.h"
#include "structure/members.h"
#include "structure/precision.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { USUALLY_SHOWN = 50, MOST_VIEW_ROWS = 4000000 };

static const char *plural(fg_offset count) { return count == 1 ? "" : "s"; }

static int distinct_nodes(const fg_mesh *mesh, fg_index element) {
  const fg_index *nodes = fg_element_nodes(mesh, element);
  int count = 0;
  for (int k = 0; k < fg_element_size(mesh, element); k++) {
    int first = 0;
    while (nodes[first] != nodes[k]) first++;
    count += first == k;
  }
  return count;
}

fg_offset fg_count_forces(const fg_structure *structure) {
  if (fg_structure_is_skeletal(structure))
    return (fg_offset)structure->element_count * fg_member_forces(structure);
  fg_offset count = 0;
  for (fg_index e = 0; e < structure->element_count; e++)
    count += structure->dimension * distinct_nodes(structure->mesh, structure->elements[e]) -
             fg_body_freedoms(structure);
  return count;
}

static void report_counts(const fg_motions *motions, fg_result *out) {
  const fg_structure *structure = motions->bodies.structure;

  const int usual_rigid = structure->held_count > 0 ? 0 : fg_body_freedoms(structure);
  const fg_offset actual = fg_static_indeterminacy(motions);
  const fg_offset counted = actual - motions->mechanisms - motions->rigid + usual_rigid;
  fg_result_choice(out, "structure", FG_STRUCTURES, (int)structure->kind);
  fg_result_number(out, "dimension", structure->dimension);
  fg_result_number(out, "nodes", structure->node_count);
  fg_result_number(out, "elements", structure->element_count);
  fg_result_number(out, "reactions", structure->held_count);
  fg_result_number(out, "static_indeterminacy", (double)actual);
  fg_result_number(out, "counted_indeterminacy", (double)counted);
  fg_result_number(out, "kinematic_indeterminacy", structure->equation_count - motions->rigid);
  fg_result_number(out, "rigid_body_motions", motions->rigid);
  fg_result_number(out, "mechanisms", motions->mechanisms);
  if (counted != actual)
    fg_result_warn(out,
                   "the counting formula disagrees: it gives %" PRId64
                   ", but the static indeterminacy is %" PRId64 ", with %d mechanism%s",
                   counted, actual, motions->mechanisms, plural(motions->mechanisms));
}

static void report_nearness(const fg_motions *motions, fg_result *out) {
  const fg_structure *structure = motions->bodies.structure;
  fg_report_near_mechanisms(motions, out);
  if (isfinite(motions->nearest)) fg_result_number(out, "nearest_mechanism", motions->nearest);
  if (motions->mechanisms == 0 &&
      motions->nearest < FG_NEAR_ENOUGH_TO_WARN * fg_typical_length(structure))
    fg_result_warn(out,
                   "the structure is nearly a mechanism: moving nodes by about %.2g would make it "
                   "one; a tolerance above that shows how it would move",
                   motions->nearest);
}

static bool can_leave_its_plane(const fg_structure *truss) {
  for (fg_index node = 0; truss->flat_axis != FG_NONE && node < truss->mesh->node_count; node++)
    if (truss->equation[node * truss->freedoms + truss->flat_axis] != FG_NONE) return true;
  return false;
}

/* Says why a truss has mechanisms. */
static fg_status report_causes(const fg_motions *motions, fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = motions->bodies.structure;
  fg_index splits = 0, generic = 0;
  if (motions->mechanisms > 0) FG_TRY(fg_count_splits(structure, &splits, context));
  const fg_index sideways = FG_MIN(splits * (structure->dimension - 1), motions->mechanisms);
  fg_result_number(out, "split_joints", splits);
  if (splits > 0)
    fg_result_warn(out,
                   "joints between just two bars in line give up to %d mechanism%s of the %d; "
                   "if each such run is meant as one bar, " FG_SPLIT_ADVICE,
                   sideways, plural(sideways), motions->mechanisms);
  if (motions->mechanisms > 0 && can_leave_its_plane(structure))
    fg_result_warn(out, "the joints can move out of their plane: " FG_FLAT_ADVICE,
                   fg_direction_name((fg_direction)structure->flat_axis));
  if (structure->dimension == 3) goto done;
  if (motions->mechanisms > 0) FG_TRY(fg_generic_mechanisms(structure, &generic, context));
  const fg_index geometric = motions->mechanisms - generic;
  fg_result_number(out, "graph_mechanisms", generic);
  fg_result_number(out, "geometric_mechanisms", geometric);
  if (generic > sideways)
    fg_result_warn(out,
                   "the graph is at fault for %d mechanism%s: add bars or supports, or move "
                   "redundant ones; moving joints will not help",
                   generic, plural(generic));
  const bool splits_explain_all = generic > 0 && sideways == motions->mechanisms;
  if (geometric > 0 && !splits_explain_all)
    fg_result_warn(out,
                   "the geometry is at fault for %d mechanism%s: some bars are in line, "
                   "parallel or concurrent; moving joints will help",
                   geometric, plural(geometric));
done:
  return status;
}

/* One swing, from the greatest displacement, which is a tenth of the structure's size. A mechanism
 * that moves no node is drawn by its rotations. */
static void draw_mechanism(const fg_motions *motions, fg_index which, fg_peak peak, int steps,
                           fg_result *out) {
  const fg_structure *structure = motions->bodies.structure;
  const fg_mesh *mesh = structure->mesh;
  const bool spins = peak.direction >= FG_RX;
  char title[80];
  snprintf(title, sizeof title, "Mechanism %d: node " FG_TAG " in %s", which + 1,
           mesh->node_tag[peak.node], fg_direction_name(peak.direction));
  double *values =
      fg_result_view(out, FG_NODE_FIELD, spins ? FG_STYLE_COLOURS : FG_STYLE_DISPLACEMENT, title,
                     mesh->node_count, 3, steps);
  for (fg_index node = 0; values && node < mesh->node_count; node++) {
    if (!structure->has_node[node]) continue;
    double motion[FG_DIRECTIONS];
    fg_motion_of_node(motions, node, motion);
    for (int step = 0; step < steps; step++) {
      const double scale = cos(2 * M_PI * step / steps) * structure->size / 10 / peak.amount;
      for (int axis = 0; axis < 3; axis++)
        values[3 * ((fg_offset)step * mesh->node_count + node) + axis] =
            scale * motion[(spins ? FG_RX : FG_X) + axis];
    }
  }
}

/* Takes multiples of the earlier mechanisms off the selected one, so that it stands still at their
 * peaks. Then no two have the same name, and holding all the peaks would stop them all. */
static void set_apart(fg_motions *motions, const double *earlier, const fg_peak *peaks,
                      fg_index count) {
  const fg_bodies *bodies = &motions->bodies;
  for (const fg_peak *peak = peaks; peak < peaks + count; peak++, earlier += bodies->unknowns) {
    double motion[FG_DIRECTIONS];
    fg_motion_of_node(motions, peak->node, motion);
    for (fg_index k = 0; k < bodies->unknowns && motion[peak->direction] != 0; k++)
      motions->amount[k] -= motion[peak->direction] / peak->amount * earlier[k];
  }
}

static fg_status report_mechanisms(fg_motions *motions, const fg_rigidity_options *options,
                                   fg_result *out, fg_context *context) {
  enum { SWING = 12 };
  fg_status status = FG_OK;
  const fg_mesh *mesh = motions->bodies.structure->mesh;
  const fg_index shown =
      FG_MIN(motions->mechanisms, options->shown ? options->shown : USUALLY_SHOWN);
  const fg_index room = FG_MAX(MOST_VIEW_ROWS / mesh->node_count, 1);
  const fg_index drawn = !options->views ? 0 : options->shown ? shown : FG_MIN(shown, room);
  fg_text table = {.pool = &out->pool};
  const fg_offset unknowns = motions->bodies.unknowns;
  double *amounts = fg_take(&motions->bodies.pool, shown * unknowns, sizeof *amounts);
  fg_peak *peaks = fg_take(&motions->bodies.pool, shown, sizeof *peaks);
  FG_TRY(fg_pool_check(&motions->bodies.pool, context));
  fg_text_append(&table, "mechanism\tnode\tdirection\n");
  for (fg_index which = 0; which < shown; which++) {
    FG_TRY(fg_progress(context, "tracing mechanisms", (double)which / shown));
    fg_select_mechanism(motions, which);
    set_apart(motions, amounts, peaks, which);
    memcpy(amounts + which * unknowns, motions->amount, (size_t)unknowns * sizeof *amounts);
    const fg_peak peak = peaks[which] = fg_mechanism_peak(motions);
    fg_text_append(&table, "%d\t" FG_TAG "\t%s\n", which + 1, mesh->node_tag[peak.node],
                   fg_direction_name(peak.direction));
    if (which < drawn) draw_mechanism(motions, which, peak, drawn <= room / SWING ? SWING : 1, out);
  }
  if (shown > 0) fg_result_table(out, FG_REPORT_TABLE, "motions", &table);
  if (shown < motions->mechanisms || (options->views && drawn < shown))
    fg_result_warn(out,
                   "only %d of the %d mechanisms are shown; the option \"shown\" asks for more",
                   options->views ? drawn : shown, motions->mechanisms);
done:
  return status;
}

static void draw_classes(const fg_structure *structure, const char *title, const fg_index *classes,
                         int first, fg_result *out) {
  double *values = fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_CLASSES, title,
                                  structure->mesh->element_count, 1, 1);
  for (fg_index e = 0; values && e < structure->element_count; e++)
    values[structure->elements[e]] = first + classes[e];
}

/* `critical` is NULL if the elements are no members. */
static void describe_elements(const fg_structure *structure, const fg_rigidity_options *options,
                              const fg_index *cluster, const fg_index *critical, fg_result *out) {
  if (options->views && critical) draw_classes(structure, "Critical members (1)", critical, 0, out);
  if (options->views) draw_classes(structure, "Rigid clusters", cluster, 1, out);
  if (!options->table) return;
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table, "element\tcluster%s\n", critical ? "\tcritical" : "");
  for (fg_index e = 0; e < structure->element_count; e++)
    fg_text_append(&table, FG_TAG "\t%d%s\n", structure->mesh->element_tag[structure->elements[e]],
                   cluster[e] + 1,
                   !critical     ? ""
                   : critical[e] ? "\t1"
                                 : "\t0");
  fg_result_table(out, FG_TABLE, "element_table", &table);
}

fg_status fg_rigidity(const fg_mesh *mesh, const fg_rigidity_options *given, fg_result **result,
                      fg_context *context) {
  fg_status status = FG_OK;
  fg_rigidity_options options;
  fg_result out = {0};
  fg_structure structure = {0};
  fg_motions motions = {0};
  int expansion = FG_NO_EXPANSION;
  FG_TRY(fg_method_begin(mesh, given, &options, sizeof options, result, context));
  FG_TRY(fg_choose(options.expansion, FG_EXPANSIONS, "expansion", &expansion, context));
  if (options.shown < 0) FG_TRY(fg_fail(context, FG_BAD_OPTION, "shown cannot be negative"));
  const fg_texts texts = {.kind = options.structure,
                          .groups = options.groups,
                          .supports = options.supports,
                          .releases = options.releases};
  FG_TRY(fg_structure_from_texts(mesh, &texts, &structure, context));
  FG_TRY(fg_warn_of_joints(&structure, &out, context));
  FG_TRY(fg_set_rounding(&structure, options.tolerance, context));
  const bool skeletal = fg_structure_is_skeletal(&structure);
  fg_index *cluster = fg_take(&structure.pool, structure.element_count, sizeof *cluster);
  fg_index *critical = fg_take(&structure.pool, structure.element_count, sizeof *critical);
  fg_index clusters = 0, criticals = 0;
  FG_TRY(fg_pool_check(&structure.pool, context));
  FG_TRY(fg_find_motions(&structure, &motions, context));
  FG_TRY(fg_find_nearest_mechanism(&motions, context));
  FG_TRY(fg_find_clusters(&motions, cluster, &clusters, context));
  if (skeletal) FG_TRY(fg_find_critical(&motions, critical, &criticals, context));

  report_counts(&motions, &out);
  report_nearness(&motions, &out);
  if (structure.kind == FG_TRUSS) FG_TRY(report_causes(&motions, &out, context));
  fg_result_number(&out, "rigid_clusters", clusters);
  if (skeletal) fg_result_number(&out, "critical_members", criticals);
  FG_TRY(fg_report_counting(&structure, &options, &out, context));
  FG_TRY(report_mechanisms(&motions, &options, &out, context));
  describe_elements(&structure, &options, cluster, skeletal ? critical : NULL, &out);
  if (expansion != FG_NO_EXPANSION) {
    fg_text table = {.pool = &out.pool};
    FG_TRY(fg_tabulate_expansion(&motions, (fg_expansion)expansion, &table, context));
    fg_result_table(&out, FG_REPORT_TABLE, "expansion", &table);
  }
done:
  fg_motions_free(&motions);
  fg_structure_free(&structure);
  return fg_result_deliver(&out, status, result, context);
}
