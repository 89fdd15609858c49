// What the plugins ask of Gmsh's window. With no window, each does nothing.
#pragma once

#include <string>

namespace window {

bool isOpen();
// Calls `look` a few times a second while the window is idle.
void watch(void (*look)());
void widenTree(int width);
void rebuildTree();
// In the status bar.
void announce(const char *line);

// For the length of a run, the window is redrawn but takes no input, which could change the model;
// but for the key Escape.
class Busy {
public:
  Busy();
  Busy(const Busy &) = delete;
  Busy &operator=(const Busy &) = delete;
  ~Busy();

private:
  int (*before)(int, void *) = nullptr;
};

// An fg_progress_function, which cancels once Escape has been pressed.
int showProgress(const char *stage, double done, void *);
bool wasStopped();

} // namespace window
