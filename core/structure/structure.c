#include "structure/structure.h"

#include "base/vectors.h"
#include "mesh/clauses.h"
#include "sparse/qr.h"
#include "structure/curves.h"
#include "structure/precision.h"
#include "structure/releases.h"
#include "structure/supports.h"

#include <float.h>
#include <math.h>

fg_span fg_structure_name(const fg_structure *structure) {
  return fg_choice_name(FG_STRUCTURES, (int)structure->kind);
}

const char *fg_direction_name(fg_direction direction) {
  static const char *const names[] = {"x", "y", "z", "rx", "ry", "rz"};
  return names[direction];
}

double fg_first_edge_length(const fg_structure *structure, fg_index e) {
  const fg_index *nodes = fg_structure_nodes(structure, e);
  return fg_distance(structure->mesh->xyz[nodes[0]], structure->mesh->xyz[nodes[1]]);
}

/* The dimension of the elements that make a kind of structure. */
static int element_dimension(fg_structure_kind kind) {
  return kind == FG_SOLID ? 3 : kind >= FG_TRUSS ? 1 : 2;
}

static fg_status choose_elements(fg_structure *structure, int kind, const fg_texts *texts,
                                 fg_context *context) {
  static const fg_structure_kind usual_kind[] = {0, FG_FRAME, FG_PLANE_STRESS, FG_SOLID};
  static const char *const made_of[] = {"points", "lines", "surface elements", "volume elements"};
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_clauses named = {0};
  FG_TRY(fg_read_section(mesh, texts, FG_GROUPS, NULL, &named, context));
  bool *is_named = fg_take_zeroed(&named.pool, mesh->element_count, sizeof *is_named);
  structure->elements = fg_take(&structure->pool, mesh->element_count, sizeof(fg_index));
  FG_TRY(fg_pool_check(&named.pool, context));
  FG_TRY(fg_pool_check(&structure->pool, context));
  int top = named.count > 0 ? 0 : mesh->dimension;
  for (fg_index c = 0; c < named.count; c++)
    for (fg_index k = 0; k < named.clause[c].element_count; k++) {
      const fg_index element = named.clause[c].elements[k];
      is_named[element] = true;
      top = FG_MAX(top, fg_element_block(mesh, element)->dimension);
    }
  if (top == 0) FG_TRY(fg_fail(context, FG_BAD_INPUT, "points alone make no structure"));
  structure->kind = kind ? (fg_structure_kind)kind : usual_kind[top];
  const fg_span name = fg_structure_name(structure);
  if (element_dimension(structure->kind) != top)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "a %.*s structure is made of %s, but the top-dimension elements are %s; choose "
                   "another structure, or name the groups that make it",
                   name.length, name.first, made_of[element_dimension(structure->kind)],
                   made_of[top]));
  for (fg_index element = 0; element < mesh->element_count; element++)
    if ((named.count == 0 || is_named[element]) &&
        fg_element_block(mesh, element)->dimension == top && !fg_is_copy(mesh, element))
      structure->elements[structure->element_count++] = element;
done:
  fg_pool_free(&named.pool);
  return status;
}

static fg_status find_nodes(fg_structure *structure, fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  const fg_offset places = (fg_offset)mesh->node_count * FG_DIRECTIONS;
  if (places >= INT32_MAX)
    return fg_fail(context, FG_BAD_INPUT, "too many nodes for a structure: the limit is %d",
                   INT32_MAX / FG_DIRECTIONS - 1);
  structure->has_node = fg_take_zeroed(&structure->pool, mesh->node_count, sizeof(bool));
  if (!structure->has_node) return fg_no_memory(context);
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index element = structure->elements[e], *nodes = fg_element_nodes(mesh, element);
    if (fg_structure_is_skeletal(structure) && fg_element_size(mesh, element) != 2)
      return fg_fail(context, FG_BAD_INPUT,
                     "element " FG_TAG " is a line of order %d, but members have two nodes; mesh "
                     "the model at order 1",
                     mesh->element_tag[element], fg_element_block(mesh, element)->order);
    for (int k = 0; k < fg_element_size(mesh, element); k++) {
      structure->node_count += !structure->has_node[nodes[k]];
      structure->has_node[nodes[k]] = true;
    }
  }
  return FG_OK;
}

/* Raises the tolerance well above an angle by which rounding may have turned the elements. */
static void allow_for(fg_structure *structure, double turn) {
  const double margin = 16, loosest = 1e-6;
  structure->tolerance = fmax(structure->tolerance, fmin(margin * turn, loosest));
}

/* Far from the origin, even the last bit of a coordinate turns a short edge. */
static void allow_for_position(fg_structure *structure) {
  for (fg_index e = 0; e < structure->element_count; e++) {
    const double *point = structure->mesh->xyz[fg_structure_nodes(structure, e)[0]];
    const double length = fg_first_edge_length(structure, e);
    if (length > 0) allow_for(structure, DBL_EPSILON * fg_norm(point) / length);
  }
}

/* Split bars that are all but straight show how a file's coordinates were rounded. */
static fg_status allow_for_bends(fg_structure *truss, const fg_index *degree, fg_context *context) {
  const fg_mesh *mesh = truss->mesh;
  double(*bend)[3] = fg_take_zeroed(&truss->pool, mesh->node_count, sizeof *bend), greatest = 0;
  if (!bend) return fg_no_memory(context);
  for (fg_index bar = 0; bar < truss->element_count; bar++) {
    const fg_index *ends = fg_structure_nodes(truss, bar);
    double direction[3];
    fg_subtract(mesh->xyz[ends[1]], mesh->xyz[ends[0]], direction);
    fg_normalise(direction);
    fg_add_scaled(bend[ends[0]], 1, direction);
    fg_add_scaled(bend[ends[1]], -1, direction);
  }
  for (fg_index node = 0; node < mesh->node_count; node++)
    if (degree[node] == 2 && fg_norm(bend[node]) < FG_SPLIT_BEND)
      greatest = fmax(greatest, fg_norm(bend[node]));
  if (greatest < 1e-8) allow_for(truss, greatest);
  fg_give_back(&truss->pool, bend);
  return FG_OK;
}

/* Finds the size and the tolerance, and whether the structure is plane. */
static fg_status measure(fg_structure *structure, fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int axis = 0; axis < 3 && structure->has_node[node]; axis++) {
      low[axis] = fmin(low[axis], mesh->xyz[node][axis]);
      high[axis] = fmax(high[axis], mesh->xyz[node][axis]);
    }
  structure->size = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
  structure->tolerance = FG_RANK_TOLERANCE;
  allow_for_position(structure);
  bool flat[3];
  for (int axis = 0; axis < 3; axis++)
    flat[axis] = high[axis] - low[axis] <= 1e-12 * fmax(structure->size, fabs(high[axis]));
  structure->dimension = structure->kind != FG_SOLID && flat[FG_Z] ? 2 : 3;
  structure->rounding = fg_coordinate_rounding(structure);
  structure->flat_axis = FG_NONE;
  if (!flat[FG_Z] && flat[FG_X] != flat[FG_Y]) structure->flat_axis = flat[FG_X] ? FG_X : FG_Y;
  if (element_dimension(structure->kind) == 2 && !flat[FG_Z])
    return fg_fail(context, FG_BAD_INPUT,
                   "the surface elements form a shell (z runs from %g to %g), which is not "
                   "covered; a plane structure has one z throughout",
                   low[2], high[2]);
  return FG_OK;
}

/* The lever goes by runs, so that it is the same however finely the curves are meshed. */
static fg_status measure_members(fg_structure *structure, fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  fg_index *degree = fg_take_zeroed(&structure->pool, mesh->node_count, sizeof *degree);
  if (!degree) return fg_no_memory(context);
  double length = 0, run_ends = 0;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index *ends = fg_structure_nodes(structure, e);
    length += fg_first_edge_length(structure, e);
    degree[ends[0]]++;
    degree[ends[1]]++;
  }
  for (fg_index node = 0; node < mesh->node_count; node++)
    if (degree[node] != 2) run_ends += degree[node];
  structure->lever = fmin(structure->size, length / fmax(run_ends / 2, 1));
  const fg_status status =
      structure->kind == FG_TRUSS ? allow_for_bends(structure, degree, context) : FG_OK;
  fg_give_back(&structure->pool, degree);
  return status;
}

static void list_freedoms(fg_structure *structure) {
  const bool plane = structure->dimension == 2;
  for (fg_direction direction = FG_X; direction < FG_DIRECTIONS; direction++) {
    const bool in_plane = direction == FG_X || direction == FG_Y || direction == FG_RZ;
    if ((in_plane || !plane) && (direction < FG_RX || structure->kind == FG_FRAME))
      structure->direction[structure->freedoms++] = direction;
  }
}

/* The last one that is not "auto". */
static fg_status choose_kind(const fg_texts *texts, int *kind, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses named = {0};
  FG_TRY(fg_read_section(NULL, texts, FG_KIND, NULL, &named, context));
  FG_EACH_CLAUSE(clause, &named) {
    char word[64];
    int choice = 0;
    fg_format(word, sizeof word, "%.*s", clause->group.length, clause->group.first);
    FG_TRY(fg_choose(word, FG_STRUCTURES, clause->what, &choice, context));
    if (choice > 0) *kind = choice;
  }
done:
  fg_pool_free(&named.pool);
  return status;
}

static fg_status take_places(fg_structure *structure, fg_context *context) {
  list_freedoms(structure);
  structure->places = fg_node_places(structure);
  structure->held = fg_take_zeroed(&structure->pool, structure->places, sizeof(bool));
  structure->settlement = fg_take_zeroed(&structure->pool, structure->places, sizeof(double));
  return fg_pool_check(&structure->pool, context);
}

fg_status fg_structure_read(const fg_mesh *mesh, const fg_texts *texts, fg_structure *structure,
                            fg_context *context) {
  fg_status status = FG_OK;
  int kind = 0;
  *structure = (fg_structure){.mesh = mesh};
  FG_TRY(fg_mesh_require_geometry(mesh, "a structure", context));
  FG_TRY(choose_kind(texts, &kind, context));
  bool leaves_plane = kind > FG_FRAME; /* "space-frame" */
  FG_TRY(choose_elements(structure, leaves_plane ? FG_FRAME : kind, texts, context));
  FG_TRY(find_nodes(structure, context));
  FG_TRY(measure(structure, context));
  if (fg_structure_is_skeletal(structure)) FG_TRY(measure_members(structure, context));
  if (structure->kind == FG_FRAME && structure->dimension == 2 && !leaves_plane)
    FG_TRY(fg_acts_out_of_plane(texts, &leaves_plane, context));
  if (leaves_plane) structure->dimension = 3;
  if (fg_structure_is_skeletal(structure))
    structure->curves = fg_find_curves(structure, &structure->pool);
  FG_TRY(take_places(structure, context));
  FG_TRY(fg_read_supports(structure, texts, context));
  FG_TRY(fg_read_springs(structure, texts, context));
  FG_TRY(fg_read_releases(structure, texts, context));
done:
  return status;
}

fg_status fg_structure_finish(fg_structure *structure, fg_context *context) {
  const fg_status status = structure->released ? fg_make_hinges(structure, context) : FG_OK;
  if (status != FG_OK) return status;
  structure->equation = fg_take(&structure->pool, structure->places, sizeof(fg_index));
  if (structure->equation) fg_number_equations(structure);
  return fg_pool_check(&structure->pool, context);
}

fg_status fg_structure_from_texts(const fg_mesh *mesh, const fg_texts *texts,
                                  fg_structure *structure, fg_context *context) {
  const fg_status status = fg_structure_read(mesh, texts, structure, context);
  if (status != FG_OK) return status;
  if (structure->link_count == 0) return fg_structure_finish(structure, context);
  return fg_fail(context, FG_BAD_INPUT,
                 "supports: that of node " FG_TAG " is inclined, which only solve takes; hold it "
                 "along the axes",
                 mesh->node_tag[structure->links[0].node]);
}

fg_status fg_structure_create(const fg_mesh *mesh, const char *kind, const char *groups,
                              const char *supports, fg_structure *structure, fg_context *context) {
  const fg_texts texts = {.kind = kind, .groups = groups, .supports = supports};
  return fg_structure_from_texts(mesh, &texts, structure, context);
}

fg_status fg_structure_part(const fg_structure *whole, fg_index count, const fg_index *elements,
                            fg_structure *part, fg_context *context) {
  fg_status status = FG_OK;
  *part = (fg_structure){.mesh = whole->mesh,
                         .kind = whole->kind,
                         .dimension = whole->dimension,
                         .flat_axis = whole->flat_axis,
                         .element_count = count,
                         .size = whole->size,
                         .lever = whole->lever,
                         .rounding = whole->rounding,
                         .tolerance = whole->tolerance};
  part->elements = fg_take_copy(&part->pool, elements, count, sizeof *elements);
  if (whole->released) part->released = fg_take(&part->pool, count, sizeof *part->released);
  FG_TRY(fg_pool_check(&part->pool, context));
  for (fg_index e = 0; whole->released && e < count; e++)
    part->released[e] = whole->released[fg_structure_position(whole, elements[e])];
  FG_TRY(find_nodes(part, context));
  FG_TRY(take_places(part, context));
  FG_TRY(fg_structure_finish(part, context));
done:
  return status;
}

fg_index fg_structure_position(const fg_structure *structure, fg_index element) {
  fg_index low = 0, high = structure->element_count - 1;
  while (low < high) {
    const fg_index middle = low + (high - low) / 2;
    if (structure->elements[middle] < element)
      low = middle + 1;
    else
      high = middle;
  }
  return structure->elements[low] == element ? low : FG_NONE;
}

int fg_element_places(const fg_structure *structure, fg_index e, fg_index *places) {
  const fg_index *nodes = fg_structure_nodes(structure, e);
  int count = 0;
  for (int k = 0; k < fg_element_size(structure->mesh, structure->elements[e]); k++)
    for (int d = 0; d < structure->freedoms; d++)
      places[count++] = nodes[k] * structure->freedoms + d;
  for (int h = 0; h < fg_hinges_of(structure, e); h++)
    places[count++] = fg_node_places(structure) + structure->first_hinge[e] + h;
  return count;
}

int fg_held_freedoms(const fg_structure *structure, fg_index node) {
  int count = 0;
  for (int d = 0; d < structure->freedoms; d++)
    count += structure->held[node * structure->freedoms + d];
  return count;
}

void fg_structure_free(fg_structure *structure) {
  fg_pool_free(&structure->pool);
  *structure = (fg_structure){0};
}
