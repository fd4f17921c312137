// The instances of a template differ in some constants, and so do the edges that a `select` gives. Where each of them
// has a value of its own for some sort, at the same place in the text, that value is taken to be its id.
#include "semantics/reduce/symmetry/layout.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "internal/tuning.hpp"
#include "semantics/reduce/symmetry/sorts.hpp"

namespace lazyta::semantics {
namespace {

/// The things that belong to one id: for each sort its value, and for each template its process.
class SlotContents {
 public:
  using Kind = std::int64_t;  ///< A sort, or a template's index counted down from -1.
  using Contents = std::map<Kind, std::int32_t>;

  static Kind of_template(std::uint32_t index) { return -1 - Kind{index}; }

  /// One that is empty.
  std::uint32_t add() {
    contents_.emplace_back();
    return groups_.add();
  }
  std::uint32_t holding(Kind kind, std::int32_t value) {
    const auto [entry, is_new] = numbers_.try_emplace({kind, value});
    if (is_new) contents_[entry->second = add()] = {{kind, value}};
    return entry->second;
  }
  /// Unless they have two things of one kind.
  void unite(std::uint32_t first, std::uint32_t second) {
    first = groups_.find(first);
    second = groups_.find(second);
    if (contents_[first].size() < contents_[second].size()) std::swap(first, second);
    if (std::ranges::any_of(contents_[second],
                            [&](const auto& thing) { return contents_[first].contains(thing.first); }))
      return;
    contents_[first].merge(contents_[second]);
    groups_.unite(first, second);
  }
  [[nodiscard]] const std::vector<Contents>& all() const { return contents_; }

 private:
  Partition groups_;
  std::vector<Contents> contents_;
  std::map<std::pair<Kind, std::int32_t>, std::uint32_t> numbers_;
};

/// The values that each of some variants of one text uses, by sort and site. A variant is known by its slot.
class Variants {
 public:
  void add(std::uint32_t variant, const Sorts::Uses& uses, Sorts& sorts) {
    for (const Sorts::Use& use : uses) values_[{sorts.final(use.sort), use.site}][variant].insert(use.value);
  }

  void give_own_values(SlotContents& slots) const {
    for (const auto& [site, by_variant] : values_) {
      std::map<std::int32_t, std::size_t> users;
      for (const auto& [variant, values] : by_variant) {
        for (const std::int32_t value : values) ++users[value];
      }
      std::vector<std::pair<std::uint32_t, std::int32_t>> owned;
      for (const auto& [variant, values] : by_variant) {
        const auto is_own = [&](std::int32_t value) { return users[value] == 1; };
        if (std::ranges::count_if(values, is_own) == 1)
          owned.emplace_back(variant, *std::ranges::find_if(values, is_own));
      }
      if (owned.size() < 2) continue;
      for (const auto& [variant, value] : owned) slots.unite(variant, slots.holding(site.first, value));
    }
  }

 private:
  std::map<std::pair<Sorts::Sort, std::uint64_t>, std::map<std::uint32_t, std::set<std::int32_t>>> values_;
};

void link_instances(const frontend::Network& network, Sorts& sorts, SlotContents& slots) {
  const auto slot_of = [&](std::uint32_t process) {
    return slots.holding(SlotContents::of_template(network.processes[process].template_index),
                         static_cast<std::int32_t>(process));
  };
  std::vector<Variants> by_template(network.templates.size());
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
    Variants& instances = by_template[network.processes[process].template_index];
    instances.add(slot_of(process), sorts.uses_by_process[process], sorts);
    for (const Sorts::Uses& uses : sorts.uses_by_edge[process]) instances.add(slot_of(process), uses, sorts);
  }
  for (const auto& [first, second] : sorts.sharing_processes) slots.unite(slot_of(first), slot_of(second));
  for (const Variants& instances : by_template) instances.give_own_values(slots);
}

void link_selects(const frontend::Network& network, Sorts& sorts, SlotContents& slots) {
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) {
    std::map<std::pair<std::uint32_t, std::size_t>, std::pair<Variants, std::map<std::int32_t, std::uint32_t>>> selects;
    const std::vector<frontend::Edge>& edges = network.processes[process].edges;
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      for (const frontend::Edge::Part& part : edges[edge].parts) {
        for (std::size_t position = 0; position < part.select.size(); ++position) {
          auto& [variants, slot_of] = selects[{part.edge, position}];
          const auto [entry, is_new] = slot_of.try_emplace(part.select[position]);
          if (is_new) entry->second = slots.add();
          variants.add(entry->second, sorts.uses_by_edge[process][edge], sorts);
        }
      }
    }
    for (const auto& [select, variants] : selects) variants.first.give_own_values(slots);
  }
}

/// The contents of the slots, class by class. A class has processes, or is a scalar set.
std::vector<std::vector<SlotContents::Contents>> find_classes(const frontend::Network& network, Sorts& sorts) {
  SlotContents slots;
  link_instances(network, sorts, slots);
  link_selects(network, sorts, slots);
  std::set<SlotContents::Kind> scalar_sorts;
  for (const auto& [type, sort] : sorts.scalar_sets) {
    if (std::cmp_greater(network.named_types[type].max, tuning::most_slots)) continue;
    scalar_sorts.insert(sorts.final(sort));
    for (std::int32_t value = 0; value <= network.named_types[type].max; ++value)
      slots.holding(sorts.final(sort), value);
  }

  std::map<std::vector<SlotContents::Kind>, std::vector<SlotContents::Contents>> by_kinds;
  for (const SlotContents::Contents& contents : slots.all()) {
    std::vector<SlotContents::Kind> kinds;
    for (const auto& [kind, value] : contents) kinds.push_back(kind);
    if (std::ranges::any_of(kinds, [&](SlotContents::Kind kind) { return kind < 0 || scalar_sorts.contains(kind); }))
      by_kinds[kinds].push_back(contents);
  }
  std::vector<std::vector<SlotContents::Contents>> classes;
  std::size_t total = 0;
  for (auto& [kinds, alike] : by_kinds) {
    if (alike.size() < 2 || total + alike.size() > tuning::most_slots) continue;
    total += alike.size();
    std::ranges::sort(alike, {}, [](const SlotContents::Contents& contents) { return contents.begin()->second; });
    classes.push_back(std::move(alike));
  }
  return classes;
}

using SlotsOfThings = std::map<std::pair<SlotContents::Kind, std::int32_t>, Slot>;

/// A family that lacks a member is left out.
std::vector<IdLayout::Member> find_members(const frontend::Network& network, Sorts& sorts, const SlotsOfThings& slot_of,
                                           const std::vector<Slots>& classes) {
  std::vector<std::uint32_t> class_of;
  for (std::uint32_t index = 0; index < classes.size(); ++index)
    class_of.resize(class_of.size() + classes[index].size(), index);

  // By declaration, position along the other dimensions, and the classes of the slots.
  std::map<std::tuple<Sorts::Sort, std::int64_t, std::vector<std::uint32_t>>, std::map<Slots, frontend::Address>>
      families;
  for (frontend::Address cell = 0; cell < network.cells.size(); ++cell) {
    if (network.cells[cell].is_local() || network.cells[cell].role == frontend::Cell::Role::constant) continue;
    Slots slots;
    std::vector<std::uint32_t> of_classes;
    const auto add_slot = [&](SlotContents::Kind kind, std::int32_t value) {
      const auto found = slot_of.find({kind, value});
      if (found != slot_of.end()) of_classes.push_back(class_of[slots.emplace_back(found->second)]);
      return found != slot_of.end();
    };
    const std::uint32_t owner = sorts.owners[cell];
    const bool has_fixed_owner =
        owner != Sorts::none &&
        !add_slot(SlotContents::of_template(network.processes[owner].template_index), static_cast<std::int32_t>(owner));
    std::int64_t position = has_fixed_owner ? std::int64_t{owner} << 32 : 0;
    for (const Sorts::Index& index : sorts.indices_of(cell)) {
      if (!add_slot(index.sort, index.value)) position += std::int64_t{index.value} * index.stride;
    }
    if (slots.size() == 1 || slots.size() == 2)
      families[{sorts.declaration_of(cell), position, of_classes}][slots] = cell;
  }

  std::vector<IdLayout::Member> members;
  std::uint32_t family = 0;
  for (const auto& [key, cells] : families) {
    const std::vector<std::uint32_t>& of_classes = std::get<2>(key);
    const auto inner = static_cast<std::uint32_t>(of_classes.size() == 2 ? classes[of_classes[1]].size() : 1);
    if (cells.size() != classes[of_classes[0]].size() * inner) continue;
    for (const auto& [slots, cell] : cells)
      members.push_back({cell, family, {slots.front(), slots.back()}, {inner, slots.size() == 2 ? 1U : 0U}});
    ++family;
  }
  return members;
}

bool may_have_ids(const frontend::Network& network) {
  std::set<std::uint32_t> templates;
  for (const frontend::Process& process : network.processes) templates.insert(process.template_index);
  return network.cells.size() <= tuning::most_cells_with_ids &&
         (templates.size() < network.processes.size() ||
          std::ranges::any_of(network.named_types, &frontend::NamedType::is_scalar_set));
}

}  // namespace

IdLayout::IdLayout(const frontend::Network& written, StopFlag stop) : network(written) {
  if (!may_have_ids(network)) return;
  Sorts sorts(network, stop);
  SlotsOfThings slot_of;
  Slot next = 0;
  for (const std::vector<SlotContents::Contents>& alike : find_classes(network, sorts)) {
    classes.emplace_back();
    for (const SlotContents::Contents& contents : alike) {
      for (const auto& thing : contents) slot_of[thing] = next;
      classes.back().push_back(next++);
    }
  }
  members = find_members(network, sorts, slot_of, classes);

  std::map<SlotContents::Kind, std::uint32_t> ids_by_sort;
  for (const auto& [thing, slot] : slot_of) {
    if (thing.first < 0) continue;
    if (ids_by_sort.try_emplace(thing.first, ids.size()).second) ids.push_back({{}, std::vector<std::int32_t>(next)});
    ids.back().slot_of[thing.second] = slot;
    ids.back().value_of[slot] = thing.second;
  }

  item_of.resize(network.cells.size());
  for (frontend::Address cell = 0; cell < item_of.size(); ++cell) item_of[cell] = network.cells[cell].initial;
  for (std::uint32_t index = 0; index < network.processes.size(); ++index)
    item_of[network.processes[index].location_cell] = index;
  for (const frontend::Named& variable : network.variables) {
    item_of[variable.cell] = ids_of.size();
    const auto found = ids_by_sort.find(sorts.of_cell(variable.cell));
    ids_of.push_back(found == ids_by_sort.end() ? none : found->second);
  }
}

Slots IdLayout::identity() const {
  Slots images(classes.empty() ? 0 : classes.back().back() + 1);
  std::iota(images.begin(), images.end(), 0);
  return images;
}

Permutation IdLayout::permutation(std::span<const Slot> images) const {
  using Role = frontend::Cell::Role;
  Permutation result(network);
  for (const Member& member : members) {
    const Role role = network.cells[member.cell].role;
    std::vector<std::uint32_t>& items = role == Role::location  ? result.processes
                                        : role == Role::clock   ? result.clocks
                                        : role == Role::channel ? result.channels
                                                                : result.variables;
    items[item_of[member.cell]] = item_of[(&member)[member.distance_to([&](Slot slot) { return images[slot]; })].cell];
  }

  // Each map is listed once, also one that no variable has: a loop over the ids may need it.
  std::vector<std::uint32_t> map_numbers;
  for (const Ids& sort : ids) {
    ValueMap map;
    for (const auto& [value, slot] : sort.slot_of) {
      if (images[slot] != slot) map.moved[value] = sort.value_of[images[slot]];
    }
    const auto known = std::ranges::find(result.value_maps, map.moved, &ValueMap::moved);
    map_numbers.push_back(known - result.value_maps.begin());
    if (known == result.value_maps.end()) result.value_maps.push_back(std::move(map));
  }
  for (std::size_t variable = 0; variable < ids_of.size(); ++variable) {
    if (ids_of[variable] != none) result.value_map_of[variable] = map_numbers[ids_of[variable]];
  }
  return result;
}

}  // namespace lazyta::semantics
