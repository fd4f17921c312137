// The permutations that a certificate uses. Each *generator* is checked to be an automorphism of the network that keeps
// the formula. Any product of them is one too, so a step may lead to a node of its target's image under any *word*.
#pragma once

#include <span>
#include <vector>

#include "certifier/reader.hpp"
#include "semantics/steps/plain_state.hpp"
#include "semantics/steps/symmetry/permutation.hpp"

namespace lazyta::certifier {

/// Numbers of generators, to be applied in turn.
using GeneratorWord = std::vector<std::uint32_t>;

class Generators {
 public:
  /// None.
  Generators() = default;
  /// Throws Refusal.
  Generators(Reader& reader, const semantics::PlainState& state, const semantics::Hiding& hiding);

  [[nodiscard]] const std::vector<semantics::Permutation>& all() const { return all_; }
  [[nodiscard]] GeneratorWord read_word(Reader& reader) const;

  /// Permutes a packed plain state. `sources` is by clock, and says whose value each has.
  void apply(const GeneratorWord& word, std::span<semantics::Word> state, std::span<semantics::ClockId> sources) const;

 private:
  using Moves = std::vector<std::pair<std::uint32_t, std::uint32_t>>;  ///< From and to.
  /// Only what a generator changes.
  struct Changes {
    std::vector<std::uint32_t> variables_with_ids;
    Moves words;
    Moves clocks;
  };

  std::vector<semantics::Permutation> all_;
  std::vector<Changes> changes_;
};

}  // namespace lazyta::certifier
