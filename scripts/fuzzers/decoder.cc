// Bytes choose a cascade of small machines, its options and an input.
#include <fuzzer/FuzzedDataProvider.h>

#include <deque>

#include "search.h"

using namespace fst;

namespace {

constexpr SortMarks kMarks{kFirstPrivate, kFirstPrivate + 1, kFirstPrivate + 2, kFirstPrivate + 4};

Label label(FuzzedDataProvider& bytes) {
  const Label wide = 'a' + bytes.ConsumeIntegralInRange(0, 40);  // Enough for a hashed state.
  return bytes.PickValueInArray<Label>({0, 0, 0, 'a', 'a', 'a', 'b', 'b', wide, wide, kOther, kOther,
                                        kMarks.opening, kMarks.closing, kMarks.first_slot,
                                        kMarks.last_slot, 0xD800, 0x110000, INT32_MAX});
}

float weight(FuzzedDataProvider& bytes) {
  if (bytes.ConsumeIntegralInRange(0, 7) < 7)
    return bytes.PickValueInArray<float>({0, 0, 0, 1, 2, 0.1f, -0.1f, -1, kInfinity});
  return bytes.PickValueInArray<float>({1e-7f, -1e-7f, -2e-6f, 1e-45f, 1e9f, -1e9f, 1e20f, -1e20f,
                                        3e38f, -3e38f, -kInfinity, NAN});
}

// Every machine passes the reader's checks before it is searched, so these do too.
Graph graph(FuzzedDataProvider& bytes) {
  Graph made;
  const uint32_t states = bytes.ConsumeIntegralInRange(0, 5);
  made.start = states ? bytes.ConsumeIntegralInRange(0u, states - 1) : kNone;
  for (uint32_t state = 0; state < states; ++state) {
    made.finals.push_back(weight(bytes));
    for (int arcs = bytes.PickValueInArray({0, 1, 1, 2, 2, 3, 4, 10}); arcs > 0; --arcs)
      made.owned_arcs.push_back(
          {label(bytes), label(bytes), weight(bytes), bytes.ConsumeIntegralInRange(0u, states - 1)});
    made.first_arc.push_back(static_cast<uint32_t>(made.owned_arcs.size()));
  }
  openfst::validate(made);
  return made;
}

// Random arcs hardly ever make the dense table that the decoder has a search of its own for.
Graph bigram(FuzzedDataProvider& bytes) {
  Graph made;
  made.start = 0;
  for (uint32_t state = 0; state < 3; ++state) {
    made.finals.push_back(weight(bytes));
    for (Label read : {'a', 'b'})
      made.owned_arcs.push_back({read, read, weight(bytes), static_cast<uint32_t>(read - 'a' + 1)});
    made.first_arc.push_back(static_cast<uint32_t>(made.owned_arcs.size()));
  }
  openfst::validate(made);
  return made;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  FuzzedDataProvider bytes(data, size);
  const size_t n = bytes.PickValueInArray({2, 3, 20});
  const double beam = bytes.PickValueInArray<double>({kInfinity, kInfinity, 0, 1.5});
  Pruning pruning;
  if (bytes.ConsumeBool())
    pruning = {bytes.ConsumeIntegralInRange<size_t>(0, 3), bytes.PickValueInArray({0.0, 1.5, 1e30})};
  std::vector<Label> input(bytes.ConsumeIntegralInRange(0, 8));
  for (Label& read : input) read = std::max(label(bytes), 1);

  std::deque<Graph> graphs;
  std::deque<Machine> machines;
  std::vector<std::unique_ptr<Bigram>> tables;
  Decoder::Steps steps;
  for (int count = bytes.ConsumeIntegralInRange(1, 4); count > 0; --count) {
    const int kind = bytes.ConsumeIntegralInRange(0, 7);
    try {
      if (kind >= 5) {
        steps.push_back(kind == 5 ? Step{nullptr, false, kMarks} : Step{nullptr, kind == 6});
        continue;
      }
      graphs.push_back(kind == 3 ? bigram(bytes) : graph(bytes));
      Step step{&machines.emplace_back(graphs.back(), kind == 4), false};
      if (!steps.empty() && steps.back().machine)
        step.bigram = tables.emplace_back(Bigram::of(*step.machine)).get();
      steps.push_back(step);
    } catch (const FormatError&) {
      return 0;
    }
  }
  search(steps, input, n, beam, pruning);
  return 0;
}
