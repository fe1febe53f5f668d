#pragma once

#include "case/case.hpp"
#include "mesh/needs.hpp"

namespace teplo {

/// What all of a case but its exchangers needs of an automatic mesh.
class GroundNeeds {
 public:
  explicit GroundNeeds(const Case& spec);

  /// Those of layers, regions, plumes, covers and probes. `needs` has the exchangers' already.
  void state(MeshNeeds& needs) const;
  /// What the case gives of an axis, and otherwise as far beyond what has to be held as heat travels in the run.
  Interval span(int axis, const MeshNeeds& needs) const;
  /// Those of the boundaries, once the spans are known.
  void state_at_boundaries(const Box& spans, MeshNeeds& needs) const;
  /// The ratio of neighbouring widths, away from all needs.
  double growth() const;

 private:
  bool inner(int axis, double position) const;
  double least_extent(const Body& body) const;
  void need_region(const Body& body, MeshNeeds& needs) const;
  void need_slope(const Shape& shape, int axis, MeshNeeds& needs) const;
  void need_plume(const Body& layer, const Box& sources, MeshNeeds& needs) const;
  void need_convection(int layer, const Box& sources, MeshNeeds& needs) const;
  void need_cover(const Cover& cover, MeshNeeds& needs) const;
  void need_probe(const Point& point, MeshNeeds& needs) const;
  bool liquid_fills(const Box& spans) const;
  void need_boundary(int side, const Exposure& exposure, Interval span, MeshNeeds& needs) const;

  const Case& spec_;
  const GroundSpec& ground_;
  Geometry geometry_;
  double diffusivity_;  // m²/s, the layers' highest
  double early_;        // s from which results are to be right
  double far_;          // m from what is held to a far boundary
};

}  // namespace teplo
