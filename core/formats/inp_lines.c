/* The data lines of a deck. */
#include "base/arrays.h"
#include "formats/inp.h"

#include <math.h>

enum { MOST_SHOWN = 40 }; /* letters of a field, in a message */

/* ---- Fields ---- */

bool fg_inp_next_field(fg_span *rest, fg_span *field) {
  int length = 0;
  bool is_blank = true, is_quoted = false;
  for (; length < rest->length && (is_quoted || rest->first[length] != ','); length++) {
    is_quoted ^= rest->first[length] == '"';
    is_blank &= fg_is_space(rest->first[length]);
  }
  *field = (fg_span){rest->first, length};
  if (length == rest->length) {
    *rest = (fg_span){rest->first + length, 0};
    return !is_blank;
  }
  *rest = (fg_span){rest->first + length + 1, rest->length - length - 1};
  return true;
}

static bool read_whole(fg_span text, int64_t *value) {
  return text.length > 0 && fg_read_integer(text.first, value) == text.first + text.length;
}

/* As Fortran does: an empty field is 0, blanks do not count, and an exponent needs no letter. */
static bool read_real(fg_span field, double *value) {
  char word[FG_INP_LONGEST_WORD + 1];
  const fg_span text = fg_span_trim(field);
  *value = 0;
  if (text.length == 0) return true;
  if (fg_read_real(text.first, value) == text.first + text.length) return isfinite(*value);
  fg_inp_squeeze(text, word);
  char *sign = word[0] ? strpbrk(word + 1, "+-") : NULL;
  if (sign && !strpbrk(word, "DE")) {
    memmove(sign + 1, sign, strlen(sign) + 1);
    *sign = 'E';
  }
  return fg_read_real(word, value) == word + strlen(word) && isfinite(*value);
}

static void refuse_field(fg_scanner *in, fg_span field, const char *expected) {
  const fg_span text = fg_span_trim(field);
  fg_scan_fail(in, "\"%.*s\" is not %s%s", FG_MIN(text.length, MOST_SHOWN), text.first, expected,
               text.length > 0 && *text.first == '<' ? "; put the parameter's value here" : "");
}

/* Returns how many there were, up to `most`. */
static int scan_reals(fg_scanner *in, fg_span *rest, double *values, int most) {
  int count = 0;
  for (fg_span field; count < most && fg_inp_next_field(rest, &field); count++)
    if (!read_real(field, &values[count])) refuse_field(in, field, "a finite number");
  return count;
}

void fg_inp_pin(fg_scanner *in, const fg_inp_pass *pass, const char *cause) {
  if (pass->renumbers) fg_scan_fail(in, "the deck cannot be renumbered: %s", cause);
}

/* The tag of a number of some scope. 0 is no node or element in any. */
static fg_index tag_of(fg_scanner *in, const fg_inp_pass *pass, fg_space space, int scope,
                       int64_t number) {
  const fg_inp_scope *own = fg_inp_scope_at(pass->deck, scope);
  if (number < 0 || number > FG_HIGHEST_TAG)
    fg_scan_fail(in, "the number %" PRId64 " lies outside the limits, 1 to %d", number,
                 FG_HIGHEST_TAG);
  else if (pass->deck->has_offsets && (fg_tag)number > own->highest[space])
    fg_scan_fail(in, "%s %" PRId64 " does not exist in this part or instance",
                 space == FG_NODES ? "node" : "element", number);
  return fg_scan_ok(in) && number > 0 ? (fg_index)((fg_tag)number + own->offset[space]) : 0;
}

/* Puts the new tag in place of `text`, the end of `field`. Padded columns keep their width. */
static void change(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_index tag, fg_span field,
                   fg_span text) {
  pass->tags++;
  if (!pass->renumbers || tag == 0) return;
  const char *first = text.first, *end = text.first + text.length;
  while (first > field.first && first[-1] == ' ') first--;
  if (text.first - first < 2) first = text.first;
  fg_sink *out = fg_copy_replace(in, fg_scan_offset(in, first), fg_scan_offset(in, end));
  const int64_t fresh = (int64_t)fg_new_tag(in, space, (fg_tag)tag);
  if (out && first == text.first) fg_put_integer(out, fresh);
  if (out && first != text.first) fg_put_in_field(out, fresh, (int)(end - first));
}

/* A field that must be a plain number of the present scope. */
static fg_index scan_tag(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span field) {
  const fg_span text = fg_span_trim(field);
  int64_t number = 0;
  if (text.length > 0 && !read_whole(text, &number)) refuse_field(in, text, "a whole number");
  const fg_index tag = tag_of(in, pass, space, pass->scope, number);
  change(in, pass, space, tag, field, text);
  return tag;
}

int fg_inp_take_instance(const fg_inp_pass *pass, fg_span *text) {
  for (int dot = text->length - 1; dot > 0; dot--) {
    if (text->first[dot] != '.') continue;
    const fg_index scope = fg_map_find(&pass->deck->scope_of_name,
                                       fg_inp_key((fg_span){text->first, dot}, FG_INP_INSTANCE));
    if (scope == FG_NONE) continue;
    *text = (fg_span){text->first + dot + 1, text->length - dot - 1};
    return scope;
  }
  return pass->data_scope;
}

static bool ends_in_number(fg_span text) {
  int at = text.length;
  while (at > 0 && text.first[at - 1] >= '0' && text.first[at - 1] <= '9') at--;
  return at > 0 && at < text.length && text.first[at - 1] == '.';
}

fg_inp_entry fg_inp_note(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span field) {
  fg_inp_entry entry = {.set = FG_NONE, .step = 1, .scope = pass->data_scope, .space = space};
  fg_span text = fg_span_trim(field);
  int64_t number = 0;
  double real = 0;
  if (text.length == 0) return entry;
  entry.scope = fg_inp_take_instance(pass, &text);
  if (!read_whole(text, &number)) {
    const bool is_real =
        read_real(text, &real) && text.length > 0 && !memchr(text.first, '"', (size_t)text.length);
    if (pass->keyword->kind != FG_INP_CONSTANTS) {
      if (text.length > 0 && *text.first == '<') refuse_field(in, text, "a number or a set");
      if (is_real && (memchr(text.first, '.', (size_t)text.length) ||
                      memchr(text.first, ' ', (size_t)text.length)))
        fg_inp_pin(in, pass, "a number of a node or an element is not written as a whole number");
      entry.set = fg_inp_set_called(in, pass->deck, (int)space, entry.scope, text);
      if (entry.set != FG_NONE && !fg_inp_set_at(pass->deck, entry.set)->is_defined &&
          ends_in_number(text))
        fg_inp_pin(in, pass, "a number belongs to an instance that the deck has not defined");
      return entry;
    }
    if (!is_real) refuse_field(in, text, "a number");
    number = is_real ? llround(FG_MAX(-1, FG_MIN(real, INT32_MAX))) : 0;
  }
  entry.first = entry.last = tag_of(in, pass, space, entry.scope, number);
  change(in, pass, space, entry.first, field, text);
  if (pass->renumbers && entry.first > 0 && pass->keyword->kind != FG_INP_SET &&
      pass->keyword->kind != FG_INP_CONSTANTS) {
    const fg_index next =
        fg_inp_tag_at(pass->deck, space, fg_inp_place(pass->deck, space, entry.first));
    if (next > entry.first) /* CalculiX takes a number in a gap, and the copy has no gaps */
      fg_scan_fail(in, "%s %" PRId64 " is not defined; define it, or take it out",
                   space == FG_NODES ? "node" : "element", number);
  }
  return entry;
}

static void add_entry(fg_scanner *in, fg_inp_pass *pass, fg_list *list, fg_index owner,
                      fg_inp_entry entry) {
  entry.owner = owner;
  if (pass->is_reading && owner != FG_NONE && (entry.set != FG_NONE || entry.last > 0))
    fg_inp_add(in, pass->deck, list, &entry, sizeof entry);
}

void fg_inp_couple(fg_scanner *in, fg_inp_pass *pass, fg_inp_entry entry) {
  add_entry(in, pass, &pass->deck->couplings, pass->coupling, entry);
}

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
  node.tag = scan_tag(in, pass, FG_NODES, field);
  define(in, pass, FG_NODES, node.tag);
  if (pass->sorts)
    fg_record_end(in, fg_scan_offset(in, line.first + line.length), FG_NODES, (fg_tag)node.tag,
                  pass->list);
  if (!pass->is_reading) return;
  scan_reals(in, &line, node.xyz, 3);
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
    fg_build_element(in, &shape, pass->element, nodes, 1, 0);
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
    pass->element = (fg_tag)scan_tag(in, pass, FG_ELEMENTS, field);
    define(in, pass, FG_ELEMENTS, (fg_index)pass->element);
    pass->wanted = count;
  }
  while (fg_inp_next_field(&line, &field) && fg_scan_ok(in)) {
    const fg_inp_entry node =
        pass->deck->scopes.count == 1
            ? (fg_inp_entry){.set = FG_NONE, .first = scan_tag(in, pass, FG_NODES, field)}
            : fg_inp_note(in, pass, FG_NODES, field);
    if (node.set != FG_NONE) refuse_field(in, field, "the number of a node");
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
  const int count = scan_reals(in, &line, given, 6);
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
  for (fg_index place = FG_NONE; fg_inp_next_member(pass->deck, range, &place);) {
    fg_index *added = fg_list_extend(&list, &pass->pool, 1, sizeof *added);
    if (!fg_scan_check(in, &pass->pool)) return;
    *added = (fg_index)fg_new_tag(in, range->space,
                                  (fg_tag)fg_inp_tag_at(pass->deck, range->space, place));
  }
  fg_index *tags = list.items;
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
    if (fg_span_trim(field).length > 0 && !read_whole(fg_span_trim(field), &given[k]))
      refuse_field(in, field, "a whole number");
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
  add_entry(in, pass, &pass->deck->entries, pass->set, range);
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

/* The count of terms, and then a node, a freedom and a factor for each. */
static void scan_equation(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  fg_span field;
  int64_t terms = 0;
  if (pass->wanted == 0) {
    fg_inp_next_field(&line, &field);
    if (!read_whole(fg_span_trim(field), &terms) || terms < 1 || terms > FG_HIGHEST_TAG)
      refuse_field(in, field, "a count of terms");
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
  int at = kind == FG_INP_CONSTANTS ? pass->fields : 0;
  int64_t number;
  for (fg_span field; fg_scan_ok(in) && fg_inp_next_field(&line, &field); at++) {
    const char *letter = letters + (at < length ? at : letters[length] ? length - 1 : length);
    if (kind == FG_INP_MPC && at == 0 && !read_whole(fg_span_trim(field), &number))
      start_constraint(pass);
    if (*letter != 'n' && *letter != 'e') continue;
    fg_inp_entry entry = fg_inp_note(in, pass, *letter == 'n' ? FG_NODES : FG_ELEMENTS, field);
    if (kind == FG_INP_SURFACE && *letter == 'e' && fg_inp_next_field(&line, &field)) {
      char label[FG_INP_LONGEST_WORD] = "";
      fg_inp_squeeze(field, label);
      memcpy(entry.face, label, sizeof entry.face - 1);
    }
    if (kind == FG_INP_SET || kind == FG_INP_SURFACE)
      add_entry(in, pass, &pass->deck->entries, pass->set, entry);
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
      scan_reals(in, &line, scope->placing + (pass->lines ? 3 : 0), pass->lines ? 7 : 3);
    break;
  default:
    if (pass->generates)
      scan_range(in, pass, *letters == 'n' ? FG_NODES : FG_ELEMENTS, line);
    else if (*letters)
      scan_fields(in, pass, letters, line);
  }
  pass->lines += pass->lines < INT32_MAX;
}
