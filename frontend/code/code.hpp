// Builds lowered code, folding constants as it goes. An evaluation that would be invalid is left as it is, since it may
// never run.
//
// A clock comparison, a rate and `deadlock` are *atoms*: `unsupported` nodes with a record of what they stand for.
// Guards, invariants and queries take their atoms out of the finished code, and anywhere else an atom is rightly
// unsupported.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "frontend/network/network.hpp"
#include "frontend/network/watch.hpp"

namespace lazyta::frontend {

/// What running an expression may do.
struct Traits {
  enum Flag : std::uint8_t {
    effect = 1,              ///< Assigns a variable or a clock, or leaves the function.
    scratch = 2,             ///< Assigns a temporary or a parameter that it alone reads.
    fallible = 4,            ///< May be invalid, or never end.
    unsupported = 8,         ///< May reach Op::unsupported.
    timed = 16,              ///< Holds an atom, outside any call.
    resets = 32,             ///< Assigns a clock.
    boolean = 64,            ///< Gives 0 or 1.
    writes_stateless = 128,  ///< Holds a node with a StatelessWrite, outside any call.
  };
  [[nodiscard]] bool has(unsigned any) const { return (flags & any) != 0; }

  std::uint32_t size = 1;       ///< Of the tree, without callees; saturates.
  std::uint32_t functions = 0;  ///< It calls only the first so many functions.
  std::uint16_t depth = 1;      ///< With callees.
  std::uint8_t flags = 0;
};

struct Atom {
  enum class Kind : std::uint8_t { comparison, rate, deadlock };
  Kind kind = Kind::comparison;
  ClockComparison comparison;  ///< Its relation may be `equal`. For a rate: `left' == bound`.
};

/// A set of variables that hold doubles or strings; see following.hpp.
using Holders = std::uint64_t;

/// Says that a node assigns the doubles or strings of `holders`. That is no `effect`: such code may be dropped.
struct StatelessWrite {
  Holders holders = 0;
  const char* obstacle = nullptr;  ///< If present, the node only stands for assignments that were dropped for this.
};

class Code {
 public:
  Code(Network& network, Watch& watch) : network_(network), watch_(watch) {}

  [[nodiscard]] const Expr& operator[](ExprId id) const { return network_[id]; }
  [[nodiscard]] Traits traits(ExprId id) const { return traits_[id]; }
  [[nodiscard]] bool has(ExprId id, unsigned flags) const { return traits_[id].has(flags); }
  [[nodiscard]] std::optional<std::int32_t> known(ExprId id) const;
  /// Null unless the node is an atom.
  [[nodiscard]] const Atom* atom_of(ExprId id) const;

  /// Where a limit is reported that a node without a place of its own exceeds.
  Place here;

  Address add_cell(Cell cell);
  /// The address of a new local cell.
  ExprId temporary(std::int32_t min = INT32_MIN, std::int32_t max = INT32_MAX);

  ExprId constant(std::int32_t value);
  ExprId nothing() { return constant(0); }
  ExprId address(Address cell) { return constant(static_cast<std::int32_t>(cell)); }
  ExprId load(ExprId address);
  /// A load of this cell is `refusal`, since its initial value is not known.
  void leave_unknown(Address cell, ExprId refusal) { unknown_cells_[cell] = refusal; }
  [[nodiscard]] std::optional<ExprId> refusal_for(Address cell) const;
  ExprId offset(ExprId address, std::uint32_t cells);
  ExprId element(ExprId base, ExprId index, std::int32_t first, std::int32_t count, std::int32_t stride, Place place);

  ExprId binary(Op op, ExprId left, ExprId right, Place place);
  ExprId negate(ExprId operand, Place place);
  ExprId logical_not(ExprId operand);
  /// 1 for any non-zero value.
  ExprId truth(ExprId operand);
  /// `op` is logical_and or logical_or.
  ExprId junction(Op op, const std::vector<ExprId>& operands);
  ExprId conditional(ExprId test, ExprId then, ExprId otherwise);
  /// test, value, test, value, ..., otherwise: of any length, at a bounded depth.
  ExprId choice(const std::vector<ExprId>& cases, bool value_used);

  /// `kind` is Traits::effect or Traits::scratch.
  ExprId assign(ExprId address, ExprId value, Place place, Traits::Flag kind = Traits::effect);
  ExprId stash(ExprId address, ExprId value) { return assign(address, value, here, Traits::scratch); }
  ExprId assign_clock(ExprId clock, ExprId value, Place place);
  ExprId copy(ExprId target, ExprId source, std::uint32_t count, Place place, Traits::Flag kind);
  ExprId same(ExprId left, ExprId right, std::uint32_t count);

  /// The last step may give a double.
  ExprId sequence(const std::vector<ExprId>& steps);
  ExprId loop(ExprId test, ExprId body, Place place);
  ExprId call(std::uint32_t function, bool has_effect, Place place);
  ExprId leave();
  ExprId invalid(const std::string& message, Place place);
  ExprId unsupported(const std::string& message, Place place, bool has_effect = false);
  /// For a check that is expected to pass: the code around it counts as supported, so the search decides.
  ExprId unsupported_if_reached(const std::string& message, Place place);
  ExprId atom(const Atom& atom, const std::string& message, Place place);

  /// Adds to `steps` what it takes to keep the present value of `value`, and gives the expression that reads it.
  ExprId frozen(ExprId value, std::vector<ExprId>& steps);
  /// The same, where nothing is assigned between the reads: a cheap expression is simply evaluated again.
  ExprId reusable(ExprId value, std::vector<ExprId>& steps);
  /// What is left to run of an expression whose value is not needed. Unsupported code without an effect goes.
  ExprId discard(ExprId id);
  /// The same, but code that assigns nothing goes even if it may be invalid.
  ExprId assignments_in(ExprId id);
  /// The same node with another operand, folded anew.
  ExprId with_operand(ExprId id, std::size_t index, ExprId operand);

  // real_code.cpp: doubles.

  [[nodiscard]] bool is_real(ExprId id) const { return gives_real(network_[id].op); }
  [[nodiscard]] std::optional<double> known_real(ExprId id) const;
  ExprId real(double number);
  ExprId real_of_integer(ExprId integer);
  /// `function` is an index into `real_functions()`.
  ExprId real_function(std::int32_t function, const std::vector<ExprId>& operands);
  ExprId real_comparison(Op op, ExprId left, ExprId right);
  ExprId integer_of_real(ExprId real, Place place);
  /// `op` is low_half or high_half.
  ExprId half(Op op, ExprId real);
  /// The address of two new local cells.
  ExprId real_temporary();
  ExprId load_real(ExprId address);
  /// Gives no value.
  ExprId stash_real(ExprId address, ExprId real, Holders holders = 0);

  // stateless_writes.cpp: what is known of dropped code.

  /// Records what a node that was just made assigns.
  ExprId marked_as_writing(ExprId id, Holders holders);
  /// Stands for dropped assignments. It is unsupported, but is meant to be found by `stateless_writes_in` and never to
  /// run.
  ExprId dropped(const StatelessWrite& write);
  [[nodiscard]] std::vector<StatelessWrite> stateless_writes_in(ExprId id) const;
  /// A copy that lasts as long as this object.
  const char* lasting(const std::string& message) { return message_entry(message).first.c_str(); }
  /// The lasting message of the first unsupported node, for code with that trait.
  [[nodiscard]] const char* obstacle_in(ExprId id) const;

  /// Forgets the nodes and the cells beyond these counts.
  void truncate(std::size_t nodes, std::size_t cells);

 private:
  ExprId add(Expr expr, unsigned flags);
  /// The message, and its index in the network.
  const std::pair<const std::string, std::int32_t>& message_entry(const std::string& message);
  ExprId with_message(Op op, const std::string& message, Place place, unsigned flags);
  /// The same sequence, but for its last step.
  ExprId with_last(ExprId sequence, ExprId last);
  ExprId real_of_halves(ExprId low, ExprId high);
  /// The same double, with all its integer operands frozen.
  ExprId with_frozen_operands(ExprId real, std::vector<ExprId>& steps);
  ExprId with_write(ExprId id, const StatelessWrite& write);
  [[nodiscard]] bool is_inert(ExprId id) const { return !has(id, Traits::effect | Traits::fallible); }

  Network& network_;
  Watch& watch_;
  std::vector<Traits> traits_;
  std::size_t operands_ = 0;  ///< Of all nodes.
  std::unordered_map<std::int32_t, ExprId> constants_;
  std::vector<ExprId> loads_;  ///< By cell.
  std::unordered_map<Address, ExprId> unknown_cells_;
  std::unordered_map<ExprId, Atom> atoms_;
  std::unordered_map<ExprId, StatelessWrite> stateless_writes_;
  std::unordered_map<std::string, std::int32_t> messages_;
};

/// The comparison that holds where `op` does not.
[[nodiscard]] Op opposite(Op op);
/// The comparison with its operands swapped.
[[nodiscard]] Op mirrored(Op op);

}  // namespace lazyta::frontend
