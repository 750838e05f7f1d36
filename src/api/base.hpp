#pragma once

#include <utility>

#include "frame/base_matcher.hpp"
#include "frame/coder.hpp"
#include "voraz/base.hpp"

namespace voraz {

class Base::State : public frame::BaseChoice {
 public:
  explicit State(frame::GivenBase given, std::filesystem::path for_input = {})
      : BaseChoice{std::move(given), std::move(for_input)} {}
};

namespace api {

struct BaseAccess {
  static const frame::BaseChoice& choice(const Base& base) { return *base.state_; }
};

inline const frame::BaseChoice* choice_of(const Base* base) {
  return base != nullptr ? &BaseAccess::choice(*base) : nullptr;
}

inline frame::GivenBase files_of(const Base* base) {
  return base != nullptr ? choice_of(base)->files : nullptr;
}

}  // namespace api
}  // namespace voraz
