// E[], A<> and -->: the search for a maximal path along which a property holds throughout.
#pragma once

#include <memory>
#include <optional>

#include "checker/liveness/path_search.hpp"
#include "checker/reach/question.hpp"

namespace lazyta::checker {

class Liveness {
 public:
  explicit Liveness(const Question& question);

  /// The witness is the path that shows an E[], or refutes an A<> or a -->. Throws NeedsSymmetricBounds.
  Outcome run();
  /// Without a witness, if a certificate is wanted: the finished nodes, and for a --> then the reachable ones.
  [[nodiscard]] std::vector<Proof> proofs();

 private:
  PathSearch& search_of(unsigned thread);
  std::optional<Witness> from_initial_state();
  std::optional<Witness> from_premises();
  Goal::Then at_reachable_node(ZoneGraph& zone_graph, Finding& here);
  PathSearch::Start premises_in(ZoneGraph& zone_graph, PathSearch& search) const;

  const Question& question_;
  bool leads_to_;
  bool timed_;
  FinishedNodes finished_;
  std::vector<std::unique_ptr<PathSearch>> searches_;  ///< By thread, once it has started.
  std::vector<std::optional<Finding>> findings_;       ///< By thread: the node that its path starts from.
  std::optional<Search> reachable_;
  std::atomic<bool> ended_ = false;
};

}  // namespace lazyta::checker
