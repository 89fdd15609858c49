/* A partition as Gmsh models it. Each entity is cut into pieces, one for each part that holds some
 * of it, and interfaces lie between the parts: entities with elements of their own, in no group.
 *
 * Both functions change a copy from `fg_mesh_renumbered`, and leave what it borrows as it is. */
#ifndef FG_FORMATS_PIECES_H
#define FG_FORMATS_PIECES_H

#include "mesh/mesh.h"

bool fg_mesh_has_pieces(const fg_mesh *mesh);

/* Gives each piece's elements back to its parent, and drops the interfaces. `part` stays. O(mesh).
 */
fg_status fg_join_pieces(fg_mesh *mesh, fg_context *context);

/* Cuts a mesh that has no pieces by its `part`. The groups still list the parents. The elements of
 * the `interfaces` get the highest tags. O(mesh). */
fg_status fg_cut_pieces(fg_mesh *mesh, bool interfaces, fg_context *context);

#endif
