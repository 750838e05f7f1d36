#include "code/report.hpp"

#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "output/table.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

std::string entry_table(const PrefixCode& code) {
  std::vector<Column> columns = {
      {"symbol"}, {"weight", Align::right}, {"length", Align::right}, {"code"}};
  if (!code.has_weights()) columns.erase(columns.begin() + 1);
  Table table(std::move(columns));
  for (const auto& [symbol, weight, bits] : code.entries()) {
    std::vector<std::string> cells = {visible(symbol), weight.to_exact_string(),
                                      bits.empty() ? "-" : std::to_string(bits.size()),
                                      bits.empty() ? "no code (zero weight)" : bits};
    if (!code.has_weights()) cells.erase(cells.begin() + 1);
    table.add_row(std::move(cells));
  }
  return table.to_string();
}

std::string bits_text(const Weight& bits) {
  return bits.to_exact_string() + (bits == Weight(1) ? " bit" : " bits");
}

std::string per_symbol(double bits) {
  std::string number = fmt::format("{:.4f}", bits);
  number.erase(number.find_last_not_of('0') + 1);
  if (number.ends_with('.')) number.pop_back();
  return number + " bits per symbol";
}

void add_statistics(Table& table, const CodeReport& report) {
  const CodeStatistics statistics = report.code.statistics();
  table.add_row({"cost", bits_text(statistics.cost)});
  table.add_row({"average length", per_symbol(statistics.average_length)});
  table.add_row({"entropy", per_symbol(statistics.entropy)});
  table.add_row({"fixed-length cost", bits_text(statistics.fixed_length_cost)});
  table.add_row({"Shannon-Fano cost", bits_text(statistics.shannon_fano_cost)});
  if (report.input_bytes) table.add_row({"as bytes", bits_text(*report.input_bytes * 8)});
}

std::string named_code(const CodeEntry& entry) {
  return fmt::format("{} ({})", visible(entry.symbol), entry.bits);
}

void add_structure(Table& table, const PrefixCode& code) {
  const CodeStructure& structure = code.structure();
  std::string prefix_free = "yes";
  if (structure.clash) {
    const CodeEntry& prefix = code.entries()[structure.clash->prefix];
    const CodeEntry& other = code.entries()[structure.clash->other];
    prefix_free = fmt::format("no: {} {} {}", named_code(prefix),
                              prefix.bits == other.bits ? "has the same code as" : "is a prefix of",
                              named_code(other));
  }
  table.add_row({"prefix-free", prefix_free});
  std::string sum = structure.kraft_fraction;
  if (sum.empty()) sum = structure.complete ? "1" : fmt::format("about {}", structure.kraft_sum);
  table.add_row({"complete", (structure.complete ? "yes: Kraft sum " : "no: Kraft sum ") + sum});
}

void add_verdict(Table& table, const CodeReport& report) {
  const CodeVerdict verdict = report.code.check(report.max_length);
  std::string optimal = "yes";
  if (!verdict.wasted) {
    optimal = report.code.structure().clash
                  ? "no: it is not prefix-free"
                  : fmt::format("no: a code is longer than {} bits", report.max_length);
  } else if (!verdict.optimal) {
    optimal = "no: it wastes " + bits_text(*verdict.wasted);
  }
  table.add_row({"optimal", optimal});
  table.add_row({"optimal cost", bits_text(verdict.optimal_cost)});
  if (const auto& swap = verdict.swap) {
    const auto& entries = report.code.entries();
    table.add_row({"to improve",
                   fmt::format("swap {} and {}, which saves {}", named_code(entries[swap->heavier]),
                               named_code(entries[swap->lighter]), bits_text(swap->saving))});
  }
}

void write_entries(JsonWriter& json, const PrefixCode& code) {
  json.key("codes").open_array(JsonWriter::Layout::lines);
  for (const auto& [symbol, weight, bits] : code.entries()) {
    if (bits.empty()) continue;
    json.open_object().key("symbol").string(portable_symbol(symbol));
    write_weight(json, "weight", code.has_weights() ? std::optional(weight) : std::nullopt);
    json.key("length").number(bits.size()).key("code").string(bits).close();
  }
  json.close().key("zero_weight_symbols").open_array();
  for (const CodeEntry& entry : code.entries()) {
    if (entry.bits.empty()) json.string(portable_symbol(entry.symbol));
  }
  json.close();
}

void write_check(JsonWriter& json, const CodeReport& report) {
  const auto write_pair = [&](std::size_t a, std::size_t b) {
    const auto& entries = report.code.entries();
    json.open_array()
        .string(portable_symbol(entries[a].symbol))
        .string(portable_symbol(entries[b].symbol))
        .close();
  };
  const CodeStructure& structure = report.code.structure();
  json.key("prefix_free").boolean(!structure.clash).key("clash");
  if (structure.clash) {
    write_pair(structure.clash->prefix, structure.clash->other);
  } else {
    json.null();
  }
  json.key("complete").boolean(structure.complete).key("kraft_sum").number(structure.kraft_sum);
  if (!report.code.has_weights()) return;
  const CodeVerdict verdict = report.code.check(report.max_length);
  json.key("optimal").boolean(verdict.optimal);
  write_weight(json, "optimal_cost", verdict.optimal_cost);
  write_weight(json, "wasted", verdict.wasted);
  json.key("swap");
  if (verdict.swap) {
    json.open_object().key("symbols");
    write_pair(verdict.swap->heavier, verdict.swap->lighter);
    write_weight(json, "saving", verdict.swap->saving);
    json.close();
  } else {
    json.null();
  }
}

void write_reading(JsonWriter& json, const TableReading& reading) {
  json.open_object().key("summary").string(reading.summary);
  for (const auto& [key, name] : {std::pair("symbol_column", &reading.symbol_column),
                                  {"value_column", &reading.value_column}}) {
    name->empty() ? json.key(key).null() : json.key(key).string(*name);
  }
  json.key("symbols").number(reading.symbols);
  for (const auto& [key, texts] :
       {std::pair("ignored", &reading.ignored), {"warnings", &reading.warnings}}) {
    json.key(key).open_array();
    for (const std::string& text : *texts) json.string(text);
    json.close();
  }
  json.close();
}

}  // namespace

std::string portable_symbol(const std::string& symbol) {
  const bool raw_byte = symbol.size() == 1 && static_cast<signed char>(symbol[0]) <= 0;
  return raw_byte ? visible(symbol) : symbol;
}

void write_weight(JsonWriter& json, std::string_view key, const std::optional<Weight>& weight) {
  json.key(key);
  if (!weight) {
    json.null();
    return;
  }
  const std::string text = weight->to_string();
  // JSON parsers refuse a number past the largest double, or make it infinite. Any such has an
  // exponent, so the rest need no conversion.
  const bool too_large = text.find('e') != std::string::npos && std::isinf(weight->to_double());
  too_large ? json.string(text) : json.raw(text);
}

std::string format_text(const CodeReport& report) {
  Table summary({{}, {}});
  if (report.code.has_weights()) add_statistics(summary, report);
  if (report.given) add_structure(summary, report.code);
  if (report.given && report.code.has_weights()) add_verdict(summary, report);
  return entry_table(report.code) + '\n' + summary.to_string();
}

void write_json(JsonWriter& json, const CodeReport& report) {
  write_entries(json, report.code);
  if (report.code.has_weights()) {
    const CodeStatistics statistics = report.code.statistics();
    write_weight(json, "total_weight", statistics.total_weight);
    write_weight(json, "cost", statistics.cost);
    write_weight(json, "fixed_length_cost", statistics.fixed_length_cost);
    write_weight(json, "shannon_fano_cost", statistics.shannon_fano_cost);
    json.key("average_length").number(statistics.average_length);
    json.key("entropy").number(statistics.entropy);
  }
  if (report.given) write_check(json, report);
  if (report.table_reading) write_reading(json.key("reading"), *report.table_reading);
  if (report.codebook_reading)
    write_reading(json.key("codebook_reading"), *report.codebook_reading);
}

std::string format_csv(const CodeReport& report) {
  std::string csv = "symbol,weight,length,code\n";
  for (const auto& [symbol, weight, bits] : report.code.entries()) {
    append_csv_row(
        csv, {portable_symbol(symbol), report.code.has_weights() ? weight.to_exact_string() : "",
              std::to_string(bits.size()), bits});
  }
  return csv;
}

}  // namespace voraz::cli
