#include "checker/evidence/certificate.hpp"

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>

#include "checker/evidence/real_path.hpp"
#include "checker/evidence/reduction_claims.hpp"
#include "checker/platform/whole_file.hpp"
#include "semantics/code/state.hpp"

namespace lazyta::checker {
namespace {

namespace fs = std::filesystem;

void create_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw std::system_error(error, "Cannot create the folder " + folder.string());
}

/// Whether the query is one of those that the model has when no others are given.
bool belongs_to_model(const frontend::Query& query, const frontend::Network& network) {
  std::error_code missing;
  return !query.file.empty() && (query.file == network.file ||
                                 fs::equivalent(query.file, fs::path(network.file).replace_extension(".q"), missing));
}

/// In the order of their numbers in a certificate.
enum class Evidence { graph, run, path, extrema };

std::string certificate_header(const frontend::Network& network, std::size_t index, Evidence evidence) {
  using Kind = frontend::Query::Kind;
  const frontend::Query& query = network.queries[index];
  const bool is_existential = query.kind == Kind::possibly || query.kind == Kind::potentially_always;
  std::string bytes = "lazyta certificate 2\n";
  put_number(bytes, query.text.size());
  bytes += query.text;
  put_number(bytes, belongs_to_model(query, network) ? 1 : 0);
  put_number(bytes, evidence == Evidence::extrema || (evidence != Evidence::graph) == is_existential ? 1 : 0);
  put_number(bytes, static_cast<std::uint64_t>(evidence));
  put_number(bytes, network.processes.size());
  put_number(bytes, network.variables.size());
  put_number(bytes, network.clocks.size());
  return bytes;
}

void put_differences(std::string& bytes, std::span<const semantics::Difference> differences) {
  put_number(bytes, differences.size());
  for (const semantics::Difference& difference : differences) {
    put_number(bytes, difference.left);
    put_number(bytes, difference.right);
    put_number(bytes, difference.cuts.size());
    for (const semantics::Difference::Cut cut : difference.cuts) put_signed(bytes, cut);
  }
}

/// Spells each discrete state as its changes from the one before.
class StateChanges {
 public:
  explicit StateChanges(const semantics::Product& product) : state_(product) {
    const semantics::Program& program = product.program;
    for (const frontend::Process& process : program.network.processes) cells_.push_back(process.location_cell);
    for (const frontend::Named& variable : program.network.variables) cells_.push_back(variable.cell);
    for (std::size_t side = 0; side < state_.sides().size(); ++side) {
      cells_.push_back(program.bytecode.memory.size() + side);
    }
    values_.resize(cells_.size());
  }

  std::string to(std::span<const semantics::Word> packed) {
    state_.enter(packed);
    SparseList changes;
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      const std::int32_t value = state_.machine.memory[cells_[column]];
      if (std::exchange(values_[column], value) != value) changes.add(column, {value});
    }
    return changes.bytes();
  }

 private:
  semantics::State state_;
  std::vector<frontend::Address> cells_;
  std::vector<std::int32_t> values_;
};

std::string spell_bounds(const ProofNode& node, std::size_t clocks) {
  SparseList list;
  for (const semantics::ClockBounds& bounds : node.bounds) {
    if (bounds.clock <= clocks) list.add(bounds.clock, {bounds.lower, bounds.upper});
  }
  return list.bytes();
}

/// A bound on `y - x` matters only if y has a bound L and x has a bound U. The others can go without closing the zone
/// first, because each constraint is as tight as the zone allows wherever the static bounds can tell.
std::string spell_zone(const ProofNode& node, std::size_t clocks) {
  const auto has = [&](std::size_t clock, std::int32_t semantics::ClockBounds::*bound) {
    const auto found = std::ranges::lower_bound(node.bounds, clock, {}, &semantics::ClockBounds::clock);
    return clock == 0 || (clock <= clocks && found != node.bounds.end() && found->clock == clock &&
                          (*found).*bound != semantics::no_bound);
  };
  std::vector<std::pair<std::uint64_t, std::int64_t>> entries;
  for (const Trace::Constraint& constraint : node.zone) {
    if (has(constraint.left, &semantics::ClockBounds::lower) && has(constraint.right, &semantics::ClockBounds::upper)) {
      entries.emplace_back(constraint.left * (clocks + 1) + constraint.right,
                           2 * constraint.constant + (constraint.strict ? 0 : 1));
    }
  }
  std::ranges::sort(entries);
  SparseList list;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (index == 0 || entries[index - 1].first != entries[index].first) {
      list.add(entries[index].first, {entries[index].second});
    }
  }
  return list.bytes();
}

/// A certificate that speaks of zones, and so of the search's own discrete states.
class SymbolicWriter {
 public:
  SymbolicWriter(const Subject& subject, Evidence evidence)
      : subject_(subject),
        network_(subject.product.program.network),
        path_(created(subject)),
        file_(path_),
        bytes_(certificate_header(network_, subject.query, evidence)) {
    put_hiding(bytes_, subject.plan.hiding, network_);
    put_differences(bytes_, subject.product.differences.all());
    put_absent_processes(bytes_, subject.plan);
  }

  void put_graphs(std::span<const Proof> proofs) {
    ReductionClaims(subject_.plan, network_).put_preamble(bytes_, proofs.front());
    for (const Proof& proof : proofs) put_nodes(proof);
  }

  void put_path(const Path& real) {
    const Path path = with_loop_twice(real);
    put_number(bytes_, path.loop_end ? path.loop_start : 0);
    put_number(bytes_, path.loop_end.value_or(0));
    for (const Path::Visit& visit : path.visits) {
      put_number(bytes_, visit.waypoints.size());
      for (const zones::Conjunction& waypoint : visit.waypoints) {
        put_number(bytes_, waypoint.size());
        for (const auto& [left, right, bound] : waypoint) {
          put_number(bytes_, left);
          put_number(bytes_, right);
          put_signed(bytes_, bound);
        }
      }
      put_number(bytes_, visit.ticks ? 1 : 0);
      put_number(bytes_, visit.edges.size());
      for (const semantics::EdgeRef edge : visit.edges) put_way(bytes_, edge, network_);
      flush();
    }
  }

  void put_extremum(const Extremum& extremum) {
    put_number(bytes_, static_cast<std::uint64_t>(extremum.kind));
    put_signed(bytes_, extremum.value);
    if (extremum.kind != Extremum::Kind::none) put_path(extremum.path);
  }

  fs::path finish() {
    flush();
    file_.finish();
    return path_;
  }

 private:
  static fs::path created(const Subject& subject) {
    create_folder(subject.folder);
    return certificate_path(subject.folder, subject.query);
  }

  void put_nodes(const Proof& proof) {
    ReductionClaims claims(subject_.plan, network_);
    StateChanges changes(subject_.product);
    Glossary bounds;
    Glossary zones;
    proof.for_each_node([&](const ProofNode& node) {
      put_number(bytes_, 1);
      bytes_ += changes.to(node.state);
      bounds.put(bytes_, spell_bounds(node, network_.clocks.size()));
      zones.put(bytes_, spell_zone(node, network_.clocks.size()));
      claims.put_node(bytes_, node);
      flush();
    });
    put_number(bytes_, 0);
  }

  void flush() {
    file_.write(bytes_);
    bytes_.clear();
  }

  const Subject& subject_;
  const frontend::Network& network_;
  fs::path path_;
  WholeFile file_;
  std::string bytes_;  ///< Not yet written.
};

}  // namespace

fs::path certificate_path(const fs::path& folder, std::size_t query) {
  return folder / ("query-" + std::to_string(query + 1) + ".cert");
}

fs::path write_certificate(const Subject& subject, std::span<const Proof> proofs) {
  SymbolicWriter writer(subject, Evidence::graph);
  writer.put_graphs(proofs);
  return writer.finish();
}

fs::path write_certificate(const Subject& subject, const Path& path) {
  SymbolicWriter writer(subject, Evidence::path);
  writer.put_path(path);
  return writer.finish();
}

fs::path write_certificate(const Subject& subject, std::span<const Extremum> extrema,
                           const std::optional<Proof>& proof) {
  SymbolicWriter writer(subject, Evidence::extrema);
  for (const Extremum& extremum : extrema) writer.put_extremum(extremum);
  if (proof) writer.put_graphs({&*proof, 1});
  return writer.finish();
}

fs::path write_certificate(const fs::path& folder, const semantics::Program& program, std::size_t query,
                           const Trace& run) {
  create_folder(folder);
  fs::path path = certificate_path(folder, query);
  WholeFile file(path);
  std::string bytes = certificate_header(program.network, query, Evidence::run);
  put_hiding(bytes, {program.variables_left_out()}, program.network);
  put_number(bytes, run.ticks_per_unit);
  for (const Trace::State& state : run.states) {
    put_number(bytes, state.delay);
    put_number(bytes, state.edges.size());
    for (const Trace::Edge& edge : state.edges) put_edge(bytes, edge.process, edge.edge, edge.select);
    file.write(bytes);
    bytes.clear();
  }
  file.finish();
  return path;
}

void remove_certificate(const fs::path& folder, std::size_t query) {
  const fs::path path = certificate_path(folder, query);
  std::error_code error;
  if (fs::is_regular_file(path, error) && !fs::remove(path, error) && error) {
    throw std::system_error(error, "Cannot remove the outdated " + path.string());
  }
}

}  // namespace lazyta::checker
