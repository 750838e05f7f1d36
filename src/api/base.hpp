#pragma once

#include "frame/base_matcher.hpp"
#include "frame/coder.hpp"
#include "voraz/base.hpp"

namespace voraz {

class Base::State : public frame::BaseChoice {};

namespace api {

inline const frame::BaseChoice* choice_of(const Base* base) {
  return base != nullptr ? base->state().get() : nullptr;
}

inline frame::GivenBase files_of(const Base* base) {
  return base != nullptr ? base->state()->files : nullptr;
}

}  // namespace api
}  // namespace voraz
