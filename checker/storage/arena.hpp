// Memory that lives as long as a graph, named by 32-bit ids. Records never move, and start as zeros. Each thread takes
// whole chunks and cuts them up without a lock.
//
// An id counts records and not bytes, so their size does not limit how many there can be. Its high half picks a *page*,
// which has records of one size, and its low half a record of that page.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "checker/platform/pages.hpp"
#include "internal/tuning.hpp"

namespace lazyta::checker {

inline constexpr std::size_t ids_in_page = std::size_t{1} << 16;
inline constexpr std::size_t most_pages = std::size_t{1} << 16;

/// `Id` is an enumeration whose value 0 names no record.
template <class Id>
class Arena {
  /// The ids from `next` to `end` are one thread's to give out.
  struct Share {
    std::size_t next = 0;
    std::size_t end = 0;
    std::size_t chunks = 0;
  };

 public:
  /// One thread's source of records that all have the same size.
  class Records {
   public:
    Records(Arena& arena, std::size_t record_bytes) : arena_(arena), record_bytes_(record_bytes) {}

    Id allocate() {
      if (share_.next == share_.end) [[unlikely]] {
        arena_.refill(share_, record_bytes_, record_bytes_);
        ranges_.emplace_back(share_.next, share_.end);
      }
      ++count_;
      return static_cast<Id>(share_.next++);
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t bytes() const { return count_ * record_bytes_; }
    void forget() {
      share_ = {};
      count_ = 0;
      ranges_.clear();
    }

    /// Visits what it has allocated, oldest first, until a visit returns true.
    template <class Visit>
    bool find(Visit visit) const {
      std::size_t left = count_;
      for (const auto& [first, end] : ranges_) {
        for (std::size_t id = first; id < end && left > 0; ++id, --left) {
          if (visit(static_cast<Id>(id))) return true;
        }
      }
      return false;
    }

   private:
    Arena& arena_;
    std::size_t record_bytes_;
    Share share_;
    std::size_t count_ = 0;
    std::vector<std::pair<std::size_t, std::size_t>> ranges_;
  };

  /// One thread's source of blocks of any size. A block takes one id for each *unit* of its size. Whenever half of the
  /// remaining ids are gone, the unit becomes four times as large, so that the ids outlast any machine's memory.
  class Blocks {
   public:
    explicit Blocks(Arena& arena) : arena_(arena) {}

    Id allocate(std::size_t bytes) {
      assert(bytes > 0);
      if ((share_.end - share_.next) << unit_log_ < bytes) [[unlikely]] {
        const int unit_log = least_unit_log + 2 * arena_.halvings();
        arena_.refill(share_, std::size_t{1} << unit_log, bytes);
        unit_log_ = unit_log;
      }
      const std::size_t units = ((bytes - 1) >> unit_log_) + 1;
      bytes_ += units << unit_log_;
      share_.next += units;
      return static_cast<Id>(share_.next - units);
    }

    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    void forget() {
      share_ = {};
      bytes_ = 0;
    }

   private:
    static constexpr int least_unit_log = 2;

    Arena& arena_;
    int unit_log_ = least_unit_log;
    Share share_;
    std::size_t bytes_ = 0;
  };

  explicit Arena(Budget& budget, std::size_t page_count = most_pages)
      : budget_(budget), page_count_(page_count), directory_(new Page[page_count]) {}

  template <class Record = std::byte>
  [[nodiscard]] Record* at(Id id) const {
    assert(id != Id{});
    const auto number = static_cast<std::uint32_t>(id);
    const Page& page = directory_[number / ids_in_page];
    return reinterpret_cast<Record*>(page.start + number % ids_in_page * page.stride);
  }

  /// The size of a record, or of a block's unit.
  [[nodiscard]] std::size_t record_bytes(Id id) const {
    return directory_[static_cast<std::uint32_t>(id) / ids_in_page].stride;
  }

  /// Gives all memory back. Each of its sources must then `forget` what it had.
  void clear() {
    chunks_.clear();
    pages_used_ = 1;
  }

 private:
  struct Page {
    std::byte* start;
    std::size_t stride;
  };

  int halvings() {
    const std::lock_guard lock(mutex_);
    return static_cast<int>(std::bit_width(page_count_ / (page_count_ - pages_used_ + 1))) - 1;
  }

  /// Small graphs stay small, and huge pages are used only once the last one's slack is a small share.
  void refill(Share& share, std::size_t stride, std::size_t needed) {
    const std::size_t ample = std::max(tuning::least_records_in_chunk * needed, stride * ids_in_page / 2);
    const std::size_t bytes = share.chunks == 0 && std::max(needed, stride) <= tuning::first_chunk_bytes
                                  ? tuning::first_chunk_bytes
                                  : (ample + Pages::huge_page - 1) / Pages::huge_page * Pages::huge_page;
    Pages memory(budget_, bytes, share.chunks >= tuning::chunks_before_huge_pages);
    const std::size_t ids = bytes / stride;

    const std::lock_guard lock(mutex_);
    if (pages_used_ * ids_in_page + ids > page_count_ * ids_in_page)
      throw LimitReached("Out of memory: the graph has outgrown its four billion ids");
    std::byte* const start = chunks_.emplace_back(std::move(memory)).data();
    share = {pages_used_ * ids_in_page, pages_used_ * ids_in_page + ids, share.chunks + 1};
    for (std::size_t id = 0; id < ids; id += ids_in_page) directory_[pages_used_++] = {start + id * stride, stride};
  }

  Budget& budget_;
  std::size_t page_count_;
  std::unique_ptr<Page[]> directory_;
  std::size_t pages_used_ = 1;  ///< Page 0 stays empty, so that no record has the id 0.
  std::vector<Pages> chunks_;
  std::mutex mutex_;
};

}  // namespace lazyta::checker
