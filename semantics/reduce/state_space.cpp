#include "semantics/reduce/state_space.hpp"

namespace lazyta::semantics {
namespace {

class Unreduced final : public NextState {
 public:
  explicit Unreduced(State& current) : product_(current.product()), successors_(current) {}

  InitialState initial() override {
    State start(product_, product_.program.stop);
    start.check_initial();
    return {{start.packed().begin(), start.packed().end()}};
  }
  std::span<const Step> steps(Filter& filter, std::size_t enough) override { return successors_.list(filter, enough); }
  /// Where actions are split, only a zone keeps the number of steps down.
  bool is_cacheable() override { return !product_.splits_actions(); }
  [[nodiscard]] std::uint64_t work() const override { return successors_.edges_tried() * tuning::work_for_edge; }

 private:
  const Product& product_;
  Successors successors_;
};

}  // namespace

std::unique_ptr<NextState> StateSpace::next_state(State& current) const {
  std::unique_ptr<NextState> outermost = std::make_unique<Unreduced>(current);
  for (const Wrapper& wrap : reductions) outermost = wrap(std::move(outermost), current);
  return outermost;
}

}  // namespace lazyta::semantics
