/* Copies a VTU file. Each array keeps its form: text, base64 or appended, packed or not. */
#include "formats/copier.h"
#include "formats/vtk.h"

/* Renumbers the decoded bytes of an array, and encodes them as they were. */
static void recode(fg_scanner *in, const fg_vtu_file *file, const fg_vtk_array *array, bool base64,
                   fg_sink *out) {
  fg_sink bytes = {0};
  fg_copier copier = {.names = in->copier->names, .destination = &bytes};
  fg_scanner values = fg_vtk_values(in, &file->grid, array);
  values.copier = &copier;
  values.copied = 0;
  fg_vtk_copy_array(&values, &file->grid, array);
  fg_copy_rest(&values);
  fg_vtu_encode(&bytes, &file->coding, base64, out);
  fg_copier_free(&copier);
  fg_sink_free(&bytes);
}

static void copy_array(fg_scanner *in, const fg_vtu_file *file, const fg_vtk_array *array,
                       fg_sink *appended) {
  if (array->offset_at) {
    const size_t digits = strspn(in->bytes.first + array->offset_at, "+-0123456789");
    fg_sink *out = fg_copy_replace(in, array->offset_at, array->offset_at + digits);
    if (out) fg_put_integer(out, (int64_t)appended->size);
    recode(in, file, array, file->appended_base64, appended);
  } else if (!array->binary) {
    fg_vtk_copy_array(in, &file->grid, array);
  } else if (array->space != FG_SPACES) {
    fg_sink *out = fg_copy_replace(in, array->coded, array->coded_end);
    if (out) recode(in, file, array, true, out);
  }
}

void fg_vtu_copy(fg_scanner *in, const fg_vtu_file *file) {
  const bool is_text = !fg_vtk_find_array(&file->grid, FG_VTK_POINTS)->binary;
  fg_sink appended = {0}, *out;
  const fg_vtu_style style = {.coding = is_text && !file->appended ? NULL : &file->coding,
                              .appended = file->appended ? &appended : NULL,
                              .is_raw = file->appended && !file->appended_base64};
  fg_vtk_columns added;
  fg_vtk_list_additions(in, &file->grid, &added);
  for (fg_offset k = 0; k < file->grid.arrays.count && fg_scan_ok(in); k++) {
    const fg_vtk_array *array = fg_vtk_array_at(&file->grid, k);
    if (fg_vtk_is_replaced(in, array, &added))
      fg_copy_replace(in, array->begin, array->end);
    else if (array->role != FG_VTK_ROOM_FOR_ARRAYS)
      copy_array(in, file, array, &appended);
    else if (fg_vtk_count_columns(&added, array->space) > 0 &&
             (out = fg_copy_replace(in, array->begin, array->end)))
      fg_vtu_put_data(&added, array->space, array->needs_heading, &style, out,
                      in->outcome->context);
  }
  if (fg_scan_check(in, &appended.pool) && file->appended &&
      (out = fg_copy_replace(in, file->appended, file->appended_end)))
    fg_put_many_bytes(out, appended.bytes, appended.size);
  fg_sink_free(&appended);
  fg_vtk_columns_free(&added);
}
