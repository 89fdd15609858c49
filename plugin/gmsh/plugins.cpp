// Each command as a Gmsh plugin.
#include "gmsh/guard.hpp"
#include "gmsh/menu.hpp"
#include "gmsh/window.hpp"
#include "job.h"
#include "report.h"
#include "window/layout.h"

#include <Context.h>
#include <GModel.h>
#include <Plugin.h>
#include <PluginManager.h>

#include <array>
#include <deque>
#include <memory>
#include <sstream>

namespace {

std::string reportOf(const fg_result *result) {
  char *text = nullptr;
  std::size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) return "";
  report_as_text(result, out);
  std::fclose(out);
  const std::unique_ptr<char, void (*)(void *)> owned(text, std::free);
  return text ? text : "";
}

// Under the API an error throws, and Gmsh answers any exception from a plugin with the error
// "Unknown plugin", which is what Python would then raise. This puts the true cause in its place.
class ErrorRelay : public GmshMessage {
public:
  void report(const std::string &text) {
    try {
      Msg::Error("%s", text.c_str());
    } catch (...) {
      cause = text;
      next = Msg::GetCallback();
      if (Msg::GetVerbosity() > 0) Msg::SetCallback(this);
      throw;
    }
  }

  void operator()(std::string, std::string) override {
    const Override alreadyShown(CTX::instance()->terminal, 0);
    Msg::SetCallback(next);
    Msg::Error("%s", cause.c_str());
  }

private:
  std::string cause;
  GmshMessage *next = nullptr;
} errorRelay;

bool readOptions(job &work, const std::vector<std::string> &values) {
  for (int k = 0; const option *each = command_option(work.settings.command, k); k++) {
    const std::string &text = values[std::size_t(k)];
    char fallback[NAME_SIZE]; // an option cannot be unset here, so its default stands for that
    option_default(each, fallback);
    if (!settings_set(&work.settings, k, text == fallback ? "" : text.c_str(), &work.log))
      return false;
  }
  return true;
}

// A button also meshes a model that has no mesh.
bool runJob(job &work, const command &declared, const std::vector<std::string> &values,
            bool isPressed) {
  const std::unique_ptr<job, void (*)(job *)> ending(&work, job_end);
  const window::Busy busy;
  work.progress = window::showProgress;
  work.gmsh = &femgraph_host;
  bool ok = job_begin(&work, &declared) && readOptions(work, values) &&
            (!isPressed || GModel::current()->getNumMeshElements() > 0 || host_mesh(&work.log));
  const Override locked(CTX::instance()->lock, 1);
  ok = ok && job_run(&work, nullptr);
  const std::string report = ok ? reportOf(work.result) : "";
  std::istringstream text(report);
  for (std::string line; std::getline(text, line);) Msg::Direct("%s ", line.c_str());
  showReport(declared, ok ? work.result : nullptr, report);
  if (!ok && window::wasStopped()) journal_error(&work.log, false, "Stopped");
  const answer lines =
      answer_of(&declared, ok ? work.result : nullptr, &work.log, work.settings.output);
  window::announce(lines.said);
  if (isPressed) keepAnswer(lines);
  // What a button's user reads above the model, a script gets as a warning.
  if (ok && !isPressed && fg_result_find(work.result, "node_order") && !work.settings.output)
    warn(&work.log, "Gmsh's own Save loses this numbering in MSH 2, VTK, SU2 and Medit files, and "
                    "meshing again resets it; to keep it, set OutputFile");
  return ok;
}

// The error comes last, since it may throw: that is how Gmsh tells Python.
void runCommand(const command &declared, const std::vector<std::string> &values, bool isPressed) {
  const auto work = std::make_unique<job>();
  if (isPressed) Msg::ResetErrorCounter(); // or the status bar would keep an earlier run's warning
  const bool ok = runJob(*work, declared, values, isPressed);
  const std::string error = work->log.error;
  window::rebuildTree();
  for (int k = 0; k < work->log.warning_count; k++)
    Msg::Warning("%s: %s", declared.plugin, work->log.warnings[k]);
  if (!ok && !(isPressed && window::wasStopped()))
    errorRelay.report(declared.plugin + (": " + error));
}

class Plugin : public GMSH_PostPlugin {
public:
  std::string getAuthor() const override { return "The femgraph developers"; }
  std::string getCopyright() const override { return getAuthor(); }
};

class CommandPlugin : public Plugin {
public:
  explicit CommandPlugin(const command &declared) : declared(declared) {
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      char fallback[NAME_SIZE], *name = names.emplace_back().data();
      option_plugin_name(each, name);
      option_default(each, fallback);
      if (option_is_number(each))
        numbers.push_back({GMSH_FULLRC, name, nullptr, std::strtod(fallback, nullptr), each->help});
      else
        strings.push_back({GMSH_FULLRC, name, nullptr, fallback, each->help});
    }
  }

  std::string getName() const override { return declared.plugin; }
  std::string getShortHelp() const override { return declared.summary; }
  int getNbOptions() const override { return int(numbers.size()); }
  StringXNumber *getOption(int k) override { return &numbers[std::size_t(k)]; }
  int getNbOptionsStr() const override { return int(strings.size()); }
  StringXString *getOptionStr(int k) override { return &strings[std::size_t(k)]; }

  std::string getHelp() const override {
    std::string help = declared.help;
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      help += std::string("\n\n`") + names[std::size_t(k)].data() + "': " + each->help;
      if (each->choices) help += std::string(" (") + each->choices + ")";
    }
    return help;
  }

  PView *execute(PView *) override {
    std::vector<std::string> values;
    auto number = numbers.begin();
    auto string = strings.begin();
    for (int k = 0; const option *each = command_option(&declared, k); k++) {
      char digits[32];
      if (option_is_number(each)) std::snprintf(digits, sizeof digits, "%.15g", (number++)->def);
      values.emplace_back(option_is_number(each) ? digits : (string++)->def.c_str());
    }
    runCommand(declared, values, false);
    return nullptr;
  }

private:
  const command &declared;
  std::deque<std::array<char, NAME_SIZE>> names;
  std::vector<StringXNumber> numbers;
  std::vector<StringXString> strings;
};

class MenuPlugin : public Plugin {
public:
  static constexpr const char *name = "FemgraphMenu";
  std::string getName() const override { return name; }
  std::string getShortHelp() const override { return "Add femgraph to the menu tree"; }
  std::string getHelp() const override { return getShortHelp() + ".\n\n`Button': " + button.help; }
  int getNbOptionsStr() const override { return 1; }
  StringXString *getOptionStr(int) override { return &button; }

  PView *execute(PView *) override {
    const std::string pressed = std::exchange(button.def, "");
    if (pressed.empty()) addMenu();
    for (const command *const *each = all_commands; *each; each++) {
      const bool saves = pressed == (*each)->plugin + std::string(" save");
      if (saves || pressed == (*each)->plugin) runCommand(**each, menuValues(**each, saves), true);
    }
    return nullptr;
  }

private:
  StringXString button = {GMSH_FULLRC, "Button", nullptr, "",
                          "In place of that, run the plugin of this name as its button does"};
};

} // namespace

// Gmsh's own loader is compiled out, and its table of plugins is private. This stands in for the
// loader, within this library alone, and as a member it may touch the table.
void PluginManager::addPlugin(const std::string &fileName) {
  if (find(fileName)) return;
  if (fileName == MenuPlugin::name) allPlugins[fileName] = new MenuPlugin;
  for (const command *const *each = all_commands; *each; each++)
    if (fileName == (*each)->plugin) allPlugins[fileName] = new CommandPlugin(**each);
}

void femgraph_register_plugins(void) {
  PluginManager::instance()->addPlugin(MenuPlugin::name);
  for (const command *const *each = all_commands; *each; each++)
    PluginManager::instance()->addPlugin((*each)->plugin);
}

#define HOST_ENTRY(name) host_##name,
const host femgraph_host = {HOST_FUNCTIONS(HOST_ENTRY)};
