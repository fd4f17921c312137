// A block of zeroed memory that counts against the budget. Large blocks come straight from the system and go back to
// it, so that the next query starts with the whole allowance.
#pragma once

#include <cstddef>
#include <memory>

#include "checker/platform/budget.hpp"

namespace lazyta::checker {

class Pages {
 public:
  static constexpr std::size_t huge_page = std::size_t{2} << 20;
  static constexpr std::size_t cache_line = 64;

  /// The size is a multiple of a cache line, and so is the address.
  /// `dense`: all of it will be used, so huge pages waste nothing. Throws Interrupted or std::bad_alloc.
  Pages(Budget& budget, std::size_t bytes, bool dense);

  [[nodiscard]] std::byte* data() const { return data_.get(); }
  /// Gives the memory back but keeps the addresses readable: each word holds what it did, or zero.
  void discard();

 private:
  struct Release {
    std::size_t bytes;
    void operator()(std::byte* data) const;
  };
  std::unique_ptr<std::byte, Release> data_;
};

}  // namespace lazyta::checker
