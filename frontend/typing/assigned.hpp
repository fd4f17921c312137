// Finds the variables that a model assigns anywhere, before any of it is lowered. A double that is never assigned is a
// constant, also for the code that comes first.
#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "frontend/network/watch.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/typing/types.hpp"

namespace lazyta::frontend {

struct Document;

class Assigned {
 public:
  Assigned() = default;
  /// By the text alone, and also through reference parameters. The document has no syntax error.
  Assigned(const Document& document, Watch& watch);

  /// Whether a double or a string of the variable that `name` declares may be assigned.
  [[nodiscard]] bool has_stateless_part(const Node& name, const Type& type) const;

 private:
  class Walk;
  /// The innermost field of each target; empty for a target that names no field.
  using Fields = std::unordered_set<std::string_view>;
  std::unordered_map<const Node*, Fields> fields_;
};

}  // namespace lazyta::frontend
