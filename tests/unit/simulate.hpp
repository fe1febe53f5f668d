#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace teplo {

using Settings = std::vector<std::string>;

struct Outcome {
  std::map<std::string, std::vector<double>> series;
  std::map<std::string, double> summary;  ///< By JSON pointer, such as "/years/0/drawn"
  std::string warnings;

  const std::vector<double>& operator[](const std::string& name) const { return series.at(name); }
  double last(const std::string& name) const { return series.at(name).back(); }
};

/// Runs a case, and fails unless store and plant conserve energy.
Outcome simulate(const std::string& text, const Settings& settings = {}, const std::string& model = "spatial");

/// The message with which a case is refused or its run fails; empty if it runs.
std::string complaint(const std::string& text, const Settings& settings = {});

/// Writes a file where the cases of this process find it.
void save(const std::string& name, const std::string& content);

/// Saves a table of `time` in s and `value`.
void save_curve(const std::string& name, double duration, int rows, const std::function<double(double)>& value);

/// Where a rising function passes zero.
double root_between(double low, double high, const std::function<double(double)>& function);

}  // namespace teplo
