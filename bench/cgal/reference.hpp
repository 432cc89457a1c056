// CGAL's triangular expansion, with exact constructions. Only reference.cpp includes CGAL, which is
// slow to compile.
#ifndef REFERENCE_HPP
#define REFERENCE_HPP

#include <cstddef>
#include <memory>
#include <string>

#include "teavis.h"

class Reference {
  public:
    // Reads the map's walls, and nothing of its mesh.
    explicit Reference(const tv_map_info &map);
    ~Reference();

    // Locates the observer and computes its region, a lobe for each side that it stands in.
    void look(tv_point observer);
    // How a region of the same observer differs from the last one computed; empty when in no way.
    std::string difference(const tv_region &region) const;

  private:
    struct State;
    std::unique_ptr<State> state;
};

#endif
