#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace teplo {

/// A key of the case file. Its form lists alternatives, parted by "|":
///
///   W/(m K)  a number in this unit     #  a whole number    ?  true or false    $  text    $a,b  one of these words
///   ~W       a number or a series      @name  a record      {name  records by names of the user's   [form  a list
struct Key {
  const char* name;
  const char* form;
  const char* help;
};

/// Every record by name; "case" is the whole file. The reader takes keys and units from here, as does the JSON Schema.
const std::map<std::string_view, std::vector<Key>>& case_records();

std::vector<std::string_view> alternatives(std::string_view form);
/// A JSON Schema of the case file, for editors.
std::string json_schema();
/// Every key with its form and meaning, as Markdown tables.
std::string key_reference();

}  // namespace teplo
