// A template as its author wrote and drew it. Traces and reports show these texts; the search reads only the graph.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/network/expression.hpp"

namespace lazyta::frontend {

struct Point {
  int x = 0;
  int y = 0;
};

struct Label {
  std::string text;         ///< As written, without comments, trimmed; empty if there is none.
  std::optional<Point> at;  ///< The top left corner.
};

struct Template {
  struct Location {
    std::string name;  ///< An unnamed location is "_" and its XML id.
    bool named = true;
    bool urgent = false;
    bool committed = false;
    Label invariant;
    std::optional<Point> at;
    std::optional<Point> name_at;
  };
  struct BranchPoint {
    std::string name;
    std::optional<Point> at;
  };
  struct Edge {
    /// An index into `locations`, or from `locations.size()` on, into `branch_points`.
    std::uint32_t source = 0;
    std::uint32_t target = 0;
    Label select;
    Label guard;
    Label sync;
    Label update;
    Label weight;
    std::vector<std::string> select_names;
    std::vector<Point> nails;
    Place place;
  };

  std::string name;
  std::vector<Location> locations;  ///< In file order, as are the others.
  std::vector<BranchPoint> branch_points;
  std::vector<Edge> edges;
  std::uint32_t initial = 0;

  /// The name of an edge's source or target.
  [[nodiscard]] const std::string& name_of(std::uint32_t end) const {
    return end < locations.size() ? locations[end].name : branch_points[end - locations.size()].name;
  }
};

}  // namespace lazyta::frontend
