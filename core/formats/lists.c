#include "formats/lists.h"

#include "formats/copier.h"

#include <math.h>

void fg_require_section(fg_scanner *in, fg_tag first, size_t count) {
  for (fg_tag tag = first; in->copier && tag < first + count && fg_scan_ok(in); tag++)
    if (fg_new_tag(in, FG_ELEMENTS, tag) - first >= count)
      fg_scan_fail(in, "the new order takes elements out of this list; write another format");
}

void fg_warn_of_additions(fg_scanner *in) {
  const fg_output *added = in->copier ? in->copier->additions : NULL;
  if (added && (added->part || added->first_new_field < added->mesh->field_count))
    fg_warn(&in->document->warnings,
            "the %s format holds no %s, so the output has none; write VTU or MSH for them",
            in->document->format->name, added->part ? "partitions" : "views");
}

bool fg_lies_in_plane(const fg_mesh *mesh) {
  const double rounding = 1e-14; /* a few dozen roundings, as a rotation in CAD leaves */
  double reach = 0, height = 0;
  for (fg_index node = 0; node < mesh->node_count; node++) {
    const double *xyz = mesh->xyz[node];
    reach = fmax(reach, fmax(fabs(xyz[0]), fabs(xyz[1])));
    height = fmax(height, fabs(xyz[2]));
  }
  return mesh->dimension < 3 && height <= rounding * reach;
}
