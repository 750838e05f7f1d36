#pragma once

#include <list>
#include <memory>
#include <mutex>

namespace voraz::paths {

// Search state is costly to set up, so each query borrows some that an earlier one left.
template <class Search>
class SearchPool {
 public:
  // A new search is made from `input`. It goes back when the last copy of the pointer goes.
  template <class Input>
  std::shared_ptr<Search> borrow(const Input& input) {
    // Moving a list's node cannot fail, so neither can giving the search back.
    const auto loan = std::make_shared<Loan>(*this);
    {
      const std::lock_guard lock(mutex_);
      if (!idle_.empty()) loan->held.splice(loan->held.end(), idle_, idle_.begin());
    }
    if (loan->held.empty()) loan->held.emplace_back(input);
    return {loan, &loan->held.front()};
  }

 private:
  struct Loan {
    explicit Loan(SearchPool& lender) : pool(lender) {}
    ~Loan() {
      const std::lock_guard lock(pool.mutex_);
      pool.idle_.splice(pool.idle_.begin(), held);
    }

    SearchPool& pool;
    std::list<Search> held;
  };

  std::mutex mutex_;
  std::list<Search> idle_;
};

}  // namespace voraz::paths
