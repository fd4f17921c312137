// The hash functions of the tables.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>

namespace lazyta::checker {

[[nodiscard]] std::uint64_t hash_of(std::span<const std::byte> bytes);

/// For a key of a few words, where a call would cost as much as the hashing. It folds a wide product, as wyhash does.
[[nodiscard]] inline std::uint64_t hash_of_key(const std::uint32_t* words, std::size_t count) {
  const auto mix = [](std::uint64_t value) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    __extension__ const auto product = static_cast<unsigned __int128>(value) * golden_ratio;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  };
  constexpr std::uint64_t digits_of_pi = 0x243f6a8885a308d3;
  std::uint64_t hash = digits_of_pi ^ words[count - 1];
  for (std::size_t word = 0; word + 1 < count; word += 2)
    hash = mix(hash) ^ (words[word] | std::uint64_t{words[word + 1]} << 32);
  return mix(mix(hash));
}

}  // namespace lazyta::checker
