// Loads a UPPAAL model.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lazyta/diagnostic.hpp"
#include "lazyta/options.hpp"

namespace lazyta {

namespace frontend {
struct Network;
}

/// A checked and instantiated model with its queries. It is immutable, and copies share their data.
class Model {
 public:
  /// Reads an .xml, .xta or .ta file. The queries are `formulas` if there are any; else those of `query_file` if it is
  /// given; else those in the model; else those of the .q file beside it. Throws LoadError. A faulty query does not
  /// throw: its verdict is `error`.
  static Model load(const std::filesystem::path& file, const std::filesystem::path& query_file = {},
                    const std::vector<std::string>& formulas = {});
  /// The same for XML or XTA in memory.
  static Model parse(std::string_view text, const std::vector<std::string>& formulas = {});

  /// The same under the `time_limit`, `memory_limit` and `interrupt` of `options`. If one of them stops the loading,
  /// the model still lists its queries, and the verdict of each is `limit`. Only without any is that a LoadError.
  static Model load(const std::filesystem::path& file, const std::filesystem::path& query_file,
                    const std::vector<std::string>& formulas, const Options& options);
  static Model parse(std::string_view text, const std::vector<std::string>& formulas, const Options& options);

  [[nodiscard]] std::size_t query_count() const;
  [[nodiscard]] const std::string& formula(std::size_t query) const;
  /// For lazyta's own programs: the type is not part of the interface.
  [[nodiscard]] const frontend::Network& network() const { return *network_; }

 private:
  explicit Model(std::shared_ptr<const frontend::Network> network) : network_(std::move(network)) {}
  std::shared_ptr<const frontend::Network> network_;
};

}  // namespace lazyta
