// A machine that remembers only the last label, as a table of weights.
#pragma once

#include <memory>

#include "machine.h"

namespace fst {

class Bigram {
 public:
  // Null unless every label leads to one state, whichever state reads it.
  static std::unique_ptr<Bigram> of(const Machine& machine) {
    if (machine.has_input_epsilons() || machine.has_other() || machine.size() > kMostClasses)
      return nullptr;
    Label lowest = std::numeric_limits<Label>::max(), highest = 0;
    size_t arcs = 0;
    for (uint32_t number = 0; number < machine.size(); ++number)
      if (const Machine::State& state = machine.state(number); state.begin < state.end) {
        lowest = std::min(lowest, machine.arc(state.begin).input);
        highest = std::max(highest, machine.arc(state.end - 1).input);
        arcs += state.end - state.begin;
      }
    if (!arcs || machine.start() == kNone) return nullptr;
    const size_t labels = static_cast<size_t>(highest - lowest) + 1;
    if (labels > kMostClasses || labels * machine.size() > 16 * arcs) return nullptr;
    std::unique_ptr<Bigram> bigram(new Bigram(machine, lowest, labels));
    return bigram->fill() ? std::move(bigram) : nullptr;
  }

  const Machine& machine() const { return machine_; }

  // The state after `label`, or kNone if no state reads it.
  uint32_t next(Label label) const {
    const uint32_t row = static_cast<uint32_t>(label) - static_cast<uint32_t>(lowest_);
    return row < next_.size() ? next_[row] : kNone;
  }

  // What reading `label` costs in each state.
  const float* weights(Label label) const {
    return &weights_[static_cast<size_t>(label - lowest_) * machine_.size()];
  }

  void prefetch_output(uint32_t state, Label label) const {
    machine_.prefetch_index(machine_.state(state), label);
    machine_.prefetch_arc(machine_.state(state), label);
  }

  Label output(uint32_t state, Label label) const {
    Label written = kEpsilon;
    machine_.match(machine_.state(state), label, [&](const Arc& arc) { written = arc.output; });
    return written;
  }

 private:
  static constexpr size_t kMostClasses = 8192;

  Bigram(const Machine& machine, Label lowest, size_t labels)
      : machine_(machine),
        lowest_(lowest),
        next_(labels, kNone),
        weights_(labels * machine.size(), kInfinity) {}

  bool fill() {
    for (uint32_t number = 0; number < machine_.size(); ++number)
      for (uint32_t at = machine_.state(number).begin; at < machine_.state(number).end; ++at) {
        const Arc& arc = machine_.arc(at);
        const size_t row = static_cast<size_t>(arc.input - lowest_);
        float& weight = weights_[row * machine_.size() + number];
        if (weight != kInfinity || (next_[row] != kNone && next_[row] != arc.next)) return false;
        weight = arc.weight;
        next_[row] = arc.next;
      }
    return true;
  }

  const Machine& machine_;
  Label lowest_;
  std::vector<uint32_t> next_;
  Table<float> weights_;
};

}  // namespace fst
