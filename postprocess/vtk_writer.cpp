#include <fmt/core.h>

#include "postprocess/field_writers.hpp"
#include "postprocess/files.hpp"

#ifdef TEPLO_VTK
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLRectilinearGridWriter.h>
#endif

namespace teplo {
namespace {

std::string head(const char* type) {
  return fmt::format(
      "<?xml version=\"1.0\"?>\n<!-- teplo results, version {} -->\n<VTKFile type=\"{}\" version=\"0.1\">\n",
      result_version, type);
}

#ifdef TEPLO_VTK

template <class Array, class Values>
vtkSmartPointer<vtkDataArray> filled(const Values& values, const char* name, int components) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  array->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), array->GetPointer(0));
  return array.Get();
}

template <class Writer>
void save(vtkDataSet* data, const std::vector<CellArray>& arrays, const std::filesystem::path& path) {
  for (const CellArray& array : arrays) {
    data->GetCellData()->AddArray(array.whole_numbers
                                      ? filled<vtkIntArray>(array.values, array.name.c_str(), 1)
                                      : filled<vtkFloatArray>(array.values, array.name.c_str(), array.components));
  }
  vtkObject::GlobalWarningDisplayOff();
  vtkNew<Writer> writer;
  writer->SetInputData(data);
  writer->SetFileName(partial_name(path).c_str());
  writer->SetCompressorTypeToNone();
  writer->SetHeaderTypeToUInt64();
  writer->EncodeAppendedDataOff();
  if (writer->Write() == 0 || writer->GetErrorCode() != 0 || std::rename(partial_name(path).c_str(), path.c_str()) != 0)
    fail_to_write(path);
}

void write_piece(const FrameTarget& target, const Block& block, const Frame& frame, const std::filesystem::path& path) {
  const auto faces = [&](int axis) {
    const std::vector<double> all = target.coordinates(axis);
    return filled<vtkDoubleArray>(std::span(all).subspan(block.start[axis], block.count[axis] + 1), "", 1);
  };
  vtkNew<vtkRectilinearGrid> grid;
  grid->SetExtent(block.start[0], block.end(0), block.start[1], block.end(1), block.start[2], block.end(2));
  grid->SetXCoordinates(faces(0));
  grid->SetYCoordinates(faces(1));
  grid->SetZCoordinates(faces(2));
  save<vtkXMLRectilinearGridWriter>(grid, frame.arrays, path);
}

void write_pipes(const PipeLines& pipes, const std::filesystem::path& path) {
  vtkNew<vtkPoints> points;
  points->SetData(filled<vtkDoubleArray>(pipes.points, "points", 3));
  vtkNew<vtkCellArray> lines;
  for (vtkIdType i = 0; i < static_cast<vtkIdType>(pipes.size()); ++i) lines->InsertNextCell({2 * i, 2 * i + 1});
  vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetLines(lines);
  save<vtkXMLPolyDataWriter>(data, pipes.arrays, path);
}

std::string extent(const Block& block) {
  return fmt::format("{} {} {} {} {} {}", block.start[0], block.end(0), block.start[1], block.end(1), block.start[2],
                     block.end(2));
}

#endif

}  // namespace

#ifdef TEPLO_VTK

bool writes_vtk() { return true; }

void write_vtk_frame(const FrameTarget& target, std::size_t number, const Frame& frame) {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(target.comm, &rank);
  MPI_Comm_size(target.comm, &ranks);
  const std::filesystem::path folder = target.directory / "fields";
  const auto piece = [&](int owner) { return fmt::format("{:05}_{}.vtr", number, owner); };
  const Block block = target.upright(frame.block);
  write_piece(target, block, frame, folder / piece(rank));
  std::vector<Block> blocks(rank == 0 ? ranks : 0);
  MPI_Gather(&block, sizeof(Block), MPI_BYTE, blocks.data(), sizeof(Block), MPI_BYTE, 0, target.comm);
  if (rank != 0) return;

  std::string text =
      head("PRectilinearGrid") +
      fmt::format("<PRectilinearGrid WholeExtent=\"{}\" GhostLevel=\"0\">\n<PCellData Scalars=\"temperature\">\n",
                  extent(target.grid.cells()));
  for (const CellArray& array : frame.arrays) {
    text += fmt::format("<PDataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\"/>\n",
                        array.whole_numbers ? "Int32" : "Float32", array.name, array.components);
  }
  text += fmt::format("</PCellData>\n<PCoordinates>{0}{0}{0}</PCoordinates>\n", "<PDataArray type=\"Float64\"/>");
  for (int owner = 0; owner < ranks; ++owner)
    text += fmt::format("<Piece Extent=\"{}\" Source=\"{}\"/>\n", extent(blocks[owner]), piece(owner));
  replace_file(folder / fmt::format("{:05}.pvtr", number), text + "</PRectilinearGrid>\n</VTKFile>\n");
  if (frame.pipes.size() > 0) write_pipes(frame.pipes, folder / fmt::format("{:05}.vtp", number));
}

#else

bool writes_vtk() { return false; }

void write_vtk_frame(const FrameTarget& /*target*/, std::size_t /*number*/, const Frame& /*frame*/) {
  throw std::logic_error("this build has no VTK library");
}

#endif

void write_pvd_index(const FrameTarget& target, std::span<const double> times, const Frame& like) {
  const auto write = [&](const char* name, const char* extension) {
    std::string text = head("Collection") + "<Collection>\n";
    for (std::size_t number = 0; number < times.size(); ++number)
      text += fmt::format("<DataSet timestep=\"{}\" file=\"fields/{:05}.{}\"/>\n", times[number], number, extension);
    replace_file(target.directory / name, text + "</Collection>\n</VTKFile>\n");
  };
  write("fields.pvd", "pvtr");
  if (like.pipes.size() > 0) write("pipes.pvd", "vtp");
}

}  // namespace teplo
