#include "analysis/shares.h"

#include "analysis/assembly.h"
#include "base/arrays.h"
#include "structure/releases.h"
#include "structure/supports.h"

#include <string.h>

enum { AXIS_BITS = 16 }; /* of a key; the rank has the rest */

/* The position on Morton's curve through a cube round the structure. */
static uint64_t curve_key(const fg_structure *structure, fg_index node) {
  const double *origin = structure->mesh->xyz[fg_structure_nodes(structure, 0)[0]];
  uint64_t key = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double along = (structure->mesh->xyz[node][axis] - origin[axis]) / structure->size;
    const uint64_t cell = (uint64_t)((along + 1) / 2 * ((1 << AXIS_BITS) - 1) + 0.5);
    for (int bit = 0; bit < AXIS_BITS; bit++) key |= (cell >> bit & 1) << (3 * bit + axis);
  }
  return key;
}

/* A node belongs to the rank of its host. Those that are not in the structure come last. */
static fg_status sort_by_rank(fg_sharing *s, const fg_index *part, uint64_t *keys,
                              fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &s->model->structure;
  for (fg_index node = 0; node < structure->mesh->node_count; node++) {
    keys[node] = UINT64_MAX;
    if (!structure->has_node[node]) continue;
    const fg_index rank = part ? part[s->model->host[node]] : 0;
    keys[node] = (uint64_t)rank << 3 * AXIS_BITS | curve_key(structure, node);
    s->first_node[rank + 1]++;
  }
  FG_TRY(fg_order_by_key(keys, structure->mesh->node_count, s->nodes, context));
  fg_invert(s->nodes, structure->mesh->node_count, s->node_rank);
  for (fg_index e = 0; e < structure->element_count; e++) {
    const fg_index rank = part ? part[e] : 0;
    keys[e] = (uint64_t)rank << 32 | (uint64_t)s->node_rank[fg_structure_nodes(structure, e)[0]];
    s->first[rank + 1]++;
  }
  status = fg_order_by_key(keys, structure->element_count, s->elements, context);
done:
  return status;
}

fg_status fg_sharing_create(const fg_model *model, int ranks, const fg_index *part, fg_sharing *s,
                            fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &model->structure;
  const fg_index nodes = structure->mesh->node_count;
  *s = (fg_sharing){.model = model, .ranks = ranks};
  if (ranks >= FG_MOST_RANKS)
    return fg_fail(context, FG_BAD_OPTION, "use fewer than %d ranks", FG_MOST_RANKS);
  s->row = fg_take_filled(&s->pool, model->places, FG_NONE);
  s->first_row = fg_take_filled(&s->pool, ranks + 1, 0);
  s->first_node = fg_take_filled(&s->pool, ranks + 1, 0);
  s->first = fg_take_filled(&s->pool, ranks + 1, 0);
  s->elements = fg_take(&s->pool, structure->element_count, sizeof *s->elements);
  s->nodes = fg_take(&s->pool, nodes, sizeof *s->nodes);
  s->node_rank = fg_take(&s->pool, nodes, sizeof *s->node_rank);
  s->local = fg_take_filled(&s->pool, nodes, FG_NONE);
  uint64_t *keys = fg_take(&s->pool, FG_MAX(nodes, structure->element_count), sizeof *keys);
  FG_TRY(fg_pool_check(&s->pool, context));
  FG_TRY(sort_by_rank(s, part, keys, context));
  for (fg_index rank = 0, row = 0; rank < ranks; s->first_row[++rank] = row) {
    s->first_node[rank + 1] += s->first_node[rank];
    s->first[rank + 1] += s->first[rank];
    for (fg_index k = s->first_node[rank]; k < s->first_node[rank + 1]; k++)
      for (int d = 0; d < structure->freedoms; d++)
        s->row[s->nodes[k] * structure->freedoms + d] = row++;
    for (fg_index k = s->first[rank]; k < s->first[rank + 1]; k++)
      for (int h = 0; h < fg_hinges_of(structure, s->elements[k]); h++)
        s->row[fg_node_places(structure) + structure->first_hinge[s->elements[k]] + h] = row++;
  }
done:
  fg_give_back(&s->pool, keys);
  return status;
}

/* Points the share's arrays into the bytes that follow it or, if it is only a head, leaves them as
 * they are. Returns the size of all, in doubles. An array that is NULL stays so. */
static fg_offset lay_out_share(fg_share *share, bool is_head) {
  fg_mesh *mesh = &share->mesh;
  fg_structure *own = &share->model.structure;
  const fg_offset elements = mesh->element_count, nodes = mesh->node_count;
#define ARRAY(pointer, count) \
  { &(pointer), (count) * (fg_offset)sizeof *(pointer) }
  const struct {
    void *pointer;
    fg_offset bytes;
  } arrays[] = {ARRAY(mesh->xyz, nodes),
                ARRAY(mesh->blocks, mesh->block_count),
                ARRAY(mesh->element_block, elements),
                ARRAY(mesh->element_nodes.start, elements + 1),
                ARRAY(mesh->element_nodes.index, share->listed),
                ARRAY(own->elements, elements),
                ARRAY(own->held, own->places),
                ARRAY(own->equation, own->places),
                ARRAY(own->released, elements),
                ARRAY(own->first_hinge, elements + 1),
                ARRAY(own->hinges, own->hinge_count),
                ARRAY(own->roll, elements),
                ARRAY(own->first_link, nodes),
                ARRAY(own->links, own->link_count),
                ARRAY(share->model.material, elements),
                ARRAY(share->model.host, nodes),
                ARRAY(share->row, own->places),
                ARRAY(share->position, (fg_offset)share->own_nodes * own->dimension)};
  fg_offset words = sizeof *share / sizeof(double) + 1;
  for (size_t k = 0; k < FG_COUNT(arrays); k++) {
    double *at;
    memcpy(&at, arrays[k].pointer, sizeof at);
    if (!at) continue;
    if (!is_head) at = (double *)share + words;
    memcpy(arrays[k].pointer, &at, sizeof at);
    words += arrays[k].bytes / (fg_offset)sizeof(double) + 1;
  }
  share->model.structure.mesh = mesh;
  return words;
}

/* Counts all that the rank has. `nodes` receives its nodes, in the order of their rows. */
static void make_head(const fg_sharing *s, int rank, fg_index *nodes, fg_share *head) {
  const fg_structure *whole = &s->model->structure;
  fg_structure *own = &head->model.structure;
  fg_index count = 0;
  *head = (fg_share){.own_rows = s->first_row[rank + 1] - s->first_row[rank],
                     .own_nodes = s->first_node[rank + 1] - s->first_node[rank],
                     .block = whole->hinge_count > 0 ? 1 : whole->freedoms,
                     .mesh = *whole->mesh,
                     .model = *s->model,
                     .row = s->row,
                     .position = whole->mesh->xyz[0]};
  own->hinge_count = own->link_count = 0;
  for (fg_index k = s->first[rank]; k < s->first[rank + 1]; k++) {
    own->hinge_count += fg_hinges_of(whole, s->elements[k]);
    FG_EACH_ROW(node, &whole->mesh->element_nodes, whole->elements[s->elements[k]]) {
      head->listed++;
      if (s->local[*node] != FG_NONE) continue;
      s->local[*node] = 0;
      nodes[count++] = s->node_rank[*node];
      FG_EACH_LINK(link, whole, *node) own->link_count++;
    }
  }
  fg_sort_indices(nodes, count);
  for (fg_index k = 0; k < count; k++) s->local[nodes[k] = s->nodes[nodes[k]]] = k;
  head->mesh.node_count = head->mesh.element_nodes.rows = own->node_count = count;
  head->mesh.element_count = head->mesh.element_nodes.columns = own->element_count =
      s->first[rank + 1] - s->first[rank];
  head->model.places = own->places = own->equation_count = count * own->freedoms + own->hinge_count;
  head->words = lay_out_share(head, true);
}

static void copy_nodes(const fg_sharing *s, int rank, const fg_index *nodes, fg_share *share) {
  const fg_structure *whole = &s->model->structure;
  fg_structure *own = &share->model.structure;
  double(*xyz)[3] = whole->mesh->xyz, *position = share->position;
  for (fg_index k = 0, links = 0; k < share->mesh.node_count; k++) {
    memcpy(share->mesh.xyz[k], xyz[nodes[k]], sizeof *xyz);
    share->model.host[k] = FG_NONE;
    fg_index *last = own->first_link ? &own->first_link[k] : NULL;
    if (!last) continue;
    FG_EACH_LINK(link, whole, nodes[k]) {
      own->links[ *last = links] = *link;
      last = &own->links[links++].next;
    }
    *last = FG_NONE;
  }
  for (fg_index k = s->first_node[rank]; k < s->first_node[rank + 1]; k++)
    for (int axis = 0; axis < whole->dimension; axis++)
      *position++ = xyz[s->nodes[k]][axis] - xyz[s->nodes[0]][axis];
}

static void copy_elements(const fg_sharing *s, int rank, fg_share *share) {
  const fg_structure *whole = &s->model->structure;
  fg_structure *own = &share->model.structure;
  fg_sparse *listed = &share->mesh.element_nodes;
  memcpy(share->mesh.blocks, whole->mesh->blocks,
         (size_t)whole->mesh->block_count * sizeof(fg_mesh_block));
  for (fg_index k = 0; k < own->element_count; k++) {
    const fg_index e = s->elements[s->first[rank] + k];
    own->elements[k] = k;
    share->mesh.element_block[k] = whole->mesh->element_block[whole->elements[e]];
    share->model.material[k] = s->model->material[e];
    if (own->roll) own->roll[k] = whole->roll[e];
    if (own->released) own->released[k] = whole->released[e];
    if (own->first_hinge) own->first_hinge[k + 1] = own->first_hinge[k] + fg_hinges_of(whole, e);
    for (int h = 0; own->first_hinge && h < fg_hinges_of(whole, e); h++) {
      own->hinges[own->first_hinge[k] + h] = whole->hinges[whole->first_hinge[e] + h];
      own->hinges[own->first_hinge[k] + h].member = k;
    }
    listed->start[k + 1] = listed->start[k];
    FG_EACH_ROW(node, &whole->mesh->element_nodes, whole->elements[e]) {
      listed->index[listed->start[k + 1]++] = s->local[*node];
      if (s->model->host[*node] == e) share->model.host[s->local[*node]] = k;
    }
    fg_index from[FG_MOST_FREEDOMS], to[FG_MOST_FREEDOMS];
    fg_element_places(own, k, to);
    for (int i = fg_element_places(whole, e, from) - 1; i >= 0; i--) {
      own->equation[to[i]] = to[i];
      own->held[to[i]] = whole->equation[from[i]] == FG_NONE;
      share->row[to[i]] = s->row[from[i]];
    }
  }
}

fg_status fg_share_make(const fg_sharing *s, int rank, fg_pool *pool, fg_share **made,
                        fg_context *context) {
  fg_share head;
  fg_index *nodes = fg_take(pool, s->model->structure.node_count, sizeof *nodes);
  if (!nodes) return fg_no_memory(context);
  make_head(s, rank, nodes, &head);
  fg_share *share = *made = fg_take_zeroed(pool, head.words, sizeof(double));
  if (share) {
    *share = head;
    lay_out_share(share, false);
    copy_nodes(s, rank, nodes, share);
    copy_elements(s, rank, share);
  }
  for (fg_index k = 0; k < head.mesh.node_count; k++) s->local[nodes[k]] = FG_NONE;
  fg_give_back(pool, nodes);
  return fg_pool_check(pool, context);
}

fg_status fg_share_assemble(fg_share *share, fg_sparse *stiffness, fg_context *context) {
  fg_status status = FG_OK;
  fg_model *model = &share->model;
  lay_out_share(share, false);
  *stiffness = (fg_sparse){0};
  model->pool = (fg_pool){0};
  model->shape = fg_take_zeroed(&model->pool, share->mesh.block_count, sizeof *model->shape);
  FG_TRY(fg_pool_check(&model->pool, context));
  for (fg_index e = 0; e < share->mesh.element_count; e++)
    FG_TRY(fg_model_prepare(model, e, context));
  FG_TRY(fg_assemble(model, fg_model_stiffness, stiffness, context));
  const bool *held = model->structure.held;
  const double trace = 1e-14;
  double largest = 0; /* stands in where a held place has no stiffness */
  for (fg_offset k = 0; k < fg_sparse_count(stiffness); k++)
    largest = FG_MAX(largest, stiffness->value[k]);
  for (fg_index j = 0; j < stiffness->columns; j++)
    for (fg_offset k = stiffness->start[j]; k < stiffness->start[j + 1]; k++) {
      const fg_index i = stiffness->index[k];
      if (i != j && (held[i] || held[j])) stiffness->value[k] = 0;
      if (i == j && held[j] && !(stiffness->value[k] > trace * largest))
        stiffness->value[k] = largest > 0 ? largest : 1;
    }
done:
  fg_pool_free(&model->pool);
  return status;
}
