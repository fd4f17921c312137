// One more field for the records of an arena, kept apart so that it costs nothing in a search that never sets it.
#pragma once

#include <atomic>
#include <mutex>

#include "checker/storage/arena.hpp"

namespace lazyta::checker {

template <class Id, class Value>
class Column {
 public:
  explicit Column(Budget& budget) : budget_(budget), directory_(new Value*[most_pages]) {}

  /// For a record whose field is known to be set, by a lock or by a mark that was set afterwards.
  [[nodiscard]] Value& operator[](Id id) const {
    const auto number = static_cast<std::uint32_t>(id);
    return directory_[number / ids_in_page][number % ids_in_page];
  }

  /// For any record. The field starts as zeros.
  Value& reach(Id id) {
    const std::size_t page = static_cast<std::uint32_t>(id) / ids_in_page;
    if (page >= pages_.load(std::memory_order_acquire)) [[unlikely]]
      extend_to(page);
    return (*this)[id];
  }

 private:
  /// Memory that is never touched is not resident.
  void extend_to(std::size_t last) {
    const std::lock_guard lock(mutex_);
    for (std::size_t page = pages_; page <= last; pages_ = ++page)
      directory_[page] = reinterpret_cast<Value*>(memory_.emplace_back(budget_, page_bytes, false).data());
  }

  static constexpr std::size_t page_bytes = ids_in_page * sizeof(Value);

  Budget& budget_;
  std::unique_ptr<Value*[]> directory_;
  std::atomic<std::size_t> pages_ = 1;  ///< Page 0 has no records.
  std::vector<Pages> memory_;
  std::mutex mutex_;
};

}  // namespace lazyta::checker
