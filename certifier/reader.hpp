// The bytes of a certificate, as docs/certificates.md defines them. They are untrusted: every number is held to a
// range, and no memory is set aside on the word of a count.
#pragma once

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <streambuf>
#include <string>
#include <string_view>

namespace lazyta::certifier {

/// Why a certificate proves nothing.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Evidence : std::uint8_t {
  graph,  ///< Nodes that leave no room for a goal, or for a maximal path.
  run,    ///< With exact delays, to a goal.
  path,   ///< A maximal path, in zones.
  extrema
};

/// What a certificate says of itself.
struct Claim {
  std::string formula;
  bool from_model = false;  ///< The formula was one of the model's own queries.
  bool satisfied = false;
  Evidence evidence = Evidence::graph;
};

class Reader {
 public:
  static constexpr std::int64_t any = std::numeric_limits<std::int64_t>::max();

  /// Reads as far as the end of the claim. Like all that follows, it throws Refusal.
  explicit Reader(std::streambuf& bytes);

  [[nodiscard]] int version() const { return version_; }
  [[nodiscard]] const Claim& claim() const { return claim_; }

  /// `what` names the number in a refusal.
  std::int64_t number(std::string_view what, std::int64_t max = any);
  std::int64_t signed_number(std::string_view what, std::int64_t min, std::int64_t max);
  void expect_end();

  /// Calls `read_item` with each position of a sparse list. They ascend, and are less than `end`.
  template <class ReadItem>
  void sparse_list(std::string_view what, std::int64_t end, const ReadItem& read_item) {
    std::int64_t next = 0;
    for (std::int64_t left = number("the length of a list", end); left > 0; --left) {
      next += number(what, end - 1 - next);
      read_item(next++);
    }
  }

  [[noreturn]] void damaged(std::string_view what) const;

 private:
  unsigned char byte();
  std::uint64_t bits(std::string_view what);

  std::streambuf& bytes_;
  std::uint64_t offset_ = 0;
  int version_ = 0;
  Claim claim_;
};

}  // namespace lazyta::certifier
