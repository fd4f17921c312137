// Keeps spdlog's headers in one file.
#include "apps/cli/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace lazyta::apps {

Log::Log(bool enabled) {
  if (!enabled) return;
  logger_ = std::make_shared<spdlog::logger>("lazyta", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger_->set_pattern("%H:%M:%S.%e %n: %v");
}

void Log::info(std::string_view message) const {
  if (logger_) logger_->log(spdlog::level::info, spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace lazyta::apps
