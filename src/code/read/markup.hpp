// Lists as they are pasted from a course page or a chat.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace voraz::code {

// The text without its bullets and bold marks, line for line. Empty if it is no such list.
std::optional<std::string> strip_markup(std::string_view text);

}  // namespace voraz::code
