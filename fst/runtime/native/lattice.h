// The weighted set of strings that one stage hands to the next.
#pragma once

#include <cmath>
#include <string>

#include "machine.h"

namespace fst {

// Far above real use, and low enough that a runaway search on a short line ends at once.
constexpr size_t kLeastLatticeLimit = 20'000'000, kMostLatticeLimit = 200'000'000;
constexpr size_t kLatticeLimitPerLabel = 100;
inline thread_local size_t lattice_limit = kLeastLatticeLimit;

inline void check_lattice_size(size_t size) {
  if (size > kLeastLatticeLimit && size > lattice_limit)
    throw SearchError("the search passed its limit of " + std::to_string(lattice_limit) +
                      " lattice entries; split the line");
}

inline void allow_lattices_for(size_t input_length) {
  lattice_limit = std::min(kLeastLatticeLimit + kLatticeLimitPerLabel * input_length, kMostLatticeLimit);
  check_lattice_size(input_length);
}

inline void check_weight(double weight) {
  if (!std::isfinite(weight)) throw SearchError("the weights overflow");
}

struct Path {
  std::vector<Label> labels;
  std::vector<uint32_t> positions;  // How much input had been read when each label was written.
  double weight = 0;

  void clear(double new_weight) { labels.clear(), positions.clear(), weight = new_weight; }
  void append(Label label, uint32_t position) { labels.push_back(label), positions.push_back(position); }
  void reverse() {
    std::reverse(labels.begin(), labels.end());
    std::reverse(positions.begin(), positions.end());
  }
};

struct Lattice {
  struct Edge {
    uint32_t from, to;
    Label label;
    float weight;
  };

  struct Node {
    uint32_t first_edge, position;
    Lookahead ahead;
    bool one_way_in;  // By one labelled edge at most.
  };

  // Node 0 is the start and the last node the end. Every node lies between them, and unless the
  // lattice is cyclic, every edge leads to a higher number. Edges are sorted by source.
  Table<Node> nodes;
  Table<Edge> edges;
  bool cyclic = false;
  double weight = 0;  // Common to all paths.

  uint32_t size() const { return static_cast<uint32_t>(nodes.size()); }
  uint32_t last() const { return size() - 1; }
  uint32_t end_edge(uint32_t node) const {
    return node == last() ? static_cast<uint32_t>(edges.size()) : nodes[node + 1].first_edge;
  }

  void assign(const Path& path) {
    const uint32_t length = static_cast<uint32_t>(path.labels.size());
    nodes.resize(length + 1);
    edges.resize(length);
    for (uint32_t i = 0; i <= length; ++i) {
      const Lookahead ahead = i < length ? label_bit(path.labels[i]) : kEndBit;
      nodes[i] = {i, i ? path.positions[i - 1] : 0, ahead, true};
      if (i < length) edges[i] = {i, i + 1, path.labels[i], 0};
    }
    cyclic = false;
    weight = path.weight;
  }

  Incoming incoming() const {
    return Incoming(nodes.size(), edges.size(), [&](uint32_t edge) { return edges[edge].to; });
  }
};

// Turns a draft, whose end is node 1 and which may have dead ends, into a proper lattice.
class Trimmer {
 public:
  static constexpr uint32_t kDraftEnd = 1;

  // Returns false if no path reaches the end.
  [[gnu::flatten]] bool trim(const Lattice& draft, Lattice& out) {
    out.cyclic = explore(draft);
    if (out.cyclic) revive_cycles(draft);
    if (!live_[0]) return false;
    renumber(draft, out);
    summarise(out);
    out.weight = draft.weight;
    return true;
  }

 private:
  // Lists nodes in depth-first postorder and marks the live ones. Returns whether it met a cycle.
  bool explore(const Lattice& draft) {
    enum : uint8_t { kNew, kOpen, kDone };
    colour_.assign(draft.size(), kNew);
    live_.assign(draft.size(), false);
    live_[kDraftEnd] = true;
    colour_[kDraftEnd] = kDone;
    colour_[0] = kOpen;
    order_.assign(1, kDraftEnd);
    stack_.assign(1, {0, 0});
    bool cyclic = false;
    while (!stack_.empty()) {
      auto [node, edge] = stack_.back();
      const uint32_t end = draft.end_edge(node);
      for (; edge < end && colour_[draft.edges[edge].to] != kNew; ++edge) {
        cyclic |= colour_[draft.edges[edge].to] == kOpen;
        live_[node] |= live_[draft.edges[edge].to];
      }
      if (edge < end) {
        const uint32_t next = draft.edges[edge].to;
        stack_.back().second = edge;
        colour_[next] = kOpen;
        stack_.emplace_back(next, draft.nodes[next].first_edge);
      } else {
        colour_[node] = kDone;
        order_.push_back(node);
        stack_.pop_back();
      }
    }
    return cyclic;
  }

  void revive_cycles(const Lattice& draft) {
    const Incoming incoming = draft.incoming();
    live_.assign(draft.size(), false);
    live_[kDraftEnd] = true;
    for (std::vector<uint32_t> todo{kDraftEnd}; !todo.empty();) {
      const uint32_t node = todo.back();
      todo.pop_back();
      for (uint32_t edge : incoming[node])
        if (const uint32_t from = draft.edges[edge].from; !live_[from]) {
          live_[from] = true;
          todo.push_back(from);
        }
    }
  }

  void renumber(const Lattice& draft, Lattice& out) {
    number_.resize(draft.size());
    uint32_t count = 0;
    for (auto node = order_.rbegin(); node != order_.rend(); ++node)
      if (live_[*node]) number_[*node] = count++;
    out.nodes.resize(count);
    out.edges.resize(draft.edges.size());
    uint32_t kept = 0;
    for (auto node = order_.rbegin(); node != order_.rend(); ++node) {
      if (!live_[*node]) continue;
      out.nodes[number_[*node]] = {kept, draft.nodes[*node].position, 0, true};
      for (uint32_t at = draft.nodes[*node].first_edge, end = draft.end_edge(*node); at < end; ++at)
        if (const Lattice::Edge& edge = draft.edges[at]; live_[edge.to])
          out.edges[kept++] = {number_[*node], number_[edge.to], edge.label, edge.weight};
    }
    out.edges.resize(kept);
  }

  void summarise(Lattice& out) {
    colour_.assign(out.size(), 0);
    colour_[0] = 1;
    out.nodes.back().ahead = kEndBit;
    for (auto edge = out.edges.rbegin(); edge != out.edges.rend(); ++edge) {
      Lattice::Node& to = out.nodes[edge->to];
      if (colour_[edge->to] || edge->label == kEpsilon) to.one_way_in = false;
      colour_[edge->to] = 1;
      out.nodes[edge->from].ahead |= edge->label != kEpsilon ? label_bit(edge->label)
                                     : edge->to > edge->from ? to.ahead
                                                             : ~Lookahead{0};
    }
  }

  std::vector<uint8_t> colour_, live_;
  std::vector<uint32_t> order_, number_;
  std::vector<std::pair<uint32_t, uint32_t>> stack_;
};

}  // namespace fst
