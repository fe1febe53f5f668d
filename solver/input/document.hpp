#pragma once

#include <list>
#include <string>
#include <string_view>

namespace teplo {

/// A node of a case file.
struct Node {
  enum class Kind { empty, scalar, list, map };
  Kind kind = Kind::empty;
  std::string key;   ///< In its parent, if that is a map
  std::string text;  ///< Of a scalar
  std::list<Node> children;
  int line = 0;  ///< From 1; 0 if it came from the command line
  bool used = false;

  Node* find(std::string_view name);
};

/// Parses YAML. `name` is for messages.
Node parse_document(const std::string& text, const std::string& name);
/// Applies `key.path=value`, where the value is YAML and null removes.
void apply_setting(Node& root, const std::string& setting);
std::string emit_document(const Node& root, bool one_line = false);

}  // namespace teplo
