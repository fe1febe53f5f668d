#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "input/document.hpp"
#include "mesh/axis.hpp"

namespace teplo {

/// What reading one case gathers beside its values.
struct Reading {
  std::filesystem::path file;
  std::vector<std::string> warnings;
  std::map<std::string, std::string> checksums;  ///< By file
  std::map<std::string, std::string> places;     ///< "file:line" by key path
  std::map<std::string, std::string> meanings;   ///< By key path, free of spelling: numbers in SI, files by checksum

  /// A file's text, whose checksum is noted.
  std::string load(const std::filesystem::path& path, std::size_t most_bytes);
};

/// A node of the case with its path and form. What it cannot be read as throws `InputError`.
class Value {
 public:
  Value(Node& node, Reading& reading, std::string path, std::string_view form);

  bool is_map() const { return node_->kind == Node::Kind::map; }
  bool is_list() const { return node_->kind == Node::Kind::list; }
  bool empty() const { return node_->children.empty() && node_->text.empty(); }
  /// Which record of the schema its keys belong to.
  std::string_view record() const;
  bool is(std::string_view word) const;
  const std::string& name() const { return node_->key; }
  /// The SI unit of its numbers.
  std::string unit() const;
  Reading& reading() const { return *reading_; }

  /// Whether a key is there, without reading it.
  bool has(std::string_view key) const;
  std::optional<Value> find(std::string_view key) const;
  Value operator[](std::string_view key) const;
  /// A missing key is filled in with a default, given as YAML, and so shows in the resolved case.
  Value get(std::string_view key, const std::string& otherwise) const;
  Value get(std::string_view key, double otherwise) const;
  /// The one of several keys that must be there.
  std::string one_of(const std::vector<std::string>& keys) const;
  std::vector<Value> entries() const;
  std::vector<Value> items(std::size_t fewest = 1, std::size_t most = SIZE_MAX) const;

  double number() const;
  /// The number in another unit, if it is written with one of that dimension.
  std::optional<double> number_in(std::string_view other) const;
  double positive() const;
  double within(double low, double high) const;
  double at_least(double low) const { return within(low, infinity); }
  /// Positive, with a warning outside the usual range.
  double usually(double low, double high) const;
  int integer(int low, int high) const;
  std::vector<double> numbers(std::size_t fewest = 1, std::size_t most = SIZE_MAX) const;
  std::vector<double> rising(std::size_t fewest = 1, std::size_t most = SIZE_MAX) const;
  Interval interval() const;
  bool flag() const;
  std::string text() const;
  /// The place of its word among those of its form.
  int choice() const;
  /// Relative to the case file, or to the working directory if set on the command line.
  std::filesystem::path path() const;
  /// The text of the file that it names.
  std::string file(std::size_t most_bytes) const;

  [[noreturn]] void fail(const std::string& message) const;
  void warn(const std::string& message) const;
  /// Fails on any key below that nothing has read.
  void require_used() const;

 private:
  std::optional<std::string_view> form_starting(std::string_view marks) const;
  Value child(Node& node) const;
  std::string found() const;
  std::string place() const;

  Node* node_;
  Reading* reading_;
  std::string path_;
  std::string form_;
};

}  // namespace teplo
