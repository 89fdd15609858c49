/* The expansion process (Kaveh 2.3). Kaveh counts members and nodes; here each part and each union
 * gets its true rank, so the table holds for parts that are not rigid too. It costs two searches
 * for mechanisms for each part. */
#include "base/arrays.h"
#include "mesh/clauses.h"
#include "statics/rigidity/findings.h"

/* The first physical group that holds a block, or the number of groups. */
static fg_index group_of(const fg_mesh *mesh, const fg_mesh_block *block) {
  fg_index group = 0;
  while (group < mesh->group_count && !fg_group_holds(&mesh->groups[group], block)) group++;
  return group;
}

static void name_part(const fg_mesh *mesh, const fg_mesh_block *block, bool by_group,
                      fg_text *table) {
  const fg_index group = by_group ? group_of(mesh, block) : FG_NONE;
  if (group == mesh->group_count)
    fg_text_append(table, "(the rest)");
  else if (by_group)
    fg_name_group(&mesh->groups[group], table);
  else
    fg_text_append(table, "%s %d", fg_entity_name(block->dimension), block->entity);
}

typedef struct figures {
  fg_index nodes, mechanisms;
  fg_offset indeterminacy;
} figures;

/* Of the elements whose part is from `first` to `last`. */
static fg_status measure_parts(const fg_structure *whole, const uint64_t *part, uint64_t first,
                               uint64_t last, fg_index *elements, figures *found,
                               fg_context *context) {
  fg_status status = FG_OK;
  fg_structure some = {0};
  fg_motions motions = {0};
  fg_context quiet = {.threads = context->threads};
  fg_index count = 0;
  for (fg_index e = 0; e < whole->element_count; e++)
    if (part[e] >= first && part[e] <= last) elements[count++] = whole->elements[e];
  FG_TRY(fg_structure_part(whole, count, elements, &some, &quiet));
  FG_TRY(fg_find_motions(&some, &motions, &quiet));
  *found = (figures){some.node_count, motions.mechanisms, fg_static_indeterminacy(&motions)};
done:
  fg_motions_free(&motions);
  fg_structure_free(&some);
  return fg_context_adopt(context, &quiet, status);
}

fg_status fg_tabulate_expansion(const fg_motions *whole, bool by_group, fg_text *table,
                                fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = whole->bodies.structure;
  const fg_mesh *mesh = structure->mesh;
  const fg_index count = structure->element_count;
  fg_pool pool = {0};
  uint64_t *part_of_block = fg_take(&pool, mesh->block_count, sizeof *part_of_block);
  uint64_t *part = fg_take(&pool, count, sizeof *part);
  fg_index *order = fg_take(&pool, count, sizeof *order);
  fg_index *elements = fg_take(&pool, count, sizeof *elements);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index b = 0; b < mesh->block_count; b++)
    part_of_block[b] =
        (uint64_t)(by_group ? group_of(mesh, &mesh->blocks[b]) : mesh->blocks[b].entity);
  for (fg_index e = 0; e < count; e++)
    part[e] = part_of_block[mesh->element_block[structure->elements[e]]];
  FG_TRY(fg_order_by_key(part, count, order, context));
  fg_text_append(table, "part\telements\tnodes\tshared_nodes\town\tinterface\ttotal\tmechanisms\n");
  figures before = {0}, own = {0}, after = {0};
  for (fg_index first = 0, end = 0; first < count; first = end, before = after) {
    const uint64_t added = part[order[first]];
    while (end < count && part[order[end]] == added) end++;
    FG_TRY(fg_progress(context, "the expansion process", (double)first / count));
    FG_TRY(measure_parts(structure, part, added, added, elements, &own, context));
    FG_TRY(measure_parts(structure, part, 0, added, elements, &after, context));
    name_part(mesh, fg_element_block(mesh, structure->elements[order[first]]), by_group, table);
    fg_text_append(table, "\t%d\t%d\t%d\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t%d\n", end - first,
                   own.nodes, before.nodes + own.nodes - after.nodes, own.indeterminacy,
                   after.indeterminacy - before.indeterminacy - own.indeterminacy,
                   after.indeterminacy, after.mechanisms);
  }
  if (structure->held_count == 0) goto done;
  fg_index supported = 0;
  for (fg_index node = 0; node < mesh->node_count; node++)
    supported += fg_held_freedoms(structure, node) > 0;
  const fg_offset total = fg_static_indeterminacy(whole);
  fg_text_append(table, "(supports)\t0\t%d\t%d\t0\t%" PRId64 "\t%" PRId64 "\t%d\n", supported,
                 supported, total - before.indeterminacy, total, whole->mechanisms);
done:
  fg_pool_free(&pool);
  return status;
}
