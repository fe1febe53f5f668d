#pragma once

#include <array>
#include <vector>

#include "linear/partition.hpp"

namespace teplo {

/// The seven-point operator on one rank's block, in W/K. Single precision halves the memory traffic and costs no
/// energy, since both cells of a face use the same rounded number.
struct Stencil {
  enum class Kind { symmetric, flowing };

  explicit Stencil(const Layout& layout, Kind its_kind = Kind::symmetric)
      : kind(its_kind), stride(layout.stride), mass(layout.size) {
    conductance.fill(mass);
    if (kind == Kind::flowing) backward.fill(mass);
  }

  /// Plain pointers, for loops that the compiler is to vectorise.
  struct View {
    const float *x, *y, *z, *back_x, *back_y, *back_z, *mass;
    std::size_t dx, dy, dz;

    /// Heat in W that flows out of a cell.
    template <class Value>
    [[gnu::always_inline]] Value outflow(const Value* values, std::size_t cell) const {
      const Value own = values[cell];
      return x[cell] * (own - values[cell + dx]) + back_x[cell - dx] * (own - values[cell - dx]) +
             y[cell] * (own - values[cell + dy]) + back_y[cell - dy] * (own - values[cell - dy]) +
             z[cell] * (own - values[cell + dz]) + back_z[cell - dz] * (own - values[cell - dz]);
    }
    template <class Value>
    [[gnu::always_inline]] Value apply(const Value* values, std::size_t cell) const {
      return mass[cell] * values[cell] + outflow(values, cell);
    }
    [[gnu::always_inline]] float diagonal(std::size_t cell) const {
      return mass[cell] + x[cell] + back_x[cell - dx] + y[cell] + back_y[cell - dy] + z[cell] + back_z[cell - dz];
    }
  };
  View view() const {
    return {conductance[0].data(),
            conductance[1].data(),
            conductance[2].data(),
            seen_from_above(0).data(),
            seen_from_above(1).data(),
            seen_from_above(2).data(),
            mass.data(),
            stride[0],
            stride[1],
            stride[2]};
  }
  const std::vector<float>& seen_from_above(int axis) const {
    return kind == Kind::flowing ? backward[axis] : conductance[axis];
  }

  Kind kind;
  std::array<std::size_t, 3> stride;
  /// From each cell to the next along an axis. A face on the boundary leads to a ghost cell like any other.
  std::array<std::vector<float>, 3> conductance;
  /// Where something flows, that is what the lower cell sees of a face, and this what the upper one sees: the cell
  /// downstream sees the flow's capacity rate on top of the conductance.
  std::array<std::vector<float>, 3> backward;
  std::vector<float> mass;  ///< Heat capacity over the time step
};

}  // namespace teplo
