// The model's views as the mesh's fields.
#include "gmsh/model.hpp"

#include <PView.h>
#include <PViewDataGModel.h>
#include <fullMatrix.h>

#include <algorithm>

namespace {

// The section of MSH that tells how to interpolate a view, under the view's own name.
void appendScheme(PViewData &data, fg_text &notes) {
  std::vector<int> families;
  for (int family = FG_POINT; family <= FG_HEXAHEDRON; family++)
    if (data.haveInterpolationMatrices(family)) families.push_back(family);
  fg_text_append(&notes, "$InterpolationScheme\n\"%s\"\n%zu\n", data.getName().c_str(),
                 families.size());
  for (const int family : families) {
    std::vector<fullMatrix<double> *> matrices;
    fg_text_append(&notes, "%d\n%d\n", family, data.getInterpolationMatrices(family, matrices));
    for (const fullMatrix<double> *matrix : matrices) {
      fg_text_append(&notes, "%d %d\n", matrix->size1(), matrix->size2());
      for (int row = 0; row < matrix->size1(); row++)
        for (int column = 0; column < matrix->size2(); column++)
          fg_text_append(&notes, "%.17g%c", (*matrix)(row, column),
                         column + 1 < matrix->size2() ? ' ' : '\n');
    }
  }
  fg_text_append(&notes, "$EndInterpolationScheme\n");
}

fg_status readView(PViewDataGModel &data, fg_mesh *mesh, fg_text &notes, fg_context *context) {
  const std::string name = data.getName();
  const bool isNodal = data.getType() == PViewDataGModel::ElementNodeData;
  const bool hasScheme = isNodal && data.haveInterpolationMatrices();
  if (data.getType() > PViewDataGModel::ElementNodeData) return FG_OK; // on Gauss points or beams
  if (hasScheme) appendScheme(data, notes);
  for (int step = 0; step < data.getNumTimeSteps(); step++) {
    stepData<double> &held = *data.getStepData(step);
    std::vector<fg_tag> tags;
    std::vector<double> values;
    std::vector<fg_offset> starts = {0};
    for (int tag = 0; tag < int(held.getNumData()); tag++)
      if (const double *row = held.getData(tag)) {
        tags.push_back(fg_tag(tag));
        values.insert(values.end(), row,
                      row + std::ptrdiff_t(held.getNumComponents()) *
                                (isNodal ? held.getMult(tag) : 1));
        starts.push_back(fg_offset(values.size()));
      }
    if (tags.empty()) continue;
    fg_field field = {};
    field.name = name.c_str();
    field.space = data.getType() == PViewDataGModel::NodeData ? FG_NODES : FG_ELEMENTS;
    field.components = held.getNumComponents();
    field.time = held.getTime();
    field.count = fg_index(tags.size());
    field.values = values.data();
    field.step = step + 1;
    field.scheme = hasScheme ? name.c_str() : nullptr;
    field.start = isNodal ? starts.data() : nullptr;
    if (fg_mesh_enter_field(mesh, field, tags.data(), context) != FG_OK) return FG_NO_MEMORY;
  }
  return fg_pool_check(notes.pool, context);
}

} // namespace

bool readFields(host_model &model, fg_mesh *mesh, fg_context *context, journal *log) {
  const std::vector<PView *> own = olderViews(model);
  fg_text notes = {&mesh->pool, nullptr, 0};
  for (const bool takesOwn : {true, false}) {
    for (PView *view : PView::list)
      if (isOnMesh(model, view) && (std::count(own.begin(), own.end(), view) > 0) == takesOwn &&
          !succeeded(
              readView(*dynamic_cast<PViewDataGModel *>(view->getData()), mesh, notes, context),
              context, log))
        return false;
    if (takesOwn) model.ownFields = mesh->field_count;
  }
  mesh->geometry.notes = notes.letters;
  return true;
}

fg_index host_own_fields(const host_model *model) { return model->ownFields; }
