#include "program/signals.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static job *watched;

static void say(const char *text) {
  if (write(STDERR_FILENO, text, strlen(text)) < 0) return;
}

static void give_up_reading(const char *cause) {
  say("femgraph: cannot read \"");
  say(watched->path);
  say(cause);
  _exit(EXIT_FAILURE);
}

static void on_signal(int number) {
  const bool is_crash = number == SIGSEGV || number == SIGBUS || number == SIGFPE ||
                        number == SIGILL || number == SIGABRT;
  fg_staging_discard(&watched->staged);
  if (is_crash && watched->in_reader)
    give_up_reading("\": Gmsh crashed on it; the file is damaged, or too large for the memory\n");
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  raise(number);
}

static void on_exit_called(void) {
  fg_staging_discard(&watched->staged);
  if (watched->in_reader) give_up_reading("\": Gmsh ended early, as it does at an Exit command\n");
}

/* While METIS works it takes SIGTERM for its own errors, and answers with a jump that is valid on
 * one thread only. This stands in for the C library's function that it calls, and leaves that one
 * signal with us. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-inconsistent-*)
FG_API sighandler_t __sysv_signal(int number, sighandler_t handler) {
  const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESETHAND | SA_NODEFER};
  struct sigaction old;
  return sigaction(number, number == SIGTERM ? NULL : &action, &old) == 0 ? old.sa_handler
                                                                          : SIG_ERR;
}

void signals_watch(job *work) {
  static const int fatal[] = {SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU,
                              SIGSEGV, SIGBUS,  SIGFPE, SIGILL,  SIGABRT};
  static char stack[1 << 16]; /* the usual one may be what overflowed */
  watched = work;
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESETHAND};
  for (size_t k = 0; k < COUNT_OF(fatal); k++) {
    struct sigaction old;
    if (sigaction(fatal[k], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
      sigaction(fatal[k], &action, NULL);
  }
  signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, as on a full disk */
  atexit(on_exit_called);
}
