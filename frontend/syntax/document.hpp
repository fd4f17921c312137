// A model after parsing and before checking, in a form that no longer tells XML from XTA.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/network/faults.hpp"
#include "frontend/network/query.hpp"
#include "frontend/network/template.hpp"
#include "frontend/syntax/syntax.hpp"

namespace lazyta::frontend {

struct TemplateSyntax {
  struct Location {
    Place name;
    Node invariant;
  };
  /// A label that is missing or empty is `absent`.
  struct Edge {
    Place place;
    Node select;
    Node guard;
    Node sync;
    Node update;
    Node weight;
  };

  Template drawing;
  Place place;
  Node parameters;
  Node declarations;
  std::vector<Location> locations;  ///< Parallel to the drawing's, as are the edges.
  std::vector<Edge> edges;
  bool has_initial = false;
  std::size_t position = 0;  ///< How many of the document's declarations come before it.
};

/// A non-empty formula that is still to be parsed.
struct QuerySource {
  Text text;
  std::string comment;
  Query::Expectation expectation;
};

struct Document {
  std::vector<Text> texts;
  std::vector<Node> declarations;  ///< The global ones, with instantiations and the system line.
  std::vector<TemplateSyntax> templates;
  std::vector<std::string> charts;  ///< The names of live sequence charts, which are not read.
  std::vector<QuerySource> queries;
  bool has_all_queries = false;  ///< Parsing the rest will not add to them.
  Place end;                     ///< Where the system line is due.
  bool legacy = false;      ///< It shows signs of UPPAAL 3, whose parameters are references unless they are constant.
  std::uint64_t nodes = 0;  ///< Of all its syntax trees.
  Faults faults;
  Watch watch;

  std::uint32_t add_text(Text&& text);
  Node parse(std::uint32_t text, Grammar grammar);
  /// Parses global declarations, which may hold templates and queries as in XTA.
  void add_declarations(std::uint32_t text);
};

/// The label that `keyword` introduces in XTA, in a template's syntax and in its drawing.
struct LabelKind {
  std::string_view keyword;
  std::string_view xml_kind;
  Grammar grammar;
  Node TemplateSyntax::Edge::*syntax;
  Label Template::Edge::*drawing;
};
/// By its XTA keyword or its XML kind; null for any other.
[[nodiscard]] const LabelKind* find_label_kind(std::string_view name);
/// Appends an edge whose labels are all in place.
void add_edge(TemplateSyntax& owner, TemplateSyntax::Edge&& syntax, Template::Edge&& drawing);

/// Adds the content of an XML model, its queries first. If that is not well-formed, throws LoadError.
void read_xml(std::string_view xml, const std::string& file, Document& document);
/// Throws LoadError for a file of another kind, such as a model.
[[nodiscard]] std::vector<QuerySource> read_query_file(std::string_view content, const std::string& file, Watch watch);
/// False if there is certainly no `query { ... }` in the text.
[[nodiscard]] bool may_embed_query(std::string_view text);
/// What an `EXPECT:` in a comment names.
[[nodiscard]] Query::Expectation expectation_in(std::string_view comment);

}  // namespace lazyta::frontend
