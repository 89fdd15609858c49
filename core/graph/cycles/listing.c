#include "graph/cycles/listing.h"

static bool is_on_path(const fg_listing *listing, fg_index count, fg_index vertex) {
  for (fg_index k = 0; k < count; k++) {
    const fg_index *ends = listing->network->ends[listing->cycle[k]];
    if (ends[0] == vertex || ends[1] == vertex) return true;
  }
  return false;
}

void fg_list_cycles(fg_listing *listing, fg_index generator, double bound) {
  const fg_sparse *incident = &listing->network->incident;
  const fg_index *ends = listing->network->ends[generator];
  /* A hub is the goal and not the start, so that its edges need not be tried. */
  const int side = fg_sparse_length(incident, ends[1]) < fg_sparse_length(incident, ends[0]);
  struct {
    fg_index vertex;
    fg_offset next;
    double total;
  } path[FG_LONGEST_LISTED] = {{ends[side], incident->start[ends[side]], listing->cost[generator]}};
  listing->bound = bound;
  listing->cycle[0] = generator;
  listing->steps = 0;
  for (int depth = 0; depth >= 0 && ends[0] != ends[1] && listing->steps < FG_LISTING_STEPS;) {
    if (path[depth].next == incident->start[path[depth].vertex + 1]) {
      depth--;
      continue;
    }
    const fg_index edge = listing->cycle[depth + 1] = incident->index[path[depth].next++];
    const fg_index other = fg_other_end(listing->network, edge, path[depth].vertex);
    const double total = path[depth].total + listing->cost[edge];
    listing->steps++;
    if (edge == generator || total > listing->bound * (1 + FG_SUM_ROUNDING)) continue;
    if (other == ends[!side]) {
      listing->length = depth + 2;
      listing->total = total;
      listing->visit(listing);
    } else if (total < listing->bound && depth + 2 < FG_LONGEST_LISTED &&
               !is_on_path(listing, depth + 1, other)) {
      path[++depth].vertex = other;
      path[depth].next = incident->start[other];
      path[depth].total = total;
    }
  }
}
