/* Sets may be named before their members are defined, so they are filled when all has been read. */
#include "base/arrays.h"
#include "formats/inp.h"

uint64_t fg_inp_key(fg_span name, uint64_t space) {
  char word[FG_INP_LONGEST_WORD];
  fg_inp_squeeze(name, word);
  return fg_name_key(fg_span_of(word)) ^ fg_random(&space);
}

static uint64_t set_key(int kind, int scope, fg_span name) {
  return fg_inp_key(name, (uint64_t)scope * FG_INP_SET_KINDS + (uint64_t)kind);
}

fg_index fg_inp_set_called(fg_scanner *in, fg_inp_deck *deck, int kind, int scope, fg_span name) {
  const fg_index found =
      fg_map_enter(&deck->set_of_name, set_key(kind, scope, name), (fg_index)deck->sets.count);
  if (found == deck->sets.count) {
    fg_text copy = {.pool = deck->pool};
    name = fg_inp_unquoted(name);
    fg_text_append(&copy, "%.*s", name.length, name.first);
    const fg_inp_set set = {.name = copy.letters, .kind = kind, .scope = scope};
    fg_inp_add(in, deck, &deck->sets, &set, sizeof set);
  }
  return fg_scan_check(in, deck->pool) ? found : FG_NONE;
}

/* ---- Filling sets ---- */

typedef struct filling {
  fg_scanner *in;
  fg_inp_deck *deck;
  fg_offset allowed;    /* members, from here on */
  fg_map set_of_name;   /* of the sets that are defined, in whatever scope */
  fg_index *mark, last; /* of each node: the last gathering that took it */
  fg_list nodes;        /* of fg_inp_member: what was gathered */
  fg_pool pool;
} filling;

static void add_member(filling *f, fg_list *list, fg_index place, int facet) {
  fg_inp_add(f->in, f->deck, list, &(fg_inp_member){place, facet}, sizeof(fg_inp_member));
}

static bool spend(filling *f, fg_offset members) {
  f->allowed -= members;
  if (f->allowed < 0) fg_scan_fail(f->in, "the sets have too many members for a deck of this size");
  return fg_scan_ok(f->in);
}

static fg_inp_member member_of(const fg_inp_set *set, fg_offset k) {
  return ((const fg_inp_member *)set->members.items)[k];
}

/* CalculiX knows no parts, so a name may be that of another scope. NULL if there is none. */
static fg_inp_set *defined_set(const filling *f, fg_index named) {
  fg_inp_set *set = fg_inp_set_at(f->deck, named);
  for (int kind = set->kind; !set->is_defined; kind++) {
    const fg_index found = fg_map_find(&f->set_of_name, set_key(kind, 0, fg_span_of(set->name)));
    if (found != FG_NONE) return fg_inp_set_at(f->deck, found);
    if (kind != FG_INP_SURFACES) return NULL;
  }
  return set;
}

static int facet_called(const fg_inp_element *element, const char *label) {
  const int number = label[0] && label[1] >= '1' && label[1] <= '6' ? label[1] - '0' : 0;
  int facet = FG_NONE;
  if (element->role == FG_INP_SOLID) {
    facet = fg_inp_facet(element->family, number);
  } else if (element->role == FG_INP_PLANE || element->role == FG_INP_SHELL) {
    if (!label[0] && element->role == FG_INP_PLANE) return FG_INP_NO_FACE;
    facet = number - (element->role == FG_INP_SHELL && label[0] == 'S' ? 3 : 1);
    if (facet < 0) return FG_INP_WHOLE;
  } else {
    return strncmp(label, "END", 3) == 0 ? label[3] == '2' : FG_INP_WHOLE;
  }
  return facet >= 0 && facet < fg_facet_count(fg_topology_of(element->family)) ? facet
                                                                               : FG_INP_NO_FACE;
}

static void gather_node(filling *f, fg_index place) {
  if (f->mark[place] != f->last) add_member(f, &f->nodes, place, FG_INP_WHOLE);
  f->mark[place] = f->last;
}

static void gather_member(filling *f, fg_space space, fg_inp_member member) {
  if (space == FG_NODES) {
    gather_node(f, member.place);
    return;
  }
  const fg_inp_element *element = fg_inp_element_at(f->deck, member.place);
  const bool is_link = element->role == FG_INP_LINK, is_whole = is_link || member.facet < 0;
  int places[9] = {0};
  fg_family family;
  const int count =
      is_whole ? element->nodes
               : fg_facet_nodes(element->family, element->nodes, member.facet, &family, places);
  for (int k = 0; k < count; k++) {
    const fg_offset at = element->start + (is_whole ? k : places[k]);
    const fg_index tag = is_link ? (fg_index)((const fg_tag *)f->deck->link_nodes.items)[at]
                                 : ((const fg_index *)f->in->builder->element_nodes.items)[at];
    const fg_index place = fg_inp_place(f->deck, FG_NODES, tag);
    if (fg_inp_tag_at(f->deck, FG_NODES, place) == tag) gather_node(f, place);
  }
}

static void start_gathering(filling *f) {
  f->nodes.count = 0;
  f->last++;
}

static void gather_set(filling *f, const fg_inp_set *set) {
  if (!set || !spend(f, set->members.count)) return;
  for (fg_offset k = 0; k < set->members.count; k++)
    gather_member(f, set->space, member_of(set, k));
}

static void add_to_set(filling *f, const fg_inp_entry *entry, fg_index place) {
  fg_inp_set *set = fg_inp_set_at(f->deck, entry->owner);
  const int facet = set->kind == FG_INP_SURFACES
                        ? facet_called(fg_inp_element_at(f->deck, place), entry->face)
                        : FG_INP_WHOLE;
  if (facet != FG_INP_NO_FACE)
    add_member(f, &set->members, place, facet);
  else
    fg_warn(&f->in->document->warnings,
            "the group %s lacks the faces that its surface names by no label such as S1",
            set->name);
}

static void fill_set(filling *f, const fg_inp_entry *entry) {
  fg_inp_set *set = fg_inp_set_at(f->deck, entry->owner);
  if (entry->set == FG_NONE) {
    for (fg_index place = FG_NONE;
         entry->space == set->space && fg_inp_next_member(f->deck, entry, &place) && spend(f, 1);)
      add_to_set(f, entry, place);
    return;
  }
  const fg_inp_set *other = defined_set(f, entry->set);
  if (!other) {
    fg_warn(&f->in->document->warnings, "%s names the set %s, which is not defined", set->name,
            fg_inp_set_at(f->deck, entry->set)->name);
  } else if (other->space != set->space) {
    start_gathering(f);
    gather_set(f, other);
    for (fg_offset k = 0; k < f->nodes.count; k++)
      add_to_set(f, entry, ((const fg_inp_member *)f->nodes.items)[k].place);
  } else if (other != set && spend(f, other->members.count)) {
    for (fg_offset k = 0; k < other->members.count; k++)
      add_to_set(f, entry, member_of(other, k).place);
  }
}

static void fill_sets(filling *f) {
  const fg_inp_deck *deck = f->deck;
  const fg_inp_entry *entries = deck->entries.items;
  for (fg_index k = 0; k < deck->sets.count; k++) {
    const fg_inp_set *set = fg_inp_set_at(deck, k);
    fg_inp_member *members = set->members.items;
    if (set->is_defined)
      fg_map_enter(&f->set_of_name, set_key(set->kind, 0, fg_span_of(set->name)), k);
    for (fg_offset j = 0; j < set->members.count; j++)
      members[j].place = fg_inp_place(deck, set->space, members[j].place);
  }
  for (int surfaces = 0; surfaces <= 1; surfaces++)
    for (fg_offset k = 0; k < deck->entries.count && fg_scan_check(f->in, &f->pool); k++)
      if ((fg_inp_set_at(deck, entries[k].owner)->kind >= FG_INP_SURFACES) == surfaces)
        fill_set(f, &entries[k]);
  for (fg_offset k = deck->entries.count - 1; k >= 0; k--) { /* the order of a set within one */
    fg_inp_set *inner = entries[k].set == FG_NONE ? NULL : defined_set(f, entries[k].set);
    if (!inner) continue;
    inner->is_ordered |= fg_inp_set_at(deck, entries[k].owner)->is_ordered;
    inner->is_printed |= fg_inp_set_at(deck, entries[k].owner)->is_printed;
  }
}

/* CalculiX prints a row for each number of a set up to its highest node, defined or not. So those
 * in gaps get new numbers too, and below the nodes', lest its tables lose rows. */
static void keep_printed_gaps(filling *f) {
  const fg_inp_deck *deck = f->deck;
  const fg_inp_entry *entries = deck->entries.items;
  if (deck->has_offsets || deck->nodes.count == 0) return;
  const fg_index highest = fg_inp_tag_at(deck, FG_NODES, (fg_index)deck->nodes.count - 1);
  f->in->document->other_nodes_lead = true;
  for (fg_offset k = 0; k < deck->entries.count; k++) {
    const fg_inp_entry *entry = &entries[k];
    if (entry->set != FG_NONE || !fg_inp_set_at(deck, entry->owner)->is_printed) continue;
    const fg_index last = FG_MIN(entry->last, highest);
    if (!spend(f, (last - entry->first) / entry->step)) return;
    for (fg_offset tag = entry->first; tag <= last; tag += entry->step)
      if (fg_inp_tag_at(deck, FG_NODES, fg_inp_place(deck, FG_NODES, (fg_index)tag)) != tag)
        fg_build_other(f->in, FG_NODES, (fg_tag)tag);
  }
}

/* ---- Couplings ---- */

static void couple_gathered(filling *f) {
  fg_tag *tags = fg_take(&f->pool, f->nodes.count, sizeof *tags);
  if (!fg_scan_check(f->in, &f->pool)) return;
  for (fg_offset k = 0; k < f->nodes.count; k++)
    tags[k] =
        (fg_tag)fg_inp_node_at(f->deck, ((const fg_inp_member *)f->nodes.items)[k].place)->tag;
  fg_build_coupling(f->in, (fg_index)f->nodes.count, tags);
  fg_give_back(&f->pool, tags);
}

/* Sets whose order counts, and which are of one size, give a constraint for each position. */
static fg_offset count_pairs(const filling *f, const fg_inp_entry *first, const fg_inp_entry *end) {
  fg_offset size = 1, sets = 0;
  for (const fg_inp_entry *entry = first; entry < end; entry++) {
    const fg_inp_set *set = entry->set == FG_NONE ? NULL : defined_set(f, entry->set);
    if (!set || set->members.count < 2) continue;
    if (!set->is_ordered || (sets++ > 0 && set->members.count != size)) return 1;
    size = set->members.count;
  }
  return sets > 1 ? size : 1;
}

static void build_couplings(filling *f) {
  const fg_inp_entry *entries = f->deck->couplings.items;
  for (fg_offset first = 0, end = 0; first < f->deck->couplings.count; first = end) {
    while (end < f->deck->couplings.count && entries[end].owner == entries[first].owner) end++;
    const fg_offset pairs = count_pairs(f, entries + first, entries + end);
    for (fg_offset pair = 0; pair < pairs && spend(f, end - first); pair++) {
      start_gathering(f);
      for (const fg_inp_entry *entry = entries + first; entry < entries + end; entry++) {
        const fg_inp_set *set = entry->set == FG_NONE ? NULL : defined_set(f, entry->set);
        fg_index place = FG_NONE;
        if (entry->set == FG_NONE && fg_inp_next_member(f->deck, entry, &place))
          gather_node(f, place);
        if (set && pairs > 1 && set->members.count == pairs)
          gather_member(f, set->space, member_of(set, pair));
        else
          gather_set(f, set);
      }
      couple_gathered(f);
    }
  }
}

/* ---- Groups ---- */

static bool have_same_nodes(filling *f, const fg_inp_set *set, const fg_inp_set *other) {
  start_gathering(f);
  gather_set(f, set);
  const fg_offset count = f->nodes.count;
  start_gathering(f);
  gather_set(f, other);
  if (f->nodes.count != count) return false;
  gather_set(f, set);
  return f->nodes.count == count;
}

/* Sets of different kinds may share a name. It goes to a surface, or else to the elements. The rest
 * get a suffix, but for a set of the very nodes that the first has. */
static void build_group(filling *f, const fg_inp_set *set) {
  static const int by_rank[] = {FG_INP_SURFACES, FG_ELEMENTS, FG_NODES, FG_INP_NODE_SURFACES};
  static const char *const suffixes[] = {"_nodes", "_elements", "", "_surface"};
  const char *instance = fg_inp_scope_at(f->deck, set->scope)->instance, *suffix = "";
  for (int rank = 0; by_rank[rank] != set->kind && !*suffix; rank++) {
    const fg_index found = fg_map_find(&f->deck->set_of_name,
                                       set_key(by_rank[rank], set->scope, fg_span_of(set->name)));
    if (found == FG_NONE || fg_inp_set_at(f->deck, found)->members.count == 0) continue;
    if (set->space == FG_NODES && have_same_nodes(f, set, fg_inp_set_at(f->deck, found))) return;
    suffix = suffixes[set->kind];
    fg_warn(&f->in->document->warnings, "different sets are called %s; one is the group %s%s",
            set->name, set->name, suffix);
  }
  fg_text name = {.pool = &f->pool};
  fg_text_append(&name, "%s%s%s%s", instance ? instance : "", instance ? "." : "", set->name,
                 suffix);
  if (!fg_scan_check(f->in, &f->pool)) return;
  const fg_index group = fg_build_group(f->in, FG_NONE, 0, fg_span_of(name.letters));
  for (fg_offset k = 0; k < set->members.count; k++) {
    const fg_inp_member member = member_of(set, k);
    const fg_tag tag = (fg_tag)fg_inp_tag_at(f->deck, set->space, member.place);
    signed char facets[FG_HEXAHEDRON + 1];
    memset(facets, member.facet, sizeof facets);
    if (member.facet == FG_INP_WHOLE)
      fg_build_member(f->in, group, set->space, tag);
    else
      fg_build_facet_member(f->in, group, tag, facets);
  }
}

void fg_inp_finish(fg_scanner *in, fg_inp_deck *deck) {
  /* Ranges and sets of sets let a few lines stand for any number of members. */
  enum { MEMBERS_OF_ANY_DECK = 100000, MEMBERS_PER_BYTE = 20 };
  filling f = {.in = in,
               .deck = deck,
               .allowed = MEMBERS_OF_ANY_DECK + MEMBERS_PER_BYTE * (fg_offset)deck->bytes};
  f.set_of_name.pool = &f.pool;
  f.mark = fg_take_zeroed(&f.pool, deck->nodes.count, sizeof *f.mark);
  if (fg_scan_check(in, &f.pool)) {
    fg_inp_build_nodes(in, deck);
    fg_inp_build_links(in, deck);
    fill_sets(&f);
  }
  if (fg_scan_ok(in)) keep_printed_gaps(&f);
  if (fg_scan_ok(in)) build_couplings(&f);
  /* In a mesh of points alone, those of a node set would count as its elements. */
  const bool has_only_points = in->builder->element_nodes.count == in->builder->element_tags.count;
  for (fg_index k = 0; k < deck->sets.count && fg_scan_ok(in); k++) {
    const fg_inp_set *set = fg_inp_set_at(deck, k);
    if (set->members.count > 0 && !(has_only_points && set->space == FG_NODES))
      build_group(&f, set);
  }
  for (fg_index k = 0; k < deck->sets.count; k++) {
    fg_inp_set *set = fg_inp_set_at(deck, k);
    set->size = (fg_index)set->members.count;
    fg_give_back(deck->pool, set->members.items);
    set->members = (fg_list){0};
  }
  fg_give_back(deck->pool, deck->entries.items);
  deck->entries = (fg_list){0};
  fg_pool_free(&f.pool);
}
