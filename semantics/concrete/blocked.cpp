// In one concrete state, each clock comparison holds for an interval of delays. An action is blocked if the intervals
// of its guards, the current invariants and the invariants after it do not meet, and the two ends that cross say why.
#include "semantics/concrete/blocked.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "internal/tuning.hpp"
#include "semantics/concrete/blocked_window.hpp"

namespace lazyta::semantics {
namespace blocked {
namespace {

using frontend::Sync;

/// An edge out of a current location, with the delays after which its guard holds.
struct Offer {
  std::size_t process = 0;
  const frontend::Edge* edge = nullptr;
  PlainState::Edge code;  ///< The same edge, as the state performs it.
  Window window;
  std::int32_t channel = 0;
};
using Action = std::vector<const Offer*>;  ///< The sender first.

/// What stops the actions that one offer could be part of.
struct Findings {
  std::vector<Reason> reasons;
  int actions = 0;
  bool enabled = false;  ///< Nothing stops one of them.

  [[nodiscard]] bool settled() const { return enabled || actions >= tuning::actions_per_offer; }
};

class Explainer {
 public:
  explicit Explainer(const ConcreteRun<PlainState>& run)
      : state_(run.state()), network_(state_.network()), labels_(run) {
    for (std::size_t process = 0; process < network_.processes.size(); ++process) {
      labels_.meet_invariant(permitted_, process, false);
      const auto& location = state_.location(process);
      if (location.committed) committed_.push_back(process);
      if (location.freezes_time) {
        permitted_.stop_time(
            fmt::format("the {} location {}", location.committed ? "committed" : "urgent", labels_.where(process)));
      }
      const std::vector<frontend::Edge>& edges = network_.processes[process].edges;
      for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
        if (edges[edge].source == state_.location_index(process))
          offers_.push_back(make_offer({static_cast<std::uint32_t>(process), edge}));
      }
    }
    for (const Offer& offer : offers_) {
      if (offer.edge->sync == Sync::none || offer.window.empty()) continue;
      ready_[{offer.channel, offer.edge->sync}].push_back(&offer);
    }
    for (const Offer& offer : offers_) {
      if (offer.edge->sync != Sync::send || offer.window.empty() || !channel_of(offer).urgent) continue;
      if (channel_of(offer).broadcast || !partners(offer).empty()) {
        permitted_.stop_time("the urgent channel " + channel_of(offer).name);
      }
    }
  }

  std::vector<Trace::Blocked> explain() {
    std::map<std::pair<std::size_t, std::size_t>, std::vector<const Offer*>> instances;
    for (const Offer& offer : offers_) instances[{offer.process, offer.edge->parts.front().edge}].push_back(&offer);

    std::vector<Trace::Blocked> result;
    for (std::size_t process = 0; process < network_.processes.size(); ++process) {
      const auto& edges = network_.template_of(network_.processes[process]).edges;
      for (std::size_t index = 0; index < edges.size(); ++index) {
        if (edges[index].source != state_.location_index(process)) continue;
        if (auto reason = explain_edge(edges[index], instances[{process, index}])) {
          result.push_back({{process, index, {}}, std::move(*reason)});
        }
      }
    }
    return result;
  }

 private:
  Offer make_offer(EdgeRef ref) {
    const frontend::Edge& edge = network_.processes[ref.process].edges[ref.edge];
    Offer offer{ref.process, &edge, state_.edge(ref)};
    labels_.meet_guard(offer.window, ref.process, edge);
    if (offer.window.empty()) return offer;
    try {
      if (edge.sync != Sync::none) offer.channel = state_.evaluate(edge.channel);
    } catch (const frontend::EvaluationFault& fault) {
      offer.window.close(invalid(fault));
    }
    return offer;
  }

  [[nodiscard]] const frontend::Channel& channel_of(const Offer& offer) const {
    return network_.channels[static_cast<std::size_t>(offer.channel)];
  }

  /// The offers of other processes at the other end of the channel.
  Action partners(const Offer& offer) {
    Action result = ready_[{offer.channel, offer.edge->sync == Sync::send ? Sync::receive : Sync::send}];
    std::erase_if(result, [&](const Offer* other) { return other->process == offer.process; });
    return result;
  }

  /// One sentence for all instances of a template's edge, or nothing if one of them can be taken.
  std::optional<std::string> explain_edge(const frontend::Template::Edge& written, const Action& instances) {
    if (instances.empty()) {
      if (written.guard.text.empty()) return "no branch or select value leads anywhere";
      return fmt::format("the guard {} is always false", one_line(written.guard.text));
    }
    struct Group {
      Reason first;
      const Offer* offer = nullptr;
      std::set<std::vector<std::int32_t>> values;
    };
    std::vector<Group> groups;
    bool complete = true;
    int actions = 0;
    for (const Offer* offer : instances) {
      if (actions >= tuning::actions_per_edge) {
        complete = false;
        break;
      }
      Findings findings = examine(*offer);
      if (findings.enabled) return std::nullopt;
      actions += findings.actions;
      complete = complete && !findings.settled();
      for (Reason& reason : findings.reasons) {
        auto group = std::find_if(groups.begin(), groups.end(),
                                  [&](const Group& known) { return known.first.kind == reason.kind; });
        if (group == groups.end()) group = groups.insert(group, {std::move(reason), offer, {}});
        group->values.insert(offer->edge->parts.front().select);
      }
    }

    std::string text;
    for (std::size_t i = 0; i < std::min(groups.size(), tuning::reasons_per_edge); ++i) {
      if (i > 0) text += "; ";
      const auto& values = groups[i].offer->edge->parts.front().select;
      for (std::size_t k = 0; k < values.size(); ++k) {
        text += fmt::format("{} {} = {}", k == 0 ? "for" : ",", written.select_names[k], values[k]);
      }
      if (!values.empty()) text += ", ";
      text += groups[i].first.text;
      if (const std::size_t others = groups[i].values.size() - 1; others > 0) {
        text += fmt::format(", and likewise for {} other value{}", others, others == 1 ? "" : "s");
      }
    }
    if (groups.size() > tuning::reasons_per_edge || !complete) text += "; and so on";
    return text;
  }

  Findings examine(const Offer& offer) {
    Window window = offer.window;
    window.intersect(permitted_);
    if (window.empty()) return {{window.why_empty()}};

    Findings findings;
    if (offer.edge->sync == Sync::none) {
      try_action({&offer}, window, findings);
    } else if (offer.edge->sync == Sync::send && channel_of(offer).broadcast) {
      try_broadcast({&offer}, window, findings);
    } else {
      try_partners(offer, window, findings);
    }
    return findings;
  }

  void try_partners(const Offer& offer, const Window& window, Findings& findings) {
    const bool sends = offer.edge->sync == Sync::send;
    const std::string& channel = channel_of(offer).name;
    const Action others = partners(offer);
    if (others.empty()) {
      const std::string sentence = fmt::format("no other process is ready to {} on ", sends ? "receive" : "send");
      findings.reasons.push_back({sentence, sentence + channel});
    }
    for (const Offer* partner : others) {
      if (findings.settled()) return;
      const Action action = sends ? Action{&offer, partner} : Action{partner, &offer};
      Window both = window;
      both.intersect(partner->window.of(network_.processes[partner->process].name));
      if (channel_of(offer).broadcast && !both.empty()) {
        try_broadcast(action, both, findings);
      } else {
        try_action(action, both, findings);
      }
    }
  }

  /// Completes an action with every other process that can receive. Those are the same throughout each piece of the
  /// window between two ends of their guards.
  void try_broadcast(const Action& begun, const Window& window, Findings& findings) {
    Action receivers = partners(*begun.front());
    std::erase_if(receivers, [&](const Offer* receiver) { return receiver->process == begun.back()->process; });
    std::vector<Window> guards;
    for (const Offer* receiver : receivers) {
      guards.push_back(receiver->window.of(network_.processes[receiver->process].name));
    }
    for (const Window& piece : window.split(guards)) {
      std::map<std::size_t, Action> choices;
      if (begun.size() > 1) choices[begun.back()->process] = {begun.back()};
      for (const Offer* receiver : receivers) {
        if (receiver->window.contains(piece)) choices[receiver->process].push_back(receiver);
      }
      for (std::size_t combination = 0; !findings.settled(); ++combination) {
        Action action{begun.front()};
        std::size_t digits = combination;
        for (const auto& [process, offers] : choices) {
          action.push_back(offers[digits % offers.size()]);
          digits /= offers.size();
        }
        if (digits > 0) break;
        try_action(action, piece, findings);
      }
    }
  }

  void try_action(const Action& action, Window window, Findings& findings) {
    ++findings.actions;
    const bool leaves_committed = std::any_of(action.begin(), action.end(), [&](const Offer* offer) {
      return std::binary_search(committed_.begin(), committed_.end(), offer->process);
    });
    if (!committed_.empty() && !leaves_committed) {
      const char* who = committed_.size() == 1 ? "that process" : "a committed process";
      window.close(
          plain(fmt::format("{} is committed, so {} must move first", labels_.where(committed_.front()), who)));
    }
    if (!window.empty()) meet_invariants_after(action, window);
    if (window.empty()) {
      findings.reasons.push_back(window.why_empty());
    } else {
      findings.enabled = true;
    }
  }

  void meet_invariants_after(const Action& action, Window& window) {
    std::vector<const PlainState::Edge*> edges;
    for (const Offer* offer : action) edges.push_back(&offer->code);
    try {
      state_.perform(edges);
    } catch (const frontend::EvaluationFault& fault) {
      window.close(invalid(fault));
    }
    for (std::size_t process = 0; process < network_.processes.size() && !window.empty(); ++process) {
      labels_.meet_invariant(window, process, true);
    }
    state_.undo();
  }

  PlainState& state_;
  const frontend::Network& network_;
  Labels labels_;
  Window permitted_;
  std::vector<std::size_t> committed_;  ///< Processes, in order.
  std::vector<Offer> offers_;
  std::map<std::pair<std::int32_t, Sync>, Action> ready_;
};

}  // namespace
}  // namespace blocked

std::vector<Trace::Blocked> explain_deadlock(const ConcreteRun<PlainState>& run) {
  return blocked::Explainer(run).explain();
}

std::vector<Trace::Blocked> explain_deadlock(const frontend::Network& network, const Trace& trace) {
  const Trace::State& last = trace.states.back();
  PlainState state(network, Differences::as_atoms());
  state.enter(last.locations, last.variables);
  PlainSuccessors successors(state);
  return explain_deadlock(ConcreteRun(successors, trace.ticks_per_unit, last.clocks_after));
}

}  // namespace lazyta::semantics
