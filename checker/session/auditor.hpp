// Adds to a safety proof what it has used. That takes a search of its own, which is run no more often than it must.
#pragma once

#include <optional>
#include <string>

#include "checker/reach/audit.hpp"

namespace lazyta::checker {

class Auditor {
 public:
  /// For a question whose goal is unreachable. The verdict stands even if a limit stops this.
  void add_audit(const Question& question, Result& result);
  /// To be called when the program changes.
  void forget() { shared_.reset(); }

 private:
  std::optional<Audit> shared_;       ///< Of the graph that queries share.
  std::optional<std::string> limit_;  ///< One that would stop any later audit too.
};

}  // namespace lazyta::checker
