#include "analysis/force.h"

#include "base/arrays.h"
#include "statics/basis/basis.h"

#include <omp.h>

/* G is far larger than K, too large to be ordered well in the time that K takes to solve. So the
 * nodes are ordered instead. An element goes with the first of its nodes to be eliminated, and a
 * self-stress with the lowest node of the elimination tree that is above all of its elements: a
 * separator of the nodes then gives a separator of G. */
typedef struct elimination {
  fg_index *parent, *size; /* for each position in the order of the nodes */
  fg_index *position;      /* for each element */
  fg_index *element_rank;  /* by position */
} elimination;

static fg_status place_elements(const fg_structure *structure, fg_pool *pool, elimination *tree,
                                fg_context *context) {
  fg_status status = FG_OK;
  const fg_index nodes = structure->mesh->node_count, elements = structure->element_count;
  fg_index *order = fg_take(pool, FG_MAX(nodes, elements), sizeof *order);
  fg_index *rank = fg_take(pool, nodes, sizeof *rank);
  uint64_t *keys = fg_take(pool, elements, sizeof *keys);
  tree->parent = fg_take(pool, nodes, sizeof *tree->parent);
  tree->size = fg_take_filled(pool, nodes, 1);
  tree->position = fg_take_filled(pool, elements, nodes);
  tree->element_rank = fg_take(pool, elements, sizeof *tree->element_rank);
  FG_TRY(fg_pool_check(pool, context));
  FG_TRY(fg_order_for_elimination(structure, order, tree->parent, context));
  fg_invert(order, nodes, rank);
  for (fg_index k = 0; k < nodes; k++)
    if (tree->parent[k] != FG_NONE) tree->size[tree->parent[k]] += tree->size[k];
  for (fg_index e = 0; e < elements; e++)
    for (int k = 0; k < fg_element_size(structure->mesh, structure->elements[e]); k++)
      tree->position[e] = FG_MIN(tree->position[e], rank[fg_structure_nodes(structure, e)[k]]);
  for (fg_index e = 0; e < elements; e++) keys[e] = (uint64_t)tree->position[e];
  FG_TRY(fg_order_by_key(keys, elements, order, context));
  fg_invert(order, elements, tree->element_rank);
done:
  return status;
}

/* The lowest and the highest label among the elements of each column of B1. */
static fg_status find_ranges(const fg_force_method *method, const fg_index *label, fg_pool *pool,
                             fg_index **low, fg_index **high, fg_context *context) {
  const fg_sparse *basis = &method->basis;
  const fg_index *first_force = method->statics.first_force;
  fg_index *of_force = fg_take_filled(pool, basis->rows, 0); /* links go with the first part */
  *low = fg_take_filled(pool, basis->columns, INT32_MAX);
  *high = fg_take_filled(pool, basis->columns, 0);
  if (pool->failed) return fg_no_memory(context);
  for (fg_index e = 0; e < method->unheld.element_count; e++)
    for (fg_index f = first_force[e]; f < first_force[e + 1]; f++) of_force[f] = label[e];
  for (fg_index j = 0; j < basis->columns; j++)
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++) {
      (*low)[j] = FG_MIN((*low)[j], of_force[basis->index[k]]);
      (*high)[j] = FG_MAX((*high)[j], of_force[basis->index[k]]);
    }
  return FG_OK;
}

/* In a postorder, the lowest ancestor of both is the first ancestor of `low` that is late enough.
 * Of the self-stresses there, those that touch only small subtrees go first. */
static uint64_t find_turn(const elimination *tree, fg_index low, fg_index high) {
  fg_index below = 0;
  while (low != high) {
    fg_index *lower = low < high ? &low : &high;
    below = FG_MAX(below, tree->size[*lower]);
    *lower = tree->parent[*lower] == FG_NONE ? FG_MAX(low, high) : tree->parent[*lower];
  }
  return (uint64_t)low << 32 | (uint64_t)below;
}

static fg_status order_stresses(fg_force_method *method, const elimination *tree, fg_pool *pool,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_index *low, *high;
  const fg_index count = method->basis.columns;
  uint64_t *turn = fg_take(pool, count, sizeof *turn);
  method->order = fg_take(&method->pool, count, sizeof *method->order);
  FG_TRY(fg_pool_check(&method->pool, context));
  FG_TRY(find_ranges(method, tree->position, pool, &low, &high, context));
  for (fg_index j = 0; j < count; j++) turn[j] = find_turn(tree, low[j], high[j]);
  FG_TRY(fg_order_by_key(turn, count, method->order, context));
done:
  return status;
}

static fg_status find_basis(fg_force_method *method, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_statics held = {&method->model->structure, method->statics.first_force,
                     .ends = method->statics.ends};
  elimination tree = {0};
  const fg_structure *structure = held.structure;
  if (!fg_structure_is_skeletal(structure))
    FG_TRY(place_elements(structure, &pool, &tree, context));

  FG_TRY(fg_statics_find_basis(&held, tree.element_rank, context));
  method->basis = held.basis;
  held.basis = (fg_sparse){0};
  if (tree.parent) FG_TRY(order_stresses(method, &tree, &pool, context));
done:
  fg_statics_free(&held);
  fg_pool_free(&pool);
  return status;
}

static fg_status find_f_and_b0(fg_force_method *method, fg_context *context) {
  fg_status status = FG_OK;
  FG_TRY(fg_statics_form_equilibrium(&method->statics, context));
  FG_TRY(fg_assemble_flexibility(method->model, &method->statics, &method->flexibility, context));
  FG_TRY(fg_primary_create(method->model, &method->statics, &method->primary, context));
done:
  return status;
}

/* B1 does not depend on the others, and takes about as long. */
static fg_status find_matrices(fg_force_method *method, fg_context *context) {
  fg_status status = FG_OK, other = FG_OK;
  fg_context worker = {.threads = 1};
#pragma omp parallel num_threads(FG_MIN(fg_threads(context), 2))
  {
    if (omp_get_thread_num() == 0) status = find_basis(method, context);
    if (omp_get_thread_num() == omp_get_num_threads() - 1) other = find_f_and_b0(method, &worker);
  }
  return status == FG_OK ? fg_context_adopt(context, &worker, other) : status;
}

fg_status fg_force_create(const fg_model *model, fg_force_method *method, fg_context *context) {
  fg_status status = FG_OK;
  *method = (fg_force_method){.model = model, .unheld = model->structure};
  method->unheld.equation_count = model->places;
  method->unheld.equation = fg_take_identity(&method->pool, model->places);
  FG_TRY(fg_pool_check(&method->pool, context));
  FG_TRY(fg_statics_choose_forces(&method->unheld, &method->statics, context));
  FG_TRY(find_matrices(method, context));
  FG_TRY(fg_force_make_room(method, context));
done:
  return status;
}

fg_status fg_force_make_room(fg_force_method *method, fg_context *context) {
  const fg_index forces = FG_MAX(method->basis.rows, 1); /* no method has more unknowns */
  const int widest = method->model->widest;
  double **vectors[] = {&method->gaps, &method->change, &method->deformation, &method->unknowns,
                        &method->incompatible};
  for (size_t k = 0; k < FG_COUNT(vectors); k++)
    fg_reserve(&method->pool, vectors[k], forces, sizeof(double));
  fg_reserve(&method->pool, &method->block, widest * widest, sizeof *method->block);
  return fg_pool_check(&method->pool, context);
}

void fg_force_free(fg_force_method *method) {
  fg_statics_free(&method->statics);
  fg_sparse_free(&method->flexibility);
  fg_sparse_free(&method->basis);
  fg_sparse_free(&method->stiffness);
  fg_primary_free(&method->primary);
  fg_pool_free(&method->pool);
}

/* A column for each element: the self-stresses that load it, which G couples to each other. */
static fg_status list_cliques(const fg_force_method *method, fg_sparse *cliques,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse owners = {0}, elements = {0};
  const fg_index forces = method->basis.rows;
  FG_TRY(fg_sparse_create(method->unheld.element_count, forces, forces, false, &owners, context));
  for (fg_index f = 0, e = 0; f < forces; f++) {
    e += f == method->statics.first_force[e + 1];
    owners.index[f] = e;
    owners.start[f + 1] = f + 1;
  }
  FG_TRY(fg_sparse_multiply(&owners, &method->basis, &elements, context));
  FG_TRY(fg_sparse_transpose(&elements, cliques, context));
done:
  fg_sparse_free(&owners);
  fg_sparse_free(&elements);
  return status;
}

/* If rounding has left G indefinite, its diagonal is raised by the first of these fractions, and
 * then by tenfold more each time, up to the second. The iterations make up for that. */
static const double least_shift = 1e-15, greatest_shift = 1e-9;

/* After a factorisation that ended with `status`: whether G is ready for another try. */
static bool raise_diagonal(fg_status status, fg_sparse *g, double *shift) {
  *shift = FG_MAX(10 * *shift, least_shift);
  if (status != FG_FAILED || *shift > greatest_shift) return false;
  for (fg_index j = 0; j < g->columns; j++)
    for (fg_offset k = g->start[j]; k < g->start[j + 1]; k++)
      if (g->index[k] == j) g->value[k] *= 1 + *shift;
  return true;
}

/* Puts the columns of B1 in their order of elimination, so that G is formed as CHOLMOD needs it. */
static fg_status factorise_in_order(fg_force_method *method, fg_cholesky *factor,
                                    fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse cliques = {0}, g = {0}, unordered = {0};
  FG_TRY(list_cliques(method, &cliques, context));
  FG_TRY(fg_cholesky_plan(&cliques, method->order, factor, context));
  unordered = method->basis;
  FG_TRY(fg_sparse_select(&unordered, unordered.rows, NULL, unordered.columns, method->order,
                          &method->basis, context));
  fg_sparse_free(&unordered);
  FG_TRY(fg_project(&method->flexibility, &method->basis, true, &g, context));
  double shift = 0;
  do status = fg_cholesky_finish(&g, factor, context);
  while (raise_diagonal(status, &g, &shift));
done:
  fg_sparse_free(&cliques);
  fg_sparse_free(&unordered);
  fg_sparse_free(&g);
  return status;
}

fg_status fg_force_factorise(fg_force_method *method, const fg_index *part, fg_system *system,
                             fg_context *context) {
  if (!part && method->order) return factorise_in_order(method, &system->interface, context);
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse g = {0};
  FG_TRY(fg_project(&method->flexibility, &method->basis, false, &g, context));
  bool *couples = NULL;
  if (part) {
    fg_index *low, *high;
    couples = fg_take(&pool, g.columns, sizeof *couples);
    FG_TRY(find_ranges(method, part, &pool, &low, &high, context));
    for (fg_index j = 0; j < g.columns; j++) couples[j] = low[j] < high[j];
  }
  double shift = 0;
  do {
    fg_system_free(system);
    status = part ? fg_system_condense(&g, couples, 1, 1, system, context)
                  : fg_cholesky_create(&g, NULL, &system->interface, context);
  } while (raise_diagonal(status, &g, &shift));
done:
  fg_sparse_free(&g);
  fg_pool_free(&pool);
  return status;
}
