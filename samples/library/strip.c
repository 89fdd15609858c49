/* Renumbers a strip of quadrangles that is numbered along its length, which is the wrong way.
 *   cc strip.c $(pkg-config --cflags --libs femgraph) */
#include <femgraph.h>

#include <stdio.h>

enum { CELLS = 10, ROW = CELLS + 1, NODES = 2 * ROW };

static fg_status make_strip(fg_mesh **mesh, fg_context *context) {
  fg_tag tags[NODES], corners[CELLS][4];
  double xyz[NODES][3] = {{0}};
  for (int node = 0; node < NODES; node++) {
    tags[node] = (fg_tag)node + 1;
    xyz[node][0] = node % ROW;
    xyz[node][1] = node >= ROW;
  }
  for (fg_tag cell = 0; cell < CELLS; cell++) {
    corners[cell][0] = cell + 1;
    corners[cell][1] = cell + 2;
    corners[cell][2] = cell + 2 + ROW;
    corners[cell][3] = cell + 1 + ROW;
  }
  fg_status status = fg_mesh_create(NODES, tags, xyz[0], mesh, context);
  if (status == FG_OK)
    status = fg_mesh_add_elements(*mesh, 1, FG_QUADRANGLE, 1, 4, CELLS, tags, corners[0], context);
  return status == FG_OK ? fg_mesh_finish(*mesh, context) : status;
}

int main(void) {
  fg_context *context = fg_context_create();
  fg_mesh *mesh = NULL;
  fg_result *result = NULL;
  fg_renumber_options options = FG_OPTIONS(fg_renumber_options);
  options.objective = "bandwidth";
  if (!context) return 1;

  fg_status status = make_strip(&mesh, context);
  if (status == FG_OK) status = fg_renumber(mesh, &options, &result, context);
  if (status == FG_OK) {
    const fg_item *order = fg_result_find(result, "node_order");
    printf("bandwidth %g -> %g\nold tags in the new order:",
           fg_result_find(result, "before.bandwidth")->number,
           fg_result_find(result, "after.bandwidth")->number);
    for (fg_offset k = 0; k < order->rows; k++) printf(" %d", order->indices[k] + 1);
    printf("\n");
  } else {
    fprintf(stderr, "%s\n", fg_context_message(context));
  }
  fg_result_destroy(result);
  fg_mesh_destroy(mesh);
  fg_context_destroy(context);
  return status != FG_OK;
}
