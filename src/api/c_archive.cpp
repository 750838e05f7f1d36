#include <string>

#include "api/archive.hpp"
#include "api/c_context.hpp"
#include "frame/errors.hpp"

using voraz::api::guarded;
using voraz::api::is_buffer;
using voraz::api::require_pointers;

struct voraz_archive : voraz::api::OpenArchive {
  using OpenArchive::OpenArchive;
};

namespace {

// A voraz_tensor is never defined: it is another name for a Tensor.
const voraz::Tensor& tensor_of(const voraz_tensor* handle) {
  static const voraz::Tensor none;
  return handle != nullptr ? *reinterpret_cast<const voraz::Tensor*>(handle) : none;
}

template <class Find>
voraz_status find_tensor(voraz_context* context, const voraz_archive* archive,
                         const voraz_tensor** tensor, Find find) {
  return guarded(context, [&] {
    require_pointers(tensor != nullptr);
    *tensor = nullptr;
    require_pointers(archive != nullptr);
    *tensor = reinterpret_cast<const voraz_tensor*>(find(archive->catalogue()));
  });
}

template <class Open>
voraz_status open(voraz_context* context, voraz_archive** archive, bool has_input, Open make) {
  return guarded(context, [&] {
    require_pointers(archive != nullptr);
    *archive = nullptr;
    require_pointers(has_input);
    *archive = make(context->options.base);
  });
}

}  // namespace

voraz_status voraz_archive_open(voraz_context* context, const char* path, voraz_archive** archive) {
  return open(context, archive, path != nullptr, [&](const voraz::Base* base) {
    return new voraz_archive(std::filesystem::path(path), base);
  });
}

voraz_status voraz_archive_open_memory(voraz_context* context, const void* src, size_t size,
                                       voraz_archive** archive) {
  return open(context, archive, is_buffer(src, size), [&](const voraz::Base* base) {
    return new voraz_archive(voraz::frame::Bytes(static_cast<const voraz::Byte*>(src), size), base);
  });
}

voraz_status voraz_archive_open_callback(voraz_context* context, voraz_read_at_fn read_at,
                                         void* user, uint64_t size, voraz_archive** archive) {
  const auto read = [read_at, user](std::uint64_t offset, std::span<std::byte> buffer) {
    voraz::api::require_success(read_at(user, offset, buffer.data(), buffer.size()), "read");
  };
  return open(context, archive, read_at != nullptr,
              [&](const voraz::Base* base) { return new voraz_archive(read, size, base); });
}

void voraz_archive_free(voraz_archive* archive) { delete archive; }

uint64_t voraz_archive_size(const voraz_archive* archive) {
  return archive != nullptr ? archive->index.size : 0;
}

const char* voraz_archive_base_name(const voraz_archive* archive) {
  return archive != nullptr ? archive->base_name.c_str() : "";
}

const char* voraz_archive_warning(const voraz_archive* archive, size_t index) {
  if (archive == nullptr || index >= archive->index.warnings.size()) return nullptr;
  return archive->index.warnings[index].c_str();
}

voraz_status voraz_archive_read(voraz_context* context, const voraz_archive* archive,
                                uint64_t offset, void* dst, size_t size) {
  return guarded(context, [&] {
    require_pointers(archive != nullptr && is_buffer(dst, size));
    if (size > context->max_size) voraz::frame::fail_limit(context->max_size);
    archive->read(context->take_engine().crew, offset, size, static_cast<voraz::Byte*>(dst), {});
  });
}

voraz_status voraz_archive_tensor_count(voraz_context* context, const voraz_archive* archive,
                                        size_t* count) {
  return guarded(context, [&] {
    require_pointers(count != nullptr);
    *count = 0;
    require_pointers(archive != nullptr);
    *count = archive->catalogue().contents().tensors.size();
  });
}

voraz_status voraz_archive_tensor(voraz_context* context, const voraz_archive* archive,
                                  size_t index, const voraz_tensor** tensor) {
  return find_tensor(context, archive, tensor, [&](const voraz::api::Catalogue& catalogue) {
    const std::vector<voraz::Tensor>& tensors = catalogue.contents().tensors;
    if (index < tensors.size()) return &tensors[index];
    throw voraz::Error(voraz::ErrorKind::not_found, "there is no tensor " + std::to_string(index) +
                                                        ": the data has " +
                                                        std::to_string(tensors.size()));
  });
}

voraz_status voraz_archive_find_tensor(voraz_context* context, const voraz_archive* archive,
                                       const char* name, const voraz_tensor** tensor) {
  return find_tensor(context, archive, tensor, [&](const voraz::api::Catalogue& catalogue) {
    require_pointers(name != nullptr);
    return &catalogue.tensor(name);
  });
}

const char* voraz_tensor_name(const voraz_tensor* tensor) { return tensor_of(tensor).name.c_str(); }
const char* voraz_tensor_type(const voraz_tensor* tensor) { return tensor_of(tensor).type.c_str(); }
size_t voraz_tensor_rank(const voraz_tensor* tensor) { return tensor_of(tensor).shape.size(); }
const uint64_t* voraz_tensor_shape(const voraz_tensor* tensor) {
  return tensor_of(tensor).shape.data();
}
uint64_t voraz_tensor_offset(const voraz_tensor* tensor) { return tensor_of(tensor).offset; }
uint64_t voraz_tensor_size(const voraz_tensor* tensor) { return tensor_of(tensor).size; }
