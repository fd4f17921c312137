// Faults in a model or a query.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace lazyta {

/// A fault in a model or a query, and where it is. Lines and columns count from 1; 0 means unknown.
struct Diagnostic {
  std::string message;     ///< A sentence without its full stop: "Unknown identifier: lenght".
  std::string file;        ///< As it was given to `Model::load`.
  int line = 0;            ///< In the file.
  int column = 0;          ///< In the file, in characters.
  std::string xpath;       ///< The XML element; empty in a text file.
  int element_line = 0;    ///< Inside that element; in a text file, the same as `line`.
  std::string context;     ///< "template Gate, guard of Free -> Occ".
  std::string excerpt;     ///< The faulty line of text.
  int excerpt_offset = 0;  ///< Where the fault starts in `excerpt`, in bytes.
  int excerpt_length = 0;  ///< In bytes.
  std::string hint;        ///< "did you mean 'length'?", or empty.
};

/// Thrown by `Model::load` with every fault that it found.
class LoadError : public std::runtime_error {
 public:
  explicit LoadError(std::vector<Diagnostic> diagnostics)
      : std::runtime_error(diagnostics.at(0).file + ": " + diagnostics.at(0).message),
        diagnostics_(std::move(diagnostics)) {}
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace lazyta
