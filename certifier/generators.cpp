#include "certifier/generators.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "certifier/effort.hpp"
#include "semantics/steps/symmetry/automorphism.hpp"

namespace lazyta::certifier {
namespace {

void read_bijection(Reader& reader, std::vector<std::uint32_t>& images) {
  reader.sparse_list("what a generator moves", std::ssize(images), [&](std::int64_t item) {
    images[item] = reader.signed_number("an image", 0, std::ssize(images) - 1);
  });
  std::vector<bool> is_image(images.size());
  for (const std::uint32_t image : images) is_image[image] = true;
  if (std::ranges::count(is_image, false) > 0) throw Refusal("it is no bijection");
}

semantics::ValueMap read_value_map(Reader& reader) {
  using Limits = std::numeric_limits<std::int32_t>;
  const auto read_value = [&] {
    return static_cast<std::int32_t>(reader.signed_number("an id", Limits::min(), Limits::max()));
  };
  semantics::ValueMap map;
  for (std::int64_t left = reader.number("the number of ids"); left > 0; --left) {
    const std::int32_t value = read_value();
    map.moved[value] = read_value();
  }
  std::set<std::int32_t> images;
  for (const auto& [value, image] : map.moved) {
    if (!map.moved.contains(image) || !images.insert(image).second) throw Refusal("it is no bijection");
  }
  return map;
}

semantics::Permutation read_permutation(Reader& reader, const frontend::Network& network) {
  semantics::Permutation permutation(network);
  for (auto* images : {&permutation.processes, &permutation.variables, &permutation.clocks, &permutation.channels})
    read_bijection(reader, *images);
  if (permutation.clocks[0] != 0) throw Refusal("it moves clock 0");
  for (std::int64_t left = reader.number("the number of value maps"); left > 0; --left)
    permutation.value_maps.push_back(read_value_map(reader));
  reader.sparse_list("a variable", std::ssize(network.variables), [&](std::int64_t variable) {
    permutation.value_map_of[variable] = reader.signed_number("a value map", 0, std::ssize(permutation.value_maps) - 1);
  });
  return permutation;
}

void check_generator(const semantics::Permutation& permutation, const semantics::PlainState& state,
                     const semantics::Hiding& hiding) {
  const frontend::Network& network = state.network();
  try {
    std::uint64_t budget = most_steps_of_analysis;
    semantics::Automorphism automorphism(network, permutation, budget);
    automorphism.check_network();
    automorphism.check_query(network.queries[0]);
  } catch (const semantics::Asymmetry& asymmetry) {
    const int line = asymmetry.place.length == 0 ? 0 : frontend::diagnose(network.texts, asymmetry.place, "").line;
    throw Refusal("it is no symmetry of the model and the formula" +
                  (line == 0 ? "" : fmt::format(" (line {})", line)));
  }
  if (!permutation.keeps(hiding, network)) throw Refusal("it does not keep the live sets");
  for (const semantics::Difference& difference : state.differences().all()) {
    if (permutation.clocks[difference.left] != difference.left ||
        permutation.clocks[difference.right] != difference.right)
      throw Refusal("it moves a clock of a difference");
  }
}

template <class Item>
void move_all(std::span<Item> items, std::span<const std::pair<std::uint32_t, std::uint32_t>> moves) {
  std::vector<Item> moving;
  moving.reserve(moves.size());
  for (const auto& [from, to] : moves) moving.push_back(items[from]);
  for (std::size_t index = 0; index < moves.size(); ++index) items[moves[index].second] = moving[index];
}

}  // namespace

Generators::Generators(Reader& reader, const semantics::PlainState& state, const semantics::Hiding& hiding) {
  for (std::int64_t left = reader.number("the number of generators"); left > 0; --left) {
    try {
      semantics::Permutation permutation = read_permutation(reader, state.network());
      check_generator(permutation, state, hiding);
      all_.push_back(std::move(permutation));
    } catch (const std::runtime_error& cause) {
      throw Refusal(fmt::format("generator {}: {}", all_.size() + 1, cause.what()));
    }

    const semantics::Permutation& permutation = all_.back();
    Changes& changes = changes_.emplace_back();
    const auto add_moves = [](Moves& moves, const std::vector<std::uint32_t>& images, std::uint32_t offset) {
      for (std::uint32_t item = 0; item < images.size(); ++item) {
        if (images[item] != item) moves.emplace_back(offset + item, offset + images[item]);
      }
    };
    add_moves(changes.words, permutation.processes, 0);
    add_moves(changes.words, permutation.variables, state.process_count());
    add_moves(changes.clocks, permutation.clocks, 0);
    for (std::uint32_t variable = 0; variable < permutation.variables.size(); ++variable) {
      if (permutation.value_map_of[variable] != 0) changes.variables_with_ids.push_back(variable);
    }
  }
}

GeneratorWord Generators::read_word(Reader& reader) const {
  GeneratorWord word;
  for (std::int64_t left = reader.number("the length of a word"); left > 0; --left)
    word.push_back(reader.number("a generator", std::ssize(all_) - 1));
  return word;
}

void Generators::apply(const GeneratorWord& word, std::span<semantics::Word> state,
                       std::span<semantics::ClockId> sources) const {
  for (const std::uint32_t generator : word) {
    const semantics::Permutation& permutation = all_[generator];
    for (const std::uint32_t variable : changes_[generator].variables_with_ids) {
      semantics::Word& value = state[permutation.processes.size() + variable];
      value = static_cast<semantics::Word>(permutation.values_of(variable)(static_cast<std::int32_t>(value)));
    }
    move_all(state, changes_[generator].words);
    move_all(sources, changes_[generator].clocks);
  }
}

}  // namespace lazyta::certifier
