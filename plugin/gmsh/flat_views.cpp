// A flat view plots each point's value against its x. Gmsh would centre its title on a corner of
// the frame, so each draws its own frame and title.
//
// Gmsh colours a point by its height alone. So a pattern has a point for each pixel, whose height
// within the pixel is its shade, and a colour table that runs through the shades once a pixel.
#include "gmsh/flat_views.hpp"

#include <Context.h>
#include <PView.h>
#include <PViewDataList.h>
#include <PViewOptions.h>

#include <algorithm>
#include <cmath>

namespace {

enum { SIDE = 130, PITCH = 148, LEFT = 12, TOP = 75, ROW_PITCH = 175, IN_A_ROW = 4 }; // pixels
enum { SHADES = 7, FRAME_SHADE = 3, LEVELS = SIDE * SHADES };
static_assert(LEVELS < COLORTABLE_NBMAX_COLOR);

struct Colour {
  int red, green, blue;
};

Colour colourOf(int level) {
  static const Colour shades[SHADES] = {{255, 255, 255}, {200, 220, 240}, {150, 190, 225},
                                        {95, 155, 205},  {50, 115, 180},  {20, 70, 140},
                                        {5, 25, 80}};
  return shades[level % SHADES];
}

struct Place {
  int x, y;
  double highest; // of all plots, which share one scale, to be compared
};

// Patterns come first.
Place placeOf(const fg_result *result, const fg_item &item) {
  int before = 0;
  double highest = 0;
  bool isPast = false;
  for (std::size_t k = 0; const fg_item *other = fg_result_item(result, k); k++) {
    isPast |= other == &item;
    before += other->kind == item.kind ? !isPast : other->kind == FG_PATTERN;
    for (fg_offset row = 0; other->kind == FG_PLOT && row < other->rows; row++)
      highest = std::fmax(highest, other->values[2 * row + 1]);
  }
  return {LEFT + PITCH * (before % IN_A_ROW), TOP + ROW_PITCH * (before / IN_A_ROW), highest};
}

void addPoint(PViewDataList &data, double x, double y) {
  data.SP.insert(data.SP.end(), {x, 0, 0, y});
  data.NbSP++;
}

void addCaption(PViewDataList &data, const Place &place, int below, const std::string &text) {
  enum { FONT_SIZE = 13, HELVETICA = 4 << 8, CENTRED = 1 << 16 };
  data.T2D.insert(data.T2D.end(), {place.x + SIDE / 2.0, double(place.y + below),
                                   FONT_SIZE + HELVETICA + CENTRED, double(data.T2C.size())});
  data.T2C.insert(data.T2C.end(), text.c_str(), text.c_str() + text.size() + 1);
  data.NbT2++;
}

// The shade goes by the logarithm of the entries in a bin. The darkest are drawn last.
void addPattern(const fg_item &item, PViewDataList &data) {
  const double most = *std::max_element(item.values, item.values + item.rows * item.columns);
  const auto shadeAt = [&](int x, int y) -> int {
    if (std::min(x, y) == 0 || std::max(x, y) == SIDE - 1) return FRAME_SHADE;
    const double entries = item.values[(y - 1) * item.rows / (SIDE - 2) * item.columns +
                                       (x - 1) * item.columns / (SIDE - 2)];
    if (!(entries > 0)) return 0;
    return entries == most ? SHADES - 1
                           : 1 + int((SHADES - 1) * std::log(entries) / std::log(most));
  };
  for (const double x : {0.0, double(SIDE)}) addPoint(data, x, -1); // unseen: they set the width
  for (int shade = 0; shade < SHADES; shade++)
    for (int y = 0; y < SIDE; y++)
      for (int x = 0; x < SIDE; x++)
        if (shadeAt(x, y) == shade) addPoint(data, x + 0.5, (SIDE - 1 - y) * SHADES + shade + 0.5);
}

// One line runs along both axes, and then the curve.
void addPlot(const fg_item &item, const Place &place, PViewDataList &data) {
  const double first = item.values[0], last = item.values[2 * (item.rows - 1)];
  double peak = 0;
  for (const auto &[x, y] : {std::pair(first, place.highest), {first, 0}, {last, 0}, {first, 0}})
    addPoint(data, x, y);
  for (const double *row = item.values; row < item.values + 2 * item.rows; row += 2) {
    if (!std::isnan(*row)) addPoint(data, row[0], row[1]);
    peak = std::fmax(peak, row[1]);
  }
  addCaption(data, place, SIDE + 15, "peak " + std::to_string(std::llround(peak)));
}

} // namespace

std::unique_ptr<PViewData> flatData(const fg_result *result, const fg_item &item) {
  if (item.rows == 0) return nullptr;
  auto data = std::make_unique<PViewDataList>();
  const Place place = placeOf(result, item);
  item.kind == FG_PATTERN ? addPattern(item, *data) : addPlot(item, place, *data);
  addCaption(*data, place, -7, item.key);
  data->finalize();
  return data;
}

std::vector<ViewOption> flatOptions(const fg_result *result, const fg_item &item) {
  enum { PLOT_2D = 4, DOTS = 1, CURVE = 2, MANUAL = 0, CUSTOM = 2, BLACK = 0 };
  const Place place = placeOf(result, item);
  std::vector<ViewOption> options = {{"Type", PLOT_2D},
                                     {"AutoPosition", MANUAL},
                                     {"PositionX", place.x},
                                     {"PositionY", place.y},
                                     {"Width", SIDE},
                                     {"Height", SIDE},
                                     {"Axes", 0},
                                     {"RangeType", CUSTOM},
                                     {"CustomMin", 0}};
  if (item.kind == FG_PATTERN)
    options.insert(options.end(), {{"IntervalsType", DOTS}, {"CustomMax", LEVELS}});
  else
    options.insert(options.end(), {{"IntervalsType", CURVE},
                                   {"CustomMax", place.highest},
                                   {"ColormapNumber", BLACK},
                                   {"LineWidth", 1.5}});
  return options;
}

void shadePattern(PView &view) {
  GmshColorTable &colours = view.getOptions()->colorTable;
  colours.size = LEVELS + 1;
  for (int level = 0; level <= LEVELS; level++) {
    const Colour colour = colourOf(level);
    colours.table[level] = CTX::instance()->packColor(colour.red, colour.green, colour.blue, 255);
  }
}

std::string patternShadesAsScript() {
  std::string script = "General.PointSize = 1;\nView[PostProcessing.NbViews - 1].ColorTable = {";
  for (int level = 0; level <= LEVELS; level++) {
    const Colour colour = colourOf(level);
    char text[32];
    std::snprintf(text, sizeof text, "{%d,%d,%d}%s", colour.red, colour.green, colour.blue,
                  level < LEVELS ? "," : "};\n");
    script += text;
  }
  return script;
}
