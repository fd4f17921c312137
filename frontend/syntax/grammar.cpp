// The grammar of declarations, labels, XTA files and queries, for every version of UPPAAL at once.
#include "frontend/syntax/rules.hpp"

namespace lazyta::frontend {
namespace rules {
namespace {

using peg::at;
using peg::not_at;
using peg::opt;
using peg::seq;
using peg::sor;
using peg::star;

template <Spelling Text>
using Then = Need<Sign<Text>>;
template <typename Rule>
using Kept = Leaf<Syntax::name, Rule>;
template <typename Rule>
using Commas = seq<Need<Rule>, star<Sign<",">, Need<Rule>>>;
template <typename Rule>
using OptionalCommas = opt<Rule, star<Sign<",">, Need<Rule>>>;
template <typename... Rules>
using List = Tree<Syntax::list, Rules...>;
using Absent = Tree<Syntax::absent, peg::success>;

using Plain = Identifier<false>;
struct Name : Called<"a name", Kept<Plain>> {};
struct End : Called<"end of file", Token<peg::eof>> {};
struct Becomes : Called<"'='", not_at<Sign<"==">>, sor<Sign<"=">, Sign<":=">>> {};
struct Colon : Called<"':'", not_at<Sign<":=">>, Sign<":">> {};
struct String : Called<"a string", Token<peg::one<'"'>, peg::until<peg::one<'"'>>>> {};
struct AnyToken : Token<not_at<Sign<"/*">>, sor<Identifier<true>, String, peg::any>> {};
struct Parenthesised
    : Nested<
          seq<Sign<"(">, star<sor<Parenthesised, seq<not_at<Token<peg::one<'(', ')', ';'>>>, AnyToken>>>, Sign<")">>> {
};
/// Whether `Rules` match further on.
template <typename... Rules>
using Later = at<peg::until<seq<Rules...>, AnyToken>>;

// Expressions.

struct Expression;
struct Operand;
struct Type;

struct Digits : peg::plus<peg::digit> {};
struct Exponent : seq<peg::one<'e', 'E'>, opt<peg::one<'+', '-'>>, Digits> {};
struct Decimal : Token<Digits, sor<seq<peg::one<'.'>, star<peg::digit>, opt<Exponent>>, Exponent>> {};
struct Step : sor<Sign<"++">, seq<not_at<Sign<"-->">>, Sign<"--">>> {};

struct Binding : Called<"a name", Tree<Syntax::binding, Name, Need<Colon>, Need<Type>>> {};
// UPPAAL reads `f(, a)` as `f(a)`.
struct Arguments : seq<Sign<"(">, sor<seq<Sign<",">, Commas<Expression>>, OptionalCommas<Expression>>, Then<")">> {};
using Quantifiers = Word<"forall", "exists", "sum", "foreach">;
struct Quantifier : seq<at<Quantifiers, Sign<"(">, Plain, Colon>,
                        Tree<Syntax::quantifier, Kept<Quantifiers>, Sign<"(">, Binding, Then<")">, Need<Expression>>> {
};
struct AtSpawn : at<Word<"spawn">, Plain, Sign<"(">> {};
struct Primary : sor<Quantifier, Tree<Syntax::spawn, AtSpawn, Word<"spawn">, Name, Arguments>, Name,
                     Leaf<Syntax::decimal, Decimal>, Leaf<Syntax::integer, Token<Digits>>, Leaf<Syntax::string, String>,
                     Widen<Sign<"(">, Need<Expression>, Then<")">>> {};
struct MemberName : Called<"a name", Kept<Identifier<true>>> {};
struct Subscript : Extend<Syntax::index, Sign<"[">, Need<Expression>, Then<"]">> {};
struct Member : Extend<Syntax::member, Sign<".">, Need<MemberName>> {};
struct Suffix : seq<at<Token<peg::one<'[', '.', '(', '+', '-', '\''>>>,
                    sor<Subscript, Member, Extend<Syntax::call, Arguments>, Extend<Syntax::postfix, Kept<Step>>,
                        Extend<Syntax::rate, Sign<"'">>>> {};
struct Prefix : Kept<sor<Step, Sign<"!">, Word<"not">, Sign<"-">, Sign<"+">>> {};
struct Operand
    : Called<"an expression", Nested<sor<seq<Primary, star<Suffix>>, Tree<Syntax::prefix, Prefix, Need<Operand>>>>> {};
struct Middle : Nested<seq<Need<Expression>, Then<":">>> {};
struct Expression : Called<"an expression", Operators<Operand, Middle>> {};
struct Expressions : List<OptionalCommas<Expression>> {};
struct SomeExpressions : List<Commas<Expression>> {};

// Types and variables.

struct Declarator;
struct Initialiser;

struct Qualifier : Kept<sor<Word<"const", "urgent">,
                            seq<at<Word<"broadcast", "meta", "hybrid">, Identifier<true>>, Identifier<true>>>> {};
struct AtRange : at<Word<"int">, Sign<"[">> {};
struct AtScalar : at<Word<"scalar">, Sign<"[">> {};
struct Fields : Called<"a field", Tree<Syntax::variables, Type, Commas<Declarator>, Then<";">>> {};
struct BaseType
    : Called<"a type", sor<Tree<Syntax::range, AtRange, Word<"int">, Sign<"[">, Need<Expression>, Then<",">,
                                Need<Expression>, Then<"]">>,
                           Tree<Syntax::scalar, AtScalar, Word<"scalar">, Sign<"[">, Need<Expression>, Then<"]">>,
                           Tree<Syntax::record, Word<"struct">, Then<"{">, Need<Fields>, star<Fields>, Then<"}">>,
                           Kept<Word<"int", "bool", "clock", "chan", "void">>, Name>> {};
struct Type : Called<"a type", Nested<Tree<Syntax::type, sor<seq<peg::plus<Qualifier>, Need<BaseType>>, BaseType>>>> {};
struct AtTypeKeyword : at<sor<Word<"int", "bool", "clock", "chan", "void", "struct", "const", "urgent">, AtScalar>> {};

struct AtQualifier
    : at<Word<"broadcast", "meta", "hybrid">, not_at<Word<"and", "or", "xor", "imply">>, Identifier<true>> {};
struct Size : Called<"an array size", sor<seq<sor<AtTypeKeyword, AtQualifier>, Type>, Expression>> {};
struct Dimensions : List<star<Sign<"[">, Need<Size>, Then<"]">>> {};
struct FieldInitialiser
    : Called<"an initialiser",
             sor<Tree<Syntax::designated, at<Plain, Colon>, Name, Colon, Need<Initialiser>>, Initialiser>> {};
struct Initialiser
    : Called<"an initialiser",
             sor<Expression, Nested<Tree<Syntax::braces, Sign<"{">, Commas<FieldInitialiser>, Then<"}">>>>> {};
struct Declarator : Called<"a name", Tree<Syntax::declarator, Name, Dimensions>> {};
struct Variable : Called<"a name", Tree<Syntax::declarator, Name, Dimensions, opt<Becomes, Need<Initialiser>>>> {};
struct Variables : Extend<Syntax::variables, Commas<Variable>, Then<";">> {};
struct TypeNames : Tree<Syntax::type_names, Word<"typedef">, Need<Type>, Commas<Declarator>, Then<";">> {};

// `const N 5, M N + 1;` has no type, where `const T n = 5;` and `const T f()` have one.
struct AtTypedConstant
    : at<Plain, Plain, sor<Sign<"(">, Becomes, seq<Sign<"[">, peg::until<Becomes, not_at<Sign<";">>, AnyToken>>>> {};
struct UntypedConst : Tree<Syntax::type, Kept<Word<"const">>, Legacy> {};
struct UntypedConstant : Called<"a name", Tree<Syntax::declarator, Name, Dimensions, opt<Becomes>, Need<Initialiser>>> {
};
struct UntypedConstants
    : Tree<Syntax::variables, at<Word<"const">, not_at<sor<AtTypedConstant, AtScalar, Word<"meta">>>, Plain>,
           UntypedConst, Commas<UntypedConstant>, Then<";">> {};

// UPPAAL 3 writes `const a, b; clock x, y`.
struct AtBareName : at<not_at<AtScalar>, Plain, not_at<sor<Plain, Sign<"&">, AtTypeKeyword>>> {};
struct ParameterType : sor<seq<at<Word<"const">, AtBareName>, UntypedConst>, seq<AtBareName, Absent>, Type> {};
struct Parameter
    : Called<"a parameter", Tree<Syntax::parameter, ParameterType, sor<Kept<Sign<"&">>, Absent>, Need<Declarator>>> {};
struct Parameters
    : List<opt<Parameter, star<sor<seq<Sign<",">, Need<Parameter>>, seq<Sign<";">, Legacy, opt<Parameter>>>>>> {};
struct Signature : Called<"'('", Sign<"(">, Parameters, Then<")">> {};

// Functions.

struct Statement;

struct LocalDeclaration
    : sor<TypeNames, seq<sor<AtTypeKeyword, at<not_at<AtSpawn>, Plain, Identifier<true>, not_at<Sign<"(">>>>,
                         not_at<Plain, Word<"and", "or", "xor", "imply">>, Type, Variables>> {};
// A model for UPPAAL 4.0 may have its own `assert`, so a plain call or an assignment is left to name resolution.
struct AtUseOfName : at<sor<seq<sor<Parenthesised, Step>, Token<peg::one<';', ','>>>,
                            Token<peg::one<'+', '-', '!'>, peg::one<'='>>, Word<"and", "or", "imply">>> {};
struct AtOperand : at<sor<Identifier<true>, Token<sor<peg::digit, peg::one<'(', '!', '+', '-', '"'>>>>> {};
struct Assertion : Tree<Syntax::assertion, at<Word<"assert">, AtOperand, not_at<AtUseOfName>>, Word<"assert">,
                        Need<Expression>, Then<";">> {};
struct BlockItem : Called<"a statement", sor<Assertion, LocalDeclaration, Statement>> {};
struct Block
    : Called<"'{'",
             Tree<Syntax::block, Sign<"{">, star<not_at<sor<Sign<"}">, End>>, Resuming<Need<BlockItem>>>, Then<"}">>> {
};
struct Test : seq<Then<"(">, SomeExpressions, Then<")">> {};
struct Guarded : seq<Word<"if">, Test, Need<Statement>> {};
struct Branch : Tree<Syntax::branch, Guarded, star<Word<"else">, Guarded>, opt<Word<"else">, Need<Statement>>> {};
struct RangeLoop : Tree<Syntax::range_loop, at<Word<"for">, Sign<"(">, Plain, Colon>, Word<"for">, Sign<"(">, Binding,
                        Then<")">, Need<Statement>> {};
struct ForLoop : Tree<Syntax::for_loop, Word<"for">, Then<"(">, Expressions, Then<";">, Expressions, Then<";">,
                      Expressions, Then<")">, Need<Statement>> {};
struct Statement
    : Called<
          "a statement",
          Nested<sor<Block, Branch, RangeLoop, ForLoop, Tree<Syntax::while_loop, Word<"while">, Test, Need<Statement>>,
                     Tree<Syntax::do_loop, Word<"do">, Need<Statement>, Need<Word<"while">>, Test, Then<";">>,
                     Tree<Syntax::leave, Word<"return">, opt<Expression>, Then<";">>, Assertion, List<Sign<";">>,
                     List<Expression, star<Sign<",">, Need<Expression>>, Then<";">>>>> {};

struct Function : Extend<Syntax::function, at<Plain, Sign<"(">>, Name, Signature, InFunction<Need<Block>>> {};
struct Imported : Called<"a function",
                         Tree<Syntax::imported, not_at<Sign<"}">>, sor<seq<at<Plain, Becomes>, Name, Becomes>, Absent>,
                              Need<Type>, Need<Name>, Need<Signature>>> {};
struct Import : List<at<Word<"import">, String>, Word<"import">, String,
                     sor<seq<Sign<"{">, star<Imported, Then<";">>, Then<"}">>, Need<Imported>>> {};
struct AtStatement : at<Word<"do", "else", "for", "if", "return", "while">> {};
struct Declaration
    : sor<Sign<";">, TypeNames, UntypedConstants, Import, seq<not_at<AtStatement>, Type, sor<Function, Variables>>> {};

// Templates in XTA.

struct Conjuncts : List<Need<Expression>, star<Sign<",">, Legacy, Need<Expression>>> {};
struct Bindings : List<Commas<Binding>> {};
struct Direction : Called<"'!' or '?'", sor<Kept<sor<Sign<"!">, Sign<"?">>>, seq<at<sor<Sign<";">, End>>, Absent>>> {};
struct Sync : Tree<Syntax::sync, Need<Expression>, Need<Direction>> {};
template <Spelling Keyword, typename Content>
using Label = Tree<Syntax::label, Kept<Word<Keyword>>, Content, Then<";">>;
struct Labels : star<Resuming<sor<Label<"select", Bindings>, Label<"guard", Conjuncts>, Label<"sync", Sync>,
                                  Label<"assign", SomeExpressions>, Label<"probability", SomeExpressions>>>> {};
struct Arrow : Called<"'->'", sor<Sign<"->">, Sign<"-u->">>> {};
struct Edge : Called<"an edge", Tree<Syntax::edge, sor<seq<at<Arrow>, Absent>, Name>, Need<Arrow>, Need<Name>,
                                     Then<"{">, Labels, Then<"}">>> {};
struct ExponentialRate : Tree<Syntax::absent, Sign<";">, Need<Expression>, opt<Colon, Need<Expression>>> {};
struct Location
    : Called<"a location",
             Tree<Syntax::location, Name,
                  opt<Sign<"{">, opt<not_at<sor<Sign<";">, Sign<"}">>>, Conjuncts>, opt<ExponentialRate>, Then<"}">>>> {
};
struct Automaton
    : seq<Word<"state">, Commas<Location>, Then<";">,
          star<Tree<Syntax::marks, Kept<Word<"branchpoint", "commit", "urgent", "init">>, Commas<Name>, Then<";">>>,
          opt<Word<"trans">, Commas<Edge>, Then<";">>> {};
struct LocalItem : Called<"a declaration or 'state'", Declaration> {};
struct Process
    : Tree<Syntax::process, Word<"process">, Need<Name>, sor<Signature, List<Legacy>>, Then<"{">,
           List<star<not_at<sor<Word<"state", "init", "trans", "commit">, Sign<"}">, End>>, Resuming<Need<LocalItem>>>>,
           opt<Automaton>, Then<"}">> {};

// The system.

template <typename Rule>
using Ranked = seq<Need<Rule>, star<sor<Sign<",">, Kept<Sign<"<">>>, Need<Rule>>, Then<";">>;
struct RankedChannel : Called<"a channel", Name, star<sor<Subscript, Member>>> {};
struct Priorities : Tree<Syntax::priorities, at<Word<"chan">, Word<"priority">, Plain>, Word<"chan">, Word<"priority">,
                         Ranked<RankedChannel>> {};
struct ArgumentList : Called<"'('", List<Arguments>> {};
struct Instantiation
    : Tree<Syntax::instantiation, at<Plain, sor<Becomes, Sign<"(">>>, Name, sor<Signature, List<peg::success>>,
           opt<at<Sign<":=">>, Legacy>, Need<Becomes>, Need<Name>, Need<ArgumentList>, Then<";">> {};
using Hooks = Word<"before_update", "after_update">;
struct UpdateHook
    : Tree<Syntax::update_hook, at<Hooks, Sign<"{">>, Kept<Hooks>, Sign<"{">, Expressions, opt<Sign<";">>, Then<"}">> {
};
struct Dynamic
    : Tree<Syntax::dynamic, at<Word<"dynamic">, Plain, Sign<"(">>, Word<"dynamic">, Name, Signature, Then<";">> {};
struct Braced : Nested<seq<Sign<"{">, star<sor<Braced, seq<not_at<Sign<"}">>, AnyToken>>>, Then<"}">>> {};
// `IO P { a?, b! }` matters only to refinement checking.
struct Interface : seq<Word<"IO">, Plain, opt<Parenthesised>, Braced> {};
struct System : seq<Tree<Syntax::system, Word<"system">, Ranked<Name>>, star<Interface>> {};
struct GlobalItem
    : Called<
          "a declaration",
          sor<Process, System, Priorities, UpdateHook, Dynamic, Instantiation, seq<Word<"progress", "gantt">, Braced>,
              Tree<Syntax::embedded_query, Word<"query">, Leaf<Syntax::string, Braced>>, Declaration>> {};
struct Declarations : List<star<not_at<End>, Resuming<Need<GlobalItem>>>> {};

// Queries.

template <Syntax Kind, typename... Rules>
using Recognised = Tree<Kind, at<Rules...>, star<peg::any>>;
struct HasLeadsTo : Later<Sign<"-->">> {};
struct Foreign
    : sor<Recognised<Syntax::game,
                     sor<seq<Word<"control">, Colon>, seq<Sign<"{">, Later<Word<"control">>>,
                         seq<Word<"E">, Sign<"<">, Sign<">">, Word<"control">, Colon>,
                         seq<Word<"control">, Sign<"[">, Later<Sign<"]">, Colon>>,
                         Later<sor<seq<Word<"control">, Colon, Word<"A", "E">>, seq<Word<"control_t">, Sign<"*">>>>>>,
          Recognised<Syntax::refinement,
                     Word<"refinement", "consistency", "specification", "implementation", "simulation">, Colon>,
          Recognised<Syntax::robust, sor<Sign<"A[]*">, Sign<"E<>*">>>,
          Recognised<Syntax::strategy, sor<seq<Word<"strategy">, Plain, Becomes>, Later<Word<"under">, Plain, End>>>,
          seq<not_at<HasLeadsTo>,
              sor<Recognised<Syntax::strategy,
                             Word<"strategy", "saveStrategy", "loadStrategy", "minE", "maxE", "minPr", "maxPr">>,
                  Recognised<Syntax::game, Word<"A">, Sign<"[">, not_at<Sign<"]">>, Later<Word<"U", "W">>>,
                  Recognised<Syntax::statistical, sor<Word<"Pr", "Pmax", "simulate">,
                                                      seq<Word<"E">, Sign<"[">, Later<Sign<"<=">>, not_at<Sign<"]">>>>>,
                  Recognised<Syntax::scenario, Word<"sat">, Colon>>>> {};
struct PathQuery
    : Tree<Syntax::path_query, at<Word<"E", "A">, sor<seq<Sign<"<">, Sign<">">>, seq<Sign<"[">, Sign<"]">>>>,
           Kept<Word<"E", "A">>, Kept<Token<peg::any>>, Token<peg::any>, Need<Expression>> {};
using Extrema = Word<"sup", "inf", "bounds">;
struct Extremum : Tree<Syntax::extremum, at<Extrema, sor<Sign<"{">, Colon>>, Kept<Extrema>,
                       sor<seq<Sign<"{">, Need<Expression>, Then<"}">>, Absent>, Need<Colon>, SomeExpressions> {};
struct LeadsTo : Tree<Syntax::leads_to, HasLeadsTo, Need<Expression>, Then<"-->">, Need<Expression>> {};
struct Query : sor<Foreign, PathQuery, Extremum, LeadsTo, Recognised<Syntax::not_a_query, peg::success>> {};

template <typename Rule>
void parse_whole(Input& in, TreeBuilder& tree) {
  matches<Rule, Need<End>>(in, tree);
}

}  // namespace
}  // namespace rules

Parsed parse_text(const std::vector<Text>& texts, std::uint32_t text, Grammar grammar, Faults& faults, Watch& watch,
                  std::uint64_t earlier_nodes) {
  const std::string& content = texts[text].content;
  rules::Input in(content.data(), content.size(), "");
  TreeBuilder tree(content, text, faults, watch);
  if (grammar == Grammar::query) tree.vocabulary = Vocabulary::query;
  tree.nodes = earlier_nodes;
  try {
    switch (grammar) {
      case Grammar::declarations: rules::parse_whole<rules::Declarations>(in, tree); break;
      case Grammar::parameters: rules::parse_whole<rules::Parameters>(in, tree); break;
      case Grammar::select: rules::parse_whole<rules::Bindings>(in, tree); break;
      case Grammar::expressions: rules::parse_whole<rules::SomeExpressions>(in, tree); break;
      case Grammar::sync: rules::parse_whole<rules::Sync>(in, tree); break;
      case Grammar::query: rules::parse_whole<rules::Query>(in, tree); break;
    }
  } catch (const SyntaxError&) {
    tree.give_up(0, 0, in.begin(), in.end());
  }
  return {std::move(tree.top()), tree.legacy, tree.nodes};
}

}  // namespace lazyta::frontend
