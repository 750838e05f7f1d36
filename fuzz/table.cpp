// Any bytes, read as a table of weights and as a codebook, give an Error or a code that works.
#include <cstdlib>

#include "voraz/code.hpp"

namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

// A prefix-free code must bring back each of its symbols.
void exercise(const voraz::PrefixCode& code) {
  std::vector<std::string> symbols;
  for (const voraz::CodeEntry& entry : code.entries()) {
    if (!entry.bits.empty()) symbols.push_back(entry.symbol);
  }
  require(code.decode_symbols(code.encode_symbols(symbols)) == symbols);
  require(code.to_dot().ends_with("}\n") && code.to_svg().ends_with("</svg>\n"));
}

void try_table(const std::string& bytes) {
  const voraz::CodeOptions options{static_cast<unsigned>(bytes.size() % 8), bytes.size() % 3 == 0};
  const auto code = voraz::PrefixCode::build(voraz::read_weights(bytes), options);
  const voraz::CodeVerdict verdict = code.check(options.max_length);
  require(verdict.optimal && !verdict.swap && verdict.optimal_cost == code.statistics().cost);
  exercise(code);
}

void try_codebook(const std::string& bytes) {
  const auto code = voraz::PrefixCode::from_codebook(voraz::read_codebook(bytes));
  if (code.structure().clash) return;
  require(code.structure().kraft_sum <= 1 + 1e-9);
  exercise(code);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  for (const auto attempt : {try_table, try_codebook}) {
    try {
      attempt(bytes);
    } catch (const voraz::Error& error) {
      require(*error.what() != '\0');
    }
  }
  return 0;
}
