// Prints terms and statements, and gathers the functions that they need.
#pragma once

#include <string>
#include <vector>

#include "oracle/network.hpp"

namespace lazyta::oracle {

using Texts = std::vector<std::string>;
[[nodiscard]] std::string joined(const Texts& parts, const char* separator);
[[nodiscard]] const char* symbol(Relation relation);

class CodePrinter {
 public:
  /// Every span of time is multiplied by `scale`.
  CodePrinter(const Network& network, int scale) : network_(network), scale_(scale) {}

  std::string text(const Term& whole);
  /// The same, in parentheses unless it binds at least as tightly as a sum.
  std::string summand(const Term& whole);
  std::string time(const Term& span);
  std::string clock(const Term& number);
  /// As an expression, which may be a call.
  std::string update(const Statement& statement);

  [[nodiscard]] std::string variables() const;
  /// Those that have been called since this was last asked. Their names then start afresh.
  [[nodiscard]] std::string take_functions() { return joined(std::exchange(functions_, {}), ""); }

  bool selecting = false;  ///< The select variable is in scope, so functions take it as a parameter.

 private:
  [[nodiscard]] std::string variable_name(int variable) const;
  std::string operand(const Term& part);
  std::string assignment(const Statement& statement, const std::string& target);
  std::string block(const std::vector<Statement>& statements);
  std::string control(const Statement& statement);
  std::string conditional(const Statement& statement);
  std::string call(const char* result, const std::string& body, Texts parameters = {}, Texts arguments = {});

  const Network& network_;
  int scale_;
  Texts functions_;
};

}  // namespace lazyta::oracle
