// Small models around the piece under test, and networks as text that a test can compare.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "frontend/load.hpp"
#include "frontend/network/evaluator.hpp"
#include "frontend/soundness.hpp"

namespace lazyta::frontend::testing {

using Strings = std::vector<std::string>;

inline Network loaded(const std::string& model, const Strings& formulas = {}) {
  Network network = parse(model, formulas);
  const Soundness checked(network);
  return network;
}

/// One process P, with one edge from A to B.
inline std::string with_edge(const std::string& declarations, const std::string& labels = "",
                             const std::string& invariant = "") {
  return declarations + "\nprocess P() { state A {" + invariant + "}, B; init A; trans A -> B {" + labels +
         "}; }\nsystem P;";
}

inline std::vector<Diagnostic> faults_of(const std::string& model) {
  try {
    loaded(model);
    return {};
  } catch (const LoadError& error) {
    return error.diagnostics();
  }
}

/// All messages, separated by " | "; empty if the model loads.
inline std::string refusal_of(const std::string& model) {
  std::string messages;
  for (const Diagnostic& fault : faults_of(model)) messages += (messages.empty() ? "" : " | ") + fault.message;
  return messages;
}

/// The value of `expression` after `update`, or the message of the fault on the way.
inline std::string outcome(const std::string& declarations, const std::string& update, const std::string& expression) {
  const Network network =
      loaded(with_edge(declarations, update.empty() ? "" : "assign " + update + ";"), {"sup: " + expression});
  const Query& query = network.queries.at(0);
  if (!query.diagnostics.empty()) return query.diagnostics[0].message;
  try {
    Evaluator evaluator(network);
    if (const ExprId code = network.processes[0].edges.at(0).update; code != no_expr) evaluator.evaluate(code);
    return std::to_string(evaluator.evaluate(query.measures.at(0).value));
  } catch (const EvaluationFault& fault) {
    return fault.what();
  }
}

inline std::string value_of(const std::string& expression, const std::string& declarations = "") {
  return outcome(declarations, "", expression);
}

/// In the initial state; "?" if that is unsupported.
inline std::string shown(const Network& network, ExprId id) {
  try {
    return std::to_string(Evaluator(network).evaluate(id));
  } catch (const EvaluationFault& fault) {
    return fault.kind == EvaluationFault::Kind::unsupported ? "?" : "invalid";
  }
}

inline std::string shown(const Network& network, const ClockComparison& comparison) {
  const auto clock = [&](ExprId id) { return network.clocks.at(Evaluator(network).evaluate(id) - 1).name; };
  const Op op = comparison.relation;
  return clock(comparison.left) + (comparison.right == no_expr ? "" : "-" + clock(comparison.right)) +
         (op == Op::less         ? "<"
          : op == Op::less_equal ? "<="
          : op == Op::greater    ? ">"
                                 : ">=") +
         shown(network, comparison.bound);
}

/// "1 x<3 [0]y<=2": tests and `when` by their values in the initial state.
inline std::string shown(const Network& network, const Conjunction& conjunction) {
  std::string text;
  for (const Conjunct& part : conjunction) {
    text += text.empty() ? "" : " ";
    if (part.when != no_expr) text += "[" + shown(network, part.when) + "]";
    text += part.test != no_expr ? shown(network, part.test) : shown(network, part.comparison);
  }
  return text;
}

inline std::string guard_of(const std::string& declarations, const std::string& guard) {
  const Network network = loaded(with_edge(declarations, "guard " + guard + ";"));
  return shown(network, network.processes[0].edges.at(0).guard);
}

inline std::string repeated(const std::string& piece, std::size_t times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

inline std::size_t count_of(const Network& network, Op op) {
  return std::count_if(network.expressions.begin(), network.expressions.end(),
                       [&](const Expr& expr) { return expr.op == op; });
}

}  // namespace lazyta::frontend::testing

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, std::string(text))
