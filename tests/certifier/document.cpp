#include "certifier/document.hpp"

#include <sstream>

namespace lazyta::certifier {
namespace {

std::int64_t any_signed(Reader& reader) { return reader.signed_number("a number", -Reader::any, Reader::any); }

Document::Numbers signed_numbers(Reader& reader, std::int64_t count) {
  Document::Numbers numbers;
  for (; count > 0; --count) numbers.push_back(any_signed(reader));
  return numbers;
}

Document::SparseList any_list(Reader& reader, int width) {
  Document::SparseList list;
  reader.sparse_list("a position", Reader::any, [&](std::int64_t at) { list[at] = signed_numbers(reader, width); });
  return list;
}

Document::Numbers plain_numbers(Reader& reader, std::int64_t count) {
  Document::Numbers numbers;
  for (; count > 0; --count) numbers.push_back(reader.number("a number"));
  return numbers;
}

std::vector<Document::Edge> any_edges(Reader& reader) {
  std::vector<Document::Edge> edges(reader.number("a count"));
  for (Document::Edge& edge : edges)
    edge = {reader.number("a process"), reader.number("an edge"), signed_numbers(reader, reader.number("a count"))};
  return edges;
}

template <class Item, class Read>
Item shared(Reader& reader, std::vector<Item>& known, const Read& read) {
  const std::int64_t number = reader.number("a reference");
  return number == 0 ? known.emplace_back(read()) : known.at(number - 1);
}

void decode_reductions(Reader& reader, Document& document, std::size_t locations) {
  document.absent = any_list(reader, 0);
  document.generators.resize(reader.number("a count"));
  for (Document::Generator& generator : document.generators) {
    for (Document::SparseList& images : generator.images) images = any_list(reader, 1);
    generator.value_maps.resize(reader.number("a count"));
    for (Document::Numbers& map : generator.value_maps) map = signed_numbers(reader, 2 * reader.number("a count"));
    generator.value_map_of = any_list(reader, 1);
  }
  if (!document.generators.empty()) document.first_word = plain_numbers(reader, reader.number("a count"));
  if (reader.number("a mark") == 1) document.numbering = plain_numbers(reader, static_cast<std::int64_t>(locations));
}

void decode_graph(Reader& reader, Document& document, std::size_t locations) {
  document.differences.resize(reader.number("a count"));
  for (Document::Difference& difference : document.differences) {
    difference = {reader.number("a clock"), reader.number("a clock"), signed_numbers(reader, reader.number("a count"))};
  }
  if (document.version > 1) decode_reductions(reader, document, locations);
  std::vector<Document::Numbers> words;
  std::vector<std::vector<Document::Edge>> edges;
  std::vector<Document::SparseList> bounds;
  std::vector<Document::SparseList> zones;
  Document::Numbers state(document.processes + document.variables + document.differences.size());
  while (reader.number("a mark") == 1) {
    for (const auto& [column, value] : any_list(reader, 1)) state.at(column) = value[0];
    Document::Node node{state, shared(reader, bounds, [&] { return any_list(reader, 2); }),
                        shared(reader, zones, [&] { return any_list(reader, 1); })};
    node.words.resize(document.generators.empty() ? 0 : reader.number("a count"));
    for (Document::Numbers& word : node.words)
      word = shared(reader, words, [&] { return plain_numbers(reader, reader.number("a count")); });
    node.held.resize(document.numbering.empty() ? 0 : reader.number("a count"));
    for (std::vector<Document::Edge>& way : node.held) way = shared(reader, edges, [&] { return any_edges(reader); });
    if (!node.held.empty()) node.instant = {reader.number("a clock"), reader.number("a constant")};
    document.nodes.push_back(std::move(node));
  }
}

void decode_run(Reader& reader, Document& document) {
  document.ticks_per_unit = reader.number("the ticks");
  do {
    Document::Move& move = document.moves.emplace_back();
    move.delay = reader.number("a delay");
    move.edges = any_edges(reader);
  } while (!document.moves.back().edges.empty());
}

struct Encoder {
  std::string bytes;

  void number(std::uint64_t value) {
    for (; value >= 128; value /= 128) bytes.push_back(static_cast<char>(128 + value % 128));
    bytes.push_back(static_cast<char>(value));
  }

  void signed_numbers(const Document::Numbers& values) {
    for (const std::int64_t value : values) number(value < 0 ? -2 * value - 1 : 2 * value);
  }

  void list(const Document::SparseList& items) {
    number(items.size());
    std::int64_t next = 0;
    for (const auto& [position, values] : items) {
      number(position - next);
      signed_numbers(values);
      next = position + 1;
    }
  }

  void word(const Document::Numbers& generators) {
    number(generators.size());
    for (const std::int64_t generator : generators) number(generator);
  }

  void edges(const std::vector<Document::Edge>& all) {
    number(all.size());
    for (const Document::Edge& edge : all) {
      for (const std::int64_t value : {edge.process, edge.edge, std::ssize(edge.select)}) number(value);
      signed_numbers(edge.select);
    }
  }

  void reductions(const Document& document) {
    list(document.absent);
    number(document.generators.size());
    for (const Document::Generator& generator : document.generators) {
      for (const Document::SparseList& images : generator.images) list(images);
      number(generator.value_maps.size());
      for (const Document::Numbers& map : generator.value_maps) {
        number(map.size() / 2);
        signed_numbers(map);
      }
      list(generator.value_map_of);
    }
    if (!document.generators.empty()) word(document.first_word);
    number(document.numbering.empty() ? 0 : 1);
    for (const std::int64_t value : document.numbering) number(value);
  }

  void reductions(const Document& document, const Document::Node& node) {
    if (!document.generators.empty()) number(node.words.size());
    for (const Document::Numbers& generators : node.words) {
      number(0);
      word(generators);
    }
    if (!document.numbering.empty()) number(node.held.size());
    for (const std::vector<Document::Edge>& way : node.held) {
      number(0);
      edges(way);
    }
    if (node.held.empty()) return;
    for (const std::int64_t value : node.instant) number(value);
  }

  void graph(const Document& document) {
    number(document.differences.size());
    for (const Document::Difference& difference : document.differences) {
      for (const std::int64_t value : {difference.left, difference.right, std::ssize(difference.cuts)}) number(value);
      signed_numbers(difference.cuts);
    }
    if (document.version > 1) reductions(document);
    for (const Document::Node& node : document.nodes) {
      Document::SparseList changes;
      for (std::int64_t column = 0; column < std::ssize(node.state); ++column) changes[column] = {node.state[column]};
      number(1);
      list(changes);
      number(0);
      list(node.bounds);
      number(0);
      list(node.zone);
      reductions(document, node);
    }
    number(0);
  }

  void run(const Document& document) {
    number(document.ticks_per_unit);
    for (const Document::Move& move : document.moves) {
      number(move.delay);
      edges(move.edges);
    }
  }
};

}  // namespace

Document decode(const std::string& bytes, std::size_t locations) {
  std::stringbuf buffer(bytes);
  Reader reader(buffer);
  Document document{reader.claim(), reader.number("a count"), reader.number("a count"), reader.number("a count")};
  document.version = reader.version();
  if (document.version > 1) {
    document.hidden = any_list(reader, 0);
    document.live.resize(reader.number("a mark") == 1 ? locations : 0);
    for (Document::SparseList& live : document.live) live = any_list(reader, 0);
  }
  document.claim.evidence == Evidence::run ? decode_run(reader, document) : decode_graph(reader, document, locations);
  reader.expect_end();
  return document;
}

std::string encode(const Document& document) {
  const Claim& claim = document.claim;
  Encoder encoder{"lazyta certificate " + std::to_string(document.version) + "\n"};
  encoder.number(claim.formula.size());
  encoder.bytes += claim.formula;
  for (const bool flag : {claim.from_model, claim.satisfied}) encoder.number(flag ? 1 : 0);
  encoder.number(static_cast<std::uint64_t>(claim.evidence));
  for (const std::int64_t count : {document.processes, document.variables, document.clocks}) encoder.number(count);
  if (document.version > 1) {
    encoder.list(document.hidden);
    encoder.number(document.live.empty() ? 0 : 1);
    for (const Document::SparseList& live : document.live) encoder.list(live);
  }
  claim.evidence == Evidence::run ? encoder.run(document) : encoder.graph(document);
  return encoder.bytes;
}

}  // namespace lazyta::certifier
