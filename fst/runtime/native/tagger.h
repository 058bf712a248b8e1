// The best path through a lexicon and then a bigram, in one pass and with no lattice between them.
#pragma once

#include "bigram.h"
#include "lattice.h"

namespace fst {

// A walk goes through the lexicon carrying the tokens that stood where it began. The bigram is
// consulted only when the lexicon writes a label, so a walk down a trie costs one step a letter.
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
    for (uint32_t node = 0, count = in.size(); node < count; ++node) {
      if (tokens_.size() > most_tokens_ && !waiting_) compact();
      settle(in.nodes[node], first_later_[node]);
      if (node + 1 == count) finish(0);
      for (uint32_t at = in.nodes[node].first_edge, end = in.end_edge(node); at < end; ++at)
        cross(in.edges[at]);
      check_lattice_size(tokens_.size() + labels_.size() + later_.size() + pinned_.size());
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
    uint32_t position;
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

  struct Move {
    Walk walk;
    Label output;
    uint32_t next;  // In a list of the moves to one place.
  };

  // A state that has several ways in, and the last of the moves into it.
  struct Meeting {
    uint32_t state, last_arrival, next;
  };

  void prepare(const Lattice& in, const Machine& lexicon, const Bigram& bigram) {
    lexicon_ = &lexicon;
    bigram_ = &bigram;
    if (token_of_.size() < bigram.machine().size()) token_of_.resize(bigram.machine().size());
    if (meeting_of_.size() < lexicon.size()) meeting_of_.resize(lexicon.size());
    tokens_.clear();
    labels_.clear();
    pinned_.clear();
    most_tokens_ = kMostTokens;
    waiting_ = 0;
    moves_.clear();
    later_.clear();
    first_later_.assign(in.size(), kNone);
    at_start_.assign(1, {in.weight, bigram.machine().start(), kNone});
    best_cost_ = kInfinity;
  }

  void cross(const Lattice::Edge edge) {
    if (edge.label == kEpsilon) return finish(edge.weight);
    const Machine& lexicon = *lexicon_;
    const Label key = lexicon.key(edge.label);
    const bool is_adjacent = edge.to == edge.from + 1;
    std::vector<Move>& moves = is_adjacent ? moves_ : later_;
    for (const Walk walk : walks_)
      lexicon.match(lexicon.state(walk.state), key, [&](const Arc& arc) {
        prefetch(&lexicon.state(arc.next));
        Move& move = moves.emplace_back();
        move.walk = {arc.next, walk.begin, walk.end, walk.weight + edge.weight + arc.weight};
        move.output = Machine::output(arc, edge.label);
        if (is_adjacent) return;
        move.next = std::exchange(first_later_[edge.to], static_cast<uint32_t>(later_.size() - 1));
        ++waiting_;
      });
  }

  // Turns the moves into a node into the walks that leave it, following the lexicon's epsilons.
  void settle(const Lattice::Node& node, uint32_t later) {
    ahead_ = node.ahead;
    position_ = node.position;
    one_way_in_ = node.one_way_in;
    walks_.clear();
    meetings_.clear();
    arrivals_.clear();
    back_at_start_ = kNone;
    const int start_height = height_ = lexicon_->state(lexicon_->start()).height;
    for (; later != kNone; later = later_[later].next, --waiting_) moves_.push_back(later_[later]);
    for (const Move& move : moves_) arrive(move.walk, move.output);
    moves_.clear();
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
    if (at_start_.empty() && back_at_start_ == kNone) return;
    const uint32_t begin = token_count();
    for (const Token& token : at_start_) tokens_.push_back(token);
    at_start_.clear();
    carry(back_at_start_, begin);
    leave(close(lexicon_->start(), begin));
  }

  // Most moves end a word, and so write a label and return to the start.
  void arrive(const Walk& walk, Label output) {
    if (walk.state == lexicon_->start() && output != kEpsilon)
      write(walk, output, at_start_);
    else if (lexicon_->state(walk.state).ahead & ahead_)
      go_on(walk, output);
  }

  [[gnu::noinline]] void go_on(Walk walk, Label output) {
    if (output != kEpsilon) {
      const uint32_t begin = token_count();
      if (!write(walk, output, tokens_)) return;
      walk = close(walk.state, begin);
    }
    const Machine::State& state = lexicon_->state(walk.state);
    if (state.one_way_in && one_way_in_) return leave(walk);
    uint32_t& last = walk.state == lexicon_->start() ? back_at_start_ : meeting(walk.state).last_arrival;
    arrivals_.push_back({walk, kEpsilon, std::exchange(last, static_cast<uint32_t>(arrivals_.size()))});
  }

  Meeting& meeting(uint32_t state) {
    // Stale entries are told from fresh ones by checking them, so nothing is ever cleared.
    uint32_t& known = meeting_of_[state];
    if (known >= meetings_.size() || meetings_[known].state != state) {
      const int height = lexicon_->state(state).height;
      known = static_cast<uint32_t>(meetings_.size());
      meetings_.push_back({state, kNone, std::exchange(first_meeting_[height], known)});
      height_ = std::max(height_, height);
    }
    return meetings_[known];
  }

  void leave(const Walk walk) {
    const Machine::State& state = lexicon_->state(walk.state);
    if (state.labelled < state.end || state.final != kInfinity) walks_.push_back(walk);
    for (const Arc& arc : lexicon_->epsilons(state))
      arrive({arc.next, walk.begin, walk.end, walk.weight + arc.weight}, arc.output);
  }

  Walk merge(uint32_t state, uint32_t arrival) {
    const uint32_t begin = token_count();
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
        if (known < begin || known >= token_count() || tokens_[known].state != token.state) {
          known = token_count();
          tokens_.push_back(token);
        } else if (token.cost <= tokens_[known].cost) {
          tokens_[known] = token;
        }
      }
    }
  }

  uint32_t token_count() const { return static_cast<uint32_t>(tokens_.size()); }

  // Ends a range of tokens, and fills its last block with some that cannot win.
  Walk close(uint32_t state, uint32_t begin) {
    const uint32_t end = token_count();
    const Token padding{kInfinity, tokens_.back().state, kNone};
    for (uint32_t at = 1; at < kBlock; ++at) tokens_.push_back(padding);
    tokens_.erase(tokens_.begin() + begin + (end - begin + kBlock - 1) / kBlock * kBlock, tokens_.end());
    return {state, begin, end, 0};
  }

  [[gnu::always_inline]] bool write(const Walk& walk, Label label, std::vector<Token>& into) {
    const uint32_t next = bigram_->next(label);
    if (next == kNone) return false;
    const float* weights = bigram_->weights(label);
    const Token *token = &tokens_[walk.begin], *end = token + (walk.end - walk.begin);
    const auto cost = [&](int at) { return token[at].cost + weights[token[at].state]; };
    double least = kInfinity;
    do least = std::min(least, std::min(std::min(cost(0), cost(1)), std::min(cost(2), cost(3))));
    while ((token += kBlock) < end);
    if (least == kInfinity) return false;
    into.emplace_back() = {least + walk.weight, next, static_cast<uint32_t>(labels_.size())};
    labels_.emplace_back() = {walk.begin, walk.end, label, position_};
    return true;
  }

  void finish(float weight) {
    for (const Walk& walk : walks_) {
      const double rest = double{walk.weight} + weight + lexicon_->state(walk.state).final;
      for (uint32_t token = walk.begin; token < walk.end && rest != kInfinity; ++token) {
        const double cost =
            tokens_[token].cost + rest + bigram_->machine().state(tokens_[token].state).final;
        if (cost < best_cost_) best_cost_ = cost, best_ = pin(tokens_[token]);
      }
    }
  }

  // Copies the best path to a token into pinned_, as far as it is not there yet.
  uint32_t pin(const Token& token) {
    uint32_t label = token.label;
    while (label < kPinned && labels_[label].begin != kNone) {
      Written& written = labels_[unpinned_.emplace_back(label)];
      const float* weights = bigram_->weights(written.label);
      const Token& before = *std::min_element(
          tokens_.data() + written.begin, tokens_.data() + written.end,
          [&](const Token& a, const Token& b) { return a.cost + weights[a.state] < b.cost + weights[b.state]; });
      written.label = bigram_->output(before.state, written.label);
      label = before.label;
    }
    if (label < kPinned) label = labels_[label].end;
    for (; !unpinned_.empty(); unpinned_.pop_back()) {
      Written& written = labels_[unpinned_.back()];
      if (written.label != kEpsilon) {
        pinned_.push_back({label, written.label, written.position});
        label = kPinned + static_cast<uint32_t>(pinned_.size() - 1);
      }
      written.begin = kNone;
      written.end = label;
    }
    return label;
  }

  // Keeps only the tokens that are still carried, so that a long line stays in the cache.
  void compact() {
    for (const Move& move : moves_)
      for (uint32_t at = move.walk.begin; at < move.walk.end; ++at) tokens_[at].label = pin(tokens_[at]);
    std::swap(tokens_, spare_);
    tokens_.clear();
    labels_.clear();
    later_.clear();
    for (Move& move : moves_) {
      const uint32_t begin = token_count();
      tokens_.insert(tokens_.end(), spare_.begin() + move.walk.begin, spare_.begin() + move.walk.end);
      move.walk.begin = begin;
      move.walk.end = close(move.walk.state, begin).end;
    }
    most_tokens_ = kMostTokens + 2 * tokens_.size();
  }

  void read_back(Path& path) const {
    path.clear(best_cost_);
    for (uint32_t label = best_; label != kNone; label = pinned_[label - kPinned].before)
      path.append(pinned_[label - kPinned].output, pinned_[label - kPinned].position);
    path.reverse();
  }

  const Machine* lexicon_ = nullptr;
  const Bigram* bigram_ = nullptr;
  Lookahead ahead_ = 0;
  uint32_t position_ = 0, best_ = 0, back_at_start_ = kNone;
  bool one_way_in_ = true;
  int height_ = -1;
  double best_cost_ = kInfinity;
  std::vector<Token> tokens_, at_start_, spare_;
  std::vector<Pinned> pinned_;
  size_t most_tokens_ = 0, waiting_ = 0;  // The moves in later_ that have not arrived.
  std::vector<Written> labels_;
  std::vector<Walk> walks_;
  std::vector<Move> moves_, later_, arrivals_;
  std::vector<Meeting> meetings_;
  std::vector<uint32_t> first_later_, token_of_, meeting_of_, unpinned_;
  std::vector<uint32_t> first_meeting_ = std::vector<uint32_t>(Machine::kMostHeight + 1, kNone);
};

}  // namespace fst
