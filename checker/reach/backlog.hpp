// Transitions that have been listed, and whose successors are yet to be inserted.
//
// Finding a target takes three dependent reads from anywhere in memory: a bucket, a record and its zones. With the
// transitions of several nodes at hand, each kind of read is under way for all of them at once.
#pragma once

#include <span>
#include <vector>

#include "checker/graph/zone_graph.hpp"
#include "checker/reach/node.hpp"
#include "semantics/steps/pile.hpp"

namespace lazyta::checker {

class Backlog {
 public:
  explicit Backlog(const Store& store) : key_words_(store.tree.compresses() ? store.tree.key_words() : 0),
        slots_(store.space.symmetry ? store.space.symmetry->slots() : 0) {}

  [[nodiscard]] bool empty() const { return sources_.empty(); }
  [[nodiscard]] bool is_full() const { return sources_.size() + transitions_.size() >= tuning::transitions_in_backlog; }
  [[nodiscard]] std::span<Transition> transitions() { return transitions_; }

  /// The source's clocks and zone must be stored ones. The rest is copied.
  void add_source(NodeId node, const SymbolicState& source) {
    sources_.push_back({node, source.clocks, source.zone, atoms_.append(source.invariant), transitions_.size()});
  }
  /// Out of the last source. It must have no fault, and loses its edges.
  void add(const Transition& listed) {
    assert(listed.fault == nullptr);
    Transition& copy = transitions_.emplace_back(listed);
    if (listed.renaming != nullptr) copy.renaming = renamings_.append({listed.renaming, slots_}).data();
    if (listed.cached != nullptr) return;
    copy.guard = atoms_.append(listed.guard);
    copy.assignments = assignments_.append(listed.assignments);
    copy.target = words_.append(listed.target);
    copy.target_key = key_words_ == 0 ? copy.target.data() : words_.append({listed.target_key, key_words_}).data();
    copy.edges = {};
  }

  struct Source {
    NodeId node;
    StateClocks clocks;
    zones::Matrix zone;
    Atoms invariant;
    std::size_t first_transition;
  };
  /// Calls `visit` with each source and its transitions.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t index = 0; index < sources_.size(); ++index) {
      const std::size_t first = sources_[index].first_transition;
      const std::size_t end = index + 1 == sources_.size() ? transitions_.size() : sources_[index + 1].first_transition;
      visit(sources_[index], std::span(transitions_).subspan(first, end - first));
    }
  }

  void clear() {
    sources_.clear();
    transitions_.clear();
    atoms_.clear();
    assignments_.clear();
    words_.clear();
    renamings_.clear();
  }

 private:
  std::size_t key_words_;  ///< None if a state is its own key.
  std::size_t slots_;
  std::vector<Source> sources_;
  std::vector<Transition> transitions_;
  semantics::Pile<Atom> atoms_;
  semantics::Pile<semantics::Assignment> assignments_;
  semantics::Pile<Word> words_;
  semantics::Pile<semantics::SlotSource> renamings_;
};

}  // namespace lazyta::checker
