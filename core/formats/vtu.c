/* VTK's XML format for unstructured grids. Expat checks the markup and tells where each tag stands;
 * the values are read from the file's own bytes. Appended data are no XML, so it stops there. */
#include "formats/vtk.h"

#include <expat.h>

#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentByteIndex64 XML_GetCurrentByteIndex
#define XML_GetCurrentByteCount64 XML_GetCurrentByteCount
#endif

/* The elements that hold arrays. The first three are numbered as their spaces. */
enum { POINT_DATA, CELL_DATA, FIELD_DATA, POINTS, CELLS, SECTIONS };
static const char *const sections[] = {"PointData", "CellData", "FieldData", "Points", "Cells"};

typedef struct parsing {
  fg_scanner *in;
  fg_vtu_file *file;
  XML_Parser parser;
  size_t tag_end;
  int depth, array_depth; /* of the open element, and of the open array or 0 */
  int section, pieces;
  size_t section_begin;
  bool has_room[FG_SPACES + 1];
  const char *compressor; /* if it is one that cannot be read */
  fg_vtk_array array;
  double decoded; /* bytes so far */
} parsing;

/* ---- Attributes ---- */

static const char *attribute(const char **attributes, const char *name, const char *otherwise) {
  for (; *attributes; attributes += 2)
    if (strcmp(attributes[0], name) == 0) return attributes[1];
  return otherwise;
}

static const char *keep(fg_scanner *in, const char *text) {
  const char *copy = fg_take_copy(&in->document->pool, text, (fg_offset)strlen(text) + 1, 1);
  return fg_scan_check(in, &in->document->pool) ? copy : "";
}

static int64_t count_in(fg_scanner *in, const char **attributes, const char *name,
                        const char *otherwise, int64_t lowest, int64_t highest) {
  const fg_span text = fg_span_trim(fg_span_of(attribute(attributes, name, otherwise)));
  int64_t count = lowest;
  if (fg_read_integer(text.first, &count) != text.first + text.length || count < lowest ||
      count > highest)
    fg_scan_fail(in, "%s must be a whole number from %" PRId64 " to %" PRId64 ", not \"%.40s\"",
                 name, lowest, highest, text.first);
  return fg_scan_ok(in) ? count : lowest;
}

/* Where the digits of the offset start, in the tag at which the scanner stands. */
static size_t find_offset(fg_scanner *in, size_t tag_end) {
  fg_scanner tag = *in;
  for (fg_scan_word(&tag); tag.at < tag_end;) {
    const bool found = fg_scan_accept(&tag, "offset") && fg_scan_accept(&tag, "=");
    tag.at += strcspn(fg_scan_here(&tag), "\"'");
    if (tag.at >= tag_end) break;
    const char quote[] = {in->bytes.first[tag.at++], '\0'};
    if (found) fg_scan_space(&tag);
    if (found) return tag.at;
    tag.at += strcspn(fg_scan_here(&tag), quote) + 1;
  }
  fg_scan_fail(in, "an appended array needs an offset");
  return 0;
}

/* ---- Elements ---- */

static void start_file(parsing *p, const char *name, const char **attributes) {
  const char *type = attribute(attributes, "type", "");
  const char *compressor = attribute(attributes, "compressor", "");
  if (strcmp(name, "VTKFile") != 0)
    fg_scan_fail(p->in, "a VTU file is a <VTKFile>, not a <%.40s>", name);
  if (strcmp(type, "UnstructuredGrid") != 0)
    fg_scan_fail(p->in,
                 "its type is \"%.40s\"; save it as an UnstructuredGrid, as ParaView's Append "
                 "Datasets does",
                 type);
  const bool is_big = strcmp(attribute(attributes, "byte_order", ""), "BigEndian") == 0;
  p->file->coding = (fg_vtu_coding){
      .header_width = strcmp(attribute(attributes, "header_type", ""), "UInt64") == 0 ? 8 : 4,
      .swapped = is_big == FG_VTK_IS_SWAPPED,
      .compressed = compressor[0] != '\0'};
  if (compressor[0] && strcmp(compressor, "vtkZLibDataCompressor") != 0)
    p->compressor = keep(p->in, compressor);
  p->file->grid.swapped = p->file->coding.swapped;
  p->file->grid.old_hexahedra = fg_strtod(attribute(attributes, "version", ""), NULL) < 2.1;
}

static void start_piece(parsing *p, const char **attributes) {
  fg_offset *count = p->file->grid.count;
  if (++p->pieces > 1)
    fg_scan_fail(p->in, "it has several pieces, each with its own numbers; make them one, as "
                        "ParaView does when it opens the file and saves it again");
  count[FG_NODES] = count_in(p->in, attributes, "NumberOfPoints", "", 0, FG_HIGHEST_TAG);
  count[FG_ELEMENTS] = count_in(p->in, attributes, "NumberOfCells", "", 0, FG_HIGHEST_TAG);
}

static fg_vtk_role role_of(const parsing *p, const char *name) {
  if (p->section < POINTS) return FG_VTK_DATA;
  if (p->section == POINTS) return FG_VTK_POINTS;
  if (strcmp(name, "connectivity") == 0) return FG_VTK_CELLS;
  if (strcmp(name, "offsets") == 0) return FG_VTK_OFFSETS;
  if (strcmp(name, "types") != 0)
    fg_scan_fail(p->in,
                 "the array \"%.40s\" is of polyhedra, and femgraph has no such element; cut them "
                 "into simple cells, as ParaView's Tetrahedralize does",
                 name);
  return FG_VTK_TYPES;
}

static void start_array(parsing *p, const char **attributes) {
  static const fg_space spaces[] = {FG_NODES, FG_ELEMENTS, FG_SPACES, FG_NODES, FG_ELEMENTS};
  fg_scanner *in = p->in;
  const char *name = keep(in, attribute(attributes, "Name", p->section == POINTS ? "Points" : ""));
  const char *type = attribute(attributes, "type", ""), *form = attribute(attributes, "format", "");
  fg_vtk_array *array = &p->array;
  *array = (fg_vtk_array){.role = role_of(p, name),
                          .space = spaces[p->section],
                          .name = name,
                          .number = fg_vtk_number_called(fg_span_of(type)),
                          .begin = in->at,
                          .bytes = in->bytes,
                          .binary = strcmp(form, "binary") == 0 || strcmp(form, "appended") == 0};
  p->array_depth = p->depth;
  array->components = (int)count_in(in, attributes, "NumberOfComponents", "1", 1,
                                    p->section == POINTS ? 3 : FG_VTK_MOST_COMPONENTS);
  array->tuples = array->space == FG_SPACES
                      ? count_in(in, attributes, "NumberOfTuples", "0", 0, FG_HIGHEST_TAG)
                      : p->file->grid.count[array->space];
  if (strcmp(form, "appended") == 0) array->offset_at = find_offset(in, p->tag_end);
  if (!array->number) fg_scan_fail(in, "\"%.40s\" is not a type of VTK's", type);
  if (!array->binary && form[0] && strcmp(form, "ascii") != 0)
    fg_scan_fail(in, "the format \"%.40s\" is not ascii, binary or appended", form);
  if (array->binary && p->compressor)
    fg_scan_fail(in, "femgraph cannot unpack %s; save the file with zlib, or uncompressed",
                 p->compressor);
  if (array->role != FG_VTK_DATA && fg_vtk_find_array(&p->file->grid, array->role))
    fg_scan_fail(in, "the array \"%s\" comes twice", name);
  if (array->space != FG_SPACES && p->pieces == 0) fg_scan_fail(in, "the array is in no <Piece>");
}

/* The values of an array are the one run of text among its own markup. */
static void look_for_values(parsing *p) {
  fg_scanner rest = *p->in;
  rest.at = p->tag_end;
  fg_scan_space(&rest);
  if (*fg_scan_here(&rest) == '<' || p->array.offset_at) return;
  if (p->array.at) fg_scan_fail(&rest, "markup interrupts the values of \"%s\"", p->array.name);
  p->array.at = rest.at;
  p->array.stop = rest.at + strcspn(fg_scan_here(&rest), "<");
}

static void decode(parsing *p, fg_vtk_array *array, size_t at, bool base64) {
  fg_scanner coded = *p->in;
  coded.at = array->coded = at;
  coded.place = array->name;
  array->bytes = fg_vtu_decode(&coded, &p->file->coding, base64, &p->decoded);
  array->coded_end = coded.at;
  array->at = 0;
  array->stop = array->bytes.size;
  if (array->role != FG_VTK_CELLS && array->number->kind < FG_VTK_BIT &&
      array->stop < (size_t)array->tuples * (size_t)array->components * array->number->width)
    fg_scan_fail(&coded, "it holds fewer values than the counts say");
}

static void end_array(parsing *p) {
  fg_vtk_array *array = &p->array;
  p->array_depth = 0;
  array->end = p->tag_end;
  if (!array->at) array->at = array->stop = p->in->at;
  if (array->binary && !array->offset_at && array->space == FG_SPACES && array->at == array->stop)
    array->tuples = 0;
  else if (array->binary && !array->offset_at)
    decode(p, array, array->at, true);
  fg_vtk_add_array(p->in, &p->file->grid, array);
}

/* Notes the first place where more arrays of a space can go, in place of the bytes up to `end`. */
static void add_room(parsing *p, fg_space space, size_t begin, size_t end, bool needs_heading) {
  if (p->has_room[space]) return;
  p->has_room[space] = true;
  fg_vtk_add_array(p->in, &p->file->grid,
                   &(fg_vtk_array){.role = FG_VTK_ROOM_FOR_ARRAYS,
                                   .space = space,
                                   .begin = begin,
                                   .end = end,
                                   .needs_heading = needs_heading});
}

static void start_appended(parsing *p, const char **attributes) {
  p->file->appended_base64 = strcmp(attribute(attributes, "encoding", ""), "base64") == 0;
  p->in->at = p->tag_end;
  if (!fg_scan_accept(p->in, "_")) fg_scan_fail(p->in, "appended data start with \"_\"");
  p->file->appended = p->in->at;
}

/* Moves the scanner to the markup that Expat is at. False if nothing more is to be done. */
static bool go_to_markup(parsing *p) {
  if (!fg_scan_ok(p->in) || p->file->appended) {
    XML_StopParser(p->parser, XML_FALSE);
    return false;
  }
  p->in->at = (size_t)XML_GetCurrentByteIndex64(p->parser);
  p->tag_end = p->in->at + (size_t)XML_GetCurrentByteCount64(p->parser);
  return true;
}

static void on_start(void *data, const char *name, const char **attributes) {
  parsing *p = data;
  if (!go_to_markup(p)) return;
  if (++p->depth == 1) {
    start_file(p, name, attributes);
  } else if (p->array_depth) {
    return;
  } else if (p->section < SECTIONS) {
    if (strcmp(name, "DataArray") == 0 || strcmp(name, "Array") == 0) start_array(p, attributes);
    if (p->array_depth && p->in->bytes.first[p->tag_end - 2] != '/') look_for_values(p);
  } else if (strcmp(name, "Piece") == 0) {
    start_piece(p, attributes);
  } else if (strcmp(name, "AppendedData") == 0) {
    start_appended(p, attributes);
    XML_StopParser(p->parser, XML_FALSE);
  } else {
    for (p->section = 0; p->section < SECTIONS && strcmp(name, sections[p->section]) != 0;)
      p->section++;
    p->section_begin = p->in->at;
  }
}

static void on_end(void *data, const char *name) {
  parsing *p = data;
  if (!go_to_markup(p)) return;
  const size_t at = p->in->at;
  const bool is_empty = at == p->tag_end; /* as <CellData/> is */
  if (p->array_depth == p->depth--) {
    end_array(p);
  } else if (p->array_depth) {
    if (p->array_depth == p->depth) look_for_values(p);
  } else if (p->section < SECTIONS && strcmp(name, sections[p->section]) == 0) {
    if (p->section < POINTS)
      add_room(p, (fg_space)p->section, is_empty ? p->section_begin : at, at, is_empty);
    p->section = SECTIONS;
  } else if (strcmp(name, "Piece") == 0) {
    add_room(p, FG_NODES, at, at, true);
    add_room(p, FG_ELEMENTS, at, at, true);
  } else if (strcmp(name, "UnstructuredGrid") == 0) {
    add_room(p, FG_SPACES, at, at, true);
  }
}

static void on_comment(void *data, const char *text) {
  parsing *p = data;
  (void)text;
  if (go_to_markup(p) && p->array_depth && p->array_depth == p->depth) look_for_values(p);
}

/* Its entities could stand for anything, at any length. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset) {
  parsing *p = data;
  (void)name, (void)system, (void)public, (void)has_subset;
  if (go_to_markup(p)) fg_scan_fail(p->in, "a VTU file has no DOCTYPE");
  XML_StopParser(p->parser, XML_FALSE);
}

/* ---- Reading ---- */

static void parse(parsing *p) {
  enum { CHUNK = 1 << 20 }; /* Expat copies what it is given */
  fg_scanner *in = p->in;
  enum XML_Status status = XML_STATUS_OK;
  XML_SetUserData(p->parser, p);
  XML_SetElementHandler(p->parser, on_start, on_end);
  XML_SetCommentHandler(p->parser, on_comment);
  XML_SetStartDoctypeDeclHandler(p->parser, on_doctype);
  for (size_t at = 0; at < in->bytes.size && status == XML_STATUS_OK; at += CHUNK) {
    const size_t size = FG_MIN(in->bytes.size - at, CHUNK);
    status = XML_Parse(p->parser, in->bytes.first + at, (int)size, at + size == in->bytes.size);
  }
  if (status == XML_STATUS_OK || p->file->appended || !fg_scan_ok(in)) return;
  const enum XML_Error error = XML_GetErrorCode(p->parser);
  in->at = FG_MIN((size_t)XML_GetCurrentByteIndex64(p->parser), in->bytes.size);
  if (error == XML_ERROR_NO_MEMORY) fg_scan_adopt(in, fg_no_memory(in->outcome->context));
  if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN)
    fg_scan_fail(in, "the file ends too early: it is truncated");
  fg_scan_fail(in, "the XML is broken: %s", XML_ErrorString(error));
}

static void decode_appended(parsing *p) {
  fg_scanner *in = p->in;
  fg_vtu_file *file = p->file;
  file->appended_end = file->appended;
  for (fg_offset k = 0; k < file->grid.arrays.count && fg_scan_ok(in); k++) {
    fg_vtk_array *array = fg_vtk_array_at(&file->grid, k);
    int64_t offset = FG_NONE;
    if (!array->offset_at) continue;
    in->at = array->offset_at;
    fg_read_integer(fg_scan_here(in), &offset);
    if (!file->appended || offset < 0 || (size_t)offset > in->bytes.size - file->appended) {
      fg_scan_fail(in, "the offset of \"%s\" is not in the file: is it truncated?", array->name);
      return;
    }
    decode(p, array, file->appended + (size_t)offset, file->appended_base64);
    file->appended_end = FG_MAX(file->appended_end, array->coded_end);
  }
  in->at = file->appended_end;
  if (file->appended &&
      !(fg_scan_accept(in, "</AppendedData>") && fg_scan_accept(in, "</VTKFile>")))
    fg_scan_fail(in, "</AppendedData> and </VTKFile> do not follow the last array: the file is "
                     "truncated, or has data that no array names");
}

static void read_file(fg_scanner *in) {
  fg_vtu_file *file = in->document->state = fg_take_zeroed(&in->document->pool, 1, sizeof *file);
  if (!fg_scan_check(in, &in->document->pool)) return;
  parsing p = {.in = in, .file = file, .parser = XML_ParserCreate(NULL), .section = SECTIONS};
  file->grid.is_xml = true;
  if (p.parser)
    parse(&p);
  else
    fg_scan_adopt(in, fg_no_memory(in->outcome->context));
  XML_ParserFree(p.parser);
  decode_appended(&p);
  for (fg_vtk_role role = FG_VTK_POINTS; role <= FG_VTK_TYPES; role++)
    if (!fg_vtk_find_array(&file->grid, role))
      fg_scan_fail(in, "it needs <Points>, and <Cells> with connectivity, offsets and types");
  if (!fg_scan_ok(in)) return;
  fg_vtk_read_offsets(in, &file->grid, fg_vtk_find_array(&file->grid, FG_VTK_OFFSETS), false);
  fg_vtk_build(in, &file->grid);
}

static void scan(fg_scanner *in) {
  if (in->copier)
    fg_vtu_copy(in, in->document->state);
  else
    read_file(in);
}

static bool recognise(fg_bytes bytes) {
  const char *at = bytes.first + strspn(bytes.first, " \t\r\n");
  while (at && at[0] == '<' && (at[1] == '?' || at[1] == '!')) at = strchr(at + 1, '<');
  return at && strncmp(at, "<VTKFile", strlen("<VTKFile")) == 0;
}

const fg_file_format fg_vtu_format = {.name = "vtu",
                                      .extensions = "vtu",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS |
                                               FG_HOLDS_FIELDS | FG_HOLDS_BINARY,
                                      .recognise = recognise,
                                      .scan = scan,
                                      .write = fg_vtu_write};
