// How variables get their cells, and how a function's variables get their default values.
#include <algorithm>

#include "frontend/lowering/lower.hpp"
#include "frontend/network/arithmetic.hpp"

namespace lazyta::frontend {
namespace {

/// Lays out the cells of one variable, in order.
class Allocator {
 public:
  Allocator(Context& context, std::span<const std::optional<std::int32_t>> initial)
      : context_(context), initial_(initial) {}

  Address allocate(const Type& type, std::string name, Cell::Role role) {
    first_ = static_cast<Address>(context_.network.cells.size());
    enforce(limits::cells, std::uint64_t{first_} + type.size, context_.code.here);
    std::vector<Cell>& cells = context_.network.cells;
    if (first_ + type.size > cells.capacity()) cells.reserve(2 * (std::size_t{first_} + type.size));
    name_ = std::move(name);
    // A constant field of a variable is no constant: assigning the whole record changes it.
    add(type, role == Cell::Role::variable && type.constant ? Cell::Role::constant : role);
    return first_;
  }

 private:
  void add(const Type& type, Cell::Role role) {
    context_.spend(1 + name_.size() / 16, context_.code.here);
    if (role == Cell::Role::variable && type.meta) role = Cell::Role::meta;

    const std::size_t length = name_.size();
    const bool names_parts = role != Cell::Role::result;
    if (type.is(Type::array)) {
      Network& network = context_.network;
      network.arrays.push_back({static_cast<Address>(network.cells.size()), type.min,
                                static_cast<std::uint32_t>(type.count()), type.element->size, type.named});
      for (std::int64_t index = type.min; index <= type.max; ++index) {
        if (names_parts) name_.append("[").append(std::to_string(index)).append("]");
        add(*type.element, role);
        name_.resize(length);
      }
    } else if (type.is(Type::record)) {
      for (const Record::Field& field : type.fields->list) {
        if (names_parts) name_.append(".").append(field.name);
        add(*field.type, role);
        name_.resize(length);
      }
    } else {
      for (std::uint32_t i = 0; i < type.size; ++i) add_cell(type, role);
    }
  }

  void add_cell(const Type& type, Cell::Role role) {
    Network& network = context_.network;
    const auto address = static_cast<Address>(network.cells.size());
    const std::int32_t initial =
        (initial_.empty() ? std::nullopt : initial_[address - first_]).value_or(default_value(type));
    const auto fixed = [&](Cell::Role fixed_role, std::int64_t number) {
      const auto value = static_cast<std::int32_t>(number);
      context_.code.add_cell({fixed_role, value, value, value, name_});
    };
    if (type.is(Type::clock)) {
      network.clocks.push_back({name_, context_.owner.process, address, initial});
      enforce(limits::clocks, network.clocks.size(), context_.code.here);
      fixed(Cell::Role::clock, std::ssize(network.clocks));
    } else if (type.is(Type::channel)) {
      fixed(Cell::Role::channel, std::ssize(network.channels));
      network.channels.push_back({name_, type.urgent, type.broadcast});
    } else if (type.is(Type::stateless) && role < Cell::Role::local) {
      fixed(Cell::Role::constant, initial);
    } else {
      const bool unbounded = type.is(Type::stateless) || (role == Cell::Role::constant && !type.ranged);
      Cell cell{role, unbounded ? INT32_MIN : type.min, unbounded ? INT32_MAX : type.max, initial, name_, type.named};
      if (initial < cell.min || initial > cell.max) context_.faults.add(context_.code.here, range_fault(cell, initial));
      context_.code.add_cell(std::move(cell));
      if (role == Cell::Role::variable || role == Cell::Role::meta)
        network.variables.push_back({name_, context_.owner.process, address});
    }
  }

  static std::int32_t default_value(const Type& type) { return type.min <= 0 && type.max >= 0 ? 0 : type.min; }

  Context& context_;
  std::span<const std::optional<std::int32_t>> initial_;
  Address first_ = 0;
  std::string name_;
};

/// Constant cells with the initial values of the `count` cells from `first`.
ExprId defaults_of(Context& context, Address first, std::uint32_t count) {
  const ExprId defaults = context.code.address(static_cast<Address>(context.network.cells.size()));
  for (Address cell = first; cell < first + count; ++cell) {
    context.spend(1, context.code.here);
    const std::int32_t value = context.network.cells[cell].initial;
    context.code.add_cell({Cell::Role::constant, value, value, value, "(default)"});
  }
  return defaults;
}

/// A large array is filled block by block, so that its defaults take few cells.
ExprId clear_cells(Context& context, Address first, const Type& type, Traits::Flag kind, Place place) {
  constexpr std::uint32_t few = 8;
  constexpr std::uint32_t full_block = 256;
  Code& code = context.code;
  std::vector<ExprId> steps;
  if (type.size <= few) {
    for (Address cell = first; cell < first + type.size; ++cell)
      steps.push_back(code.assign(code.address(cell), code.constant(context.network.cells[cell].initial), place, kind));
    return code.sequence(steps);
  }
  if (type.is(Type::record) && type.size > full_block) {
    for (const Record::Field& field : type.fields->list)
      steps.push_back(clear_cells(context, first + field.offset, *field.type, kind, place));
    return code.sequence(steps);
  }

  const Type* period = &type;
  while (period->is(Type::array)) period = period->element;
  const std::uint32_t block = std::min(type.size, std::max(full_block / period->size, 1U) * period->size);
  const ExprId defaults = defaults_of(context, first, block);
  const auto blocks = static_cast<std::int32_t>(type.size / block);
  const std::uint32_t rest = type.size % block;
  if (blocks == 1) {
    steps.push_back(code.copy(code.address(first), defaults, block, place, kind));
  } else {
    const ExprId counter = code.temporary(0, blocks);
    const ExprId done = code.load(counter);
    const ExprId target = code.element(code.address(first), done, 0, blocks, static_cast<std::int32_t>(block), place);
    const ExprId round = code.sequence({code.copy(target, defaults, block, place, kind),
                                        code.stash(counter, code.binary(Op::add, done, code.constant(1), place))});
    steps = {code.stash(counter, code.constant(0)),
             code.loop(code.binary(Op::less, done, code.constant(blocks), place), round, place)};
  }
  if (rest != 0) steps.push_back(code.copy(code.address(first + type.size - rest), defaults, rest, place, kind));
  return code.sequence(steps);
}

}  // namespace

Address allocate(Context& context, const Type& type, const std::string& name, Cell::Role role,
                 std::span<const std::optional<std::int32_t>> initial) {
  return Allocator(context, initial).allocate(type, name, role);
}

Value allocate_local(Context& context, const Type* type, const std::string& name, Cell::Role role) {
  if (type->holds(Type::clock | Type::channel)) {
    context.faults.fail(context.code.here, "Type error: a function can only refer to clocks and channels, with &");
  }
  const Address first = allocate(context, *type, name, role);
  return {.type = type,
          .id = context.code.address(first),
          .addressed = true,
          .writable = !type->constant,
          .origins = origin::local,
          .obstacle = type->hybrid ? obstacle::hybrid : nullptr};
}

ExprId clear_local(Context& context, const Value& variable, Place place) {
  const bool has_integers = variable.type->holds(Type::integral);
  if (!has_integers && variable.obstacle != nullptr) return context.code.nothing();
  return clear_cells(context, static_cast<Address>(context.code[variable.id].value), *variable.type,
                     has_integers ? Traits::effect : Traits::scratch, place);
}

}  // namespace lazyta::frontend
