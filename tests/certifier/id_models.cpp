#include "certifier/id_models.hpp"

#include <fmt/format.h>

#include <array>
#include <span>

#include "oracle/dice.hpp"

namespace lazyta::certifier {
namespace {

constexpr const char* shared_code = R"(
  typedef int[1,3] id_t;
  typedef int[0,3] owner_t;
  typedef struct { bool busy; owner_t peer; } entry_t;
  owner_t lock, last, queue[3];
  int[0,3] length, count;
  bool flag[id_t], link[id_t][id_t];
  entry_t table[id_t];
  clock since[id_t], g;
  chan go[id_t];
  broadcast chan all;

  bool is_queued(id_t id) { return exists (i : int[0,2]) i < length && queue[i] == id; }
  void enqueue(id_t id) { if (!is_queued(id)) queue[length++] = id; }
  void dequeue() {
    int i = 0;
    if (length == 0) return;
    length--;
    while (i < length) { queue[i] = queue[i + 1]; i++; }
    queue[i] = 0;
  }
  void clear() { for (i : id_t) flag[i] = false; }
  void unlink(id_t id) { int i; for (i = 1; i <= 3; i++) link[id][i] = link[i][id] = false; }
  int raised() { int n = 0; for (i : id_t) if (flag[i]) n++; return n; }
  bool is_alone(id_t id) { for (i : id_t) if (i != id && flag[i]) return false; return true; }
  void raise(bool &one) { one = true; }

  owner_t first() { for (i : id_t) if (flag[i]) return i; return 0; }
  void pick_last() { for (i : id_t) if (flag[i]) lock = i; }
  void shift() { for (i : id_t) if (i < 3) flag[i] = flag[i + 1]; }
  void clear_two() { int i; for (i = 1; i < 3; i++) flag[i] = false; }
  void clear_some() { for (i : id_t) { if (!flag[i]) return; flag[i] = false; } }
  void toggle() { bool odd = false; for (i : id_t) { flag[i] = odd; odd = !odd; } }
)";

/// Labels that speak of the same data, so that a model's guards see its updates.
struct Theme {
  std::vector<const char*> guards;
  std::vector<const char*> updates;
  std::vector<const char*> flawed_guards;
  std::vector<const char*> flawed_updates;
  std::vector<const char*> goals;
};

const std::array<Theme, 5> themes{
    Theme{{"lock == 0", "lock == me", "lock != me", "lock == other", "seen == lock", "lock != 0 && since[lock] >= 1"},
          {"lock = me", "lock = 0", "lock = other", "seen = lock", "last = lock", "lock = seen", "since[me] = 0"},
          {"lock < me", "me != 2", "lock + 1 == me", "x >= me", "since[lock] >= 1"},
          {"lock = me % 3 + 1", "lock = 1", "count = me", "lock = lock > me ? lock : me", "since[1] = 0"},
          {"lock == 3", "last != 0 && last != lock", "exists (i : id_t) P(i).c && lock != i", "P(1).seen == 2"}},
    Theme{
        {"!flag[other]", "raised() < 2", "is_alone(me)", "forall (i : id_t) !flag[i]", "(sum (i : id_t) flag[i]) == 1"},
        {"flag[me] = true", "raise(flag[other])", "clear()", "flag[me] = false", "count = raised()"},
        {"first() == me", "flag[1]", "flag[4 - me]", "exists (i : id_t) i < me && flag[i]"},
        {"pick_last()", "shift()", "clear_two()", "clear_some()", "toggle()", "lock = first()"},
        {"flag[1] && !flag[3]", "count == 2", "lock == 1", "forall (i : id_t) flag[i] == P(i).b", "flag[2] && P(1).c"}},
    Theme{{"length == 0", "queue[0] == me", "is_queued(other)", "!is_queued(me)",
           "length > 1 && queue[length - 1] == me"},
          {"enqueue(me)", "enqueue(other)", "dequeue()", "last = queue[0]"},
          {"queue[0] < queue[1]", "queue[me - 1] == 0", "length == me"},
          {"enqueue(3)", "queue[length++] = me", "enqueue(4 - me)"},
          {"length == 3", "queue[0] == 2 && queue[1] == 1", "exists (i : id_t) P(i).c && queue[1] == i", "last == 3"}},
    Theme{{"link[other][me]", "!link[me][other]", "forall (i : id_t) !link[me][i]", "forall (i : id_t) !link[i][me]"},
          {"link[me][other] = forall (i : id_t) !link[me][i]", "unlink(me)", "unlink(other)"},
          {"link[1][me]", "other > me"},
          {"link[me][3] = true", "link[me][me % 3 + 1] = true"},
          {"link[1][2] && link[2][3]", "exists (i : id_t) exists (j : id_t) i != j && link[i][j] && link[j][i]"}},
    Theme{{"!table[other].busy", "table[me].peer == other", "table[me].peer != 0 && table[table[me].peer].busy"},
          {"table[me].busy = true", "table[me].peer = other", "table[me] = table[other]", "count = (count + 1) % 2"},
          {"table[me].peer >= me", "table[table[me].peer].busy"},
          {"table[2].busy = true", "table[me].peer = 2", "count++"},
          {"table[1].peer == 2 && table[2].busy", "forall (i : id_t) table[i].busy && table[i].peer != i"}}};

class IdModelMaker {
 public:
  explicit IdModelMaker(std::uint64_t seed) : dice_(seed), theme_(themes[seed % themes.size()]) {}

  IdModel make(bool flawed) {
    const int edge_count = dice_.between(3, 5);
    const int flaw = flawed ? dice_.below(edge_count) : -1;
    std::vector<std::string> edges(edge_count);
    for (int index = 0; index < edge_count; ++index) edges[index] = edge(index, index == flaw);
    const char* const invariant = dice_.one_of({"", "{ x <= 1 }", "{ x <= 2 }"});
    const char* const instant = dice_.one_of({"", "", "urgent b;", "commit c;", "urgent a, c;"});
    const std::string text = fmt::format(
        "{}\nprocess P(const id_t me) {{\n  clock x; owner_t seen;\n  state a, b {}, c; {} init a;\n  trans\n    "
        "{};\n}}\n"
        "system P;\n",
        shared_code, invariant, instant, fmt::join(edges, ",\n    "));
    return {text, formulas()};
  }

 private:
  std::string any(std::span<const char* const> choices) { return choices[dice_.below(choices.size())]; }

  /// The first three make a cycle.
  std::string edge(int index, bool flawed) {
    const int source = index < 3 ? index : dice_.below(3);
    const int target = index < 3 ? (index + 1) % 3 : dice_.below(3);
    std::string guard = dice_.percent(index == 0 ? 20 : 50) ? any(theme_.guards) : "true";
    std::string update = any(theme_.updates);
    if (flawed && dice_.percent(50))
      guard = any(theme_.flawed_guards);
    else if (flawed)
      update = any(theme_.flawed_updates);
    const char* const timing = dice_.one_of({"", "", "", " && x >= 1", " && x < 1", " && g <= 1"});
    const char* const reset = dice_.one_of({"", ", x = 0", ", x = 0", ", g = 0"});
    const char* const sync = index == 0  ? dice_.one_of({"", "", "sync all!;", "sync go[other]!;"})
                             : index < 3 ? ""
                                         : dice_.one_of({"", "sync all?;", "sync all!;", "sync go[me]?;"});
    const std::string labels = fmt::format("guard ({}){}; {} assign {}{};", guard, timing, sync, update, reset);
    return fmt::format("{} -> {} {{ {}{} }}", "abc"[source], "abc"[target],
                       labels.find("other") == std::string::npos ? "" : "select other : id_t; ", labels);
  }

  std::vector<std::string> formulas() {
    std::vector<std::string> all{"A[] not deadlock", "E<> P(1).c && P(2).b && P(2).x > 1", "P(3).b --> P(3).a",
                                 "A<> exists (i : id_t) P(i).c", "sup { P(2).b } : P(2).x, count"};
    for (const char* const goal : theme_.goals) all.push_back(fmt::format("E<> {}", goal));
    all.push_back(fmt::format("E[] not ({})", any(theme_.goals)));
    return all;
  }

  oracle::Dice dice_;
  const Theme& theme_;
};

}  // namespace

IdModel random_id_model(std::uint64_t seed, bool flawed) { return IdModelMaker(seed).make(flawed); }

}  // namespace lazyta::certifier
