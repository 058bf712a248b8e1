// Composes a lattice with a machine, building only what the input reaches.
#pragma once

#include "lattice.h"

namespace fst {

// A pair of lattice node and machine state becomes a node only where something is written or two
// paths can meet. A walk down a trie therefore leaves one edge for each word that it finds.
//
// Between two labels, the machine's epsilons are taken before the lattice's. Allowing every order
// would give a grid of equal paths, which each further stage would multiply.
class Composer {
 public:
  // Returns false if the machine accepts nothing in the lattice. Without `prune` it is slower,
  // and furthest() tells how far it came.
  bool compose(const Lattice& in, const Machine& machine, Lattice& out, bool prune = true) {
    furthest_ = 0;
    if (machine.start() == kNone) return false;
    in_ = &in;
    machine_ = &machine;
    prune_ = prune;
    draft_.edges.clear();
    draft_.nodes.clear();
    draft_.weight = in.weight;
    pairs_.clear();
    resize_table(4 * in.nodes.size());
    node_for({0, machine.start()});
    add_node({kNone, kNone}, in.nodes.back().position);
    for (uint32_t node = 0; node < draft_.size(); ++node) {
      draft_.nodes[node].first_edge = static_cast<uint32_t>(draft_.edges.size());
      if (node != Trimmer::kDraftEnd) expand(node);
      check_lattice_size(draft_.edges.size());
    }
    return trimmer_.trim(draft_, out);
  }

  uint32_t furthest() const { return furthest_; }

 private:
  // Set in a pair's state once an empty edge is behind it, until the next label.
  static constexpr uint32_t kEpsilonsDone = uint32_t{1} << 31;

  struct Pair {
    uint32_t node, state;
  };

  struct Walk {
    Pair at;
    float weight;
  };

  const Machine::State& state_of(Pair pair) const {
    return machine_->state(pair.state & ~kEpsilonsDone);
  }

  [[gnu::flatten]] void expand(uint32_t from) {
    for (Walk walk{pairs_[from], 0};; walk = walks_.back(), walks_.pop_back()) {
      const uint32_t node = walk.at.node;
      const Machine::State& state = state_of(walk.at);
      const uint32_t first_epsilon = walk.at.state & kEpsilonsDone ? state.labelled : state.begin;
      const uint32_t waiting = walk.at.state | (state.begin < state.labelled ? kEpsilonsDone : 0);
      furthest_ = std::max(furthest_, in_->nodes[node].position);
      if (node == in_->last() && state.final != kInfinity)
        draft_.edges.push_back({from, Trimmer::kDraftEnd, kEpsilon, walk.weight + state.final});
      for (uint32_t at = first_epsilon; at < state.labelled; ++at) {
        const Arc& arc = machine_->arc(at);
        step(from, {node, arc.next}, arc.output, walk.weight + arc.weight);
      }
      for (uint32_t at = in_->nodes[node].first_edge, end = in_->end_edge(node); at < end; ++at) {
        const Lattice::Edge& edge = in_->edges[at];
        const float weight = walk.weight + edge.weight;
        if (edge.label == kEpsilon) {
          step(from, {edge.to, waiting}, kEpsilon, weight);
          continue;
        }
        machine_->match(state, machine_->key(edge.label), [&](const Arc& arc) {
          step(from, {edge.to, arc.next}, Machine::output(arc, edge.label), weight + arc.weight);
        });
      }
      if (walks_.empty()) return;
    }
  }

  void step(uint32_t from, Pair to, Label output, float weight) {
    const Lattice::Node& node = in_->nodes[to.node];
    const Machine::State& state = state_of(to);
    if (prune_ && !(node.ahead & state.ahead)) return;
    if (output == kEpsilon && node.one_way_in && state.one_way_in)
      walks_.push_back({to, weight});
    else
      draft_.edges.push_back({from, node_for(to), output, weight});
  }

  uint32_t& slot(Pair pair) {
    // Neighbouring lattice nodes get neighbouring slots, which keeps long lines in the cache.
    const size_t mask = table_.size() - 1;
    // Each state's offset must reach over the whole table, or a large table fills at its front.
    const size_t offset = (pair.state * uint64_t{0x9E3779B97F4A7C15}) >> 32;
    for (size_t at = size_t{pair.node} * 4 + offset, stride = 0;; at += ++stride) {
      uint32_t& entry = table_[at & mask];
      if (entry == kNone || (pairs_[entry].node == pair.node && pairs_[entry].state == pair.state))
        return entry;
    }
  }

  uint32_t node_for(Pair pair) {
    uint32_t& entry = slot(pair);
    if (entry != kNone) return entry;
    const uint32_t node = entry = add_node(pair, in_->nodes[pair.node].position);
    if (2 * pairs_.size() > table_.size()) resize_table(4 * table_.size());
    return node;
  }

  uint32_t add_node(Pair pair, uint32_t position) {
    pairs_.push_back(pair);
    draft_.nodes.push_back({0, position, 0, false});
    return draft_.last();
  }

  void resize_table(size_t least) {
    size_t size = 256;
    while (size < least) size *= 2;
    table_.assign(size, kNone);
    for (uint32_t node = 0; node < pairs_.size(); ++node) slot(pairs_[node]) = node;
  }

  const Lattice* in_ = nullptr;
  const Machine* machine_ = nullptr;
  bool prune_ = true;
  uint32_t furthest_ = 0;
  Lattice draft_;
  Table<Pair> pairs_;
  std::vector<Walk> walks_;
  Table<uint32_t> table_;
  Trimmer trimmer_;
};

}  // namespace fst
