// Seeded random models that use ids as people do: in arrays, matrices, records and queues, in loops and quantifiers.
// The region oracle cannot read such code, so the unreduced search is their reference.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lazyta::certifier {

struct IdModel {
  std::string text;
  std::vector<std::string> formulas;
};

/// If it is `flawed`, one label is of a kind that tells the ids apart.
[[nodiscard]] IdModel random_id_model(std::uint64_t seed, bool flawed);

}  // namespace lazyta::certifier
