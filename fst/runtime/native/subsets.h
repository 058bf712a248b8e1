// The best path of one string through a run of machines, by determinising them as it goes.
#pragma once

#include <cstring>

#include "interner.h"
#include "viterbi.h"

namespace fst {

// A subset lists the states that the machines can be in together, each with how far it is behind
// the best. A step from subset to subset is worked out once, and after that costs one look-up.
// What is remembered changes the time that a search takes, never its result.
class SubsetSearch {
 public:
  using Result = Viterbi::Result;

  explicit SubsetSearch(std::vector<const Machine*> machines)
      : machines_(std::move(machines)), depth_(machines_.size()), width_(depth_ + 3) {}

  // Gives up on epsilon cycles that only the general search can judge, and on huge subsets.
  Result search(const Path& in, Path& out) {
    for (const Machine* machine : machines_)
      if (machine->start() == kNone) return Result::kRejected;
    if (!subsets_.size() || words() > kMostWordsKept) forget();
    taken_.resize(in.labels.size() + 1);
    uint32_t subset = 0;
    double cost = in.weight;
    for (size_t at = 0; at < taken_.size(); ++at) {
      const Step step = step_from(subset, at < in.labels.size() ? key(in.labels[at]) : kEpsilon);
      if (step.next == kRejects) return Result::kRejected;
      if (step.next == kGivesUp) return Result::kGaveUp;
      subset = step.next;
      cost += step.weight;
      taken_[at] = step.ways;
      prefetch(&ways_[step.ways]);
    }
    read_back(in, cost, out);
    return Result::kFound;
  }

 private:
  static constexpr size_t kMostWordsKept = 6 << 20;
  // Larger subsets seldom come again, and a lattice then serves better.
  static constexpr size_t kMostMembers = 64, kMostItems = 1000;
  static constexpr uint32_t kRejects = kNone, kGivesUp = kNone - 1;
  // Stands for any label that no machine mentions, so that all of those share one step.
  static constexpr Label kUnmentioned = -1;

  // For each member of the next subset, ways_ has from `ways` on: the member that it came from,
  // and the place in ways_ of what it wrote, or 0 for nothing. That place has the number of labels
  // written before the input's label was read, the number written in all, and the labels.
  struct Step {
    uint32_t from = kNone;
    Label label;
    uint32_t next, ways;
    double weight;
  };

  // A tuple is a state of each machine, and then how many of the machines may take an epsilon.
  // Later machines take theirs first, or each order would give another equal path.
  struct Item {
    double cost;
    uint32_t back;  // An item, or kNone for a member of the subset.
    Label output;
  };

  size_t words() const { return subsets_.words() + ways_.size() + steps_.size() * sizeof(Step) / 4; }

  void forget() {
    subsets_.clear();
    ways_.assign(2, 0);
    steps_.assign(256, {});
    step_count_ = 0;
    members_.clear();
    for (const Machine* machine : machines_) members_.push_back(machine->start());
    members_.insert(members_.end(), {static_cast<uint32_t>(depth_), 0, 0});
    subsets_.add(members_.data(), members_.size());
  }

  Label key(Label label) const {
    for (const Machine* machine : machines_)
      if (!machine->has_other() || machine->key(label) == label) return label;
    return kUnmentioned;
  }

  Step& slot(uint32_t from, Label label) {
    const uint64_t pair = uint64_t{from} << 32 | static_cast<uint32_t>(label);
    for (size_t at = ((pair ^ pair >> 29) * 0x9E3779B97F4A7C15) >> 32;; ++at) {
      Step& step = steps_[at & (steps_.size() - 1)];
      if (step.from == kNone || (step.from == from && step.label == label)) return step;
    }
  }

  // The label kEpsilon stands for the end of the input.
  Step step_from(uint32_t from, Label label) {
    Step& known = slot(from, label);
    if (known.from != kNone) return known;
    const Step step = known = work_out(from, label);
    if (3 * ++step_count_ > 2 * steps_.size()) {
      const Table<Step> old = std::exchange(steps_, Table<Step>(2 * steps_.size()));
      for (const Step& kept : old)
        if (kept.from != kNone) slot(kept.from, kept.label) = kept;
    }
    check_lattice_size(words() / 4);
    return step;
  }

  Step work_out(uint32_t from, Label label) {
    before_.clear();
    after_.clear();
    ahead_ = label == kEpsilon ? kEndBit : label_bit(label == kUnmentioned ? kOther : label);
    member_of_.clear();
    uint32_t member = 0;
    for (const uint32_t *at = subsets_.begin(from); at != subsets_.end(from); at += width_, ++member) {
      if (!(machines_[0]->state(at[0]).ahead & ahead_)) continue;
      double behind;
      std::memcpy(&behind, at + depth_ + 1, sizeof behind);
      if (before_.offer(at, depth_ + 1, {behind, kNone, kEpsilon}) != kNone) member_of_.push_back(member);
    }
    if (!follow_epsilons()) return {from, label, kGivesUp, 0, 0};
    for (uint32_t item = 0; item < before_.items.size(); ++item) {
      tuple_.assign(before_.tuples.begin(item), before_.tuples.end(item));
      if (label == kEpsilon)
        finish(item);
      else
        feed(0, label, {before_.items[item].cost, item, kEpsilon}, after_);
    }
    if (after_.items.size() > kMostMembers) return {from, label, kGivesUp, 0, 0};
    if (after_.items.empty()) return {from, label, kRejects, 0, 0};
    return record(from, label);
  }

  struct Frontier {
    Interner tuples;
    std::vector<Item> items;
    std::vector<uint32_t> improved;

    void clear() { tuples.clear(), items.clear(), improved.clear(); }

    // Returns the item if it is new.
    uint32_t offer(const uint32_t* tuple, size_t size, const Item& item) {
      const uint32_t number = tuples.add(tuple, size);
      if (number == items.size()) return items.push_back(item), number;
      if (item.cost < items[number].cost - kTolerance) {
        items[number] = item;
        improved.push_back(number);
      }
      return kNone;
    }
  };

  bool follow_epsilons() {
    size_t repeats = 0;
    again_.clear();
    for (uint32_t next = 0; next < before_.items.size() || repeats < again_.size();) {
      const uint32_t item = next < before_.items.size() ? next++ : again_[repeats++];
      for (size_t level = before_.tuples.begin(item)[depth_]; level-- > 0;) {
        const Machine& machine = *machines_[level];
        const Machine::State& state = machine.state(before_.tuples.begin(item)[level]);
        for (uint32_t at = state.begin; at < state.labelled; ++at) {
          const Arc& arc = machine.arc(at);
          if (level == 0 && !(machine.state(arc.next).ahead & ahead_)) continue;
          tuple_.assign(before_.tuples.begin(item), before_.tuples.end(item));
          take(level, arc, kEpsilon, {before_.items[item].cost, item, kEpsilon}, before_);
        }
      }
      for (uint32_t improved : before_.improved)
        if (improved < next) again_.push_back(improved);
      before_.improved.clear();
      if (again_.size() > 16 * before_.items.size() || before_.items.size() > kMostItems) return false;
    }
    return again_.empty() || !has_cycle();
  }

  // One whose weight is barely negative.
  bool has_cycle() const {
    for (uint32_t item : again_)
      for (size_t steps = 0; item != kNone; item = before_.items[item].back)
        if (++steps > before_.items.size()) return true;
    return false;
  }

  void feed(size_t level, Label label, const Item& item, Frontier& into) {
    if (into.items.size() > kMostItems) return;
    const Machine& machine = *machines_[level];
    const uint32_t state = tuple_[level];
    machine.match(machine.state(state), machine.key(label),
                  [&](const Arc& arc) { take(level, arc, label, item, into); });
    tuple_[level] = state;
  }

  void take(size_t level, const Arc& arc, Label read, Item item, Frontier& into) {
    tuple_[level] = arc.next;
    item.cost += arc.weight;
    item.output = Machine::output(arc, read);
    size_t open = level + 1;
    if (item.output != kEpsilon && open < depth_) return feed(open, item.output, item, into);
    while (open && !machines_[open - 1]->state(tuple_[open - 1]).has_epsilons()) --open;
    tuple_[depth_] = static_cast<uint32_t>(open);
    into.offer(tuple_.data(), tuple_.size(), item);
  }

  void finish(uint32_t item) {
    double cost = before_.items[item].cost;
    for (size_t level = 0; level < depth_; ++level) cost += machines_[level]->state(tuple_[level]).final;
    std::fill(tuple_.begin(), tuple_.end(), 0);
    if (cost != kInfinity) after_.offer(tuple_.data(), tuple_.size(), {cost, item, kEpsilon});
  }

  Step record(uint32_t from, Label label) {
    double least = kInfinity;
    for (const Item& item : after_.items) least = std::min(least, item.cost);
    const uint32_t ways = static_cast<uint32_t>(ways_.size());
    ways_.resize(ways + 2 * after_.items.size());
    members_.clear();
    for (uint32_t number = 0; number < after_.items.size(); ++number) {
      const Item& item = after_.items[number];
      const double behind = item.cost - least;
      members_.insert(members_.end(), after_.tuples.begin(number), after_.tuples.end(number));
      members_.resize(members_.size() + 2);
      std::memcpy(&members_[members_.size() - 2], &behind, sizeof behind);

      written_.clear();
      uint32_t first = item.back;
      for (; before_.items[first].back != kNone; first = before_.items[first].back)
        if (before_.items[first].output != kEpsilon) written_.push_back(before_.items[first].output);
      ways_[ways + 2 * number] = member_of_[first];
      const uint32_t early = static_cast<uint32_t>(written_.size());
      if (!early && item.output == kEpsilon) continue;
      ways_[ways + 2 * number + 1] = static_cast<uint32_t>(ways_.size());
      ways_.insert(ways_.end(), {early, early + (item.output != kEpsilon)});
      ways_.insert(ways_.end(), written_.rbegin(), written_.rend());
      if (item.output != kEpsilon) ways_.push_back(static_cast<uint32_t>(item.output));
    }
    return {from, label, subsets_.add(members_.data(), members_.size()), ways, least};
  }

  void read_back(const Path& in, double cost, Path& out) const {
    out.clear(cost);
    uint32_t member = 0;
    for (size_t at = taken_.size(); at-- > 0;) {
      const uint32_t* way = &ways_[taken_[at] + 2 * member];
      const uint32_t* written = &ways_[way[1]];
      for (uint32_t count = written[1]; count > 0; --count) {
        const Label label = static_cast<Label>(written[1 + count]);
        const size_t read = at + (count > written[0]);
        out.append(label == kUnmentioned ? in.labels[at] : label, read ? in.positions[read - 1] : 0);
      }
      member = way[0];
    }
    out.reverse();
  }

  const std::vector<const Machine*> machines_;
  const size_t depth_, width_;  // A member of a subset is a tuple and a double.
  Interner subsets_;
  Table<Step> steps_;
  size_t step_count_ = 0;
  Table<uint32_t> ways_;
  std::vector<uint32_t> taken_;

  Lookahead ahead_ = 0;
  Frontier before_, after_;
  std::vector<uint32_t> tuple_, members_, member_of_, again_;
  std::vector<Label> written_;
};

}  // namespace fst
