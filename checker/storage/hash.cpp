#include "checker/storage/hash.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace lazyta::checker {

std::uint64_t hash_of(std::span<const std::byte> bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace lazyta::checker
