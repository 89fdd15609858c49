/* What each card adds to the mesh: a node, an element, a coupling or a group. */
#include "formats/bdf.h"

enum { MOST_NODES = 20 };

/* ---- Names ---- */

static uint64_t item_key(int64_t number, bool is_set) { return (uint64_t)number << 1 | is_set; }

static bool starts_with(fg_span text, const char *start) {
  const size_t length = strlen(start);
  return (size_t)text.length >= length && memcmp(text.first, start, length) == 0;
}

/* $HMSET 7 1 "name", or $HMNAME PROP 7"name" */
void fg_bdf_survey_comment(fg_bdf_walk *walk, fg_span comment) {
  fg_bdf_deck *deck = walk->deck;
  const bool is_set = starts_with(comment, "$HMSET ");
  const char *end = comment.first + comment.length, *at = comment.first;
  int64_t number;
  deck->comments_on_tags |= starts_with(comment, "$HMMOVE");
  if (!is_set && !starts_with(comment, "$HMNAME PROP ")) return;
  const char *open = memchr(at, '"', (size_t)comment.length);
  const char *close = open ? memchr(open + 1, '"', (size_t)(end - open - 1)) : NULL;
  while (close && at < open && (*at < '0' || *at > '9')) at++;
  if (!close || !fg_read_integer(at, &number)) return;
  fg_span *name = fg_list_extend(&deck->names, deck->name_of_item.pool, 1, sizeof *name);
  if (!name) return;
  *name = (fg_span){open + 1, (int)(close - open - 1)};
  fg_map_enter(&deck->name_of_item, item_key(number, is_set), (fg_index)deck->names.count - 1);
}

static fg_span name_of(const fg_bdf_deck *deck, int number, bool is_set) {
  const fg_index found = fg_map_find(&deck->name_of_item, item_key(number, is_set));
  return found == FG_NONE ? fg_span_of("") : ((const fg_span *)deck->names.items)[found];
}

/* ---- The survey ---- */

static bool is_called(const fg_bdf_card *card, const char *name) {
  return card->name[0] == name[0] && strcmp(card->name, name) == 0;
}

static const fg_bdf_rule *rule_for(const fg_bdf_walk *walk, const fg_bdf_card *card) {
  return fg_bdf_rule_for(&walk->deck->rules, card);
}

void fg_bdf_survey_card(fg_bdf_walk *walk, const fg_bdf_card *card) {
  fg_bdf_deck *deck = walk->deck;
  int64_t set;
  if (walk->job == FG_BDF_SURVEY_GRIDS) {
    if (is_called(card, "GRID")) fg_bdf_note_grid(walk->in, &deck->systems, card);
    return;
  }
  const fg_bdf_rule *rule = rule_for(walk, card);
  if (strncmp(card->name, "SET", 3) == 0 && fg_bdf_integer(fg_bdf_text(card, 0), &set))
    deck->highest_set = (int)FG_MAX(deck->highest_set, FG_MIN(set, FG_BDF_HIGHEST));
  deck->goes_by_position |= is_called(card, "DMI");
  deck->includes_sequence |= is_called(card, "SEQGP") && walk->in->depth > 0;
  if (!rule) return;
  deck->has_elements |= rule->type != NULL;
  deck->has_properties |= rule->pattern[0] == 'P';
  if (!rule->pattern[0]) fg_bdf_note_system(walk->in, &deck->systems, card);
  if (starts_with(fg_span_of(card->name), "CORD1"))
    fg_bdf_note_system(walk->in, &deck->systems, card);
}

/* ---- Nodes and elements ---- */

static bool has_data(const fg_bdf_card *card, fg_offset from) {
  double value;
  for (fg_offset k = from; k < card->fields.count; k++) {
    const fg_span text = fg_bdf_text(card, k);
    if (text.length > 0 && !(fg_bdf_real(text, &value) && value == 0)) return true;
  }
  return false;
}

static void build_grid(fg_bdf_walk *walk, const fg_bdf_card *card, fg_tag tag) {
  enum { AFTER_COORDINATES = 5 };
  double xyz[3];
  fg_bdf_locate(walk->in, &walk->deck->systems, card, xyz);
  fg_build_node(walk->in, tag, xyz);
  if (has_data(card, AFTER_COORDINATES))
    fg_leave_behind(walk->in, "the grids' own axes and supports");
}

static bool is_new(fg_map *map, uint64_t key) {
  const fg_offset count = map->count;
  fg_map_enter(map, key, 0);
  return map->count > count;
}

/* Each property is a group. */
static int property_of(fg_bdf_walk *walk, const fg_bdf_card *card, const fg_bdf_rule *rule,
                       fg_tag tag) {
  if (rule->pattern[1] != 'p') return 0;
  const int dimension = fg_topology_of(rule->type->family)->dimension;
  const int property = fg_bdf_text(card, 1).length > 0 ? fg_bdf_identifier_at(walk->in, card, 1)
                       : walk->deck->has_properties    ? (int)tag
                                                       : 0;
  if (property > 0 && is_new(&walk->building.properties, (uint64_t)property << 2 | dimension))
    fg_build_entity_member(
        walk->in,
        fg_build_group(walk->in, dimension, property, name_of(walk->deck, property, false)),
        property);
  return property;
}

static void build_coupling(fg_bdf_walk *walk) {
  if (walk->joined.count > 1)
    fg_build_coupling(walk->in, (fg_index)walk->joined.count, walk->joined.items);
}

/* Nastran lets any node past the corners be left out. An element that has only some of those on its
 * edges is taken as a linear one, and a coupling. */
static void build_element(fg_bdf_walk *walk, const fg_bdf_card *card, const fg_bdf_rule *rule,
                          fg_tag tag) {
  fg_element_type type = *rule->type;
  fg_tag nodes[MOST_NODES] = {0};
  const int corners = fg_topology_of(type.family)->corners, first = rule->pattern[1] == 'c' ? 1 : 2;
  int given = 0, unbroken = 0;
  for (int k = 0; k < type.nodes; k++) {
    const int node = fg_bdf_identifier_at(walk->in, card, first + k);
    nodes[type.place ? type.place[k] : k] = (fg_tag)node;
    given += node > 0;
  }
  while (unbroken < type.nodes && nodes[unbroken]) unbroken++;
  if (unbroken < corners) fg_scan_fail(walk->in, "element " FG_TAG " lacks a corner", tag);
  if (has_data(card, first + type.nodes))
    fg_leave_behind(walk->in, "the elements' axes, offsets and thicknesses");
  const bool is_quadratic = unbroken >= fg_serendipity_nodes(type.family, 2);
  type = (fg_element_type){
      .family = type.family, .order = 1 + is_quadratic, .nodes = is_quadratic ? unbroken : corners};
  fg_build_element(walk->in, &type, tag, nodes, property_of(walk, card, rule, tag), 0);
  if (given == type.nodes) return;
  fg_leave_behind(walk->in, "nodes on only some edges of an element");
  build_coupling(walk);
}

/* In a deck with no other elements, springs and masses make the mesh, as lines and points. Their
 * scalar points lie at the origin. */
static void build_stand_in(fg_bdf_walk *walk, fg_tag tag) {
  const fg_tag *joined = walk->joined.items;
  fg_map *taken = &walk->building.stand_ins;
  fg_tag ends[2];
  int count = 0;
  for (fg_offset k = 0; k < walk->joined.count && count < 2; k++) {
    if (joined[k] == 0 || (count == 1 && joined[k] == ends[0])) continue;
    ends[count++] = joined[k];
    if (fg_map_find(&walk->deck->systems.grid_of_tag, joined[k]) == FG_NONE &&
        is_new(taken, joined[k] << 1 | FG_NODES))
      fg_build_node(walk->in, joined[k], (double[3]){0});
  }
  const fg_element_type type = {
      .family = count == 2 ? FG_LINE : FG_POINT, .order = 1, .nodes = count};
  if (count > 0 && is_new(taken, tag << 1 | FG_ELEMENTS))
    fg_build_element(walk->in, &type, tag, ends, 0, 0);
}

/* ---- Any card ---- */

static void leave_card_behind(fg_bdf_walk *walk, const fg_bdf_card *card) {
  if (is_called(card, walk->building.last_left)) return;
  memcpy(walk->building.last_left, card->name, sizeof card->name);
  fg_leave_behind(walk->in, "%s cards", card->name);
}

static fg_index group_for(fg_bdf_walk *walk, const fg_bdf_card *card, const fg_bdf_rule *rule) {
  if (!walk->in->builder || !is_called(card, "SET3") || !rule->pattern[0]) return FG_NONE;
  const int number = fg_bdf_identifier_at(walk->in, card, 0);
  const fg_span given = name_of(walk->deck, number, true);
  char name[2 * FG_NUMBER_SIZE];
  fg_format(name, sizeof name, "SET3_%d", number);
  return fg_build_group(walk->in, FG_NONE, 0, given.length > 0 ? given : fg_span_of(name));
}

static void scan_other(fg_bdf_walk *walk, const fg_bdf_card *card, const fg_bdf_rule *rule) {
  const fg_index group = group_for(walk, card, rule);
  int64_t tag;
  fg_bdf_scan_tags(walk, card, rule->pattern, group);
  if (!walk->in->builder) return;
  if (group == FG_NONE) leave_card_behind(walk, card);
  build_coupling(walk);
  if (rule->pattern[0] != 'E' || !fg_bdf_integer(fg_bdf_text(card, 0), &tag) || tag <= 0 ||
      tag > FG_HIGHEST_TAG)
    return;
  fg_build_other(walk->in, FG_ELEMENTS, (fg_tag)tag);
  if (!walk->deck->has_elements) build_stand_in(walk, (fg_tag)tag);
}

/* All grids trade places. Elements do so only between two comments, which may be about them. */
static void scan_record(fg_bdf_walk *walk, const fg_bdf_card *card, const fg_bdf_rule *rule) {
  fg_scanner *in = walk->in;
  const fg_tag tag = (fg_tag)fg_bdf_identifier_at(in, card, 0);
  const bool moves = fg_bdf_renumbers(walk);
  if (card->is_garbled) fg_scan_fail(in, "the fields are neither in columns nor parted by commas");
  if (tag == 0) fg_scan_fail(in, "the card has no number");
  if (moves) fg_record_begin(in, card->begin);
  fg_bdf_scan_tags(walk, card, rule->pattern, FG_NONE);
  if (moves)
    fg_record_end(in, card->end, rule->type ? FG_ELEMENTS : FG_NODES, tag,
                  rule->type ? 1 + walk->building.run : 0);
  if (!in->builder) return;
  if (rule->type)
    build_element(walk, card, rule, tag);
  else
    build_grid(walk, card, tag);
}

/* The names of elements start with C or R. A GRIDB lies on a ring of fluid, and shells may use it.
 */
static void scan_unknown(fg_bdf_walk *walk, const fg_bdf_card *card) {
  static const char no_elements[] =
      "CSUPER|CSUPEXT|CSSCHD|CYJOIN|CYSYM|CYAX|CYSUP|RADCAV|RADLST|"
      "RADMTX|RADSET|RCROSS|RELEASE|RGYRO|RINGAX|RINGFL|RSPINR|RSPINT";
  fg_scanner *in = walk->in;
  if (!in->builder) return;
  fg_bdf_keep_tags(walk, "this %s card is not understood", card->name);
  leave_card_behind(walk, card);
  if (is_called(card, "GRIDB")) {
    fg_build_node(in, (fg_tag)fg_bdf_identifier_at(in, card, 0), (double[3]){0});
    fg_warn(&in->document->warnings, "the points of GRIDB cards are taken to lie at the origin");
  } else if (is_called(card, "GRIDG") || is_called(card, "CGEN")) {
    fg_scan_fail(in, "MSGMESH makes this part of the mesh; give the deck that it punches instead");
  } else if ((card->name[0] == 'C' || card->name[0] == 'R') &&
             !fg_bdf_is_among(fg_span_of(card->name), fg_span_of(no_elements))) {
    if (!walk->deck->unread[0]) memcpy(walk->deck->unread, card->name, sizeof card->name);
    fg_warn(&in->document->warnings,
            "%s cards are not understood: what they join is not coupled in the graph", card->name);
  }
}

void fg_bdf_scan_card(fg_bdf_walk *walk, const fg_bdf_card *card) {
  const fg_bdf_rule *rule = rule_for(walk, card);
  if (rule && (rule->type || is_called(card, "GRID"))) {
    scan_record(walk, card, rule);
  } else if (rule && !card->is_garbled) {
    scan_other(walk, card, rule);
  } else {
    scan_unknown(walk, card);
  }
}
