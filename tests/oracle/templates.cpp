#include "oracle/templates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "oracle/code_text.hpp"

namespace lazyta::oracle {
namespace {

Texts tokens_of(const std::string& text) {
  Texts tokens;
  for (const char letter : text) {
    if (tokens.empty() || std::isalnum(letter) == 0 || std::isalnum(tokens.back().back()) == 0) tokens.emplace_back();
    tokens.back() += letter;
  }
  return tokens;
}

}  // namespace

std::string with_template(const Texts& bodies, const std::function<std::string(const std::string&)>& type_of) {
  const auto parameter_type = [&](const std::string& token) {
    return std::isdigit(token[0]) != 0 ? "const int " : type_of(token);
  };
  const auto can_differ = [&](const std::string& one, const std::string& other) {
    return one == other || (!parameter_type(one).empty() && parameter_type(one) == parameter_type(other));
  };
  std::vector<Texts> instances{tokens_of(bodies[0])};
  while (instances.size() < bodies.size() &&
         std::ranges::equal(instances[0], tokens_of(bodies[instances.size()]), can_differ))
    instances.push_back(tokens_of(bodies[instances.size()]));

  std::vector<Texts> arguments;  // By parameter, then by instance.
  Texts parameters;
  std::string body;
  for (std::size_t position = 0; position < instances[0].size(); ++position) {
    Texts column;
    for (const Texts& instance : instances) column.push_back(instance[position]);
    if (std::ranges::count(column, column[0]) == std::ssize(column)) {
      body += column[0];
      continue;
    }
    const std::size_t number = std::ranges::find(arguments, column) - arguments.begin();
    body += fmt::format("k{}", number);
    if (number < arguments.size()) continue;
    parameters.push_back(fmt::format("{}k{}", parameter_type(column[0]), number));
    arguments.push_back(column);
  }

  std::string text = fmt::format("process T({}) {{\n{}}}\n", joined(parameters, ", "), body);
  for (std::size_t process = 0; process < bodies.size(); ++process) {
    Texts own;
    for (const Texts& column : arguments) own.push_back(column[process % instances.size()]);
    text += process < instances.size() ? fmt::format("P{} = T({});\n", process, joined(own, ", "))
                                       : fmt::format("process P{}() {{\n{}}}\n", process, bodies[process]);
  }
  return text;
}

}  // namespace lazyta::oracle
