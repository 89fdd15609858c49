/* The nodes and elements of a deck, by tag. */
#include "base/arrays.h"
#include "formats/inp.h"

#include <math.h>

void *fg_inp_add(fg_scanner *in, fg_inp_deck *deck, fg_list *list, const void *item, size_t size) {
  void *added = list->count < FG_HIGHEST_TAG ? fg_list_extend(list, deck->pool, 1, size) : NULL;
  if (added) return memcpy(added, item, size);
  if (fg_scan_check(in, deck->pool)) fg_scan_fail(in, "a list is longer than %d", FG_HIGHEST_TAG);
  return NULL;
}

static const size_t sizes[FG_SPACES] = {sizeof(fg_inp_node), sizeof(fg_inp_element)};

static const fg_list *list_of(const fg_inp_deck *deck, fg_space space) {
  return space == FG_NODES ? &deck->nodes : &deck->elements;
}

fg_index fg_inp_tag_at(const fg_inp_deck *deck, fg_space space, fg_index place) {
  if (place >= list_of(deck, space)->count) return FG_NONE;
  return space == FG_NODES ? fg_inp_node_at(deck, place)->tag : fg_inp_element_at(deck, place)->tag;
}

static int scope_at(const fg_inp_deck *deck, fg_space space, fg_index place) {
  return space == FG_NODES ? fg_inp_node_at(deck, place)->scope
                           : fg_inp_element_at(deck, place)->scope;
}

fg_index fg_inp_place(const fg_inp_deck *deck, fg_space space, fg_index tag) {
  fg_index low = 0, high = (fg_index)list_of(deck, space)->count;
  const fg_index guess = tag - fg_inp_tag_at(deck, space, 0); /* right if there are no gaps */
  if (guess >= 0 && fg_inp_tag_at(deck, space, guess) == tag) return guess;
  while (low < high) {
    const fg_index middle = low + (high - low) / 2;
    if (fg_inp_tag_at(deck, space, middle) < tag)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

bool fg_inp_is_in_scope(const fg_inp_deck *deck, const fg_inp_entry *range, fg_index tag) {
  return range->scope == 0 ||
         range->scope == scope_at(deck, range->space, fg_inp_place(deck, range->space, tag));
}

bool fg_inp_next_member(const fg_inp_deck *deck, const fg_inp_entry *range, fg_index *place) {
  *place = *place == FG_NONE ? fg_inp_place(deck, range->space, range->first) : *place + 1;
  for (fg_index tag;
       (tag = fg_inp_tag_at(deck, range->space, *place)) != FG_NONE && tag <= range->last; ++*place)
    if ((tag - range->first) % range->step == 0 && fg_inp_is_in_scope(deck, range, tag))
      return true;
  return false;
}

static void sort_space(fg_scanner *in, fg_inp_deck *deck, fg_space space) {
  fg_pool pool = {0};
  const fg_list *list = list_of(deck, space);
  const size_t size = sizes[space];
  uint64_t *keys = fg_take(&pool, list->count, sizeof *keys);
  fg_index *order = fg_take(&pool, list->count, sizeof *order);
  bool ascends = true;
  for (fg_index k = 0; keys && k < list->count; k++) {
    keys[k] = (uint64_t)fg_inp_tag_at(deck, space, k);
    ascends &= k == 0 || keys[k - 1] <= keys[k];
  }
  const char *old = ascends ? NULL : fg_take_copy(&pool, list->items, list->count, size);
  if (fg_scan_check(in, &pool) && old &&
      fg_scan_adopt(in, fg_order_by_key(keys, (fg_index)list->count, order, in->outcome->context)))
    for (size_t k = 0; k < (size_t)list->count; k++)
      memcpy((char *)list->items + k * size, old + (size_t)order[k] * size, size);
  fg_pool_free(&pool);
}

bool fg_inp_sort(fg_scanner *in, fg_inp_deck *deck) {
  bool collide = false;
  for (fg_space space = FG_NODES; space < FG_SPACES && fg_scan_ok(in); space++) {
    sort_space(in, deck, space);
    for (fg_index k = 1; k < list_of(deck, space)->count; k++)
      collide |= fg_inp_tag_at(deck, space, k) == fg_inp_tag_at(deck, space, k - 1) &&
                 scope_at(deck, space, k) != scope_at(deck, space, k - 1);
  }
  return collide && fg_scan_ok(in);
}

/* Shifts a node of an instance, and then turns it (Rodrigues' formula). */
static void place_node(const double placing[10], double xyz[3]) {
  const double *base = placing + 3, angle = placing[9] * acos(-1) / 180;
  double axis[3], arm[3], along = 0;
  for (int k = 0; k < 3; k++) {
    xyz[k] += placing[k];
    axis[k] = placing[6 + k] - base[k];
    arm[k] = xyz[k] - base[k];
  }
  const double length = hypot(hypot(axis[0], axis[1]), axis[2]);
  if (angle == 0 || length == 0) return;
  for (int k = 0; k < 3; k++) along += (axis[k] /= length) * arm[k];
  for (int k = 0; k < 3; k++) {
    const int next = (k + 1) % 3, last = (k + 2) % 3;
    xyz[k] = base[k] + arm[k] * cos(angle) + axis[k] * along * (1 - cos(angle)) +
             (axis[next] * arm[last] - axis[last] * arm[next]) * sin(angle);
  }
}

/* Of two definitions of a node, the later counts. */
void fg_inp_build_nodes(fg_scanner *in, fg_inp_deck *deck) {
  fg_inp_node *nodes = deck->nodes.items;
  fg_index count = 0;
  for (fg_index k = 0; k < deck->nodes.count; k++) {
    const fg_inp_scope *scope = fg_inp_scope_at(deck, nodes[k].scope);
    if (nodes[k].tag == fg_inp_tag_at(deck, FG_NODES, k + 1)) {
      deck->repeats_nodes = true;
      continue;
    }
    if (scope->instance) place_node(scope->placing, nodes[k].xyz);
    fg_build_node(in, (fg_tag)nodes[k].tag, nodes[k].xyz);
    nodes[count++] = nodes[k];
  }
  deck->nodes.count = count;
}

/* In a deck that has nothing else, the links are the mesh: lines, or else points. */
void fg_inp_build_links(fg_scanner *in, const fg_inp_deck *deck) {
  const bool are_all = in->builder->element_tags.count == 0;
  for (fg_index k = 0; k < deck->elements.count; k++) {
    const fg_inp_element *link = fg_inp_element_at(deck, k);
    if (link->role != FG_INP_LINK) continue;
    const fg_tag *nodes = (const fg_tag *)deck->link_nodes.items + link->start;
    const bool is_line = link->nodes == 2 && nodes[0] && nodes[1];
    const fg_element_type shape = {"", 0, is_line ? FG_LINE : FG_POINT, 1, 1 + is_line, NULL};
    if (are_all)
      fg_build_element(in, &shape, (fg_tag)link->tag, nodes + (link->nodes > 1 && !*nodes), 1, 0);
    else
      fg_build_other(in, FG_ELEMENTS, (fg_tag)link->tag);
    if (!are_all) fg_leave_behind(in, "springs and other links");
    if (!are_all || !is_line) fg_build_coupling(in, link->nodes, nodes);
  }
}
