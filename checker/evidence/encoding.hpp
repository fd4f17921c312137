// The terms of a certificate's format, as docs/certificates.md defines them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>

#include "internal/tuning.hpp"

namespace lazyta::checker {

inline void put_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes.push_back(static_cast<char>(number | 0x80));
  bytes.push_back(static_cast<char>(number));
}

inline void put_signed(std::string& bytes, std::int64_t number) {
  put_number(bytes, (static_cast<std::uint64_t>(number) << 1) ^ static_cast<std::uint64_t>(number >> 63));
}

inline void put_edge(std::string& bytes, std::size_t process, std::size_t edge, std::span<const std::int32_t> select) {
  put_number(bytes, process);
  put_number(bytes, edge);
  put_number(bytes, select.size());
  for (const std::int32_t value : select) put_signed(bytes, value);
}

/// Values at ascending positions.
class SparseList {
 public:
  void add(std::uint64_t position, std::initializer_list<std::int64_t> values) {
    put_number(items_, position - next_);
    for (const std::int64_t value : values) put_signed(items_, value);
    next_ = position + 1;
    ++size_;
  }

  [[nodiscard]] std::string bytes() const {
    std::string bytes;
    put_number(bytes, size_);
    return bytes + items_;
  }

 private:
  std::string items_;
  std::uint64_t next_ = 0;
  std::uint64_t size_ = 0;
};

/// Spells an item out once, and names it by its number from then on.
class Glossary {
 public:
  void put(std::string& bytes, std::string item) {
    if (const auto known = numbers_.find(item); known != numbers_.end()) return put_number(bytes, known->second);
    put_number(bytes, 0);
    bytes += item;
    // Forgetting only makes the file longer, and the search may have left little memory.
    constexpr std::size_t bytes_per_entry = 80;
    remembered_bytes_ += item.size() + bytes_per_entry;
    if (remembered_bytes_ > tuning::glossary_bytes) {
      numbers_.clear();
      remembered_bytes_ = 0;
    }
    numbers_.emplace(std::move(item), ++count_);
  }

 private:
  std::unordered_map<std::string, std::uint64_t> numbers_;
  std::uint64_t count_ = 0;
  std::size_t remembered_bytes_ = 0;
};

}  // namespace lazyta::checker
