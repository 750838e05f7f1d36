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
  bool steps = false;
  bool json = false;
  bool csv = false;

  [[nodiscard]] bool has_weights() const { return table || text || file; }
};

template <class Consume>
void read_pieces(const std::string& path, const Consume& consume) {
  InputFile input(path);
  std::vector<char> buffer(kReadBytes);
  while (const std::size_t size = input.read(std::as_writable_bytes(std::span(buffer)))) {
    if (!consume(std::string_view(buffer.data(), size))) return;
  }
}

// Reads only as far past the limit as it takes for the library to refuse the file.
template <class Parse>
auto parse_file(const std::string& path, const Parse& parse) {
  std::string bytes;
  read_pieces(path,
              [&](std::string_view piece) { return bytes.append(piece).size() <= kMaxTableBytes; });
  return naming_errors(input_name(path), [&] { return parse(std::move(bytes)); });
}

struct Source {
  std::string name;
  WeightTable table;
  std::optional<std::uint64_t> bytes;
};

Source count_file(const std::string& path) {
  std::array<std::uint64_t, 256> counts{};
  std::uint64_t size = 0;
  read_pieces(path, [&](std::string_view piece) {
    for (const char byte : piece) ++counts[static_cast<unsigned char>(byte)];
    size += piece.size();
    return true;
  });
  Source source{input_name(path), {}, size};
  for (std::size_t byte = 0; byte < counts.size(); ++byte) {
    if (counts[byte] != 0) source.table.push_back({{static_cast<char>(byte)}, counts[byte]});
  }
  return source;
}

Source read_source(const Request& request) {
  if (request.text) return {"--text", count_characters(*request.text), request.text->size()};
  if (request.file) return count_file(*request.file);
  if (request.table)
    return {input_name(*request.table), parse_file(*request.table, read_weights), {}};
  return {};
}

PrefixCode make_code(const Request& request, const Source& source) {
  if (!request.codebook) {
    return naming_errors(source.name,
                         [&] { return PrefixCode::build(source.table, request.options); });
  }
  const Codebook codebook = parse_file(*request.codebook, read_codebook);
  const std::string name = input_name(*request.codebook);
  if (!request.has_weights()) {
    return naming_errors(name, [&] { return PrefixCode::from_codebook(codebook); });
  }
  return naming_errors(source.name + " with " + name,
                       [&] { return PrefixCode::from_codebook(codebook, source.table); });
}

void check_usage(const Request& request) {
  if (!request.has_weights() && !request.codebook) {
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

std::string make_result(const Request& request, const Source& source, const PrefixCode& code) {
  if (request.encode) return code.encode(*request.encode) + '\n';
  if (request.decode) return code.decode(*request.decode) + '\n';
  const unsigned max_length = request.options.max_length;
  const CodeReport report{code, request.codebook.has_value(), max_length, source.bytes};
  if (request.csv) return format_csv(report);
  if (request.json)
    return format_json(report, request.steps ? format_steps_json(source.table) : "");
  return (request.steps ? format_steps_text(source.table, max_length) : "") + format_text(report);
}

int run(const Request& request) {
  check_usage(request);
  const Source source = read_source(request);
  const PrefixCode code = make_code(request, source);
  // Whatever can fail comes before any output.
  const std::string result = make_result(request, source, code);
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
  line.input("--codebook", "FILE", request->codebook, "Check or use the code in this table")
      .excludes(canonical);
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
  line.footer(
      "Examples:\n"
      "  voraz code weights.csv --steps --svg tree.svg\n"
      "  voraz code --text abracadabra --encode cab\n"
      "  voraz code weights.csv --codebook my-code.csv");
  return [request] { return run(*request); };
}

}  // namespace voraz::cli
