/* What the files of VTK's two formats need of each other. */
#ifndef FG_FORMATS_VTK_H
#define FG_FORMATS_VTK_H

#include "formats/vtk_grid.h"
#include "formats/vtu_coding.h"

/* The bytes of a legacy file are big-endian. */
enum { FG_VTK_IS_SWAPPED = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ };

/* What reading a VTU file has found. */
typedef struct fg_vtu_file {
  fg_vtk_grid grid;
  fg_vtu_coding coding;
  size_t appended, appended_end; /* after the "_", and after the last array; or 0 */
  bool appended_base64;
} fg_vtu_file;

void fg_vtu_copy(fg_scanner *in, const fg_vtu_file *file);

fg_status fg_vtk_write(const fg_output *output, fg_sink *out, fg_context *context);
fg_status fg_vtu_write(const fg_output *output, fg_sink *out, fg_context *context);

/* How new arrays go into a VTU file. */
typedef struct fg_vtu_style {
  const fg_vtu_coding *coding; /* NULL for text */
  fg_sink *appended;           /* takes the values, unless they stand in their arrays */
  bool is_raw;                 /* and not in base64 */
} fg_vtu_style;

/* Each puts the columns of one space, if there are any: `with_heading`, as a section of their own.
 * The sink records any failure.  */
void fg_vtk_put_data(const fg_vtk_columns *columns, fg_space space, bool with_heading, bool binary,
                     fg_sink *out, const fg_context *context);
void fg_vtu_put_data(const fg_vtk_columns *columns, fg_space space, bool with_heading,
                     const fg_vtu_style *style, fg_sink *out, const fg_context *context);

#endif
