// Translates bytecode for x86-64, one instruction at a time, with Xbyak.
//
// Every value stays in the machine's memory, so the bytecode loop can take over any instruction. The processor forwards
// a store to the next load at next to no cost, and its branch predictor hides the range checks.
//
//     rdi   the context           rsi   the memory           r8   the rounds of this routine
//
// All other registers that a caller saves are scratch. A function or a helper returns with the carry flag set if an
// instruction has failed, and its caller then returns at once.
#include "semantics/code/native/native_code.hpp"

#ifndef LAZYTA_HAS_XBYAK
lazyta::semantics::Translation lazyta::semantics::translate(const frontend::Network&, const Bytecode&, StopFlag) {
  return {};
}
#else

#include <xbyak/xbyak.h>

#include <bit>
#include <cstddef>
#include <deque>
#include <optional>

#include "internal/tuning.hpp"

namespace lazyta::semantics {
namespace {

using Xbyak::Label;
using Xbyak::Reg32;

class Translator : Xbyak::CodeGenerator {
 public:
  Translator(const frontend::Network& network, const Bytecode& bytecode)
      : CodeGenerator(Xbyak::DEFAULT_MAX_CODE_SIZE, Xbyak::AutoGrow),
        network_(network),
        bytecode_(bytecode),
        is_constant_(bytecode.memory.size()),
        labels_(bytecode.instructions.size()) {
    setDefaultJmpNEAR(true);
    for (const frontend::Address cell : bytecode.constants) is_constant_[cell] = true;
    limits_.reserve(network.cells.size());
    for (const frontend::Cell& cell : network.cells) {
      const auto low = static_cast<std::uint32_t>(cell.min);
      limits_.push_back({low, static_cast<std::uint32_t>(cell.max) - low, cell.is_local() ? 1U : 0U});
    }
    for (const Instruction& instruction : bytecode.instructions) {
      if (instruction.opcode >= Opcode::jump && instruction.opcode <= Opcode::call && !labels_[instruction.a])
        labels_[instruction.a] = std::make_unique<Label>();
    }
  }

  /// The memory is writable until the end, and only then executable.
  std::vector<NativeRoutine> run(StopFlag stop) {
    add_helpers();
    std::vector<std::size_t> offsets;
    for (index_ = 0; index_ < bytecode_.instructions.size(); ++index_) {
      stop.check();
      if (offsets.size() < bytecode_.entries.size() && bytecode_.entries[offsets.size()] == index_) {
        add_detours();
        offsets.push_back(getSize());
        xor_(r8d, r8d);
      }
      if (labels_[index_]) L(*labels_[index_]);
      add_instruction(bytecode_.instructions[index_]);
    }
    add_detours();
    ready(PROTECT_RE);

    std::vector<NativeRoutine> routines(bytecode_.instructions.size());
    for (std::size_t entry = 0; entry < offsets.size(); ++entry)
      routines[bytecode_.entries[entry]] = reinterpret_cast<NativeRoutine>(top_ + offsets[entry]);
    return routines;
  }

 private:
  /// Of a cell, for a store whose address is computed.
  struct alignas(16) Limits {
    std::uint32_t low;
    std::uint32_t span;
    std::uint32_t is_local;
  };
  /// Code out of line, which hands an instruction to the bytecode loop.
  struct Detour {
    Label start;
    std::uint32_t instruction = 0;
    std::size_t return_offset = 0;
  };

  [[nodiscard]] Xbyak::Address cell(frontend::Address address) const {
    return dword[rsi + std::size_t{address} * sizeof(std::int32_t)];
  }
  [[nodiscard]] Xbyak::Address field(std::size_t offset) const { return qword[rdi + offset]; }
  [[nodiscard]] std::optional<std::uint32_t> constant(frontend::Address address) const {
    return is_constant_[address] ? std::optional<std::uint32_t>(bytecode_.memory[address]) : std::nullopt;
  }
  /// Gives `emit` the cell's value as an immediate, or else the cell.
  template <class Emit>
  void with_operand(frontend::Address address, const Emit& emit) {
    const std::optional<std::uint32_t> known = constant(address);
    known ? emit(*known) : emit(cell(address));
  }
  void load(const Reg32& target, frontend::Address address) {
    with_operand(address, [&](const auto& operand) { mov(target, operand); });
  }

  /// Where the present instruction goes if it cannot do its work. It is then run afresh by the bytecode loop, so it
  /// must have changed nothing that matters to that.
  Label& detour() {
    if (detours_.empty() || detours_.back().instruction != index_) detours_.emplace_back().instruction = index_;
    return detours_.back().start;
  }
  /// The present instruction's detour comes back here.
  void end_detour() {
    if (!detours_.empty() && detours_.back().instruction == index_ && detours_.back().return_offset == 0)
      detours_.back().return_offset = getSize();
  }
  void add_detours() {
    constexpr std::uint8_t near_jump = 0xe9;
    for (Detour& each : detours_) {
      L(each.start);
      assist(each.instruction);
      db(near_jump);
      dd(static_cast<std::uint32_t>(each.return_offset - getSize() - sizeof(std::uint32_t)));
    }
    detours_.clear();
  }
  void assist(std::uint32_t instruction) {
    mov(eax, instruction);
    call(assist_);
    jc(failed_);
  }

  void add_helpers();
  void add_instruction(const Instruction& now);
  void add_index(const Instruction& now);
  void add_arithmetic(frontend::Op op, const Instruction& now);
  void add_division(frontend::Op op, const Instruction& now);
  void add_fixed_store(const Instruction& now);
  void add_copy(const Instruction& now);
  void add_comparison(const Instruction& now);

  const frontend::Network& network_;
  const Bytecode& bytecode_;
  std::vector<bool> is_constant_;
  std::vector<Limits> limits_;
  std::vector<std::unique_ptr<Label> > labels_;  ///< Of the instructions that are jumped to.
  std::deque<Detour> detours_;
  std::uint32_t index_ = 0;  ///< Of the present instruction.

  // The helpers. They keep r10 and r11, except for the first.
  Label assist_;        ///< Runs instruction eax.
  Label failed_;        ///< Returns, as a function or a routine that has failed.
  Label store_;         ///< Stores ecx in cell eax. It sets the carry flag instead if that is out of range.
  Label record_;        ///< Records that cell eax is changed for the first time. It keeps eax and ecx.
  Label assign_clock_;  ///< Assigns ecx to clock eax.
};

void Translator::add_helpers() {
  L(assist_);
  for (const Xbyak::Reg64& saved : {rdi, rsi, r8, rbp}) push(saved);
  mov(rbp, rsp);
  and_(rsp, -16);
  mov(esi, eax);
  mov(rdx, r8);
  call(field(offsetof(MachineContext, assist)));
  mov(rsp, rbp);
  for (const Xbyak::Reg64& saved : {rbp, r8, rsi, rdi}) pop(saved);
  cmp(al, 1);
  ret();

  L(failed_);
  mov(rax, ~std::uint64_t{0});
  stc();
  ret();

  Label write;
  Label done;
  L(store_);
  mov(r9, reinterpret_cast<std::uintptr_t>(limits_.data()));
  lea(rdx, ptr[rax + rax]);
  lea(r9, ptr[r9 + rdx * (sizeof(Limits) / 2)]);
  mov(edx, ecx);
  sub(edx, dword[r9 + offsetof(Limits, low)]);
  cmp(dword[r9 + offsetof(Limits, span)], edx);
  jb(done);
  cmp(dword[r9 + offsetof(Limits, is_local)], 0);
  jne(write);
  cmp(dword[rsi + rax * 4], ecx);
  je(done);
  mov(rdx, field(offsetof(MachineContext, marks)));
  cmp(byte[rdx + rax], 0);
  jne(write);
  call(record_);
  L(write);
  mov(dword[rsi + rax * 4], ecx);
  clc();
  L(done);
  ret();

  L(record_);
  mov(rdx, field(offsetof(MachineContext, marks)));
  mov(byte[rdx + rax], 1);
  mov(rdx, field(offsetof(MachineContext, change_count)));
  inc(field(offsetof(MachineContext, change_count)));
  mov(r9, field(offsetof(MachineContext, changes)));
  lea(r9, ptr[r9 + rdx * sizeof(Change)]);
  mov(dword[r9 + offsetof(Change, cell)], eax);
  mov(edx, dword[rsi + rax * 4]);
  mov(dword[r9 + offsetof(Change, old_value)], edx);
  ret();

  Label has_slot;
  L(assign_clock_);
  mov(r9, field(offsetof(MachineContext, assignment_slots)));
  mov(edx, dword[r9 + rax * 4]);
  test(edx, edx);
  jnz(has_slot);
  inc(field(offsetof(MachineContext, assignment_count)));
  mov(rdx, field(offsetof(MachineContext, assignment_count)));
  mov(dword[r9 + rax * 4], edx);
  L(has_slot);
  static_assert(sizeof(Assignment) == 8 && offsetof(Assignment, clock) == 0);
  mov(r9, field(offsetof(MachineContext, assignments)));
  shl(rcx, 32);
  or_(rcx, rax);
  mov(qword[r9 + rdx * sizeof(Assignment) - sizeof(Assignment)], rcx);
  ret();
}

void Translator::add_instruction(const Instruction& now) {
  switch (now.opcode) {
    case Opcode::move:
      load(eax, now.b);
      mov(cell(now.a), eax);
      break;
    case Opcode::load:
    case Opcode::element:
    case Opcode::load_element:
      now.opcode == Opcode::load ? load(eax, now.b) : add_index(now);
      if (now.opcode != Opcode::element) mov(eax, dword[rsi + rax * 4]);
      mov(cell(now.a), eax);
      break;
    case Opcode::add: add_arithmetic(frontend::Op::add, now); break;
    case Opcode::subtract: add_arithmetic(frontend::Op::subtract, now); break;
    case Opcode::multiply: add_arithmetic(frontend::Op::multiply, now); break;
    case Opcode::remainder: add_arithmetic(frontend::Op::remainder, now); break;
    case Opcode::binary: add_arithmetic(network_[now.source].op, now); break;
    case Opcode::store_local:
    case Opcode::store_state: add_fixed_store(now); break;
    case Opcode::store:
      load(eax, now.a);
      load(ecx, now.b);
      call(store_);
      jc(detour());
      break;
    case Opcode::assign_clock:
      load(eax, now.a);
      load(ecx, now.b);
      if (constant(now.b).value_or(UINT32_MAX) > max_clock_constant) {
        cmp(ecx, max_clock_constant);
        ja(detour());
      }
      call(assign_clock_);
      break;
    case Opcode::copy: add_copy(now); break;
    case Opcode::jump: jmp(*labels_[now.a]); break;
    case Opcode::jump_if_less:
    case Opcode::jump_if_less_equal:
    case Opcode::jump_if_equal:
    case Opcode::jump_if_not_equal: add_comparison(now); break;
    case Opcode::repeat:
    case Opcode::call:
      static_assert(std::has_single_bit(tuning::rounds_between_stop_checks));
      inc(r8);
      test(r8d, tuning::rounds_between_stop_checks - 1);
      jz(detour());
      end_detour();  // It only passes the checkpoint, and leaves the jump to this code.
      if (now.opcode == Opcode::repeat) return jmp(*labels_[now.a]);
      call(*labels_[now.a]);
      return jc(failed_);
    case Opcode::leave: clc(); return ret();
    case Opcode::finish:
      inc(r8);
      add(field(offsetof(MachineContext, rounds_run)), r8);
      load(eax, now.b);
      return ret();
    default: assist(index_);
  }
  end_detour();
}

/// Leaves the element's address in rax.
void Translator::add_index(const Instruction& now) {
  load(eax, now.c);
  if (now.low != 0) sub(eax, now.low);
  cmp(eax, now.span);
  ja(detour());
  if (now.stride != 1) imul(eax, eax, static_cast<int>(now.stride));
  with_operand(now.b, [&](const auto& base) { add(eax, base); });
}

void Translator::add_arithmetic(frontend::Op op, const Instruction& now) {
  using frontend::Op;
  load(eax, now.b);
  switch (op) {
    case Op::add: with_operand(now.c, [&](const auto& right) { add(eax, right); }); break;
    case Op::subtract: with_operand(now.c, [&](const auto& right) { sub(eax, right); }); break;
    case Op::multiply: imul(eax, cell(now.c)); break;
    case Op::bit_and: with_operand(now.c, [&](const auto& right) { and_(eax, right); }); break;
    case Op::bit_or: with_operand(now.c, [&](const auto& right) { or_(eax, right); }); break;
    case Op::bit_xor: with_operand(now.c, [&](const auto& right) { xor_(eax, right); }); break;
    case Op::minimum:
    case Op::maximum:
      cmp(eax, cell(now.c));
      op == Op::minimum ? cmovg(eax, cell(now.c)) : cmovl(eax, cell(now.c));
      break;
    case Op::shift_left:
    case Op::shift_right:
      load(ecx, now.c);
      cmp(ecx, 31);
      ja(detour());
      op == Op::shift_left ? shl(eax, cl) : sar(eax, cl);
      break;
    case Op::divide:
    case Op::remainder: add_division(op, now); break;
    default: return assist(index_);
  }
  mov(cell(now.a), eax);
}

/// The processor traps for the divisors 0 and -1.
void Translator::add_division(frontend::Op op, const Instruction& now) {
  load(ecx, now.c);
  lea(edx, ptr[rcx + 1]);
  cmp(edx, 1);
  jbe(detour());
  cdq();
  idiv(ecx);
  if (op == frontend::Op::remainder) mov(eax, edx);
}

void Translator::add_fixed_store(const Instruction& now) {
  load(ecx, now.b);
  const std::optional<std::uint32_t> known = constant(now.b);
  if (known ? *known - now.low > now.span : now.span != UINT32_MAX) {
    mov(eax, ecx);
    if (now.low != 0) sub(eax, now.low);
    cmp(eax, now.span);
    ja(detour());
  }
  if (now.opcode == Opcode::store_state) {
    Label recorded;
    mov(rdx, field(offsetof(MachineContext, marks)));
    cmp(byte[rdx + now.a], 0);
    jne(recorded, T_SHORT);
    mov(eax, now.a);
    call(record_);
    L(recorded);
  }
  mov(cell(now.a), ecx);
}

/// Source and target are the same cells or have none in common, so the bytecode loop can start again from the first.
void Translator::add_copy(const Instruction& now) {
  if (now.span == 0) return;
  Label next;
  xor_(r10d, r10d);
  L(next);
  load(eax, now.a);
  load(r11d, now.b);
  add(eax, r10d);
  add(r11d, r10d);
  mov(ecx, dword[rsi + r11 * 4]);
  call(store_);
  jc(detour());
  inc(r10d);
  cmp(r10d, now.span);
  jb(next);
}

void Translator::add_comparison(const Instruction& now) {
  load(eax, now.b);
  with_operand(now.c, [&](const auto& right) { cmp(eax, right); });
  const Label& target = *labels_[now.a];
  switch (now.opcode) {
    case Opcode::jump_if_less: return jl(target);
    case Opcode::jump_if_less_equal: return jle(target);
    case Opcode::jump_if_equal: return je(target);
    default: return jne(target);
  }
}

}  // namespace

Translation translate(const frontend::Network& network, const Bytecode& bytecode, StopFlag stop) {
  try {
    const auto translator = std::make_shared<Translator>(network, bytecode);
    return {translator->run(stop), translator};
  } catch (const Xbyak::Error&) {
    return {};
  }
}

}  // namespace lazyta::semantics
#endif
