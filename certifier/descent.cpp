#include "certifier/descent.hpp"

#include "certifier/cells.hpp"
#include "certifier/induction.hpp"

namespace lazyta::certifier {
namespace {

bool is_timed(const frontend::Query& query) {
  using Kind = frontend::Formula::Kind;
  bool timed = false;
  for (const frontend::Formula* const formula : {&query.formula, &query.consequence})
    formula->for_each(
        [&](const frontend::Formula& part) { timed |= part.kind == Kind::comparison || part.kind == Kind::deadlock; });
  return timed;
}

class Descent {
 public:
  Descent(Reader& reader, semantics::PlainState& state, const Staying& staying, const ClaimedReductions& reductions)
      : state_(state),
        staying_(staying),
        timed_(is_timed(state.network().queries[0])),
        clocks_(state.network().clocks.size()),
        graph_(reader, state, reductions, timed_ ? Graph::Zones::as_given : Graph::Zones::closed_under_delays),
        covers_(graph_, state, reductions,
                [this](const Image& image, auto target, const auto& cover) { arrive(image, target, cover); }),
        other_state_(state),
        cells_(other_state_) {}

  [[nodiscard]] std::size_t size() const { return graph_.entries().size(); }

  void check_nodes() {
    const semantics::DerivedInvariants derived(state_.network());
    NodeView view(state_, &derived);
    graph_.withdraw_all();
    for_each_node(graph_, view, [&](const Graph::Entry& entry) {
      if (may_end_a_path(view)) throw Refusal("a maximal path may end in it");
      try {
        covers_.check_steps(entry, view);
      } catch (const Refusal& cause) {
        throw Refusal(cause.what() + std::string(", among the nodes before it"));
      }
      graph_.restore(entry);
    });
  }

  void check_start() { covers_.check_start(); }

  /// For a reachable node.
  void check_premise(NodeView& view, semantics::PlainProperty premise) {
    const auto cover = [&](const Image& image) {
      if (covers_.cover(image, state_.packed(), {}) != Cover::holds)
        throw Refusal("no numbered node covers the part of it where the premise holds");
    };
    if (!timed_) {
      if (semantics::holds(premise, state_))
        arrive(Image(view.node(), view.inside(), {}, clocks_), state_.packed(), cover);
      return;
    }
    other_state_.enter(state_.packed());
    for (const Node& part : cells_.parts_within(view.node(), premise))
      arrive(Image(part, part.zone, {}, clocks_), state_.packed(), cover);
  }

 private:
  bool may_end_a_path(NodeView& view) {
    if (!timed_) return view.delays_endlessly() || view.may_meet({.deadlock = semantics::Term::Deadlock::required});
    other_state_.enter(state_.packed());
    return cells_.ends_a_path(view.node(), staying_.property);
  }

  /// Only what stays in the property needs a node.
  void arrive(const Image& image, std::span<const semantics::Word> target,
              const std::function<void(const Image&)>& cover) {
    other_state_.enter(target);
    if (!timed_) {
      if (semantics::holds(staying_.property, other_state_)) cover(image);
      return;
    }
    const Node entry = image.as_node();
    for (const Zone& stay : cells_.stays(entry, staying_.property)) cover(Image(entry, stay, {}, clocks_));
  }

  semantics::PlainState& state_;
  const Staying& staying_;
  bool timed_;
  std::size_t clocks_;
  Graph graph_;
  Covers covers_;
  semantics::PlainState other_state_;  ///< It moves while `state_` stays at a node.
  Cells cells_;
};

}  // namespace

Staying::Staying(const frontend::Query& query)
    : property{&query.formula, query.kind == frontend::Query::Kind::eventually} {
  if (query.kind != frontend::Query::Kind::leads_to) return;
  premise = property;
  property = {&query.consequence, true};
}

std::size_t check_descent(Reader& reader, semantics::PlainState& state, const Staying& staying,
                          ClaimedReductions& reductions) {
  Descent descent(reader, state, staying, reductions);
  descent.check_nodes();
  if (!staying.premise) {
    descent.check_start();
    return descent.size();
  }
  Graph reachable(reader, state, reductions);
  check_induction(
      reachable, state, [&](NodeView& view) { descent.check_premise(view, *staying.premise); }, reductions);
  return descent.size() + reachable.entries().size();
}

}  // namespace lazyta::certifier
