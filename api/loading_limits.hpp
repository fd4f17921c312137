// Holds the frontend to the limits that the checker obeys.
#pragma once

#include <optional>

#include "checker/platform/budget.hpp"
#include "frontend/network/watch.hpp"

namespace lazyta {

class LoadingLimits {
 public:
  explicit LoadingLimits(const Options& options);

  /// It refers to this object.
  [[nodiscard]] frontend::Watch watch();

 private:
  void check();
  void restart();
  /// Runs `look`, and turns the budget's verdict into the frontend's.
  template <typename Look>
  void stopping(Look look);

  Options options_;
  std::optional<checker::Budget> budget_;
  std::optional<checker::Budget::Watch> watchdog_;  ///< Starts at the first check, so a short query needs no thread.
};

}  // namespace lazyta
