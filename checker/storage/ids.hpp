// The names of stored things. Each is a 32-bit position in an arena, and no kind converts to another.
#pragma once

#include <cstdint>

namespace lazyta::checker {

enum class StateId : std::uint32_t { none };   ///< A discrete state.
enum class ZoneId : std::uint32_t { none };    ///< A packed matrix.
enum class EffectId : std::uint32_t { none };  ///< What a step does to the clocks.
enum class ListId : std::uint32_t { none };    ///< A short list that many states or steps share.
enum class BlockId : std::uint32_t { none };   ///< Memory that belongs to one discrete state.
enum class MembersId : std::uint32_t { none };

/// A symbolic state: the pair (q, Z).
struct SymbolicId {
  StateId state = StateId::none;
  ZoneId zone = ZoneId::none;

  bool operator==(const SymbolicId&) const = default;
};

}  // namespace lazyta::checker
