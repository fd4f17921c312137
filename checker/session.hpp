// Answers a network's queries one by one: picks the algorithm, keeps to the limits, and words the result.
#pragma once

#include <memory>
#include <optional>

#include "checker/reach/audit.hpp"
#include "checker/reach/question.hpp"
#include "semantics/analysis/idle_metas.hpp"

namespace lazyta::checker {

class Session {
 public:
  /// The network must outlive the session.
  Session(const frontend::Network& network, Options options)
      : network_(network), options_(std::move(options)), budget_(options_) {}

  [[nodiscard]] Result verify(std::size_t query);

 private:
  /// The graph of all queries that need only the discrete states. Each goes on where the last has stopped.
  struct SharedGraph {
    SharedGraph(const Question& question, std::int32_t guess);
    semantics::Product product;
    Search search;
    Counts counts;
  };

  void answer(std::size_t query, Result& result);
  void compile_for(const frontend::Query& query);
  void answer(Question& question, std::size_t query, Result& result);
  void answer_reachability(const Question& question, std::size_t query, Result& result);
  void answer_extrema(const Question& question, Result& result);
  void accept(const Question& question, const Outcome& outcome, Result& result);
  void add_trace(const Question& question, const Path& path, bool optimise, Result& result);
  void add_audit(const Question& question, Result& result);
  void report(const Fault& fault, Result& result) const;
  template <class Use>
  void with_shared_graph(const Question& question, const Use& use);
  /// Runs `task`, and gives the limit that has stopped it, if any.
  template <class Task>
  std::optional<std::string> within_limits(const Task& task);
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
  std::unique_ptr<SharedGraph> shared_;
  std::optional<Audit> shared_audit_;
  std::optional<std::string> audit_limit_;  ///< One that would stop any later audit too.
};

}  // namespace lazyta::checker
