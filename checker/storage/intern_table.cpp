#include "checker/storage/intern_table.hpp"

#include <algorithm>
#include <utility>

#include "internal/tuning.hpp"

namespace lazyta::checker {

InternTable::Table::Table(Budget& budget, std::size_t bucket_count)
    : pages(budget, bucket_count * sizeof(Bucket), true),
      buckets(reinterpret_cast<Bucket*>(pages.data())),
      size(bucket_count) {}

InternTable::InternTable(Budget& budget, unsigned threads)
    : budget_(budget),
      empty_(budget, 1),
      shards_(std::bit_ceil(tuning::table_shards(threads))),
      tables_(shards_.size()),
      shard_shift_(64 - std::countr_zero(shards_.size())) {
  for (auto& table : tables_) table = &empty_;
}

/// The sizes are the powers of two, and for a table that is large enough to matter also the numbers halfway between.
const InternTable::Table& InternTable::add_generation(std::size_t shard) {
  const std::size_t old = tables_[shard].load(std::memory_order_relaxed)->size;
  const std::size_t size = old < tuning::buckets_to_grow_slowly ? std::max(tuning::first_table_buckets, 2 * old)
                                                                : old + std::bit_floor(old) / 2;
  return *shards_[shard].generations.emplace_back(std::make_unique<Table>(budget_, size));
}

void InternTable::publish_generation(std::size_t shard, bool concurrent) {
  Shard& own = shards_[shard];
  const std::size_t capacity = own.generations.back()->size * Bucket::slots * tuning::table_load_percent / 100;
  own.room = capacity - std::exchange(own.capacity, capacity);
  tables_[shard].store(own.generations.back().get(), std::memory_order_release);
  if (!concurrent) {
    own.generations.erase(own.generations.begin(), own.generations.end() - 1);
  } else if (own.generations.size() > 1) {
    own.generations.end()[-2]->pages.discard();
  }
}

}  // namespace lazyta::checker
