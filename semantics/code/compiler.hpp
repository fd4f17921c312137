// Translates lowered expressions to bytecode.
#pragma once

#include <unordered_map>
#include <vector>

#include "frontend/network/network.hpp"
#include "semantics/code/bytecode.hpp"

namespace lazyta::semantics {

class Compiler {
 public:
  /// Compiles the network's functions into `output`.
  Compiler(const frontend::Network& network, Bytecode& output);

  /// An absent expression is the constant 1.
  Routine compile(frontend::ExprId id);

 private:
  using Address = frontend::Address;
  using Jumps = std::vector<std::uint32_t>;  ///< Instructions that wait for their target.

  /// Emits the evaluation, and gives the cell that holds the value until the next side effect. A double is always in a
  /// temporary.
  Address value(frontend::ExprId id);
  void perform(frontend::ExprId id);
  /// Emits jumps that are taken if the expression's truth is `sense`; otherwise the code falls through.
  void branch(frontend::ExprId id, bool sense, Jumps& jumps);

  std::pair<Address, Address> operand_pair(const frontend::Expr& expression);
  Address compute(Opcode opcode, frontend::ExprId id);
  Address join_halves(const frontend::Expr& expression);
  Address compute_with_reals(Opcode opcode, frontend::ExprId id);
  Address choose(const frontend::Expr& conditional);
  Address truth(frontend::ExprId id);
  Address assign(frontend::ExprId id);
  void store(Address target, Address number, frontend::ExprId source);
  Routine simple_test(const frontend::Expr& expression) const;
  [[nodiscard]] const frontend::Expr* known_address(const frontend::Expr& load) const;

  Address constant(std::int32_t number);
  /// It has room for a double.
  Address temporary();
  std::uint32_t emit(const Instruction& instruction);
  void land(const Jumps& jumps);

  const frontend::Network& network_;
  Bytecode& output_;
  std::vector<bool> has_side_effect_;
  std::vector<std::uint32_t> function_entries_;
  std::unordered_map<std::int32_t, Address> constants_;
  std::vector<Address> temporaries_;  ///< A stack; each function has its own, since a caller's outlive the call.
  std::size_t temporaries_in_use_ = 0;
};

}  // namespace lazyta::semantics
