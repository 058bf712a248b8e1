// The string of a lattice that a machine most cheaply turns into a given output.
#pragma once

#include <queue>

#include "interner.h"
#include "viterbi.h"

namespace fst {

// Running the machine backwards would do, but one that deletes can have had almost any input.
class SourceSearch {
 public:
  SourceSearch(const Lattice& in, const Machine& machine, const std::vector<Label>& output)
      : in_(in), machine_(machine), output_(output) {}

  // The path's weight is the lattice's part alone.
  Path run() {
    reach({0, machine_.start(), 0}, {0, 0, kNone, kNone});
    double least = kInfinity;
    uint32_t best = kNone;
    for (size_t steps = 0; !agenda_.empty(); check_lattice_size(4 * ++steps)) {
      const uint32_t item = agenda_.top().second;
      agenda_.pop();
      const uint32_t* words = places_.begin(item);
      const Place place{words[0], words[1], words[2]};
      const double cost = items_[item].cost + machine_.state(place.state).final;
      if (place.node == in_.last() && place.written == output_.size() && cost < least) least = cost, best = item;
      expand(place, item);
    }
    return read_back(best);
  }

 private:
  struct Place {
    uint32_t node, state, written;
  };

  struct Item {
    double cost;
    uint32_t length, back, edge;
  };

  void expand(const Place& place, uint32_t item) {
    const Item from = items_[item];
    if (from.length > items_.size()) return;  // It has been round a negative cycle.
    const auto take = [&](uint32_t edge, uint32_t state, Label output, float weight) {
      if (output != kEpsilon && (place.written == output_.size() || output_[place.written] != output)) return;
      const bool stays = edge == kNone;
      reach({stays ? place.node : in_.edges[edge].to, state, place.written + (output != kEpsilon)},
            {from.cost + weight + (stays ? 0 : in_.edges[edge].weight), from.length + 1, item, edge});
    };
    const Machine::State& state = machine_.state(place.state);
    for (const Arc& arc : machine_.epsilons(state)) take(kNone, arc.next, arc.output, arc.weight);
    for (uint32_t edge = in_.nodes[place.node].first_edge; edge < in_.end_edge(place.node); ++edge)
      if (const Label label = in_.edges[edge].label; label == kEpsilon)
        take(edge, place.state, kEpsilon, 0);
      else
        machine_.match(state, machine_.key(label),
                       [&](const Arc& arc) { take(edge, arc.next, Machine::output(arc, label), arc.weight); });
  }

  void reach(const Place& place, const Item& item) {
    if (!(in_.nodes[place.node].ahead & machine_.state(place.state).ahead)) return;
    const uint32_t words[] = {place.node, place.state, place.written};
    const uint32_t number = places_.add(words, 3);
    if (number == items_.size())
      items_.push_back(item);
    else if (item.cost < items_[number].cost - kTolerance)
      items_[number] = item;
    else
      return;
    agenda_.push({uint64_t{place.node} << 32 | place.written, number});
  }

  Path read_back(uint32_t item) const {
    if (item == kNone) throw SearchError("the weights overflow");
    Path path;
    path.weight = in_.weight;
    for (size_t steps = 0; item != kNone; item = items_[item].back) {
      if (++steps > items_.size()) throw SearchError("a cycle of negative weight reads no input");
      if (items_[item].edge == kNone) continue;
      const Lattice::Edge& edge = in_.edges[items_[item].edge];
      path.weight += edge.weight;
      if (edge.label != kEpsilon) path.append(edge.label, in_.nodes[edge.to].position);
    }
    path.reverse();
    return path;
  }

  using Entry = std::pair<uint64_t, uint32_t>;

  const Lattice& in_;
  const Machine& machine_;
  const std::vector<Label>& output_;
  Interner places_;
  std::vector<Item> items_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> agenda_;  // Earliest first.
};

}  // namespace fst
