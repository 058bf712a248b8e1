// Numbers sequences of words from 0 up, equal ones alike.
#pragma once

#include <algorithm>

#include "graph.h"

namespace fst {

class Interner {
 public:
  uint32_t size() const { return static_cast<uint32_t>(entries_.size()); }
  size_t words() const { return words_.size() + 2 * (entries_.size() + table_.size()); }
  const uint32_t* begin(uint32_t number) const { return words_.data() + entries_[number].begin; }
  const uint32_t* end(uint32_t number) const { return begin(number) + begin(number)[kCount]; }

  // In time that does not depend on how large it once was.
  void clear() {
    for (const Entry& entry : entries_) table_[entry.slot] = {};
    entries_.clear();
    words_.clear();
  }

  uint32_t add(const uint32_t* words, size_t count) {
    const uint32_t hash = hash_of(words, count), at = slot(hash, words, count);
    if (table_[at].begin) return (words_.data() + table_[at].begin)[kNumber];
    words_.push_back(size());
    words_.push_back(static_cast<uint32_t>(count));
    table_[at] = {hash, static_cast<uint32_t>(words_.size())};
    entries_.push_back({table_[at].begin, at});
    for (size_t word = 0; word < count; ++word) words_.push_back(words[word]);
    if (2 * entries_.size() > table_.size()) grow();
    return size() - 1;
  }

  // Stores a value beside the newest sequence, where reading it costs no further wait for memory.
  void attach(const uint32_t* value, size_t count) {
    words_.push_back(static_cast<uint32_t>(count));
    words_.insert(words_.end(), value, value + count);
  }

  // If every sequence was given a value: that of this one, or null pointers.
  Range<uint32_t> attached(const uint32_t* words, size_t count) const {
    const uint32_t* known = find_words(words, count);
    return known ? Range<uint32_t>{known + count + 1, known + count + 1 + known[count]} : Range<uint32_t>{};
  }

 private:
  // Where these stand in front of a sequence.
  static constexpr int kNumber = -2, kCount = -1;

  struct Entry {
    uint32_t begin, slot;
  };

  struct Slot {
    uint32_t hash = 0, begin = 0;
  };

  static uint32_t hash_of(const uint32_t* words, size_t count) {
    uint64_t mixed = count;
    for (size_t at = 0; at < count; ++at) mixed = ((mixed ^ words[at]) * 0x9E3779B97F4A7C15) ^ (mixed >> 32);
    return static_cast<uint32_t>(mixed >> 32);
  }

  const uint32_t* find_words(const uint32_t* words, size_t count) const {
    const uint32_t begin = table_[slot(hash_of(words, count), words, count)].begin;
    return begin ? words_.data() + begin : nullptr;
  }

  uint32_t slot(uint32_t hash, const uint32_t* words, size_t count) const {
    const uint32_t mask = static_cast<uint32_t>(table_.size() - 1);
    uint32_t at = hash & mask;
    while (table_[at].begin && !(table_[at].hash == hash && holds(table_[at].begin, words, count)))
      at = (at + 1) & mask;
    return at;
  }

  bool holds(uint32_t begin, const uint32_t* words, size_t count) const {
    const uint32_t* known = words_.data() + begin;
    if (known[kCount] != count) return false;
    for (size_t at = 0; at < count; ++at)
      if (known[at] != words[at]) return false;
    return true;
  }

  void grow() {
    std::vector<Slot> table(2 * table_.size());
    const uint32_t mask = static_cast<uint32_t>(table.size() - 1);
    for (Entry& entry : entries_) {
      const Slot slot = table_[entry.slot];
      for (entry.slot = slot.hash & mask; table[entry.slot].begin;) entry.slot = (entry.slot + 1) & mask;
      table[entry.slot] = slot;
    }
    table_ = std::move(table);
  }

  std::vector<uint32_t> words_;
  std::vector<Entry> entries_;
  std::vector<Slot> table_ = std::vector<Slot>(64);
};

}  // namespace fst
