#include "semantics/reduce/symmetry/sorts.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "frontend/network/arithmetic.hpp"
#include "internal/tuning.hpp"
#include "semantics/steps/footprints.hpp"

namespace lazyta::semantics {

using frontend::Address;
using frontend::Op;

Sorts::Sorts(const frontend::Network& network, StopFlag stop)
    : owners(network.cells.size(), none),
      uses_by_process(network.processes.size()),
      uses_by_edge(network.processes.size()),
      network_(network),
      stop_(stop),
      budget_(tuning::symmetry_steps),
      inner_array_(network.cells.size(), none) {
  add_declarations();
  add_arrays();
  add_references();
  for (std::uint32_t process = 0; process < network.processes.size(); ++process) walk_process(process);
  Uses ignored;
  uses_ = &ignored;
  walk(network.before_update);
  walk(network.after_update);
}

/// A declaration is known by its template and its name without indices. A process's cells follow its location's.
void Sorts::add_declarations() {
  std::unordered_map<std::string, Sort> by_name;
  std::uint32_t next_process = 0;
  for (Address cell = 0; cell < network_.cells.size(); ++cell) {
    const frontend::Cell& declared = network_.cells[cell];
    if (next_process < network_.processes.size() && network_.processes[next_process].location_cell == cell)
      ++next_process;
    if (declared.role == frontend::Cell::Role::channel) channel_cells_.push_back(cell);
    if (declared.is_local()) {
      declarations_.push_back(sorts_.add());
      continue;
    }
    std::string_view name = declared.name;
    std::string key;
    if (next_process > 0 && name.starts_with(network_.processes[next_process - 1].name)) {
      const frontend::Process& owner = network_.processes[owners[cell] = next_process - 1];
      name.remove_prefix(owner.name.size());
      key = std::to_string(owner.template_index);
    }
    for (bool is_index = false; const char letter : name) {
      is_index = letter == '[' || (is_index && letter != ']');
      if (!is_index) key += letter;
    }
    const auto [entry, is_new] = by_name.try_emplace(std::move(key));
    if (is_new) entry->second = sorts_.add();
    declarations_.push_back(entry->second);
    add_scalar(declared.named_type, entry->second);
  }
}

void Sorts::add_arrays() {
  std::map<std::tuple<Sort, std::uint32_t, std::uint32_t>, Sort> by_shape;
  for (std::uint32_t index = 0; index < network_.arrays.size(); ++index) {
    const frontend::Array& array = network_.arrays[index];
    outer_array_.push_back(array.stride == 0 ? none : inner_array_[array.first]);
    std::fill_n(inner_array_.begin() + array.first, array.count * array.stride, index);
    const Sort declaration = array.stride == 0 ? none : declarations_[array.first];
    const auto [entry, is_new] = by_shape.try_emplace({declaration, array.count, array.stride});
    if (is_new) entry->second = sorts_.add();
    dimensions_.push_back(entry->second);
    add_scalar(array.index_type, entry->second);
  }
}

void Sorts::add_scalar(std::uint32_t named_type, Sort sort) {
  if (named_type == frontend::no_type || !network_.named_types[named_type].is_scalar_set) return;
  sorts_.unite(scalar_sets.try_emplace(named_type, sort).first->second, sort);
}

/// With `P1 = P(a); P2 = P(b);`, the variables a and b count as one declaration of P. An element of an array does not.
void Sorts::add_references() {
  std::map<std::tuple<std::uint32_t, std::size_t>, std::map<Address, std::vector<std::uint32_t>>> takers;
  for (std::uint32_t index = 0; index < network_.processes.size(); ++index) {
    const frontend::Process& process = network_.processes[index];
    for (std::size_t position = 0; position < process.arguments.size(); ++position) {
      const frontend::Argument& argument = process.arguments[position];
      if (argument.size == 0 || owners[argument.first] != none) continue;
      const auto is_outside = [&](const Index& on_the_way) { return on_the_way.stride >= argument.size; };
      if (std::ranges::none_of(indices_of(argument.first), is_outside))
        takers[{process.template_index, position}][argument.first].push_back(index);
    }
  }
  for (const auto& [parameter, by_address] : takers) {
    const Address model = by_address.begin()->first;
    const auto size_of = [&, position = std::get<1>(parameter)](const auto& processes) {
      return network_.processes[processes[0]].arguments[position].size;
    };
    for (const auto& [first, processes] : by_address) {
      const std::uint32_t size = size_of(processes);
      if (by_address.size() < 2 || processes.size() > 1 || size != size_of(by_address.begin()->second)) continue;
      if (owners[first] != none) {
        sharing_processes.emplace_back(owners[first], processes[0]);
        continue;
      }
      unite_objects(model, first, size);
      for (std::uint32_t offset = 0; offset < size; ++offset) {
        owners[first + offset] = processes[0];
        declarations_[first + offset] = declarations_[model + offset];
      }
    }
  }
}

void Sorts::unite_objects(Address first, Address second, std::uint32_t size) {
  if (std::max(first, second) + size > declarations_.size()) return;
  for (std::uint32_t offset = 0; offset < size; ++offset) {
    sorts_.unite(declarations_[first + offset], declarations_[second + offset]);
    std::uint32_t one = inner_array_[first + offset];
    std::uint32_t other = inner_array_[second + offset];
    for (; one != none && other != none && network_.arrays[one].stride < size;
         one = outer_array_[one], other = outer_array_[other])
      sorts_.unite(dimensions_[one], dimensions_[other]);
  }
}

std::vector<Sorts::Index> Sorts::indices_of(Address cell) {
  std::vector<Index> indices;
  for (std::uint32_t index = inner_array_[cell]; index != none; index = outer_array_[index]) {
    const frontend::Array& array = network_.arrays[index];
    indices.push_back({final(dimensions_[index]),
                       array.first_index + static_cast<std::int32_t>((cell - array.first) / array.stride),
                       array.stride});
  }
  return indices;
}

void Sorts::walk_process(std::uint32_t index) {
  const frontend::Process& process = network_.processes[index];
  uses_ = &uses_by_process[index];
  for (const frontend::Argument& argument : process.arguments) {
    if (argument.size == 1 && owners[argument.first] == index && network_.cells[argument.first].is_variable())
      uses_->push_back({declarations_[argument.first], 0, network_.cells[argument.first].initial});
    if (const auto set = scalar_sets.find(argument.named_type); set != scalar_sets.end() && argument.constant)
      uses_->push_back({set->second, uses_->size() + 1, *argument.constant});
  }
  for (const frontend::Location& location : process.locations) walk(location.invariant);
  for (const frontend::Edge& edge : process.edges) {
    uses_ = &uses_by_edge[index].emplace_back();
    walk(edge.guard);
    site_ = network_.template_of(process).edges[edge.parts[0].edge].place;
    if (const Term channel = walk(edge.channel); channel.is_literal) access({.value = channel_cells_[*channel.value]});
    walk(edge.update);
  }
}

void Sorts::walk(const frontend::Conjunction& conjunction) {
  for (const frontend::Conjunct& conjunct : conjunction) {
    site_ = conjunct.place;
    for (const frontend::ExprId id : {conjunct.when, conjunct.test, conjunct.comparison.bound}) walk(id);
    for (const frontend::ExprId id : {conjunct.comparison.left, conjunct.comparison.right}) name_clock(walk(id));
  }
}

Sorts::Term Sorts::walk(frontend::ExprId id) {
  if (id == frontend::no_expr) return {};
  const frontend::Expr& expr = network_[id];
  if (expr.op == Op::constant) return {.value = expr.value, .is_literal = true};
  take_from(budget_, 1, stop_);
  const frontend::Place outer = expr.place.length > 0 ? std::exchange(site_, expr.place) : site_;
  std::vector<Term> operands;
  operands.reserve(expr.operands.size());
  for (const frontend::ExprId operand : expr.operands) operands.push_back(walk(operand));
  Term term = walk_operation(expr, std::move(operands));
  site_ = outer;
  return term;
}

Sorts::Term Sorts::walk_operation(const frontend::Expr& expr, std::vector<Term> operands) {
  switch (expr.op) {
    case Op::load: {
      Term cell = access(operands[0]);
      const auto reference = operands[0].is_literal ? references_.find(*operands[0].value) : references_.end();
      return reference == references_.end()
                 ? cell
                 : Term{cell.sort, reference->second.value, false, reference->second.computed};
    }
    case Op::element: return element(expr, std::move(operands[0]), operands[1]);
    case Op::add:
      if (!operands[0].value || !operands[1].is_literal) return {};
      return {none, frontend::apply(Op::add, *operands[0].value, *operands[1].value), false,
              std::move(operands[0].computed)};
    case Op::equal:
    case Op::not_equal: relate(operands[0], operands[1]); return {};
    case Op::assign:
      relate(access(operands[0]), operands[1]);
      if (operands[0].is_literal && network_.cells[*operands[0].value].is_local())
        references_[*operands[0].value] = operands[1];
      return operands[1];
    case Op::assign_clock: name_clock(operands[0]); return {};
    case Op::copy:
    case Op::same:
      if (access(operands[0], expr.count).sort != none && access(operands[1], expr.count).sort != none)
        unite_objects(*operands[0].value, *operands[1].value, expr.count);
      return {};
    case Op::conditional: relate(operands[1], operands[2]); return operands[operands[1].sort != none ? 1 : 2];
    case Op::sequence: return operands.empty() ? Term() : operands.back();
    case Op::call: walk(network_.functions[expr.value].body); return {};
    default: return {};
  }
}

Sorts::Term Sorts::element(const frontend::Expr& expr, Term base, const Term& index) {
  if (!base.value || *base.value < 0 || *base.value >= std::ssize(inner_array_)) return {};
  for (std::uint32_t array = inner_array_[*base.value]; array != none; array = outer_array_[array]) {
    if (std::cmp_not_equal(network_.arrays[array].stride, expr.stride) ||
        std::cmp_not_equal(network_.arrays[array].count, expr.count))
      continue;
    relate({dimensions_[array]}, index);
    base.computed.push_back(dimensions_[array]);
    break;
  }
  return {none, base.value, false, std::move(base.computed)};
}

/// Each constant index on the way to the value is a use.
Sorts::Term Sorts::access(const Term& address, std::int32_t size) {
  if (!address.value || *address.value < 0 || *address.value >= std::ssize(declarations_)) return {};
  for (const Index& index : indices_of(*address.value)) {
    const auto is_this = [&](Sort dimension) { return final(dimension) == index.sort; };
    if (std::cmp_greater_equal(index.stride, size) && std::ranges::none_of(address.computed, is_this))
      relate({index.sort}, {.value = index.value, .is_literal = true});
  }
  return {declarations_[*address.value]};
}

void Sorts::name_clock(const Term& number) {
  if (number.is_literal) access({.value = network_.clocks[*number.value - 1].cell});
}

void Sorts::relate(const Term& first, const Term& second) {
  if (first.sort != none && second.sort != none) return sorts_.unite(first.sort, second.sort);
  const Term& sorted = first.sort != none ? first : second;
  const Term& other = first.sort != none ? second : first;
  if (sorted.sort != none && other.is_literal)
    uses_->push_back({sorted.sort, std::uint64_t{site_.text} << 32 | (site_.offset + site_.length), *other.value});
}

}  // namespace lazyta::semantics
