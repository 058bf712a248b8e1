// The best path through a lexicon and then a bigram, in one pass and with no lattice between them.
#pragma once

#include <array>

#include "bigram.h"
#include "branches.h"

namespace fst {

// A walk goes through the lexicon carrying the tokens that stood where it began. The bigram is
// consulted only when the lexicon writes a label.
class Tagger {
 public:
  // The lexicon's epsilons must have no cycle, and the input's may only lead to its end.
  static bool suits(const Lattice& in, const Machine& lexicon) {
    const auto is_inner_epsilon = [&](const Lattice::Edge& edge) {
      return edge.label == kEpsilon && edge.to != in.last();
    };
    return lexicon.start() != kNone && lexicon.has_short_epsilon_paths() && !in.cyclic &&
           std::none_of(in.edges.begin(), in.edges.end(), is_inner_epsilon);
  }

  [[gnu::flatten]] bool search(const Lattice& in, const Machine& lexicon, const Bigram& bigram, Path& path) {
    prepare(in, lexicon, bigram);
    for (uint32_t count = in.size(); node_ < count; ++node_) {
      if (tokens_.size() > most_tokens_) compact();
      settle();
      if (node_ + 1 == count) finish(0);
      for (uint32_t at = in.nodes[node_].first_edge, end = in.end_edge(node_); at < end; ++at) cross(in.edges[at]);
      if (root_.begin < root_.end)
        branches_.from(node_, [&](const Arc& arc, Label output, float weight, uint32_t node) {
          send({arc.next, root_.begin, root_.end, weight}, output, node);
        });
      check_lattice_size(size_t{tokens_.size()} + labels_.size() + moves_.size() + pinned_.size());
    }
    if (best_cost_ == kInfinity) return false;
    read_back(path);
    return true;
  }

 private:
  // Tokens are read this many at a time, since a loop of uneven length defeats branch prediction.
  static constexpr uint32_t kBlock = 4;
  static constexpr size_t kMostTokens = 8192;
  static constexpr uint32_t kPinned = uint32_t{1} << 31;

  struct Token {
    double cost;
    uint32_t state;  // The bigram's.
    uint32_t label;  // The last one written: in labels_, or from kPinned on in pinned_.
  };

  // Which of the tokens before it was best is found out again, only if it is pinned. Then `begin`
  // is kNone and `end` its new number.
  struct Written {
    uint32_t begin, end;
    Label label;
    uint32_t node;
  };

  struct Pinned {
    uint32_t before;
    Label output;
    uint32_t position;
  };

  struct Walk {
    uint32_t state, begin, end;  // The lexicon's state, and a range of tokens.
    float weight;                // Gathered since those tokens.
  };

  // Each `next` links a list of what goes to one place.
  struct Move {
    Walk walk;
    Label output;
    uint32_t next;
  };

  // A token that has written a label and is back at the lexicon's start, as after most words.
  struct Ended {
    Token token;
    uint32_t next;
  };

  // What is on its way to a node.
  struct Inbox {
    uint32_t move = kNone, ended = kNone;
  };

  // A state that has several ways in, and the last of the arrivals there.
  struct Meeting {
    uint32_t state, last_arrival, next;
  };

  void prepare(const Lattice& in, const Machine& lexicon, const Bigram& bigram) {
    in_ = &in;
    lexicon_ = &lexicon;
    bigram_ = &bigram;
    branches_.prepare(in, lexicon);
    if (token_of_.size() < bigram.machine().size()) token_of_.resize(bigram.machine().size());
    if (meeting_of_.size() < lexicon.size()) meeting_of_.resize(lexicon.size());
    std::fill(first_meeting_.begin(), first_meeting_.end(), kNone);
    tokens_.clear(), labels_.clear(), pinned_.clear(), moves_.clear(), ended_.clear();
    most_tokens_ = kMostTokens;
    node_ = furthest_ = 0;
    inboxes_.assign(in.size(), {});
    inboxes_[0].ended = 0;
    ended_.push({{in.weight, bigram.machine().start(), kNone}, kNone});
    best_cost_ = kInfinity;
  }

  void cross(const Lattice::Edge edge) {
    if (edge.label == kEpsilon) return finish(edge.weight);
    const Machine& lexicon = *lexicon_;
    for (const Walk walk : walks_)
      lexicon.match(lexicon.state(walk.state), lexicon.key(edge.label), [&](const Arc& arc) {
        if (!(lexicon.state(arc.next).ahead & in_->nodes[edge.to].ahead)) return;
        const Walk next{arc.next, walk.begin, walk.end, walk.weight + edge.weight + arc.weight};
        send(next, Machine::output(arc, edge.label), edge.to);
      });
  }

  bool ends_word(const Walk& walk, Label output) const {
    return (walk.state == lexicon_->start()) & (output != kEpsilon);
  }

  void send(const Walk& walk, Label output, uint32_t node) {
    furthest_ = std::max(furthest_, node);
    if (ends_word(walk, output)) return end_word(walk, output, node);
    moves_.push({walk, output, std::exchange(inboxes_[node].move, moves_.size())});
  }

  void end_word(const Walk& walk, Label output, uint32_t node) {
    write(walk, output, node, [&](const Token& token) {
      ended_.push({token, std::exchange(inboxes_[node].ended, ended_.size())});
    });
  }

  // Turns what has come to this node into the walks that leave it, following the lexicon's epsilons.
  void settle() {
    walks_.clear(), meetings_.clear(), arrivals_.clear();
    root_ = {};
    back_at_start_ = kNone;
    const int start_height = height_ = lexicon_->state(lexicon_->start()).height;
    for (uint32_t at = inboxes_[node_].move; at != kNone; at = moves_[at].next) arrive(moves_[at].walk, moves_[at].output);
    // Epsilons lead downwards, so all ways into the highest meeting are known.
    for (; height_ >= 0; --height_) {
      for (uint32_t at = std::exchange(first_meeting_[height_], kNone); at != kNone; at = meetings_[at].next) {
        const uint32_t last = meetings_[at].last_arrival;
        leave(arrivals_[last].next == kNone ? arrivals_[last].walk : merge(meetings_[at].state, last));
      }
      if (height_ == start_height) leave_start();
    }
  }

  void leave_start() {
    const uint32_t begin = tokens_.size();
    for (uint32_t at = inboxes_[node_].ended; at != kNone; at = ended_[at].next) tokens_.push(ended_[at].token);
    carry(back_at_start_, begin);
    if (tokens_.size() > begin) take_epsilons(root_ = close(lexicon_->start(), begin));
  }

  [[gnu::noinline, gnu::flatten]] void arrive(Walk walk, Label output) {
    if (output != kEpsilon) {
      const uint32_t begin = tokens_.size();
      write(walk, output, node_, [&](const Token& token) { tokens_.push(token); });
      if (tokens_.size() == begin) return;
      walk = close(walk.state, begin);
    }
    if (lexicon_->state(walk.state).one_way_in && in_->nodes[node_].one_way_in) return leave(walk);
    uint32_t& last = walk.state == lexicon_->start() ? back_at_start_ : meeting(walk.state).last_arrival;
    arrivals_.push({walk, kEpsilon, std::exchange(last, arrivals_.size())});
  }

  Meeting& meeting(uint32_t state) {
    // Stale entries are told from fresh ones by checking them, so nothing is ever cleared.
    uint32_t& known = meeting_of_[state];
    if (known >= meetings_.size() || meetings_[known].state != state) {
      const int height = lexicon_->state(state).height;
      known = meetings_.size();
      meetings_.push({state, kNone, std::exchange(first_meeting_[height], known)});
      height_ = std::max(height_, height);
    }
    return meetings_[known];
  }

  void leave(const Walk walk) {
    walks_.push(walk);
    take_epsilons(walk);
  }

  void take_epsilons(const Walk walk) {
    for (const Arc& arc : lexicon_->epsilons(lexicon_->state(walk.state))) {
      const Walk next{arc.next, walk.begin, walk.end, walk.weight + arc.weight};
      if (ends_word(next, arc.output))
        end_word(next, arc.output, node_);
      else if (lexicon_->state(arc.next).ahead & in_->nodes[node_].ahead)
        arrive(next, arc.output);
    }
  }

  Walk merge(uint32_t state, uint32_t arrival) {
    const uint32_t begin = tokens_.size();
    carry(arrival, begin);
    return close(state, begin);
  }

  // Copies the tokens of a list of arrivals to the range at `begin`, the best of each state alone.
  void carry(uint32_t arrival, uint32_t begin) {
    for (; arrival != kNone; arrival = arrivals_[arrival].next) {
      const Walk walk = arrivals_[arrival].walk;
      for (uint32_t at = walk.begin; at < walk.end; ++at) {
        const Token token{tokens_[at].cost + walk.weight, tokens_[at].state, tokens_[at].label};
        uint32_t& known = token_of_[token.state];
        if (known < begin || known >= tokens_.size() || tokens_[known].state != token.state) {
          known = tokens_.size();
          tokens_.push(token);
        } else if (token.cost <= tokens_[known].cost) {
          tokens_[known] = token;
        }
      }
    }
  }

  // Ends a range of tokens, and fills its last block with some that cannot win.
  Walk close(uint32_t state, uint32_t begin) {
    const uint32_t end = tokens_.size();
    Token* const padding = tokens_.room(kBlock - 1);
    std::fill_n(padding, kBlock - 1, Token{kInfinity, padding[-1].state, kNone});
    tokens_.extend((begin - end) % kBlock);
    return {state, begin, end, 0};
  }

  template <class Keep>
  void write(const Walk& walk, Label label, uint32_t node, Keep keep) {
    const uint32_t next = bigram_->next(label);
    if (next == kNone) return;
    const float* weights = bigram_->weights(label);
    const Token *token = &tokens_[walk.begin], *end = &tokens_[walk.end];
    const auto cost = [&](int at) { return token[at].cost + weights[token[at].state]; };
    double least = kInfinity;
    do least = std::min(least, std::min(std::min(cost(0), cost(1)), std::min(cost(2), cost(3))));
    while ((token += kBlock) < end);
    if (least == kInfinity) return;
    keep(Token{least + walk.weight, next, labels_.size()});
    labels_.push({walk.begin, walk.end, label, node});
  }

  void finish(float weight) {
    const Token* best = nullptr;
    const auto end = [&](const Walk& walk) {
      const double rest = double{walk.weight} + weight + lexicon_->state(walk.state).final;
      for (uint32_t at = walk.begin; at < walk.end && rest != kInfinity; ++at) {
        const double cost = tokens_[at].cost + rest + bigram_->machine().state(tokens_[at].state).final;
        if (cost < best_cost_) best_cost_ = cost, best = &tokens_[at];
      }
    };
    end(root_);
    for (const Walk& walk : walks_) end(walk);
    if (best) best_ = pin(*best);
  }

  // Copies the best path to a token into pinned_, as far as it is not there yet.
  [[gnu::noinline]] uint32_t pin(const Token& token) {
    uint32_t label = token.label;
    while (label < kPinned && labels_[label].begin != kNone) {
      Written& written = labels_[unpinned_.emplace_back(label)];
      const Token& before = best_before(written);
      bigram_->prefetch_output(written.end = before.state, written.label);
      label = before.label;
    }
    if (label < kPinned) label = labels_[label].end;
    for (; !unpinned_.empty(); unpinned_.pop_back()) {
      Written& written = labels_[unpinned_.back()];
      if (const Label output = bigram_->output(written.end, written.label); output != kEpsilon) {
        pinned_.push({label, output, in_->nodes[written.node].position});
        label = kPinned + pinned_.size() - 1;
      }
      written.begin = kNone;
      written.end = label;
    }
    return label;
  }

  const Token& best_before(const Written& written) const {
    const float* weights = bigram_->weights(written.label);
    uint32_t best = written.begin;
    double least = kInfinity;
    for (uint32_t at = written.begin; at < written.end; ++at) {
      const double cost = tokens_[at].cost + weights[tokens_[at].state];
      best = cost < least ? at : best;
      least = std::min(least, cost);
    }
    return tokens_[best];
  }

  // Keeps only the tokens that are still on their way, so that a long line stays in the cache.
  [[gnu::noinline]] void compact() {
    Buffer<Token> tokens;
    Buffer<Move> moves;
    Buffer<Ended> ended;
    for (uint32_t node = node_; node <= furthest_; ++node) {
      const Inbox old = std::exchange(inboxes_[node], {});
      // Each list is built again in its order, which decides between equal paths.
      for (uint32_t at = old.ended; at != kNone; at = ended_[at].next) {
        const Token token{ended_[at].token.cost, ended_[at].token.state, pin(ended_[at].token)};
        (at == old.ended ? inboxes_[node].ended : ended[ended.size() - 1].next) = ended.size();
        ended.push({token, kNone});
      }
      for (uint32_t at = old.move; at != kNone; at = moves_[at].next) {
        const Walk walk = moves_[at].walk;
        const uint32_t begin = tokens.size();
        for (uint32_t kept = walk.begin; kept < walk.end || tokens.size() % kBlock; ++kept)
          tokens.push({tokens_[kept].cost, tokens_[kept].state, pin(tokens_[kept])});
        (at == old.move ? inboxes_[node].move : moves[moves.size() - 1].next) = moves.size();
        moves.push({{walk.state, begin, begin + walk.end - walk.begin, walk.weight}, moves_[at].output, kNone});
      }
    }
    tokens_.assign(tokens), moves_.assign(moves), ended_.assign(ended), labels_.clear();
    most_tokens_ = kMostTokens + 2 * size_t{tokens_.size()} + (std::max(furthest_, node_) - node_);
  }

  void read_back(Path& path) const {
    path.clear(best_cost_);
    for (uint32_t label = best_; label != kNone; label = pinned_[label - kPinned].before)
      path.append(pinned_[label - kPinned].output, pinned_[label - kPinned].position);
    path.reverse();
  }

  const Lattice* in_ = nullptr;
  const Machine* lexicon_ = nullptr;
  const Bigram* bigram_ = nullptr;
  Branches branches_;
  uint32_t node_ = 0, furthest_ = 0, best_ = 0, back_at_start_ = kNone;
  int height_ = -1;
  double best_cost_ = kInfinity;
  size_t most_tokens_ = 0;
  Walk root_{};  // The tokens at the lexicon's start, which leave by branches_. The rest are walks_.
  Buffer<Walk> walks_;
  Buffer<Token> tokens_;
  Buffer<Written> labels_;
  Buffer<Pinned> pinned_;
  Buffer<Move> moves_, arrivals_;
  Buffer<Ended> ended_;
  Buffer<Meeting> meetings_;
  std::vector<Inbox> inboxes_;
  std::vector<uint32_t> token_of_, meeting_of_, unpinned_;
  std::array<uint32_t, Machine::kMostHeight + 1> first_meeting_;
};

}  // namespace fst
