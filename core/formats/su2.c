/* Reads and copies SU2's format: lines of "KEYWORD= value", some with a line for each of a count.
 *
 * Point k has the tag k + 1. Elements are tagged in the order of the file, and each list of them is
 * a section. A marker is a group, numbered by its place. SU2 goes by the order of the lines, so an
 * index at the end of one stays where it is. */
#include "formats/su2.h"

#include "formats/builder.h"
#include "formats/copier.h"
#include "formats/lists.h"

enum { MOST_FACET_NODES = 4 };

/* Keywords that name no point. Lines of numbers or names may follow them. */
static const char *const plain_keywords[] = {
    "IZONE",           "AOA_OFFSET",   "AOS_OFFSET",   "NPERIODIC",         "PERIODIC_INDEX",
    "FFD_NBOX",        "FFD_NLEVEL",   "FFD_TAG",      "FFD_LEVEL",         "FFD_DEGREE_I",
    "FFD_DEGREE_J",    "FFD_DEGREE_K", "FFD_BLENDING", "BSPLINE_ORDER_I",   "BSPLINE_ORDER_J",
    "BSPLINE_ORDER_K", "FFD_PARENTS",  "FFD_CHILDREN", "FFD_CORNER_POINTS", "FFD_CONTROL_POINTS"};

typedef struct facet {
  fg_tag nodes[MOST_FACET_NODES], tag;
} facet;

typedef struct su2_file {
  fg_scanner *in;
  int dimension, sections, markers;
  int64_t marker_count; /* FG_NONE until NMARK */
  fg_tag elements;
  fg_tag highest_point;      /* that any element uses, */
  size_t highest_at, points; /* and where: the points may come later */
  bool has_points, has_cells, is_in_marker;
  fg_index group;
  fg_list facets;
  fg_map facet_of_key;
  fg_pool pool;
} su2_file;

/* Passes any space and comments, and returns the place that follows. */
static size_t next_line(fg_scanner *in) {
  for (fg_scan_space(in); *fg_scan_here(in) == '%'; fg_scan_space(in)) fg_scan_line(in);
  return in->at;
}

/* Fails unless all since `begin` is on one line, and passes the rest of it. */
static void end_line(fg_scanner *in, size_t begin) {
  if (memchr(in->bytes.first + begin, '\n', in->at - begin)) {
    in->at = begin;
    fg_scan_fail(in, "the line has too few numbers");
  }
  fg_scan_line(in);
}

static size_t scan_count(fg_scanner *in) {
  const size_t begin = in->at, count = fg_scan_count(in, 0, "lines");
  end_line(in, begin);
  return count;
}

static void scan_points(su2_file *file) {
  fg_scanner *in = file->in, heading = *in;
  const size_t count = scan_count(in);
  int64_t own;
  file->points = count;
  fg_scan_word(&heading);
  heading.at += strspn(fg_scan_here(&heading), " \t");
  if (fg_read_integer(fg_scan_here(&heading), &own) && own != (int64_t)count)
    fg_scan_fail(&heading, "it has halo points, which must stay last; use the mesh as it was "
                           "before it was partitioned or made periodic");
  for (fg_tag point = 1; point <= count && fg_scan_ok(in); point++) {
    double xyz[3] = {0};
    const size_t begin = next_line(in);
    fg_record_begin(in, begin);
    for (int axis = 0; axis < file->dimension; axis++) xyz[axis] = fg_scan_real(in, 0);
    fg_record_end(in, in->at, FG_NODES, point, 0);
    fg_build_node(in, point, xyz);
    end_line(in, begin);
  }
}

/* The tag of an earlier facet with the same nodes, in another marker or the same; or else 0. */
static fg_tag find_repeat(su2_file *file, const fg_tag *nodes) {
  uint64_t key = 0;
  for (int k = 0; k < MOST_FACET_NODES; k++) key = (key + nodes[k]) * 0x9e3779b97f4a7c15;
  const fg_index found = fg_map_enter(&file->facet_of_key, key, (fg_index)file->facets.count);
  facet *known = found == file->facets.count
                     ? fg_list_extend(&file->facets, &file->pool, 1, sizeof *known)
                     : NULL;
  if (!fg_scan_check(file->in, &file->pool)) return 0;
  if (known) {
    memcpy(known->nodes, nodes, sizeof known->nodes);
    known->tag = file->elements + 1;
    return 0;
  }
  known = (facet *)file->facets.items + found;
  return memcmp(known->nodes, nodes, sizeof known->nodes) == 0 ? known->tag : 0;
}

static const fg_element_type *scan_type(fg_scanner *in, int dimension) {
  const int64_t code = fg_scan_integer(in, 0);
  for (const fg_element_type *type = fg_vtk_fixed_types;
       type < fg_vtk_fixed_types + FG_VTK_LINEAR_TYPES; type++)
    if (type->code == code && fg_topology_of(type->family)->dimension == dimension) return type;
  fg_scan_fail(in, "the type %" PRId64 " is not that of a linear element of dimension %d", code,
               dimension);
  return fg_vtk_fixed_types;
}

/* `marker` is 0 for the cells. A facet in several markers is one element, of the first. */
static void scan_elements(su2_file *file, int marker) {
  fg_scanner *in = file->in;
  const fg_tag first = file->elements + 1;
  file->sections++;
  for (size_t left = scan_count(in); left > 0 && fg_scan_ok(in); left--) {
    fg_tag nodes[FG_MOST_CORNERS] = {0};
    const size_t begin = next_line(in);
    const fg_element_type *type = scan_type(in, file->dimension - (marker > 0));
    fg_scanner ahead = *in;
    ahead.copier = NULL;
    for (int k = 0; marker && k < type->nodes; k++) nodes[k] = fg_scan_tag(&ahead, 0, FG_NODES);
    const fg_tag repeated = marker ? find_repeat(file, nodes) : 0;
    if (!repeated) fg_record_begin(in, begin);
    for (int k = 0; k < type->nodes; k++) {
      nodes[k] = fg_scan_tag(in, 0, FG_NODES);
      if (nodes[k] > file->highest_point) file->highest_at = begin;
      file->highest_point = FG_MAX(file->highest_point, nodes[k]);
    }
    if (repeated) {
      fg_build_member(in, file->group, FG_ELEMENTS, repeated);
    } else {
      fg_record_end(in, in->at, FG_ELEMENTS, ++file->elements, 0);
      fg_build_element(in, type, file->elements, nodes, marker ? marker : 1, file->sections);
    }
    end_line(in, begin);
  }
  fg_require_section(in, first, file->elements + 1 - first);
}

static void start_marker(su2_file *file) {
  fg_scanner *in = file->in;
  const fg_span name = fg_span_trim(fg_scan_line(in));
  if (fg_span_is(name, FG_SU2_HALO))
    fg_scan_fail(in, "a marker " FG_SU2_HALO " is of a mesh that was partitioned or made periodic, "
                     "which SU2 7 does not read either; use the mesh as it was before");
  file->group = fg_build_group(in, FG_MAX(file->dimension - 1, 0), ++file->markers, name);
  fg_build_entity_member(in, file->group, file->markers);
  file->is_in_marker = true;
}

/* Each line has a marker, a point, and its place in the box. */
static void scan_box_points(fg_scanner *in) {
  for (size_t left = scan_count(in); left > 0 && fg_scan_ok(in); left--) {
    const size_t begin = next_line(in);
    fg_scan_word(in);
    fg_scan_tag(in, 0, FG_NODES);
    end_line(in, begin);
  }
}

/* False if the keyword is not one of those that make the mesh. */
static bool scan_mesh_keyword(su2_file *file, fg_span keyword) {
  fg_scanner *in = file->in;
  const bool of_points = fg_span_is(keyword, "NPOIN"), of_cells = fg_span_is(keyword, "NELEM"),
             of_marker = fg_span_is(keyword, "MARKER_ELEMS");
  if ((fg_span_is(keyword, "NZONE") && fg_scan_integer(in, 0) > 1) ||
      (of_points && file->has_points) || (of_cells && file->has_cells))
    fg_scan_fail(in, "it has several zones, each with its own numbers; give each a file of its "
                     "own, which SU2 takes with MULTIZONE_MESH= NO");
  if ((of_points || of_cells || of_marker) && !file->dimension)
    fg_scan_fail(in, "NDIME= must come first");
  if (of_marker != file->is_in_marker) fg_scan_fail(in, "MARKER_ELEMS= goes after MARKER_TAG=");
  if (!fg_scan_ok(in)) return true;
  file->has_points |= of_points;
  file->has_cells |= of_cells;
  file->is_in_marker = false;
  if (of_points) {
    scan_points(file);
  } else if (of_cells || of_marker) {
    scan_elements(file, of_marker ? file->markers : 0);
  } else if (fg_span_is(keyword, "MARKER_TAG")) {
    start_marker(file);
  } else if (fg_span_is(keyword, "NMARK")) {
    file->marker_count = (int64_t)scan_count(in);
  } else if (fg_span_is(keyword, "NDIME")) {
    const int64_t dimension = fg_scan_integer(in, 0);
    if (dimension != 2 && dimension != 3) fg_scan_fail(in, "NDIME= must be 2 or 3");
    file->dimension = (int)dimension;
  } else {
    return fg_span_is(keyword, "NZONE");
  }
  fg_sort_records(in);
  return true;
}

static void scan_other_keyword(fg_scanner *in, fg_span keyword) {
  if (fg_span_is(keyword, "FFD_SURFACE_POINTS")) {
    scan_box_points(in);
    return;
  }
  size_t k = 0;
  while (k < FG_COUNT(plain_keywords) && !fg_span_is(keyword, plain_keywords[k])) k++;
  if (k == FG_COUNT(plain_keywords))
    fg_scan_fail(in, "\"%.*s\" is not a keyword of SU2's that femgraph knows; take it out",
                 FG_MIN(keyword.length, 40), keyword.first);
  else if (fg_lower(*keyword.first) == 'a')
    fg_leave_behind(in, "%s", plain_keywords[k]);
  else if (fg_span_is(keyword, "FFD_TAG"))
    fg_leave_behind(in, "FFD boxes");
  fg_scan_line(in);
}

static void scan(fg_scanner *in) {
  su2_file file = {.in = in, .marker_count = FG_NONE};
  bool takes_lines = true;
  file.facet_of_key.pool = &file.pool;
  in->tag_offset = 1;
  fg_warn_of_additions(in);
  while (fg_scan_ok(in) && next_line(in) < in->bytes.size) {
    const char *first = fg_scan_here(in);
    const size_t length = strcspn(first, "=\n");
    if (first[length] != '=') {
      if (!takes_lines) fg_scan_fail(in, "this line is one more than the count before it says");
      fg_scan_line(in);
      continue;
    }
    const fg_span keyword = fg_span_trim((fg_span){first, (int)FG_MIN(length, INT32_MAX)});
    in->at += length + 1;
    takes_lines = !scan_mesh_keyword(&file, keyword);
    if (takes_lines) scan_other_keyword(in, keyword);
  }
  if (!file.has_points || !file.has_cells)
    fg_scan_fail(in, "it has no %s=: it is truncated, or is no mesh of SU2's",
                 file.has_cells ? "NPOIN" : "NELEM");
  if (file.is_in_marker || (file.marker_count != FG_NONE && file.marker_count != file.markers))
    fg_scan_fail(in, "it does not have the markers that NMARK= counts: is it truncated?");
  in->at = file.highest_at;
  if (file.highest_point > file.points)
    fg_scan_fail(in, "the element uses point " FG_TAG ", which does not exist: points count from 0",
                 file.highest_point - 1);
  fg_pool_free(&file.pool);
}

static bool recognise(fg_bytes bytes) {
  fg_outcome outcome = {.context = &(fg_context){0}};
  fg_scanner in = {.bytes = bytes, .outcome = &outcome};
  next_line(&in);
  return fg_scan_accept(&in, "NDIME=") || fg_scan_accept(&in, "NZONE=");
}

const fg_file_format fg_su2_format = {.name = "su2",
                                      .extensions = "su2",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES,
                                      .recognise = recognise,
                                      .scan = scan,
                                      .write = fg_su2_write};
