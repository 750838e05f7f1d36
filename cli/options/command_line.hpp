// The options and operands of one command. getopt_long reads them, so the conventions are gzip's:
// -dc, -T4, --threads=4 or --threads 4, options after operands, and "--" to end the options.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace voraz::cli {

// A misuse of the command line. Ends the program with status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Takes an option's value, or throws UsageError.
using Store = std::function<void(const std::string&)>;

class Option {
 public:
  // Either order is refused, so say it on one of the two.
  template <class... Options>
  Option& excludes(const Options&... others) {
    (excluded_.push_back(&others), ...);
    return *this;
  }
  Option& required() { return set(required_); }
  // A value may be given again. For an operand, any number of them are taken.
  Option& repeatable() { return set(repeatable_); }
  // The flag may have a number, as in zstd's --fast=3.
  Option& ignores_number() { return set(ignores_number_); }
  Option& hidden() { return set(hidden_); }
  // Further spellings, such as "--to-stdout", which the help leaves out.
  Option& also(std::string_view names);

  [[nodiscard]] bool given() const noexcept { return !values_.empty(); }

 private:
  friend class CommandLine;
  enum class Role { other, input, output };

  Option& set(bool& property) {
    property = true;
    return *this;
  }
  [[nodiscard]] bool is_operand() const { return names_.front().front() != '-'; }
  [[nodiscard]] bool is_flag() const { return !is_operand() && placeholder_.empty(); }
  void take(const std::string& value);

  std::vector<std::string> names_;
  std::string name_;   // for messages
  std::string label_;  // for the help
  std::string placeholder_, help_, heading_;
  Store store_;
  Role role_ = Role::other;
  std::vector<const Option*> excluded_;
  bool required_ = false, repeatable_ = false, ignores_number_ = false, hidden_ = false;
  std::vector<std::string> values_;
};

// `names` is a list such as "-o,--output". A name without a dash, such as "GRAPH", is an operand,
// and its placeholder is not used. The variables must outlive parse().
class CommandLine {
 public:
  using Text = std::string_view;

  // `introduction` opens the help, and `command` is empty for voraz without one.
  CommandLine(std::string command, std::string introduction);
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;

  Option& flag(Text names, bool& value, Text help);
  Option& flag(Text names, std::function<void()> action, Text help);
  Option& value(Text names, Text placeholder, Store store, Text help);
  // Any text, even none.
  Option& text(Text names, Text placeholder, std::string& value, Text help);
  Option& text(Text names, Text placeholder, std::optional<std::string>& value, Text help);
  // A whole number in decimal. The placeholder is N.
  Option& number(Text names, unsigned& value, unsigned least, unsigned most, Text help);
  // -T and --threads.
  Option& threads(unsigned& value);
  // -0 to -9, where neighbouring digits make one number, as in -19.
  Option& digits(Text label, Store store, Text help);

  // The names of files, or "-". Before the command runs, parse() puts them through the guard: no
  // output is an input or another output, and standard input is read once.
  Option& input(Text names, Text placeholder, std::string& path, Text help);
  Option& input(Text names, Text placeholder, std::optional<std::string>& path, Text help);
  Option& output(Text names, Text placeholder, std::optional<std::string>& path, Text help);

  // The options declared from now on stand under this heading, or are hidden if it is empty.
  void heading(Text title) { heading_ = title; }
  void footer(Text text) { footer_ = text; }

  // Stores the values in the order given. Returns false, at once, if the help is asked for.
  // `arguments` starts with the name of the program or command, which is passed over.
  [[nodiscard]] bool parse(std::span<char*> arguments);
  [[nodiscard]] std::string help() const;
  // The operands that came before any "--", and so might have been meant as something else.
  [[nodiscard]] const std::vector<std::string>& bare_words() const { return bare_words_; }

 private:
  class Parser;

  Option& file(Text names, Text placeholder, Store store, Text help, Option::Role role);
  void check_combination() const;
  void guard_files() const;

  std::string command_, introduction_, footer_;
  std::string heading_ = "Options";
  std::deque<Option> options_;  // references to them stay valid
  std::vector<std::string> bare_words_;
  bool wants_help_ = false;
};

// Throws "NAME takes EXPECTED, not 'GIVEN'".
[[noreturn]] void refuse_value(std::string_view name, std::string_view expected,
                               std::string_view given);

}  // namespace voraz::cli
