/* Nastran decks: their sections and includes, and the passes over them.
 *
 * Cards come in any order, so a survey first finds what others depend on. A deck that is not wholly
 * understood keeps its tags, and gets its order as SEQGP cards, as from Everstine's BANDIT. */
#include "formats/bdf.h"

#include <limits.h>

static bool starts_with_word(fg_span text, const char *word) {
  const int length = (int)strlen(word);
  if (text.length < length || fg_lower(*text.first) != fg_lower(*word)) return false;
  const int next = text.length > length ? fg_lower(text.first[length]) : ' ';
  return (next < 'a' || next > 'z') && fg_span_is((fg_span){text.first, length}, word);
}

static fg_span after_word(fg_span text, const char *word) {
  const int length = (int)strlen(word);
  return fg_span_trim((fg_span){text.first + length, text.length - length});
}

/* ---- One pass ---- */

static void walk_file(fg_bdf_walk *walk, fg_scanner *in);

/* A name in quotes may go on over several lines. */
static fg_span scan_path(fg_scanner *in, fg_span text, char path[PATH_MAX]) {
  if (text.length == 0 || (*text.first != '\'' && *text.first != '"'))
    return fg_span_trim(fg_bdf_uncommented(text));
  const char quote = *text.first;
  int length = 0;
  for (text = after_word(text, "'");; text = fg_span_trim(fg_scan_line(in))) {
    const char *close = memchr(text.first, quote, (size_t)text.length);
    const int more = close ? (int)(close - text.first) : text.length;
    if (more >= PATH_MAX - length || (!close && fg_scan_left(in) == 0)) {
      fg_scan_fail(in, "the name of the included file has no closing quote");
      break;
    }
    memcpy(path + length, text.first, (size_t)more);
    length += more;
    if (close) break;
  }
  return fg_span_trim((fg_span){path, length});
}

/* A copy keeps the INCLUDE, and takes nothing from the file. */
static void walk_included(fg_bdf_walk *walk, fg_span line) {
  fg_scanner *in = walk->in, included;
  char room[PATH_MAX];
  const fg_span path = scan_path(in, after_word(line, "INCLUDE"), room);
  const size_t next = in->at;
  in->at = fg_scan_offset(in, line.first);
  if (fg_scan_ok(in) && fg_scan_include(in, path, &included)) {
    included.copier = NULL;
    walk_file(walk, &included);
    if (in->copier && *path.first != '/')
      fg_warn(&in->document->warnings,
              "the deck includes files by relative names: keep the output in the input's folder");
  }
  in->at = next;
  walk->in = in;
}

static void walk_cards(fg_bdf_walk *walk, fg_bdf_reader *reader) {
  fg_scanner *in = walk->in;
  const size_t begin = in->at;
  const int count = fg_bdf_read(reader);
  const size_t next = in->at;
  in->at = begin;
  for (int k = 0; k < count && fg_scan_ok(in); k++) {
    const fg_bdf_card *card = fg_bdf_take(reader);
    in->place = card->name;
    if (walk->job != FG_BDF_SCAN)
      fg_bdf_survey_card(walk, card);
    else if (!fg_bdf_orders(in->copier) || strcmp(card->name, "SEQGP") != 0)
      fg_bdf_scan_card(walk, card);
    else if (fg_copy_replace(in, begin, next))
      fg_warn(&in->document->warnings, "the new order replaces that of the deck's SEQGP cards");
    in->place = NULL;
  }
  in->at = next;
}

static void begin_bulk(fg_bdf_walk *walk, fg_span text) {
  const fg_span rest = after_word(text, "BEGIN");
  walk->section = FG_BDF_BULK;
  if (rest.length == 0 || fg_span_is(rest, "BULK")) return;
  walk->in->at = fg_scan_offset(walk->in, text.first);
  fg_scan_fail(walk->in,
               "\"%.*s\" starts a part with numbers of its own, such as a superelement; give each "
               "part as a file by itself",
               text.length, text.first);
}

static void walk_line(fg_bdf_walk *walk, fg_bdf_reader *reader) {
  fg_scanner *in = walk->in;
  const size_t begin = in->at;
  const fg_span whole = fg_scan_line(in), line = fg_span_trim(whole);
  const fg_span text = fg_span_trim(
      fg_bdf_uncommented((fg_span){whole.first, FG_MIN(whole.length, FG_BDF_COLUMNS)}));
  if (line.length == 0) return;
  if (*line.first == '$') {
    walk->building.run++;
    if (walk->job == FG_BDF_SURVEY) fg_bdf_survey_comment(walk, line);
  } else if (starts_with_word(text, "INCLUDE")) {
    walk_included(walk, line);
  } else if (starts_with_word(text, "BEGIN")) {
    begin_bulk(walk, text);
  } else if (walk->section == FG_BDF_BULK && starts_with_word(text, "ENDDATA")) {
    walk->section = FG_BDF_ENDED;
  } else {
    in->at = begin;
    if (walk->section == FG_BDF_BULK)
      walk_cards(walk, reader);
    else
      fg_bdf_scan_control(walk);
  }
}

static void walk_file(fg_bdf_walk *walk, fg_scanner *in) {
  fg_bdf_reader reader = {.in = in};
  walk->in = in;
  walk->allowance += FG_BDF_RANGE_ALLOWANCE * (fg_offset)in->bytes.size;
  while (fg_scan_ok(in) && fg_scan_left(in) > 0 && walk->section != FG_BDF_ENDED) {
    walk_line(walk, &reader);
    if (in->depth == 0 && walk->section == FG_BDF_BULK) walk->last_place = in->at;
  }
  fg_pool_free(&reader.pool);
}

/* A file with neither CEND nor BEGIN BULK is all bulk data. */
static void start_section(fg_bdf_walk *walk, fg_scanner in) {
  walk->section = FG_BDF_BULK;
  while (fg_scan_left(&in) > 0 && walk->section == FG_BDF_BULK) {
    const fg_span line = fg_span_trim(fg_scan_line(&in));
    if (starts_with_word(line, "CEND")) walk->section = FG_BDF_EXECUTIVE;
    if (starts_with_word(line, "BEGIN")) walk->section = FG_BDF_CASES;
  }
}

/* ---- What a copy adds ---- */

static void put_sequence(const fg_renaming *names, fg_bdf_printer *printer, fg_pool *pool) {
  fg_index *point = fg_take(pool, names->count, sizeof *point);
  for (fg_index k = 0; point && k < names->count; k++) point[names->fresh[k] - 1] = names->old[k];
  if (names->old[names->count - 1] > FG_BDF_HIGHEST) printer->width = FG_BDF_LARGE;
  for (fg_index k = 0; point && k < names->count; k++) {
    if (k % (FG_BDF_ROW / 2) == 0) fg_bdf_begin(printer, "SEQGP");
    fg_bdf_put_integer(printer, point[k]);
    fg_bdf_put_integer(printer, k + 1);
    if ((k + 1) % (FG_BDF_ROW / 2) == 0 || k + 1 == names->count)
      fg_put_text(printer->out, printer->line_end);
  }
}

static void warn_of_order(const fg_bdf_walk *walk) {
  const fg_bdf_deck *deck = walk->deck;
  fg_document *document = walk->in->document;
  if (document->keeps_tags)
    fg_warn(&document->warnings,
            "%s; so the deck keeps all its numbers, and gets the order as SEQGP cards",
            deck->cause);
  else if (deck->comments_on_tags)
    fg_warn(&document->warnings, "the $HMMOVE comments still have the old numbers of the elements");
  if (deck->goes_by_position)
    fg_warn(&document->warnings, "a matrix from DMI cards, DMAP, a file or a restart is not "
                                 "reordered; check whether its rows go by the grids' sequence");
}

static void add_cards(fg_bdf_walk *walk) {
  fg_scanner *in = walk->in;
  const fg_output *additions = in->copier->additions;
  const bool orders = fg_bdf_orders(in->copier), has_parts = additions && additions->part;
  const size_t at = walk->last_place;
  if (orders) warn_of_order(walk);
  if (orders && walk->deck->includes_sequence)
    fg_scan_fail(in, "an included file has SEQGP cards, which would undo the order; remove them");
  if (!has_parts && !(orders && in->document->keeps_tags)) return;
  if (at == 0) fg_scan_fail(in, "all the bulk data is in an included file; give that file instead");
  fg_bdf_printer printer = {
      .out = fg_copy_replace(in, at, at), .line_end = walk->line_end, .width = FG_BDF_SMALL};
  if (!printer.out) return;
  if (at > 0 && in->bytes.first[at - 1] != '\n') fg_put_text(printer.out, walk->line_end);
  if (has_parts)
    fg_scan_adopt(
        in, fg_bdf_put_parts(additions, walk->deck->highest_set, &printer, in->outcome->context));
  if (orders && in->document->keeps_tags)
    put_sequence(&in->copier->names[FG_NODES], &printer, &walk->pool);
}

/* ---- The passes ---- */

static void walk_deck(fg_scanner *in, int job) {
  const char *newline = memchr(in->bytes.first, '\n', in->bytes.size);
  const bool has_returns = newline && newline > in->bytes.first && newline[-1] == '\r';
  fg_bdf_walk walk = {.deck = in->document->state,
                      .job = job,
                      .line_end = has_returns ? "\r\n" : "\n",
                      .allowance = FG_BDF_FREE_ALLOWANCE};
  walk.building.properties.pool = walk.building.stand_ins.pool = &walk.pool;
  start_section(&walk, *in);
  walk_file(&walk, in);
  if (in->copier) add_cards(&walk);
  fg_scan_check(in, &walk.pool);
  fg_scan_check(in, &in->document->pool);
  fg_pool_free(&walk.pool);
}

static void survey(const fg_scanner *in, int job) {
  fg_scanner ahead = *in;
  ahead.builder = NULL;
  walk_deck(&ahead, job);
  in->outcome->includes = 0;
}

static void scan_deck(fg_scanner *in) {
  fg_pool *pool = &in->document->pool;
  if (in->builder) {
    fg_bdf_deck *deck = in->document->state = fg_take_zeroed(pool, 1, sizeof *deck);
    if (!fg_scan_check(in, pool)) return;
    deck->rules.pool = deck->set_uses.pool = deck->name_of_item.pool = pool;
    deck->systems.system_of_number.pool = deck->systems.grid_of_tag.pool = pool;
    fg_bdf_index_rules(&deck->rules);
    survey(in, FG_BDF_SURVEY);
    if (deck->systems.need_grids || !deck->has_elements) survey(in, FG_BDF_SURVEY_GRIDS);
  }
  walk_deck(in, FG_BDF_SCAN);
  const fg_bdf_deck *deck = in->document->state;
  if (in->builder && in->builder->element_tags.count == 0 && deck->unread[0])
    fg_scan_fail(in, "the deck's elements, such as %s, are of no kind that can be read",
                 deck->unread);
}

/* For decks with some other extension, such as .dat. */
static bool recognise_deck(fg_bytes bytes) {
  enum { LOOKED_AT = 1 << 16 }; /* bytes: control sections are short */
  fg_outcome outcome = {0};
  fg_scanner in = {.bytes = {bytes.first, FG_MIN(bytes.size, LOOKED_AT)}, .outcome = &outcome};
  while (fg_scan_left(&in) > 0)
    if (starts_with_word(fg_span_trim(fg_scan_line(&in)), "BEGIN BULK")) return true;
  return false;
}

const fg_file_format fg_bdf_format = {.name = "bdf",
                                      .extensions = "bdf|nas",
                                      .holds = FG_HOLDS_GROUPS | FG_HOLDS_NAMES | FG_HOLDS_PARTS,
                                      .recognise = recognise_deck,
                                      .scan = scan_deck,
                                      .write = fg_bdf_write};
