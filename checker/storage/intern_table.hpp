// A hash set of ids whose keys live elsewhere. Looking up takes no lock; inserting locks one shard, and a shard grows
// on its own, so no thread ever waits for the whole table.
#pragma once

#include <atomic>
#include <cassert>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/platform/pages.hpp"
#include "checker/platform/spin_lock.hpp"

namespace lazyta::checker {

[[nodiscard]] std::uint64_t hash_of(std::span<const std::byte> bytes);

class InternTable {
 public:
  InternTable(Budget& budget, unsigned threads);

  void prefetch(std::uint64_t hash) const {
    const Table& table = *tables_[shard_of(hash)].load(std::memory_order_acquire);
    __builtin_prefetch(&table.slots[hash & table.mask]);
  }

  /// The id that `matches`, or the id 0 if none does. It may miss one while another thread changes the shard.
  template <class Id, class Matches>
  Id find(std::uint64_t hash, const Matches& matches) const {
    const Table& table = *tables_[shard_of(hash)].load(std::memory_order_acquire);
    for (std::size_t index = hash & table.mask;; index = (index + 1) & table.mask) {
      const std::uint64_t slot = table.slots[index].load(std::memory_order_acquire);
      const auto id = static_cast<Id>(slot >> 32);
      if (slot == 0 || (static_cast<std::uint32_t>(slot ^ hash) == 0 && matches(id))) return id;
    }
  }

  /// The id that `matches`, or else the one that `create` gives.
  template <class Id, class Matches, class Create>
  Id insert(std::uint64_t hash, bool concurrent, const Matches& matches, const Create& create) {
    Shard& shard = shards_[shard_of(hash)];
    const SpinLock::Guard guard(shard.lock, concurrent);
    if (const Id id = find<Id>(hash, matches); id != Id{}) return id;
    if (shard.room == 0) grow(shard_of(hash));
    const Id id = create();
    assert(id != Id{});
    tables_[shard_of(hash)]
        .load(std::memory_order_relaxed)
        ->place(static_cast<std::uint64_t>(id) << 32 | static_cast<std::uint32_t>(hash));
    --shard.room;
    return id;
  }

 private:
  /// Open addressing. A slot has the id above the low half of the hash, or is 0.
  struct Table {
    Table(Budget& budget, std::size_t size);
    void place(std::uint64_t slot) const {
      std::size_t index = slot & mask;
      while (slots[index].load(std::memory_order_relaxed) != 0) index = (index + 1) & mask;
      slots[index].store(slot, std::memory_order_release);
    }

    Pages pages;
    std::atomic<std::uint64_t>* slots;
    std::size_t mask;
  };
  struct alignas(64) Shard {
    SpinLock lock;
    std::size_t room = 0;
    std::vector<std::unique_ptr<Table>> generations;  ///< A reader may still be in an old one.
  };

  [[nodiscard]] std::size_t shard_of(std::uint64_t hash) const { return hash >> shard_shift_; }
  void grow(std::size_t shard);

  Budget& budget_;
  Table empty_;
  std::vector<Shard> shards_;
  std::vector<std::atomic<const Table*>> tables_;
  int shard_shift_;
};

}  // namespace lazyta::checker
