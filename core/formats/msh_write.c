/* The sections of a new MSH file, but for its nodes, elements and views. */
#include "formats/msh_layout.h"

static void end_section(fg_msh_sink out, const char *name) {
  fg_put(out.sink, "%s$End%s\n", out.binary ? "\n" : "", name);
}

static void put_format(int version, fg_msh_sink out) {
  fg_put(out.sink, "$MeshFormat\n%g %d 8\n", version / 10.0, out.binary);
  if (out.binary) fg_msh_put(&out, 1, FG_MSH_INT);
  end_section(out, "MeshFormat");
}

static void put_names(const fg_msh_layout *layout, fg_sink *sink) {
  fg_index count = 0;
  for (fg_index k = 0; k < layout->group_count; k++) count += layout->groups[k].name[0] != '\0';
  if (count == 0) return;
  fg_put(sink, "$PhysicalNames\n%d\n", count);
  for (int dimension = 0; dimension <= 3; dimension++)
    for (const fg_group *group = layout->groups; group < layout->groups + layout->group_count;
         group++)
      if (group->name[0] && group->dimension == dimension) {
        fg_put(sink, "%d %d ", dimension, group->number);
        fg_msh_put_name(sink, group->name);
      }
  fg_put_text(sink, "$EndPhysicalNames\n");
}

static void put_labels(fg_labels labels, fg_msh_sink *out) {
  fg_msh_put(out, labels.count, FG_MSH_SIZE);
  for (fg_index k = 0; k < labels.count; k++) fg_msh_put(out, labels.items[k], FG_MSH_INT);
}

static bool is_listed(const fg_msh_layout *layout, const fg_entity *entity, bool with_pieces) {
  return !entity->is_ghost && (entity->parts.count > 0) == with_pieces &&
         fg_msh_has_entity(layout, entity);
}

static void put_entity(const fg_msh_layout *layout, const fg_entity *entity, fg_msh_sink *out) {
  fg_msh_put(out, entity->tag, FG_MSH_INT);
  if (entity->parts.count > 0) {
    fg_msh_put(out, entity->parent_dimension, FG_MSH_INT);
    fg_msh_put(out, entity->parent, FG_MSH_INT);
    put_labels(entity->parts, out);
  }
  fg_msh_put_reals(out, entity->box, entity->dimension > 0 || layout->version == 40 ? 6 : 3);
  put_labels(entity->groups, out);
  /* The bounds of a piece may lie in other files. */
  if (entity->dimension > 0)
    put_labels(layout->part && entity->parts.count > 0 ? (fg_labels){0} : entity->bounds, out);
  fg_msh_end_line(out);
}

static void put_entities(const fg_msh_layout *layout, bool are_pieces, fg_msh_sink out) {
  const fg_entity *const first = layout->entities, *const end = first + layout->entity_count;
  const char *name = are_pieces ? "PartitionedEntities" : "Entities";
  fg_index counts[4] = {0}, ghosts = 0;
  for (const fg_entity *entity = first; entity < end; entity++) {
    counts[entity->dimension] += is_listed(layout, entity, are_pieces);
    ghosts += entity->is_ghost && fg_msh_has_entity(layout, entity);
  }
  fg_put(out.sink, "$%s\n", name);
  for (int k = 0; are_pieces && k < 2; k++) {
    fg_msh_put(&out, k == 0 ? layout->output->parts : ghosts, FG_MSH_SIZE);
    fg_msh_end_line(&out);
  }
  for (const fg_entity *entity = first; are_pieces && entity < end; entity++)
    if (entity->is_ghost && fg_msh_has_entity(layout, entity)) {
      fg_msh_put(&out, entity->tag, FG_MSH_INT);
      fg_msh_put(&out, *entity->parts.items, FG_MSH_INT);
      fg_msh_end_line(&out);
    }
  for (int dimension = 0; dimension <= 3; dimension++)
    fg_msh_put(&out, counts[dimension], FG_MSH_SIZE);
  fg_msh_end_line(&out);
  for (int dimension = 0; dimension <= 3; dimension++)
    for (const fg_entity *entity = first; entity < end; entity++)
      if (entity->dimension == dimension && is_listed(layout, entity, are_pieces))
        put_entity(layout, entity, &out);
  end_section(out, name);
}

static bool has_pair(const fg_msh_layout *layout, const fg_index pair[2]) {
  return layout->kept[FG_NODES][pair[0]] && layout->kept[FG_NODES][pair[1]];
}

static void put_link(const fg_msh_layout *layout, const fg_link *link, fg_index begin,
                     fg_msh_sink *out) {
  const fg_mesh *mesh = layout->output->mesh;
  const int coefficients = link->has_transform ? FG_COUNT(link->transform) : 0;
  fg_index count = 0;
  fg_msh_put(out, link->dimension, FG_MSH_INT);
  fg_msh_put(out, link->entity, FG_MSH_INT);
  fg_msh_put(out, link->master, FG_MSH_INT);
  fg_msh_end_line(out);
  if (layout->version > 40) fg_msh_put(out, coefficients, FG_MSH_SIZE);
  if (layout->version <= 40 && coefficients) fg_put_text(out->sink, "Affine ");
  fg_msh_put_reals(out, link->transform, coefficients);
  if (out->in_line) fg_msh_end_line(out);
  for (fg_index k = begin; k < link->end; k++) count += has_pair(layout, mesh->periodic[k]);
  fg_msh_put(out, count, FG_MSH_SIZE);
  fg_msh_end_line(out);
  for (fg_index k = begin; k < link->end; k++) {
    if (!has_pair(layout, mesh->periodic[k])) continue;
    for (int j = 0; j < 2; j++)
      fg_msh_put(out, (int64_t)mesh->node_tag[mesh->periodic[k][j]], FG_MSH_SIZE);
    fg_msh_end_line(out);
  }
}

static void put_links(const fg_msh_layout *layout, fg_msh_sink out) {
  if (layout->link_count == 0) return;
  out.binary &= layout->version >= 40;
  fg_put_text(out.sink, "$Periodic\n");
  fg_msh_put(&out, layout->link_count, FG_MSH_SIZE);
  fg_msh_end_line(&out);
  for (fg_index k = 0; k < layout->link_count; k++)
    put_link(layout, &layout->links[k], k > 0 ? layout->links[k - 1].end : 0, &out);
  end_section(out, "Periodic");
}

/* The file of a part names only that part's ghosts. */
static fg_labels ghost_holders(const fg_msh_layout *layout, fg_index element) {
  const fg_sparse *ghosts = &layout->ghosts;
  if (!layout->part)
    return (fg_labels){fg_sparse_length(ghosts, element), ghosts->index + ghosts->start[element]};
  FG_EACH_ROW(part, ghosts, element)
  if (*part == layout->part - 1) return (fg_labels){1, part};
  return (fg_labels){0};
}

static void put_ghosts(const fg_msh_layout *layout, fg_msh_sink out) {
  const fg_index *elements = layout->items[FG_ELEMENTS];
  fg_index count = 0;
  for (fg_index k = 0; layout->ghost_entity && k < layout->count[FG_ELEMENTS]; k++)
    count += ghost_holders(layout, elements[k]).count > 0;
  if (count == 0) return;
  fg_put_text(out.sink, "$GhostElements\n");
  fg_msh_put(&out, count, FG_MSH_SIZE);
  fg_msh_end_line(&out);
  for (fg_index k = 0; k < layout->count[FG_ELEMENTS]; k++) {
    const fg_labels parts = ghost_holders(layout, elements[k]);
    if (parts.count == 0) continue;
    fg_msh_put(&out, (int64_t)layout->output->mesh->element_tag[elements[k]], FG_MSH_SIZE);
    fg_msh_put(&out, layout->output->part[elements[k]] + 1, FG_MSH_INT);
    fg_msh_put(&out, parts.count, FG_MSH_SIZE);
    for (fg_index j = 0; j < parts.count; j++) fg_msh_put(&out, parts.items[j] + 1, FG_MSH_INT);
    fg_msh_end_line(&out);
  }
  end_section(out, "GhostElements");
}

/* For the solvers that read neither pieces nor the labels of parts. */
static fg_status put_part_view(const fg_msh_layout *layout, fg_msh_sink out, fg_context *context) {
  fg_pool pool = {0};
  const fg_field view = {.name = "Part",
                         .space = FG_ELEMENTS,
                         .components = 1,
                         .count = layout->count[FG_ELEMENTS],
                         .index = layout->items[FG_ELEMENTS],
                         .values = fg_take(&pool, layout->count[FG_ELEMENTS], sizeof(double))};
  if (!view.values) return fg_no_memory(context);
  for (fg_index k = 0; k < view.count; k++)
    view.values[k] = layout->output->part[view.index[k]] + 1;
  const fg_status status = fg_msh_put_views(layout->output->mesh, &view, 1, NULL, out, context);
  fg_pool_free(&pool);
  return status;
}

/* The result's come first, so that Gmsh shows one of them. */
static fg_status put_all_views(const fg_msh_layout *layout, fg_msh_sink out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_output *output = layout->output;
  const fg_mesh *mesh = output->mesh;
  const fg_index old = output->first_new_field;
  if (mesh->geometry.notes) fg_put_text(out.sink, mesh->geometry.notes);
  if (mesh->field_count > old)
    FG_TRY(fg_msh_put_views(mesh, mesh->fields + old, mesh->field_count - old, layout->kept, out,
                            context));
  FG_TRY(fg_msh_put_views(mesh, mesh->fields, old, layout->kept, out, context));
  FG_TRY(fg_msh_put_views(mesh, mesh->geometry.nodal_fields, mesh->geometry.nodal_field_count,
                          layout->kept, out, context));
  if (output->part && !layout->has_pieces && !layout->has_part_labels)
    status = put_part_view(layout, out, context);
done:
  return status;
}

static fg_status check_mesh(const fg_output *output, fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
    const fg_index count = fg_mesh_count(mesh, space);
    if (count > 0 && fg_mesh_tags(mesh, space)[count - 1] > FG_HIGHEST_TAG)
      return fg_fail(context, FG_BAD_INPUT, "a tag lies above the limit of %d; renumber the mesh",
                     FG_HIGHEST_TAG);
  }
  for (const fg_mesh_block *block = mesh->blocks; block && block < mesh->blocks + mesh->block_count;
       block++) {
    if (!fg_msh_code(block->family, block->order, block->nodes_each))
      return fg_fail(context, FG_BAD_INPUT, "MSH has no %s of order %d",
                     fg_topology_of(block->family)->name, block->order);
    if (output->target == FG_OPENFOAM && (block->order > 1 || mesh->dimension < 3))
      return fg_fail(context, FG_BAD_INPUT, "OpenFOAM takes only solids of the first order; %s",
                     mesh->dimension < 3 ? "extrude the mesh by one layer"
                                         : "mesh with Mesh.ElementOrder=1");
    const bool is_simplex = fg_topology_of(block->family)->corners == block->dimension + 1;
    if (output->target == FG_FREEFEM && (block->order > 1 || !is_simplex))
      return fg_fail(context, FG_BAD_INPUT,
                     "FreeFEM has no %s of %d nodes; mesh with triangles or tetrahedra, and "
                     "Mesh.ElementOrder=1",
                     fg_topology_of(block->family)->name, block->nodes_each);
  }
  return FG_OK;
}

fg_status fg_msh_put_file(fg_msh_layout *layout, fg_index part, fg_sink *sink,
                          fg_context *context) {
  fg_status status = FG_OK;
  const int version = layout->version;
  const fg_msh_sink out = {sink, layout->output->binary && version != 10 && version != 40, false,
                           false};
  FG_TRY(check_mesh(layout->output, context));
  FG_TRY(fg_msh_select(layout, part, context));
  if (version > 10) put_format(version, out);
  if (version > 10) put_names(layout, sink);
  if (version >= 40) put_entities(layout, false, out);
  if (version >= 40 && layout->has_pieces) put_entities(layout, true, out);
  fg_msh_put_nodes(layout, out, context);
  fg_msh_put_elements(layout, out, context);
  FG_TRY(fg_pool_check(&layout->pool, context));
  if (version == 10) goto done;
  put_links(layout, out);
  put_ghosts(layout, out);
  status = put_all_views(layout, out, context);
done:
  return status;
}

fg_status fg_msh_write(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_msh_layout layout;
  fg_status status = fg_msh_layout_create(output, false, &layout, context);
  if (status == FG_OK) status = fg_msh_put_file(&layout, 0, out, context);
  fg_msh_layout_free(&layout);
  return status;
}
