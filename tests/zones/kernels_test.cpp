// Each kernel against plain scalar code on exact zones, for every width and every instruction set that this processor
// runs.
#include "zones/kernels.hpp"

#include "zones/lu_bounds.hpp"
#include "zones/profile.hpp"
#include "zones/random_zones.hpp"

namespace lazyta::zones {
namespace {

using Bytes = std::vector<std::byte>;
using ByClock = std::vector<std::int32_t>;

/// Static bounds, and the axes that go with them.
struct Shape {
  Shape(ByClock lower_bounds, ByClock upper_bounds, Width entry_width, bool square)
      : lower(std::move(lower_bounds)), upper(std::move(upper_bounds)), width(entry_width) {
    for (ClockId clock = 0; clock < lower.size(); ++clock) {
      if (lower[clock] >= 0 || (square && upper[clock] >= 0)) {
        row_clocks.push_back(clock);
        row_bounds.push_back(lower[clock]);
      }
      if (upper[clock] >= 0 || (square && lower[clock] >= 0)) {
        column_clocks.push_back(clock);
        column_bounds.push_back(upper[clock]);
      }
    }
    column_bounds.resize(padded(column_bounds.size()));
  }

  /// Symmetry lists a target's clocks in any order. Clock 0 stays first.
  void shuffle(Dice& dice, bool square) {
    for (std::size_t index = 2; index < std::max(row_clocks.size(), column_clocks.size()); ++index) {
      const int other = dice.between(1, static_cast<int>(index));
      if (index < row_clocks.size() && (square || dice.flip())) {
        std::swap(row_clocks[index], row_clocks[other]);
        std::swap(row_bounds[index], row_bounds[other]);
      }
      if (index < column_clocks.size()) {
        std::swap(column_clocks[index], column_clocks[other]);
        std::swap(column_bounds[index], column_bounds[other]);
      }
    }
  }

  [[nodiscard]] Axis rows() const {
    return {static_cast<std::uint32_t>(row_clocks.size()), row_clocks.data(), row_bounds.data()};
  }
  [[nodiscard]] Axis columns() const {
    return {static_cast<std::uint32_t>(column_clocks.size()), column_clocks.data(), column_bounds.data()};
  }
  [[nodiscard]] Matrix matrix(const Bytes& bytes) const { return {bytes.data(), rows().size, columns().size, width}; }
  [[nodiscard]] Bytes buffer() const { return Bytes(matrix({}).capacity(), std::byte{0x55}); }
  [[nodiscard]] Bytes profile(const Dbm& zone) const {
    Bytes bytes = buffer();
    write_profile(zone, rows(), columns(), width, bytes.data());
    bytes.resize(matrix(bytes).bytes());
    return bytes;
  }

  ByClock lower;
  ByClock upper;
  Width width;
  std::vector<ClockId> row_clocks;
  std::vector<ClockId> column_clocks;
  ByClock row_bounds;
  ByClock column_bounds;
};

struct Setting {
  explicit Setting(Dice& dice, bool for_dbms = false)
      : width(std::array{Width::narrow, Width::medium, Width::wide}[dice.between(0, 2)]),
        dimension(dice.between(2, for_dbms && width == Width::narrow ? 7
                                  : dice.flip()                      ? 5
                                                                     : 20)) {
    const int limit = width == Width::narrow ? 62 : width == Width::medium ? 16382 : (1 << 30) - 2;
    largest = dice.flip() ? 3 : for_dbms ? limit / 2 / (dimension + 3) : limit;
  }

  ByClock bounds(Dice& dice, const ByClock& at_most_these = {}) const {
    ByClock drawn(dimension);
    for (int clock = 1; clock < dimension; ++clock) {
      const int most = at_most_these.empty() ? largest : at_most_these[clock];
      drawn[clock] = dice.between(0, 4) == 0 ? -1 : dice.flip() ? most : dice.between(-1, most);
    }
    return drawn;
  }

  Width width;
  int dimension;
  int largest = 0;
};

/// The test of Herbreteau, Srivathsan and Walukiewicz, as printed.
bool scalar_alu_included(const Dbm& z, const Dbm& w, const ByClock& lower, const ByClock& upper) {
  for (ClockId x = 0; x < z.dimension(); ++x) {
    for (ClockId y = 0; y < z.dimension(); ++y) {
      if (x == y || upper[x] < 0 || lower[y] < 0) continue;
      if (z.at(0, x) >= at_most(-upper[x]) && w.at(y, x) < z.at(y, x) &&
          plus(w.at(y, x), below(-lower[y])) < z.at(0, x))
        return false;
    }
  }
  return true;
}

Dbm scalar_extra_lu(const Dbm& zone, const ByClock& lower, const ByClock& upper) {
  Conjunction kept;
  for (const auto& [y, x, bound] : zone.constraints()) {
    const bool x_above_upper = upper[x] < 0 || -constant_of(zone.at(0, x)) > upper[x];
    if (y == 0 && x_above_upper) {
      if (upper[x] >= 0) kept.push_back({0, x, below(-upper[x])});
    } else if (y == 0 || !(x_above_upper || constant_of(bound) > lower[y] || -constant_of(zone.at(0, y)) > lower[y])) {
      kept.push_back({y, x, bound});
    }
  }
  return Dbm::of(zone.dimension(), kept);
}

/// A random step, applied to an exact zone and written down for a kernel.
struct Move {
  Move(Dice& dice, const Setting& setting, const Shape& from, const Dbm& zone, bool square)
      : result(zone), delay(dice.flip()) {
    for (int atoms = dice.between(0, 3); atoms > 0; --atoms) {
      const ClockId clock = dice.between(1, setting.dimension - 1);
      const bool upper = dice.flip();
      const int most = upper ? from.upper[clock] : from.lower[clock];
      if (Dbm cut = result; most >= 0 && cut.constrain(dice.atom(clock, upper, most))) result = cut;
    }
    ByClock lower = setting.bounds(dice, from.lower);
    ByClock upper = setting.bounds(dice, from.upper);
    std::vector<bool> assigned(setting.dimension);
    for (int count = dice.between(0, 2); count > 0; --count) {
      const ClockId clock = dice.between(1, setting.dimension - 1);
      assigned[clock] = true;
      result.assign(clock, dice.flip() ? 0 : dice.between(0, setting.largest));
      lower[clock] = dice.between(-1, setting.largest);
      upper[clock] = dice.between(-1, setting.largest);
    }
    to.emplace(lower, upper, setting.width, square);
    if (dice.flip()) to->shuffle(dice, square);

    const auto position = [&](const std::vector<ClockId>& clocks, ClockId clock) {
      return assigned[clock] ? Transform::assigned
                             : static_cast<std::int32_t>(std::ranges::find(clocks, clock) - clocks.begin());
    };
    for (const ClockId y : to->row_clocks) {
      source_rows.push_back(position(from.row_clocks, y));
      ub.push_back(std::min<Bound>(result.at(y, 0), square ? unbounded : ceiling(at_most(0), lower[y])));
    }
    for (const ClockId x : to->column_clocks) {
      source_columns.push_back(position(from.column_clocks, x));
      lb.push_back(square || result.at(0, x) >= at_most(-upper[x]) ? result.at(0, x) : beyond);
    }
    source_columns.resize(padded(lb.size()), Transform::assigned);
    lb.resize(padded(lb.size()));
    if (delay) result.delay();
  }

  [[nodiscard]] Transform transform() const {
    return {to->rows().size, to->columns().size, source_rows.data(),    source_columns.data(),
            ub.data(),       lb.data(),          to->row_bounds.data(), delay};
  }

  Dbm result;
  bool delay;
  std::optional<Shape> to;
  ByClock source_rows;
  ByClock source_columns;
  ByClock ub;
  ByClock lb;
};

/// Half of the time a zone near `zone`, since unrelated ones are rarely comparable.
Dbm partner(Dice& dice, const Setting& setting, const Dbm& zone) {
  if (dice.flip()) return dice.zone(setting.dimension, setting.largest);
  Dbm near = zone;
  near.delay();
  if (Dbm cut = near; cut.constrain(dice.atom(dice.between(1, setting.dimension - 1), dice.flip(), setting.largest)))
    near = cut;
  return near;
}

Bytes packed_dbm(const Dbm& zone, const Shape& shape) {
  Bytes bytes(shape.matrix({}).bytes());
  const auto size = static_cast<std::size_t>(shape.width);
  std::size_t offset = 0;
  for (const ClockId y : shape.row_clocks) {
    for (const ClockId x : shape.column_clocks) {
      const Bound entry = std::min(zone.at(y, x), (Bound{1} << (8 * size - 1)) - 1);
      std::memcpy(&bytes[std::exchange(offset, offset + size)], &entry, size);
    }
  }
  return bytes;
}

TEST(Kernels, ProfilesCompareAsTheirZonesDoUnderAlu) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape shape(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    const Dbm z = dice.zone(setting.dimension, setting.largest);
    const Dbm w = partner(dice, setting, z);
    const Bytes first = shape.profile(z);
    const Bytes second = shape.profile(w);
    for (const Kernels& kernels : supported_kernels(setting.width)) {
      const Inclusion inclusion = kernels.compare(first.data(), second.data(), first.size());
      RC_ASSERT(inclusion.inside == scalar_alu_included(z, w, shape.lower, shape.upper));
      RC_ASSERT(inclusion.around == scalar_alu_included(w, z, shape.lower, shape.upper));
      const Sketch lost = kernels.sketch(first.data(), first.size()) & ~kernels.sketch(second.data(), second.size());
      RC_ASSERT(!inclusion.inside || lost == 0U);
    }
  });
}

TEST(Kernels, ASketchTellsAPointFromItsFuture) {
  for (const Width width : {Width::narrow, Width::medium, Width::wide}) {
    const Shape shape({0, 3, 3}, {0, 3, 3}, width, false);
    Dbm zone = Dbm::origin(3);
    const Bytes point = shape.profile(zone);
    zone.delay();
    const Bytes future = shape.profile(zone);
    for (const Kernels& kernels : supported_kernels(width)) {
      EXPECT_EQ(kernels.sketch(point.data(), point.size()), 0U) << kernels.target;
      EXPECT_EQ(kernels.sketch(future.data(), future.size()), 1U << 3 | 1U << 6) << kernels.target;
    }
  }
}

TEST(Kernels, SiftAnyNumberOfRecords) {
  for_all_seeds([](Dice& dice) {
    const auto bits = [&] { return static_cast<Sketch>(dice.between(0, 15)) << 28 | dice.between(0, 3); };
    const Sieve sieve{.all_of = bits(), .none_of = bits()};
    std::vector<std::uint32_t> words(std::size_t{3} * dice.between(0, Sieve::most_records));
    std::ranges::generate(words, bits);
    std::uint64_t passing = 0;
    for (std::size_t record = 0; 3 * record < words.size(); ++record)
      passing |= std::uint64_t{sieve.passes(words[3 * record + 2])} << record;
    for (const Kernels& kernels : supported_kernels(Width::narrow))
      RC_ASSERT(kernels.sift(words.data(), words.size() / 3, sieve) == passing);
  });
}

TEST(Kernels, TheAluTestOnProfilesHoldsForAllSmallerBounds) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape shape(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    const ByClock lower = setting.bounds(dice, shape.lower);
    const ByClock upper = setting.bounds(dice, shape.upper);
    const Dbm z = dice.zone(setting.dimension, setting.largest);
    const Dbm w = partner(dice, setting, z);
    const Bytes first = shape.profile(z);
    const Bytes second = shape.profile(w);
    Bytes packed(LuBounds::bytes(shape.matrix(first)));
    LuBounds bounds(packed.data(), shape.matrix(first));
    bounds.clear();
    for (std::uint32_t row = 0; row < shape.rows().size; ++row) bounds.raise_lower(row, lower[shape.row_clocks[row]]);
    for (std::uint32_t column = 0; column < shape.columns().size; ++column)
      bounds.raise_upper(column, upper[shape.column_clocks[column]]);
    for (const Kernels& kernels : supported_kernels(setting.width)) {
      RC_ASSERT(kernels.is_alu_included(shape.matrix(first), shape.matrix(second), packed.data()) ==
                scalar_alu_included(z, w, lower, upper));
    }
  });
}

TEST(Kernels, TheSuccessorOfAProfileIsTheProfileOfTheSuccessor) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape from(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    const Dbm zone = dice.zone(setting.dimension, setting.largest);
    const Move move(dice, setting, from, zone, false);
    const Bytes source = from.profile(zone);
    const Bytes expected = move.to->profile(move.result);
    for (const Kernels& kernels : supported_kernels(setting.width)) {
      Bytes result = move.to->buffer();
      kernels.successor_profile(from.matrix(source), move.transform(), result.data());
      RC_ASSERT(std::memcmp(result.data(), expected.data(), expected.size()) == 0);
    }
  });
}

TEST(Kernels, TheSuccessorOfADbmIsExtrapolatedAndClosed) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice, true);
    const Shape from(setting.bounds(dice), setting.bounds(dice), setting.width, true);
    const Dbm zone = scalar_extra_lu(dice.zone(setting.dimension, setting.largest), from.lower, from.upper);
    const Move move(dice, setting, from, zone, true);
    const Bytes source = packed_dbm(zone, from);
    const Bytes expected = packed_dbm(scalar_extra_lu(move.result, move.to->lower, move.to->upper), *move.to);
    for (const Kernels& kernels : supported_kernels(setting.width)) {
      Bytes result = move.to->buffer();
      ByClock scratch(move.to->row_clocks.size() * padded(move.to->row_clocks.size()));
      kernels.successor_dbm(from.matrix(source), move.transform(), move.to->column_bounds.data(), scratch.data(),
                            result.data());
      RC_ASSERT(std::memcmp(result.data(), expected.data(), expected.size()) == 0);
    }
  });
}

TEST(LuBounds, RiseToTheMaximumAndSayWhetherTheyDid) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape shape(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    const Matrix matrix = shape.matrix({});
    std::array packed{Bytes(LuBounds::bytes(matrix)), Bytes(LuBounds::bytes(matrix))};
    LuBounds some(packed[0].data(), matrix);
    LuBounds full(packed[1].data(), matrix);
    some.clear();
    full.clear();
    full.set(shape.rows(), shape.columns());
    const ByClock lower = setting.bounds(dice, shape.lower);
    const ByClock upper = setting.bounds(dice, shape.upper);
    for (std::uint32_t row = 1; row < matrix.rows; ++row) {
      const std::int32_t constant = lower[shape.row_clocks[row]];
      RC_ASSERT(some.raise_lower(row, constant) == (constant >= 0));
      RC_ASSERT(!some.raise_lower(row, constant - 1) && some.lower(row) == constant);
    }
    for (std::uint32_t column = 1; column < matrix.columns; ++column) {
      const std::int32_t constant = upper[shape.column_clocks[column]];
      RC_ASSERT(some.raise_upper(column, constant) == (constant >= 0));
      RC_ASSERT(!some.raise_upper(column, constant - 1) && some.upper(column) == constant);
    }
    const bool is_full = lower == shape.lower && upper == shape.upper;
    RC_ASSERT(some.equal(shape.rows(), shape.columns()) == is_full);
    RC_ASSERT(!full.raise_to(some));
    RC_ASSERT(some.raise_to(full) != is_full);
    RC_ASSERT(some.equal(shape.rows(), shape.columns()));
  });
}

TEST(Profiles, GiveBackAZoneAroundTheirOwnWithTheSameProfile) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape shape(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    const Dbm zone = dice.zone(setting.dimension, setting.largest);
    const Bytes profile = shape.profile(zone);
    const Dbm recovered =
        Dbm::of(setting.dimension, constraints_of(shape.matrix(profile), shape.rows(), shape.columns()));
    RC_ASSERT(recovered.includes(zone));
    RC_ASSERT(std::ranges::equal(shape.profile(recovered), profile));
    RC_ASSERT(is_universal(shape.matrix(profile), shape.rows(), shape.columns()) ==
              scalar_alu_included(Dbm::of(setting.dimension, {}), zone, shape.lower, shape.upper));
  });
}

TEST(Profiles, FollowADelayWithAStoppedClock) {
  for_all_seeds([](Dice& dice) {
    const Setting setting(dice);
    const Shape shape(setting.bounds(dice), setting.bounds(dice), setting.width, false);
    Dbm zone = dice.zone(setting.dimension, setting.largest);
    Bytes profile = shape.profile(zone);
    const ClockId stopped = dice.between(1, setting.dimension - 1);
    zone.delay({&stopped, 1});
    delay_with_stopped(shape.rows(), shape.columns(), {&stopped, 1}, setting.width, profile.data());
    RC_ASSERT(std::ranges::equal(profile, shape.profile(zone)));
  });
}

}  // namespace
}  // namespace lazyta::zones
