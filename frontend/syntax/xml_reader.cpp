// Reads UPPAAL's XML, from version 3 on. pugixml never fetches a DTD or an external entity.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>
#include <pugixml.hpp>
#include <unordered_map>
#include <utility>

#include "frontend/network/characters.hpp"
#include "frontend/syntax/document.hpp"

namespace lazyta::frontend {
namespace {

bool is_text(pugi::xml_node node) { return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata; }

std::string content_of(pugi::xml_node element) {
  std::string content;
  for (pugi::xml_node piece = element.first_child(); !piece.empty(); piece = piece.next_sibling()) {
    if (is_text(piece)) content += piece.value();
  }
  return content;
}

std::string name_of(pugi::xml_node element) { return without_comments(content_of(element.child("name"))); }

std::string_view attribute_of(pugi::xml_node element, const char* name) {
  return trimmed(element.attribute(name).value());
}

std::optional<Point> point_of(pugi::xml_node element) {
  const pugi::xml_attribute x = element.attribute("x");
  const pugi::xml_attribute y = element.attribute("y");
  if (x.empty() || y.empty()) return std::nullopt;
  constexpr int far = 100'000'000;  // Whoever draws may add and subtract coordinates.
  return Point{std::clamp(x.as_int(), -far, far), std::clamp(y.as_int(), -far, far)};
}

Query::Expectation expectation_of(pugi::xml_node expect) {
  const std::string_view outcome = attribute_of(expect, "outcome");
  Query::Expectation expectation{.value = std::string(attribute_of(expect, "value"))};
  if (outcome == "success" || outcome == "true") expectation.verdict = Verdict::satisfied;
  if (outcome == "failure" || outcome == "false") expectation.verdict = Verdict::not_satisfied;
  if (outcome.starts_with("maybe")) expectation.verdict = Verdict::maybe;
  if (outcome == "error") expectation.verdict = Verdict::error;
  return expectation;
}

/// One allocation, and no format to interpret: a large model has ten thousand of these strings.
std::string concatenated(std::initializer_list<std::string_view> pieces) {
  std::size_t size = 0;
  for (const std::string_view piece : pieces) size += piece.size();
  std::string text(size, ' ');
  auto end = text.begin();
  for (const std::string_view piece : pieces) end = std::copy(piece.begin(), piece.end(), end);
  return text;
}

/// Every label's context repeats three names, so these are kept short.
std::string_view clipped(std::string_view name) {
  std::size_t length = 100;
  while (length < name.size() && continues_character(name[length])) ++length;
  return name.substr(0, length);
}

/// An element, and the way to it.
struct Element {
  pugi::xml_node node;
  std::string_view parent;  ///< Its XPath.
  int position = 0;         ///< Among the siblings with its tag, if XPaths number those.

  [[nodiscard]] std::string xpath() const {
    if (position == 0) return concatenated({parent, "/", node.name()});
    return concatenated({parent, "/", node.name(), "[", std::to_string(position), "]"});
  }

  /// Calls `visit(tag, child)` in file order.
  template <typename Visit>
  void for_each_child(Visit visit) const {
    constexpr std::array<std::string_view, 5> numbered{"label", "transition", "location", "template", "query"};
    std::array<int, numbered.size()> counts{};
    const std::string own = xpath();
    for (pugi::xml_node child = node.first_child(); !child.empty(); child = child.next_sibling()) {
      if (child.type() != pugi::node_element) continue;
      const std::string_view tag = child.name();
      const auto kind = static_cast<std::size_t>(std::find(numbered.begin(), numbered.end(), tag) - numbered.begin());
      visit(tag, Element{child, own, kind < counts.size() ? ++counts[kind] : 0});
    }
  }
};

std::size_t count_children(pugi::xml_node element, const char* tag) {
  const auto children = element.children(tag);
  return static_cast<std::size_t>(std::distance(children.begin(), children.end()));
}

/// Visits the elements in file order, so that one cursor finds all their positions.
class XmlReader {
 public:
  XmlReader(std::string_view xml, const std::string& file, Document& document)
      : xml_(xml), file_(file), document_(document), cursor_(xml) {}

  void read_queries(pugi::xml_node root) {
    Element{root}.for_each_child([&](std::string_view tag, const Element& child) {
      if (tag == "queries") child.for_each_child([&](std::string_view, const Element& query) { read_query(query); });
    });
  }

  void read_model(pugi::xml_node root) {
    std::vector<std::uint32_t> system;
    const Element nta{root};
    constexpr std::size_t bytes_per_text = 48;  // An estimate, which spares the moves of a growing vector.
    document_.texts.reserve(xml_.size() / bytes_per_text);
    const Place start = place_of(nta, "");
    nta.for_each_child([&](std::string_view tag, const Element& child) {
      if (tag == "declaration") document_.add_declarations(document_.add_text(text_of(child, "global declarations")));
      if (tag == "template") read_template(child);
      if (tag == "lsc") document_.charts.push_back(name_of(child.node));
      if (tag == "instantiation" || tag == "system") {
        document_.legacy = document_.legacy || tag == "instantiation";
        system.push_back(document_.add_text(text_of(child, "system declarations")));
      }
    });
    for (const std::size_t index : templates_) document_.templates[index].position = document_.declarations.size();
    document_.end = start;
    for (const std::uint32_t text : system) document_.add_declarations(text);
  }

 private:
  Text text_of(const Element& element, std::string context) {
    const pugi::xml_node piece = element.node.find_child(is_text);
    Text text = empty_text_at(piece.empty() ? element.node : piece, element.xpath(), std::move(context));
    text.content = content_of(element.node);
    if (piece.type() == pugi::node_pcdata) {
      std::string_view escaped = xml_.substr(offset_of(piece));
      escaped = escaped.substr(0, escaped.find('<'));
      if (escaped.size() > text.content.size()) text.escaped = escaped;
    }
    return text;
  }

  [[nodiscard]] std::size_t offset_of(pugi::xml_node node) const {
    return std::min(static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0)), xml_.size());
  }

  Text empty_text_at(pugi::xml_node node, std::string xpath, std::string context) {
    cursor_.advance_to(offset_of(node));
    return {.file = file_,
            .xpath = std::move(xpath),
            .context = std::move(context),
            .line = cursor_.line,
            .column = cursor_.column};
  }

  Place place_of(const Element& element, std::string context) {
    return {document_.add_text(empty_text_at(element.node, element.xpath(), std::move(context)))};
  }

  /// An empty label changes nothing. Of two others the later one counts, but selects add up.
  void read_label(const Element& element, std::string context, Grammar grammar, Node& syntax, Label& drawing) {
    Text text = text_of(element, std::move(context));
    if (blank_length(text.content) == text.content.size()) return;
    Label label{without_comments(text.content), point_of(element.node)};
    Node node = document_.parse(document_.add_text(std::move(text)), grammar);
    if (grammar != Grammar::select || syntax.is(Syntax::absent) || node.is(Syntax::broken)) {
      drawing = std::move(label);
      syntax = std::move(node);
    } else {
      drawing.text += ", " + label.text;
      std::move(node.children.begin(), node.children.end(), std::back_inserter(syntax.children));
    }
  }

  void read_template(const Element& element) {
    TemplateSyntax result;
    result.drawing.name = name_of(element.node);
    context_ = concatenated({"template ", clipped(result.drawing.name)});
    result.place = place_of(element, context_);
    enforce(limits::name_length, result.drawing.name.size(), result.place);
    const std::size_t edges = count_children(element.node, "transition");
    result.edges.reserve(edges);
    result.drawing.edges.reserve(edges);
    read_ends(element.node, result);
    result.locations.reserve(result.drawing.locations.size());
    element.for_each_child([&](std::string_view tag, const Element& child) {
      if (tag == "parameter") {
        const auto text = document_.add_text(text_of(child, context_ + ", parameters"));
        result.parameters = document_.parse(text, Grammar::parameters);
      } else if (tag == "declaration") {
        const auto text = document_.add_text(text_of(child, context_ + ", declarations"));
        Node list = document_.parse(text, Grammar::declarations);
        for (Node& node : list.children) result.declarations.children.push_back(std::move(node));
      } else if (tag == "location") {
        read_location(child, result);
      } else if (tag == "init") {
        read_initial(child, result);
      } else if (tag == "transition") {
        read_edge(child, result);
      }
    });
    templates_.push_back(document_.templates.size());
    document_.templates.push_back(std::move(result));
  }

  /// Ids count within one template: files put together from several reuse them. There, an id names its last holder.
  void read_ends(pugi::xml_node element, TemplateSyntax& result) {
    ends_ = {};
    result.drawing.locations.reserve(count_children(element, "location"));
    std::uint32_t count = 0;
    const auto number = [&](pugi::xml_node end, std::string& name) {
      const std::string_view id = attribute_of(end, "id");
      document_.watch.count(1);
      enforce(limits::name_length, std::max(id.size(), name.size()), result.place);
      ends_[id] = count++;
      if (name.empty()) name = concatenated({"_", id});
    };
    for (const pugi::xml_node location : element.children("location")) {
      Template::Location& drawing = result.drawing.locations.emplace_back();
      drawing.name = name_of(location);
      drawing.named = !drawing.name.empty();
      number(location, drawing.name);

      drawing.committed = !location.child("committed").empty();
      drawing.urgent = !drawing.committed && !location.child("urgent").empty();
      drawing.at = point_of(location);
      drawing.name_at = point_of(location.child("name"));
    }
    for (const pugi::xml_node point : element.children("branchpoint")) {
      result.drawing.branch_points.push_back({name_of(point), point_of(point)});
      number(point, result.drawing.branch_points.back().name);
    }
  }

  std::optional<std::uint32_t> find_end(pugi::xml_node reference, std::string_view role, Place place) {
    const std::string_view id = attribute_of(reference, "ref");
    if (const auto found = ends_.find(id); !reference.empty() && found != ends_.end()) return found->second;
    document_.faults.add(place, reference.empty()
                                    ? fmt::format("The edge has no {}", role)
                                    : fmt::format("The {} '{}' is no location of this template", role, id));
    return std::nullopt;
  }

  /// `<label kind="guard">`, or `<guard>` as the earliest files have it.
  static std::string_view label_kind(std::string_view tag, const Element& element) {
    return tag == "label" ? attribute_of(element.node, "kind") : tag;
  }

  void read_location(const Element& element, TemplateSyntax& result) {
    Template::Location& drawing = result.drawing.locations[result.locations.size()];
    TemplateSyntax::Location syntax{.name = place_of(element, concatenated({context_, ", location ", drawing.name}))};
    element.for_each_child([&](std::string_view tag, const Element& child) {
      if (label_kind(tag, child) != "invariant") return;
      read_label(child, concatenated({context_, ", invariant of ", clipped(drawing.name)}), Grammar::expressions,
                 syntax.invariant, drawing.invariant);
    });
    result.locations.push_back(std::move(syntax));
  }

  void read_initial(const Element& element, TemplateSyntax& result) {
    const Place place = place_of(element, context_);
    const auto initial = find_end(element.node, "initial location", place);
    if (std::exchange(result.has_initial, true) && initial != result.drawing.initial) {
      document_.faults.add(place, "A template has only one initial location");
    }
    if (initial >= result.drawing.locations.size()) document_.faults.add(place, "A branch point cannot be initial");
    result.drawing.initial = initial.value_or(0);
  }

  void read_edge(const Element& element, TemplateSyntax& result) {
    TemplateSyntax::Edge syntax{.place = place_of(element, context_)};
    const auto source = find_end(element.node.child("source"), "source", syntax.place);
    const auto target = find_end(element.node.child("target"), "target", syntax.place);
    if (!source || !target) return;
    Template::Edge drawing{.source = *source, .target = *target};
    element.for_each_child([&](std::string_view tag, const Element& child) {
      if (tag == "nail") drawing.nails.push_back(point_of(child.node).value_or(Point{}));
      const std::string_view name = label_kind(tag, child);
      const LabelKind* const kind = find_label_kind(name);
      if (kind == nullptr || (tag == "label" && name != kind->xml_kind)) return;
      read_label(child,
                 concatenated({context_, ", ", kind->xml_kind, " of ", clipped(result.drawing.name_of(*source)), " -> ",
                               clipped(result.drawing.name_of(*target))}),
                 kind->grammar, syntax.*kind->syntax, drawing.*kind->drawing);
    });
    add_edge(result, std::move(syntax), std::move(drawing));
  }

  void read_query(const Element& element) {
    const pugi::xml_node formula = element.node.child("formula");
    if (formula.empty()) return;
    const std::string parent = element.xpath();
    QuerySource query{.text = text_of({formula, parent}, "")};
    if (blank_length(query.text.content) == query.text.content.size()) return;
    query.comment = trimmed(content_of(element.node.child("comment")));
    const pugi::xml_node expect = element.node.child("expect");
    query.expectation =
        expect.empty() ? expectation_in(query.comment + ' ' + query.text.content) : expectation_of(expect);
    document_.watch.before_growth(document_.queries);
    document_.queries.push_back(std::move(query));
  }

  std::string_view xml_;
  const std::string& file_;
  Document& document_;
  Cursor cursor_;
  std::vector<std::size_t> templates_;  ///< Those of the document that are elements.
  std::string context_;                 ///< Of the current template, as are the ends.
  std::unordered_map<std::string_view, std::uint32_t> ends_;
};

}  // namespace

void read_xml(std::string_view xml, const std::string& file, Document& document) {
  const auto refuse = [&](std::ptrdiff_t offset, std::string message) {
    const Place place{0, static_cast<std::uint32_t>(std::max<std::ptrdiff_t>(offset, 0)), 1};
    return LoadError({diagnose({{.content = std::string(xml), .file = file}}, place, std::move(message))});
  };
  // pugixml copies the text, and makes about one and a half nodes of 64 bytes for each tag.
  constexpr std::size_t bytes_per_tag = 96;
  document.watch.reserve(xml.size() +
                         bytes_per_tag * static_cast<std::size_t>(std::count(xml.begin(), xml.end(), '<')));
  pugi::xml_document tree;
  const pugi::xml_parse_result result = tree.load_buffer(
      xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata | pugi::parse_doctype, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) throw refuse(result.offset, fmt::format("The XML is not well-formed: {}", result.description()));

  const pugi::xml_node root = tree.document_element();
  if (const std::string_view tag = root.name(); tag != "nta" && tag != "project") {
    throw refuse(root.offset_debug(), fmt::format("This is not a UPPAAL model: its root is <{}>, not <nta>", tag));
  }
  for (const pugi::xml_node node : tree.children()) {
    if (node.type() != pugi::node_doctype) continue;
    document.legacy = std::string_view(node.value()).find("flat-1_0") != std::string_view::npos;
  }
  XmlReader(xml, file, document).read_queries(root);
  document.has_all_queries = !may_embed_query(xml);
  XmlReader(xml, file, document).read_model(root);
}

}  // namespace lazyta::frontend
