#include "structure/texts.h"

#include <string.h>

#define SECTION_NAMES \
  "structure|groups|materials|supports|springs|releases|masses|loads|combinations|changes"

enum { LONGEST_NAME = 64 };

bool fg_load_leaves_plane(int word) {
  if (word >= FG_MISFIT) return false;
  const bool is_moment = word / 3 == 1;
  return (word % 3 == 2) != is_moment;
}

fg_status fg_check_case_name(fg_span name, const char *what, fg_context *context) {
  bool fits = name.length > 0 && name.length <= LONGEST_NAME && !fg_span_is(name, "min") &&
              !fg_span_is(name, "max");
  for (int k = 0; fits && k < name.length; k++)
    fits = (unsigned char)name.first[k] > ' ' && !strchr("|=,:;\"#[]", name.first[k]);
  if (fits) return FG_OK;
  return fg_fail(context, FG_BAD_OPTION,
                 "%s: \"%.*s\" cannot name a case; write one word of at most %d letters, other "
                 "than min and max, without any of |=,:;\"#[]",
                 what, FG_MIN(name.length, 2 * LONGEST_NAME), name.first, LONGEST_NAME);
}

typedef struct reader {
  const fg_mesh *mesh;
  const char *words;
  fg_clauses *clauses;
  fg_section wanted, section; /* FG_SECTIONS before the first heading */
  fg_span load_case;
  int line; /* 0 in an option */
  fg_context *context;
} reader;

/* Names the reader's place, and its section if that is the one wanted. NULL if out of memory. */
static const char *name_place(const reader *r) {
  const fg_span name = fg_choice_name(SECTION_NAMES, (int)r->wanted);
  fg_text place = {.pool = &r->clauses->pool};
  if (r->line > 0) fg_text_append(&place, "line %d of the model file", r->line);
  if (r->section == r->wanted)
    fg_text_append(&place, "%s%.*s", r->line > 0 ? ": " : "", name.length, name.first);
  return r->clauses->pool.failed ? NULL : place.letters;
}

static bool begins_case(fg_span text) {
  const fg_span start = fg_span_of("[case");
  return text.length > start.length && fg_span_equals((fg_span){text.first, start.length}, start) &&
         (fg_is_space(text.first[start.length]) || text.first[start.length] == ']');
}

/* Takes the heading off the front of `*text`. */
static fg_status read_heading(reader *r, fg_span *text) {
  const bool is_case = begins_case(*text);
  if (r->line > 0) r->section = FG_SECTIONS;
  const char *place = name_place(r);
  if (!place) return fg_no_memory(r->context);
  if (!memchr(text->first, ']', (unsigned)text->length))
    return fg_fail(r->context, FG_BAD_OPTION, "%s: a heading lacks its closing ]", place);
  const fg_span heading = fg_cut_at(text, ']');
  const int skipped = is_case ? (int)strlen("[case") : 1;
  const fg_span name = fg_span_trim((fg_span){heading.first + skipped, heading.length - skipped});
  r->load_case = is_case ? name : fg_span_of(NULL);
  r->section = FG_LOADS;
  if (is_case) return fg_check_case_name(name, place, r->context);
  for (r->section = FG_KIND; r->section < FG_SECTIONS; r->section++)
    if (fg_span_equals(name, fg_choice_name(SECTION_NAMES, (int)r->section))) return FG_OK;
  return fg_fail(r->context, FG_BAD_OPTION,
                 "%s: there is no section [%.*s]; write [case NAME], or one of " SECTION_NAMES,
                 place, FG_MIN(name.length, LONGEST_NAME), name.first);
}

static fg_status read_statement(reader *r, fg_span text) {
  fg_status status = FG_OK;
  while (text.length > 0 &&
         (r->line > 0 ? text.first[0] == '[' : r->wanted == FG_LOADS && begins_case(text)))
    FG_TRY(read_heading(r, &text));
  if (text.length == 0) return FG_OK;
  if (r->section == FG_SECTIONS)
    return fg_fail(r->context, FG_BAD_OPTION,
                   "line %d of the model file stands under no heading; begin with one, such as "
                   "[materials], or make the line a comment with #",
                   r->line);
  if (r->section != r->wanted) return FG_OK;
  const char *place = name_place(r);
  if (!place) return fg_no_memory(r->context);
  FG_TRY(fg_add_clause(r->mesh, text, r->words, place, r->clauses, r->context));
  r->clauses->clause[r->clauses->count - 1].heading = r->load_case;
done:
  return status;
}

static fg_status read_statements(reader *r, fg_span rest) {
  fg_status status = FG_OK;
  while (status == FG_OK && rest.length > 0) status = read_statement(r, fg_cut_at(&rest, ';'));
  return status;
}

/* Lines may end with LF, CR LF or CR, and a byte-order mark may come first. */
static fg_status read_file(reader *r, const char *text) {
  fg_status status = fg_check_text_length(fg_span_of(text), "the model file", r->context);
  if (!strncmp(text, "\xEF\xBB\xBF", 3)) text += 3;
  for (r->line = 1; status == FG_OK && *text; r->line++) {
    fg_span line = {text, (int)strcspn(text, "\r\n")};
    text += line.length;
    text += *text == '\r';
    text += *text == '\n';
    status = read_statements(r, fg_cut_at(&line, '#'));
  }
  return status;
}

fg_status fg_read_section(const fg_mesh *mesh, const fg_texts *texts, fg_section section,
                          const char *words, fg_clauses *clauses, fg_context *context) {
  fg_status status = FG_OK;
  const char *const options[FG_SECTIONS] = {
      texts->kind,     texts->groups, texts->materials, texts->supports,     texts->springs,
      texts->releases, texts->masses, texts->loads,     texts->combinations, texts->changes};
  *clauses = (fg_clauses){.takes_views = section == FG_LOADS};
  reader in_file = {mesh, words, clauses, section, FG_SECTIONS, .context = context};
  reader in_option = {mesh, words, clauses, section, section, .context = context};
  if (texts->file) FG_TRY(read_file(&in_file, texts->file));
  FG_TRY(fg_check_text_length(fg_span_of(options[section]), "an option", context));
  FG_TRY(read_statements(&in_option, fg_span_of(options[section])));
done:
  return status;
}
