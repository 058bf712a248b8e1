// The best path of a lattice through a machine, without building their composition.
#pragma once

#include "buffer.h"
#include "prune.h"

namespace fst {

// Weights closer than this are equal, so that rounding cannot make a cycle look negative.
constexpr double kTolerance = 1e-6;

class Viterbi {
 public:
  enum class Result { kFound, kRejected, kGaveUp };

  // Gives up on cycles that only the general search can judge. A token is not extended along an
  // edge if that leaves it more than `width` behind the best token at its place in the input.
  [[gnu::flatten]] Result search(const Lattice& in, const Machine& machine, Path& path, double width = kInfinity) {
    if (in.cyclic) return Result::kGaveUp;
    if (machine.start() == kNone) return Result::kRejected;
    prepare(in, machine, false);
    if (width != kInfinity) return spread(width, in) ? read_back(in, path) : Result::kGaveUp;
    for (uint32_t node = 0; node < in.size(); ++node) {
      first_ = first_token_[node] = tokens_.size();
      ahead_ = in.nodes[node].ahead;
      if (node != in.last()) next_key_ = machine.key(in.edges[in.nodes[node].first_edge].label);
      if (node == 0) relax(machine.start(), in.weight, kNone, kEpsilon);
      for (uint32_t edge = first_in_[node]; edge != kNone; edge = next_in_[edge])
        cross(in.edges[edge]);
      if (!follow_epsilons()) return Result::kGaveUp;
      check_lattice_size(tokens_.size());
    }
    return read_back(in, path);
  }

  // The part of the composition that a search of that width visits.
  Result compose(const Lattice& in, const Machine& machine, Lattice& out, double width) {
    if (in.cyclic || machine.start() == kNone) return Result::kGaveUp;
    prepare(in, machine, true);
    if (!spread(width, in)) return Result::kGaveUp;
    if (tokens_.empty()) return Result::kRejected;
    for (uint32_t token = first_; token < tokens_.size(); ++token)
      if (const float final = machine.state(tokens_[token].state).final; final != kInfinity)
        links_.push_back({draft_node(token), Trimmer::kDraftEnd, kEpsilon, final});
    draft_.nodes.assign(tokens_.size() + 1, {0, in.nodes.back().position, 0, false});
    first_token_[in.size()] = tokens_.size();
    for (uint32_t node = 0; node < in.size(); ++node)
      for (uint32_t token = first_token_[node]; token < first_token_[node + 1]; ++token)
        draft_.nodes[draft_node(token)].position = in.nodes[node].position;
    const Incoming leaving(draft_.size(), links_.size(), [&](uint32_t i) { return links_[i].from; });
    draft_.edges.clear();
    for (uint32_t node = 0; node < draft_.size(); ++node) {
      draft_.nodes[node].first_edge = static_cast<uint32_t>(draft_.edges.size());
      for (uint32_t link : leaving[node]) draft_.edges.push_back(links_[link]);
    }
    draft_.weight = in.weight;
    return trimmer_.trim(draft_, out) ? Result::kFound : Result::kRejected;
  }

 private:
  struct Token {
    double cost;
    uint32_t state, back;
    Label output;
  };

  // The tokens that leave a node: a range of ranked_, each `toll` dearer than it says there.
  struct Leaving {
    uint32_t begin, end, position;
    double toll;
  };

  static uint32_t draft_node(uint32_t token) { return token + (token >= Trimmer::kDraftEnd); }

  void prepare(const Lattice& in, const Machine& machine, bool keeps_links) {
    machine_ = &machine;
    keeps_links_ = keeps_links;
    if (token_of_.size() < machine.size()) token_of_.resize(machine.size());
    tokens_.clear();
    links_.clear();
    first_token_.resize(in.size() + 1);
    link_incoming(in);
  }

  // Relaxes, and notes the step as an edge if a lattice is wanted.
  uint32_t extend(uint32_t token, uint32_t state, double weight, Label output) {
    const uint32_t improved = relax(state, tokens_[token].cost + weight, token, output);
    if (keeps_links_ && (machine_->state(state).ahead & ahead_))
      links_.push_back(
          {draft_node(token), draft_node(token_of_[state]), output, static_cast<float>(weight)});
    return improved;
  }

  bool spread(double width, const Lattice& in) {
    costs_to_end(in, rest_);
    leading_.assign(in.nodes.back().position + 1, kInfinity);
    leaving_.resize(in.size());
    ranked_.clear();
    for (uint32_t node = 0; node < in.size(); ++node) {
      first_ = first_token_[node] = tokens_.size();
      if (borrows_tokens(in, node)) {
        const Lattice::Edge& edge = in.edges[first_in_[node]];
        leaving_[node] = leaving_[edge.from];
        leaving_[node].toll += edge.weight;
        continue;
      }
      ahead_ = in.nodes[node].ahead;
      if (node == 0) relax(machine_->start(), in.weight, kNone, kEpsilon);
      for (uint32_t edge = first_in_[node]; edge != kNone; edge = next_in_[edge])
        cross_within(width, in.edges[edge]);
      double& leading = leading_[in.nodes[node].position];
      for (uint32_t token = first_; token < tokens_.size(); ++token)
        leading = std::min(leading, tokens_[token].cost + rest_[node]);
      const double limit = leading + width - rest_[node];
      if (reads_next(in, node) && !follow_epsilons(limit)) return false;
      leaving_[node] = rank(limit, in.nodes[node].position);
      check_lattice_size(tokens_.size() + links_.size());
    }
    return true;
  }

  // A node behind a lone empty edge, as in the middle of a trie, needs no tokens of its own.
  bool borrows_tokens(const Lattice& in, uint32_t node) const {
    const uint32_t edge = first_in_[node];
    return node != in.last() && edge != kNone && next_in_[edge] == kNone &&
           in.edges[edge].label == kEpsilon;
  }

  // If not, following epsilons can wait until the node's tokens have merged with others.
  bool reads_next(const Lattice& in, uint32_t node) const {
    for (uint32_t at = in.nodes[node].first_edge; at < in.end_edge(node); ++at)
      if (in.edges[at].label != kEpsilon || borrows_tokens(in, in.edges[at].to)) return true;
    return node == in.last();
  }

  // Lists the present node's tokens best first, so that a dear edge looks at few of them.
  Leaving rank(double limit, uint32_t position) {
    const uint32_t begin = static_cast<uint32_t>(ranked_.size());
    for (uint32_t token = first_; token < tokens_.size(); ++token)
      if (tokens_[token].cost <= limit) ranked_.emplace_back(tokens_[token].cost, token);
    std::sort(ranked_.begin() + begin, ranked_.end());
    return {begin, static_cast<uint32_t>(ranked_.size()), position, 0};
  }

  void cross_within(double width, const Lattice::Edge edge) {
    const Leaving from = leaving_[edge.from];
    const double toll = from.toll + edge.weight;
    const double limit = leading_[from.position] + width - rest_[edge.to] - toll;
    const Label key = machine_->key(edge.label);
    for (uint32_t at = from.begin; at < from.end && ranked_[at].first <= limit; ++at) {
      const uint32_t token = ranked_[at].second;
      if (edge.label == kEpsilon) {
        extend(token, tokens_[token].state, toll, kEpsilon);
        continue;
      }
      machine_->match(machine_->state(tokens_[token].state), key, [&](const Arc& arc) {
        extend(token, arc.next, toll + arc.weight, Machine::output(arc, edge.label));
      });
    }
  }

  void link_incoming(const Lattice& in) {
    first_in_.assign(in.size(), kNone);
    next_in_.resize(in.edges.size());
    for (uint32_t edge = static_cast<uint32_t>(in.edges.size()); edge-- > 0;)
      next_in_[edge] = std::exchange(first_in_[in.edges[edge].to], edge);
  }

  // Returns the token if this way into it is the best so far.
  uint32_t relax(uint32_t state, double cost, uint32_t back, Label output) {
    const Machine::State& reached = machine_->state(state);
    if (!(reached.ahead & ahead_)) return kNone;
    // Stale entries are told from fresh ones by checking them, so nothing is ever cleared.
    uint32_t& known = token_of_[state];
    if (known >= first_ && known < tokens_.size() && tokens_[known].state == state) {
      if (cost > tokens_[known].cost - kTolerance) return kNone;
      tokens_[known] = {cost, state, back, output};
    } else {
      known = tokens_.size();
      tokens_.push({cost, state, back, output});
      machine_->prefetch_index(reached, next_key_);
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
    // All tokens take each step together, so that their waits for memory overlap.
    const Machine& machine = *machine_;
    const Label key = machine.key(edge.label);
    for (uint32_t token = begin; token < end; ++token) machine.prefetch_arc(machine.state(tokens_[token].state), key);
    moved_.clear();
    for (uint32_t token = begin; token < end; ++token) {
      const double before = tokens_[token].cost + edge.weight;
      machine.match(machine.state(tokens_[token].state), key, [&](const Arc& arc) {
        prefetch(&machine.state(arc.next)), prefetch(&token_of_[arc.next]);
        moved_.push({before + arc.weight, arc.next, token, Machine::output(arc, edge.label)});
      });
    }
    for (const Token& token : moved_) relax(token.state, token.cost, token.back, token.output);
  }

  bool follow_epsilons(double limit = kInfinity) {
    again_.clear();
    for (uint32_t next = first_, repeated = 0; next < tokens_.size() || repeated < again_.size();) {
      const uint32_t token = next < tokens_.size() ? next++ : again_[repeated++];
      if (tokens_[token].cost > limit) continue;
      const Machine::State& state = machine_->state(tokens_[token].state);
      for (uint32_t at = state.begin; at < state.labelled; ++at) {
        const Arc& arc = machine_->arc(at);
        const uint32_t improved = extend(token, arc.next, arc.weight, arc.output);
        if (improved < next) again_.push_back(improved);
      }
      if (again_.size() > size_t{16} * (tokens_.size() - first_)) return false;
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
    path.clear(path.weight);
    size_t steps = 0;
    for (uint32_t node = in.last(); token != kNone; token = tokens_[token].back) {
      if (++steps > tokens_.size()) return Result::kGaveUp;  // A barely negative cycle.
      while (token < first_token_[node]) --node;
      if (tokens_[token].output != kEpsilon) path.append(tokens_[token].output, in.nodes[node].position);
    }
    path.reverse();
    return Result::kFound;
  }

  const Machine* machine_ = nullptr;
  uint32_t first_ = 0;
  Lookahead ahead_ = 0;
  Label next_key_ = kEpsilon;  // Of the first edge that leaves the present node.
  Buffer<Token> tokens_, moved_;
  std::vector<double> rest_, leading_;
  std::vector<Leaving> leaving_;
  bool keeps_links_ = false;
  std::vector<Lattice::Edge> links_;
  Lattice draft_;
  Trimmer trimmer_;
  std::vector<std::pair<double, uint32_t>> ranked_;
  std::vector<uint32_t> token_of_, first_token_, first_in_, next_in_, again_;
};

}  // namespace fst
