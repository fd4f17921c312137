// The cores and the memory that a process may use, read from imitations of /proc and /sys.
#include <sched.h>
#include <unistd.h>

#include <thread>

#include "checker/platform/cores.hpp"
#include "checker/platform/memory_gauge.hpp"
#include "checker/scratch_folder.hpp"

namespace lazyta::checker {
namespace {

class FakeMachine : public ScratchFolderTest {
 protected:
  static constexpr std::size_t mib = 1 << 20;

  /// The machine has 8,000 MiB left, and the process holds 10.
  FakeMachine() {
    set_available(8000);
    write("proc/self/statm", "99999 " + std::to_string(10 * mib / sysconf(_SC_PAGESIZE)) + " 5 1 0 9 0\n");
  }

  static std::string bytes(std::size_t mebibytes) { return std::to_string(mebibytes * mib) + "\n"; }
  void set_available(std::size_t mebibytes) const {
    write("proc/meminfo", "MemFree:  1 kB\nMemAvailable:   " + std::to_string(mebibytes * 1024) + " kB\n");
  }
  void join(const std::string& groups) const { write("proc/self/cgroup", groups); }
  void set(const std::string& file, const std::string& text) const { write("sys/fs/cgroup/" + file, text); }
  [[nodiscard]] std::size_t attainable_mib() const { return attainable_memory(root) / mib; }
};

TEST_F(FakeMachine, AQuotaIsRoundedUpToWholeCores) {
  join("0::/\n");
  for (const auto& [text, cores] :
       {std::pair{"200000 100000\n", 2U}, {"250000 100000\n", 3U}, {"1000 100000\n", 1U}, {"200000 50000\n", 4U}}) {
    set("cpu.max", text);
    EXPECT_EQ(quota_in_cores(root), cores) << text;
  }
}

TEST_F(FakeMachine, WhatIsNotAQuotaLimitsNothing) {
  EXPECT_EQ(quota_in_cores(root), std::nullopt);
  join("1:cpu:/\n0::/\n");
  set("cpu/cpu.cfs_quota_us", "-1\n");
  set("cpu/cpu.cfs_period_us", "100000\n");
  for (const char* const text : {"max 100000\n", "", "100000\n", "100000 0\n", "99999999999999999999999 1\n"}) {
    set("cpu.max", text);
    EXPECT_EQ(quota_in_cores(root), std::nullopt) << text;
  }
}

TEST_F(FakeMachine, TheTightestOfNestedQuotasCountsAndANeighboursDoesNot) {
  join("0::/pods/pod:1/job\n");
  set("pods/cpu.max", "800000 100000\n");
  set("pods/pod:1/cpu.max", "300000 100000\n");
  set("pods/pod:1/job/cpu.max", "500000 100000\n");
  set("pods/other/cpu.max", "100000 100000\n");
  EXPECT_EQ(quota_in_cores(root), 3U);
}

TEST_F(FakeMachine, AVersion1TreeIsFoundUnderEitherName) {
  join("5:cpuset:/other\n4:cpu,cpuacct:/job\n0::/\n");
  for (const auto& [tree, cores] : {std::pair<std::string, unsigned>{"cpu", 3}, {"cpu,cpuacct", 2}}) {
    set(tree + "/job/cpu.cfs_quota_us", std::to_string(cores * 50000) + "\n");
    set(tree + "/job/cpu.cfs_period_us", "50000\n");
    set(tree + "/other/cpu.cfs_quota_us", "50000\n");
    set(tree + "/other/cpu.cfs_period_us", "50000\n");
    EXPECT_EQ(quota_in_cores(root), cores);
  }
}

TEST_F(FakeMachine, AContainerThatKnowsItsGroupByTheHostsNameFindsIt) {
  set("cpu.max", "400000 100000\n");
  set("job/cpu.max", "200000 100000\n");
  join("0::/docker/f00d\n");
  EXPECT_EQ(quota_in_cores(root), 4U);
  join("0::/docker/f00d/job\n");
  EXPECT_EQ(quota_in_cores(root), 2U);
  join("0::/../job\n");
  EXPECT_EQ(quota_in_cores(root), std::nullopt);
}

TEST_F(FakeMachine, TheUsableCoresAreTheFewerOfMaskAndQuota) {
  cpu_set_t mask;
  ASSERT_EQ(sched_getaffinity(0, sizeof mask, &mask), 0);
  EXPECT_EQ(usable_cores(root), static_cast<unsigned>(CPU_COUNT(&mask)));
  join("0::/\n");
  set("cpu.max", "100000 100000\n");
  EXPECT_EQ(usable_cores(root), 1U);

  set("cpu.max", "6400000 100000\n");
  std::thread([&] {
    CPU_ZERO(&mask);
    CPU_SET(sched_getcpu(), &mask);
    ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
    EXPECT_EQ(usable_cores(root), 1U);
  }).join();
}

TEST_F(FakeMachine, WithoutACapTheMachinesMemoryCounts) {
  join("4:memory:/\n0::/\n");
  set("memory.max", "max\n");
  set("memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(attainable_mib(), 8010U);
  set("memory.max", bytes(9000));
  EXPECT_EQ(attainable_mib(), 8010U);
}

TEST_F(FakeMachine, WithoutProcNothingIsLimited) {
  EXPECT_GT(attainable_memory(root / "missing"), std::size_t{1} << 50);
  EXPECT_FALSE(memory_is_running_out(root / "missing"));
}

// Of the 900 MiB that are charged, 300 are cache, 10 are the process's own and 590 are others', partly in tmpfs.
TEST_F(FakeMachine, WhatOthersHoldInAContainerIsLostButTheCacheIsNot) {
  join("0::/\n");
  set("memory.max", bytes(1000));
  set("memory.current", bytes(900));
  set("memory.stat", "anon " + bytes(400) + "file " + bytes(480) + "shmem " + bytes(200) + "inactive_file " +
                         bytes(180) + "active_file " + bytes(100) + "slab_reclaimable " + bytes(20));
  EXPECT_EQ(attainable_mib(), 410U);

  join("4:memory:/docker/f00d\n");
  set("memory/memory.limit_in_bytes", bytes(1000));
  set("memory/memory.usage_in_bytes", bytes(900));
  set("memory/memory.stat", "cache " + bytes(7) + "inactive_file " + bytes(3) + "active_file " + bytes(4) +
                                "total_inactive_file " + bytes(200) + "total_active_file " + bytes(100));
  EXPECT_EQ(attainable_mib(), 410U);
}

TEST_F(FakeMachine, TheFullestOfNestedGroupsCountsNotTheSmallest) {
  join("0::/pod/job\n");
  set("pod/job/memory.max", bytes(500));
  set("pod/job/memory.current", bytes(10));
  set("pod/memory.max", bytes(2000));
  EXPECT_EQ(attainable_mib(), 500U);
  set("pod/memory.current", bytes(1900));
  EXPECT_EQ(attainable_mib(), 110U);
}

// The files are read one after another, and the kernel's counts lag.
TEST_F(FakeMachine, CountsThatDisagreeStayWithinTheCap) {
  join("0::/\n");
  set("memory.max", bytes(100));
  set("memory.current", bytes(101));
  EXPECT_EQ(attainable_mib(), 10U);
  set("memory.stat", "anon 0\ninactive_file " + bytes(102));
  EXPECT_EQ(attainable_mib(), 100U);
}

TEST_F(FakeMachine, MemoryRunsOutWhenTheMachineOrTheContainerIsNearlyFull) {
  join("0::/\n");
  set("memory.max", bytes(100));
  set("memory.current", bytes(90));
  EXPECT_FALSE(memory_is_running_out(root));
  set("memory.current", bytes(99));
  EXPECT_TRUE(memory_is_running_out(root));
  set("memory.stat", "anon 0\ninactive_file " + bytes(50));
  EXPECT_FALSE(memory_is_running_out(root));
  set_available(60);
  EXPECT_TRUE(memory_is_running_out(root));
}

}  // namespace
}  // namespace lazyta::checker
