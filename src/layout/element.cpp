#include <string>
#include <string_view>

#include "voraz/compress.hpp"

namespace voraz {
namespace {

struct Spelling {
  ElementType type;
  std::string_view names;  // each between spaces
};

// Numbers count bits, never bytes as in NumPy's "f8".
constexpr Spelling kSpellings[] = {
    {ElementType::bytes,
     " bytes byte u8 i8 uint8 int8 bool fp8 float8 f8_e4m3 f8_e5m2 float8_e4m3fn float8_e5m2 "},
    {ElementType::int16, " i16 u16 s16 int16 uint16 "},
    {ElementType::int32, " i32 u32 s32 int32 uint32 "},
    {ElementType::int64, " i64 u64 s64 int64 uint64 "},
    {ElementType::bfloat16, " bf16 bfloat16 "},
    {ElementType::float16, " f16 fp16 float16 half "},
    {ElementType::float32, " f32 fp32 float32 complex64 "},
    {ElementType::float64, " f64 fp64 float64 double complex128 "},
};

}  // namespace

Element parse_element(std::string_view name) {
  std::string word;
  for (const char c : name) word += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  if (word == "auto" || word == "detect") return {};

  const bool is_word = word.find(' ') == std::string::npos;
  for (const Spelling& spelling : kSpellings) {
    const auto names = [&](std::string_view suffix) {
      return is_word && word.ends_with(suffix) &&
             spelling.names.find(' ' + word.substr(0, word.size() - suffix.size()) + ' ') !=
                 std::string_view::npos;
    };
    if (names("") || names("le")) return {spelling.type};
    if (names("be")) {
      return {spelling.type,
              spelling.type == ElementType::bytes ? ByteOrder::little : ByteOrder::big};
    }
  }
  throw Error(ErrorKind::invalid_argument,
              "unknown element type '" + std::string(name) +
                  "'; choose auto, bf16, f16, f32, f64, fp8, i8, i16, i32, i64, u8, u16, u32 or "
                  "u64, and add 'be' for big-endian data, as in i16be");
}

}  // namespace voraz
