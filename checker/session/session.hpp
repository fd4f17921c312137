// Answers a network's queries one by one: picks the algorithm, keeps to the limits, and adds the evidence.
#pragma once

#include <optional>

#include "checker/session/auditor.hpp"
#include "checker/session/shared_graph.hpp"
#include "semantics/analysis/idle_metas.hpp"

namespace lazyta::checker {

class Session {
 public:
  /// The network must outlive the session.
  Session(const frontend::Network& network, Options options)
      : network_(network), options_(std::move(options)), budget_(options_) {}

  [[nodiscard]] Result verify(std::size_t query);

 private:
  void answer(std::size_t query, Result& result);
  void compile_for(const frontend::Query& query);
  void answer(Question& question, std::size_t query, Result& result);
  void answer_reachability(const Question& question, std::size_t query, Result& result);
  void answer_extrema(const Question& question, Result& result);
  void add_trace(const Question& question, const Path& path, bool optimise, Result& result);
  template <class Write>
  void certify(Result& result, const Write& write);

  const frontend::Network& network_;
  Options options_;
  Budget budget_;
  std::optional<semantics::IdleMetas> metas_;
  std::vector<frontend::Address> idle_metas_;  ///< Those of the last query.
  std::optional<frontend::Network> stripped_;  ///< The network without them, if there are any.
  std::optional<semantics::Program> program_;
  std::int32_t guess_ = semantics::ClockConstants::first_guess;
  SharedGraph shared_;
  Auditor auditor_;
};

}  // namespace lazyta::checker
