// What the native targets ask of the decoder, and what must be true of its answers.
#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "cascade.h"
#include "openfst.h"

inline void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not true: %s\n", claim);
  std::abort();
}

inline void search(const fst::Decoder::Steps& steps, const std::vector<fst::Label>& labels, size_t n,
                   double beam = fst::kInfinity, fst::Pruning pruning = {}) {
  fst::Path input;
  input.labels = labels;
  for (uint32_t read = 1; read <= labels.size(); ++read) input.positions.push_back(read);
  fst::Decoder decoder(steps, pruning);  // Used again after each search, as in the product.
  try {
    const auto best = decoder.decode(input, 1, beam);
    const auto paths = decoder.decode(input, n, beam);
    require(best.empty() == paths.empty() && paths.size() <= n, "n-best has 1 to n outputs, as best");
    // Beside a huge weight, rounding hides which of two paths is the better.
    if (!best.empty() && std::abs(best[0].weight) < 1e6)
      require(best[0].labels == paths[0].labels, "n-best starts with the best");
    std::set<std::vector<fst::Label>> seen;
    for (const fst::Path& path : paths) {
      require(seen.insert(path.labels).second, "outputs differ");
      require(std::isfinite(path.weight), "weights are finite");
      require(path.positions.size() == path.labels.size(), "each label has a position");
      for (uint32_t read : path.positions) require(read <= labels.size(), "positions are in the input");
    }
    require(decoder.trace(input).empty() == best.empty(), "what has an output has a trace");
    if (const auto stop = decoder.diagnose(input))
      require(stop->step < steps.size() && stop->position <= labels.size(), "a rejection has a place");
  } catch (const fst::SearchError&) {
  }
}
