#include "checker/storage/intern_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>
#include <cstring>

namespace lazyta::checker {

std::uint64_t hash_of(std::span<const std::byte> bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

InternTable::Table::Table(Budget& budget, std::size_t size)
    : pages(budget, size * sizeof(std::uint64_t), true),
      slots(reinterpret_cast<std::atomic<std::uint64_t>*>(pages.data())),
      mask(size - 1) {}

InternTable::InternTable(Budget& budget, unsigned threads)
    : budget_(budget),
      empty_(budget, 1),
      shards_(std::bit_ceil(4 * threads * std::min(threads, 4U))),
      tables_(shards_.size()),
      shard_shift_(64 - std::countr_zero(shards_.size())) {
  for (auto& table : tables_) table = &empty_;
}

void InternTable::grow(std::size_t shard) {
  constexpr std::size_t first_size = 64;
  auto& generations = shards_[shard].generations;
  const Table& old = *tables_[shard].load(std::memory_order_relaxed);
  const std::size_t size = std::max(first_size, 2 * (old.mask + 1));
  const Table& grown = *generations.emplace_back(std::make_unique<Table>(budget_, size));
  std::size_t room = size / 4 * 3;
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

Blobs::Id Blobs::intern(std::span<const std::byte> bytes, Hand& hand, bool concurrent) {
  if (bytes.empty()) bytes = {reinterpret_cast<const std::byte*>(this), 0};  // The C functions take no null pointer.
  const std::uint64_t hash = hash_of(bytes);
  const auto matches = [&](Id id) {
    const std::span<const std::byte> stored = items<std::byte>(id);
    return stored.size() == bytes.size() && std::memcmp(stored.data(), bytes.data(), bytes.size()) == 0;
  };
  if (const Id id = table_.find(hash, matches); id != none) return id;
  return table_.insert(hash, concurrent, matches, [&] {
    const Id id = hand.allocate(sizeof(std::uint32_t) + bytes.size());
    auto* const size = arena_.at<std::uint32_t>(id);
    *size = bytes.size();
    std::memcpy(size + 1, bytes.data(), bytes.size());
    return id;
  });
}

}  // namespace lazyta::checker
