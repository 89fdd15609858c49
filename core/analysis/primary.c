#include "analysis/primary.h"

#include "analysis/unlock.h"
#include "mesh/mesh_graph.h"
#include "statics/bodies.h"

#include <math.h>
#include <string.h>

int fg_rigid_motions(const fg_structure *structure, fg_index origin, fg_index node, int d,
                     double motions[FG_DIRECTIONS]) {
  fg_body body = {.radius = structure->kind == FG_FRAME ? structure->lever : structure->size};
  memcpy(body.centre, structure->mesh->xyz[origin], sizeof body.centre);
  fg_body_motion(structure, &body, structure->mesh->xyz[node], structure->direction[d], motions);
  return structure->dimension == 2 ? 3 : 6;
}

typedef struct builder {
  const fg_model *model;
  fg_primary *primary;
  fg_index **slots_of; /* for each element: the slot of each of its freedoms */
  fg_index *body_at;   /* for each place: the last body to reach it */
  fg_index *port_of;   /* for each place: its column of `ports` in the first body to reach it */
  fg_sparse ports;     /* a unit load on one place of one body: its slot, and its resultants */
  fg_sparse joins;     /* for each link: the ports on which it acts */
  fg_index body, origin;
  double *work;
  fg_pool pool;
} builder;

/* The largest entry from column `step` on, in the first row that must be a pivot, or else in any.
 */
static void choose_pivot(const double *columns, int stride, int size, int forces, int step,
                         const bool *must, int *row, int *column) {
  int first = 0;
  while (first < size && !must[first]) first++;
  const int low = first < size ? first : 0, high = first < size ? first + 1 : size;
  *row = low, *column = step;
  double largest = 0;
  for (int j = step; j < forces; j++)
    for (int i = low; i < high; i++)
      if (fabs(columns[j * stride + i]) > largest)
        largest = fabs(columns[j * stride + i]), *row = i, *column = j;
}

/* Gauss-Jordan elimination on the columns of the element's part of A, stacked on an identity. Its
 * pivots are the element's own slots, and they include each freedom that the parent lacks. */
static void hang_element(builder *b, fg_index e, fg_index *slots) {
  const fg_statics *statics = b->primary->statics;
  const fg_structure *structure = &b->model->structure;
  const int size = fg_element_size(structure->mesh, structure->elements[e]) * structure->freedoms;
  const int forces = statics->first_force[e + 1] - statics->first_force[e], stride = size + forces;
  double *columns = b->work, unit[2 * FG_MOST_FREEDOMS];
  bool must[FG_MOST_FREEDOMS];
  fg_element_balance(b->model, statics, e, stride, columns);
  for (int j = 0; j < forces; j++) columns[j * stride + size + j] = 1;
  for (int i = 0; i < size; i++) must[i] = slots[i] == FG_NONE;
  for (int step = 0; step < forces; step++) {
    int row, column;
    choose_pivot(columns, stride, size, forces, step, must, &row, &column);
    must[row] = false;
    slots[row] = statics->first_force[e] + step;
    const double pivot = columns[column * stride + row];
    for (int i = 0; i < stride; i++) unit[i] = columns[column * stride + i] / pivot;
    memmove(columns + column * stride, columns + step * stride, (size_t)stride * sizeof *unit);
    for (int j = 0; j < forces; j++) {
      const double share = columns[j * stride + row];
      for (int i = 0; share != 0 && i < stride; i++) columns[j * stride + i] -= share * unit[i];
    }
    memcpy(columns + step * stride, unit, (size_t)stride * sizeof *unit);
  }
  for (int j = 0; j < forces; j++)
    memcpy(b->primary->inverse[e] + j * forces, columns + j * stride + size,
           (size_t)forces * sizeof *unit);
}

/* The body has reached a place: a support there, or an earlier body, makes a link. */
static fg_status add_port(builder *b, fg_index place, fg_index slot, fg_context *context) {
  const fg_structure *structure = &b->model->structure;
  double values[1 + FG_DIRECTIONS] = {1};
  fg_index rows[1 + FG_DIRECTIONS] = {slot};
  const int motions = fg_rigid_motions(structure, b->origin, place / structure->freedoms,
                                       place % structure->freedoms, values + 1);
  for (int m = 0; m < motions; m++) rows[1 + m] = b->primary->first_motion + b->body * motions + m;
  const fg_index pair[] = {b->ports.columns, b->port_of[place]};
  const bool shared = pair[1] != FG_NONE, held = structure->held[place];
  b->body_at[place] = b->body;
  if (!shared) b->port_of[place] = pair[0];
  const fg_status status = fg_sparse_append(&b->ports, 1 + motions, rows, values, context);
  if (status != FG_OK || !(shared || held)) return status;
  return fg_sparse_append(&b->joins, held ? 1 : 2, pair, (const double[]){1, -1}, context);
}

static fg_status add_element(builder *b, fg_index e, fg_index parent, fg_context *context) {
  fg_status status = FG_OK;
  fg_primary *primary = b->primary;
  const fg_sparse *a = &primary->statics->equilibrium;
  const fg_index *first_force = primary->statics->first_force + e;
  const fg_index forces = first_force[1] - first_force[0];
  fg_index places[FG_MOST_FREEDOMS], above[FG_MOST_FREEDOMS];
  const int size = fg_model_places(b->model, e, places);
  const int size_above = parent == FG_NONE ? 0 : fg_model_places(b->model, parent, above);
  fg_index *slots = b->slots_of[e];
  for (int i = 0; i < size; i++) {
    slots[i] = parent == FG_NONE ? a->columns : FG_NONE;
    for (int j = 0; j < size_above; j++)
      if (above[j] == places[i]) slots[i] = b->slots_of[parent][j];
  }
  hang_element(b, e, slots);
  for (fg_offset k = a->start[first_force[0]]; k < a->start[first_force[0] + forces]; k++)
    for (int i = 0; i < size; i++)
      if (places[i] == a->index[k]) primary->slot[k] = slots[i];
  for (int i = 0; i < size; i++)
    if (b->body_at[places[i]] != b->body) FG_TRY(add_port(b, places[i], slots[i], context));
done:
  return status;
}

static fg_status grow_trees(builder *b, fg_context *context) {
  fg_status status = FG_OK;
  fg_graph graph = {0};
  const fg_structure *structure = &b->model->structure;
  fg_primary *primary = b->primary;
  fg_index *level = fg_take_filled(&b->pool, structure->element_count, FG_NONE);
  FG_TRY(fg_pool_check(&b->pool, context));
  FG_TRY(fg_associate_graph(structure->mesh, structure->element_count, structure->elements, &graph,
                            context));
  for (fg_index root = 0; root < structure->element_count; root++) {
    if (level[root] != FG_NONE) continue;
    fg_index *queue = primary->sweep + primary->sweep_count;
    queue[0] = root;
    const fg_index count = fg_graph_search(&graph, 1, queue, level);
    b->origin = fg_structure_nodes(structure, root)[0];
    for (fg_index k = 0; k < count; k++) {
      fg_index e = queue[k], parent = FG_NONE;
      for (fg_offset n = graph.start[e]; n < graph.start[e + 1] && parent == FG_NONE; n++)
        if (level[graph.index[n]] < level[e]) parent = graph.index[n];
      FG_TRY(add_element(b, e, parent, context));
    }
    primary->sweep_count += count;
    b->body++;
  }
done:
  fg_sparse_free(&graph);
  return status;
}

/* Takes the arrays of each element. */
static fg_status share_out(builder *b, fg_context *context) {
  const fg_structure *structure = &b->model->structure;
  fg_primary *primary = b->primary;
  const fg_index *first = primary->statics->first_force, count = structure->element_count;
  const int widest = b->model->widest;
  primary->sweep = fg_take(&primary->pool, count, sizeof *primary->sweep);
  primary->inverse = fg_take(&primary->pool, count, sizeof *primary->inverse);
  primary->slot =
      fg_take(&primary->pool, fg_sparse_count(&primary->statics->equilibrium), sizeof(fg_index));
  fg_offset area = 0;
  for (fg_index e = 0; e < count; e++)
    area += (first[e + 1] - first[e]) * (first[e + 1] - first[e]);
  double *inverses = fg_take(&primary->pool, area, sizeof *inverses);
  fg_index *slots =
      fg_take(&b->pool, first[count] + (fg_offset)FG_DIRECTIONS * count, sizeof *slots);
  b->slots_of = fg_take(&b->pool, count, sizeof *b->slots_of);
  b->body_at = fg_take_filled(&b->pool, b->model->places, FG_NONE);
  b->port_of = fg_take_filled(&b->pool, b->model->places, FG_NONE);
  b->work = fg_take(&b->pool, 2 * widest * widest, sizeof *b->work);
  if (primary->pool.failed || b->pool.failed) return fg_no_memory(context);
  for (fg_index e = 0; e < count; e++) {
    primary->inverse[e] = inverses;
    inverses += (first[e + 1] - first[e]) * (first[e + 1] - first[e]);
    b->slots_of[e] = slots + first[e] + (fg_offset)FG_DIRECTIONS * e;
  }
  return FG_OK;
}

static fg_status link_bodies(const fg_model *model, fg_primary *primary, fg_context *context) {
  fg_status status = FG_OK;
  builder b = {.model = model, .primary = primary};
  FG_TRY(share_out(&b, context));
  FG_TRY(fg_sparse_create(0, 0, 0, true, &b.ports, context));
  FG_TRY(fg_sparse_create(0, 0, 0, true, &b.joins, context));
  FG_TRY(grow_trees(&b, context));
  b.ports.rows = primary->first_motion + b.body * (model->structure.dimension == 2 ? 3 : 6);
  b.joins.rows = b.ports.columns;
  FG_TRY(fg_sparse_multiply(&b.ports, &b.joins, &primary->links, context));
  const fg_index no_port = b.ports.columns;
  FG_TRY(fg_sparse_append(&b.ports, 0, NULL, NULL, context));
  for (fg_index place = 0; place < model->places; place++)
    if (model->structure.equation[place] == FG_NONE) b.port_of[place] = no_port;
  FG_TRY(fg_sparse_select(&b.ports, b.ports.rows, NULL, model->places, b.port_of, &primary->loading,
                          context));
done:
  fg_sparse_free(&b.ports);
  fg_sparse_free(&b.joins);
  fg_pool_free(&b.pool);
  return status;
}

/* In a truss the bodies are the joints, their motions are the equations, and each bar is a link
 * that leaves its force in its slot. */
static fg_status link_joints(const fg_model *model, fg_primary *primary, fg_context *context) {
  fg_status status = FG_OK;
  const fg_sparse *a = &primary->statics->equilibrium;
  const fg_index *equation = model->structure.equation, first = primary->first_motion;
  FG_TRY(fg_sparse_create(first + model->structure.equation_count, 0, 0, true, &primary->loading,
                          context));
  FG_TRY(fg_sparse_create(primary->loading.rows, 0, 0, true, &primary->links, context));
  for (fg_index place = 0; place < model->places; place++)
    FG_TRY(fg_sparse_append(&primary->loading, equation[place] != FG_NONE,
                            &(fg_index){first + equation[place]}, &(double){1}, context));
  for (fg_index bar = 0; bar < a->columns; bar++) {
    fg_index rows[1 + FG_DIRECTIONS] = {bar}, count = 1;
    double values[1 + FG_DIRECTIONS] = {1};
    for (fg_offset k = a->start[bar]; k < a->start[bar + 1]; k++) {
      if (equation[a->index[k]] == FG_NONE) continue;
      rows[count] = first + equation[a->index[k]];
      values[count++] = -a->value[k];
    }
    FG_TRY(fg_sparse_append(&primary->links, count, rows, values, context));
  }
done:
  return status;
}

fg_status fg_primary_create(const fg_model *model, const fg_statics *statics, fg_primary *primary,
                            fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse balance = {0};
  *primary = (fg_primary){.statics = statics, .first_motion = statics->equilibrium.columns + 1};
  FG_TRY((model->structure.kind == FG_TRUSS ? link_joints : link_bodies)(model, primary, context));
  const fg_index rows = primary->links.rows, links = primary->links.columns;
  primary->slots = fg_take(&primary->pool, rows, sizeof *primary->slots);
  primary->link_values = fg_take(&primary->pool, links, sizeof *primary->link_values);
  fg_index *motion = fg_take(&primary->pool, rows, sizeof *motion);
  FG_TRY(fg_pool_check(&primary->pool, context));
  for (fg_index i = 0; i < rows; i++) motion[i] = FG_MAX(i - primary->first_motion, FG_NONE);
  FG_TRY(fg_sparse_select(&primary->links, rows - primary->first_motion, motion, links, NULL,
                          &balance, context));
  FG_TRY(fg_lu_create(&balance, &primary->lu, context));
done:
  fg_sparse_free(&balance);
  return status;
}

void fg_primary_free(fg_primary *primary) {
  fg_unlocking_free(primary->unlocking);
  primary->unlocking = NULL;
  fg_sparse_free(&primary->loading);
  fg_sparse_free(&primary->links);
  fg_lu_free(&primary->lu);
  fg_pool_free(&primary->pool);
}

void fg_primary_forces(fg_primary *primary, const double *loads, double *forces) {
  const fg_sparse *a = &primary->statics->equilibrium;
  double *slots = primary->slots;
  memset(slots, 0, (size_t)primary->links.rows * sizeof *slots);
  fg_sparse_apply(&primary->loading, 1, loads, slots);
  fg_lu_solve(&primary->lu, slots + primary->first_motion, primary->link_values);
  fg_sparse_apply(&primary->links, -1, primary->link_values, slots);
  if (primary->sweep_count == 0) memcpy(forces, slots, (size_t)a->columns * sizeof *forces);
  for (fg_index n = primary->sweep_count - 1; n >= 0; n--) {
    const fg_index e = primary->sweep[n], first = primary->statics->first_force[e];
    const fg_index count = primary->statics->first_force[e + 1] - first;
    memset(forces + first, 0, (size_t)count * sizeof *forces);
    for (int j = 0; j < count; j++)
      for (int i = 0; i < count; i++)
        forces[first + i] += primary->inverse[e][j * count + i] * slots[first + j];
    for (fg_index f = first; f < first + count; f++)
      for (fg_offset k = a->start[f]; k < a->start[f + 1]; k++)
        slots[primary->slot[k]] -= a->value[k] * forces[f];
  }
  if (primary->unlocking) fg_unlock_forces(primary->unlocking, loads, forces);
}

void fg_primary_displacements(fg_primary *primary, const double *deformations, double *moved) {
  const fg_sparse *a = &primary->statics->equilibrium;
  double *slots = primary->slots;
  if (primary->unlocking) deformations = fg_unlock_deformations(primary->unlocking, deformations);
  memset(slots, 0, (size_t)primary->links.rows * sizeof *slots);
  if (primary->sweep_count == 0) memcpy(slots, deformations, (size_t)a->columns * sizeof *slots);
  for (fg_index n = 0; n < primary->sweep_count; n++) {
    const fg_index e = primary->sweep[n], first = primary->statics->first_force[e];
    const fg_index count = primary->statics->first_force[e + 1] - first;
    double left[FG_MOST_FREEDOMS]; /* once the parent has moved */
    for (int i = 0; i < count; i++) {
      left[i] = deformations[first + i];
      for (fg_offset k = a->start[first + i]; k < a->start[first + i + 1]; k++)
        left[i] -= a->value[k] * slots[primary->slot[k]];
    }
    for (int j = 0; j < count; j++)
      for (int i = 0; i < count; i++)
        slots[first + j] += primary->inverse[e][j * count + i] * left[i];
  }
  memset(primary->link_values, 0, (size_t)primary->links.columns * sizeof *slots);
  fg_sparse_apply_transpose(&primary->links, -1, slots, primary->link_values);
  fg_lu_solve_transpose(&primary->lu, primary->link_values, slots + primary->first_motion);
  memset(moved, 0, (size_t)primary->loading.columns * sizeof *moved);
  fg_sparse_apply_transpose(&primary->loading, 1, slots, moved);
  if (primary->unlocking) fg_unlock_displacements(primary->unlocking, moved);
}
