#pragma once

#include <numbers>

namespace teplo {

inline constexpr double degree = std::numbers::pi / 180;

/// The sun as seen from a site: a unit vector, and its irradiance above the atmosphere.
struct Sun {
  double east = 0;
  double north = 0;
  double up = 0;
  double extraterrestrial = 0;  ///< W/m², normal to the rays
};

/// Declination in radians, by Spencer's series (Search 2, 172, 1971). `days` counts from the start of 1 January.
double declination(double days);
/// Solar less mean time in hours, from the same source.
double equation_of_time(double days);
/// At a latitude in degrees and a solar time in hours after the start of 1 January.
Sun sun_at(double latitude, double solar_hours);

/// A flat surface. Angles are in degrees, the azimuth clockwise from north.
struct Plane {
  double tilt = 0;
  double azimuth = 180;
  double albedo = 0.2;  ///< Of the ground in front
  bool anisotropic = true;
};

/// Irradiance on a plane, in W/m².
struct PlaneIrradiance {
  double beam = 0;  ///< With the bright sky around the sun
  double diffuse = 0;
  double cosine = 0;  ///< Of the beam's angle of incidence

  double total() const { return beam + diffuse; }
};

/// From global and diffuse irradiance on the horizontal, by the sky of Hay, Davies, Klucher and Reindl
/// (Reindl, Beckman and Duffie, Solar Energy 45, 9, 1990), or an isotropic one.
PlaneIrradiance on_plane(const Plane& plane, const Sun& sun, double global, double diffuse);

/// The diffuse share of an hour's global irradiance (Erbs, Klein and Duffie, Solar Energy 28, 293, 1982).
double diffuse_share(const Sun& sun, double global);

}  // namespace teplo
