// How many random networks a test draws, and which.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace lazyta::oracle {

inline std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoull(text);
}

/// `LAZYTA_TEST_SCALE=100` runs a hundred times the seeds.
inline std::uint64_t seeds(std::uint64_t usual) { return usual * from_environment("LAZYTA_TEST_SCALE", 1); }
/// `LAZYTA_FIRST_SEED=N` starts elsewhere.
inline std::uint64_t first_seed() { return from_environment("LAZYTA_FIRST_SEED", 0); }

}  // namespace lazyta::oracle
