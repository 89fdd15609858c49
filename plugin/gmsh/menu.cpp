// The commands' part of Gmsh's menu tree, as ONELAB parameters under "femgraph/PLUGIN/".
#include "gmsh/menu.hpp"

#include "settings.h"

#include <onelab.h>

namespace {

std::string folderOf(const command &declared) {
  return std::string("femgraph/") + declared.plugin + "/";
}

// Left to itself, ONELAB would load the model again after each change or click.
template <class Parameter> void publish(Parameter &parameter) {
  parameter.setNeverChanged(true);
  parameter.setAttribute("AutoCheck", "0");
  onelab::server::instance()->set(parameter);
}

// It outlasts the opening of another file, and keeps what the user has entered.
template <class Parameter> void addField(Parameter &field, const char *help, bool closed) {
  std::vector<Parameter> existing;
  onelab::server::instance()->get(existing, field.getName());
  field.setHelp(help);
  field.setAttribute("Persistent", "1");
  if (closed) field.setAttribute("Closed", "1");
  if (existing.empty()) publish(field);
}

// The button's script fetches each value, so that what the user types is never parsed.
void addFolder(const command &declared) {
  const std::string plugin = std::string("Plugin(") + declared.plugin + ").";
  const bool closed = declared.output != OUTPUT_MESH;
  std::string script;
  for (int k = 0; const option *each = command_option(&declared, k); k++) {
    char name[NAME_SIZE], fallback[NAME_SIZE];
    option_plugin_name(each, name);
    option_default(each, fallback);
    const std::string path = folderOf(declared) + name;
    script.append(plugin).append(name);
    script.append(option_is_number(each) ? " = GetNumber(\"" : " = GetString(\"");
    script.append(path).append("\");\n");
    if (option_is_number(each)) {
      onelab::number field(path, std::strtod(fallback, nullptr));
      if (each->type == OPTION_SWITCH) field.setChoices({0, 1});
      addField(field, each->help, closed);
    } else {
      onelab::string field(path, fallback);
      if (each->choices) field.setChoices(onelab::parameter::split(each->choices, '|'));
      addField(field, each->help, closed);
    }
  }
  onelab::string button(folderOf(declared) + "0Run", script + plugin + "Run;",
                        std::string("Run ") + declared.plugin);
  button.setAttribute("Macro", "GmshParseString");
  addField(button, declared.summary, closed);
}

template <class Parameter, class Value>
void showFigure(const std::string &path, const Value &value) {
  Parameter figure(path, value);
  figure.setReadOnly(true);
  figure.setAttribute("Closed", "1");
  publish(figure);
}

template <class Parameter> void clearFolder(const std::string &folder) {
  std::vector<Parameter> all;
  onelab::server::instance()->get(all);
  for (const Parameter &each : all)
    if (each.getName().rfind(folder, 0) == 0) onelab::server::instance()->clear(each.getName());
}

} // namespace

void addMenu() {
  for (const command *const *each = all_commands; *each; each++) addFolder(**each);
}

void showReport(const command &declared, const fg_result *result) {
  const std::string folder = folderOf(declared) + "Report/";
  clearFolder<onelab::number>(folder);
  clearFolder<onelab::string>(folder);
  for (std::size_t k = 0; const fg_item *item = result ? fg_result_item(result, k) : nullptr; k++) {
    const std::string path = folder + item->key;
    if (item->kind == FG_NUMBER) showFigure<onelab::number>(path, item->number);
    if (item->kind == FG_TEXT) showFigure<onelab::string>(path, std::string(item->text));
    if (item->kind == FG_NUMBERS && item->rows > 0)
      showFigure<onelab::number>(path,
                                 std::vector<double>(item->values, item->values + item->rows));
  }
}
