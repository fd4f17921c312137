#include "frontend/typing/assigned.hpp"

#include <algorithm>
#include <vector>

#include "frontend/syntax/document.hpp"

namespace lazyta::frontend {
namespace {

bool names_stateless_field(const Type& type, const std::unordered_set<std::string_view>& names) {
  if (type.is(Type::array)) return names_stateless_field(*type.element, names);
  return type.is(Type::record) && std::ranges::any_of(type.fields->list, [&](const Record::Field& field) {
           return field.type->holds(Type::stateless) &&
                  (names.contains(field.name) || names_stateless_field(*field.type, names));
         });
}

}  // namespace

/// Callees come before their callers, so what they assign through references is known at each call.
class Assigned::Walk {
 public:
  Walk(Assigned& result, Watch& watch) : fields_(result.fields_), watch_(watch) {}

  void run(const Document& document) {
    for (const Node& declaration : document.declarations) {
      if (!declaration.is(Syntax::instantiation)) visit(declaration);
    }
    std::unordered_map<std::string_view, const Node*> parameters;
    for (const TemplateSyntax& syntax : document.templates) {
      parameters[syntax.drawing.name] = &syntax.parameters;
      with_parameters(syntax.parameters, [&] { visit_template(syntax); });
    }
    for (const Node& node : document.declarations) {
      if (!node.is(Syntax::instantiation) || !parameters.contains(node[2].text)) continue;
      // A template's parameter may be a reference without saying so.
      const Node& base = *parameters.at(node[2].text);
      with_parameters(node[1], [&] {
        for (std::size_t i = 0; i < std::min(base.size(), node[3].size()); ++i) pass(node[3][i], base[i]);
      });
      parameters[node[0].text] = &node[1];
    }
  }

 private:
  struct Declaration {
    const Node* name;
    const Node* parameters = nullptr;  ///< Of a function.
  };

  static const Node& name_of(const Node& parameter) { return parameter[2][0]; }

  void declare(const Declaration& declaration) {
    visible_[declaration.name->text].push_back(declaration);
    order_.emplace_back(declaration.name->text);
  }

  [[nodiscard]] const Declaration* find(const Node& name) const {
    const auto found = name.is(Syntax::name) ? visible_.find(name.text) : visible_.end();
    return found == visible_.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  template <typename Work>
  void in_scope(Work work) {
    const std::size_t outer = order_.size();
    work();
    for (; order_.size() > outer; order_.pop_back()) visible_[order_.back()].pop_back();
  }

  template <typename Work>
  void with_parameters(const Node& list, Work work) {
    in_scope([&] {
      for (const Node& parameter : list.children) declare({&name_of(parameter)});
      work();
    });
  }

  void assign(const Node& target, std::string_view field) {
    watch_.count(1);
    switch (target.kind) {
      case Syntax::index:
      case Syntax::assignment: assign(target[0], field); break;
      case Syntax::prefix: assign(target[1], field); break;
      case Syntax::member: assign(target[0], field.empty() ? target[1].text : field); break;
      case Syntax::conditional:
        for (std::size_t i = 1; i < target.size(); i += 2) assign(target[i], field);
        assign(target.children.back(), field);
        break;
      default:
        if (const Declaration* const variable = find(target)) fields_[variable->name].insert(field);
    }
  }

  void pass(const Node& argument, const Node& parameter) {
    const auto found = fields_.find(&name_of(parameter));
    if (found == fields_.end()) return;
    for (const std::string_view field : Fields(found->second)) assign(argument, field);
  }

  void visit_call(const Node& call) {
    const Declaration* const callee = find(call[0]);
    if (callee == nullptr || callee->parameters == nullptr) return;
    const Node& parameters = *callee->parameters;
    for (std::size_t i = 0; i < std::min(parameters.size(), call.size() - 1); ++i) {
      if (parameters[i][1].is("&")) pass(call[i + 1], parameters[i]);
    }
  }

  void visit_import(const Node& node) {
    declare({&node[node[0].is(Syntax::absent) ? 2 : 0], &node[3]});
    for (const Node& parameter : node[3].children) {
      const bool constant =
          std::ranges::any_of(parameter[0].children, [](const Node& word) { return word.is("const"); });
      if (!constant) fields_[&name_of(parameter)].emplace();
    }
  }

  void visit_template(const TemplateSyntax& syntax) {
    visit(syntax.declarations);
    for (const TemplateSyntax::Location& location : syntax.locations) visit(location.invariant);
    for (const TemplateSyntax::Edge& edge : syntax.edges) {
      for (const Node* const label : {&edge.guard, &edge.sync, &edge.update, &edge.weight}) visit(*label);
    }
  }

  void visit_children(const Node& node) {
    for (const Node& child : node.children) visit(child);
  }

  void visit(const Node& node) {
    watch_.count(1);
    switch (node.kind) {
      case Syntax::type:
      case Syntax::dynamic: return;  // Their declarators are no variables.
      case Syntax::imported: visit_import(node); return;
      case Syntax::function:
        declare({&node[1], &node[2]});
        with_parameters(node[2], [&] { visit(node[3]); });
        return;
      case Syntax::block: in_scope([&] { visit_children(node); }); return;
      case Syntax::declarator:
        visit_children(node);
        declare({&node[0]});
        return;
      case Syntax::assignment:
      case Syntax::postfix:
      case Syntax::rate: assign(node[0], {}); break;
      case Syntax::prefix:
        if (node[0].is("++") || node[0].is("--")) assign(node[1], {});
        break;
      case Syntax::call: visit_call(node); break;
      default: break;
    }
    visit_children(node);
  }

  std::unordered_map<const Node*, Fields>& fields_;
  Watch& watch_;
  std::unordered_map<std::string_view, std::vector<Declaration>> visible_;  ///< The innermost comes last.
  std::vector<std::string_view> order_;
};

Assigned::Assigned(const Document& document, Watch& watch) { Walk(*this, watch).run(document); }

bool Assigned::has_stateless_part(const Node& name, const Type& type) const {
  const auto found = fields_.find(&name);
  return found != fields_.end() && (found->second.contains({}) || names_stateless_field(type, found->second));
}

}  // namespace lazyta::frontend
