#include "methods/report/joints.h"

#include "base/arrays.h"
#include "base/map.h"
#include "base/vectors.h"
#include "structure/curves.h"

enum { MOST_NAMED = 3 };

/* The nodes are sorted along a line that no grid follows, so that near ones are near in order. */
static fg_status warn_of_twins(const fg_structure *structure, double gap, fg_pool *pool,
                               fg_result *out, fg_context *context) {
  static const double line[3] = {0.7493614, 0.5358129, 0.3890541};
  const fg_mesh *mesh = structure->mesh;
  fg_index *nodes = fg_take(pool, mesh->node_count, sizeof *nodes), count = 0, twins = 0;
  fg_index *order = fg_take(pool, mesh->node_count, sizeof *order);
  double *key = fg_take(pool, mesh->node_count, sizeof *key);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index node = 0; node < mesh->node_count; node++)
    if (structure->has_node[node])
      key[count] = fg_dot(line, mesh->xyz[node]), nodes[count++] = node;
  const fg_status status = fg_order_by_value(key, count, order, context);
  if (status != FG_OK) return status;
  fg_text places = {.pool = &out->pool};
  for (fg_index k = 1; k < count; k++)
    for (fg_index j = k - 1; j >= 0 && key[order[k]] - key[order[j]] <= gap; j--) {
      const fg_index a = FG_MIN(nodes[order[j]], nodes[order[k]]);
      const fg_index b = FG_MAX(nodes[order[j]], nodes[order[k]]);
      if (fg_distance(mesh->xyz[a], mesh->xyz[b]) > gap) continue;
      if (twins++ < MOST_NAMED)
        fg_text_append(&places, "%snodes " FG_TAG " and " FG_TAG " at (%g, %g, %g)",
                       twins > 1 ? ", " : "", mesh->node_tag[a], mesh->node_tag[b], mesh->xyz[b][0],
                       mesh->xyz[b][1], mesh->xyz[b][2]);
      break;
    }
  if (places.letters)
    fg_result_warn(out,
                   "%d node%s another without being joined to it, so no force passes: %s%s; to "
                   "join them, let the entities share their points, or use \"Coherence Mesh;\"",
                   twins, twins > 1 ? "s each coincide with" : " coincides with", places.letters,
                   twins > MOST_NAMED ? " and more" : "");
  return FG_OK;
}

/* The ends of curves, in cubic cells as wide as the mean member. */
typedef struct search {
  const fg_structure *structure;
  double gap, width;
  const double *origin;
  fg_map cells;
  fg_index *next; /* for each node: another in its cell */
  bool *is_open;  /* for each node: it is an end, and has not been named */
  fg_index found;
  fg_text places;
} search;

static int64_t cell_along(const search *s, int axis, double coordinate) {
  return (int64_t)floor((coordinate - s->origin[axis]) / s->width + 0.37); /* off any grid */
}

static uint64_t cell_key(int64_t i, int64_t j, int64_t k) {
  return (uint64_t)i + ((uint64_t)j << 21) + ((uint64_t)k << 42);
}

static void try_node(search *s, fg_index e, fg_index node) {
  const fg_mesh *mesh = s->structure->mesh;
  const fg_index *ends = fg_structure_nodes(s->structure, e);
  const double *xyz = mesh->xyz[node];
  double axis[3], arm[3];
  if (!s->is_open[node] || node == ends[0] || node == ends[1]) return;
  fg_subtract(mesh->xyz[ends[1]], mesh->xyz[ends[0]], axis);
  fg_subtract(xyz, mesh->xyz[ends[0]], arm);
  const double length = fg_normalise(axis), along = fg_dot(arm, axis);
  fg_add_scaled(arm, -along, axis);
  if (along <= s->gap || along >= length - s->gap || fg_norm(arm) > s->gap) return;
  s->is_open[node] = false;
  if (s->found++ < MOST_NAMED)
    fg_text_append(&s->places, "%snode " FG_TAG " at (%g, %g, %g) on element " FG_TAG,
                   s->found > 1 ? ", " : "", mesh->node_tag[node], xyz[0], xyz[1], xyz[2],
                   mesh->element_tag[s->structure->elements[e]]);
}

/* A long member is taken in pieces, each of which touches few cells. */
static void try_member(search *s, fg_index e) {
  const fg_index *ends = fg_structure_nodes(s->structure, e);
  const double *from = s->structure->mesh->xyz[ends[0]], *to = s->structure->mesh->xyz[ends[1]];
  const int pieces = (int)ceil(fg_distance(from, to) / s->width);
  for (int piece = 0; piece < pieces; piece++) {
    int64_t low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
      const double step = (to[axis] - from[axis]) / pieces, first = from[axis] + piece * step;
      low[axis] = cell_along(s, axis, first + fmin(step, 0) - s->gap);
      high[axis] = cell_along(s, axis, first + fmax(step, 0) + s->gap);
    }
    for (int64_t i = low[0]; i <= high[0]; i++)
      for (int64_t j = low[1]; j <= high[1]; j++)
        for (int64_t k = low[2]; k <= high[2]; k++)
          for (fg_index node = fg_map_find(&s->cells, cell_key(i, j, k)); node != FG_NONE;
               node = s->next[node])
            try_node(s, e, node);
  }
}

static fg_status warn_of_tees(const fg_structure *structure, double gap, double width,
                              fg_pool *pool, fg_result *out, fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  search s = {structure,
              gap,
              width,
              mesh->xyz[fg_structure_nodes(structure, 0)[0]],
              {.pool = pool},
              .next = fg_take_filled(pool, mesh->node_count, FG_NONE),
              .is_open = fg_take_zeroed(pool, mesh->node_count, sizeof(bool)),
              .places = {.pool = &out->pool}};
  for (fg_index k = 0; !pool->failed && k < 2 * structure->element_count; k++) {
    const fg_index node = fg_curve_end(structure, &structure->curves[k / 2], k % 2);
    const double *xyz = mesh->xyz[node];
    if (s.is_open[node]) continue;
    s.is_open[node] = true;
    const fg_index first = fg_map_enter(
        &s.cells,
        cell_key(cell_along(&s, 0, xyz[0]), cell_along(&s, 1, xyz[1]), cell_along(&s, 2, xyz[2])),
        node);
    if (first != node && first != FG_NONE) s.next[node] = s.next[first], s.next[first] = node;
  }
  if (pool->failed) return fg_no_memory(context);
  for (fg_index e = 0; e < structure->element_count; e++) try_member(&s, e);
  if (s.places.letters)
    fg_result_warn(out,
                   "at %d place%s a member ends on another without a joint, so no force passes: "
                   "%s%s; to join them, split the other curve at that point",
                   s.found, s.found > 1 ? "s" : "", s.places.letters,
                   s.found > MOST_NAMED ? " and more" : "");
  return FG_OK;
}

/* Points are at one place within a millimetre in five metres of member, or a millionth of a
 * continuum; but never within a distance that is comparable with an element. */
fg_status fg_warn_of_joints(const fg_structure *structure, fg_result *out, fg_context *context) {
  const double of_member = 2e-4, of_continuum = 1e-6, of_shortest = 0.01;
  const bool skeletal = fg_structure_is_skeletal(structure);
  double gap = skeletal ? of_member * structure->lever : of_continuum * structure->size, mean = 0;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const double length = fg_first_edge_length(structure, e);
    if (length > 0) gap = fmin(gap, of_shortest * length);
    mean += length / structure->element_count;
  }
  fg_pool pool = {0};
  fg_status status = warn_of_twins(structure, gap, &pool, out, context);
  if (status == FG_OK && skeletal && structure->size < 1e15 * mean)
    status = warn_of_tees(structure, gap, mean, &pool, out, context);
  fg_pool_free(&pool);
  return status;
}
