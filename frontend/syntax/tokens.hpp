// Where a token ends. The parser and everything that shows a label share these rules.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace lazyta::frontend {

struct Infix;

constexpr bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
constexpr bool continues_name(char c) { return starts_name(c) || (c >= '0' && c <= '9') || c == '$' || c == '#'; }

/// The length of the run of name characters that `text` starts with.
constexpr std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && continues_name(text[length])) ++length;
  return length;
}

/// The longest binary operator that `text` starts with, if any.
[[nodiscard]] const Infix* find_infix(std::string_view text);

/// The length of the word, arrow, binary operator or other character that `text` starts with. It assumes nothing about
/// the text, so a syntax error is quoted and skipped by it.
[[nodiscard]] std::size_t word_or_sign_length(std::string_view text);

/// The tokens of a text that has been parsed, as views of it. Unlike above, a string, a number such as `1.5e-3`, `++`
/// and `--` are one token each.
[[nodiscard]] std::vector<std::string_view> tokens_of(std::string_view text);

}  // namespace lazyta::frontend
