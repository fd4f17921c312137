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
  using Allocator = typename Arena<Id>::Blocks;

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
    const auto create = [&] {
      const Id id = allocator.allocate(sizeof(Header) + bytes.size());
      header(id) = {static_cast<std::uint32_t>(hash), static_cast<std::uint32_t>(bytes.size())};
      std::memcpy(&header(id) + 1, bytes.data(), bytes.size());
      return id;
    };
    return table_.insert<Id>(
        hash, concurrent, matches, create, [&](Id id) { return &header(id); },
        [](const Header* stored) { return stored->hash; });
  }

  template <class Item>
  [[nodiscard]] const Item* data(Id id) const {
    return reinterpret_cast<const Item*>(&header(id) + 1);
  }
  template <class Item>
  [[nodiscard]] std::span<const Item> items(Id id) const {
    return {data<Item>(id), header(id).size / sizeof(Item)};
  }

 private:
  /// The bytes follow it.
  struct Header {
    std::uint32_t hash;
    std::uint32_t size;
  };

  [[nodiscard]] Header& header(Id id) const { return *arena_.template at<Header>(id); }

  Arena<Id> arena_;
  InternTable table_;
};

}  // namespace lazyta::checker
