#include "semantics/code/machine.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "frontend/network/arithmetic.hpp"
#include "frontend/network/real_arithmetic.hpp"
#include "internal/tuning.hpp"

namespace lazyta::semantics {

Machine::Machine(const frontend::Network& network, const Bytecode& bytecode, const NativeCode& native, StopFlag stop)
    : memory(bytecode.memory),
      network_(network),
      bytecode_(bytecode),
      stop_(stop),
      returns_(network.functions.size() + 1),
      changes_(std::ranges::count_if(
          network.cells, [](const frontend::Cell& cell) { return cell.role < frontend::Cell::Role::local; })),
      marks_(network.cells.size()),
      assignments_(network.clocks.size()),
      assignment_slots_(network.clocks.size() + 1),
      native_(native),
      rounds_before_native_(native.rounds_before()) {
  context_ = {.marks = marks_.data(),
              .changes = changes_.data(),
              .assignment_slots = assignment_slots_.data(),
              .assignments = assignments_.data(),
              .machine = this,
              .assist = assist};
}

void Machine::extend(std::int32_t value) {
  memory.push_back(value);
  marks_.resize(memory.size());
  changes_.resize(changes_.size() + 1);
  context_.marks = marks_.data();
  context_.changes = changes_.data();
}

void Machine::undo() {
  for (const Change& change : changes()) {
    memory[change.cell] = change.old_value;
    marks_[change.cell] = Mark::unchanged;
  }
  for (const Assignment& assignment : assignments()) assignment_slots_[assignment.clock] = 0;
  context_.change_count = context_.assignment_count = 0;
}

template <Machine::Extent Run>
std::int32_t Machine::interpret(std::uint32_t entry) {
  const Instruction* const code = bytecode_.instructions.data();
  const Instruction** returns = returns_.data();
  std::int32_t* const cells = memory.data();
  std::uint64_t rounds = 0;

  for (const Instruction* next = code + entry;;) {
    const Instruction& now = *next++;
    const auto offset = [&](std::int32_t value) {
      const std::uint32_t above_low = static_cast<std::uint32_t>(value) - now.low;
      if (above_low > now.span) [[unlikely]]
        fail(now, now.a, 0, value);
      return above_low;
    };
    const auto arithmetic = [&](frontend::Op op) __attribute__((always_inline)) {
      const std::optional<std::int32_t> result = frontend::apply(op, cells[now.b], cells[now.c]);
      if (!result) [[unlikely]]
        fail(now, 0, cells[now.b], cells[now.c]);
      cells[now.a] = *result;
    };
    switch (now.opcode) {
      case Opcode::move: cells[now.a] = cells[now.b]; break;
      case Opcode::load: cells[now.a] = cells[cells[now.b]]; break;
      case Opcode::element: cells[now.a] = cells[now.b] + offset(cells[now.c]) * now.stride; break;
      case Opcode::load_element: cells[now.a] = cells[cells[now.b] + offset(cells[now.c]) * now.stride]; break;
      case Opcode::add: arithmetic(frontend::Op::add); break;
      case Opcode::subtract: arithmetic(frontend::Op::subtract); break;
      case Opcode::multiply: arithmetic(frontend::Op::multiply); break;
      case Opcode::remainder: arithmetic(frontend::Op::remainder); break;
      case Opcode::binary: arithmetic(network_[now.source].op); break;
      case Opcode::store_local:
        offset(cells[now.b]);
        cells[now.a] = cells[now.b];
        break;
      case Opcode::store_state:
        offset(cells[now.b]);
        set(now.a, cells[now.b]);
        break;
      case Opcode::store: store(now, cells[now.a], cells[now.b]); break;
      case Opcode::assign_clock: assign_clock(now, cells[now.a], cells[now.b]); break;
      case Opcode::copy: {
        const frontend::Address target = cells[now.a];
        const frontend::Address origin = cells[now.b];
        for (std::uint32_t i = 0; i < now.span; ++i) store(now, target + i, cells[origin + i]);
        break;
      }
      case Opcode::same:
        cells[now.a] = std::equal(cells + cells[now.b], cells + cells[now.b] + now.span, cells + cells[now.c]);
        break;
      case Opcode::real_of_integer:
      case Opcode::real_function:
      case Opcode::real_comparison:
      case Opcode::integer_of_real: execute_real(now); break;
      case Opcode::jump: next = code + now.a; break;
      case Opcode::jump_if_less:
        if (cells[now.b] < cells[now.c]) next = code + now.a;
        break;
      case Opcode::jump_if_less_equal:
        if (cells[now.b] <= cells[now.c]) next = code + now.a;
        break;
      case Opcode::jump_if_equal:
        if (cells[now.b] == cells[now.c]) next = code + now.a;
        break;
      case Opcode::jump_if_not_equal:
        if (cells[now.b] != cells[now.c]) next = code + now.a;
        break;
      case Opcode::call: *returns++ = next; [[fallthrough]];
      case Opcode::repeat:
        if (++rounds % tuning::rounds_between_stop_checks == 0) [[unlikely]]
          checkpoint(now, rounds);
        next = code + now.a;
        break;
      case Opcode::leave: next = *--returns; break;
      case Opcode::finish: context_.rounds_run += rounds + 1; return cells[now.b];
      case Opcode::fail: fail(now, 0, 0, 0);
      default: __builtin_unreachable();
    }
    if constexpr (Run == Extent::one_instruction) return 0;
  }
}

std::int32_t Machine::execute_bytecode(std::uint32_t entry) {
  if (context_.rounds_run < rounds_before_native_) [[likely]]
    return interpret<Extent::routine>(entry);
  routines_ = native_.routines(stop_);
  rounds_before_native_ = UINT64_MAX;
  return execute(entry);
}

bool Machine::assist(MachineContext* context, std::uint32_t instruction, std::uint64_t rounds) noexcept {
  Machine& machine = *context->machine;
  const Instruction& now = machine.bytecode_.instructions[instruction];
  try {
    if (now.opcode == Opcode::call || now.opcode == Opcode::repeat) {
      machine.checkpoint(now, rounds);
    } else {
      machine.interpret<Extent::one_instruction>(instruction);
    }
    return true;
  } catch (...) {
    machine.failure_ = std::current_exception();
    return false;
  }
}

void Machine::rethrow() { std::rethrow_exception(std::exchange(failure_, nullptr)); }

/// Out of line, so that the loop over integers keeps its registers.
[[gnu::noinline]] void Machine::execute_real(const Instruction& instruction) {
  const auto real_at = [&](frontend::Address cell) { return frontend::from_halves(memory[cell], memory[cell + 1]); };
  const auto give = [&](double number) {
    memory[instruction.a] = frontend::low_half(number);
    memory[instruction.a + 1] = frontend::high_half(number);
  };
  switch (instruction.opcode) {
    case Opcode::real_of_integer: give(memory[instruction.b]); break;
    case Opcode::real_function:
      give(frontend::real_functions()[instruction.span].compute(
          {real_at(instruction.b), real_at(instruction.c), real_at(instruction.low)}));
      break;
    case Opcode::real_comparison:
      memory[instruction.a] = frontend::compare_reals(static_cast<frontend::Op>(instruction.span),
                                                      real_at(instruction.b), real_at(instruction.c));
      break;
    default: {
      const double number = real_at(instruction.b);
      const std::optional<std::int32_t> integer = frontend::exact_integer(number);
      if (!integer)
        throw Fault(Fault::Kind::unsupported, network_[instruction.source].place,
                    frontend::inexact_integer_fault(number));
      memory[instruction.a] = *integer;
    }
  }
}

inline void Machine::store(const Instruction& instruction, frontend::Address cell, std::int32_t value) {
  const frontend::Cell& declared = network_.cells[cell];
  if (value < declared.min || value > declared.max) [[unlikely]]
    fail(instruction, cell, 0, value);
  if (declared.role >= frontend::Cell::Role::local) {
    memory[cell] = value;
  } else if (memory[cell] != value) {
    set(cell, value);
  }
}

inline void Machine::assign_clock(const Instruction& instruction, ClockId clock, std::int32_t value) {
  if (value < 0 || value > max_clock_constant) [[unlikely]]
    fail(instruction, clock, 0, value);
  std::uint32_t& slot = assignment_slots_[clock];
  if (slot == 0) slot = ++context_.assignment_count;
  assignments_[slot - 1] = {clock, value};
}

void Machine::checkpoint(const Instruction& instruction, std::uint64_t rounds) {
  check_stop();
  if (rounds >= most_rounds_) {
    context_.rounds_run += rounds;
    throw Fault(Fault::Kind::limit, network_[instruction.source].place,
                "This code has not ended after the limit of " + std::to_string(most_rounds_) + " loop rounds");
  }
}

void Machine::fail(const Instruction& instruction, frontend::Address cell, std::int32_t left,
                   std::int32_t right) const {
  using frontend::Op;
  const frontend::Expr& source = network_[instruction.source];
  const auto invalid = [&](const std::string& message) { return Fault(Fault::Kind::invalid, source.place, message); };
  switch (source.op) {
    case Op::element: throw invalid(frontend::index_fault(source, right));
    case Op::assign:
    case Op::copy: throw invalid(frontend::range_fault(network_.cells[cell], right));
    case Op::assign_clock:
      if (right > 0) throw oversized_constant(source.place, right);
      throw invalid(frontend::negative_clock_fault(network_.clocks[cell - 1].name, right));
    case Op::invalid: throw invalid(network_.messages[source.value]);
    case Op::unsupported: throw Fault(Fault::Kind::unsupported, source.place, network_.messages[source.value]);
    default: throw invalid(frontend::arithmetic_fault(source.op, left, right));
  }
}

}  // namespace lazyta::semantics
