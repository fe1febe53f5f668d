#include "exchangers/hydraulics.hpp"

namespace teplo {
namespace {

using Correlation = FilmRule::Correlation;

constexpr double laminar_limit = 2300;

/// Fully developed, at a uniform wall temperature; for a ring with its other wall insulated (VDI Heat Atlas, G2),
/// and for a slit with both walls alike (Shah and London, 1978).
double developed_nusselt(const Duct& duct, bool core) {
  if (duct.width > 0) return 7.54;
  const double ratio = duct.core_radius / duct.radius;
  if (ratio == 0) return 3.66;
  return 3.66 + 1.2 * std::pow(ratio, core ? -0.8 : 0.5);
}

/// Gnielinski, Int. Chem. Eng. 16, 359 (1976).
/// By squaring, which is many times quicker than `std::pow`.
double fourth_power(double value) { return (value * value) * (value * value); }

double gnielinski(double reynolds, double prandtl, double relative_roughness) {
  const double eighth = friction_factor(reynolds, relative_roughness) / 8;
  return eighth * (reynolds - 1000) * prandtl / (1 + 12.7 * std::sqrt(eighth) * (std::cbrt(prandtl * prandtl) - 1));
}

/// Mikheev's Nu = 0.15 Re^0.33 Pr^0.33 (Gr Pr)^0.1, solved for a known heat flow, where Gr falls as 1 / Nu.
double buoyant_nusselt(double reynolds, const Duct& duct, const DuctFlow& state) {
  const FluidProperties& fluid = state.fluid;
  const double drop = std::abs(state.heat) / (pi * fluid.conductivity);  // K at Nu = 1
  const double grashof = gravity * std::abs(state.expansion) * drop * std::pow(duct.diameter(), 3) *
                         std::pow(fluid.density / fluid.viscosity, 2);
  return std::pow(0.15 * std::pow(reynolds * fluid.prandtl(), 0.33) * std::pow(grashof * fluid.prandtl(), 0.1),
                  1 / 1.1);
}

double laminar_nusselt(const FilmRule& rule, double reynolds, const Duct& duct, const DuctFlow& state) {
  if (rule.correlation == Correlation::gnielinski) return 0;
  if (rule.correlation == Correlation::mikheev) return buoyant_nusselt(reynolds, duct, state);
  return 1.55 * std::cbrt(reynolds * state.fluid.prandtl() * duct.diameter() / duct.length);  // Petukhov
}

double turbulent_nusselt(const FilmRule& rule, double reynolds, const Duct& duct, double prandtl) {
  if (rule.correlation == Correlation::gnielinski)
    return gnielinski(reynolds, prandtl, rule.roughness / duct.diameter());
  return 0.021 * std::pow(reynolds, 0.8) * std::pow(prandtl, 0.43);  // Mikheev
}

/// Laminar friction in a ring over that in a tube of the same hydraulic diameter, from Poiseuille flow: 1 to 1.5.
double ring_friction(const Duct& duct) {
  const double ratio = duct.width > 0 ? 1 : duct.core_radius / duct.radius;
  if (ratio == 0) return 1;
  // In a slit the formula loses its digits.
  if (ratio > 0.99) return 1.5;
  return std::pow(1 - ratio, 2) / (1 + ratio * ratio + (1 - ratio * ratio) / std::log(ratio));
}

/// A ring has a tube's friction at the Reynolds number that makes their laminar friction equal.
double duct_drop(const Duct& duct, double flow, const FluidProperties& fluid, double roughness) {
  if (flow == 0) return 0;
  const double flux = flow / duct.area();
  return friction_factor(duct.reynolds(flow, fluid.viscosity) / ring_friction(duct), roughness / duct.diameter()) *
         duct.length / duct.diameter() * flux * flux / (2 * fluid.density);
}

}  // namespace

double friction_factor(double reynolds, double relative_roughness) {
  if (reynolds < 100) return 64 / reynolds;
  const double turbulent =
      fourth_power(fourth_power(-2.457 * std::log(std::pow(7 / reynolds, 0.9) + 0.27 * relative_roughness)));
  const double transition = fourth_power(fourth_power(37530 / reynolds));
  const double laminar = fourth_power(512 / (reynolds * reynolds * reynolds));  // (8 / Re)¹²
  const double beyond = turbulent + transition;
  return 8 * std::pow(laminar + 1 / (beyond * std::sqrt(beyond)), 1.0 / 12);
}

double film_coefficient(const FilmRule& rule, const Duct& duct, const DuctFlow& state, bool core) {
  const double reynolds = duct.reynolds(state.flow, state.fluid.viscosity);
  // A straight line in the Reynolds number bridges the transition (Gnielinski, Int. J. Heat Mass Transfer 63, 2013).
  const double turbulent_limit = rule.correlation == Correlation::gnielinski ? 4000 : 10000;
  const double share = std::clamp((reynolds - laminar_limit) / (turbulent_limit - laminar_limit), 0.0, 1.0);
  double nusselt =
      std::max(developed_nusselt(duct, core), laminar_nusselt(rule, std::min(reynolds, laminar_limit), duct, state));
  if (share > 0) {
    nusselt = std::lerp(
        nusselt, turbulent_nusselt(rule, std::max(reynolds, turbulent_limit), duct, state.fluid.prandtl()), share);
  }
  if (rule.correlation == Correlation::coil) nusselt *= 1 + 1.8 * duct.diameter() / rule.bend_radius;
  return rule.enhancement * nusselt * state.fluid.conductivity / duct.diameter();
}

double friction_drop(const Pipe& pipe, double length, double flow, const FluidProperties& fluid) {
  if (pipe.kind == Pipe::Kind::none) return 0;
  const auto drop = [&](double radius, double core) {
    return duct_drop({radius, core, length, pipe.tube.width}, flow / pipe.u_tubes.abreast(), fluid,
                     pipe.film.roughness);
  };
  if (pipe.kind == Pipe::Kind::coaxial)
    return drop(pipe.inner.inner_radius(), 0) + drop(pipe.tube.inner_radius(), pipe.inner.outer_radius);
  return drop(pipe.tube.inner_radius(), 0) * (pipe.kind == Pipe::Kind::plain ? 1 : 2 * pipe.u_tubes.passes());
}

double pump_power(const ExchangerSpec& spec, double flow, double drop) {
  return drop * std::abs(flow) / spec.reference.density / spec.pump_efficiency;
}

double reynolds_number(const Pipe& pipe, double flow, const FluidProperties& fluid) {
  Duct duct{.radius = pipe.tube.inner_radius(), .width = pipe.tube.width};
  if (pipe.kind == Pipe::Kind::coaxial)
    duct = pipe.inlet_in_centre ? Duct{pipe.inner.inner_radius()} : Duct{duct.radius, pipe.inner.outer_radius};
  return duct.reynolds(flow / pipe.u_tubes.abreast(), fluid.viscosity);
}

double tube_speed(const ExchangerSpec& spec, double flow) {
  const Pipe& pipe = spec.pipe();
  return flow / pipe.u_tubes.abreast() / spec.reference.density /
         (pipe.kind == Pipe::Kind::coaxial ? pipe.inner : pipe.tube).bore_area();
}

double fluid_mass(const ExchangerSpec& spec) {
  return spec.reference.density * spec.total_length() * spec.pipe().legs() * spec.pipe().tube.bore_area();
}

}  // namespace teplo
