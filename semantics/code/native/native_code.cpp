#include "semantics/code/native/native_code.hpp"

#include <cstdlib>
#include <string_view>

#include "internal/tuning.hpp"

namespace lazyta::semantics {

NativeCode::When NativeCode::from_environment() {
  const char* const value = std::getenv("LAZYTA_NATIVE");  // NOLINT(concurrency-mt-unsafe): nothing sets it.
  const std::string_view word = value == nullptr ? "" : value;
  return word == "never" ? When::never : word == "always" ? When::at_once : When::once_it_pays;
}

std::uint64_t NativeCode::rounds_before() const {
  if (when_ == When::never || bytecode_.instructions.size() > tuning::most_native_instructions) return UINT64_MAX;
  if (when_ == When::at_once) return 0;
  return tuning::rounds_before_native + tuning::rounds_for_native_instruction * bytecode_.instructions.size();
}

const NativeRoutine* NativeCode::routines(StopFlag stop) const {
  const std::lock_guard lock(mutex_);
  if (!translation_) translation_ = translate(network_, bytecode_, stop);
  return translation_->routines.empty() ? nullptr : translation_->routines.data();
}

}  // namespace lazyta::semantics
