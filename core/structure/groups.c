#include "structure/groups.h"

#include "base/vectors.h"

static void keep_top_dimension(const fg_mesh *mesh, fg_clause *clause) {
  int top = 0;
  fg_index kept = 0;
  for (fg_index k = 0; k < clause->element_count; k++) {
    const int dimension = fg_element_block(mesh, clause->elements[k])->dimension;
    if (dimension > top) top = dimension, kept = 0;
    if (dimension == top) clause->elements[kept++] = clause->elements[k];
  }
  clause->element_count = kept;
}

fg_status fg_place_clause(const fg_structure *structure, bool top_only, fg_clause *clause,
                          fg_context *context) {
  const fg_mesh *mesh = structure->mesh;
  if (clause->is_everything) {
    clause->element_count = structure->element_count;
    clause->elements = structure->elements;
    return FG_OK;
  }
  if (top_only) keep_top_dimension(mesh, clause);
  for (fg_index k = 0; k < clause->element_count; k++) {
    FG_EACH_ROW(node, &mesh->element_nodes, clause->elements[k]) {
      const double *xyz = mesh->xyz[*node];
      if (!structure->has_node[*node])
        return fg_refuse(clause, context, FG_BAD_INPUT,
                         "node " FG_TAG " is not in the structure; it is at (%g, %g, %g): split "
                         "the curve there or embed the group in the mesh, or leave it out",
                         mesh->node_tag[*node], xyz[0], xyz[1], xyz[2]);
    }
  }
  return FG_OK;
}

fg_status fg_update_shape(const fg_mesh *mesh, fg_index element, fg_pool *pool, fg_shape *shape,
                          fg_index *of, fg_context *context) {
  const fg_mesh_block *kind = fg_element_block(mesh, element);
  if (shape->nodes == kind->nodes_each && fg_element_block(mesh, *of)->family == kind->family &&
      fg_element_block(mesh, *of)->order == kind->order)
    return FG_OK;
  *of = element;
  return fg_shape_create(mesh, element, pool, shape, context);
}

double fg_sample_measure(const fg_shape *shape, const fg_sample *sample, const fg_mesh *mesh,
                         fg_index element, double normal[3]) {
  double tangent[3][3];
  fg_shape_tangents(shape, sample, mesh, fg_element_nodes(mesh, element), tangent);
  fg_cross(tangent[0], shape->dimension == 1 ? (const double[]){0, 0, 1} : tangent[1], normal);
  const double measures[] = {1, fg_norm(tangent[0]), fg_norm(normal),
                             fabs(fg_dot(normal, tangent[2]))};
  fg_normalise(normal);
  return sample->weight * measures[shape->dimension];
}

/* Each node's share of an element's measure is the integral of its shape function. If that is
 * negative anywhere, the shares go by the squares (Hinton, Rock and Zienkiewicz, 1976). */
static void share_measure(const fg_mesh *mesh, fg_index element, const fg_shape *shape,
                          double *share) {
  const double noise = 1e-12; /* a corner of a quadratic triangle has no share */
  double squares[FG_MOST_NODES], measure = 0, square_sum = 0, least = 0;
  for (int k = 0; k < shape->nodes; k++) share[k] = squares[k] = 0;
  for (int q = 0; q < shape->for_mass.count; q++) {
    const fg_sample *sample = &shape->for_mass.sample[q];
    const double weight = fg_sample_measure(shape, sample, mesh, element, (double[3]){0});
    measure += weight;
    for (int k = 0; k < shape->nodes; k++) {
      share[k] += weight * sample->value[k];
      squares[k] += weight * sample->value[k] * sample->value[k];
    }
  }
  for (int k = 0; k < shape->nodes; k++) square_sum += squares[k], least = fmin(least, share[k]);
  for (int k = 0; k < shape->nodes; k++)
    if (least < -noise * measure)
      share[k] = measure * squares[k] / square_sum;
    else if (share[k] < noise * measure)
      share[k] = 0;
}

static fg_status lump_clause(const fg_structure *structure, fg_clause *clause, int width,
                             double *values, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = structure->mesh;
  fg_pool pool = {0};
  fg_shape shape = {0};
  fg_index shaped = 0;
  FG_TRY(fg_require_values(clause, context));
  FG_EACH_TERM(term, clause) {
    const fg_span word = fg_term_word(clause, term);
    if (term->value < 0)
      FG_TRY(fg_refuse(clause, context, FG_BAD_OPTION, "%.*s=%g must be positive", word.length,
                       word.first, term->value));
  }
  FG_TRY(fg_place_clause(structure, true, clause, context));
  for (fg_index k = 0; k < clause->element_count; k++) {
    const fg_index element = clause->elements[k], *nodes = fg_element_nodes(mesh, element);
    double share[FG_MOST_NODES];
    FG_TRY(fg_update_shape(mesh, element, &pool, &shape, &shaped, context));
    share_measure(mesh, element, &shape, share);
    FG_EACH_TERM(term, clause) {
      for (int n = 0; n < shape.nodes; n++)
        values[(fg_offset)nodes[n] * width + term->word] += share[n] * term->value;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_read_lumped(const fg_structure *structure, const fg_texts *texts, fg_section section,
                         const char *words, int width, fg_pool *pool, double **values,
                         fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  *values = NULL;
  FG_TRY(fg_read_section(structure->mesh, texts, section, words, &clauses, context));
  if (clauses.count == 0) goto done;
  *values = fg_take_zeroed(pool, structure->mesh->node_count, width * sizeof **values);
  if (!*values) FG_TRY(fg_no_memory(context));
  FG_EACH_CLAUSE(clause, &clauses) FG_TRY(lump_clause(structure, clause, width, *values, context));
done:
  fg_pool_free(&clauses.pool);
  return status;
}
