/* The lists of nodes and elements in an MSH file.
 *
 * From version 4 on they come in blocks, each on one entity. An entity may have many blocks, so a
 * copy lists all by their new tags, and starts a block wherever the entity or the type changes. */
#include "formats/msh.h"

#include <math.h>

typedef struct heading {
  int dimension, entity;
  int kind;   /* the type of elements, or whether nodes have parameters */
  int labels; /* of elements in binary MSH 2 */
  bool is_empty;
} heading;

/* One section. A record's `list` is the position of its heading. */
typedef struct listing {
  const fg_msh_file *file;
  fg_space space;
  fg_list headings; /* only in a copy */
  fg_pool pool;
} listing;

static const char *things_of(fg_space space) { return space == FG_NODES ? "nodes" : "elements"; }

/* ---- Copying ---- */

static int keep_heading(listing *list, heading found) {
  fg_scanner *in = list->file->in;
  heading *added =
      in->copier ? fg_list_extend(&list->headings, &list->pool, 1, sizeof found) : NULL;
  if (added) *added = found;
  fg_scan_check(in, &list->pool);
  return (int)list->headings.count - 1;
}

static void begin_record(fg_scanner *in) {
  if (!in->copier) return;
  if (!in->binary) fg_scan_space(in);
  fg_record_begin(in, in->at);
}

static void end_record(fg_scanner *in, fg_space space, fg_tag tag, int position) {
  if (in->copier) fg_record_end(in, in->at, space, tag, position);
}

/* Leaves out all that was passed since the last record, which `print` makes anew. */
static void drop_passed(fg_scanner *in) { fg_copy_replace(in, in->copied, in->at); }

static fg_index run_length(const listing *list, const fg_record *records, fg_index count) {
  const heading *headings = list->headings.items, *first = &headings[records->list];
  fg_index length = 1;
  for (; length < count; length++) {
    const heading *next = &headings[records[length].list];
    if (next != first && (next->dimension != first->dimension || next->entity != first->entity ||
                          next->kind != first->kind || next->labels != first->labels))
      break;
  }
  return length;
}

static void put_records(const char *held, const fg_record *records, fg_index count,
                        fg_msh_sink *out) {
  enum { AHEAD = 16 }; /* records: their new order is random to the cache */
  for (fg_index k = 0; k < count; k++) {
    if (k + AHEAD < count) __builtin_prefetch(held + records[k + AHEAD].begin);
    fg_msh_end_line(out);
    fg_put_bytes(out->sink, held + records[k].begin, records[k].length);
  }
}

/* Empty blocks stay: in a file without $Entities, they are what declares an entity. */
static void print_blocks(const void *data, const char *held, const fg_record *records,
                         fg_index count, fg_sink *sink) {
  const listing *list = data;
  const heading *headings = list->headings.items;
  const int version = list->file->version;
  fg_msh_sink out = {sink, list->file->binary, list->file->in->swapped, false};
  fg_index blocks = 0;
  for (fg_offset k = 0; k < list->headings.count; k++) blocks += headings[k].is_empty;
  for (fg_index k = 0; k < count; k += run_length(list, records + k, count - k)) blocks++;
  fg_msh_put_totals(&out, version, blocks, count, count ? records[0].tag : 0,
                    count ? records[count - 1].tag : 0);
  for (fg_index k = 0, length; k < count; k += length) {
    const heading *block = &headings[records[k].list];
    length = run_length(list, records + k, count - k);
    fg_msh_end_line(&out);
    fg_msh_put_heading(&out, version, block->dimension, block->entity, block->kind, length);
    for (fg_index j = 0; list->space == FG_NODES && version > 40 && j < length; j++) {
      fg_msh_end_line(&out);
      fg_msh_put(&out, records[k + j].tag, FG_MSH_SIZE);
    }
    put_records(held, records + k, length, &out);
  }
  for (fg_offset k = 0; k < list->headings.count; k++) {
    if (!headings[k].is_empty) continue;
    fg_msh_end_line(&out);
    fg_msh_put_heading(&out, version, headings[k].dimension, headings[k].entity, headings[k].kind,
                       0);
  }
}

/* Binary MSH 2 puts a heading before elements of one type and with as many labels. */
static void print_old_blocks(const void *data, const char *held, const fg_record *records,
                             fg_index count, fg_sink *sink) {
  const listing *list = data;
  fg_msh_sink out = {sink, true, list->file->in->swapped, false};
  for (fg_index k = 0, length; k < count; k += length) {
    const heading *block = (const heading *)list->headings.items + records[k].list;
    length = run_length(list, records + k, count - k);
    fg_msh_put(&out, block->kind, FG_MSH_INT);
    fg_msh_put(&out, length, FG_MSH_INT);
    fg_msh_put(&out, block->labels, FG_MSH_INT);
    put_records(held, records + k, length, &out);
  }
}

/* ---- Nodes ---- */

static void scan_position(fg_scanner *in, fg_tag tag) {
  double xyz[3];
  for (int axis = 0; axis < 3; axis++) xyz[axis] = fg_scan_real(in, FG_MSH_REAL);
  fg_build_node(in, tag, xyz);
}

/* Of the node that came last. Each list starts only when it has something to say. */
static void classify(fg_msh_file *file, fg_index entity, int parameter_count) {
  double parameters[3] = {NAN, 0, 0};
  for (int k = 0; k < parameter_count; k++) parameters[k] = fg_scan_real(file->in, FG_MSH_REAL);
  if (!file->in->builder) return;
  const fg_offset nodes = file->in->builder->node_tags.count;
  for (fg_index *added; file->node_entities.count < nodes &&
                        (added = fg_msh_extend(file, &file->node_entities, 1, sizeof entity));)
    *added = file->node_entities.count == nodes ? entity : FG_NONE;
  for (double *added; parameter_count > 0 && file->parameters.count < nodes &&
                      (added = fg_msh_extend(file, &file->parameters, 1, 2 * sizeof *added));) {
    added[0] = file->parameters.count == nodes ? parameters[0] : NAN;
    added[1] = parameters[1];
  }
}

static void scan_old_node(fg_msh_file *file, bool is_classified) {
  fg_scanner *in = file->in;
  begin_record(in);
  const fg_tag tag = fg_scan_tag(in, FG_MSH_INT, FG_NODES);
  scan_position(in, tag);
  if (is_classified) {
    const int dimension = fg_msh_scan_dimension(in);
    classify(file, fg_msh_entity(file, dimension, fg_msh_scan_int(in)), dimension % 3);
  }
  end_record(in, FG_NODES, tag, 0);
}

/* In version 4.1 a block lists all its tags, and then all its coordinates. */
static void scan_node_block(fg_msh_file *file, heading block, int position, size_t count) {
  fg_scanner *in = file->in, tags = *in;
  const fg_index entity = fg_msh_entity(file, block.dimension, block.entity);
  const bool tags_come_first = file->version > 40;
  tags.copier = NULL;
  for (size_t k = 0; tags_come_first && k < count; k++) fg_scan_integer(in, FG_MSH_SIZE);
  drop_passed(in);
  for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
    if (!in->binary) fg_scan_space(in);
    drop_passed(in);
    begin_record(in);
    const fg_tag tag = fg_scan_tag(tags_come_first ? &tags : in, FG_MSH_SIZE, FG_NODES);
    scan_position(in, tag);
    classify(file, entity, block.kind ? block.dimension : 0);
    end_record(in, FG_NODES, tag, position);
  }
}

/* ---- Elements ---- */

static bool find_type(fg_scanner *in, int code, fg_element_type *type) {
  if (code == type->code && code > 0) return true;
  if (!fg_msh_type(code, type))
    fg_scan_fail(in, "element type %d is unknown, or a polygon or polyhedron", code);
  return fg_scan_ok(in);
}

static void scan_element_nodes(fg_scanner *in, int width, int count, fg_tag *nodes) {
  for (int k = 0; k < count; k++) nodes[k] = fg_scan_tag(in, width, FG_NODES);
}

/* Group, entity, the partitions after their count, and last any parent elements. A negative
 * partition holds the element as a ghost. */
static fg_msh_labels scan_labels(fg_msh_file *file, int64_t count) {
  fg_msh_labels labels = {0};
  const int part_at = file->version < 22 ? 2 : 3;
  int64_t first_parent = part_at + 1;
  for (int64_t k = 0; k < count && fg_scan_ok(file->in); k++) {
    if (k >= first_parent) {
      fg_msh_scan_cited(file->in, FG_MSH_INT, FG_ELEMENTS);
      fg_leave_behind(file->in, "the elements' further labels");
      continue;
    }
    const int label = fg_msh_scan_int(file->in);
    if (k == 0) labels.group = label;
    if (k == 1) labels.entity = label;
    if (k == part_at) labels.part = label;
    if (k == 2 && k < part_at && label > 1) first_parent = (int64_t)part_at + label;
    file->geometry.has_ghosts |= k > part_at && label < 0;
  }
  return labels;
}

/* `labels` is FG_NONE in a text file, where each element says its type and their count. */
static void scan_old_element(fg_msh_file *file, fg_element_type *type, int64_t labels,
                             int position) {
  fg_scanner *in = file->in;
  fg_tag nodes[FG_MSH_MOST_NODES];
  begin_record(in);
  const fg_tag tag = fg_scan_tag(in, FG_MSH_INT, FG_ELEMENTS);
  if (labels == FG_NONE) {
    if (!find_type(in, fg_msh_scan_int(in), type)) return;
    labels = file->version > 10 ? (int64_t)fg_scan_count(in, 0, "labels") : 2;
  }
  const fg_msh_labels found = scan_labels(file, labels);
  if (file->version == 10 && fg_msh_scan_int(in) != type->nodes)
    fg_scan_fail(in, "element " FG_TAG " has the wrong number of nodes for its type", tag);
  scan_element_nodes(in, FG_MSH_INT, type->nodes, nodes);
  end_record(in, FG_ELEMENTS, tag, position);
  fg_msh_build_old_element(file, type, tag, nodes, found);
}

static void scan_old_blocks(fg_msh_file *file, listing *list, size_t left) {
  fg_scanner *in = file->in;
  fg_element_type type = {0};
  fg_copy_replace(in, in->at, in->at);
  while (left > 0 && find_type(in, fg_msh_scan_int(in), &type)) {
    const size_t count = fg_scan_count(in, FG_MSH_INT, "elements");
    const int labels = (int)fg_scan_count(in, FG_MSH_INT, "labels");
    const int position = keep_heading(list, (heading){.kind = type.code, .labels = labels});
    if (count > left) fg_scan_fail(in, "it holds more elements than its count says");
    drop_passed(in);
    for (size_t k = 0; k < count && fg_scan_ok(in); k++, left--)
      scan_old_element(file, &type, labels, position);
    if (!fg_scan_ok(in)) return;
  }
  fg_regroup_records(in, print_old_blocks, list);
}

static void scan_element_block(fg_msh_file *file, heading block, int position, size_t count) {
  fg_scanner *in = file->in;
  fg_element_type type = {0};
  fg_tag nodes[FG_MSH_MOST_NODES];
  if (!find_type(in, block.kind, &type)) return;
  if (fg_topology_of(type.family)->dimension != block.dimension)
    fg_scan_fail(in, "an entity of dimension %d cannot hold a %s", block.dimension,
                 fg_topology_of(type.family)->name);
  const fg_index entity = fg_msh_entity(file, block.dimension, block.entity);
  const fg_entity *piece = entity == FG_NONE ? NULL : (fg_entity *)file->entities.items + entity;
  const int part = piece && piece->parts.count > 0 && !piece->is_ghost ? *piece->parts.items : 0;
  file->is_unusual |= count == 0;
  if (fg_msh_read_block(file, &type, block.entity, count)) {
    const fg_list *tags = &in->builder->element_tags;
    for (fg_offset k = tags->count - (fg_offset)count; part && fg_scan_ok(in) && k < tags->count;
         k++)
      fg_msh_build_part(file, ((const fg_tag *)tags->items)[k], part);
    return;
  }
  for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
    if (!in->binary) fg_scan_space(in);
    if (k == 0) drop_passed(in);
    begin_record(in);
    const fg_tag tag = fg_scan_tag(in, FG_MSH_SIZE, FG_ELEMENTS);
    scan_element_nodes(in, FG_MSH_SIZE, type.nodes, nodes);
    end_record(in, FG_ELEMENTS, tag, position);
    fg_build_element(in, &type, tag, nodes, block.entity, file->element_sections);
    if (part) fg_msh_build_part(file, tag, part);
  }
}

/* ---- Sections ---- */

static size_t scan_block(fg_msh_file *file, listing *list) {
  fg_scanner *in = file->in;
  heading block = {0};
  if (file->version == 40) block.entity = fg_msh_scan_int(in);
  block.dimension = fg_msh_scan_dimension(in);
  if (file->version > 40) block.entity = fg_msh_scan_int(in);
  block.kind = fg_msh_scan_int(in);
  const size_t count = fg_scan_count(in, FG_MSH_SIZE, things_of(list->space));
  block.is_empty = count == 0;
  (list->space == FG_NODES ? scan_node_block
                           : scan_element_block)(file, block, keep_heading(list, block), count);
  return count;
}

static void scan_blocks(fg_msh_file *file, fg_space space) {
  fg_scanner *in = file->in;
  listing list = {.file = file, .space = space};
  fg_msh_begin_data(file);
  if (!in->binary) fg_scan_space(in);
  fg_copy_replace(in, in->at, in->at);
  const size_t blocks = fg_scan_count(in, FG_MSH_SIZE, "blocks");
  const size_t promised = fg_scan_count(in, FG_MSH_SIZE, things_of(space));
  for (int k = 0; file->version > 40 && k < 2; k++) fg_scan_integer(in, FG_MSH_SIZE);
  size_t found = 0;
  for (size_t k = 0; k < blocks && fg_scan_ok(in); k++) found += scan_block(file, &list);
  if (found != promised)
    fg_scan_fail(in, "it counts %zu %s, but its blocks hold %zu", promised, things_of(space),
                 found);
  drop_passed(in);
  fg_regroup_records(in, print_blocks, &list);
  fg_pool_free(&list.pool);
}

static void scan_old_list(fg_msh_file *file, fg_space space) {
  fg_scanner *in = file->in;
  listing list = {.file = file, .space = space};
  fg_element_type type = {0};
  const bool is_classified = strcmp(in->place, "$ParametricNodes") == 0;
  const size_t count = fg_scan_count(in, 0, things_of(space));
  fg_msh_begin_data(file);
  if (space == FG_ELEMENTS && in->binary) {
    scan_old_blocks(file, &list, count);
  } else {
    for (size_t k = 0; k < count && fg_scan_ok(in); k++)
      space == FG_NODES ? scan_old_node(file, is_classified)
                        : scan_old_element(file, &type, FG_NONE, 0);
    fg_sort_records(in);
  }
  fg_pool_free(&list.pool);
}

void fg_msh_scan_nodes(fg_msh_file *file) {
  (file->version >= 40 ? scan_blocks : scan_old_list)(file, FG_NODES);
}

void fg_msh_scan_elements(fg_msh_file *file) {
  fg_scanner *in = file->in, ahead = *in;
  const fg_span rest = fg_scan_line(&ahead);
  file->is_unusual |= fg_span_trim(rest).length > 0; /* the numbers start on the name's line */
  file->elements_begin = ahead.at;
  if (in->document->has_freed_elements)
    fg_msh_copy_elements(file);
  else
    (file->version >= 40 ? scan_blocks : scan_old_list)(file, FG_ELEMENTS);
  fg_scan_space(in);
  file->elements_end = in->at;
  file->element_sections++;
}
