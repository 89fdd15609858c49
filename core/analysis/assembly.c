#include "analysis/assembly.h"

#include "analysis/flexibility.h"
#include "base/arrays.h"
#include "sparse/cholesky.h"
#include "structure/beam.h"
#include "structure/releases.h"

#include <string.h>

/* A column for each node: those that share an element with it, itself included. */
static fg_status couple_nodes(const fg_structure *structure, fg_sparse *coupled,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse nodes = {0}, elements = {0};
  FG_TRY(fg_mesh_incidence(structure->mesh, structure->element_count, structure->elements, &nodes,
                           context));
  FG_TRY(fg_sparse_transpose(&nodes, &elements, context));
  FG_TRY(fg_sparse_multiply(&nodes, &elements, coupled, context));
done:
  fg_sparse_free(&nodes);
  fg_sparse_free(&elements);
  return status;
}

fg_status fg_order_for_elimination(const fg_structure *structure, fg_index *order, fg_index *parent,
                                   fg_context *context) {
  fg_sparse coupled = {0};
  fg_status status = couple_nodes(structure, &coupled, context);
  if (status == FG_OK) status = fg_cholesky_order(&coupled, order, parent, context);
  fg_sparse_free(&coupled);
  return status;
}

/* With hinges, the equations themselves are coupled, in place of the nodes. */
static fg_status lay_out_hinged(const fg_model *model, fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse cliques = {0}, elements = {0};
  const fg_structure *structure = &model->structure;
  FG_TRY(fg_sparse_create(structure->equation_count, 0, 0, true, &cliques, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    static const double zeros[FG_MEMBER_PLACES];
    fg_index rows[FG_MEMBER_PLACES], count = 0;
    const int size = fg_model_places(model, e, rows);
    for (int i = 0; i < size; i++) count += (rows[count] = structure->equation[rows[i]]) != FG_NONE;
    FG_TRY(fg_sparse_append(&cliques, count, rows, zeros, context));
  }
  FG_TRY(fg_sparse_transpose(&cliques, &elements, context));
  FG_TRY(fg_sparse_multiply(&cliques, &elements, matrix, context));
  for (fg_index j = 0; j < matrix->columns; j++)
    fg_sort_indices(matrix->index + matrix->start[j], fg_sparse_length(matrix, j));
done:
  fg_sparse_free(&cliques);
  fg_sparse_free(&elements);
  return status;
}

/* Rows ascend, and the columns of one node have the same rows. */
static fg_status lay_out(const fg_structure *structure, fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse coupled = {0};
  const int freedoms = structure->freedoms;
  FG_TRY(couple_nodes(structure, &coupled, context));
  FG_TRY(fg_sparse_create(structure->equation_count, structure->equation_count,
                          fg_sparse_count(&coupled) * freedoms * freedoms, true, matrix, context));
  fg_offset count = 0;
  for (fg_index node = 0; node < coupled.columns; node++) {
    fg_sort_indices(coupled.index + coupled.start[node], fg_sparse_length(&coupled, node));
    for (int d = 0; d < freedoms; d++) {
      const fg_index column = structure->equation[node * freedoms + d];
      if (column == FG_NONE) continue;
      for (fg_offset k = coupled.start[node]; k < coupled.start[node + 1]; k++)
        for (int i = 0; i < freedoms; i++) {
          const fg_index row = structure->equation[coupled.index[k] * freedoms + i];
          if (row != FG_NONE) matrix->index[count++] = row;
        }
      matrix->start[column + 1] = count;
    }
  }
  memset(matrix->value, 0, (size_t)count * sizeof *matrix->value);
done:
  fg_sparse_free(&coupled);
  return status;
}

fg_status fg_assemble(const fg_model *model,
                      void (*element_matrix)(const fg_model *, fg_index, double *),
                      fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = &model->structure;
  double *local = fg_take(&pool, model->widest * model->widest, sizeof *local);
  fg_index *depth = fg_take(&pool, structure->equation_count, sizeof *depth); /* in one column */
  FG_TRY(structure->hinge_count > 0 ? lay_out_hinged(model, matrix, context)
                                    : lay_out(structure, matrix, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    if (e % 16384 == 0)
      FG_TRY(fg_progress(context, "assembling", (double)e / structure->element_count));
    fg_index rows[FG_MOST_FREEDOMS], node = FG_NONE;
    const int size = fg_model_places(model, e, rows);
    for (int i = 0; i < size; i++) rows[i] = structure->equation[rows[i]];
    element_matrix(model, e, local);
    for (int j = 0; j < size; j++) {
      if (rows[j] == FG_NONE) continue;
      const fg_offset first = matrix->start[rows[j]];
      if (node != j / structure->freedoms || structure->hinge_count > 0)
        for (fg_index k = 0; k < fg_sparse_length(matrix, rows[j]); k++)
          depth[matrix->index[first + k]] = k;
      node = j / structure->freedoms;
      for (int i = 0; i < size; i++)
        if (rows[i] != FG_NONE) matrix->value[first + depth[rows[i]]] += local[j * size + i];
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

void fg_element_balance(const fg_model *model, const fg_statics *statics, fg_index e, int stride,
                        double *columns) {
  const fg_sparse *a = &statics->equilibrium;
  fg_index places[FG_MOST_FREEDOMS];
  const int size = fg_model_places(model, e, places);
  for (fg_index f = statics->first_force[e]; f < statics->first_force[e + 1]; f++) {
    memset(columns, 0, (size_t)stride * sizeof *columns);
    for (fg_offset k = a->start[f]; k < a->start[f + 1]; k++)
      for (int i = 0; i < size; i++)
        if (places[i] == a->index[k]) columns[i] = a->value[k];
    columns += stride;
  }
}

fg_status fg_assemble_flexibility(const fg_model *model, const fg_statics *statics,
                                  fg_sparse *flexibility, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = &model->structure;
  const fg_index total = statics->equilibrium.columns;
  double *work = fg_take(&pool, FG_FLEXIBILITY_WORK * model->widest * model->widest, sizeof *work);
  FG_TRY(fg_sparse_create(total, total, 0, true, flexibility, context));
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index first = statics->first_force[e], forces = statics->first_force[e + 1] - first;
    fg_offset at = flexibility->start[first];
    FG_TRY(fg_sparse_reserve(flexibility, at + forces * forces, context));
    if (fg_structure_is_skeletal(structure)) {
      fg_beam_law(model, e, true, flexibility->value + at);
    } else {
      if (!fg_element_flexibility(model, statics, e, work, flexibility->value + at))
        FG_TRY(fg_fail(context, FG_BAD_INPUT,
                       "element " FG_TAG " is too distorted to have a flexibility; remake the "
                       "mesh, or use the displacement method",
                       structure->mesh->element_tag[structure->elements[e]]));
    }
    for (fg_index f = first; f < first + forces; f++) {
      for (fg_index g = first; g < first + forces; g++) flexibility->index[at++] = g;
      flexibility->start[f + 1] = at;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

/* A sparse vector in dense arrays, which stay zero between uses. */
typedef struct accumulator {
  fg_index count, *index;
  double *value;
  bool *is_used;
} accumulator;

static accumulator take_accumulator(fg_pool *pool, fg_index size) {
  return (accumulator){0, fg_take(pool, size, sizeof(fg_index)),
                       fg_take_zeroed(pool, size, sizeof(double)),
                       fg_take_zeroed(pool, size, sizeof(bool))};
}

/* Adds a multiple of a column, back from its end as far as the first row above `first`. */
static void accumulate(accumulator *sum, const fg_sparse *matrix, fg_index column, double factor,
                       fg_index first) {
  for (fg_offset k = matrix->start[column + 1] - 1; k >= matrix->start[column]; k--) {
    const fg_index row = matrix->index[k];
    if (row < first) break;
    if (!sum->is_used[row]) sum->index[sum->count++] = row;
    sum->is_used[row] = true;
    sum->value[row] += factor * matrix->value[k];
  }
}

static double take_entry(accumulator *sum, fg_index row) {
  const double value = sum->value[row];
  sum->value[row] = 0;
  sum->is_used[row] = false;
  return value;
}

fg_status fg_project(const fg_sparse *matrix, const fg_sparse *basis, bool lower,
                     fg_sparse *projected, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse rows = {0};
  const fg_index size = basis->columns;
  accumulator inner = take_accumulator(&pool, basis->rows), outer = take_accumulator(&pool, size);
  FG_TRY(fg_sparse_create(size, size, 0, true, projected, context));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_sparse_transpose(basis, &rows, context));
  fg_offset count = 0;
  for (fg_index j = 0; j < size; j++) {
    inner.count = outer.count = 0;
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++)
      accumulate(&inner, matrix, basis->index[k], basis->value[k], 0);
    for (fg_index k = 0; k < inner.count; k++)
      accumulate(&outer, &rows, inner.index[k], take_entry(&inner, inner.index[k]), lower ? j : 0);
    FG_TRY(fg_sparse_reserve(projected, count + outer.count, context));
    for (fg_index k = 0; k < outer.count; k++) {
      projected->index[count] = outer.index[k];
      projected->value[count++] = take_entry(&outer, outer.index[k]);
    }
    projected->start[j + 1] = count;
  }
done:
  fg_sparse_free(&rows);
  fg_pool_free(&pool);
  return status;
}
