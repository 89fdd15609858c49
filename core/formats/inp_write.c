/* A new deck: only the mesh and its sets, for the user's own deck to include. */
#include "formats/inp.h"
#include "formats/inp_key_sets.h"

/* The usual types. A solver takes plane ones only in the plane z = 0. */
static const struct {
  const char *solids, *plane, *shells, *lines;
} usual[] = {
    [FG_NO_TARGET] = {"C3D4|C3D10|C3D5|C3D13|C3D6|C3D15|C3D8|C3D20|C3D27",
                      "CPS3|CPS6|CPS4|CPS8|M3D9", "S3|S6|S4|S8R|S9R5", "T3D2|T3D3"},
    [FG_CALCULIX] = {"C3D4|C3D10|C3D6|C3D15|C3D8|C3D20", "CPS3|CPS6|CPS4|CPS8", "S3|S6|S4|S8R",
                     "B31|B32"},
    [FG_ABAQUS] = {"C3D4|C3D10|C3D5|C3D6|C3D15|C3D8|C3D20|C3D27", "CPS3|CPS6|CPS4|CPS8",
                   "S3|STRI65|S4|S8R|S9R5", "B31|B32"},
};

static const char calculix_names[] =
    "C3D4|C3D6|C3D8|C3D8R|C3D8I|C3D10|C3D10T|C3D15|C3D20|C3D20R|DC3D4|DC3D6|DC3D8|DC3D10|DC3D15|"
    "DC3D20|F3D4|F3D6|F3D8|F3D8R|CPS3|CPS4|CPS4R|CPS6|CPS8|CPS8R|CPE3|CPE4|CPE4R|CPE6|CPE8|CPE8R|"
    "CAX3|CAX4|CAX4R|CAX6|CAX8|CAX8R|DCAX3|DCAX4|DCAX6|DCAX8|S3|S4|S4R|S6|S8|S8R|DS3|DS4|DS6|DS8|"
    "US3|M3D3|M3D4|M3D4R|M3D6|M3D8|M3D8R|B21|B31|B31R|B32|B32R|T2D2|T3D2|T3D3";

/* Where there are no pyramids, a hexahedron whose top is one point stands in. At order 1 it is the
 * same element. At order 2 its triangles are not those of a tetrahedron. */
static const unsigned char collapsed[][20] = {
    {0, 1, 2, 3, 4, 4, 4, 4}, {0, 1, 2, 3, 4, 4, 4, 4, 5, 8, 10, 6, 4, 4, 4, 4, 7, 9, 11, 12}};
static const int collapsed_faces[] = {3, 6, 4, 5, 1};

enum { MOST_TYPES = 24 };

typedef struct writer {
  const fg_output *output;
  const fg_mesh *mesh;
  bool is_flat;  /* all in the plane z = 0 */
  unsigned kept; /* the dimensions whose elements are all written, as bits */
  int count; /* of types; a `code` is the count of nodes to write, and the first to suit counts */
  fg_element_type types[MOST_TYPES];
  fg_inp_role roles[MOST_TYPES]; /* solid until set */
  char names[MOST_TYPES][FG_INP_LONGEST_WORD];
  fg_index *type_of_block;
  bool names_blocks; /* each block has an *ELEMENT line of its own, which names its entity */
  fg_deck_sets sets;
  fg_namer namer;
  const char **entity_names; /* of each block */
} writer;

/* ---- Types ---- */

static bool add_type(writer *w, const char *name) {
  fg_inp_type found;
  if (!fg_inp_find_type(name, &found) || found.role >= FG_INP_NETWORK) return false;
  const fg_mesh_block block = {found.shape.family, 0, found.shape.order, found.shape.nodes, 0, 0};
  if (fg_type_for_block(w->types, (size_t)w->count, &block)) return true;
  fg_format(w->names[w->count], sizeof *w->names, "%s", name);
  found.shape.name = w->names[w->count];
  found.shape.code = found.shape.nodes;
  w->roles[w->count] = found.role;
  w->types[w->count++] = found.shape;
  return true;
}

static void add_types(writer *w, const char *names) {
  char name[FG_INP_LONGEST_WORD];
  for (int k = 0; fg_choice_name(names, k).length > 0; k++) {
    fg_inp_squeeze(fg_choice_name(names, k), name);
    add_type(w, name);
  }
}

/* The dimension of the mesh's elements that a type suits, or 0. */
static int suited_dimension(const writer *w, const fg_element_type *type) {
  for (fg_index k = 0; k < w->mesh->block_count; k++)
    if (fg_type_for_block(type, 1, &w->mesh->blocks[k]) ||
        (type->nodes == 20 && w->mesh->blocks[k].family == FG_PYRAMID))
      return w->mesh->blocks[k].dimension;
  return 0;
}

/* A type, or a series such as CPE, which stands for its type of each shape. */
static fg_status choose_type(writer *w, const char *word, fg_context *context) {
  enum { MOST_NODES = 27 };
  char name[FG_INP_LONGEST_WORD];
  fg_inp_type found;
  const bool is_type = fg_inp_find_type(word, &found);
  const int before = w->count;
  int dimension = 0;
  for (int nodes = 1; nodes <= (is_type ? 1 : MOST_NODES); nodes++) {
    fg_format(name, sizeof name, is_type ? "%s" : "%s%d", word, nodes);
    if ((w->output->target != FG_CALCULIX || fg_inp_is_among(name, calculix_names)) &&
        add_type(w, name) && w->count > before)
      dimension = FG_MAX(dimension, suited_dimension(w, &w->types[w->count - 1]));
  }
  if (w->count == before)
    return fg_fail(context, FG_BAD_OPTION,
                   "\"%s\" is no element type of the solver, or is a second one for its shape; "
                   "give types such as C3D20R, S4R or T3D2, or a series such as CPE",
                   word);
  if (dimension == 0)
    return fg_fail(context, FG_BAD_OPTION, "the element type %s suits no element of the mesh",
                   word);
  if (w->roles[before] == FG_INP_PLANE && !w->is_flat)
    return fg_fail(context, FG_BAD_OPTION,
                   "the element type %s needs a mesh in the plane z = 0; take a shell type", word);
  w->kept |= 1U << dimension;
  return FG_OK;
}

static fg_status choose_types(writer *w, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = w->mesh;
  const fg_target target = w->output->target;
  char word[FG_INP_LONGEST_WORD];
  bool is_level = true;
  w->is_flat = true;
  for (fg_index k = 0; k < mesh->top_count; k++)
    for (int j = 0; j < fg_element_size(mesh, mesh->top[k]); j++) {
      const double z = mesh->xyz[fg_element_nodes(mesh, mesh->top[k])[j]][2];
      w->is_flat &= z == 0;
      is_level &= z == mesh->xyz[*fg_element_nodes(mesh, mesh->top[0])][2];
    }
  for (const char *rest = w->output->element_types; rest && *(rest += strspn(rest, " \t,;"));) {
    const size_t length = strcspn(rest, " \t,;");
    fg_inp_squeeze((fg_span){rest, (int)length}, word);
    FG_TRY(choose_type(w, word, context));
    rest += length;
  }
  const fg_element_type *chosen = fg_type_for_block(
      w->types, (size_t)w->count, &(fg_mesh_block){FG_HEXAHEDRON, 3, 2, 20, 0, 0});
  const bool is_plane = target == FG_NO_TARGET ? is_level || mesh->dimension == 3 : w->is_flat;
  add_types(w, usual[target].solids);
  add_types(w, is_plane ? usual[target].plane : usual[target].shells);
  add_types(w, usual[target].lines);
  w->types[w->count++] = (fg_element_type){"C3D8", 8, FG_PYRAMID, 1, 5, collapsed[0]};
  if (chosen)
    w->types[w->count++] = (fg_element_type){chosen->name, 20, FG_PYRAMID, 2, 13, collapsed[1]};
  for (fg_index k = 0; k < mesh->block_count && target != FG_NO_TARGET && !chosen; k++)
    if (mesh->blocks[k].family == FG_PYRAMID && mesh->blocks[k].nodes_each == 13)
      FG_TRY(
          fg_fail(context, FG_BAD_INPUT,
                  "the solver has no pyramid of order 2; mesh with Mesh.ElementOrder=1 or without "
                  "pyramids, or name the element type C3D20 to get collapsed hexahedra, which join "
                  "tetrahedra only approximately"));
  status = fg_require_types(mesh, w->types, (size_t)w->count,
                            target == FG_CALCULIX ? "CalculiX"
                            : target == FG_ABAQUS ? "Abaqus"
                                                  : "the inp format",
                            context);
done:
  return status;
}

static const fg_element_type *type_of(const writer *w, fg_index element) {
  return &w->types[w->type_of_block[w->mesh->element_block[element]]];
}

/* A solver takes a plane element only if it runs anticlockwise. */
static bool is_turned(const writer *w, fg_index element) {
  if (w->output->target == FG_NO_TARGET || w->roles[type_of(w, element) - w->types] != FG_INP_PLANE)
    return false;
  const fg_index *nodes = fg_element_nodes(w->mesh, element);
  const int last = fg_element_topology(w->mesh, element)->corners - 1;
  const double *a = w->mesh->xyz[nodes[0]], *b = w->mesh->xyz[nodes[1]],
               *c = w->mesh->xyz[nodes[2]], *d = w->mesh->xyz[nodes[last]];
  return (c[0] - a[0]) * (d[1] - b[1]) < (c[1] - a[1]) * (d[0] - b[0]);
}

/* ---- Elements ---- */

static void print_elements(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const writer *w = data;
  const fg_mesh *mesh = w->mesh;
  fg_index last = (fg_index)begin - 1;
  while (last >= 0 && w->sets.seats[last].is_mark) last--;
  for (fg_index element = (fg_index)begin; element < end; element++) {
    if (w->sets.seats[element].is_mark) continue;
    const fg_element_type *type = type_of(w, element);
    const fg_index block = mesh->element_block[element], *nodes = fg_element_nodes(mesh, element);
    if (w->names_blocks && (last < 0 || mesh->element_block[last] != block))
      fg_put(out, "*ELEMENT, type=%s, ELSET=%s\n", type->name, w->entity_names[block]);
    else if (last < 0 || type_of(w, last) != type)
      fg_put(out, "*ELEMENT, type=%s\n", type->name);
    const int corners = is_turned(w, element) ? fg_topology_of(type->family)->corners : 0;
    fg_put_integer(out, (int64_t)mesh->element_tag[element]);
    for (int k = 0; k < type->code; k++) {
      const int place = corners == 0  ? k
                        : k < corners ? (corners - k) % corners
                                      : 3 * corners - 1 - k;
      fg_put_text(out, k == FG_INP_PER_LINE - 1 ? ",\n" : ", ");
      fg_put_integer(out, (int64_t)mesh->node_tag[fg_typed_node(type, nodes, place)]);
    }
    fg_put_letter(out, '\n');
    last = element;
  }
}

static void warn_of_changes(const writer *w) {
  fg_index turned = 0, pyramids = 0;
  bool are_curved = false;
  for (fg_index k = 0; k < w->mesh->element_count; k++) {
    if (w->sets.seats[k].is_mark) continue;
    turned += is_turned(w, k);
    if (type_of(w, k)->code == type_of(w, k)->nodes) continue;
    pyramids++;
    are_curved |= type_of(w, k)->order == 2;
  }
  if (turned > 0)
    fg_warn(w->output->warnings,
            "%d plane elements ran clockwise, which the solver refuses, and are turned over",
            turned);
  if (pyramids > 0)
    fg_warn(w->output->warnings,
            "the solver has no such pyramids, so %d are written as collapsed hexahedra%s", pyramids,
            are_curved ? "; at order 2 these join tetrahedra only approximately" : "");
}

/* ---- Sets ---- */

static void put_set(const writer *w, fg_space space, const fg_sparse *columns, fg_index column,
                    const char *name, fg_sink *out) {
  char heading[2 * FG_INP_LONGEST_WORD];
  const char *kind = space == FG_NODES ? "NSET" : "ELSET";
  fg_format(heading, sizeof heading, "*%s,%s=%s\n", kind, kind, name);
  fg_put_deck_set(w->mesh, &w->sets, space, columns, column, FG_INP_PER_LINE, heading, out);
}

static void put_face(const writer *w, fg_seat seat, fg_sink *out) {
  const fg_element_type *type = type_of(w, seat.owner);
  const fg_inp_role role = w->roles[type - w->types];
  const bool is_edge_of_shell = role == FG_INP_SHELL,
             is_calculix = w->output->target == FG_CALCULIX;
  int face = 1;
  if (role != FG_INP_SOLID)
    face = is_turned(w, seat.owner) ? fg_topology_of(type->family)->edges - seat.facet
                                    : seat.facet + (is_edge_of_shell && is_calculix ? 3 : 1);
  else if (type->code != type->nodes)
    face = collapsed_faces[seat.facet];
  else
    while (fg_inp_facet(type->family, face) != seat.facet) face++;
  fg_put_integer(out, (int64_t)w->mesh->element_tag[seat.owner]);
  fg_put_text(out, is_edge_of_shell && !is_calculix ? ", E" : ", S");
  fg_put_integer(out, face);
  fg_put_letter(out, '\n');
}

static void put_surface(const writer *w, fg_index group, const char *name, fg_sink *out) {
  const fg_sparse *members = &w->sets.members[FG_ELEMENTS];
  bool is_first = true;
  for (fg_offset at = members->start[group]; at < members->start[group + 1]; at++) {
    const fg_seat seat = w->sets.seats[members->index[at]];
    if (seat.owner == FG_NONE || w->sets.seats[seat.owner].is_mark) continue;
    if (is_first) fg_put(out, "*SURFACE,NAME=%s,TYPE=ELEMENT\n", name);
    is_first = false;
    put_face(w, seat, out);
  }
}

/* Without a target, a set for each entity. With one, a set of all nodes and one of all elements. */
static fg_status find_own_sets(writer *w, fg_sparse *own, const char **names, fg_context *context) {
  static const char *const kinds[] = {"Point", "Line", "Surface", "Volume"};
  const fg_mesh *mesh = w->mesh;
  fg_pool *pool = &w->sets.pool;
  fg_map first_on = {.pool = pool};
  char name[2 * FG_NUMBER_SIZE];
  const bool by_entity = w->output->target == FG_NO_TARGET;
  fg_index *every = fg_take_identity(pool, mesh->element_count), runs = 0, last = FG_NONE;
  fg_index *column = fg_take_zeroed(pool, mesh->element_count, sizeof *column);
  fg_index *first = fg_take_filled(pool, mesh->block_count, FG_NONE), blocks = 0;
  for (fg_index k = 0; by_entity && k < mesh->element_count && !pool->failed; k++) {
    const fg_index at = mesh->element_block[k];
    const fg_mesh_block *block = &mesh->blocks[at];
    if (w->sets.seats[k].is_mark) continue;
    if (first[at] == FG_NONE) {
      blocks++;
      first[at] =
          fg_map_enter(&first_on, (uint64_t)block->dimension << 32 | (uint32_t)block->entity, at);
      if (first[at] == FG_NONE) break;
      fg_format(name, sizeof name, "%s%d", kinds[block->dimension], block->entity);
      names[at] = first[at] == at ? fg_legal_name(&w->namer, name) : names[first[at]];
    }
    column[k] = first[at];
    runs += at != last;
    last = at;
  }
  if (pool->failed) return fg_no_memory(context);
  if (!by_entity) names[0] = fg_legal_name(&w->namer, "Eall");
  w->names_blocks = by_entity && runs == blocks;
  return fg_sparse_from_entries(mesh->element_count, by_entity ? mesh->block_count : 1,
                                mesh->element_count, every, column, NULL, own, context);
}

fg_status fg_inp_write(const fg_output *output, fg_sink *out, fg_context *context) {
  enum { LONGEST_NAME = 79 }; /* CalculiX adds a letter to a surface's, and has room for 80 */
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  fg_sparse own = {0};
  char name[FG_NUMBER_SIZE];
  writer w = {.output = output,
              .mesh = mesh,
              .kept = output->target == FG_NO_TARGET ? ~0U : 0,
              .namer = {.longest = LONGEST_NAME,
                        .also_legal = output->target == FG_NO_TARGET ? "-+./()[]#&':" : "-",
                        .allows_utf8 = output->target != FG_ABAQUS,
                        .starts_with_letter = true,
                        .warnings = output->warnings}};
  fg_pool *pool = &w.sets.pool;
  const char **names = fg_take(pool, mesh->group_count, sizeof *names);
  w.entity_names = fg_take_zeroed(pool, mesh->block_count + 1, sizeof *names);
  w.type_of_block = fg_take_zeroed(pool, mesh->block_count, sizeof *w.type_of_block);
  FG_TRY(fg_pool_check(pool, context));
  if (mesh->dimension == 0)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "the inp format has no type for points; write MSH"));
  FG_TRY(choose_types(&w, context));
  for (fg_index k = 0; k < mesh->block_count; k++) {
    const fg_element_type *type = fg_type_for_block(w.types, (size_t)w.count, &mesh->blocks[k]);
    if (type) w.type_of_block[k] = (fg_index)(type - w.types);
  }
  FG_TRY(fg_deck_sets_create(output, w.kept, &w.sets, context));
  for (fg_index k = 0; k < mesh->group_count; k++)
    names[k] = fg_legal_group_name(&w.namer, &mesh->groups[k]);
  FG_TRY(find_own_sets(&w, &own, w.entity_names, context));
  warn_of_changes(&w);

  if (output->target == FG_NO_TARGET)
    fg_put_text(out, "*Heading\n femgraph\n*NODE\n");
  else
    fg_put(out, "*NODE, NSET=%s\n", fg_legal_name(&w.namer, "Nall"));
  fg_put_deck_nodes(output, ", ", out, context);
  fg_put_items(out, mesh->element_count, print_elements, &w, context);
  for (fg_index k = 0; k < own.columns && !w.names_blocks; k++)
    if (w.entity_names[k]) put_set(&w, FG_ELEMENTS, &own, k, w.entity_names[k], out);
  for (fg_index k = 0; k < mesh->group_count; k++) {
    put_set(&w, FG_ELEMENTS, &w.sets.members[FG_ELEMENTS], k, names[k], out);
    put_set(&w, FG_NODES, &w.sets.members[FG_NODES], k, names[k], out);
    put_surface(&w, k, names[k], out);
  }
  for (fg_index k = 0; k < w.sets.parts.columns; k++) {
    fg_format(name, sizeof name, "part_%d", k + 1);
    put_set(&w, FG_ELEMENTS, &w.sets.parts, k, fg_legal_name(&w.namer, name), out);
  }
  status = fg_pool_check(&w.namer.pool, context);
done:
  fg_sparse_free(&own);
  fg_deck_sets_free(&w.sets);
  fg_pool_free(&w.namer.pool);
  return status;
}
