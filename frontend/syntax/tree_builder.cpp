// Operator precedence, the wording of syntax errors, and where to resume after one.
#include "frontend/syntax/tree_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

namespace lazyta::frontend {
namespace {

/// The parser's own depth does not bound operators that it reads in a loop, so their height is checked here.
Node make_node(Syntax kind, Place place, std::vector<Node> children) {
  Node node{.kind = kind, .place = place, .children = std::move(children)};
  const std::uint32_t own_level = kind >= Syntax::chain && kind <= Syntax::spawn ? 1 : 0;
  for (const Node& child : node.children) node.height = std::max(node.height, child.height + own_level);
  enforce(limits::nesting, node.height, place);
  return node;
}

/// Replaces the parts from `first` on by one node, which takes their place in the expression.
void join_last(std::vector<Node>& parts, std::size_t first, Syntax kind) {
  const Infix* const joiner = parts[first].joiner;
  const Place place = span(parts[first].place, parts.back().place);
  std::vector<Node> children(std::make_move_iterator(parts.begin() + static_cast<std::ptrdiff_t>(first)),
                             std::make_move_iterator(parts.end()));
  parts.resize(first + 1);
  parts[first] = make_node(kind, place, std::move(children));
  parts[first].joiner = joiner;
}

/// As in C++, assignments and `?:` group together from the right: `c ? a = 1 : b = 2` assigns `a` or `b`.
Node grouped_from_the_right(std::vector<Node> parts) {
  const auto is_alternative = [&](std::size_t i) { return i > 0 && parts[i].joiner->level == Level::conditional; };
  while (parts.size() > 1) {
    std::size_t first = parts.size() - 1;
    while (is_alternative(first)) --first;
    if (first + 1 < parts.size()) {
      join_last(parts, first, Syntax::conditional);
    } else {
      join_last(parts, first - 1, Syntax::assignment);
    }
  }
  return std::move(parts[0]);
}

/// Splits at the loosest operators. Each call goes a level tighter, so the recursion is shallow whatever the length.
Node by_precedence(std::span<Node> operands) {
  if (operands.size() == 1) return std::move(operands[0]);
  Level loosest = Level::power;
  for (const Node& operand : operands.subspan(1)) loosest = std::min(loosest, operand.joiner->level);
  loosest = std::max(loosest, Level::conditional);

  std::vector<Node> parts;
  parts.reserve(2);
  std::size_t first = 0;
  for (std::size_t i = 1; i <= operands.size(); ++i) {
    if (i < operands.size() && operands[i].joiner->level > loosest) continue;
    const Infix* const joiner = operands[first].joiner;
    parts.push_back(by_precedence(operands.subspan(first, i - first)));
    parts.back().joiner = joiner;
    first = i;
  }
  if (loosest == Level::conditional) return grouped_from_the_right(std::move(parts));
  const Place place = span(parts.front().place, parts.back().place);
  return make_node(Syntax::chain, place, std::move(parts));
}

template <std::size_t Size>
bool is_among(std::string_view word, const std::array<std::string_view, Size>& keywords) {
  return std::any_of(keywords.begin(), keywords.end(),
                     [&](std::string_view keyword) { return keyword[0] == word[0] && keyword == word; });
}

}  // namespace

// Any other keyword is recognised by its position only, since older models use it as a name.
bool TreeBuilder::is_reserved(std::string_view word) const {
  static constexpr auto everywhere = std::to_array<std::string_view>({"and", "imply", "int", "not", "or"});
  static constexpr auto in_models =
      std::to_array<std::string_view>({"assign", "bool", "chan", "clock", "commit", "const", "guard", "init", "process",
                                       "state", "sync", "system", "trans", "urgent", "void"});
  static constexpr auto in_functions =
      std::to_array<std::string_view>({"do", "else", "for", "if", "return", "struct", "typedef", "while"});
  if (is_among(word, everywhere)) return true;
  if (vocabulary == Vocabulary::query) return false;
  if (is_among(word, in_models)) return true;
  if (!is_among(word, in_functions)) return false;
  // UPPAAL 3 has neither functions nor records, so outside functions these are names, unless they start a construct.
  const std::string_view after = rest(word.data() + word.size());
  return vocabulary == Vocabulary::function ||
         after.substr(blank_length(after)).starts_with(word == "struct" ? '{' : '(');
}

Place TreeBuilder::place(const char* begin, const char* end) const {
  begin = std::min(begin, end);  // An empty match ends before the white space that its start skips.
  return {text_, static_cast<std::uint32_t>(begin - content_.data()), static_cast<std::uint32_t>(end - begin)};
}

void TreeBuilder::leaf(Syntax kind, const char* begin, const char* end) {
  watch_.before_growth(stack_);
  Node& node = stack_.emplace_back();
  node.kind = kind;
  node.place = place(begin, end);
  enforce(limits::syntax_nodes, ++nodes, node.place);
  if (kind == Syntax::name) enforce(limits::name_length, node.place.length, node.place);
  std::string_view text = content_.substr(node.place.offset, node.place.length);
  // Leading zeros do not make a number octal.
  if (kind == Syntax::integer) text.remove_prefix(std::min(text.find_first_not_of('0'), text.size() - 1));
  node.text.append(text);
}

void TreeBuilder::gather(Syntax kind, std::size_t first, const char* begin, const char* end) {
  enforce(limits::syntax_nodes, ++nodes, place(begin, end));
  watch_.reserve((stack_.size() - first) * sizeof(Node));
  watch_.before_growth(stack_);
  const auto from = stack_.begin() + static_cast<std::ptrdiff_t>(first);
  std::vector<Node> children(std::make_move_iterator(from), std::make_move_iterator(stack_.end()));
  stack_.erase(from, stack_.end());
  stack_.push_back(make_node(kind, place(begin, end), std::move(children)));
}

void TreeBuilder::gather_by_precedence(std::size_t first) {
  if (stack_.size() == first + 1) return;
  watch_.reserve((stack_.size() - first) * sizeof(Node));
  Node tree = by_precedence(std::span(stack_).subspan(first));
  stack_.resize(first);
  stack_.push_back(std::move(tree));
}

void TreeBuilder::unexpected(const char* position, std::string_view expected) {
  const std::string_view found = next_token(position);
  const std::string_view token = found.substr(0, word_or_sign_length(found));
  const char* const begin = found.empty() ? position : found.data();
  std::string message;
  if (found.starts_with("/*")) {
    message = "Comment not closed";
  } else {
    const std::string what = found.empty() ? "end of file"
                             : static_cast<unsigned char>(found[0]) < ' '
                                 ? fmt::format("character {:#04x}", static_cast<int>(found[0]))
                                 : fmt::format("'{}'", token.substr(0, 80));
    message = fmt::format("syntax error: unexpected {}, expecting {}", what, expected);
  }
  faults_.add(place(begin, begin + token.size()), std::move(message));
  throw SyntaxError(found.data());
}

void TreeBuilder::give_up(std::size_t first, std::size_t depth, const char* begin, const char* end) {
  stack_.resize(first);
  depth_ = depth;
  gather(Syntax::broken, first, begin, end);
}

const char* TreeBuilder::end_of_construct(const char* begin, const char* error) const {
  const char* const end = content_.data() + content_.size();
  if (error == end) return end;
  std::string_view text = rest(begin);
  std::string_view previous;
  int braces = 0;
  int loop_semicolons = 0;
  bool in_body = text.starts_with("process") || text.starts_with('{');  // No semicolon follows a body's brace.
  while (!text.empty() && !text.starts_with("/*")) {
    const std::string_view token = text.substr(0, word_or_sign_length(text));
    const bool past_error = token.data() >= error;
    if (token == "}" && braces == 0 && past_error) return token.data() == begin ? begin + 1 : token.data();
    text.remove_prefix(token.size());
    text.remove_prefix(blank_length(text));
    if (token == "{") {
      in_body = in_body || (braces == 0 && (previous == ")" || previous == "else"));
      ++braces;
      loop_semicolons = 0;
    } else if (token == "}") {
      braces = std::max(braces - 1, 0);
      if (braces == 0 && in_body && past_error && !text.starts_with("else")) return text.data();
    } else if (token == "for" || token == ":") {
      loop_semicolons = token == "for" && braces == 0 ? 2 : 0;
    } else if (token == ";" && braces == 0 && loop_semicolons-- <= 0 && past_error && !text.starts_with("else")) {
      return text.data();
    }
    previous = token;
  }
  return end;
}

}  // namespace lazyta::frontend
