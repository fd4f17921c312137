// Lowers the labels of an edge once for each of its select values, and joins edges at branch points.
#include "frontend/instances/edges.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "frontend/lowering/lower.hpp"

namespace lazyta::frontend {
namespace {

/// The variables that some code may read (Op::load) or assign (Op::assign).
class Footprint {
 public:
  Footprint(Context& context, Op access, ExprId id) : context_(context), access_(access) { visit(id); }

  [[nodiscard]] bool overlaps(const Footprint& other) const {
    return std::any_of(runs_.begin(), runs_.end(), [&](const Run& run) {
      context_.spend(other.runs_.size(), context_.code.here);
      return std::any_of(other.runs_.begin(), other.runs_.end(),
                         [&](const Run& theirs) { return run.begin < theirs.end && theirs.begin < run.end; });
    });
  }

 private:
  struct Run {
    std::int64_t begin;
    std::int64_t end;
  };

  [[nodiscard]] Run run_at(ExprId address, std::int64_t count) const {
    const Expr& expr = context_.code[address];
    if (expr.op == Op::constant) return {expr.value, expr.value + count};
    if (expr.op == Op::element) return run_at(expr.operands[0], count + std::int64_t{expr.count - 1} * expr.stride);
    if (expr.op != Op::add) return {0, INT32_MAX};
    const Run base = run_at(expr.operands[0], count);
    const std::int32_t offset = context_.code[expr.operands[1]].value;
    return {base.begin + offset, base.end + offset};
  }

  void add(ExprId address, std::int64_t count) {
    const Run run = run_at(address, count);
    const auto cell = context_.code.known(address);
    const Cell::Role role = cell ? context_.network.cells[*cell].role : Cell::Role::variable;
    if (count > 1 || role == Cell::Role::variable || role == Cell::Role::meta) runs_.push_back(run);
  }

  void visit(ExprId id) {
    if (id == no_expr || !seen_.insert(id).second) return;
    const Expr& expr = context_.code[id];
    context_.spend(1, expr.place);
    if (expr.op == access_) add(expr.operands[0], 1);
    if (expr.op == Op::copy) add(expr.operands[access_ == Op::assign ? 0 : 1], expr.count);
    if (expr.op == Op::call) visit(context_.network.functions[expr.value].body);
    for (const ExprId operand : expr.operands) {
      if (expr.op == Op::same && access_ == Op::load) add(operand, expr.count);
      visit(operand);
    }
  }

  Context& context_;
  Op access_;
  std::vector<Run> runs_;
  std::unordered_set<ExprId> seen_;
};

std::array<ExprId, 5> expressions_in(const Conjunct& conjunct) {
  return {conjunct.when, conjunct.test, conjunct.comparison.left, conjunct.comparison.right, conjunct.comparison.bound};
}

bool is_never_true(const Code& code, const Conjunction& guard) {
  for (const Conjunct& conjunct : guard) {
    if (conjunct.when == no_expr && conjunct.test != no_expr && code.known(conjunct.test) == 0) return true;
    // An invalid evaluation before the false conjunct must still be found.
    for (const ExprId id : expressions_in(conjunct)) {
      if (id != no_expr && code.has(id, Traits::fallible)) return false;
    }
  }
  return false;
}

bool is_comparison_conjunct(const Conjunct& conjunct) { return conjunct.test == no_expr; }

ExprId one_after_the_other(Code& code, ExprId first, ExprId second) {
  return first == no_expr || second == no_expr ? std::min(first, second) : code.sequence({first, second});
}

}  // namespace

bool next_combination(const std::vector<const Type*>& domains, std::vector<std::int32_t>& values) {
  for (std::size_t i = domains.size(); i-- > 0;) {
    if (values[i] < domains[i]->max) {
      ++values[i];
      return true;
    }
    values[i] = domains[i]->min;
  }
  return false;
}

void AutomatonBuilder::count_edges(std::uint64_t count, Place place) {
  enforce(limits::edges, edge_count_ += count, place);
  context_.spend(count + 1, place);
}

void AutomatonBuilder::lower_sync(const Node& label, Edge& edge) {
  if (label.is(Syntax::broken)) throw Abandoned();
  Code& code = context_.code;
  const Value channel = lower_pure(context_, label[0], "Synchronisation");
  if (!channel.type->is(Type::channel)) type_error(context_, label[0].place, "a channel", *channel.type);
  if (label[1].is(Syntax::absent)) {
    undirected_syncs_.emplace(&label);
    const ExprId refusal = code.unsupported(
        "A synchronisation has neither '!' nor '?', and the manual gives that no meaning", label.place);
    edge.guard.push_back({.test = refusal, .place = label.place});
    return;
  }
  has_directed_sync_ = true;
  edge.sync = label[1].is("!") ? Sync::send : Sync::receive;
  edge.channel = code.load(channel.id);
  if (channel.type->urgent) urgent_channels_.insert(edge.channel);
}

/// The manual forbids these, but UPPAAL loads them, and statistical models rely on that.
void AutomatonBuilder::refuse_urgent_clock_guard(Edge& edge) {
  if (edge.sync == Sync::none || !urgent_channels_.contains(edge.channel)) return;
  const auto first = std::find_if(edge.guard.begin(), edge.guard.end(), is_comparison_conjunct);
  if (first == edge.guard.end()) return;
  const ExprId refusal = context_.code.unsupported(
      "An edge on an urgent channel has a clock guard, which only statistical model checking allows",
      context_.network.written_constraints[first->written].place);
  const Conjunct test{.test = refusal, .place = first->place};
  std::erase_if(edge.guard, is_comparison_conjunct);
  edge.guard.push_back(test);
}

/// Symbolic checking never evaluates a weight: every branch is possible, also one of weight zero.
void AutomatonBuilder::check_weight(const Node& label) {
  if (label.is(Syntax::broken)) throw Abandoned();
  if (label.size() > 1) context_.faults.fail(label.place, "A weight is one expression");
  const Value weight = lower_pure(context_, label[0], "Probability");
  if (!weight.type->is(Type::numeric)) type_error(context_, label.place, "a number", *weight.type);
}

/// False if the edge can never be taken. Its other labels are then skipped, unless they are still to be checked.
bool AutomatonBuilder::lower_labels(const TemplateSyntax::Edge& labels, const WrittenConstraint& site, bool check_all,
                                    Edge& edge) {
  Code& code = context_.code;
  const auto given = [](const Node& label) { return !label.is(Syntax::absent); };
  bool sound = !given(labels.guard) || attempt([&] { edge.guard = conjunctions_.lower(labels.guard, site).invariant; });
  const bool never = is_never_true(code, edge.guard);
  if (never && !check_all) return false;
  if (given(labels.sync)) sound = attempt([&] { lower_sync(labels.sync, edge); }) && sound;
  if (given(labels.update)) sound = attempt([&] { edge.update = lower_effect(context_, labels.update); }) && sound;
  if (given(labels.weight) && check_all) sound = attempt([&] { check_weight(labels.weight); }) && sound;
  if (!sound) throw Abandoned();
  if (edge.update != no_expr && code.known(edge.update)) edge.update = no_expr;
  return !never;
}

void AutomatonBuilder::expand(const TemplateSyntax& syntax, const WrittenConstraint& site, std::vector<Edge>& edges) {
  const TemplateSyntax::Edge& labels = syntax.edges[site.index];
  const Template::Edge& drawing = syntax.drawing.edges[site.index];
  if (labels.select.is(Syntax::broken)) throw Abandoned();
  std::vector<const Type*> domains;
  std::vector<std::int32_t> values;
  std::uint64_t count = 1;
  for_all(labels.select.children, [&](const Node& binding) {
    domains.push_back(lower_domain(context_, binding[1]));
    values.push_back(domains.back()->min);
    count *= std::max<std::int64_t>(domains.back()->count(), 0);
    enforce(limits::select_values, count, binding.place);
  });

  count_edges(count, labels.place);
  if (edges.size() + count > edges.capacity()) {
    context_.watch.before_growth(edges, count);
    edges.reserve(edges.size() + std::max<std::size_t>(count + syntax.edges.size() - site.index - 1, edges.size()));
  }
  bool first = true;
  do {
    const InnerScope scope(context_);
    for (std::size_t i = values.size(); i-- > 0;) {
      if (context_.scope->find_own(labels.select[i][0].text) != nullptr) continue;  // A later one hides it.
      context_.declare(labels.select[i][0],
                       {Symbol::Kind::value, {.type = domains[i], .id = context_.code.constant(values[i])}});
    }
    Edge edge{.parts = {{site.index, values}}, .source = drawing.source, .target = drawing.target};
    if (lower_labels(labels, site, std::exchange(first, false), edge) && count > 0) edges.push_back(std::move(edge));
  } while (count > 0 && next_combination(domains, values));
}

/// A way is one action, so all its conditions are read before any of its updates. That cannot stand for a condition on
/// a branch that depends on the update before it.
Edge AutomatonBuilder::join(const Edge& edge, const Edge& branch, Place place) {
  Code& code = context_.code;
  const auto depends_on_update = [&](ExprId id) {
    return id != no_expr && !code.known(id) &&
           Footprint(context_, Op::load, id).overlaps(Footprint(context_, Op::assign, edge.update));
  };
  const bool resets = edge.update != no_expr && code.has(edge.update, Traits::resets);
  const bool guard_depends = std::any_of(branch.guard.begin(), branch.guard.end(), [&](const Conjunct& conjunct) {
    const auto ids = expressions_in(conjunct);
    return (resets && is_comparison_conjunct(conjunct)) || std::any_of(ids.begin(), ids.end(), depends_on_update);
  });

  Edge way = edge;
  way.parts.push_back(branch.parts[0]);
  way.target = branch.target;
  if (edge.sync != Sync::none && branch.sync != Sync::none) {
    way.update = code.unsupported("An edge synchronises both before and after a branch point", place, true);
  } else if (guard_depends || depends_on_update(branch.channel)) {
    way.update =
        code.unsupported("A guard or a channel after a branch point depends on the update before it", place, true);
  } else {
    way.guard.insert(way.guard.end(), branch.guard.begin(), branch.guard.end());
    if (branch.sync != Sync::none) std::tie(way.sync, way.channel) = std::tie(branch.sync, branch.channel);
    way.update = one_after_the_other(code, edge.update, branch.update);
  }
  return way;
}

void AutomatonBuilder::add_ways(const Edge& edge, Place place, Process& process) {
  if (edge.target < process.locations.size()) {
    context_.watch.before_growth(process.edges);
    process.edges.push_back(edge);
    return;
  }
  if (edge.parts.size() > branches_.size())
    context_.faults.fail(place, "The branch points after this edge form a cycle");
  enforce(limits::nesting, edge.parts.size(), place);
  for (const Edge& branch : branches_[edge.target - process.locations.size()]) {
    count_edges(1, place);
    context_.spend(edge.parts.size() + edge.guard.size(), place);
    add_ways(join(edge, branch, place), place, process);
  }
}

void AutomatonBuilder::build(const TemplateSyntax& syntax, Process& process) {
  const auto location_count = static_cast<std::uint32_t>(syntax.locations.size());
  context_.spend(location_count + syntax.drawing.branch_points.size(), syntax.place);
  process.locations.resize(location_count);
  for (std::uint32_t i = 0; i < location_count; ++i) {
    const Node& invariant = syntax.locations[i].invariant;
    if (invariant.is(Syntax::absent)) continue;
    attempt([&] { process.locations[i] = conjunctions_.lower(invariant, {{}, process.template_index, true, i}); });
  }

  branches_.assign(syntax.drawing.branch_points.size(), {});
  std::vector<Edge> starts;
  for (std::uint32_t i = 0; i < syntax.edges.size(); ++i) {
    const std::uint32_t source = syntax.drawing.edges[i].source;
    // In a faulty template, the source may be neither a location nor a branch point.
    const bool is_branch = source >= location_count && source - location_count < branches_.size();
    attempt([&] {
      expand(syntax, {{}, process.template_index, false, i}, is_branch ? branches_[source - location_count] : starts);
    });
  }
  if (branches_.empty()) {
    process.edges = std::move(starts);
  } else {
    for (const Edge& edge : starts) attempt([&] { add_ways(edge, syntax.edges[edge.parts[0].edge].place, process); });
  }
  for (Edge& edge : process.edges) refuse_urgent_clock_guard(edge);
}

/// UPPAAL loads a model in which no synchronisation has a direction. Among others that have one, it is a slip.
void AutomatonBuilder::check_directions() {
  if (!has_directed_sync_) return;
  for (const Node* const label : undirected_syncs_)
    context_.faults.add(label->place, "The synchronisation needs '!' or '?'");
}

}  // namespace lazyta::frontend
