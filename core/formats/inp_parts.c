/* Two things called parts: those of Abaqus, and those of a partition. */
#include "formats/inp.h"

/* ---- Parts and instances ---- */

bool fg_inp_add_scope(fg_scanner *in, fg_inp_deck *deck) {
  fg_inp_scope scope = {0};
  if (deck->scopes.count < deck->foreseen.count)
    scope = ((const fg_inp_scope *)deck->foreseen.items)[deck->scopes.count];
  scope.instance = NULL;
  return fg_inp_add(in, deck, &deck->scopes, &scope, sizeof scope);
}

int fg_inp_scope_called(fg_scanner *in, fg_inp_deck *deck, fg_span name, fg_inp_kind kind,
                        fg_index wanted) {
  const fg_index found = fg_map_enter(&deck->scope_of_name, fg_inp_key(name, kind), wanted);
  if (found == deck->scopes.count) fg_inp_add_scope(in, deck);
  return fg_scan_check(in, deck->pool) ? found : 0;
}

/* The instances of a part share its numbers. The mesh has the part where the first of them is. */
void fg_inp_start_instance(fg_scanner *in, fg_inp_pass *pass, const fg_inp_card *card) {
  fg_inp_deck *deck = pass->deck;
  const fg_span name = fg_inp_unquoted(fg_inp_value(card, "NAME"));
  const fg_index part =
      fg_map_find(&deck->scope_of_name, fg_inp_key(fg_inp_value(card, "PART"), FG_INP_PART));
  const bool is_shared = part != FG_NONE && fg_inp_scope_at(deck, part)->highest[FG_NODES] > 0;
  pass->scope = fg_inp_scope_called(in, deck, name, FG_INP_INSTANCE,
                                    is_shared ? part : (fg_index)deck->scopes.count);
  fg_inp_scope *scope = fg_inp_scope_at(deck, pass->scope);
  if (!in->builder || !fg_scan_ok(in)) return;
  if (scope->instance) {
    fg_leave_behind(in, "repeated instances");
    fg_warn(&in->document->warnings,
            "the instance %.*s repeats the part of %s; the mesh has that part once", name.length,
            name.first, scope->instance);
    return;
  }
  fg_text copy = {.pool = deck->pool};
  fg_text_append(&copy, "%.*s", name.length, name.first);
  scope->instance = copy.letters;
  pass->places = true;
}

/* ---- The parts of a partition ---- */

static int free_series(const fg_inp_deck *deck) {
  char start[FG_NUMBER_SIZE] = "PART_", name[FG_INP_LONGEST_WORD];
  int series = 1;
  for (fg_index k = 0; k < deck->sets.count; k++) {
    fg_inp_squeeze(fg_span_of(fg_inp_set_at(deck, k)->name), name);
    if (strncmp(name, start, strlen(start)) != 0) continue;
    fg_format(start, sizeof start, "PART%d_", ++series);
    k = FG_NONE;
  }
  return series;
}

void fg_inp_put_parts(fg_scanner *in, fg_inp_pass *pass, int scope, int keyword, size_t at) {
  const fg_output *added = in->copier ? in->copier->additions : NULL;
  const fg_inp_deck *deck = pass->deck;
  if (!added || !added->part || keyword == 0 || fg_inp_scope_at(deck, scope)->last_block != keyword)
    return;
  const fg_inp_element *elements = deck->elements.items;
  const char *line_end = strstr(in->document->bytes.first, "\r\n") ? "\r\n" : "\n";
  const int series = free_series(deck);
  char infix[FG_NUMBER_SIZE] = "";
  fg_index *first = fg_take_filled(&pass->pool, added->parts, FG_NONE);
  fg_index *next = fg_take(&pass->pool, added->mesh->element_count, sizeof *next);
  fg_sink *out = fg_copy_replace(in, at, at);
  if (!fg_scan_check(in, &pass->pool) || !out) return;
  if (series > 1) {
    fg_format(infix, sizeof infix, "%d", series);
    fg_warn(&in->document->warnings, "the deck has sets called part_...; the parts are part%d_...",
            series);
  }
  for (fg_offset k = deck->elements.count - 1; k >= 0; k--) {
    const fg_tag tag = (fg_tag)elements[k].tag;
    if (elements[k].scope != scope || fg_mesh_find(in->document->mesh, FG_ELEMENTS, tag) == FG_NONE)
      continue;
    const fg_index element =
        fg_mesh_find(added->mesh, FG_ELEMENTS, fg_new_tag(in, FG_ELEMENTS, tag));
    if (element == FG_NONE ||
        fg_element_block(added->mesh, element)->dimension < added->mesh->dimension)
      continue;
    next[element] = first[added->part[element]];
    first[added->part[element]] = element;
  }
  const fg_tag offset = pass->renumbers ? 0 : fg_inp_scope_at(deck, scope)->offset[FG_ELEMENTS];
  if (at > 0 && in->bytes.first[at - 1] != '\n') fg_put_text(out, line_end);
  for (fg_index part = 0; part < added->parts; part++) {
    if (first[part] != FG_NONE) fg_put(out, "*ELSET, ELSET=part%s_%d%s", infix, part + 1, line_end);
    for (fg_index k = first[part], count = 1; k != FG_NONE; k = next[k], count++) {
      fg_put_integer(out, (int64_t)(added->mesh->element_tag[k] - offset));
      fg_put_text(out, next[k] == FG_NONE || count % FG_INP_PER_LINE == 0 ? line_end : ", ");
    }
  }
  fg_give_back(&pass->pool, first);
  fg_give_back(&pass->pool, next);
}
