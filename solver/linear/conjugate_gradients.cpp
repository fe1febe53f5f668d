#include "linear/conjugate_gradients.hpp"

#include <cmath>

#include "parallel/petsc.hpp"
#include "parallel/vectorise.hpp"

namespace teplo {
namespace {

/// To 18 bits.
double coarsely(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(mantissa, 18)), exponent - 18);
}

using Stretch = Partition::Stretch;

TEPLO_VECTORISED std::array<double, 2> sum_products(Stretch cells, const float* residual, const float* correction) {
  double product = 0;
  double squares = 0;
#pragma omp simd reduction(+ : product, squares)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    const double value = correction[c] * cells.owned(c);
    product += value * residual[c];
    squares += value * value;
  }
  return {product, squares};
}

TEPLO_VECTORISED void turn(const float* correction, float kept, std::size_t count, float* direction) {
#pragma omp simd
  for (std::size_t c = 0; c < count; ++c) direction[c] = correction[c] + kept * direction[c];
}

TEPLO_VECTORISED double apply_to(Stretch cells, Stencil::View stencil, const float* direction, float* image) {
  double product = 0;
#pragma omp simd reduction(+ : product)
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    image[c] = stencil.apply(direction, c) * cells.owned(c);
    product += static_cast<double>(image[c]) * direction[c];
  }
  return product;
}

TEPLO_VECTORISED void step_along(Stretch cells, const float* direction, const float* image, float length,
                                 float* residual, double* values) {
#pragma omp simd
  for (std::size_t c = cells.first; c < cells.end; ++c) {
    values[c] += static_cast<double>(length) * direction[c];
    residual[c] -= length * image[c];
  }
}

TEPLO_VECTORISED void add_correction(Stretch cells, const float* correction, double* values) {
#pragma omp simd
  for (std::size_t c = cells.first; c < cells.end; ++c) values[c] += correction[c];
}

}  // namespace

ConjugateGradients::ConjugateGradients(const Partition& partition, const Stencil& stencil, Multigrid& multigrid)
    : partition_(partition), layout_(partition.layout()), stencil_(stencil), multigrid_(multigrid) {}

double ConjugateGradients::precondition() {
  multigrid_.cycle();
  std::array<double, 2> sums{};
  partition_.for_each_stretch([&](Stretch cells) {
    const auto [product, squares] = sum_products(cells, multigrid_.right().data(), multigrid_.solution().data());
    sums = {sums[0] + product, sums[1] + squares};
  });
  partition_.comm().sum(sums);
  product_ = coarsely(sums[0]);
  return coarsely(std::sqrt(sums[1]));
}

double ConjugateGradients::start(const double* right) {
  multigrid_.load(right);
  last_product_ = 0;
  return precondition();
}

double ConjugateGradients::advance(std::vector<double>& values) {
  static const LogEvent operator_event("FieldOperator");
  [[maybe_unused]] const FlushToZero flush;
  direction_.resize(layout_.size);
  std::vector<float>& image = multigrid_.scratch();
  turn(multigrid_.solution().data(), last_product_ == 0 ? 0 : static_cast<float>(product_ / last_product_),
       layout_.size, direction_.data());
  partition_.exchange(direction_);
  double own = 0;
  operator_event.time([&] {
    partition_.for_each_stretch(
        [&](Stretch cells) { own += apply_to(cells, stencil_.view(), direction_.data(), image.data()); });
  });
  const double curvature = coarsely(partition_.comm().sum(own));
  const auto distance = static_cast<float>(curvature > 0 ? product_ / curvature : 0);
  partition_.for_each_stretch([&](Stretch cells) {
    step_along(cells, direction_.data(), image.data(), distance, multigrid_.right().data(), values.data());
  });
  last_product_ = product_;
  return precondition();
}

void ConjugateGradients::finish(std::vector<double>& values) const {
  partition_.for_each_stretch(
      [&](Stretch cells) { add_correction(cells, multigrid_.solution().data(), values.data()); });
}

double ConjugateGradients::remainder() {
  direction_ = multigrid_.solution();
  partition_.exchange(direction_);
  const Stencil::View stencil = stencil_.view();
  layout_.for_each_row([&](std::size_t first, std::size_t /*packed*/) {
    for (std::size_t c = first; c < first + layout_.owned.count[0]; ++c)
      multigrid_.right()[c] -= stencil.apply(direction_.data(), c);
  });
  return precondition();
}

}  // namespace teplo
