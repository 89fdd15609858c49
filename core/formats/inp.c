/* Walks through the keywords of a deck, and through what it includes. */
#include "formats/inp.h"

/* ---- Keyword lines ---- */

/* Abaqus continues a keyword line that ends in a comma. CalculiX does not, and then data follows.
 */
static bool is_continued(fg_scanner in, fg_span line) {
  char word[FG_INP_LONGEST_WORD];
  fg_span field;
  line = fg_span_trim(line);
  if (line.first[line.length - 1] != ',') return false;
  fg_span next = fg_span_trim(fg_scan_line(&in));
  if (!fg_inp_next_field(&next, &field) || *field.first == '*') return false;
  fg_inp_squeeze(field, word);
  return strchr(word, '=') || fg_inp_is_among(word, "GENERATE|INTERNAL|UNSORTED");
}

static void split_card(fg_scanner *in, fg_span line, fg_inp_card *card) {
  fg_span rest = fg_span_trim(line), field;
  fg_inp_next_field(&rest, &field);
  fg_inp_squeeze((fg_span){field.first + 1, field.length - 1}, card->name);
  for (card->count = 0;; rest = line = fg_scan_line(in)) {
    for (const char *comma = rest.first - 1; fg_inp_next_field(&rest, &field);
         comma = rest.first - 1) {
      const char *sign = memchr(field.first, '=', (size_t)field.length);
      const int before = sign ? (int)(sign - field.first) : field.length, after = before + !!sign;
      if (fg_span_trim(field).length == 0) continue;
      if (card->count == FG_INP_MOST_PARAMETERS) {
        fg_scan_fail(in, "there are more than %d parameters", FG_INP_MOST_PARAMETERS);
        return;
      }
      card->parameters[card->count++] = (struct fg_inp_parameter){
          fg_span_trim((fg_span){field.first, before}),
          fg_span_trim((fg_span){field.first + after, field.length - after}), comma};
    }
    if (!is_continued(*in, line)) return;
  }
}

/* ---- Keywords ---- */

static void end_keyword(fg_scanner *in, fg_inp_pass *pass, size_t at) {
  if (pass->wanted > 0 && pass->keyword->kind == FG_INP_ELEMENT)
    fg_scan_fail(in, "the last element has %d of its %d nodes",
                 pass->type.shape.nodes - pass->wanted, pass->type.shape.nodes);
  if (pass->wanted > 0) fg_scan_fail(in, "the last equation has fewer terms than it counts");
  fg_inp_put_parts(in, pass, pass->scope, pass->keywords, at);
}

static void start_set(fg_scanner *in, fg_inp_pass *pass, int kind, fg_span name) {
  if (name.length == 0) return;
  pass->set = fg_inp_set_called(in, pass->deck, kind, pass->scope, name);
  if (pass->set == FG_NONE) return;
  fg_inp_set *set = fg_inp_set_at(pass->deck, pass->set);
  set->is_defined = true;
  set->space = *pass->keyword->fields == 'n' ? FG_NODES : FG_ELEMENTS;
}

static void start_user_element(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card) {
  const fg_span given = fg_inp_value(card, "NODES");
  int64_t nodes = 0;
  if (given.length > 0) fg_read_integer(given.first, &nodes);
  if (nodes < 1 || nodes > FG_INP_MOST_NODES)
    fg_scan_fail(in, "NODES must be from 1 to %d", FG_INP_MOST_NODES);
  else
    fg_map_enter(&pass->deck->nodes_of_type, fg_inp_key(fg_inp_value(card, "TYPE"), 0),
                 (fg_index)nodes);
  fg_scan_check(in, pass->deck->pool);
}

/* The nodes of a user's type, which CalculiX lets a deck define further down. Or FG_NONE. */
static fg_index count_user_nodes(fg_scanner ahead, fg_inp_pass *pass, const char *type) {
  const uint64_t key = fg_inp_key(fg_span_of(type), 0);
  fg_inp_card card;
  while (fg_map_find(&pass->deck->nodes_of_type, key) == FG_NONE && fg_scan_ok(&ahead) &&
         fg_scan_left(&ahead) > 0) {
    const fg_span line = fg_span_trim(fg_scan_line(&ahead));
    if (line.length == 0 || line.first[0] != '*' || line.first[1] == '*') continue;
    split_card(&ahead, line, &card);
    if (strcmp(card.name, "USERELEMENT") == 0) start_user_element(&ahead, pass, &card);
  }
  return fg_map_find(&pass->deck->nodes_of_type, key);
}

/* Records of blocks with the same type, system and set may trade places. */
static void start_block(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card,
                        fg_space space) {
  char word[FG_INP_LONGEST_WORD];
  uint64_t key = space;
  for (int k = 0; k < card->count; k++)
    key = fg_inp_key(card->parameters[k].value, fg_inp_key(card->parameters[k].name, key));
  pass->list = fg_map_enter(&pass->list_of_card, key, (fg_index)pass->list_of_card.count);
  fg_scan_check(in, &pass->pool);
  start_set(in, pass, (int)space, fg_inp_value(card, space == FG_NODES ? "NSET" : "ELSET"));
  pass->sorts = pass->renumbers && !(space == FG_NODES && pass->deck->repeats_nodes) &&
                (pass->set == FG_NONE || !fg_inp_set_at(pass->deck, pass->set)->is_ordered);
  fg_inp_squeeze(fg_inp_value(card, "SYSTEM"), word);
  pass->coordinates = (char)(word[0] ? word[0] : 'R');
  if (space == FG_NODES) return;
  fg_inp_squeeze(fg_inp_value(card, "TYPE"), word);
  if (!fg_inp_find_type(word, &pass->type)) {
    const fg_index nodes = count_user_nodes(*in, pass, word);
    if (nodes == FG_NONE) fg_scan_fail(in, "the element type \"%s\" is not known", word);
    pass->type = (fg_inp_type){{"", 0, FG_POINT, 1, nodes, NULL}, FG_INP_LINK};
  }
  pass->type.shape.name = NULL;
  pass->may_be_grounded = strncmp(word, "CONN", 4) == 0;
  fg_leave_behind(in, "the solver's element types");
  if (pass->is_reading) fg_inp_scope_at(pass->deck, pass->scope)->last_block = pass->keywords;
}

static void start_list(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card) {
  const bool is_surface = pass->keyword->kind == FG_INP_SURFACE;
  const fg_space space = *pass->keyword->fields == 'n' ? FG_NODES : FG_ELEMENTS;
  const fg_span name = fg_inp_value(card, is_surface ? "NAME" : card->name);
  const fg_span elements = fg_inp_value(card, "ELSET");
  if (name.length == 0) fg_scan_fail(in, "the set has no name");
  start_set(in, pass, !is_surface ? (int)space : FG_INP_SURFACES + (space == FG_NODES), name);
  if (!fg_scan_ok(in)) return;
  pass->generates = !is_surface && fg_inp_parameter(card, "GENERATE|GENERAT|GENERA|GENER|GENE|GEN");
  if (fg_inp_parameter(card, "UNSORTED")) fg_inp_set_at(pass->deck, pass->set)->is_unsorted = true;
  if (space == FG_ELEMENTS || elements.length == 0 || !pass->is_reading) return;
  fg_inp_entry entry = fg_inp_note(in, pass, FG_ELEMENTS, elements);
  entry.owner = pass->set;
  fg_inp_add(in, pass->deck, &pass->deck->entries, &entry, sizeof entry);
}

/* Those that name a node or an element do so under any keyword. */
static void note_parameters(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card) {
  const bool couples = pass->keyword->kind == FG_INP_COUPLING;
  char word[FG_INP_LONGEST_WORD];
  pass->coupling++;
  for (int k = 0; k < card->count && fg_scan_ok(in); k++) {
    const fg_span value = card->parameters[k].value;
    fg_inp_squeeze(card->parameters[k].name, word);
    if (fg_inp_is_among(word, "ELEMENT|PARENT")) fg_inp_note(in, pass, FG_ELEMENTS, value);
    if (!fg_inp_is_among(word, "NODE|REFNODE|ROTNODE|REFERENCENODE")) continue;
    const fg_inp_entry entry = fg_inp_note(in, pass, FG_NODES, value);
    if (couples) fg_inp_couple(in, pass, entry);
  }
  static const char *const sets[] = {"NSET|PINNSET|TIENSET", "ELSET", "SURFACE"};
  for (int k = 0; couples && k < card->count; k++) /* after the node, which is the hub */
    for (int kind = 0; kind < (int)FG_COUNT(sets); kind++) {
      fg_span name = card->parameters[k].value;
      fg_inp_squeeze(card->parameters[k].name, word);
      if (!fg_inp_is_among(word, sets[kind])) continue;
      const int scope = fg_inp_take_instance(pass, &name);
      fg_inp_couple(in, pass,
                    (fg_inp_entry){.set = fg_inp_set_called(in, pass->deck, kind, scope, name)});
    }
}

static void start_keyword(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card) {
  fg_inp_deck *deck = pass->deck;
  fg_format(pass->place, sizeof pass->place, "*%s", card->name);
  pass->keyword = fg_inp_find_keyword(card);
  in->place = pass->keyword ? pass->place : NULL;
  if (!pass->keyword) {
    fg_scan_fail(in,
                 "the keyword %s is not known, and may hold numbers of nodes or elements; "
                 "take it out, and renumber the rest",
                 pass->place);
    return;
  }
  const fg_inp_kind kind = pass->keyword->kind;
  const fg_index instance = fg_map_find(
      &deck->scope_of_name, fg_inp_key(fg_inp_value(card, "INSTANCE"), FG_INP_INSTANCE));
  if (kind != FG_INP_NODE && kind != FG_INP_ELEMENT) fg_sort_records(in);
  pass->keywords++;
  pass->lines = pass->fields = 0;
  pass->set = pass->paired = FG_NONE;
  pass->generates = pass->places = pass->sorts = false;
  pass->data_scope = instance == FG_NONE ? pass->scope : instance;
  note_parameters(in, pass, card);
  if (pass->is_reading && strcmp(card->name, "NODEPRINT") == 0) {
    const fg_index set = fg_inp_set_called(in, deck, FG_NODES, 0, fg_inp_value(card, "NSET"));
    if (set != FG_NONE) fg_inp_set_at(deck, set)->is_printed = true;
  }
  if (pass->renumbers && (kind == FG_INP_USER || fg_inp_parameter(card, "USER")))
    fg_warn(&in->document->warnings, "the user routine of %s will see the new numbers", in->place);
  if (pass->renumbers && kind == FG_INP_USES_MODES && !pass->has_modes)
    fg_warn(&in->document->warnings,
            "%s takes its modes from another job, which must have the new numbers too", in->place);
  switch (kind) {
  case FG_INP_NODE: start_block(in, pass, card, FG_NODES); return;
  case FG_INP_ELEMENT: start_block(in, pass, card, FG_ELEMENTS); return;
  case FG_INP_SET:
  case FG_INP_SURFACE: start_list(in, pass, card); return;
  case FG_INP_SYSTEM: pass->has_system = false; return;
  case FG_INP_INSTANCE: fg_inp_start_instance(in, pass, card); return;
  case FG_INP_PART:
  case FG_INP_END_SCOPE:
    pass->has_system = false;
    pass->scope = kind == FG_INP_PART ? fg_inp_scope_called(in, deck, fg_inp_value(card, "NAME"),
                                                            kind, (fg_index)deck->scopes.count)
                                      : 0;
    return;
  case FG_INP_USER_ELEMENT: start_user_element(in, pass, card); break;
  case FG_INP_MODES: pass->has_modes = true; break;
  case FG_INP_PINNED: fg_inp_pin(in, pass, pass->keyword->fields); break;
  case FG_INP_GENERATOR:
    fg_scan_fail(in, "nodes or elements are made here by a rule on their numbers, or by another "
                     "job; list them with *NODE and *ELEMENT");
    break;
  default: break;
  }
  if (strcmp(card->name, "HEADING") != 0) fg_leave_behind(in, "%s", pass->place);
}

/* ---- Files ---- */

static void scan_lines(fg_scanner *in, fg_inp_pass *pass);

/* A file that holds numbers which change is taken into the copy, in place of the bytes from `begin`
 * up to `end` that name it. Any other stays included. */
static void include(fg_scanner *in, fg_inp_pass *pass, fg_span path, size_t begin, size_t end,
                    size_t next_line) {
  fg_inp_deck *deck = pass->deck;
  fg_scanner included;
  const int position = pass->includes++, scope = pass->scope, keyword = pass->keywords;
  const size_t tags = pass->tags;
  if (pass->is_reading) fg_inp_add(in, deck, &deck->numbered, &(bool){false}, sizeof(bool));
  if (!fg_scan_ok(in) || !fg_scan_include(in, fg_inp_unquoted(path), &included)) return;
  const fg_output *added = in->copier ? in->copier->additions : NULL;
  const bool is_taken = in->copier && (pass->renumbers || (added && added->part)) &&
                        ((const bool *)deck->numbered.items)[position];
  const char *line_end = next_line > 1 && in->bytes.first[next_line - 2] == '\r' ? "\r\n" : "\n";
  if (is_taken) {
    fg_copy_replace(in, begin, end);
    fg_sink *out = fg_copy_replace(in, next_line, next_line);
    if (out && in->bytes.first[begin] == ',' && in->bytes.first[next_line - 1] != '\n')
      fg_put_text(out, line_end);
    fg_warn(
        &in->document->warnings,
        "%s holds numbers of nodes or elements, so the output has its lines; the file itself is "
        "not changed",
        included.name);
  } else {
    included.copier = NULL;
  }
  scan_lines(&included, pass);
  in->place = included.place;
  if (!is_taken && pass->keywords > keyword && in->bytes.first[begin] != ',')
    fg_inp_put_parts(in, pass, scope, keyword, begin);
  fg_copy_rest(&included);
  fg_sink *out = fg_copy_replace(&included, included.bytes.size, included.bytes.size);
  if (out && included.bytes.first[included.bytes.size - 1] != '\n') fg_put_text(out, line_end);
  if (pass->is_reading) ((bool *)deck->numbered.items)[position] = pass->tags > tags;
}

static void scan_keyword(fg_scanner *in, fg_inp_pass *pass, fg_span line) {
  fg_inp_card card;
  split_card(in, line, &card);
  const size_t begin = fg_scan_offset(in, line.first), next_line = in->at;
  const struct fg_inp_parameter *input = fg_inp_parameter(&card, "INPUT");
  in->at = begin; /* for messages */
  if (strcmp(card.name, "INCLUDE") == 0) {
    if (!input) fg_scan_fail(in, "*INCLUDE needs INPUT=");
    if (input) include(in, pass, input->value, begin, next_line, next_line);
  } else {
    end_keyword(in, pass, begin);
    if (fg_scan_ok(in)) start_keyword(in, pass, &card);
    if (fg_scan_ok(in) && input && *pass->keyword->fields && pass->keyword->kind != FG_INP_PINNED &&
        strcmp(card.name, "SUBMODEL") != 0) {
      if (*input->comma != ',') fg_inp_pin(in, pass, "INPUT= must not start a line");
      include(in, pass, input->value, fg_scan_offset(in, input->comma),
              fg_scan_offset(in, input->value.first + input->value.length), next_line);
    }
  }
  in->at = next_line;
}

static void scan_lines(fg_scanner *in, fg_inp_pass *pass) {
  if (pass->is_reading) pass->deck->bytes += in->bytes.size;
  while (fg_scan_ok(in) && fg_scan_left(in) > 0) {
    const fg_span line = fg_scan_line(in), text = fg_span_trim(line);
    if (text.length == 0 || (text.first[0] == '*' && text.first[1] == '*')) continue;
    if (text.first[0] == '*') {
      scan_keyword(in, pass, line);
    } else if (pass->keyword) { /* the solvers pass over text before the first keyword */
      pass->next_line = in->at;
      in->at = fg_scan_offset(in, line.first);
      fg_inp_scan_data(in, pass, line);
      in->at = pass->next_line;
    }
  }
}

static void walk(fg_scanner *in, fg_inp_deck *deck) {
  fg_inp_pass pass = {.deck = deck, .is_reading = !in->copier};
  pass.list_of_card.pool = &pass.pool;
  pass.renumbers = in->copier && !(in->copier->names[FG_NODES].is_identity &&
                                   in->copier->names[FG_ELEMENTS].is_identity);
  scan_lines(in, &pass);
  if (fg_scan_ok(in)) end_keyword(in, &pass, in->bytes.size);
  in->place = NULL;
  fg_pool_free(&pass.pool);
}

static bool start_deck(fg_scanner *in, fg_inp_deck *deck, fg_list foreseen) {
  fg_pool *pool = &in->document->pool;
  *deck = (fg_inp_deck){.foreseen = foreseen, .has_offsets = foreseen.count > 0, .pool = pool};
  deck->set_of_name.pool = deck->scope_of_name.pool = deck->nodes_of_type.pool = pool;
  return fg_inp_add_scope(in, deck);
}

/* Parts may use the same numbers. Then the reading starts again, with each part's numbers moved up
 * past those of the one before. */
static void read_apart(fg_scanner *in, fg_inp_deck *deck) {
  const fg_list seen = deck->scopes;
  const fg_fault fault = in->builder->fault;
  fg_tag offset[FG_SPACES] = {0};
  fg_builder_free(in->builder);
  in->builder->fault = fault;
  for (fg_inp_scope *scope = seen.items; scope < (fg_inp_scope *)seen.items + seen.count; scope++)
    for (fg_space space = FG_NODES; space < FG_SPACES; space++) {
      scope->offset[space] = offset[space];
      offset[space] += scope->highest[space];
      if (offset[space] > FG_HIGHEST_TAG)
        fg_scan_fail(in, "the highest numbers of the parts add up to more than %d", FG_HIGHEST_TAG);
    }
  fg_warn(&in->document->warnings,
          "parts use the same numbers, so reports count each part's on from the highest of the one "
          "before");
  if (!fg_scan_ok(in) || !start_deck(in, deck, seen)) return;
  in->at = 0;
  in->outcome->includes = 0;
  walk(in, deck);
  fg_inp_sort(in, deck);
}

static void scan_inp(fg_scanner *in) {
  fg_document *document = in->document;
  if (in->copier) {
    const fg_output *added = in->copier->additions;
    if (added && added->first_new_field < added->mesh->field_count)
      fg_warn(added->warnings, "the output, as inp, leaves behind: views");
    walk(in, document->state);
    return;
  }
  fg_inp_deck *deck = document->state = fg_take(&document->pool, 1, sizeof *deck);
  if (!fg_scan_check(in, &document->pool) || !start_deck(in, deck, (fg_list){0})) return;
  walk(in, deck);
  if (fg_inp_sort(in, deck)) read_apart(in, deck);
  fg_inp_finish(in, deck);
}

const fg_file_format fg_inp_format = {.name = "inp",
                                      .extensions = "inp",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS,
                                      .scan = scan_inp,
                                      .write = fg_inp_write};
