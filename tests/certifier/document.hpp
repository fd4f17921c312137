// A certificate as plain data, for tests to tamper with. It follows docs/certificates.md and not the writer.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "certifier/reader.hpp"

namespace lazyta::certifier {

struct Document {
  using Numbers = std::vector<std::int64_t>;
  /// Some numbers for each position.
  using SparseList = std::map<std::int64_t, Numbers>;

  struct Difference {
    std::int64_t left = 0;
    std::int64_t right = 0;
    Numbers cuts;
  };
  struct Edge {
    std::int64_t process = 0;
    std::int64_t edge = 0;
    Numbers select;
  };
  struct Node {
    Numbers state;
    SparseList bounds;  ///< L and U for each clock.
    SparseList zone;
    std::vector<Numbers> words;
    std::vector<std::vector<Edge>> held;
    std::array<std::int64_t, 2> instant{};  ///< A clock and a constant.
  };
  struct Generator {
    std::array<SparseList, 4> images;  ///< Of the processes, variables, clocks and channels.
    std::vector<Numbers> value_maps;   ///< Values and their images, in turn.
    SparseList value_map_of;
  };
  struct Move {
    std::int64_t delay = 0;
    std::vector<Edge> edges;
  };

  Claim claim;
  std::int64_t processes = 1;
  std::int64_t variables = 0;
  std::int64_t clocks = 0;
  SparseList hidden;  ///< Variables, with no numbers.
  std::vector<Difference> differences;
  std::vector<Node> nodes;
  std::int64_t ticks_per_unit = 1;
  std::vector<Move> moves;
  int version = 2;
  std::vector<SparseList> live;  ///< For each location of each process, or empty.
  SparseList absent;
  std::vector<Generator> generators;
  Numbers first_word;
  Numbers numbering;  ///< Like `live`.
};

/// The model has so many locations in all its processes.
[[nodiscard]] Document decode(const std::string& bytes, std::size_t locations);
[[nodiscard]] std::string encode(const Document& document);

}  // namespace lazyta::certifier
