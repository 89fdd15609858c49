/* LS-DYNA's keyword format: the mesh and its sets. Fields are parted by commas, and LONG=Y lets
 * each have 20 letters. The sections of the parts, and so the formulations, are the user's to give.
 */
#include "formats/inp_key_sets.h"

static const unsigned char triangle3[] = {0, 1, 2, 2}, triangle6[] = {0, 1, 2, 2, 3, 4, 5, 5};
static const unsigned char tetrahedron4[] = {0, 1, 2, 3, 3, 3, 3, 3};
static const unsigned char tetrahedron10[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
static const unsigned char pyramid5[] = {0, 1, 2, 3, 4, 4, 4, 4};
static const unsigned char prism6[] = {1, 0, 3, 4, 2, 2, 5, 5}; /* it stands on a quadrangle */
static const unsigned char prism15[] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 8, 10, 11, 12, 14, 13};
static const unsigned char hexahedron27[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                             19, 17, 10, 12, 14, 15, 26, 20, 25, 21, 23, 24, 22};

/* A `code` is the count of nodes to write. */
static const fg_element_type types[] = {
    {"BEAM", 2, FG_LINE, 1, 2, NULL},
    {"BEAM_ELBOW", 3, FG_LINE, 2, 3, NULL},
    {"SHELL", 4, FG_TRIANGLE, 1, 3, triangle3},
    {"SHELL", 8, FG_TRIANGLE, 2, 6, triangle6},
    {"SHELL", 4, FG_QUADRANGLE, 1, 4, NULL},
    {"SHELL", 8, FG_QUADRANGLE, 2, 8, NULL},
    {"SOLID", 8, FG_TETRAHEDRON, 1, 4, tetrahedron4},
    {"SOLID", 10, FG_TETRAHEDRON, 2, 10, tetrahedron10},
    {"SOLID", 8, FG_PYRAMID, 1, 5, pyramid5},
    {"SOLID", 8, FG_PRISM, 1, 6, prism6},
    {"SOLID", 8, FG_HEXAHEDRON, 1, 8, NULL},
    {"SOLID_H20", 20, FG_HEXAHEDRON, 2, 20, hexahedron27},
    /* Only without a target, since these are Gmsh's conventions: */
    {"SOLID_P15", 15, FG_PRISM, 2, 15, prism15},
    {"SOLID_H27", 27, FG_HEXAHEDRON, 2, 27, hexahedron27},
};

enum { OF_GMSH = 2, PER_LINE = 8, NODES_PER_LINE = 10, LONGEST_TITLE = 80, MILLION = 1000000 };

typedef struct writer {
  const fg_mesh *mesh;
  fg_deck_sets sets;
  int *number;            /* of each group's sets */
  int64_t *part_of_block; /* its PID */
} writer;

static const fg_element_type *type_of(const fg_mesh *mesh, fg_index element) {
  return fg_type_for_block(types, FG_COUNT(types), fg_element_block(mesh, element));
}

static void print_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writer *w = data;
  const fg_mesh *mesh = w->mesh;
  fg_index before = (fg_index)begin - 1;
  while (before >= 0 && w->sets.seats[before].is_mark) before--;
  const fg_element_type *last = before < 0 ? NULL : type_of(mesh, before);
  for (fg_index element = (fg_index)begin; element < end; element++) {
    const fg_element_type *type = type_of(mesh, element);
    if (!type || w->sets.seats[element].is_mark) continue;
    if (type != last) fg_put(out, "*ELEMENT_%s\n", type->name);
    last = type;
    fg_put_integer(out, (int64_t)mesh->element_tag[element]);
    fg_put_text(out, ", ");
    fg_put_integer(out, w->part_of_block[mesh->element_block[element]]);
    for (int k = 0; k < type->code; k++) {
      const bool starts_line =
          type->family == FG_LINE ? k == 2 : type->code > PER_LINE && k % NODES_PER_LINE == 0;
      fg_put_text(out, starts_line ? "\n" : ", ");
      fg_put_integer(
          out, (int64_t)mesh->node_tag[fg_typed_node(type, fg_element_nodes(mesh, element), k)]);
    }
    fg_put_letter(out, '\n');
  }
}

static void put_elements(const writer *w, const fg_sparse *columns, fg_index column, int dimension,
                         const char *title, int number, fg_sink *out) {
  static const char *const kinds[] = {"", "BEAM", "SHELL_LIST", "SOLID"};
  char heading[2 * LONGEST_TITLE];
  fg_format(heading, sizeof heading, "*SET_%s_TITLE\n%s\n%d\n", kinds[dimension], title, number);
  fg_put_deck_set(w->mesh, &w->sets, FG_ELEMENTS, columns, column, PER_LINE, heading, out);
}

/* A segment has four corners, of which the last may repeat, and faces out of its element. */
static void put_segments(const writer *w, fg_index group, const char *title, fg_sink *out) {
  const fg_sparse *members = &w->sets.members[FG_ELEMENTS];
  int count = 0, corners[4];
  for (fg_offset at = members->start[group]; at < members->start[group + 1]; at++) {
    const fg_seat seat = w->sets.seats[members->index[at]];
    if (seat.owner == FG_NONE || w->sets.seats[seat.owner].is_mark) continue;
    if (count == 0) fg_put(out, "*SET_SEGMENT_TITLE\n%s\n%d\n", title, w->number[group]);
    count = fg_facet_corners(fg_element_topology(w->mesh, seat.owner), seat.facet, corners);
    for (int k = 0; k < 4; k++) {
      const fg_index node = fg_element_nodes(w->mesh, seat.owner)[corners[FG_MIN(k, count - 1)]];
      fg_put_integer(out, (int64_t)w->mesh->node_tag[node]);
      fg_put_text(out, k < 3 ? ", " : "\n");
    }
  }
}

/* With a target, the PID of an element is the number of its first group. Without one, or for an
 * element in no group, it is a million times the dimension, plus the entity. */
static void number_parts(writer *w, bool by_group) {

  const fg_mesh *mesh = w->mesh;
  const fg_sparse *members = &w->sets.members[FG_ELEMENTS];
  for (fg_index k = 0; k < mesh->block_count; k++)
    w->part_of_block[k] = (int64_t)mesh->blocks[k].dimension * MILLION + mesh->blocks[k].entity;
  for (fg_index group = mesh->group_count - 1; by_group && group >= 0; group--)
    for (fg_offset at = members->start[group]; at < members->start[group + 1]; at++)
      w->part_of_block[mesh->element_block[members->index[at]]] = w->number[group];
}

static fg_status write_key(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  const bool has_target = output->target != FG_NO_TARGET;
  char heading[2 * LONGEST_TITLE];
  writer w = {.mesh = mesh};
  fg_namer namer = {.longest = LONGEST_TITLE,
                    .also_legal = " -+./()[]#':",
                    .allows_utf8 = true,
                    .warnings = output->warnings};
  if (fg_span_trim(fg_span_of(output->element_types)).length > 0)
    return fg_fail(context, FG_BAD_OPTION,
                   "LS-DYNA's element types are not in the mesh; choose them in *SECTION");
  if (mesh->dimension == 0)
    return fg_fail(context, FG_BAD_INPUT, "LS-DYNA has no type for points; write MSH");
  FG_TRY(fg_require_types(mesh, types, FG_COUNT(types) - (has_target ? OF_GMSH : 0), "LS-DYNA",
                          context));
  FG_TRY(fg_deck_sets_create(output, has_target ? 0 : ~0U, &w.sets, context));
  const int highest = fg_distinct_group_numbers(mesh, MILLION - 1, &w.number, &w.sets.pool);
  w.part_of_block = fg_take(&w.sets.pool, mesh->block_count, sizeof *w.part_of_block);
  FG_TRY(fg_pool_check(&w.sets.pool, context));

  number_parts(&w, has_target);

  fg_put(out, "*KEYWORD LONG=Y\n%s*NODE\n", has_target ? "" : "*TITLE\n femgraph\n");
  fg_put_deck_nodes(output, ",", out, context);
  fg_put_items(out, mesh->element_count, print_elements, &w, context);
  for (fg_index k = 0; k < mesh->group_count; k++) {
    const char *title = fg_legal_group_name(&namer, &mesh->groups[k]);
    put_elements(&w, &w.sets.members[FG_ELEMENTS], k, mesh->groups[k].dimension, title, w.number[k],
                 out);
    fg_format(heading, sizeof heading, "*SET_NODE_LIST_TITLE\n%s\n%d\n", title, w.number[k]);
    fg_put_deck_set(mesh, &w.sets, FG_NODES, &w.sets.members[FG_NODES], k, PER_LINE, heading, out);
    put_segments(&w, k, title, out);
  }
  for (fg_index k = 0; k < w.sets.parts.columns; k++) {
    fg_format(heading, sizeof heading, "part_%d", k + 1);
    put_elements(&w, &w.sets.parts, k, mesh->dimension, fg_legal_name(&namer, heading),
                 highest + k + 1, out);
  }
  fg_put_text(out, "*END\n");
  status = fg_pool_check(namer.pool.failed ? &namer.pool : &w.sets.pool, context);
done:
  fg_deck_sets_free(&w.sets);
  fg_pool_free(&namer.pool);
  return status;
}

const fg_file_format fg_key_format = {.name = "key",
                                      .extensions = "key|k",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS,
                                      .write = write_key};
