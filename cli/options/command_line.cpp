// Declaring options. parse.cpp reads them, and help.cpp describes them.
#include "options/command_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace voraz::cli {
namespace {

constexpr unsigned kMaxThreads = 1024;

std::string last_name(std::string_view names) {
  return std::string(names.substr(names.rfind(',') + 1));
}

template <class Text>
Store assigning(Text& variable) {
  return [&variable](const std::string& given) { variable = given; };
}

}  // namespace

Option& Option::also(std::string_view names) {
  while (!names.empty()) {
    names_.emplace_back(names.substr(0, names.find(',')));
    names.remove_prefix(std::min(names.size(), names_.back().size() + 1));
  }
  return *this;
}

CommandLine::CommandLine(std::string command, std::string introduction)
    : command_(std::move(command)), introduction_(std::move(introduction)) {
  flag("-h,--help", wants_help_, "Show this help");
}

Option& CommandLine::value(Text names, Text placeholder, Store store, Text help) {
  Option& option = options_.emplace_back().also(names);
  option.name_ = last_name(names);
  option.label_ = names;
  option.placeholder_ = option.is_operand() ? "" : placeholder;
  option.help_ = help;
  option.heading_ = heading_;
  option.hidden_ = heading_.empty();
  option.store_ = std::move(store);
  return option;
}

Option& CommandLine::flag(Text names, std::function<void()> action, Text help) {
  const auto store = [action = std::move(action)](const std::string&) { action(); };
  return value(names, "", store, help).repeatable();
}

Option& CommandLine::flag(Text names, bool& value, Text help) {
  const auto raise = [&value] { value = true; };
  return flag(names, raise, help);
}

Option& CommandLine::text(Text names, Text placeholder, std::string& value, Text help) {
  return this->value(names, placeholder, assigning(value), help);
}

Option& CommandLine::text(Text names, Text placeholder, std::optional<std::string>& value,
                          Text help) {
  return this->value(names, placeholder, assigning(value), help);
}

Option& CommandLine::number(Text names, unsigned& value, unsigned least, unsigned most, Text help) {
  const auto store = [&value, least, most, name = last_name(names)](const std::string& given) {
    const char* end = given.data() + given.size();
    const auto [stop, error] = std::from_chars(&given[given.starts_with('+') ? 1 : 0], end, value);
    if (error != std::errc() || stop != end || value < least || value > most) {
      refuse_value(name, fmt::format("a number from {} to {}", least, most), given);
    }
  };
  return this->value(names, "N", store, help);
}

Option& CommandLine::threads(unsigned& value) {
  return number("-T,--threads", value, 0, kMaxThreads,
                "Use N threads (default and 0: every usable core)")
      .repeatable();
}

Option& CommandLine::digits(Text label, Store store, Text help) {
  Option& option = value("-0,-1,-2,-3,-4,-5,-6,-7,-8,-9", "", std::move(store), help);
  option.name_ = option.label_ = label;
  return option.repeatable();
}

Option& CommandLine::file(Text names, Text placeholder, Store store, Text help, Option::Role role) {
  const auto checked = [store = std::move(store),
                        name = last_name(names)](const std::string& path) {
    if (path.empty()) refuse_value(name, "a file name", path);
    store(path);
  };
  Option& option = value(names, placeholder, checked, help);
  option.role_ = role;
  return option;
}

Option& CommandLine::input(Text names, Text placeholder, std::string& path, Text help) {
  return file(names, placeholder, assigning(path), help, Option::Role::input);
}

Option& CommandLine::input(Text names, Text placeholder, std::optional<std::string>& path,
                           Text help) {
  return file(names, placeholder, assigning(path), help, Option::Role::input);
}

Option& CommandLine::output(Text names, Text placeholder, std::optional<std::string>& path,
                            Text help) {
  return file(names, placeholder, assigning(path), help, Option::Role::output);
}

void refuse_value(std::string_view name, std::string_view expected, std::string_view given) {
  throw UsageError(fmt::format("{} takes {}, not '{}'", name, expected, given));
}

}  // namespace voraz::cli
