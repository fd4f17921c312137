// From files to a network: reads, decodes, tells XML from XTA, and chooses the queries.
#include "frontend/load.hpp"

#include <new>
#include <optional>
#include <system_error>
#include <utility>

#include "frontend/instances/instantiate.hpp"
#include "frontend/platform/input_file.hpp"
#include "frontend/syntax/document.hpp"
#include "frontend/syntax/encoding.hpp"

namespace lazyta::frontend {
namespace {

[[noreturn]] void refuse_file(const std::string& file, std::string message) {
  throw LoadError({{.message = std::move(message), .file = file}});
}

void check_size(std::uintmax_t size, const std::string& file) {
  if (size > limits::file_size.most) refuse_file(file, LimitExceeded(limits::file_size, {}).message());
}

std::string text_in(std::string_view bytes, const std::string& file, const Watch& watch) {
  check_size(bytes.size(), file);
  watch.reserve(bytes.size());
  return decode(bytes);
}

std::string text_of(const std::filesystem::path& file, const Watch& watch) {
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(file, no_size); !no_size) check_size(size, file.string());
  try {
    return text_in(read_file(file, limits::file_size.most, watch), file.string(), watch);
  } catch (const std::system_error& error) {
    refuse_file(file.string(), "Cannot read the file: " + error.code().message());
  }
}

void read_document(std::string content, const std::string& file, Document& document) {
  if (trimmed(content).empty()) refuse_file(file, "The file is empty");
  try {
    if (trimmed(content).starts_with('<')) {
      read_xml(content, file, document);
    } else if (content.find('\0') != std::string::npos) {
      refuse_file(file, "This is not a UPPAAL model: it holds binary data");
    } else {
      document.has_all_queries = !may_embed_query(content);
      document.add_declarations(document.add_text({.content = std::move(content), .file = file}));
    }
  } catch (const LimitExceeded& exceeded) {
    document.faults.add(exceeded);
    throw LoadError(document.faults.take(document.texts));
  }
  document.has_all_queries = true;
}

using Queries = std::vector<QuerySource>;

Queries queries_in(const std::filesystem::path& file, const Watch& watch) {
  return read_query_file(text_of(file, watch), file.string(), watch);
}

Queries queries_beside(std::filesystem::path model, const Watch& watch) {
  for (const char* const extension : {".q", ".Q"}) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(model.replace_extension(extension), ignored)) return queries_in(model, watch);
  }
  return {};
}

Queries queries_of(const std::vector<std::string>& formulas) {
  Queries queries;
  for (const std::string& formula : formulas) {
    std::string content = text_in(formula, "", {});
    if (blank_length(content) < content.size()) queries.push_back({.text = {.content = std::move(content)}});
  }
  return queries;
}

/// The cause, if the watch stops `work`.
template <typename Work>
std::optional<std::string> cause_of_stop(Work work) {
  try {
    work();
    return std::nullopt;
  } catch (const Stopped& stop) {
    return std::string(stop.what()) + " while loading the model";
  }
}

/// Nothing of the model is kept, so no query can be answered from a part of it.
Network stopped_network(const Queries& queries, const std::string& file, const std::string& cause) {
  if (queries.empty()) refuse_file(file, cause);
  Network network{.file = file, .stopped = true};
  for (const QuerySource& source : queries) network.queries.push_back(stopped_query(source, cause));
  return network;
}

/// `read()` gives the model's text. `choose(own)` gives the queries, where `own` has the model's if they are known.
template <typename Read, typename Choose>
Network load_with(const std::string& file, const Watch& watch, Read read, Choose choose) try {
  Document document{.watch = watch};
  std::optional<std::string> cause = cause_of_stop([&] { read_document(read(), file, document); });
  std::optional<Queries> own;
  if (document.has_all_queries) own = std::move(document.queries);
  if (cause) {
    document = {};
    watch.restart();
  }
  Queries queries;
  if (const auto unknown = cause_of_stop([&] { queries = choose(std::move(own)); })) refuse_file(file, *unknown);

  Network network;
  if (!cause) cause = cause_of_stop([&] { network = instantiate(std::move(document), queries); });
  if (cause) return stopped_network(queries, file, *cause);
  network.file = file;
  return network;
} catch (const std::bad_alloc&) {
  refuse_file(file, "Out of memory while loading the model");
}

}  // namespace

Network load(const std::filesystem::path& file, const std::filesystem::path& query_file,
             const std::vector<std::string>& formulas, const Watch& watch) {
  return load_with(
      file.string(), watch, [&] { return text_of(file, watch); },
      [&](std::optional<Queries> own) {
        if (!formulas.empty()) return queries_of(formulas);
        if (!query_file.empty()) return queries_in(query_file, watch);
        if (own && own->empty()) return queries_beside(file, watch);
        return std::move(own).value_or(Queries());
      });
}

Network parse(std::string_view bytes, const std::vector<std::string>& formulas, const Watch& watch) {
  return load_with(
      "", watch, [&] { return text_in(bytes, "", watch); },
      [&](std::optional<Queries> own) {
        return formulas.empty() ? std::move(own).value_or(Queries()) : queries_of(formulas);
      });
}

}  // namespace lazyta::frontend
