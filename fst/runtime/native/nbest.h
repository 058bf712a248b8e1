// The n best distinct strings of a lattice, cyclic or not.
#pragma once

#include <deque>

#include "interner.h"
#include "viterbi.h"

namespace fst {

struct Remainder {
  double cost = kInfinity;
  uint32_t edges = 0;
};

// For each node, the best way on to the end.
inline void find_remainders(const Lattice& lattice, std::vector<Remainder>& rest) {
  rest.assign(lattice.size(), {});
  rest.back().cost = 0;
  const auto improves = [&](const Lattice::Edge& edge) {
    const double cost = edge.weight + rest[edge.to].cost;
    if (!(cost < rest[edge.from].cost - kTolerance)) return false;
    rest[edge.from] = {cost, rest[edge.to].edges + 1};
    return true;
  };
  for (auto edge = lattice.edges.rbegin(); edge != lattice.edges.rend(); ++edge) improves(*edge);
  if (!lattice.cyclic) return;

  const Incoming incoming = lattice.incoming();
  std::vector<bool> queued(lattice.size(), true);
  std::deque<uint32_t> queue;
  for (uint32_t node = lattice.size(); node-- > 0;) queue.push_back(node);
  for (; !queue.empty(); queue.pop_front()) {
    queued[queue.front()] = false;
    for (uint32_t edge : incoming[queue.front()]) {
      if (!improves(lattice.edges[edge])) continue;
      const uint32_t from = lattice.edges[edge].from;
      if (rest[from].edges > lattice.size())
        throw SearchError("a cycle of negative weight reads no input, so no output is the best");
      if (!queued[from]) queue.push_back(from);
      queued[from] = true;
    }
  }
}

// A* search. Paths that reach a node with the same string are one, and a node is left at most n
// times, so it ends even where the outputs are endless.
class BestStrings {
 public:
  // Outputs more than `beam` behind the best are left out.
  std::vector<Path> search(const Lattice& lattice, size_t n, double beam) {
    find_remainders(lattice, rest_);
    times_left_.assign(lattice.size(), 0);
    strings_.clear();
    seen_.clear();
    visits_.clear();
    agenda_.assign(1, {0, 0, 0, kNone, kNone});
    std::vector<Path> paths;
    size_t labels = 0;
    for (uint32_t order = 0; !agenda_.empty() && paths.size() < n;) {
      std::pop_heap(agenda_.begin(), agenda_.end());
      const Item item = agenda_.back();
      agenda_.pop_back();
      const uint32_t node = item.edge == kNone ? 0 : lattice.edges[item.edge].to;
      if (times_left_[node] >= n) continue;
      uint32_t string = item.back == kNone ? kNone : visits_[item.back].string;
      if (item.edge != kNone && lattice.edges[item.edge].label != kEpsilon)
        string = number(strings_, string, static_cast<uint32_t>(lattice.edges[item.edge].label));
      const uint32_t visit = static_cast<uint32_t>(visits_.size());
      if (number(seen_, node, string) != visit) continue;
      ++times_left_[node];
      visits_.push_back({item.back, item.edge, string});
      if (node == lattice.last()) labels += paths.emplace_back(read_back(lattice, visit)).labels.size();
      check_lattice_size(4 * size_t{order} + labels);  // An item takes four times the memory.
      for (uint32_t at = lattice.nodes[node].first_edge; at < lattice.end_edge(node); ++at) {
        const Lattice::Edge& edge = lattice.edges[at];
        const double detour = edge.weight + rest_[edge.to].cost - rest_[node].cost;
        const double behind = item.behind + (detour < 2 * kTolerance ? 0 : detour);
        if (!(behind <= beam) || behind == kInfinity) continue;
        agenda_.push_back({behind, rest_[edge.to].edges, ++order, visit, at});
        std::push_heap(agenda_.begin(), agenda_.end());
      }
    }
    return paths;
  }

 private:
  struct Item {
    double behind;  // How much worse than the best path its best completion is.
    uint32_t edges_left, order, back, edge;
    bool operator<(const Item& other) const {
      if (behind != other.behind) return behind > other.behind;
      return edges_left != other.edges_left ? edges_left > other.edges_left : order > other.order;
    }
  };

  struct Visit {
    uint32_t back, edge, string;
  };

  static uint32_t number(Interner& pairs, uint32_t first, uint32_t second) {
    const uint32_t pair[] = {first, second};
    return pairs.add(pair, 2);
  }

  Path read_back(const Lattice& lattice, uint32_t visit) {
    path_.clear(lattice.weight);
    for (; visits_[visit].edge != kNone; visit = visits_[visit].back) {
      const Lattice::Edge& edge = lattice.edges[visits_[visit].edge];
      path_.weight += edge.weight;
      if (edge.label != kEpsilon) path_.append(edge.label, lattice.nodes[edge.to].position);
    }
    check_weight(path_.weight);
    path_.reverse();
    return path_;
  }

  std::vector<Remainder> rest_;
  std::vector<Item> agenda_;
  std::vector<Visit> visits_;
  std::vector<uint32_t> times_left_;
  Interner strings_, seen_;
  Path path_;
};

}  // namespace fst
