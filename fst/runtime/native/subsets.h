// The best path of one string through a run of machines, by determinising them as it goes.
#pragma once

#include <tuple>

#include "closure.h"
#include "interner.h"

namespace fst {

// A subset lists the states that the machines can be in together, each with how far it is behind
// the best. A step from subset to subset is worked out once, and after that costs one look-up.
// What is remembered changes the time that a search takes, never its result.
class SubsetSearch {
 public:
  using Result = Viterbi::Result;

  explicit SubsetSearch(std::vector<const Machine*> machines) : machines_(machines), closure_(std::move(machines)) {
    mentioned_.allocate();
    for (const Machine* machine : machines_) {
      mentioned_.add(machine->alphabet());
      all_have_other_ &= machine->has_other();
    }
  }

  // Gives up on epsilon cycles that only the general search can judge, and on huge subsets.
  Result search(const Path& in, Path& out) {
    for (const Machine* machine : machines_)
      if (machine->start() == kNone) return Result::kRejected;
    if (!subsets_.size() || words() > kMostWordsKept) forget();
    const size_t length = in.labels.size();
    uint32_t* const taken = taken_.room(length + 1);
    for (size_t at = 0; at < length; ++at) taken[at] = key(in.labels[at]);
    taken[length] = kEpsilon;
    uint32_t subset = 0;
    for (size_t at = 0; at <= length; ++at) {
      const Label label = static_cast<Label>(taken[at]);
      Step step = slot(subset, label);
      if (step.from == kNone) step = learn(subset, label);
      if (step.next >= kGivesUp) return step.next == kRejects ? Result::kRejected : Result::kGaveUp;
      subset = step.next;
      prefetch(&ways_[taken[at] = step.ways]);
    }
    read_back(in, out);
    return Result::kFound;
  }

 private:
  static constexpr size_t kMostWordsKept = 6 << 20;
  // Larger subsets seldom come again, and a lattice then serves better.
  static constexpr size_t kMostMembers = 64;
  static constexpr uint32_t kRejects = kNone, kGivesUp = kNone - 1;
  // Stands for any label that no machine mentions, so that all of those share one step.
  static constexpr Label kUnmentioned = -1;

  // From `ways` on, ways_ has the step's weight, a double, and then two words for each member of
  // the next subset: the member that it came from, and the label that it wrote or kEpsilon.
  //
  // If the first has kWritesEarly, the second is a place in ways_. That has the number of labels
  // written before the input's label was read, then the one written with it, then those labels
  // from last to first.
  struct Step {
    uint32_t from = kNone;
    Label label;
    uint32_t next, ways;
  };
  static constexpr uint32_t kWritesEarly = uint32_t{1} << 31, kWeightWords = 2;

  struct Member {
    Tuple tuple;
    double behind;
  };
  static constexpr size_t kMemberWords = sizeof(Member) / sizeof(uint32_t);

  size_t words() const { return subsets_.words() + ways_.size() + steps_.size() * sizeof(Step) / 4; }

  void forget() {
    subsets_.clear();
    ways_.clear();
    steps_.assign(size_t{1} << (step_bits_ = 8), {});
    step_count_ = 0;
    Member start{{{}, static_cast<uint32_t>(machines_.size())}, 0};
    for (size_t level = 0; level < machines_.size(); ++level) start.tuple.states[level] = machines_[level]->start();
    members_.clear();
    append(members_, start);
    subsets_.add(members_.begin(), members_.size());
  }

  template <class Value>
  static void append(Buffer<uint32_t>& words, const Value& value) {
    std::memcpy(words.room(sizeof value / 4), &value, sizeof value);
    words.extend(sizeof value / 4);
  }

  template <class Value>
  static Value load(const uint32_t* words) {
    Value value;
    std::memcpy(&value, words, sizeof value);
    return value;
  }

  // The label or kUnmentioned, which has all bits set. A branch here could not be predicted.
  uint32_t key(Label label) const { return static_cast<uint32_t>(label | -(all_have_other_ & !mentioned_.has(label))); }

  Step& slot(uint32_t from, Label label) {
    const uint32_t mask = kNone >> (32 - step_bits_);
    const uint64_t pair = uint64_t{from} << 32 | static_cast<uint32_t>(label);
    for (uint32_t at = static_cast<uint32_t>(pair * 0x9E3779B97F4A7C15 >> (64 - step_bits_));; at = (at + 1) & mask)
      if (Step& step = steps_[at]; (step.from == from && step.label == label) || step.from == kNone) return step;
  }

  [[gnu::noinline]] Step learn(uint32_t from, Label label) {
    const Step step = slot(from, label) = work_out(from, label);
    if (2 * ++step_count_ > steps_.size()) {
      const Table<Step> old = std::exchange(steps_, Table<Step>(size_t{1} << ++step_bits_));
      for (const Step& kept : old)
        if (kept.from != kNone) slot(kept.from, kept.label) = kept;
    }
    check_lattice_size(words() / 4);
    return step;
  }

  Step work_out(uint32_t from, Label label) {
    closure_.begin(label, label == kEpsilon ? kEndBit : label_bit(label == kUnmentioned ? kOther : label));
    uint32_t number = 0;
    for (const uint32_t *at = subsets_.begin(from), *end = subsets_.end(from); at != end; at += kMemberWords) {
      const Member member = load<Member>(at);
      closure_.add_member(number++, member.tuple, member.behind);
    }
    if (!closure_.step() || closure_.after().size() > kMostMembers) return {from, label, kGivesUp, 0};
    return closure_.after().empty() ? Step{from, label, kRejects, 0} : record(from, label);
  }

  Step record(uint32_t from, Label label) {
    double least = kInfinity;
    for (const Closure::Item& item : closure_.after()) least = std::min(least, item.cost);
    const uint32_t ways = ways_.size(), count = closure_.after().size();
    append(ways_, least);
    ways_.room(2 * count), ways_.extend(2 * count);
    members_.clear();
    for (uint32_t number = 0; number < count; ++number) {
      const Closure::Item& item = closure_.after()[number];
      append(members_, Member{item.tuple, item.cost - least});
      record_way(ways + kWeightWords + 2 * number, item);
    }
    return {from, label, subsets_.add(members_.begin(), members_.size()), ways};
  }

  void record_way(uint32_t way, const Closure::Item& item) {
    written_.clear();
    uint32_t back = item.back;
    for (; back < Frontier::kMember; back = closure_.before()[back].back)
      if (const Label output = closure_.before()[back].output; output != kEpsilon) written_.push(static_cast<uint32_t>(output));
    ways_[way] = back - Frontier::kMember + (written_.empty() ? 0 : kWritesEarly);
    ways_[way + 1] = written_.empty() ? static_cast<uint32_t>(item.output) : ways_.size();
    if (written_.empty()) return;
    ways_.push(written_.size()), ways_.push(static_cast<uint32_t>(item.output));
    ways_.append(written_.begin(), written_.size());
  }

  void read_back(const Path& in, Path& out) {
    const size_t length = in.labels.size();
    double cost = 0;
    backwards_.clear();
    for (size_t at = length + 1, member = 0; at-- > 0;) {
      const uint32_t* const step = &ways_[taken_[at]];
      const uint32_t* const way = step + kWeightWords + 2 * member;
      const uint32_t* const early = way[0] & kWritesEarly ? &ways_[way[1]] : nullptr;
      cost += load<double>(step);
      member = way[0] & ~kWritesEarly;
      if (at < length) {
        const Label label = static_cast<Label>(early ? early[1] : way[1]);
        const Label choices[] = {label, in.labels[at]};
        *backwards_.room(1) = {choices[label == kUnmentioned], in.positions[at]};
        backwards_.extend(label != kEpsilon);
      }
      for (uint32_t next = 0; early && next < early[0]; ++next)
        backwards_.push({static_cast<Label>(early[2 + next]), at ? in.positions[at - 1] : 0});
    }
    const size_t count = backwards_.size();
    out.weight = in.weight + cost;
    out.labels.resize(count), out.positions.resize(count);
    for (size_t at = 0; at < count; ++at) std::tie(out.labels[at], out.positions[at]) = backwards_[count - 1 - at];
  }

  const std::vector<const Machine*> machines_;
  Closure closure_;
  LabelSet mentioned_;
  bool all_have_other_ = true;
  Interner subsets_;
  Table<Step> steps_;
  int step_bits_ = 0;
  size_t step_count_ = 0;
  Buffer<uint32_t> ways_, taken_, members_, written_;
  Buffer<std::pair<Label, uint32_t>> backwards_;
};

}  // namespace fst
