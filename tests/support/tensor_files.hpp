// Builders of safetensors, .npy and GGUF files, sound or otherwise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "voraz/compress.hpp"

namespace voraz::test {

using Shape = std::vector<std::uint64_t>;

inline std::string integer_bytes(std::uint64_t value, std::size_t size,
                                 ByteOrder order = ByteOrder::little) {
  std::string bytes(size, '\0');
  for (std::size_t i = 0; i < size; ++i) {
    bytes[order == ByteOrder::little ? i : size - 1 - i] = static_cast<char>(value >> (8 * i));
  }
  return bytes;
}

inline std::string safetensors_from_json(const std::string& json, const std::string& data = "") {
  return integer_bytes(json.size(), 8) + json + data;
}

struct NamedTensor {
  std::string name;  // goes into the JSON as it is
  std::string type;
  Shape shape;
  std::string data;
};

inline std::string safetensors_file(const std::vector<NamedTensor>& tensors) {
  std::string json;
  std::string data;
  for (const NamedTensor& tensor : tensors) {
    std::string shape;
    for (const std::uint64_t n : tensor.shape)
      shape += (shape.empty() ? "" : ",") + std::to_string(n);
    json += (json.empty() ? "\"" : ",\"") + tensor.name + R"(":{"dtype":")" + tensor.type +
            R"(","shape":[)" + shape + R"(],"data_offsets":[)" + std::to_string(data.size()) + "," +
            std::to_string(data.size() + tensor.data.size()) + "]}";
    data += tensor.data;
  }
  return safetensors_from_json("{" + json + "}", data);
}

inline std::string npy_from_dictionary(std::string dictionary, const std::string& data = "",
                                       int version = 1) {
  const std::size_t length_size = version == 1 ? 2 : 4;
  dictionary.append(63 - (8 + length_size + dictionary.size()) % 64, ' ') += '\n';
  return "\x93NUMPY" + integer_bytes(version, 2) + integer_bytes(dictionary.size(), length_size) +
         dictionary + data;
}

// `descr` and `shape` are Python literals: npy_file("'<f4'", "(2, 3)", data).
inline std::string npy_file(const std::string& descr, const std::string& shape,
                            const std::string& data = "", int version = 1) {
  return npy_from_dictionary(
      "{'descr': " + descr + ", 'fortran_order': False, 'shape': " + shape + ", }", data, version);
}

class GgufBuilder {
 public:
  enum ValueType : std::uint32_t { kUint16 = 2, kUint32 = 4, kString = 8, kArray = 9 };
  enum TensorType : std::uint32_t { kF32 = 0, kF16 = 1, kQ4K = 12, kI8 = 24, kBf16 = 30 };

  explicit GgufBuilder(ByteOrder order = ByteOrder::little, std::uint32_t version = 3)
      : order_(order), version_(version) {}

  [[nodiscard]] std::string u32(std::uint64_t value) const {
    return integer_bytes(value, 4, order_);
  }
  [[nodiscard]] std::string u64(std::uint64_t value) const {
    return integer_bytes(value, 8, order_);
  }
  [[nodiscard]] std::string string(const std::string& text) const {
    return u64(text.size()) + text;
  }
  [[nodiscard]] std::string array(std::uint32_t type, std::uint64_t count,
                                  const std::string& items) const {
    return u32(type) + u64(count) + items;
  }

  GgufBuilder& pair(const std::string& key, std::uint32_t type, const std::string& value) {
    pairs_ += string(key) + u32(type) + value;
    ++pair_count_;
    return *this;
  }

  // Call this before adding tensors.
  GgufBuilder& alignment(std::uint32_t value) {
    alignment_ = value;
    return pair("general.alignment", kUint32, u32(value));
  }

  // The shape has the outermost dimension first.
  GgufBuilder& tensor(const std::string& name, std::uint32_t type, const Shape& shape,
                      const std::string& data) {
    records_ += string(name) + u32(shape.size());
    for (std::size_t i = shape.size(); i-- > 0;) records_ += u64(shape[i]);
    records_ += u32(type) + u64(data_.size());
    data_ += padded(data);
    ++tensor_count_;
    return *this;
  }

  [[nodiscard]] std::string file() const {
    return padded("GGUF" + u32(version_) + u64(tensor_count_) + u64(pair_count_) + pairs_ +
                  records_) +
           data_;
  }

 private:
  [[nodiscard]] std::string padded(std::string bytes) const {
    bytes.resize((bytes.size() + alignment_ - 1) / alignment_ * alignment_);
    return bytes;
  }

  ByteOrder order_;
  std::uint32_t version_;
  std::uint32_t alignment_ = 32;
  std::uint64_t pair_count_ = 0;
  std::uint64_t tensor_count_ = 0;
  std::string pairs_;
  std::string records_;
  std::string data_;
};

}  // namespace voraz::test
