/* The fields of a line, and the numbers and names that stand in them. */
#include "formats/inp.h"

#include <math.h>

enum { MOST_SHOWN = 40 }; /* letters of a field, in a message */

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

bool fg_inp_read_whole(fg_span text, int64_t *value) {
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

void fg_inp_refuse_field(fg_scanner *in, fg_span field, const char *expected) {
  const fg_span text = fg_span_trim(field);
  fg_scan_fail(in, "\"%.*s\" is not %s%s", FG_MIN(text.length, MOST_SHOWN), text.first, expected,
               text.length > 0 && *text.first == '<' ? "; put the parameter's value here" : "");
}

int fg_inp_scan_reals(fg_scanner *in, fg_span *rest, double *values, int most) {
  int count = 0;
  for (fg_span field; count < most && fg_inp_next_field(rest, &field); count++)
    if (!read_real(field, &values[count])) fg_inp_refuse_field(in, field, "a finite number");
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

fg_index fg_inp_scan_tag(fg_scanner *in, fg_inp_pass *pass, fg_space space, fg_span field) {
  const fg_span text = fg_span_trim(field);
  int64_t number = 0;
  if (text.length > 0 && !fg_inp_read_whole(text, &number))
    fg_inp_refuse_field(in, text, "a whole number");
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
  if (!fg_inp_read_whole(text, &number)) {
    const bool is_real =
        read_real(text, &real) && text.length > 0 && !memchr(text.first, '"', (size_t)text.length);
    if (pass->keyword->kind != FG_INP_CONSTANTS) {
      if (text.length > 0 && *text.first == '<') fg_inp_refuse_field(in, text, "a number or a set");
      if (is_real && (memchr(text.first, '.', (size_t)text.length) ||
                      memchr(text.first, ' ', (size_t)text.length)))
        fg_inp_pin(in, pass, "a number of a node or an element is not written as a whole number");
      entry.set = fg_inp_set_called(in, pass->deck, (int)space, entry.scope, text);
      if (entry.set != FG_NONE && !fg_inp_set_at(pass->deck, entry.set)->is_defined &&
          ends_in_number(text))
        fg_inp_pin(in, pass, "a number belongs to an instance that the deck has not defined");
      return entry;
    }
    if (!is_real) fg_inp_refuse_field(in, text, "a number");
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

void fg_inp_add_entry(fg_scanner *in, fg_inp_pass *pass, fg_list *list, fg_index owner,
                      fg_inp_entry entry) {
  entry.owner = owner;
  if (pass->is_reading && owner != FG_NONE && (entry.set != FG_NONE || entry.last > 0))
    fg_inp_add(in, pass->deck, list, &entry, sizeof entry);
}

void fg_inp_couple(fg_scanner *in, fg_inp_pass *pass, fg_inp_entry entry) {
  fg_inp_add_entry(in, pass, &pass->deck->couplings, pass->coupling, entry);
}
