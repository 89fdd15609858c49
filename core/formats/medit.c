/* Medit's text format, as libMeshb, Mmg, Bamg and Gmsh write it: lists, each under a keyword.
 * Vertex k has the tag k. The elements are tagged in the order of the file, and each list of them
 * is a section. */
#include "formats/medit.h"

#include "formats/builder.h"
#include "formats/copier.h"
#include "formats/lists.h"

#include <limits.h>
#include <math.h>

static const unsigned char tetrahedron_10[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};

const fg_element_type fg_medit_types[] = {
    {"Edges", 'e', FG_LINE, 1, 2, NULL},
    {"EdgesP2", 0, FG_LINE, 2, 3, NULL},
    {"Triangles", 't', FG_TRIANGLE, 1, 3, NULL},
    {"TrianglesP2", 0, FG_TRIANGLE, 2, 6, NULL},
    {"Quadrilaterals", 'q', FG_QUADRANGLE, 1, 4, NULL},
    {"Tetrahedra", 'T', FG_TETRAHEDRON, 1, 4, NULL},
    {"TetrahedraP2", 0, FG_TETRAHEDRON, 2, 10, tetrahedron_10},
    {"Pyramids", 'Y', FG_PYRAMID, 1, 5, NULL},
    {"Prisms", 'P', FG_PRISM, 1, 6, NULL},
    {"Hexahedra", 'H', FG_HEXAHEDRON, 1, 8, NULL},
    {"Quadrangles", 'q', FG_QUADRANGLE, 1, 4, NULL},
    {"Pentahedra", 'P', FG_PRISM, 1, 6, NULL},
    {"Hexaedra", 'H', FG_HEXAHEDRON, 1, 8, NULL},
    {"QuadrilateralsQ2", 0, FG_QUADRANGLE, 2, 9, NULL},
    {"EdgesP3", 0, FG_LINE, 3, 4, NULL},
    {"EdgesP4", 0, FG_LINE, 4, 5, NULL},
    {"TrianglesP3", 0, FG_TRIANGLE, 3, 10, NULL},
    {"TrianglesP4", 0, FG_TRIANGLE, 4, 15, NULL},
    {"TetrahedraP3", 0, FG_TETRAHEDRON, 3, 20, NULL},
    {"TetrahedraP4", 0, FG_TETRAHEDRON, 4, 35, NULL}};

enum { MOST_NODES = 35, MOST_COMPONENTS = 1000 /* as in libMeshb */ };

/* The other keywords, and what a row of each holds: "v" is a vertex, a type's code is one of its
 * elements, "n" is any other number, and "d" is a number for each dimension. After "1" there is one
 * row, and no count. After "=" each row is the solution at one vertex or element. "s" is text. */
static const struct keyword {
  const char *name, *layout;
} keywords[] = {{"Corners", "v"},
                {"Ridges", "e"},
                {"RequiredVertices", "v"},
                {"RequiredEdges", "e"},
                {"RequiredTriangles", "t"},
                {"RequiredQuadrilaterals", "q"},
                {"RequiredTetrahedra", "T"},
                {"ParallelVertices", "v"},
                {"ParallelTriangles", "t"},
                {"Normals", "d"},
                {"NormalAtVertices", "vn"},
                {"NormalAtTriangleVertices", "tnn"},
                {"NormalAtQuadrilateralVertices", "qnn"},
                {"Tangents", "d"},
                {"TangentAtVertices", "vn"},
                {"TangentAtEdgeVertices", "enn"},
                {"PeriodicVertices", "vv"},
                {"PeriodicEdges", "ee"},
                {"PeriodicTriangles", "tt"},
                {"PeriodicQuadrilaterals", "qq"},
                {"CrackedEdges", "ee"},
                {"SubDomainFromMesh", "ntnn"},
                {"SubDomainFromGeom", "nnnn"},
                {"VertexOnGeometricVertex", "vn"},
                {"VertexOnGeometricEdge", "vnn"},
                {"EdgeOnGeometricEdge", "en"},
                {"VerticesOnGeometricVertices", "vn"},
                {"VerticesOnGeometricEdges", "vnnn"},
                {"VerticesOnGeometricTriangles", "vnnnn"},
                {"VerticesOnGeometricQuadrilaterals", "vnnnn"},
                {"EdgesOnGeometricEdges", "en"},
                {"TrianglesOnGeometricTriangles", "tn"},
                {"TrianglesOnGeometricQuadrilaterals", "tn"},
                {"QuadrilateralsOnGeometricTriangles", "qn"},
                {"QuadrilateralsOnGeometricQuadrilaterals", "qn"},
                {"SolAtVertices", "=v"},
                {"SolAtEdges", "=e"},
                {"SolAtTriangles", "=t"},
                {"SolAtQuadrilaterals", "=q"},
                {"SolAtTetrahedra", "=T"},
                {"SolAtPyramids", "=Y"},
                {"SolAtPrisms", "=P"},
                {"SolAtHexahedra", "=H"},
                {"AngleOfCornerBound", "1n"},
                {"BoundingBox", "1dd"},
                {"Iterations", "1n"},
                {"Time", "1n"},
                {"Identifier", "s"},
                {"Geometry", "s"}};

/* The tags of the vertices, or of the elements of one type. */
typedef struct range {
  fg_tag before;
  size_t count;
  int lists;
} range;

typedef struct medit_file {
  fg_scanner *in;
  range *ranges; /* by their letters; the document keeps them, since a row may name a later list */
  int dimension, sections;
  fg_tag elements;
  bool has_vertices, has_notes;
  fg_index group; /* of the last note */
  fg_list labels; /* of int[3]: a dimension, a label and, for dimension 0, a vertex */
  fg_pool pool;
} medit_file;

/* ---- Comments and labels ---- */

static bool line_goes_on(fg_scanner *in) {
  in->at += strspn(fg_scan_here(in), " \t\r");
  return fg_scan_ok(in) && fg_scan_left(in) > 0 && *fg_scan_here(in) != '\n';
}

static int scan_label(fg_scanner *in) {
  const double label = fg_scan_real(in, 0);
  if (label != floor(label) || fabs(label) > INT_MAX)
    fg_scan_fail(in, "a label is a whole number up to %d, not %g: is the Dimension right?", INT_MAX,
                 label);
  return fg_scan_ok(in) ? (int)label : 0;
}

static void scan_note(medit_file *file) {
  fg_scanner *in = file->in;
  const fg_span kind = fg_scan_word(in);
  if (fg_span_is(kind, "group")) {
    const int dimension = scan_label(in), number = scan_label(in);
    if (dimension < 0 || dimension > 3) fg_scan_fail(in, "a group has a dimension from 0 to 3");
    file->group = fg_build_group(in, dimension, number, fg_span_trim(fg_scan_line(in)));
    file->has_notes = true;
  } else if (file->has_notes && fg_span_is(kind, "labels")) {
    while (line_goes_on(in)) fg_build_entity_member(in, file->group, scan_label(in));
  } else if (file->has_notes && fg_span_is(kind, "points")) {
    while (line_goes_on(in))
      fg_build_member(in, file->group, FG_NODES, fg_scan_tag(in, 0, FG_NODES));
  } else {
    fg_scan_line(in);
  }
}

/* Passes any space and comments, and returns the place that follows. */
static size_t pass_comments(medit_file *file) {
  fg_scanner *in = file->in;
  for (fg_scan_space(in); *fg_scan_here(in) == '#'; fg_scan_space(in))
    if (fg_scan_accept(in, FG_MEDIT_NOTE) && line_goes_on(in))
      scan_note(file);
    else
      fg_scan_line(in);
  return in->at;
}

static void add_label(medit_file *file, int dimension, int label, fg_tag vertex) {
  if (label < 0) fg_leave_behind(file->in, "negative labels");
  if (label <= 0 || !file->in->builder) return;
  const int row[] = {dimension, label, (int)vertex};
  int *added = fg_list_extend(&file->labels, &file->pool, 1, sizeof row);
  if (added) memcpy(added, row, sizeof row);
}

static void build_groups(medit_file *file) {
  fg_scanner *in = file->in;
  const int *row = file->labels.items;
  for (fg_offset k = 0; k < file->labels.count && !file->has_notes; k++, row += 3) {
    const fg_index group = fg_build_group(in, row[0], row[1], fg_span_of(""));
    if (row[0] == 0)
      fg_build_member(in, group, FG_NODES, (fg_tag)row[2]);
    else
      fg_build_entity_member(in, group, row[1]);
  }
}

/* ---- Lists ---- */

static size_t scan_count(medit_file *file) {
  pass_comments(file);
  return fg_scan_count(file->in, 0, "rows");
}

static void add_range(medit_file *file, int letter, fg_tag before, size_t count) {
  if (file->in->builder && count > 0)
    file->ranges[letter] = (range){before, count, file->ranges[letter].lists + 1};
}

static void scan_vertices(medit_file *file) {
  fg_scanner *in = file->in;
  if (file->has_vertices) fg_scan_fail(in, "they come twice");
  file->has_vertices = true;
  const size_t count = scan_count(file);
  add_range(file, 'v', 0, count);
  for (fg_tag vertex = 1; vertex <= count && fg_scan_ok(in); vertex++) {
    double xyz[3] = {0};
    fg_record_begin(in, pass_comments(file));
    for (int axis = 0; axis < file->dimension; axis++) xyz[axis] = fg_scan_real(in, 0);
    add_label(file, 0, scan_label(in), vertex);
    fg_record_end(in, in->at, FG_NODES, vertex, 0);
    fg_build_node(in, vertex, xyz);
  }
}

static void scan_elements(medit_file *file, const fg_element_type *type) {
  fg_scanner *in = file->in;
  const size_t count = scan_count(file);
  add_range(file, type->code, file->elements, count);
  fg_require_section(in, file->elements + 1, count);
  file->sections++;
  int last = 0;
  for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
    fg_tag nodes[MOST_NODES];
    fg_record_begin(in, pass_comments(file));
    for (int j = 0; j < type->nodes; j++) nodes[j] = fg_scan_tag(in, 0, FG_NODES);
    const int label = scan_label(in);
    fg_record_end(in, in->at, FG_ELEMENTS, ++file->elements, 0);
    fg_build_element(in, type, file->elements, nodes, label, file->sections);
    if (label != last) add_label(file, fg_topology_of(type->family)->dimension, label, 0);
    last = label;
  }
}

/* Returns the number of the vertex or element in its list, and changes it in the copy. */
static fg_tag scan_reference(medit_file *file, int letter) {
  fg_scanner *in = file->in;
  const range *list = &file->ranges[letter];
  const size_t begin = pass_comments(file);
  const int64_t number = fg_scan_integer(in, 0);
  if (list->lists == 0 && !in->copier) return (fg_tag)number;
  if (list->lists > 1) fg_scan_fail(in, "it names elements of a type that has several lists");
  if (number < 1 || (size_t)number > list->count)
    fg_scan_fail(in, "it names number %" PRId64 " in a list of %zu", number, list->count);
  fg_sink *out = fg_copy_replace(in, begin, in->at);
  const fg_space space = letter == 'v' ? FG_NODES : FG_ELEMENTS;
  if (out)
    fg_put_integer(out,
                   (int64_t)(fg_new_tag(in, space, list->before + (fg_tag)number) - list->before));
  return (fg_tag)number;
}

static void scan_rows(medit_file *file, const char *layout) {
  fg_scanner *in = file->in;
  const size_t count = *layout == '1' ? 1 : scan_count(file);
  layout += *layout == '1';
  for (size_t k = 0; k < count && fg_scan_ok(in); k++) {
    fg_tag last = 0, named = 0;
    pass_comments(file);
    for (const char *part = layout; *part; part++) {
      const int numbers = *part == 'd' ? file->dimension : *part == 'n';
      for (int j = 0; j < numbers; j++) fg_scan_real(in, 0);
      last = named;
      if (numbers == 0) named = scan_reference(file, *part);
    }
    if (strcmp(layout, "vv") == 0) fg_build_periodic(in, named, last);
  }
}

/* After the count come the number of fields, and the kind of each: a scalar, a vector, a symmetric
 * matrix or a matrix. */
static void scan_solution(medit_file *file, int letter) {
  fg_scanner *in = file->in;
  const range *list = &file->ranges[letter];
  const fg_space space = letter == 'v' ? FG_NODES : FG_ELEMENTS;
  const int side = file->dimension, sizes[] = {1, side, side * (side + 1) / 2, side * side};
  const size_t count = scan_count(file);
  int components = 0;
  double row[MOST_COMPONENTS];
  if (count != list->count || list->lists > 1)
    fg_scan_fail(in, "its %zu rows are not those of one list before it", count);
  for (size_t k = scan_count(file); k > 0 && fg_scan_ok(in); k--) {
    const int64_t kind = fg_scan_integer(in, 0);
    if (kind < 1 || kind > 4 || (components += sizes[kind - 1]) > MOST_COMPONENTS)
      fg_scan_fail(in, "a solution has fields of the kinds 1 to 4, and at most %d components",
                   MOST_COMPONENTS);
  }
  if (count == 0 || components == 0) return;
  fg_build_field(in, fg_span_of(in->place), space, components, 0);
  for (fg_tag tag = list->before + 1; tag <= list->before + count && fg_scan_ok(in); tag++) {
    fg_record_begin(in, pass_comments(file));
    for (int k = 0; k < components; k++) row[k] = fg_scan_real(in, 0);
    fg_record_end(in, in->at, space, tag, 0);
    fg_build_row(in, tag, row);
  }
}

/* It is in quotes, or else the rest of a line. */
static void pass_text(fg_scanner *in) {
  if (!fg_scan_accept(in, "\"")) {
    fg_scan_line(in);
    return;
  }
  in->at += strcspn(fg_scan_here(in), "\"");
  fg_scan_bytes(in, 1);
}

/* False if the word is no keyword of a list. */
static bool scan_list(medit_file *file, fg_span word) {
  fg_scanner *in = file->in;
  if (fg_span_is(word, "Vertices")) {
    in->place = "Vertices";
    scan_vertices(file);
  }
  for (size_t k = 0; k < FG_COUNT(fg_medit_types) && !in->place; k++) {
    if (!fg_span_is(word, fg_medit_types[k].name)) continue;
    in->place = fg_medit_types[k].name;
    scan_elements(file, &fg_medit_types[k]);
  }
  for (size_t k = 0; k < FG_COUNT(keywords) && !in->place; k++) {
    if (!fg_span_is(word, keywords[k].name)) continue;
    const char *layout = keywords[k].layout;
    in->place = keywords[k].name;
    if (*layout == '=')
      scan_solution(file, layout[1]);
    else if (*layout == 's')
      pass_text(in);
    else
      scan_rows(file, layout);
    if (*layout != '=') fg_leave_behind(in, "%s", in->place);
  }
  fg_sort_records(in);
  const bool is_known = in->place;
  in->place = NULL;
  return is_known;
}

/* ---- The file ---- */

static void refuse_word(fg_scanner *in, fg_span word) {
  const bool is_number = *word.first >= '+' && *word.first <= '9';
  fg_scan_fail(in, "\"%.*s\" %s", FG_MIN(word.length, 40), word.first,
               fg_span_is(word, "MFEM") ? "starts a mesh of MFEM's, not of Medit's; save it as VTK"
               : is_number              ? "is one value more than the count and the Dimension say"
                           : "is not a keyword that femgraph knows, so it cannot tell which of its "
                             "numbers are of vertices and elements; take that list out");
}

static void scan(fg_scanner *in) {
  if (!in->copier) in->document->state = fg_take_zeroed(&in->document->pool, 'z', sizeof(range));
  medit_file file = {.in = in, .ranges = in->document->state, .dimension = 3};
  bool has_ended = false;
  fg_warn_of_additions(in);
  while (fg_scan_check(in, &in->document->pool) && pass_comments(&file) < in->bytes.size) {
    const fg_span word = fg_scan_word(in);
    if (fg_span_is(word, "MeshVersionFormatted")) {
      fg_scan_integer(in, 0);
    } else if (fg_span_is(word, "Dimension")) {
      pass_comments(&file);
      const int64_t dimension = fg_scan_integer(in, 0);
      if (dimension < 1 || dimension > 3) fg_scan_fail(in, "the Dimension must be 1, 2 or 3");
      file.dimension = (int)dimension;
    } else if (fg_span_is(word, "End")) {
      has_ended = true;
    } else if (!scan_list(&file, word)) {
      if (!has_ended) refuse_word(in, word);
      break;
    }
  }
  if (fg_scan_check(in, &file.pool)) build_groups(&file);
  fg_pool_free(&file.pool);
}

static bool recognise(fg_bytes bytes) {
  static const char first[] = "MeshVersionFormatted";
  return strncmp(bytes.first + strspn(bytes.first, " \t\r\n"), first, strlen(first)) == 0;
}

const fg_file_format fg_medit_format = {.name = "mesh",
                                        .extensions = "mesh",
                                        .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES,
                                        .recognise = recognise,
                                        .scan = scan,
                                        .write = fg_medit_write};
