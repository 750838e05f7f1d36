// safetensors: a 64-bit length, that many bytes of JSON, then little-endian data. The JSON maps
// each name to {"dtype", "shape", "data_offsets"}, and "__metadata__" to an object of strings.
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "layout/formats.hpp"
#include "layout/tensor_list.hpp"

namespace voraz::layout {
namespace {

constexpr std::size_t kLengthSize = 8;

struct Dtype {
  std::string_view name;
  unsigned bits;
  ElementType element;
};

constexpr Dtype kDtypes[] = {
    {"BF16", 16, ElementType::bfloat16},    {"F16", 16, ElementType::float16},
    {"F32", 32, ElementType::float32},      {"F64", 64, ElementType::float64},
    {"C64", 64, ElementType::float32},      {"I16", 16, ElementType::int16},
    {"U16", 16, ElementType::int16},        {"I32", 32, ElementType::int32},
    {"U32", 32, ElementType::int32},        {"I64", 64, ElementType::int64},
    {"U64", 64, ElementType::int64},        {"I8", 8, ElementType::bytes},
    {"U8", 8, ElementType::bytes},          {"BOOL", 8, ElementType::bytes},
    {"F8_E4M3", 8, ElementType::bytes},     {"F8_E5M2", 8, ElementType::bytes},
    {"F8_E8M0", 8, ElementType::bytes},     {"F8_E4M3FNUZ", 8, ElementType::bytes},
    {"F8_E5M2FNUZ", 8, ElementType::bytes}, {"F4", 4, ElementType::detect},
    {"F6_E2M3", 6, ElementType::detect},    {"F6_E3M2", 6, ElementType::detect},
};

// Receives the JSON parser's events. Returning false stops it: the header is malformed.
class Events {
 public:
  explicit Events(TensorList& tensors) : tensors_(tensors) {}

  bool start_object(std::size_t /*size*/) {
    if (depth_ == kInRoot) entry_ = {};
    return (depth_ <= kInRoot || ignored()) && ++depth_ <= kMaxDepth;
  }

  bool end_object() { return --depth_ != kInRoot || in_metadata() || add_tensor(); }

  bool start_array(std::size_t /*size*/) {
    if (!ignored()) {
      if (depth_ != kInEntry || in_metadata() || field_ == "dtype") return false;
      if (numbers()) return false;
      numbers().emplace();
    }
    return ++depth_ <= kMaxDepth;
  }

  bool end_array() {
    --depth_;
    return true;
  }

  bool key(std::string& text) {
    if (depth_ == kInRoot) name_ = text;
    if (depth_ == kInEntry) field_ = text;
    return true;
  }

  bool string(std::string& text) {
    if (ignored()) return true;
    if (depth_ != kInEntry) return false;
    if (in_metadata()) {
      tensors_.add_metadata(field_, text);
      return true;
    }
    return field_ == "dtype" && !std::exchange(entry_.dtype, text);
  }

  bool number_unsigned(std::uint64_t value) {
    if (ignored()) return true;
    if (depth_ != kInList) return false;
    numbers()->push_back(value);
    return numbers()->size() <= kMaxRank;
  }

  bool null() { return ignored() || (depth_ == kInRoot && in_metadata()); }
  bool boolean(bool /*value*/) { return ignored(); }
  bool number_integer(std::int64_t /*negative*/) { return ignored(); }
  bool number_float(double /*value*/, const std::string& /*text*/) { return ignored(); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  static bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                          const std::exception& /*error*/) {
    return false;
  }

 private:
  using Numbers = std::optional<std::vector<std::uint64_t>>;
  struct Entry {
    std::optional<std::string> dtype;
    Numbers shape;
    Numbers offsets;
  };
  static constexpr std::size_t kInRoot = 1;
  static constexpr std::size_t kInEntry = 2;
  static constexpr std::size_t kInList = 3;

  [[nodiscard]] bool in_metadata() const { return name_ == std::string_view("__metadata__"); }

  // The reference reader passes over a tensor's other fields.
  [[nodiscard]] bool ignored() const {
    const std::string_view field = field_;
    return depth_ >= kInEntry && !in_metadata() && field != "dtype" && field != "shape" &&
           field != "data_offsets";
  }

  Numbers& numbers() { return field_ == "shape" ? entry_.shape : entry_.offsets; }

  bool add_tensor() {
    if (!entry_.dtype || !entry_.shape || !entry_.offsets || entry_.offsets->size() != 2) {
      return false;
    }
    const std::uint64_t begin = entry_.offsets->front();
    const std::uint64_t end = entry_.offsets->back();
    if (end < begin) return false;
    Region region{begin, end - begin, {}};
    // The format keeps gaining types. The offsets are enough to locate one that is newer than this.
    for (const Dtype& dtype : kDtypes) {
      if (dtype.name != *entry_.dtype) continue;
      const std::optional<std::uint64_t> bits = product(dtype.bits, *entry_.shape);
      if (!bits || *bits % 8 != 0 || *bits / 8 != region.size) return false;
      region.element.type = dtype.element;
    }
    tensors_.add(name_, *entry_.dtype, *entry_.shape, region);
    return true;
  }

  TensorList& tensors_;
  std::size_t depth_ = 0;
  std::string name_;
  std::string field_;
  Entry entry_;
};

// Keeps an array of small 64-bit integers from passing for the start of a long header.
bool may_open_an_object(std::string_view json) {
  for (const std::string_view allowed : {"{", "\"}"}) {
    const std::size_t next = json.find_first_not_of(" \t\r\n");
    if (next == std::string_view::npos) return true;
    if (allowed.find(json[next]) == std::string_view::npos) return false;
    json.remove_prefix(next + 1);
  }
  return true;
}

}  // namespace

Parsed parse_safetensors(std::string_view prefix, Detail detail) {
  const std::uint64_t length = to_integer({prefix.data(), kLengthSize});
  if (length < 2 || length > kMaxHeaderSize) return {};
  const std::string_view json = prefix.substr(kLengthSize, length);
  if (!may_open_an_object(json)) return {};
  if (json.size() < length) return want(kLengthSize + length);
  // The JSON parser would take a zero byte for the end of the text.
  if (json.find('\0') != std::string_view::npos) return {};

  TensorList tensors(detail);
  Events events(tensors);
  if (!nlohmann::json::sax_parse(json.begin(), json.end(), &events)) return {};
  return std::move(tensors).finish("safetensors", kLengthSize + length);
}

}  // namespace voraz::layout
