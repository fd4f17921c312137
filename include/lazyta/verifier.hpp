// Verifies a model's queries.
#pragma once

#include <cstddef>
#include <memory>

#include "lazyta/model.hpp"
#include "lazyta/options.hpp"
#include "lazyta/result.hpp"

namespace lazyta {

/// Answers a model's queries. Those that need only the discrete states share one exploration.
class Verifier {
 public:
  explicit Verifier(Model model, Options options = {});
  Verifier(Verifier&& other) noexcept;
  Verifier& operator=(Verifier&& other) noexcept;
  ~Verifier();

  /// `query` counts from 0. Faults of the model and exhausted limits are verdicts, not exceptions.
  [[nodiscard]] Result verify(std::size_t query);

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace lazyta
