#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "code/report.hpp"
#include "code/steps.hpp"
#include "commands.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/report.hpp"
#include "support/standard_output.hpp"
#include "voraz/code.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kReadBytes = std::size_t{1} << 18;

struct Request {
  std::optional<std::string> table, text, file, codebook, encode, decode, svg, dot;
  CodeOptions options;
  TableOptions reading;
  bool lengths = false;
  bool quiet = false;
  bool steps = false;
  bool json = false;
  bool csv = false;

  [[nodiscard]] bool has_weights() const { return (table && !lengths) || text || file; }
};

// What was read, before a code is made of it.
struct Inputs {
  std::string weights_name;
  WeightTable weights;
  std::optional<std::uint64_t> bytes;  // of a text or file
  std::string codebook_name;
  std::optional<Codebook> codebook;
  std::optional<TableReading> table_reading;
  std::optional<TableReading> codebook_reading;
};

// A table that is too long for what is asked is refused before it is read to its end.
TableOptions with_limit(TableOptions options, const Request& request) {
  if (request.svg) {
    options.max_symbols = kMaxDrawnSymbols;
    options.limited_by = "--svg, unlike --dot,";
  }
  return options;
}

template <class Rows>
Rows load(LoadedTable<Rows> (*parse)(std::string, const TableOptions&), const std::string& path,
          const TableOptions& options, bool quiet, std::optional<TableReading>& kept) {
  InputFile input(path);
  auto [rows, reading] =
      naming_errors(input.name(), [&] { return parse(input.read_all(kMaxTableBytes), options); });
  if (!quiet) report(input.name() + ": " + reading.summary);
  for (const std::string& warning : reading.warnings)
    report(input.name() + ": warning: " + warning);
  kept = std::move(reading);
  return std::move(rows);
}

void count_bytes(const std::string& path, Inputs& inputs) {
  InputFile input(path);
  std::array<std::uint64_t, 256> counts{};
  std::vector<std::byte> buffer(kReadBytes);
  std::uint64_t total = 0;
  while (const std::size_t size = input.read(buffer)) {
    for (const std::byte byte : std::span(buffer).first(size))
      ++counts[std::to_integer<std::size_t>(byte)];
    total += size;
  }
  for (std::size_t byte = 0; byte < counts.size(); ++byte) {
    if (counts[byte] != 0) inputs.weights.push_back({{static_cast<char>(byte)}, counts[byte]});
  }
  inputs.weights_name = input.name();
  inputs.bytes = total;
}

Inputs read_inputs(const Request& request) {
  Inputs inputs;
  TableOptions options = with_limit(request.reading, request);
  if (request.text) {
    inputs.weights_name = "--text";
    inputs.weights = count_characters(*request.text);
    inputs.bytes = request.text->size();
  } else if (request.file) {
    count_bytes(*request.file, inputs);
  } else if (request.table && request.lengths) {
    const LengthTable lengths =
        load(load_lengths, *request.table, options, request.quiet, inputs.table_reading);
    inputs.codebook_name = input_name(*request.table);
    inputs.codebook =
        naming_errors(inputs.codebook_name, [&] { return canonical_codebook(lengths); });
  } else if (request.table) {
    if (request.steps) {
      options.max_symbols = kMaxStepSymbols;
      options.limited_by = "--steps";
    }
    inputs.weights_name = input_name(*request.table);
    inputs.weights =
        load(load_weights, *request.table, options, request.quiet, inputs.table_reading);
  }
  if (request.codebook) {
    inputs.codebook_name = input_name(*request.codebook);
    inputs.codebook =
        load(load_codebook, *request.codebook, request.table ? with_limit({}, request) : options,
             request.quiet, inputs.codebook_reading);
  }
  return inputs;
}

PrefixCode make_code(const Request& request, const Inputs& inputs) {
  if (!inputs.codebook) {
    return naming_errors(inputs.weights_name,
                         [&] { return PrefixCode::build(inputs.weights, request.options); });
  }
  const Codebook& codebook = *inputs.codebook;
  if (!request.has_weights()) {
    return naming_errors(inputs.codebook_name, [&] { return PrefixCode::from_codebook(codebook); });
  }
  return naming_errors(inputs.weights_name + " with " + inputs.codebook_name,
                       [&] { return PrefixCode::from_codebook(codebook, inputs.weights); });
}

void check_usage(const Request& request) {
  if (!request.table && (request.lengths || !request.reading.column.empty())) {
    throw UsageError("--lengths and --weight need a TABLE");
  }
  if (!request.table && !request.codebook && request.reading.header) {
    throw UsageError("--header and --no-header need a TABLE or --codebook");
  }
  if (!request.has_weights() && !request.codebook && !request.lengths) {
    throw UsageError("code needs a TABLE, --text or --file; see 'voraz code --help'");
  }
  if (!request.has_weights() && (request.steps || request.options.max_length != 0)) {
    throw UsageError("--steps and --max-length need weights: a TABLE, --text or --file");
  }
  if (request.svg && request.svg == request.dot) {
    throw UsageError("--svg and --dot need different outputs");
  }
  for (const auto* output : {&request.svg, &request.dot}) {
    if (*output == "-" &&
        (request.json || request.csv || request.steps || request.encode || request.decode)) {
      throw UsageError("a drawing on standard output leaves no room for other results");
    }
  }
}

std::string make_result(const Request& request, const Inputs& inputs, const PrefixCode& code) {
  if (request.encode) return code.encode(*request.encode) + '\n';
  if (request.decode) return code.decode(*request.decode) + '\n';
  const unsigned max_length = request.options.max_length;
  const CodeReport result{code,         inputs.codebook.has_value(), max_length,
                          inputs.bytes, inputs.table_reading,        inputs.codebook_reading};
  if (request.csv) return format_csv(result);
  if (!request.json)
    return (request.steps ? format_steps_text(inputs.weights, max_length) : "") +
           format_text(result);
  std::string text;
  JsonWriter json(text);
  write_json(json.open_object(JsonWriter::Layout::lines), result);
  if (request.steps) write_steps_json(json.key("steps"), inputs.weights);
  json.close();
  return text;
}

int run(const Request& request) {
  check_usage(request);
  const Inputs inputs = read_inputs(request);
  const PrefixCode code = make_code(request, inputs);
  // Whatever can fail comes before any output.
  const std::string result = make_result(request, inputs, code);
  if (request.svg) write_file(*request.svg, code.to_svg(), {.overwrite = true});
  if (request.dot) write_file(*request.dot, code.to_dot(), {.overwrite = true});
  if (request.svg != "-" && request.dot != "-") write_standard_output(result);
  return 0;
}

}  // namespace

Action declare_code(CommandLine& line) {
  const auto request = std::make_shared<Request>();
  const Option& table =
      line.input("TABLE", "", request->table,
                 "Symbols and weights: CSV, plain text, Markdown or JSON; - for standard input");
  const Option& text =
      line.text("--text", "STRING", request->text, "Count the characters of a string")
          .excludes(table);
  line.input("--file", "FILE", request->file, "Count the bytes of a file").excludes(table, text);
  line.number("--max-length", request->options.max_length, 1, 1'000'000'000,
              "Allow no longer codeword");
  const Option& canonical =
      line.flag("--canonical", request->options.canonical, "Assign codewords as DEFLATE does");
  const Option& codebook =
      line.input("--codebook", "FILE", request->codebook, "Check or use the code in this table")
          .excludes(canonical);
  line.flag("--lengths", request->lengths, "TABLE holds code lengths; give their canonical code")
      .excludes(codebook);
  line.text("--weight", "NAME", request->reading.column,
            "The column of weights, by heading or number");
  TableOptions& reading = request->reading;
  const Option& header = line.flag(
      "--header", [&reading] { reading.header = true; }, "The first row is a header");
  line.flag(
          "--no-header", [&reading] { reading.header = false; }, "The first row is a symbol")
      .excludes(header);
  Option& encode = line.text("--encode", "MESSAGE", request->encode, "Print the message's bits");
  Option& decode = line.text("--decode", "BITS", request->decode, "Print the bits' message");
  const Option& steps = line.flag("--steps", request->steps, "Show the queue before each merge");
  const Option& json = line.flag("--json", request->json, "Print JSON");
  const Option& csv = line.flag("--csv", request->csv, "Print CSV, which reads back as a codebook")
                          .excludes(json, steps);
  encode.excludes(decode, steps, json, csv);
  decode.excludes(steps, json, csv);
  line.output("--svg", "OUT", request->svg, "Draw the tree");
  line.output("--dot", "OUT", request->dot, "Export the tree for Graphviz");
  line.flag("-q,--quiet", request->quiet, "Do not say how a table was read");
  line.footer(
      "Examples:\n"
      "  voraz code weights.csv --steps --svg tree.svg\n"
      "  voraz code --text abracadabra --encode cab\n"
      "  voraz code weights.csv --codebook my-code.csv");
  return [request] { return run(*request); };
}

}  // namespace voraz::cli
