// All that is known about a query once it is answered.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lazyta/counts.hpp"
#include "lazyta/diagnostic.hpp"
#include "lazyta/options.hpp"
#include "lazyta/trace.hpp"
#include "lazyta/verdict.hpp"

namespace lazyta {

/// What no run of the network does.
struct Coverage {
  struct Item {
    std::size_t process = 0;
    std::size_t index = 0;  ///< Position among the template's locations or edges, in file order.
    std::string name;       ///< "Gate.Occ", "Gate.Free -> Gate.Occ".
  };
  std::vector<Item> unreached_locations;
  std::vector<Item> unfired_edges;
};

/// A clock constraint as written in a template. The verdict stands if all that are not needed are deleted.
struct ConstraintUse {
  std::string text;  ///< "x <= 5".
  std::string template_name;
  bool in_invariant = false;  ///< Otherwise in a guard.
  std::size_t index = 0;      ///< Position among the template's locations or edges, in file order.
  bool needed = false;
};

struct Result {
  Verdict verdict = Verdict::error;
  std::vector<std::string> values;      ///< For sup, inf and bounds, one for each expression: "7", "<5", "unbounded".
  std::string message;                  ///< The cause of any verdict but the first two, or a remark on a missing part.
  std::vector<Diagnostic> diagnostics;  ///< Where that cause is, if it has a place.
  std::optional<Trace> trace;
  std::optional<Coverage> coverage;
  std::optional<std::vector<ConstraintUse>> constraints;
  std::filesystem::path certificate;  ///< The file written for this query, if any.
  std::string no_certificate;         ///< Otherwise, if one was asked for, why there is none.
  bool certificate_failed = false;    ///< There is evidence, but it could not be written.
  Engine engine = Engine::lazy;       ///< The engine that really ran.
  Counts counts;
  double seconds = 0;
  double peak_mib = 0;                  ///< Of the whole process.
  Reductions reductions;                ///< Those that have changed the search.
  std::vector<Diagnostic> asymmetries;  ///< Where the model or the query tells processes apart that seem alike.
  AnsweredBy answered_by = AnsweredBy::search;
};

}  // namespace lazyta
