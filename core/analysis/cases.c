#include "analysis/cases.h"

#include "structure/groups.h"

/* Why a load cannot act on this structure, or NULL if it can. */
static const char *objection(const fg_structure *structure, const fg_clause *clause,
                             const fg_term *term) {
  const bool skeletal = fg_structure_is_skeletal(structure);
  const int word = term->word;
  if (term->view.length > 0) return word == FG_HEAT ? NULL : "only dT can come from a view";
  if (term->value == 0) return NULL;
  if ((word == FG_HEAT + FG_Y || word == FG_HEAT + FG_Z) && structure->kind != FG_FRAME)
    return "only the members of a frame take a gradient of temperature";
  if (word == FG_MISFIT && !skeletal) return "only members can be too long";
  if (word == FG_PRESSURE && skeletal) return "members have no surface; give the total force";
  if (word >= FG_INTENSITY + 3 && word < FG_HEAT && !skeletal)
    return "only along a member can a load vary";
  if (word >= FG_INTENSITY && word < FG_HEAT &&
      fg_element_block(structure->mesh, clause->elements[0])->dimension == 0)
    return "points have no length; give the total force";
  if (fg_load_leaves_plane(word) && structure->dimension == 2)
    return "with one z throughout it is plane, and takes loads in the xy plane alone";
  return NULL;
}

static fg_status check_clause(fg_model *model, fg_clause *clause, fg_context *context) {
  fg_status status = FG_OK;
  const fg_span name = fg_structure_name(&model->structure);
  FG_TRY(fg_require_values(clause, context));
  FG_TRY(fg_place_clause(&model->structure, true, clause, context));
  FG_EACH_TERM(term, clause) {
    const fg_span word = fg_term_word(clause, term);
    const char *reason = objection(&model->structure, clause, term);
    if (reason)
      FG_TRY(fg_refuse(clause, context, FG_BAD_INPUT,
                       "%.*s does not act on this %.*s structure: %s", word.length, word.first,
                       name.length, name.first, reason));
  }
  for (fg_index k = 0; k < clause->element_count; k++)
    FG_TRY(fg_model_prepare(model, clause->elements[k], context));
done:
  return status;
}

/* `*found` receives the position of the name, which is added if it is new. */
static fg_status enter_name(fg_cases *cases, fg_span name, fg_index *found, fg_context *context) {
  if (name.length == 0) name = fg_span_of("default");
  for (*found = 0; *found < cases->count; ++*found)
    if (fg_span_equals(name, cases->names[*found])) return FG_OK;
  if (cases->count == FG_MOST_CASES)
    return fg_fail(context, FG_BAD_OPTION,
                   "there may be %d load cases and combinations; solve them in several runs",
                   FG_MOST_CASES);
  if (!fg_reserve(&cases->pool, &cases->names, cases->count + 1, sizeof name))
    return fg_no_memory(context);
  cases->names[cases->count++] = name;
  return FG_OK;
}

static fg_status read_combinations(const fg_texts *texts, fg_cases *cases, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses = {0};
  fg_text words = {.pool = &cases->pool};
  const fg_index basic = cases->basic_count = cases->count;
  for (fg_index k = 0; k < basic; k++)
    fg_text_append(&words, "%s%.*s", k ? "|" : "", cases->names[k].length, cases->names[k].first);
  FG_TRY(fg_pool_check(&cases->pool, context));
  FG_TRY(fg_read_section(NULL, texts, FG_COMBINATIONS, words.letters, &clauses, context));
  cases->factors = fg_take_zeroed(&cases->pool, FG_MIN(basic + clauses.count, FG_MOST_CASES),
                                  basic * sizeof(double));
  FG_TRY(fg_pool_check(&cases->pool, context));
  for (fg_index k = 0; k < basic; k++) cases->factors[k * basic + k] = 1;
  FG_EACH_CLAUSE(clause, &clauses) {
    const fg_index next = cases->count;
    fg_index found;
    FG_TRY(fg_check_case_name(clause->group, clause->what, context));
    FG_TRY(enter_name(cases, clause->group, &found, context));
    if (found != next)
      FG_TRY(fg_refuse(clause, context, FG_BAD_OPTION, "that name is taken; choose another"));
    FG_EACH_TERM(term, clause) {
      cases->factors[found * basic + term->word] += term->has_value ? term->value : 1;
    }
  }
done:
  fg_pool_free(&clauses.pool);
  return status;
}

fg_status fg_read_cases(fg_model *model, const fg_texts *texts, fg_cases *cases,
                        fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = &model->structure;
  fg_clauses *clauses = &cases->clauses;
  *cases = (fg_cases){0};
  FG_TRY(fg_read_section(structure->mesh, texts, FG_LOADS, FG_LOAD_WORDS, clauses, context));
  cases->case_of = fg_take(&cases->pool, clauses->count, sizeof *cases->case_of);
  FG_TRY(fg_pool_check(&cases->pool, context));
  for (fg_index place = 0; place < model->places; place++)
    cases->acts |= structure->settlement[place] != 0;
  bool has_default = cases->acts || clauses->count == 0;
  cases->acts |= clauses->count > 0;
  FG_EACH_CLAUSE(clause, clauses) has_default |= clause->heading.length == 0;
  if (has_default) FG_TRY(enter_name(cases, fg_span_of(NULL), &(fg_index){0}, context));
  for (fg_index c = 0; c < clauses->count; c++) {
    FG_TRY(check_clause(model, &clauses->clause[c], context));
    FG_TRY(enter_name(cases, clauses->clause[c].heading, &cases->case_of[c], context));
  }
  status = read_combinations(texts, cases, context);
done:
  return status;
}

void fg_cases_free(fg_cases *cases) {
  fg_pool_free(&cases->clauses.pool);
  fg_pool_free(&cases->pool);
}
