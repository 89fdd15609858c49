/* The executive and case control. A SET does not say what it lists: the requests that use it do. */
#include "formats/bdf.h"

/* Commands may be cut to four letters. These ask for output at a set of points, of elements, or of
 * something else. */
static const char *const requests[FG_SPACES + 1] = {
    [FG_NODES] = "DISPLACEMENTS|VECTOR|PRESSURE|VELOCITY|ACCELERATION|SPCFORCES|MPCFORCES|OLOAD|"
                 "GPFORCES|GPKE|THERMAL|NLLOAD|NONLINEAR|ENTHALPY|HDOT|OTEMP",
    [FG_ELEMENTS] = "STRESSES|ELSTRESSES|STRAINS|ELSTRAINS|FORCES|ELFORCES|NLSTRESSES|ESE|EKE|EDE|"
                    "FLUX|ELSUM",
    [FG_SPACES] = "OFREQUENCY|OTIME|OMODES|GPSTRESS|GPSTRAIN|STRFIELD|ELSDCON|GPSDCON"};

static const char selections[] =
    "SUBCASE|SUBCOM|SUBSEQ|SYMCOM|SYMSEQ|SYM|REPCASE|STEP|MODES|LOAD|LOADSET|DLOAD|CLOAD|DEFORM|"
    "SPC|MPC|SUPORT|SUPORT1|TEMPERATURE|METHOD|CMETHOD|FREQUENCY|TSTEP|TSTEPNL|NLPARM|IC|SDAMPING|"
    "RANDOM|TFL|NSM|STATSUB|BCSET|BGSET|DESOBJ|DESSUB|DESGLB|DRSPAN|MAXLINES|LINES|ECHO|K2GG|M2GG|"
    "B2GG|K42GG|K2PP|M2PP|B2PP|NONLINEAR|SURFACE|VOLUME";

static const char titles[] = "TITLE|SUBTITLE|LABEL|PTITLE|TCURVE|XTITLE|YTITLE|YTTITLE|YBTITLE";

static const char plot_settings[] =
    "PLOTTER|PLOT|FIND|AXES|VIEW|SCALE|CSCALE|PAPER|MAXIMUM|CONTOUR|CAMERA|XPAPER|YPAPER|XMIN|XMAX|"
    "YMIN|YMAX|YTMIN|YTMAX|YBMIN|YBMAX|XDIVISIONS|YDIVISIONS|CURVELINESYMBOL|UPPER|LOWER|LEFT|"
    "RIGHT|TLEFT|TRIGHT|BLEFT|BRIGHT|SURFACE|VOLUME";

static bool is_command(fg_span word, const char *commands) {
  enum { SHORTEST = 4 };
  for (fg_span command; *commands; commands += command.length + (commands[command.length] == '|')) {
    command = (fg_span){commands, (int)strcspn(commands, "|")};
    const int length = FG_MIN(FG_MAX(word.length, SHORTEST), command.length);
    if (fg_span_equals(word, (fg_span){commands, length})) return true;
  }
  return false;
}

/* ---- Words ---- */

typedef struct statement {
  const char *at, *end;
} statement;

static bool is_sign(char letter) { return letter && strchr("=()/", letter); }

/* A word, a number or a sign; empty at the end. Commas only part them. */
static fg_span next_word(statement *s) {
  while (s->at < s->end && (fg_is_space(*s->at) || *s->at == ',' || *s->at == '$'))
    if (*s->at++ == '$')
      while (s->at < s->end && *s->at != '\n') s->at++;
  const char *first = s->at;
  if (s->at < s->end && is_sign(*s->at)) return (fg_span){s->at++, 1};
  while (s->at < s->end && !fg_is_space(*s->at) && !is_sign(*s->at) && *s->at != ',' &&
         *s->at != '$')
    s->at++;
  return (fg_span){first, (int)(s->at - first)};
}

static bool accept(statement *s, const char *word) {
  statement ahead = *s;
  if (!fg_span_is(next_word(&ahead), word)) return false;
  *s = ahead;
  return true;
}

static bool is_tag(fg_span word, int64_t *tag) {
  return fg_bdf_integer(word, tag) && *tag > 0 && *tag <= FG_HIGHEST_TAG;
}

static int count_tags(statement s) {
  int count = 0;
  int64_t tag;
  for (fg_span word; (word = next_word(&s)).length > 0;) count += is_tag(word, &tag);
  return count;
}

/* Nastran reads 72 columns. A comma at the end of a line continues a statement, unless a title's.
 */
static statement scan_statement(fg_scanner *in) {
  statement whole = {fg_scan_here(in), fg_scan_here(in)};
  for (bool is_first = true, goes_on = true; goes_on && fg_scan_left(in) > 0; is_first = false) {
    const fg_span line = fg_scan_line(in), text = fg_span_trim(fg_bdf_uncommented(line));
    if (text.length == 0) continue;
    statement words = {text.first, text.first + text.length};
    const fg_span first = next_word(&words);
    if (fg_span_is(first, "BEGIN") && !is_first) {
      in->at = fg_scan_offset(in, line.first);
      break;
    }
    whole.end = words.end;
    goes_on = (whole.end[-1] == ',' || whole.end[-1] == '/') && !is_command(first, titles);
  }
  return whole;
}

/* ---- Statements that name tags ---- */

static void reject(fg_bdf_walk *walk, fg_span command) {
  fg_bdf_keep_tags(walk, "this use of %.*s is not understood", command.length, command.first);
}

static void require_own_file(fg_bdf_walk *walk, fg_span command) {
  if (walk->in->depth > 0)
    fg_bdf_keep_tags(walk, "%.*s is in an included file", command.length, command.first);
}

/* DISPLACEMENT(PRINT) = 10 */
static void scan_request(fg_bdf_walk *walk, fg_span command, statement s, fg_space space) {
  const int numbers = count_tags(s);
  fg_span last = command;
  int64_t set;
  for (fg_span word; (word = next_word(&s)).length > 0;) last = word;
  const bool has_set = is_tag(last, &set);
  if (numbers > has_set) reject(walk, command);
  if (has_set && walk->job == FG_BDF_SURVEY)
    fg_map_enter(&walk->deck->set_uses, fg_bdf_use_key(set, space), 0);
}

static bool pass_range(statement *s, fg_bdf_range *range) {
  statement ahead = *s;
  *range = (fg_bdf_range){.step = 1};
  if (!is_tag(next_word(&ahead), &range->first)) return false;
  range->last = range->first;
  if (accept(&ahead, "THRU") && !is_tag(next_word(&ahead), &range->last)) return false;
  if (range->last < range->first) return false;
  *s = ahead;
  return true;
}

/* Puts what is listed in place of `old`, which starts in some column. */
static void put_set(fg_bdf_walk *walk, fg_space space, statement old, int column, bool is_alone) {
  fg_scanner *in = walk->in;
  fg_bdf_range run;
  fg_sink *out = fg_copy_replace(in, fg_scan_offset(in, old.at), fg_scan_offset(in, old.end));
  if (!out) return;
  if (fg_bdf_listed_run(walk, space, &run) && (is_alone || walk->listed.count == 0)) {
    fg_put(out, " %" PRId64 " THRU %" PRId64, run.first, run.last);
    return;
  }
  for (fg_offset k = 0; k < walk->listed.count; k++) {
    char text[FG_NUMBER_SIZE] = " ";
    char *end = fg_print_integer(text + 1, (int64_t)((const fg_tag *)walk->listed.items)[k]);
    if (k + 1 < walk->listed.count) *end++ = ',';
    if (k > 0 && column + (end - text) > FG_BDF_COLUMNS) {
      fg_put_text(out, walk->line_end);
      column = 0;
    }
    fg_put_bytes(out, text, (size_t)(end - text));
    column += (int)(end - text);
  }
}

static void copy_set(fg_bdf_walk *walk, fg_space space, const char *begin, statement list) {
  const size_t at = fg_scan_offset(walk->in, begin);
  const fg_bdf_printer printer = {.out = fg_copy_replace(walk->in, at, at),
                                  .line_end = walk->line_end};
  int ranges = 0;
  if (printer.out) fg_bdf_put_comments(&printer, list.at, list.end);
  walk->listed.count = 0;
  fg_bdf_range range;
  for (statement s = list; pass_range(&s, &range); ranges++) fg_bdf_list_range(walk, space, range);
  if (fg_scan_check(walk->in, &walk->pool))
    put_set(walk, space, list, (int)(list.at - begin), ranges == 1);
}

/* SET 10 = 1, 5 THRU 9 */
static void scan_set(fg_bdf_walk *walk, fg_span command, const char *begin, statement s) {
  int64_t set = 0;
  int uses = 0;
  fg_space space = FG_SPACES;
  if (!is_tag(next_word(&s), &set)) reject(walk, command);
  accept(&s, "=");
  if (count_tags(s) == 0 || walk->job != FG_BDF_SCAN) return;
  for (fg_space use = FG_NODES; use <= FG_SPACES && walk->section == FG_BDF_CASES; use++)
    if (fg_map_find(&walk->deck->set_uses, fg_bdf_use_key(set, use)) != FG_NONE) {
      uses++;
      space = use;
    }
  if (uses != 1)
    fg_bdf_keep_tags(walk, "SET %" PRId64 " %s", set,
                     uses ? "is used for things of different kinds"
                          : "has no request that tells what it lists");
  if (uses != 1 || space == FG_SPACES) return;
  require_own_file(walk, command);
  if (fg_bdf_renumbers(walk)) copy_set(walk, space, begin, s);
  char name[2 * FG_NUMBER_SIZE];
  fg_format(name, sizeof name, "SET_%" PRId64, set);
  const fg_index group = fg_build_group(walk->in, FG_NONE, 0, fg_span_of(name));
  for (fg_bdf_range range; pass_range(&s, &range);) fg_bdf_add_members(walk, group, space, range);
  if (next_word(&s).length > 0) reject(walk, command);
}

/* XYPLOT DISP RESPONSE 1 / 12(T3), 14(T3). Its lines must have room for the longest tags. */
static void scan_curves(fg_bdf_walk *walk, fg_span command, const char *begin, statement s) {
  fg_space space = FG_SPACES;
  fg_span word;
  while ((word = next_word(&s)).length > 0 && !fg_span_is(word, "/"))
    for (fg_space kind = FG_NODES; kind < FG_SPACES; kind++)
      if (is_command(word, requests[kind])) space = kind;
  int64_t tag, growth = 0;
  require_own_file(walk, command);
  for (bool in_brackets = false; (word = next_word(&s)).length > 0;) {
    if (*word.first == '(' || *word.first == ')') in_brackets = *word.first == '(';
    if (in_brackets || is_sign(*word.first)) continue;
    if (space == FG_SPACES || !is_tag(word, &tag)) {
      reject(walk, command);
      return;
    }
    growth += FG_BDF_SMALL - word.length;
    fg_note_tag(walk->in, space, tag, word, FG_FREE);
  }
  if (s.end - begin + growth > FG_BDF_COLUMNS)
    fg_bdf_keep_tags(walk, "%.*s has no room for longer numbers", command.length, command.first);
}

/* As the card of that name. */
static void scan_parameter(fg_bdf_walk *walk, statement s) {
  fg_bdf_field fields[2];
  for (int k = 0; k < 2; k++) {
    accept(&s, "=");
    const fg_span word = next_word(&s);
    fields[k] = (fg_bdf_field){word, word, 0};
  }
  const fg_bdf_card card = {.name = "PARAM", .fields = {fields, 2, 2}};
  const fg_bdf_rule *rule = fg_bdf_rule_for(&walk->deck->rules, &card);
  if (rule) fg_bdf_scan_tags(walk, &card, rule->pattern, FG_NONE);
}

static void scan_case(fg_bdf_walk *walk, fg_span command, const char *begin, statement s) {
  const char *harmless = walk->section == FG_BDF_PLOTS ? plot_settings : selections;
  fg_space space = FG_NODES;
  while (space <= FG_SPACES && !is_command(command, requests[space])) space++;
  if (is_command(command, "OUTPUT"))
    walk->section = accept(&s, "(") ? FG_BDF_PLOTS : FG_BDF_CASES;
  else if (fg_span_is(command, "SETS"))
    walk->section = FG_BDF_PLOTS; /* SETS DEFINITION is OUTPUT(POST) */
  else if (fg_span_is(command, "SET"))
    scan_set(walk, command, begin, s);
  else if (is_command(command, "PARAM"))
    scan_parameter(walk, s);
  else if (is_command(command, "XYPLOT|XYPRINT|XYPUNCH|XYPEAK|XYPAPLOT"))
    scan_curves(walk, command, begin, s);
  else if (is_command(command, titles) || is_command(command, harmless))
    return;
  else if (space <= FG_SPACES)
    scan_request(walk, command, s, space);
  else if (count_tags((statement){begin, s.end}) > 0)
    reject(walk, command);
}

/* Matrices from a data base, a file or the user's own steps go by the solver's order. */
static void scan_executive(fg_bdf_walk *walk, fg_span command, statement s) {
  if (fg_span_is(command, "CEND")) walk->section = FG_BDF_CASES;
  if (!is_command(command, "RESTART|DBLOCATE|ALTER|MALTER|RFALTER|COMPILE") &&
      !(is_command(command, "ASSIGN") && is_command(next_word(&s), "INPUTT2|INPUTT4")))
    return;
  walk->deck->goes_by_position = true;
  reject(walk, command);
}

void fg_bdf_scan_control(fg_bdf_walk *walk) {
  fg_scanner *in = walk->in;
  statement s = {fg_scan_here(in), NULL};
  if (walk->section == FG_BDF_EXECUTIVE)
    s.end = s.at + fg_scan_line(in).length;
  else
    s = scan_statement(in);
  const char *begin = s.at;
  const size_t next = in->at;
  const fg_span command = next_word(&s);
  in->at = fg_scan_offset(in, begin);
  fg_leave_behind(in, "the executive and case control");
  if (walk->section == FG_BDF_EXECUTIVE)
    scan_executive(walk, command, s);
  else
    scan_case(walk, command, begin, s);
  in->at = next;
}
