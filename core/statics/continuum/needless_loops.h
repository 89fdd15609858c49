/* Whether the rings of a solid span its loops. It takes the cells and their expansion.
 *
 * An expansion that gets stuck among cavities closes a loop round an opening which it fills later,
 * and then drops as many rings. The basis is complete, but those rings are poorly chosen. */
#ifndef FG_STATICS_CONTINUUM_NEEDLESS_LOOPS_H
#define FG_STATICS_CONTINUUM_NEEDLESS_LOOPS_H

#include "statics/continuum/expansion.h"

/* `needless` is set only on proof: each loop's ends are joined by facets at its node, and each
 * cycle of facets is a sum of rings. O(cells). */
fg_status fg_check_loops(const fg_cells *cells, const fg_expansion *expansion, bool *needless,
                         fg_context *context);

#endif
