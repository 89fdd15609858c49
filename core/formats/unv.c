/* I-DEAS universal files: numbered datasets, each between two lines that hold -1. A table says
 * which of them name nodes or elements, and where. */
#include "formats/unv.h"

#include "formats/builder.h"
#include "formats/copier.h"

typedef struct reader {
  fg_scanner *in;
  int dataset;
  size_t end;                 /* where the line starts that closes it */
  int last_group, last_label; /* the highest so far, of groups and of results */
  bool has_tables;            /* of physical properties */
  fg_map properties;
  fg_list property_numbers; /* of int */
  fg_map groups;            /* their numbers so far */
  fg_list nodes;            /* of fg_tag */
  fg_pool pool;
} reader;

/* ---- Lines and their numbers ---- */

static bool goes_on(const reader *r) {
  size_t at = r->in->at;
  while (at < r->end && fg_is_space(r->in->bytes.first[at])) at++;
  return fg_scan_ok(r->in) && at < r->end;
}

static void require_more(reader *r) {
  if (!goes_on(r)) fg_scan_fail(r->in, "the dataset ends in the middle of a record");
}

static int64_t scan_whole(reader *r) {
  require_more(r);
  return fg_scan_integer(r->in, 0);
}

static void skip_wholes(reader *r, int count) {
  while (count-- > 0) scan_whole(r);
}

/* A new tag ends in the same column, if a blank is left before it. */
static fg_tag scan_tag(reader *r, fg_space space) {
  fg_scanner *in = r->in;
  const char *first = fg_scan_here(in), *limit = in->bytes.first + r->end;
  for (const char *at = first; at < limit && fg_is_space(*at); at++)
    if (*at != ' ') first = at + 1;
  const int64_t tag = scan_whole(r);
  if (!fg_scan_ok(in)) return 0;
  first += *first == ' ';
  const fg_span field = {first, (int)(fg_scan_here(in) - first)};
  return fg_note_tag(in, space, tag, field, field.length >= FG_UNV_WIDTH - 1 ? FG_RIGHT : FG_FREE);
}

/* Passes a line that must hold nothing more, and returns where its text ends. */
static size_t end_line(reader *r) {
  const size_t at = r->in->at;
  const fg_span rest = fg_scan_line(r->in);
  if (fg_span_trim(rest).length > 0) {
    r->in->at = at;
    fg_scan_fail(r->in, "the line holds more than its record should");
  }
  return at + (size_t)rest.length;
}

static fg_span scan_text(reader *r) {
  if (r->in->at >= r->end) require_more(r);
  return fg_scan_ok(r->in) ? fg_scan_line(r->in) : fg_span_of("");
}

static void skip_lines(reader *r, int count) {
  while (count-- > 0) scan_text(r);
}

static bool next_has_reals(const reader *r) {
  fg_scanner ahead = *r->in;
  const fg_span text = fg_scan_line(&ahead);
  for (int k = 0; r->in->at < r->end && k < text.length; k++)
    if (text.first[k] == '.' || text.first[k] > '9') return true; /* also NaN */
  return false;
}

/* ---- Nodes and elements ---- */

/* Reals of thirteen columns may touch. */
static double scan_coordinate(reader *r) {
  double value = 0;
  require_more(r);
  fg_scan_space(r->in);
  const char *end = fg_read_real(fg_scan_here(r->in), &value);
  if (!end || *end != '-') return fg_scan_real(r->in, 0);
  r->in->at = fg_scan_offset(r->in, end);
  return value;
}

static void scan_nodes(reader *r) {
  fg_scanner *in = r->in;
  while (goes_on(r)) {
    double xyz[3];
    fg_record_begin(in, in->at);
    const fg_tag tag = scan_tag(r, FG_NODES);
    const int64_t system = scan_whole(r);
    skip_wholes(r, 2);
    for (int axis = 0; axis < 3; axis++) xyz[axis] = scan_coordinate(r);
    if (r->dataset == 15 && system > 1)
      fg_warn(&in->document->warnings,
              "dataset 15 gives nodes in local systems; they are taken as global ones");
    fg_build_node(in, tag, xyz);
    fg_record_end(in, end_line(r), FG_NODES, tag, 0);
  }
}

static void note_property(reader *r, int number) {
  const fg_index place = (fg_index)r->property_numbers.count;
  if (fg_map_enter(&r->properties, (uint64_t)number, place) != place) return;
  int *added = fg_list_extend(&r->property_numbers, &r->pool, 1, sizeof *added);
  if (added) *added = number;
}

/* Only in a file with tables of properties: elsewhere their numbers are just fillers. */
static void group_properties(reader *r) {
  for (fg_offset k = 0; r->has_tables && k < r->property_numbers.count; k++) {
    const int number = ((const int *)r->property_numbers.items)[k];
    char name[2 * FG_NUMBER_SIZE];
    fg_format(name, sizeof name, "property_%d", number);
    fg_build_entity_member(r->in, fg_build_group(r->in, FG_NONE, 0, fg_span_of(name)), number);
  }
}

static void note_tables(reader *r) { r->has_tables = true; }

static void build_element(reader *r, fg_tag tag, int64_t code, int64_t property) {
  const fg_element_type *type = fg_unv_type_for(code, r->nodes.count);
  if (type) {
    const int entity = (int)(property & INT32_MAX);
    fg_build_element(r->in, type, tag, r->nodes.items, entity, 0);
    if (r->in->builder) note_property(r, entity);
    return;
  }
  fg_leave_behind(r->in, "elements of type %" PRId64, code);
  fg_build_other(r->in, FG_ELEMENTS, tag);
  fg_build_coupling(r->in, (fg_index)r->nodes.count, r->nodes.items);
}

/* Dataset 780 has the bin of each table before its number, and 71 has a code for drawing. */
static void scan_element(reader *r) {
  fg_scanner *in = r->in;
  const int bins = r->dataset == 780;
  fg_record_begin(in, in->at);
  const fg_tag tag = scan_tag(r, FG_ELEMENTS);
  skip_wholes(r, r->dataset == 71);
  const int64_t code = scan_whole(r);
  skip_wholes(r, bins);
  const int64_t property = scan_whole(r);
  skip_wholes(r, bins);
  if (scan_whole(r) > 1) fg_leave_behind(in, "the elements' materials");
  scan_whole(r);
  const size_t count = fg_scan_count(in, 0, "nodes");
  end_line(r);
  if (code < FG_UNV_FIRST_PLANE && r->dataset != 71) {
    if (scan_tag(r, FG_NODES) > 0) fg_leave_behind(in, "the beams' orientations");
    scan_text(r);
  }
  r->nodes.count = 0;
  fg_tag *nodes = fg_list_extend(&r->nodes, &r->pool, (fg_offset)count, sizeof *nodes);
  if (count == 0) fg_scan_fail(in, "element " FG_TAG " has no nodes", tag);
  for (size_t k = 0; k < count && fg_scan_check(in, &r->pool); k++)
    nodes[k] = scan_tag(r, FG_NODES);
  if (!fg_scan_ok(in)) return;
  build_element(r, tag, code, property);
  fg_record_end(in, end_line(r), FG_ELEMENTS, tag, 0);
}

static void scan_elements(reader *r) {
  while (goes_on(r)) scan_element(r);
}

/* ---- Groups ---- */

/* The last number of a group's first line counts its members. */
static size_t scan_member_count(reader *r) {
  fg_scanner *in = r->in;
  size_t count = 0;
  while (fg_scan_ok(in) && !strchr("\r\n", fg_scan_here(in)[strspn(fg_scan_here(in), " \t")]))
    count = fg_scan_count(in, 0, "members");
  end_line(r);
  return count;
}

static void scan_groups(reader *r, int numbers_each) {
  fg_scanner *in = r->in;
  while (goes_on(r)) {
    const int number = (int)(scan_whole(r) & INT32_MAX);
    const size_t count = scan_member_count(r);
    const fg_span name = fg_span_trim(scan_text(r));
    /* Gmsh numbers groups within each dimension, so a number may come again under another name. */
    const bool is_new = fg_map_find(&r->groups, (uint64_t)number) == FG_NONE;
    const fg_index group = fg_build_group(in, FG_NONE, is_new ? number : 0, name);
    fg_map_enter(&r->groups, (uint64_t)number, 0);
    r->last_group = FG_MAX(r->last_group, number);
    for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
      const int64_t kind = scan_whole(r);
      const fg_space space = kind == FG_UNV_NODE ? FG_NODES : FG_ELEMENTS;
      const bool is_tag = kind == FG_UNV_NODE || kind == FG_UNV_ELEMENT;
      if (is_tag)
        fg_build_member(in, group, space, scan_tag(r, space));
      else
        fg_leave_behind(in, "members of groups that are no nodes or elements");
      skip_wholes(r, numbers_each - 1 - is_tag);
    }
    if (count > 0) end_line(r);
  }
}

static void scan_short_groups(reader *r) { scan_groups(r, 2); }
static void scan_long_groups(reader *r) { scan_groups(r, 4); }

/* ---- Data, restraints and loads ---- */

/* Reading passes over what is not understood. A copy with new tags cannot. */
static void refuse(reader *r) {
  const fg_copier *copier = r->in->copier;
  if (copier && !(copier->names[FG_NODES].is_identity && copier->names[FG_ELEMENTS].is_identity))
    fg_scan_fail(r->in, "it may hold numbers of nodes or elements, and is not understood; take it "
                        "out, or write another format");
  r->in->at = r->end;
}

/* Each record is a line that starts with a tag, lines of reals, and `closing` lines more. */
static void scan_records(reader *r, fg_space space, int closing) {
  fg_scanner *in = r->in;
  while (goes_on(r)) {
    fg_record_begin(in, in->at);
    const fg_tag tag = scan_tag(r, space);
    fg_span last = scan_text(r);
    if (!next_has_reals(r)) refuse(r);
    while (next_has_reals(r)) last = fg_scan_line(in);
    for (int k = 0; k < closing; k++) last = scan_text(r);
    if (fg_scan_ok(in))
      fg_record_end(in, fg_scan_offset(in, last.first + last.length), space, tag, 0);
  }
}

/* 55 is at nodes, 56 on elements, and 57 at the nodes of elements. Five titles come first, then
 * whole parameters, then real ones. */
static void scan_data(reader *r) {
  skip_lines(r, 5);
  while (goes_on(r) && !next_has_reals(r)) scan_text(r);
  while (next_has_reals(r)) scan_text(r);
  scan_records(r, r->dataset == 55 ? FG_NODES : FG_ELEMENTS, 0);
}

static void scan_analysis_data(reader *r) {
  enum { AT_NODES = 1, LINES_AFTER_LOCATION = 10 };
  const int label = (int)(scan_whole(r) & INT32_MAX);
  r->last_label = FG_MAX(r->last_label, label);
  skip_lines(r, 2);
  const int64_t location = scan_whole(r);
  skip_lines(r, 1 + LINES_AFTER_LOCATION);
  scan_records(r, location == AT_NODES ? FG_NODES : FG_ELEMENTS, 0);
}

/* 1 if a line of time functions closes each record, as in the later datasets; or 0. */
static int count_closing_lines(const reader *r) {
  fg_scanner in = *r->in;
  reader ahead = {.in = &in, .end = r->end};
  int lines = 0;
  fg_scan_line(&in);
  while (next_has_reals(&ahead)) fg_scan_line(&in);
  for (; goes_on(&ahead) && !next_has_reals(&ahead) && lines < 3; lines++) fg_scan_line(&in);
  return FG_MIN(lines - next_has_reals(&ahead), 1);
}

/* A set of restraints or of loads. Only the first kind, displacements or forces at nodes, is known.
 */
static void scan_conditions(reader *r) {
  scan_whole(r);
  if (scan_whole(r) != 1) {
    refuse(r);
    return;
  }
  skip_lines(r, 2);
  scan_records(r, FG_NODES, count_closing_lines(r));
}

static void scan_freedoms(reader *r) {
  for (skip_lines(r, 2); goes_on(r); scan_text(r)) scan_tag(r, FG_NODES);
}

/* Lines to draw through nodes, with 0 to lift the pen. */
static void scan_traces(reader *r) {
  while (goes_on(r)) {
    scan_whole(r);
    const size_t count = fg_scan_count(r->in, 0, "nodes");
    skip_lines(r, 2);
    for (size_t k = 0; k < count && fg_scan_ok(r->in); k++) scan_tag(r, FG_NODES);
    if (count > 0) scan_text(r);
  }
}

/* A measured function. Its sixth line names the nodes of the response and of the reference. */
static void scan_function(reader *r) {
  static const int columns[] = {41, 66};
  skip_lines(r, 5);
  const fg_span text = scan_text(r);
  for (size_t k = 0; k < FG_COUNT(columns) && text.length >= columns[k] + FG_UNV_WIDTH; k++) {
    const fg_span field = {text.first + columns[k], FG_UNV_WIDTH}, digits = fg_span_trim(field);
    char copy[FG_UNV_WIDTH + 1] = {0};
    int64_t tag = 0;
    memcpy(copy, digits.first, (size_t)digits.length);
    if (digits.length > 0 && fg_read_integer(copy, &tag) != copy + digits.length) refuse(r);
    fg_note_tag(r->in, FG_NODES, tag, field, FG_RIGHT);
  }
}

/* ---- Datasets ---- */

static const struct dataset {
  int numbers[12];
  void (*scan)(reader *r); /* may be NULL */
  const char *left_behind; /* NULL if it becomes part of the mesh */
} datasets[] = {{{2411, 781, 15}, scan_nodes, NULL},
                {{2412, 780, 71}, scan_elements, NULL},
                {{2477, 2467, 2452, 2435}, scan_long_groups, NULL},
                {{2432, 2430, 2429, 2417, 752}, scan_short_groups, NULL},
                {{2414}, scan_analysis_data, "results"},
                {{55, 56, 57}, scan_data, "results"},
                {{58}, scan_function, "functions"},
                {{791, 755}, scan_conditions, "restraints"},
                {{790, 782, 756}, scan_conditions, "loads"},
                {{757}, scan_freedoms, "sets of freedoms"},
                {{2431, 82}, scan_traces, "trace lines"},
                {{151, 2400}, NULL, "the header"},
                {{164, 156}, NULL, "units"},
                {{2420, 18}, NULL, "coordinate systems"},
                {{1716, 1714, 1710, 773, 747}, NULL, "materials"},
                {{2470, 2448, 2437, 789, 778, 776, 772, 731}, note_tables, "physical properties"}};

static void scan_dataset(reader *r) {
  for (const struct dataset *kind = datasets; kind < datasets + FG_COUNT(datasets); kind++)
    for (const int *number = kind->numbers; *number; number++) {
      if (*number != r->dataset) continue;
      if (kind->left_behind) fg_leave_behind(r->in, "%s", kind->left_behind);
      if (kind->scan) kind->scan(r);
      fg_sort_records(r->in);
      return;
    }
  fg_leave_behind(r->in, "dataset %d", r->dataset);
  refuse(r);
}

/* Further right, a -1 is a number of the data. */
static bool is_delimiter(fg_span text) {
  enum { COLUMNS = 6 };
  const fg_span word = fg_span_trim(text);
  return word.length == 2 && word.first + 2 <= text.first + COLUMNS && fg_span_is(word, "-1");
}

/* Passes the number, and finds the end. */
static void open_dataset(reader *r) {
  fg_scanner *in = r->in, ahead = *in;
  const fg_span word = fg_scan_word(&ahead);
  if (fg_span_is(word, "58b"))
    fg_scan_fail(in, "dataset 58b is binary, and cannot be read; save the functions as text");
  r->dataset = (int)(fg_scan_integer(in, 0) & INT32_MAX);
  fg_scan_line(in);
  ahead = *in;
  do r->end = ahead.at;
  while (fg_scan_left(&ahead) > 0 && !is_delimiter(fg_scan_line(&ahead)));
  if (r->end == in->bytes.size)
    fg_scan_fail(in, "no -1 closes dataset %d: the file is truncated", r->dataset);
}

static void add_datasets(reader *r) {
  fg_scanner *in = r->in;
  const fg_output *additions = in->copier ? in->copier->additions : NULL;
  if (!additions ||
      (!additions->part && additions->first_new_field >= additions->mesh->field_count))
    return;
  const char *line_end = strstr(in->bytes.first, "\r\n") ? "\r\n" : "\n";
  fg_sink *out = fg_copy_replace(in, in->at, in->at);
  if (!out) return;
  if (in->bytes.first[in->at - 1] != '\n') fg_put_text(out, line_end);
  if (additions->part)
    fg_scan_adopt(in,
                  fg_unv_put_parts(additions, r->last_group, line_end, out, in->outcome->context));
  fg_unv_put_fields(additions, additions->first_new_field, r->last_label, line_end, out);
}

static void scan_universal(fg_scanner *in) {
  reader r = {.in = in};
  char place[2 * FG_NUMBER_SIZE];
  r.groups.pool = r.properties.pool = &r.pool;
  while (fg_scan_ok(in) && fg_scan_left(in) > 0) {
    if (!is_delimiter(fg_scan_line(in))) continue;
    fg_scanner ahead = *in;
    if (fg_scan_word(&ahead).length == 0) continue;
    open_dataset(&r);
    fg_format(place, sizeof place, "dataset %d", r.dataset);
    in->place = place;
    if (fg_scan_ok(in)) scan_dataset(&r);
    in->place = NULL;
    in->at = r.end;
    fg_scan_line(in);
  }
  group_properties(&r);
  if (fg_scan_check(in, &r.pool)) add_datasets(&r);
  fg_pool_free(&r.pool);
}

const fg_file_format fg_unv_format = {.name = "unv",
                                      .extensions = "unv|uff",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS |
                                               FG_HOLDS_FIELDS,
                                      .scan = scan_universal,
                                      .write = fg_unv_write};
