#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "layout/header.hpp"

namespace voraz::test {

inline layout::Parsed parse(std::string_view prefix,
                            layout::Detail detail = layout::Detail::everything) {
  return layout::parse_header(std::as_bytes(std::span(prefix)), detail);
}

inline layout::Header header_of(std::string_view file) {
  layout::Parsed parsed = parse(file);
  if (!parsed.header) throw std::runtime_error("no header in " + std::string(file.substr(0, 200)));
  return std::move(*parsed.header);
}

inline bool refused(std::string_view file) {
  const layout::Parsed parsed = parse(file);
  return !parsed.header && parsed.wanted == 0;
}

inline std::string_view bytes_of(const Tensor& tensor, std::string_view file) {
  return file.substr(tensor.offset, tensor.size);
}

}  // namespace voraz::test
