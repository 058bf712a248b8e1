// Runs an input through a sequence of steps.
#pragma once

#include <optional>

#include "compose.h"
#include "nbest.h"
#include "sort.h"

namespace fst {

struct Step {
  const Machine* machine;  // Without one, the step keeps the best path alone.
  bool keeps_input;        // Then each label of that path is followed by the input that it covers.
  std::optional<SortMarks> sorts = std::nullopt;  // Or the pieces of that path are sorted.
};

struct Rejection {
  size_t step;
  uint32_t position;
};

// Holds the buffers of one search at a time, so that a warm decoder allocates almost nothing.
class Decoder {
 public:
  using Steps = std::vector<Step>;

  // The first of the results is always the one that n = 1 gives, whatever ties there are.
  std::vector<Path> decode(const Steps& steps, const Path& input, size_t n, double beam,
                           Pruning pruning = {}) {
    const Machine* last = steps.back().machine;
    std::vector<Path> paths(1);
    if (!advance(steps, steps.size() - (last ? 1 : 0), input, pruning) ||
        !best(last, paths[0], pruning.width_at(steps.size() - 1))) {
      // Pruning may have dropped the only paths that a later step accepts.
      return pruning.width == kInfinity ? std::vector<Path>{} : decode(steps, input, n, beam);
    }
    if (n == 1 || !last) return paths;
    compose(*last);
    for (Path& path : nbest(lattice_, n, beam))
      if (paths.size() < n && path.labels != paths[0].labels) paths.push_back(std::move(path));
    return paths;
  }

  const Lattice* lattice(const Steps& steps, const Path& input) {
    return advance(steps, steps.size(), input) ? &lattice_ : nullptr;
  }

  std::optional<Rejection> diagnose(const Steps& steps, const Path& input) {
    lattice_.assign(input);
    for (size_t at = 0; at < steps.size(); ++at) {
      if (!steps[at].machine) {
        keep_best(nullptr, steps[at], input);
      } else if (!compose(*steps[at].machine)) {
        compose(*steps[at].machine, false);
        return Rejection{at, composer_.furthest()};
      }
    }
    return std::nullopt;
  }

 private:
  bool advance(const Steps& steps, size_t count, const Path& input, Pruning pruning = {}) {
    lattice_.assign(input);
    for (size_t at = 0; at < count; ++at) {
      const Machine* machine = steps[at].machine;
      const double width = pruning.width_at(at);
      if (machine && (at + 1 == count || steps[at + 1].machine)) {
        if (!(at > pruning.first_step ? compose_within(*machine, width) : compose(*machine)))
          return false;
        pruner_.prune(lattice_, width);
      } else if (!machine && at && steps[at].sorts && steps[at - 1].sorts) {
        lattice_.assign(path_ = sorter_.sort(path_, *steps[at].sorts));  // Nothing to search.
      } else if (!keep_best(machine, steps[machine ? ++at : at], input, width)) {
        return false;
      }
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

  // The best path of the lattice, after one more machine if there is one.
  bool best(const Machine* machine, Path& path, double width) {
    if (machine) {
      const Viterbi::Result result = viterbi_.search(lattice_, *machine, path, width);
      if (result != Viterbi::Result::kGaveUp) return result == Viterbi::Result::kFound;
      if (!composer_.compose(lattice_, *machine, spare_)) return false;
    }
    std::vector<Path> paths = nbest(machine ? spare_ : lattice_, 1, kInfinity);
    if (paths.empty()) throw SearchError("the weights overflow");
    path = std::move(paths[0]);
    return true;
  }

  bool keep_best(const Machine* machine, const Step& step, const Path& input,
                 double width = kInfinity) {
    if (!best(machine, path_, width)) return false;
    if (step.sorts) path_ = sorter_.sort(path_, *step.sorts);
    lattice_.assign(step.keeps_input ? interleave(path_, input) : path_);
    return true;
  }

  const Path& interleave(const Path& path, const Path& input) {
    Path& out = interleaved_;
    out.labels.clear();
    out.positions.clear();
    out.weight = path.weight;
    uint32_t read = 0;
    const auto copy_until = [&](size_t end) {
      while (read < end) {
        out.labels.push_back(input.labels[read]);
        out.positions.push_back(++read);
      }
    };
    for (size_t i = 0; i < path.labels.size(); ++i) {
      out.labels.push_back(path.labels[i]);
      out.positions.push_back(read);
      copy_until(path.positions[i]);
    }
    copy_until(input.labels.size());
    return out;
  }

  Lattice lattice_, spare_;
  Path path_, interleaved_;
  Composer composer_;
  Pruner pruner_;
  Viterbi viterbi_;
  Sorter sorter_;
};

}  // namespace fst
