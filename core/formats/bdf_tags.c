/* Finds the tags in a card by its pattern (bdf_cards.c). A copy changes them where they stand; only
 * a card with a range is written anew. */
#include "formats/bdf.h"

void fg_bdf_keep_tags(fg_bdf_walk *walk, const char *format, ...) {
  const fg_scanner *in = walk->in;
  char what[sizeof walk->deck->cause / 2];
  if (!in->builder || walk->deck->cause[0]) return;
  va_list arguments;
  va_start(arguments, format);
  fg_format_list(what, sizeof what, format, arguments);
  va_end(arguments);
  fg_format(walk->deck->cause, sizeof walk->deck->cause, "line %zu%s%s: %s",
            fg_bytes_line(in->bytes, in->at), in->name ? " of " : "", in->name ? in->name : "",
            what);
  in->document->keeps_tags = true;
}

bool fg_bdf_renumbers(const fg_bdf_walk *walk) {
  return fg_bdf_orders(walk->in->copier) && !walk->in->document->keeps_tags;
}

static void append(fg_bdf_walk *walk, fg_list *list, fg_tag tag) {
  fg_tag *added = fg_list_extend(list, &walk->pool, 1, sizeof tag);
  if (added) *added = tag;
}

/* ---- Ranges ---- */

static bool afford(fg_bdf_walk *walk, int64_t numbers) {
  if (numbers > walk->allowance) return false;
  walk->allowance -= numbers;
  return true;
}

static void fail_for_ranges(fg_bdf_walk *walk) {
  fg_scan_fail(walk->in, "the ranges stand for too many numbers, for a file of this size");
}

void fg_bdf_list_range(fg_bdf_walk *walk, fg_space space, fg_bdf_range range) {
  const fg_renaming *names = &walk->in->copier->names[space];
  if (range.first == range.last) {
    append(walk, &walk->listed, fg_renamed(names, (fg_tag)range.first));
    return;
  }
  const fg_index begin = fg_renaming_place(names, (fg_tag)range.first),
                 end = fg_renaming_place(names, (fg_tag)range.last + 1);
  if (!afford(walk, end - begin)) fail_for_ranges(walk);
  for (fg_index k = begin; k < end && fg_scan_ok(walk->in); k++)
    if ((names->old[k] - range.first) % range.step == 0)
      append(walk, &walk->listed, (fg_tag)names->fresh[k]);
}

bool fg_bdf_listed_run(const fg_bdf_walk *walk, fg_space space, fg_bdf_range *run) {
  const fg_renaming *names = &walk->in->copier->names[space];
  const fg_tag *tags = walk->listed.items;
  const int64_t past = names->count > 0 ? FG_MAX(names->old[names->count - 1], names->count) : 0;
  *run = (fg_bdf_range){past + 1, past + 2, 1};
  for (fg_offset k = 0; k < walk->listed.count; k++) {
    run->first = k == 0 ? (int64_t)tags[k] : FG_MIN(run->first, (int64_t)tags[k]);
    run->last = k == 0 ? (int64_t)tags[k] : FG_MAX(run->last, (int64_t)tags[k]);
  }
  return walk->listed.count == 0 ||
         (walk->listed.count > 1 && run->last - run->first + 1 == walk->listed.count);
}

void fg_bdf_add_members(fg_bdf_walk *walk, fg_index group, fg_space space, fg_bdf_range range) {
  if (group == FG_NONE) return;
  if (!afford(walk, (range.last - range.first) / range.step)) {
    fg_warn(&walk->in->document->warnings,
            "a set's range %" PRId64 " THRU %" PRId64 " is too wide, and is left out of its group",
            range.first, range.last);
    return;
  }
  for (int64_t tag = range.first; tag <= range.last; tag += range.step)
    fg_build_member(walk->in, group, space, (fg_tag)tag);
}

/* ---- Single fields ---- */

typedef struct scan {
  fg_bdf_walk *walk;
  const fg_bdf_card *card;
  const char *pattern;
  fg_index group;
  bool in_place; /* is it a copy that changes the fields where they stand? */
} scan;

static fg_space space_of(char letter) {
  return letter == 'E' || letter == 'e' || letter == 'L' || letter == 'H' || letter == 'T'
             ? FG_ELEMENTS
             : FG_NODES;
}

static void reject(const scan *s, fg_offset field) {
  const fg_span text = fg_bdf_text(s->card, field);
  fg_bdf_keep_tags(s->walk, "\"%.*s\" is not understood in a %s card", text.length, text.first,
                   s->card->name);
}

static bool tag_at(const fg_bdf_card *card, fg_offset field, int64_t *tag) {
  return fg_bdf_integer(fg_bdf_text(card, field), tag) && *tag > 0 && *tag <= FG_HIGHEST_TAG;
}

static void overwrite(const scan *s, fg_offset k, fg_tag tag) {
  fg_scanner *in = s->walk->in;
  const fg_bdf_field *field = (const fg_bdf_field *)s->card->fields.items + k;
  const fg_span cell = field->width || field->text.length == 0 ? field->cell : field->text;
  const size_t begin = fg_scan_offset(in, cell.first);
  if (field->width == FG_BDF_SMALL && tag > FG_BDF_HIGHEST)
    fg_scan_fail(in, "the number " FG_TAG " does not fit a field of eight columns", tag);
  fg_sink *out = fg_copy_replace(in, begin, begin + (size_t)cell.length);
  if (!out) return;
  const bool is_right = cell.length == field->width && field->text.length > 0 &&
                        !fg_is_space(cell.first[cell.length - 1]) && fg_is_space(*cell.first);
  if (!field->width) {
    fg_put_integer(out, (int64_t)tag);
  } else if (!memchr(cell.first, '\t', (size_t)cell.length)) {
    fg_put_in_field(out, (int64_t)tag, is_right ? cell.length : -cell.length);
  } else if (field->width == FG_BDF_SMALL && tag <= FG_BDF_HIGHEST / 10) {
    fg_put_integer(out, (int64_t)tag);
    fg_put_letter(out, '\t');
  } else {
    fg_put_in_field(out, (int64_t)tag, -field->width);
  }
}

static void require_changeable(const scan *s) {
  const char *obstacle = s->walk->in->depth > 0 ? "is in an included file" : s->card->obstacle;
  if (obstacle) fg_bdf_keep_tags(s->walk, "a %s card %s", s->card->name, obstacle);
}

static void note_tag(const scan *s, fg_offset field, char letter, fg_tag tag) {
  fg_scanner *in = s->walk->in;
  require_changeable(s);
  if (letter == 's' || letter == 'w' || (letter == 'E' && field > 0))
    fg_build_other(in, space_of(letter), tag);
  const fg_tag fresh = s->in_place ? fg_new_tag(in, space_of(letter), tag) : tag;
  if (fresh != tag) overwrite(s, field, fresh);
}

/* An element with a blank property has the one of its own number, which is about to change. */
static void spell_out_property(const scan *s, fg_offset field) {
  int64_t own;
  if (s->in_place && s->walk->deck->has_properties && tag_at(s->card, 0, &own) &&
      fg_new_tag(s->walk->in, FG_ELEMENTS, (fg_tag)own) != (fg_tag)own)
    overwrite(s, field, (fg_tag)own);
}

static void scan_field(const scan *s, fg_offset field, char letter) {
  const fg_span text = fg_bdf_text(s->card, field);
  int64_t tag = 0;
  double real;
  if (letter == 'p' && text.length == 0 && field + 1 < s->card->fields.count)
    spell_out_property(s, field);
  if (letter == '.' || letter == 'p' || letter == 'P') return;
  const bool is_whole = text.length == 0 || fg_bdf_integer(text, &tag);
  bool is_sound = is_whole && tag <= FG_HIGHEST_TAG;
  switch (letter) {
  case '_': is_sound = text.length == 0; break;
  case 'z': is_sound = tag <= 0; break;
  case 'k': is_sound |= !is_whole && !fg_span_is(text, "THRU"); break;
  case 'o':
    is_sound = is_whole ? is_sound && (tag <= 0 || fg_bdf_text(s->card, field + 1).length == 0)
                        : fg_bdf_real(text, &real);
    break;
  default: break;
  }
  if (!is_sound) reject(s, field);
  if (!is_sound || tag < 0) tag = 0;
  if (tag > 0) note_tag(s, field, letter, (fg_tag)tag);
  if (letter == 'c' || letter == 'k' || letter == 's')
    append(s->walk, &s->walk->joined, (fg_tag)tag);
}

/* RBE3: a weight, components and grids, again and again; after "UM", grids and components in turn.
 */
static void scan_weighted(const scan *s, fg_offset field) {
  enum { WEIGHT, COMPONENTS, GRIDS, DEPENDENT, ITS_COMPONENTS } next = WEIGHT;
  for (; field < s->card->fields.count; field++) {
    const fg_span text = fg_bdf_text(s->card, field);
    int64_t whole;
    double real;
    if (text.length == 0) continue;
    if (fg_span_is(text, "ALPHA") || fg_span_is(text, "TREF")) return;
    if (fg_span_is(text, "UM")) {
      next = DEPENDENT;
    } else if (!fg_bdf_integer(text, &whole) && fg_bdf_real(text, &real)) {
      next = COMPONENTS;
    } else if (next == COMPONENTS || next == ITS_COMPONENTS) {
      next = next == COMPONENTS ? GRIDS : DEPENDENT;
    } else {
      scan_field(s, field, next == WEIGHT ? '_' : 'c');
      if (next == DEPENDENT) next = ITS_COMPONENTS;
    }
  }
}

/* ---- Lists ---- */

static fg_offset skip_blanks(const fg_bdf_card *card, fg_offset field) {
  while (field < card->fields.count && fg_bdf_text(card, field).length == 0) field++;
  return field;
}

/* Passes a word and the tag after it, if both come next. */
static bool pass_bound(const fg_bdf_card *card, fg_offset *field, const char *word, int64_t *tag) {
  const fg_offset after = skip_blanks(card, *field + 1);
  if (!fg_span_is(fg_bdf_text(card, *field), word) || !tag_at(card, after, tag)) return false;
  *field = skip_blanks(card, after + 1);
  return true;
}

/* Passes "a", "a THRU b" or "a THRU b BY c", if one comes next. */
static bool pass_range(const fg_bdf_card *card, fg_offset *field, fg_bdf_range *range) {
  if (!tag_at(card, *field, &range->first)) return false;
  fg_offset next = skip_blanks(card, *field + 1);
  int64_t last = range->first, step = 1;
  if (pass_bound(card, &next, "THRU", &last)) pass_bound(card, &next, "BY", &step);
  if (last < range->first || last > FG_HIGHEST_TAG || step < 1) return false;
  *range = (fg_bdf_range){range->first, last, step};
  *field = next;
  return true;
}

static void read_range(const scan *s, char letter, fg_bdf_range range) {
  fg_bdf_walk *walk = s->walk;
  require_changeable(s);
  fg_bdf_add_members(walk, s->group, space_of(letter), range);
  if (!walk->in->builder || (letter != 'C' && letter != 'S')) return;
  if (!afford(walk, (range.last - range.first) / range.step)) fail_for_ranges(walk);
  for (int64_t tag = range.first; tag <= range.last && fg_scan_ok(walk->in); tag += range.step)
    if (letter == 'C')
      append(walk, &walk->joined, (fg_tag)tag);
    else
      fg_build_other(walk->in, FG_NODES, (fg_tag)tag);
}

/* Returns the field after the list. Only an RBE2 has more there: reals. */
static fg_offset scan_list(const scan *s, fg_offset field, char letter, bool is_rewritten) {
  fg_bdf_range range;
  int64_t whole;
  double real;
  field = skip_blanks(s->card, field);
  for (fg_offset first = field; pass_range(s->card, &field, &range); first = field)
    if (is_rewritten)
      fg_bdf_list_range(s->walk, space_of(letter), range);
    else if (s->in_place)
      note_tag(s, first, letter, (fg_tag)range.first);
    else
      read_range(s, letter, range);
  for (fg_offset k = field; k < s->card->fields.count; k = skip_blanks(s->card, k + 1)) {
    const fg_span text = fg_bdf_text(s->card, k);
    if (fg_bdf_integer(text, &whole) ? whole != 0 : letter != 'C' || !fg_bdf_real(text, &real))
      reject(s, k);
  }
  return field;
}

/* ---- Writing a card anew ---- */

enum { PLOAD4_THRU = 6, PLOAD4_LAST = 7, PLOAD2_ELEMENTS = 6 };

static bool pload4_range(const scan *s, fg_bdf_range *range) {
  *range = (fg_bdf_range){.step = 1};
  return tag_at(s->card, 1, &range->first) && tag_at(s->card, PLOAD4_LAST, &range->last) &&
         range->first <= range->last;
}

/* Puts the fields from `field` up to `stop`, with any tags that the pattern has there changed. */
static void put_fields(const scan *s, fg_bdf_printer *printer, fg_offset field, fg_offset stop) {
  for (int64_t tag; field < stop; field++) {
    const char letter = (char)(field < (fg_offset)strlen(s->pattern) ? s->pattern[field] : '.');
    if (strchr("Eecn", letter) && tag_at(s->card, field, &tag))
      fg_bdf_put_integer(printer, (int64_t)fg_new_tag(s->walk->in, space_of(letter), (fg_tag)tag));
    else
      fg_bdf_put_text(printer, fg_bdf_text(s->card, field));
  }
}

/* The end of the fields that are not blank. */
static fg_offset last_filled(const fg_bdf_card *card) {
  fg_offset end = card->fields.count;
  while (end > 0 && fg_bdf_text(card, end - 1).length == 0) end--;
  return end;
}

/* Puts a card with some of the tags that are listed, or with a range instead. */
static void put_card(const scan *s, fg_bdf_printer *printer, fg_offset begin, fg_offset end,
                     const fg_bdf_range *run, fg_offset rest) {
  const fg_offset head = (fg_offset)strlen(s->pattern) - 1, stop = last_filled(s->card);
  const bool is_pload4 = s->pattern[head] == 'T';
  fg_bdf_begin(printer, s->card->name);
  put_fields(s, printer, 0, head);
  if (run) fg_bdf_put_integer(printer, run->first);
  for (fg_offset k = begin; k < end; k++)
    fg_bdf_put_integer(printer, (int64_t)((const fg_tag *)s->walk->listed.items)[k]);
  if (is_pload4) put_fields(s, printer, head + 1, PLOAD4_THRU);
  if (run) {
    fg_bdf_put_text(printer, fg_span_of("THRU"));
    fg_bdf_put_integer(printer, run->last);
  }
  for (int k = 0; k < 2 && is_pload4 && !run && rest < stop; k++)
    fg_bdf_put_text(printer, fg_span_of(""));
  put_fields(s, printer, rest, stop);
}

static int longest_field(const fg_bdf_card *card) {
  int longest = 0;
  for (fg_offset k = 0; k < card->fields.count; k++)
    longest = FG_MAX(longest, fg_bdf_text(card, k).length);
  return longest;
}

static int count_ranges(const fg_bdf_card *card) {
  int count = 0;
  for (fg_offset k = 0; k < card->fields.count; k++)
    count += fg_span_is(fg_bdf_text(card, k), "THRU");
  return count;
}

static void rewrite(const scan *s) {
  fg_bdf_walk *walk = s->walk;
  const fg_bdf_card *card = s->card;
  const fg_offset head = (fg_offset)strlen(s->pattern) - 1;
  const char letter = s->pattern[head];
  fg_bdf_range run;
  fg_offset rest = PLOAD4_LAST + 1, after_first = skip_blanks(card, head);
  walk->listed.count = 0;
  if (letter != 'T')
    rest = scan_list(s, head, letter, true);
  else if (pload4_range(s, &run))
    fg_bdf_list_range(walk, FG_ELEMENTS, run);
  const bool is_alone =
      letter == 'T' || (pass_range(card, &after_first, &run) && after_first == rest);
  const bool is_run =
      fg_bdf_listed_run(walk, space_of(letter), &run) && (is_alone || walk->listed.count == 0);
  const bool is_large = longest_field(card) > FG_BDF_SMALL || run.last > FG_BDF_HIGHEST;
  fg_bdf_printer printer = {.out = fg_copy_replace(walk->in, card->begin, card->end),
                            .line_end = walk->line_end,
                            .width = is_large ? FG_BDF_LARGE : FG_BDF_SMALL};
  if (!printer.out) return;
  const char *bytes = walk->in->bytes.first;
  const fg_offset count = is_run ? 0 : walk->listed.count;
  const fg_offset each = letter == 'T' ? 1 : letter == 'H' ? PLOAD2_ELEMENTS : count;
  fg_bdf_put_comments(&printer, bytes + card->begin, bytes + card->end);
  if (is_run) put_card(s, &printer, 0, 0, &run, rest);
  for (fg_offset k = 0; k < count; k += each) {
    if (k > 0) fg_put_text(printer.out, walk->line_end);
    put_card(s, &printer, k, FG_MIN(k + each, count), NULL, rest);
  }
}

/* ---- A card ---- */

static bool is_list(char letter) { return letter && strchr("NCSLHT", letter); }

static void scan_rest(const scan *s, fg_offset field, char letter) {
  fg_bdf_range range;
  if (letter == 'W')
    scan_weighted(s, field);
  else if (letter != 'T')
    scan_list(s, field, letter, false);
  else if (pload4_range(s, &range))
    require_changeable(s);
  else
    reject(s, PLOAD4_THRU);
}

void fg_bdf_scan_tags(fg_bdf_walk *walk, const fg_bdf_card *card, const char *pattern,
                      fg_index group) {
  const scan s = {walk, card, pattern, group, fg_bdf_renumbers(walk)};
  const char *last = pattern + strlen(pattern) - (*pattern != '\0'), *repeated = NULL;
  const bool has_list = is_list(*last), has_range = has_list && count_ranges(card) > 0;
  walk->joined.count = 0;
  if (has_range && longest_field(card) > FG_BDF_LARGE)
    fg_bdf_keep_tags(walk, "a %s card has a field of more than 16 letters", card->name);
  if (has_range && s.in_place) {
    rewrite(&s);
    pattern = "";
  }
  for (fg_offset field = 0; *pattern && field < card->fields.count; field++, pattern++) {
    if (*pattern == '(') repeated = ++pattern;
    if (*pattern == ')' && repeated) pattern = repeated;
    if (pattern == last && (has_list || *last == 'W'))
      scan_rest(&s, field, *pattern);
    else
      scan_field(&s, field, *pattern);
  }
  fg_scan_check(walk->in, &walk->pool);
}
