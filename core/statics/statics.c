#include "statics/statics.h"

#include "statics/bars.h"
#include "statics/corners.h"
#include "structure/members.h"

#include <string.h>

static fg_status count_forces(fg_statics *statics, fg_context *context) {
  const fg_structure *structure = statics->structure;
  fg_offset count = 0;
  for (fg_index e = 0; e < structure->element_count; e++) {
    const int nodes = fg_element_size(structure->mesh, structure->elements[e]);
    count += fg_structure_is_skeletal(structure) ? fg_member_forces(structure)
                                                 : fg_bar_count(structure->dimension, nodes);
    if (count >= INT32_MAX)
      return fg_fail(context, FG_BAD_INPUT, "too many forces: the limit is %d", INT32_MAX - 1);
    statics->first_force[e + 1] = (fg_index)count;
  }
  statics->ends = fg_take(&statics->pool, count, sizeof *statics->ends);
  return fg_pool_check(&statics->pool, context);
}

fg_status fg_statics_choose_forces(const fg_structure *structure, fg_statics *statics,
                                   fg_context *context) {
  fg_status status = FG_OK;
  *statics = (fg_statics){.structure = structure};
  statics->first_force =
      fg_take_zeroed(&statics->pool, structure->element_count + 1, sizeof(fg_index));
  FG_TRY(fg_pool_check(&statics->pool, context));
  FG_TRY(count_forces(statics, context));
  if (!fg_structure_is_skeletal(structure)) return fg_choose_bars(statics, context);
  for (fg_index e = 0; e < structure->element_count; e++)
    for (fg_index force = statics->first_force[e]; force < statics->first_force[e + 1]; force++)
      memcpy(statics->ends[force], fg_element_nodes(structure->mesh, structure->elements[e]),
             sizeof *statics->ends);
  status = fg_check_members(structure, context);
done:
  return status;
}

fg_status fg_statics_form_equilibrium(fg_statics *statics, fg_context *context) {
  if (!fg_structure_is_skeletal(statics->structure)) return fg_bar_equilibrium(statics, context);
  fg_sparse given = {0};
  fg_status status = fg_skeletal_equilibrium(statics->structure, &given, context);
  if (status == FG_OK)
    status = fg_sparse_select(&given, given.rows, statics->equation_rank, given.columns,
                              statics->force_order, &statics->equilibrium, context);
  fg_sparse_free(&given);
  return status;
}

void fg_statics_free(fg_statics *statics) {
  fg_sparse_free(&statics->equilibrium);
  fg_sparse_free(&statics->basis);
  fg_pool_free(&statics->pool);
  *statics = (fg_statics){0};
}
