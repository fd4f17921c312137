// Respaces a label token by token. The label is known to be well formed, and its meaning never changes.
#include "apps/formats/traces/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "apps/formats/text.hpp"
#include "frontend/syntax/tokens.hpp"

namespace lazyta::apps {
namespace {

using Tokens = std::vector<std::string>;

bool among(std::string_view token, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, token) != choices.end();
}

/// A name, a keyword such as `true`, a number or a string.
bool is_operand(std::string_view token) {
  return token.front() == '"' || (frontend::word_length(token) > 0 && frontend::find_infix(token) == nullptr);
}

Tokens split_tokens(std::string_view label) {
  Tokens tokens;
  for (const std::string_view token : frontend::tokens_of(label)) tokens.push_back(printable(token));
  while (!tokens.empty() && tokens.back() == ";") tokens.pop_back();
  return tokens;
}

std::string respace(const Tokens& tokens, std::string_view assignment) {
  std::string text;
  bool after_operand = false;
  for (const std::string& token : tokens) {
    const bool postfix = among(token, {"++", "--", "'"}) || (&token == &tokens.back() && among(token, {"!", "?"}));
    if (among(token, {")", "]"}) || (after_operand && postfix)) {
      text += token;
      after_operand = true;
    } else if (among(token, {"(", "[", "."}) || (!after_operand && among(token, {"!", "-", "+", "~", "++", "--"}))) {
      // Two signs in a row must not read as one operator.
      if (text.ends_with(token.front()) && among(token.substr(0, 1), {"-", "+"})) text += ' ';
      text += token;
      after_operand = false;
    } else if (among(token, {",", "not"})) {
      text += (after_operand && token != "," ? " " : "") + token + " ";
      after_operand = false;
    } else if (is_operand(token)) {
      text += (after_operand ? " " : "") + token;
      after_operand = true;
    } else {
      text += fmt::format(" {} ", among(token, {"=", ":="}) ? assignment : token);
      after_operand = false;
    }
  }
  return text;
}

/// Puts `value` for the variable `name`, unless a quantifier in the label binds that name anew.
Tokens substitute(const Tokens& tokens, const std::string& name, std::int32_t value) {
  Tokens result;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i] != name || (i > 0 && tokens[i - 1] == ".")) {
      result.push_back(tokens[i]);
      continue;
    }
    if (i > 1 && among(tokens[i - 2], {"forall", "exists", "sum"}) && tokens[i - 1] == "(") return tokens;
    if (value < 0) result.emplace_back("-");
    result.push_back(std::to_string(std::abs(std::int64_t{value})));
  }
  return result;
}

}  // namespace

std::string tidy_label(std::string_view label, std::string_view assignment) {
  return respace(split_tokens(label), assignment);
}

EdgeLabels edge_labels(const frontend::Network& network, const Trace::Edge& edge) {
  const frontend::Process& process = network.processes[edge.process];
  const frontend::Template& owner = network.template_of(process);
  const frontend::Template::Edge& written = owner.edges[edge.edge];
  const auto shown = [&](const frontend::Label& label) {
    Tokens tokens = split_tokens(label.text);
    for (std::size_t i = 0; i < edge.select.size(); ++i) {
      tokens = substitute(tokens, written.select_names[i], edge.select[i]);
    }
    return tokens;
  };

  std::vector<std::string> conjuncts;
  for (std::size_t i = 0; i < edge.select.size(); ++i) {
    conjuncts.push_back(fmt::format("{} == {}", written.select_names[i], edge.select[i]));
  }
  if (const Tokens guard = shown(written.guard); !guard.empty()) {
    const auto weaker_than_and = [](const std::string& token) {
      return among(token, {"||", "or", "xor", "imply", "?"});
    };
    const bool bracket = !conjuncts.empty() && std::ranges::any_of(guard, weaker_than_and);
    conjuncts.push_back(bracket ? "(" + respace(guard, ":=") + ")" : respace(guard, ":="));
  }
  const Tokens sync = shown(written.sync);
  const Tokens update = shown(written.update);
  return {.source = process.name + "." + owner.name_of(written.source),
          .target = process.name + "." + owner.name_of(written.target),
          .guard = conjuncts.empty() ? "1" : join(conjuncts, " && "),
          .sync = sync.empty() ? "tau" : respace(sync, ":="),
          .update = update.empty() ? "1" : respace(update, ":=")};
}

}  // namespace lazyta::apps
