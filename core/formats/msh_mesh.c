/* What a scan of an MSH file has found, as a mesh. */
#include "formats/msh.h"

#include "base/arrays.h"

#include <math.h>
#include <stdlib.h>

fg_index fg_msh_entity(fg_msh_file *file, int dimension, int tag) {
  if (!file->in->builder || !fg_scan_ok(file->in)) return FG_NONE;
  const fg_index count = (fg_index)file->entities.count;
  const fg_index found = fg_map_enter(&file->entity_of_key, fg_entity_key(dimension, tag), count);
  fg_entity *added = found == count ? fg_msh_extend(file, &file->entities, 1, sizeof *added) : NULL;
  if (added) *added = (fg_entity){.dimension = dimension, .tag = tag};
  return fg_scan_check(file->in, &file->in->builder->pool) ? found : FG_NONE;
}

void fg_msh_build_part(fg_msh_file *file, fg_tag element, int part) {
  if (part < 1 || part > FG_MOST_PARTS)
    fg_scan_fail(file->in, "the partition %d lies outside the limits, 1 to %d", part,
                 FG_MOST_PARTS);
  fg_tag *tag = fg_msh_extend(file, &file->part_tags, 1, sizeof *tag);
  fg_index *added = fg_msh_extend(file, &file->parts, 1, sizeof *added);
  if (!added) return;
  *tag = element;
  *added = part - 1;
}

static void add_member(fg_scanner *in, int dimension, int group, fg_tag element) {
  if (group)
    fg_build_member(in, fg_build_group(in, dimension, abs(group), fg_span_of("")), FG_ELEMENTS,
                    element);
}

/* ---- Before version 4 ---- */

/* The group of an entity's first element. */
typedef struct first_group {
  int dimension, entity, group;
  bool is_mixed; /* some other element has another */
} first_group;

typedef struct sighting {
  fg_offset first_node; /* in the builder's list */
  int last_group;
} sighting;

static const fg_mesh_block *block_of(const fg_builder *builder, fg_offset element) {
  return (const fg_mesh_block *)builder->blocks.items +
         ((const fg_index *)builder->element_blocks.items)[element];
}

static first_group *note_group(fg_msh_file *file, int dimension, fg_msh_labels labels) {
  const fg_index count = (fg_index)file->first_groups.count;
  const fg_index found =
      fg_map_enter(&file->first_group_of_key, fg_entity_key(dimension, labels.entity), count);
  first_group *first =
      found == count ? fg_msh_extend(file, &file->first_groups, 1, sizeof *first) : NULL;
  if (first) *first = (first_group){dimension, labels.entity, labels.group, false};
  if (!fg_scan_check(file->in, &file->in->builder->pool)) return NULL;
  first = (first_group *)file->first_groups.items + found;
  first->is_mixed |= first->group != labels.group;
  return first;
}

/* It ignores the order of the nodes: a group may list an element reversed. */
static uint64_t key_of_nodes(int entity, const fg_index *nodes, int count) {
  uint64_t key = (uint32_t)entity;
  for (int k = 0; k < count; k++) key += fg_random(&(uint64_t){(uint64_t)nodes[k]});
  return key;
}

/* Enters every element so far that has not been. */
static void enter_elements(fg_msh_file *file) {
  const fg_builder *builder = file->in->builder;
  for (fg_index k = (fg_index)file->sightings.count; k < builder->element_tags.count; k++) {
    sighting *seen = fg_msh_extend(file, &file->sightings, 1, sizeof *seen);
    if (!seen) return;
    *seen = (sighting){k > 0 ? seen[-1].first_node + block_of(builder, k - 1)->nodes_each : 0,
                       ((const int *)file->element_groups.items)[k]};
    const fg_mesh_block *block = block_of(builder, k);
    uint64_t key = key_of_nodes(block->entity,
                                (const fg_index *)builder->element_nodes.items + seen->first_node,
                                block->nodes_each);
    enum { MOST_TWINS = 16 }; /* on the same nodes: each costs a step for all that follow */
    for (int tries = 0; tries < MOST_TWINS && fg_map_enter(&file->element_of_nodes, key, k) != k;
         tries++)
      key++;
  }
}

static bool have_same_nodes(const fg_index *nodes, const fg_index *others, int count) {
  fg_index sorted[2][FG_MSH_MOST_NODES];
  for (int side = 0; side < 2; side++) {
    memcpy(sorted[side], side ? others : nodes, (size_t)count * sizeof *nodes);
    fg_sort_indices(sorted[side], count);
  }
  return memcmp(sorted[0], sorted[1], (size_t)count * sizeof *nodes) == 0;
}

/* The element on this entity and these nodes that has this tag, or is not yet in this group. Two on
 * the same nodes in one group are two elements, such as bars side by side. */
static fg_index find_repeated(fg_msh_file *file, const fg_element_type *type, fg_tag tag,
                              const fg_tag *tags, fg_msh_labels labels) {
  const fg_builder *builder = file->in->builder;
  fg_index nodes[FG_MSH_MOST_NODES], found;
  for (int k = 0; k < type->nodes; k++) nodes[k] = (fg_index)tags[k];
  enter_elements(file);
  for (uint64_t key = key_of_nodes(labels.entity, nodes, type->nodes);
       fg_scan_ok(file->in) && (found = fg_map_find(&file->element_of_nodes, key)) != FG_NONE;
       key++) {
    const fg_mesh_block *block = block_of(builder, found);
    sighting *seen = (sighting *)file->sightings.items + found;
    const bool is_member = seen->last_group == labels.group ||
                           ((const int *)file->element_groups.items)[found] == labels.group;
    if ((is_member && ((const fg_tag *)builder->element_tags.items)[found] != tag) ||
        block->entity != labels.entity || block->family != type->family ||
        block->nodes_each != type->nodes ||
        !have_same_nodes(nodes, (const fg_index *)builder->element_nodes.items + seen->first_node,
                         type->nodes))
      continue;
    seen->last_group = labels.group;
    return found;
  }
  return FG_NONE;
}

void fg_msh_build_old_element(fg_msh_file *file, const fg_element_type *type, fg_tag tag,
                              const fg_tag *nodes, fg_msh_labels labels) {
  fg_scanner *in = file->in;
  const int dimension = fg_topology_of(type->family)->dimension;
  const first_group *first =
      in->builder && fg_scan_ok(in) ? note_group(file, dimension, labels) : NULL;
  if (!first) return;
  const fg_tag *tags = in->builder->element_tags.items;
  const fg_offset count = in->builder->element_tags.count;
  const bool may_repeat = first->is_mixed || (count > 0 && tags[count - 1] == tag);
  const fg_index repeated = may_repeat ? find_repeated(file, type, tag, nodes, labels) : FG_NONE;
  if (repeated == FG_NONE) {
    fg_build_element(in, type, tag, nodes, labels.entity, file->element_sections);
    int *group = fg_msh_extend(file, &file->element_groups, 1, sizeof *group);
    if (group) *group = labels.group;
    if (labels.part > 0) fg_msh_build_part(file, tag, labels.part);
    return;
  }
  add_member(in, dimension, labels.group, tags[repeated]);
  if (tags[repeated] == tag) return;
  fg_build_other(in, FG_ELEMENTS, tag);
  fg_tag *pair = fg_msh_extend(file, &file->repeats, 2, sizeof *pair);
  if (pair) memcpy(pair, (fg_tag[]){tag, tags[repeated]}, 2 * sizeof *pair);
}

static void build_old_groups(fg_msh_file *file) {
  fg_scanner *in = file->in;
  const first_group *firsts = file->first_groups.items;
  bool any_mixed = false;
  for (const first_group *first = firsts; first != firsts + file->first_groups.count; first++) {
    any_mixed |= first->is_mixed;
    if (!first->is_mixed && first->group)
      fg_build_entity_member(
          in, fg_build_group(in, first->dimension, abs(first->group), fg_span_of("")),
          first->entity);
  }
  for (fg_offset k = 0; any_mixed && k < file->element_groups.count; k++) {
    const fg_mesh_block *block = block_of(in->builder, k);
    const fg_index found =
        fg_map_find(&file->first_group_of_key, fg_entity_key(block->dimension, block->entity));
    if (firsts[found].is_mixed)
      add_member(in, block->dimension, ((const int *)file->element_groups.items)[k],
                 ((const fg_tag *)in->builder->element_tags.items)[k]);
  }
}

/* ---- Groups ---- */

/* A piece is in its parent's groups. Gmsh puts an interface in groups of another dimension. */
static fg_labels groups_of(const fg_msh_file *file, const fg_entity *entity) {
  if (fg_is_interface(entity)) return (fg_labels){0};
  const fg_index found =
      entity->parts.count > 0
          ? fg_map_find(&file->entity_of_key, fg_entity_key(entity->dimension, entity->parent))
          : FG_NONE;
  const fg_entity *parent = found == FG_NONE ? entity : (fg_entity *)file->entities.items + found;
  return parent->groups.count > 0 ? parent->groups : entity->groups;
}

void fg_msh_build_groups(fg_msh_file *file) {
  fg_scanner *in = file->in;
  if (!in->builder || !fg_scan_ok(in)) return;
  if (file->first_groups.count > 0) build_old_groups(file);
  for (fg_offset k = 0; k < file->entities.count; k++) {
    const fg_entity *entity = (const fg_entity *)file->entities.items + k;
    const fg_labels groups = groups_of(file, entity);
    for (fg_index j = 0; j < groups.count; j++)
      if (groups.items[j])
        fg_build_entity_member(
            in, fg_build_group(in, entity->dimension, abs(groups.items[j]), fg_span_of("")),
            entity->tag);
  }
  for (fg_offset k = 0; k < file->names.count; k++) {
    const fg_built_group *named = (const fg_built_group *)file->names.items + k;
    for (int dimension = 0; dimension <= 3 && named->number; dimension++)
      if (named->dimension == dimension || named->dimension == FG_NONE)
        fg_build_group(in, dimension, abs(named->number), fg_span_of(named->name));
  }
}

/* Groups with members first, each kind by dimension and number. */
static int compare_groups(const void *a, const void *b) {
  const fg_group *left = a, *right = b;
  const uint64_t keys[2] = {
      fg_entity_key(left->dimension + (left->entity_count ? 0 : 4), left->number),
      fg_entity_key(right->dimension + (right->entity_count ? 0 : 4), right->number)};
  return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

/* An option that named an empty group would do nothing, in silence. */
static void set_empty_groups_aside(const fg_msh_file *file, fg_mesh *mesh) {
  const fg_index all = mesh->group_count;
  if (all == 0) return;
  qsort(mesh->groups, (size_t)all, sizeof *mesh->groups, compare_groups);
  while (mesh->group_count > 0 && mesh->groups[mesh->group_count - 1].entity_count == 0)
    mesh->group_count--;
  mesh->geometry.empty_groups = mesh->groups + mesh->group_count;
  mesh->geometry.empty_group_count = file->version > 20 ? all - mesh->group_count : 0;
}

/* ---- The rest ---- */

static void classify_nodes(const fg_msh_file *file, const fg_builder *builder, fg_mesh *mesh) {
  fg_geometry *geometry = &mesh->geometry;
  if (file->node_entities.count > 0)
    geometry->node_entity = fg_take_filled(&mesh->pool, mesh->node_count, FG_NONE);
  if (file->parameters.count > 0)
    geometry->parameters = fg_take(&mesh->pool, mesh->node_count, sizeof *geometry->parameters);
  for (fg_index k = 0; geometry->node_entity && k < mesh->node_count && !mesh->pool.failed; k++) {
    const fg_index node =
        fg_mesh_find(mesh, FG_NODES, ((const fg_tag *)builder->node_tags.items)[k]);
    if (k < file->node_entities.count)
      geometry->node_entity[node] = ((const fg_index *)file->node_entities.items)[k];
    for (int j = 0; geometry->parameters && j < 2; j++)
      geometry->parameters[node][j] =
          k < file->parameters.count ? ((const double *)file->parameters.items)[2 * k + j] : NAN;
  }
}

/* A pair that names a missing node is passed over, as by Gmsh. */
static void add_links(const fg_msh_file *file, fg_mesh *mesh) {
  const fg_tag *tags = file->pairs.items;
  fg_link *links = fg_take_copy(&mesh->pool, file->links.items, file->links.count, sizeof *links);
  mesh->periodic = fg_take(&mesh->pool, file->pairs.count, sizeof(fg_index));
  if (mesh->pool.failed) return;
  for (fg_offset k = 0, pair = 0; k < file->links.count; k++) {
    for (; pair < links[k].end; pair++) {
      fg_index *nodes = mesh->periodic[mesh->periodic_count];
      for (int j = 0; j < 2; j++) nodes[j] = fg_mesh_find(mesh, FG_NODES, tags[2 * pair + j]);
      mesh->periodic_count += nodes[0] != FG_NONE && nodes[1] != FG_NONE;
    }
    links[k].end = mesh->periodic_count;
  }
  mesh->geometry.links = links;
  mesh->geometry.link_count = (fg_index)file->links.count;
}

static int compare_tags(const void *a, const void *b) {
  return (*(const fg_tag *)a > *(const fg_tag *)b) - (*(const fg_tag *)a < *(const fg_tag *)b);
}

static void note_repeats(const fg_msh_file *file, fg_document *document) {
  const fg_tag *pairs = file->repeats.items, *others = document->others[FG_ELEMENTS];
  const fg_index count = document->other_count[FG_ELEMENTS];
  if (count > 0) document->repeated = fg_take_filled(&document->pool, count, FG_NONE);
  for (fg_offset k = 0; document->repeated && k < file->repeats.count; k += 2) {
    const fg_tag *found = bsearch(&pairs[k], others, (size_t)count, sizeof *others, compare_tags);
    if (found)
      document->repeated[found - others] = fg_mesh_find(document->mesh, FG_ELEMENTS, pairs[k + 1]);
  }
}

fg_status fg_msh_finish(fg_document *document, const fg_builder *builder, fg_context *context) {
  fg_status status = FG_OK;
  const fg_msh_file *file = document->state;
  fg_mesh *mesh = document->mesh;
  document->state = NULL;
  mesh->geometry = file->geometry;
  set_empty_groups_aside(file, mesh);
  for (fg_offset k = 0; k < file->entities.count; k++)
    FG_TRY(
        fg_mesh_enter_entity(mesh, ((const fg_entity *)file->entities.items)[k], 0, NULL, context));
  classify_nodes(file, builder, mesh);
  add_links(file, mesh);
  note_repeats(file, document);
  fg_msh_free_elements(file, document);
  if (file->notes.letters)
    mesh->geometry.notes =
        fg_take_copy(&mesh->pool, file->notes.letters, file->notes.length + 1, 1);
  if (builder->pool.failed || mesh->pool.failed || document->pool.failed)
    FG_TRY(fg_no_memory(context));
  FG_TRY(fg_mesh_add_parts(mesh, (size_t)file->parts.count, file->part_tags.items,
                           file->parts.items, context));
  for (fg_offset k = 0; k < file->views.count; k++) {
    const fg_msh_view *view = (const fg_msh_view *)file->views.items + k;
    fg_field field = view->field;
    field.count = (fg_index)view->tags.count;
    field.start = view->starts.items;
    field.values = view->values.items;
    FG_TRY(fg_mesh_enter_field(mesh, field, view->tags.items, context));
  }
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    if (*fg_mesh_tags(mesh, space) == 0)
      fg_warn(&document->warnings,
              "the %s tags start at 0, which Gmsh does not allow: in an output they start at 1",
              space == FG_NODES ? "node" : "element");
done:
  return status;
}
