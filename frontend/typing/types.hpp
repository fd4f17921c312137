// The types of models, and how their values lie in cells.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/network/expression.hpp"

namespace lazyta::frontend {

struct Record;

struct Type {
  /// Bits, so that a type can list the kinds that it holds.
  enum Kind : std::uint16_t {
    none = 0,
    integer = 1,
    boolean = 2,
    real = 4,  ///< A double or a hybrid clock. It takes two cells.
    string = 8,
    clock = 16,
    channel = 32,
    array = 64,
    record = 128,
    clock_term = 256,  ///< Only of values: a clock or a difference of two, plus an integer.
  };
  static constexpr unsigned integral = integer | boolean;
  static constexpr unsigned aggregate = array | record;
  static constexpr unsigned stateless = real | string;  ///< Never part of the state.
  static constexpr unsigned numeric = integral | real | clock | clock_term;

  [[nodiscard]] bool is(unsigned kinds) const { return (kind & kinds) != 0; }
  [[nodiscard]] bool holds(unsigned kinds) const { return ((kind | inside) & kinds) != 0; }
  /// How many values an integer has, or how many elements an array.
  [[nodiscard]] std::int64_t count() const { return std::int64_t{max} - min + 1; }

  Kind kind = none;
  std::int32_t min = 0;  ///< The range of an integer, or of an array's index.
  std::int32_t max = 0;
  std::uint32_t named = no_type;  ///< That range in `Network::named_types`.
  bool ranged = false;            ///< The range was written, and is not the default.
  bool constant = false;
  bool meta = false;
  bool urgent = false;
  bool broadcast = false;
  bool hybrid = false;       ///< It is a hybrid clock, or holds one.
  std::uint16_t inside = 0;  ///< The kinds of an aggregate's parts, at any depth.
  std::uint32_t depth = 0;
  std::uint32_t size = 1;  ///< In cells.
  const Type* element = nullptr;
  const Record* fields = nullptr;
};

struct Record {
  struct Field {
    std::string_view name;
    const Type* type;
    std::uint32_t offset;
  };
  std::vector<Field> list;
  std::unordered_map<std::string_view, std::size_t> index;
};

namespace types {
inline constexpr Type none{};
inline constexpr Type integer{.kind = Type::integer, .min = -32768, .max = 32767};
inline constexpr Type any_integer{.kind = Type::integer, .min = INT32_MIN, .max = INT32_MAX};
inline constexpr Type boolean{.kind = Type::boolean, .min = 0, .max = 1, .ranged = true};
inline constexpr Type real{.kind = Type::real, .size = 2};
inline constexpr Type hybrid_clock{.kind = Type::real, .hybrid = true, .size = 2};
inline constexpr Type string{.kind = Type::string};
inline constexpr Type clock{.kind = Type::clock};
inline constexpr Type channel{.kind = Type::channel};
inline constexpr Type clock_term{.kind = Type::clock_term};
}  // namespace types

/// "an integer", "a record".
[[nodiscard]] std::string_view describe(const Type& type);

/// How closely two types must agree. Ranges never matter: each store is checked against its own cell.
enum class Match : std::uint8_t {
  layout,     ///< Cell for cell, as a copy needs.
  reference,  ///< Also the same indices.
  loose,      ///< The same, but a clock, a hybrid clock and a double may stand for one another.
};
[[nodiscard]] bool compatible(const Type& left, const Type& right, Match match);

/// Calls `visit(type, offset)` for each part of `type` that is no array and no record.
template <typename Visit>
void for_each_cell(const Type& type, Visit&& visit, std::uint32_t offset = 0) {
  if (type.is(Type::array)) {
    for (std::uint32_t i = 0; i < type.size; i += type.element->size) for_each_cell(*type.element, visit, offset + i);
  } else if (type.is(Type::record)) {
    for (const Record::Field& field : type.fields->list) for_each_cell(*field.type, visit, offset + field.offset);
  } else {
    visit(type, offset);
  }
}

}  // namespace lazyta::frontend
