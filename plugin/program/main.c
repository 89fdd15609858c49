/* The femgraph program. */
#include "program/arguments.h"
#include "program/late_gmsh.h"
#include "program/launcher.h"
#include "program/manuals.h"
#include "program/menu_answer.h"
#include "program/signals.h"
#include "report.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { EXIT_MISUSE = 2 };

static job work; /* the signal handlers outlive every function */
static bool progress_is_showing;

/* Silent for the first second. A terminal gets one line that is rewritten; a log, few lines. */
static int show_progress(const char *stage, double done, void *data) {
  static double next;
  struct timespec clock;
  (void)data;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
  if (next == 0) next = now + 1;
  if (now < next) return 0;
  progress_is_showing = isatty(STDERR_FILENO);
  next = now + (progress_is_showing ? 0.2 : 5);
  menu_say_progress(stage, done);
  fprintf(stderr, "%s%s", progress_is_showing ? "\r\033[K" : "femgraph: ", stage);
  if (done > 0) fprintf(stderr, ", %.0f%%", 100 * done);
  if (!progress_is_showing) fputc('\n', stderr);
  return 0;
}

static int finish(bool ok, const journal *log) {
  if (progress_is_showing) fputs("\r\033[K", stderr);
  for (int k = 0; k < log->warning_count; k++)
    fprintf(stderr, "femgraph: warning: %s\n", log->warnings[k]);
  if (!ok) fprintf(stderr, "femgraph: %s\n", log->error);
  return ok ? EXIT_SUCCESS : log->misused ? EXIT_MISUSE : EXIT_FAILURE;
}

static const host *start_gmsh(const char *purpose, journal *log) {
  const host *gmsh = late_gmsh_load(purpose, log);
  if (!gmsh || !gmsh->start(log)) return NULL;
  signals_watch(&work); /* again: Gmsh's libraries set handlers of their own */
  return gmsh;
}

/* Whatever Gmsh and its libraries print goes to standard error, so that the report stands alone. So
 * does the report, if a file takes its place. */
static bool run_and_report(const arguments *read) {
  FILE *out = fdopen(dup(STDOUT_FILENO), "w"), *report = out;
  if (!out) return refuse(&work.log, "cannot write the report: %s", strerror(errno));
  work.staged.standard_output = fileno(out);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  signals_watch(&work);
  bool ok = true;
  for (int k = 0; ok && k < read->assignment_count; k++)
    ok = job_load_gmsh(&work, "--set") && work.gmsh->assign(read->assignments[k], &work.log);
  ok = ok && menu_choose_output(&work) && job_run(&work, read->input);
  if (progress_is_showing) fputs("\r\033[K", stderr);
  for (int k = 0; k < work.staged.count; k++)
    if (work.staged.stages[k].descriptor == fileno(out)) report = stderr;
  if (ok && read->json) report_as_json(work.result, &work.log, report);
  if (ok && !read->json) report_as_text(work.result, report);
  if (fclose(out) != 0 && ok)
    ok = refuse(&work.log, "cannot write the report: %s", strerror(errno));
  return ok;
}

/* Each stage frees arrays of the sizes that the next one needs, and fresh pages are dear. */
static void reuse_memory(void) {
#ifdef M_TRIM_THRESHOLD
  enum { LARGEST_KEPT = 32 << 20 }; /* bytes: the most that glibc allows */
  mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT);
  mallopt(M_TRIM_THRESHOLD, 8 * LARGEST_KEPT);
#endif
}

static int run_command(const command *command, int count, char **words) {
  arguments read = {0};
  reuse_memory();
  work.progress = show_progress;
  work.load_gmsh = start_gmsh;
  bool ok =
      job_begin(&work, command) && arguments_read(count, words, &read, &work.settings, &work.log);
  if (!launcher_join(&work.settings, ok ? NULL : words, &work.log)) return EXIT_SUCCESS;
  if (ok && read.help) write_help(command, stdout);
  if (ok && !read.help) ok = run_and_report(&read);
  if (!read.help) menu_say_answer(&work, ok);
  job_end(&work);
  launcher_dismiss();
  return finish(ok, &work.log);
}

static int run_gmsh(int count, char **words) {
  const host *gmsh = late_gmsh_load("this command", &work.log);
  return gmsh ? gmsh->main(count, words) : finish(false, &work.log);
}

static bool describe(const char *what) {
  static const struct {
    const char *name;
    void (*write)(FILE *out);
  } documents[] = {{"options", write_option_reference},
                   {"man", write_manual_page},
                   {"menu", write_program_menu},
                   {"bash", write_bash_completion},
                   {"zsh", write_zsh_completion}};
  for (size_t k = 0; k < COUNT_OF(documents); k++)
    if (strcmp(what, documents[k].name) == 0) {
      documents[k].write(stdout);
      return true;
    }
  fputs("femgraph: describe takes options, man, menu, bash or zsh\n", stderr);
  return false;
}

int main(int count, char **words) {
  const char *name = count > 1 ? words[1] : "";
  for (const command *const *each = all_commands; *each; each++)
    if (strcmp(name, (*each)->name) == 0) return run_command(*each, count - 2, words + 2);
  if (strcmp(name, "gmsh") == 0) return run_gmsh(count - 1, words + 1);
  if (strcmp(name, "describe") == 0)
    return describe(count == 3 ? words[2] : "") ? EXIT_SUCCESS : EXIT_MISUSE;
  if (strcmp(name, "--version") == 0) {
    printf("femgraph %s, %s\n", fg_version(), late_gmsh_version);
    return EXIT_SUCCESS;
  }
  const bool asked =
      strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0;
  if (*name && !asked) fprintf(stderr, "femgraph: no command \"%s\"\n\n", name);
  write_help(NULL, asked ? stdout : stderr);
  return asked ? EXIT_SUCCESS : EXIT_MISUSE;
}
