// A transducer indexed for search in one direction. It never changes, so threads may share it.
#pragma once

#include <algorithm>
#include <utility>

#include "graph.h"
#include "label_set.h"
#include "memory.h"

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
    uint8_t height;  // The longest path of input epsilons from here, if all of those are short.

    bool has_epsilons() const { return begin < labelled; }
  };

  static constexpr uint8_t kMostHeight = 200;

  // Borrows the graph's arcs when they are fit for search as they lie.
  Machine(const Graph& graph, bool inverse) : start_(graph.start), states_(graph.size()) {
    for (uint32_t number = 0; number < size(); ++number) {
      states_[number].final = graph.finals[number];
      states_[number].begin = graph.first_arc[number];
      states_[number].end = graph.first_arc[number + 1];
    }
    arcs_ = graph.arcs();
    if (inverse || !describe_states()) {
      copy_arcs(graph, inverse);
      describe_states();
    }
    for (const State& state : states_)
      if (state.lookup == Lookup::kHash) fill_buckets(state);
    find_merges();
    spread_lookahead();
    is_relabelling_ = size() == 1 && start_ == 0 && relabels(states_[0]);
    is_filter_ = std::all_of(states_.begin(), states_.end(), [&](const State& state) { return filters(state); });
    if (has_other_) collect_alphabet(graph);
  }
  Machine(const Machine&) = delete;

  bool has_input_epsilons() const { return has_input_epsilons_; }
  bool has_short_epsilon_paths() const { return has_short_epsilon_paths_; }
  bool has_other() const { return has_other_; }
  // Whether it only replaces each label by one other, at no cost.
  bool is_relabelling() const { return is_relabelling_; }
  // Whether it only lets some strings through, unchanged and at no cost.
  bool is_filter() const { return is_filter_; }
  uint32_t start() const { return start_; }
  uint32_t size() const { return static_cast<uint32_t>(states_.size()); }
  const State& state(uint32_t number) const { return states_[number]; }
  const Arc& arc(uint32_t number) const { return arcs_[number]; }

  Range<Arc> epsilons(const State& state) const { return {arcs_ + state.begin, arcs_ + state.labelled}; }

  // The label under which this machine's arcs read `label`.
  Label key(Label label) const { return !has_other_ || alphabet_.has(label) ? label : kOther; }
  // Empty unless it has the label OTHER.
  const LabelSet& alphabet() const { return alphabet_; }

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
    const Arc *arc = arcs_ + at, *const end = arcs_ + state.end;
    if (state.lookup == Lookup::kHash)
      arc = arcs_ + find_hashed(state, key);
    else
      while (arc < end && arc->input < key) ++arc;
    for (; arc < end && arc->input == key; ++arc) visit(*arc);
  }

  // Called in this order some time before match(), these spare it the waits for memory.
  void prefetch_index(const State& state, Label key) const {
    if (state.lookup == Lookup::kHash) return prefetch(&buckets_[state.index + (hash(key) >> state.hash_shift)]);
    const uint32_t offset = state.lookup == Lookup::kDirect ? static_cast<uint32_t>(key) - state.index : 0;
    prefetch(arcs_ + std::min(state.labelled + offset, state.end));
  }

  void prefetch_arc(const State& state, Label key) const {
    if (state.lookup != Lookup::kHash) return;
    const uint32_t bucket = buckets_[state.index + (hash(key) >> state.hash_shift)];
    prefetch(arcs_ + state.labelled + (bucket == kNone ? 0 : bucket & kPlaceMask));
  }

 private:
  static constexpr uint32_t kMaxScanned = 8;

  // A bucket has an arc's place in its state, under a few bits of the hash of its label. So a
  // label that is not there seldom costs a look at an arc.
  static constexpr uint32_t kPlaceMask = (1 << 24) - 1;

  static uint32_t hash(Label label) { return static_cast<uint32_t>(label) * 2654435761u; }
  static uint32_t check_bits(Label label) { return static_cast<uint32_t>(label) * 0x85EBCA6Bu & ~kPlaceMask; }

  // Leaves out the arcs that can never be taken, and sorts the rest.
  void copy_arcs(const Graph& graph, bool inverse) {
    copied_.reserve(graph.arc_count());
    for (uint32_t number = 0; number < size(); ++number) {
      State& state = states_[number];
      state.begin = static_cast<uint32_t>(copied_.size());
      for (const Arc* arc = graph.begin(number); arc != graph.end(number); ++arc) {
        if (arc->weight == kInfinity) continue;
        copied_.push_back(*arc);
        if (inverse) std::swap(copied_.back().input, copied_.back().output);
      }
      state.end = static_cast<uint32_t>(copied_.size());
      std::stable_sort(copied_.begin() + state.begin, copied_.end(),
                       [](const Arc& a, const Arc& b) { return a.input < b.input; });
    }
    arcs_ = copied_.data();
  }

  // The first arc that reads `key`, or the state's end.
  uint32_t find_hashed(const State& state, Label key) const {
    const uint32_t mask = kNone >> state.hash_shift, check = check_bits(key);
    for (uint32_t slot = hash(key) >> state.hash_shift;; slot = (slot + 1) & mask) {
      const uint32_t bucket = buckets_[state.index + slot];
      if (bucket == kNone) return state.end;
      const uint32_t at = state.labelled + (bucket & kPlaceMask);
      if ((bucket & ~kPlaceMask) == check && arcs_[at].input == key) return at;
    }
  }

  // Chooses how each state finds its arcs. Returns false if they are not fit to be searched.
  bool describe_states() {
    size_t buckets = 0;
    has_other_ = has_input_epsilons_ = false;
    for (State& state : states_) {
      Label previous = kEpsilon;
      uint32_t distinct = 0, epsilons = 0;
      Lookahead ahead = state.final == kInfinity ? 0 : kEndBit;
      for (uint32_t at = state.begin; at < state.end; ++at) {
        const Label label = arcs_[at].input;
        if (label < previous || arcs_[at].weight == kInfinity) return false;
        if (label == kOther) has_other_ = true, ahead |= ~kEndBit;
        ahead |= label == kEpsilon ? 0 : label_bit(label);
        epsilons += label == kEpsilon;
        distinct += label != std::exchange(previous, label);
      }
      state.ahead = ahead;
      state.labelled = state.begin + epsilons;
      has_input_epsilons_ |= epsilons > 0;
      const uint32_t count = state.end - state.labelled;
      state.lookup = Lookup::kScan;
      if (count && distinct == count && static_cast<uint32_t>(previous - arcs_[state.labelled].input) == count - 1) {
        state.lookup = Lookup::kDirect;
        state.index = static_cast<uint32_t>(arcs_[state.labelled].input);
      } else if (count > kMaxScanned && count < kPlaceMask && buckets < kNone / 2) {
        state.lookup = Lookup::kHash;
        state.hash_shift = 31;
        while (bucket_count(state) < size_t{distinct} * 3 / 2 + 1) --state.hash_shift;
        state.index = static_cast<uint32_t>(buckets);
        buckets += bucket_count(state);
      }
    }
    buckets_.assign(buckets, kNone);
    return true;
  }

  static size_t bucket_count(const State& state) { return size_t{1} << (32 - state.hash_shift); }

  void fill_buckets(const State& state) {
    const uint32_t mask = kNone >> state.hash_shift;
    uint32_t* const buckets = &buckets_[state.index];
    Label previous = kEpsilon;
    for (uint32_t at = state.labelled; at < state.end; ++at) {
      const Label label = arcs_[at].input;
      if (label == std::exchange(previous, label)) continue;
      uint32_t slot = hash(label) >> state.hash_shift;
      while (buckets[slot] != kNone) slot = (slot + 1) & mask;
      buckets[slot] = check_bits(label) | (at - state.labelled);
    }
  }

  // Arcs that leave one state and read different labels are one way in: a label takes one at most.
  void find_merges() {
    std::vector<uint8_t> entered(size(), 0);
    Table<uint32_t> last_arc(size());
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

  bool filters(const State& state) const {
    const auto copies = [](const Arc& arc) { return arc.input == arc.output && arc.weight == 0; };
    return (state.final == 0 || state.final == kInfinity) && std::all_of(arcs_ + state.begin, arcs_ + state.end, copies);
  }

  bool relabels(const State& state) const {
    for (uint32_t at = state.begin; at < state.end; ++at)
      if (arcs_[at].input == kEpsilon || arcs_[at].output == kEpsilon || arcs_[at].weight != 0 ||
          (at > state.begin && arcs_[at].input == arcs_[at - 1].input))
        return false;
    return state.final == 0;
  }

  // A state can read whatever the states behind its input epsilons can.
  void spread_lookahead() {
    for (uint32_t number = 0; number < size() && has_short_epsilon_paths_; ++number)
      has_short_epsilon_paths_ = measure(states_[number], 0);
    if (!has_short_epsilon_paths_) spread_lookahead_round_cycles();
  }

  // Returns false on a path of epsilons that is too long, as a cycle is.
  bool measure(State& state, int depth) {
    if (state.height || !state.has_epsilons()) return true;
    if (depth == kMostHeight) return false;
    uint8_t below = 0;
    for (uint32_t at = state.begin; at < state.labelled; ++at) {
      State& next = states_[arcs_[at].next];
      if (!measure(next, depth + 1)) return false;
      state.ahead |= next.ahead;
      below = std::max(below, next.height);
    }
    state.height = below + 1;
    return below < kMostHeight;
  }

  void spread_lookahead_round_cycles() {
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
    alphabet_.allocate();
    for (const Arc *arc = graph.arcs(), *end = arc + graph.arc_count(); arc != end; ++arc)
      alphabet_.add(arc->input), alphabet_.add(arc->output);
  }

  uint32_t start_;
  Table<State> states_;
  const Arc* arcs_ = nullptr;
  Table<Arc> copied_;
  Table<uint32_t> buckets_;
  bool has_other_ = false, has_input_epsilons_ = false;
  bool has_short_epsilon_paths_ = true, is_relabelling_ = false, is_filter_ = false;
  LabelSet alphabet_;
};

}  // namespace fst
