#pragma once

#include <string>
#include <string_view>

namespace voraz::text {

// For comparing text as people do: case is folded, accents are dropped, and variants such as
// full-width letters and no-break spaces become the plain character.
std::string fold(std::string_view text);

}  // namespace voraz::text
