// The public interface, over the frontend and the checker.
#include "lazyta/lazyta.hpp"

#include "api/loading_limits.hpp"
#include "checker/session/session.hpp"
#include "frontend/load.hpp"

namespace lazyta {

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::satisfied: return "satisfied";
    case Verdict::not_satisfied: return "not_satisfied";
    case Verdict::maybe: return "maybe";
    case Verdict::unsupported: return "unsupported";
    case Verdict::limit: return "limit";
    default: return "error";
  }
}

std::string_view to_string(AnsweredBy method) {
  return method == AnsweredBy::search ? "search" : method == AnsweredBy::walk ? "walk" : "hull";
}

std::string_view to_string(Engine engine) {
  return engine == Engine::lazy ? "lazy" : engine == Engine::otf ? "otf" : "static";
}

Model Model::load(const std::filesystem::path& file, const std::filesystem::path& query_file,
                  const std::vector<std::string>& formulas) {
  return Model(std::make_shared<const frontend::Network>(frontend::load(file, query_file, formulas)));
}

Model Model::parse(std::string_view text, const std::vector<std::string>& formulas) {
  return Model(std::make_shared<const frontend::Network>(frontend::parse(text, formulas)));
}

Model Model::load(const std::filesystem::path& file, const std::filesystem::path& query_file,
                  const std::vector<std::string>& formulas, const Options& options) {
  LoadingLimits limits(options);
  return Model(std::make_shared<const frontend::Network>(frontend::load(file, query_file, formulas, limits.watch())));
}

Model Model::parse(std::string_view text, const std::vector<std::string>& formulas, const Options& options) {
  LoadingLimits limits(options);
  return Model(std::make_shared<const frontend::Network>(frontend::parse(text, formulas, limits.watch())));
}

std::size_t Model::query_count() const { return network_->queries.size(); }

const std::string& Model::formula(std::size_t query) const { return network_->queries.at(query).text; }

struct Verifier::Implementation {
  Implementation(Model verified, Options options)
      : model(std::move(verified)), session(model.network(), std::move(options)) {}

  Model model;
  checker::Session session;
};

Verifier::Verifier(Model model, Options options)
    : implementation_(std::make_unique<Implementation>(std::move(model), std::move(options))) {}
Verifier::Verifier(Verifier&& other) noexcept = default;
Verifier& Verifier::operator=(Verifier&& other) noexcept = default;
Verifier::~Verifier() = default;

Result Verifier::verify(std::size_t query) { return implementation_->session.verify(query); }

}  // namespace lazyta
