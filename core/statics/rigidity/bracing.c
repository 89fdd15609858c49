/* The bracing of a grid (Kaveh 2.7.3, after Bolker and Crapo). A bipartite graph joins a row to a
 * column for each diagonal. The grid is rigid if that graph is connected, and its cycles are the
 * self-stresses. The grid's lines are found from the two directions that have the most bars. */
#include "base/arrays.h"
#include "base/vectors.h"
#include "statics/rigidity/counting.h"

typedef struct layout {
  const fg_structure *truss;
  double (*direction)[3]; /* of each bar */
  bool *on_line;          /* for each bar: it belongs to a line that has been found */
  fg_index *line[2];      /* of each node, in each family of parallel lines */
  fg_index lines[2];
  fg_pool pool;
} layout;

static bool are_parallel(const layout *plan, fg_index a, fg_index b) {
  const double *first = plan->direction[a], *second = plan->direction[b];
  const double slack =
      1e-6 + 4 * plan->truss->rounding /
                 fmin(fg_first_edge_length(plan->truss, a), fg_first_edge_length(plan->truss, b));
  return fabs(first[0] * second[1] - first[1] * second[0]) <= slack;
}

/* Each family holds over a quarter of all the bars, and more than any diagonal does. So it holds
 * one of the bars that are evenly spaced by angle. */
static fg_index commonest_direction(const layout *plan, const fg_index *by_angle) {
  enum { SAMPLES = 16 };
  const fg_index bars = plan->truss->element_count;
  fg_index chosen = 0, most = 0;
  for (fg_offset sample = 0; sample < SAMPLES; sample++) {
    const fg_index tried = by_angle[sample * bars / SAMPLES];
    fg_index count = 0;
    for (fg_index bar = 0; bar < bars; bar++)
      count += !plan->on_line[bar] && are_parallel(plan, tried, bar);
    if (count > most) most = count, chosen = tried;
  }
  return chosen;
}

/* Numbers the lines that are parallel to a bar, in the order of x or y. `depth` is workspace. */
static fg_status find_lines(layout *plan, int family, fg_index guide, double *depth,
                            fg_index *order, fg_context *context) {
  const fg_structure *truss = plan->truss;
  const fg_index nodes = truss->mesh->node_count;
  fg_index *parent = fg_take_identity(&plan->pool, nodes);
  fg_index *line = plan->line[family] = fg_take_filled(&plan->pool, nodes, FG_NONE);
  double across[3] = {-plan->direction[guide][1], plan->direction[guide][0], 0};
  if (plan->pool.failed) return fg_no_memory(context);
  if (across[fabs(across[1]) > fabs(across[0])] < 0) fg_add_scaled(across, -2, across);
  for (fg_index bar = 0; bar < truss->element_count; bar++) {
    if (plan->on_line[bar] || !are_parallel(plan, guide, bar)) continue;
    plan->on_line[bar] = true;
    fg_set_join(parent, fg_structure_nodes(truss, bar)[0], fg_structure_nodes(truss, bar)[1]);
  }
  for (fg_index node = 0; node < nodes; node++)
    depth[node] = fg_dot(across, truss->mesh->xyz[node]);
  const fg_status status = fg_order_by_value(depth, nodes, order, context);
  for (fg_index k = 0; k < nodes && status == FG_OK; k++) {
    const fg_index node = order[k], root = fg_set_find(parent, node);
    if (truss->has_node[node] && line[root] == FG_NONE) line[root] = plan->lines[family]++;
    line[node] = line[root];
  }
  return status;
}

static fg_status no_grid(fg_context *context) {
  return fg_fail(context, FG_BAD_INPUT,
                 "bracing: the truss is no full grid of parallelograms with one bar on each side "
                 "and diagonals within single panels; name the groups that make one");
}

/* `rows` says which family of lines lies between the rows. */
static fg_status connect(layout *plan, int rows, fg_grid *grid, fg_text *table,
                         fg_context *context) {
  const fg_structure *truss = plan->truss;
  const fg_index *row = plan->line[rows], *column = plan->line[!rows], width = plan->lines[!rows];
  *grid = (fg_grid){plan->lines[rows] - 1, .columns = width - 1};
  if (grid->rows < 1 || grid->columns < 1 ||
      (fg_offset)plan->lines[rows] * width != truss->node_count)
    return no_grid(context);
  fg_index *parent = fg_take_identity(&plan->pool, grid->rows + grid->columns);
  fg_tag *tag_at = fg_take_zeroed(&plan->pool, truss->node_count, sizeof *tag_at);
  if (plan->pool.failed) return fg_no_memory(context);
  for (fg_index bar = 0; bar < truss->element_count; bar++) {
    const fg_index a = fg_structure_nodes(truss, bar)[0], b = fg_structure_nodes(truss, bar)[1];
    const fg_index rise = row[a] - row[b], run = column[a] - column[b];
    if (rise < -1 || rise > 1 || run < -1 || run > 1 || (rise && run) == plan->on_line[bar])
      return no_grid(context);
    tag_at[row[a] * width + column[a]] = truss->mesh->node_tag[a];
    tag_at[row[b] * width + column[b]] = truss->mesh->node_tag[b];
    if (plan->on_line[bar]) continue;
    grid->diagonals++;
    fg_set_join(parent, FG_MIN(row[a], row[b]), grid->rows + FG_MIN(column[a], column[b]));
  }
  if (truss->element_count - grid->diagonals != 2 * truss->node_count - width - plan->lines[rows])
    return no_grid(context);
  fg_text_append(table, "row\tcolumn\tfrom\tto\n");
  for (fg_index r = 0; r < grid->rows; r++)
    for (fg_index c = 0; c < grid->columns; c++) {
      if (!fg_set_join(parent, r, grid->rows + c)) continue;
      grid->needed++;
      fg_text_append(table, "%d\t%d\t" FG_TAG "\t" FG_TAG "\n", r + 1, c + 1, tag_at[r * width + c],
                     tag_at[(r + 1) * width + c + 1]);
    }
  return FG_OK;
}

fg_status fg_brace_grid(const fg_structure *truss, fg_grid *grid, fg_text *table,
                        fg_context *context) {
  fg_status status = FG_OK;
  const fg_index bars = truss->element_count, nodes = truss->mesh->node_count;
  layout plan = {.truss = truss};
  plan.direction = fg_take(&plan.pool, bars, sizeof *plan.direction);
  plan.on_line = fg_take_zeroed(&plan.pool, bars, sizeof *plan.on_line);
  double *key = fg_take(&plan.pool, FG_MAX(bars, nodes), sizeof *key), slope[2];
  fg_index *by_angle = fg_take(&plan.pool, bars, sizeof *by_angle);
  fg_index *order = fg_take(&plan.pool, nodes, sizeof *order);
  FG_TRY(fg_pool_check(&plan.pool, context));
  for (fg_index bar = 0; bar < bars; bar++) {
    const fg_index *ends = fg_structure_nodes(truss, bar);
    fg_subtract(truss->mesh->xyz[ends[1]], truss->mesh->xyz[ends[0]], plan.direction[bar]);
    fg_normalise(plan.direction[bar]);
    key[bar] = fmod(atan2(plan.direction[bar][1], plan.direction[bar][0]) + M_PI, M_PI);
  }
  FG_TRY(fg_order_by_value(key, bars, by_angle, context));
  for (int family = 0; family < 2; family++) {
    const fg_index guide = commonest_direction(&plan, by_angle);
    slope[family] = fabs(plan.direction[guide][1]);
    FG_TRY(find_lines(&plan, family, guide, key, order, context));
  }
  status = connect(&plan, slope[1] < slope[0], grid, table, context);
done:
  fg_pool_free(&plan.pool);
  return status;
}
