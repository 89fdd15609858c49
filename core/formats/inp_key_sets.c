#include "formats/inp_key_sets.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* ---- Marks ---- */

/* How a side with these corners of an element agrees with the `count` corners of another: 0 if they
 * are not the same nodes, 2 if they also run the same way, or else 1. */
static int agreement(const fg_index *nodes, const int *places, const fg_index *corners, int count) {
  int found[4] = {0};
  for (int k = 0; k < count; k++) {
    while (found[k] < count && nodes[places[found[k]]] != corners[k]) found[k]++;
    if (found[k] == count) return 0;
  }
  return 1 + (count == 2 ? found[0] == 0 : found[1] == (found[0] + 1) % count);
}

static fg_seat find_seat(const fg_mesh *mesh, const fg_sparse *at_node, fg_index element) {
  const fg_topology *own = fg_element_topology(mesh, element);
  const fg_index *corners = fg_element_nodes(mesh, element);
  fg_seat seat = {FG_NONE, 0, false};
  fg_index node = corners[0];
  int best = 0, places[4];
  for (int k = 1; k < own->corners; k++)
    if (fg_sparse_length(at_node, corners[k]) < fg_sparse_length(at_node, node)) node = corners[k];
  for (fg_offset at = at_node->start[node]; at < at_node->start[node + 1]; at++) {
    const fg_index other = at_node->index[at], *nodes = fg_element_nodes(mesh, other);
    const fg_topology *shape = fg_element_topology(mesh, other);
    const int above = shape->dimension - own->dimension;
    for (int edge = 0; above == 2 && edge < shape->edges; edge++)
      seat.is_mark |= agreement(nodes, shape->edge[edge], corners, 2) > 0;
    for (int facet = 0; above == 1 && facet < fg_facet_count(shape); facet++) {
      if (fg_facet_corners(shape, facet, places) != own->corners) continue;
      const int score = agreement(nodes, places, corners, own->corners);
      if (score > best) seat = (fg_seat){other, (short)facet, true};
      best = FG_MAX(best, score);
    }
  }
  return seat;
}

fg_status fg_deck_sets_create(const fg_output *output, unsigned kept, fg_deck_sets *sets,
                              fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  const fg_index count = mesh->element_count;
  fg_sparse at_node = {0};
  sets->seats = fg_take(&sets->pool, count, sizeof *sets->seats);

  FG_TRY(fg_pool_check(&sets->pool, context));
  for (fg_index k = 0; k < count; k++) {
    const fg_mesh_block *block = fg_element_block(mesh, k);
    sets->seats[k] = (fg_seat){FG_NONE, 0, block->dimension == 0};

    if (block->dimension == 0 || block->dimension == mesh->dimension ||
        (kept >> block->dimension & 1 && block->section != FG_IMPLIED))
      continue;
    if (!at_node.start) FG_TRY(fg_sparse_transpose(&mesh->element_nodes, &at_node, context));
    sets->seats[k] = find_seat(mesh, &at_node, k);
  }
  for (fg_space space = FG_NODES; space < FG_SPACES; space++)
    FG_TRY(fg_group_members(mesh, space, &sets->members[space], context));
  if (output->part) status = fg_part_members(output, &sets->parts, context);
done:
  fg_sparse_free(&at_node);
  return status;
}

void fg_deck_sets_free(fg_deck_sets *sets) {
  for (int space = 0; space < FG_SPACES; space++) fg_sparse_free(&sets->members[space]);
  fg_sparse_free(&sets->parts);
  fg_pool_free(&sets->pool);
}

void fg_put_deck_set(const fg_mesh *mesh, const fg_deck_sets *sets, fg_space space,
                     const fg_sparse *columns, fg_index column, int per_line, const char *heading,
                     fg_sink *out) {
  fg_index count = 0;
  for (fg_offset at = columns->start[column]; at < columns->start[column + 1]; at++) {
    const fg_index member = columns->index[at];
    if (space == FG_ELEMENTS && sets->seats[member].is_mark) continue;
    fg_put_text(out, count == 0 ? heading : count % per_line == 0 ? "\n" : ", ");
    fg_put_integer(out, (int64_t)fg_mesh_tags(mesh, space)[member]);
    count++;
  }
  if (count > 0) fg_put_letter(out, '\n');
}

/* ---- Nodes ---- */

enum { FIELD = 20 }; /* letters; the solvers cut off the rest in silence, exponent and all */

/* Returns the length. The shortest forms have no 0 before the point, or no point at all. */
static int print_in_field(char text[FG_NUMBER_SIZE], double value) {
  int length = (int)(fg_print_real(text, value) - text);
  const int sign = value < 0;
  if (length > FIELD && text[sign] == '0') {
    memmove(text + sign, text + sign + 1, (size_t)(length - sign - 1));
    length--;
  }
  for (int digits = DBL_DECIMAL_DIG; length > FIELD; digits--) {
    fg_format(text, FG_NUMBER_SIZE, "%.*e", digits - 1, value);
    const long exponent = strtol(text + sign + digits + 2, NULL, 10) - (digits - 1);
    memmove(text + sign + 1, text + sign + 2, (size_t)digits - 1);
    text[sign + digits] = 'e';
    length = (int)(fg_print_integer(text + sign + digits + 1, exponent) - text);
  }
  text[length] = '\0';
  return length;
}

typedef struct node_lines {
  const fg_mesh *mesh;
  const char *comma;
} node_lines;

static void print_nodes(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const node_lines *lines = data;
  char text[FG_NUMBER_SIZE];
  for (fg_offset node = begin; node < end; node++) {
    fg_put_integer(out, (int64_t)lines->mesh->node_tag[node]);
    for (int k = 0; k < 3; k++) {
      fg_put_text(out, lines->comma);
      fg_put_bytes(out, text, (size_t)print_in_field(text, lines->mesh->xyz[node][k]));
    }
    fg_put_letter(out, '\n');
  }
}

void fg_put_deck_nodes(const fg_output *output, const char *comma, fg_sink *out,
                       const fg_context *context) {
  const fg_mesh *mesh = output->mesh;
  char text[FG_NUMBER_SIZE];
  double size = 0;
  fg_put_items(out, mesh->node_count, print_nodes, &(node_lines){mesh, comma}, context);
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int k = 0; k < 3; k++) size = FG_MAX(size, fabs(mesh->xyz[node][k]));
  if (size >= 1 && size < 1e17) return; /* only numbers below 0.01 have lost digits, far down */
  for (fg_index node = 0; node < mesh->node_count; node++)
    for (int k = 0; k < 3; k++) {
      print_in_field(text, mesh->xyz[node][k]);
      if (fabs(fg_strtod(text, NULL) - mesh->xyz[node][k]) <= DBL_EPSILON * size) continue;
      fg_warn(output->warnings,
              "the solver's fields hold %d letters, so some coordinates lose their last digits",
              FIELD);
      return;
    }
}
