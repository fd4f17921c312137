#include "frontend/syntax/tokens.hpp"

#include <algorithm>
#include <array>

#include "frontend/network/characters.hpp"
#include "frontend/network/source.hpp"
#include "frontend/syntax/syntax.hpp"

namespace lazyta::frontend {
namespace {

// A spelling comes before its prefixes.
constexpr auto infixes = std::to_array<Infix>({
    {"&&", Level::conjunction, Op::logical_and},
    {"==", Level::equality, Op::equal},
    {"=<", Level::order, Op::less_equal},
    {"=>", Level::order, Op::greater_equal},
    {"=", Level::assignment, Op::assign},
    {":=", Level::assignment, Op::assign},
    {"<<=", Level::assignment, Op::shift_left},
    {">>=", Level::assignment, Op::shift_right},
    {"<=", Level::order, Op::less_equal},
    {">=", Level::order, Op::greater_equal},
    {"<<", Level::shift, Op::shift_left},
    {">>", Level::shift, Op::shift_right},
    {"<?", Level::extremum, Op::minimum},
    {">?", Level::extremum, Op::maximum},
    {"<", Level::order, Op::less},
    {">", Level::order, Op::greater},
    {"!=", Level::equality, Op::not_equal},
    {"||", Level::disjunction, Op::logical_or},
    {"+=", Level::assignment, Op::add},
    {"-=", Level::assignment, Op::subtract},
    {"*=", Level::assignment, Op::multiply},
    {"/=", Level::assignment, Op::divide},
    {"%=", Level::assignment, Op::remainder},
    {"&=", Level::assignment, Op::bit_and},
    {"|=", Level::assignment, Op::bit_or},
    {"^=", Level::assignment, Op::bit_xor},
    {"**", Level::power, Op::multiply},
    {"+", Level::sum, Op::add},
    {"-", Level::sum, Op::subtract},
    {"*", Level::product, Op::multiply},
    {"/", Level::product, Op::divide},
    {"%", Level::product, Op::remainder},
    {"&", Level::bit_and, Op::bit_and},
    {"|", Level::bit_or, Op::bit_or},
    {"^", Level::bit_xor, Op::bit_xor},
    {"?", Level::conditional, Op::conditional},
    {"and", Level::conjunction, Op::logical_and},
    {"or", Level::disjunction, Op::logical_or},
    {"xor", Level::disjunction, Op::not_equal},
    {"imply", Level::disjunction, Op::less_equal},
});

std::size_t number_length(std::string_view text) {
  std::size_t length = 1;
  for (; length < text.size(); ++length) {
    const char next = text[length];
    const bool signs_exponent = (next == '+' || next == '-') && (text[length - 1] == 'e' || text[length - 1] == 'E');
    if (!continues_name(next) && next != '.' && !signs_exponent) break;
  }
  return length;
}

std::size_t token_length(std::string_view text) {
  if (text[0] == '"') return std::min(text.find('"', 1), text.size() - 1) + 1;
  if (text[0] >= '0' && text[0] <= '9') return number_length(text);
  if (text.starts_with("++") || text.starts_with("--")) return 2;
  return word_or_sign_length(text);
}

}  // namespace

const Infix* find_infix(std::string_view text) {
  if (text.empty() || text[0] == ',' || text[0] == ';' || text[0] == ')' || text[0] == ']') return nullptr;
  if (text.starts_with("->") || text.starts_with("-->") || text.starts_with("/*")) return nullptr;
  for (const Infix& infix : infixes) {
    if (infix.spelling[0] != text[0] || !text.starts_with(infix.spelling)) continue;
    return !starts_name(text[0]) || word_length(text) == infix.spelling.size() ? &infix : nullptr;
  }
  return nullptr;
}

std::size_t word_or_sign_length(std::string_view text) {
  if (const std::size_t length = word_length(text)) return length;
  for (const std::string_view arrow : {"-->", "->"}) {
    if (text.starts_with(arrow)) return arrow.size();
  }
  if (const Infix* const infix = find_infix(text)) return infix->spelling.size();
  std::size_t length = text.empty() ? 0 : 1;
  while (length < text.size() && continues_character(text[length])) ++length;
  return length;
}

std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (text.remove_prefix(blank_length(text)); !text.empty(); text.remove_prefix(blank_length(text))) {
    tokens.push_back(text.substr(0, token_length(text)));
    text.remove_prefix(tokens.back().size());
  }
  return tokens;
}

}  // namespace lazyta::frontend
