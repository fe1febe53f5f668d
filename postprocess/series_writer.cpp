#include "postprocess/series_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "postprocess/decimal.hpp"
#include "postprocess/files.hpp"

namespace teplo {
namespace {

constexpr std::size_t buffer_size = 1U << 16U;
constexpr int digits = 10;

}  // namespace

SeriesWriter::SeriesWriter(std::filesystem::path path, const std::vector<std::string>& names, std::uintmax_t kept,
                           Calendar calendar)
    : path_(std::move(path)), size_(kept), calendar_(std::move(calendar)), dated_(calendar_.dated()) {
  if (kept > 0) {
    std::error_code error;
    if (std::filesystem::file_size(path_, error) < kept || error) {
      throw std::runtime_error(fmt::format(
          "{} lacks rows that it had at the checkpoint.\n  Put the file back, or start again in another directory.",
          path_.string()));
    }
    std::filesystem::resize_file(path_, kept, error);
    if (error) fail_to_write(path_, error.message());
    std::string header;
    std::getline(std::ifstream(path_), header);
    dated_ = header.ends_with(",date");
  }
  file_.open(path_, kept > 0 ? std::ios::app : std::ios::trunc);
  if (!file_) fail_to_write(path_);
  for (std::size_t i = 0; i < names.size() && kept == 0; ++i)
    pending_ += csv_text(names[i]) + (i + 1 < names.size() ? "," : dated_ ? ",date\n" : "\n");
}

void SeriesWriter::write(std::span<const double> row) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    // Times keep every digit that a century in hundredths of a second needs.
    append_decimal(pending_, row[i] + 0.0, i == 0 ? 15 : digits);
    if (i + 1 < row.size()) pending_ += ',';
  }
  if (dated_) fmt::format_to(std::back_inserter(pending_), ",{:014}", std::llround(calendar_.at(row[0]).digits()));
  pending_ += '\n';
  if (pending_.size() > buffer_size) flush();
}

std::uintmax_t SeriesWriter::flush() {
  if (!(file_ << pending_ << std::flush)) fail_to_write(path_);
  size_ += pending_.size();
  pending_.clear();
  return size_;
}

}  // namespace teplo
