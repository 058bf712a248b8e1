// The n best distinct strings of a lattice, cyclic or not.
#pragma once

#include <deque>
#include <queue>
#include <unordered_map>
#include <unordered_set>

#include "viterbi.h"

namespace fst {

struct Remainder {
  double cost = kInfinity;
  uint32_t edges = 0;
};

// For each node, the best way on to the end.
inline std::vector<Remainder> remainders(const Lattice& lattice) {
  std::vector<Remainder> rest(lattice.size());
  rest.back().cost = 0;
  const auto improves = [&](const Lattice::Edge& edge) {
    const double cost = edge.weight + rest[edge.to].cost;
    if (!(cost < rest[edge.from].cost - kTolerance)) return false;
    rest[edge.from] = {cost, rest[edge.to].edges + 1};
    return true;
  };
  for (auto edge = lattice.edges.rbegin(); edge != lattice.edges.rend(); ++edge) improves(*edge);
  if (!lattice.cyclic) return rest;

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
  return rest;
}

// A* search. Paths that reach a node with the same string are one, and a node is left at most n
// times, so it ends even where the outputs are endless. Outputs more than `beam` behind the best
// are left out.
inline std::vector<Path> nbest(const Lattice& lattice, size_t n, double beam) {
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
  const auto join = [](uint32_t a, uint32_t b) { return uint64_t{a} << 32 | b; };

  const std::vector<Remainder> rest = remainders(lattice);
  std::priority_queue<Item> agenda;
  std::vector<Visit> visits;
  std::vector<uint32_t> times_left(lattice.size(), 0);
  std::unordered_map<uint64_t, uint32_t> strings;
  std::unordered_set<uint64_t> seen;
  std::vector<Path> paths;
  uint32_t order = 0;
  for (agenda.push({0, 0, 0, kNone, kNone}); !agenda.empty() && paths.size() < n;) {
    const Item item = agenda.top();
    agenda.pop();
    const uint32_t node = item.edge == kNone ? 0 : lattice.edges[item.edge].to;
    if (times_left[node] >= n) continue;
    uint32_t string = item.back == kNone ? 0 : visits[item.back].string;
    if (item.edge != kNone && lattice.edges[item.edge].label != kEpsilon) {
      const uint64_t longer = join(string, static_cast<uint32_t>(lattice.edges[item.edge].label));
      string = strings.emplace(longer, static_cast<uint32_t>(strings.size() + 1)).first->second;
    }
    if (!seen.insert(join(node, string)).second) continue;
    ++times_left[node];
    const uint32_t visit = static_cast<uint32_t>(visits.size());
    visits.push_back({item.back, item.edge, string});
    check_lattice_size(4 * size_t{order});  // An entry here takes four times the memory.

    if (node == lattice.last()) {
      Path& path = paths.emplace_back();
      path.weight = lattice.weight;
      for (uint32_t at = visit; visits[at].edge != kNone; at = visits[at].back) {
        const Lattice::Edge& edge = lattice.edges[visits[at].edge];
        path.weight += edge.weight;
        if (edge.label == kEpsilon) continue;
        path.labels.push_back(edge.label);
        path.positions.push_back(lattice.nodes[edge.to].position);
      }
      std::reverse(path.labels.begin(), path.labels.end());
      std::reverse(path.positions.begin(), path.positions.end());
    }
    for (uint32_t at = lattice.nodes[node].first_edge; at < lattice.end_edge(node); ++at) {
      const Lattice::Edge& edge = lattice.edges[at];
      const double detour = edge.weight + rest[edge.to].cost - rest[node].cost;
      const double behind = item.behind + (detour < 2 * kTolerance ? 0 : detour);
      if (behind <= beam) agenda.push({behind, rest[edge.to].edges, ++order, visit, at});
    }
  }
  return paths;
}

}  // namespace fst
