// Drops the edges of a lattice that lie on no path near the best.
#pragma once

#include "lattice.h"

namespace fst {

// Which steps of a cascade give up exactness for speed. By default, none.
struct Pruning {
  size_t first_step = std::numeric_limits<size_t>::max();
  double width = kInfinity;

  double width_at(size_t step) const { return step >= first_step ? width : kInfinity; }
};

// For each node of an acyclic lattice, the cost of the best way on to the end.
inline void costs_to_end(const Lattice& lattice, std::vector<double>& rest) {
  rest.assign(lattice.size(), kInfinity);
  rest.back() = 0;
  for (auto edge = lattice.edges.rbegin(); edge != lattice.edges.rend(); ++edge)
    rest[edge->from] = std::min(rest[edge->from], edge->weight + rest[edge->to]);
}

class Pruner {
 public:
  void prune(Lattice& lattice, double width) {
    if (width == kInfinity || lattice.cyclic) return;
    costs_to_end(lattice, rest_);
    const double limit = rest_[0] + width + kRounding;
    reached_.assign(lattice.size(), kInfinity);
    reached_[0] = 0;
    number_.resize(lattice.size());
    uint32_t nodes = 0, edges = 0;
    for (uint32_t node = 0; node < lattice.size(); ++node) {
      if (reached_[node] == kInfinity) continue;
      const uint32_t begin = lattice.nodes[node].first_edge, end = lattice.end_edge(node);
      lattice.nodes[number_[node] = nodes++] = lattice.nodes[node];
      lattice.nodes[number_[node]].first_edge = edges;
      for (uint32_t at = begin; at < end; ++at) {
        const Lattice::Edge edge = lattice.edges[at];
        const double cost = reached_[node] + edge.weight;
        if (cost + rest_[edge.to] > limit) continue;
        reached_[edge.to] = std::min(reached_[edge.to], cost);
        lattice.edges[edges++] = edge;
      }
    }
    lattice.nodes.resize(nodes);
    lattice.edges.resize(edges);
    for (Lattice::Edge& edge : lattice.edges) edge.from = number_[edge.from], edge.to = number_[edge.to];
  }

 private:
  static constexpr double kRounding = 1e-4;

  std::vector<double> reached_, rest_;
  std::vector<uint32_t> number_;
};

}  // namespace fst
