#include "oracle/code_text.hpp"

#include <fmt/core.h>

#include <array>
#include <limits>

namespace lazyta::oracle {
namespace {

using Spelling = Statement::Spelling;

const char* infix(Operator op) {
  constexpr std::array symbols{"+", "-", "*", "/", "%", "<<", ">>", "&", "^", "<?", ">?", "&&", "||"};
  return symbols.at(static_cast<std::size_t>(op) - static_cast<std::size_t>(Operator::add));
}

std::string number_text(int number) {
  return number == std::numeric_limits<int>::min() ? "INT32_MIN" : std::to_string(number);
}

std::string type_text(const Variable& variable) {
  return fmt::format("int[{},{}]", number_text(variable.min), variable.max);
}

}  // namespace

std::string joined(const Texts& parts, const char* separator) {
  std::string all;
  for (const std::string& part : parts) all += (all.empty() ? "" : separator) + part;
  return all;
}

const char* symbol(Relation relation) {
  constexpr std::array symbols{"<", "<=", "==", ">=", ">", "!="};
  return symbols.at(static_cast<std::size_t>(relation));
}

std::string CodePrinter::variable_name(int variable) const {
  if (variable == selected) return "s";
  const int index = variable - network_.array_start();
  return index >= 0 ? fmt::format("a[{}]", index) : fmt::format("v{}", variable);
}

std::string CodePrinter::variables() const {
  std::string all;
  for (int i = 0; i < network_.array_start(); ++i) {
    const Variable& variable = network_.variables[i];
    all += fmt::format("{}{} v{}{};\n", variable.meta ? "meta " : "", type_text(variable), i,
                       variable.initial == 0 ? "" : " = " + number_text(variable.initial));
  }
  if (network_.array_size == 0) return all;
  Texts values;
  for (int i = 0; i < network_.array_size; ++i) {
    values.push_back(number_text(network_.variables[network_.array_start() + i].initial));
  }
  return all + fmt::format("{} a[{}] = {{{}}};\n", type_text(network_.variables.back()), network_.array_size,
                           joined(values, ", "));
}

std::string CodePrinter::text(const Term& whole) {
  const std::vector<Term>& parts = whole.operands;
  switch (whole.op) {
    case Operator::leaf:
      if (whole.variable == none) return number_text(whole.constant);
      if (whole.constant == 0) return variable_name(whole.variable);
      return fmt::format("{} {} {}", variable_name(whole.variable), whole.constant < 0 ? '-' : '+',
                         std::abs(whole.constant));
    case Operator::element: return "a[" + text(parts[0]) + "]";
    case Operator::call: return call("int32_t", "return " + text(parts[0]) + ";");
    case Operator::negate: return "-" + operand(parts[0]);
    case Operator::logical_not: return "!" + operand(parts[0]);
    default: break;
  }
  Texts texts;
  for (const Term& part : parts) texts.push_back(whole.op == Operator::compare ? summand(part) : operand(part));
  if (whole.op == Operator::choose) return fmt::format("{} ? {} : {}", texts[0], texts[1], texts[2]);
  return fmt::format("{} {} {}", texts[0], whole.op == Operator::compare ? symbol(whole.relation) : infix(whole.op),
                     texts[1]);
}

std::string CodePrinter::operand(const Term& part) {
  const bool is_word = part.op == Operator::leaf && (part.variable == none ? part.constant >= 0 : part.constant == 0);
  return is_word || part.op == Operator::element || part.op == Operator::call ? text(part) : "(" + text(part) + ")";
}

std::string CodePrinter::summand(const Term& whole) {
  return whole.op <= Operator::remainder ? text(whole) : operand(whole);
}

std::string CodePrinter::time(const Term& span) {
  if (span.is_constant()) return std::to_string(span.constant * scale_);
  return scale_ == 1 ? summand(span) : fmt::format("{} * {}", operand(span), scale_);
}

std::string CodePrinter::clock(const Term& number) {
  return network_.clock_array ? "x[" + text(number) + "]" : fmt::format("x{}", number.constant);
}

std::string CodePrinter::call(const char* result, const std::string& body, Texts parameters, Texts arguments) {
  if (selecting) {
    parameters.emplace_back("int s");
    arguments.emplace_back("s");
  }
  const std::size_t number = functions_.size();
  functions_.push_back(fmt::format("{} f{}({}) {{ {} }}\n", result, number, joined(parameters, ", "), body));
  return fmt::format("f{}({})", number, joined(arguments, ", "));
}

std::string CodePrinter::assignment(const Statement& statement, const std::string& target) {
  const Term& value = statement.value;
  const bool compound = statement.spelling != Spelling::plain && value.op >= Operator::add &&
                        value.op <= Operator::bit_xor && value.operands[0] == statement.target;
  if (!compound) return target + " = " + text(value);
  if (value.op <= Operator::subtract && value.operands[1] == Term{1}) return target + infix(value.op) + infix(value.op);
  return fmt::format("{} {}= {}", target, infix(value.op), text(value.operands[1]));
}

std::string CodePrinter::update(const Statement& statement) {
  const Term& target = statement.target;
  switch (statement.kind) {
    case Statement::Kind::assign_clock: return clock(target) + " = " + time(statement.value);
    case Statement::Kind::assign: {
      if (statement.spelling != Spelling::by_reference) return assignment(statement, text(target));
      const Variable& variable =
          target.op == Operator::element ? network_.variables.back() : network_.variables[target.variable];
      return call("void", assignment(statement, "r") + ";", {type_text(variable) + " &r"}, {text(target)});
    }
    default: return call("void", control(statement));
  }
}

std::string CodePrinter::block(const std::vector<Statement>& statements) {
  std::string all;
  for (const Statement& statement : statements) {
    const bool nests = statement.kind >= Statement::Kind::when && statement.spelling == Spelling::plain;
    all += nests ? control(statement) + " " : update(statement) + "; ";
  }
  return "{ " + all + "}";
}

std::string CodePrinter::control(const Statement& statement) {
  if (statement.kind == Statement::Kind::when) return conditional(statement);
  const std::string body = block(statement.body);
  if (statement.kind == Statement::Kind::loop) return fmt::format("while ({}) {}", text(statement.value), body);
  const int rounds = statement.value.constant;
  return statement.spelling == Spelling::compact ? fmt::format("int i; for (i = 0; i < {}; i++) {}", rounds, body)
                                                 : fmt::format("for (i : int[1,{}]) {}", rounds, body);
}

std::string CodePrinter::conditional(const Statement& statement) {
  std::vector<Statement> body = statement.body;
  const std::string otherwise = block(statement.otherwise);
  const auto is_one_assignment = [](const std::vector<Statement>& some) {
    return some.size() == 1 && some[0].kind == Statement::Kind::assign && some[0].spelling != Spelling::by_reference;
  };
  if (statement.spelling == Spelling::compact && is_one_assignment(body) && is_one_assignment(statement.otherwise)) {
    const std::string condition = operand(statement.value);
    const std::string first = update(body[0]);
    return fmt::format("{} ? ({}) : ({});", condition, first, update(statement.otherwise[0]));
  }
  if (statement.spelling == Spelling::early_return) {
    const std::string condition = operand(statement.value);
    return fmt::format("if (!{}) {{ {} return; }} {}", condition, otherwise, block(body));
  }
  std::string condition;
  if (statement.spelling == Spelling::in_condition && !body.empty()) {
    condition = operand(statement.value);
    condition += " && " + call("bool", update(body[0]) + "; return true;");
    body.erase(body.begin());
  } else {
    condition = text(statement.value);
  }
  return fmt::format("if ({}) {}{}", condition, block(body), statement.otherwise.empty() ? "" : " else " + otherwise);
}

}  // namespace lazyta::oracle
