/* The data lines of a deck. */
#include "base/arrays.h"
#include "formats/inp.h"

#include <math.h>

/* ---- Nodes and elements ---- */

static void define(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_index tag) {
  fg_inp_scope *scope = fg_inp_scope_at(pass->deck, pass->scope);
  const fg_inp_member member = {tag, FG_INP_WHOLE};
  if (tag == 0) fg_scan_fail(in, "numbers of nodes and elements start at 1");
  if (!pass->is_reading || !fg_scan_ok(in)) return;
  scope->highest[space] = FG_MAX(scope->highest[space], (fg_tag)tag - scope->offset[space]);
  if (pass->set != FG_NONE)
    fg_inp_add(in, pass->deck, &fg_inp_set_at(pass->deck, pass->set)->members, &member,
               sizeof member);
}

static void make_global(const fg_inp_pass *pass, double xyz[3]) {
  const double degree = acos(-1) / 180;
  double local[3] = {xyz[0], xyz[1], xyz[2]};
  if (pass->coordinates == 'S') {
    local[0] = xyz[0] * cos(xyz[2] * degree);
    local[2] = xyz[0] * sin(xyz[2] * degree);
  }
  if (pass->coordinates == 'C' || pass->coordinates == 'S') {
    local[1] = local[0] * sin(xyz[1] * degree);
    local[0] *= cos(xyz[1] * degree);
  }
  for (int k = 0; k < 3; k++)
    xyz[k] = !pass->has_system ? local[k]
                               : pass->origin[k] + local[0] * pass->axes[0][k] +
                                     local[1] * pass->axes[1][k] + local[2] * pass->axes[2][k];
}

static void scan_node(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  fg_span field;
  fg_inp_node node = {.scope = pass->scope};
  if (pass->sorts) fg_record_begin(in, fg_scan_offset(in, line.first));
  fg_inp_next_field(&line, &field);
  node.tag = fg_inp_scan_tag(in, pass, FG_NODES, field);
  define(in, pass, FG_NODES, node.tag);
  if (pass->sorts)
    fg_record_end(in, fg_scan_offset(in, line.first + line.length), FG_NODES, (fg_tag)node.tag,
                  pass->list);
  if (!pass->is_reading) return;
  fg_inp_scan_reals(in, &line, node.xyz, 3);
  if (fg_span_trim(line).length > 0) fg_leave_behind(in, "the normals of nodes");
  if (pass->has_system || pass->coordinates != 'R') make_global(pass, node.xyz);
  fg_inp_add(in, pass->deck, &pass->deck->nodes, &node, sizeof node);
}

static void build_element(fg_scanner *in, fg_inp_pass *pass) {
  fg_inp_deck *deck = pass->deck;
  fg_element_type shape = pass->type.shape;
  fg_inp_element element = {.tag = (fg_index)pass->element,
                            .scope = pass->scope,
                            .family = (unsigned char)shape.family,
                            .role = (unsigned char)pass->type.role};
  const fg_tag *nodes = pass->nodes;
  if (element.role == FG_INP_NETWORK && (nodes[0] == 0 || nodes[2] == 0)) { /* a way in or out */
    shape = (fg_element_type){"", 0, FG_LINE, 1, 2, NULL};
    nodes += nodes[0] == 0;
  }
  element.nodes = (short)shape.nodes;
  if (element.role == FG_INP_LINK) {
    element.start = deck->link_nodes.count;
    for (int k = 0; k < shape.nodes; k++)
      fg_inp_add(in, deck, &deck->link_nodes, &nodes[k], sizeof *nodes);
  } else if (in->builder) {
    element.start = in->builder->element_nodes.count;
    /* CalculiX's first guess for a network follows the order of its elements: sections keep that.
     */
    const fg_index section =
        element.role == FG_INP_NETWORK ? FG_MIN(element.tag, FG_IMPLIED - 1) : 0;
    fg_build_element(in, &shape, pass->element, nodes, 1, section);
  }
  fg_inp_add(in, deck, &deck->elements, &element, sizeof element);
}

/* An element goes on until it has all its nodes. Any more on its last line, such as the one that
 * orients a beam, are renumbered too. */
static void scan_element(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  fg_span field;
  const int count = pass->type.shape.nodes;
  if (pass->wanted == 0) {
    if (pass->sorts) fg_record_begin(in, fg_scan_offset(in, line.first));
    fg_inp_next_field(&line, &field);
    pass->element = (fg_tag)fg_inp_scan_tag(in, pass, FG_ELEMENTS, field);
    define(in, pass, FG_ELEMENTS, (fg_index)pass->element);
    pass->wanted = count;
  }
  while (fg_inp_next_field(&line, &field) && fg_scan_ok(in)) {
    const fg_inp_entry node =
        pass->deck->scopes.count == 1
            ? (fg_inp_entry){.set = FG_NONE, .first = fg_inp_scan_tag(in, pass, FG_NODES, field)}
            : fg_inp_note(in, pass, FG_NODES, field);
    if (node.set != FG_NONE) fg_inp_refuse_field(in, field, "the number of a node");
    if (pass->wanted > 0) pass->nodes[count - pass->wanted--] = (fg_tag)node.first;
  }
  if (pass->wanted == 1 && pass->may_be_grounded) pass->nodes[count - pass->wanted--] = 0;
  if (pass->wanted > 0 || !fg_scan_ok(in)) return;
  if (pass->sorts)
    fg_record_end(in, fg_scan_offset(in, line.first + line.length), FG_ELEMENTS, pass->element,
                  pass->list);
  if (pass->is_reading) build_element(in, pass);
}

static void normalise(fg_scanner *in, double axis[3]) {
  const double length = hypot(hypot(axis[0], axis[1]), axis[2]);
  if (!(length > 0)) fg_scan_fail(in, "the points of the system lie on one line");
  for (int k = 0; k < 3 && length > 0; k++) axis[k] /= length;
}

/* The origin, and perhaps a point of the x axis; then perhaps a point of the xy plane. */
static void scan_system(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  double given[6] = {0}, *x = pass->axes[0], *y = pass->axes[1], *z = pass->axes[2], along = 0;
  const int count = fg_inp_scan_reals(in, &line, given, 6);
  if (pass->lines == 0) {
    memcpy(pass->origin, given, sizeof pass->origin);
    for (int k = 0; k < 3; k++) x[k] = count > 3 ? given[3 + k] - given[k] : k == 0;
    memcpy(y, (double[]){-x[1], x[0], 0}, 3 * sizeof *y);
    if (x[0] == 0 && x[1] == 0) y[1] = 1;
    normalise(in, x);
  } else {
    for (int k = 0; k < 3; k++) along += (given[k] - pass->origin[k]) * x[k];
    for (int k = 0; k < 3; k++) y[k] = given[k] - pass->origin[k] - along * x[k];
  }
  normalise(in, y);
  for (int k = 0; k < 3; k++)
    z[k] = x[(k + 1) % 3] * y[(k + 2) % 3] - x[(k + 2) % 3] * y[(k + 1) % 3];
  pass->has_system = true;
}

/* ---- Sets ---- */

/* A line for each run of new tags. */
static void put_range(fg_scanner *in, fg_inp_pass *pass, const fg_inp_entry *range, fg_span line) {
  const fg_inp_set *set = fg_inp_set_at(pass->deck, pass->set);
  const size_t begin = fg_scan_offset(in, line.first), end = begin + (size_t)line.length;
  fg_list list = {0};
  const fg_renaming *names = &in->copier->names[range->space];
  for (fg_index k = fg_renaming_place(names, (fg_tag)range->first);
       k < names->count && names->old[k] <= range->last; k++) {
    if ((names->old[k] - range->first) % range->step != 0 ||
        !fg_inp_is_in_scope(pass->deck, range, names->old[k]))
      continue;
    fg_index *added = fg_list_extend(&list, &pass->pool, 1, sizeof *added);
    if (!fg_scan_check(in, &pass->pool)) return;
    *added = names->fresh[k];
  }
  fg_index *tags = list.items;
  if (list.count <= (range->last - range->first) / range->step)
    fg_warn(&in->document->warnings,
            "a range of the set %s has numbers that name nothing; the output leaves those out",
            set->name);
  if (tags && !set->is_ordered && !set->is_unsorted) fg_sort_indices(tags, list.count);
  fg_sink *out = fg_copy_replace(in, begin, tags ? end : pass->next_line);
  for (fg_offset first = 0, last = 0; out && tags && first < list.count; first = ++last) {
    while (last + 1 < list.count && tags[last + 1] == tags[last] + 1) last++;
    if (first > 0) fg_put_text(out, in->bytes.first[end] == '\r' ? "\r\n" : "\n");
    fg_put_integer(out, tags[first]);
    fg_put_text(out, ", ");
    fg_put_integer(out, tags[last]);
    fg_put_text(out, ", 1");
  }
  fg_give_back(&pass->pool, tags);
}

static void scan_range(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span line) {
  int64_t given[3] = {0, 0, 1};
  fg_span rest = line, field;
  for (int k = 0; k < 3 && fg_inp_next_field(&rest, &field); k++)
    if (fg_span_trim(field).length > 0 && !fg_inp_read_whole(fg_span_trim(field), &given[k]))
      fg_inp_refuse_field(in, field, "a whole number");
  if (given[0] < 1 || given[1] < given[0] || given[1] > FG_HIGHEST_TAG || given[2] < 1)
    fg_scan_fail(in, "a range needs a first number, a last that is no lower, and a positive step");
  if (!fg_scan_ok(in)) return;
  const fg_inp_scope *scope = fg_inp_scope_at(pass->deck, pass->data_scope);
  if (pass->deck->has_offsets) given[1] = FG_MIN(given[1], (int64_t)scope->highest[space]);
  const fg_inp_entry range = {
      .set = FG_NONE,
      .first = (fg_index)(FG_MIN(given[0], given[1] + 1) + (int64_t)scope->offset[space]),
      .last = (fg_index)(given[1] + (int64_t)scope->offset[space]),
      .step = (fg_index)FG_MIN(given[2], FG_HIGHEST_TAG),
      .scope = pass->data_scope,
      .space = space};
  pass->tags++;
  fg_inp_add_entry(in, pass, &pass->deck->entries, pass->set, range);
  if (pass->renumbers) put_range(in, pass, &range, line);
}

/* ---- Constraints ---- */

/* Abaqus pairs the members of two sets in the order of their numbers, unless they are UNSORTED. */
static void add_term(fg_scanner *in, fg_inp_pass *pass, fg_inp_entry entry) {
  fg_inp_couple(in, pass, entry);
  if (entry.set == FG_NONE) return;
  fg_inp_set *set = fg_inp_set_at(pass->deck, entry.set);
  set->is_ordered = true;
  if (set->size < 2 || entry.set == pass->paired) return;
  const fg_inp_set *other =
      pass->paired == FG_NONE ? NULL : fg_inp_set_at(pass->deck, pass->paired);
  if (other && other->size == set->size && !(set->is_unsorted && other->is_unsorted))
    fg_inp_pin(in, pass,
               "two sets are paired in the order of their numbers; list them in that order, with "
               "UNSORTED");
  pass->paired = entry.set;
}

static void start_constraint(fg_inp_pass *pass) {
  pass->coupling++;
  pass->paired = FG_NONE;
}

/* Abaqus starts each with its type. CalculiX has one to a keyword, whose lines go on. */
static bool starts_mpc(const fg_inp_pass *pass, fg_span field) {
  char word[FG_INP_LONGEST_WORD];
  fg_inp_squeeze(field, word);
  return fg_inp_is_among(
             word,
             "BEAM|TIE|PIN|LINK|LINEAR|QUADRATIC|BILINEAR|CBIQUAD|PLINEAR|TLINEAR|PBILINEAR|"
             "TBILINEAR|"
             "SLIDER|REVOLUTE|UNIVERSAL|ELBOW|CYCLSYM|VLOCAL|SSLINEAR|SSBILINEAR|SSFBILINEAR") ||
         (pass->lines == 0 && word[0] >= 'A' && !strchr(word, '.'));
}

/* The count of terms, and then a node, a freedom and a factor for each. */
static void scan_equation(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  fg_span field;
  int64_t terms = 0;
  if (pass->wanted == 0) {
    fg_inp_next_field(&line, &field);
    if (!fg_inp_read_whole(fg_span_trim(field), &terms) || terms < 1 || terms > FG_HIGHEST_TAG)
      fg_inp_refuse_field(in, field, "a count of terms");
    pass->wanted = fg_scan_ok(in) ? (int)terms : 0;
    start_constraint(pass);
    return;
  }
  for (int k = 0; pass->wanted > 0 && fg_inp_next_field(&line, &field); k++) {
    if (k % 3 != 0 || fg_span_trim(field).length == 0) continue;
    add_term(in, pass, fg_inp_note(in, pass, FG_NODES, field));
    pass->wanted--;
  }
}

/* ---- All the rest, by the table ---- */

static const char *fields_of_load(fg_scanner *in, const fg_inp_pass *pass, fg_span line) {
  char label[FG_INP_LONGEST_WORD] = "";
  fg_span field;
  fg_inp_next_field(&line, &field);
  fg_inp_next_field(&line, &field);
  fg_inp_squeeze(field, label);
  if (pass->renumbers && strstr(label, "NU"))
    fg_warn(&in->document->warnings, "the user routine of %s will see the new numbers", in->place);
  if (strncmp(label, "CENTRIFP", 8) == 0) return "e..nn";
  return strncmp(label + 2, "NP", 2) == 0 || strncmp(label + 2, "FC", 2) == 0 ? "e.n" : "e";
}

static void scan_fields(fg_scanner *in, fg_inp_pass *pass, const char *letters, fg_span line) {
  enum { FULL_LINE = 8 }; /* fields */
  const fg_inp_kind kind = pass->keyword->kind;
  const int length = (int)strcspn(letters, "*");
  const char *beyond = strchr(letters, '*') ? letters + length - 1 : ".";
  int at = kind == FG_INP_CONSTANTS ? pass->fields : 0;
  for (fg_span field; fg_scan_ok(in) && fg_inp_next_field(&line, &field); at++) {
    const char *letter = at < length ? letters + at : beyond;
    if (kind == FG_INP_MPC && at == 0 && starts_mpc(pass, field)) {
      start_constraint(pass);
      continue;
    }
    if (strspn(letter, "ne") == 0) continue;
    const fg_space space = strspn(letter, "n") > 0 ? FG_NODES : FG_ELEMENTS;
    fg_inp_entry entry = fg_inp_note(in, pass, space, field);
    if (kind == FG_INP_SURFACE && space == FG_ELEMENTS && fg_inp_next_field(&line, &field)) {
      char label[FG_INP_LONGEST_WORD] = "";
      fg_inp_squeeze(field, label);
      memcpy(entry.face, label, sizeof entry.face - 1);
    }
    if (kind == FG_INP_SET || kind == FG_INP_SURFACE)
      fg_inp_add_entry(in, pass, &pass->deck->entries, pass->set, entry);
    if (kind == FG_INP_MPC) add_term(in, pass, entry);
    if (kind == FG_INP_COUPLING) fg_inp_couple(in, pass, entry);
  }
  if (kind == FG_INP_CONTINUED && at >= FULL_LINE)
    fg_inp_pin(in, pass, "this line is full, so the next may or may not start with a number");
  pass->fields = FG_MIN(at, length);
}

void fg_inp_scan_data(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  const char *letters = pass->keyword->fields;
  fg_inp_scope *scope = fg_inp_scope_at(pass->deck, pass->scope);
  switch (pass->keyword->kind) {
  case FG_INP_NODE: scan_node(in, pass, line); break;
  case FG_INP_ELEMENT: scan_element(in, pass, line); break;
  case FG_INP_EQUATION: scan_equation(in, pass, line); break;
  case FG_INP_SYSTEM: scan_system(in, pass, line); break;
  case FG_INP_LOAD: scan_fields(in, pass, fields_of_load(in, pass, line), line); break;
  case FG_INP_FIRST_LINE: scan_fields(in, pass, pass->lines == 0 ? letters : "", line); break;
  case FG_INP_PINNED: break;
  case FG_INP_INSTANCE:
    if (pass->places && pass->lines < 2)
      fg_inp_scan_reals(in, &line, scope->placing + (pass->lines ? 3 : 0), pass->lines ? 7 : 3);
    break;
  default:
    if (pass->generates)
      scan_range(in, pass, *letters == 'n' ? FG_NODES : FG_ELEMENTS, line);
    else if (*letters)
      scan_fields(in, pass, letters, line);
  }
  pass->lines += pass->lines < INT32_MAX;
}
