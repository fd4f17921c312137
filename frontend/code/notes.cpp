// Keeps track of which doubles and strings a piece of code assigns, or would have assigned had it not been dropped.
#include <algorithm>

#include "frontend/code/code.hpp"

namespace lazyta::frontend {

ExprId Code::with_note(ExprId id, const Note& note) {
  // As a fallible node it survives all folding, so that only `discard` can drop it.
  traits_[id].flags |= Traits::noted | Traits::scratch | Traits::fallible;
  notes_[id] = note;
  return id;
}

ExprId Code::noting(ExprId id, Holders holders) { return holders == 0 ? id : with_note(id, {holders}); }

ExprId Code::dropped(const Note& note) {
  return note.holders == 0 ? nothing() : with_note(unsupported_if_reached(note.obstacle, here), note);
}

std::vector<Note> Code::notes_in(ExprId id) const {
  std::vector<Note> notes;
  for (std::vector<ExprId> open{id}; !open.empty();) {
    const ExprId next = open.back();
    open.pop_back();
    watch_.count(1);
    if (!has(next, Traits::noted)) continue;
    if (const auto found = notes_.find(next); found != notes_.end()) notes.push_back(found->second);
    open.insert(open.end(), network_[next].operands.rbegin(), network_[next].operands.rend());
  }
  return notes;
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
