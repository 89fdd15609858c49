// Runs code that calls Gmsh, so that its errors and exceptions end up in a journal.
#pragma once

#include "journal.h"

#include <functional>
#include <utility>

// True if `work` returns true, throws nothing, and makes Gmsh report no error.
bool guarded(journal *log, const std::function<bool()> &work);

// Runs work that partitions the model. Gmsh 4.8 reports an error, which does no harm, for each
// lower dimension in which the model has no elements.
void partitioning(const std::function<void()> &work);

// Gives a variable another value for the length of a scope.
template <class Value> class Override {
public:
  template <class Other>
  Override(Value &variable, Other value)
      : variable(variable), original(std::exchange(variable, value)) {}
  Override(const Override &) = delete;
  Override &operator=(const Override &) = delete;
  ~Override() { variable = std::move(original); }

private:
  Value &variable;
  Value original;
};
