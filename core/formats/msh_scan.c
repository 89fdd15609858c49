/* The sections of an MSH file. */
#include "formats/msh.h"

#include <math.h>

void *fg_msh_extend(fg_msh_file *file, fg_list *list, fg_offset count, size_t size) {
  fg_scanner *in = file->in;
  if (!in->builder || !fg_scan_ok(in)) return NULL;
  void *items = fg_list_extend(list, &in->builder->pool, count, size);
  if (!items) fg_scan_check(in, &in->builder->pool);
  return items;
}

void fg_msh_begin_data(fg_msh_file *file) {
  if (file->binary) fg_scan_line(file->in);
  file->in->binary = file->binary;
}

int fg_msh_scan_int(fg_scanner *in) {
  const int64_t value = fg_scan_integer(in, FG_MSH_INT);
  if (value >= -INT32_MAX && value <= INT32_MAX) return (int)value;
  fg_scan_fail(in, "the number %" PRId64 " lies outside the limits of 32 bits", value);
  return 0;
}

int fg_msh_scan_dimension(fg_scanner *in) {
  const int dimension = fg_msh_scan_int(in);
  if (dimension >= 0 && dimension <= 3) return dimension;
  fg_scan_fail(in, "there is no dimension %d", dimension);
  return 0;
}

fg_tag fg_msh_scan_cited(fg_scanner *in, int width, fg_space space) {
  const size_t begin = in->at;
  const int64_t tag = fg_scan_integer(in, width);
  if (tag < 0 || tag > FG_HIGHEST_TAG) return FG_HIGHEST_TAG + 1;
  if (!in->copier) return (fg_tag)tag;
  in->at = begin;
  return fg_scan_tag(in, width, space);
}

static void scan_format(fg_msh_file *file) {
  fg_scanner *in = file->in;
  const double version = fg_scan_real(in, 0);
  if (!(version >= 1 && version < 5))
    fg_scan_fail(in, "there is no MSH version %g", version);
  else if (version >= 3 && version < 4)
    fg_scan_fail(in, "only Gmsh reads MSH 3; save it again in another version");
  else if (file->element_sections > 0 && file->version != (int)lround(10 * version))
    fg_scan_fail(in, "the version changes within the file");
  else
    file->version = (int)lround(10 * version);
  file->binary = fg_scan_integer(in, 0) != 0;
  const int64_t size_bytes = fg_scan_integer(in, 0);
  if (!file->binary) return;
  if (file->version == 40 || (file->version > 40 && size_bytes != FG_MSH_SIZE))
    fg_scan_fail(in,
                 "Gmsh reads binary MSH 4 only in version 4.1 with 8-byte sizes, and this is "
                 "version %.1f with %" PRId64 "; save it again as text",
                 version, size_bytes);
  fg_msh_begin_data(file);
  in->swapped = false;
  const int64_t one = fg_scan_integer(in, FG_MSH_INT);
  in->swapped = one == 1 << 24;
  if (one != 1 && !in->swapped)
    fg_scan_fail(in, "the binary data is damaged, as by a transfer in text mode");
}

static void scan_names(fg_msh_file *file) {
  fg_scanner *in = file->in;
  for (size_t left = fg_scan_count(in, 0, "names"); left > 0 && fg_scan_ok(in); left--) {
    const int dimension = file->version > 20 ? fg_msh_scan_dimension(in) : FG_NONE;
    const int number = fg_msh_scan_int(in);
    const char *name = fg_msh_scan_name(file, fg_scan_line(in));
    fg_built_group *added = fg_msh_extend(file, &file->names, 1, sizeof *added);
    if (added) *added = (fg_built_group){dimension, number, name};
  }
}

const char *fg_msh_scan_name(fg_msh_file *file, fg_span line) {
  if (!file->in->builder) return "";
  const fg_span name = fg_msh_unquoted(line);
  char *copy = fg_take_zeroed(&file->in->builder->pool, (fg_offset)name.length + 1, 1);
  if (!fg_scan_check(file->in, &file->in->builder->pool)) return "";
  return memcpy(copy, name.first, (size_t)name.length);
}

fg_span fg_msh_unquoted(fg_span line) {
  line = fg_span_trim(line);
  const char *open = memchr(line.first, '"', (size_t)line.length), *end = line.first + line.length;
  if (!open) return line;
  const char *close = end - 1;
  while (*close != '"') close--;
  return (fg_span){open + 1, (int)((close > open ? close : end) - open - 1)};
}

static fg_labels scan_labels(fg_msh_file *file, const char *things) {
  const size_t count = fg_scan_count(file->in, FG_MSH_SIZE, things);
  fg_list list = {0};
  int *items = count > 0 ? fg_msh_extend(file, &list, (fg_offset)count, sizeof *items) : NULL;
  for (size_t k = 0; k < count; k++) {
    const int label = fg_msh_scan_int(file->in);
    if (items) items[k] = label;
  }
  return (fg_labels){items ? (fg_index)count : 0, items};
}

static void keep_entity(fg_msh_file *file, fg_entity entity) {
  for (fg_index k = 0; k < entity.parts.count; k++)
    if (entity.parts.items[k] < 1 || entity.parts.items[k] > file->geometry.parts)
      fg_scan_fail(file->in, "there is no partition %d", entity.parts.items[k]);
  const fg_index position = fg_msh_entity(file, entity.dimension, entity.tag);
  if (position != FG_NONE) ((fg_entity *)file->entities.items)[position] = entity;
}

static void scan_entity(fg_msh_file *file, int dimension, bool is_piece) {
  fg_scanner *in = file->in;
  fg_entity entity = {.dimension = dimension, .tag = fg_msh_scan_int(in), .has_box = true};
  if (is_piece) {
    entity.parent_dimension = fg_msh_scan_int(in);
    entity.parent = fg_msh_scan_int(in);
    entity.parts = scan_labels(file, "partitions");
  }
  const int corners = dimension > 0 || file->version == 40 ? 2 : 1;
  for (int k = 0; k < 6; k++)
    entity.box[k] = k < 3 * corners ? fg_scan_real(in, FG_MSH_REAL) : entity.box[k - 3];
  entity.groups = scan_labels(file, "groups");
  if (dimension > 0) entity.bounds = scan_labels(file, "bounds");
  keep_entity(file, entity);
}

static void scan_entity_lists(fg_msh_file *file, bool are_pieces) {
  size_t counts[4];
  for (int k = 0; k < 4; k++) counts[k] = fg_scan_count(file->in, FG_MSH_SIZE, "entities");
  for (int dimension = 0; dimension < 4; dimension++)
    for (size_t k = 0; k < counts[dimension] && fg_scan_ok(file->in); k++)
      scan_entity(file, dimension, are_pieces);
}

static void scan_entities(fg_msh_file *file) {
  fg_msh_begin_data(file);
  scan_entity_lists(file, false);
}

/* The entities of ghost cells have the highest dimension of those before them. */
static void scan_pieces(fg_msh_file *file) {
  fg_scanner *in = file->in;
  fg_entity ghost = {.is_ghost = true};
  for (fg_offset k = 0; k < file->entities.count; k++)
    ghost.dimension = FG_MAX(ghost.dimension, ((fg_entity *)file->entities.items)[k].dimension);
  fg_msh_begin_data(file);
  const int64_t parts = fg_scan_integer(in, FG_MSH_SIZE);
  if (parts < 0 || parts > FG_MOST_PARTS)
    fg_scan_fail(in, "it counts %" PRId64 " partitions, and the limit is %d", parts, FG_MOST_PARTS);
  else
    file->geometry.parts = FG_MAX(file->geometry.parts, (fg_index)parts);
  for (size_t left = fg_scan_count(in, FG_MSH_SIZE, "entities"); left > 0 && fg_scan_ok(in);
       left--) {
    ghost.tag = fg_msh_scan_int(in);
    const int part = fg_msh_scan_int(in);
    int *kept = fg_msh_extend(file, &(fg_list){0}, 1, sizeof part);
    if (!kept) continue;
    *kept = part;
    ghost.parts = (fg_labels){1, kept};
    keep_entity(file, ghost);
  }
  scan_entity_lists(file, true);
}

static void scan_link(fg_msh_file *file) {
  fg_scanner *in = file->in;
  fg_link link = {.dimension = fg_msh_scan_dimension(in)};
  link.entity = fg_msh_scan_int(in);
  link.master = fg_msh_scan_int(in);
  const size_t coefficients = file->version > 40 ? fg_scan_count(in, FG_MSH_SIZE, "coefficients")
                              : fg_scan_accept(in, "Affine") ? FG_COUNT(link.transform)
                                                             : 0;
  link.has_transform = coefficients >= FG_COUNT(link.transform);
  for (size_t k = 0; k < coefficients; k++) {
    const double value = fg_scan_real(in, FG_MSH_REAL);
    if (k < FG_COUNT(link.transform)) link.transform[k] = value;
  }
  for (size_t left = 2 * fg_scan_count(in, FG_MSH_SIZE, "pairs"); left > 0 && fg_scan_ok(in);
       left--) {
    const fg_tag tag = fg_msh_scan_cited(in, FG_MSH_SIZE, FG_NODES);
    fg_tag *added = fg_msh_extend(file, &file->pairs, 1, sizeof tag);
    if (added) *added = tag;
  }
  link.end = (fg_index)(file->pairs.count / 2);
  fg_link *added = fg_msh_extend(file, &file->links, 1, sizeof link);
  if (added) *added = link;
}

static void scan_periodic(fg_msh_file *file) {
  if (file->version >= 40) fg_msh_begin_data(file); /* before that, it is text in every file */
  for (size_t left = fg_scan_count(file->in, FG_MSH_SIZE, "links");
       left > 0 && fg_scan_ok(file->in); left--)
    scan_link(file);
}

static void scan_ghosts(fg_msh_file *file) {
  fg_scanner *in = file->in;
  fg_msh_begin_data(file);
  for (size_t left = fg_scan_count(in, FG_MSH_SIZE, "ghosts"); left > 0 && fg_scan_ok(in); left--) {
    const fg_tag tag = fg_scan_tag(in, FG_MSH_SIZE, FG_ELEMENTS);
    fg_msh_build_part(file, tag, fg_msh_scan_int(in));
    for (size_t k = fg_scan_count(in, FG_MSH_SIZE, "partitions"); k > 0; k--) fg_msh_scan_int(in);
    file->geometry.has_ghosts = true;
  }
}

/* Those with no function hold no tags of nodes or elements. */
static const struct section {
  const char *name, *end;
  void (*scan)(fg_msh_file *file);
  int first_version;
  bool is_note; /* it means the same in every version and encoding */
} sections[] = {
    {"$MeshFormat", "$EndMeshFormat", scan_format, 0, false},
    {"$PhysicalNames", "$EndPhysicalNames", scan_names, 0, false},
    {"$Entities", "$EndEntities", scan_entities, 40, false},
    {"$PartitionedEntities", "$EndPartitionedEntities", scan_pieces, 40, false},
    {"$Nodes", "$EndNodes", fg_msh_scan_nodes, 0, false},
    {"$ParametricNodes", "$EndParametricNodes", fg_msh_scan_nodes, 0, false},
    {"$NOD", "$ENDNOD", fg_msh_scan_nodes, 0, false},
    {"$NOE", "$ENDNOE", fg_msh_scan_nodes, 0, false},
    {"$Elements", "$EndElements", fg_msh_scan_elements, 0, false},
    {"$ELM", "$ENDELM", fg_msh_scan_elements, 0, false},
    {"$Periodic", "$EndPeriodic", scan_periodic, 0, false},
    {"$GhostElements", "$EndGhostElements", scan_ghosts, 40, false},
    {"$NodeData", "$EndNodeData", fg_msh_scan_view, 0, false},
    {"$ElementData", "$EndElementData", fg_msh_scan_view, 0, false},
    {"$ElementNodeData", "$EndElementNodeData", fg_msh_scan_view, 0, false},
    {"$Comments", "$EndComments", NULL, 0, true},
    {"$InterpolationScheme", "$EndInterpolationScheme", NULL, 0, true},
    {"$Parametrizations", "$EndParametrizations", NULL, 0, false},
};

static bool pass_section(fg_scanner *in, const char *end) {
  for (; fg_scan_left(in) > 0; fg_scan_line(in))
    if (fg_scan_accept(in, end)) return true;
  return false;
}

static void note_unread(fg_msh_file *file, const struct section *known, size_t begin) {
  fg_scanner *in = file->in;
  if (known && known->is_note && in->builder && in->at - begin < INT32_MAX)
    fg_text_append(&file->notes, "%.*s\n", (int)(in->at - begin), in->bytes.first + begin);
  else
    fg_leave_behind(in, "the section %s", in->place);
  if (!known && in->copier && !in->copier->names[FG_NODES].is_identity)
    fg_warn(&in->document->warnings,
            "the section %s is not Gmsh's, and is copied as it is: any tags in it are still the "
            "old ones",
            in->place);
}

static void scan_section(fg_msh_file *file) {
  enum { LONGEST_NAME = 63 };
  fg_scanner *in = file->in;
  char name[LONGEST_NAME + 1], end[LONGEST_NAME + sizeof "$End"];
  const size_t begin = in->at;
  const fg_span word = fg_scan_word(in);
  fg_format(name, sizeof name, "%.*s", word.length, word.first);
  const struct section *known = NULL;
  for (size_t k = 0; k < FG_COUNT(sections); k++)
    if (strcmp(sections[k].name, name) == 0 && file->version >= sections[k].first_version)
      known = &sections[k];
  fg_format(end, sizeof end, "%s%s", known ? known->end : "$End", known ? "" : name + 1);
  const bool is_read = known && known->scan;
  in->place = name;
  file->section_begin = begin;
  if (is_read) known->scan(file);
  in->binary = false;
  if (!(is_read ? fg_scan_accept(in, end) : pass_section(in, end)))
    fg_scan_fail(in,
                 fg_scan_left(in) == 0
                     ? "the file ends before %s: it is truncated"
                     : "%s is missing here: the section holds more than its counts say",
                 end);
  if (!is_read) note_unread(file, known, begin);
  in->place = NULL;
}

void fg_msh_scan(fg_scanner *in) {
  fg_msh_file copying, *file = &copying;
  if (in->builder) file = in->document->state = fg_take(&in->builder->pool, 1, sizeof *file);
  if (in->builder && !fg_scan_check(in, &in->builder->pool)) return;
  fg_pool *pool = in->builder ? &in->builder->pool : NULL;
  *file = (fg_msh_file){.in = in, .version = 10, .notes.pool = pool};
  file->entity_of_key.pool = file->first_group_of_key.pool = file->element_of_nodes.pool = pool;
  if (!fg_msh_format.recognise(in->bytes))
    fg_scan_fail(in, "it is not a mesh: it does not start with $MeshFormat. Only a .geo file is "
                     "run as a script");
  if (in->copier) in->bytes = in->document->bytes = fg_bytes_tidy(in->bytes);
  for (fg_scan_space(in); fg_scan_ok(in) && fg_scan_left(in) > 0; fg_scan_space(in)) {
    file->drops_section = false;
    if (*fg_scan_here(in) == '$') scan_section(file);
    fg_scan_line(in);
    if (file->drops_section) fg_copy_replace(in, file->section_begin, in->at);
  }
  fg_msh_put_new_views(file, in->at);
  fg_msh_build_groups(file);
  in->document->version = file->version;
}
