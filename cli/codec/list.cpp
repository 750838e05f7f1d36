#include <fmt/format.h>

#include "codec/batch.hpp"
#include "codec/random_access.hpp"
#include "codec/settings.hpp"
#include "output/table.hpp"
#include "support/standard_output.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

const char* format_name(Format format) { return format == Format::gzip ? "gzip" : "vrz"; }

std::string shape_of(const Tensor& tensor) {
  return fmt::format("[{}]", fmt::join(tensor.shape, ", "));
}

const Contents& contents_of(const OpenedInput& opened) {
  static const Contents nothing;
  return opened.archive ? opened.archive->contents() : nothing;
}

std::string describe(const InputFile& input, const OpenedInput& opened) {
  const Contents& contents = contents_of(opened);
  std::string text = fmt::format("{}: {}, {} bytes, restores to {}", visible(input.name()),
                                 format_name(opened.format), opened.compressed_size, opened.size);
  if (opened.size > 0) {
    text += fmt::format(" ({:.1f}%)", 100 * static_cast<double>(opened.compressed_size) /
                                          static_cast<double>(opened.size));
  }
  if (!contents.format.empty()) {
    text += fmt::format("; {}, {} tensor{}", contents.format, contents.tensors.size(),
                        contents.tensors.size() == 1 ? "" : "s");
  }
  text += '\n';
  if (contents.tensors.empty()) return text;

  Table table({{"name"}, {"type"}, {"shape"}, {"offset", Align::right}, {"bytes", Align::right}});
  for (const Tensor& tensor : contents.tensors) {
    table.add_row({visible(tensor.name), visible(tensor.type), shape_of(tensor),
                   std::to_string(tensor.offset), std::to_string(tensor.size)});
  }
  return text + table.to_string() + '\n';
}

std::string describe_in_json(const InputFile& input, const OpenedInput& opened) {
  const Contents& contents = contents_of(opened);
  std::string text = fmt::format(
      R"({{"file": {}, "format": "{}", "compressed_size": {}, "size": {})",
      json_string(input.path()), format_name(opened.format), opened.compressed_size, opened.size);
  if (opened.format == Format::vrz && opened.archive) {
    text += fmt::format(R"(, "frames": {}, "blocks": {})", opened.archive->frame_count(),
                        opened.archive->block_count());
  }

  std::vector<std::string> metadata;
  metadata.reserve(contents.metadata.size());
  for (const auto& [key, value] : contents.metadata) {
    metadata.push_back(json_string(key) + ": " + json_string(value));
  }
  std::vector<std::string> tensors;
  tensors.reserve(contents.tensors.size());
  for (const Tensor& tensor : contents.tensors) {
    tensors.push_back(
        fmt::format("\n    "
                    R"({{"name": {}, "type": {}, "shape": {}, "offset": {}, "size": {}}})",
                    json_string(tensor.name), json_string(tensor.type), shape_of(tensor),
                    tensor.offset, tensor.size));
  }
  return fmt::format(R"({}, "layout": {}, "metadata": {{{}}}, "tensors": [{}]}})", text,
                     contents.format.empty() ? "null" : json_string(contents.format),
                     fmt::join(metadata, ", "), fmt::join(tensors, ","));
}

}  // namespace

int list_files(const Settings& settings) {
  std::vector<std::string> objects;
  const int status = for_each_compressed_file(settings.files, [&](InputFile& input) {
    const OpenedInput opened = open_for_tensors(input, settings);
    if (settings.json) {
      objects.push_back("\n  " + describe_in_json(input, opened));
    } else {
      write_standard_output(describe(input, opened));
      flush_standard_output();
    }
  });
  if (settings.json) write_standard_output(fmt::format("[{}\n]\n", fmt::join(objects, ",")));
  return status;
}

}  // namespace voraz::cli
