#include "code/read/vocabulary.hpp"

#include <algorithm>

#include "code/weight.hpp"
#include "text/encoding.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

using table::Words;

bool is_weight(std::string_view cell) { return text::is_number(cell) || parse_fraction(cell); }

bool is_codeword(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("01") == std::string_view::npos;
}

}  // namespace

std::size_t ValueKind::count_in(const table::Row& row) const {
  return std::ranges::count_if(row.cells, matches);
}

const ValueKind& weight_kind() {
  static const ValueKind kKind = {
      "weight", is_weight,
      Words("weight weights frequency frequencies freq count counts occurrences probability prob "
            "probabilities peso frecuencia probabilidad frequência probabilidade frequenza "
            "probabilità poids fréquence probabilité gewicht häufigkeit anzahl wahrscheinlichkeit "
            "частота вероятность вес 频率 概率 权重 頻度 確率")};
  return kKind;
}

const ValueKind& code_kind() {
  static const ValueKind kKind = {
      "code", is_codeword,
      Words("code codes codeword codewords huffman-code código codice codewort код 编码 符号語")};
  return kKind;
}

const ValueKind& length_kind() {
  static const ValueKind kKind = {
      "length", text::is_number,
      Words("length lengths len bits code-length codeword-length bit-length depth longitud "
            "comprimento longueur länge lunghezza длина")};
  return kKind;
}

const Words& symbol_headings() {
  static const Words kWords(
      "symbol symbols char character characters letter letters word token byte símbolo carácter "
      "letra symbole "
      "caractère lettre zeichen buchstabe символ буква 字符 文字");
  return kWords;
}

bool is_mistyped(std::string_view value, std::string_view symbol, std::string_view next_symbol) {
  const bool in_sequence =
      symbol.size() == 1 && next_symbol.size() == 1 && symbol[0] + 1 == next_symbol[0];
  return in_sequence || text::is_placeholder(value) || text::is_infinity(value) ||
         value.find_first_of("0123456789-.") == 0;
}

bool is_character(std::string_view cell) {
  return !cell.empty() &&
         (text::first_character(cell).size == cell.size() || display_width(cell) == 1);
}

}  // namespace voraz::code
