// Memory that lives as long as a graph, named by 32-bit ids. Records never move, and start as zeros. Each thread takes
// whole chunks and cuts them up without a lock.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "checker/platform/pages.hpp"
#include "internal/tuning.hpp"

namespace lazyta::checker {

/// `Id` is an enumeration whose value 0 names no record. It counts `Unit` bytes, so an arena holds 2^32 units.
template <class Id, std::size_t Unit = 4>
class Arena {
 public:
  /// One thread's share.
  class Allocator {
   public:
    explicit Allocator(Arena& arena) : arena_(arena) {}

    Id allocate(std::size_t bytes) {
      assert(bytes > 0);
      const std::size_t units = (bytes + Unit - 1) / Unit;
      if (end_ - next_ < units) [[unlikely]]
        refill(units);
      next_ += units;
      return static_cast<Id>(next_ - units);
    }

    [[nodiscard]] std::size_t bytes() const {
      std::size_t units = chunks_.empty() ? 0 : next_ - chunks_.back().first;
      for (const auto& [first, end] : chunks_) units += end - first;
      return units * Unit;
    }

    /// Visits what it has allocated, oldest first, if every record has `bytes`, until a visit returns true.
    template <class Visit>
    bool find(std::size_t bytes, Visit visit) const {
      for (std::size_t chunk = 0; chunk < chunks_.size(); ++chunk) {
        const std::size_t end = chunk + 1 == chunks_.size() ? next_ : chunks_[chunk].second;
        for (std::size_t id = chunks_[chunk].first; id < end; id += (bytes + Unit - 1) / Unit) {
          if (visit(static_cast<Id>(id))) return true;
        }
      }
      return false;
    }

   private:
    /// Small graphs stay small, and huge pages are used only once the last one's slack is a small share.
    void refill(std::size_t units) {
      const std::size_t needed = units * Unit;
      const std::size_t bytes =
          chunks_.empty() && needed <= tuning::first_chunk_bytes
              ? tuning::first_chunk_bytes
              : (tuning::least_records_in_chunk * needed + chunk_bytes - 1) / chunk_bytes * chunk_bytes;
      const std::size_t start = arena_.add_chunk(bytes, chunks_.size() >= tuning::chunks_before_huge_pages);
      if (!chunks_.empty()) chunks_.back().second = next_;
      chunks_.emplace_back(start, start);
      next_ = start;
      end_ = start + bytes / Unit;
    }

    Arena& arena_;
    std::size_t next_ = 0;
    std::size_t end_ = 0;
    std::vector<std::pair<std::size_t, std::size_t>> chunks_;  ///< The ids in use.
  };

  explicit Arena(Budget& budget) : budget_(budget), directory_(new std::byte*[directory_size]) {}

  template <class Record = std::byte>
  [[nodiscard]] Record* at(Id id) const {
    assert(id != Id{});
    const auto unit = static_cast<std::uint32_t>(id);
    return reinterpret_cast<Record*>(directory_[unit / chunk_units] + unit % chunk_units * Unit);
  }

 private:
  static constexpr std::size_t chunk_bytes = Pages::huge_page;
  static constexpr std::size_t chunk_units = chunk_bytes / Unit;
  static constexpr std::size_t directory_size = (std::size_t{1} << 32) / chunk_units;

  std::size_t add_chunk(std::size_t bytes, bool dense) {
    Pages pages(budget_, bytes, dense);
    const std::lock_guard lock(mutex_);
    const std::size_t first = entries_;
    if (first + bytes / chunk_bytes + 1 > directory_size)
      throw LimitReached("Out of memory: the graph has outgrown its 32-bit ids");
    for (std::size_t offset = 0; offset < bytes; offset += chunk_bytes) directory_[entries_++] = pages.data() + offset;
    pages_.push_back(std::move(pages));
    return first * chunk_units;
  }

  Budget& budget_;
  std::unique_ptr<std::byte*[]> directory_;
  std::size_t entries_ = 1;  ///< Entry 0 stays empty, so that no record has the id 0.
  std::vector<Pages> pages_;
  std::mutex mutex_;
};

}  // namespace lazyta::checker
