// Sorts parsed declarations into a document, and turns XTA's `process` into a template.
#include "frontend/syntax/document.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>

#include "frontend/syntax/tokens.hpp"

namespace lazyta::frontend {
namespace {

class ProcessReader {
 public:
  explicit ProcessReader(Document& document) : document_(document) {}

  TemplateSyntax read(Node& process) {
    result_.drawing.name = process[0].text;
    result_.place = process[0].place;
    result_.parameters = std::move(process.children[1]);
    result_.declarations = std::move(process.children[2]);
    result_.position = document_.declarations.size();
    const auto edges = static_cast<std::size_t>(std::count_if(process.children.begin(), process.children.end(),
                                                              [](const Node& part) { return part.is(Syntax::edge); }));
    result_.edges.reserve(edges);
    result_.drawing.edges.reserve(edges);
    for (Node& part : std::span(process.children).subspan(3)) {
      document_.watch.count(1);
      if (part.is(Syntax::location)) read_location(part);
      if (part.is(Syntax::marks)) read_marks(part);
      if (part.is(Syntax::edge)) read_edge(part);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] Label label_of(const Node& node) const {
    return {.text = without_comments(spelling(document_.texts, node.place))};
  }

  std::optional<std::uint32_t> find(const Node& name) {
    if (const auto found = ends_.find(name.text); found != ends_.end()) return found->second;
    document_.faults.add(name.place, "Unknown location: " + name.text,
                         document_.faults.hint_for(name.text, [&](Suggestion& suggestion) {
                           for (const auto& [known, index] : ends_) suggestion.consider(known);
                         }));
    return std::nullopt;
  }

  void read_location(Node& location) {
    ends_.emplace(location[0].text, static_cast<std::uint32_t>(result_.locations.size()));
    result_.drawing.locations.push_back({.name = location[0].text});
    result_.locations.push_back({.name = location[0].place});
    if (location.size() < 2 || !location[1].is(Syntax::list)) return;
    result_.drawing.locations.back().invariant = label_of(location[1]);
    result_.locations.back().invariant = std::move(location.children[1]);
  }

  void read_marks(const Node& marks) {
    Template& drawing = result_.drawing;
    for (const Node& name : std::span(marks.children).subspan(1)) {
      if (marks[0].is("branchpoint")) {
        const auto index = static_cast<std::uint32_t>(drawing.locations.size() + drawing.branch_points.size());
        if (!ends_.emplace(name.text, index).second)
          document_.faults.add(name.place, "Duplicate definition of " + name.text);
        drawing.branch_points.push_back({.name = name.text});
        continue;
      }
      if (marks[0].is("init") && std::exchange(result_.has_initial, true)) {
        document_.faults.add(name.place, "A template has only one initial location");
      }
      const auto index = find(name);
      if (!index) continue;
      if (*index >= drawing.locations.size()) {
        document_.faults.add(name.place, name.text + " is a branch point, not a location");
      } else if (marks[0].is("init")) {
        drawing.initial = *index;
      } else {
        (marks[0].is("commit") ? drawing.locations[*index].committed : drawing.locations[*index].urgent) = true;
      }
    }
  }

  void read_edge(Node& edge) {
    if (!edge[0].is(Syntax::absent)) {
      source_ = find(edge[0]);
    } else if (result_.edges.empty()) {
      document_.faults.add(edge.place, "The first edge must name its source");
    }
    TemplateSyntax::Edge syntax{.place = edge.place};
    // A faulty end leaves the labels to be checked.
    Template::Edge drawing{.source = source_.value_or(0), .target = find(edge[1]).value_or(0)};
    for (Node& label : std::span(edge.children).subspan(2)) {
      if (label.is(Syntax::broken)) {
        if (spelling(document_.texts, label.place).starts_with("select")) syntax.select = std::move(label);
        continue;
      }
      const LabelKind& kind = *find_label_kind(label[0].text);
      if (!(syntax.*kind.syntax).is(Syntax::absent)) {
        document_.faults.add(label[0].place, "An edge has only one " + label[0].text + " label");
      }
      drawing.*kind.drawing = label_of(label[1]);
      syntax.*kind.syntax = std::move(label.children[1]);
    }
    add_edge(result_, std::move(syntax), std::move(drawing));
  }

  Document& document_;
  TemplateSyntax result_;
  std::unordered_map<std::string_view, std::uint32_t> ends_;
  std::optional<std::uint32_t> source_;  ///< An edge without a source has that of the edge before.
};

}  // namespace

const LabelKind* find_label_kind(std::string_view name) {
  using Written = TemplateSyntax::Edge;
  using Drawn = Template::Edge;
  static constexpr auto kinds = std::to_array<LabelKind>({
      {"select", "select", Grammar::select, &Written::select, &Drawn::select},
      {"guard", "guard", Grammar::expressions, &Written::guard, &Drawn::guard},
      {"sync", "synchronisation", Grammar::sync, &Written::sync, &Drawn::sync},
      {"assign", "assignment", Grammar::expressions, &Written::update, &Drawn::update},
      {"probability", "probability", Grammar::expressions, &Written::weight, &Drawn::weight},
  });
  for (const LabelKind& kind : kinds) {
    if (name == kind.keyword || name == kind.xml_kind) return &kind;
  }
  return nullptr;
}

void add_edge(TemplateSyntax& owner, TemplateSyntax::Edge&& syntax, Template::Edge&& drawing) {
  for (const Node& binding : syntax.select.children) drawing.select_names.push_back(binding[0].text);
  owner.edges.push_back(std::move(syntax));
  owner.drawing.edges.push_back(std::move(drawing));
}

bool may_embed_query(std::string_view text) {
  constexpr std::string_view keyword = "query";
  for (std::size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword, at + 1)) {
    // Whatever may start a comment, an entity or rare white space could hide the brace.
    const std::size_t next = text.find_first_not_of(" \t\n", at + keyword.size());
    const bool is_tag = at > 0 && text[at - 1] == '<';
    if (next == std::string_view::npos || is_tag || continues_name(text[next])) continue;
    if (std::string_view(">.,:;)'\"").find(text[next]) == std::string_view::npos &&
        !text.substr(next).starts_with("</"))
      return true;
  }
  return false;
}

std::uint32_t Document::add_text(Text&& text) {
  watch.count(1);
  watch.before_growth(texts);
  texts.push_back(std::move(text));
  return static_cast<std::uint32_t>(texts.size() - 1);
}

Node Document::parse(std::uint32_t text, Grammar grammar) {
  Parsed parsed = parse_text(texts, text, grammar, faults, watch, nodes);
  nodes = parsed.nodes;
  legacy = legacy || parsed.legacy;
  return std::move(parsed.root);
}

void Document::add_declarations(std::uint32_t text) {
  Node list = parse(text, Grammar::declarations);
  const Text& source = texts[text];
  end = {text, list.place.offset + list.place.length, 0};
  Cursor cursor(source.content, source.line, source.column);
  for (Node& node : list.children) {
    watch.count(1);
    if (node.is(Syntax::process)) {
      templates.push_back(ProcessReader(*this).read(node));
    } else if (node.is(Syntax::embedded_query)) {
      const std::string formula = node[0].text.substr(1, node[0].text.size() - 2);
      if (blank_length(formula) == formula.size()) continue;
      cursor.advance_to(node[0].place.offset + 1);
      queries.push_back(
          {.text = {.content = formula, .file = source.file, .line = cursor.line, .column = cursor.column}});
    } else {
      watch.before_growth(declarations);
      declarations.push_back(std::move(node));
    }
  }
}

}  // namespace lazyta::frontend
