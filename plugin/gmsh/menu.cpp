// The commands' part of Gmsh's menu tree, as ONELAB parameters. See window/layout.h.
#include "gmsh/menu.hpp"

#include "gmsh/window.hpp"
#include "window/layout.h"

#include <GModel.h>
#include <StringUtils.h>
#include <onelab.h>

#include <sstream>

namespace {

template <class Parameter> std::vector<Parameter> fetch(const std::string &name = "") {
  std::vector<Parameter> found;
  onelab::server::instance()->get(found, name);
  return found;
}

// Left to itself, ONELAB would load the model again after each change or click.
template <class Parameter> void publish(Parameter &parameter) {
  parameter.setNeverChanged(true);
  parameter.setAttribute("AutoCheck", "0");
  onelab::server::instance()->set(parameter);
}

// It outlasts the opening of another file, and keeps what the user has entered. With no label it is
// hidden.
template <class Parameter>
void add(Parameter parameter, const std::string &label, const char *help, bool closed) {
  const auto existing = fetch<Parameter>(parameter.getName());
  if (!existing.empty() && existing[0].getAttribute("Persistent") == "1") return;
  if (!existing.empty()) parameter.setValue(existing[0].getValue());
  parameter.setLabel(label);
  parameter.setVisible(!label.empty());
  parameter.setHelp(help);
  parameter.setAttribute("Persistent", "1");
  if (closed) parameter.setAttribute("Closed", "1");
  publish(parameter);
}

onelab::string button(const std::string &name, const std::string &script) {
  onelab::string made(name, script);
  made.setAttribute("Macro", "GmshParseString");
  return made;
}

std::string valueOf(const std::string &name) {
  char digits[32];
  for (const auto &text : fetch<onelab::string>(name)) return text.getValue();
  for (const auto &number : fetch<onelab::number>(name)) {
    std::snprintf(digits, sizeof digits, "%.15g", number.getValue());
    return digits;
  }
  return "";
}

void setValue(const std::string &name, const std::string &value) {
  for (auto &text : fetch<onelab::string>(name)) {
    text.setValue(value);
    publish(text);
  }
  for (auto &number : fetch<onelab::number>(name)) {
    number.setValue(std::strtod(value.c_str(), nullptr));
    publish(number);
  }
}

template <class Parameter> void clearFolder(const std::string &folder) {
  for (const Parameter &each : fetch<Parameter>())
    if (each.getName().rfind(folder, 0) == 0) onelab::server::instance()->clear(each.getName());
}

template <class Visit> void forEachField(const command &declared, Visit visit) {
  const page folder = page_of(&declared);
  for (int k = 0; const option *each = command_option(&declared, k); k++)
    visit(*each, field_of(&folder, each));
}

// ---- The physical groups ----

// The label of each row, and how a clause names its group. The first is for every element.
using Groups = std::vector<std::pair<std::string, std::string>>;

Groups groupsOfModel() {
  enum { MOST_ROWS = 50 }; // the tree is built anew after each run
  static const char *const kinds[] = {"point ", "curve ", "surface ", "volume "};
  Groups found = {{"all elements", "*"}};
  std::map<int, std::vector<GEntity *>> groups[4];
  GModel::current()->getPhysicalGroups(groups);
  for (int dimension = 0; dimension <= 3; dimension++)
    for (const auto &group : groups[dimension]) {
      const std::string name = GModel::current()->getPhysicalName(dimension, group.first);
      const std::string numbered = kinds[dimension] + std::to_string(group.first);
      const bool isPlain = !name.empty() && name.find_first_of("/\\\"") == std::string::npos;
      const Groups::value_type row(isPlain ? name : numbered,
                                   isPlain ? '"' + name + '"' : numbered);
      if (found.size() <= MOST_ROWS && std::find(found.begin(), found.end(), row) == found.end())
        found.push_back(row);
    }
  return found;
}

std::string rowName(const field &shown, const Groups::value_type &group) {
  return shown.rows + std::string(group.second == "*" ? "0" : "1") + group.first;
}

Groups shownGroups;

void showGroups(const option &each, const field &shown, const Groups &groups) {
  for (auto &list : fetch<onelab::string>(shown.lists_groups ? shown.place : "none")) {
    std::vector<std::string> names;
    for (std::size_t k = 1; k < groups.size(); k++) names.push_back(groups[k].first);
    list.setChoices(names);
    publish(list);
  }
  if (!shown.offers) return;
  for (const auto &group : shownGroups)
    if (std::find(groups.begin(), groups.end(), group) == groups.end())
      onelab::server::instance()->clear(rowName(shown, group));
  for (const auto &group : groups) {
    onelab::string row(rowName(shown, group), "");
    row.setChoices(onelab::parameter::split(shown.offers, '|'));
    add(row, group.first, each.help, true);
  }
}

// ---- Keeping the tree true ----

// Brings in the model's groups, and makes each field agree with the parameter that scripts use:
// whichever changed last counts. True if the tree must be built again.
bool refresh() {
  static std::map<std::string, std::string> agreed;
  const Groups groups = groupsOfModel();
  bool changed = groups != shownGroups;
  for (const command *const *declared = all_commands; *declared; declared++)
    forEachField(**declared, [&](const option &each, const field &shown) {
      if (groups != shownGroups) showGroups(each, shown, groups);
      const std::string scripted = valueOf(shown.name), typed = valueOf(shown.place);
      const bool isScripted = !agreed.count(shown.name) || agreed[shown.name] != scripted;
      if (scripted != typed)
        setValue(isScripted ? shown.place : shown.name, isScripted ? scripted : typed);
      changed |= isScripted && scripted != typed;
      agreed[shown.name] = valueOf(shown.name);
    });
  shownGroups = groups;
  return changed;
}

void look() {
  static bool isFirst = true;
  if (isFirst) window::widenTree(TREE_WIDTH);
  if (refresh() || isFirst) window::rebuildTree();
  isFirst = false;
}

// ---- Building it ----

// Returns the line of script that hands the option to the plugin, so that it is never parsed.
std::string addField(const command &declared, const option &each, const field &shown) {
  char name[NAME_SIZE], fallback[NAME_SIZE];
  option_plugin_name(&each, name);
  option_default(&each, fallback);
  const bool closed = shown.is_folded || declared.output != OUTPUT_MESH;
  onelab::number number(shown.name, std::strtod(fallback, nullptr));
  onelab::string text(shown.name, fallback);
  if (each.type == OPTION_SWITCH) number.setChoices({0, 1});
  if (each.choices) text.setChoices(onelab::parameter::split(each.choices, '|'));
  if (shown.is_file) text.setKind("file");
  option_is_number(&each) ? add(number, "", each.help, false) : add(text, "", each.help, false);
  number.setName(shown.place);
  text.setName(shown.place);
  option_is_number(&each) ? add(number, shown.label, each.help, closed)
                          : add(text, shown.label, each.help, closed);
  return std::string("Plugin(") + declared.plugin + ")." + name +
         (option_is_number(&each) ? " = GetNumber(\"" : " = GetString(\"") + shown.name + "\");\n";
}

std::string pressing(const std::string &what) {
  return "Plugin(FemgraphMenu).Button = \"" + what +
         "\";\nPlugin(FemgraphMenu).Run;\n"
         "femgraph_said = GetString(\"femgraph/Answer/Said\");\n"
         "femgraph_detail = GetString(\"femgraph/Answer/Detail\");\n" +
         answer_script;
}

void addFolder(const command &declared) {
  const page shown = page_of(&declared);
  const std::string plugin = declared.plugin, folder = shown.folder;
  std::string script;
  forEachField(declared, [&](const option &each, const field &place) {
    script += addField(declared, each, place);
  });
  add(button("femgraph/" + plugin + "/0Run", script + "Plugin(" + plugin + ").Run;"), "",
      declared.summary, false);
  for (int saves = 0; saves <= (declared.output == OUTPUT_MESH); saves++) {
    auto run = button(folder + (saves ? PLACE_SAVE : PLACE_RUN),
                      remember_script + pressing(plugin + (saves ? " save" : "")) + fit_script);
    run.setAttribute("Highlight", "LightBlue");
    add(run, saves ? SAVE_LABEL : shown.button, saves ? SAVE_HELP : declared.summary,
        declared.output != OUTPUT_MESH);
  }
}

template <class Parameter, class Value>
void keepFigure(const std::string &path, const Value &value) {
  Parameter figure(path, value);
  figure.setReadOnly(true);
  figure.setVisible(false);
  publish(figure);
}

} // namespace

void addMenu() {
  for (const command *const *each = all_commands; *each; each++) addFolder(**each);
  for (const tool *each = window_tools; each->place; each++)
    add(button(each->place, each->script), each->label, each->help, false);
  shownGroups.clear();
  window::watch(look);
}

std::vector<std::string> menuValues(const command &declared, bool saves) {
  std::vector<std::string> values;
  refresh();
  forEachField(declared, [&](const option &each, const field &shown) {
    std::string value;
    for (const auto &group : shown.offers ? shownGroups : Groups()) {
      const std::string terms = valueOf(rowName(shown, group));
      if (terms.find_first_not_of(' ') != std::string::npos)
        value.append(group.second).append(": ").append(terms).append("; ");
    }
    value += valueOf(shown.name);
    if (saves && value.empty() && each.flag == std::string("output-file")) {
      const auto model = SplitFileName(GModel::current()->getFileName());
      const std::string own = std::string("femgraph/") + declared.plugin;
      value = model[0] + model[1] + SAVE_SUFFIX + saved_extension(valueOf(own + "/Target").c_str());
    }
    values.push_back(value);
  });
  return values;
}

void keepAnswer(const answer &lines) {
  keepFigure<onelab::string>("femgraph/Answer/Said", std::string(lines.said));
  keepFigure<onelab::string>("femgraph/Answer/Detail", std::string(lines.detail));
}

void showReport(const command &declared, const fg_result *result, const std::string &text) {
  enum { MOST_LINES = 60, FIRST_LINE = 100 };
  const std::string folder = std::string("femgraph/") + declared.plugin + "/Report/";
  const std::string shown = std::string(page_of(&declared).folder) + PLACE_REPORT;
  clearFolder<onelab::number>(folder);
  clearFolder<onelab::string>(folder);
  clearFolder<onelab::string>(shown);
  for (std::size_t k = 0; const fg_item *item = result ? fg_result_item(result, k) : nullptr; k++) {
    const std::string path = folder + item->key;
    if (item->kind == FG_NUMBER) keepFigure<onelab::number>(path, item->number);
    if (item->kind == FG_TEXT) keepFigure<onelab::string>(path, std::string(item->text));
    if (item->kind == FG_NUMBERS && item->rows > 0)
      keepFigure<onelab::number>(path,
                                 std::vector<double>(item->values, item->values + item->rows));
  }
  // A button that does nothing is the only line of text that has the tree's whole width.
  std::istringstream lines(window::isOpen() ? text : "");
  std::string line;
  for (int k = 0; k < MOST_LINES && std::getline(lines, line) && !line.empty(); k++) {
    if (line[0] == ' ') continue; // the heading of two columns
    const std::size_t gap = line.find("  ");
    std::istringstream cells(line.substr(std::min(gap, line.size())));
    std::string label = line.substr(0, gap) + ":", cell;
    const bool isPair = fg_result_find(result, "before.bandwidth") &&
                        line.find_first_not_of("0123456789.e+-% ", gap) == std::string::npos;
    for (int column = 0; cells >> cell; column++)
      label += isPair && column == 1 ? " to " + cell : isPair && column == 2 ? "" : " " + cell;
    auto row = button(shown + std::to_string(FIRST_LINE + k), "");
    row.setLabel(label);
    row.setAttribute("Closed", "1");
    publish(row);
  }
}
