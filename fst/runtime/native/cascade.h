// Runs an input through a sequence of steps.
#pragma once

#include <cmath>
#include <optional>

#include "compose.h"
#include "nbest.h"
#include "sort.h"
#include "source.h"
#include "subsets.h"
#include "tagger.h"

namespace fst {

struct Step {
  const Machine* machine;  // Without one, the step keeps the best path alone.
  bool keeps_input;        // Then each label of that path is followed by the input that it covers.
  std::optional<SortMarks> sorts = std::nullopt;  // Or the pieces of that path are sorted.
  const Bigram* bigram = nullptr;                 // The machine as a table, if it is one.
};

struct Rejection {
  size_t step;
  uint32_t position;
};

// Holds the buffers of one search at a time, so that a warm decoder allocates almost nothing.
//
// The machines between two best paths are a run. A run is searched by a tagger if it ends in a
// lexicon and a bigram, by subsets if it is a few small machines, and else lattice by lattice.
class Decoder {
 public:
  using Steps = std::vector<Step>;

  explicit Decoder(Steps steps, Pruning pruning = {})
      : steps_(std::move(steps)), pruning_(pruning), subsets_(steps_.size()) {}

  // Null if the input is rejected. The path lasts until the next search.
  Path* best(const Path& input) {
    // Pruning may have dropped the only paths that a later step accepts.
    const bool found = best(input, pruning_) || (pruning_.width != kInfinity && best(input, {}));
    return found ? &path_ : nullptr;
  }

  // The first of the results is always the one that best() gives, whatever ties there are.
  std::vector<Path> decode(const Path& input, size_t n, double beam) {
    if (n == 1 || !steps_.back().machine) return best(input) ? std::vector{path_} : std::vector<Path>{};
    std::vector<Path> paths;
    if (pruning_.width == kInfinity) {
      if (!lattice(input)) return {};
      paths = strings_.search(lattice_, n, beam);
      if (paths.size() == 1 || (paths.size() > 1 && !is_tie(paths[0], paths[1]))) return paths;
      if (!best(input)) return {};
    } else {
      if (!best(input)) return {};
      lattice_.assign(run_input_);
      if (compose_run(last_run_, steps_.size() - 1, used_pruning_) && compose(*steps_.back().machine))
        paths = strings_.search(lattice_, n, beam);
    }
    std::vector<Path> ranked{path_};
    for (Path& path : paths)
      if (ranked.size() < n && path.labels != path_.labels) ranked.push_back(std::move(path));
    return ranked;
  }

  const Lattice* lattice(const Path& input) {
    size_t begin = steps_.size();
    while (begin && steps_[begin - 1].machine) --begin;
    if (!advance(begin, input, {})) return nullptr;
    lattice_.assign(path_);
    return compose_run(begin, steps_.size(), {}) ? &lattice_ : nullptr;
  }

  // The string after each step, along the best path. None if the input is rejected.
  std::vector<Path> trace(const Path& input) {
    if (!best(input)) return {};
    std::vector<Path> strings(steps_.size());
    for (size_t begin = 0, end = 1; begin < steps_.size(); begin = end++) {
      while (steps_[begin].machine && end < steps_.size() && steps_[end].machine) ++end;
      advance(end, input, used_pruning_);
      strings[end - 1] = path_;
      lattice_.assign(begin ? strings[begin - 1] : input);
      std::vector<Lattice> lattices;
      for (size_t at = begin; at + 1 < end && compose_run(at, at + 1, used_pruning_); ++at)
        lattices.push_back(lattice_);
      // The best string after a step need not be the one that wins in the end.
      for (size_t at = begin + lattices.size(); at > begin; --at)
        strings[at - 1] = SourceSearch(lattices[at - 1 - begin], *steps_[at].machine, strings[at].labels).run();
    }
    return strings;
  }

  std::optional<Rejection> diagnose(const Path& input) {
    for (size_t at = 0; at < steps_.size(); ++at) {
      if (!at || !steps_[at - 1].machine) {
        advance(at, input, {});
        lattice_.assign(path_);
      }
      if (steps_[at].machine && !compose(*steps_[at].machine)) {
        compose(*steps_[at].machine, false);
        return Rejection{at, composer_.furthest()};
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kMostSubsetStates = 20'000;

  // Wide enough for two searches that round differently.
  static bool is_tie(const Path& first, const Path& second) {
    return second.weight - first.weight < 1e-3 + 1e-5 * std::abs(first.weight);
  }

  bool best(const Path& input, Pruning pruning) {
    return advance(steps_.size(), input, used_pruning_ = pruning);
  }

  // Leaves the best path after `count` steps in path_.
  bool advance(size_t count, const Path& input, Pruning pruning) {
    allow_lattices_for(input.labels.size());
    path_ = input;
    for (size_t at = 0; at < count;) {
      if (const Step& step = steps_[at]; !step.machine) {
        if (step.sorts) path_ = sorter_.sort(path_, *step.sorts);
        if (step.keeps_input) interleave(input);
        ++at;
        continue;
      }
      for (last_run_ = at; at < count && steps_[at].machine;) ++at;
      std::swap(run_input_, path_);
      if (!search_run(at, pruning)) return false;
      check_weight(path_.weight);
    }
    return true;
  }

  // From run_input_ to path_, through the steps from last_run_ up to `end`.
  bool search_run(size_t end, Pruning pruning) {
    for (; last_run_ + 1 < end && steps_[last_run_].machine->is_relabelling(); ++last_run_)
      if (!relabel(*steps_[last_run_].machine)) return false;
    const size_t begin = last_run_;
    const Step& last = steps_[end - 1];
    const double width = pruning.width_at(end - 1);
    const bool is_tagged = width == kInfinity && last.bigram && end - begin > 1;
    if (!is_tagged && width == kInfinity && suits_subsets(begin, end))
      if (const Viterbi::Result result = search_subsets(begin, end); result != Viterbi::Result::kGaveUp)
        return result == Viterbi::Result::kFound;

    lattice_.assign(run_input_);
    const size_t composed = end - (is_tagged ? 2 : 1);
    if (!compose_run(begin, composed, pruning)) return false;
    if (is_tagged && Tagger::suits(lattice_, *steps_[composed].machine))
      return tagger_.search(lattice_, *steps_[composed].machine, *last.bigram, path_);
    return compose_run(composed, end - 1, pruning) && search_lattice(*last.machine, width);
  }

  bool relabel(const Machine& machine) {
    for (Label& label : run_input_.labels) {
      const Label read = std::exchange(label, kEpsilon);
      machine.match(machine.state(0), machine.key(read),
                    [&](const Arc& arc) { label = Machine::output(arc, read); });
      if (label == kEpsilon) return false;
    }
    return true;
  }

  // The subsets of a word list, or of a long run, seldom come again.
  bool suits_subsets(size_t begin, size_t end) const {
    for (size_t at = begin; at < end; ++at)
      if (steps_[at].machine->size() > kMostSubsetStates) return false;
    return end - begin <= Tuple::kMostMachines;
  }

  // A filter at the end would multiply the subsets. If it passes the best path, that is still best.
  Viterbi::Result search_subsets(size_t begin, size_t end) {
    using Result = Viterbi::Result;
    const bool is_filtered = end - begin > 1 && steps_[end - 1].machine->is_filter();
    const Result result = subsets(begin, end - is_filtered).search(run_input_, path_);
    if (!is_filtered || result != Result::kFound) return result;
    return subsets(end - 1, end).search(path_, spare_path_) == Result::kFound ? result : Result::kGaveUp;
  }

  SubsetSearch& subsets(size_t begin, size_t end) {
    if (!subsets_[begin]) {
      std::vector<const Machine*> machines;
      for (size_t at = begin; at < end; ++at) machines.push_back(steps_[at].machine);
      subsets_[begin] = std::make_unique<SubsetSearch>(std::move(machines));
    }
    return *subsets_[begin];
  }

  bool compose_run(size_t begin, size_t end, Pruning pruning) {
    for (size_t at = begin; at < end; ++at) {
      const Machine& machine = *steps_[at].machine;
      const double width = pruning.width_at(at);
      if (!(at > pruning.first_step ? compose_within(machine, width) : compose(machine))) return false;
      pruner_.prune(lattice_, width);
    }
    return true;
  }

  bool compose(const Machine& machine, bool prune = true) {
    if (!composer_.compose(lattice_, machine, spare_, prune)) return false;
    std::swap(lattice_, spare_);
    return true;
  }

  // Back-off arcs pair every history with every word, which is too much to build and prune later.
  bool compose_within(const Machine& machine, double width) {
    if (!machine.has_input_epsilons()) return compose(machine);
    const Viterbi::Result result = viterbi_.compose(lattice_, machine, spare_, width);
    if (result == Viterbi::Result::kFound) std::swap(lattice_, spare_);
    return result == Viterbi::Result::kGaveUp ? compose(machine) : result == Viterbi::Result::kFound;
  }

  bool search_lattice(const Machine& machine, double width) {
    const Viterbi::Result result = viterbi_.search(lattice_, machine, path_, width);
    if (result != Viterbi::Result::kGaveUp) return result == Viterbi::Result::kFound;
    if (!compose(machine)) return false;
    std::vector<Path> paths = strings_.search(lattice_, 1, kInfinity);
    if (paths.empty()) throw SearchError("the weights overflow");
    path_ = std::move(paths[0]);
    return true;
  }

  void interleave(const Path& input) {
    spare_path_.clear(path_.weight);
    uint32_t read = 0;
    const auto copy_until = [&](size_t end) {
      for (; read < end; ++read) spare_path_.append(input.labels[read], read + 1);
    };
    for (size_t i = 0; i < path_.labels.size(); ++i) {
      spare_path_.append(path_.labels[i], read);
      copy_until(path_.positions[i]);
    }
    copy_until(input.labels.size());
    std::swap(path_, spare_path_);
  }

  const Steps steps_;
  const Pruning pruning_;
  Pruning used_pruning_;
  size_t last_run_ = 0;
  Path path_, run_input_, spare_path_;
  Lattice lattice_, spare_;
  Composer composer_;
  Pruner pruner_;
  Viterbi viterbi_;
  Tagger tagger_;
  BestStrings strings_;
  Sorter sorter_;
  std::vector<std::unique_ptr<SubsetSearch>> subsets_;  // By the first step of the run.
};

}  // namespace fst
