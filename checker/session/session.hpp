// Answers a network's queries one by one: picks the algorithm, keeps to the limits, and adds the evidence.
#pragma once

#include <optional>

#include "checker/evidence/certificate.hpp"
#include "checker/evidence/trace.hpp"
#include "checker/session/auditor.hpp"
#include "checker/session/preparation.hpp"
#include "checker/session/shared_graph.hpp"
#include "checker/shortcuts/pace.hpp"

namespace lazyta::checker {

class Session {
 public:
  /// The network must outlive the session.
  Session(const frontend::Network& network, Options options, Pace pace = {})
      : network_(network),
        options_(std::move(options)),
        pace_(pace),
        budget_(options_),
        preparation_(network, options_, budget_.stop()) {}

  [[nodiscard]] Result verify(std::size_t query);

 private:
  void answer(std::size_t query, Result& result);
  semantics::Purpose prepare(std::size_t query);
  void answer(Question& question, std::size_t query, Result& result);
  void answer_reachability(const Question& question, std::size_t query, Result& result);
  void answer_liveness(const Question& question, Result& result);
  void answer_extrema(const Question& question, Result& result);
  void add_trace(const Question& question, const Path& path, bool optimise, Result& result);
  [[nodiscard]] Subject subject_of(const Question& question, const semantics::Product& searched) const;
  Path made_real(const Path& path);
  Realised run_along(const Path& path, TraceZones zones);
  template <class Write>
  void certify(Result& result, const Write& write);

  const frontend::Network& network_;
  Options options_;
  Pace pace_;
  Budget budget_;
  Preparation preparation_;
  std::shared_ptr<const semantics::Plan> plan_;  ///< Of the query that is being answered.
  std::vector<Diagnostic> asymmetries_;
  std::int32_t guess_ = semantics::ClockConstants::first_guess;
  SharedGraph shared_;
  Auditor auditor_;
};

}  // namespace lazyta::checker
