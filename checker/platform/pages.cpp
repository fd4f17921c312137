#include "checker/platform/pages.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "internal/tuning.hpp"

namespace lazyta::checker {
namespace {

std::byte* map_pages(std::size_t bytes) {
  void* const data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) throw std::bad_alloc();
  return static_cast<std::byte*>(data);
}

/// What is left after the last whole huge page gets small ones.
std::byte* map_huge_pages(std::size_t bytes) {
  std::byte* const start = map_pages(bytes + Pages::huge_page);
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(start) % Pages::huge_page;
  if (before != 0) munmap(start, before);
  munmap(start + before + bytes, Pages::huge_page - before);
  madvise(start + before, bytes, MADV_HUGEPAGE);
  return start + before;
}

}  // namespace

Pages::Pages(Budget& budget, std::size_t bytes, bool dense) : data_(nullptr, Release{bytes}) {
  if (bytes < tuning::least_mapped_bytes) {
    data_.reset(static_cast<std::byte*>(std::aligned_alloc(cache_line, bytes)));
    if (!data_) throw std::bad_alloc();
    std::memset(data_.get(), 0, bytes);
    return;
  }
  if (bytes >= huge_page / 2) budget.reserve(bytes);
  data_.reset(dense && bytes >= huge_page ? map_huge_pages(bytes) : map_pages(bytes));
}

void Pages::discard() {
  if (data_.get_deleter().bytes >= tuning::least_mapped_bytes)
    madvise(data(), data_.get_deleter().bytes, MADV_DONTNEED);
}

void Pages::Release::operator()(std::byte* data) const {
  if (bytes < tuning::least_mapped_bytes) {
    std::free(data);
  } else {
    munmap(data, bytes);
  }
}

}  // namespace lazyta::checker
