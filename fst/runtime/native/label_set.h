// A set of the labels that are code points.
#pragma once

#include <algorithm>

#include "graph.h"

namespace fst {

class LabelSet {
 public:
  // Must come before any other call but that of adding this set to another.
  void allocate() { words_.assign(kSize / 64 + 1, 0); }

  bool has(Label label) const {
    const uint32_t bit = std::min(static_cast<uint32_t>(label), kSize);
    return words_[bit / 64] >> bit % 64 & 1;
  }

  void add(Label label) {
    if (const uint32_t bit = static_cast<uint32_t>(label); bit < kSize && !has(label)) words_[bit / 64] |= uint64_t{1} << bit % 64;
  }

  void add(const LabelSet& other) {
    for (size_t at = 0; at < other.words_.size(); ++at) words_[at] |= other.words_[at];
  }

 private:
  static constexpr uint32_t kSize = 0x110000;

  std::vector<uint64_t> words_;
};

}  // namespace fst
