/* For VTK, Medit and SU2, which number nodes and elements by their places in lists. */
#ifndef FG_FORMATS_LISTS_H
#define FG_FORMATS_LISTS_H

#include "formats/scanner.h"

/* Fails if the copy would take any of the `count` elements from the tag `first` out of their list.
 */
void fg_require_section(fg_scanner *in, fg_tag first, size_t count);
/* Warns if the copy is to get parts or views, for a format that holds neither. */
void fg_warn_of_additions(fg_scanner *in);

/* Whether every z is 0, to within the rounding of x and y. */
bool fg_lies_in_plane(const fg_mesh *mesh);

#endif
