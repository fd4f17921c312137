// The program's only global state: what a signal handler must reach.
#include "apps/platform/signals.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "checker/platform/whole_file.hpp"

namespace lazyta::apps {
namespace {

constexpr std::array interrupts{SIGINT, SIGTERM, SIGHUP};

std::atomic<pthread_t> writing_thread;
std::atomic<bool> interrupted;
std::atomic<std::int64_t> interrupted_at_ms;

void on_interrupt(int signal) {
  // Only the thread that writes the files can be sure that no draft is begun while it ends the program.
  if (pthread_equal(pthread_self(), writing_thread) == 0) {
    pthread_kill(writing_thread, signal);  // NOLINT(bugprone-bad-signal-to-kill-thread): it is caught there.
    return;
  }
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  // Tools such as `timeout` deliver one interrupt twice, so a repeat counts only after a pause.
  if (!interrupted) {
    interrupted_at_ms = now_ms;
    interrupted = true;
  } else if (now_ms - interrupted_at_ms >= 1000) {
    checker::WholeFile::remove_draft();
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
    // The first process of a container is immune to the default action, so it ends as a shell would report the signal.
    _exit(128 + signal);
  }
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void survive_failed_writes() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
}

const std::atomic<bool>& catch_interrupts() {
  writing_thread = pthread_self();
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  // Without SA_NODEFER, a signal that the handler raises would wait until the handler returns.
  action.sa_flags = SA_NODEFER | SA_RESTART;
  for (const int signal : interrupts) {
    // nohup asks for SIGHUP to be ignored. A script ignores SIGINT in each background job, which nobody has asked for.
    if (signal == SIGINT || !is_ignored(signal)) sigaction(signal, &action, nullptr);
  }
  return interrupted;
}

}  // namespace lazyta::apps
