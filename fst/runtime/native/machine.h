// A transducer indexed for search in one direction. It never changes, so threads may share it.
#pragma once

#include <algorithm>
#include <utility>

#include "graph.h"

namespace fst {

// A summary of the labels that can come next. A search drops a state whose summary has nothing
// in common with the input's.
using Lookahead = uint64_t;
constexpr Lookahead kEndBit = Lookahead{1} << 63;
// Text and private symbols have bits of their own: many states read hundreds of one and none of
// the other.
inline Lookahead label_bit(Label label) {
  const uint32_t code = static_cast<uint32_t>(label);
  return Lookahead{1} << (label < kFirstPrivate ? code % 32 : 32 + code % 31);
}

class Machine {
 public:
  enum class Lookup : uint8_t { kScan, kDirect, kHash };

  struct State {
    Lookahead ahead;
    uint32_t begin, labelled, end;  // Input epsilons come first.
    uint32_t index;                 // kDirect: the lowest label. kHash: the place in buckets_.
    float final;
    Lookup lookup;
    uint8_t hash_shift;
    bool one_way_in;
  };

  // Borrows the graph's arcs when they are fit for search as they lie.
  Machine(const Graph& graph, bool inverse) : start_(graph.start), states_(graph.size()) {
    adopt_arcs(graph, inverse);
    for (State& state : states_) index(state);
    find_merges();
    spread_lookahead();
    if (has_other_) collect_alphabet(graph);
  }
  Machine(const Machine&) = delete;

  bool has_input_epsilons() const { return has_input_epsilons_; }
  uint32_t start() const { return start_; }
  uint32_t size() const { return static_cast<uint32_t>(states_.size()); }
  const State& state(uint32_t number) const { return states_[number]; }
  const Arc& arc(uint32_t number) const { return arcs_[number]; }

  // The label under which this machine's arcs read `label`.
  Label key(Label label) const {
    if (!has_other_) return label;
    return static_cast<size_t>(label) < alphabet_.size() && alphabet_[label] ? label : kOther;
  }

  static Label output(const Arc& arc, Label read) {
    return arc.output == kOther && arc.input == kOther ? read : arc.output;
  }

  template <class Visit>
  void match(const State& state, Label key, Visit visit) const {
    uint32_t at = state.labelled;
    if (state.lookup == Lookup::kDirect) {
      const uint32_t offset = static_cast<uint32_t>(key) - state.index;
      if (offset < state.end - at) visit(arcs_[at + offset]);
      return;
    }
    if (state.lookup == Lookup::kHash) {
      at = buckets_[find_bucket(state, key)];
      if (at == kNone) return;
    }
    for (; at < state.end && arcs_[at].input <= key; ++at)
      if (arcs_[at].input == key) visit(arcs_[at]);
  }

 private:
  static constexpr uint32_t kMaxScanned = 8;

  static bool by_input(const Arc& a, const Arc& b) { return a.input < b.input; }

  void adopt_arcs(const Graph& graph, bool inverse) {
    const auto dead = [](const Arc& arc) { return arc.weight == kInfinity; };
    bool fit = !inverse && std::none_of(graph.arcs(), graph.arcs() + graph.arc_count(), dead);
    for (uint32_t number = 0; number < size(); ++number) {
      states_[number].final = graph.finals[number];
      states_[number].begin = graph.first_arc[number];
      states_[number].end = graph.first_arc[number + 1];
      fit = fit && std::is_sorted(graph.begin(number), graph.end(number), by_input);
    }
    arcs_ = graph.arcs();
    if (fit) return;
    copied_.reserve(graph.arc_count());
    for (uint32_t number = 0; number < size(); ++number) {
      State& state = states_[number];
      state.begin = static_cast<uint32_t>(copied_.size());
      for (const Arc* arc = graph.begin(number); arc != graph.end(number); ++arc) {
        if (dead(*arc)) continue;
        copied_.push_back(*arc);
        if (inverse) std::swap(copied_.back().input, copied_.back().output);
      }
      state.end = static_cast<uint32_t>(copied_.size());
      std::stable_sort(copied_.begin() + state.begin, copied_.end(), by_input);
    }
    arcs_ = copied_.data();
  }

  size_t find_bucket(const State& state, Label key) const {
    const uint32_t mask = kNone >> state.hash_shift;
    uint32_t slot = (static_cast<uint32_t>(key) * 2654435761u) >> state.hash_shift;
    for (;; slot = (slot + 1) & mask) {
      const uint32_t at = buckets_[state.index + slot];
      if (at == kNone || arcs_[at].input == key) return state.index + slot;
    }
  }

  void index(State& state) {
    state.labelled = state.begin;
    while (state.labelled < state.end && arcs_[state.labelled].input == kEpsilon) ++state.labelled;
    has_input_epsilons_ |= state.labelled > state.begin;
    state.ahead = state.final == kInfinity ? 0 : kEndBit;
    bool consecutive = true;
    uint32_t distinct = 0;
    for (uint32_t at = state.labelled; at < state.end; ++at) {
      const Label label = arcs_[at].input;
      has_other_ |= label == kOther;
      state.ahead |= label == kOther ? ~kEndBit : label_bit(label);
      distinct += at == state.labelled || label != arcs_[at - 1].input;
      consecutive &= at == state.labelled || label - 1 == arcs_[at - 1].input;
    }
    if (distinct && consecutive) {
      state.lookup = Lookup::kDirect;
      state.index = static_cast<uint32_t>(arcs_[state.labelled].input);
    } else if (state.end - state.labelled > kMaxScanned && buckets_.size() < kNone / 2) {
      state.lookup = Lookup::kHash;
      state.hash_shift = 31;
      while ((uint64_t{1} << (32 - state.hash_shift)) < uint64_t{2} * distinct) --state.hash_shift;
      state.index = static_cast<uint32_t>(buckets_.size());
      buckets_.resize(buckets_.size() + (size_t{1} << (32 - state.hash_shift)), kNone);
      for (uint32_t at = state.end; at-- > state.labelled;)
        buckets_[find_bucket(state, arcs_[at].input)] = at;
    }
  }

  // Arcs that leave one state and read different labels are one way in: a label takes one at most.
  void find_merges() {
    std::vector<uint8_t> entered(size(), 0);
    std::vector<uint32_t> last_arc(size());
    if (start_ != kNone) entered[start_] = 2;
    for (const State& state : states_)
      for (uint32_t at = state.begin; at < state.end; ++at) {
        const uint32_t next = arcs_[at].next, last = std::exchange(last_arc[next], at);
        const bool parallel = entered[next] == 1 && last >= state.labelled &&
                              arcs_[last].input != arcs_[at].input;
        entered[next] = !entered[next] || parallel ? 1 : 2;
      }
    for (uint32_t number = 0; number < size(); ++number)
      states_[number].one_way_in = entered[number] == 1;
  }

  // A state can read whatever the states behind its input epsilons can.
  void spread_lookahead() {
    std::vector<std::pair<uint32_t, uint32_t>> epsilons;
    for (uint32_t number = 0; number < size(); ++number)
      for (uint32_t at = states_[number].begin; at < states_[number].labelled; ++at)
        epsilons.emplace_back(number, arcs_[at].next);
    const Incoming incoming(size(), epsilons.size(), [&](uint32_t i) { return epsilons[i].second; });
    std::vector<uint32_t> changed;
    for (uint32_t number = 0; number < size(); ++number) {
      for (changed.push_back(number); !changed.empty();) {
        const uint32_t target = changed.back();
        changed.pop_back();
        for (uint32_t link : incoming[target]) {
          Lookahead& ahead = states_[epsilons[link].first].ahead;
          if (!(states_[target].ahead & ~ahead)) continue;
          ahead |= states_[target].ahead;
          changed.push_back(epsilons[link].first);
        }
      }
    }
  }

  void collect_alphabet(const Graph& graph) {
    alphabet_.resize(0x110000);
    for (const Arc *arc = graph.arcs(), *end = arc + graph.arc_count(); arc != end; ++arc)
      for (Label label : {arc->input, arc->output})
        if (static_cast<size_t>(label) < alphabet_.size()) alphabet_[label] = true;
  }

  uint32_t start_;
  std::vector<State> states_;
  const Arc* arcs_ = nullptr;
  std::vector<Arc> copied_;
  std::vector<uint32_t> buckets_;
  bool has_other_ = false, has_input_epsilons_ = false;
  std::vector<bool> alphabet_;
};

}  // namespace fst
