// The PEGTL rules that the grammar is written in: tokens, rules that build nodes, and rules that report errors.
//
// A token skips the white space before it. A rule decides on its first tokens, with `at` where one is not enough, and
// from then on it `need`s the rest. So nothing that builds a node is ever undone, and parsing is linear.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/normal.hpp>
#include <tao/pegtl/nothing.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>

#include "frontend/syntax/tree_builder.hpp"

namespace lazyta::frontend::rules {

namespace peg = tao::pegtl;
using Input = peg::memory_input<peg::tracking_mode::lazy, peg::eol::lf, const char*>;

template <std::size_t Size>
struct Spelling {
  constexpr Spelling(const char (&text)[Size]) { std::copy_n(text, Size, chars.begin()); }  // NOLINT: from a literal
  [[nodiscard]] constexpr std::string_view view() const { return {chars.data(), Size - 1}; }
  std::array<char, Size> chars{};
};

/// Makes a PEGTL rule of `Rule::run`, which consumes nothing if it fails.
template <typename Rule>
struct Custom {
  using rule_t = Rule;
  using subs_t = peg::empty_list;
  template <peg::apply_mode, peg::rewind_mode, template <typename...> class, template <typename...> class>
  static bool match(Input& in, TreeBuilder& tree) {
    return Rule::run(in, tree);
  }
};

template <typename... Rules>
bool matches(Input& in, TreeBuilder& tree) {
  return peg::seq<Rules...>::template match<peg::apply_mode::nothing, peg::rewind_mode::required, peg::nothing,
                                            peg::normal>(in, tree);
}

inline bool advance(Input& in, const char* to) {
  in.bump(static_cast<std::size_t>(to - in.current()));
  return true;
}

/// Most tries fail on the first character, which this tests in line.
inline bool begins(std::string_view text, std::string_view start) {
  return !text.empty() && text[0] == start[0] && (start.size() == 1 || text.starts_with(start));
}

// Tokens.

template <Spelling Text>
struct Sign : Custom<Sign<Text>> {
  static std::string expected() { return std::string("'").append(Text.view()).append("'"); }
  static bool run(Input& in, TreeBuilder& tree) {
    const std::string_view next = tree.next_token(in.current());
    return begins(next, Text.view()) && advance(in, next.data() + Text.view().size());
  }
};

/// Any of these words.
template <Spelling... Texts>
struct Word : Custom<Word<Texts...>> {
  static std::string expected() { return std::string("'").append(std::array{Texts.view()...}[0]).append("'"); }
  static bool run(Input& in, TreeBuilder& tree) {
    const std::string_view next = tree.next_token(in.current());
    const auto is = [&](std::string_view word) { return begins(next, word) && word_length(next) == word.size(); };
    return (is(Texts.view()) || ...) && advance(in, next.data() + word_length(next));
  }
};

template <bool AllowReserved>
struct Identifier : Custom<Identifier<AllowReserved>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const std::string_view next = tree.next_token(in.current());
    if (next.empty() || !starts_name(next[0])) return false;
    const std::string_view word = next.substr(0, word_length(next));
    return (AllowReserved || !tree.is_reserved(word)) && advance(in, word.data() + word.size());
  }
};

struct Blank : Custom<Blank> {
  static bool run(Input& in, TreeBuilder& tree) { return advance(in, tree.next_token(in.current()).data()); }
};

/// Characters with no white space between them.
template <typename... Rules>
struct Token : peg::seq<Blank, Rules...> {};

// Nodes.

/// A node with the matched text.
template <Syntax Kind, typename Rule>
struct Leaf : Custom<Leaf<Kind, Rule>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const char* const begin = tree.next_token(in.current()).data();
    if (!matches<Rule>(in, tree)) return false;
    tree.leaf(Kind, begin, in.current());
    return true;
  }
};

/// A node whose children are the nodes that `Rules` make.
template <Syntax Kind, typename... Rules>
struct Tree : Custom<Tree<Kind, Rules...>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const char* const begin = tree.next_token(in.current()).data();
    const std::size_t first = tree.height();
    if (!matches<Rules...>(in, tree)) return false;
    tree.gather(Kind, first, begin, in.current());
    return true;
  }
};

/// The same, with the node before as its first child.
template <Syntax Kind, typename... Rules>
struct Extend : Custom<Extend<Kind, Rules...>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const char* const begin = tree.start_of_top();
    const std::size_t first = tree.height() - 1;
    if (!matches<Rules...>(in, tree)) return false;
    tree.gather(Kind, first, begin, in.current());
    return true;
  }
};

/// The one node that `Rules` make, with a place that takes in all their tokens.
template <typename... Rules>
struct Widen : Custom<Widen<Rules...>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const char* const begin = tree.next_token(in.current()).data();
    if (!matches<Rules...>(in, tree)) return false;
    tree.top().place = tree.place(begin, in.current());
    return true;
  }
};

/// Every cycle of the grammar goes through this rule, which bounds the stack.
template <typename Rule>
struct Nested : Custom<Nested<Rule>> {
  static bool run(Input& in, TreeBuilder& tree) {
    tree.descend(in.current());
    const bool matched = matches<Rule>(in, tree);
    tree.ascend();
    return matched;
  }
};

/// Operands with binary operators between them. `Middle` is what follows a question mark, up to the last operand.
template <typename Operand, typename Middle>
struct Operators : Custom<Operators<Operand, Middle>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const std::size_t first = tree.height();
    if (!matches<Operand>(in, tree)) return false;
    while (const Infix* const infix = find_infix(tree.next_token(in.current()))) {
      const char* const end = tree.next_token(in.current()).data() + infix->spelling.size();
      if (infix->level == Level::conditional) {
        const std::string_view next = tree.next_token(end);
        if (next.empty() || next[0] == ';' || next[0] == '}') break;  // It receives on a channel.
        advance(in, end);
        matches<Middle>(in, tree);
        tree.top().joiner = infix;
      } else {
        advance(in, end);
      }
      if (!matches<Operand>(in, tree)) tree.unexpected(in.current(), "an expression");
      tree.top().joiner = infix;
    }
    tree.gather_by_precedence(first);
    return true;
  }
};

/// `Rule`, with the keywords of statements reserved.
template <typename Rule>
struct InFunction : Custom<InFunction<Rule>> {
  static bool run(Input& in, TreeBuilder& tree) {
    tree.vocabulary = Vocabulary::function;
    const bool matched = matches<Rule>(in, tree);
    tree.vocabulary = Vocabulary::model;
    return matched;
  }
};

/// Matches nothing, and notes that the text is for UPPAAL 3.
struct Legacy : Custom<Legacy> {
  static bool run(Input& /*in*/, TreeBuilder& tree) { return tree.legacy = true; }
};

// Errors.

/// Gives a rule the description that `Need` reports.
template <Spelling Text, typename... Rules>
struct Called : peg::seq<Rules...> {
  static std::string expected() { return std::string(Text.view()); }
};

template <typename Rule>
struct Need : Custom<Need<Rule>> {
  static bool run(Input& in, TreeBuilder& tree) {
    if (!matches<Rule>(in, tree)) tree.unexpected(in.current(), Rule::expected());
    return true;
  }
};

/// After a syntax error in `Rules`, goes on behind the construct that they stand for.
template <typename... Rules>
struct Resuming : Custom<Resuming<Rules...>> {
  static bool run(Input& in, TreeBuilder& tree) {
    const auto start = in.iterator();
    const char* const begin = tree.next_token(in.current()).data();
    const std::size_t first = tree.height();
    const std::size_t depth = tree.depth();
    const Vocabulary vocabulary = tree.vocabulary;
    try {
      return matches<Rules...>(in, tree);
    } catch (const SyntaxError& error) {
      in.iterator() = start;
      tree.vocabulary = vocabulary;
      advance(in, tree.end_of_construct(begin, error.position));
      tree.give_up(first, depth, begin, in.current());
      return true;
    }
  }
};

}  // namespace lazyta::frontend::rules
