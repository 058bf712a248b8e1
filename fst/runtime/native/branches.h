// Walks down a lexicon's trie from many places in the input at once.
#pragma once

#include "buffer.h"
#include "lattice.h"

namespace fst {

// One walk waits for memory three times a letter. Here all walks take each of those steps
// together, so that the waits overlap.
//
// The trie is what can be reached from the start by labelled arcs that write nothing and meet no
// other path. A branch is a way down it and one arc out of it.
class Branches {
 public:
  void prepare(const Lattice& in, const Machine& lexicon) {
    in_ = &in;
    lexicon_ = &lexicon;
    begin_ = end_ = 0;
  }

  // Gives each branch's last arc, what it writes, the whole weight and the node where it ends.
  // Nodes are asked for in rising order.
  template <class Visit>
  void from(uint32_t node, Visit visit) {
    if (node >= end_) find(node);
    for (uint32_t at = first_[node - begin_]; at != kNone; at = found_[at].next) {
      const Arc& arc = *found_[at].arc;
      const Read& read = reads_[found_[at].read];
      visit(arc, Machine::output(arc, read.label), read.weight + arc.weight, read.node);
    }
  }

 private:
  static constexpr uint32_t kWindow = 64;

  // A walk that has crossed an edge into `node`, and has yet to take the arcs for its label.
  struct Read {
    const Machine::State* state;
    Lookahead ahead;
    uint32_t origin, node;
    Label label, key;
    float weight;
  };

  struct Taken {
    const Arc* arc;
    uint32_t read, next;
  };

  [[gnu::noinline, gnu::flatten]] void find(uint32_t begin) {
    begin_ = begin;
    end_ = std::min(begin + kWindow, in_->size());
    found_.clear(), reads_.clear();
    for (uint32_t node = begin; node < end_; ++node) {
      first_[node - begin] = kNone;
      cross_edges(node - begin, node, lexicon_->state(lexicon_->start()), 0);
    }
    for (uint32_t first = 0, last; first < (last = reads_.size()); first = last) {
      for (uint32_t at = first; at < last; ++at) lexicon_->prefetch_arc(*reads_[at].state, reads_[at].key);
      silent_.clear();
      for (uint32_t at = first; at < last; ++at) take_arcs(at);
      for (const Taken taken : silent_) descend(taken);
      check_lattice_size(size_t{found_.size()} + reads_.size());
    }
  }

  void cross_edges(uint32_t origin, uint32_t node, const Machine::State& state, float weight) {
    for (uint32_t at = in_->nodes[node].first_edge, end = in_->end_edge(node); at < end; ++at) {
      const Lattice::Edge edge = in_->edges[at];
      if (edge.label == kEpsilon) continue;
      const Label key = lexicon_->key(edge.label);
      lexicon_->prefetch_index(state, key);
      reads_.push({&state, in_->nodes[edge.to].ahead, origin, edge.to, edge.label, key, weight + edge.weight});
    }
  }

  void take_arcs(uint32_t number) {
    const Read read = reads_[number];
    lexicon_->match(*read.state, read.key, [&](const Arc& arc) {
      const Machine::State& next = lexicon_->state(arc.next);
      if (arc.output == kEpsilon)
        prefetch(&next), silent_.push({&arc, number, kNone});
      else if (next.ahead & read.ahead)
        add({&arc, number, kNone}, read.origin);
    });
  }

  void descend(const Taken taken) {
    const Machine::State& state = lexicon_->state(taken.arc->next);
    const Read& read = reads_[taken.read];
    if (!(state.ahead & read.ahead)) return;
    if (state.one_way_in && in_->nodes[read.node].one_way_in && !state.has_epsilons() && state.final == kInfinity)
      cross_edges(read.origin, read.node, state, read.weight + taken.arc->weight);
    else
      add(taken, read.origin);
  }

  void add(Taken taken, uint32_t origin) {
    taken.next = std::exchange(first_[origin], found_.size());
    found_.push(taken);
  }

  const Lattice* in_ = nullptr;
  const Machine* lexicon_ = nullptr;
  uint32_t begin_ = 0, end_ = 0, first_[kWindow] = {};  // Lists in found_, by origin.
  Buffer<Read> reads_;
  Buffer<Taken> silent_, found_;
};

}  // namespace fst
