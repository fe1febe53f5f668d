#include "liquid/films.hpp"

#include <cmath>
#include <numbers>

namespace teplo {
namespace {

using Form = Contour::Form;

/// Conduction is taken over no less than this many metres.
constexpr double least_path = 5e-4;

bool is_level(const Contour& contour) { return contour.form == Form::lid || contour.form == Form::floor; }

/// The film of a lone surface joined to that of a slot, as Bar-Cohen and Rohsenow join them.
double in_slot(double alone, double slot) { return alone * slot / std::sqrt(alone * alone + slot * slot + 1e-30); }

}  // namespace

Wetting::Wetting(const Contour& contour, double held)
    : open(contour.wetted(held)),
      block(contour.wetted_block(held)),
      radius(contour.radius + contour.thickness(held)),
      between(open > 0 ? 2 * contour.swelling * (contour.room - held) / open : 0) {}

SurfaceFilm::SurfaceFilm(const Contour& contour, const Wetting& wetting, const Openness& open)
    : wetting_(wetting), liquid_(open.liquid), gap_(open.gap) {
  if (is_level(contour)) {
    conduction_ = open.conductivity / std::max(least_path, open.thickness / 2);
    return;
  }
  // From its surfaces to the mean of a slab, or of a cylinder.
  const double path = std::max(least_path, open.gap / 6);
  const double radius = wetting.radius;
  const double own_path =
      contour.form == Form::tube ? std::max(least_path, radius / 2 * std::log1p(open.gap / (3 * radius))) : path;
  conduction_ = open.conductivity * (wetting.open / own_path + wetting.block / path);
}

double SurfaceFilm::conductance(const Convection& convection, const Contour& contour, double surface,
                                double bulk) const {
  if (liquid_ <= 0) return conduction_;
  if (is_level(contour))
    return std::max(liquid_ * convection.level_film(surface, bulk, contour.form == Form::lid), conduction_);

  const UprightFilms films = convection.upright_films(surface, bulk);
  const double wall = films.wall(contour.height);
  double film = wetting_.block > 0 ? wetting_.block * in_slot(wall, films.slot(gap_, contour.height)) : 0;
  if (wetting_.open > 0) {
    double alone = wall;
    // Tubes close above each other lie in one boundary layer, and pass no more than a wall around their row.
    if (contour.form == Form::tube)
      alone = std::min(films.tube(2 * wetting_.radius), wall * (2 * contour.pitch / wetting_.open));
    film += wetting_.open * in_slot(alone, films.slot(std::min(wetting_.between, gap_), contour.height));
  }
  return std::max(liquid_ * film, conduction_);
}

double stirring_of_melt(const Contents& contents, const Contour& contour, double melted, double surface) {
  const Convection& convection = contents.convection();
  const double ice = contents.melting();
  const double gap = contour.thickness(melted);
  if (gap <= 0) return 1;
  if (contour.form == Form::tube) {
    // Once the melt of neighbours has met, only a part of the ring's outside is ice.
    const double iced = std::min(1.0, contour.wetted(melted) / (2 * std::numbers::pi * (contour.radius + gap)));
    return std::max(1.0, iced * convection.ring_factor(surface, ice, contour.radius, contour.radius + gap));
  }
  // Two films in series, with the melt half way between surface and ice.
  const double melt = (surface + ice) / 2;
  const auto film = [&](double at, bool above) {
    return contour.form == Form::upright ? convection.upright_films(at, melt).wall(contour.height)
                                         : convection.level_film(at, melt, above);
  };
  const double inner = film(surface, contour.form == Form::lid);
  const double outer = film(ice, contour.form == Form::floor);
  return std::max(1.0, gap * inner * outer / (inner + outer + 1e-30) / contents.material().conductivity);
}

}  // namespace teplo
