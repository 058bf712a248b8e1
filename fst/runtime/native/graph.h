// A transducer as it is stored: flat arrays, not yet indexed for search.
#pragma once

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

namespace fst {

using Label = int32_t;

constexpr Label kEpsilon = 0;
constexpr Label kFirstPrivate = 0x100000;
// Stands for every label that a machine does not mention, and copies it to the output.
constexpr Label kOther = 0x10FFFD;
constexpr float kInfinity = std::numeric_limits<float>::infinity();
constexpr uint32_t kNone = std::numeric_limits<uint32_t>::max();

struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct SearchError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// OpenFst's layout, so that the arcs of a mapped file are used where they lie.
struct Arc {
  Label input;
  Label output;
  float weight;
  uint32_t next;
};

struct Graph {
  uint32_t start = kNone;
  std::vector<float> finals;
  std::vector<uint32_t> first_arc{0};  // One for each state, and the total.
  std::vector<Arc> owned_arcs;
  const Arc* mapped_arcs = nullptr;

  uint32_t size() const { return static_cast<uint32_t>(finals.size()); }
  uint32_t arc_count() const { return first_arc.back(); }
  const Arc* arcs() const { return mapped_arcs ? mapped_arcs : owned_arcs.data(); }
  const Arc* begin(uint32_t state) const { return arcs() + first_arc[state]; }
  const Arc* end(uint32_t state) const { return arcs() + first_arc[state + 1]; }
};

template <class Item>
struct Range {
  const Item *first, *last;
  const Item* begin() const { return first; }
  const Item* end() const { return last; }
};

// For each node, the numbers of the links that enter it.
class Incoming {
 public:
  // `target` gives the node that a link enters, or kNone to leave the link out.
  template <class Target>
  Incoming(size_t nodes, size_t links, Target target) : first_(nodes + 2, 0) {
    for (uint32_t link = 0; link < links; ++link)
      if (uint32_t node = target(link); node != kNone) ++first_[node + 2];
    for (size_t node = 2; node < first_.size(); ++node) first_[node] += first_[node - 1];
    links_.resize(first_.back());
    for (uint32_t link = 0; link < links; ++link)
      if (uint32_t node = target(link); node != kNone) links_[first_[node + 1]++] = link;
  }

  Range<uint32_t> operator[](uint32_t node) const {
    return {links_.data() + first_[node], links_.data() + first_[node + 1]};
  }

 private:
  std::vector<uint32_t> first_, links_;
};

}  // namespace fst
