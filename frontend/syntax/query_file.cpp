// Splits a .q file into formulas: one a line, unless a backslash or a block comment carries it on.
#include <algorithm>
#include <utility>

#include "frontend/syntax/document.hpp"
#include "frontend/syntax/tokens.hpp"

namespace lazyta::frontend {
namespace {

/// The length of the formula that `text` starts with, without the comments that follow it.
std::size_t formula_length(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t position = 0; position < text.size() && text[position] != '\n';) {
    const std::string_view rest = text.substr(position);
    if (const std::size_t comment = comment_length(rest)) {
      position += comment;
      continue;
    }
    if (rest.starts_with("/*")) return text.size();
    const std::size_t mark = rest[0] == '"'    ? rest.find_first_of("\"\n", 1)
                             : rest[0] == '\\' ? rest.find_first_not_of(" \t", 1)
                                               : std::string_view::npos;
    const bool skips = mark != std::string_view::npos && rest[mark] == (rest[0] == '"' ? '"' : '\n');
    position += skips ? mark + 1 : 1;
    if (rest[0] != ' ' && rest[0] != '\t' && !(skips && rest[0] == '\\')) end = position;
  }
  return end;
}

/// The content of the last block comment in a stretch of white space and comments.
std::string_view last_block_comment(std::string_view blank) {
  std::string_view last;
  while (!blank.empty()) {
    const std::size_t length = comment_length(blank);
    if (length != 0 && blank[1] == '*') last = blank.substr(2, length - 4);
    blank.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return trimmed(last);
}

/// Whether the text has both the head of a template and a system line, outside comments.
bool is_xta(std::string_view text) {
  std::string_view keyword;
  std::string_view name;
  bool has_template = false;
  bool has_system = false;
  for (text.remove_prefix(blank_length(text)); !text.empty() && !text.starts_with("/*");
       text.remove_prefix(blank_length(text))) {
    const std::string_view token = text.substr(0, std::max<std::size_t>(word_length(text), 1));
    text.remove_prefix(token.size());
    has_template = has_template || (keyword == "process" && starts_name(name[0]) && (token == "(" || token == "{"));
    has_system =
        has_system || (keyword == "system" && starts_name(name[0]) && (token == ";" || token == "," || token == "<"));
    keyword = std::exchange(name, token);
  }
  return has_template && has_system;
}

/// What the text holds if it is clearly no list of formulas; else null.
const char* foreign_content(std::string_view text) {
  for (const std::string_view start : {"<?xml", "<!", "<nta", "<project"}) {
    if (trimmed(text).starts_with(start)) return "XML, as a model does";
  }
  if (text.find('\0') != std::string_view::npos) return "binary data";
  return is_xta(text) ? "a model" : nullptr;
}

}  // namespace

Query::Expectation expectation_in(std::string_view comment) {
  constexpr std::string_view keyword = "EXPECT:";
  const std::size_t found = comment.find(keyword);
  if (found == std::string_view::npos) return {};
  std::string_view word = trimmed(comment.substr(found + keyword.size()));
  word = word.substr(0, word.find_first_of(" \t\n,;*"));
  if (word == "T") return {Verdict::satisfied};
  if (word == "F") return {Verdict::not_satisfied};
  if (word == "MT" || word == "MF") return {Verdict::maybe};
  if (word == "E") return {Verdict::error};
  const bool is_value = word.find_first_of("-0123456789<>") == 0 || word == "unbounded";
  return {.value = std::string(is_value ? word : "")};
}

std::vector<QuerySource> read_query_file(std::string_view content, const std::string& file, Watch watch) {
  if (const char* const found = foreign_content(content))
    throw LoadError({{.message = std::string("This is not a query file: it holds ") + found, .file = file}});
  std::vector<QuerySource> queries;
  Cursor cursor(content);
  std::string_view rest = content;
  while (blank_length(rest) < rest.size()) {
    // Any list of a sensible length is read to its end, so that each query can be told of a limit.
    constexpr std::size_t sensible_length = 100'000;
    if (queries.size() > sensible_length) watch.count(1);
    watch.before_growth(queries);
    const std::string_view comment = last_block_comment(rest.substr(0, blank_length(rest)));
    rest.remove_prefix(blank_length(rest));
    cursor.advance_to(content.size() - rest.size());
    const std::string_view formula = rest.substr(0, formula_length(rest));
    rest.remove_prefix(formula.size());

    // A comment that ends on the formula's line is about that formula, not the next.
    std::string_view trailing = rest.substr(0, blank_length(rest));
    trailing = trailing.substr(0, trailing.find('\n'));
    if (blank_length(trailing) != trailing.size()) trailing = {};
    if (trailing.find('\\') == std::string_view::npos) rest.remove_prefix(trailing.size());

    queries.push_back(
        {.text = {.content = std::string(formula), .file = file, .line = cursor.line, .column = cursor.column},
         .comment = std::string(comment),
         .expectation = expectation_in(std::string(comment).append(" ").append(trailing))});
  }
  return queries;
}

}  // namespace lazyta::frontend
