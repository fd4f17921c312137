// The streams that output goes to. No failed write passes unnoticed.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace lazyta::apps {

class OutputError : public std::runtime_error {
 public:
  OutputError(const std::string& target, int error_number);
};

enum class Colour : std::uint8_t { bold = 1, red = 31, green = 32, yellow = 33 };

/// An open file that it does not own. Writing and flushing throw OutputError.
class Stream {
 public:
  Stream(std::FILE* file, std::string name) : file_(file), name_(std::move(name)) {}
  /// Standard output or error, either of which may be a terminal.
  static Stream standard(std::FILE* file, bool escapes_allowed);

  void write(std::string_view text);
  template <typename... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    write(fmt::format(format, std::forward<Arguments>(arguments)...));
  }
  void flush();

  /// A person reads it, so it may say more than verifyta does.
  [[nodiscard]] bool is_terminal() const { return terminal_; }
  /// A terminal on which the cursor may be moved.
  [[nodiscard]] bool is_live() const { return live_; }
  /// The text itself, except on a terminal with colour.
  [[nodiscard]] std::string paint(Colour colour, std::string_view text) const;

 private:
  std::FILE* file_;
  std::string name_;
  bool terminal_ = false;
  bool live_ = false;
  bool coloured_ = false;
};

struct Console {
  Stream out;
  Stream err;

  explicit Console(bool escapes_allowed)
      : out(Stream::standard(stdout, escapes_allowed)), err(Stream::standard(stderr, escapes_allowed)) {}

  /// Writes to standard error, after all that standard output has got so far. If that fails there is nobody to tell.
  void complain(std::string_view text);
};

}  // namespace lazyta::apps
