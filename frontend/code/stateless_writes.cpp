// Keeps track of which doubles and strings a piece of code assigns, or would have assigned had it not been dropped.
#include <algorithm>

#include "frontend/code/code.hpp"

namespace lazyta::frontend {

ExprId Code::with_write(ExprId id, const StatelessWrite& write) {
  // As a fallible node it survives all folding, so that only `discard` can drop it.
  traits_[id].flags |= Traits::writes_stateless | Traits::scratch | Traits::fallible;
  stateless_writes_[id] = write;
  return id;
}

ExprId Code::marked_as_writing(ExprId id, Holders holders) { return holders == 0 ? id : with_write(id, {holders}); }

ExprId Code::dropped(const StatelessWrite& write) {
  return write.holders == 0 ? nothing() : with_write(unsupported_if_reached(write.obstacle, here), write);
}

std::vector<StatelessWrite> Code::stateless_writes_in(ExprId id) const {
  std::vector<StatelessWrite> writes;
  for (std::vector<ExprId> open{id}; !open.empty();) {
    const ExprId next = open.back();
    open.pop_back();
    watch_.count(1);
    if (!has(next, Traits::writes_stateless)) continue;
    if (const auto found = stateless_writes_.find(next); found != stateless_writes_.end())
      writes.push_back(found->second);
    open.insert(open.end(), network_[next].operands.rbegin(), network_[next].operands.rend());
  }
  return writes;
}

const char* Code::obstacle_in(ExprId id) const {
  while (network_[id].op != Op::unsupported) {
    const Expr& expr = network_[id];
    id = expr.op == Op::call
             ? network_.functions[expr.value].body
             : *std::ranges::find_if(expr.operands, [&](ExprId operand) { return has(operand, Traits::unsupported); });
  }
  return messages_.find(network_.messages[network_[id].value])->first.c_str();
}

}  // namespace lazyta::frontend
