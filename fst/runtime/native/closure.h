// One step of determinising a run of machines: where a set of states leads on a label.
#pragma once

#include <array>
#include <cstring>

#include "buffer.h"
#include "viterbi.h"

namespace fst {

// A state of each machine, and how many of the machines may take an epsilon. Later machines take
// theirs first, or each order would give another equal path.
struct Tuple {
  static constexpr size_t kMostMachines = 3;

  std::array<uint32_t, kMostMachines> states;
  uint32_t open;

  bool operator==(const Tuple& other) const { return !std::memcmp(this, &other, sizeof other); }
};

// The cheapest way to each of some tuples.
class Frontier {
 public:
  static constexpr uint32_t kMostItems = 1000;

  struct Item {
    Tuple tuple;
    double cost;
    uint32_t back;  // An item of the closure, or from kMember on, a member of the subset.
    Label output;
  };
  static constexpr uint32_t kMember = uint32_t{1} << 31;

  Buffer<Item> items;
  std::vector<uint32_t> improved;

  bool is_full() const { return items.size() > kMostItems; }

  void clear() {
    for (const uint32_t slot : used_) slots_[slot] = 0;
    items.clear(), improved.clear(), used_.clear();
  }

  void offer(const Item& item) {
    if (is_full()) return;
    const auto [a, b, c] = item.tuple.states;
    uint32_t slot = (a * 0x9E3779B1 + b * 0x85EBCA6B + c * 0xC2B2AE35) >> (32 - kSlotBits);
    while (slots_[slot] && !(items[slots_[slot] - 1].tuple == item.tuple)) slot = (slot + 1) % slots_.size();
    if (!slots_[slot]) {
      items.push(item), used_.push(slot);
      slots_[slot] = static_cast<uint16_t>(items.size());
    } else if (Item& known = items[slots_[slot] - 1]; item.cost < known.cost - kTolerance) {
      known = item;
      improved.push_back(slots_[slot] - 1);
    }
  }

 private:
  static constexpr int kSlotBits = 11;

  std::array<uint16_t, 1 << kSlotBits> slots_{};  // An item's number plus one.
  Buffer<uint32_t> used_;
};

class Closure {
 public:
  using Item = Frontier::Item;

  explicit Closure(std::vector<const Machine*> machines) : machines_(std::move(machines)) {}

  // The label kEpsilon stands for the end of the input. `summary` is the label's look-ahead bit.
  void begin(Label label, Lookahead summary) {
    before_.clear(), after_.clear();
    label_ = label;
    ahead_ = summary;
  }

  void add_member(uint32_t number, const Tuple& tuple, double cost) {
    if (machines_[0]->state(tuple.states[0]).ahead & ahead_) before_.offer({tuple, cost, Frontier::kMember + number, kEpsilon});
  }

  // Takes the epsilons and then the label. False if there are too many ways, or a cycle that only
  // the general search can judge.
  bool step() {
    if (!follow_epsilons()) return false;
    for (uint32_t number = 0; number < before_.items.size(); ++number) {
      const Item item{before_.items[number].tuple, before_.items[number].cost, number, kEpsilon};
      label_ == kEpsilon ? finish(item) : feed<0>(label_, item, after_);
    }
    return true;
  }

  const Buffer<Item>& before() const { return before_.items; }
  const Buffer<Item>& after() const { return after_.items; }

 private:
  bool follow_epsilons() {
    size_t repeats = 0;
    again_.clear();
    for (uint32_t next = 0; next < before_.items.size() || repeats < again_.size();) {
      const uint32_t number = next < before_.items.size() ? next++ : again_[repeats++];
      const Item item{before_.items[number].tuple, before_.items[number].cost, number, kEpsilon};
      take_epsilons<2>(item), take_epsilons<1>(item), take_epsilons<0>(item);
      for (uint32_t improved : before_.improved)
        if (improved < next) again_.push_back(improved);
      before_.improved.clear();
      if (again_.size() > size_t{16} * before_.items.size() || before_.is_full()) return false;
    }
    return again_.empty() || !has_cycle();
  }

  // One whose weight is barely negative.
  bool has_cycle() const {
    for (uint32_t item : again_)
      for (size_t steps = 0; item < Frontier::kMember; item = before_.items[item].back)
        if (++steps > before_.items.size()) return true;
    return false;
  }

  template <size_t level>
  void take_epsilons(const Item& item) {
    if (level >= item.tuple.open) return;
    const Machine& machine = *machines_[level];
    for (const Arc& arc : machine.epsilons(machine.state(item.tuple.states[level])))
      if (level > 0 || (machine.state(arc.next).ahead & ahead_)) take<level>(arc, kEpsilon, item, before_);
  }

  template <size_t level>
  void feed(Label label, const Item& item, Frontier& into) {
    if (into.is_full()) return;
    const Machine& machine = *machines_[level];
    machine.match(machine.state(item.tuple.states[level]), machine.key(label),
                  [&](const Arc& arc) { take<level>(arc, label, item, into); });
  }

  template <size_t level>
  void take(const Arc& arc, Label read, Item item, Frontier& into) {
    item.tuple.states[level] = arc.next;
    item.cost += arc.weight;
    item.output = Machine::output(arc, read);
    if constexpr (level + 1 < Tuple::kMostMachines)
      if (item.output != kEpsilon && level + 1 < machines_.size()) return feed<level + 1>(item.output, item, into);
    uint32_t& open = item.tuple.open = level + 1;
    while (open && !machines_[open - 1]->state(item.tuple.states[open - 1]).has_epsilons()) --open;
    into.offer(item);
  }

  void finish(Item item) {
    for (size_t level = 0; level < machines_.size(); ++level) item.cost += machines_[level]->state(item.tuple.states[level]).final;
    item.tuple = {};
    if (item.cost != kInfinity) after_.offer(item);
  }

  const std::vector<const Machine*> machines_;
  Label label_ = kEpsilon;
  Lookahead ahead_ = 0;
  Frontier before_, after_;
  std::vector<uint32_t> again_;
};

}  // namespace fst
