#pragma once

#include "liquid/contents.hpp"
#include "liquid/contour.hpp"

namespace teplo {

/// How the part of a layer that lies on no surface meets those surfaces.
struct Openness {
  double liquid = 1;        ///< The share of it that flows
  double gap = 0;           ///< m: twice its volume over all the area that it touches
  double thickness = 0;     ///< m, from top to bottom
  double conductivity = 0;  ///< W/(m K)
};

/// What the liquid touches of each unit of a surface with its ice.
struct Wetting {
  Wetting() = default;
  Wetting(const Contour& contour, double held);

  double open = 0, block = 0;  ///< m², as `Contour::wetted` and `Contour::wetted_block`
  double radius = 0;           ///< m, of a tube with its ice
  double between = 0;          ///< m, the mean gap within a bundle
};

/// From a surface or the edge of its ice to the rest of the layer. It is a film that fades as the ice closes in, and
/// never less than conduction.
class SurfaceFilm {
 public:
  SurfaceFilm() = default;
  SurfaceFilm(const Contour& contour, const Wetting& wetting, const Openness& open);

  /// W/K for each unit of the surface, which has the same contour.
  double conductance(const Convection& convection, const Contour& contour, double surface, double bulk) const;

 private:
  Wetting wetting_;
  double liquid_ = 0, gap_ = 0;  // as `Openness` has them
  double conduction_ = 0;        // W/K
};

/// Effective over true conductivity of the `melted` m³ that ice encloses against each unit of a surface.
double stirring_of_melt(const Contents& contents, const Contour& contour, double melted, double surface);

}  // namespace teplo
