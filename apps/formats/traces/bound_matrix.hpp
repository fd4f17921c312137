// The zone of a trace's state, with its clocks numbered as in verifyta's files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "apps/formats/output_settings.hpp"

namespace lazyta::apps {

/// The clocks that come before the model's own: the one that is always zero and, since version 5, the total time.
[[nodiscard]] std::vector<std::string> built_in_clocks(Dialect dialect);

class BoundMatrix {
 public:
  struct Bound {
    std::int64_t constant = 0;
    bool strict = false;
    bool operator==(const Bound&) const = default;
  };

  BoundMatrix(const Trace& trace, const Trace::State& state, Dialect dialect);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// The bound on `left - right`, if it is finite.
  [[nodiscard]] const std::optional<Bound>& at(std::size_t left, std::size_t right) const {
    return bounds_[left * size_ + right];
  }
  /// Removes the bounds that the others imply.
  void minimise();

 private:
  std::optional<Bound>& entry(std::size_t left, std::size_t right) { return bounds_[left * size_ + right]; }
  [[nodiscard]] std::optional<Bound> through(std::size_t left, std::size_t middle, std::size_t right) const;

  std::size_t size_;
  std::vector<std::optional<Bound>> bounds_;
};

}  // namespace lazyta::apps
