// One round of the range analysis: runs all the network's code on ranges instead of values.
//
// Along the way it keeps the facts that tests and assignments establish. A fact is forgotten wherever its cell may be
// written out of sight: in a loop's earlier rounds, in a function that is not followed, and in the updates that run
// before a receiver's. What those write is itself found over the rounds.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "semantics/analysis/cell_ranges.hpp"
#include "semantics/analysis/cell_set.hpp"
#include "semantics/analysis/declared_ranges.hpp"
#include "semantics/analysis/facts.hpp"

namespace lazyta::semantics {

class RangeWalk {
 public:
  RangeWalk(const frontend::Network& network, CellRanges& cells, StopFlag stop);

  /// Gives each expression the values that it has had in this round. Returns whether the round has found writes that
  /// the earlier ones did not know, in which case it may have kept a fact too long.
  bool run(std::vector<Range>& expressions);
  /// By expression: whether the last round has met values for which its own operation has a fault.
  [[nodiscard]] const std::vector<bool>& faults() const { return faults_; }
  /// From now on anything may be written out of sight, so one round is enough.
  void distrust_known_writes() { knows_writes_ = false; }

 private:
  using Address = frontend::Address;
  using ExprId = frontend::ExprId;

  struct Value {
    /// The value is that of `cell` plus `offset`, as it was after so many writes.
    struct Origin {
      Address cell;
      std::int64_t offset;
      std::uint64_t read_at;
    };
    Range range;
    std::optional<Origin> origin;
  };
  /// Of a test. The facts for its being true are left in the argument.
  struct Split {
    Range range;
    Facts if_false;
  };
  /// A call that is being followed.
  struct Call {
    std::optional<Address> tested_result;  ///< The result's cell, if the caller branches on it.
    Facts returned = Facts::unreachable();
    Facts returned_false = Facts::unreachable();  ///< With a tested result; `returned` is then for true.
  };

  // range_walk.cpp: the network.
  void choose_followed_calls();
  void walk_process(std::uint32_t index);
  void walk_edge(std::uint32_t process, const frontend::Edge& edge, Facts facts);
  void forget_earlier_updates(std::uint32_t process, const Range& channels, Facts& facts) const;
  void assume(const frontend::Conjunction& conjunction, Facts& facts);
  /// Each with no facts. They may be absent.
  void evaluate_alone(std::initializer_list<ExprId> expressions);

  // range_evaluation.cpp: expressions.
  Value evaluate(ExprId id, Facts& facts);
  Value compute(ExprId id, Facts& facts);
  Value compute_binary(ExprId id, Facts& facts);
  Range compute_element(ExprId id, Facts& facts);
  /// Evaluates the second operand, and records whether it can make the operation invalid.
  Value checked_operand(ExprId id, Facts& facts);
  void store(ExprId id, const Range& targets, const Range& values);
  Value load(const Range& addresses, const Facts& facts);
  Value assign(ExprId id, Facts& facts);
  void copy(ExprId id, Facts& facts);
  void loop(ExprId id, Facts& facts);
  void call(std::uint32_t function, Facts& facts);
  Call follow(std::uint32_t function, std::optional<Address> tested_result, Facts facts);
  Split split(ExprId test, Facts& facts);
  Split compute_split(ExprId test, Facts& facts);
  Split split_sequence(const frontend::Expr& sequence, Facts& facts);
  Facts compare(const Value& left, frontend::Op comparison, const Value& right, Facts& facts);
  void narrow(const Value& value, frontend::Op comparison, const Range& other, Facts& facts);

  void note_write(const Range& addresses, std::int32_t count, Facts& facts);
  /// Accounts for code that is not looked at here.
  void note_writes(const CellSet& written, Facts& facts);
  /// What `work` writes. The caller passes that on, if some enclosing code wants to know.
  template <class Work>
  CellSet writes_of(const Work& work) {
    CellSet written;
    CellSet* const outer = std::exchange(written_, &written);
    work();
    written_ = outer;
    return written;
  }
  [[nodiscard]] Range addresses(const Range& values) const { return values.within(0, std::ssize(network_.cells) - 1); }
  [[nodiscard]] bool is_local(Address cell) const { return network_.cells[cell].is_local(); }

  const frontend::Network& network_;
  CellRanges& cells_;
  DeclaredRanges declared_;
  StopFlag stop_;
  std::vector<bool> is_followed_;  ///< By function: whether each call is analysed with its caller's facts.

  // What code may write, as far as the rounds have found.
  bool knows_writes_ = true;
  bool found_new_writes_ = false;
  std::unordered_map<ExprId, CellSet> loop_writes_;
  std::vector<CellSet> function_writes_;
  CellSet before_update_writes_;
  /// By channel and process: the writes of senders, and of receivers of broadcasts. The last is for any channel.
  std::vector<std::map<std::uint32_t, CellSet>> synchronised_writes_;

  // This round.
  std::vector<Range>* expressions_ = nullptr;
  std::vector<bool> faults_;
  std::vector<bool> walked_;  ///< By function.
  Call* call_ = nullptr;
  CellSet* written_ = nullptr;
  std::uint64_t writes_ = 0;
  std::vector<std::uint64_t> written_at_;  ///< By cell, in `writes_`.
  std::uint64_t any_written_at_ = 0;       ///< The last write whose cell is not known.
};

}  // namespace lazyta::semantics
