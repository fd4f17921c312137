#include "semantics/analysis/accesses.hpp"

#include <cassert>
#include <optional>
#include <span>
#include <utility>

#include "frontend/network/limits.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::ExprId;
using frontend::Op;

static_assert(tuning::most_sure_intervals >= frontend::limits::clocks.most, "A sure set has room for all clocks.");

/// Goes through code in the order of evaluation, and keeps what every path so far has written.
class AccessAnalysis::Walk {
 public:
  explicit Walk(const AccessAnalysis& analysis) : analysis_(analysis) {}

  void run(ExprId id) {
    if (id == frontend::no_expr || !written_) return;
    const frontend::Expr& expression = analysis_.network_[id];
    if (expression.op == Op::constant) return;
    analysis_.stop_.check();
    run_operands(expression);
    if (!written_) return;

    const auto& operands = expression.operands;
    result_.may_fault |= analysis_.ranges_.may_fault(id);
    switch (expression.op) {
      case Op::load: read(data_at(operands[0], 1)); break;
      case Op::same:
        for (const ExprId address : operands) read(data_at(address, expression.count));
        break;
      case Op::assign: write(operands[0], 1); break;
      case Op::copy:
        read(data_at(operands[1], expression.count));
        write(operands[0], expression.count);
        break;
      case Op::assign_clock: write_clock(operands[0]); break;
      case Op::call: call(analysis_.functions_.at(expression.value)); break;
      case Op::leave: meet(returned_, std::exchange(written_, std::nullopt)); break;
      default: break;
    }
  }

  void run(const frontend::ClockComparison& comparison) {
    read_clock(comparison.left);
    read_clock(comparison.right);
    run(comparison.bound);
  }

  void run(const frontend::Conjunction& conjunction) {
    for (const frontend::Conjunct& conjunct : conjunction) {
      run(conjunct.when);
      run(conjunct.test);
      run(conjunct.comparison);
    }
  }

  void read_clock(ExprId number) {
    if (number == frontend::no_expr) return;
    run(number);
    read(clocks_named_by(number));
  }

  Accesses finish() {
    meet(written_, std::move(returned_));
    assert(written_ && "Every path returns or runs to the end.");
    result_.surely_written = std::move(*written_);
    return std::move(result_);
  }

 private:
  /// What all paths to a point have written. It is absent if there is no such path, as after a `return`.
  using Written = std::optional<SureCellSet>;

  static void meet(Written& paths, Written others) {
    if (others) paths = paths ? paths->intersection(*others) : std::move(others);
  }

  void run_operands(const frontend::Expr& expression) {
    const Op op = expression.op;
    const std::span<const ExprId> operands = expression.operands;
    const bool branches = op == Op::conditional || op == Op::logical_and || op == Op::logical_or || op == Op::loop;
    if (!branches || operands.empty()) {
      for (const ExprId operand : operands) run(operand);
      return;
    }
    // The first operand always runs. One round stands for a whole loop, as later rounds find more cells written.
    result_.may_loop |= op == Op::loop;
    run(operands[0]);
    Written other = written_;
    if (op == Op::conditional) {
      run(operands[1]);
      std::swap(written_, other);
      run(operands[2]);
    } else {
      for (const ExprId operand : operands.subspan(1)) run(operand);
    }
    meet(written_, std::move(other));
  }

  /// The cells of a value that has `count` of them. The ranges know more of indices, and the extents of references.
  [[nodiscard]] CellSet cells_at(ExprId address, std::int32_t count) const {
    const Range starts = analysis_.ranges_.addresses(address);
    CellSet cells;
    if (starts.empty() || count == 0) return cells;
    const auto add = [&](std::int64_t first, std::int64_t last) {
      const std::int64_t end = std::min(last + count, std::ssize(analysis_.network_.cells));
      cells.add({static_cast<Address>(first), static_cast<Address>(end - 1)});
    };
    if (starts.stride > count && std::cmp_less_equal(starts.size(), tuning::most_possible_intervals)) {
      starts.for_each([&](std::int64_t start) { add(start, start); });
    } else {
      add(starts.min, starts.max);
    }
    return starts.single() ? cells : cells.intersection(analysis_.extents_.of(address, count));
  }

  /// The runs of the state's data that reach into `window`.
  [[nodiscard]] std::span<const CellInterval> data_runs(CellInterval window) const {
    const auto& all = analysis_.data_cells_;
    return {std::ranges::lower_bound(all, window.first, {}, &CellInterval::last),
            std::ranges::upper_bound(all, window.last, {}, &CellInterval::first)};
  }

  [[nodiscard]] CellSet data_in(const CellSet& cells) const {
    CellSet data;
    for (const CellInterval& window : cells.intervals()) {
      const std::span<const CellInterval> runs = data_runs(window);
      if (runs.size() > tuning::most_possible_intervals) {
        data.add(window);
        continue;
      }
      for (const CellInterval& run : runs)
        data.add({std::max(run.first, window.first), std::min(run.last, window.last)});
    }
    return data;
  }

  [[nodiscard]] CellSet data_at(ExprId address, std::int32_t count) const { return data_in(cells_at(address, count)); }

  [[nodiscard]] CellSet clocks_named_by(ExprId number) const {
    CellSet cells;
    analysis_.ranges_.clocks(number).for_each([&](std::int64_t clock) {
      const Address cell = analysis_.network_.clocks[clock - 1].cell;
      cells.add({cell, cell});
    });
    return cells;
  }

  void read(const CellSet& cells) {
    result_.may_read.add(cells);
    result_.read_before_written.add(cells.without(*written_));
  }

  void write(ExprId address, std::int32_t count) {
    const CellSet cells = cells_at(address, count);
    result_.may_write.add(data_in(cells));
    // The write is sure if the value has just one place to go.
    if (cells.intervals().size() != 1) return;
    const CellInterval place = cells.intervals().front();
    if (std::cmp_not_equal(place.last - place.first + 1, count)) return;
    for (const CellInterval& run : data_runs(place))
      written_->add({std::max(run.first, place.first), std::min(run.last, place.last)});
  }

  void write_clock(ExprId number) {
    const CellSet cells = clocks_named_by(number);
    result_.may_write.add(cells);
    if (analysis_.ranges_.clocks(number).single()) written_->add(cells.intervals().front());
  }

  void call(const Accesses& callee) {
    result_.may_read.add(callee.may_read);
    result_.may_write.add(callee.may_write);
    result_.read_before_written.add(callee.read_before_written.without(*written_));
    written_->add(callee.surely_written);
    result_.may_fault |= callee.may_fault;
    result_.may_loop |= callee.may_loop;
  }

  const AccessAnalysis& analysis_;
  Accesses result_;
  Written written_ = SureCellSet();
  Written returned_;  ///< By the paths that have left the function.
};

AccessAnalysis::AccessAnalysis(const frontend::Network& network, const Ranges& ranges, StopFlag stop)
    : network_(network), ranges_(ranges), stop_(stop), extents_(network, stop) {
  for (Address cell = 0; cell < network.cells.size(); ++cell) {
    if (!network.cells[cell].is_variable() && network.cells[cell].role != frontend::Cell::Role::location) continue;
    if (data_cells_.empty() || data_cells_.back().last + 1 != cell) data_cells_.push_back({cell, cell});
    data_cells_.back().last = cell;
  }
  for (const frontend::Named& clock : network.clocks) clock_cells_.add({clock.cell, clock.cell});
  // A function calls only earlier ones.
  for (const frontend::Function& function : network.functions) functions_.push_back(of(function.body));
}

Accesses AccessAnalysis::of(ExprId expression) const {
  Walk walk(*this);
  walk.run(expression);
  return walk.finish();
}

Accesses AccessAnalysis::of(const frontend::Conjunction& conjunction) const {
  Walk walk(*this);
  walk.run(conjunction);
  return walk.finish();
}

Accesses AccessAnalysis::of(const frontend::Location& location) const {
  Walk walk(*this);
  walk.run(location.invariant);
  for (const frontend::Rate& rate : location.rates) {
    walk.run(rate.when);
    walk.read_clock(rate.clock);
    walk.run(rate.rate);
  }
  return walk.finish();
}

std::vector<std::optional<SureCellSet>> AccessAnalysis::written_by_senders() const {
  std::vector<std::optional<SureCellSet>> by_channel(network_.channels.size());
  for (const frontend::Process& process : network_.processes) {
    for (const frontend::Edge& edge : process.edges) {
      if (edge.sync != frontend::Sync::send) continue;
      const SureCellSet written = of(edge.update).surely_written;
      ranges_.channels(edge.channel).for_each([&](std::int64_t channel) { keep_common(by_channel[channel], written); });
    }
  }
  return by_channel;
}

Accesses AccessAnalysis::of(const frontend::Query& query) const {
  Walk walk(*this);
  const auto run_part = [&](const frontend::Formula& part) {
    walk.run(part.test);
    walk.run(part.comparison);
  };
  query.formula.for_each(run_part);
  query.consequence.for_each(run_part);
  for (const frontend::Measure& measure : query.measures) {
    measure.is_clock ? walk.read_clock(measure.value) : walk.run(measure.value);
    walk.run(measure.offset);
  }
  return walk.finish();
}

}  // namespace lazyta::semantics
