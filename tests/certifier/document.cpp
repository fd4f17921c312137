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

void decode_graph(Reader& reader, Document& document) {
  document.differences.resize(reader.number("a count"));
  for (Document::Difference& difference : document.differences) {
    difference = {reader.number("a clock"), reader.number("a clock"), signed_numbers(reader, reader.number("a count"))};
  }
  const auto referenced = [&](std::vector<Document::SparseList>& known, int width) {
    const std::int64_t number = reader.number("a reference");
    return number == 0 ? known.emplace_back(any_list(reader, width)) : known.at(number - 1);
  };
  std::vector<Document::SparseList> bounds;
  std::vector<Document::SparseList> zones;
  Document::Numbers state(document.processes + document.variables + document.differences.size());
  while (reader.number("a mark") == 1) {
    for (const auto& [column, value] : any_list(reader, 1)) state.at(column) = value[0];
    document.nodes.push_back({state, referenced(bounds, 2), referenced(zones, 1)});
  }
}

void decode_run(Reader& reader, Document& document) {
  document.ticks_per_unit = reader.number("the ticks");
  do {
    Document::Move& move = document.moves.emplace_back();
    move.delay = reader.number("a delay");
    move.edges.resize(reader.number("a count"));
    for (Document::Edge& edge : move.edges) {
      edge = {reader.number("a process"), reader.number("an edge"), signed_numbers(reader, reader.number("a count"))};
    }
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

  void graph(const Document& document) {
    number(document.differences.size());
    for (const Document::Difference& difference : document.differences) {
      for (const std::int64_t value : {difference.left, difference.right, std::ssize(difference.cuts)}) number(value);
      signed_numbers(difference.cuts);
    }
    for (const Document::Node& node : document.nodes) {
      Document::SparseList changes;
      for (std::int64_t column = 0; column < std::ssize(node.state); ++column) changes[column] = {node.state[column]};
      number(1);
      list(changes);
      number(0);
      list(node.bounds);
      number(0);
      list(node.zone);
    }
    number(0);
  }

  void run(const Document& document) {
    number(document.ticks_per_unit);
    for (const Document::Move& move : document.moves) {
      number(move.delay);
      number(move.edges.size());
      for (const Document::Edge& edge : move.edges) {
        for (const std::int64_t value : {edge.process, edge.edge, std::ssize(edge.select)}) number(value);
        signed_numbers(edge.select);
      }
    }
  }
};

}  // namespace

Document decode(const std::string& bytes) {
  std::stringbuf buffer(bytes);
  Reader reader(buffer);
  Document document{reader.claim(), reader.number("a count"), reader.number("a count"), reader.number("a count")};
  document.version = reader.version();
  if (document.version > 1) document.hidden = any_list(reader, 0);
  (document.claim.is_run ? decode_run : decode_graph)(reader, document);
  reader.expect_end();
  return document;
}

std::string encode(const Document& document) {
  const Claim& claim = document.claim;
  Encoder encoder{"lazyta certificate " + std::to_string(document.version) + "\n"};
  encoder.number(claim.formula.size());
  encoder.bytes += claim.formula;
  for (const bool flag : {claim.from_model, claim.satisfied, claim.is_run}) encoder.number(flag ? 1 : 0);
  for (const std::int64_t count : {document.processes, document.variables, document.clocks}) encoder.number(count);
  if (document.version > 1) encoder.list(document.hidden);
  claim.is_run ? encoder.run(document) : encoder.graph(document);
  return encoder.bytes;
}

}  // namespace lazyta::certifier
