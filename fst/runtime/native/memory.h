// Large tables, where the time goes to waiting for memory.
#pragma once

#include <cstdint>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fst {

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  __asm__ volatile("");  // GCC drops the calls to a function that does nothing but prefetch.
#endif
}

// Asks for huge pages, which are quicker both to fill and to look up.
template <class Item>
struct TableAllocator {
  using value_type = Item;
  static constexpr size_t kHugePage = 2 << 20, kCacheLine = 64;

  TableAllocator() = default;
  template <class Other>
  TableAllocator(const TableAllocator<Other>&) {}

  static std::align_val_t alignment(size_t count) {
    return std::align_val_t{count * sizeof(Item) < kHugePage ? kCacheLine : kHugePage};
  }

  Item* allocate(size_t count) {
    void* items = ::operator new(count * sizeof(Item), alignment(count));
#ifdef MADV_HUGEPAGE
    if (const size_t whole = count * sizeof(Item) / kHugePage * kHugePage) madvise(items, whole, MADV_HUGEPAGE);
#endif
    return static_cast<Item*>(items);
  }

  void deallocate(Item* items, size_t count) { ::operator delete(items, alignment(count)); }
  bool operator==(const TableAllocator&) const { return true; }
  bool operator!=(const TableAllocator&) const { return false; }
};

template <class Item>
using Table = std::vector<Item, TableAllocator<Item>>;

}  // namespace fst
