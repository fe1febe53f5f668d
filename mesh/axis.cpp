#include "mesh/axis.hpp"

#include <cmath>
#include <functional>
#include <stdexcept>

namespace teplo {

Axis::Axis(std::vector<double> faces) : faces_(std::move(faces)) {
  if (faces_.size() < 2 || std::adjacent_find(faces_.begin(), faces_.end(), std::greater_equal<>()) != faces_.end()) {
    throw std::invalid_argument("the faces of a mesh axis must rise, and there must be two or more");
  }
}

Axis Axis::graded(Interval span, int cells, double grading) {
  const double rate = cells > 1 ? std::log(grading) / (cells - 1) : 0;
  std::vector<double> faces(cells + 1, span.to);
  for (int i = 0; i < cells; ++i) {
    const double share = rate == 0 ? static_cast<double>(i) / cells : std::expm1(rate * i) / std::expm1(rate * cells);
    faces[i] = span.from + share * span.length();
  }
  return Axis(std::move(faces));
}

double Axis::smallest_width() const {
  double smallest = infinity;
  for (int i = 0; i < size(); ++i) smallest = std::min(smallest, width(i));
  return smallest;
}

int Axis::locate(double position) const {
  const auto above = std::upper_bound(faces_.begin(), faces_.end(), position);
  return std::clamp(static_cast<int>(above - faces_.begin()) - 1, 0, size() - 1);
}

Axis Axis::refined(int parts) const {
  std::vector<double> faces;
  for (int i = 0; i < size(); ++i) {
    for (int part = 0; part < parts; ++part) faces.push_back(faces_[i] + width(i) * part / parts);
  }
  faces.push_back(faces_.back());
  return Axis(std::move(faces));
}

}  // namespace teplo
