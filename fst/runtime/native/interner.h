// Numbers sequences of words from 0 up, equal ones alike.
#pragma once

#include <algorithm>

#include "graph.h"

namespace fst {

class Interner {
 public:
  uint32_t size() const { return static_cast<uint32_t>(entries_.size()); }
  size_t words() const { return words_.size() + 3 * entries_.size() + table_.size(); }
  const uint32_t* begin(uint32_t number) const { return words_.data() + entries_[number].begin; }
  const uint32_t* end(uint32_t number) const { return words_.data() + entries_[number].end; }

  // In time that does not depend on how large it once was.
  void clear() {
    for (const Entry& entry : entries_) table_[entry.slot] = {0, kNone};
    entries_.clear();
    words_.clear();
  }

  // kNone if the sequence has no number.
  uint32_t find(const uint32_t* words, size_t count) const {
    return table_[slot(hash_of(words, count), words, count)].number;
  }

  uint32_t add(const uint32_t* words, size_t count) {
    const uint32_t hash = hash_of(words, count), at = slot(hash, words, count);
    if (table_[at].number != kNone) return table_[at].number;
    table_[at] = {hash, size()};
    const uint32_t first = static_cast<uint32_t>(words_.size());
    for (size_t word = 0; word < count; ++word) words_.push_back(words[word]);
    entries_.push_back({first, static_cast<uint32_t>(words_.size()), at});
    if (2 * entries_.size() > table_.size()) grow();
    return size() - 1;
  }

 private:
  struct Entry {
    uint32_t begin, end, slot;
  };

  struct Slot {
    uint32_t hash, number;
  };

  static uint32_t hash_of(const uint32_t* words, size_t count) {
    uint64_t mixed = count;
    for (size_t at = 0; at < count; ++at) mixed = ((mixed ^ words[at]) * 0x9E3779B97F4A7C15) ^ (mixed >> 32);
    return static_cast<uint32_t>(mixed >> 32);
  }

  uint32_t slot(uint32_t hash, const uint32_t* words, size_t count) const {
    const uint32_t mask = static_cast<uint32_t>(table_.size() - 1);
    uint32_t at = hash & mask;
    while (table_[at].number != kNone && !(table_[at].hash == hash && holds(table_[at].number, words, count)))
      at = (at + 1) & mask;
    return at;
  }

  bool holds(uint32_t number, const uint32_t* words, size_t count) const {
    const uint32_t* known = begin(number);
    if (static_cast<size_t>(end(number) - known) != count) return false;
    for (size_t at = 0; at < count; ++at)
      if (known[at] != words[at]) return false;
    return true;
  }

  void grow() {
    std::vector<Slot> table(2 * table_.size(), {0, kNone});
    const uint32_t mask = static_cast<uint32_t>(table.size() - 1);
    for (Entry& entry : entries_) {
      const Slot slot = table_[entry.slot];
      for (entry.slot = slot.hash & mask; table[entry.slot].number != kNone;) entry.slot = (entry.slot + 1) & mask;
      table[entry.slot] = slot;
    }
    table_ = std::move(table);
  }

  std::vector<uint32_t> words_;
  std::vector<Entry> entries_;
  std::vector<Slot> table_ = std::vector<Slot>(64, {0, kNone});
};

}  // namespace fst
