// The state of a parse: a stack of finished nodes, which the grammar's rules gather into larger ones.
#pragma once

#include <cstddef>
#include <exception>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/syntax/syntax.hpp"
#include "frontend/syntax/tokens.hpp"

namespace lazyta::frontend {

/// A syntax error that is on record, on its way to the nearest rule that can resume.
struct SyntaxError : std::exception {
  explicit SyntaxError(const char* where) : position(where) {}
  const char* position;
};

/// Which words are keywords, and so cannot be names.
enum class Vocabulary : std::uint8_t { model, function, query };

class TreeBuilder {
 public:
  TreeBuilder(std::string_view content, std::uint32_t text, Faults& faults, Watch& watch)
      : content_(content), text_(text), faults_(faults), watch_(watch) {
    stack_.reserve(8);  // Enough for most labels.
  }

  /// The text from the next token on. Alternatives ask at the same position again and again, so the answer is kept.
  std::string_view next_token(const char* position) {
    if (position != blank_begin_ && position != blank_end_) {
      watch_.count(1);
      blank_begin_ = position;
      blank_end_ = position + blank_length(rest(position));
    }
    return rest(blank_end_);
  }

  /// `word` is a part of the text.
  [[nodiscard]] bool is_reserved(std::string_view word) const;

  [[nodiscard]] std::size_t height() const { return stack_.size(); }
  [[nodiscard]] Node& top() { return stack_.back(); }
  [[nodiscard]] Place place(const char* begin, const char* end) const;
  [[nodiscard]] const char* start_of_top() const { return content_.data() + stack_.back().place.offset; }

  void leaf(Syntax kind, const char* begin, const char* end);
  /// Replaces the nodes from `first` on by one that has them as children.
  void gather(Syntax kind, std::size_t first, const char* begin, const char* end);
  /// Replaces the operands from `first` on by the tree that their joiners' precedence gives.
  void gather_by_precedence(std::size_t first);

  /// The limit is on how many constructs enclose the one at `position`.
  void descend(const char* position) { enforce(limits::nesting, depth_++, place(position, position)); }
  void ascend() { --depth_; }
  [[nodiscard]] std::size_t depth() const { return depth_; }

  [[noreturn]] void unexpected(const char* position, std::string_view expected);
  /// Replaces the nodes from `first` on by a `broken` one, and goes back to `depth`.
  void give_up(std::size_t first, std::size_t depth, const char* begin, const char* end);
  /// Where the declaration, statement or label ends that starts at `begin` and has an error at `error`.
  [[nodiscard]] const char* end_of_construct(const char* begin, const char* error) const;

  Vocabulary vocabulary = Vocabulary::model;
  bool legacy = false;
  std::uint64_t nodes = 0;

 private:
  [[nodiscard]] std::string_view rest(const char* position) const {
    return {position, content_.data() + content_.size()};
  }

  std::string_view content_;
  std::uint32_t text_;
  Faults& faults_;
  Watch& watch_;
  std::vector<Node> stack_;
  std::size_t depth_ = 0;
  const char* blank_begin_ = nullptr;
  const char* blank_end_ = nullptr;
};

}  // namespace lazyta::frontend
