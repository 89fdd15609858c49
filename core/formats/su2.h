/* SU2's native format, whose elements are VTK's linear cells. */
#ifndef FG_FORMATS_SU2_H
#define FG_FORMATS_SU2_H

#include "formats/vtk_cells.h"

#define FG_SU2_HALO "SEND_RECEIVE" /* the marker of old partitioned and periodic meshes */

fg_status fg_su2_write(const fg_output *output, fg_sink *out, fg_context *context);

#endif
