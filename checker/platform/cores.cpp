#include "checker/platform/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <limits>
#include <thread>

#include "checker/platform/kernel_files.hpp"

namespace lazyta::checker {
namespace {

unsigned cores_in_affinity_mask() {
  // One set holds 1,024 cores, and the kernel refuses a mask that is shorter than its own.
  std::array<cpu_set_t, 8> mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return std::max(std::thread::hardware_concurrency(), 1U);
  return CPU_COUNT_S(sizeof mask, mask.data());
}

}  // namespace

std::optional<unsigned> quota_in_cores(const std::filesystem::path& root) {
  std::optional<unsigned> tightest;
  for (const ControlGroup& group : control_groups("cpu", root)) {
    // The group may run for `quota` microseconds, summed over all cores, in each `period`.
    const auto quota = group.number(group.version == 2 ? "cpu.max" : "cpu.cfs_quota_us");
    if (!quota) continue;
    const auto period = group.version == 2 ? group.number("cpu.max", " ") : group.number("cpu.cfs_period_us");
    if (!period || *period == 0) continue;
    const std::size_t cores = (*quota + *period - 1) / *period;
    tightest = std::clamp<std::size_t>(cores, 1, tightest.value_or(std::numeric_limits<unsigned>::max()));
  }
  return tightest;
}

unsigned usable_cores(const std::filesystem::path& root) {
  const unsigned allowed = cores_in_affinity_mask();
  return std::min(allowed, quota_in_cores(root).value_or(allowed));
}

}  // namespace lazyta::checker
