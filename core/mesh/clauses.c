#include "mesh/clauses.h"

#include <stdio.h>
#include <string.h>

const char *fg_entity_name(int dimension) {
  static const char *const names[] = {"point", "curve", "surface", "volume"};
  return names[dimension];
}

void fg_name_group(const fg_group *group, fg_text *text) {
  if (group->name[0])
    fg_text_append(text, "%s", group->name);
  else
    fg_text_append(text, "%s %d", fg_entity_name(group->dimension), group->number);
}

void fg_list_groups(const fg_mesh *mesh, fg_text *text) {
  if (mesh->group_count == 0) fg_text_append(text, "none");
  for (fg_index k = 0; k < mesh->group_count; k++) {
    if (k > 0) fg_text_append(text, ", ");
    fg_name_group(&mesh->groups[k], text);
  }
}

/* The ways to name a group, from the most exact. The first that matches any group wins. */
typedef enum { BY_NAME, BY_NAME_IN_ANY_CASE, BY_DIMENSION_AND_NUMBER, BY_NUMBER, NAMINGS } naming;

static bool is_named(const fg_group *group, fg_span wanted, naming by) {
  char number[16];
  snprintf(number, sizeof number, "%d", group->number);
  const fg_span name = fg_span_of(group->name);
  const fg_span prefix = fg_span_of(fg_entity_name(group->dimension));
  switch (by) {
  case BY_NAME:
    return name.length == wanted.length && !memcmp(name.first, wanted.first, (size_t)name.length);
  case BY_NAME_IN_ANY_CASE: return fg_span_equals(fg_span_trim(name), wanted);
  case BY_DIMENSION_AND_NUMBER:
    if (wanted.length <= prefix.length) return false;
    const fg_span rest = {wanted.first + prefix.length, wanted.length - prefix.length};
    return fg_span_equals((fg_span){wanted.first, prefix.length}, prefix) &&
           fg_span_is(fg_span_trim(rest), number);
  default: return fg_span_is(wanted, number);
  }
}

bool fg_group_holds(const fg_group *group, const fg_mesh_block *block) {
  for (fg_index k = 0; k < group->entity_count && group->dimension == block->dimension; k++)
    if (group->entities[k] == block->entity) return true;
  return false;
}

bool fg_is_copy(const fg_mesh *mesh, fg_index element) {
  if (element == 0 || mesh->element_block[element - 1] != mesh->element_block[element])
    return false;
  for (int k = 0; k < fg_element_size(mesh, element); k++)
    if (fg_element_nodes(mesh, element)[k] != fg_element_nodes(mesh, element - 1)[k]) return false;
  int groups = 0;
  for (fg_index k = 0; k < mesh->group_count && groups < 2; k++)
    groups += fg_group_holds(&mesh->groups[k], fg_element_block(mesh, element));
  return groups > 1;
}

static fg_status mark_named(const fg_mesh *mesh, fg_span name, const char *what, bool *block_chosen,
                            fg_pool *pool, fg_context *context) {
  for (naming by = BY_NAME; by < NAMINGS; by++) {
    const fg_group *found = NULL;
    for (fg_index k = 0; k < mesh->group_count; k++) {
      const fg_group *group = &mesh->groups[k];
      if (!is_named(group, name, by)) continue;
      if (found && by == BY_NUMBER)
        return fg_fail(context, FG_BAD_INPUT,
                       "%s: several groups have the number %d; write \"%s %d\" or \"%s %d\"", what,
                       group->number, fg_entity_name(found->dimension), group->number,
                       fg_entity_name(group->dimension), group->number);
      found = group;
      for (fg_index block = 0; block < mesh->block_count; block++)
        block_chosen[block] |= fg_group_holds(group, &mesh->blocks[block]);
    }
    if (found) return FG_OK;
  }
  fg_text groups = {.pool = pool};
  fg_list_groups(mesh, &groups);
  if (pool->failed) return fg_no_memory(context);
  return fg_fail(context, FG_BAD_INPUT, "%s: no physical group \"%.*s\"; this mesh has: %s", what,
                 name.length, name.first, groups.letters);
}

void fg_blame(const fg_clause *clause, fg_context *context, const char *format, ...) {
  char cause[sizeof context->message];
  va_list arguments;
  va_start(arguments, format);
  fg_format_list(cause, sizeof cause, format, arguments);
  va_end(arguments);
  fg_set_message(context, "%s of \"%.*s\": %s", clause->what, clause->group.length,
                 clause->group.first, cause);
}

static fg_status find_elements(const fg_mesh *mesh, fg_clause *clause, fg_pool *pool,
                               fg_context *context) {
  fg_status status = FG_OK;
  const fg_span name = clause->group;
  bool *block_chosen = fg_take_zeroed(pool, mesh->block_count, sizeof *block_chosen);
  FG_TRY(fg_pool_check(pool, context));
  if (!clause->is_everything)
    FG_TRY(mark_named(mesh, name, clause->what, block_chosen, pool, context));
  for (fg_index element = 0; element < mesh->element_count; element++) {
    if (!clause->is_everything && !block_chosen[mesh->element_block[element]]) continue;
    if (fg_is_copy(mesh, element)) continue;
    if (!fg_reserve(pool, &clause->elements, clause->element_count + 1, sizeof(fg_index))) break;
    clause->elements[clause->element_count++] = element;
  }
  FG_TRY(fg_pool_check(pool, context));
  if (clause->element_count == 0)
    FG_TRY(fg_fail(context, FG_BAD_INPUT, "%s: the physical group \"%.*s\" holds no elements",
                   clause->what, name.length, name.first));
done:
  fg_give_back(pool, block_chosen);
  return status;
}

static fg_span unquote(fg_span name) {
  const bool quoted =
      name.length >= 2 && name.first[0] == '"' && name.first[name.length - 1] == '"';
  return quoted ? (fg_span){name.first + 1, name.length - 2} : name;
}

fg_span fg_cut_at(fg_span *rest, char stop) {
  fg_span before = {rest->first, 0};
  for (bool quoted = false; before.length < rest->length; before.length++) {
    if (before.first[before.length] == stop && !quoted) break;
    quoted ^= before.first[before.length] == '"';
  }
  const int taken = FG_MIN(before.length + 1, rest->length);
  *rest = fg_span_trim((fg_span){rest->first + taken, rest->length - taken});
  return fg_span_trim(before);
}

/* Cuts the next word off `rest`. A comma between digits stays in it, to be reported. */
static fg_span next_word(fg_span *rest) {
  *rest = fg_span_trim(*rest);
  fg_span word = {rest->first, 0};
  for (; word.length < rest->length; word.length++) {
    const char *at = word.first + word.length;
    const bool digit_follows = word.length + 1 < rest->length && at[1] >= '0' && at[1] <= '9';
    if (fg_is_space(*at) || *at == '=' || (*at == ',' && !digit_follows)) break;
  }
  *rest = fg_span_trim((fg_span){rest->first + word.length, rest->length - word.length});
  return word;
}

static bool skip(fg_span *rest, char letter) {
  if (rest->length == 0 || rest->first[0] != letter) return false;
  *rest = fg_span_trim((fg_span){rest->first + 1, rest->length - 1});
  return true;
}

static fg_status parse_term(fg_span *rest, const fg_clause *clause, bool takes_views, fg_term *term,
                            fg_context *context) {
  const char *words = clause->words;
  const bool bare =
      fg_choice_name(words, 1).length == 0 && !memchr(rest->first, '=', (unsigned)rest->length);
  const fg_span word = bare ? fg_span_of(words) : next_word(rest);
  while (fg_term_word(clause, term).length > 0 && !fg_span_equals(word, fg_term_word(clause, term)))
    term->word++;
  if (fg_term_word(clause, term).length == 0)
    return fg_refuse(clause, context, FG_BAD_OPTION, "\"%.*s\" is not one of %s", word.length,
                     word.first, words);
  if (!bare && !skip(rest, '=')) return FG_OK;
  if (takes_views && skip(rest, '@')) {
    const bool quoted = rest->length > 0 && rest->first[0] == '"';
    term->view = quoted ? unquote(fg_cut_at(rest, ' ')) : next_word(rest);
    return FG_OK;
  }
  term->has_value = true;
  return fg_parse_number(next_word(rest), clause->what, &term->value, context);
}

static fg_status parse_terms(fg_span rest, fg_clause *clause, fg_clauses *clauses,
                             fg_context *context) {
  fg_status status = FG_OK;
  rest = fg_span_trim(rest);
  if (rest.length == 0)
    return fg_refuse(clause, context, FG_BAD_OPTION, "nothing follows the colon; write some of %s",
                     clause->words);
  do {
    fg_term term = {0};
    if (clause->term_count == FG_MOST_TERMS)
      FG_TRY(fg_refuse(clause, context, FG_BAD_OPTION, "a clause may have %d terms; split it",
                       FG_MOST_TERMS));
    FG_TRY(parse_term(&rest, clause, clauses->takes_views, &term, context));
    skip(&rest, ',');
    fg_reserve(&clauses->pool, &clause->terms, clause->term_count + 1, sizeof term);
    FG_TRY(fg_pool_check(&clauses->pool, context));
    clause->terms[clause->term_count++] = term;
  } while (rest.length > 0);
done:
  return status;
}

/* The last one, since a group's name may hold one; but none within the quoted name of a view. */
static int find_colon(fg_span text) {
  int colon = text.length - 1;
  for (bool quoted = false; colon >= 0 && (quoted || text.first[colon] != ':'); colon--)
    quoted ^= text.first[colon] == '"';
  return colon;
}

fg_status fg_add_clause(const fg_mesh *mesh, fg_span text, const char *words, const char *what,
                        fg_clauses *clauses, fg_context *context) {
  fg_status status = FG_OK;
  const int colon = words ? find_colon(text) : text.length;
  if (colon < 0)
    return fg_fail(context, FG_BAD_OPTION,
                   "%s: \"%.*s\" has no colon; write a group, a colon, and some of %s", what,
                   text.length, text.first, words);
  if (clauses->count == FG_MOST_CLAUSES)
    return fg_fail(context, FG_BAD_OPTION,
                   "%s: there may be %d clauses; put what is alike in one physical group", what,
                   FG_MOST_CLAUSES);
  const fg_span name = fg_span_trim((fg_span){text.first, colon});
  fg_clause clause = {
      .group = unquote(name), .what = what, .words = words, .is_everything = fg_span_is(name, "*")};
  if (clause.group.length == 0)
    return fg_fail(context, FG_BAD_OPTION, "%s: a group's name is missing", what);
  if (mesh) FG_TRY(find_elements(mesh, &clause, &clauses->pool, context));
  if (words)
    FG_TRY(parse_terms((fg_span){text.first + colon + 1, text.length - colon - 1}, &clause, clauses,
                       context));
  fg_reserve(&clauses->pool, &clauses->clause, clauses->count + 1, sizeof clause);
  FG_TRY(fg_pool_check(&clauses->pool, context));
  clauses->clause[clauses->count++] = clause;
done:
  return status;
}

fg_status fg_check_text_length(fg_span text, const char *what, fg_context *context) {
  if (text.length <= FG_LONGEST_TEXT) return FG_OK;
  return fg_fail(context, FG_BAD_OPTION,
                 "%s: the text is longer than %d bytes; put what is alike in one physical group",
                 what, FG_LONGEST_TEXT);
}

fg_status fg_parse_clauses(const fg_mesh *mesh, const char *text, const char *words,
                           const char *what, fg_clauses *clauses, fg_context *context) {
  *clauses = (fg_clauses){0};
  fg_span rest = fg_span_of(text);
  fg_status status = fg_check_text_length(rest, what, context);
  while (status == FG_OK && rest.length > 0) {
    const fg_span one = fg_cut_at(&rest, ';');
    if (one.length > 0) status = fg_add_clause(mesh, one, words, what, clauses, context);
  }
  return status;
}

fg_status fg_parse_groups(const fg_mesh *mesh, const char *text, const char *what,
                          fg_clauses *clauses, fg_context *context) {
  return fg_parse_clauses(mesh, text, NULL, what, clauses, context);
}

fg_status fg_require_values(const fg_clause *clause, fg_context *context) {
  FG_EACH_TERM(term, clause) {
    const fg_span word = fg_term_word(clause, term);
    if (!term->has_value && term->view.length == 0)
      return fg_refuse(clause, context, FG_BAD_OPTION, "write %.*s=NUMBER", word.length,
                       word.first);
  }
  return FG_OK;
}
