/* A binary heap. */
#include "decompose/frontier.h"

static bool precedes(fg_bid a, fg_bid b) {
  return a.key < b.key || (a.key == b.key && a.element < b.element);
}

void fg_frontier_push(fg_frontier *frontier, double key, fg_index element) {
  const fg_bid bid = {key, element};
  if (!fg_reserve(frontier->pool, &frontier->bids, frontier->count + 1, sizeof bid)) return;
  fg_offset place = frontier->count++;
  for (; place > 0 && precedes(bid, frontier->bids[(place - 1) / 2]); place = (place - 1) / 2)
    frontier->bids[place] = frontier->bids[(place - 1) / 2];
  frontier->bids[place] = bid;
}

fg_bid fg_frontier_pop(fg_frontier *frontier) {
  fg_bid *bids = frontier->bids;
  const fg_bid first = bids[0], last = bids[--frontier->count];
  fg_offset place = 0;
  for (fg_offset child = 1; child < frontier->count; place = child, child = 2 * child + 1) {
    if (child + 1 < frontier->count && precedes(bids[child + 1], bids[child])) child++;
    if (!precedes(bids[child], last)) break;
    bids[place] = bids[child];
  }
  bids[place] = last;
  return first;
}
