// The evidence for `sup` and `inf`. A path shows that each value is attained or approached, or that there is no bound,
// and a graph that no state has a better one.
#pragma once

#include <string>
#include <vector>

#include "certifier/induction.hpp"

namespace lazyta::certifier {

class Extrema {
 public:
  /// Reads the values, and checks their paths. Throws Refusal or Fault.
  Extrema(Reader& reader, semantics::PlainState& state);

  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] bool needs_graph() const;
  /// A `NodeCheck`.
  void check_bounds(NodeView& view) const;
  /// "<=5, 7".
  [[nodiscard]] std::string spelt() const;

 private:
  enum class Kind : std::uint8_t { none, attained, approached, endless };
  struct Value {
    const frontend::Measure& measure;
    Kind kind;
    std::int64_t number;
  };

  void check_path(Reader& reader, const Value& value);
  [[nodiscard]] bool may_be_better(NodeView& view, const semantics::Term& term, const Value& value) const;
  [[nodiscard]] std::optional<std::vector<semantics::Atom>> beyond(const Value& value, std::int64_t number,
                                                                   bool strictly) const;

  semantics::PlainState& state_;
  const frontend::Query& query_;
  bool is_sup_;
  std::vector<Value> values_;
  std::size_t steps_ = 0;
};

}  // namespace lazyta::certifier
