// One progress report for work that is made of many calls.
#pragma once

#include <algorithm>
#include <cstddef>
#include <nttmul/nttmul.hpp>
#include <utility>

namespace nttmul::detail {

class Parts {
 public:
  /// `total` is the sum of the weights to come. `whole` must outlive this.
  Parts(const Options& whole, std::size_t total) : part_(whole) {
    if (whole.progress) {
      part_.progress = [this, &whole, total](double fraction) {
        const double done = static_cast<double>(done_) + fraction * static_cast<double>(weight_);
        whole.progress(std::min(1.0, done / static_cast<double>(total)));
      };
    }
  }
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;

  /// The options for the next call, whose weight is at least 1.
  const Options& next(std::size_t weight) {
    done_ += std::exchange(weight_, weight);
    return part_;
  }

 private:
  Options part_;
  std::size_t done_ = 0;
  std::size_t weight_ = 0;
};

}  // namespace nttmul::detail
