// The pieces of text that a model consists of, and the way back from a span of one to a position in the user's file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/expression.hpp"
#include "lazyta/diagnostic.hpp"

namespace lazyta::frontend {

/// The content of an XML element, or a whole text file.
struct Text {
  std::string content;  ///< UTF-8.
  std::string file;
  std::string xpath;
  std::string context;
  int line = 1;  ///< Where the content starts in the file.
  int column = 1;
  std::string escaped;  ///< The content as it stands in the file, if that has XML entities.
};

/// Follows line and column through a text, at a cost linear in the distance.
class Cursor {
 public:
  explicit Cursor(std::string_view text, int first_line = 1, int first_column = 1)
      : line(first_line), column(first_column), text_(text) {}
  /// Never moves back.
  void advance_to(std::size_t offset);

  int line;
  int column;

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
};

/// Diagnoses places of one text in rising order, in one pass for them all.
class Locator {
 public:
  explicit Locator(const Text& text)
      : text_(text),
        in_file_(text.escaped.empty() ? text.content : text.escaped, text.line, text.column),
        in_element_(text.content) {}
  [[nodiscard]] Diagnostic diagnose(Place place, std::string message);

 private:
  std::size_t escaped_offset(std::size_t offset);

  const Text& text_;
  Cursor in_file_;
  Cursor in_element_;
  std::size_t offset_ = 0;          ///< In the content.
  std::size_t escaped_offset_ = 0;  ///< The same place in the escaped content.
};

[[nodiscard]] std::string_view trimmed(std::string_view text);
/// The length of the comment that `text` starts with, or 0. A block comment that is not closed has none.
[[nodiscard]] std::size_t comment_length(std::string_view text);
/// The length of the white space and comments that `text` starts with.
[[nodiscard]] std::size_t blank_length(std::string_view text);
/// Trimmed, too.
[[nodiscard]] std::string without_comments(std::string_view text);

[[nodiscard]] std::string_view spelling(const std::vector<Text>& texts, Place place);
[[nodiscard]] Diagnostic diagnose(const std::vector<Text>& texts, Place place, std::string message);

}  // namespace lazyta::frontend
