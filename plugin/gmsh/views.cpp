// A result's views as Gmsh's, set up to be legible as they appear.
#include "gmsh/flat_views.hpp"
#include "gmsh/guard.hpp"
#include "gmsh/model.hpp"

#include <Context.h>
#include <GmshGlobal.h>
#include <PView.h>
#include <PViewDataGModel.h>
#include <PViewDataList.h>
#include <PViewOptions.h>
#include <onelab.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

namespace {

using Options = std::vector<ViewOption>;

// Who added each view that is still shown, by the view's tag and data: Gmsh reuses tags.
std::map<std::pair<int, PViewData *>, std::string> owners;

std::pair<int, PViewData *> identityOf(PView *view) { return {view->getTag(), view->getData()}; }

bool isField(fg_kind kind) { return kind == FG_NODE_FIELD || kind == FG_ELEMENT_FIELD; }

bool isFlat(fg_kind kind) { return kind == FG_PLOT || kind == FG_PATTERN; }

const double *rowOf(const fg_item &item, fg_offset step, fg_offset row) {
  return item.values + (step * item.rows + row) * item.columns;
}

std::unique_ptr<PViewData> fieldData(const host_model &model, const fg_item &item) {
  const bool byNode = item.kind == FG_NODE_FIELD;
  const Tags &owned = byNode ? model.nodes : model.elements;
  auto data = std::make_unique<PViewDataGModel>(byNode ? PViewDataGModel::NodeData
                                                       : PViewDataGModel::ElementData);
  for (fg_offset step = 0; step < item.steps; step++) {
    std::vector<std::size_t> tags;
    std::vector<double> values;
    for (fg_offset row = 0; row < item.rows; row++) {
      const double *first = rowOf(item, step, row);
      if (std::isnan(*first)) continue;
      tags.push_back(owned.current[std::size_t(row)]);
      values.insert(values.end(), first, first + item.columns);
    }
    if (!tags.empty())
      data->addData(model.gmsh, tags, values, int(step), double(step), -1, int(item.columns));
  }
  return data->getNumTimeSteps() > 0 ? std::move(data) : nullptr;
}

// Gmsh lists a point or a segment as its x values, its y values, its z values, and then its values.
void addShapes(const fg_item &item, PViewDataList &data) {
  const int ends = item.kind == FG_SEGMENTS ? 2 : 1;
  std::vector<double> &list = ends == 2 ? data.SL : data.SP;
  for (fg_offset row = 0; row < item.rows; row++) {
    const double *first = rowOf(item, 0, row);
    if (std::isnan(*first)) continue;
    for (int axis = 0; axis < 3; axis++)
      for (int end = 0; end < ends; end++) list.push_back(first[3 * end + axis]);
    for (fg_offset step = 0; step < item.steps; step++)
      list.insert(list.end(), std::size_t(ends), rowOf(item, step, row)[3 * ends]);
    (ends == 2 ? data.NbSL : data.NbSP)++;
  }
}

std::unique_ptr<PViewData> listData(const fg_item &item) {
  auto data = std::make_unique<PViewDataList>();
  addShapes(item, *data);
  data->finalize();
  return data->NbSP + data->NbSL > 0 ? std::move(data) : nullptr;
}

Options spatialOptions(const host_model &model, const fg_item &item, PViewData &data) {
  enum { CUSTOM = 2, BANDS = 3, DISPLACE = 5, BLACK = 0, MOST_CLASSES = 64 };
  enum { MOST_OUTLINED = 20000 }; // elements: more would turn the view black
  const double reach = std::max(std::fabs(data.getMin()), std::fabs(data.getMax()));
  const bool isArrows = item.columns == 3 && item.style != FG_STYLE_DISPLACEMENT;
  const bool isDense = item.rows > 2000;
  Options options = {
      {"LineWidth", isDense || (isField(item.kind) && model.dimension > 1) ? 1 : 3.5},
      {"PointSize", isDense ? 3 : 7}};
  if (isField(item.kind) && !isArrows)
    options.insert(options.end(),
                   {{"DrawSkinOnly", model.dimension == 3},
                    {"ShowElement", model.dimension > 1 && model.elements.inScope < MOST_OUTLINED},
                    {"DrawLines", model.dimension <= 1},
                    {"DrawPoints", model.dimension == 0}});
  if (!isField(item.kind) || model.dimension < 3) options.emplace_back("Light", 0);
  if (isArrows) options.emplace_back("GlyphLocation", item.kind == FG_NODE_FIELD ? 2 : 1);
  if (item.style == FG_STYLE_COLOURS && reach == std::floor(reach) && reach >= 100)
    options.insert(options.end(), {{"Format", "%.0f"}, {"NbIso", 4}});
  if (item.style == FG_STYLE_DISPLACEMENT) {
    const double size = data.getBoundingBox().diag();
    options.insert(options.end(), {{"VectorType", DISPLACE},
                                   {"DisplacementFactor", reach > 0 ? 0.08 * size / reach : 1}});
  } else if (item.style == FG_STYLE_SIGNED && reach > 0) {
    options.insert(options.end(), {{"RangeType", CUSTOM},
                                   {"CustomMin", -reach},
                                   {"CustomMax", reach},
                                   {"SaturateValues", 1}});
  } else if (item.style == FG_STYLE_CLASSES) {
    const double classes = data.getMax() - data.getMin() + 1;
    options.insert(options.end(),
                   {{"IntervalsType", BANDS}, {"NbIso", std::min<double>(classes, MOST_CLASSES)}});
  } else if (item.style == FG_STYLE_PLAIN) {
    options.insert(options.end(), {{"ColormapNumber", BLACK}, {"ShowScale", 0}});
  }
  return options;
}

// A title stays text in MSH files and in scripts, where it stands between double quotes.
std::string safeTitle(std::string title) {
  for (char &letter : title)
    if (letter == '"' || letter == '\\' || letter == '\n') letter = '\'';
  return title;
}

// Notes the option first, as window/remember.geo does.
void changeDisplay(const std::string &category, const std::string &name, double value) {
  std::vector<onelab::number> noted;
  double before = 0;
  GmshGetOption(category, name, before);
  onelab::number note("femgraph/Display/" + category + "." + name, before);
  note.setVisible(false);
  note.setNeverChanged(true);
  note.setAttribute("Persistent", "1");
  onelab::server::instance()->get(noted, note.getName());
  if (noted.empty()) onelab::server::instance()->set(note);
  GmshSetOption(category, name, value);
}

} // namespace

bool isOnMesh(const host_model &model, PView *view) {
  auto *data = dynamic_cast<PViewDataGModel *>(view->getData());
  return data && data->hasModel(model.gmsh) && !data->hasMultipleMeshes() && view->getAliasOf() < 0;
}

std::vector<PView *> olderViews(const host_model &model) {
  std::vector<PView *> views;
  for (PView *view : PView::list) {
    const bool isAdded =
        std::any_of(model.views.begin(), model.views.end(), [&](const AddedView &added) {
          return added.view->getData()->getName() == view->getData()->getName();
        });
    if (isOnMesh(model, view) && !isAdded && !owners.count(identityOf(view))) views.push_back(view);
  }
  return views;
}

void removeAddedViews(host_model &model) {
  for (const AddedView &added : model.views) delete added.view;
  model.views.clear();
}

bool host_views_add(host_model *model, const fg_result *result, journal *log) {
  return guarded(log, [&] {
    bool hasSpatial = false; // the first view in space is shown, and so are the flat ones
    for (std::size_t k = 0; const fg_item *item = fg_result_item(result, k); k++) {
      if (item->kind < FG_NODE_FIELD) continue;
      const bool flat = isFlat(item->kind);
      std::unique_ptr<PViewData> data = isField(item->kind) ? fieldData(*model, *item)
                                        : flat              ? flatData(result, *item)
                                                            : listData(*item);
      if (!data) continue;
      data->setName(safeTitle(item->key));
      Options options = flat ? flatOptions(result, *item) : spatialOptions(*model, *item, *data);
      options.insert(options.end(), {{"Visible", flat || !hasSpatial}, {"Group", "femgraph"}});
      hasSpatial |= !flat;
      model->views.push_back({new PView(data.release()), item->kind, options});
      if (item->kind == FG_PATTERN) shadePattern(*model->views.back().view);
    }
    return true;
  });
}

void host_views_show(host_model *model, const char *owner) {
  if (!owner) removeAddedViews(*model);
  if (model->views.empty()) return;
  decltype(owners) kept;
  for (PView *view : std::vector<PView *>(PView::list)) {
    const auto found = owners.find(identityOf(view));
    if (found == owners.end()) continue;
    view->getOptions()->visible = 0;
    if (found->second == owner)
      delete view;
    else
      kept.insert(*found);
  }
  owners = std::move(kept);
  for (const AddedView &added : model->views) {
    owners[identityOf(added.view)] = owner;
    for (const ViewOption &option : added.options)
      if (option.text)
        GmshSetOption("View", option.name, std::string(option.text), added.view->getIndex());
      else
        GmshSetOption("View", option.name, option.value, added.view->getIndex());
  }
  // The mesh's own drawing would cover the view. A few bars need it, if there is no geometry, to
  // show where they are.
  const auto first = std::find_if(model->views.begin(), model->views.end(),
                                  [](const AddedView &added) { return !isFlat(added.kind); });
  const bool needsContext = first != model->views.end() && !isField(first->kind) &&
                            first->view->getOptions()->showScale && host_is_discrete();
  for (const char *name : {"SurfaceFaces", "VolumeFaces", "VolumeEdges"})
    changeDisplay("Mesh", name, 0);
  changeDisplay("Mesh", "SurfaceEdges", needsContext);
  changeDisplay("General", "PointSize", 1);                 // of a pattern
  if (model->dimension == 1 && first != model->views.end()) // the members are the curves
    changeDisplay("Geometry", "Curves",
                  double(!isField(first->kind) && first->view->getOptions()->showScale));
}
