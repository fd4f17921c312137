#include "checker/storage/intern_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <bit>

#include "internal/tuning.hpp"

namespace lazyta::checker {

std::uint64_t hash_of(std::span<const std::byte> bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

InternTable::Table::Table(Budget& budget, std::size_t size)
    : pages(budget, size * sizeof(std::uint64_t), true),
      slots(reinterpret_cast<std::atomic<std::uint64_t>*>(pages.data())),
      mask(size - 1) {}

InternTable::InternTable(Budget& budget, unsigned threads)
    : budget_(budget),
      empty_(budget, 1),
      shards_(std::bit_ceil(tuning::table_shards(threads))),
      tables_(shards_.size()),
      shard_shift_(64 - std::countr_zero(shards_.size())) {
  for (auto& table : tables_) table = &empty_;
}

void InternTable::grow(std::size_t shard) {
  auto& generations = shards_[shard].generations;
  const Table& old = *tables_[shard].load(std::memory_order_relaxed);
  const std::size_t size = std::max(tuning::first_table_slots, 2 * (old.mask + 1));
  const Table& grown = *generations.emplace_back(std::make_unique<Table>(budget_, size));
  std::size_t room = size * tuning::table_load_percent / 100;
  for (std::size_t index = 0; index <= old.mask; ++index) {
    if (const std::uint64_t slot = old.slots[index].load(std::memory_order_relaxed); slot != 0) {
      grown.place(slot);
      --room;
    }
  }
  shards_[shard].room = room;
  tables_[shard].store(&grown, std::memory_order_release);
  if (generations.size() > 1) generations[generations.size() - 2]->pages.discard();
}

}  // namespace lazyta::checker
