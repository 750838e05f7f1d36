// .npy: magic, version, a length, then a Python dictionary such as
//   {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }
// The length has 16 bits in version 1 and 32 after it. The text is Latin-1, or UTF-8 in version 3.
#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "layout/arrays.hpp"
#include "layout/formats.hpp"
#include "layout/tensor_list.hpp"

namespace voraz::layout {
namespace {

using Shape = std::vector<std::uint64_t>;

struct Dtype {
  std::string_view text;
  std::uint64_t size = 0;
  Element element;
  std::vector<entropy::Field> fields = {};  // of a record, unless it is longer than a block
};

// NumPy also takes names and single letters. Those whose size depends on the platform are as on
// 64-bit Linux.
std::string_view sized_spelling(std::string_view type) {
  constexpr std::pair<std::string_view, std::string_view> kSpellings[] = {
      {"b1", " ? bool bool_ "},
      {"i1", " b int8 byte "},
      {"u1", " B uint8 ubyte "},
      {"i2", " h int16 short "},
      {"u2", " H uint16 ushort "},
      {"i4", " i int32 intc "},
      {"u4", " I uint32 uintc "},
      {"i8", " l q p n int64 int int_ intp long longlong "},
      {"u8", " L Q P N uint64 uint uintp ulong ulonglong "},
      {"f2", " e float16 half "},
      {"f4", " f float32 single "},
      {"f8", " d float64 double float "},
      {"f16", " g float128 longdouble "},
      {"c8", " F complex64 csingle "},
      {"c16", " D complex128 complex cdouble "},
      {"c32", " G complex256 clongdouble "},
      {"M8", " M datetime64 "},
      {"m8", " m timedelta64 "},
      {"S1", " c "}};
  const std::string word = ' ' + std::string(type) + ' ';
  for (const auto& [sized, others] : kSpellings) {
    if (others.find(word) != std::string_view::npos) return sized;
  }
  return type;
}

ElementType number_type(std::uint64_t width, bool floating) {
  switch (width) {
    case 1:
      return ElementType::bytes;
    case 2:
      return floating ? ElementType::float16 : ElementType::int16;
    case 4:
      return floating ? ElementType::float32 : ElementType::int32;
    case 8:
      return floating ? ElementType::float64 : ElementType::int64;
    default:
      return ElementType::detect;
  }
}

// Reads a type string such as "<f8", "|S12" or ">M8[ns]". Objects ("|O") are pickled, and so have
// no declared size.
std::optional<Dtype> plain_dtype(std::string_view text) {
  Dtype dtype{text, 0, {}};
  if (text.starts_with('>')) dtype.element.order = ByteOrder::big;
  if (text.find_first_of("<>|=") == 0) text.remove_prefix(1);
  const bool has_unit = text.ends_with(']');
  if (has_unit) text = text.substr(0, text.find('['));
  if (text.empty() || text.find(' ') != std::string_view::npos) return std::nullopt;
  text = sized_spelling(text);
  const char kind = text.front();
  if (has_unit && kind != 'M' && kind != 'm') return std::nullopt;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + 1, end, dtype.size);
  if (error != std::errc{} || stop != end) return std::nullopt;

  switch (kind) {
    case 'b':
    case 'i':
    case 'u':
    case 'm':
    case 'M':
    case 'f':
      dtype.element.type = number_type(dtype.size, kind == 'f');
      return dtype;
    case 'c':
      if (dtype.size % 2 != 0) return std::nullopt;
      dtype.element.type = number_type(dtype.size / 2, true);
      return dtype;
    case 'U':  // counts UTF-32 characters
      if (__builtin_mul_overflow(dtype.size, 4U, &dtype.size)) return std::nullopt;
      dtype.element.type = ElementType::int32;
      return dtype;
    case 'S':
    case 'a':
      dtype.element.type = ElementType::bytes;
      return dtype;
    case 'V':  // opaque, which is also how bfloat16 is saved
      if (dtype.size == 1) dtype.element.type = ElementType::bytes;
      return dtype;
    default:
      return std::nullopt;
  }
}

// Reads the Python literals that a header may hold.
class Literals {
 public:
  explicit Literals(std::string_view text) : rest_(text) {}

  bool at_end() {
    skip_spaces();
    return rest_.empty();
  }

  bool starts_with(std::string_view token) {
    skip_spaces();
    return rest_.starts_with(token);
  }

  bool take(std::string_view token) {
    if (!starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  // Reads items up to the closing bracket. A comma may follow the last.
  template <class Item>
  bool items(std::string_view close, Item&& item) {
    while (!take(close)) {
      if (!item()) return false;
      if (!take(",")) return take(close);
    }
    return true;
  }

  // Escapes are left as they are: only the names of fields have any.
  std::optional<std::string_view> string() {
    take("u");  // Python 2
    if (!rest_.starts_with('\'') && !rest_.starts_with('"')) return std::nullopt;
    for (std::size_t i = 1; i < rest_.size(); i += rest_[i] == '\\' ? 2 : 1) {
      if (rest_[i] == rest_.front())
        return std::exchange(rest_, rest_.substr(i + 1)).substr(1, i - 1);
    }
    return std::nullopt;
  }

  std::optional<bool> boolean() {
    if (take("True")) return true;
    if (take("False")) return false;
    return std::nullopt;
  }

  std::optional<Shape> shape() {
    Shape shape;
    const auto dimension = [&] { return shape.size() < kMaxRank && integer(shape.emplace_back()); };
    if (!take("(") || !items(")", dimension)) return std::nullopt;
    return shape;
  }

  // A type string, a pair (type, shape), or the list of a record's fields. Padding is listed as a
  // field without a name.
  std::optional<Dtype> dtype(std::size_t depth = 0) {
    if (depth < kMaxDepth && take("(")) {
      const char* const begin = rest_.data() - 1;
      std::optional<Dtype> type = shaped_dtype(depth + 1);
      if (type) type->text = {begin, rest_.data()};
      return type;
    }
    if (!take("[")) {
      const std::optional<std::string_view> text = string();
      return text ? plain_dtype(*text) : std::nullopt;
    }
    const char* const begin = rest_.data() - 1;
    Dtype record;
    const auto add = [&] {
      const std::optional<Dtype> type = field(depth + 1);
      if (!type || __builtin_add_overflow(record.size, type->size, &record.size)) return false;
      if (record.size > entropy::kMaxBlockSize) {
        record.fields.clear();
      } else if (type->fields.empty()) {
        add_field(record.fields, type->element, static_cast<std::uint32_t>(type->size));
      } else {
        for (const auto& inner : type->fields)
          add_field(record.fields, inner.numbers.element, inner.size);
      }
      return true;
    };
    if (depth == kMaxDepth || !items("]", add)) return std::nullopt;
    record.text = {begin, rest_.data()};
    return record;
  }

 private:
  void skip_spaces() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
  }

  bool integer(std::uint64_t& value) {
    const auto [stop, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    rest_.remove_prefix(stop - rest_.data());
    take("L");  // Python 2
    return error == std::errc{};
  }

  // (name, type) or (name, type, shape), where the name may be a pair (title, name).
  std::optional<Dtype> field(std::size_t depth) {
    if (!take("(")) return std::nullopt;
    const auto text = [&] { return string().has_value(); };
    if (!(take("(") ? items(")", text) : text()) || !take(",")) return std::nullopt;
    return shaped_dtype(depth);
  }

  // The rest of a tuple: a type, and perhaps a shape, which may be a bare number.
  std::optional<Dtype> shaped_dtype(std::size_t depth) {
    std::optional<Dtype> type = dtype(depth);
    if (!type) return std::nullopt;
    const auto repeat = [&] {
      std::optional<Shape> counts = Shape(1);
      if (starts_with("(")) {
        counts = shape();
      } else if (!integer(counts->front())) {
        return false;
      }
      const std::optional<std::uint64_t> size =
          counts ? product(type->size, *counts) : std::nullopt;
      if (size != type->size) type->fields.clear();
      type->size = size.value_or(0);
      return size.has_value();
    };
    return (take(",") ? items(")", repeat) : take(")")) ? type : std::nullopt;
  }

  std::string_view rest_;
};

std::string latin1_to_utf8(std::string_view text) {
  std::string utf8;
  for (const char character : text) {
    const auto code = static_cast<std::uint8_t>(character);
    if (code >= 0x80) utf8 += static_cast<char>(0xC0 | code >> 6);
    utf8 += static_cast<char>(code >= 0x80 ? code & 0xBF : code);
  }
  return utf8;
}

}  // namespace

Parsed parse_npy(std::string_view prefix, Detail detail) {
  constexpr std::size_t kLengthOffset = kNpyMagic.size() + 2;
  const std::uint64_t version = to_integer(prefix.substr(kNpyMagic.size(), 2));  // minor is 0
  if (version < 1 || version > 3) return {};
  const std::size_t start = kLengthOffset + (version == 1 ? 2 : 4);
  if (prefix.size() < start) return want(start);
  const std::uint64_t length = to_integer(prefix.substr(kLengthOffset, start - kLengthOffset));
  if (length > kMaxHeaderSize) return {};
  if (prefix.size() < start + length) return want(start + length);

  Literals text(prefix.substr(start, length));
  std::optional<Dtype> dtype;
  std::optional<bool> fortran_order;
  std::optional<Shape> shape;
  const auto entry = [&] {
    const std::optional<std::string_view> key = text.string();
    if (!key || !text.take(":")) return false;
    if (*key == "descr") return (dtype = text.dtype()).has_value();
    if (*key == "fortran_order") return (fortran_order = text.boolean()).has_value();
    return *key == "shape" && (shape = text.shape()).has_value();
  };
  if (!text.take("{") || !text.items("}", entry) || !text.at_end()) return {};
  if (!dtype || !fortran_order || !shape) return {};
  const std::optional<std::uint64_t> size = product(dtype->size, *shape);
  if (!size) return {};

  Region region = {0, *size, dtype->element};
  if (*fortran_order) {
    region.strides = strides_of(Shape(shape->rbegin(), shape->rend()),
                                dtype->size / width_of(dtype->element.type));
  }
  TensorList tensors(detail);
  tensors.add("array", version == 3 ? std::string(dtype->text) : latin1_to_utf8(dtype->text),
              *shape, region);
  // The shape stays as NumPy shows it, so this alone says that the first index varies fastest.
  if (*fortran_order) tensors.add_metadata("fortran_order", "True");
  Parsed parsed = std::move(tensors).finish("npy", start + length);
  if (parsed.header) parsed.header->fields = std::move(dtype->fields);
  return parsed;
}

}  // namespace voraz::layout
