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

typedef struct process {
  const fg_structure *structure;
  fg_expansion parts;
  fg_index *first_part; /* of each block: a group, the number of groups for none, or an entity */
  fg_index *elements;
} process;

static void name_part(const process *steps, fg_index part, fg_text *table) {
  const fg_mesh *mesh = steps->structure->mesh;
  const int dimension = fg_element_block(mesh, steps->structure->elements[0])->dimension;
  if (steps->parts == FG_BY_ENTITY)
    fg_text_append(table, "%s %d", fg_entity_name(dimension), part);
  else if (part == mesh->group_count)
    fg_text_append(table, "(the rest)");
  else
    fg_name_group(&mesh->groups[part], table);
}

typedef struct figures {
  fg_index elements, nodes, mechanisms, kinematic;
  fg_offset indeterminacy;
} figures;

/* Of one part, or of its union with all before it. */
static fg_status measure(const process *steps, fg_index part, bool with_earlier, figures *found,
                         fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *whole = steps->structure;
  const fg_mesh *mesh = whole->mesh;
  const bool overlaps = steps->parts == FG_BY_OVERLAP && part < mesh->group_count;
  fg_structure some = {0};
  fg_motions motions = {0};
  fg_context quiet = {.threads = context->threads};
  *found = (figures){0};
  for (const fg_index *e = whole->elements; e < whole->elements + whole->element_count; e++) {
    const fg_index first = steps->first_part[mesh->element_block[*e]];
    if (first == part || (with_earlier && first < part) ||
        (overlaps && fg_group_holds(&mesh->groups[part], fg_element_block(mesh, *e))))
      steps->elements[found->elements++] = *e;
  }
  if (found->elements == 0) return FG_OK;
  FG_TRY(fg_structure_part(whole, found->elements, steps->elements, &some, &quiet));
  FG_TRY(fg_find_motions(&some, &motions, &quiet));
  *found = (figures){some.element_count, some.node_count, motions.mechanisms,
                     some.equation_count - motions.rigid, fg_static_indeterminacy(&motions)};
done:
  fg_motions_free(&motions);
  fg_structure_free(&some);
  return fg_context_adopt(context, &quiet, status);
}

static void append_row(const figures *before, const figures *own, const figures *after,
                       fg_text *table) {
  fg_text_append(
      table, "\t%d\t%d\t%d\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t%d\t%d\t%d\t%d\n", own->elements,
      own->nodes, before->nodes + own->nodes - after->nodes, own->indeterminacy,
      after->indeterminacy - before->indeterminacy - own->indeterminacy, after->indeterminacy,
      after->mechanisms, before->elements + own->elements - after->elements, own->kinematic,
      after->kinematic);
}

fg_status fg_tabulate_expansion(const fg_motions *whole, fg_expansion parts, fg_text *table,
                                fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = whole->bodies.structure;
  const fg_mesh *mesh = structure->mesh;
  fg_pool pool = {0};
  process steps = {structure, parts, fg_take(&pool, mesh->block_count, sizeof(fg_index)),
                   fg_take(&pool, structure->element_count, sizeof(fg_index))};
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index b = 0; b < mesh->block_count; b++)
    steps.first_part[b] =
        parts == FG_BY_ENTITY ? mesh->blocks[b].entity : group_of(mesh, &mesh->blocks[b]);
  const fg_index count = parts == FG_BY_ENTITY ? mesh->block_count : mesh->group_count + 1;
  fg_index *listed = parts == FG_BY_ENTITY
                         ? fg_take_copy(&pool, steps.first_part, count, sizeof *listed)
                         : fg_take_identity(&pool, count);
  FG_TRY(fg_pool_check(&pool, context));
  fg_sort_indices(listed, count);
  fg_text_append(table, "part\telements\tnodes\tshared_nodes\town\tinterface\ttotal\tmechanisms\t"
                        "shared_elements\town_kinematic\tkinematic\n");
  figures before = {0}, own = {0}, after = {0};
  for (fg_index k = 0; k < count; k++, before = after) {
    if (k > 0 && listed[k] == listed[k - 1]) continue;
    FG_TRY(fg_progress(context, "the expansion process", (double)k / count));
    FG_TRY(measure(&steps, listed[k], false, &own, context));
    if (own.elements == 0) continue;
    FG_TRY(measure(&steps, listed[k], true, &after, context));
    name_part(&steps, listed[k], table);
    append_row(&before, &own, &after, table);
  }
  if (structure->held_count == 0) goto done;
  own = (figures){0};
  for (fg_index node = 0; node < mesh->node_count; node++)
    own.nodes += fg_held_freedoms(structure, node) > 0;
  after.mechanisms = whole->mechanisms;
  after.kinematic = structure->equation_count;
  after.indeterminacy = fg_static_indeterminacy(whole);
  fg_text_append(table, "(supports)");
  append_row(&before, &own, &after, table);
done:
  fg_pool_free(&pool);
  return status;
}
