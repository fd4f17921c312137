// Labels as verifyta shows them: on one line and evenly spaced, however their author typed them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/network.hpp"

namespace lazyta::apps {

/// `assignment` is how `=` and `:=` are shown.
[[nodiscard]] std::string tidy_label(std::string_view label, std::string_view assignment);

/// An edge of a trace. Each select variable is replaced by its value, and named at the start of the guard.
struct EdgeLabels {
  std::string source;  ///< "Gate.Free".
  std::string target;
  std::string guard;   ///< "1" if there is none.
  std::string sync;    ///< "tau" if there is none.
  std::string update;  ///< "1" if there is none.
};

[[nodiscard]] EdgeLabels edge_labels(const frontend::Network& network, const Trace::Edge& edge);

}  // namespace lazyta::apps
