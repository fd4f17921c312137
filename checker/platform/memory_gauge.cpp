#include "checker/platform/memory_gauge.hpp"

#include <unistd.h>

#include <algorithm>
#include <new>
#include <vector>

#include "checker/platform/kernel_files.hpp"

#include "internal/tuning.hpp"

namespace lazyta::checker {
namespace {

/// More than any machine has. Version 1 of control groups writes "no cap" as a number above this.
constexpr std::size_t boundless_memory = std::size_t{1} << 60;

/// Memory that this process shares with others: the machine's, or a control group's.
struct MemoryPool {
  std::size_t size = 0;
  std::size_t left = 0;
};

std::size_t resident_in(const char* statm) { return number_in(statm, " ").value_or(0) * sysconf(_SC_PAGESIZE); }

/// A group is also charged for the cache of the files that it has used, but the kernel drops that when room is needed.
/// The lists of file pages leave out shared memory and tmpfs, which it cannot drop.
std::size_t memory_held_by(const ControlGroup& group) {
  const auto statistic = [&](const char* label) { return group.number("memory.stat", label).value_or(0); };
  const std::size_t charged = group.number(group.version == 2 ? "memory.current" : "memory.usage_in_bytes").value_or(0);
  const std::size_t cache =
      group.version == 2
          ? statistic("\nactive_file ") + statistic("\ninactive_file ") + statistic("\nslab_reclaimable ")
          : statistic("\ntotal_active_file ") + statistic("\ntotal_inactive_file ");
  return charged - std::min(cache, charged);
}

std::vector<MemoryPool> memory_pools(const std::filesystem::path& root) {
  std::vector<MemoryPool> pools;
  if (const auto kib = number_in((root / "proc/meminfo").c_str(), "MemAvailable:")) {
    pools.push_back({.size = boundless_memory, .left = *kib * 1024});
  }
  for (const ControlGroup& group : control_groups("memory", root)) {
    const auto cap = group.number(group.version == 2 ? "memory.max" : "memory.limit_in_bytes");
    if (!cap || *cap >= boundless_memory) continue;
    pools.push_back({.size = *cap, .left = *cap - std::min(memory_held_by(group), *cap)});
  }
  return pools;
}

}  // namespace

std::size_t resident_memory() { return resident_in("/proc/self/statm"); }

std::size_t peak_resident_memory() { return number_in("/proc/self/status", "VmHWM:").value_or(0) * 1024; }

std::size_t attainable_memory(const std::filesystem::path& root) {
  const std::size_t own = resident_in((root / "proc/self/statm").c_str());
  std::size_t most = boundless_memory;
  for (const MemoryPool& pool : memory_pools(root)) most = std::min({most, pool.size, own + pool.left});
  return most;
}

bool memory_is_running_out(const std::filesystem::path& root) {
  // This much is left to the others, or a twentieth of a small container.
  try {
    return std::ranges::any_of(memory_pools(root), [&](const MemoryPool& pool) {
      return pool.left < std::min(tuning::memory_reserve_bytes, pool.size / tuning::memory_reserve_share);
    });
  } catch (const std::bad_alloc&) {
    return true;
  }
}

}  // namespace lazyta::checker
