#include "code/report.hpp"

#include <fmt/format.h>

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
    std::vector<std::string> cells = {visible(symbol), weight.to_string(),
                                      bits.empty() ? "-" : std::to_string(bits.size()),
                                      bits.empty() ? "no code (zero weight)" : bits};
    if (!code.has_weights()) cells.erase(cells.begin() + 1);
    table.add_row(std::move(cells));
  }
  return table.to_string();
}

std::string bits_text(const Weight& bits) {
  return bits.to_string() + (bits == Weight(1) ? " bit" : " bits");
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

class JsonObject {
 public:
  template <class Value>
  void add(std::string_view key, const Value& json) {
    text_ += fmt::format("{}\n  \"{}\": {}", text_.empty() ? '{' : ',', key, json);
  }
  void add(std::string_view key, const Weight& weight) { add(key, weight.to_string()); }
  std::string finish() { return std::move(text_) + "\n}\n"; }

 private:
  std::string text_;
};

std::string json_symbol(const CodeEntry& entry) {
  return json_string(portable_symbol(entry.symbol));
}

void add_entries(JsonObject& json, const PrefixCode& code) {
  std::vector<std::string> coded;
  std::vector<std::string> uncoded;
  for (const CodeEntry& entry : code.entries()) {
    if (entry.bits.empty()) {
      uncoded.push_back(json_symbol(entry));
      continue;
    }
    coded.push_back(fmt::format(
        R"({{"symbol": {}, "weight": {}, "length": {}, "code": "{}"}})", json_symbol(entry),
        code.has_weights() ? entry.weight.to_string() : "null", entry.bits.size(), entry.bits));
  }
  json.add("codes", fmt::format("[\n    {}\n  ]", fmt::join(coded, ",\n    ")));
  json.add("zero_weight_symbols", fmt::format("[{}]", fmt::join(uncoded, ", ")));
}

void add_check(JsonObject& json, const CodeReport& report) {
  const auto pair = [&](std::size_t a, std::size_t b) {
    const auto& entries = report.code.entries();
    return fmt::format("[{}, {}]", json_symbol(entries[a]), json_symbol(entries[b]));
  };
  const CodeStructure& structure = report.code.structure();
  json.add("prefix_free", !structure.clash);
  json.add("clash",
           structure.clash ? pair(structure.clash->prefix, structure.clash->other) : "null");
  json.add("complete", structure.complete);
  json.add("kraft_sum", structure.kraft_sum);
  if (!report.code.has_weights()) return;
  const CodeVerdict verdict = report.code.check(report.max_length);
  json.add("optimal", verdict.optimal);
  json.add("optimal_cost", verdict.optimal_cost);
  json.add("wasted", verdict.wasted ? verdict.wasted->to_string() : "null");
  json.add("swap", verdict.swap ? fmt::format(R"({{"symbols": {}, "saving": {}}})",
                                              pair(verdict.swap->heavier, verdict.swap->lighter),
                                              verdict.swap->saving.to_string())
                                : "null");
}

}  // namespace

std::string portable_symbol(const std::string& symbol) {
  const bool raw_byte = symbol.size() == 1 && static_cast<signed char>(symbol[0]) <= 0;
  return raw_byte ? visible(symbol) : symbol;
}

std::string format_text(const CodeReport& report) {
  Table summary({{}, {}});
  if (report.code.has_weights()) add_statistics(summary, report);
  if (report.given) add_structure(summary, report.code);
  if (report.given && report.code.has_weights()) add_verdict(summary, report);
  return entry_table(report.code) + '\n' + summary.to_string();
}

std::string format_json(const CodeReport& report, const std::string& steps) {
  JsonObject json;
  add_entries(json, report.code);
  if (report.code.has_weights()) {
    const CodeStatistics statistics = report.code.statistics();
    json.add("total_weight", statistics.total_weight);
    json.add("cost", statistics.cost);
    json.add("fixed_length_cost", statistics.fixed_length_cost);
    json.add("shannon_fano_cost", statistics.shannon_fano_cost);
    json.add("average_length", statistics.average_length);
    json.add("entropy", statistics.entropy);
  }
  if (report.given) add_check(json, report);
  if (!steps.empty()) json.add("steps", steps);
  return json.finish();
}

std::string format_csv(const CodeReport& report) {
  std::string csv = "symbol,weight,length,code\n";
  for (const auto& [symbol, weight, bits] : report.code.entries()) {
    append_csv_row(csv,
                   {portable_symbol(symbol), report.code.has_weights() ? weight.to_string() : "",
                    std::to_string(bits.size()), bits});
  }
  return csv;
}

}  // namespace voraz::cli
