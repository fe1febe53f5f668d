#pragma once

#include <compare>
#include <vector>

namespace teplo {

/// A shell of host material around a pipe. Distances are resistances at unit conductivity from the wall, per metre.
struct Ring {
  double area = 0;  ///< m² of material
  double inner_radius = 0, outer_radius = 0;
  double inner_perimeter = 0, outer_perimeter = 0;
  double inner = 0, node = 0, outer = 0;

  /// The distance within which a share of the ring's material lies.
  double distance_holding(double share) const;
};

struct Rings {
  std::vector<Ring> rings;
  double host = 0;  ///< Distance of the host's temperature
};

/// How many rings resolve the ground between two radii.
int ring_count(double radius, double reach);

/// Around a lone pipe, out to the radius `reach` of the host's temperature. Only the material within the area
/// `allowed`, the pipe's own included, has capacity.
Rings round_rings(double radius, double reach, double allowed, int count);

/// How the steady profile around a stretch of pipe departs from an endless pipe's in uniform ground.
struct Departure {
  /// A place along the pipe's axis beyond which its heat, as this stretch feels it, is stronger by a share `change`:
  /// -1 at a free end, and what is reflected at the image of one.
  struct End {
    double nearest, farthest;  ///< m from the stretch
    double change;
    auto operator<=>(const End&) const = default;  // NOLINT(modernize-use-nullptr)
  };
  double excess = 0;                   ///< Distance that what lies beside the pipe adds to the host's
  double onset = 0;                    ///< The radius at which that sets in, in m
  std::vector<std::vector<End>> ends;  ///< Those of one list add up, and the lists multiply
  double resistivity = 1;              ///< Of the ground around the pipe, over its material's

  auto operator<=>(const Departure&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Moves the distances of round rings to such a profile. The inner rings, and so the first hours, hardly change.
void depart(Rings& rings, const Departure& departure);

/// Around a tube in a row of a pitch. They fill the area `filled`, the tube's own included, as circles until they meet
/// the neighbours' and from there as slabs. The host is the rest of the area `whole`. These areas are of the
/// liquid, and its ice takes `swelling` times the room.
Rings row_rings(double radius, double pitch, double filled, double whole, double swelling, int count);

}  // namespace teplo
