/* Writes an unstructured grid in VTK's legacy and XML formats, in the versions that all read. */
#include "formats/vtk.h"

/* ---- Legacy ---- */

static void put_legacy_name(const char *name, fg_sink *out) {
  for (const unsigned char *at = (const unsigned char *)name; *at; at++)
    if (*at <= ' ' || *at > '~' || *at == '"' || *at == '%')
      fg_put(out, "%%%02X", *at);
    else
      fg_put_letter(out, (char)*at);
}

static void put_legacy_values(const fg_vtk_columns *columns, fg_vtk_column column, bool binary,
                              fg_sink *out, const fg_context *context) {
  const fg_vtk_form bytes = FG_VTK_IS_SWAPPED ? FG_VTK_SWAPPED_BYTES : FG_VTK_BYTES;
  fg_vtk_put_values(columns, &column, binary ? bytes : FG_VTK_FINITE_TEXT, out, context);
  if (binary) fg_put_letter(out, '\n');
}

/* Programs look for labels among the SCALARS. All else goes in a FIELD, since VTK's reader passes
 * over any SCALARS but the first unless it is told otherwise. */
static bool is_scalars(const fg_vtk_column *column) {
  return column->space != FG_SPACES && column->number->kind == FG_VTK_SIGNED &&
         column->content != FG_VTK_OF_PARTS;
}

void fg_vtk_put_data(const fg_vtk_columns *columns, fg_space space, bool with_heading, bool binary,
                     fg_sink *out, const fg_context *context) {
  fg_offset in_field = fg_vtk_count_columns(columns, space);
  if (in_field > 0 && with_heading)
    fg_put(out, "%s %d\n", space == FG_NODES ? "POINT_DATA" : "CELL_DATA", columns->rows[space]);
  for (fg_offset k = 0; k < columns->list.count; k++) {
    const fg_vtk_column *column = fg_vtk_column_at(columns, k);
    if (column->space != space || !is_scalars(column)) continue;
    fg_put(out, "SCALARS %s %s 1\nLOOKUP_TABLE default\n", column->name, column->number->legacy);
    put_legacy_values(columns, *column, binary, out, context);
    in_field--;
  }
  if (in_field > 0) fg_put(out, "FIELD FieldData %" PRId64 "\n", (int64_t)in_field);
  for (fg_offset k = 0; k < columns->list.count; k++) {
    const fg_vtk_column *column = fg_vtk_column_at(columns, k);
    if (column->space != space || is_scalars(column)) continue;
    put_legacy_name(column->name, out);
    fg_put(out, " %d %" PRId64 " %s\n", column->components, (int64_t)fg_vtk_tuples(columns, column),
           column->number->legacy);
    put_legacy_values(columns, *column, binary, out, context);
  }
}

/* The file's own data come after the cells: Gmsh and deal.II want the points first. */
fg_status fg_vtk_write(const fg_output *output, fg_sink *out, fg_context *context) {
  fg_status status = FG_OK;
  const fg_mesh *mesh = output->mesh;
  const bool binary = output->binary;
  const fg_vtk_column cells = fg_vtk_mesh_column(FG_VTK_OF_COUNTED_CELLS);
  fg_vtk_column types = fg_vtk_mesh_column(FG_VTK_OF_TYPES);
  types.number = cells.number;
  fg_vtk_columns columns;
  fg_vtk_columns_start(output, &columns);
  FG_TRY(fg_vtk_list_all(&columns, context));
  fg_put(out, "# vtk DataFile Version 2.0\nCreated by femgraph\n%s\n", binary ? "BINARY" : "ASCII");
  fg_put(out, "DATASET UNSTRUCTURED_GRID\nPOINTS %d double\n", mesh->node_count);
  put_legacy_values(&columns, fg_vtk_mesh_column(FG_VTK_OF_POINTS), binary, out, context);
  fg_put(out, "CELLS %d %" PRId64 "\n", mesh->element_count,
         (int64_t)(mesh->element_count + fg_sparse_count(&mesh->element_nodes)));
  put_legacy_values(&columns, cells, binary, out, context);
  fg_put(out, "CELL_TYPES %d\n", mesh->element_count);
  put_legacy_values(&columns, types, binary, out, context);
  fg_vtk_put_data(&columns, FG_SPACES, false, binary, out, context);
  fg_vtk_put_data(&columns, FG_ELEMENTS, true, binary, out, context);
  fg_vtk_put_data(&columns, FG_NODES, true, binary, out, context);
done:
  fg_vtk_columns_free(&columns);
  return status;
}

/* ---- XML ---- */

static void put_xml_array(const fg_vtk_columns *columns, fg_vtk_column column,
                          const fg_vtu_style *style, fg_sink *out, const fg_context *context) {
  const fg_vtu_coding *coding = style->coding;
  fg_put(out, "<DataArray type=\"%s\" Name=\"", column.number->xml);
  for (const char *at = column.name; *at; at++)
    if (strchr("<>&\"", *at))
      fg_put(out, "&#%d;", *at);
    else
      fg_put_letter(out, *at);
  if (column.components > 1) fg_put(out, "\" NumberOfComponents=\"%d", column.components);
  if (column.space == FG_SPACES)
    fg_put(out, "\" NumberOfTuples=\"%d", (int)fg_vtk_tuples(columns, &column));
  if (style->appended) fg_put(out, "\" offset=\"%zu", style->appended->size);
  fg_put(out, "\" format=\"%s\">\n", style->appended ? "appended" : coding ? "binary" : "ascii");
  if (coding) {
    fg_sink bytes = {0};
    fg_vtk_put_values(columns, &column, coding->swapped ? FG_VTK_SWAPPED_BYTES : FG_VTK_BYTES,
                      &bytes, context);
    fg_vtu_encode(&bytes, coding, !style->is_raw, style->appended ? style->appended : out);
    if (!style->appended) fg_put_letter(out, '\n');
    fg_sink_free(&bytes);
  } else {
    fg_vtk_put_values(columns, &column, FG_VTK_TEXT, out, context);
  }
  fg_put_text(out, "</DataArray>\n");
}

void fg_vtu_put_data(const fg_vtk_columns *columns, fg_space space, bool with_heading,
                     const fg_vtu_style *style, fg_sink *out, const fg_context *context) {
  static const char *const headings[] = {"PointData", "CellData", "FieldData"};
  if (fg_vtk_count_columns(columns, space) == 0) return;
  if (with_heading) fg_put(out, "<%s>\n", headings[space]);
  for (fg_offset k = 0; k < columns->list.count; k++)
    if (fg_vtk_column_at(columns, k)->space == space)
      put_xml_array(columns, *fg_vtk_column_at(columns, k), style, out, context);
  if (with_heading) fg_put(out, "</%s>\n", headings[space]);
}

fg_status fg_vtu_write(const fg_output *output, fg_sink *out, fg_context *context) {
  static const fg_vtk_content of_cells[] = {FG_VTK_OF_CELLS, FG_VTK_OF_OFFSETS, FG_VTK_OF_TYPES};
  static const fg_vtu_coding packed = {.header_width = 8, .compressed = true};
  const fg_vtu_style style = {.coding =
                                  output->binary || output->target == FG_PARAVIEW ? &packed : NULL};
  fg_status status = FG_OK;
  fg_vtk_columns columns;
  fg_vtk_columns_start(output, &columns);
  FG_TRY(fg_vtk_list_all(&columns, context));
  fg_put(out,
         "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
         "byte_order=\"%sEndian\" header_type=\"UInt64\"%s>\n<UnstructuredGrid>\n",
         FG_VTK_IS_SWAPPED ? "Little" : "Big",
         style.coding ? " compressor=\"vtkZLibDataCompressor\"" : "");
  fg_vtu_put_data(&columns, FG_SPACES, true, &style, out, context);
  fg_put(out, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
         output->mesh->node_count, output->mesh->element_count);
  put_xml_array(&columns, fg_vtk_mesh_column(FG_VTK_OF_POINTS), &style, out, context);
  fg_put_text(out, "</Points>\n<Cells>\n");
  for (size_t k = 0; k < FG_COUNT(of_cells); k++)
    put_xml_array(&columns, fg_vtk_mesh_column(of_cells[k]), &style, out, context);
  fg_put_text(out, "</Cells>\n");
  fg_vtu_put_data(&columns, FG_NODES, true, &style, out, context);
  fg_vtu_put_data(&columns, FG_ELEMENTS, true, &style, out, context);
  fg_put_text(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
done:
  fg_vtk_columns_free(&columns);
  return status;
}
