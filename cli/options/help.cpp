#include <fmt/core.h>

#include <algorithm>

#include "options/command_line.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kHelpColumn = 30;

std::string entry(std::string_view label, std::string_view help) {
  const std::string new_line = '\n' + std::string(kHelpColumn, ' ');
  std::string text = fmt::format("  {:{}}", label, kHelpColumn - 2);
  if (text.back() != ' ') text += new_line;
  for (const char character : help) {
    text += character == '\n' ? new_line : std::string(1, character);
  }
  return text + '\n';
}

}  // namespace

std::string CommandLine::help() const {
  std::string usage = fmt::format("Usage: voraz {} [OPTIONS]", command_);
  std::string operands;
  std::string options;
  std::string_view heading;
  for (const Option& option : options_) {
    if (option.hidden_) continue;
    if (option.is_operand()) {
      const std::string label = option.label_ + (option.repeatable_ ? "..." : "");
      usage += option.required_ ? ' ' + label : " [" + label + ']';
      operands += entry(label, option.help_);
      continue;
    }
    if (option.heading_ != heading) options += fmt::format("\n{}:\n", option.heading_);
    heading = option.heading_;
    const std::string value = option.is_flag() ? "" : ' ' + option.placeholder_;
    options += entry(option.label_ + value, option.help_);
  }
  std::string text = introduction_ + '\n';
  if (!command_.empty()) text += usage + '\n';
  if (!operands.empty()) text += "\nOperands:\n" + operands;
  return text + options + (footer_.empty() ? "" : '\n' + footer_ + '\n');
}

}  // namespace voraz::cli
