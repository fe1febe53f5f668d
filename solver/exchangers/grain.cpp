#include "exchangers/grain.hpp"

#include <Eigen/Eigenvalues>
#include <complex>

namespace teplo {
namespace {

Eigen::Matrix3d conduction_tensor(const Body& body) {
  Eigen::Matrix3d tensor = Eigen::Vector3d(1, 1, body.vertical_conduction).asDiagonal();
  const Eigen::Vector3d way = Eigen::Vector3d(body.darcy_velocity[0], body.darcy_velocity[1], 0).normalized();
  return tensor + (body.streamwise_conductivity() / body.material.conductivity - 1) * way * way.transpose();
}

}  // namespace

Grain::Grain(const Body& body, const Bore& bore)
    : radius_(bore.radius), flow_{body.darcy_velocity[0], body.darcy_velocity[1], 0} {
  const Eigen::Matrix3d tensor = conduction_tensor(body);
  const Eigen::Vector3d along = (Eigen::Vector3d(bore.foot.data()) - Eigen::Vector3d(bore.head.data())).normalized();
  Eigen::Matrix<double, 3, 2> plane;
  plane.col(0) = along.unitOrthogonal();
  plane.col(1) = along.cross(plane.col(0));
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix2d> across(plane.transpose() * tensor * plane);
  for (int i = 0; i < 2; ++i) {
    Eigen::Vector3d::Map(principals_[i].data()) = plane * across.eigenvectors().col(i);
    // So that rounding leaves no trace in ground without a grain.
    shrinks_[i] = body.has_grain() ? 1 / std::sqrt(across.eigenvalues()(i)) : 1;
  }
  Eigen::Vector3d::Map(conduction_.data()) = tensor.diagonal();
  if (bore.axis() != depth_axis) return;
  // Around an upright pipe the cells are square, so the flow may as well follow the nearest axis.
  const int streamwise = std::abs(flow_[x_axis]) >= std::abs(flow_[y_axis]) ? x_axis : y_axis;
  conduction_[streamwise] = body.streamwise_conductivity() / body.material.conductivity;
  conduction_[1 - streamwise] = 1;
}

std::array<double, 2> Grain::shrunk(const Point& vector) const {
  const auto part = [&](int i) {
    return shrinks_[i] * Eigen::Vector3d(vector.data()).dot(Eigen::Vector3d(principals_[i].data()));
  };
  return {part(0), part(1)};
}

Shrinking Grain::shrinking() const {
  const auto [first, second] = shrunk(flow_);
  const double crossing = std::hypot(first / shrinks_[0], second / shrinks_[1]);
  return {conduction_, wall_shrink(), crossing > 0 ? std::hypot(first, second) / crossing : 1};
}

/// Isotherms are the ellipses that share the wall's foci.
double Grain::radius_of(const Point& offset) const {
  const auto [first, second] = shrunk(offset);
  const std::complex<double> place(std::abs(first), std::abs(second));
  const double focus = radius_ * std::sqrt(shrinks_[0] * shrinks_[0] - shrinks_[1] * shrinks_[1]);
  return std::abs(place + std::sqrt(place - focus) * std::sqrt(place + focus)) / 2 / wall_shrink();
}

}  // namespace teplo
