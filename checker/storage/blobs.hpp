// Byte strings, each stored once, so that equal strings have equal ids.
#pragma once

#include <cstring>
#include <span>

#include "checker/storage/arena.hpp"
#include "checker/storage/intern_table.hpp"

namespace lazyta::checker {

template <class Id>
class Blobs {
 public:
  using Allocator = typename Arena<Id, 8>::Allocator;

  Blobs(Budget& budget, unsigned threads) : arena_(budget), table_(budget, threads) {}

  [[nodiscard]] Allocator allocator() { return Allocator(arena_); }

  Id intern(std::span<const std::byte> bytes, Allocator& allocator, bool concurrent) {
    if (bytes.empty()) bytes = {reinterpret_cast<const std::byte*>(this), 0};  // The C functions take no null pointer.
    const std::uint64_t hash = hash_of(bytes);
    const auto matches = [&](Id id) {
      const std::span<const std::byte> stored = items<std::byte>(id);
      return stored.size() == bytes.size() && std::memcmp(stored.data(), bytes.data(), bytes.size()) == 0;
    };
    if (const Id id = table_.find<Id>(hash, matches); id != Id{}) return id;
    return table_.insert<Id>(hash, concurrent, matches, [&] {
      const Id id = allocator.allocate(sizeof(std::uint32_t) + bytes.size());
      *size_of(id) = bytes.size();
      std::memcpy(size_of(id) + 1, bytes.data(), bytes.size());
      return id;
    });
  }

  template <class Item>
  [[nodiscard]] const Item* data(Id id) const {
    return reinterpret_cast<const Item*>(size_of(id) + 1);
  }
  template <class Item>
  [[nodiscard]] std::span<const Item> items(Id id) const {
    return {data<Item>(id), *size_of(id) / sizeof(Item)};
  }

 private:
  [[nodiscard]] std::uint32_t* size_of(Id id) const { return arena_.template at<std::uint32_t>(id); }

  Arena<Id, 8> arena_;  ///< The size, then the bytes.
  InternTable table_;
};

}  // namespace lazyta::checker
