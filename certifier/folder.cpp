#include "certifier/folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <new>
#include <set>
#include <system_error>
#include <vector>

#include "certifier/certify.hpp"
#include "frontend/load.hpp"

namespace lazyta::certifier {
namespace {

namespace fs = std::filesystem;

/// In the order of their numbers.
std::vector<fs::path> certificates_in(const fs::path& folder) {
  std::error_code error;
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".cert") files.push_back(entry.path());
  }
  if (error) throw std::system_error(error, "Cannot read the folder " + folder.string());
  std::ranges::sort(files, {}, [](const fs::path& file) { return std::pair(file.native().size(), file); });
  return files;
}

std::filebuf open_certificate(const fs::path& file) {
  if (fs::is_other(file) || fs::is_directory(file)) throw Refusal("this is not a file");
  std::filebuf bytes;
  if (bytes.open(file, std::ios::in | std::ios::binary) == nullptr) {
    throw Refusal("the file cannot be read: " + std::generic_category().message(errno));
  }
  return bytes;
}

/// A certificate's text must not break the line, nor steer the terminal.
std::string on_one_line(std::string text) {
  const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 0x7f; };
  std::ranges::replace_if(text, is_control, ' ');
  return text;
}

}  // namespace

bool certify_folder(const fs::path& model, const fs::path& folder, const fs::path& query_file,
                    const std::function<void(const std::string&)>& print) {
  const std::vector<frontend::Query> queries = frontend::load(model, query_file).queries;
  const std::vector<fs::path> files = certificates_in(folder);
  std::set<std::string> claimed;
  bool all_hold = !files.empty();
  bool about_these_queries = !query_file.empty();

  for (const fs::path& file : files) {
    std::string subject;
    const auto report = [&](std::string_view outcome) {
      print(on_one_line(fmt::format("{}: {}", file.filename().string(), outcome)));
    };
    const auto refuse = [&](std::string_view cause) {
      all_hold = false;
      report(fmt::format("REFUSED{}: {}", subject, cause));
    };
    try {
      std::filebuf bytes = open_certificate(file);
      Reader reader(bytes);
      const Claim& claim = reader.claim();
      subject = fmt::format(" for \"{}\"", claim.formula);
      claimed.insert(claim.formula);
      if (claim.from_model || !query_file.empty()) {
        about_these_queries = true;
        if (std::ranges::find(queries, claim.formula, &frontend::Query::text) == queries.end()) {
          throw Refusal(query_file.empty() ? "the model no longer has this query"
                                           : "this is not a query of " + query_file.string());
        }
      }
      const std::string proved = certify(reader, frontend::load(model, {}, {claim.formula}));
      report(fmt::format("proves that \"{}\" {}", claim.formula, proved));
    } catch (const std::bad_alloc&) {
      refuse("there is not enough memory to check it");
    } catch (const std::exception& cause) {
      refuse(cause.what());
    }
  }

  if (files.empty()) print(on_one_line(folder.string() + " holds no certificate"));
  for (std::size_t index = 0; index < queries.size() && about_these_queries && !files.empty(); ++index) {
    if (claimed.contains(queries[index].text)) continue;
    print(on_one_line(fmt::format("query {} has no certificate: \"{}\"", index + 1, queries[index].text)));
  }
  return all_hold;
}

}  // namespace lazyta::certifier
