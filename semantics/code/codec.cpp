#include "semantics/code/codec.hpp"

#include <algorithm>
#include <bit>

namespace lazyta::semantics {
namespace {

/// The locations in reverse postorder of a depth-first search, then those that it does not reach.
std::vector<Word> by_rank(const frontend::Process& process, Word initial) {
  std::vector<std::vector<Word>> targets(process.locations.size());
  for (const frontend::Edge& edge : process.edges) targets[edge.source].push_back(edge.target);

  std::vector<Word> order;
  std::vector<bool> seen(targets.size());
  std::vector<std::pair<Word, std::size_t>> stack{{initial, 0}};
  seen[initial] = true;
  while (!stack.empty()) {
    const Word location = stack.back().first;
    const std::size_t next = stack.back().second++;
    if (next == targets[location].size()) {
      order.push_back(location);
      stack.pop_back();
    } else if (const Word target = targets[location][next]; !seen[target]) {
      seen[target] = true;
      stack.emplace_back(target, 0);
    }
  }
  std::ranges::reverse(order);
  for (Word location = 0; location < seen.size(); ++location) {
    if (!seen[location]) order.push_back(location);
  }
  return order;
}

}  // namespace

Codec::Codec(const Program& program, const Differences& differences)
    : field_of_(program.bytecode.memory.size() + differences.all().size(), absent) {
  for (const frontend::Process& process : program.network.processes) {
    const std::vector<Word> order = by_rank(process, program.network.template_of(process).initial);
    const std::size_t start = locations_.size();
    locations_.insert(locations_.end(), order.begin(), order.end());
    ranks_.resize(locations_.size());
    for (Word rank = 0; rank < order.size(); ++rank) ranks_[start + order[rank]] = rank;
    add(process.location_cell, 0, std::ssize(order) - 1, start, &process - program.network.processes.data());
  }
  location_bits_ = 32 * words_ - free_bits_;

  for (const frontend::Address cell : program.state_variables) {
    add(cell, program.ranges.of_cell(cell).min, program.ranges.of_cell(cell).max);
  }
  frontend::Address cell = program.bytecode.memory.size();
  for (const Difference& difference : differences.all()) add(cell++, 0, std::ssize(difference.cuts));

  field_at_bit_.resize(32 * words_);
  location_masks_.resize(words_);
  for (const Field& field : fields_) {
    std::fill_n(&field_at_bit_[32 * field.word + field.shift], std::popcount(field.mask), &field - fields_.data());
    if (field.ranks != absent) location_masks_[field.word] |= field.bits;
  }
}

void Codec::add(frontend::Address cell, std::int64_t min, std::int64_t max, std::uint32_t ranks,
                std::uint32_t process) {
  const auto bits = static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(max - min)));
  if (bits == 0) return;
  if (bits > free_bits_) {
    ++words_;
    free_bits_ = 32;
  }
  free_bits_ -= bits;
  field_of_[cell] = fields_.size();
  const Word mask = ~Word{0} >> (32 - bits);
  fields_.push_back({cell, static_cast<std::uint32_t>(words_ - 1), free_bits_, mask, mask << free_bits_,
                     static_cast<Word>(min), ranks, process});
}

std::vector<Word> Codec::pack(std::span<const std::int32_t> memory) const {
  std::vector<Word> state(words());
  for (const Field& field : fields_) put(field.cell, memory[field.cell], state.data());
  return state;
}

}  // namespace lazyta::semantics
