// What the writers share.
#pragma once

#include "gmsh/guard.hpp"
#include "gmsh/model.hpp"

#include <algorithm>
#include <memory>

// Changes that are taken back, last first, at the end of a scope.
class Temporary {
public:
  template <class Value> void set(Value &variable, Value value) {
    overrides.push_back(std::make_shared<Override<Value>>(variable, std::move(value)));
  }

  template <class Item> void sortByTag(std::vector<Item *> &items) {
    set(items, items);
    std::sort(items.begin(), items.end(),
              [](const Item *a, const Item *b) { return a->getNum() < b->getNum(); });
  }

  ~Temporary() {
    while (!overrides.empty()) overrides.pop_back();
  }

private:
  std::vector<std::shared_ptr<void>> overrides;
};

// Fails if the disk did. Gmsh's writers do not look at what fprintf returns.
bool checkedWrite(const stage *stage, journal *log, const std::function<void()> &write);

bool writeMsh(host_model &model, const host_output &output, const stage *stage, journal *log);
