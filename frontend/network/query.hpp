// Checked queries, and the clock comparisons that they share with guards and invariants.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/network/expression.hpp"
#include "lazyta/diagnostic.hpp"
#include "lazyta/verdict.hpp"

namespace lazyta::frontend {

/// `left - right relation bound`. The operands `left` and `right` give clock numbers; `right` may be absent.
struct ClockComparison {
  ExprId left = no_expr;
  ExprId right = no_expr;
  Op relation = Op::less;  ///< less, less_equal, greater_equal or greater; `==` is two comparisons.
  ExprId bound = no_expr;
};

/// A state formula. Each largest part without clocks and `deadlock` is one `test`.
struct Formula {
  enum class Kind : std::uint8_t { test, comparison, deadlock, negation, conjunction, disjunction };
  Kind kind = Kind::conjunction;  ///< With no parts, it is true.
  ExprId test = no_expr;          ///< Assigns only local cells.
  ClockComparison comparison;
  std::vector<Formula> parts;  ///< In the order of evaluation.

  /// Visits the formula and all formulas in it.
  template <class Visit>
  void for_each(const Visit& visit) const {
    visit(*this);
    for (const Formula& part : parts) part.for_each(visit);
  }
  /// Whether `deadlock` occurs in it under an even number of negations if `plain`, and else under an odd one.
  [[nodiscard]] bool has_deadlock(bool plain) const {
    const auto in_part = [&](const Formula& part) { return part.has_deadlock(plain != (kind == Kind::negation)); };
    return kind == Kind::deadlock ? plain : std::ranges::any_of(parts, in_part);
  }
};

/// An expression in the list of sup, inf or bounds.
struct Measure {
  std::string text;
  bool is_clock = false;
  ExprId value = no_expr;   ///< An integer, or a clock's number.
  ExprId offset = no_expr;  ///< If present, an integer that is added to the clock.
  std::int32_t min = 0;     ///< The range of its type, for an integer.
  std::int32_t max = 0;
};

struct Query {
  enum class Kind : std::uint8_t {
    possibly,            ///< E<> formula
    invariantly,         ///< A[] formula
    potentially_always,  ///< E[] formula
    eventually,          ///< A<> formula
    leads_to,            ///< formula --> consequence
    sup,                 ///< sup{formula}: measures
    inf,
    bounds,
    unsupported,  ///< `diagnostics[0]` says why.
    faulty,       ///< `diagnostics` has the faults.
    stopped,      ///< A limit on time or memory has ended its loading, or the model's. `diagnostics[0]` has the cause.
  };
  /// What `<expect>` or an `EXPECT:` comment names.
  struct Expectation {
    std::optional<Verdict> verdict;
    std::string value;  ///< As written, if it is a value.
  };

  Kind kind = Kind::faulty;
  Formula formula;
  Formula consequence;
  std::vector<Measure> measures;
  std::vector<Diagnostic> diagnostics;

  std::string text;  ///< As written, trimmed.
  std::string comment;
  Expectation expectation;
  std::string file;   ///< The .q file as typed, or the model; empty for a formula given directly.
  std::string xpath;  ///< "/nta/queries/query[2]/formula" for a query in the model.
  int line = 0;       ///< In `file`.
};

}  // namespace lazyta::frontend
