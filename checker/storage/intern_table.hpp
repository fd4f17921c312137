// A hash set of ids whose keys live elsewhere. Looking up takes no lock; inserting locks one shard, and a shard grows
// on its own, so no thread ever waits for the whole table.
//
// A hash picks the shard by its highest bits and a bucket by its low half. A bucket is one cache line of twelve ids,
// each with one more byte of the hash as its *tag*, so an id costs 6 to 13 bytes and other keys are seldom looked at.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cassert>
#include <cstdint>
#include <memory>
#include <vector>

#include "checker/platform/pages.hpp"
#include "checker/platform/spin_lock.hpp"
#include "checker/storage/hash.hpp"

namespace lazyta::checker {

class InternTable {
 public:
  InternTable(Budget& budget, unsigned threads);

  void prefetch(std::uint64_t hash) const {
    const Table& table = table_of(hash);
    __builtin_prefetch(&table.buckets[table.home(hash)]);
  }

  /// The id that `matches`, or the id 0 if none does. It may miss one while another thread changes the shard.
  template <class Id, class Matches>
  [[gnu::always_inline]] Id find(std::uint64_t hash, const Matches& matches) const {
    const Table& table = table_of(hash);
    for (std::size_t index = table.home(hash);; index = table.next(index)) {
      const Bucket& bucket = table.buckets[index];
      const std::uint64_t early = bucket.early_tags.load(std::memory_order_acquire);
      const std::uint64_t late = bucket.late_tags.load(std::memory_order_acquire);
      for (std::uint64_t hits = bytes_equal(early, tag_of(hash)) >> 7 | bytes_equal(late, tag_of(hash)) >> 6; hits != 0;
           hits &= hits - 1) {
        const unsigned bit = std::countr_zero(hits);
        const auto id = static_cast<Id>(bucket.ids[bit / 8 + bit % 8 * 8].load(std::memory_order_relaxed));
        if (id != Id{} && matches(id)) return id;  // A table that has been replaced turns into zeros.
      }
      if (late >> 24 == 0) return Id{};
    }
  }

  /// The id that `matches`, or else the one that `create` gives. For any id, `key_of` gives the address of its key, and
  /// `rehash` the low half of the hash from that.
  template <class Id, class Matches, class Create, class KeyOf, class Rehash>
  Id insert(std::uint64_t hash, bool concurrent, const Matches& matches, const Create& create, const KeyOf& key_of,
            const Rehash& rehash) {
    Shard& shard = shards_[shard_of(hash)];
    const SpinLock::Guard guard(shard.lock, concurrent);
    if (const Id id = find<Id>(hash, matches); id != Id{}) return id;
    if (shard.room == 0) [[unlikely]]
      grow(
          shard_of(hash), concurrent, [&](std::uint32_t id) { return key_of(static_cast<Id>(id)); }, rehash);
    const Id id = create();
    assert(id != Id{});
    table_of(hash).place(static_cast<std::uint32_t>(id), hash, tag_of(hash));
    --shard.room;
    return id;
  }

 private:
  /// It fills from the front. An empty slot has the tag 0.
  struct alignas(64) Bucket {
    static constexpr std::size_t slots = 12;

    [[nodiscard]] std::size_t size() const {
      return (std::bit_width(early_tags.load(std::memory_order_relaxed)) + 7) / 8 +
             (std::bit_width(late_tags.load(std::memory_order_relaxed)) + 7) / 8;
    }
    [[nodiscard]] std::uint8_t tag(std::size_t slot) const {
      return (slot < 8 ? early_tags : late_tags).load(std::memory_order_relaxed) >> (slot % 8 * 8);
    }

    std::atomic<std::uint64_t> early_tags;  ///< Of the first eight slots.
    std::atomic<std::uint64_t> late_tags;
    std::array<std::atomic<std::uint32_t>, slots> ids;
  };
  /// An id that finds its bucket full goes to the next one.
  struct Table {
    Table(Budget& budget, std::size_t bucket_count);
    [[nodiscard]] std::size_t home(std::uint32_t hash) const { return hash * size >> 32; }
    [[nodiscard]] std::size_t next(std::size_t index) const { return index + 1 == size ? 0 : index + 1; }
    void place(std::uint32_t id, std::uint32_t hash, std::uint64_t tag) const {
      std::size_t index = home(hash);
      while (buckets[index].size() == Bucket::slots) index = next(index);
      Bucket& bucket = buckets[index];
      const std::size_t slot = bucket.size();
      bucket.ids[slot].store(id, std::memory_order_relaxed);
      std::atomic<std::uint64_t>& tags = slot < 8 ? bucket.early_tags : bucket.late_tags;
      tags.store(tags.load(std::memory_order_relaxed) | tag << (slot % 8 * 8), std::memory_order_release);
    }

    Pages pages;
    Bucket* buckets;
    std::uint64_t size;
  };
  struct alignas(64) Shard {
    SpinLock lock;
    std::size_t room = 0;
    std::size_t capacity = 0;
    std::vector<std::unique_ptr<Table>> generations;  ///< A reader may still be in an old one.
  };

  static std::uint8_t tag_of(std::uint64_t hash) { return std::max<std::uint8_t>(hash >> 32, 1); }
  /// The highest bit of each byte that has this value.
  static std::uint64_t bytes_equal(std::uint64_t bytes, std::uint8_t value) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    constexpr std::uint64_t low_bits = 0x7f * ones;
    const std::uint64_t difference = bytes ^ value * ones;
    return ~(((difference & low_bits) + low_bits) | difference | low_bits);
  }

  [[nodiscard]] std::size_t shard_of(std::uint64_t hash) const { return hash >> shard_shift_; }
  [[nodiscard]] const Table& table_of(std::uint64_t hash) const {
    return *tables_[shard_of(hash)].load(std::memory_order_acquire);
  }

  /// The keys lie all over memory, so each is fetched some buckets ahead.
  template <class KeyOf, class Rehash>
  [[gnu::noinline]] void grow(std::size_t shard, bool concurrent, const KeyOf& key_of, const Rehash& rehash) {
    const Table& old = *tables_[shard].load(std::memory_order_relaxed);
    const Table& grown = add_generation(shard);
    for (std::size_t index = 0; index < old.size; ++index) {
      const Bucket& ahead = old.buckets[std::min<std::size_t>(index + tuning::buckets_fetched_ahead, old.size - 1)];
      for (const auto& id : std::span(ahead.ids).first(ahead.size()))
        __builtin_prefetch(key_of(id.load(std::memory_order_relaxed)));
      const Bucket& bucket = old.buckets[index];
      for (std::size_t slot = 0, size = bucket.size(); slot < size; ++slot) {
        const std::uint32_t id = bucket.ids[slot].load(std::memory_order_relaxed);
        grown.place(id, rehash(key_of(id)), bucket.tag(slot));
      }
    }
    publish_generation(shard, concurrent);
  }
  const Table& add_generation(std::size_t shard);
  void publish_generation(std::size_t shard, bool concurrent);

  Budget& budget_;
  Table empty_;
  std::vector<Shard> shards_;
  std::vector<std::atomic<const Table*>> tables_;
  int shard_shift_;
};

}  // namespace lazyta::checker
