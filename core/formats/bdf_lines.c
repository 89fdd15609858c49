/* Joins lines of small, large and free fields into cards, and carries out replication. */
#include "formats/bdf.h"

enum { MOST_REPLICAS = 1000000 }; /* fields that replication may make in one file */

/* ---- One line ---- */

typedef struct line {
  fg_span head, rest; /* the first field, and all that follows it up to any comment */
  bool is_free, has_tabs, continues;
} line;

static fg_span take(fg_span *rest, int length) {
  const fg_span taken = {rest->first, length};
  *rest = (fg_span){rest->first + length, rest->length - length};
  return taken;
}

/* A tab leads to the next multiple of eight columns. */
static fg_span take_columns(line *from, int width) {
  int length = from->has_tabs ? 0 : FG_MIN(width, from->rest.length);
  for (int column = length; column < width && length < from->rest.length; length++)
    column += from->rest.first[length] == '\t' ? FG_BDF_SMALL - column % FG_BDF_SMALL : 1;
  return take(&from->rest, length);
}

/* After the last cell, the rest has no `first`. */
static fg_span take_to_comma(line *from) {
  const char *comma = memchr(from->rest.first, ',', (size_t)from->rest.length);
  const fg_span cell =
      take(&from->rest, comma ? (int)(comma - from->rest.first) : from->rest.length);
  if (comma)
    take(&from->rest, 1);
  else
    from->rest.first = NULL;
  return cell;
}

/* Passes comments and blank lines, and then one line. False at the end of the file. */
static bool scan_line(fg_scanner *in, line *found) {
  while (fg_scan_left(in) > 0) {
    const fg_span text = fg_bdf_uncommented(fg_scan_line(in));
    if (fg_span_trim(text).length == 0) continue;
    *found = (line){.rest = text,
                    .is_free = memchr(text.first, ',', (size_t)FG_MIN(text.length, FG_BDF_COLUMNS)),
                    .has_tabs = memchr(text.first, '\t', (size_t)text.length)};
    line fixed = *found;
    const fg_span start = fg_span_trim(take_columns(&fixed, FG_BDF_SMALL));
    if (!found->is_free) *found = fixed;
    found->head = found->is_free ? fg_span_trim(take_to_comma(found)) : start;
    found->continues =
        start.length == 0 || *start.first == '+' || *start.first == '*' || *start.first == ',';
    return true;
  }
  return false;
}

static void add_field(fg_bdf_reader *reader, fg_bdf_card *card, fg_span cell, int width) {
  fg_bdf_field *field = fg_list_extend(&card->fields, &reader->pool, 1, sizeof *field);
  if (!field) return;
  *field = (fg_bdf_field){fg_span_trim(cell), cell, width};
  card->replicates |=
      field->text.length > 0 && (*field->text.first == '=' || *field->text.first == '*');
}

static void pad_fields(fg_bdf_reader *reader, fg_bdf_card *card, int multiple) {
  while (card->fields.count % multiple != 0 && !reader->pool.failed)
    add_field(reader, card, (fg_span){"", 0}, 0);
}

/* Returns the continuation mark. Programs differ on what fields past a full line mean. */
static fg_span add_free_fields(fg_bdf_reader *reader, fg_bdf_card *card, line *from, int full) {
  double number;
  for (int k = 0; from->rest.first; k++) {
    const fg_span cell = take_to_comma(from), text = fg_span_trim(cell);
    const bool is_last = !from->rest.first || fg_span_trim(from->rest).length == 0;
    if (k >= full && text.length == 0) continue;
    const bool has_plus = text.length > 0 && *text.first == '+';
    if (is_last && (k >= full || has_plus) &&
        ((k == full && has_plus) || !fg_bdf_real(text, &number)))
      return text;
    if (k >= full) card->obstacle = "has more than ten fields on a line";
    add_field(reader, card, cell, 0);
  }
  return (fg_span){"", 0};
}

/* What a continuation mark is matched by: all but its first letter. */
static fg_span name_in(fg_span mark) {
  return mark.length > 0 ? fg_span_trim((fg_span){mark.first + 1, mark.length - 1}) : mark;
}

/* Returns the name of the continuation that the line asks for. */
static fg_span add_fields(fg_bdf_reader *reader, fg_bdf_card *card, line from) {
  const bool is_large =
      from.head.length > 0 &&
      (from.continues ? *from.head.first == '*'
                      : memchr(from.head.first, '*', (size_t)from.head.length) != NULL);
  const int width = is_large ? FG_BDF_LARGE : FG_BDF_SMALL, full = FG_BDF_ROW / (1 + is_large);
  pad_fields(reader, card, full);
  const fg_offset before = card->fields.count;
  if (from.is_free) {
    const fg_span mark = add_free_fields(reader, card, &from, full);
    if (card->fields.count == before) add_field(reader, card, (fg_span){"", 0}, 0);
    return name_in(mark);
  }
  for (int k = 0; k == 0 || (k < full && from.rest.length > 0); k++)
    add_field(reader, card, take_columns(&from, width), width);
  return name_in(fg_span_trim(take_columns(&from, FG_BDF_SMALL)));
}

/* ---- Continuations that do not follow their cards ---- */

static void index_continuations(fg_bdf_reader *reader) {
  fg_scanner in = *reader->in;
  fg_bdf_card scratch = {0};
  if (reader->marks.pool) return;
  reader->marks.pool = reader->continuations.pool = &reader->pool;
  in.at = 0;
  line found;
  for (size_t begin = 0; !reader->pool.failed && scan_line(&in, &found); begin = in.at) {
    scratch.fields.count = 0;
    const fg_span mark = add_fields(reader, &scratch, found), name = name_in(found.head);
    if (mark.length > 0) fg_map_enter(&reader->marks, fg_name_key(mark), 0);
    if (!found.continues || name.length == 0) continue;
    size_t *offset = fg_list_extend(&reader->offsets, &reader->pool, 1, sizeof *offset);
    if (!offset) return;
    *offset = begin;
    fg_map_enter(&reader->continuations, fg_name_key(name), (fg_index)reader->offsets.count - 1);
  }
}

/* Does some other card ask for this continuation? If none does, its name is idle. */
static bool is_astray(fg_bdf_reader *reader, fg_span name, fg_span wanted) {
  if (name.length == 0 || fg_span_equals(name, wanted)) return false;
  index_continuations(reader);
  return fg_map_find(&reader->marks, fg_name_key(name)) != FG_NONE;
}

static void fetch_continuations(fg_bdf_reader *reader, fg_bdf_card *card, fg_span wanted) {
  while (wanted.length > 0 && !reader->pool.failed) {
    index_continuations(reader);
    const fg_index place = fg_map_find(&reader->continuations, fg_name_key(wanted));
    if (place == FG_NONE) return;
    size_t *offset = (size_t *)reader->offsets.items + place;
    fg_scanner there = *reader->in;
    line found;
    there.at = *offset;
    *offset = 0;
    if (there.at == 0 || !scan_line(&there, &found)) return;
    card->obstacle = "is continued elsewhere in the file";
    wanted = add_fields(reader, card, found);
  }
}

/* ---- A card ---- */

static void name_card(fg_bdf_card *card, fg_span head) {
  int length = 0;
  memset(card->name, 0, sizeof card->name);
  for (; length < FG_MIN(head.length, FG_BDF_SMALL); length++) {
    const char letter = head.first[length];
    if (letter == '*' || fg_is_space(letter)) break;
    card->name[length] = (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
  }
  take(&head, length);
  card->is_garbled = head.length > 0 && !fg_span_is(fg_span_trim(head), "*");
}

/* A continuation with both commas and data in fixed fields. */
static bool is_mixed(line found) {
  const fg_span head = found.head;
  return found.is_free && head.length > 0 &&
         (head.length > FG_BDF_SMALL || (*head.first != '+' && *head.first != '*'));
}

/* Cards that hold text instead of fields. */
static const char free_texts[] = "DEQATN|ADAPT|OUTPUT|OUTRCV|MONPNT1|MONPNT2|MONPNT3|MONDSP1";

/* False if the line is a continuation that belongs elsewhere. */
static bool read_card(fg_bdf_reader *reader, fg_bdf_card *card) {
  fg_scanner *in = reader->in;
  line found;
  *card = (fg_bdf_card){.fields = {card->fields.items, 0, card->fields.room}, .begin = in->at};
  if (!scan_line(in, &found)) return false;
  if (found.continues && is_astray(reader, name_in(found.head), (fg_span){"", 0})) return false;
  name_card(card, found.head);
  fg_span wanted = add_fields(reader, card, found);
  card->end = in->at;
  while (!reader->pool.failed && scan_line(in, &found) && found.continues &&
         !is_astray(reader, name_in(found.head), wanted)) {
    card->is_garbled |= is_mixed(found);
    wanted = add_fields(reader, card, found);
    card->end = in->at;
  }
  in->at = card->end;
  if (in->bytes.first[card->end - 1] == '\n') card->end--;
  if (in->bytes.first[card->end - 1] == '\r') card->end--;
  fetch_continuations(reader, card, wanted);
  if ((card->is_garbled || card->replicates) &&
      fg_bdf_is_among(fg_span_of(card->name), fg_span_of(free_texts)))
    card->is_garbled = card->replicates = false;
  card->replicates |= card->name[0] == '=';
  return true;
}

/* ---- Replication ---- */

/* The number in "*2", "*(2)", "=2" or "=(2)". */
static fg_span operand(fg_span text) {
  take(&text, 1);
  if (text.length >= 2 && *text.first == '(' && text.first[text.length - 1] == ')')
    text = (fg_span){text.first + 1, text.length - 2};
  return fg_span_trim(text);
}

static fg_span increased(fg_bdf_reader *reader, fg_span text, fg_span by) {
  char *sum = fg_take(&reader->pool, FG_NUMBER_SIZE + 1, 1), *end = sum;
  int64_t whole[2];
  double real[2] = {0};
  if (!sum) return text;
  if (fg_bdf_integer(text, &whole[0]) && fg_bdf_integer(by, &whole[1]))
    end = fg_print_integer(sum, whole[0] + whole[1]);
  else if ((text.length == 0 || fg_bdf_real(text, &real[0])) && fg_bdf_real(by, &real[1]))
    end += fg_format(sum, FG_NUMBER_SIZE + 1, "%.15E", real[0] + real[1]);
  else
    fg_scan_fail(reader->in, "cannot add \"%.*s\" to the \"%.*s\" of the card before", by.length,
                 by.first, text.length, text.first);
  return (fg_span){sum, (int)(end - sum)};
}

static void replicate(fg_bdf_reader *reader) {
  const fg_bdf_card *rule = &reader->replicator;
  fg_bdf_card *card = &reader->card;
  reader->replicas += 1 + rule->fields.count;
  if (reader->replicas > MOST_REPLICAS)
    fg_scan_fail(reader->in, "replication makes more than %d fields", MOST_REPLICAS);
  if (rule->name[0] != '=') memcpy(card->name, rule->name, sizeof card->name);
  card->obstacle = "is made by replication";
  for (fg_offset k = 0; k < rule->fields.count; k++) {
    const fg_span text = fg_bdf_text(rule, k);
    if (fg_span_is(text, "==")) return;
    if (k == card->fields.count) add_field(reader, card, (fg_span){"", 0}, 0);
    if (reader->pool.failed) return;
    fg_span *field = &((fg_bdf_field *)card->fields.items)[k].text;
    if (text.length > 0 && *text.first == '*')
      *field = increased(reader, *field, operand(text));
    else if (!fg_span_is(text, "="))
      *field = text;
  }
  if (strcmp(rule->name, "==") != 0) card->fields.count = rule->fields.count;
}

static void swap(fg_bdf_card *a, fg_bdf_card *b) {
  const fg_bdf_card first = *a;
  *a = *b;
  *b = first;
}

int fg_bdf_read(fg_bdf_reader *reader) {
  fg_bdf_card *next = &reader->next;
  int64_t count = 1;
  const bool found = read_card(reader, next);
  if (!fg_scan_check(reader->in, &reader->pool) || !found) return 0;
  if (!next->replicates) {
    swap(next, &reader->card);
    reader->replicator.replicates = false;
    return 1;
  }
  reader->card.begin = next->begin;
  reader->card.end = next->end;
  if (next->name[0] != '=' || !fg_bdf_integer(operand(fg_span_of(next->name)), &count))
    swap(next, &reader->replicator);
  return (int)count;
}

const fg_bdf_card *fg_bdf_take(fg_bdf_reader *reader) {
  if (reader->replicator.replicates)
    replicate(reader);
  else if (reader->next.replicates && reader->next.begin == reader->card.begin)
    fg_scan_fail(reader->in, "a count of repeats must follow a line that replicates");
  fg_scan_check(reader->in, &reader->pool);
  return &reader->card;
}
