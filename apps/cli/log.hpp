// The log of --verbose, on standard error.
#pragma once

#include <memory>
#include <string_view>

namespace spdlog {
class logger;
}

namespace lazyta::apps {

class Log {
 public:
  explicit Log(bool enabled);
  void info(std::string_view message) const;

 private:
  std::shared_ptr<spdlog::logger> logger_;  ///< Null while silent, so that a plain run does not pay to set it up.
};

}  // namespace lazyta::apps
