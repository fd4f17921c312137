// Guards and invariants: lowered like any condition, and then taken apart into tests, clock comparisons and rates.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "frontend/typing/context.hpp"

namespace lazyta::frontend {

/// Lowers a label or a formula that must leave the state as it is. `what` names it: "Guard".
Value lower_pure(Context& context, const Node& node, std::string_view what);

class ConjunctionBuilder {
 public:
  explicit ConjunctionBuilder(Context& context) : context_(context) {}

  /// `site` says where the label stands, and whether it is an invariant. A guard gives no rates.
  Location lower(const Node& label, const WrittenConstraint& site);

 private:
  void add_written(const Node& node);
  void add(ExprId id, bool holds, ExprId when);
  void add_disjunction(ExprId id, bool holds, ExprId when);
  void add_atom(const Atom& atom, Place place, bool holds, ExprId when);
  ExprId narrowed(ExprId when, ExprId test, bool holds);
  void refuse(Place place, ExprId when, std::string message, std::string hint = {});
  void refuse_disjunction(Place place, ExprId when);

  Context& context_;
  std::unordered_map<std::uint64_t, std::uint32_t> written_;  ///< By where the comparison ends.
  WrittenConstraint site_;
  Location result_;
};

}  // namespace lazyta::frontend
