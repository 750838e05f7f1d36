#include <fmt/format.h>

#include "codec/batch.hpp"
#include "codec/random_access.hpp"
#include "output/json.hpp"
#include "output/table.hpp"
#include "support/standard_output.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

const char* format_name(Format format) { return format == Format::gzip ? "gzip" : "vrz"; }

std::string shape_of(const Tensor& tensor) {
  return fmt::format("[{}]", fmt::join(tensor.shape, ", "));
}

const Contents& contents_of(const Job& job, const OpenedInput& opened) {
  static const Contents nothing;
  try {
    return opened.archive ? opened.archive->contents() : nothing;
  } catch (const Error& error) {
    // Finding out which base is needed must not need the base.
    if (error.kind() != ErrorKind::wrong_base || job.settings.base) throw;
    job.warn("any tensors in it are listed only with --base");
    return nothing;
  }
}

std::string describe(const InputFile& input, const OpenedInput& opened, const Contents& contents) {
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
  if (opened.archive && !opened.archive->base_name().empty()) {
    text += "; needs the base " + visible(opened.archive->base_name());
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

void write_tensors(JsonWriter& json, const std::vector<Tensor>& tensors) {
  json.open_array(tensors.empty() ? JsonWriter::Layout::line : JsonWriter::Layout::lines);
  for (const Tensor& tensor : tensors) {
    json.open_object().key("name").string(tensor.name).key("type").string(tensor.type);
    json.key("shape").open_array();
    for (const std::uint64_t length : tensor.shape) json.number(length);
    json.close().key("offset").number(tensor.offset).key("size").number(tensor.size).close();
  }
  json.close();
}

void write_object(JsonWriter& json, const InputFile& input, const OpenedInput& opened,
                  const Contents& contents) {
  const auto text_or_null = [&](const char* key, const std::string& text) {
    json.key(key);
    text.empty() ? json.null() : json.string(text);
  };
  json.open_object().key("file").string(input.path());
  json.key("format").string(format_name(opened.format));
  json.key("compressed_size").number(opened.compressed_size).key("size").number(opened.size);
  if (opened.format == Format::vrz && opened.archive) {
    json.key("frames").number(opened.archive->frame_count());
    json.key("blocks").number(opened.archive->block_count());
    json.key("version").number(opened.archive->format_version());
    text_or_null("base", opened.archive->base_name());
  }
  text_or_null("layout", contents.format);
  json.key("metadata").open_object();
  for (const auto& [key, value] : contents.metadata) json.key(key).string(value);
  json.close().key("tensors");
  write_tensors(json, contents.tensors);
  json.close();
}

}  // namespace

int list_files(const Settings& settings) {
  std::string text;
  JsonWriter json(text);
  json.open_array(JsonWriter::Layout::lines);
  const BatchResult result = run_jobs(settings, find_inputs(settings), [&](const Job& job) {
    const OpenedInput opened = open_for_tensors(job);
    const Contents& contents = contents_of(job, opened);
    if (settings.json) {
      write_object(json, job.input, opened, contents);
    } else {
      job.outcome.printed = describe(job.input, opened, contents);
    }
  });
  json.close();
  if (settings.json) write_standard_output(text);
  return result.status;
}

}  // namespace voraz::cli
