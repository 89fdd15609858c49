#include "statics/basis/named.h"

#include "base/arrays.h"
#include "graph/graph.h"
#include "sparse/null_basis.h"
#include "statics/basis/basis.h"
#include "statics/skeletal/stresses.h"

/* Each works on A, or on a truss. */
static const struct named_method {
  fg_status (*of_matrix)(const fg_sparse *, fg_sparse *, fg_context *);
  fg_status (*of_truss)(const fg_structure *, fg_sparse *, fg_context *);
} methods[] = {[FG_NULL_LU] = {.of_matrix = fg_lu_null_basis},
               [FG_NULL_QR] = {.of_matrix = fg_qr_null_basis},
               [FG_NULL_TURNBACK] = {.of_matrix = fg_turnback_null_basis},
               [FG_NULL_MATCHING] = {.of_matrix = fg_matching_null_basis},
               [FG_NULL_FUNDAMENTAL] = {.of_truss = fg_fundamental_cycles},
               [FG_NULL_GENERALISED] = {.of_truss = fg_generalised_cycles},
               [FG_NULL_ASSOCIATE] = {.of_truss = fg_associate_cycles}};

/* Orders the columns of a frame's A by a shortest route tree from its supports, as Kaveh does. */
static fg_status order_from_ground(const fg_statics *statics, fg_index *order,
                                   fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = statics->structure;
  const fg_index nodes = structure->mesh->node_count, forces = fg_force_count(statics);
  fg_sparse members = {0};
  fg_graph graph = {0};
  fg_index roots = 0;
  FG_TRY(fg_mesh_incidence(structure->mesh, structure->element_count, structure->elements, &members,
                           context));
  FG_TRY(fg_graph_from_cliques(&members, &graph, context));
  fg_index *queue = fg_take(&graph.pool, nodes, sizeof *queue);
  fg_index *rank = fg_take_filled(&graph.pool, nodes, FG_NONE);
  uint64_t *keys = fg_take(&graph.pool, forces, sizeof *keys);
  FG_TRY(fg_pool_check(&graph.pool, context));
  for (fg_index node = 0; node < nodes; node++)
    if (fg_held_freedoms(structure, node) > 0) rank[queue[roots++] = node] = 0;
  fg_invert(queue, fg_graph_search(&graph, roots, queue, rank), rank);
  for (fg_index column = 0; column < forces; column++) {
    const fg_index *ends = statics->ends[fg_force_of_column(statics, column)];
    const uint32_t from = (uint32_t)rank[ends[0]], to = (uint32_t)rank[ends[1]];
    keys[column] = (uint64_t)FG_MAX(from, to) << 32 | FG_MIN(from, to);
  }
  status = fg_order_by_key(keys, forces, order, context);
done:
  fg_sparse_free(&graph);
  fg_sparse_free(&members);
  return status;
}

fg_status fg_statics_named_basis(fg_statics *statics, fg_null_method method, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = statics->structure;
  const fg_sparse *a = &statics->equilibrium;
  fg_sparse *basis = &statics->basis, ordered = {0};
  fg_pool pool = {0};
  fg_index *column_of = fg_take_identity(&pool, a->columns); /* each row of the method's basis */
  FG_TRY(fg_pool_check(&pool, context));
  if (methods[method].of_truss) {
    const fg_span name = fg_choice_name(FG_NULL_BASIS_METHODS, (int)method);
    if (structure->kind != FG_TRUSS)
      FG_TRY(
          fg_fail(context, FG_BAD_OPTION,
                  "the method %.*s is for trusses; choose the structure truss, or another method",
                  name.length, name.first));
    fg_invert(statics->force_order, a->columns, column_of);
    FG_TRY(fg_sparse_create(a->columns, 0, 0, true, basis, context));
    FG_TRY(methods[method].of_truss(structure, basis, context));
  } else if (method == FG_NULL_TURNBACK && structure->kind == FG_FRAME && structure->held_count) {
    FG_TRY(order_from_ground(statics, column_of, context));
    FG_TRY(fg_sparse_select(a, a->rows, NULL, a->columns, column_of, &ordered, context));
    FG_TRY(methods[method].of_matrix(&ordered, basis, context));
  } else {
    FG_TRY(methods[method].of_matrix(a, basis, context));
  }
  for (fg_offset k = 0; k < fg_sparse_count(basis); k++)
    basis->index[k] = column_of[basis->index[k]];
  status = fg_statics_adopt_basis(statics, context);
done:
  fg_sparse_free(&ordered);
  fg_pool_free(&pool);
  return status;
}
