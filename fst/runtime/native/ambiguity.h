// Finds the inputs for which a machine has two different outputs, shortest first.
#pragma once

#include <deque>
#include <cmath>
#include <map>
#include <tuple>
#include <unordered_set>

#include "machine.h"

namespace fst {

// Runs two copies of the machine side by side on the same input, remembering by what one output
// is ahead of the other and how far the weights are apart. Only equal weights can tie for best.
class AmbiguitySearch {
 public:
  // Inputs with two outputs of equal weight, and whether the search saw everything. Such a pair
  // may still lose to a third output, so the caller runs each input to find out.
  using Result = std::pair<std::vector<std::vector<Label>>, bool>;

  explicit AmbiguitySearch(const Machine& machine) : machine_(machine) {}

  Result run(size_t budget, size_t most) {
    std::vector<std::vector<Label>> inputs;
    if (machine_.start() == kNone) return {inputs, true};
    delay_number({});
    agenda_.push_back({{machine_.start(), machine_.start(), 0, 0}, kNone, kEpsilon});
    while (!agenda_.empty()) {
      if (work_ > budget || inputs.size() >= most) return {inputs, false};
      const Item item = agenda_.front();
      agenda_.pop_front();
      if (!seen_.insert(item.pair).second) continue;
      visited_.push_back(item);
      if (is_tie(item.pair)) inputs.push_back(last_input());
      expand(item.pair, budget);
    }
    return {inputs, work_ <= budget && !clamped_};
  }

 private:
  static constexpr uint32_t kDiverged = kNone;
  static constexpr double kWeightUnit = 1e-5, kLargestGap = 1e6;

  struct Pair {
    uint32_t left, right, delay;
    int64_t gap;
    bool operator==(const Pair& o) const {
      return std::tie(left, right, delay, gap) == std::tie(o.left, o.right, o.delay, o.gap);
    }
  };

  struct Hash {
    size_t operator()(const Pair& p) const {
      return ((p.left * 1000003ull + p.right) * 998244353ull + p.delay) * 1000000007ull + p.gap;
    }
  };

  struct Item {
    Pair pair;
    uint32_t back;
    Label read;
  };

  using Delay = std::pair<std::vector<Label>, std::vector<Label>>;  // One side is always empty.

  // A difference too large to count leaves the search unable to vouch for what it did not find.
  int64_t units(float left, float right) {
    const double difference = double{left} - right;
    clamped_ |= std::abs(difference) > kLargestGap;
    return std::llround(std::clamp(difference, -kLargestGap, kLargestGap) / kWeightUnit);
  }

  bool is_tie(const Pair& pair) {
    const float left = machine_.state(pair.left).final, right = machine_.state(pair.right).final;
    return pair.delay != 0 && left != kInfinity && right != kInfinity &&
           std::abs(pair.gap + units(left, right)) <= 10;
  }

  std::vector<Label> last_input() const {
    std::vector<Label> input;
    for (uint32_t at = visited_.size() - 1; at != kNone; at = visited_[at].back)
      if (visited_[at].read != kEpsilon) input.push_back(visited_[at].read);
    return {input.rbegin(), input.rend()};
  }

  void expand(const Pair& pair, size_t budget) {
    const Machine::State &left = machine_.state(pair.left), &right = machine_.state(pair.right);
    for (uint32_t at = left.begin; at < left.labelled; ++at)
      move(pair, machine_.arc(at), {kEpsilon, kEpsilon, 0, pair.right});
    for (uint32_t at = right.begin; at < right.labelled; ++at)
      move(pair, {kEpsilon, kEpsilon, 0, pair.left}, machine_.arc(at));
    for (uint32_t at = left.labelled; at < left.end && work_ <= budget; ++at) {
      const Arc& arc = machine_.arc(at);
      machine_.match(right, arc.input, [&](const Arc& other) { move(pair, arc, other); });
    }
  }

  void move(const Pair& from, const Arc& left, const Arc& right) {
    ++work_;
    if (!(machine_.state(left.next).ahead & machine_.state(right.next).ahead)) return;
    const Pair to{left.next, right.next, extend(from.delay, left.output, right.output),
                  from.gap + units(left.weight, right.weight)};
    if (seen_.count(to)) return;
    const Item item{to, static_cast<uint32_t>(visited_.size() - 1), left.input};
    left.input == kEpsilon ? agenda_.push_front(item) : agenda_.push_back(item);
  }

  uint32_t extend(uint32_t number, Label left, Label right) {
    if (number == kDiverged || (left == right && (number == 0 || left == kEpsilon))) return number;
    Delay delay = *delays_[number];
    // Long delays count as more work, so that a cycle which only writes cannot stall the search.
    work_ += delay.first.size() + delay.second.size();
    if (left != kEpsilon) delay.first.push_back(left);
    if (right != kEpsilon) delay.second.push_back(right);
    if (!delay.first.empty() && !delay.second.empty()) {
      if (delay.first.front() != delay.second.front()) return kDiverged;
      delay.first.erase(delay.first.begin());
      delay.second.erase(delay.second.begin());
    }
    return delay_number(std::move(delay));
  }

  uint32_t delay_number(Delay delay) {
    const auto [entry, added] = numbers_.emplace(std::move(delay), delays_.size());
    if (added) delays_.push_back(&entry->first);
    return entry->second;
  }

  const Machine& machine_;
  size_t work_ = 0;
  bool clamped_ = false;
  std::deque<Item> agenda_;
  std::vector<Item> visited_;
  std::unordered_set<Pair, Hash> seen_;
  std::map<Delay, uint32_t> numbers_;
  std::vector<const Delay*> delays_;
};

}  // namespace fst
