// Prefix codes. Weights cross as text, which keeps them exact.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "gil.hpp"
#include "voraz/code.hpp"
#include "voraz/detail/file.hpp"
#include "voraz/text.hpp"

namespace voraz::python {
namespace {

using Rows = std::vector<std::pair<std::string, std::string>>;

WeightTable to_table(const Rows& rows) {
  WeightTable table;
  for (const auto& [symbol, weight] : rows) {
    try {
      table.push_back({symbol, Weight::parse(weight)});
    } catch (const Error& error) {
      throw Error(error.kind(), "the weight of '" + visible(symbol) + "': " + error.what());
    }
  }
  return table;
}

PrefixCode build(const Rows& weights, unsigned max_length, bool canonical) {
  return PrefixCode::build(to_table(weights), {max_length, canonical});
}

PrefixCode from_codebook(const Rows& words, const std::optional<Rows>& weights) {
  Codebook codebook;
  for (const auto& [symbol, bits] : words) codebook.push_back({symbol, bits});
  return weights ? PrefixCode::from_codebook(codebook, to_table(*weights))
                 : PrefixCode::from_codebook(codebook);
}

PrefixCode from_lengths(const std::vector<std::pair<std::string, unsigned>>& rows) {
  LengthTable table;
  for (const auto& [symbol, length] : rows) table.push_back({symbol, length});
  return PrefixCode::from_codebook(canonical_codebook(table));
}

nb::tuple read_table(const std::filesystem::path& path, const std::string& column,
                     std::optional<bool> header) {
  TableOptions options;
  options.column = column;
  options.header = header;
  const auto [table, reading] =
      without_gil([&] { return load_weights(file::read_all(path, kMaxTableBytes), options); });
  nb::list rows;
  for (const auto& [symbol, weight] : table) {
    rows.append(nb::make_tuple(nb::bytes(symbol.data(), symbol.size()), weight.to_exact_string()));
  }
  return nb::make_tuple(rows, reading.summary, reading.symbol_column, reading.value_column,
                        reading.ignored, reading.warnings);
}

Rows codewords(const PrefixCode& code) {
  Rows rows;
  for (const CodeEntry& entry : code.entries()) rows.emplace_back(entry.symbol, entry.bits);
  return rows;
}

nb::tuple statistics(const PrefixCode& code) {
  const CodeStatistics found = without_gil([&] { return code.statistics(); });
  return nb::make_tuple(found.cost.to_exact_string(), found.fixed_length_cost.to_exact_string(),
                        found.shannon_fano_cost.to_exact_string(), found.average_length,
                        found.entropy);
}

nb::tuple structure(const PrefixCode& code) {
  const CodeStructure found = without_gil([&] { return code.structure(); });
  std::optional<std::pair<std::size_t, std::size_t>> clash;
  if (found.clash) clash = {found.clash->prefix, found.clash->other};
  return nb::make_tuple(clash, found.complete, found.kraft_sum);
}

nb::tuple verdict(const PrefixCode& code, unsigned max_length) {
  const CodeVerdict found = without_gil([&] { return code.check(max_length); });
  std::optional<std::pair<std::size_t, std::size_t>> swap;
  if (found.swap) swap = {found.swap->heavier, found.swap->lighter};
  return nb::make_tuple(found.optimal, found.optimal_cost.to_exact_string(), swap);
}

}  // namespace

void bind_codes(nb::module_& module) {
  const nb::call_guard<GilReleased> released;
  module.def("read_weights", read_table, nb::arg(), nb::arg(), nb::arg().none());
  nb::class_<PrefixCode>(module, "PrefixCode")
      .def_static("build", build, released)
      .def_static("from_codebook", from_codebook, nb::arg(), nb::arg().none(), released)
      .def_static("from_lengths", from_lengths, released)
      .def("codewords", codewords)
      .def("has_weights", &PrefixCode::has_weights)
      .def("statistics", statistics)
      .def("structure", structure)
      .def("verdict", verdict)
      .def("encode", &PrefixCode::encode, released)
      .def(
          "encode_symbols",
          [](const PrefixCode& code, const std::vector<std::string>& symbols) {
            return code.encode_symbols(symbols);
          },
          released)
      .def("decode", &PrefixCode::decode, released)
      .def("decode_symbols", &PrefixCode::decode_symbols, released)
      .def("to_svg", &PrefixCode::to_svg, released)
      .def("to_dot", &PrefixCode::to_dot, released);
}

}  // namespace voraz::python
