// Views at the end of an MSH file, or as a script with their settings.
#include "gmsh/writing.hpp"

#include <PView.h>
#include <PViewDataGModel.h>

namespace {

// Version 4.1 makes the data go by tag; the sections are the same in every version.
bool appendViews(const std::vector<PView *> &views, bool binary, const stage *stage, journal *log) {
  return checkedWrite(stage, log, [&] {
    for (PView *view : views) view->getData()->writeMSH(stage->file, 4.1, binary, false, true, 0);
  });
}

} // namespace

bool host_write_added_views(host_model *model, bool binary, const stage *stage, journal *log) {
  return guarded(log, [&] {
    std::vector<PView *> fields;
    std::string others;
    for (const AddedView &added : model->views)
      if (dynamic_cast<PViewDataGModel *>(added.view->getData()))
        fields.push_back(added.view);
      else
        others += (others.empty() ? "" : ", ") + added.view->getData()->getName();
    if (!others.empty())
      warn(log, "an MSH file holds only views on the mesh; a .pos file also holds: %s",
           others.c_str());
    return appendViews(fields, binary, stage, log);
  });
}

bool host_write_older_views(host_model *model, bool binary, const stage *stage, journal *log) {
  return guarded(log, [&] { return appendViews(olderViews(*model), binary, stage, log); });
}

bool host_write_pos(host_model *model, const stage *stage, journal *log) {
  return guarded(log, [&] {
    if (model->views.empty()) return refuse(log, "there are no views to write");
    for (const AddedView &added : model->views) {
      const auto write = [&] {
        const Override unwarned(log->warning_count, MOST_WARNINGS); // of interpolation matrices
        added.view->getData()->writePOS(stage->file, false, true, true);
      };
      FILE *out =
          checkedWrite(stage, log, write) ? stage_open(stage, stage->file, "a", log) : nullptr;
      if (!out) return false;
      for (const ViewOption &option : added.options) {
        std::fprintf(out, "View[PostProcessing.NbViews - 1].%s = ", option.name);
        if (option.text)
          std::fprintf(out, "\"%s\";\n", option.text);
        else
          std::fprintf(out, "%.17g;\n", option.value);
      }
      if (!stage_close(stage, out, true, log)) return false;
    }
    return true;
  });
}
