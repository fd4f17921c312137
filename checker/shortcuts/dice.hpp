// Random numbers that are the same with every compiler, which those of the standard distributions are not.
#pragma once

#include <cassert>
#include <cstdint>
#include <random>

namespace lazyta::checker {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t any() { return engine_(); }
  std::uint64_t below(std::uint64_t end) {
    assert(end > 0);
    return engine_() % end;
  }
  bool percent(unsigned chance) { return below(100) < chance; }
  template <class Choices>
  const auto& one_of(const Choices& choices) {
    return choices[below(choices.size())];
  }

 private:
  std::mt19937_64 engine_;
};

/// Spreads the differences between two numbers over all their bits. It is the finaliser of SplitMix64.
constexpr std::uint64_t scrambled(std::uint64_t number) {
  number = (number ^ number >> 30) * 0xbf58476d1ce4e5b9;
  number = (number ^ number >> 27) * 0x94d049bb133111eb;
  return number ^ number >> 31;
}

}  // namespace lazyta::checker
