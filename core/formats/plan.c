#include "formats/plan.h"

static const fg_file_format *const formats[] = {&fg_msh_format,
                                                &fg_matrix_market_format,
                                                &fg_vtk_format,
                                                &fg_vtu_format,
                                                &fg_inp_format,
                                                &fg_key_format,
                                                &fg_bdf_format,
                                                &fg_unv_format,
                                                &fg_medit_format,
                                                &fg_su2_format,
                                                &fg_harwell_boeing_format,
                                                NULL};

static const struct {
  const char *name;
  int version;
} msh_versions[] = {{"msh1", 10}, {"msh2", 22},  {"msh22", 22},
                    {"msh4", 41}, {"msh40", 40}, {"msh41", 41}};

/* Those that order their own equations, or that assemble in the given order, keep the default. */
static const struct {
  const char *formats; /* the usual one first */
  const char *objective;
  bool only_text;
} targets[] = {
    [FG_NO_TARGET] = {"", NULL, false},
    [FG_CALCULIX] = {"inp", "profile", true},
    [FG_ABAQUS] = {"inp", "profile", true},
    [FG_NASTRAN] = {"bdf", "profile", true},
    [FG_LSDYNA] = {"key", "locality", true},
    [FG_OPENFOAM] = {"msh22", "cell-bandwidth", true},
    [FG_SU2] = {"su2", "locality", true},
    [FG_PETSC] = {"msh41|msh22", "locality", false},
    [FG_GETFEM] = {"msh22|msh41", "profile", true},
    [FG_GETDP] = {"msh22|msh41", "profile", false},
    [FG_FREEFEM] = {"msh22|mesh", "profile", true},
    [FG_PARAVIEW] = {"vtu|vtk", "locality", false},
};

const char *fg_path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static fg_span extension_of(fg_span name) {
  int dot = name.length - 1;
  while (dot >= 0 && name.first[dot] != '.') dot--;
  return dot < 0 ? fg_span_of("") : (fg_span){name.first + dot + 1, name.length - dot - 1};
}

fg_span fg_path_extension(const char *path, bool under_gzip) {
  const fg_span name = fg_span_of(fg_path_name(path)), last = extension_of(name);
  if (!under_gzip || !fg_span_is(last, "gz")) return last;
  return extension_of((fg_span){name.first, name.length - last.length - 1});
}

static bool is_among(fg_span word, const char *choices) {
  fg_span choice;
  for (int k = 0; (choice = fg_choice_name(choices, k)).length > 0; k++)
    if (fg_span_equals(word, choice)) return true;
  return false;
}

/* By its name or one of its extensions. `*version` is 0 unless the name gives one. */
static const fg_file_format *format_called(fg_span name, int *version) {
  *version = 0;
  for (size_t k = 0; k < FG_COUNT(msh_versions); k++)
    if (fg_span_is(name, msh_versions[k].name)) *version = msh_versions[k].version;
  for (size_t k = 0; formats[k]; k++)
    if (fg_span_is(name, formats[k]->name) || is_among(name, formats[k]->extensions))
      return formats[k];
  return *version ? &fg_msh_format : NULL;
}

const fg_file_format *fg_format_of_input(const char *path, fg_bytes bytes) {
  int version;
  for (size_t k = 0; formats[k]; k++)
    if (formats[k]->recognise && formats[k]->recognise(bytes)) return formats[k];
  return format_called(fg_path_extension(path, true), &version);
}

/* Takes the first of the target's formats that agrees with what was named. */
static bool suit_target(fg_plan *plan) {
  fg_span name;
  for (int k = 0; (name = fg_choice_name(targets[plan->output.target].formats, k)).length; k++) {
    int version;
    const fg_file_format *format = format_called(name, &version);
    if (plan->format && plan->format != format) continue;
    if (plan->output.version && plan->output.version != version) continue;
    plan->format = format;
    plan->output.version = version;
    return true;
  }
  return false;
}

fg_status fg_plan_output(const char *path, const fg_write_options *options, fg_plan *plan,
                         fg_context *context) {
  int target;
  const fg_status status = fg_choose(options->target, FG_TARGETS, "target", &target, context);
  if (status != FG_OK) return status;
  fg_span name = fg_span_trim(fg_span_of(options->format));
  const bool is_named = name.length > 0 && !fg_span_is(name, "auto");
  if (!is_named) name = fg_path_extension(path, true);
  *plan = (fg_plan){.output = {.target = (fg_target)target,
                               .element_types = options->element_types,
                               .binary = options->binary,
                               .ghosts = options->ghosts}};
  plan->format = format_called(name, &plan->output.version);
  if (target == FG_NO_TARGET) return FG_OK;
  const fg_span solver = fg_choice_name(FG_TARGETS, target);
  if ((is_named && !plan->format) || !suit_target(plan))
    return fg_fail(context, FG_BAD_OPTION, "the target %.*s reads %s, not %.*s", solver.length,
                   solver.first, targets[target].formats, name.length, name.first);
  if (options->binary && targets[target].only_text)
    return fg_fail(context, FG_BAD_OPTION, "the target %.*s reads only text, not binary",
                   solver.length, solver.first);
  return FG_OK;
}

const char *fg_target_objective(const char *target) {
  fg_context unheard = {0};
  int found;
  return fg_choose(target, FG_TARGETS, "target", &found, &unheard) == FG_OK
             ? targets[found].objective
             : NULL;
}
