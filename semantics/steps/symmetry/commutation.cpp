#include "semantics/steps/symmetry/commutation.hpp"

#include <map>

namespace lazyta::semantics {
namespace {

using Kind = Access::Kind;

/// How all the pieces use one cell.
struct Use {
  const Piece* first_user = nullptr;
  bool is_shared = false;
  bool is_read = false;         ///< For its own sake, before the reader has assigned it.
  bool is_accumulated = false;  ///< Increased or decreased, likewise.
  std::optional<Access> change;
  bool changes_alike = true;  ///< All changes are increases, or all decreases, or all set the same constant.
};

void record(Use& use, const Access& access, const Piece& piece) {
  if (use.first_user == nullptr) use.first_user = &piece;
  use.is_shared |= use.first_user != &piece;
  const bool sees_earlier_value = access.assigned_at <= piece.begin;
  if (access.kind == Kind::read) {
    use.is_read |= sees_earlier_value;
    return;
  }
  use.is_accumulated |= sees_earlier_value && (access.kind == Kind::increase || access.kind == Kind::decrease);
  if (!use.change) use.change = access;
  use.changes_alike &=
      access.kind != Kind::write && access.kind == use.change->kind && access.value == use.change->value;
}

}  // namespace

/// If all pieces run, then a fault in one order is a fault in any, since no piece depends on another.
std::optional<std::vector<frontend::Address>> commute(std::span<const Access> log, std::span<const Piece> pieces,
                                                      bool may_stop, const frontend::Network& network) {
  std::map<frontend::Address, Use> uses;
  bool may_fault = false;
  for (const Piece& piece : pieces) {
    for (const Access& access : log.subspan(piece.begin, piece.end - piece.begin)) {
      may_fault |= access.kind == Kind::fault;
      may_stop |= access.kind == Kind::leave;
      if (access.kind < Kind::fault) record(uses[access.cell], access, piece);
    }
  }
  if (may_stop && may_fault) return std::nullopt;

  std::vector<frontend::Address> spoilt;
  for (const auto& [cell, use] : uses) {
    if (!use.change) continue;
    if (use.is_shared && use.is_read) return std::nullopt;
    // A result is set only on the way out, so whichever piece returns has set it.
    const bool is_result = network.cells[cell].role == frontend::Cell::Role::result && use.changes_alike;
    if (may_stop ? is_result : !use.is_shared || use.changes_alike) continue;
    if (!network.cells[cell].is_local() || (use.is_shared && use.is_accumulated)) return std::nullopt;
    spoilt.push_back(cell);
  }
  return spoilt;
}

}  // namespace lazyta::semantics
