// A vector of plain values for the innermost loops, where std::vector's bookkeeping shows.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

namespace fst {

template <class Item>
class Buffer {
 public:
  uint32_t size() const { return static_cast<uint32_t>(size_); }
  bool empty() const { return !size_; }
  Item* begin() const { return items_.get(); }
  Item* end() const { return begin() + size_; }
  Item& operator[](size_t at) const { return items_[at]; }

  void clear() { size_ = 0; }
  void push(const Item item) {
    const size_t at = size_;
    if (at == capacity_) grow(1);
    items_[at] = item;
    size_ = at + 1;
  }
  void append(const Item* first, size_t count) { std::copy_n(first, count, room(count)), extend(count); }
  void assign(const Buffer& other) { clear(), append(other.begin(), other.size()); }

  // Makes room for that many items at the end. They count once extend() has been called.
  Item* room(size_t count) {
    if (size_ + count > capacity_) grow(count);
    return end();
  }
  void extend(size_t count) { size_ += count; }

 private:
  [[gnu::noinline, gnu::cold]] void grow(size_t count) {
    const size_t capacity = 2 * (size_ + count);
    std::unique_ptr<Item[]> larger(new Item[capacity]);
    std::copy(begin(), end(), larger.get());
    items_ = std::move(larger);
    capacity_ = capacity;
  }

  std::unique_ptr<Item[]> items_;
  size_t size_ = 0, capacity_ = 0;
};

}  // namespace fst
