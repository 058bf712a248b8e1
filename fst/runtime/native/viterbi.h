// The best path of a lattice through a machine, without building their composition.
#pragma once

#include "lattice.h"

namespace fst {

// Weights closer than this are equal, so that rounding cannot make a cycle look negative.
constexpr double kTolerance = 1e-6;

class Viterbi {
 public:
  enum class Result { kFound, kRejected, kGaveUp };

  // Gives up on cycles that only the general search can judge.
  Result search(const Lattice& in, const Machine& machine, Path& path) {
    if (in.cyclic) return Result::kGaveUp;
    if (machine.start() == kNone) return Result::kRejected;
    machine_ = &machine;
    if (token_of_.size() < machine.size()) token_of_.resize(machine.size());
    tokens_.clear();
    first_token_.resize(in.size() + 1);
    link_incoming(in);
    for (uint32_t node = 0; node < in.size(); ++node) {
      first_ = first_token_[node] = static_cast<uint32_t>(tokens_.size());
      ahead_ = in.nodes[node].ahead;
      if (node == 0) relax(machine.start(), in.weight, kNone, kEpsilon);
      for (uint32_t edge = first_in_[node]; edge != kNone; edge = next_in_[edge])
        cross(in.edges[edge]);
      if (!follow_epsilons()) return Result::kGaveUp;
      check_lattice_size(tokens_.size());
    }
    return read_back(in, path);
  }

 private:
  struct Token {
    double cost;
    uint32_t state, back;
    Label output;
  };

  void link_incoming(const Lattice& in) {
    first_in_.assign(in.size(), kNone);
    next_in_.resize(in.edges.size());
    for (uint32_t edge = static_cast<uint32_t>(in.edges.size()); edge-- > 0;)
      next_in_[edge] = std::exchange(first_in_[in.edges[edge].to], edge);
  }

  // Returns the token if this way into it is the best so far.
  uint32_t relax(uint32_t state, double cost, uint32_t back, Label output) {
    if (!(machine_->state(state).ahead & ahead_)) return kNone;
    // Stale entries are told from fresh ones by checking them, so nothing is ever cleared.
    uint32_t& known = token_of_[state];
    if (known >= first_ && known < tokens_.size() && tokens_[known].state == state) {
      if (cost > tokens_[known].cost - kTolerance) return kNone;
      tokens_[known] = {cost, state, back, output};
    } else {
      known = static_cast<uint32_t>(tokens_.size());
      tokens_.push_back({cost, state, back, output});
    }
    return known;
  }

  void cross(const Lattice::Edge edge) {
    const uint32_t begin = first_token_[edge.from], end = first_token_[edge.from + 1];
    if (edge.label == kEpsilon) {
      for (uint32_t token = begin; token < end; ++token)
        relax(tokens_[token].state, tokens_[token].cost + edge.weight, token, kEpsilon);
      return;
    }
    // In a bigram every token leads to one state, so only the best of a run needs storing.
    const Label key = machine_->key(edge.label);
    Token best{0, kNone, kNone, kEpsilon};
    for (uint32_t token = begin; token < end; ++token) {
      const double before = tokens_[token].cost + edge.weight;
      machine_->match(machine_->state(tokens_[token].state), key, [&](const Arc& arc) {
        const double cost = before + arc.weight;
        if (arc.next != best.state) {
          if (best.state != kNone) relax(best.state, best.cost, best.back, best.output);
        } else if (cost > best.cost - kTolerance) {
          return;
        }
        best = {cost, arc.next, token, Machine::output(arc, edge.label)};
      });
    }
    if (best.state != kNone) relax(best.state, best.cost, best.back, best.output);
  }

  bool follow_epsilons() {
    again_.clear();
    for (uint32_t next = first_, repeated = 0; next < tokens_.size() || repeated < again_.size();) {
      const uint32_t token = next < tokens_.size() ? next++ : again_[repeated++];
      const Machine::State& state = machine_->state(tokens_[token].state);
      for (uint32_t at = state.begin; at < state.labelled; ++at) {
        const Arc& arc = machine_->arc(at);
        const uint32_t improved = relax(arc.next, tokens_[token].cost + arc.weight, token, arc.output);
        if (improved < next) again_.push_back(improved);
      }
      if (again_.size() > 16 * (tokens_.size() - first_)) return false;
    }
    return true;
  }

  Result read_back(const Lattice& in, Path& path) {
    uint32_t token = kNone;
    path.weight = kInfinity;
    for (uint32_t last = first_; last < tokens_.size(); ++last) {
      const double cost = tokens_[last].cost + machine_->state(tokens_[last].state).final;
      if (cost < path.weight) path.weight = cost, token = last;
    }
    if (token == kNone) return Result::kRejected;
    path.labels.clear();
    path.positions.clear();
    size_t steps = 0;
    for (uint32_t node = in.last(); token != kNone; token = tokens_[token].back) {
      if (++steps > tokens_.size()) return Result::kGaveUp;  // A barely negative cycle.
      while (token < first_token_[node]) --node;
      if (tokens_[token].output == kEpsilon) continue;
      path.labels.push_back(tokens_[token].output);
      path.positions.push_back(in.nodes[node].position);
    }
    std::reverse(path.labels.begin(), path.labels.end());
    std::reverse(path.positions.begin(), path.positions.end());
    return Result::kFound;
  }

  const Machine* machine_ = nullptr;
  uint32_t first_ = 0;
  Lookahead ahead_ = 0;
  std::vector<Token> tokens_;
  std::vector<uint32_t> token_of_, first_token_, first_in_, next_in_, again_;
};

}  // namespace fst
