/* Kaveh's Algorithm AA (3.6.1). The associate graph has a vertex for each triangular panel. Its
 * regional cycles go round the inner joints, each with one self-stress (type I), and round the
 * cut-outs, each with three (type III); so the panels are walked without forming it. What they
 * leave, through supports and between cut-outs that touch, comes from LU factors. */
#include "sparse/null_basis.h"
#include "statics/skeletal/panels.h"
#include "statics/skeletal/stresses.h"
#include "structure/members.h"

typedef struct ring {
  const fg_panels *panels;
  fg_sparse a;                /* of the truss with no supports */
  fg_index *members, count;   /* of the triangles of one cycle */
  fg_index *taken_for, cycle; /* for each member, the latest cycle that has it */
  fg_index *local_row, *rows; /* FG_NONE between cycles; and those that are not */
} ring;

static bool is_triangle(const fg_panels *panels, fg_index region) {
  return panels->area[region] > 0 && fg_sparse_length(&panels->sides, region) == 3;
}

/* Adds the triangles at a node. False if it has any other region but `cut_out`. */
static bool add_triangles(ring *work, fg_index node, fg_index cut_out) {
  const fg_panels *panels = work->panels;
  FG_EACH_ROW(member, &panels->members.incident, node + 1) {
    const fg_index region =
        panels->region[2 * *member + (fg_side_start(panels, 2 * *member) != node)];
    if (region == cut_out) continue;
    if (!is_triangle(panels, region)) return false;
    FG_EACH_ROW(side, &panels->sides, region) {
      if (work->taken_for[*side / 2] != work->cycle) work->members[work->count++] = *side / 2;
      work->taken_for[*side / 2] = work->cycle;
    }
  }
  return true;
}

/* Appends the self-stresses of the ring, if it has just as many as its type should. */
static fg_status append_ring(ring *work, fg_index wanted, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse part = {0}, found = {0};
  fg_index rows = 0;
  for (fg_index k = 0; k < work->count; k++) FG_EACH_ROW(row, &work->a, work->members[k]) {
      if (work->local_row[*row] == FG_NONE) work->rows[work->local_row[*row] = rows++] = *row;
    }
  FG_TRY(fg_sparse_select(&work->a, rows, work->local_row, work->count, work->members, &part,
                          context));
  while (rows > 0) work->local_row[work->rows[--rows]] = FG_NONE;
  FG_TRY(fg_lu_null_basis(&part, &found, context));
  for (fg_offset k = 0; k < fg_sparse_count(&found); k++)
    found.index[k] = work->members[found.index[k]];
  for (fg_index j = 0; j < wanted && found.columns == wanted; j++)
    FG_TRY(fg_sparse_append(b1, fg_sparse_length(&found, j), found.index + found.start[j],
                            found.value + found.start[j], context));
done:
  fg_sparse_free(&found);
  fg_sparse_free(&part);
  return status;
}

static fg_status append_columns(const fg_sparse *more, fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  for (fg_index j = 0; j < more->columns && status == FG_OK; j++)
    status = fg_sparse_append(matrix, fg_sparse_length(more, j), more->index + more->start[j],
                              more->value + more->start[j], context);
  return status;
}

/* Appends the self-stresses that are orthogonal to those so far. */
static fg_status append_the_rest(const fg_structure *structure, fg_sparse *b1,
                                 fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse a = {0}, conditions = {0}, rest = {0};
  FG_TRY(fg_skeletal_equilibrium(structure, &a, context));
  FG_TRY(fg_sparse_transpose(&a, &conditions, context));
  FG_TRY(append_columns(b1, &conditions, context));
  fg_sparse_free(&a);
  FG_TRY(fg_sparse_transpose(&conditions, &a, context));
  FG_TRY(fg_lu_null_basis(&a, &rest, context));
  status = append_columns(&rest, b1, context);
done:
  fg_sparse_free(&rest);
  fg_sparse_free(&conditions);
  fg_sparse_free(&a);
  return status;
}

fg_status fg_associate_cycles(const fg_structure *structure, fg_sparse *b1, fg_context *context) {
  fg_status status = FG_OK;
  fg_structure unheld = {0};
  fg_panels panels = {0};
  ring work = {.panels = &panels};
  const fg_index members = structure->element_count, nodes = structure->mesh->node_count;
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &panels.members, context));
  FG_TRY(fg_find_panels(structure->mesh->xyz, &panels, context));
  if (structure->dimension == 3 || panels.has_crossings)
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "the method associate needs a plane truss whose bars do not cross, but %s; try "
                   "generalised or auto",
                   structure->dimension == 3 ? "this one is in space" : "some do"));
  FG_TRY(fg_structure_part(structure, members, structure->elements, &unheld, context));
  FG_TRY(fg_skeletal_equilibrium(&unheld, &work.a, context));
  work.members = fg_take(&unheld.pool, members, sizeof *work.members);
  work.taken_for = fg_take_filled(&unheld.pool, members, FG_NONE);
  work.local_row = fg_take_filled(&unheld.pool, work.a.rows, FG_NONE);
  work.rows = fg_take(&unheld.pool, work.a.rows, sizeof *work.rows);
  FG_TRY(fg_pool_check(&unheld.pool, context));
  for (; work.cycle < nodes + panels.sides.columns; work.cycle++, work.count = 0) {
    const fg_index region = work.cycle - nodes;
    bool is_closed = region < 0 ? add_triangles(&work, work.cycle, FG_NONE)
                                : panels.area[region] > 0 && !is_triangle(&panels, region);
    if (region >= 0) FG_EACH_ROW(side, &panels.sides, region) {
        is_closed = is_closed && add_triangles(&work, fg_side_start(&panels, *side), region);
      }
    if (is_closed && work.count > 0) FG_TRY(append_ring(&work, region < 0 ? 1 : 3, b1, context));
  }
  status = append_the_rest(structure, b1, context);
done:
  fg_sparse_free(&work.a);
  fg_structure_free(&unheld);
  fg_panels_free(&panels);
  return status;
}
