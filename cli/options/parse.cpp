#include <fmt/core.h>
#include <getopt.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <map>

#include "options/command_line.hpp"
#include "support/descriptor.hpp"
#include "support/guard.hpp"

namespace voraz::cli {
namespace {

constexpr int kOperand = 1;  // what getopt_long returns for one
constexpr int kFirstLongCode = 256;

bool is_digit(int code) { return code >= '0' && code <= '9'; }

// A flag can be switched by a script, as in --force=$FORCE.
bool is_on(std::string_view name, const char* value) {
  const auto is_value = [value](const char* word) { return ::strcasecmp(word, value) == 0; };
  if (std::ranges::any_of(std::array{"true", "yes", "on", "1"}, is_value)) return true;
  if (std::ranges::any_of(std::array{"false", "no", "off", "0"}, is_value)) return false;
  refuse_value(name, "true, false or no value", value);
}

}  // namespace

void Option::take(const std::string& value) {
  if (given() && !repeatable_) throw UsageError(name_ + " is given twice");
  values_.push_back(value);
  store_(value);
}

class CommandLine::Parser {
 public:
  Parser(CommandLine& line, std::span<char*> arguments) : line_(line), arguments_(arguments) {
    for (Option& option : line.options_) {
      if (option.is_operand()) continue;
      for (const std::string& name : option.names_) declare(option, name);
    }
    long_options_.emplace_back();
  }

  void run() {
    const auto count = static_cast<int>(arguments_.size());
    while (!line_.wants_help_) {
      const int position = optind;
      const int code = ::getopt_long(count, arguments_.data(), short_options_.c_str(),
                                     long_options_.data(), nullptr);
      if (code == -1) break;
      take(code, arguments_[position], optind == position);
    }
    for (; optind < count && !line_.wants_help_; ++optind) take_operand(arguments_[optind]);
  }

 private:
  void declare(Option& option, const std::string& name) {
    const bool needs_value = !option.is_flag();
    int code = static_cast<unsigned char>(name[1]);
    if (name.starts_with("--")) {
      code = kFirstLongCode + static_cast<int>(long_options_.size());
      long_options_.push_back(
          {&name[2], needs_value ? required_argument : optional_argument, nullptr, code});
    } else {
      short_options_.append(1, name[1]).append(needs_value ? ":" : "");
    }
    by_code_[code] = &option;
  }

  // `word` is the argument that holds the option, and `continues` whether more options follow in
  // it.
  void take(int code, std::string_view word, bool continues) {
    if (code == kOperand) return take_operand(line_.bare_words_.emplace_back(optarg).c_str());
    if (code == '?' || code == ':') refuse(code, word);
    Option& option = *by_code_.at(code);
    if (code >= kFirstLongCode) {
      // A name cut short would change its meaning as options are added.
      const std::string_view name = word.substr(0, word.find('='));
      if (std::ranges::find(option.names_, name) == option.names_.end()) refuse('?', word);
      const bool switched =
          option.is_flag() && optarg != nullptr && !(option.ignores_number_ && is_digit(*optarg));
      if (switched && !is_on(name, optarg)) return;
    } else if (is_digit(code)) {
      number_ += static_cast<char>(code);
      const bool more_digits = continues && is_digit(word[letters_ + 2]);
      if (!more_digits) option.take(std::exchange(number_, {}));
    }
    letters_ = continues ? letters_ + 1 : 0;
    if (!is_digit(code)) option.take(optarg != nullptr ? optarg : "");
  }

  void take_operand(const char* value) {
    for (Option& option : line_.options_) {
      if (option.is_operand() && (option.repeatable_ || !option.given())) return option.take(value);
    }
    throw UsageError(fmt::format("unexpected argument '{}'", value));
  }

  [[noreturn]] static void refuse(int code, std::string_view word) {
    const std::string name = word.starts_with("--") ? std::string(word.substr(0, word.find('=')))
                                                    : std::string{'-', static_cast<char>(optopt)};
    throw UsageError(code == ':' ? name + " needs a value" : "unknown option " + name);
  }

  CommandLine& line_;
  std::span<char*> arguments_;
  // Operands come back in their place, whatever POSIXLY_CORRECT says, and nothing is printed.
  std::string short_options_ = "-:";
  std::vector<::option> long_options_;
  std::map<int, Option*> by_code_;
  std::size_t letters_ = 0;  // how many options of a word such as -dc have been taken
  std::string number_;
};

bool CommandLine::parse(std::span<char*> arguments) {
  Parser(*this, arguments).run();
  if (wants_help_) return false;
  check_combination();
  guard_files();
  return true;
}

void CommandLine::check_combination() const {
  for (const Option& option : options_) {
    if (option.required_ && !option.given()) throw UsageError(option.name_ + " is required");
    for (const Option* other : option.excluded_) {
      if (option.given() && other->given()) {
        throw UsageError(fmt::format("{} excludes {}", option.name_, other->name_));
      }
    }
  }
}

void CommandLine::guard_files() const {
  const Option* reads_standard_input = nullptr;
  std::vector<std::string> outputs;
  for (const Option& option : options_) {
    if (!option.given()) continue;
    const std::string& path = option.values_.back();
    if (option.role_ == Option::Role::output) outputs.push_back(path);
    if (option.role_ != Option::Role::input) continue;
    protect_input(path);
    if (path != "-" && named_descriptor(path) != 0) continue;
    if (const Option* other = std::exchange(reads_standard_input, &option)) {
      throw UsageError(fmt::format("{} and {} cannot both come from standard input", other->name_,
                                   option.name_));
    }
  }
  if (const auto shared = find_shared_output(outputs)) {
    throw UsageError(fmt::format("two outputs would go to the same file, {}", *shared));
  }
}

}  // namespace voraz::cli
