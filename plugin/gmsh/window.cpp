// Gmsh installs no header of its window, and a Gmsh may have none: so these calls go by name.
#include "gmsh/window.hpp"

#include <Context.h>
#include <GmshGlobal.h>
#include <OS.h>

#include <dlfcn.h>

namespace {

template <class Result = void, class... Arguments>
Result call(const char *symbol, Arguments... arguments) {
  const auto function = reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_DEFAULT, symbol));
  return function ? function(arguments...) : Result();
}

void *instance() {
  return call<void *>("_ZN5FlGui8instanceEiPPcbPFvPKczE", 0, nullptr, true, nullptr);
}

using Dispatch = int (*)(int, void *);
void setDispatch(Dispatch dispatch) { call("_ZN2Fl14event_dispatchEPFiiP9Fl_WindowE", dispatch); }

int runs = 0; // one may lie within another
bool stopped = false;

int dispatchWhileBusy(int event, void *target) {
  enum { PUSH = 1, KEY = 8, CLOSE = 10, SHORTCUT = 12, DROP = 23, ESCAPE = 0xff1b }; // FLTK's
  const int *key = static_cast<int *>(dlsym(RTLD_DEFAULT, "_ZN2Fl8e_keysymE"));
  stopped |= event == KEY && key && *key == ESCAPE;
  if (event == PUSH || event == KEY || event == CLOSE || event == SHORTCUT || event == DROP)
    return 1;
  return call<int>("_ZN2Fl7handle_EiP9Fl_Window", event, target);
}

void (*watcher)() = nullptr;

void tick(void *) {
  const double pause = 0.25; // seconds
  call("_ZN2Fl11add_timeoutEdPFvPvES0_", pause, tick, nullptr);
  if (window::isOpen() && runs == 0 && !CTX::instance()->lock &&
      call<bool>("_ZN5FlGui32getFinishedProcessingCommandLineEv"))
    watcher();
}

} // namespace

namespace window {

bool isOpen() { return call<bool>("_ZN5FlGui9availableEv"); }

void watch(void (*look)()) {
  if (!watcher) call("_ZN2Fl11add_timeoutEdPFvPvES0_", 0.0, tick, nullptr);
  watcher = look;
}

void widenTree(int width) {
  call("_ZN5FlGui23storeCurrentWindowsInfoEv", instance());
  const int more = width - CTX::instance()->menuSize[0];
  if (more <= 0) return;
  GmshSetOption("General", "GraphicsWidth", double(CTX::instance()->glSize[0] + more));
  GmshSetOption("General", "MenuWidth", double(width));
}

void rebuildTree() {
  if (isOpen()) call("_ZN5FlGui11updateViewsEbb", instance(), true, true);
}

void announce(const char *line) {
  if (!isOpen()) return;
  call("_ZN5FlGui23storeCurrentWindowsInfoEv", instance()); // the model is fitted to its size
  Msg::StatusBar(false, "%s ", line);
}

Busy::Busy() {
  if (runs++ == 0) stopped = false;
  if (!isOpen()) return;
  before = call<Dispatch>("_ZN2Fl14event_dispatchEv");
  setDispatch(dispatchWhileBusy);
}

Busy::~Busy() {
  runs--;
  if (isOpen()) setDispatch(before);
}

int showProgress(const char *stage, double done, void *) {
  const double pause = 0.2; // seconds
  static double shownAt = 0;
  if (stopped || TimeOfDay() - shownAt < pause || !isOpen()) return stopped;
  Msg::StatusBar(false, "femgraph: %s, %.0f%%. Esc stops it.", stage, 100 * done);
  call("_ZN5FlGui5checkEb", false);
  shownAt = TimeOfDay();
  return stopped;
}

bool wasStopped() { return stopped; }

} // namespace window
